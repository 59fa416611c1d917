"""Sums up a very long list of volumes by the whole volumes or the years that it covers."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from renderer.describing.copies import as_runs, in_natural_order, years_in
from renderer.profiles import Wording

_MOST_RUNS = 12
# A list is summed up by years only if at least this share of its entries have dates.
_LEAST_SHARE = 0.8
# If one volume is dated more than this many years after all the others, its date may be a misprint.
_LONGEST_GAP = 50
_RANGE_OF_YEARS = re.compile(r"\d{4}\)? ?[-/]")
_LIST_OF_NUMBERS = re.compile(r"\d, ?\d{1,3}\b")  # as in "v.37,43,46"
# The caption and number that an entry begins with, as "v." and "9" in "v.9:pt.1-2 (1892)".
_VOLUME = re.compile(r"([^\W\d_][^\d(]{0,11}?) ?(\d{1,3})(?:[-/+](?:\1)?(\d{1,3}))?(?!\d)")
# An entry that is not a volume: an index, a supplement, an issue or a whole series.
_APART = re.compile(r"index|^(?!.*(?:&|no\.)).*suppl|^(?:nos?|ser)\b", re.IGNORECASE)
# An entry that has only volumes and years, and so names no issue or part.
_WHOLE_VOLUME = re.compile(r"[^\W\d_]+\.? ?[\d/-]+ ?\(?(?:yr\.)?[\d/-]+\)?")
_MOST_APART = 3  # entries, such as an index, that are listed singly after the runs


def summed_up(entries: Sequence[str], wording: Wording) -> str:
    """Return a short form of a list of volumes and issues, or "" if no short form would do."""
    return _whole_volumes(entries, wording) or years_held(entries, wording)


def _whole_volumes(entries: Sequence[str], wording: Wording) -> str:
    """Return runs of volumes without their issues, as in "v.9-24 (1892-1907) (may be incomplete)".

    Return "" if there are too many runs, or too many entries that are not dated volumes.
    """
    volumes, apart = [], []
    for entry in dict.fromkeys(entries):
        found, years = _VOLUME.match(entry), years_in(entry)
        if found and years and not _APART.search(entry):
            first = int(found[2])
            volumes.append(_Run(found[1], first, max(first, int(found[3] or 0)), min(years), max(years)))
        else:
            apart.append(entry)
    runs: list[_Run] = []
    for volume in sorted(volumes, key=lambda run: (run.first_year, run.first)):
        if runs and runs[-1].goes_on_with(volume):
            last, last_year = max(runs[-1].last, volume.last), max(runs[-1].last_year, volume.last_year)
            runs[-1] = runs[-1]._replace(last=last, last_year=last_year)
        else:
            runs.append(volume)
    if not runs or len(apart) > _MOST_APART:
        return ""
    texts = list(map(str, runs))
    are_whole = all(_WHOLE_VOLUME.fullmatch(entry) for entry in entries if entry not in apart)
    main = ", ".join(texts) if are_whole and len(runs) <= _MOST_RUNS else _with_caveat(texts, wording)
    return "; ".join([main, *sorted(apart, key=in_natural_order)]) if main else ""


class _Run(NamedTuple):
    """Consecutive volumes, and the years that they cover."""

    caption: str
    first: int
    last: int
    first_year: int
    last_year: int

    def __str__(self) -> str:
        numbers = "-".join(map(str, dict.fromkeys([self.first, self.last])))
        years = "-".join(map(str, dict.fromkeys([self.first_year, self.last_year])))
        space = "" if self.caption.endswith(".") else " "
        return f"{self.caption}{space}{numbers} ({years})"

    def goes_on_with(self, later: "_Run") -> bool:
        """Has the later run the same caption, and does it begin within this run or straight after it?"""
        captions = {re.sub(r"\W", "", run.caption).casefold() for run in (self, later)}
        return len(captions) == 1 and self.first <= later.first <= self.last + 1


def scans_summed_up(entries: Sequence[str], wording: Wording) -> str:
    """Return a short form of a list of scanned volumes, which may be numbered in several styles."""
    volumes = _whole_volumes(entries, wording)
    if volumes and "," not in volumes:
        return volumes
    return years_held(entries, wording) or _volume_numbers(entries, wording)


def _volume_numbers(entries: Sequence[str], wording: Wording) -> str:
    """Sum up a list of volumes that have no dates, as in "v.1-31, v.33-44 (may be incomplete)"."""
    volumes = [found for found in map(_VOLUME.match, entries) if found and not _APART.search(found.string)]
    if 2 * len(volumes) < len(entries):
        return ""
    numbers = (f"{v[1]}{number}" for v in volumes for number in range(int(v[2]), int(v[3] or v[2]) + 1))
    runs = as_runs(numbers)
    return runs[0] if len(runs) == 1 else _with_caveat(runs, wording)


def years_held(entries: Sequence[str], wording: Wording) -> str:
    """Return the runs of years in a list of volumes, as in "1851-1915, 2003-2005 (may be incomplete)".

    Return "" if the years would not do as a summary: too few volumes are dated, or there are too many runs.
    """
    entries = [entry for entry in entries if "index" not in entry.casefold()]
    dated = [entry for entry in entries if years_in(entry)]
    if not dated or len(dated) < _LEAST_SHARE * len(entries):
        return ""
    covered = Counter(year for entry in dated for year in _years_covered(entry))
    *earlier, last = sorted(covered)
    if earlier and covered[last] == 1 and last - earlier[-1] > _LONGEST_GAP:
        highest = max(dated, key=in_natural_order)
        if last not in years_in(highest):  # its volume number puts it among the others
            del covered[last]
    runs = as_runs(map(str, covered))
    # If many volumes have no date, they may fill the gaps between the runs.
    if len(entries) - len(dated) > _MOST_APART and 1 < len(runs) <= _MOST_RUNS:
        return wording.phrase("other-volumes", held=", ".join(runs))
    return _with_caveat(runs, wording)


def _years_covered(entry: str) -> Iterable[int]:
    """Return the years that one entry in a list of volumes covers.

    "v.1-3 (1980-1982)" covers 1980, 1981 and 1982. An entry with gaps, such as "v.1,3 (1980-1982)", covers
    only the years that it names.
    """
    years = years_in(entry)
    is_unbroken = _RANGE_OF_YEARS.search(entry) and not _LIST_OF_NUMBERS.search(entry)
    return range(min(years), max(years) + 1) if is_unbroken else years


def _with_caveat(runs: Sequence[str], wording: Wording) -> str:
    """Join some runs, and say that they may have gaps. Return "" if there are none or too many."""
    return wording.phrase("years-held", years=", ".join(runs)) if 0 < len(runs) <= _MOST_RUNS else ""
