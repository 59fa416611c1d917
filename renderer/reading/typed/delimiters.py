"""Which character is the subfield delimiter in typed text, and where it is only data."""

import re
from collections import Counter

from renderer.reading.codes import ORDINARY, SIGNS, is_own_code, is_system_field
from renderer.reading.typed.indicators import MARK

DAGGER = "‡"
# Connexion's delimiter, the stand-ins of other systems and fonts, and the real one.
_DAGGERS = "‡ǂ╪▼\x1f"
_DELIMITER = rf"\$\$|[{_DAGGERS}$|]"
FIRST = re.compile(rf"(?:{_DELIMITER})(?=[a-z0-9]| [a-z0-9] )|‡(?=[A-Z])|(?<= )_(?=a)")
_OPENING = re.compile(
    rf"^ {{0,40}}[0-9]{{3}}(?:\.[0-9:/]{{2,9}}|(?: {{0,12}}{MARK}){{0,2}}) {{0,12}}"
    rf"(?:({_DELIMITER})(?:[a-z]|[36-8](?![0-9]{{0,2}}\b)|6 ?[0-9]{{3}}-)|(?<= )(_)a)",
    re.MULTILINE,
)
_AUTHORITY_MARK = r"= ?\^|\? ?[A-Z]{3}"  # Symphony's may be the only code in a heading
_INSIDE = {
    DAGGER: re.compile(rf"[{_DAGGERS}](?: ?[a-z0-9]|{_AUTHORITY_MARK})"),
    "|": re.compile(rf"(?<!\|)\|(?:[a-z]|{_AUTHORITY_MARK}|[0-9] ?[A-Za-z(])"),
    # Not the one in "Micro$oft", nor a price.
    "$": re.compile(
        r"(?<![A-Za-z$])\$[a-z]|\$[a-z](?![a-z])|\$[0-24-7] ?(?:[A-Z]{2}|\(|http)|\. ?\$[24] ?[a-z]"
        rf"|\$(?:{_AUTHORITY_MARK})"
    ),
    "$$": re.compile(r"\$\$[a-z]"),
}
_CONTROL_FIELD = re.compile(r"^ {0,40}(?:00[0-9]|LDR|LEADER)\b.*", re.MULTILINE)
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
# A capital that can only be a code: it opens a field, or stands apart, or follows a mark or precedes a word.
_CAPITAL = re.compile(
    rf"(?m)^ {{0,40}}[0-9]{{3}}(?:[. ]{{0,4}}[0-9#_\\][0-9#_\\. ]{{0,9}}| {{0,9}}(?=.{{1,2}}A))"
    rf"({_DELIMITER})[A-Z]|(?<= )({_DELIMITER})[A-Z] (?![0-9])"
    rf"|(?<=[/:;,.])({_DELIMITER})[A-Z]|({_DELIMITER})[A-Z][A-Z][a-z]|(‡)[A-Z](?![a-z])"
)
_NUMERIC_SOURCE = frozenset({"022", "080", "082", "083", "092"})  # their $2 is a number
_PRICED = frozenset({"020", "037", "245", "246", "250", "260", "264", "350", "500", "505", "520", "740"})
# What follows the dollar sign when a digit really is a subfield code.
_CONTROL_SUBFIELD = re.compile(
    r"6 ?[0-9]{3}-[0-9]|8 ?[0-9.]+\\|3 ?[0-9]{4}\b|[0-9] ?(?:\(\w[\w-]*\)\S|https?:)|[09](?:[0-9]{5}| [0-9])"
    r"|5 [A-Z][A-Za-z-]*[A-Z0-9][\w-]*\.? *(?:\$|$)"
)


def family(delimiter: str) -> str:
    """Return the one name for all the forms of a delimiter."""
    return DAGGER if delimiter in _DAGGERS else delimiter


def delimiter_of(text: str, usual: str = "") -> str:
    """Return the delimiter that some typed fields use, or "" if they have none.

    `usual` is that of the rest of the file, which stands unless these fields clearly use another.
    """
    text = _CONTROL_FIELD.sub("", text)  # where | is the fill character
    if openings := Counter(family(first or second) for first, second in _OPENING.findall(text)):
        return openings.most_common(1)[0][0]
    if _INSIDE[DAGGER].search(text):
        return DAGGER
    counts = {delimiter: len(pattern.findall(text)) for delimiter, pattern in _INSIDE.items()}
    best = max(("$$", "|", "$"), key=counts.__getitem__)
    return best if counts[best] > (1 if usual and not counts.get(usual) else 0) else usual


def capital_codes(text: str) -> re.Pattern[str] | None:
    """Return a pattern for the codes of some typed fields, if they are all capitals."""
    if not re.search(rf"[{_DAGGERS}$|][A-Z]", text):  # saves 5% of the time of printing typed records
        return None
    text = _CONTROL_FIELD.sub("", text)
    if not (found := _CAPITAL.search(text)) or re.search(rf"[{_DAGGERS}$|][a-z]", text):
        return None
    return re.compile(rf"(?<={re.escape(found[found.lastindex or 1])})[A-Z]")


def has_daggers(text: str) -> bool:
    """Say whether text has a double dagger set off as OCLC sets it off."""
    return bool(re.search(rf" [{_DAGGERS}][a-z0-9] ", text))


def subfields(tag: str, text: str, delimiter: str) -> list[tuple[str, str]]:
    """Split a field's text. What comes before the first delimiter is $a."""
    found: list[tuple[str, str]] = []
    code, start = "a", 0
    if delimiter in ("$", "|") and text.startswith(f"{delimiter} "):
        text = re.sub(rf"(?<![^ ])([{delimiter}]) (?=[a-z0-9] )", r"\1", text)
    for mark in _SPLITTERS[delimiter].finditer(text) if delimiter else ():
        if delimiter != DAGGER and mark[1] not in ORDINARY and _is_in_word(tag, mark, start):
            continue
        if delimiter == "$" and mark.start() and _is_data(tag, text, mark.start(), start):
            continue
        if start or text[: mark.start()].strip():
            found.append((code, text[start : mark.start()]))
        code, start = mark[mark.lastindex or 1], mark.end()
    if start or text.strip():
        found.append((code, text[start:]))
    return found


def _is_in_word(tag: str, mark: re.Match[str], subfield_start: int) -> bool:
    """Say whether the sign before an odd code is text, as in "A$AP" and "$US20"."""
    if is_system_field(tag):
        return False
    before = mark.string[max(subfield_start, mark.start() - 200) : mark.start()]
    value = mark.string[mark.end() : mark.end() + 200].partition(mark[0][0])[0]
    if not mark.start() and mark[1] == "A":
        return not re.match(" ?[A-Z][a-z ]", value)
    is_glued = before[-1:].isalpha() and mark[1] not in "=?" and not re.match("[a-z] *$|[A-Z][a-z]", value)
    is_price = mark[0][0] == "$" and mark[1].isupper() and re.match(r"[A-Z]{0,2} ?[0-9]+\.[0-9]{2}", value)
    return is_glued or bool(is_price) or not is_own_code(tag, before, mark[1], value)


def _is_data(tag: str, text: str, at: int, subfield_start: int) -> bool:
    if text[at - 1 : at + 2] == "/$1" and text[subfield_start - 1] == "6":
        return True  # the script code of an 880 in Chinese, Japanese or Korean
    sum_of_money = text[at + 1 : at + 60]
    if not sum_of_money[0].isdigit() or tag in _NUMERIC_SOURCE or _CONTROL_SUBFIELD.match(sum_of_money):
        return False
    if re.match(r"[0-9](?:[0-9,]*\.[0-9]{2}\b|[.,;:)?!]|$)", sum_of_money):
        return True
    if at != subfield_start and text[at - 1] not in " ([-" and not text[at - 1].isupper():
        return False
    if re.match(r"[0-9]{2,}(?![\w/])", sum_of_money):
        return True
    return tag in _PRICED and sum_of_money[1] in " -$" and at > subfield_start + 1
