"""Describing: applying a profile's rules to a record. Nothing here knows HTML or the width of a card."""
