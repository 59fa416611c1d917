"""Tests the text of a field's subfields."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

from pymarc import Field
from stdnum import isbn, issn

from renderer.characters import clean
from renderer.checking.evidence import Defect, Evidence, FieldShape, Trial, or_list, shortened, with_value
from renderer.describing.conversions import relator_code
from renderer.describing.plans.framing import without_constant
from renderer.describing.worksheet import record_id
from renderer.profiles.checks import Check

Value = TypeVar("Value")

_NUMBERS = {
    "isbn": (re.compile(r"(?:ISBN:? *)?([0-9][0-9 -]{7,15}[0-9Xx])(?![\w-])"), isbn.is_valid),
    "issn": (re.compile(r"(?:ISSN:? *)?([0-9]{4}[ -]?[0-9]{3}[0-9Xx])(?![\w-])"), issn.is_valid),
}
_NUMBER_NAMES = ("ISBN", "ISSN", "CODEN")
_AFTER_PUNCTUATION = " \"'”’»"  # spaces and quotation marks, which may follow a subfield's final punctuation


def needs(check: Check, shape: FieldShape) -> Trial:
    """Find a field that has text in none of the subfields that the check's `needs` key lists."""

    def trial(field: Field, _: Evidence) -> Iterator[Defect]:
        if not any(code in check.needs and value.strip(" .,:;/") for code, value in field.subfields):
            yield Defect({"codes": or_list(f"${code}" for code in check.needs)})

    return trial


def punctuation(check: Check, shape: FieldShape) -> Trial | None:
    """Find a subfield that lacks the punctuation before it, such as a 245 $c with no " /".

    The punctuation is looked for at the end of the previous subfield of text, and at the start of this one.
    """
    texts = [index for index, code in enumerate(shape.codes) if code.islower() and code != "i"]
    before = dict(zip(texts[1:], texts, strict=False))
    targets = [
        (index, wanted) for index, wanted in _subfields_in_table(check.marks, shape) if index in before
    ]

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        for index, wanted in targets:
            text, (code, value) = field.subfields[before[index]][1], field.subfields[index]
            ending = text.rstrip(_AFTER_PUNCTUATION + "\u200e\u200f")[-1:]
            if ending not in wanted and value.lstrip()[:1] not in wanted + "(" and ending.isascii():
                missing = f" {wanted[0]}" if wanted[0] in ":;/=" else wanted[0]
                corrected = evidence.describer.punctuation.bare(text.rstrip()) + missing
                yield Defect(
                    {"code": f"${code}", "mark": missing}, [with_value(field, before[index], corrected)]
                )
                return

    return trial if targets else None


def matches(check: Check, shape: FieldShape) -> Trial | None:
    """Find a subfield that does not match its pattern in the check's `matches` key.

    A linking entry's $w may lack its agency's code in parentheses, if it is one of the library's numbers.
    """
    checks_control_numbers = shape.rule.links.follow and shape.rule.links.follow in check.matches

    def is_wrong(pattern: re.Pattern[str], value: str, evidence: Evidence) -> bool:
        is_bare = checks_control_numbers and not re.search(r"[()\s]", value)
        return not (pattern.search(value) or (is_bare and _is_local_number(value, evidence)))

    return _trial_of_values(check.matches, shape, is_wrong)


def _is_local_number(value: str, evidence: Evidence) -> bool:
    """Say whether a $w with no agency's code, such as `$w12345`, is one of the library's control numbers.

    The number is accepted if the profile has an `agency` setting, if it differs from the record's 001 only in
    its digits, or if a related record has that number.
    """
    return bool(
        evidence.describer.profile.settings["agency"]
        or re.sub(r"\d", "0", value.rstrip(".")) == re.sub(r"\d", "0", record_id(evidence.record) or " ")
        or evidence.related.find([value]) is not None
    )


def forbids(check: Check, shape: FieldShape) -> Trial | None:
    """Find a subfield that matches its pattern in the check's `forbids` key. The correction removes the
    match.
    """
    return _trial_of_values(
        check.forbids,
        shape,
        lambda pattern, value, _: bool(pattern.search(value)),
        lambda pattern, value: pattern.sub("", value),
    )


def valid(check: Check, shape: FieldShape) -> Trial | None:
    """Find an invalid ISBN or ISSN, or a code that is not in the list that the check's `valid` key names."""

    def is_wrong(name: str, value: str, evidence: Evidence) -> bool:
        if name in _NUMBERS:
            pattern, is_valid = _NUMBERS[name]
            return not ((found := pattern.match(value)) and is_valid(found[1]))
        code = relator_code(value) if name == "relators" else value.rstrip(" .,")
        return "://" not in code and code not in evidence.describer.wording.code_list(name)

    return _trial_of_values(check.valid, shape, is_wrong)


def typed_constant(_: Check, shape: FieldShape) -> Trial | None:
    """Find a display constant that was typed into the field, as in `780 00 $tContinues: Port news` or
    `$xISSN`.
    """
    framing, joining = shape.rule.framing, shape.rule.joining
    is_supplied = framing.use_constant and framing.constant.endswith((":", "In"))
    constants = [framing.constant] if is_supplied else []
    if is_supplied or shape.rule.links.follow:  # a note with no supplied constant may have one keyed in
        constants += framing.other_constants
    texts = (i for i, code in enumerate(shape.codes) if code.islower() and code != framing.phrase)
    opening = next(texts, None)
    prefixes = [(i, joining.prefix.get((code, "", ""), "").strip()) for i, code in enumerate(shape.codes)]
    prefixes = [(index, prefix) for index, prefix in prefixes if prefix in _NUMBER_NAMES]

    def trial(field: Field, _: Evidence) -> Iterator[Defect]:
        if opening is not None and ":" in (value := field.subfields[opening][1]):
            value = clean(value)
            for constant in constants:
                if (rest := without_constant(value, constant)) != value:
                    # Outside linking entries, earlier releases reported only the rule's own constant.
                    # Any other constant must not fail a strict build that used to pass.
                    is_rules_constant = constant == framing.constant and value[len(constant) - 1] == ":"
                    fails = is_rules_constant or bool(shape.rule.links.follow)
                    corrected = with_value(field, opening, rest)
                    yield Defect({"constant": constant}, [corrected], fails_builds=fails)
                    break
        for index, prefix in prefixes:
            if (value := field.subfields[index][1].lstrip()).startswith(prefix):
                corrected = with_value(field, index, value.removeprefix(prefix).lstrip(": "))
                yield Defect({"constant": prefix}, [corrected])

    return trial if constants or prefixes else None


def _subfields_in_table(table: Mapping[str, Value], shape: FieldShape) -> list[tuple[int, Value]]:
    """Look up a field's subfields in a table keyed by strings of codes, and return (index, value) pairs.

    The table {"bc": X} and the subfields $a $b $c give [(1, X), (2, X)].
    """
    return [
        (index, value)
        for index, code in enumerate(shape.codes)
        for codes, value in table.items()
        if code in codes
    ]


def _trial_of_values(
    table: Mapping[str, Value],
    shape: FieldShape,
    is_wrong: Callable[[Value, str, Evidence], bool],
    corrected: Callable[[Value, str], str] = lambda *_: "",
) -> Trial | None:
    """Make a function that yields a defect for each subfield whose text fails `is_wrong`.

    `table` maps subfield codes to a requirement, such as a pattern. `is_wrong` is given the requirement, the
    subfield's text and the evidence. `corrected` returns the text that was probably meant, and by default
    leaves the subfield out. Return None if the field has none of the table's subfields.
    """
    targets = _subfields_in_table(table, shape)

    def trial(field: Field, evidence: Evidence) -> Iterable[Defect]:
        for index, wanted in targets:
            code, recorded = field.subfields[index]
            value = clean(recorded)
            if is_wrong(wanted, value, evidence):
                details = {"code": f"${code}", "value": shortened(value)}
                yield Defect(details, [with_value(field, index, corrected(wanted, value))])

    return trial if targets else None
