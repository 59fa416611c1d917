"""Works out from a library's own call numbers which class numbers could stand in for a missing one."""

import re
from collections import Counter
from collections.abc import Sequence

from renderer.describing.fields.item_values import scheme_of

_SCHEME_BY_TAG = {"050": "lc", "060": "nlm", "082": "dewey", "086": "sudoc"}
_LOCAL_LC_TAG = "090"
_NLM = re.compile(r"(?:W[A-Z]?|Q[S-Z]) ?\d")
_DEWEY = re.compile(r"(?:[^\s\d]{1,12} )?[A-Za-z]?\d{3}(?:\.\d|$| )")
_LEAST_NUMBERS = 3  # fewer call numbers say nothing about the library
_LEAST_SHARE = 0.1  # of all the call numbers, many of which may be like "FIC QUI"
_LEAST_SHARE_OF_CLASSED = 0.2


def shelving_scheme(call_number: str) -> str:
    """Return "lc", "nlm", "dewey" or "sudoc" for a call number, or "" if it follows none of them."""
    if _NLM.match(call_number):
        return "nlm"
    return scheme_of(call_number) or ("dewey" if _DEWEY.match(call_number) else "")


class SchemeCounts:
    """Counts the schemes of the call numbers that are the library's own."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._in_090: Counter[bool] = Counter()  # by whether the number is an LC number

    def add(self, call_number: str, tag: str) -> None:
        scheme = shelving_scheme(call_number)
        self._counts[scheme] += 1
        if tag == _LOCAL_LC_TAG:
            self._in_090[scheme == "lc"] += 1

    def without_unused(self, sources: Sequence[str]) -> tuple[str, ...]:
        """Return a `call_numbers` list without the tags of schemes that the library does not shelve by.

        One SuDoc number is enough to keep 086, since documents are a small collection of their own.
        """
        total = self._counts.total()
        if total < _LEAST_NUMBERS:
            return tuple(sources)
        least = max(_LEAST_SHARE * total, _LEAST_SHARE_OF_CLASSED * (total - self._counts[""]))
        used = {scheme for scheme, count in self._counts.items() if count >= least or scheme == "sudoc"}
        unused_tags = {tag for tag, scheme in _SCHEME_BY_TAG.items() if scheme not in used}
        # LC numbers in a Dewey library's 090 came with copied records. Some libraries put their own there.
        if "dewey" in used and "lc" not in used and self._in_090[True] > self._in_090[False]:
            unused_tags.add(_LOCAL_LC_TAG)
        return tuple(tag for tag in sources if tag not in unused_tags)
