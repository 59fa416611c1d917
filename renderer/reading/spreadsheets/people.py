"""Turns one person's name into a heading, such as "Dr. Ann de la Moor" into "De la Moor, Ann"."""

import re
from typing import NamedTuple

from renderer.reading.spreadsheets.name_words import DATES, NameWords, is_addition, lookup_form

_DATES = re.compile(rf"[ ,(]+({DATES})[ ).]*$")
_BRACKETS = re.compile(r" ?(\([^()]*\))")
_NUMERAL = re.compile(r"(?=[IVX]{2})X{0,2}(?:IX|IV|V?I{0,3})|[IV]")
# Japanese, Chinese and Korean scripts, in which the family name already comes first.
_FAMILY_FIRST = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]")
_IN_FULL = {"st": "Saint", "sr": "Sister", "br": "Brother", "bro": "Brother"}


class NameHeading(NamedTuple):
    """The first indicator and subfields of a 100, 110, 700 or 710, and the role for its $e."""

    is_body: bool
    indicator: str
    subfields: list[tuple[str, str]]
    role: str = ""
    is_doubtful: bool = False  # the name could reasonably be read in another way


class Person:
    """One person's name, analysed into surname, forenames, titles and dates.

    `letters` are the author's letters in the book's call number. They show where a compound surname begins:
    with "GAR", "Gabriel García Márquez" is entered under García.
    """

    def __init__(self, text: str, words: NameWords, letters: str = "") -> None:
        self._words, self._letters = words, lookup_form(letters)
        self._is_doubtful = False
        # The heading's $b (numeration), $q (fuller form), $c (titles) and $d (dates).
        self._extra_subfields: dict[str, list[str]] = {"b": [], "q": [], "c": [], "d": []}
        text = re.sub(r"(?<=[^\W\dA-Z_]{3})\.$", "", text)
        if found := _DATES.search(text):
            text, self._extra_subfields["d"] = text[: found.start()], [re.sub(" ?[-–] ?", "-", found[1])]
        if found := _BRACKETS.fullmatch(text.strip(" ,")):  # the whole name is in brackets
            text = found[1][1:-1]
        if (found := _BRACKETS.search(text)) and words.is_title(found[1]):
            text = f"{text.replace(found[0], '', 1)}, {found[1][1:-1]}"
        elif found:
            text, self._extra_subfields["q"] = text.replace(found[0], "", 1), [found[1]]
            self._is_doubtful = not any(map(words.is_initials, text.split()))
        first, *rest = (piece.split() for piece in text.split(","))
        if first and not words.is_degree(first[-1]):
            # Put a space after the initials of "C.S.Lewis".
            first = re.sub(r"(?<=\.)(?=[^\W\d_][^\W\dA-Z_]{2})", " ", " ".join(first)).split()
        self.surname, self._forenames = map(" ".join, self._surname_and_forenames(first, rest))

    def name(self, role: str = "") -> NameHeading:
        """Return the person's heading, with the given role."""
        text = ", ".join(filter(None, [self.surname, self._forenames]))
        more = [(code, value) for code, values in self._extra_subfields.items() for value in values]
        looks_unlike_a_name = bool(re.search(r"[0-9?@:()]", text)) or len(text.split()) > 6
        indicator = "1" if self.surname else "0"
        return NameHeading(
            False, indicator, [("a", text), *more], role, self._is_doubtful or looks_unlike_a_name
        )

    def _surname_and_forenames(self, first: list[str], rest: list[list[str]]) -> tuple[list[str], list[str]]:
        """Return the words of the surname and of the forenames, and store any titles for $c.

        `first` has the words before the first comma, and `rest` has the words of each piece after a comma.
        """
        words = self._words
        # A column of surnames gives "Moor," when the forename is blank.
        is_surname = rest == [[]] and not any(map(words.can_start_a_name, first[:1]))
        rest = [piece for piece in rest if piece]
        if rest and is_addition(rest[0], first, words):
            self._is_doubtful |= words.is_initials(rest[0][0]) and not words.can_start_a_name(first[0])
        elif rest:
            forenames = self._without_titles(self._without_suffixes(rest.pop(0), 1))
            self._add_titles(rest, has_forename=True)
            return self._without_suffixes(first, 1), forenames
        self._add_titles(rest, has_forename=len(first) > 1)
        if is_surname:
            self._is_doubtful |= not all(words.is_listed_as(word, "prefixes") for word in first[:-1])
            return first, []
        return self._split_uninverted(first)

    def _add_titles(self, pieces: list[list[str]], has_forename: bool) -> None:
        """Store titles such as "Jr." or "Sir" for the heading's $c.

        Each item of `pieces` holds the words after one comma. Degrees are left out. A form of address such as
        "Dr." is also left out if the name has a forename.
        """
        for piece in pieces:
            is_title = all(self._words.is_listed_as(word, "titles") for word in piece)
            if not (self._words.are_degrees(piece) or (is_title and has_forename)):
                self._extra_subfields["c"].append(_with_full_stop(" ".join(piece)))

    def _without_suffixes(self, name: list[str], words_to_keep: int) -> list[str]:
        """Return a name's words without any degrees at the end, and move "Jr." and the like to $c.

        At least `words_to_keep` words remain. It is 1 for either half of an inverted name. In that case a
        degree of two letters is not removed, because it may be initials, as in "Moor, Ann MA".
        """
        while len(name) > words_to_keep:
            last = name[-1]
            if self._words.is_listed_as(last, "generations"):
                self._extra_subfields["c"].insert(0, _with_full_stop(last))
            elif not self._words.is_degree(last) or (words_to_keep == 1 and len(lookup_form(last)) < 3):
                break
            name = name[:-1]
        return name

    def _without_titles(self, name: list[str], is_whole: bool = False) -> list[str]:
        """Return a name's words without the titles at the start, and store titles such as "Sir" for $c.

        A form of address such as "Dr." or "Mrs." is normally dropped. It is stored only when a single word
        would be left of the entire name, as in "Dr. Seuss". `is_whole` says that `name` is the entire name,
        and not just the forenames.
        """
        while (
            len(name) > 1
            and self._words.is_title(name[0])
            and not self._words.is_listed_as(name[0], "sovereign")
        ):
            title, *name = name
            if not self._words.is_listed_as(title, "titles") or (len(name) == 1 and is_whole):
                self._extra_subfields["c"].insert(0, _IN_FULL.get(lookup_form(title), title))
        return name

    def _split_uninverted(self, name: list[str]) -> tuple[list[str], list[str]]:
        """Return the surname and the forenames of a name that has no comma. Either may be empty."""
        words = self._words
        if len(name) < 2 or _FAMILY_FIRST.match(name[0]):
            return [], name
        if words.is_listed_as(name[0], "sovereign") and not words.is_initials(name[1]):
            self._extra_subfields["c"].insert(0, _IN_FULL.get(lookup_form(name[0]), name[0]))
            return [], self._entered_under_forename(name[1:])
        if "of" in name[1:-1] or (len(name) == 2 and _NUMERAL.fullmatch(name[1]) and len(name[1]) > 1):
            return [], self._entered_under_forename(self._without_titles(name))
        is_religious = words.is_listed_as(name[0], "religious")
        name = self._without_suffixes(name, 2)
        if not (len(name) == 2 and words.is_initials(name[1])):
            name = self._without_titles(name, is_whole=True)
        if len(name) == 1:
            return ([], name) if is_religious or words.is_forename_or_initials(name[0]) else (name, [])
        self._is_doubtful |= is_religious
        return self._surname_first(name) or self._surname_last(name)

    def _entered_under_forename(self, name: list[str]) -> list[str]:
        """Return the words of $a for a name that has no surname.

        The "VIII" of "Henry VIII" is stored for $b, and the "of Assisi" of "Francis of Assisi" for $c.
        """
        if "of" in name[1:]:
            at = name.index("of", 1)
            name, self._extra_subfields["c"] = name[:at], [" ".join(name[at:]), *self._extra_subfields["c"]]
        elif len(name) > 1 and _NUMERAL.fullmatch(name[-1]):
            self._extra_subfields["b"] = name[-1:]
            return name[:-1]
        self._is_doubtful |= len(name) > 1
        return name

    def _surname_first(self, name: list[str]) -> tuple[list[str], list[str]] | None:
        """Return the surname and forenames of a name such as "Wrenn T.K." or "WRENN Tom".

        Return None if the name does not seem to begin with its surname.
        """
        words = self._words
        has_case = not all(map(str.isupper, name))
        at = len(name)
        for word in reversed(name):
            is_short_capitals = has_case and len(word) < 3 and word.isupper()
            if not (words.is_initials(word) or is_short_capitals):
                break
            at -= 1
        if 0 < at < len(name) and not words.is_initials(name[0]):
            self._is_doubtful |= words.is_forename_or_initials(name[0]) and (at > 1 or "." not in name[-1])
            if name[1:] == ["X"]:  # Malcolm X
                return None
            return name[:at], list(map(_as_initials, name[at:]))
        at = next((n for n, word in enumerate(name) if not word.isupper() or words.is_initials(word)), 0)
        if has_case and at and len("".join(name[:at])) > 2 and "." not in name[0]:
            return name[:at], name[at:]
        return self._surname_first_by_letters(name)

    def _surname_first_by_letters(self, name: list[str]) -> tuple[list[str], list[str]] | None:
        """Return the surname and forenames if the call number's letters are those of the name's first word.

        With "NGU", "Nguyễn Nhật Ánh" is entered under Nguyễn. Otherwise return None. Unless the letters match
        a later word, a name that may well begin with its surname is then marked as doubtful.
        """
        words = self._words
        # A hyphen before a small letter is usual in a Korean or Chinese forename, such as "Kyung-sook".
        has_hyphenated_forename = name[-1].partition("-")[2].islower()
        is_likely = has_hyphenated_forename or words.is_listed_as(name[0], "leading_surnames")
        if words.is_forename_or_initials(name[0]) and not is_likely:
            return None
        if any(self._is_shelved_by(name[at:]) for at in range(1, len(name))):
            return None
        if self._is_shelved_by(name):
            self._is_doubtful = True
            at = next((n for n, word in enumerate(name) if n and words.is_forename_or_initials(word)), 1)
            at = 1 if is_likely else at
            return name[:at], name[at:]
        self._is_doubtful |= is_likely or words.is_only_a_forename(name[-1])
        return None

    def _surname_last(self, name: list[str]) -> tuple[list[str], list[str]]:
        """Return the surname and forenames of a name in direct order.

        A prefix stays with the surname, so "Ursula K. Le Guin" gives ["Le", "Guin"] and ["Ursula", "K."]. The
        author's letters in the call number can move the start of the surname.
        """
        words = self._words
        start = len(name) - 1
        links = [
            word.isalpha() and word.islower() and words.is_listed_as(word, "surname_links") for word in name
        ]
        if len(name) > 3 and links[-2]:  # Ortega y Gasset
            start -= 2
        elif len(name) > 2 and words.is_listed_as(name[-1], "kinship"):  # Silva Filho
            start -= 1
        self._is_doubtful |= any(links[:start])  # "Ana Ruiz y Xabier Soto" may be two people
        while start > 1 and words.is_listed_as(name[start - 1], "prefixes"):
            start -= 1
        has_article = any(word.islower() and words.is_listed_as(word, "articles") for word in name[start:-1])
        if not has_article and not name[-1].islower():
            start = next(at for at in range(start, len(name)) if not name[at].islower())
        if not self._is_shelved_by(name[start:]):
            shelved = [at for at in range(1, len(name)) if self._is_shelved_by(name[at:])]
            is_prefixed = name[start - 1] in ("de", "da", "di") or (has_article and name[start] == "de")
            self._is_doubtful |= bool(shelved) or is_prefixed
            start = shelved[0] if shelved else start
        first, *others = name[start:]
        # "Ann Moor Tom Hill" may be two names with no separator.
        self._is_doubtful |= (
            start > 2 and words.is_only_a_forename(name[2]) and not words.is_forename_or_initials(name[1])
        )
        forenames = [_as_forename(word, first) for word in name[:start]]
        return [first if name[-1].islower() else first[0].upper() + first[1:], *others], forenames

    def _is_shelved_by(self, name: list[str]) -> bool:
        """Do these words begin with the author's letters in the call number?

        Two letters may match by chance, so they count only if they are the whole first word, as in "Mo Yan".
        """
        if len(self._letters) == 2:
            return lookup_form(name[0]) == self._letters
        return bool(self._letters) and re.sub(r"\W", "", lookup_form("".join(name))).startswith(self._letters)


def _as_forename(word: str, surname: str) -> str:
    """Add full stops if the word is a run of initials, like the "CS" of "CS Lewis".

    If the `surname` is in capitals too, as in "JO LEA", the word may be a forename and is unchanged.
    """
    is_run = re.fullmatch("[A-Z]{2}|[B-DF-HJ-NP-TV-XZ]{3}", word) and not surname.isupper()
    return _as_initials(word) if is_run else word


def _as_initials(word: str) -> str:
    """Put a full stop after each letter that lacks one, so that "TK" becomes "T.K."."""
    return re.sub(r"(\w)(?!\.)", r"\1.", word)


def _with_full_stop(text: str) -> str:
    """Add the full stop to "Jr", "Sr", "Jnr" or "Snr". Any other text is unchanged."""
    return re.sub(r"(?i)^([js]n?r)$", r"\1.", text)
