"""Record control numbers, in the one form in which $w is compared with 001, 003, 010 and 035."""

import re
from collections.abc import Callable

from pymarc import Record

from renderer.characters import clean
from renderer.describing.conversions import normal_lccn

# (agency, number). The agency is "" for a bare number.
Number = tuple[str, str]
# Takes an agency and a number, and returns the record that has them.
Resolver = Callable[[str, str], Record | None]

LINEAGE_TAGS = ("780", "785")  # the linking entries for earlier and later titles
OTHER_FORMAT = "776"
_AGENCY = re.compile(r"\(([^()]*)\)(.*)")
_OCLC = re.compile(r"(ocm|ocn|on|ocl7)?0*(\d+)", re.IGNORECASE)
_SPELLINGS = {"ocolc": "OCoLC", "dlc": "DLC"}


def control_number(recorded: str, agency: str = "") -> Number:
    """Normalise a recorded number: "(OCoLC)ocm00000123" gives ("OCoLC", "123").

    `agency` is assumed if the number does not name one.
    """
    number = clean(recorded).rstrip(" .")  # a link may end in a full stop
    if found := _AGENCY.match(number):
        agency, number = found[1].strip(), found[2].strip()
    agency = _SPELLINGS.get(agency.lower(), agency)
    if agency == "DLC":
        return agency, normal_lccn(number)
    if agency in ("OCoLC", "") and (oclc := _OCLC.fullmatch(number)):
        prefix, digits = oclc.groups()
        if agency or prefix:  # a bare number is OCLC's only if it has a prefix such as "ocm"
            return "OCoLC", digits
    return agency, number


def agency_of(record: Record) -> str:
    """Return the code of the agency that gave the record its 001, which is in 003."""
    field = record.get("003")
    return clean(field.data or "") if field else ""


def numbers_of(record: Record) -> list[Number]:
    """Return the record's control numbers from 001, 010 and 035, by which a $w may name it."""
    numbers = []
    for field in record.fields:
        if field.tag == "001":
            numbers.append(control_number(field.data or "", agency_of(record)))
        elif field.tag in ("010", "035"):
            agency = "DLC" if field.tag == "010" else ""
            found = [control_number(value, agency) for code, value in field.subfields if code == "a"]
            # A bare 035 is some unknown system's number, and could match a link by chance.
            numbers += [number for number in found if number[0]]
    return [number for number in numbers if number[1]]


def readings(number: Number, record_agency: str, home_agency: str) -> list[Number]:
    """Return every (agency, number) pair that the number in a linking entry's $w may stand for.

    A number that names another agency stands only for itself. A number with no agency may belong to the
    agency in the linking record's 003 (`record_agency`), or to the library itself (`home_agency`). A number
    that may be the library's also matches a 001 that has no 003.
    """
    agency, digits = number
    if agency and agency.lower() != home_agency.lower():
        return [number]
    agencies = dict.fromkeys([agency or record_agency, home_agency, ""])
    return [control_number(digits, each) for each in agencies]
