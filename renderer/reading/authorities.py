"""Finds the references that a MARC 21 authority record traces.

Each heading is returned as the bibliographic subject field that would hold it, so that the ordinary rules can
punctuate and file it. `400 1# $wnne$aEvans, Mary Ann` becomes `600 10 $aEvans, Mary Ann`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field, Indicators, Record

from renderer.reading.kinds import kind_of
from renderer.reading.record import provenance_of

# The kinds of catalogue entry that a heading can head, by the last two digits of its tag. A place (X51) can
# be a name, because a government is entered under it.
_ENTRY_KINDS = {
    **dict.fromkeys(("00", "10", "11", "51"), ("name", "subject")),
    "30": ("title", "subject"),
    **dict.fromkeys(("47", "48", "50", "55"), ("subject",)),
}
_DELETED = ("d", "o", "s", "x")  # in Leader/05: deleted, obsolete, split or replaced
_NOT_DISPLAYED = ("a", "b", "c", "d")  # in $w/3


class TracedReference(NamedTuple):
    """A 4XX or 5XX, together with the 1XX that it refers to."""

    source: Field
    target: Field
    is_see_also: bool
    kinds: tuple[str, ...]  # the kinds of entry that the target can head


def is_authority(record: Record) -> bool:
    """Is this an authority record? One that was keyed in without a leader is, if it has no title."""
    if provenance_of(record).leader_assumed:
        return "245" not in record and _established_heading(record) is not None
    return kind_of(record) == "authority"


def traced_references(record: Record) -> Iterator[TracedReference]:
    """Yield a reference for each 4XX and 5XX, unless its $w suppresses it or the record is deleted."""
    established = _established_heading(record)
    if established is None or str(record.leader)[5:6] in _DELETED:
        return
    target, kinds = _as_subject_field(established), _ENTRY_KINDS[established.tag[1:]]
    for field in record.fields:
        is_tracing = field.tag[0] in "45" and field.tag[1:] in _ENTRY_KINDS
        if is_tracing and (field.get("w") or "")[3:4] not in _NOT_DISPLAYED:
            yield TracedReference(_as_subject_field(field), target, field.tag[0] == "5", kinds)


def _established_heading(record: Record) -> Field | None:
    """Return the record's 1XX, or None if it has none that can head a card, as with a subdivision (18X)."""
    return next(
        (field for field in record.fields if field.tag[0] == "1" and field.tag[1:] in _ENTRY_KINDS), None
    )


def _as_subject_field(field: Field) -> Field:
    """Return a 1XX, 4XX or 5XX as a 6XX, without its control subfields, relationship ($i) or relator term."""
    heading_type = field.tag[1:]
    relator = {"00": "e", "10": "e", "11": "j"}.get(heading_type, "")
    subfields = [each for each in field.subfields if each.code.isalpha() and each.code not in f"iw{relator}"]
    # A title's count of nonfiling characters is the second indicator here, but the first in a 630.
    first_indicator = field.indicator2 if heading_type == "30" else field.indicator1
    # The rules do not usually trace a genre (655), so it is treated as a topic.
    tag = "650" if heading_type == "55" else f"6{heading_type}"
    return Field(tag, Indicators(first_indicator, "0"), subfields)
