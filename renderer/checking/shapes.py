"""Tests a field by its tag, indicators and subfield codes."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import combinations

from pymarc import Field

from renderer.checking.evidence import (
    Defect,
    Evidence,
    FieldShape,
    Test,
    Trial,
    or_list,
    with_indicator,
    with_subfields,
)
from renderer.checking.nonfiling import correct_nonfiling_count
from renderer.profiles.checks import Check
from renderer.reading.codes import ORDINARY, is_system_field

_LOCAL_SUBFIELD = "9"


def _decided_by_shape(test: Callable[[Check, FieldShape], Iterator[Defect]]) -> Test:
    """Make a test from a function that needs only a shape. Every field of that shape gets the same
    defects.
    """

    def prepared(check: Check, shape: FieldShape) -> Trial | None:
        found = list(test(check, shape))
        return (lambda *_: found) if found else None

    return prepared


@_decided_by_shape
def always(_: Check, __: FieldShape) -> Iterator[Defect]:
    """Report every field that the check applies to. The check's tags and conditions are the whole test."""
    yield Defect()


@_decided_by_shape
def undefined_tag(_: Check, shape: FieldShape) -> Iterator[Defect]:
    """Find a tag that neither the format nor the house profile defines. It is an error if text goes
    unprinted.
    """
    if not (shape.definition or shape.is_local):
        # A tag below 100 holds a number or code, and few of those would print even if the tag were right.
        is_lost = not shape.rule.role and shape.tag >= "100"
        yield Defect(severity="error" if is_lost else "advice")


def undefined_indicator(_: Check, shape: FieldShape) -> Trial | None:
    """Find an indicator value that the format does not define for the tag, such as the 5 in `100 5#`."""
    if not (shape.definition and shape.codes) or shape.tag == "880":
        return None
    wrong = [
        (number, allowed)
        for number, allowed in enumerate(shape.definition.indicators)
        if shape.indicators[number] not in allowed + "|"
    ]

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        for number, allowed in wrong:
            words = ["a digit"] if len(allowed) == 10 else [each.strip() or "a blank" for each in allowed]
            if shape.rule.headings.nonfiling == f"ind{number + 1}":
                allowed = str(correct_nonfiling_count(field, shape, evidence))
            details = {
                "which": ("first", "second")[number],
                "value": shape.indicators[number].strip() or "blank",
                "allowed": or_list(words),
            }
            yield Defect(details, [with_indicator(field, number, value) for value in allowed])

    return trial if wrong else None


def undefined_subfield(_: Check, shape: FieldShape) -> Trial | None:
    """Find a subfield code that the format does not define for the tag. $9 and local codes are allowed."""
    if not shape.definition:
        return None
    defined = shape.definition.subfields + _LOCAL_SUBFIELD
    wrong = [
        code for code in dict.fromkeys(shape.codes) if code not in defined and not _is_local_code(code, shape)
    ]

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        for code in wrong:
            # The subfield's text either prints by guesswork or is left out, so no correction can be
            # tried. A control subfield is not meant to print, so its correction is to remove it.
            is_control = code in evidence.describer.profile.settings["control_subfields"]
            without = with_subfields(field, (each for each in field.subfields if each.code != code))
            yield Defect({"code": f"${code}"}, [without] if is_control else None)

    return trial if wrong else None


def _is_local_code(code: str, shape: FieldShape) -> bool:
    """Say whether a subfield code is a library system's local code, and not a typing error.

    A sign such as $% is always a local code. A capital is a local code only if the field's printing rule
    names it, or if the tag is one that systems use, such as 952.
    """
    return code not in ORDINARY and (
        not code.isalpha() or shape.rule.names(code) or is_system_field(shape.tag)
    )


@_decided_by_shape
def repeated_subfield(_: Check, shape: FieldShape) -> Iterator[Defect]:
    """Find a repeat of a subfield that the format does not allow to repeat, such as a second 245 $a."""
    if definition := shape.definition:
        for code, count in Counter(shape.codes).items():
            if count > 1 and code in definition.subfields and code not in definition.repeatable_subfields:
                is_suppressed = code in shape.rule.subfields.silent or (code.isdigit() and code != "3")
                yield Defect({"code": f"${code}"}, severity="advice" if is_suppressed else "")


@_decided_by_shape
def order(check: Check, shape: FieldShape) -> Iterator[Defect]:
    """Find the first pair of subfields that are not in the order that the check's `order` key gives.

    Only the first occurrence of each code counts, since a repeat may begin a second group of subfields.
    """
    pairs = [pair for groups in check.order for pair in combinations(groups.split(), 2)]
    for first, second in combinations(dict.fromkeys(shape.codes), 2):
        if any(second in earlier and first in later for earlier, later in pairs):
            yield Defect({"code": f"${second}", "other": f"${first}"})
            return
