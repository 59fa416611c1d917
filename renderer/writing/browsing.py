"""A folder's lists of headings and call numbers: filed on disk, and dealt into pages."""

import re
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from renderer.cards.filing import filing_key
from renderer.cards.shelving import shelf_key
from renderer.describing.description import Heading
from renderer.describing.punctuation import with_real_dashes
from renderer.store import Store

LISTS = {"title": "Titles", "author": "Names", "subject": "Subjects", "series": "Series"}
LISTS["shelf"] = _SHELF = "Shelf order"
MOST_ENTRIES = 500  # headings and records on a page
_ROOM_TO_BEGIN = 25  # a heading begins a new page if fewer entries than this would fit after it
_MOST_SHELVES = 30  # links in the place of letters
_LONGEST_KEY = 300
_DIGITS, _OTHER = "0-9", "Other"

_SCHEMA = """
    CREATE TABLE records (serial INTEGER PRIMARY KEY, url TEXT, title TEXT, facts TEXT, brief TEXT);
    CREATE TABLE entries (list TEXT, key TEXT, within TEXT, serial INTEGER, words TEXT, part TEXT,
                          levels TEXT);
    CREATE TABLE filed (page INTEGER, anchor TEXT, words TEXT, part TEXT, serial INTEGER);
    CREATE TABLE places (list TEXT, key TEXT, url TEXT, PRIMARY KEY (list, key)) WITHOUT ROWID;
"""


class Listing(NamedTuple):
    """What the lists have of one record."""

    serial: int
    url: str
    title: str
    facts: str  # its year and its first name
    brief: str  # HTML
    entries: list[tuple[str, str, str, int, str, str, str]]  # rows of that table


class ListPage(NamedTuple):
    list: str
    letter: str  # in shelf order, the call number that begins a run of pages
    url: str
    guide: str  # its first words


class Item(NamedTuple):
    url: str
    title: str
    facts: str
    part: str
    brief: str


class Entry(NamedTuple):
    """A heading and its records. A record's own title has no `words`."""

    anchor: str
    words: str
    items: list[Item]


def listing(
    serial: int,
    url: str,
    title: Heading,
    name: str,
    year: str,
    brief: str,
    headings: Iterable[Heading],
    call_numbers: Mapping[str, str],
) -> Listing:
    """`call_numbers` has the scheme of each."""
    own = _key(title.filing)
    entries = {(LISTS["title"], own): (LISTS["title"], own, _key(f"{name} {year}"), serial, "", "", own)}
    for kind, words, filing, part in headings:
        levels = filing.split("--")[:12]
        keys = [_key("--".join(levels[:count])) for count in range(1, len(levels))] + [_key(filing)]
        within = f"{_key(part)}\x01{own}"
        shown = " — ".join(words.split("--")) if kind == "subject" else with_real_dashes(words)
        row = LISTS[kind], keys[-1], within, serial, shown, part, "\n".join(keys)
        entries.setdefault(row[:2], row)
    for number, scheme in call_numbers.items():
        key = f"{shelf_key(number, scheme)}\x01{number}"
        entries[_SHELF, key] = _SHELF, key, f"{_key(name) or own}\x01{own}", serial, number, "", key
    # After a name, the year would read as that of a death.
    facts = " ".join(filter(None, [year and f"({year})", name and f"/ {name}"]))
    return Listing(serial, url, title.words, facts, brief, list(entries.values()))


class Lists:
    def __init__(self, listings: Iterable[Listing]) -> None:
        self._store = Store("the folder's lists")
        self.count = 0
        with self._store.writing() as database:
            database.executescript(_SCHEMA)
            for each in listings:
                self.count += 1
                database.execute("INSERT INTO records VALUES (?, ?, ?, ?, ?)", each[:5])
                database.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", each.entries)
            self.pages = _with_shelves_named(_dealt(database))
            database.execute("CREATE INDEX by_page ON filed (page)")
        self.by_letter: dict[str, dict[str, list[ListPage]]] = {name: {} for name in LISTS.values()}
        for page in self.pages:
            self.by_letter[page.list].setdefault(page.letter, []).append(page)
        # The first page of each letter, in each list that has any.
        self.letters = {name: [run[0] for run in own.values()] for name, own in self.by_letter.items() if own}

    def place_of(self, heading: Heading) -> str:
        """A subject that is only ever subdivided leads to its first subdivision."""
        query = "SELECT url FROM places WHERE list = ? AND key = ?"
        rows = self._store.rows(query, LISTS.get(heading.kind), _key(heading.filing))
        return str(rows[0][0]) if rows else ""

    def entries(self, page: int) -> Iterator[Entry]:
        query = """SELECT anchor, words, url, title, facts, part, CASE words WHEN '' THEN brief ELSE '' END
                   FROM filed JOIN records USING (serial) WHERE page = ? ORDER BY filed.rowid"""
        for (anchor, words), rows in groupby(self._store.rows(query, page), lambda row: row[:2]):
            yield Entry(anchor, words, [Item(*row[2:]) for row in rows])

    def close(self) -> None:
        self._store.close()


def _dealt(database: sqlite3.Connection) -> list[ListPage]:
    """Give each entry its page, and each heading its address."""
    pages: list[ListPage] = []
    room = of_letter = 0
    query = """SELECT list, key, words = '', entries.serial, words, part, levels, title
               FROM entries JOIN records USING (serial)
               ORDER BY list, key LIKE '~%', key, 3 DESC, within, entries.serial"""
    for (name, key, is_own_title), rows in groupby(database.execute(query), lambda row: row[:3]):
        letter, heading = "" if name == _SHELF else _letter(key), None
        anchor = f"{'t' if is_own_title else 'h'}-{zlib.crc32(key.encode()):08x}"
        for *_, serial, words, part, levels, title in rows:
            is_new_letter = not pages or pages[-1][:2] != (name, letter)
            if is_new_letter or room < (_ROOM_TO_BEGIN if heading is None else 1):
                of_letter = 1 if is_new_letter else of_letter + 1
                pages.append(ListPage(name, letter, _file_name(name, letter, of_letter), words or title))
                room = MOST_ENTRIES - (heading is not None)
            if heading is None:  # forms that file alike are shown as the first of them
                heading, room = words, room - (not is_own_title)
                places = [(name, level, f"{pages[-1].url}#{anchor}") for level in levels.split("\n")]
                database.executemany("INSERT OR IGNORE INTO places VALUES (?, ?, ?)", places)
            database.execute(
                "INSERT INTO filed VALUES (?, ?, ?, ?, ?)", (len(pages) - 1, anchor, heading, part, serial)
            )
            room -= 1
    return pages


def _with_shelves_named(pages: list[ListPage]) -> list[ListPage]:
    """A first letter would not do, since each scheme of call numbers begins the alphabet again."""
    shelves = [page for page in pages if page.list == _SHELF]
    step = len(shelves) // _MOST_SHELVES + 1
    named = {page: page._replace(letter=shelves[n - n % step].guide) for n, page in enumerate(shelves)}
    return [named.get(page, page) for page in pages]


def _key(filing: str) -> str:
    """All that begins with no letter or digit of ours files last, so that each letter is one run."""
    key = filing_key(filing[:_LONGEST_KEY])
    return f"~{key}" if _letter(key) == _OTHER else key


def _letter(key: str) -> str:
    """Each letter of the Latin, Greek, Cyrillic, Hebrew and Arabic alphabets has its own pages."""
    first = key[:1]
    if re.match("[0-9]", first):
        return _DIGITS
    return first.upper() if re.match("[a-zα-ωа-яא-תء-ي]", first) else _OTHER


def _file_name(name: str, letter: str, number: int) -> str:
    if name == _SHELF:
        return f"shelf-{number}.html"
    letter = letter.lower() if letter.isascii() else f"u{ord(letter):04x}"
    return f"{name.lower()}-{letter}{f'-{number}' if number > 1 else ''}.html"
