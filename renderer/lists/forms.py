"""The title and columns of each kind of list, and the sizes of paper. The words are translated later."""

from typing import NamedTuple

PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}  # width and height in mm


class ListColumn(NamedTuple):
    """One column of a list."""

    value: str  # the attribute of `ListLine` that the column shows
    label: str = ""
    share: float = 1  # of the table's width
    face: str = "roman"  # or "italic", "bold" or "sans"


class ListForm(NamedTuple):
    """How one kind of list is set out."""

    title: str
    title_if_new: str  # the title when the list has only new books
    columns: tuple[ListColumn, ...]
    guide: str  # the attribute of `ListLine` whose first and last values on a page are its running head
    no_section: str = ""  # the heading of the lines that have no section, if other lines have one
    has_tick_boxes: bool = False
    # A catalogue in book form is not a table. It has two columns of entries on a page, and each entry's call
    # number stands at the right of its last line.
    is_book_form: bool = False


_AUTHOR = ListColumn("author", "Author", 0.24)
_CALL_NUMBER = ListColumn("call_number", "Call number", 0.2, "sans")
_ENTRY = ListColumn("entry"), _CALL_NUMBER

FORMS = {
    "shelf": ListForm(
        "Shelflist",
        "New books by shelf",
        (
            _CALL_NUMBER,
            _AUTHOR,
            ListColumn("title", "Title", 0.39, "italic"),
            ListColumn("number", "Barcode / acc. no.", 0.17, "sans"),
        ),
        guide="call_number",
        no_section="No location",
        has_tick_boxes=True,
    ),
    "author": ListForm(
        "Catalogue by author", "New books by author", _ENTRY, "section", "No author", is_book_form=True
    ),
    "title": ListForm(
        "Catalogue by title",
        "New books by title",
        (ListColumn("title_entry"), _CALL_NUMBER),
        guide="title",
        is_book_form=True,
    ),
    "subject": ListForm(
        "Catalogue by subject", "New books by subject", _ENTRY, "section", "No subject", is_book_form=True
    ),
    "accession": ListForm(
        "Accession register",
        "New books by accession number",
        (
            ListColumn("number", "Number", 0.16, "sans"),
            _AUTHOR._replace(share=0.2),
            ListColumn("title", "Title", 0.27, "italic"),
            ListColumn("date", "Date", 0.08),
            _CALL_NUMBER._replace(share=0.16),
            ListColumn("location", "Location", 0.13),
        ),
        guide="number",
    ),
    "withdrawals": ListForm(
        "Cards to pull",
        "Cards to pull",
        (
            ListColumn("heading", "Heading", 0.27, "bold"),
            _AUTHOR._replace(share=0.18),
            ListColumn("title", "Title", 0.23, "italic"),
            _CALL_NUMBER._replace(share=0.16),
            ListColumn("reason", "Reason", 0.16),
        ),
        guide="heading",
        has_tick_boxes=True,
    ),
}
