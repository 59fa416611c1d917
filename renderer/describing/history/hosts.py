"""Finding the hosts that a part's record names, so that a host's web page can list its parts."""

from collections.abc import Iterator

from pymarc import Record

from renderer.characters import clean
from renderer.describing.describer import Describer
from renderer.describing.fields.printing_fields import PrintingFields, printing_subfields
from renderer.describing.related import Surroundings

_HOST_ITEM = "773"


def hosts_of(
    record: Record, describer: Describer, surroundings: Surroundings
) -> Iterator[tuple[Record, str]]:
    """Yield each record that a 773 names by number, with the place of the part in that host.

    773 0# $gVol. 2$w(OCoLC)123 gives the record with that number, and "Vol. 2". A field that the profile
    suppresses gives nothing.
    """
    if not (fields := record.get_fields(_HOST_ITEM)):
        return
    printing = PrintingFields(record, describer.rulebook)
    related = describer.rulebook.related(record, surroundings)
    for field in fields:
        plan = printing.plan(field)
        if plan is None:
            continue
        host = related.find(field.get_subfields(plan.rule.links.follow))
        if host is not None:
            places = [clean(value) for code, value in printing_subfields(field, plan) if code == "g"]
            yield host, ", ".join(map(describer.punctuation.bare, filter(None, places)))
