"""A folder that is a catalogue: a page for each record, lists to browse, and a front page."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from pymarc import Record

from renderer.api.output import Feed, write_all
from renderer.api.viewer import Shown, Viewer
from renderer.api.views import VIEWS
from renderer.describing.description import Description, Heading
from renderer.describing.suppression import CONDITION
from renderer.describing.views.readers import brief
from renderer.messages import Message, RendererError
from renderer.writing import search
from renderer.writing.browsing import LISTS, MOST_ENTRIES, Listing, ListPage, Lists, listing
from renderer.writing.workers import Workers

_FRONT = "index.html"
_MOST_GUIDES = 30  # links from a page to the others of its letter


class _Folder(NamedTuple):
    path: Path
    viewer: Viewer
    lists: Lists
    has_search: bool

    def write(self, name: str, title: str, parts: Iterable[str], current: str = "") -> None:
        """All parts are records to `display/page.html`, so that a library's own template frames them."""
        templates = self.viewer.engine.templates
        menu = templates.render("folder/menu.html", letters=self.lists.letters, current=current)
        records = [Shown(part, title) for part in (menu, *parts)]
        self.save(name, templates.stream("display/page.html", records=records, title=title, index=_FRONT))

    def save(self, name: str, pieces: Iterable[str]) -> None:
        try:
            with (self.path / name).open("wb") as file:
                write_all(file, pieces)
        except OSError as error:
            raise RendererError(f"{name}: cannot write: {error.strerror}") from None


def write_folder(path: Path, feed: Feed, viewer: Viewer, jobs: int | None, searched: bool | None) -> None:
    """The lists are filed first, since a record's headings link to their places in them."""
    hidden: Counter[str] = Counter()
    is_asked = bool(searched)
    with Workers(viewer, jobs) as workers:
        lists = Lists(_published(feed.results(workers, _listed, quiet=True), hidden))
    with closing(lists):
        if searched is None and search.is_installed():
            searched = lists.count <= search.MOST_UNASKED
            if not searched:
                text = f"over {search.MOST_UNASKED:,} records get a search box only with --search"
                feed.report(Message("notice", "no-search", text))
        if hidden:
            reasons = "; ".join(f"{count:,} where {reason}" for reason, count in hidden.items())
            text = f"records that the library hides from readers are left out: {reasons}"
            feed.report(Message("notice", "left-out", f"{text} (conditions.{CONDITION} in a profile)"))
        folder = _Folder(path, viewer, lists, bool(searched and lists.count))
        with Workers(folder, jobs) as workers:
            for _ in feed.results(workers, _write_record):
                pass
        _write_lists(folder)
        if folder.has_search:
            try:
                search.index_pages(path)
            except RendererError as error:  # as when a library's own page.html has no <html> element
                if is_asked:
                    raise
                feed.report(Message("notice", "no-search", f"there is no search box: {error}"))
                folder = folder._replace(has_search=False)
        _write_front(folder)


def _published(results: Iterable[Listing | str], hidden: Counter[str]) -> Iterator[Listing]:
    for result in results:
        if isinstance(result, str):
            hidden[result] += 1
        else:
            yield result


def _listed(viewer: Viewer, record: Record, serial: int) -> tuple[Listing | str, Sequence[Message]]:
    """Return the record's entries, or else the reason why it is hidden."""
    assert viewer.neighbours
    describer = viewer.engine.describer("display", record)
    if reason := describer.suppression.reason(record):
        return reason, ()
    url = f"{viewer.neighbours.page(serial)}.html"
    description = viewer.describe(record, "display", place_of=lambda _: "", for_filing=True)
    shown, _ = viewer.render(record, description._replace(copies=()), "brief", url=url)
    statements = brief(description).statements
    own = {s.role: s for s in reversed(statements) if not s.vernacular}
    name = next((s.text for s in statements if s.page.section == "names" and not s.vernacular), "")
    year = own["publication"].text if "publication" in own else ""
    title = description.title or describer.wording.phrase("untitled")
    heading = Heading("title", title, own["title"].filing if "title" in own else title)
    originals = [
        Heading("title", describer.punctuation.bare(s.text), s.filing or s.text)
        for s in statements
        if s.role == "title" and s is not own.get("title")
    ]
    headings = [*description.headings, *originals]
    return listing(serial, url, heading, name, year, shown.html, headings, _call_numbers(description)), ()


def _call_numbers(description: Description) -> dict[str, str]:
    """Return those that the record's page shows, each with its scheme."""
    stated = {s.text: s.kind for s in description.statements if s.role == "call-number"}
    schemes = stated | {copy.shelf_mark: copy.scheme for copy in description.copies}
    numbers = [holding.call_number for holding in description.holdings if holding.call_number]
    return {number: schemes.get(number, "") for number in numbers or stated}


def _write_record(folder: _Folder, record: Record, serial: int) -> tuple[None, Sequence[Message]]:
    viewer, view = folder.viewer, VIEWS[folder.viewer.view]
    assert viewer.neighbours
    if viewer.engine.is_hidden(record):
        return None, ()
    name = viewer.neighbours.page(serial)
    description = viewer.describe(record, view.purpose, folder.lists.place_of)
    shown, messages = viewer.render(record, description, viewer.view, anchor=name)
    if not shown.title:
        shown = shown._replace(title=viewer.engine.describer("display", record).wording.phrase("untitled"))
    if folder.has_search:
        shown = shown._replace(html=shown.html + search.other_spellings(shown.html))
    has_history = view.takes_history and viewer.catalogue.may_have_history(record)
    tree = viewer.history_variables(record) if has_history else {}
    tree = tree if tree and tree["history"].adds_to_notes else {"history": None}
    html = viewer.engine.templates.render("folder/record.html", shown=shown, **tree)
    folder.write(f"{name}.html", description.title, [html])
    return None, messages


def _write_lists(folder: _Folder) -> None:
    templates, lists = folder.viewer.engine.templates, folder.lists
    say = folder.viewer.engine.describer("display").wording.say
    for number, (page, following) in enumerate(zip_longest(lists.pages, lists.pages[1:])):
        html = templates.render(
            "folder/list.html",
            entries=lists.entries(number),
            guides=_guides(lists.by_letter[page.list][page.letter], page),
            following=following if following and following.list == page.list else None,
            page=page,
            letters=lists.letters[page.list],
        )
        folder.write(page.url, f"{say(page.list)}: {say(page.letter)}", [html], page.list)


def _guides(pages: list[ListPage], current: ListPage) -> list[ListPage]:
    """Return the pages near this one, and an even sample of the rest."""
    at, step = pages.index(current), len(pages) // _MOST_GUIDES + 1
    return [page for n, page in enumerate(pages) if n % step == 0 or abs(n - at) <= 5]


def _write_front(folder: _Folder) -> None:
    """A small catalogue has all its titles here, and so does one with its own template for them."""
    templates, lists = folder.viewer.engine.templates, folder.lists

    def titles() -> Iterator[Shown]:
        for number in (n for n, page in enumerate(lists.pages) if page.list == LISTS["title"]):
            items = (item for entry in lists.entries(number) for item in entry.items)
            yield from (Shown(item.brief) for item in items if item.brief)

    has_titles = lists.count <= MOST_ENTRIES or templates.is_overridden("display/index.html")
    front = templates.render(
        "folder/front.html", letters=lists.letters, count=lists.count, searched=folder.has_search
    )
    variables = {"records": titles() if has_titles else (), "front": front, "title": "", "index": ""}
    folder.save(_FRONT, templates.stream("display/index.html", **variables))
