"""A library's copies of a work, and the volumes that it holds."""

import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from renderer.profiles import Wording

_NUMBER_OR_WORD = re.compile(r"(\d{1,18})|([^\W\d]+)")
_IDLE_SPACE = re.compile(r"(?<!\d) | (?!\d)")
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
_LEAST_DATED_RUN = 3
_OF_VOLUMES = re.compile(r"(?:[^\W\d_]{1,4}\. ?)?\(?\d")  # not of supplements, indexes or gaps
_ONLINE = re.compile(r"online|internet|www|web|electronic(?: resources?)?|e-?(?:book|resource)s?", re.I)


class Copy(NamedTuple):
    """One piece on a shelf, or, if it is no item, only a statement of what is `held` there."""

    place: str = ""
    call_number: str = ""
    prefix: str = ""  # what comes before the call number, if it was recorded apart
    suffix: str = ""
    scheme: str = ""
    volume: str = ""
    number: str = ""
    barcode: str = ""
    note: str = ""
    held: str = ""
    is_item: bool = True
    is_hidden: bool = False  # from readers: it is withdrawn, or the system does not show it
    libraries: tuple[str, ...] = ()  # codes and names
    tag: str = ""
    fields: tuple[int, ...] = ()  # none if it came from a holdings record
    accession: str = ""
    label: str = ""  # that the library's own rule gives its field
    locations: tuple[str, ...] = ()  # the codes of its place
    unnamed: tuple[str, ...] = ()  # those that neither the profile nor the export puts into words
    is_worded: bool = False  # its volume ended its call number, and needs no caption

    @property
    def shelf_mark(self) -> str:
        """The call number, with its prefix and suffix."""
        return " ".join(filter(None, (self.prefix, self.call_number, self.suffix)))

    @property
    def is_online(self) -> bool:
        """Its place says so, or it has an address where the volumes held would be."""
        has_address = "://" in self.held and not _OF_VOLUMES.match(self.held)
        return has_address or any(map(_ONLINE.fullmatch, (*self.locations, *self.place.split(", "))))

    def numbered_as(self, other: "Copy") -> "Copy":
        """Return it with the whole of another's call number."""
        return self._replace(
            prefix=other.prefix, call_number=other.call_number, suffix=other.suffix, scheme=other.scheme
        )

    def is_at(self, libraries: Sequence[str]) -> bool:
        """Is it in one of these, which are patterns? A copy that names no library is taken for ours."""
        return not (libraries and self.libraries) or any(
            fnmatchcase(name.casefold(), pattern.casefold())
            for name in self.libraries
            for pattern in libraries
        )

    def volume_in_words(self, wording: Wording) -> str:
        is_bare = self.volume.isdigit() and not (self.is_worded or _YEAR.fullmatch(self.volume))
        return wording.phrase("volume", number=self.volume) if is_bare else self.volume

    def number_in_words(self, wording: Wording) -> str:
        return wording.phrase("copy", number=self.number) if self.number.isdigit() else self.number


class Holding(NamedTuple):
    """What a reader is told of the copies under one call number in one place."""

    place: str
    call_number: str
    volumes: str
    note: str


def statements_held(copies: Iterable[Copy]) -> list[tuple[str, str]]:
    """Return each summary of volumes once, with its note. Those that have dates are in their order."""
    stated = list(dict.fromkeys((copy.held, copy.note) for copy in copies if copy.held))
    dated = {pair: years[0] for pair in stated if _OF_VOLUMES.match(pair[0]) and (years := years_in(pair[0]))}
    in_order = iter(sorted(dated, key=dated.__getitem__))
    return [next(in_order) if pair in dated else pair for pair in stated]


def summaries_with_notes(statements: Iterable[tuple[str, str]]) -> str:
    return "; ".join(f"{held} ({note})" if note else held for held, note in statements)


def notes_of(copies: Sequence[Copy], wording: Wording) -> str:
    """Return the notes that are not a summary's. One that only some volumes have names them."""
    items = sum(copy.is_item for copy in copies)
    noted: dict[str, list[Copy]] = {}
    for copy in copies:
        if copy.note and not copy.held:
            noted.setdefault(copy.note, []).append(copy)
    notes = []
    for note, own in noted.items():
        is_of_volumes = len(own) < items and all(copy.volume for copy in own)
        volumes = as_runs(copy.volume_in_words(wording) for copy in own) if is_of_volumes else []
        notes.append((volumes, note))
    notes.sort(key=lambda pair: in_natural_order("".join(pair[0][:1])))
    return "; ".join(f"{', '.join(volumes)}: {note}" if volumes else note for volumes, note in notes)


def in_natural_order(text: str) -> list[tuple[int, str]]:
    """Return a key by which v. 2 comes before v.10, Jan. before Apr., and Dec. 1990 before Jan. 1991."""
    pieces = _NUMBER_OR_WORD.findall(text.casefold())
    key = [(_MONTHS[w], "") if w in _MONTHS else (int(n or -1), _SPELLINGS.get(w, w)) for n, w in pieces]
    return [(year, "") for year in years_in(text)[:1]] + key if pieces and pieces[0][1] in _MONTHS else key


def years_in(text: str) -> list[int]:
    """Return 1999 and 2000 for "1999/00"."""
    years = []
    for year, short in _YEARS.findall(text):
        years += [int(year), int(year) + (int(short) - int(year)) % 100] if short else [int(year)]
    return years


def as_runs(volumes: Iterable[str]) -> list[str]:
    """Return volumes in order, with "v.1-3" for v.1, v.2 and v.3. V. 1 is the same as v.1."""
    spellings: dict[str, str] = {}
    for volume in volumes:
        spellings.setdefault(_IDLE_SPACE.sub("", volume).casefold(), volume)
    runs: list[list[str]] = []
    for volume in sorted(spellings.values(), key=in_natural_order):
        if runs and _follows(volume, runs[-1][-1]):
            runs[-1].append(volume)
        else:
            runs.append([volume])
    return [text for run in runs for text in _as_one(run)]


def _follows(volume: str, earlier: str) -> bool:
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


def _as_one(run: list[str]) -> list[str]:
    start, end = _NUMBERED.fullmatch(run[0]), _NUMBERED.fullmatch(run[-1])
    if not (start and end) or len(run) < (_LEAST_DATED_RUN if start["date"] else 2):
        return run
    numbers = f"{start['caption']}{start['first']}-{end['last'] or end['first']}"
    if not start["date"]:
        return [numbers]
    years = dict.fromkeys([years_in(start["date"])[0], years_in(end["date"])[-1]])
    return [f"{numbers} ({'-'.join(map(str, years))})"]


with_own_notes = summaries_with_notes  # FORMER
