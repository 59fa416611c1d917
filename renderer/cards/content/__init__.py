"""What cards say. Nothing here knows how wide a card or a letter is."""
