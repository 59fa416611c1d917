"""A list of books as a spreadsheet: `cells` reads it, `columns` finds its headings, and `rows` makes
records.
"""
