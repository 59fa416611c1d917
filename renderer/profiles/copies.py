"""Where a library system's export keeps its copies."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from renderer.profiles.conditions import Circumstances, Term


@dataclass(frozen=True, slots=True)
class CopyLayout:
    """The keys are described in docs/copies.md."""

    name: str
    tags: tuple[str, ...] = ()
    shape: tuple[tuple[Term, ...], ...] = ()
    repeats: str = ""
    matches: Mapping[str, re.Pattern[str] | None] = field(default_factory=dict)
    keep: Mapping[str, re.Pattern[str] | None] = field(default_factory=dict)
    hidden: Mapping[str, re.Pattern[str] | None] = field(default_factory=dict)

    within: tuple[str, ...] = ()
    link: Mapping[str, str] = field(default_factory=dict)

    place: tuple[str, ...] = ()
    library: tuple[str, ...] = ()
    prefix: str = ""
    call_number: str = ""
    suffix: str = ""
    scheme: str = ""
    volume: str = ""
    copy: str = ""
    barcode: str = ""
    note: str = ""
    held: str = ""
    constant: str = ""

    def fits(self, indicators: tuple[str, str], values: Mapping[str, list[str]]) -> bool:
        """`values` has the field's subfields that are not empty, by code."""
        circumstances = Circumstances(indicators, values, ())
        return (
            any(all(term.holds(circumstances) for term in terms) for terms in self.shape)
            and all(len(values.get(code, ())) > 1 for code in self.repeats)
            and all(
                pattern.search(value)
                for code, pattern in self.matches.items()
                for value in values.get(code, ())
                if pattern
            )
        )
