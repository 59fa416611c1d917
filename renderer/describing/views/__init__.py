"""Arranges a finished description: as the full or brief view, ISBD paragraphs, tags or an explanation."""
