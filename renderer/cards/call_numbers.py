"""Recognises a call number's scheme and prefix, and breaks the number into lines for a spine or a card."""

import re
from collections.abc import Collection

from renderer.cards.text import GLUE

_LC_CLASS = r"(?:[A-HJ-NP-VZ][A-Z]?|K[A-Z]{2}|DAW|DJK) ?\d{1,4}(?:\.\d+)?"
# How the class number begins in each scheme. Anything before the class number is a prefix.
_CLASS_NUMBER_STARTS = {
    "sudoc": r"(?!G ?\d{4})[A-Z]{1,4} ?\d+(?:/\d+)?\.[^:]*:",
    "lc": r"[A-Z]{1,3} ?\d{1,4}(?!\d)",
    "nlm": r"[A-Z]{1,3} ?\d{1,4}(?!\d)",
    "dewey": r"[A-Za-z]?\d{3}(?!\d)",
}
# These stricter patterns recognise a scheme that is not given. "DVD 12" and "CD 300" must not pass as LC.
_SCHEME_PATTERNS = {
    "sudoc": _CLASS_NUMBER_STARTS["sudoc"],
    "lc": _LC_CLASS + r"(?: ?\.| )[A-Z]\d",
    "dewey": r"\d{3}(?:\.\d+)?(?: |$)",
}
# A prefix is up to six words, ordinals or book sizes, such as "Oversize", "2nd floor" or "4to".
_PREFIX = r"(?:(?:[^\s\d]+|\d{1,2}(?:[a-z]{2}|[°º])\.?) ){0,6}"
# A class number followed by a point and a Cutter, as in "GC301 .Q5", is certainly LC. So any text before it
# is a prefix, even "Room 12 ", "f" or "REF/".
_ANY_LC_PREFIX = re.compile(
    rf"(?!\d{{3}}\b)((?:\S+ ){{0,6}}?(?:\S*?[^\sA-Z\d-])??)(?={_LC_CLASS} ?\.[A-Z]\d)"
)
# For each kind of line break: the schemes that it applies to, and the text that it comes after.
_BREAKS = {
    "class": (("lc", "nlm"), r"^(?!W ?[1-4] )[A-Z]{1,3}(?=\d)"),  # NLM's W1 to W4 stay whole
    "decimal": (("lc", "nlm", "dewey"), r"^[^.]*\d(?=\.\d)"),
    "cutter": (("lc", "nlm"), r"\S(?=\.[A-Z]\d|:\d[A-Z])|(?<!:)\d(?=[A-Z]\d)"),  # :2H3 is a map's district
    "colon": (("sudoc", "other"), r"^[^:]*:"),
}
# A caption such as "v." or "Heft", which stays on the same line as its number.
_CAPTION = re.compile(
    r"(?<!\S)((?:v|vols?|nos?|nr|pts?|t|bd|jg|c|cop|copy|suppl|ser|op)\."
    r"|(?<=\d )(?:heft|band|teil|tome|part|volume|copy)) (?=\d)",
    re.IGNORECASE,
)


def scheme_of(call_number: str, given: str) -> str:
    """Return the scheme that was given, or else guess "sudoc", "lc", "dewey" or "other" from the number."""
    if given:
        return given
    for scheme, pattern in _SCHEME_PATTERNS.items():
        if re.match(_PREFIX + pattern, call_number):
            return scheme
    return "lc" if _lc_prefix(call_number) else "other"


def _lc_prefix(call_number: str) -> str:
    """Return the text before an LC class number and Cutter, such as "REF/" in "REF/GC301 .Q5", or ""."""
    found = _ANY_LC_PREFIX.match(call_number)
    if not found:
        return ""
    # In "REF HA201 1990 A2.B3" the pattern mistakes the Cutters "A2.B3" for the class number and Cutter.
    has_earlier_class_number = re.search(rf"(?<!\S){_LC_CLASS}\b", found[1])
    return "" if has_earlier_class_number else found[1]


def split_prefix(call_number: str, scheme: str) -> tuple[str, str]:
    """Split a call number into its prefix, such as "Oversize", and the rest. The prefix may be empty."""
    prefix = _lc_prefix(call_number) if scheme == "lc" else ""
    if not prefix and scheme in _CLASS_NUMBER_STARTS:
        found = re.match(f"({_PREFIX}?)(?={_CLASS_NUMBER_STARTS[scheme]})", call_number)
        prefix = found[1] if found else ""
    return prefix.strip(), call_number.removeprefix(prefix)


def call_number_lines(call_number: str, scheme: str, breaks: Collection[str]) -> list[str]:
    """Break a call number into short lines, for a spine label or a card's margin.

    `breaks` names where to break: any of "space", "class", "decimal", "cutter" and "colon". With "space" and
    "cutter", "Ref GC301.Q5 v. 2" gives "Ref", "GC301", ".Q5" and "v. 2". Each word of a prefix always has a
    line to itself.
    """
    prefix, number = split_prefix(call_number, scheme)
    for name, (schemes, before_break) in _BREAKS.items():
        if name in breaks and scheme in schemes:
            number = re.sub(before_break, "\\g<0>\n", number)
    if "space" in breaks:
        number = _CAPTION.sub(rf"\1{GLUE}", number).replace(" ", "\n")
    lines = [line.replace(GLUE, " ").strip() for line in number.split("\n")]
    return [*prefix.split(), *filter(None, lines)]
