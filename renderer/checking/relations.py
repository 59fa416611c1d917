"""Tests a field against the record's other fields, and against related records."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from pymarc import Field, Record

from renderer.characters import clean
from renderer.checking.evidence import Defect, Evidence, FieldShape, Trial, or_list, shortened
from renderer.describing.control_numbers import numbers_of
from renderer.describing.fields.linkage import linkage_in, linkage_of, run_in_text
from renderer.describing.history.serials import read_link
from renderer.describing.worksheet import record_id
from renderer.profiles.checks import Check, is_among
from renderer.reading import analytic_level

_WORD = re.compile(r"\w+")
_QUALIFIER = re.compile(r"\((?:[^()]|\([^()]*\))*\)")
_TITLES = ("130", "210", "222", "240", "245", "246", "247")
_STOP_WORDS = {"the", "a", "an", "and", "of", "for"}


def repeated_field(_: Check, shape: FieldShape) -> Trial | None:
    """Find a second occurrence of a field that the format does not allow to repeat, such as 245."""

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        if _first_at_same_level(evidence.fields[field.tag], field) is not field:
            yield Defect()

    return trial if shape.definition and not shape.definition.repeats else None


def only_one(check: Check, _: FieldShape) -> Trial:
    """Find each field after the first among tags that exclude one another, such as a 110 after a 100."""

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        fields = evidence.record.fields
        rivals = (other for other in fields if other.tag[0] in check.tags and check.covers(other.tag))
        if (first := _first_at_same_level(rivals, field)) is not field:
            yield Defect({"other": first.tag})

    return trial


def _first_at_same_level(fields: Iterable[Field], field: Field) -> Field:
    """Return the first of the fields at this field's analytic level. In UKMARC each level may have its own
    245.
    """
    return next(other for other in fields if analytic_level(other) == analytic_level(field))


def needs_field(check: Check, shape: FieldShape) -> Trial:
    """Make the test for a field that depends on another, as a hidden 780 depends on a 580 note.

    The field has a defect if the record lacks all the tags that the check names, and no note explains it.
    """
    tags = check.needs_field

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        if tags not in evidence.has_tags:
            evidence.has_tags[tags] = any(is_among(tag, tags) for tag in evidence.fields)
        if not (evidence.has_tags[tags] or is_explained_by_note(field, evidence)):
            # The reader loses information when the needed field is absent, so this is always an error.
            yield Defect({"tags": or_list(tags.split())}, severity="error")

    def is_explained_by_note(field: Field, evidence: Evidence) -> bool:
        """Say whether a note makes up for the missing field.

        The note must have one of the tags in the check's `needs_note`. It must either contain every
        significant word of this field's title, or be a 5XX that matches the check's `telling` pattern.
        """
        title = _title_words(next(filter(None, map(field.get, shape.rule.headings.heading)), ""))
        notes = [note for tag in check.needs_note.split() for note in evidence.fields.get(tag, ())[:50]]
        return any(
            (check.telling and note.tag[0] == "5" and check.telling.search(note.value()))
            or (title and title <= _words(note.value()))
            for note in notes
        )

    return trial


def half_group(_: Check, shape: FieldShape) -> Trial | None:
    """Make the test for a field that should be one of a pair, but is alone.

    "Formed by the union of: A and: B" needs two `780 04` fields, so a single one is a defect.
    """

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        others = (other for other in evidence.fields[field.tag] if other is not field)
        if not any(other.indicator2 == field.indicator2 for other in others):
            yield Defect({"constant": shape.rule.framing.constant})

    return trial if "and" in shape.rule.framing.group else None


def no_partner(_: Check, shape: FieldShape) -> Trial | None:
    """Find an 880 with no $6, or a field whose $6 names a partner that the record lacks."""

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        tag, occurrence, _ = linkage_of(field)
        if shape.tag == "880" and not tag:
            yield Defect({"cause": "it has no $6 to say which field it stands for"}, severity="error")
        # One of the two partners must be an 880. The occurrence number 00 means that there is no partner.
        is_880 = shape.tag == "880"
        names_partner = tag and (tag == "880") != is_880 and occurrence.strip("0")
        if names_partner and not (id(field) in evidence.paired or evidence.is_fragment):
            cause = f"its $6 names a partner, but no {tag} has $6 {shape.tag}-{occurrence}"
            # This is only advice, because the field that is present still prints.
            yield Defect({"cause": cause}, severity="advice", fails_builds=shape.tag == "880")

    return trial if shape.tag == "880" or _has_linkage(shape) else None


def linkage(_: Check, shape: FieldShape) -> Trial | None:
    """Find a $6 that is not of the form 880-01, or that has the field's text run into it."""

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        value = field["6"]
        tag, occurrence, rest = linkage_in(value)
        is_880 = shape.tag == "880"
        if run_in_text(field.subfields, value) and (tag or not is_880):
            cause, severity = "has text run into it", "error"
        elif is_880 and not tag:
            return  # `no_partner` reports this
        elif (tag == "880") == is_880 or len(occurrence) < 2 or rest:
            cause = f"should be {'the tag of its partner' if is_880 else '880'}, a hyphen and two digits"
            severity = "error" if is_880 and tag == "880" else "advice"
        else:
            return
        yield Defect(
            {"value": shortened(clean(value)), "cause": cause}, severity=severity, fails_builds=False
        )

    return trial if _has_linkage(shape) else None


def _has_linkage(shape: FieldShape) -> bool:
    """Say whether a field has a $6 that the format defines as linkage. In a local field, $6 can mean
    anything.
    """
    return "6" in shape.codes and shape.definition is not None and "6" in shape.definition.subfields


def not_answered(_: Check, shape: FieldShape) -> Trial | None:
    """Find a linking entry whose related record has no reciprocal entry, such as a 780 with no 785 pointing
    back.
    """
    rule = shape.rule
    reciprocal = rule.links.reciprocal[:3]
    # The partners in a merger point to each other with the same tag, 785.
    tags = [reciprocal, shape.tag] if "result" in rule.framing.group else [reciprocal]

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        if (related := _related_record(field, rule.links.follow, evidence)) is None:
            return
        if any(evidence.related.links_back(related, tag, rule.links.follow) for tag in tags):
            return
        reciprocals = related.get_fields(*tags)
        if not any(_link_names_record(link, rule.headings.heading, evidence.record) for link in reciprocals):
            yield Defect({"reciprocal": reciprocal, "id": _id_for_message(related)})

    return trial if reciprocal and rule.links.follow in shape.codes else None


def other_title(_: Check, shape: FieldShape) -> Trial | None:
    """Find a linking entry whose $w leads to a record with a different title from the one that the entry
    gives.
    """
    rule = shape.rule
    codes = "".join(code for code in rule.headings.heading if code not in rule.headings.name)

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        related = _related_record(field, rule.links.follow, evidence)
        if (
            related is not None
            and related.get_fields(*_TITLES)
            and not _link_names_record(field, codes, related)
        ):
            title = next(iter(evidence.related.citation(related).get("title", ())), "")
            yield Defect({"title": title[:200], "id": _id_for_message(related)})

    return trial if rule.links.follow in shape.codes and any(code in shape.codes for code in codes) else None


def contradicted(_: Check, shape: FieldShape) -> Trial | None:
    """Find a 780 or 785 that a title history leaves out, because the dates or other records contradict it."""

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        if not (evidence.surroundings.resolvers and evidence.disputed_links):
            return
        link = read_link(field, evidence.record, evidence.describer, evidence.surroundings)
        if link and link in evidence.disputed_links:
            yield Defect({"title": shortened(link.name.title, 200)}, fails_builds=False)

    return trial if shape.rule.links.lineage else None


def _related_record(field: Field, code: str, evidence: Evidence) -> Record | None:
    """Return the record that a linking entry points to through subfield `code`, which is usually $w.

    Return None if that record cannot be found, or is the record being checked.
    """
    if not evidence.surroundings.resolvers:
        return None
    related = evidence.related.find(field.get_subfields(code))
    is_itself = related is not None and set(numbers_of(related)) & set(evidence.related.record_numbers)
    return None if is_itself else related


def _link_names_record(link: Field, codes: str, record: Record) -> bool:
    """Say whether the title in a linking entry matches a record. An entry with no title matches any record.

    `codes` are the entry's title subfields. A title matches if all its significant words, apart from
    qualifiers in parentheses, are in the record's title fields.
    """
    record_words = _words(" ".join(field.value() for field in record.get_fields(*_TITLES)))
    titles = [_title_words(title) for title in link.get_subfields(*codes)]
    return any(title <= record_words for title in titles if title) or not any(titles)


def _title_words(title: str) -> set[str]:
    """Return a title's significant words, without its qualifiers in parentheses."""
    return _words(_QUALIFIER.sub("", title))


def _words(text: str) -> set[str]:
    """Return the significant words of some text, in lower case and without diacritics."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", clean(text)) if not unicodedata.combining(c))
    return set(_WORD.findall(plain.casefold())) - _STOP_WORDS


def _id_for_message(related: Record) -> str:
    """Return " (001 123)", to name a related record in a message, or "" if it has no control number."""
    return f" (001 {identifier[:60]})" if (identifier := record_id(related)) else ""
