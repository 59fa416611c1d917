"""Finds URLs that are in a local field and not in 856, and call numbers that are only in 084."""

import re
from collections import Counter
from collections.abc import Container, Iterator

from pymarc import Field, Record

from renderer.describing.describer import Describer
from renderer.describing.fields.item_values import is_of_an_order, is_price, values_of
from renderer.describing.worksheet import Worksheet
from renderer.profiles.conditions import CODE
from renderer.profiles.schema import PROFILE
from renderer.profiles.withholding import house_rules
from renderer.reading.record import provenance_of
from renderer.suggesting.guesses import FieldGuess, SubfieldGuess
from renderer.tomlfile import Fault, table

NO_856_CONDITION = "online-with-no-856"  # a condition that the suggested profile defines
_TAG_084 = "084"
# A URL that is not a picture's, since a picture is probably a book jacket.
_URL = re.compile(r"https?://(?!\S*\.(?:jpe?g|png|gif)$)\S+", re.IGNORECASE)
_RUNNING_NUMBER = re.compile(r"[^\W\d_]{1,12}[ ./-]?\d{3,8}")
_EXAMPLES_SHOWN = 3
_MAX_RECORDS = 300


class UrlSurvey:
    """Looks for a local field that holds the URL of online records that have no 856."""

    def __init__(self, describer: Describer) -> None:
        self._describer = describer
        # For each tag and subfield code, this counts 1 for an online record with a URL there, and -1 for any
        # other record with a URL there.
        self._online_surplus: Counter[tuple[str, str]] = Counter()
        # For each tag and subfield code, this has the host of one URL, to show as an example. Only online
        # records that have no 856 supply one.
        self._example_hosts: dict[tuple[str, str], str] = {}

    def add(self, record: Record) -> None:
        """Note which of a record's local subfields hold URLs, and whether it describes an online resource."""
        found: dict[tuple[str, str], str] = {}
        for field in record.fields:
            if not self._describer.item_reader.unread.is_open(field.tag):
                continue
            for code, value in field.subfields:
                if _URL.fullmatch(value.strip()) and not _is_order_field(field):
                    found[field.tag, code] = _host_of(value)
        if found:
            is_online = self._describer.rulebook.carriers.of(record) == "online"
            self._online_surplus.update(dict.fromkeys(found, 1 if is_online else -1))
            if is_online and "856" not in record:
                self._example_hosts |= found

    def guesses(self, taken: Container[str]) -> Iterator[FieldGuess]:
        """Yield a rule for each local tag that seems to hold the URLs of online resources.

        `taken` has the tags that already have another guess, which are skipped. A subfield is also skipped if
        other records have a URL there as often as online ones do, since that URL is probably a bookplate's or
        a vendor's.
        """
        profile = self._describer.profile
        best: dict[str, str] = {}
        for (tag, code), surplus in self._online_surplus.most_common():
            is_free = not (tag in taken or tag in profile.copy_tags or house_rules(profile, tag).layers)
            is_usable = _takes_rule(tag) and re.fullmatch(CODE, code)
            if surplus > 0 and (tag, code) in self._example_hosts and is_free and is_usable:
                best.setdefault(tag, code)
        for tag, code in best.items():
            keys = {
                "role": "online",
                "only": code,
                "convert": {code: "url"},
                "distinct": "addresses",
                "proxy": True,
                "brief": True,
                "print": False,
                "when": {
                    NO_856_CONDITION: {"print": True},
                    "cards": {"constant": "Electronic resource:", "essential": True, "most": 1},
                },
            }
            subfield = SubfieldGuess(code, (self._example_hosts[tag, code],), "address")
            yield FieldGuess(tag, "address", (subfield,), keys)


def _is_order_field(field: Field) -> bool:
    """Does the field have a price or other order data, so that any URL in it is probably a vendor's?"""
    return any(is_price(value) or is_of_an_order(value) for _, value in field.subfields if "://" not in value)


def _host_of(url: str) -> str:
    """Return only a URL's host, because the rest may hold a password or an access key."""
    authority = url.split("/")[2]
    return authority.rpartition("@")[2].partition("?")[0]


def _takes_rule(tag: str) -> bool:
    """Can a profile have a rule for exactly this tag?"""
    try:
        table(PROFILE)({"fields": {tag: {}}}, "")
    except Fault:
        return False
    return not re.fullmatch("[0-9X]*X[0-9X]*", tag)  # a profile would take a tag such as 9X9 for a range


class CallNumber084Survey:
    """Looks for local call numbers that a library has put in 084 (Other Classification Number).

    An 084 with no scheme in $2, and a value such as "FEN-0100", is a running number and not a class number.
    """

    def __init__(self, describer: Describer) -> None:
        self._reader = describer.item_reader
        self._call_number_sources = describer.profile.settings["call_numbers"]
        self._is_free = not (
            _TAG_084 in self._call_number_sources or house_rules(describer.profile, _TAG_084).layers
        )
        self._running_numbers: dict[str, None] = {}  # used as an ordered set
        self._count = 0  # the records whose only possible call number is in 084

    def add(self, record: Record) -> None:
        """Note the record's 084, if it has no $2 and the record has no other call number."""
        field = record.get(_TAG_084)
        if not (field and self._is_free) or self._count >= _MAX_RECORDS or "2" in field:
            return
        worksheet = Worksheet(record)
        self._reader.read(worksheet, provenance_of(record).holdings)
        if not (
            record.get_fields(*self._call_number_sources)
            or any(copy.call_number for copy in worksheet.copies)
        ):
            self._count += 1
            values = values_of(field).get("a", [])
            if values and _RUNNING_NUMBER.fullmatch(values[0]):
                self._running_numbers[values[0]] = None

    def guesses(self) -> list[FieldGuess]:
        """Return a list of one guess that offers 084 as the call number, or an empty list.

        The offer is made if at least three of the noted 084s, and 80% of them, are different running numbers.
        """
        if len(self._running_numbers) < max(_EXAMPLES_SHOWN, 0.8 * self._count):
            return []
        examples = SubfieldGuess("a", tuple(self._running_numbers)[:_EXAMPLES_SHOWN], "call_number")
        return [
            FieldGuess(
                _TAG_084, "shelf-mark", (examples,), {"call_numbers": [*self._call_number_sources, _TAG_084]}
            )
        ]
