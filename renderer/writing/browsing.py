"""A static website's lists of headings and call numbers, which are filed on disk and divided into pages."""

import re
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from renderer.cards.filing import filing_key
from renderer.cards.references import CrossReference, group_references
from renderer.cards.shelving import shelf_key
from renderer.describing.description import Heading
from renderer.describing.punctuation import with_real_dashes
from renderer.store import Store

_SHELF = "Shelf order"
# The name of the list for each kind of heading.
LISTS = {"title": "Titles", "author": "Names", "subject": "Subjects", "series": "Series", "shelf": _SHELF}
_LISTS_WITH_REFERENCES = {"name": LISTS["author"], "subject": LISTS["subject"]}  # by the kind of reference
MOST_ENTRIES = 500  # headings and records on a page
_LEAST_ROOM_FOR_HEADING = 25  # a heading begins a new page if fewer entries than this would fit
_MOST_SHELVES = 30  # the shelf list's menu has up to this many call numbers, in place of an alphabet
_LONGEST_KEY = 300  # characters
_MOST_LEVELS = 12  # of a heading and its subdivisions
_DIGITS, _OTHER = "0-9", "Other"  # these stand in the alphabet beside the letters

_SCHEMA = """
    CREATE TABLE records (serial INTEGER PRIMARY KEY, url TEXT, title TEXT, facts TEXT, brief TEXT);
    CREATE TABLE entries (list TEXT, key TEXT, within TEXT, serial INTEGER, words TEXT, part TEXT,
                          levels TEXT);
    CREATE TABLE filed (page INTEGER, anchor TEXT, words TEXT, part TEXT, serial INTEGER);
    CREATE TABLE places (list TEXT, key TEXT, url TEXT, PRIMARY KEY (list, key)) WITHOUT ROWID;
    CREATE TABLE referrals (list TEXT, anchor TEXT, is_see_also INTEGER, words TEXT, key TEXT);
    CREATE TABLE parts (host TEXT, within TEXT, serial INTEGER, part TEXT,
                        PRIMARY KEY (host, within, serial)) WITHOUT ROWID;
"""


class _EntryRow(NamedTuple):
    """One record under one heading: a row of the table `entries`."""

    list: str
    key: str  # the heading's filing key
    within: str  # the key that orders the records under the heading
    serial: int  # the record's number in the input
    words: str  # the heading as shown, or "" for the record's title proper
    part: str  # the record's number in a series
    levels: str  # the filing keys of the heading and of each broader heading, one on a line


class Listing(NamedTuple):
    """What the lists need of one record."""

    serial: int
    url: str
    title: str
    facts: str  # its year and first author, as in "(1985) / Quill, Ann"
    brief: str  # its brief view, as HTML
    entries: list[_EntryRow]
    hosts: Sequence[tuple[str, str]] = ()  # the page name of each host, and the place in it, as "Vol. 2"


class ListPage(NamedTuple):
    """One page of a list."""

    list: str
    letter: str  # in the shelf list, the call number that begins a run of pages
    url: str
    guide: str  # the first heading on the page


class ListedRecord(NamedTuple):
    """A record as it appears under a heading."""

    url: str
    title: str
    facts: str
    part: str
    brief: str


class ListedReference(NamedTuple):
    """Where a heading sends the reader: the words and URL of each heading to "see", or to "see also"."""

    is_see_also: bool
    targets: list[tuple[str, str]]


class ListEntry(NamedTuple):
    """A heading and its records. For a title proper, `words` is empty and the brief view is shown."""

    anchor: str
    words: str
    items: list[ListedRecord]
    references: Sequence[ListedReference] = ()


def make_listing(
    serial: int,
    url: str,
    title: Heading,
    name: str,
    year: str,
    brief: str,
    headings: Iterable[Heading],
    call_numbers: Mapping[str, str],
) -> Listing:
    """Work out where a record files: under its title, each of its headings, and each call number.

    `serial` is the record's number in the input, and `url` is its web page. `name` is its first author, and
    `brief` is its brief view as HTML. `call_numbers` maps each call number to its classification scheme.
    """
    title_key = _list_key(title.filing)
    title_row = _EntryRow(LISTS["title"], title_key, _list_key(f"{name} {year}"), serial, "", "", title_key)
    rows = {(title_row.list, title_key): title_row}
    for kind, words, filing, part in headings:
        # "Tides--Wales--Maps" has the broader headings "Tides" and "Tides--Wales".
        levels = filing.split("--")[:_MOST_LEVELS]
        broader_keys = [_list_key("--".join(levels[:count])) for count in range(1, len(levels))]
        key = _list_key(filing)
        within = f"{_list_key(part)}\x01{title_key}"
        shown = _shown_heading(kind, words)
        row = _EntryRow(LISTS[kind], key, within, serial, shown, part, "\n".join([*broader_keys, key]))
        rows.setdefault((row.list, key), row)
    for number, scheme in call_numbers.items():
        key = f"{shelf_key(number, scheme)}\x01{number}"
        within = f"{_list_key(name) or title_key}\x01{title_key}"
        rows[_SHELF, key] = _EntryRow(_SHELF, key, within, serial, number, "", key)
    # The year comes first, because after a name it would read as a date of death.
    facts = []
    if year:
        facts.append(f"({year})")
    if name:
        facts.append(f"/ {name}")
    return Listing(serial, url, title.words, " ".join(facts), brief, list(rows.values()))


class BrowseLists:
    """All the lists of a website, filed and divided into pages in a temporary database."""

    def __init__(self, listings: Iterable[Listing], references: Sequence[CrossReference] = ()) -> None:
        self._store = Store("the folder's lists")
        self.count = 0
        self._has_parts = False
        with self._store.writing() as database:
            database.executescript(_SCHEMA)
            for each in listings:
                self.count += 1
                database.execute("INSERT INTO records VALUES (?, ?, ?, ?, ?)", each[:5])
                database.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", each.entries)
                for host, part in each.hosts:
                    row = host, f"{_list_key(part)}\x01{_list_key(each.title)}", each.serial, part
                    database.execute("INSERT OR IGNORE INTO parts VALUES (?, ?, ?, ?)", row)
                    self._has_parts = True
            self.reference_count = _add_references(database, references) if references else 0
            self.pages = _with_shelves_named(_assign_pages(database))
            database.execute("CREATE INDEX by_page ON filed (page)")
        self.by_letter: dict[str, dict[str, list[ListPage]]] = {name: {} for name in LISTS.values()}
        for page in self.pages:
            self.by_letter[page.list].setdefault(page.letter, []).append(page)
        # The first page of each letter, in each list that has any.
        self.letters: dict[str, list[ListPage]] = {}
        for name, pages_by_letter in self.by_letter.items():
            if pages_by_letter:
                self.letters[name] = [pages[0] for pages in pages_by_letter.values()]

    def place_of(self, heading: Heading) -> str:
        """Return the URL of a heading in the lists, or "" if it is not listed.

        If "Tides" occurs only with subdivisions, its URL is that of the first such heading, say
        "Tides--Maps".
        """
        query = "SELECT url FROM places WHERE list = ? AND key = ?"
        rows = self._store.rows(query, LISTS.get(heading.kind), _list_key(heading.filing))
        return str(rows[0][0]) if rows else ""

    def entries(self, page: int) -> Iterator[ListEntry]:
        """Yield the headings and records of one page, which is given by its position in `pages`."""
        query = """SELECT anchor, words, url, title, facts, part, CASE words WHEN '' THEN brief ELSE '' END
                   FROM filed LEFT JOIN records USING (serial) WHERE page = ? ORDER BY filed.rowid"""
        for (anchor, words), rows in groupby(self._store.rows(query, page), lambda row: row[:2]):
            records = [ListedRecord(*row[2:]) for row in rows if row[2] is not None]
            references = self._references(self.pages[page].list, anchor) if self.reference_count else []
            yield ListEntry(anchor, words, records, references)

    def parts_of(self, host: str) -> list[ListedRecord]:
        """Return the parts of the record whose page has this name, in the order of their places in it."""
        if not self._has_parts:
            return []
        query = """SELECT url, title, facts, part, '' FROM parts JOIN records USING (serial)
                   WHERE host = ? ORDER BY within, serial"""
        return [ListedRecord(*row) for row in self._store.rows(query, host)]

    def _references(self, name: str, anchor: str) -> list[ListedReference]:
        """Return the references from one heading of the list that has this `name`."""
        query = """SELECT is_see_also, words, url FROM referrals JOIN places USING (list, key)
                   WHERE list = ? AND anchor = ? ORDER BY is_see_also, key"""
        return [
            ListedReference(bool(is_see_also), [(words, url) for _, words, url in rows])
            for is_see_also, rows in groupby(self._store.rows(query, name, anchor), lambda row: row[0])
        ]

    def close(self) -> None:
        self._store.close()


def _add_references(database: sqlite3.Connection, references: Sequence[CrossReference]) -> int:
    """Store the references to names and subjects that the lists have, and return how many there are.

    A heading that has only references, and no record, gets a row in `entries` with no serial.
    """
    listed: set[tuple[str, str]] = set()
    with_broader: set[tuple[str, str]] = set()
    query = "SELECT DISTINCT list, key, levels FROM entries WHERE list IN (?, ?)"
    for name, key, levels in database.execute(query, tuple(_LISTS_WITH_REFERENCES.values())):
        listed.add((name, key))
        with_broader.update((name, level) for level in levels.split("\n"))

    def is_used(kind: str, reference: CrossReference) -> bool:
        return (_LISTS_WITH_REFERENCES.get(kind), _reference_key(reference.target_filing)) in with_broader

    count = 0
    for kind, group in group_references(references, is_used):
        name, key = _LISTS_WITH_REFERENCES[kind], _reference_key(group[0].source_filing)
        if (name, key) not in listed:
            listed.add((name, key))
            row = name, key, _shown_heading(kind, group[0].source)
            database.execute("INSERT INTO entries VALUES (?, ?, '', NULL, ?, '', '')", row)
        for each in group:
            target = _shown_heading(kind, each.target), _reference_key(each.target_filing)
            referral = name, _anchor("h", key), each.is_see_also, *target
            database.execute("INSERT INTO referrals VALUES (?, ?, ?, ?, ?)", referral)
            count += 1
    database.execute("CREATE INDEX by_heading ON referrals (list, anchor)")
    return count


def _reference_key(filing: str) -> str:
    """Return the list key for a reference's filing words, which have two spaces between their subfields."""
    return _list_key(filing.replace("  ", " "))


def _shown_heading(kind: str, words: str) -> str:
    """Return a heading as a list shows it: the subject "Tides--Maps" is shown as "Tides — Maps"."""
    return " — ".join(words.split("--")) if kind == "subject" else with_real_dashes(words)


def _anchor(prefix: str, key: str) -> str:
    """Return the HTML id of the entry with this filing key. The prefix is "t" for a title proper, or "h"."""
    return f"{prefix}-{zlib.crc32(key.encode()):08x}"


def _assign_pages(database: sqlite3.Connection) -> list[ListPage]:
    """File the entries, store the page of each and the URL of each heading, and return the pages."""
    pages: list[ListPage] = []
    room = 0  # for entries on the last page
    number_in_letter = 0
    query = """SELECT list, key, words = '', entries.serial, words, part, levels, title
               FROM entries LEFT JOIN records USING (serial)
               ORDER BY list, key LIKE '~%', key, 3 DESC, within, entries.serial"""
    for (name, key, is_title_proper), rows in groupby(database.execute(query), lambda row: row[:3]):
        letter = "" if name == _SHELF else _initial_letter(key)
        anchor = _anchor("t" if is_title_proper else "h", key)
        heading = None
        for *_, serial, words, part, levels, title in rows:
            is_new_letter = not pages or pages[-1][:2] != (name, letter)
            room_needed = _LEAST_ROOM_FOR_HEADING if heading is None else 1
            if is_new_letter or room < room_needed:
                number_in_letter = 1 if is_new_letter else number_in_letter + 1
                url = _file_name(name, letter, number_in_letter)
                pages.append(ListPage(name, letter, url, words or title))
                room = MOST_ENTRIES
                if heading is not None:
                    room -= 1  # the heading is repeated at the top of the new page
            if heading is None:
                heading = words  # of several forms that file alike, the first is shown
                if not is_title_proper:
                    room -= 1
                places = [(name, level, f"{pages[-1].url}#{anchor}") for level in levels.split("\n")]
                if serial is not None:  # a link must lead to records, and not to a bare reference
                    database.executemany("INSERT OR IGNORE INTO places VALUES (?, ?, ?)", places)
            database.execute(
                "INSERT INTO filed VALUES (?, ?, ?, ?, ?)", (len(pages) - 1, anchor, heading, part, serial)
            )
            room -= 1
    return pages


def _with_shelves_named(pages: list[ListPage]) -> list[ListPage]:
    """Divide the shelf list's pages into runs, and give each run its first call number as its "letter".

    An initial letter would not do, since each classification scheme begins the alphabet again.
    """
    shelves = [page for page in pages if page.list == _SHELF]
    run_length = len(shelves) // _MOST_SHELVES + 1
    named = {}
    for position, page in enumerate(shelves):
        first_of_run = shelves[position - position % run_length]
        named[page] = page._replace(letter=first_of_run.guide)
    return [named.get(page, page) for page in pages]


def _list_key(filing: str) -> str:
    """Return a heading's filing key. A heading under "Other" gets a "~" first, so that it files last."""
    key = filing_key(filing[:_LONGEST_KEY])
    return f"~{key}" if _initial_letter(key) == _OTHER else key


def _initial_letter(key: str) -> str:
    """Return the letter that a filing key is listed under, or "0-9", or "Other".

    Each letter of the Latin, Greek, Cyrillic, Hebrew and Arabic alphabets has its own pages.
    """
    first = key[:1]
    if re.match("[0-9]", first):
        return _DIGITS
    return first.upper() if re.match("[a-zα-ωа-яא-תء-ي]", first) else _OTHER


def _file_name(name: str, letter: str, number: int) -> str:
    """Return the file name of a list's page, such as titles-a.html, titles-a-2.html or shelf-1.html."""
    if name == _SHELF:
        return f"shelf-{number}.html"
    letter = letter.lower() if letter.isascii() else f"u{ord(letter):04x}"
    suffix = f"-{number}" if number > 1 else ""
    return f"{name.lower()}-{letter}{suffix}.html"
