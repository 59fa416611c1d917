"""One person's name, as a heading."""

import re
from functools import lru_cache
from typing import NamedTuple

from renderer.reading.spreadsheets.columns import Vocabulary
from renderer.reading.spreadsheets.headings import unaccented

DATES = r"(?:b\. |d\. |ca\. )?[0-9]{3,4}\??(?: ?[-–] ?(?:[0-9]{3,4})?)?"
_DATES = re.compile(rf"[ ,(]+({DATES})[ ).]*$")
_BRACKETS = re.compile(r" ?(\([^()]*\))")
_NUMERAL = re.compile(r"(?=[IVX]{2})X{0,2}(?:IX|IV|V?I{0,3})|[IV]")
_FAMILY_FIRST = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]")
_IN_FULL = {"st": "Saint", "sr": "Sister", "br": "Brother", "bro": "Brother"}


class Name(NamedTuple):
    is_body: bool
    indicator: str
    subfields: list[tuple[str, str]]
    role: str = ""
    is_doubtful: bool = False  # it can fairly be read in another way


@lru_cache(maxsize=1000)  # each word is looked up in many lists; this saves 6% of `check` on a list
def bare(word: str) -> str:
    return unaccented(word).replace(".", "").strip(",()[]:")


class Words:
    """What a profile knows of the words in names."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._lists = vocabulary.name_words
        self.of_bodies = vocabulary.body_words

    def among(self, word: str, *kinds: str) -> bool:
        word = bare(word)
        return any(word in self._lists.get(kind, ()) for kind in kinds)

    def is_title(self, word: str) -> bool:
        return self.among(word, "titles", "ranks", "religious", "sovereign")

    def is_initials(self, word: str) -> bool:
        """Such as T., T.K., J.-P. or TK."""
        letters = word.replace(".", "").replace("-", "")
        if not (letters.isalpha() and letters.isupper()):
            return False
        if "." in word.rstrip(".") or len(letters) == 1:
            return True
        return len(letters) < 4 and letters.isascii() and not re.search("[AEIOUY]", letters)

    def is_given(self, word: str) -> bool:
        return self.among(word.partition("-")[0], "forenames") or self.is_initials(word)

    def is_only_a_forename(self, word: str) -> bool:
        return self.among(word, "forenames") and not self.among(word, "either_names")

    def opens_a_name(self, word: str) -> bool:
        return self.is_given(word) or self.among(word, "titles", "ranks", "religious")

    def is_degree(self, word: str) -> bool:
        is_lettered = sum(map(str.isupper, word)) > 1 or not re.fullmatch(".?[aeiou].?", bare(word)[-3:])
        return self.among(word, "degrees") and is_lettered  # Yo-Yo Ma has none

    def are_degrees(self, words: list[str]) -> bool:
        return all(map(self.is_degree, words))

    def is_like_a_name(self, text: str) -> bool:
        words = text.replace(",", " ").split()
        return 1 < len(words) < 5 and any(map(self.is_given, words)) and not any(map(str.islower, words))


class Person:
    """`letters` are those by which the book is shelved, which show where a surname begins."""

    def __init__(self, text: str, words: Words, letters: str = "") -> None:
        self._words, self._letters = words, bare(letters)
        self._is_doubtful = False
        self._more: dict[str, list[str]] = {"b": [], "q": [], "c": [], "d": []}
        text = re.sub(r"(?<=[^\W\dA-Z_]{3})\.$", "", text)
        if found := _DATES.search(text):
            text, self._more["d"] = text[: found.start()], [re.sub(" ?[-–] ?", "-", found[1])]
        if found := _BRACKETS.fullmatch(text.strip(" ,")):  # the whole name is in brackets
            text = found[1][1:-1]
        if (found := _BRACKETS.search(text)) and words.is_title(found[1]):
            text = f"{text.replace(found[0], '', 1)}, {found[1][1:-1]}"
        elif found:
            text, self._more["q"] = text.replace(found[0], "", 1), [found[1]]
            self._is_doubtful = not any(map(words.is_initials, text.split()))
        first, *rest = (piece.split() for piece in text.split(","))
        if first and not words.is_degree(first[-1]):
            first = re.sub(r"(?<=\.)(?=[^\W\d_][^\W\dA-Z_]{2})", " ", " ".join(first)).split()  # C.S.Lewis
        self.surname, self._forenames = map(" ".join, self._parts(first, rest))

    def name(self, role: str = "") -> Name:
        text = ", ".join(filter(None, [self.surname, self._forenames]))
        more = [(code, value) for code, values in self._more.items() for value in values]
        is_odd = bool(re.search(r"[0-9?@:()]", text)) or len(text.split()) > 6
        indicator = "1" if self.surname else "0"
        return Name(False, indicator, [("a", text), *more], role, self._is_doubtful or is_odd)

    def _parts(self, first: list[str], rest: list[list[str]]) -> tuple[list[str], list[str]]:
        """Return the surname and the forenames, and note what else the name has."""
        words = self._words
        is_surname = rest == [[]] and not any(map(words.opens_a_name, first[:1]))  # from a column of surnames
        rest = [piece for piece in rest if piece]
        if rest and is_addition(rest[0], first, words):
            self._is_doubtful |= words.is_initials(rest[0][0]) and not words.opens_a_name(first[0])
        elif rest:
            forenames = self._without_titles(self._without_letters(rest.pop(0), 1))
            self._add(rest, has_forename=True)
            return self._without_letters(first, 1), forenames
        self._add(rest, has_forename=len(first) > 1)
        if is_surname:
            self._is_doubtful |= not all(words.among(word, "prefixes") for word in first[:-1])
            return first, []
        return self._turned(first)

    def _add(self, pieces: list[list[str]], has_forename: bool) -> None:
        for piece in pieces:
            is_title = all(self._words.among(word, "titles") for word in piece)
            if not (self._words.are_degrees(piece) or (is_title and has_forename)):
                self._more["c"].append(_with_stop(" ".join(piece)))

    def _without_letters(self, name: list[str], least: int) -> list[str]:
        """Take "Jr." and degrees from the end. After forenames, two letters are initials."""
        while len(name) > least:
            last = name[-1]
            if self._words.among(last, "generations"):
                self._more["c"].insert(0, _with_stop(last))
            elif not self._words.is_degree(last) or (least == 1 and len(bare(last)) < 3):
                break
            name = name[:-1]
        return name

    def _without_titles(self, name: list[str], is_whole: bool = False) -> list[str]:
        while len(name) > 1 and self._words.is_title(name[0]) and not self._words.among(name[0], "sovereign"):
            title, *name = name
            if not self._words.among(title, "titles") or (len(name) == 1 and is_whole):
                self._more["c"].insert(0, _IN_FULL.get(bare(title), title))
        return name

    def _turned(self, name: list[str]) -> tuple[list[str], list[str]]:
        """Part a name that has no comma."""
        words = self._words
        if len(name) < 2 or _FAMILY_FIRST.match(name[0]):
            return [], name
        if words.among(name[0], "sovereign") and not words.is_initials(name[1]):
            self._more["c"].insert(0, _IN_FULL.get(bare(name[0]), name[0]))
            return [], self._forename_entry(name[1:])
        if "of" in name[1:-1] or (len(name) == 2 and _NUMERAL.fullmatch(name[1]) and len(name[1]) > 1):
            return [], self._forename_entry(self._without_titles(name))
        is_religious = words.among(name[0], "religious")
        name = self._without_letters(name, 2)
        if not (len(name) == 2 and words.is_initials(name[1])):
            name = self._without_titles(name, is_whole=True)
        if len(name) == 1:
            return ([], name) if is_religious or words.is_given(name[0]) else (name, [])
        self._is_doubtful |= is_religious
        return self._surname_first(name) or self._surname_last(name)

    def _forename_entry(self, name: list[str]) -> list[str]:
        if "of" in name[1:]:
            at = name.index("of", 1)
            name, self._more["c"] = name[:at], [" ".join(name[at:]), *self._more["c"]]
        elif len(name) > 1 and _NUMERAL.fullmatch(name[-1]):
            self._more["b"] = name[-1:]
            return name[:-1]
        self._is_doubtful |= len(name) > 1
        return name

    def _surname_first(self, name: list[str]) -> tuple[list[str], list[str]] | None:
        """As in "Wrenn T.K.", "Wrenn TA" and "WRENN Tom"."""
        words = self._words
        has_case = not all(map(str.isupper, name))
        at = len(name)
        while at and (
            words.is_initials(word := name[at - 1]) or (has_case and len(word) < 3 and word.isupper())
        ):
            at -= 1
        if 0 < at < len(name) and not words.is_initials(name[0]):
            self._is_doubtful |= words.is_given(name[0]) and (at > 1 or "." not in name[-1])
            if name[1:] == ["X"]:  # Malcolm X
                return None
            return name[:at], list(map(_as_initials, name[at:]))
        at = next((n for n, word in enumerate(name) if not word.isupper() or words.is_initials(word)), 0)
        if has_case and at and len("".join(name[:at])) > 2 and "." not in name[0]:
            return name[:at], name[at:]
        if len(name) == 2 and not words.is_given(name[0]) and not self._is_shelved_by(name[1:]):
            if self._is_shelved_by(name):
                self._is_doubtful = True
                return name[:1], name[1:]
            self._is_doubtful |= words.is_only_a_forename(name[1])
        return None

    def _surname_last(self, name: list[str]) -> tuple[list[str], list[str]]:
        words = self._words
        start = len(name) - (3 if len(name) > 3 and name[-2] in ("y", "i") else 1)  # Ortega y Gasset
        while start > 1 and words.among(name[start - 1], "prefixes"):
            start -= 1
        has_article = any(word.islower() and words.among(word, "articles") for word in name[start:-1])
        if not has_article and not name[-1].islower():
            start = next(at for at in range(start, len(name)) if not name[at].islower())
        if not self._is_shelved_by(name[start:]):
            shelved = [at for at in range(1, len(name)) if self._is_shelved_by(name[at:])]
            is_prefixed = name[start - 1] in ("de", "da", "di") or (has_article and name[start] == "de")
            self._is_doubtful |= bool(shelved) or is_prefixed
            start = shelved[0] if shelved else start
        first, *others = name[start:]
        # Two names with nothing between them.
        self._is_doubtful |= start > 2 and words.is_only_a_forename(name[2]) and not words.is_given(name[1])
        forenames = [_as_forename(word, first) for word in name[:start]]
        return [first if name[-1].islower() else first[0].upper() + first[1:], *others], forenames

    def _is_shelved_by(self, name: list[str]) -> bool:
        return bool(self._letters) and re.sub(r"\W", "", bare("".join(name))).startswith(self._letters)


def is_addition(piece: list[str], before: list[str], words: Words) -> bool:
    """Say whether what follows a comma adds to the name before it, and is no forename or new name."""
    text = " ".join(piece)
    if re.fullmatch(rf"\(?{DATES}\)?\.?", text) or all(map(words.is_title, piece)):
        return True
    if "of" in piece[:2] or (words.among(piece[0], "generations") and not words.is_given(piece[0])):
        return True
    if len(before) < 2 or words.among(before[0], "prefixes"):
        return False
    if re.fullmatch("[A-Z]{4,6}", text) and words.opens_a_name(before[0]) and not before[-1].isupper():
        return True  # letters that no list has
    return words.are_degrees(piece)


def _as_forename(word: str, surname: str) -> str:
    """Give stops to a run of initials, as in "CS Lewis"."""
    is_run = re.fullmatch("[A-Z]{2}|[B-DF-HJ-NP-TV-XZ]{3}", word) and not surname.isupper()
    return _as_initials(word) if is_run else word


def _as_initials(word: str) -> str:
    return re.sub(r"(\w)(?!\.)", r"\1.", word)


def _with_stop(text: str) -> str:
    return re.sub(r"(?i)^([js]n?r)$", r"\1.", text)
