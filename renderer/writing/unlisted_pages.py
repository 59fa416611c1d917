"""Recognising the pages of release 0.1, which left no list of the files that it wrote into a website."""

import re
from pathlib import Path
from types import SimpleNamespace

from renderer.files import MANIFEST, checksum
from renderer.messages import RendererError
from renderer.overwriting import NOT_OURS
from renderer.writing.templates import Templates

_FRONT = "index.html"
_VIEWS = ("full", "brief", "isbd", "marc")
_TITLE = re.compile("(?<=<title>)[^<]*")
_STYLE = re.compile("(?<=<style>).*?(?=</style>)", re.DOTALL)
_RECORDS = re.compile(r'(?:<li>)?<article class="marc-record.*?</article>\n(?:</li>\n)?', re.DOTALL)
# The checksums of a record's page and the front page, in each language, without title or records.
_EMPTY_PAGE_CHECKSUMS = {"6a77aaad", "79f11cb8", "b87d04fc", "c652f60f"}
# One run writes its last record's page and its front page within this many seconds of each other.
# The allowance is wide enough for a website that has been copied since.
_ONE_RUN = 60


class UnlistedPages:
    """Decides whether a page in a website that has no list of files was written by release 0.1.

    A page counts as unedited if everything round its records is as that release wrote it, and it is no newer
    than the other pages. Create this object before any page is replaced, since it notes their times.
    """

    def __init__(self, folder: Path, templates: Templates) -> None:
        self._templates = templates
        is_unlisted = not (folder / MANIFEST).exists()
        self._has_house_templates = is_unlisted and len(templates.folders) > 1
        self._front_time = self._last_page_time = float("inf")
        if is_unlisted and (folder / _FRONT).is_file() and self._looks_generated(folder / _FRONT):
            self._front_time = (folder / _FRONT).stat().st_mtime
            times = (page.lstat().st_mtime for page in folder.glob("record-*.html"))
            self._last_page_time = max(times, default=0)

    def backup_reason(self, old: Path, _: Path) -> str:
        """Return why an old page must be backed up before it is replaced, or "" if it is unedited."""
        other_pages_time = self._last_page_time if old.name == _FRONT else self._front_time
        is_from_same_run = old.stat().st_mtime <= other_pages_time + _ONE_RUN
        return "" if is_from_same_run and self._looks_generated(old) else NOT_OURS

    def _looks_generated(self, path: Path) -> bool:
        """Is the page, apart from its title and records, what release 0.1 would have written?"""
        try:
            page = _TITLE.sub("", path.read_text("utf-8", "replace"), 1)
        except OSError:
            return False
        if checksum(_RECORDS.sub("", page).encode()) in _EMPTY_PAGE_CHECKSUMS:
            return True
        return self._has_house_templates and self._matches_house_templates(
            _without_styles_or_spaces(page), path.name == _FRONT
        )

    def _matches_house_templates(self, page: str, is_front: bool) -> bool:
        """Do the library's templates put the same markup before and after the records as this page has?"""
        # A NUL stands for text that differs from page to page.
        if is_front:
            name, title, index = "index", "", ""
        else:
            name, title, index = "page", "\0", _FRONT
        has_house_views = any(self._templates.is_overridden(f"display/{view}.html") for view in _VIEWS)
        record = SimpleNamespace(html="\0" if has_house_views else "<article\0</article>", title=title)
        try:
            expected = self._templates.render(
                f"display/{name}.html", records=[record], title=title, index=index, front=""
            )
        except RendererError:  # the template needs variables that release 0.1 did not have
            return False
        pieces = _without_styles_or_spaces(_TITLE.sub("", expected, 1)).split("\0")
        return bool(pieces[0]) and page.startswith(pieces[0]) and page.endswith(pieces[-1])


def _without_styles_or_spaces(page: str) -> str:
    """Strip a page for comparison. The shipped styles have changed since release 0.1, so they are removed."""
    return "".join(_STYLE.sub("", page).split())
