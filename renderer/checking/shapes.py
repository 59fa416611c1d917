"""Tests that a field's tag, indicators and subfield codes settle."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import combinations

from renderer.checking.evidence import Details, Shape, Test, Trial, listed
from renderer.profiles.checks import Check

_LOCAL = "9"


def _settled(test: Callable[[Check, Shape], Iterator[Details]]) -> Test:
    def prepared(check: Check, shape: Shape) -> Trial | None:
        found = list(test(check, shape))
        return (lambda *_: found) if found else None

    return prepared


@_settled
def always(_: Check, __: Shape) -> Iterator[Details]:
    yield {}


@_settled
def undefined_tag(_: Check, shape: Shape) -> Iterator[Details]:
    if not (shape.definition or shape.is_own):
        yield {}


@_settled
def undefined_indicator(_: Check, shape: Shape) -> Iterator[Details]:
    if shape.definition and shape.codes and shape.tag != "880":
        for which, value, allowed in zip(
            ("first", "second"), shape.indicators, shape.definition.indicators, strict=True
        ):
            if value not in allowed + "|":
                words = ["a digit"] if len(allowed) == 10 else [each.strip() or "a blank" for each in allowed]
                yield {"which": which, "value": value.strip() or "blank", "allowed": listed(words)}


@_settled
def undefined_subfield(_: Check, shape: Shape) -> Iterator[Details]:
    for code in dict.fromkeys(shape.codes):
        if shape.definition and code not in shape.definition.subfields + _LOCAL:
            yield {"code": f"${code}"}


@_settled
def repeated_subfield(_: Check, shape: Shape) -> Iterator[Details]:
    if definition := shape.definition:
        for code, count in Counter(shape.codes).items():
            if count > 1 and code in definition.subfields and code not in definition.repeatable_subfields:
                yield {"code": f"${code}"}


@_settled
def order(check: Check, shape: Shape) -> Iterator[Details]:
    """Only the first of each code counts, since a repeat may begin a second run."""
    pairs = [pair for groups in check.order for pair in combinations(groups.split(), 2)]
    for first, second in combinations(dict.fromkeys(shape.codes), 2):
        if any(second in earlier and first in later for earlier, later in pairs):
            yield {"code": f"${second}", "other": f"${first}"}
            return
