"""Keeps a fetched record whole in a spreadsheet's row, while the row's ordinary cells can still correct it.

`record_cell` packs a record into a cell, and unpacks it. `corrections` applies what the user has changed in
the other cells since the row was saved.
"""
