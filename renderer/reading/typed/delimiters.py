"""Finds which character is the subfield delimiter in typed text, and splits a field's text at it."""

import re
from collections import Counter

from renderer.reading.codes import ORDINARY, SIGNS, is_local_code, is_system_field
from renderer.reading.typed.indicators import INDICATOR

DAGGER = "‡"
# The double dagger, Connexion's ǂ, two substitutes from other systems and fonts, and ISO 2709's U+001F.
_DAGGERS = "‡ǂ╪▼\x1f"
_DELIMITER = rf"\$\$|[{_DAGGERS}$|]"
# A delimiter that may open a field's first subfield.
FIRST_DELIMITER = re.compile(rf"(?:{_DELIMITER})(?=[a-z0-9]| [a-z0-9] )|‡(?=[A-Z])|(?<= )_(?=a)")
# A delimiter directly after a tag and indicators, which is the best evidence of the notation.
_AT_FIELD_START = re.compile(
    rf"^ {{0,40}}[0-9]{{3}}(?:\.[0-9:/]{{2,9}}|(?: {{0,12}}{INDICATOR}){{0,2}}) {{0,12}}"
    rf"(?:({_DELIMITER})(?:[a-z]|[36-8](?![0-9]{{0,2}}\b)|6 ?[0-9]{{3}}-)|(?<= )(_)a)",
    re.MULTILINE,
)
_AUTHORITY_CODE = r"= ?\^|\? ?[A-Z]{3}"  # Symphony's |= or |?, which may be a heading's only code
# For each delimiter, the uses in the middle of a field that are unlikely to be data.
_INSIDE_FIELD = {
    DAGGER: re.compile(rf"[{_DAGGERS}](?: ?[a-z0-9]|{_AUTHORITY_CODE})"),
    "|": re.compile(rf"(?<!\|)\|(?:[a-z]|{_AUTHORITY_CODE}|[0-9] ?[A-Za-z(])"),
    # The dollar sign in "Micro$oft", or in a price, is not a delimiter.
    "$": re.compile(
        r"(?<![A-Za-z$])\$[a-z]|\$[a-z](?![a-z])|\$[0-24-7] ?(?:[A-Z]{2}|\(|http)|\. ?\$[24] ?[a-z]"
        rf"|\$(?:{_AUTHORITY_CODE})"
    ),
    "$$": re.compile(r"\$\$[a-z]"),
}
_CONTROL_FIELD = re.compile(r"^ {0,40}(?:00[0-9]|LDR|LEADER)\b.*", re.MULTILINE)
# For each delimiter, a pattern that captures the subfield code after it.
_SPLITTERS = {
    DAGGER: re.compile(
        rf"[{_DAGGERS}](?: (?=[a-z0-9](?: |$)))?([a-z0-9])|[‡\x1f](.)"
        rf"|(?<!\S)[{_DAGGERS}]([A-Z{SIGNS}])(?= )|[{_DAGGERS}]([=?])"  # ǂ is also a letter
    ),
    "|": re.compile(rf"(?<!\|)\|([A-Za-z0-9{SIGNS}])"),
    "$": re.compile(rf"\$([A-Za-z0-9{SIGNS}])"),
    "$$": re.compile(rf"\$\$([A-Za-z0-9{SIGNS}])"),
    "_": re.compile(r"(?<![^ ])_([A-Za-z0-9=?])"),
}
# A capital letter that can only be a subfield code, because it opens a field (245 10 $A), stands apart
# ( $B guide), follows punctuation (:$Bguide) or comes before a capitalised word ($CAnn).
_CAPITAL_CODE = re.compile(
    rf"(?m)^ {{0,40}}[0-9]{{3}}(?:[. ]{{0,4}}[0-9#_\\][0-9#_\\. ]{{0,9}}| {{0,9}}(?=.{{1,2}}A))"
    rf"({_DELIMITER})[A-Z]|(?<= )({_DELIMITER})[A-Z] (?![0-9])"
    rf"|(?<=[/:;,.])({_DELIMITER})[A-Z]|({_DELIMITER})[A-Z][A-Z][a-z]|(‡)[A-Z](?![a-z])"
)
_TAGS_WITH_NUMERIC_SOURCE = frozenset(
    {"022", "080", "082", "083", "092"}
)  # $2 is an edition number here, as in 082 $223
_TAGS_WITH_PRICES = frozenset(
    {"020", "037", "245", "246", "250", "260", "264", "350", "500", "505", "520", "740"}
)
# What follows the dollar sign when a digit really is a subfield code.
_CONTROL_SUBFIELD = re.compile(
    r"6 ?[0-9]{3}-[0-9]|8 ?[0-9.]+\\|3 ?[0-9]{4}\b|[0-9] ?(?:\(\w[\w-]*\)\S|https?:)|[09](?:[0-9]{5}| [0-9])"
    r"|5 [A-Z][A-Za-z-]*[A-Z0-9][\w-]*\.? *(?:\$|$)"
)


def canonical_delimiter(delimiter: str) -> str:
    """Return the double dagger for any of its substitutes, such as ǂ, and any other delimiter as it is."""
    return DAGGER if delimiter in _DAGGERS else delimiter


def detect_delimiter(text: str, usual: str = "") -> str:
    """Return the delimiter that some typed fields use, or "" if they have none.

    `usual` is the delimiter of the rest of the file. It is returned unless these fields clearly use another.
    """
    text = _CONTROL_FIELD.sub("", text)  # in a control field, | is the fill character
    if openings := Counter(
        canonical_delimiter(first or second) for first, second in _AT_FIELD_START.findall(text)
    ):
        return openings.most_common(1)[0][0]
    if _INSIDE_FIELD[DAGGER].search(text):
        return DAGGER
    counts = {delimiter: len(pattern.findall(text)) for delimiter, pattern in _INSIDE_FIELD.items()}
    best = max(("$$", "|", "$"), key=counts.__getitem__)
    # One lone match is not enough to overrule the delimiter of the rest of the file.
    needed = 2 if usual and not counts.get(usual) else 1
    return best if counts[best] >= needed else usual


def capital_code_pattern(text: str) -> re.Pattern[str] | None:
    """Return a pattern that matches the subfield codes, if all were typed in capitals, as in `$ATides`.

    Return None if any code is in lower case, or if no capital is clearly a code.
    """
    if not re.search(rf"[{_DAGGERS}$|][A-Z]", text):  # saves 5% of the time of printing typed records
        return None
    text = _CONTROL_FIELD.sub("", text)
    found = _CAPITAL_CODE.search(text)
    if not found or re.search(rf"[{_DAGGERS}$|][a-z]", text):
        return None
    return re.compile(rf"(?<={re.escape(found[found.lastindex or 1])})[A-Z]")


def has_daggers(text: str) -> bool:
    """Does the text have a double dagger and code between spaces, as in OCLC's "Tides : ‡b a guide"?"""
    return bool(re.search(rf" [{_DAGGERS}][a-z0-9] ", text))


def split_subfields(tag: str, text: str, delimiter: str) -> list[tuple[str, str]]:
    """Split a field's text into subfield codes and values. Any text before the first delimiter is $a."""
    found: list[tuple[str, str]] = []
    code, start = "a", 0
    if delimiter in ("$", "|") and text.startswith(f"{delimiter} "):
        text = re.sub(rf"(?<![^ ])([{delimiter}]) (?=[a-z0-9] )", r"\1", text)
    for candidate in _SPLITTERS[delimiter].finditer(text) if delimiter else ():
        if delimiter != DAGGER and candidate[1] not in ORDINARY and _is_part_of_text(tag, candidate, start):
            continue
        if delimiter == "$" and candidate.start() and _is_literal_dollar(tag, text, candidate.start(), start):
            continue
        if start or text[: candidate.start()].strip():
            found.append((code, text[start : candidate.start()]))
        code, start = candidate[candidate.lastindex or 1], candidate.end()
    if start or text.strip():
        found.append((code, text[start:]))
    return found


def _is_part_of_text(tag: str, candidate: re.Match[str], subfield_start: int) -> bool:
    """Is a delimiter before an unusual code really part of the text, as in "A$AP" and "$US20"?

    `candidate` matches the delimiter and code. `subfield_start` is the position in the field's text where the
    current subfield's value begins.
    """
    if is_system_field(tag):
        return False
    before = candidate.string[max(subfield_start, candidate.start() - 200) : candidate.start()]
    value = candidate.string[candidate.end() : candidate.end() + 200].partition(candidate[0][0])[0]
    if not candidate.start() and candidate[1] == "A":
        return not re.match(" ?[A-Z][a-z ]", value)
    is_glued = (
        before[-1:].isalpha() and candidate[1] not in "=?" and not re.match("[a-z] *$|[A-Z][a-z]", value)
    )
    is_price = (
        candidate[0][0] == "$" and candidate[1].isupper() and re.match(r"[A-Z]{0,2} ?[0-9]+\.[0-9]{2}", value)
    )
    return is_glued or bool(is_price) or not is_local_code(tag, before, candidate[1], value)


def _is_literal_dollar(tag: str, text: str, at: int, subfield_start: int) -> bool:
    """Is the dollar sign at position `at` data, as in `020 ## $c$5.00`, and not a delimiter?

    `subfield_start` is the position in `text` where the current subfield's value begins.
    """
    if text[at - 1 : at + 2] == "/$1" and text[subfield_start - 1] == "6":
        return True  # the script code of an 880 in Chinese, Japanese or Korean
    sum_of_money = text[at + 1 : at + 60]
    if (
        not sum_of_money[0].isdigit()
        or tag in _TAGS_WITH_NUMERIC_SOURCE
        or _CONTROL_SUBFIELD.match(sum_of_money)
    ):
        return False
    if re.match(r"[0-9](?:[0-9,]*\.[0-9]{2}\b|[.,;:)?!]|$)", sum_of_money):
        return True
    if at != subfield_start and text[at - 1] not in " ([-" and not text[at - 1].isupper():
        return False
    if re.match(r"[0-9]{2,}(?![\w/])", sum_of_money):
        return True
    return tag in _TAGS_WITH_PRICES and sum_of_money[1] in " -$" and at > subfield_start + 1
