"""The exchange format, ISO 2709."""
