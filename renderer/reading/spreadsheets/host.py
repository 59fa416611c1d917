"""Makes the 773 that names the book or journal which a chapter or article is in."""

import re

from renderer.reading.spreadsheets.book_row import BookRow
from renderer.reading.spreadsheets.fields import Field, edition_statement, optional_field

# In the row of a chapter or article, the columns with these meanings describe the host.
_HOST_MEANINGS = {"place", "publisher", "year", "date", "edition", "series", "series-number"}
_HOST_MEANINGS |= {"volume", "pages", "isbn", "issn"}


def take_host(book_row: BookRow) -> list[Field]:
    """Return a list with the row's 773, and remove the cells that went into it. A whole book has no 773.

    A chapter gives $tFen essays.$dLeeds : Pier Press, 2001.$gp. 41-52. An article has a volume or an issue
    but no publisher, and gives $tFen studies.$gVol. 4, no. 2 (2019), p. 11-19.
    """
    first = book_row.first
    if not first("host"):
        return []
    year = first("year", "date")
    numbering = _joined(_with_caption("Vol.", first("volume")), _with_caption("no.", first("issue")))
    if numbering and year and not first("publisher"):
        numbering, year = f"{numbering} ({year})", ""
    isbns = book_row.all("isbn")
    fields = optional_field(
        "773",
        "0 ",
        a=first("host-author"),
        t=first("host"),
        b=edition_statement(first("edition")),
        d=_joined(" : ".join(filter(None, [first("place"), first("publisher")])), year),
        k=" ; ".join(filter(None, [first("series"), first("series-number")])),
        g=_joined(numbering, _with_caption("p.", first("pages"))),
        x=first("issn"),
    )
    for _, _, subfields in fields:
        subfields += [("z", number) for cell in isbns for number in cell.split("\n")]
    book_row.cells = {
        n: text for n, text in book_row.cells.items() if book_row.columns[n].meaning not in _HOST_MEANINGS
    }
    return fields


def _with_caption(caption: str, number: str) -> str:
    """Put a caption such as "p." before a bare number. Any other text is unchanged."""
    return f"{caption} {number}" if re.match("[0-9]", number) else number


def _joined(*parts: str) -> str:
    """Join the parts that are not blank with commas."""
    return ", ".join(filter(None, parts))
