"""What a spreadsheet's column can mean."""

import re
from typing import Any

from renderer.tomlfile import one_of, text

MEANINGS = (
    *("title", "subtitle", "responsibility", "sort-character", "edition", "language"),
    *("author", "inverted-author", "other-authors", "corporate-author", "surname", "forename", "middle-name"),
    *("editor", "illustrator", "translator", "series", "series-number"),
    *("place", "publisher", "year", "date", "publication", "pages", "subjects", "notes", "summary"),
    *("isbn", "issn", "lccn", "dewey", "lc-class", "class", "call-number", "call-prefix", "cutter"),
    *("barcode", "accession", "copies", "copy-number", "volume", "location", "status"),
    *("role", "extent", "host", "host-author", "issue"),
    "fetched-record",
)


def meaning(value: Any, key: str) -> Any:
    """Validate a column's meaning: one of MEANINGS, a subfield such as "500$a", or "" to ignore it."""
    if re.fullmatch(r"(?!00)\d{3}\$[a-z0-9]|", text(value, key)):
        return value
    return one_of(*MEANINGS)(value, key)
