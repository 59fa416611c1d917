"""Cards. Nothing here knows a MARC tag.

`content` has what a card says, and `measuring` how wide and deep its text is. The `compositor` puts the two
together. The rest files the cards and places them on stock.
"""
