"""Tests of a field's own words."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

from pymarc import Field
from stdnum import isbn, issn

from renderer.characters import clean
from renderer.checking.evidence import Evidence, Fault, Shape, Trial, listed, quotable, with_value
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
_NO_MARK = " \"'”’»"


def needs(check: Check, shape: Shape) -> Trial:
    def trial(field: Field, _: Evidence) -> Iterator[Fault]:
        if not any(code in check.needs and value.strip(" .,:;/") for code, value in field.subfields):
            yield Fault({"codes": listed(f"${code}" for code in check.needs)})

    return trial


def marks(check: Check, shape: Shape) -> Trial | None:
    """The mark is looked for on the last subfield of text before the one that it introduces."""
    texts = [index for index, code in enumerate(shape.codes) if code.islower() and code != "i"]
    before = dict(zip(texts[1:], texts, strict=False))
    places = [(index, wanted) for index, wanted in _places(check.marks, shape) if index in before]

    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        for index, wanted in places:
            text, (code, value) = field.subfields[before[index]][1], field.subfields[index]
            ending = text.rstrip(_NO_MARK + "\u200e\u200f")[-1:]
            if ending not in wanted and value.lstrip()[:1] not in wanted + "(" and ending.isascii():
                mark = f" {wanted[0]}" if wanted[0] in ":;/=" else wanted[0]
                mended = evidence.describer.punctuation.bare(text.rstrip()) + mark
                yield Fault({"code": f"${code}", "mark": mark}, [with_value(field, before[index], mended)])
                return

    return trial if places else None


def matches(check: Check, shape: Shape) -> Trial | None:
    is_of_links = shape.rule.links.follow and shape.rule.links.follow in check.matches

    def is_wrong(pattern: re.Pattern[str], value: str, evidence: Evidence) -> bool:
        is_bare = is_of_links and not re.search(r"[()\s]", value)
        return not (pattern.search(value) or (is_bare and _is_local_number(value, evidence)))

    return _of_values(check.matches, shape, is_wrong)


def _is_local_number(value: str, evidence: Evidence) -> bool:
    """A bare number is right if the profile says whose it is, it is shaped like the 001, or it is found."""
    return bool(
        evidence.describer.profile.settings["agency"]
        or re.sub(r"\d", "0", value.rstrip(".")) == re.sub(r"\d", "0", record_id(evidence.record) or " ")
        or evidence.related.find([value]) is not None
    )


def forbids(check: Check, shape: Shape) -> Trial | None:
    return _of_values(
        check.forbids,
        shape,
        lambda pattern, value, _: bool(pattern.search(value)),
        lambda pattern, value: pattern.sub("", value),
    )


def valid(check: Check, shape: Shape) -> Trial | None:
    def is_wrong(name: str, value: str, evidence: Evidence) -> bool:
        if name in _NUMBERS:
            pattern, is_valid = _NUMBERS[name]
            return not ((found := pattern.match(value)) and is_valid(found[1]))
        code = relator_code(value) if name == "relators" else value.rstrip(" .,")
        return "://" not in code and code not in evidence.describer.wording.code_list(name)

    return _of_values(check.valid, shape, is_wrong)


def typed_constant(_: Check, shape: Shape) -> Trial | None:
    framing, joining = shape.rule.framing, shape.rule.joining
    is_supplied = framing.use_constant and framing.constant.endswith((":", "In"))
    constants = [framing.constant] * is_supplied
    if is_supplied or shape.rule.links.follow:  # a note that asks for no constant may begin with its own
        constants += framing.other_constants
    texts = (i for i, code in enumerate(shape.codes) if code.islower() and code != framing.phrase)
    opening = next(texts, None)
    prefixes = [(i, joining.prefix.get((code, "", ""), "").strip()) for i, code in enumerate(shape.codes)]
    prefixes = [(index, prefix) for index, prefix in prefixes if prefix in _NUMBER_NAMES]

    def trial(field: Field, _: Evidence) -> Iterator[Fault]:
        if opening is not None and ":" in (value := field.subfields[opening][1]):
            value = clean(value)
            for constant in constants:
                if (rest := without_constant(value, constant)) != value:
                    is_own = constant == framing.constant and value[len(constant) - 1] == ":"
                    fails = is_own or bool(shape.rule.links.follow)  # earlier releases knew no other
                    mended = with_value(field, opening, rest)
                    yield Fault({"constant": constant}, [mended], fails_builds=fails)
                    break
        for index, prefix in prefixes:
            if (value := field.subfields[index][1].lstrip()).startswith(prefix):
                mended = with_value(field, index, value.removeprefix(prefix).lstrip(": "))
                yield Fault({"constant": prefix}, [mended])

    return trial if constants or prefixes else None


def _places(table: Mapping[str, Value], shape: Shape) -> list[tuple[int, Value]]:
    return [
        (index, value)
        for index, code in enumerate(shape.codes)
        for codes, value in table.items()
        if code in codes
    ]


def _of_values(
    table: Mapping[str, Value],
    shape: Shape,
    is_wrong: Callable[[Value, str, Evidence], bool],
    mended: Callable[[Value, str], str] = lambda *_: "",
) -> Trial | None:
    places = _places(table, shape)

    def trial(field: Field, evidence: Evidence) -> Iterable[Fault]:
        for index, wanted in places:
            code, recorded = field.subfields[index]
            if is_wrong(wanted, value := clean(recorded), evidence):
                details = {"code": f"${code}", "value": quotable(value)}
                yield Fault(details, [with_value(field, index, mended(wanted, value))])

    return trial if places else None
