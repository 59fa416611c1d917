"""Parsing the conditions of `when` tables, and the references to parts of a record that conditions test."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

from renderer.tomlfile import Fault, text

# A subfield code. Some systems use capitals and signs; $ , and * mean other things in a profile.
CODE = r"[!-#%-)+\--~]"
# Terms that the engine supplies, each with the words for it and for its opposite. A profile adds its own
# terms under [conditions].
BUILT_IN = {
    "cards": ("it is on a card", "it is in a display"),
    "display": ("it is in a display", "it is on a card"),
    "paragraphs": ("it is on a card or in the ISBD view", "it is in the full or brief view"),
    "first": ("it is the first field with its tag", "an earlier field has the same tag"),
    "analytic": ("it has a level number", "it has no level number"),
    "answered": ("the related record links back", "the related record does not link back"),
}
# The built-in terms that are true for each purpose, which is the kind of output being made.
PURPOSES = {
    "cards": frozenset({"cards", "paragraphs"}),
    "display": frozenset({"display"}),
    "brief": frozenset({"display"}),  # a display of only the fields that the brief view needs
    "isbd": frozenset({"display", "paragraphs"}),
}


class Circumstances(NamedTuple):
    """Everything about a field and its record that a `when` table can depend on."""

    indicators: tuple[str, str]
    codes: Collection[str]  # the field's subfield codes
    facts: Collection[str]  # the names of the conditions and built-in terms that hold


class Term(NamedTuple):
    """One word of a condition: `ind1=01`, `$t` or a name, with `!` for its opposite."""

    subject: str  # "ind1", "ind2", "$" or a condition's name
    values: str  # the indicator values or subfield codes, of which any one will do
    wanted: bool  # false after "!"

    def __str__(self) -> str:
        equals = "=" if self.values and self.subject != "$" else ""
        return f"{'' if self.wanted else '!'}{self.subject}{equals}{self.values}"

    def holds(self, circumstances: Circumstances) -> bool:
        """Is the term true of a field in these circumstances?"""
        if self.subject == "$":
            found = any(code in circumstances.codes for code in self.values)
        elif self.values:
            first, second = circumstances.indicators
            indicator = second if self.subject == "ind2" else first
            found = (indicator.strip() or "#") in self.values
        else:
            found = self.subject in circumstances.facts
        return found == self.wanted


def terms(value: Any, key: str) -> tuple[Term, ...]:
    """Validate a condition, such as "cards ind1=01 !$i", and parse it into terms. `key` is for errors."""
    parsed = []
    for word in value.split() or [""]:
        found = re.fullmatch(rf"(!?)(?:(ind[12])=([0-9a-z#]+)|(\$)({CODE}+)|([a-z][a-z0-9-]*))", word)
        if not found:
            raise Fault(key, f"{word!r} is not a term; write ind1=0, ind2=#8, $t or a condition's name")
        negation, indicator, indicator_values, dollar, codes, name = found.groups()
        parsed.append(Term(indicator or dollar or name, indicator_values or codes or "", not negation))
    return tuple(parsed)


class Reference(NamedTuple):
    """A part of a record: `300`, `040$e`, `506/ind1`, `008/35-37` or `leader/18`. The leader's tag is LDR."""

    tag: str
    code: str  # a subfield code, "ind1", "ind2" or ""
    start: int
    end: int  # one past the last character position, or 0 if no position is given
    in_any_field: bool = False  # a test looks at every field with the tag, and not only the first

    def __str__(self) -> str:
        name = self.tag.replace("LDR", "Leader")
        if len(self.code) == 1:
            return f"{name} ${self.code}"
        if self.code:
            return f"{name} {self.code}"
        if self.end > self.start + 1:
            return f"{name}/{self.start:02}-{self.end - 1:02}"
        if self.end:
            return f"{name}/{self.start:02}"
        return name


def reference(value: Any, key: str) -> Reference:
    """Validate and parse the name of a part of a record, such as "040$e". `key` is for errors."""
    if value in ("format", "carrier"):
        return Reference(value, "", 0, 0)
    if found := re.fullmatch(r"(\d{3})/(ind[12])", text(value, key)):
        return Reference(found[1], found[2], 0, 0)
    if found := re.fullmatch(rf"any (\d{{3}})\$({CODE})", text(value, key)):
        return Reference(found[1], found[2], 0, 0, in_any_field=True)
    found = re.fullmatch(rf"(leader|\d\d\d)(?:\$({CODE})|/(\d\d)(?:-(\d\d))?)?", text(value, key))
    if not found:
        raise Fault(key, f"{value!r} is no part of a record; write 300, 040$e, 008/35-37 or leader/18")
    tag, code, first, last = found.groups()
    start, end = (int(first), int(last or first) + 1) if first else (0, 0)
    return Reference(tag.replace("leader", "LDR"), code or "", start, end)
