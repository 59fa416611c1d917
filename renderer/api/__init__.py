"""The stages put together. Import these names from `renderer` itself."""
