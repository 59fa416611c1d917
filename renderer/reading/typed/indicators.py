"""Separates a typed field's indicators from its text, using the values that MARC 21 allows for the tag."""

import re

from renderer.definitions import definitions

# For each tag, the characters that may be its first indicator and its second.
_ALLOWED = {
    tag: each.indicators for tag, each in definitions("marc21").items() if tag >= "010" and tag != "880"
}
# OCLC's own fields, obsolete ones, and values that people type although the format lacks them.
_ALLOWED |= dict.fromkeys(
    ("012", "019", "049", "090", "261", "262", "265", "350", "503", "539", "755"), (" ", " ")
)
_ALLOWED |= dict.fromkeys(("014", "029"), (" 01", " 01")) | {"035": (" 9", " ")}
# OCLC's local added entries take the indicators of the standard fields.
_ALLOWED |= dict.fromkeys(("790", "796"), _ALLOWED["700"])
_ALLOWED |= dict.fromkeys(("791", "792", "797", "798"), _ALLOWED["710"])
_ALLOWED |= dict.fromkeys(("793", "799"), _ALLOWED["730"])

# One typed indicator: a digit, or any of the ways to write a blank.
INDICATOR = r"(?:b/|[0-9#_\\^␢ƀ□])"
_BEFORE_DELIMITER = re.compile(rf"( *)({INDICATOR})?( *)({INDICATOR})? *")
_COLUMNS = re.compile(rf"({INDICATOR})({INDICATOR}| )")
_PAIR = re.compile(rf"( +)({INDICATOR})({INDICATOR})( +|(?=[^\W\d]|[\[\"'(<]))")
_SPACED_PAIR = re.compile(rf"( +)({INDICATOR}) +({INDICATOR}) +(?=\S)")
_SINGLE = re.compile(rf"( +)({INDICATOR})( +|(?=[^\W\d]|[\[\"'(<]))")
_ORDINAL = re.compile(r" +[1-9][0-9]*(?:st|nd|rd|th|d|e|s|D)\b")


def is_known_tag(tag: str) -> bool:
    """Does MARC 21 define the tag, or leave it for local use?"""
    return tag in _ALLOWED or (tag[0] != "1" and "9" in tag) or "850" <= tag < "890"


def are_allowed(tag: str, indicators: str) -> bool:
    """Can the tag have these two indicators? A local tag can have any."""
    first, second = _ALLOWED.get(tag, (indicators, indicators))
    return indicators[0] in first and indicators[1] in second


def before_delimiter(tag: str, text: str, code: str) -> str | None:
    """Return the two indicators that are typed between a tag and its first delimiter.

    In `245 10 $aTides.` the `text` is " 10 ", the first subfield's `code` is "a", and the result is "10". A
    blank is returned as a space. Return None if the text is not indicators, but an implied $a.
    """
    if not (found := _BEFORE_DELIMITER.fullmatch(text)):
        # Some local fields have letters for indicators. Letters before any code but $a are the text of an
        # implied $a, except in FOLIO's "999 ff".
        may_have_letters = code == "a" or (tag[0] == "9" and text.strip() == "ff")
        letters = may_have_letters and re.fullmatch(" ?([a-z][a-z0-9# ]) ?", text)
        return letters[1].replace("#", " ") if letters else None
    leading_spaces, first, _, second = found.groups()
    # The 12 of "300 12 ‡f boxes" is the text of an implied $a, since 300 has no indicators.
    if code != "a" and _ALLOWED.get(tag) == (" ", " ") and re.search("[1-9]", text):
        return None
    # The 92 of "994    92 ‡b" is an implied $a too, since two blank indicators come before it.
    if code != "a" and tag not in _ALLOWED and re.fullmatch(" {4}[0-9]+ |  [0-9]+", text):
        return None
    if first and second:
        return _indicator_value(first) + _indicator_value(second)
    # A lone digit is the second indicator in "650  0 $a", and in Sierra's "650 0|a".
    second_column = len(leading_spaces) == 2 or (len(leading_spaces) == 1 and len(text) == 2)
    return _position_lone_indicator(tag, _indicator_value(first), second_column) if first else "  "


def split_from_text(tag: str, text: str, has_fixed_columns: bool) -> tuple[str | None, str]:
    """Return the indicators and the text of a field whose first $a is implied, as in `245 10 Tides.`

    The indicators are None if none were typed. `has_fixed_columns` is true for a notation such as Sierra's,
    where the two characters after the tag are always the indicators.
    """
    if found := _COLUMNS.match(text):
        first, second = _indicator_value(found[1]), found[2]
        rest = text[found.end() :]
        if second == " ":
            return _position_lone_indicator(tag, first, second_column=False), rest
        return first + _indicator_value(second), rest
    if has_fixed_columns and re.match(r"  \S| [0-9](?! |[0-9] )", text) and are_allowed(tag, text[:2]):
        return text[:2], text[2:]
    if _ORDINAL.match(text):
        return None, text
    if found := _PAIR.match(text) or _SPACED_PAIR.match(text):
        pair, rest = _indicator_value(found[2]) + _indicator_value(found[3]), text[found.end() :]
        # In "740 0 2 plays" only the first digit is an indicator.
        is_plausible = found.re is _PAIR or " " in pair or (are_allowed(tag, pair) and not rest[0].islower())
        if is_plausible and (" " in pair or _are_indicators(tag, pair, found[1], rest)):
            return pair, rest
    if found := _SINGLE.match(text):
        second_column = len(found[1]) == (2 if found[3] else 1)
        pair, rest = (
            _position_lone_indicator(tag, _indicator_value(found[2]), second_column),
            text[found.end() :],
        )
        if pair == "  " or _are_indicators(tag, pair, found[1], rest):
            return pair, rest
    return None, text


def _indicator_value(character: str) -> str:
    """Return a typed indicator's digit, or a space for any way of writing a blank."""
    return character if character.isdigit() else " "


def _position_lone_indicator(tag: str, value: str, second_column: bool) -> str:
    """Make a pair of indicators when only one was typed.

    `second_column` says that the digit was typed where the second indicator belongs. The digit stays where it
    was typed, unless the tag allows it only in the other position. In `100 1 Moor, Ann.` it stays first, but
    in `264 1 London` it becomes the second indicator.
    """
    typed, other = (f" {value}", f"{value} ") if second_column else (f"{value} ", f" {value}")
    return other if are_allowed(tag, other) and not are_allowed(tag, typed) else typed


def _are_indicators(tag: str, pair: str, leading_spaces: str, rest: str) -> bool:
    """Are the digits after the tag indicators, and not a number that starts the text, as in `300 12 maps`?

    `pair` is the digits read as two indicators. `leading_spaces` is the gap between the tag and the digits,
    and `rest` is the text after the digits.
    """
    if not rest.strip():
        return False
    counts_something = rest[0].islower()
    if tag not in _ALLOWED:
        return len(leading_spaces) != 4 and not (counts_something and tag[0] == "5")
    if counts_something and len(leading_spaces) > 2 and are_allowed(tag, "  "):
        return False
    if are_allowed(tag, pair) or (pair == "00" and not counts_something):
        return True
    # Headings and titles always have indicators, though older records have values that are now obsolete.
    return tag[0] in "12678" and not are_allowed(tag, "  ")
