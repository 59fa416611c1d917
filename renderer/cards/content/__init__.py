"""Decides what each card says. Nothing here knows how wide a card or a letter is."""
