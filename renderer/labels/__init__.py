"""Makes spine, pocket and barcode labels.

`content` decides what a label says, `fitting` chooses its type size, `barcodes` draws its bars, and `maker`
puts them together.
"""
