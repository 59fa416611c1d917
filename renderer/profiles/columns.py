"""What a spreadsheet's column can mean."""

MEANINGS = (
    *(
        "title",
        "subtitle",
        "responsibility",
        "sort-character",
        "edition",
        "language",
        "series",
        "series-number",
    ),
    *(
        "author",
        "inverted-author",
        "other-authors",
        "corporate-author",
        "editor",
        "illustrator",
        "translator",
    ),
    *("place", "publisher", "year", "publication", "pages", "subjects", "notes", "summary"),
    *("isbn", "issn", "lccn", "dewey", "lc-class", "call-number", "barcode", "copies", "location"),
)
