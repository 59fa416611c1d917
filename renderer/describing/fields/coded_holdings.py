"""Putting coded holdings into words. 863-865 have the bare numbers, and 853-855 have their captions."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from renderer.describing.copies import in_natural_order, years_in
from renderer.describing.fields.item_field import ItemField, link_number
from renderer.profiles import Wording

_ENUMERATION, _ALTERNATIVE, _CHRONOLOGY = "abcdef", "gh", "ijkl"
_OF_THE_YEAR = re.compile(r"\((?:month|season|mois|saison|monat|mes)", re.IGNORECASE)
_DAY = re.compile(r"\((?:day|jour|tag|d[ií]a)", re.IGNORECASE)

# The start of a summary's last range, if that range is open: "no.142(2018)" in "no.1-9, no.142(2018)-".
_OPEN_RANGE = re.compile(r"(?:^|[,;])([^,;-]+)- *$")
_ONE_YEAR = re.compile(r"[0-9]{4}")
_IN_PARENTHESES = re.compile(r"\([^()]*\)")


class _IssueRun(NamedTuple):
    """Consecutive issues, from the first field to the last, with the field that has their captions."""

    first: ItemField
    last: ItemField
    captions: ItemField | None


def coded_statements(
    fields: Sequence[ItemField], captions: Sequence[ItemField], wording: Wording
) -> Iterator[tuple[list[ItemField], str]]:
    """Yield each summary of volumes that some 863s, 864s or 865s make, with the fields that made it.

    853 $av. with 863 $a1 and 863 $a2 gives "v.1-v.2". A field with a note makes a summary of its own.
    """
    together: list[ItemField] = []
    runs: list[_IssueRun] = []
    for field in sorted(fields, key=lambda field: in_natural_order(_link_subfield(field))):
        field_captions = _captions_of(field, captions)
        starts_new_statement = bool(together) and bool(field.texts("note") or together[-1].texts("note"))
        if starts_new_statement:
            yield together, _runs_in_words(runs, wording)
            together, runs = [], []
        if (
            runs
            and runs[-1].captions is field_captions
            and _is_next_issue(field, runs[-1].last, field_captions)
        ):
            runs[-1] = runs[-1]._replace(last=field)
        else:
            runs.append(_IssueRun(field, field, field_captions))
        together.append(field)
    if together:
        yield together, _runs_in_words(runs, wording)


def outside_open_ranges(
    fields: Sequence[ItemField], captions: Sequence[ItemField], summaries: Sequence[str], wording: Wording
) -> list[ItemField]:
    """Return the 863s whose issues are not already in an open summary, such as an 866's "no.142(2018)-".

    A field with a note is always returned, and so is one for a supplement or index.
    """
    starts = [found[1] for found in map(_OPEN_RANGE.search, summaries) if found]
    if not starts:
        return list(fields)
    kept = []
    for field in fields:
        issue = _issue_in_words(field, _captions_of(field, captions), 0, wording)
        is_repeat = any(_is_at_or_after(issue, start) for start in starts)
        if not is_repeat or field.texts("note") or field.layout.constant:
            kept.append(field)
    return kept


def without_moved_issues(
    fields: Sequence[ItemField], summaries: Sequence[str], summaries_elsewhere: Sequence[str]
) -> list[ItemField]:
    """Leave out the 863s that only record the receipt of issues which have since moved to another location.

    A display rack may have the open summary "no.142(2018)-" and still list each issue from 1999 on, while
    the summary for the stacks covers those years. `summaries` are those of the fields' own location.
    """
    if not any(map(_OPEN_RANGE.search, summaries)):
        return list(fields)
    spans = [years for years in map(years_in, summaries_elsewhere) if years]
    kept = []
    for field in fields:
        year = _first_value(field, "i")
        is_elsewhere = bool(_ONE_YEAR.fullmatch(year)) and any(min(s) <= int(year) <= max(s) for s in spans)
        if not is_elsewhere or field.texts("note") or field.layout.constant:
            kept.append(field)
    return kept


def _is_at_or_after(issue: str, start: str) -> bool:
    """Is an issue, such as "no.143 (2018)", numbered in the same way as `start`, and no earlier?

    Years are compared too, since a new series may reuse the numbers of an old one.
    """
    years, start_years = years_in(issue), years_in(start)
    if years and start_years and years[0] < start_years[0]:
        return False
    issue, start = _IN_PARENTHESES.sub("", issue), _IN_PARENTHESES.sub("", start)
    if re.findall(r"[^\W\d]+", issue.casefold())[:1] != re.findall(r"[^\W\d]+", start.casefold())[:1]:
        return False
    numbers = [int(number) for number in re.findall(r"\d{1,9}", issue)]
    start_numbers = [int(number) for number in re.findall(r"\d{1,9}", start)]
    return bool(start_numbers) and numbers >= start_numbers


def _link_subfield(field: ItemField) -> str:
    """Return the $8, which pairs a field with its captions and gives its place in the sequence."""
    return field.values.get("8", [""])[0]


def _captions_of(field: ItemField, captions: Sequence[ItemField]) -> ItemField | None:
    """Return the 853, 854 or 855 that has a field's captions, or None if there is none.

    The two fields are matched by $8. Each location numbers its $8s afresh, so several caption fields may
    match, and the nearest one before the field is used. If none matches, a sole caption field is used.
    """
    of_tag = [each for each in captions if each.tag == field.layout.captions]
    linked = [
        each for each in of_tag if link_number(_link_subfield(each)) == link_number(_link_subfield(field))
    ]
    if not linked and len(of_tag) == 1:
        linked = of_tag
    before = [each for each in linked if each.position < field.position]
    return before[-1] if before else next(iter(linked), None)


def _first_value(field: ItemField | None, code: str) -> str:
    """Return the first subfield with a code, or "" if there is none or no field."""
    return next(iter(field.subfield_texts(code)), "") if field else ""


def _enumeration(field: ItemField) -> list[str]:
    """Return the numbers of an issue, such as ["4", "2"] for v.4:no.2."""
    return [value for code in _ENUMERATION if (value := _first_value(field, code))]


def _is_next_issue(field: ItemField, last: ItemField, captions: ItemField | None) -> bool:
    """Does `field` have the issue that directly follows the one in `last`?

    $w in `last` says that a gap follows. $u in the captions is the number of issues in a volume.
    """
    earlier, later = _enumeration(last), _enumeration(field)
    is_plain = all(value.isdecimal() and len(value) < 10 for value in earlier + later)
    if not (earlier and len(earlier) == len(later) and is_plain) or "w" in last.values:
        return False
    *outer, inner = map(int, earlier)
    following = [[*outer, inner + 1]]
    if len(outer) == 1 and str(inner) == _first_value(captions, "u"):
        following.append([outer[0] + 1, 1])
    return list(map(int, later)) in following


def _runs_in_words(runs: Sequence[_IssueRun], wording: Wording) -> str:
    """Write runs of issues as one summary, such as "v.1-v.3, v.5-"."""
    ranges = []
    for first, last, captions in runs:
        start, end = (
            _issue_in_words(first, captions, 0, wording),
            _issue_in_words(last, captions, -1, wording),
        )
        is_open = any(_first_value(last, code).endswith("-") for code in _ENUMERATION + _CHRONOLOGY)
        if is_open:
            ranges.append(f"{start}-")
        elif start == end:
            ranges.append(start)
        else:
            date = _IN_PARENTHESES.search(end)
            if date:  # a date that both ends share is given once
                start = start.removesuffix(f" {date[0]}")
            ranges.append(f"{start}-{end}")
    return runs[0].first.with_constant(", ".join(dict.fromkeys(filter(None, ranges))), wording)


def _issue_in_words(field: ItemField, captions: ItemField | None, end: int, wording: Wording) -> str:
    """Write one end of the range of issues in an 863, as in "v.4:no.2 (1951:March)".

    `end` is 0 for the first issue and -1 for the last. `captions` is the matching 853, if there is one.
    """

    def levels(codes: str) -> str:
        """Write the levels of numbering or date that are in these subfields, as in "v.4:no.2"."""
        text = ""
        for code in codes:
            if value := _first_value(field, code).split("-")[end].strip():
                caption = _first_value(captions, code)
                if text:
                    text += " " if _DAY.match(caption) else ":"
                text += _captioned(caption, value, wording)
        return text

    numbers = "=".join(filter(None, [levels(_ENUMERATION), levels(_ALTERNATIVE)]))
    date = levels(_CHRONOLOGY)
    return f"{numbers} ({date})" if numbers and date else numbers or date


def _captioned(caption: str, value: str, wording: Wording) -> str:
    """Put one number with its caption: "v." and "4" give "v.4", and "(month)" and "03" give "March".

    A caption in parentheses does not print. A caption that begins with + prints after the number.
    """
    if _OF_THE_YEAR.match(caption):
        names = wording.code_list("months") | wording.code_list("seasons")
        return "/".join(names.get(code.zfill(2), code) for code in value.split("/"))
    if _DAY.match(caption):
        return value.lstrip("0")
    words = re.sub(r"\(.*?\)", "", caption).strip()
    if words.casefold() == "year":  # it was meant as "(year)", which does not print
        return value
    if words.startswith("+"):
        return f"{value}. {words[1:]}".strip()
    return f"{words}{value}" if words.endswith(".") else f"{words} {value}".strip()
