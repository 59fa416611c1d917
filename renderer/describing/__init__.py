"""Applies a profile's rules to a record, and produces the `Description` that every output is made from.

`describer` does three jobs in turn, each with a folder: `fields` drafts each field, `choices` makes the
decisions that need the whole record, and `links` gives names and titles their URLs. `plans` holds the
rules in the form that `fields` uses, and `views` arranges a finished description. Nothing here knows HTML or
the width of a card.
"""
