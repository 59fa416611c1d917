"""Writing a static website: a page for each record, lists to browse, and a front page."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, write_all
from renderer.api.viewer import RenderedRecord, Viewer
from renderer.api.views import VIEWS
from renderer.cards.references import CrossReference
from renderer.describing.description import Description, Heading
from renderer.describing.history.hosts import hosts_of
from renderer.describing.suppression import CONDITION
from renderer.describing.views.readers import brief
from renderer.messages import Message, RendererError
from renderer.reading.record import provenance_of
from renderer.writing import search
from renderer.writing.browsing import LISTS, MOST_ENTRIES, BrowseLists, Listing, ListPage, make_listing
from renderer.writing.workers import Workers

_FRONT_PAGE = "index.html"
_SEARCH_PAGE = "search-results.html"
_MOST_GUIDES = 30  # a list page links to about this many other pages of the same letter, at most


class _Website(NamedTuple):
    """The website that is being written. It is the job that the worker processes are given."""

    path: Path
    viewer: Viewer
    lists: BrowseLists
    has_search: bool
    page_variables: dict[str, Any]  # for display/page.html

    def write(self, name: str, title: str, parts: Iterable[str], current: str = "") -> None:
        """Write the web page `name`, with the menu and search box followed by these pieces of HTML.

        `current` is the browse list to highlight in the menu, such as "Titles". The pieces are passed to
        display/page.html as `records`, so that a library's version of that template applies to every page.
        """
        templates = self.viewer.engine.templates
        menu = templates.render(
            "folder/toolbar.html", letters=self.lists.letters, current=current, searched=self.has_search
        )
        records = [RenderedRecord(part, title) for part in (menu, *parts)]
        variables = {"records": records, "title": title, "index": _FRONT_PAGE, **self.page_variables}
        self.save(name, templates.stream("display/page.html", **variables))

    def save(self, name: str, pieces: Iterable[str]) -> None:
        """Write pieces of text to a file of the website."""
        try:
            with (self.path / name).open("wb") as file:
                write_all(file, pieces)
        except OSError as error:
            raise RendererError(f"{name}: cannot write: {error.strerror}") from None


def _page_variables(engine: Engine) -> dict[str, Any]:
    """Return what display/page.html is told of the website.

    A library that has styled its own pages does not get our design, which could clash with its colours.
    """
    name = engine.describer("display").profile.settings["library_name"]
    has_design = not any(map(engine.templates.is_overridden, ("display/page.html", "display/display.css")))
    return {"marc_website": {"library_name": " ".join(name.split()), "has_design": has_design}}


def write_folder(
    path: Path,
    feed: Feed,
    viewer: Viewer,
    jobs: int | None,
    with_search: bool | None,
    references: Sequence[CrossReference] | None = None,
) -> None:
    """Write every page of a website into an empty folder, in up to `jobs` processes.

    The browse lists are filed first, because each heading on a record's page links into them. If
    `with_search` is None, the website gets a search box when Pagefind is installed and the catalogue is not
    too large. The lists of names and subjects show those `references` that lead to a heading in them.
    """
    hidden: Counter[str] = Counter()
    is_search_required = bool(with_search)
    with Workers(viewer, jobs) as workers:
        listings = _without_hidden(feed.results(workers, _list_record, quiet=True), hidden)
        lists = BrowseLists(listings, references or ())
    with closing(lists):
        if references is not None and not lists.reference_count:
            text = "the lists show no reference, because none leads to a name or subject that a book has"
            feed.report(Message("notice", "no-reference", text))
        if with_search is None and search.is_installed():
            with_search = lists.count <= search.MOST_RECORDS_BY_DEFAULT
            if not with_search:
                text = f"over {search.MOST_RECORDS_BY_DEFAULT:,} records get a search box only with --search"
                feed.report(Message("notice", "no-search", text))
        if hidden:
            reasons = "; ".join(f"{count:,} where {reason}" for reason, count in hidden.items())
            text = f"records that the library hides from readers are left out: {reasons}"
            keys = f"conditions.{CONDITION}"
            if any("copies" in reason for reason in hidden):  # other reasons name only a tag and its value
                keys += " and hidden_copies.hide_record"
            feed.report(Message("notice", "left-out", f"{text} ({keys} in a profile)"))
        website = _Website(
            path, viewer, lists, bool(with_search and lists.count), _page_variables(viewer.engine)
        )
        _write_records(website, feed, jobs)
        if website.has_search:
            try:
                search.index_pages(path)
            except RendererError as error:  # as when a library's own page.html has no <html> element
                if is_search_required:
                    raise
                feed.report(Message("notice", "no-search", f"there is no search box: {error}"))
                website = website._replace(has_search=False)
                _write_records(website, feed, jobs, quiet=True)  # again, without the search box
        if website.has_search:
            _write_search_page(website)
        _write_lists(website)
        _write_front(website)


def _without_hidden(results: Iterable[Listing | str], hidden: Counter[str]) -> Iterator[Listing]:
    """Yield the listings of the records that readers may see.

    A hidden record's result is a string that gives the reason. Each reason is counted in `hidden`.
    """
    for result in results:
        if isinstance(result, str):
            hidden[result] += 1
        else:
            yield result


def _list_record(viewer: Viewer, record: Record, serial: int) -> tuple[Listing | str, Sequence[Message]]:
    """Return what the browse lists need of a record, or the reason why the record is hidden."""
    assert viewer.neighbours
    describer = viewer.engine.describer("display", record)
    if reason := describer.suppression.reason(record):
        return reason, ()
    url = f"{viewer.neighbours.page(serial)}.html"
    description = viewer.describe(record, "display", place_of=lambda _: "", for_filing=True)
    shown, _ = viewer.render(record, description._replace(copies=()), "brief", url=url)
    statements = brief(description).statements
    romanised = [statement for statement in statements if not statement.vernacular]
    first_by_role = {statement.role: statement for statement in reversed(romanised)}
    title_statement = first_by_role.get("title")
    name = next((statement.text for statement in romanised if statement.page.section == "names"), "")
    year = first_by_role["publication"].text if "publication" in first_by_role else ""
    title = description.title or describer.wording.phrase("untitled")
    title_heading = Heading("title", title, title if title_statement is None else title_statement.filing)
    # A title in its original script, from an 880, is listed too.
    other_titles = [
        Heading("title", describer.punctuation.bare(statement.text), statement.filing or statement.text)
        for statement in statements
        if statement.role == "title" and statement is not title_statement
    ]
    headings = [*description.headings, *other_titles]
    call_numbers = _call_numbers(description)
    listing = make_listing(serial, url, title_heading, name, year, shown.html, headings, call_numbers)
    return listing._replace(hosts=list(_host_pages(viewer, record, serial))), ()


def _host_pages(viewer: Viewer, record: Record, serial: int) -> Iterator[tuple[str, str]]:
    """Yield the page name of each of a record's hosts in the website, with the record's place in it."""
    assert viewer.neighbours
    surroundings = viewer.engine.surroundings(viewer.neighbours)._replace(resolvers=[viewer.neighbours])
    for host, part in hosts_of(record, viewer.engine.describer("display", record), surroundings):
        page = provenance_of(host).page
        if page and page != viewer.neighbours.page(serial):
            yield page, part


def _call_numbers(description: Description) -> dict[str, str]:
    """Return the call numbers that the record's page shows, each with its classification scheme."""
    stated = {s.text: s.kind for s in description.statements if s.role == "call-number"}
    schemes = stated | {copy.shelf_mark: copy.scheme for copy in description.copies}
    numbers = [holding.call_number for holding in description.holdings if holding.call_number]
    return {number: schemes.get(number, "") for number in numbers or stated}


def _write_records(website: _Website, feed: Feed, jobs: int | None, quiet: bool = False) -> None:
    """Write every record's page. With `quiet`, nothing is reported about the records."""
    with Workers(website, jobs) as workers:
        for _ in feed.results(workers, _write_record, quiet=quiet):
            pass


def _write_record(website: _Website, record: Record, serial: int) -> tuple[None, Sequence[Message]]:
    """Write one record's page, unless the record is hidden."""
    viewer, view = website.viewer, VIEWS[website.viewer.view]
    assert viewer.neighbours
    if viewer.engine.is_hidden(record):
        return None, ()
    name = viewer.neighbours.page(serial)
    description = viewer.describe(record, view.purpose, website.lists.place_of)
    shown, messages = viewer.render(record, description, viewer.view, anchor=name)
    if not shown.title:
        shown = shown._replace(title=viewer.engine.describer("display", record).wording.phrase("untitled"))
    if website.has_search:
        shown = shown._replace(html=shown.html + search.other_spellings(shown.html))
    history_variables: dict[str, Any] = {"history": None}
    if view.takes_history and viewer.catalogue.may_have_history(record):
        traced = viewer.history_variables(record)
        if traced["history"].adds_to_notes:
            history_variables = traced
    parts = website.lists.parts_of(name)
    if all(f'href="{part.url}"' in shown.html for part in parts):
        parts = []  # the host's own fields already lead to them all
    whole_title = _whole_title(description) if website.has_search else ""
    html = viewer.engine.templates.render(
        "folder/record.html",
        shown=shown,
        whole_title=whole_title or shown.title,
        parts=parts,
        **history_variables,
    )
    website.write(f"{name}.html", description.title, [html])
    return None, messages


def _whole_title(description: Description) -> str:
    """Return the title with its subtitle, as a search result shows it, or "" if there is no title."""
    return next((each.page.title.whole for each in description.statements if each.page.title), "")


def _write_search_page(website: _Website) -> None:
    """Write the page that every search box leads to."""
    engine = website.viewer.engine
    title = engine.describer("display").wording.say("Search")
    website.write(_SEARCH_PAGE, title, [engine.templates.render("folder/search.html")])


def _write_lists(website: _Website) -> None:
    """Write every page of the lists of titles, names, subjects, series and call numbers."""
    templates, lists = website.viewer.engine.templates, website.lists
    say = website.viewer.engine.describer("display").wording.say
    for number, (page, following) in enumerate(zip_longest(lists.pages, lists.pages[1:])):
        html = templates.render(
            "folder/list.html",
            entries=lists.entries(number),
            guides=_pages_to_link(lists.by_letter[page.list][page.letter], page),
            following=following if following and following.list == page.list else None,
            page=page,
            letters=lists.letters[page.list],
        )
        website.write(page.url, f"{say(page.list)}: {say(page.letter)}", [html], page.list)


def _pages_to_link(pages: list[ListPage], current: ListPage) -> list[ListPage]:
    """Choose which pages of one letter to link to: those near the current page, and a sample of the rest."""
    at = pages.index(current)
    step = len(pages) // _MOST_GUIDES + 1
    return [page for n, page in enumerate(pages) if n % step == 0 or abs(n - at) <= 5]


def _write_front(website: _Website) -> None:
    """Write the front page. It lists every title if the catalogue is small, or index.html is overridden."""
    templates, lists = website.viewer.engine.templates, website.lists

    def titles() -> Iterator[RenderedRecord]:
        for number, page in enumerate(lists.pages):
            if page.list == LISTS["title"]:
                for entry in lists.entries(number):
                    yield from (RenderedRecord(item.brief) for item in entry.items if item.brief)

    has_titles = lists.count <= MOST_ENTRIES or templates.is_overridden("display/index.html")
    front = templates.render(
        "folder/front.html",
        letters=lists.letters,
        count=lists.count,
        searched=website.has_search,
        has_titles=has_titles,
    )
    variables = {"records": titles() if has_titles else (), "front": front, "title": "", "index": ""}
    website.save(_FRONT_PAGE, templates.stream("display/index.html", **variables, **website.page_variables))
