"""Measures text and breaks it into lines. Nothing here knows what a card says."""
