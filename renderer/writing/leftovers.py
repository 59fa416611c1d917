"""What earlier runs left in a static website, where it would be published along with the new pages."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from renderer.messages import Message, Report

# The name of a record's page or a page of a list, or of a backup of one, such as record-12.kept.html.
_PAGE = re.compile(
    r"""(?P<stem>
        record-[A-Za-z0-9_-]+
        | (titles|names|subjects|series) - ([a-z]|0-9|other|u[0-9a-f]{4}) (-\d+)?
        | shelf-\d+
    ) (\.kept(-\d+)?)? \.html""",
    re.VERBOSE,
)
_TEMPORARY_FOLDERS = ".marc-render-" + "[0-9a-f]" * 12


def pages_not_rewritten(website: Path, new_pages: Path) -> list[str]:
    """Return the names of the website's old pages, and their backups, for which this run has no new page."""
    names = []
    for path in website.glob("*.html"):
        found = _PAGE.fullmatch(path.name)
        if found and not (new_pages / f"{found['stem']}.html").exists():
            names.append(path.name)
    return sorted(names)


def warn_of_stale_pages(website: Path, names: list[str], report: Report) -> None:
    """Warn of each of these old pages that is still in the website, since it may show a hidden record.

    Warnings of the kind "kept-file" count as advice, so they do not fail a strict build.
    """
    for name in names:
        if (website / name).is_file():
            text = (
                f"{website / name} is no longer part of the catalogue, but it was edited or added by hand, "
                "so it was not removed. Readers can still open it: delete it if it shows a hidden record"
            )
            report(Message("warning", "kept-file", text))


@contextmanager
def clearing_killed_runs(website: Path, new_pages: Path) -> Iterator[None]:
    """When the block ends, remove the temporary folders of pages that killed runs left in the website.

    A folder that gained a page meanwhile belongs to a run that is still going, and is left alone.
    """
    started = new_pages.stat().st_mtime
    yield
    for old_pages in website.glob(f"{_TEMPORARY_FOLDERS}/{new_pages.name}"):
        with suppress(OSError):
            if old_pages.stat().st_mtime <= started and not old_pages.samefile(new_pages):
                shutil.rmtree(old_pages.parent)
