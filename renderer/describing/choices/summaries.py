"""Works out which volumes a summary of holdings, such as "v.1-9", plainly covers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from renderer.describing.copies import years_in

_DATE = re.compile(r" ?\([^()]*\d{4}[^()]*\)|(?<=\d) \d{4}(?:[-/]\d{2,4})?$")
# One level of numbering, such as "v.4" or "no.2/3": the caption, the number, and any second number.
_LEVEL = r"(?:([^\W\d_]{1,8})\.? ?)?(\d{1,9})(?:[/+](\d{1,9}))?(?!\d)"
_LEVELS = re.compile(rf"{_LEVEL}(?:[: ]{_LEVEL}){{0,3}}")
_BETWEEN_RANGES = re.compile(r"[,;+](?![^()]*\))|(?<=\d{4}) (?=\d{4})")
_NUMBER = re.compile(r"\d+")
_RANGE_OF_YEARS = re.compile(r"(?:^|[,;] ?)(\d{4})(:[^,;-]+)? ?- ?(\d{4})")
_SUPPLEMENT_OR_INDEX = re.compile(r"suppl|index", re.IGNORECASE)


class _VolumeRange(NamedTuple):
    """A run of volumes or issues, such as "v.4:no.2-6 (1990)". One volume is a run of one."""

    captions: list[str]
    first: list[int]  # a number for each level: v.4:no.2 is [4, 2]
    last: list[int]
    years: list[int]

    def covers(self, other: "_VolumeRange") -> bool:
        """Does this range include all of the other?

        Years are compared too, since a new series may reuse the numbers of an old one.
        """
        for caption, other_caption in zip(self.captions, other.captions, strict=False):
            if caption and other_caption and caption != other_caption:
                return False
        # Only the levels that both ranges have are compared, so v.4 covers v.4:no.2.
        if self.first[: len(other.first)] > other.first[: len(self.first)]:
            return False
        if other.last[: len(self.last)] > self.last[: len(other.last)]:
            return False
        if len(self.years) < 2 or not other.years:
            return True
        return self.years[0] <= other.years[0] <= self.years[-1]


def not_covered(volumes: Iterable[str], summaries: Sequence[str]) -> list[str]:
    """Return the volumes that no summary includes: "v.1-9" covers "v.3", but not "v.10".

    Supplements, indexes and any numbering that cannot be parsed count as not covered.
    """
    held = [run for summary in summaries for run in _ranges_in_summary(summary)]
    whole_years = {f"{year}:" for summary in summaries for year in _whole_years(summary)}
    uncovered = []
    for volume in volumes:
        parsed = None if _SUPPLEMENT_OR_INDEX.search(volume) else _parse_range(volume)
        is_in_years = volume[:5] in whole_years and not _SUPPLEMENT_OR_INDEX.search(volume)
        is_covered = is_in_years or bool(parsed and any(run.covers(parsed) for run in held))
        if not is_covered and not any(_restates(volume, summary) for summary in summaries):
            uncovered.append(volume)
    return uncovered


def _restates(volume: str, summary: str) -> bool:
    """Is one bound volume's list of issues, such as "1927: no.6, 8", the summary in another form?"""
    return "," in volume and set(_NUMBER.findall(volume.partition(";")[0])) == set(_NUMBER.findall(summary))


def _whole_years(summary: str) -> Iterator[int]:
    """Yield the years that a summary by years has in full. "1980:B-1983:A" has 1981 and 1982."""
    if not re.search(r"[^\W\d_]{4}", summary):  # a word such as "lacks" may change the meaning
        for first, first_part, last in _RANGE_OF_YEARS.findall(summary):
            yield from range(int(first) + bool(first_part), int(last))


def _ranges_in_summary(summary: str) -> Iterator[_VolumeRange]:
    """Yield the ranges that a summary lists, and stop at the first part that is not a plain range.

    After words such as "new ser.:" or "lacks", the numbers mean something else.
    """
    for text in _BETWEEN_RANGES.split(summary):
        found = _parse_range(text.strip())
        if not found or found.captions[0] in ("lacks", "lacking", "missing", "wanting", "except"):
            return
        yield found


def _parse_range(text: str) -> _VolumeRange | None:
    """Parse one volume or run of volumes, such as "v.4:no.2-6 (1990)". Return None for anything else."""
    ends = [end.strip() for end in _DATE.sub("", text).casefold().split("-")]
    if len(ends) > 2 or not all(map(_LEVELS.fullmatch, ends)):
        return None
    start, end = re.findall(_LEVEL, ends[0]), re.findall(_LEVEL, ends[-1])
    captions = [caption for caption, _, _ in start]
    first = [int(number) for _, number, _ in start]
    # The end of a range omits the levels that it shares with the start: v.4:no.2-6 ends at v.4:no.6.
    end_caption = end[0][0]
    if end_caption and end_caption in captions:
        shared_levels = captions.index(end_caption)
    else:
        shared_levels = max(len(start) - len(end), 0)
    last = first[:shared_levels] + [int(second or number) for _, number, second in end]
    if first[: len(last)] > last:
        return None
    return _VolumeRange(captions, first, last, years_in(text))
