"""Finds the meaning of a heading that no profile lists, such as "Title of Book", from its words."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

_NUMBER = re.compile(r"\b(?:no|nos|nr|num|nbr|nro|numero|nomor|nomer)\b")
_ORDINAL = re.compile(
    r"(?:#|\bno\.?) ?(?=[0-9]$)|\b(?:first|second|third|fourth)(?= (?:co-?)?(?:author|subject))"
    r"|(?<=[0-9])(?:st|nd|rd|th)\b"
)
_STROKED_LETTERS = str.maketrans("đðħıłø", "ddhilo")  # Unicode does not decompose these
_LONGEST = 60  # characters in a heading


def unaccented(text: str) -> str:
    """Return text in lower case and without diacritics."""
    decomposed = unicodedata.normalize("NFKD", text.casefold()).translate(_STROKED_LETTERS)
    return "".join(c for c in decomposed if not unicodedata.combining(c))


def _singular(word: str) -> str:
    """Drop a plural s, so that "authors" becomes "author". "class" and "as" are unchanged."""
    return word[:-1] if len(word) > 2 and word[-1] == "s" and word[-2] != "s" else word


def _singulars(words: str) -> frozenset[str]:
    """Return the set of words in some text, each without a plural s."""
    return frozenset(map(_singular, re.findall(r"\w+", words)))


class _HeadingPattern(NamedTuple):
    """One combination of words that gives a heading a meaning."""

    meaning: str
    needed: list[frozenset[str]]  # the heading must have a word from each of these sets
    allowed: frozenset[str]  # the heading may have no other words


class HeadingWords:
    """Matches headings against a profile's `heading_words` and `heading_hints`.

    `house_columns` is the `[columns]` table of the library's house profile.
    """

    def __init__(
        self, patterns: Mapping[str, str], hints: Mapping[str, str], house_columns: Mapping[str, str]
    ) -> None:
        self._filler = _singulars(patterns.get("filler", ""))
        self._patterns = [
            _HeadingPattern(
                meaning,
                [_singulars(group) for group in pattern.split() if not group.endswith("?")],
                _singulars(pattern) | self._filler,
            )
            for meaning, text in patterns.items()
            for pattern in text.split(";")
            if meaning != "filler" and pattern.strip()
        ]
        self._known = self._filler.union(*(pattern.allowed for pattern in self._patterns), ["no"])
        self._hints = {meaning: _singulars(words) for meaning, words in hints.items()}
        # If a house profile gives "Notes" another meaning, or none, that also applies to "Notes 2". Each key
        # is a heading's words and their usual meaning. Each value is the house profile's meaning.
        self._house_meanings = {
            (self.words_of(heading) - self._filler, self._matching_meaning(self.words_of(heading))): meaning
            for heading, meaning in house_columns.items()
            if not re.search("[0-9]", heading)
        }

    def words_of(self, heading: str) -> frozenset[str]:
        """Return a heading's words in a standard form, so that "Call Nos." gives "call" and "number"."""
        text = unaccented(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading[:_LONGEST])).replace("_", " ")
        words = re.findall(
            r"[^\W\d]+",
            _ORDINAL.sub("", text).replace("#", " no ").replace("n°", " no ").replace("n.o", " no "),
        )
        separated = " ".join(self._split_compound(_singular(word)) for word in words)
        return _singulars(_NUMBER.sub("number", separated))

    def _split_compound(self, word: str) -> str:
        """Split a word such as "lastname" into two known words, if it is not itself known."""
        if word in self._known:
            return word
        for at in range(3, len(word) - 1):
            if word[:at] in self._known and word[at:] in self._known:
                return f"{word[:at]} {word[at:]}"
        return word

    def meaning_of(self, heading: str) -> str:
        """Return the meaning that a heading's words give it, such as "title" for "Title of Book".

        Return "" if the words match no pattern. A house profile's meaning for the same words takes priority.
        """
        if len(heading) > _LONGEST or re.search("[0-9]{3}|[$‡]", heading):  # probably a typed MARC field
            return ""
        words = self.words_of(heading)
        meaning = self._matching_meaning(words)
        for (house_words, usual), house_meaning in self._house_meanings.items():
            if meaning and meaning == usual and house_words <= words:
                return house_meaning
        return meaning

    def _matching_meaning(self, words: frozenset[str]) -> str:
        """Return the meaning of the first pattern that these words fit, or ""."""
        fitting = (
            p for p in self._patterns if words <= p.allowed and all(words & group for group in p.needed)
        )
        return next((pattern.meaning for pattern in fitting), "")

    def hinted_meanings(self, heading: str) -> list[str]:
        """Return the meanings that some word of a heading points to, the likeliest first."""
        words = self.words_of(heading)
        return [meaning for meaning, hints in self._hints.items() if words & hints]
