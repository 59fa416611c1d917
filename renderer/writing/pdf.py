"""HTML to PDF through WeasyPrint, and batches of PDF joined into one."""

import mimetypes
import re
import shutil
import sys
import tempfile
import threading
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple
from urllib.parse import unquote

from renderer.messages import Message, RendererError, Report

# From the first steps in the manual of WeasyPrint 70.
_PANGO_STEPS = {
    "win32": "install MSYS2 with its default options, and in its UCRT64 shell run pacman -S "
    "mingw-w64-ucrt-x86_64-pango. If it is still not found, "
    r"set WEASYPRINT_DLL_DIRECTORIES to C:\msys64\ucrt64\bin",
    "darwin": "brew install weasyprint. If it is still not found, "
    "add /opt/homebrew/lib to DYLD_FALLBACK_LIBRARY_PATH",
    "linux": "on Debian or Ubuntu, apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0; "
    "on Fedora, dnf install pango",
}
_CJK = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "BOPOMOFO", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH")
_ONE_AT_A_TIME = threading.Lock()  # WeasyPrint does not promise to be safe in threads


class PrintedPdf(NamedTuple):
    """A PDF's bytes, and the warnings about fonts and URLs that came up while it was made."""

    pdf: bytes
    warnings: list[Message]


class StoredFonts(dict[str, bytes]):
    """The fonts of one document, by their URLs. Data URLs would slow a short PDF by up to 20%."""

    def address(self, font: bytes) -> str:
        """Store a font, and return a short URL for it."""
        url = f"font:{len(self)}"
        self[url] = font
        return url


def import_weasyprint() -> Any:
    """Import and return WeasyPrint. If Pango is missing, raise an error that says how to install it."""
    try:
        import weasyprint
    except (OSError, ImportError) as error:
        raise RendererError(
            f"PDF needs the Pango library, which is missing ({str(error).partition(':')[0]}). "
            "You can print without it: use the Print button of marc-render serve --open, or write a .html "
            "file and print that from a browser at actual size. "
            f"To install Pango: {_PANGO_STEPS.get(sys.platform, _PANGO_STEPS['linux'])}"
        ) from None
    return weasyprint


def print_html(html: str, folders: Sequence[Path], fonts: Mapping[str, bytes] | None = None) -> PrintedPdf:
    """Convert a page of HTML to PDF.

    The page may load the `fonts`, which are given by URL, and files in the template `folders`. Any other
    URL is refused with a warning.
    """
    library = import_weasyprint()
    refused: set[str] = set()

    class TemplateFileFetcher(library.URLFetcher):  # type: ignore[name-defined, misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if fonts and url in fonts:
                return library.urls.URLFetcherResponse(url, fonts[url], {"Content-Type": "font/ttf"})
            if url.startswith("data:"):
                return super().fetch(url, headers)
            if not (path := _template_file(url, folders)):
                refused.add(url)
                raise ValueError("outside the template folders")
            # The file is read here, because urllib refuses the URL of a file on a network share.
            kind = mimetypes.guess_type(path.name)[0] or "application/octet-stream"
            return library.urls.URLFetcherResponse(url, path.read_bytes(), {"Content-Type": kind})

    with _ONE_AT_A_TIME:
        page = library.HTML(
            string=html, base_url=folders[0].as_uri() + "/", url_fetcher=TemplateFileFetcher()
        )
        document = page.render()
        pdf = document.write_pdf()
    missing = {code for font in document.fonts.values() for code in font.missing}
    warnings = [_missing_font_warning(chr(code)) for code in sorted(missing)]
    for url in sorted(refused):
        text = f"a template asks for {url}, which is outside the template folders; it was not loaded"
        warnings.append(Message("warning", "refused-fetch", text))
    return PrintedPdf(pdf, warnings)


def _missing_font_warning(character: str) -> Message:
    """Return a warning that no font has this character, which names a font package to install."""
    shown = f"U+{ord(character):04X}"
    advice = "it is a private-use or unassigned code: install the font it was made for, or correct it"
    if name := unicodedata.name(character, ""):
        if name.startswith(_CJK):
            package = "fonts-noto-cjk" if character < "\U00020000" else "fonts-hanazono"
        else:
            is_emoji = "\U0001f300" <= character < "\U0001fb00"
            package = "fonts-noto-color-emoji" if is_emoji else "fonts-noto-core"
        shown = f"{character} ({shown} {name})"
        advice = f"install the font package {package} (its name on Debian and Ubuntu)"
    text = f"no installed font has {shown}, so the PDF shows a box; {advice}"
    return Message("warning", "missing-font", text)


def join_batches(
    batches: Iterable[tuple[PrintedPdf, list[tuple[str, int]], int]],
    output: BinaryIO,
    title: str,
    report: Report,
    progress: Callable[[int], None],
) -> bool:
    """Write batches of pages as one PDF, and report each different warning once.

    A batch is its PDF, its bookmarks and its number of cards or lines. `progress` is called with the number
    of cards or lines done so far. Return False, and write nothing, if there are no batches.
    """
    bookmarks: list[tuple[str, int]] = []
    reported: set[Message] = set()
    done = 0
    with tempfile.TemporaryDirectory(prefix="marc-render-") as folder:
        parts: list[Path] = []
        for printed, batch_bookmarks, count in batches:
            bookmarks += batch_bookmarks
            parts.append(Path(folder, f"{len(parts)}.pdf"))
            parts[-1].write_bytes(printed.pdf)
            for warning in printed.warnings:
                if warning not in reported:
                    reported.add(warning)
                    report(warning)
            done += count
            progress(done)
        if parts:
            join(parts, output, title, bookmarks)
    return bool(parts)


def join(parts: Sequence[Path], output: BinaryIO, title: str, bookmarks: Iterable[tuple[str, int]]) -> None:
    """Write several PDF files as one. A bookmark is a heading and a page number, counted from 0."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import BooleanObject, NameObject

    writer = PdfWriter(clone_from=parts[0])
    for part in parts[1:]:
        reader = PdfReader(part)
        for page in reader.pages:
            writer.add_page(page)
        writer.reset_translation(reader)  # lets the reader's memory be freed
    writer.add_metadata({"/Title": title, "/Creator": "marc-renderer"})
    preferences = writer.create_viewer_preferences()
    preferences[NameObject("/PrintScaling")] = NameObject("/None")  # cards leave no slack for "fit to page"
    preferences[NameObject("/DisplayDocTitle")] = BooleanObject(True)
    last_page = len(writer.pages) - 1
    for heading, number in bookmarks:
        writer.add_outline_item(title=heading, page_number=min(number, last_page))
    joined = parts[0].with_name("whole.pdf")  # pypdf asks for its position in the file, and a pipe has none
    writer.write(joined)
    with joined.open("rb") as stream:
        shutil.copyfileobj(stream, output)


def _template_file(url: str, folders: Sequence[Path]) -> Path | None:
    """Return the file that a URL names, or None if it is outside the template folders.

    A path outside the folders is not even resolved, since on Windows that could contact another host.
    """
    address = unquote(re.split("[?#]", url)[0])
    for folder in folders:
        start = unquote(folder.as_uri()) + "/"
        if address.startswith(start):
            path = folder / address.removeprefix(start)
            if path.is_relative_to(folder) and path.resolve().is_relative_to(folder):
                return path
    return None
