"""Finds the cataloguing mistakes that a profile's checks describe, and says what each does to the card.

A check, which is data in a profile, names one or more tests. The tests in `shapes` need only a field's tag,
indicators and codes. Those in `texts` and `nonfiling` read its words, and those in `relations` look at other
fields and records. `severity` decides between error and advice, by printing the field both as it is and as
corrected.
"""
