"""The pages of a PDF as one PNG picture, through PDFium."""

import threading
from typing import Any, BinaryIO

from renderer.messages import RendererError

_DOTS_PER_INCH = 300
_GAP = 35  # pixels between two cards, which is 3 mm
_EDGE_WIDTH, _EDGE_COLOUR = 3, "#777777"  # the line round a card, which shows its edge on a white page
_ONE_AT_A_TIME = threading.Lock()  # PDFium is not safe in threads


def import_pdfium() -> Any:
    """Import and return pypdfium2, or raise an error that says how to install it."""
    try:
        import pypdfium2
    except ImportError:
        raise RendererError(
            'a PNG needs pypdfium2: pip install "marc-renderer[png]". '
            'Or use "Save as picture" in the MARC preview of marc-render serve --open'
        ) from None
    return pypdfium2


def write_png(pdf: bytes, output: BinaryIO) -> None:
    """Draw a PDF's pages one under another, each with a line round it. The pages must all be one size."""
    from PIL import Image, ImageDraw, PngImagePlugin

    with _ONE_AT_A_TIME:
        document = import_pdfium().PdfDocument(pdf)
        try:
            cards = [page.render(scale=_DOTS_PER_INCH / 72).to_pil().convert("RGB") for page in document]
        finally:
            document.close()
    width, height = cards[0].size
    picture = Image.new("RGB", (width, len(cards) * (height + _GAP) - _GAP), "white")
    for at, card in enumerate(cards):
        ImageDraw.Draw(card).rectangle((0, 0, width - 1, height - 1), outline=_EDGE_COLOUR, width=_EDGE_WIDTH)
        picture.paste(card, (0, at * (height + _GAP)))
    details = PngImagePlugin.PngInfo()
    details.add_text("Software", "marc-renderer")  # a later run may then replace the file without a backup
    picture.save(output, "PNG", dpi=(_DOTS_PER_INCH, _DOTS_PER_INCH), pnginfo=details)
