"""Decides what goes around a statement's words: its numeral, constant, brackets and final stop."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from renderer.characters import clean
from renderer.describing.passage import Passage
from renderer.describing.plans.house_style import HouseStyle
from renderer.describing.plans.selection import SubfieldSelection
from renderer.describing.punctuation import DANGLING_PUNCTUATION, without_dangling
from renderer.profiles.keys import Framing

# The qualifier of an RDA relationship designator, as in "Translation of (work):".
_ENTITY = re.compile(r"\s*\((?:work|expression|manifestation|item)\)", re.IGNORECASE)
# ISBD's separator, typed at the end of a field as in "2nd ed. -". In "v. -" the hyphen is an open range.
_TYPED_SEPARATOR = re.compile(r"(?<!\bv\.)(?<!\bno\.)(?<!\bvol\.)(?<=\.) (?:--?|[–—])$", re.IGNORECASE)


class StatementFrame(NamedTuple):
    """What is supplied around a statement's words, such as the "Title:" of a tracing."""

    constant: str = ""
    constant_kind: str = "constant"  # its kind of span, which is "phrase" if the record supplied the words
    traced_as: str = ""  # prints in place of the words, as "Title." does
    stop: str = "none"  # the rule's key for the final stop: "none", "heading" or "sentence"

    def put_around(self, body: Passage, numeral: str, brackets: str) -> tuple[Passage, int]:
        """Return the body with its numeral, constant and brackets, and the number of opening spans.

        The opening spans are the numeral and the constant. A constant inside brackets is not counted.
        """
        whole = Passage()
        opening = 0
        if numeral:
            whole.add(numeral + " ", "constant")
            opening += 1
        if self.traced_as:
            whole.add(self.traced_as, self.constant_kind)
            return whole, opening + 1
        if brackets:
            whole.add(brackets[0], "punctuation")
        if self.constant:
            whole.add(self.constant, self.constant_kind)
            whole.add(" ")
            if not brackets:
                opening += 1
        whole.extend(body)
        if brackets:
            whole.add(brackets[1], "punctuation")
        return whole, opening


class Framer:
    """The part of a plan that chooses a field's display constant, and tidies the end of its text."""

    def __init__(self, keys: Framing, selection: SubfieldSelection, style: HouseStyle) -> None:
        self._keys = keys
        self._selection = selection
        self._style = style
        codes = selection.printed_codes
        self.frame = StatementFrame(
            constant=style.wording.say(keys.constant) if keys.use_constant else "",
            traced_as=style.wording.say(keys.traced_as),
            stop="none" if codes and codes[-1] in keys.no_stop_after else keys.stop,
        )

    def frame_for(self, values: list[str], recorded: Sequence[str]) -> StatementFrame:
        """Return one field's frame, in which a recorded phrase such as $i replaces the rule's constant.

        A constant that the cataloguer typed into the first subfield is removed from `values`, so that it
        prints once. 520 ## $aAbstract: Tides. gives the constant "Abstract:" and the value "Tides.".
        """
        phrase = self.phrase(recorded) if self._selection.phrases else ""
        if self.frame.constant and not phrase:
            first_value = without_constant(values[0], self.frame.constant)
            values[0] = first_value
            for constant in self._keys.other_constants:
                rest = without_constant(first_value, constant)
                if rest != first_value:
                    phrase = first_value.removesuffix(rest).rstrip()
                    values[0] = rest
                    break
        if phrase:
            return self.frame._replace(constant=phrase, constant_kind="phrase")
        return self.frame

    def phrase(self, recorded: Sequence[str]) -> str:
        """Return the recorded words that take the constant's place, usually $i, or "" if there are none.

        With the rule's `tidy_phrase`, "sequel (work)" becomes "Sequel:". No colon is
        added if the last word is one of the profile's `leading_words`.
        """
        phrase = " ".join([clean(recorded[index]) for index in self._selection.phrases]).strip()
        if not self._keys.tidy_phrase:
            return phrase
        phrase = _ENTITY.sub("", phrase).strip()
        if not phrase:
            return ""
        last_word = phrase.rpartition(" ")[2].lower()
        if ":" not in phrase and last_word not in self._style.leading_words:
            phrase = phrase.rstrip(" ,;") + ":"
        return phrase[:1].upper() + phrase[1:]

    def trim_ending(self, body: Passage) -> None:
        """Remove final punctuation that introduces nothing, and a stop that would fall inside brackets."""
        # A conversion program may have added a stop to a field that ended in " :", " ;", " /", "?" or a stop.
        last = body.text[-1]
        if last == ".":
            has_two_stops = body.text.endswith("..") and body.text[-3:-2].isalpha()  # as in "Inc.."
            if has_two_stops or body.text.endswith((" :.", " ;.", " /.", "?.")):
                body.revise_ending(body.text[:-1])
        elif last in "-–—":
            body.revise_ending(_TYPED_SEPARATOR.sub("", body.text))
        if (body.text[-1] in DANGLING_PUNCTUATION or self._keys.enclose) and body.last_kind == "data":
            ending = body.text
            if self._selection.ends_before_others:  # a final colon introduced another subfield
                ending = ending.removesuffix(":").rstrip()
            ending = without_dangling(ending)
            if self._keys.enclose and self._keys.stop == "none":
                ending = self._style.punctuation.without_stop(ending)
            body.revise_ending(ending)


def without_constant(value: str, constant: str) -> str:
    """Remove a display constant that the cataloguer typed at the start of a subfield.

    With the constant "Summary:", the value "Summary: Tides." gives "Tides.". Case is ignored.
    """
    typed = constant.rstrip(":") + ":"
    if typed.endswith(".:") and not value.lower().startswith(typed.lower()):  # "Report no. 12" has no colon
        typed = typed[:-1]
    if len(value) > len(typed) and value[: len(typed)].lower().replace(";", ":") == typed.lower():
        return value[len(typed) :].lstrip()
    return value
