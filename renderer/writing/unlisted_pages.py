"""Knowing the pages of release 0.1, which left no list of the files that it wrote into a folder."""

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
_FRAMES = {"6a77aaad", "79f11cb8", "b87d04fc", "c652f60f"}
_ONE_RUN = 60  # seconds, at most, between its last page and its front page, even when they are copied


class UnlistedPages:
    """A page is taken for unedited if all but its records is as that release wrote it, and it is no newer
    than the rest. Make this before any page is replaced.
    """

    def __init__(self, folder: Path, templates: Templates) -> None:
        self._templates = templates
        is_unlisted = not (folder / MANIFEST).exists()
        self._has_own_templates = is_unlisted and len(templates.folders) > 1
        self._front_time = self._last_page_time = float("inf")
        if is_unlisted and (folder / _FRONT).is_file() and self._is_framed(folder / _FRONT):
            self._front_time = (folder / _FRONT).stat().st_mtime
            times = (page.lstat().st_mtime for page in folder.glob("record-*.html"))
            self._last_page_time = max(times, default=0)

    def backup_reason(self, old: Path, _: Path) -> str:
        latest = (self._last_page_time if old.name == _FRONT else self._front_time) + _ONE_RUN
        return "" if old.stat().st_mtime <= latest and self._is_framed(old) else NOT_OURS

    def _is_framed(self, path: Path) -> bool:
        try:
            page = _TITLE.sub("", path.read_text("utf-8", "replace"), 1)
        except OSError:
            return False
        if checksum(_RECORDS.sub("", page).encode()) in _FRAMES:
            return True
        return self._has_own_templates and self._fits(_bare(page), path.name == _FRONT)

    def _fits(self, page: str, is_front: bool) -> bool:
        """Say whether the library's own templates put the same before and after the records."""
        name, title, index = ("index", "", "") if is_front else ("page", "\0", _FRONT)
        has_own_views = any(self._templates.is_overridden(f"display/{view}.html") for view in _VIEWS)
        record = SimpleNamespace(html="\0" if has_own_views else "<article\0</article>", title=title)
        try:
            frame = self._templates.render(
                f"display/{name}.html", records=[record], title=title, index=index, front=""
            )
        except RendererError:  # it was written for a later release
            return False
        pieces = _bare(_TITLE.sub("", frame, 1)).split("\0")
        return bool(pieces[0]) and page.startswith(pieces[0]) and page.endswith(pieces[-1])


def _bare(page: str) -> str:
    """Our styles, which a library's template may include, have changed since."""
    return "".join(_STYLE.sub("", page).split())
