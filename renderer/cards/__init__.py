"""Cards: sets, the character grid, continuation, filing and stock. Nothing here knows a MARC tag."""
