"""Finds call numbers that differ only in their endings, and treats each ending as a volume."""

import re
from collections.abc import Iterator

from renderer.describing.copies import Copy, in_natural_order

_CAPTIONS = (
    r"v|vols?|volume|nos?|nr|pts?|part|t|tome|bd|heft|dis[ck]|reels?|rolls?|fiche|tape|cassette|\[?yr"
    r"|box|carton|folder|item|sheet|issue|ser|suppl?"
)
# The space before a caption, such as the "v." in "PR4231 .A43 1984 v.2". All the rest is the volume.
# A capital and a digit, as in "T5", are a Cutter and not the caption "t".
_CAPTION = re.compile(
    rf" (?-i:(?![A-Z]{{1,2}}\d))(?=(?:{_CAPTIONS})\.?\]? ?#?\d|(?:index|suppl)\b)", re.IGNORECASE
)
_YEAR = re.compile(r" (?=((?:1[5-9]|20)\d\d(?:[-/]\d\d(?:\d\d)?)?)(?:[ :(,]|$))")
# Other numbering, such as "op.33", "2nd" or "Jan. 1990". It may be part of the call number itself,
# so it counts as a volume only if it differs between copies.
_OTHER = re.compile(
    r" (?=([^\W\d_A-Z]{1,5}\. ?\d+|\d+(?:st|nd|rd|th)\b"
    r"|(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z.]*(?:[-/][A-Z][a-z.]+)? ?\d+))"
)
_NUMBER = re.compile(r" (?=(\d{1,3}(?:-\d{1,3})?)$)")
_SPACING = re.compile(r" |\.(?!\d)")


def split_off_volumes(copies: list[Copy]) -> list[Copy]:
    """Move the endings that distinguish the copies' call numbers into the copies' volumes.

    "VK1 .H3 v.1" and "VK1 .H3 v.2" both become "VK1 .H3", with the volumes "v.1" and "v.2".
    """
    numbers = dict.fromkeys(copy.call_number for copy in copies)
    if len(numbers) < 2:
        return copies
    cuts = {number: list(_possible_cuts(number)) for number in numbers}
    endings_by_stem: dict[str, set[str]] = {}  # the ending "" means that the stem is a whole call number
    for number in numbers:
        endings_by_stem.setdefault(unspaced(number), set()).add("")
        for position, ending, _ in cuts[number]:
            endings_by_stem.setdefault(unspaced(number[:position]), set()).add(ending)
    result = []
    for copy in copies:
        number = copy.call_number
        for position, _, is_caption in cuts[number]:
            endings = endings_by_stem[unspaced(number[:position])]
            if not is_caption:  # "VK1 .H3 1990" and "VK1 .H3" may be two editions, and not a set
                endings = endings - {""}
            if len(endings) > 1:
                copy = _cut_call_number(copy, position)
                break
        result.append(copy)
    return result


def unspaced(call_number: str) -> str:
    """Return a call number for comparing: in lower case, with no spaces, and no stops but decimal points."""
    return _SPACING.sub("", call_number).casefold()


def _possible_cuts(number: str) -> Iterator[tuple[int, str, bool]]:
    """Yield each point at which a volume might begin in a call number, from left to right.

    Each is its position, the numbering found there, and whether the numbering begins with a caption such as
    "v.".
    """
    caption = _CAPTION.search(number)
    head = number[: caption.start()] if caption else number
    matches = (found for pattern in (_YEAR, _OTHER, _NUMBER) for found in pattern.finditer(head))
    for found in sorted(matches, key=re.Match.start):
        stem = head[: found.start()]
        # "DVD 1984" is no volume of "DVD", nor is the map "G7720 1972 .U5" one of "G7720".
        is_stem = re.search(r"\d", stem) or (found.re is _YEAR and " " in stem)
        if is_stem and not re.match(r"\S+ \.?[A-Z]\d", head[found.end() :]):
            yield found.start(), found[1], False
    if caption:
        yield caption.start(), number[caption.end() :], True


def _cut_call_number(copy: Copy, position: int) -> Copy:
    """Cut a copy's call number at this position, and make the ending its volume.

    If the copy already has a volume, the fuller of the two is kept, or both if neither includes the other.
    """
    stem, ending = copy.call_number[:position].rstrip(","), copy.call_number[position + 1 :]
    in_ending, in_volume = set(in_natural_order(ending)), set(in_natural_order(copy.volume))
    if in_ending <= in_volume:
        return copy._replace(call_number=stem, is_worded=ending == copy.volume)
    rest = "" if in_volume <= in_ending else copy.volume
    return copy._replace(call_number=stem, volume=f"{ending} {rest}".strip(), is_worded=True)
