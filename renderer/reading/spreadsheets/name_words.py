"""Tells what kind of word each part of a name is: a forename, initials, a title or a degree."""

import re
from functools import lru_cache

from renderer.reading.spreadsheets.columns import Vocabulary
from renderer.reading.spreadsheets.headings import unaccented

DATES = r"(?:b\. |d\. |ca\. )?[0-9]{3,4}\??(?: ?[-–] ?(?:[0-9]{3,4})?)?"


@lru_cache(maxsize=1000)  # each word is looked up in many lists; this saves 6% of `check` on a list
def lookup_form(word: str) -> str:
    """Return a word as the profile's lists have it: in lower case, without diacritics or punctuation."""
    return unaccented(word).replace(".", "").strip(",()[]:")


class NameWords:
    """Classifies the words of a name, using the lists in a profile's `name_words`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._lists = vocabulary.name_words
        self.body_words = vocabulary.body_words

    def is_listed_as(self, word: str, *kinds: str) -> bool:
        """Is the word in any of these lists, such as "forenames" or "prefixes"?"""
        word = lookup_form(word)
        return any(word in self._lists.get(kind, ()) for kind in kinds)

    def is_title(self, word: str) -> bool:
        """Is the word a person's title, such as Dr., Sir, Sister or Queen?"""
        return self.is_listed_as(word, "titles", "ranks", "religious", "sovereign")

    def is_initials(self, word: str) -> bool:
        """Is the word one or more initials, such as T., T.K., J.-P. or TK?"""
        letters = word.replace(".", "").replace("-", "")
        if not (letters.isalpha() and letters.isupper()):
            return False
        if "." in word.rstrip(".") or len(letters) == 1:
            return True
        return len(letters) < 4 and letters.isascii() and not re.search("[AEIOUY]", letters)

    def is_forename_or_initials(self, word: str) -> bool:
        return self.is_listed_as(word.partition("-")[0], "forenames") or self.is_initials(word)

    def is_only_a_forename(self, word: str) -> bool:
        """Is the word a known forename that is not also a common surname?"""
        return self.is_listed_as(word, "forenames") and not self.is_listed_as(word, "either_names")

    def can_start_a_name(self, word: str) -> bool:
        """Is the word a forename, initials or a title, any of which can begin a name in direct order?"""
        return self.is_forename_or_initials(word) or self.is_listed_as(word, "titles", "ranks", "religious")

    def is_degree(self, word: str) -> bool:
        """Is the word a degree or an honour, such as PhD?"""
        is_lettered = sum(map(str.isupper, word)) > 1 or not re.fullmatch(
            ".?[aeiou].?", lookup_form(word)[-3:]
        )
        return self.is_listed_as(word, "degrees") and is_lettered  # the "Ma" of "Yo-Yo Ma" is not a degree

    def are_degrees(self, words: list[str]) -> bool:
        """Is every word a degree or an honour, as in ["MA", "PhD"]?"""
        return all(map(self.is_degree, words))

    def is_like_a_name(self, text: str) -> bool:
        """Does the text look like a person's name?

        It must have two to four words, none in lower case, and one must be a forename or initials.
        """
        words = text.replace(",", " ").split()
        return (
            1 < len(words) < 5
            and any(map(self.is_forename_or_initials, words))
            and not any(map(str.islower, words))
        )


def is_addition(piece: list[str], before: list[str], words: NameWords) -> bool:
    """Are the words after a comma a date, title or degree that is added to the name before the comma?

    `piece` holds the words after the comma, and `before` holds the name's words. The answer is true for "Ann
    Moor, PhD", and false for "Moor, Ann" and "Ann Moor, Tom Hill".
    """
    text = " ".join(piece)
    if re.fullmatch(rf"\(?{DATES}\)?\.?", text) or all(map(words.is_title, piece)):
        return True
    if "of" in piece[:2] or (
        words.is_listed_as(piece[0], "generations") and not words.is_forename_or_initials(piece[0])
    ):
        return True
    if len(before) < 2 or words.is_listed_as(before[0], "prefixes"):
        return False
    if re.fullmatch("[A-Z]{4,6}", text) and words.can_start_a_name(before[0]) and not before[-1].isupper():
        return True  # probably a degree or honour that the profile does not list
    return words.are_degrees(piece)
