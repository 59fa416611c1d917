"""Tests that look at the record's other fields, and at related records."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from pymarc import Field, Record

from renderer.characters import clean
from renderer.checking.evidence import Details, Evidence, Shape, Trial, listed
from renderer.describing.links.numbers import numbers_of
from renderer.describing.worksheet import record_id
from renderer.profiles.checks import Check, is_among

_WORD = re.compile(r"\w+")
_QUALIFIER = re.compile(r"\((?:[^()]|\([^()]*\))*\)")
_TITLES = ("130", "210", "222", "240", "245", "246", "247")
_LINKAGE = re.compile(r"\W*([0-9]{3})-([0-9]{2,})")
_SLIGHT = {"the", "a", "an", "and", "of", "for"}


def repeated_field(_: Check, shape: Shape) -> Trial | None:
    def trial(field: Field, evidence: Evidence) -> Iterator[Details]:
        if _first_of(evidence.fields[field.tag], field) is not field:
            yield {}

    return trial if shape.definition and not shape.definition.repeats else None


def only_one(check: Check, _: Shape) -> Trial:
    def trial(field: Field, evidence: Evidence) -> Iterator[Details]:
        rivals = (
            other
            for other in evidence.record.fields
            if other.tag[0] in check.tags and check.covers(other.tag)
        )
        if (first := _first_of(rivals, field)) is not field:
            yield {"other": first.tag}

    return trial


def _first_of(fields: Iterable[Field], field: Field) -> Field:
    """In UKMARC each analytic level has fields of its own."""
    return next(other for other in fields if getattr(other, "level", 0) == getattr(field, "level", 0))


def needs_field(check: Check, shape: Shape) -> Trial:
    def trial(field: Field, evidence: Evidence) -> Iterator[Details]:
        if check.needs_field not in evidence.answers:
            evidence.answers[check.needs_field] = any(
                is_among(tag, check.needs_field) for tag in evidence.fields
            )
        if not (evidence.answers[check.needs_field] or is_told(field, evidence)):
            yield {"tags": listed(check.needs_field.split())}

    def is_told(field: Field, evidence: Evidence) -> bool:
        """Does another note speak of a relationship, or name the title?"""
        title = _words(_QUALIFIER.sub("", _title_in(field, shape.rule.heading)))
        notes = [note for tag in check.needs_note.split() for note in evidence.fields.get(tag, ())[:50]]
        return any(
            (check.telling and check.telling.search(note.value()))
            or (title and title <= _words(note.value()))
            for note in notes
        )

    return trial


def half_group(_: Check, shape: Shape) -> Trial | None:
    def trial(field: Field, evidence: Evidence) -> Iterator[Details]:
        if not any(
            other is not field and other.indicator2 == field.indicator2
            for other in evidence.fields[field.tag]
        ):
            yield {"constant": shape.rule.constant}

    return trial if "and" in shape.rule.group else None


def no_partner(_: Check, __: Shape) -> Trial:
    def trial(field: Field, evidence: Evidence) -> Iterator[Details]:
        if not (linkage := _LINKAGE.match(field.get("6") or "")):
            yield {"cause": "it has no $6 to say which field it stands for"}
        elif int(linkage[2]) and id(field) in evidence.unpaired and not evidence.is_fragment:
            yield {"cause": f"its $6 names a partner, but no {linkage[1]} has $6 880-{linkage[2]}"}

    return trial


def not_answered(_: Check, shape: Shape) -> Trial | None:
    rule = shape.rule
    reciprocal = rule.reciprocal[:3]
    # The partners in a merger answer each other with the same tag.
    tags = [reciprocal, shape.tag] if "result" in rule.group else [reciprocal]

    def trial(field: Field, evidence: Evidence) -> Iterator[Details]:
        if (related := _related(field, rule.follow, evidence)) is None:
            return
        if any(evidence.related.links_back(related, tag, rule.follow) for tag in tags):
            return
        if not any(_names(answer, rule.heading, evidence.record) for answer in related.get_fields(*tags)):
            yield {"reciprocal": reciprocal, "id": _known_as(related)}

    return trial if reciprocal and rule.follow in shape.codes else None


def other_title(_: Check, shape: Shape) -> Trial | None:
    rule = shape.rule
    codes = "".join(code for code in rule.heading if code not in rule.name)

    def trial(field: Field, evidence: Evidence) -> Iterator[Details]:
        related = _related(field, rule.follow, evidence)
        if related is not None and related.get_fields(*_TITLES) and not _names(field, codes, related):
            title = next(iter(evidence.related.citation(related).get("title", ())), "")
            yield {"title": title[:200], "id": _known_as(related)}

    return trial if rule.follow in shape.codes and any(code in shape.codes for code in codes) else None


def _related(field: Field, code: str, evidence: Evidence) -> Record | None:
    """A link to its own record has nothing to compare."""
    if not evidence.surroundings.resolvers:
        return None
    related = evidence.related.find(field.get_subfields(code))
    return (
        None if related is None or set(numbers_of(related)) & set(evidence.related.own_numbers) else related
    )


def _names(link: Field, codes: str, record: Record) -> bool:
    """Are all the words of one of a link's titles, but for its qualifiers, among those of the record's?"""
    own = _words(" ".join(field.value() for field in record.get_fields(*_TITLES)))
    titles = [_words(_QUALIFIER.sub("", title)) for title in link.get_subfields(*codes)]
    return any(title <= own for title in titles if title) or not any(titles)


def _title_in(link: Field, codes: str) -> str:
    return next(filter(None, map(link.get, codes)), "")


def _words(text: str) -> set[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", clean(text)) if not unicodedata.combining(c))
    return set(_WORD.findall(plain.casefold())) - _SLIGHT


def _known_as(related: Record) -> str:
    return f" (001 {identifier[:60]})" if (identifier := record_id(related)) else ""
