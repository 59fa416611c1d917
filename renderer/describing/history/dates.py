"""Comparing two titles by their dates and qualifiers. A date may be partly unknown, as in "19??"."""

import re
from typing import NamedTuple

from renderer.describing.history.serials import SerialLink, SerialName
from renderer.describing.links.titles import title_key

_LAST_YEAR = 9999
_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d\b")
# A qualifier gives the year of publication, which may be this long after the year that the issue covers.
_MOST_DELAY = 3


class _Years(NamedTuple):
    """The years in which something may have happened: "19??" is from 1900 to 1999."""

    earliest: int
    latest: int


def _years(date: str) -> _Years:
    if not re.fullmatch(r"[\d?]{4}", date):
        return _Years(0, _LAST_YEAR)
    return _Years(int(date.replace("?", "0")), int(date.replace("?", "9")))


def _began_and_ended(name: SerialName) -> tuple[_Years, _Years]:
    """Return when a title began and ended. "19??-1992" began no later than 1992, and "2018-" has no end."""
    first, hyphen, last = name.dates.partition("-")
    began = _years(first)
    if not hyphen:
        return began, began
    ended = _years(last) if last else _Years(_LAST_YEAR, _LAST_YEAR)
    return _Years(began.earliest, min(began.latest, ended.latest)), ended


def date_support(earlier: SerialName, later: SerialName) -> int:
    """Return 1 if the dates put two titles in this order, -1 if in the other order, and 0 if they cannot say.

    The starting dates decide, or else the closing dates.
    """
    for first, second in zip(_began_and_ended(earlier), _began_and_ended(later), strict=True):
        if first.latest < second.earliest:
            return 1
        if second.latest < first.earliest:
            return -1
    return 0


def began_after_end(later: SerialName, earlier: SerialName) -> bool:
    """Is `later` known to have begun in the year that `earlier` ended, or after it?"""
    return _began_and_ended(later)[0].earliest >= _began_and_ended(earlier)[1].latest


def link_may_name(link: SerialLink, source: SerialName, other: SerialName) -> bool:
    """Do the qualifiers and dates allow a link in the record of `source` to name `other`, a namesake?

    A serial of 2013 with `785 06 $sTides (2023)$tTides` did not split into the Tides that began in 1996.
    """
    if not qualifiers_agree(link.name, other):
        return False
    earlier, later = (source, other) if link.is_later else (other, source)
    if link.may_name_older_title or link.lone_merger_words:
        # The two titles ran side by side, so either may have begun first.
        return _began_and_ended(earlier)[0].earliest <= _began_and_ended(later)[1].latest
    return _began_and_ended(earlier)[0].earliest <= _began_and_ended(later)[0].latest


def qualifiers_agree(cited: SerialName, other: SerialName) -> bool:
    """Could a title that is cited with a qualifier, such as "(Esk : 1990)", be this other title?

    If both have a qualifier, one must have all the words of the other. A year in the cited qualifier says
    when the title began, so a title that began long before that year is a different one.
    """
    ours, theirs = (set(title_key(name.title_qualifier).split()) for name in (cited, other))
    if not (ours <= theirs or theirs <= ours):
        return False
    year = _YEAR.search(cited.title_qualifier)
    if not year or year[0] in theirs:
        return True
    return _began_and_ended(other)[0].latest >= int(year[0]) - _MOST_DELAY
