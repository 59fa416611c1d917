"""A statement while it is being made."""

import re

from renderer.describing.description import Mark, Statement
from renderer.describing.plans import Plan
from renderer.describing.punctuation import needs_stop

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_LETTER = re.compile(r"[^\W\d_]")


class Draft:
    """`text` is the body alone: the numeral, constant, brackets and final stop come in `finish`."""

    address = ""  # where its heading links to
    filing = ""
    is_phrase = False  # the constant is the record's own $i
    numeral = ""
    twin: "Draft | None" = None  # the same in the original script
    unpaired = False  # an 880 with no partner
    vocabulary = ""
    target: tuple[int, int] | None = None  # where the name or title is in the text

    def __init__(self, plan: Plan, tag: str, position: int, text: str, marks: list[Mark]) -> None:
        self.plan = plan
        self.tags: tuple[str, ...] = (tag,)
        self.fields: tuple[int, ...] = (position,)
        self.text = text
        self.marks = marks
        self.constant = plan.constant
        self.stop = plan.stop

    def link(self, start: int, end: int, address: str) -> None:
        """Make a stretch of the text a link, unless part of it is one already."""
        inside = [mark for mark in self.marks if mark[0] < end and mark[1] > start]
        if end > start and not any(mark[2] == "link" for mark in inside):
            self.marks = sorted([m for m in self.marks if m not in inside] + [(start, end, "link", address)])

    def finish(self, statements: list[Statement], vernacular: bool = False) -> None:
        plan, body = self.plan, self.text
        rule = plan.rule
        marks = self.marks
        direction = "" if body.isascii() else direction_of(body)
        if self.stop != "none" and body and needs_stop(body, self.stop):
            marks.append((len(body), len(body) + 1, "punctuation", ""))
            body += "."
        brackets = "" if rule.enclose and _enclosed(body, rule.enclose) else rule.enclose
        opens, closes = brackets[:1], brackets[1:]
        text, opening, heading = body, 0, ""
        if opens or self.constant or self.numeral or rule.traced_as:
            text, marks, opening = self._opened(body, opens, closes)
        if rule.role == "tracing" and not vernacular:
            heading = opens + body + closes
        elif rule.role == "reference" and self.target:
            heading = body[: self.target[1]]
        if not direction and (vernacular or self.unpaired):
            direction = "ltr"
        kind = rule.entry or rule.scheme
        values = (
            rule.role,
            plan.label,
            text,
            self.tags,
            self.fields,
            tuple(marks),
            opening,
            direction,
            vernacular,
        )
        statements.append(tuple.__new__(Statement, (*values, kind, heading, self.filing, rule.brief)))
        if self.twin and not rule.traced_as:
            if rule.role == "tracing":  # it shares its partner's numeral and constant
                self.twin.constant = ""
            self.twin.finish(statements, vernacular=True)

    def _opened(self, body: str, opens: str, closes: str) -> tuple[str, list[Mark], int]:
        text, marks = "", []
        constant = self.constant
        if self.plan.traced_as:
            constant, body, opens, closes = self.plan.traced_as, "", "", ""
        if self.numeral:
            text = self.numeral + " "
            marks.append((0, len(text), "constant", ""))
        opening = len(text)
        if opens:
            marks.append((len(text), len(text) + 1, "punctuation", ""))
            text += opens
        if constant:
            marks.append(
                (len(text), len(text) + len(constant), "phrase" if self.is_phrase else "constant", "")
            )
            text += constant
            opening = opening if opens else len(text)
            text += " " if body else ""
        if body:
            shift = len(text)
            marks += [(start + shift, end + shift, kind, url) for start, end, kind, url in self.marks]
            text += body
        if closes:
            marks.append((len(text), len(text) + 1, "punctuation", ""))
        return text + closes, marks, opening


def _enclosed(text: str, brackets: str) -> bool:
    """Is the whole text, but for a final stop, inside one pair of these brackets?"""
    if not text.startswith(brackets[0]):
        return False
    depth = 0
    for position, character in enumerate(text):
        depth += (character == brackets[0]) - (character == brackets[1])
        if not depth:
            return text[position + 1 :] in ("", ".")
    return False


def direction_of(text: str) -> str:
    """Text with any right-to-left script runs as most of its letters do, or as its first one does."""
    if not _RIGHT_TO_LEFT.search(text):
        return ""
    letters = "".join(_LETTER.findall(text))
    mostly = len(_RIGHT_TO_LEFT.findall(letters)) * 2 >= len(letters)
    return "rtl" if mostly or _RIGHT_TO_LEFT.match(letters) else "ltr"
