"""Cards as one PNG picture, for a manual or a web page."""

import io
from copy import copy
from dataclasses import replace
from typing import BinaryIO

from renderer.api.printed import OnStock
from renderer.cards.sheets import Printing
from renderer.messages import InputError
from renderer.writing import png

_MOST_CARDS = 12  # in one picture


def write_picture(cards: OnStock, output: BinaryIO, jobs: int | None) -> None:
    """Write the cards one under another, as their PDF has them. Raise InputError if there are too many.

    The stock gives only the card's size. Its sheet, the starting position and the offset are for printers.
    """
    png.import_pdfium()  # fails before any record is read
    stock = cards._pages.printing.stock
    single_card = replace(
        stock,
        sheet_width=stock.card_width,
        sheet_height=stock.card_height,
        positions=((0, 0),),
        cut_marks=False,
    )
    one_to_a_page = copy(cards)
    one_to_a_page._pages = cards._pages._replace(printing=Printing(single_card, 1, (0, 0)))
    pdf = io.BytesIO()
    one_to_a_page._write(pdf, "pdf", jobs, _refuse_too_many)
    png.write_png(pdf.getvalue(), output)


def _refuse_too_many(_: int, total: int) -> None:
    """Stop the PDF at its first report of progress, if its cards will not fit in a picture."""
    if total > _MOST_CARDS:
        raise InputError(
            f"a picture holds up to {_MOST_CARDS} cards, and these records make {total:,}; "
            "choose fewer with --only or --set, or write a PDF"
        )
