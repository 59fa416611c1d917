"""Joins the subfields that print, with the punctuation, brackets and captions that the rule supplies."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from renderer.describing.passage import Passage
from renderer.describing.plans.house_style import HouseStyle
from renderer.describing.plans.selection import SubfieldSelection, with_earlier_codes
from renderer.describing.punctuation import (
    balanced,
    closing_punctuation,
    ends_in_dash,
    ends_open,
    is_bracketed,
    without_dangling,
)
from renderer.profiles import Rule
from renderer.profiles.values import look_up

# A map's class number may have a date, or a scale such as "s250", before the Cutter.
_ENDS_IN_DATE_OR_SCALE = re.compile(r" (?:\d{4}[a-z]?|s\d+)$")
# Adding to a text copies it, so a huge field is joined in pieces of about this many characters. Otherwise
# the time would grow with the square of its length.
_LONGEST_PIECE = 20_000


@dataclass(slots=True)
class JoinStep:
    """How one subfield is added to the text before it."""

    source: int  # the subfield's index in the field
    code: str
    punctuation: str  # what the rule puts before the subfield
    opens: str  # the bracket that the rule opens before the subfield
    closes: str  # the bracket that the rule closes after the subfield
    prefix: str  # a caption, such as "ISSN "
    replaces_stop: bool  # the rule's punctuation replaces a full stop that ends the previous subfield
    suppressed_before: int | None  # the index of the last suppressed subfield since the previous step
    trusts_recorded: bool  # any recorded punctuation before the subfield is used in place of the rule's


class Joiner:
    """The part of a plan that joins subfields into one passage. It has a step for each subfield."""

    def __init__(self, rule: Rule, selection: SubfieldSelection, style: HouseStyle) -> None:
        self._keys = keys = rule.joining
        self._punctuation = style.punctuation
        self._leading_words = style.leading_words if rule.role == "note" else frozenset()
        self.steps: list[JoinStep] = []
        printing = {*selection.sources, *selection.phrases}
        for index, (code, earlier) in zip(selection.sources, with_earlier_codes(selection.printed_codes)):
            before = look_up(keys.before, code, earlier) or " "
            if code in selection.undefined and before == " ":
                before = ". "
            brackets = look_up(keys.around, code, earlier)
            opens, closes = brackets[:1], brackets[1:]
            has_after_key = (code, "after", earlier[-1:]) in keys.before and before != " "
            if has_after_key and self._shares_brackets(code, closes):
                # The previous subfield's closing bracket moves to the end of this subfield.
                opens, closes = "", self.steps[-1].closes
                self.steps[-1].closes = ""
            # A house profile's punctuation is supplied even where the shipped rule trusts the record's.
            is_house_punctuation = "marks_recorded" not in rule.house_keys and look_up(
                rule.house_punctuation, code, earlier
            )
            step = JoinStep(
                source=index,
                code=code,
                punctuation=before,
                opens=opens,
                closes=closes,
                prefix=style.wording.say(look_up(keys.prefix, code, earlier)),
                replaces_stop=before == ": " or (code in keys.replace_stop and before.strip() in (",", ";")),
                suppressed_before=self._last_suppressed_before(index, selection.codes, printing),
                trusts_recorded=keys.marks_recorded and not is_house_punctuation,
            )
            self.steps.append(step)

    def _last_suppressed_before(self, index: int, codes: Sequence[str], printing: set[int]) -> int | None:
        """Return the index of the last suppressed subfield between the previous step and `index`.

        Control subfields, whose codes are digits, are skipped, since they carry no punctuation.
        """
        if self.steps:
            for earlier in range(index - 1, self.steps[-1].source, -1):
                if earlier not in printing and codes[earlier].isalpha():
                    return earlier
        return None

    def _shares_brackets(self, code: str, closes: str) -> bool:
        """Should this subfield go inside the previous subfield's brackets?

        A meeting's $n, $d and $c share one pair: "(3rd : 1990 : Leeds)". `closes` is the closing bracket that
        the rule gives the subfield here, if any, and it must not differ from the previous subfield's. A code
        that the rule never puts in brackets does not share.
        """
        takes_brackets = closes or any(key[0] == code and pair for key, pair in self._keys.around.items())
        if not (takes_brackets and self.steps[-1].closes):
            return False
        return closes in ("", self.steps[-1].closes)

    def join(self, values: Sequence[str], recorded: Sequence[str], addresses: Mapping[int, str]) -> Passage:
        """Join the values of the printed subfields into a passage.

        `recorded` has the values of all the field's subfields, suppressed ones too. `addresses` has the URL
        of each subfield that is a link, by its index in the field.
        """
        body = Passage()
        earlier_pieces = []
        in_brackets = False
        for step, value in zip(self.steps, values):
            opens = bool(step.opens) and self._should_open_bracket(body.text, step, value)
            if body.text:
                self._add_punctuation(body, step, recorded, value)
                if len(body.text) > _LONGEST_PIECE:
                    earlier_pieces.append(body)
                    body = Passage()
            if opens:
                in_brackets = True
                body.add(step.opens, "punctuation")
            if step.prefix and not _has_prefix(value, step.prefix):
                body.add(step.prefix, "constant")
            address = addresses.get(step.source, "")
            if in_brackets and step.closes:  # the subfield's final punctuation goes outside the bracket
                in_brackets = False
                inner = self._punctuation.bare(value) or value
                is_closed = inner.endswith(step.closes) and balanced(inner) != inner
                body.add_value(inner, address, "" if is_closed else step.closes)
                body.add(value.removeprefix(inner))
            else:
                body.add_value(value, address)
        return _as_one([*earlier_pieces, body]) if earlier_pieces else body

    def _should_open_bracket(self, ending: str, step: JoinStep, value: str) -> bool:
        """Should the rule's bracket be supplied, or has the cataloguer already set the subfield apart?

        `ending` is the text so far, and `value` is the subfield that comes next.
        """
        if step.trusts_recorded and step.code.isalpha() and self._punctuation.ends_in_punctuation(ending):
            return False
        if ends_in_dash(ending):
            return False
        if self._keys.marks_recorded:
            return not is_bracketed(value)
        return not value.startswith("[" if step.opens == "[" else "(")

    def _add_punctuation(self, body: Passage, step: JoinStep, recorded: Sequence[str], value: str) -> None:
        """Add the punctuation and spaces that go between the body so far and the next subfield."""
        wanted = step.punctuation
        follows_suppressed = step.suppressed_before is not None
        if wanted == " " and not follows_suppressed and body.text[-1] not in "-—" and value[0] != ".":
            body.add(" ")  # the commonest case
            return
        if (follows_suppressed or step.replaces_stop or "--" in wanted) and body.last_kind == "data":
            body.revise_ending(self._adjust_recorded_punctuation(body.text, step, recorded))
        if (
            value[0] == "."
            and step.code in self._keys.close_up
            and not _ENDS_IN_DATE_OR_SCALE.search(body.text[-6:])
        ):
            return  # a Cutter follows its class number with no space
        if step.trusts_recorded and "--" not in wanted and self._space_is_enough(body.text, wanted, value):
            wanted = " "
        if wanted in (" : ", " ; ", " + ") and body.text[-1] == "." and body.text[-2:-1].isdigit():
            body.revise_ending(body.text[:-1])  # a stop after a digit cannot be an abbreviation's
        supplied = self._punctuation.between(body.text, wanted, value)
        if supplied[:1] == " " and ends_open(body.text):
            body.add(" ", "room")
            supplied = supplied[1:]
        body.add(supplied, "punctuation" if supplied.strip() else "data")

    def _space_is_enough(self, ending: str, wanted: str, value: str) -> bool:
        """Can the rule's punctuation be left out, in a field whose recorded punctuation is trusted?

        It can before a qualifier in parentheses, after recorded punctuation, and in a note after one of the
        profile's `leading_words`, which run straight into the next subfield.
        """
        is_qualifier = value[0] == "(" and wanted[0] != " "
        reads_on = wanted == "; " and ending[-20:].rpartition(" ")[2] in self._leading_words
        return is_qualifier or reads_on or self._punctuation.ends_in_punctuation(ending)

    def _adjust_recorded_punctuation(self, text: str, step: JoinStep, recorded: Sequence[str]) -> str:
        """Return the text so far, with its final punctuation made to suit the next subfield.

        A suppressed subfield's punctuation is kept: without its $h, $aTides$h[map] :$ba guide prints as
        "Tides : a guide". Punctuation that the rule's dash or comma replaces is removed.
        """
        if step.suppressed_before is not None:
            carried = closing_punctuation(recorded[step.suppressed_before].rstrip())
            if carried:
                text = without_dangling(text) or text
                if carried == " :":  # the colon replaces any punctuation that the text ends with
                    text = self._punctuation.bare(text) or text
                if carried[0] == " " or self._punctuation.between(text, carried + " ", " ") != " ":
                    text += carried
        if "--" in step.punctuation:
            return self._punctuation.before_dash(text, spaced=step.punctuation != "--")
        if step.replaces_stop:
            return self._punctuation.without_stop(text) or text
        return text


def _as_one(pieces: list[Passage]) -> Passage:
    """Put together the pieces of a very long field."""
    whole = Passage()
    for piece in pieces:
        whole.continue_with(piece)
    return whole


def _has_prefix(value: str, prefix: str) -> bool:
    """Has the cataloguer already typed the rule's caption, such as "ISSN ", in the subfield?

    A caption of five letters or more, such as "grant", counts wherever it is in the value.
    """
    caption = prefix.strip(" :\xa0").casefold()
    return value.startswith(prefix) or (len(caption) > 4 and caption in value.casefold())
