"""Tells what kind a record is: MARC 21, UKMARC, another dialect, or not bibliographic at all."""

import re
from collections.abc import Sequence

from pymarc import Field, Record

from renderer.messages import Message, Place
from renderer.reading.record import SourcedRecord

# The kinds of record that are not printed, and the message for each.
REFUSALS = {
    "authority": "this is an authority record, not a bibliographic one",
    "holdings": "holdings records are passed over",
    "classification": "this is a classification record, not a bibliographic one",
    "community": "this is a community information record, not a bibliographic one",
    "unimarc": "this is a UNIMARC record; convert it to MARC 21 first",
    "danmarc": "this is a danMARC record; convert it to MARC 21 first",
}
_KIND_BY_LEADER_06 = {"z": "authority", "w": "classification", "q": "community"} | dict.fromkeys(
    "uvxy", "holdings"
)

_PERSONAL_NAME_TAGS = frozenset({"100", "600", "700", "800", "900"})
_UKMARC_TAGS = frozenset({"021", "248", "531", "554", "640", "645", "745"})
_MARC21_TAGS = frozenset({"020", "130", "246", "264", "336", "337", "338", "630", "730", "830", "880"})
# UKMARC writes 0 for an unused indicator, where MARC 21 has a blank.
_UNUSED_INDICATORS = frozenset({"010", "015", "040", "043", "250", "255", "260", "300", "500", "504", "580"})
_ISBD_PUNCTUATION = (" /", " :", " ;", " =", ",")


def refusal_of(kind: str, place: Place) -> Message:
    """Return why a record of one of the refused kinds is not printed."""
    return Message("notice" if kind == "holdings" else "error", kind, REFUSALS[kind], place)


def kind_of(record: Record) -> str:
    """Return "marc21", "ukmarc", "unimarc", "danmarc", "authority", "holdings", "classification"
    or "community"."""
    if isinstance(record, SourcedRecord):
        return record.dialect
    return kind_by_evidence(str(record.leader), record.fields)


def kind_by_evidence(leader: str, fields: Sequence[Field]) -> str:
    """Work out a record's kind, as `kind_of` names it, from its leader and fields."""
    if _is_danmarc(leader, fields):
        return "danmarc"
    if _is_unimarc(fields):
        return "unimarc"
    if kind := _KIND_BY_LEADER_06.get(leader[6:7]):
        return kind
    return "ukmarc" if _is_ukmarc(leader, fields) else "marc21"


def _is_danmarc(leader: str, fields: Sequence[Field]) -> bool:
    """Say whether a record is danMARC, which has subfields in its control fields."""
    if fields and fields[0].tag == "001" and re.match("0{0,3}\x1fa.*\x1f", fields[0].data or ""):
        return True
    return leader[10:12] == "32" and any("\x1f" in (field.data or "") for field in fields)


def _is_unimarc(fields: Sequence[Field]) -> bool:
    """Say whether a record is UNIMARC: it has a 200 or a coded 100, and has neither an 008 nor a 245."""
    found = False
    for field in fields:
        if field.tag in ("008", "245"):
            return False
        # UNIMARC has the title in 200, and its 100 is coded data that starts with a date.
        if field.tag == "200" or (field.tag == "100" and re.match("[0-9]{8}[a-z]", field.get("a") or "")):
            found = True
    return found


def _is_ukmarc(leader: str, fields: Sequence[Field]) -> bool:
    """Say whether the evidence for UKMARC, in the leader and the standard fields, outweighs that for MARC
    21.
    """
    # The leader alone proves nothing. Some MARC 21 records end it with "450 ", as UKMARC does, and
    # converters write "4500" on records of any dialect.
    marc21_leader = leader[20:24] == "4500"
    weight = 0 if marc21_leader else 1
    for field in fields:
        if field.control_field or not field.indicators or field.tag >= "950" or field.tag[2:] == "9":
            continue
        if " " in field.indicators:
            if marc21_leader:
                return False
            weight -= 2
        weight += _ukmarc_weight(field)
    return weight >= 2


def _ukmarc_weight(field: Field) -> int:
    """Score one field as evidence of the dialect: above zero for UKMARC, and below zero for MARC 21.

    UKMARC records no ISBD punctuation, and has a forename in 100 $h and a statement of responsibility in 245
    $e.
    """
    tag, codes = field.tag, {code for code, _ in field.subfields}
    if tag in _MARC21_TAGS or (tag == "245" and "c" in codes):
        return -3
    if any(value.endswith(_ISBD_PUNCTUATION) for _, value in field.subfields[:-1]):
        return -2
    if tag in _PERSONAL_NAME_TAGS and "h" in codes and "t" not in codes:
        return 2
    if tag == "245" and (field.indicator1 == "3" or "e" in codes):
        return 2
    if tag in _UKMARC_TAGS or (tag in _UNUSED_INDICATORS and field.indicators == ("0", "0")):
        return 1
    return 0
