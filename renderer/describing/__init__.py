"""Describing: applying a profile's rules to a record. Nothing here knows HTML or the width of a card.

`describer` does three jobs in turn, each with a folder: `fields`, `choices` and `links`. `views` arranges
the result in other ways.
"""
