"""Guesses a profile from a library's files, for the `suggest` command.

`survey` samples the fields that may hold copies, and `inference` guesses what their subfields mean. `trial`
counts what a profile reads with and without the guesses, and `toml_form` writes the guesses as a profile.
"""
