"""Turns a record's description into catalogue cards. Nothing here knows a MARC tag.

`content` decides what each entry says, and `measuring` how much room its text takes. `compositor` uses both
to break an entry into lines, and `dealing` divides the lines among cards. The other modules put cards in
filing order and place them on stock.
"""
