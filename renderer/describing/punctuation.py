"""Decides what to print where a record's punctuation meets the punctuation that a rule supplies.

Recorded punctuation is kept, and a rule's punctuation is not added on top of it.
"""

import re
from collections.abc import Iterable

# Punctuation that introduces a following subfield. It is left dangling if no subfield follows.
DANGLING_PUNCTUATION = ",;:/=+،؛"
_INTRODUCING = ",:;/=+"
_PAUSES = ",:;،؛，：；、"
_SEPARATORS = "/=／＝"
_CLOSING_BRACKETS = {"(": ")", "[": "]"}
_QUOTES = "\"'”’»"
# The characters that end a sentence, in Latin, Arabic and CJK text.
_SENTENCE_ENDS = ".!?。؟．！？・"
# Initials, forms such as Ph.D., and a word with no vowel, such as "prt."
_SHORTENED = re.compile(
    r"(?:[^\W\d_][\u0300-\u036f]*\.)+|(?:[^\W\d_]{1,3}\.){2,}|[B-DF-HJ-NP-TV-XZ]?[b-df-hj-np-tv-xz]{1,4}\."
)
# Two or three hyphens are a dash. Group 1 matches the exceptions: a web address, an uncertain date such as
# 19--, a command's option, an HTML comment and a ruled line.
_DASH = re.compile(
    r"(?=[:w\d<-])(?:(://\S*|www\.\S*|\b\d\d?---?(?![\w ])|(?<!\S)--[a-z]|<!--|--+>|-{4,})|---?)"
)
_PAGE_RANGE_DASH = re.compile(r"(\b(?:pp?\.|pages|leaves) ?\d+| \d\d?(?=--\d\d?\b))--(?=\d)")
_PUNCTUATION_IN_BRACKET = re.compile(r"[,:;] ?\]$")  # as in "[Leeds :]"
_BRACKET = re.compile(r"[][()]")
_DANGLING = re.compile(r"(?: ?[,;،؛]| [:/=+])+$")
_CLOSING = re.compile(r"(?: ?[,;]| [:/=+]|\.)$")


class Punctuation:
    """The punctuation decisions that depend on telling a final full stop from an abbreviation's.

    With `closing_stops` false, as in UKMARC, every recorded stop is taken to belong to an abbreviation.
    """

    def __init__(self, abbreviations: Iterable[str], closing_stops: bool) -> None:
        words = " ".join(abbreviations).split()
        self._abbreviations = {word.rstrip(".").casefold() + "." for word in words}
        self._closing_stops = closing_stops

    def has_closing_stop(self, text: str) -> bool:
        """Is the last character a full stop that is no part of an initial, abbreviation or ellipsis?"""
        if text[-1:] != "." or not self._closing_stops or text[-2:] == "..":
            return False
        word = text[-20:].rpartition(" ")[2].rpartition("-")[2].lstrip("([")
        return word.casefold() not in self._abbreviations and not _SHORTENED.fullmatch(word)

    def without_stop(self, text: str) -> str:
        """Remove a final full stop, unless it belongs to an initial, abbreviation or ellipsis."""
        return text[:-1].rstrip() if self.has_closing_stop(text) else text

    def bare(self, text: str) -> str:
        """Return a name or title without its final punctuation: "Tides /" and "Tides." give "Tides"."""
        if text[-1:].isalnum():
            return text
        return self.without_stop(without_dangling(text.removesuffix(":").rstrip()))

    def between(self, text: str, wanted: str, following: str) -> str:
        """Return what to put between two texts, where the rule asks for the punctuation `wanted`.

        If the rule wants " : ", then "Tides" gets " : ", but "Tides :" gets only a space.
        """
        last, sign = text[-1], wanted.strip()
        if sign == "--":
            if text.endswith("--") or following.startswith("--"):  # the dash is recorded
                is_spaced = " " in (wanted[0], text[-3:-2], following[2:3])
                return " " if is_spaced else ""
            # A space separates an open date from a subdivision's dash: "1924- --Biography".
            return " --" if last == "-" and wanted == "--" else wanted
        if last in "-—" and ends_in_dash(text):  # a recorded dash gets the same spacing on both sides
            return " " if text.rstrip("-—").endswith(" ") else ""
        if not sign:
            return " "
        # The next subfield may begin with its own punctuation, as in $b: a guide.
        if following[1:2] == " " and following[0] in (sign + ":;/=+"):
            return " "
        if last.isalnum():
            return wanted
        if last == "]" and _PUNCTUATION_IN_BRACKET.search(text[-4:]):
            return " "
        if (
            last in _PAUSES
            or (last in _INTRODUCING and text[-2:-1] == " ")
            or (last in _SEPARATORS and wanted[0] == " ")
        ):
            return " "
        if last == "-":  # an open date takes no stop or comma
            return " " if sign in ".," else " " + wanted.lstrip()
        if sign == "." and ends_sentence(text):
            return " "
        if wanted[0] in ",;:" and self.has_closing_stop(text):
            return " "
        return wanted

    def ends_in_punctuation(self, text: str) -> bool:
        """Has the cataloguer ended this text with punctuation? An abbreviation's stop does not count."""
        text = text.rstrip(_QUOTES + " ")
        return bool(text) and (text[-1] in _PAUSES + _SEPARATORS + "。．" or self.has_closing_stop(text))

    def before_dash(self, text: str, spaced: bool) -> str:
        """Remove the final punctuation that a supplied dash replaces.

        A spaced dash replaces a comma or the like. A subject's unspaced dash also replaces a final full stop.
        """
        trimmed = without_dangling(text) if spaced else self.bare(text)
        return trimmed or text


def with_real_dashes(text: str) -> str:
    """Replace each "--" that stands for a dash with an em dash, or with a hyphen in "p. 466--496"."""
    if "--" not in text:
        return text
    return _DASH.sub(lambda found: found[1] or "—", _PAGE_RANGE_DASH.sub(r"\1-", text))


def ends_in_dash(text: str) -> bool:
    """Does the text end in "--" or an em dash? A single hyphen does not count."""
    return text.endswith(("--", "—"))


def is_bracketed(value: str) -> bool:
    """Does a subfield begin with a bracket, or close one that an earlier subfield opened?"""
    return value[0] in "([" or value.count(")") > value.count("(") or value.count("]") > value.count("[")


def balanced(text: str) -> str:
    """Supply the missing half of any pair of brackets: "[Leeds" gives "[Leeds]"."""
    if not (brackets := _BRACKET.findall(text)):
        return text
    waiting: list[str] = []
    unopened = ""
    for character in brackets:
        if character in _CLOSING_BRACKETS:
            waiting.append(_CLOSING_BRACKETS[character])
        elif waiting and waiting[-1] == character:
            waiting.pop()
        elif not waiting:
            unopened = ("(" if character == ")" else "[") + unopened
    return unopened + text + "".join(reversed(waiting))


def ends_sentence(text: str) -> bool:
    """Does the text end in a full stop, question mark or exclamation mark, ignoring closing quotes?"""
    return text.rstrip(_QUOTES)[-1:] in _SENTENCE_ENDS


def ends_open(text: str) -> bool:
    """Does the text end in an open date, such as "1924-"?"""
    return text[-1] == "-" and text[-2:-1] != "-"


def needs_stop(text: str, stop: str) -> bool:
    """Should a full stop be added to this text? `stop` is the rule's key: "heading" or "sentence".

    No stop follows an open date, a colon or the end of a sentence. A heading also takes none after ")".
    """
    last = text[-1]
    if last.isalnum():
        return True
    return not (
        last in "-:" or text.endswith("->") or ends_sentence(text) or (last == ")" and stop == "heading")
    )


def without_dangling(text: str) -> str:
    """Remove final punctuation that has nothing left to introduce: "Tides /" gives "Tides"."""
    if text[-1:] not in DANGLING_PUNCTUATION:
        return text
    tail = _DANGLING.search(text, max(len(text.rstrip(DANGLING_PUNCTUATION + " ")), len(text) - 20))
    return text[: tail.start()] if tail else text


def closing_punctuation(text: str) -> str:
    """Return the punctuation that ends a subfield, with any space before it: "Tides /" gives " /"."""
    found = _CLOSING.search(text[-3:])
    return found[0] if found else ""


def area_separator(text: str) -> str:
    """Return the ". -- " that goes between an ISBD area and the next, adjusted to this area's ending.

    A recorded full stop is not doubled, and an open date is followed by a space (ISBD 0.4.3).
    """
    if text.endswith("-"):
        return " . -- "
    return " -- " if text.rstrip(_QUOTES).endswith((".", "。")) else ". -- "


def is_enclosed(text: str, brackets: str) -> bool:
    """Is the whole text, but for a final stop, inside one pair of these brackets?"""
    if not text.startswith(brackets[0]):
        return False
    depth = 0
    for position, character in enumerate(text):
        if character == brackets[0]:
            depth += 1
        if character == brackets[1]:
            depth -= 1
        if not depth:
            return text[position + 1 :] in ("", ".")
    return False
