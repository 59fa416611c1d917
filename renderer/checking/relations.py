"""Tests that look at the record's other fields, and at related records."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from pymarc import Field, Record

from renderer.characters import clean
from renderer.checking.evidence import Evidence, Fault, Shape, Trial, listed, quotable
from renderer.describing.control_numbers import numbers_of
from renderer.describing.fields.linkage import linkage_in, linkage_of, run_in_text
from renderer.describing.worksheet import record_id
from renderer.profiles.checks import Check, is_among

_WORD = re.compile(r"\w+")
_QUALIFIER = re.compile(r"\((?:[^()]|\([^()]*\))*\)")
_TITLES = ("130", "210", "222", "240", "245", "246", "247")
_SLIGHT = {"the", "a", "an", "and", "of", "for"}


def repeated_field(_: Check, shape: Shape) -> Trial | None:
    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        if _first_of(evidence.fields[field.tag], field) is not field:
            yield Fault()

    return trial if shape.definition and not shape.definition.repeats else None


def only_one(check: Check, _: Shape) -> Trial:
    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        fields = evidence.record.fields
        rivals = (other for other in fields if other.tag[0] in check.tags and check.covers(other.tag))
        if (first := _first_of(rivals, field)) is not field:
            yield Fault({"other": first.tag})

    return trial


def _first_of(fields: Iterable[Field], field: Field) -> Field:
    """In UKMARC each analytic level has fields of its own."""
    return next(other for other in fields if getattr(other, "level", 0) == getattr(field, "level", 0))


def needs_field(check: Check, shape: Shape) -> Trial:
    tags = check.needs_field

    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        if tags not in evidence.answers:
            evidence.answers[tags] = any(is_among(tag, tags) for tag in evidence.fields)
        if not (evidence.answers[tags] or is_told(field, evidence)):
            yield Fault({"tags": listed(tags.split())}, severity="error")  # that field is lost

    def is_told(field: Field, evidence: Evidence) -> bool:
        """Does another note speak of a relationship, or any of these fields name the title?"""
        title = _title_words(next(filter(None, map(field.get, shape.rule.headings.heading)), ""))
        notes = [note for tag in check.needs_note.split() for note in evidence.fields.get(tag, ())[:50]]
        return any(
            (check.telling and note.tag[0] == "5" and check.telling.search(note.value()))
            or (title and title <= _words(note.value()))
            for note in notes
        )

    return trial


def half_group(_: Check, shape: Shape) -> Trial | None:
    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        others = (other for other in evidence.fields[field.tag] if other is not field)
        if not any(other.indicator2 == field.indicator2 for other in others):
            yield Fault({"constant": shape.rule.framing.constant})

    return trial if "and" in shape.rule.framing.group else None


def no_partner(_: Check, shape: Shape) -> Trial | None:
    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        tag, occurrence, _ = linkage_of(field)
        if shape.tag == "880" and not tag:
            yield Fault({"cause": "it has no $6 to say which field it stands for"}, severity="error")
        is_sound = tag and (tag == "880") != (shape.tag == "880")
        if is_sound and occurrence.strip("0") and not (id(field) in evidence.paired or evidence.is_fragment):
            cause = f"its $6 names a partner, but no {tag} has $6 {shape.tag}-{occurrence}"
            # What the record has still prints.
            yield Fault({"cause": cause}, severity="advice", fails_builds=shape.tag == "880")

    return trial if shape.tag == "880" or _has_linkage(shape) else None


def linkage(_: Check, shape: Shape) -> Trial | None:
    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        value = field["6"]
        tag, occurrence, rest = linkage_in(value)
        is_880 = shape.tag == "880"
        if run_in_text(field.subfields, value) and (tag or not is_880):
            cause, severity = "has text run into it", "error"
        elif is_880 and not tag:
            return  # it has no partner
        elif (tag == "880") == is_880 or len(occurrence) < 2 or rest:
            cause = f"should be {'the tag of its partner' if is_880 else '880'}, a hyphen and two digits"
            severity = "error" if is_880 and tag == "880" else "advice"
        else:
            return
        yield Fault({"value": quotable(clean(value)), "cause": cause}, severity=severity, fails_builds=False)

    return trial if _has_linkage(shape) else None


def _has_linkage(shape: Shape) -> bool:
    """In a local field, $6 can be anything."""
    return "6" in shape.codes and shape.definition is not None and "6" in shape.definition.subfields


def not_answered(_: Check, shape: Shape) -> Trial | None:
    rule = shape.rule
    reciprocal = rule.links.reciprocal[:3]
    # The partners in a merger answer each other with the same tag.
    tags = [reciprocal, shape.tag] if "result" in rule.framing.group else [reciprocal]

    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        if (related := _related(field, rule.links.follow, evidence)) is None:
            return
        if any(evidence.related.links_back(related, tag, rule.links.follow) for tag in tags):
            return
        answers = related.get_fields(*tags)
        if not any(_names(answer, rule.headings.heading, evidence.record) for answer in answers):
            yield Fault({"reciprocal": reciprocal, "id": _known_as(related)})

    return trial if reciprocal and rule.links.follow in shape.codes else None


def other_title(_: Check, shape: Shape) -> Trial | None:
    rule = shape.rule
    codes = "".join(code for code in rule.headings.heading if code not in rule.headings.name)

    def trial(field: Field, evidence: Evidence) -> Iterator[Fault]:
        related = _related(field, rule.links.follow, evidence)
        if related is not None and related.get_fields(*_TITLES) and not _names(field, codes, related):
            title = next(iter(evidence.related.citation(related).get("title", ())), "")
            yield Fault({"title": title[:200], "id": _known_as(related)})

    return trial if rule.links.follow in shape.codes and any(code in shape.codes for code in codes) else None


def _related(field: Field, code: str, evidence: Evidence) -> Record | None:
    """A link to its own record has nothing to compare."""
    if not evidence.surroundings.resolvers:
        return None
    related = evidence.related.find(field.get_subfields(code))
    is_itself = related is not None and set(numbers_of(related)) & set(evidence.related.own_numbers)
    return None if is_itself else related


def _names(link: Field, codes: str, record: Record) -> bool:
    """Are all the words of one of a link's titles, but for its qualifiers, among those of the record's?"""
    own = _words(" ".join(field.value() for field in record.get_fields(*_TITLES)))
    titles = [_title_words(title) for title in link.get_subfields(*codes)]
    return any(title <= own for title in titles if title) or not any(titles)


def _title_words(title: str) -> set[str]:
    return _words(_QUALIFIER.sub("", title))


def _words(text: str) -> set[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", clean(text)) if not unicodedata.combining(c))
    return set(_WORD.findall(plain.casefold())) - _SLIGHT


def _known_as(related: Record) -> str:
    return f" (001 {identifier[:60]})" if (identifier := record_id(related)) else ""
