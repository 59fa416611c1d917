"""Tests of a field's own words."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

from pymarc import Field
from stdnum import isbn, issn

from renderer.articles import nonfiling_count
from renderer.characters import clean, filing_text
from renderer.checking.evidence import Details, Evidence, Shape, Trial, listed
from renderer.describing.conversions import relator_code
from renderer.describing.fields.phrasing import without_constant
from renderer.profiles.checks import Check

Value = TypeVar("Value")

_NUMBERS = {
    "isbn": (re.compile(r"(?:ISBN:? *)?([0-9][0-9 -]{7,15}[0-9Xx])(?![\w-])"), isbn.is_valid),
    "issn": (re.compile(r"(?:ISSN:? *)?([0-9]{4}[ -]?[0-9]{3}[0-9Xx])(?![\w-])"), issn.is_valid),
}
_NUMBER_NAMES = ("ISBN", "ISSN", "CODEN")
_NO_MARK = " \"'”’»"


def needs(check: Check, shape: Shape) -> Trial:
    def trial(field: Field, _: Evidence) -> Iterator[Details]:
        if not any(code in check.needs and value.strip(" .,:;/") for code, value in field.subfields):
            yield {"codes": listed(f"${code}" for code in check.needs)}

    return trial


def marks(check: Check, shape: Shape) -> Trial | None:
    """The mark is looked for on the last subfield of text before the one that it introduces."""
    texts = [index for index, code in enumerate(shape.codes) if code.isalpha() and code != "i"]
    before = dict(zip(texts[1:], texts, strict=False))
    places = [(index, wanted) for index, wanted in _places(check.marks, shape) if index in before]

    def trial(field: Field, _: Evidence) -> Iterator[Details]:
        for index, wanted in places:
            text, (code, value) = field.subfields[before[index]][1], field.subfields[index]
            ending = text.rstrip(_NO_MARK + "\u200e\u200f")[-1:]
            if ending not in wanted and value.lstrip()[:1] not in wanted + "(" and ending.isascii():
                yield {"code": f"${code}", "mark": f" {wanted[0]}" if wanted[0] in ":;/=" else wanted[0]}
                return

    return trial if places else None


def matches(check: Check, shape: Shape) -> Trial | None:
    def is_wrong(pattern: re.Pattern[str], value: str, evidence: Evidence) -> bool:
        # A bare number is right in a library that has said whose it is, and wherever it finds its record.
        if shape.rule.follow and shape.rule.follow in check.matches and not re.search(r"[()\s]", value):
            has_agency = evidence.describer.profile.settings["agency"]
            return not (has_agency or pattern.search(value) or evidence.related.find([value]) is not None)
        return not pattern.search(value)

    return _of_values(check.matches, shape, is_wrong)


def forbids(check: Check, shape: Shape) -> Trial | None:
    return _of_values(check.forbids, shape, lambda pattern, value, _: bool(pattern.search(value)))


def valid(check: Check, shape: Shape) -> Trial | None:
    def is_wrong(name: str, value: str, evidence: Evidence) -> bool:
        if name in _NUMBERS:
            pattern, is_valid = _NUMBERS[name]
            return not ((found := pattern.match(value)) and is_valid(found[1]))
        code = relator_code(value) if name == "relators" else value.rstrip(" .,")
        return "://" not in code and code not in evidence.describer.wording.code_list(name)

    return _of_values(check.valid, shape, is_wrong)


def typed_constant(_: Check, shape: Shape) -> Trial | None:
    rule = shape.rule
    constants = [rule.constant] * (rule.use_constant and rule.constant.endswith((":", "In"))) + [
        *rule.other_constants
    ]
    opening = next((i for i, code in enumerate(shape.codes) if code.isalpha() and code != rule.phrase), None)
    prefixes = [(i, rule.prefix.get((code, "", ""), "").strip()) for i, code in enumerate(shape.codes)]
    prefixes = [(index, prefix) for index, prefix in prefixes if prefix in _NUMBER_NAMES]

    def trial(field: Field, _: Evidence) -> Iterator[Details]:
        if opening is not None and ":" in (value := field.subfields[opening][1]):
            value = clean(value)
            typed = [constant for constant in constants if without_constant(value, constant) != value]
            yield from ({"constant": constant} for constant in typed[:1])
        for index, prefix in prefixes:
            if field.subfields[index][1].lstrip().startswith(prefix):
                yield {"constant": prefix}

    return trial if constants or prefixes else None


def nonfiling(check: Check, shape: Shape) -> Trial | None:
    indicator = shape.indicators[shape.rule.nonfiling == "ind2"]
    if not (shape.rule.nonfiling and indicator.isdigit() and "a" in shape.codes):
        return None
    count = int(indicator)

    def trial(field: Field, evidence: Evidence) -> Iterator[Details]:
        title, articles = field["a"].lstrip(), evidence.describer.profile.articles
        # Only the title proper is sure to be in the record's language.
        language = evidence.language if shape.rule.role == "title" else ""
        right = nonfiling_count(title, articles, language, guess=bool(count))
        if count == right or (not count and any(pattern.search(title) for pattern in check.forbids.values())):
            return
        filed = filing_text(title, count)
        is_marked = filing_text(title) != clean(title)  # by non-sorting marks, which settle it
        is_short = count < right and title[:count].endswith(" ") and not title[count : count + 1].isalnum()
        if is_marked or is_short or (not title[: count + 1].isascii() and filed == filing_text(title, right)):
            return  # older counts leave the marks after an article, and may include a diacritic
        is_word = title[count - 1 : count] in (" ", "'", "-") and not right
        if not (is_word and language.isalpha() and language not in articles):
            yield {"count": count, "right": right, "filed": _start(filed.rstrip(" .,:;/="))}

    return trial


def _places(table: Mapping[str, Value], shape: Shape) -> list[tuple[int, Value]]:
    return [
        (index, value)
        for index, code in enumerate(shape.codes)
        for codes, value in table.items()
        if code in codes
    ]


def _of_values(
    table: Mapping[str, Value], shape: Shape, is_wrong: Callable[[Value, str, Evidence], bool]
) -> Trial | None:
    places = _places(table, shape)

    def trial(field: Field, evidence: Evidence) -> Iterable[Details]:
        for index, wanted in places:
            code, recorded = field.subfields[index]
            if is_wrong(wanted, value := clean(recorded), evidence):
                yield {"code": f"${code}", "value": _start(value)}

    return trial if places else None


def _start(text: str) -> str:
    return f"{text[:30]}..." if len(text) > 33 else text
