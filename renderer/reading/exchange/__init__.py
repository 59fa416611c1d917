"""Reads the exchange format, ISO 2709."""
