"""Other arrangements of a record: ISBD's paragraphs, its tagged fields, and why each printed."""
