"""Readers for text with one field on each line: typed or pasted records, MarcEdit and Aleph sequential."""
