"""HTML to PDF through WeasyPrint, and batches of PDF joined into one."""

import contextlib
import gc
import io
import logging
import shutil
import threading
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple
from urllib.parse import urlsplit
from urllib.request import url2pathname

from renderer.messages import Message, RendererError
from renderer.writing.fonts import missing_font
from renderer.writing.workers import batched

_OPEN_AT_ONCE = 100  # under the usual limits on open files
_ONE_AT_A_TIME = threading.Lock()  # WeasyPrint's log is global


class Printed(NamedTuple):
    pdf: bytes
    warnings: list[Message]


def weasyprint() -> Any:
    """Import WeasyPrint, or say what it lacks."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints its own advice before it raises
            import weasyprint
    except (OSError, ImportError) as error:
        raise RendererError(
            "PDF needs WeasyPrint and the Pango library. On Debian or Ubuntu: apt install libpango-1.0-0 "
            "libpangoft2-1.0-0 libharfbuzz-subset0. On Fedora: dnf install pango. "
            "On macOS: brew install pango. "
            f"Text and HTML work without it. ({str(error).partition(':')[0]})"
        ) from None
    return weasyprint


def print_html(html: str, folders: Sequence[Path]) -> Printed:
    """A page may load files from the template folders, and nothing else."""
    with _ONE_AT_A_TIME:
        library = weasyprint()
        refused: set[str] = set()

        class Fetcher(library.URLFetcher):  # type: ignore[name-defined, misc]
            def fetch(self, url: str, headers: Any = None) -> Any:
                if not _may_fetch(url, folders):
                    refused.add(url)
                    raise ValueError("outside the template folders")
                return super().fetch(url, headers)

        listener = _MissingGlyphs()
        log = logging.getLogger("weasyprint")
        log.addHandler(listener)
        try:
            document = library.HTML(string=html, base_url=folders[0].as_uri() + "/", url_fetcher=Fetcher())
            with _without_margin_boxes() if len(folders) == 1 else contextlib.nullcontext():
                pdf = document.write_pdf()
        finally:
            log.removeHandler(listener)
        del document
        gc.collect()  # the layout is a web of cycles, and large
    warnings = [missing_font(character) for character in sorted(listener.characters)]
    for url in sorted(refused):
        text = f"a template asks for {url}, which is outside the template folders; it was not loaded"
        warnings.append(Message("warning", "refused-fetch", text))
    return Printed(pdf, warnings)


@contextlib.contextmanager
def _without_margin_boxes() -> Iterator[None]:
    """WeasyPrint lays out sixteen empty boxes round every page, which is a tenth of the time for a card.

    Our own templates put nothing in them.
    """
    from weasyprint import layout

    usual, thread = layout.make_margin_boxes, threading.get_ident()
    layout.make_margin_boxes = lambda *given: () if threading.get_ident() == thread else usual(*given)
    try:
        yield
    finally:
        layout.make_margin_boxes = usual


def join(parts: Sequence[Path], output: BinaryIO, title: str, bookmarks: Iterable[tuple[str, int]]) -> None:
    """Write the parts as one PDF. A bookmark is a heading and a page, from 0."""
    import pikepdf

    while len(parts) > _OPEN_AT_ONCE:
        rounds = list(batched(parts, _OPEN_AT_ONCE))
        parts = [group[0].with_name(f"joined-{group[0].name}") for group in rounds]
        for group, part in zip(rounds, parts, strict=True):
            with contextlib.ExitStack() as stack:
                _opened_as_one(group, stack).save(part)
    with contextlib.ExitStack() as stack:
        whole = _opened_as_one(parts, stack)
        whole.docinfo["/Title"] = title
        whole.docinfo["/Creator"] = "marc-renderer"
        # Card stock leaves no slack for "fit to page".
        whole.Root.ViewerPreferences = pikepdf.Dictionary(
            PrintScaling=pikepdf.Name("/None"), DisplayDocTitle=True
        )
        pages = [page.obj for page in whole.pages]
        with whole.open_outline() as outline:
            for heading, page in bookmarks:
                destination = pikepdf.Array([pages[min(page, len(pages) - 1)], pikepdf.Name.Fit])
                outline.root.append(pikepdf.OutlineItem(heading, destination))
        joined = parts[0].with_name("whole.pdf")  # pikepdf seeks, and a pipe cannot
        whole.save(joined, deterministic_id=True)
    with joined.open("rb") as stream:
        shutil.copyfileobj(stream, output)


def _opened_as_one(parts: Sequence[Path], stack: contextlib.ExitStack) -> Any:
    import pikepdf

    whole, *rest = (stack.enter_context(pikepdf.open(part)) for part in parts)
    for part in rest:
        whole.pages.extend(part.pages)
    return whole


def _may_fetch(url: str, folders: Sequence[Path]) -> bool:
    parts = urlsplit(url)
    if parts.scheme != "file" or parts.netloc:
        return parts.scheme == "data"
    path = Path(url2pathname(parts.path)).resolve()
    return any(path.is_relative_to(folder) for folder in folders)


class _MissingGlyphs(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.characters: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if ".notdef" in str(record.msg):
            code = record.getMessage().rpartition("(U+")[2].rstrip(")")
            self.characters.add(chr(int(code, 16)))
