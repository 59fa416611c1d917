"""A library's copies of a work, and the wording of the volumes that it holds."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from renderer.profiles import Wording
from renderer.profiles.hidden_copies import matches_any

_NUMBER_OR_WORD = re.compile(r"(\d{1,18})|([^\W\d]+)")
_INSIGNIFICANT_SPACE = re.compile(r"(?<!\d) | (?!\d)")
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:end]: n for n, name in enumerate(_MONTH_NAMES.split(), 1) for end in (3, 4, None)}
_SPELLINGS = {"vol": "v", "vols": "v", "volume": "v", "nos": "no", "pts": "pt", "part": "pt"}
_YEAR = re.compile(r"(?:1[89]|20)\d\d")
_YEARS = re.compile(rf"(?<!\d)({_YEAR.pattern})(?:[-/](\d\d))?(?!\d)")
# As in "v.3", "v.3-v.4 1983-84" and "v.2 no.1-6(1990)".
_NUMBERED = re.compile(
    r"(?P<caption>\D*|[^-]*[^\W\d_]\.? ?)(?P<first>\d{1,9})(?:-(?P=caption)?(?P<last>\d{1,9}))?"
    rf"(?P<date>(?: | ?\(){_YEAR.pattern}(?:[-/]\d{{2,4}})?\)?)?"
)
_BARE_DATE = re.compile(rf"(?<=\d) ({_YEAR.pattern}(?:[-/]\d{{2,4}})?)$")
_BARCODE_END = 7  # a call number that shares this many final characters with a barcode was made from it
_LEAST_DATED_RUN = 3  # two volumes with dates are listed singly
# The start of a summary of the volumes themselves, and not of supplements, indexes or gaps.
_OF_VOLUMES = re.compile(r"(?:[^\W\d_]{1,4}\. ?)?\(?\d")
_ENDS_WITH_INDEXES = re.compile(r". index(?:es)?:[^;]*[^.]$", re.IGNORECASE)
_ONLINE = re.compile(r"online|internet|www|web|electronic(?: resources?)?|e-?(?:book|resource)s?", re.I)


class Copy(NamedTuple):
    """One physical item or, if `is_item` is false, a location with a summary of what is `held` there."""

    place: str = ""  # its location in words, such as "Main Library, Stacks"
    call_number: str = ""
    prefix: str = ""  # what comes before the call number, if that was recorded separately
    suffix: str = ""
    scheme: str = ""  # the shelving scheme, such as "dewey"
    volume: str = ""
    number: str = ""  # the copy number
    barcode: str = ""
    note: str = ""  # for readers
    held: str = ""  # a summary of the volumes held, such as "v.1-12"
    is_item: bool = True
    is_hidden: bool = False  # from readers: it is withdrawn, or the system or the profile hides it
    libraries: tuple[str, ...] = ()  # the codes and names of the library that owns it
    tag: str = ""
    fields: tuple[int, ...] = ()  # the positions of its fields, or none if it came from a holdings record
    accession: str = ""
    label: str = ""  # the label that a house rule gives its field
    locations: tuple[str, ...] = ()  # the codes of its location
    unnamed: tuple[str, ...] = ()  # the location codes for which neither profile nor export has a name
    is_worded: bool = False  # its volume was taken from the end of its call number, and needs no "v."
    stands_for_link: bool = False  # its item field is a dummy for online access
    has_directions: bool = False  # it had words such as "Shelved by title" for a call number, now its note
    status: str = ""  # why it is not on its shelf, in the profile's words, such as "Missing"
    form: str = ""  # the profile's words for its item type, such as "microfilm"
    is_on_order: bool = False

    @property
    def shelf_mark(self) -> str:
        """The call number, with its prefix and suffix."""
        prefix = self.prefix
        if prefix and self.call_number.casefold().startswith(f"{prefix.casefold()} "):
            prefix = ""  # the call number has it already
        return " ".join(filter(None, (prefix, self.call_number, self.suffix)))

    @property
    def is_online(self) -> bool:
        """Does the copy stand for online access? Its location may say so, or `held` may be a URL."""
        if self.stands_for_link:
            return True
        has_address = "://" in self.held and not _OF_VOLUMES.match(self.held)
        return has_address or any(map(_ONLINE.fullmatch, (*self.locations, *self.place.split(", "))))

    def numbered_as(self, other: "Copy") -> "Copy":
        """Return the copy with another's call number, prefix, suffix and scheme."""
        return self._replace(
            prefix=other.prefix, call_number=other.call_number, suffix=other.suffix, scheme=other.scheme
        )

    def is_at(self, libraries: Sequence[str]) -> bool:
        """Does the copy belong to one of these libraries, which are patterns such as "e*"?

        The answer is yes if `libraries` is empty, or if the copy names no library.
        """
        if not libraries or not self.libraries:
            return True
        return matches_any(self.libraries, libraries)

    def volume_in_words(self, wording: Wording) -> str:
        """Return the volume as it prints. A bare "3" becomes "v. 3", but a year stays as it is."""
        # After its colon, a SuDoc number has a year without the thousand, such as "969".
        is_year = _YEAR.fullmatch(self.volume) or (
            self.call_number.endswith(":") and _YEAR.fullmatch("1" + self.volume)
        )
        is_bare = self.volume.isdigit() and not (self.is_worded or is_year)
        return wording.phrase("volume", number=self.volume) if is_bare else self.volume

    def number_in_words(self, wording: Wording) -> str:
        """Return the copy number as it prints. A bare number gets the profile's word for a copy."""
        return wording.phrase("copy", number=self.number) if self.number.isdigit() else self.number


class Holding(NamedTuple):
    """What a reader is told of the copies under one call number at one location."""

    place: str
    call_number: str
    volumes: str
    note: str


def has_number_from_barcode(copy: Copy) -> bool:
    """Did a library system make the copy's call number from its barcode, for want of a real one?"""
    number = copy.call_number
    return len(number) >= _BARCODE_END and copy.barcode.endswith(number[-_BARCODE_END:])


def statements_held(copies: Iterable[Copy]) -> list[tuple[str, str]]:
    """Return each distinct summary of volumes among the copies, as a (summary, note) pair.

    Summaries with dates, such as "v.1-5 (1980-1984)", are sorted by their first year. The others keep their
    positions in the list.
    """
    stated = list(dict.fromkeys((copy.held, copy.note) for copy in copies if copy.held))
    with_notes = {held for held, note in stated if note}
    stated = [(held, note) for held, note in stated if note or held not in with_notes]
    dated: dict[tuple[str, str], int] = {}  # the first year of each summary that has one
    for held, note in stated:
        if _OF_VOLUMES.match(held) and (years := years_in(held)):
            dated[held, note] = years[0]
    in_order = iter(sorted(dated, key=dated.__getitem__))
    return [next(in_order) if pair in dated else pair for pair in stated]


def summaries_with_notes(statements: Iterable[tuple[str, str]]) -> str:
    """Join summaries of volumes, each followed by its note, as in "v.1-5 (lacks v.3); v.7"."""
    joined = previous = ""
    for held, note in statements:
        if joined:  # after a summary that ends with its indexes, a semicolon would seem to add another index
            joined += ". " if _ENDS_WITH_INDEXES.search(previous) else "; "
        joined += f"{held} ({note})" if note else held
        previous = held
    return joined


def notes_of(copies: Sequence[Copy], wording: Wording) -> str:
    """Join the copies' public notes with semicolons. A note on a summary of volumes is left out.

    If only some of the volumes have a note, those volumes are named, as in "v.2: Water damage". A note
    on one of several copies of a volume names the copy too.
    """
    items = len([copy for copy in copies if copy.is_item])
    noted: dict[str, list[Copy]] = {}
    for copy in copies:
        if copy.note and not copy.held:
            noted.setdefault(copy.note, []).append(copy)
    copies_of_volume = Counter(copy.volume for copy in copies if copy.is_item)
    notes = []
    for note, with_note in noted.items():
        is_of_volumes = len(with_note) < items and all(copy.volume for copy in with_note)
        volumes = as_runs(copy.volume_in_words(wording) for copy in with_note) if is_of_volumes else []
        [first, *others] = with_note
        if volumes and first.number and not others and copies_of_volume[first.volume] > 1:
            volumes = [f"{volumes[0]} {first.number_in_words(wording)}"]
        notes.append((volumes, note))
    general = [note for volumes, note in notes if not volumes]
    notes = [(v, note) for v, note in notes if not any(note in other and note != other for other in general)]
    notes.sort(key=lambda pair: in_natural_order("".join(pair[0][:1])))
    return join_notes(f"{', '.join(volumes)}: {note}" if volumes else note for volumes, note in notes)


def statuses_of(copies: Sequence[Copy], wording: Wording) -> list[str]:
    """Say why a reader will not find a work, or some of its volumes: "Missing", or "Missing: v.2-3".

    Nothing is said of a copy if another copy of the same volume is on the shelf.
    """
    on_shelf = {copy.volume for copy in copies if copy.is_item and not copy.status}
    volumes_by_status: dict[str, list[str]] = {}
    for copy in copies:
        if copy.status and copy.volume not in on_shelf:
            volumes_by_status.setdefault(copy.status, []).append(copy.volume_in_words(wording))
    if not on_shelf and len(volumes_by_status) == 1 and not any(copy.held for copy in copies):
        return list(volumes_by_status)  # to name the volumes would suggest that the others are there
    return [
        f"{status}: {', '.join(as_runs(filter(None, volumes)))}".removesuffix(": ")
        for status, volumes in volumes_by_status.items()
    ]


def join_notes(notes: Iterable[str]) -> str:
    """Join notes with semicolons. After a note that ends in a full stop, a space is enough."""
    joined = ""
    for note in notes:
        if joined:
            joined += " " if joined.endswith((".", ";")) else "; "
        joined += note
    return joined


def in_natural_order(text: str) -> list[tuple[int, str]]:
    """Return a sort key that puts v. 2 before v.10, Jan. before Apr., and Dec. 1990 before Jan. 1991."""
    pieces = _NUMBER_OR_WORD.findall(text.casefold())
    key = []
    for number, word in pieces:
        if word in _MONTHS:
            key.append((_MONTHS[word], ""))
        else:
            key.append((int(number or -1), _SPELLINGS.get(word, word)))
    starts_with_month = bool(pieces) and pieces[0][1] in _MONTHS
    if starts_with_month and (years := years_in(text)):
        key.insert(0, (years[0], ""))
    return key


def years_in(text: str) -> list[int]:
    """Return the years in a text. "1999/00" gives 1999 and 2000."""
    years = []
    for year, short in _YEARS.findall(text):
        first = int(year)
        years.append(first)
        if short:
            years.append(first + (int(short) - first) % 100)
    return years


def as_runs(volumes: Iterable[str]) -> list[str]:
    """Sort volumes and join consecutive ones, so that v.1, v.2 and v.3 give "v.1-3".

    Volumes that differ only in case or spacing, such as "V. 1" and "v.1", count as one.
    """
    spellings: dict[str, str] = {}
    for volume in volumes:
        spellings.setdefault(_INSIGNIFICANT_SPACE.sub("", volume).casefold(), volume)
    runs: list[list[str]] = []
    for volume in sorted(spellings.values(), key=_indexes_last):
        if runs and _is_next_volume(volume, runs[-1][-1]):
            runs[-1].append(volume)
        else:
            runs.append([volume])
    ranges = [text for run in runs for text in _run_as_range(run)]
    if any(text.endswith(")") and text not in spellings.values() for text in ranges):
        return [_BARE_DATE.sub(r" (\1)", text) for text in ranges]  # all the dates are in one style
    return ranges


def _indexes_last(volume: str) -> tuple[bool, list[tuple[int, str]]]:
    """Return a sort key that puts "Index: v.1-15" after the volumes, and the rest in order."""
    return "index" in volume.casefold() or volume.casefold().startswith("suppl"), in_natural_order(volume)


def _is_next_volume(volume: str, earlier: str) -> bool:
    """Does `volume` directly follow `earlier`, as "v.4" follows "v.3"?

    The captions must match. Either both have a date or neither has, and the dates must not go backwards. A
    volume that names a month never counts as the next.
    """
    this, that = _NUMBERED.fullmatch(volume), _NUMBERED.fullmatch(earlier)
    return bool(
        this
        and that
        and this["caption"].strip().casefold() == that["caption"].strip().casefold()
        and _MONTHS.keys().isdisjoint(re.findall("[a-z]+", volume.casefold()))
        and int(this["first"]) == int(that["last"] or that["first"]) + 1
        and bool(this["date"]) == bool(that["date"])
        and years_in(this["date"] or "")[:1] >= years_in(that["date"] or "")[:1]
    )


def _run_as_range(run: list[str]) -> list[str]:
    """Write consecutive volumes as a list of one range, such as ["v.1-3 (1983-1985)"].

    A single volume, or two whole volumes with dates, are returned unchanged.
    """
    start, end = _NUMBERED.fullmatch(run[0]), _NUMBERED.fullmatch(run[-1])
    if not (start and end):
        return run
    is_within_volume = any(map(str.isdigit, start["caption"]))  # as "v.9:pt.1" and "v.9:pt.2" are
    shortest_run = _LEAST_DATED_RUN if start["date"] and not is_within_volume else 2
    if len(run) < shortest_run:
        return run
    numbers = f"{start['caption']}{start['first']}-{end['last'] or end['first']}"
    if not start["date"]:
        return [numbers]
    years = dict.fromkeys([years_in(start["date"])[0], years_in(end["date"])[-1]])
    return [f"{numbers} ({'-'.join(map(str, years))})"]
