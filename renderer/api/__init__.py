"""The public API, which joins reading, describing and writing. Import its names from `renderer` itself."""
