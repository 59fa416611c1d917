"""Where one mark meets another. Recorded marks stand; a supplied mark is never a second one."""

import re
from collections.abc import Iterable

DANGLING_MARKS = ",;:/=+،؛"
_INTRODUCING = ",:;/=+"
_PAUSES = ",:;،؛，：；、"
_SEPARATORS = "/=／＝"
_CLOSING_BRACKETS = {"(": ")", "[": "]"}
_QUOTES = "\"'”’»"
# The same marks in Arabic and CJK text.
_ENDS = ".!?。؟．！？"
# Initials, forms such as Ph.D., and a word with no vowel, such as "prt."
_SHORTENED = re.compile(
    r"(?:[^\W\d_][\u0300-\u036f]*\.)+|(?:[^\W\d_]{1,3}\.){2,}|[B-DF-HJ-NP-TV-XZ]?[b-df-hj-np-tv-xz]{1,4}\."
)
# Two hyphens are a dash, but not in an address, or in a date such as 19--.
# The hyphens of an address, an uncertain date, a command's option, markup or a ruled line are no dash.
_DASH = re.compile(
    r"(?=[:w\d<-])(?:(://\S*|www\.\S*|\b\d\d?---?(?![\w ])|(?<!\S)--[a-z]|<!--|--+>|-{4,})|---?)"
)
_MARK_IN_BRACKET = re.compile(r"[,:;] ?\]$")  # as in "[Leeds :]"
_BRACKET = re.compile(r"[][()]")
_DANGLING = re.compile(r"(?: ?[,;،؛]| [:/=+])+$")
_CLOSING = re.compile(r"(?: ?[,;]| [:/=+]|\.)$")


class Punctuation:
    """With `closing_stops` false, as in UKMARC, every recorded stop belongs to an abbreviation."""

    def __init__(self, abbreviations: Iterable[str], closing_stops: bool) -> None:
        self._abbreviations = {word.rstrip(".").casefold() + "." for w in abbreviations for word in w.split()}
        self._closing_stops = closing_stops

    def has_closing_stop(self, text: str) -> bool:
        """Is the last character a full stop that is no part of an initial, abbreviation or ellipsis?"""
        if text[-1:] != "." or not self._closing_stops or text[-2:] == "..":
            return False
        word = text[-20:].rpartition(" ")[2].rpartition("-")[2].lstrip("([")
        return word.casefold() not in self._abbreviations and not _SHORTENED.fullmatch(word)

    def without_stop(self, text: str) -> str:
        return text[:-1].rstrip() if self.has_closing_stop(text) else text

    def bare(self, text: str) -> str:
        """Return a name or title without the mark that leads on from it."""
        if text[-1:].isalnum():
            return text
        return self.without_stop(without_dangling(text.removesuffix(":").rstrip()))

    def joint(self, text: str, mark: str, following: str) -> str:
        """Return what to put between two texts, when the rule asks for `mark`."""
        last, sign = text[-1], mark.strip()
        if sign == "--":
            if text.endswith("--") or following.startswith("--"):
                return " " if " " in (mark[0], text[-3:-2], following[2:3]) else ""
            return " --" if last == "-" and mark == "--" else mark
        if last in "-—" and ends_in_dash(text):
            return " " if text.rstrip("-—").endswith(" ") else ""
        if not sign or (following[1:2] == " " and following[0] in (sign + ":;/=+")):
            return " "
        if last.isalnum():
            return mark
        if last == "]" and _MARK_IN_BRACKET.search(text[-4:]):
            return " "
        if (
            last in _PAUSES
            or (last in _INTRODUCING and text[-2:-1] == " ")
            or (last in _SEPARATORS and mark[0] == " ")
        ):
            return " "
        if last == "-":  # an open date takes no stop or comma
            return " " if sign in ".," else " " + mark.lstrip()
        if sign == "." and ends_sentence(text):
            return " "
        return " " if mark[0] in ",;:" and self.has_closing_stop(text) else mark

    def ends_in_mark(self, text: str) -> bool:
        """Has the cataloguer closed this text with any mark at all?"""
        text = text.rstrip(_QUOTES)
        return bool(text) and (text[-1] in _PAUSES + _SEPARATORS + "。．" or self.has_closing_stop(text))

    def before_dash(self, text: str, spaced: bool) -> str:
        """A supplied dash replaces a comma or semicolon; with no spaces, it replaces a closing stop too."""
        return (without_dangling(text) if spaced else self.bare(text)) or text


def with_real_dashes(text: str) -> str:
    return _DASH.sub(lambda found: found[1] or "—", text) if "--" in text else text


def ends_in_dash(text: str) -> bool:
    return text.endswith(("--", "—"))


def is_bracketed(value: str) -> bool:
    """Does a subfield open a bracket of its own, or close one that an earlier subfield opened?"""
    return value[0] in "([" or value.count(")") > value.count("(") or value.count("]") > value.count("[")


def balanced(text: str) -> str:
    """Supply the brackets that a piece of a longer text has lost, at either end."""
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
    return text.rstrip(_QUOTES)[-1:] in _ENDS


def ends_open(text: str) -> bool:
    """Does the text end in an open date, such as "1924-"?"""
    return text[-1] == "-" != text[-2:-1]


def needs_stop(text: str, stop: str) -> bool:
    """A heading takes no stop after a parenthesis, and nothing takes one after an open date."""
    last = text[-1]
    if last.isalnum():
        return True
    return not (last in "-:" or ends_sentence(text) or (last == ")" and stop == "heading"))


def without_dangling(text: str) -> str:
    """Drop a final mark that introduces nothing."""
    if text[-1:] not in DANGLING_MARKS:
        return text
    tail = _DANGLING.search(text, max(len(text.rstrip(DANGLING_MARKS + " ")), len(text) - 20))
    return text[: tail.start()] if tail else text


def closing_mark(text: str) -> str:
    """Return the mark that ends a subfield, with the space before it."""
    found = _CLOSING.search(text[-3:])
    return found[0] if found else ""


def area_joint(text: str) -> str:
    """Return what follows an area of the description when another comes after it (ISBD 0.4.3)."""
    if text.endswith("-"):
        return " . -- "
    return " -- " if text.rstrip(_QUOTES).endswith((".", "。")) else ". -- "


def is_enclosed(text: str, brackets: str) -> bool:
    """Is the whole text, but for a final stop, inside one pair of these brackets?"""
    if not text.startswith(brackets[0]):
        return False
    depth = 0
    for position, character in enumerate(text):
        depth += (character == brackets[0]) - (character == brackets[1])
        if not depth:
            return text[position + 1 :] in ("", ".")
    return False
