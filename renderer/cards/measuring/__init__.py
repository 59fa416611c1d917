"""How text is measured and broken into lines. Nothing here knows what a card says."""
