"""Names as people write them in a list, made into headings."""

import re
from typing import NamedTuple

_PARTING = re.compile(r"\s*(?:[;|\n]|,? & |,? and | / )\s*")
_DATES = re.compile(r"[ ,(]+((?:b\. |d\. |ca\. )?[0-9]{3,4}\??(?: ?[-–] ?(?:[0-9]{3,4})?)?)[ ).]*$")
_ROLE = re.compile(
    r"(?i)[ ,]+[(\[]?(ed|eds|editors?|ill|illus|illustrator|tr|trans|translator|comp|compiler)\.?[)\]]?$"
)
_ROLES = {"e": "editor", "i": "illustrator", "t": "translator", "c": "compiler"}
_SUFFIX = re.compile(r",? (Jr\.?|Sr\.?|II|III|IV)$")
# With a capital these begin the surname; without, they follow the forenames.
_PREFIXES = {
    "da",
    "de",
    "del",
    "della",
    "den",
    "der",
    "des",
    "di",
    "du",
    "la",
    "le",
    "mac",
    "st.",
    "ten",
    "van",
    "von",
}
_NOBODY = {"", "unknown", "anon", "anonymous", "various", "various authors", "none", "n/a", "-", "?"}


class Name(NamedTuple):
    is_body: bool
    indicator: str
    subfields: list[tuple[str, str]]
    role: str


def names_in(cell: str, body_words: frozenset[str], role: str = "", commas_part: bool = False) -> list[Name]:
    found = []
    for part in re.split(r"\s*[;|\n]\s*", cell):
        if body_words.intersection(re.findall(r"\w+", part.casefold())):
            found.append(Name(True, "2", [("a", part)], role))
            continue
        for text in _PARTING.split(part):
            pieces = text.split(", ")
            is_list = len(pieces) > 2 - commas_part and all(" " in piece for piece in pieces)
            found += [
                _person(each, role)
                for each in (pieces if is_list else [text])
                if each.casefold().strip(". ") not in _NOBODY
            ]
    return found


def _person(text: str, role: str) -> Name:
    if found := _ROLE.search(text):
        text, role = text[: found.start()], _ROLES[found[1][0].lower()]
    more = []
    if found := _DATES.search(text):
        text, more = text[: found.start()], [("d", re.sub(" ?[-–] ?", "-", found[1]))]
    if (found := _SUFFIX.search(text)) and " " in text[: found.start()]:
        text, more = text[: found.start()], [("c", re.sub(r"r$", "r.", found[1])), *more]
    words = text.split()
    if "," not in text and len(words) > 1:
        start = len(words) - 1
        while start > 1 and words[start - 1].casefold() in _PREFIXES:
            start -= 1
        start = next(at for at in range(start, len(words)) if not words[at].islower() or at == len(words) - 1)
        text = f"{' '.join(words[start:])}, {' '.join(words[:start])}"
    return Name(False, "1" if "," in text else "0", [("a", text), *more], role)
