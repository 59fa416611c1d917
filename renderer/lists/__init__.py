"""Lists on paper: the shelflist, catalogues in book form, the accession register and cards to pull.

`lines` decides what a list says, as plain data. `forms` gives each kind of list its title and columns, and
`paging` sets the lines on pages.
"""
