"""Counts the call numbers, locations and links that a profile finds in the input."""

import re
from collections import Counter
from copy import copy as shallow_copy

from pymarc import Record

from renderer.describing.copies import Copy
from renderer.describing.describer import Describer
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import Worksheet
from renderer.reading.record import provenance_of
from renderer.suggesting.shelving_schemes import SchemeCounts

_ALONE = Surroundings((), lambda _: {})
_MAX_CODES = 1000
_LEAST_OWN_RECORDS = 3
# The notes of these institutions come with copied records, so their codes are common in any library.
_RECORD_SUPPLIERS = ("DLC", "DNLM", "DNAL", "MiAaHDL", "Uk", "CaOONL")
_INSTITUTION = re.compile(r"[A-Za-z][\w:/-]{0,15}")


class Trial:
    """Tries one profile on records, and counts what it reads and what it leaves unnamed or unread."""

    def __init__(self, describer: Describer) -> None:
        self._describer = describer
        self.records = 0
        self.shelved = 0  # how many records have a local call number
        self.located = 0  # how many have a location
        self.online = 0  # how many are for online resources
        self.linked = 0  # how many of those have a link
        self.unfindable = 0  # how many lack a link if they are online, or else a call number or location
        # True if some record has no copies, and has only a class number or is bound in a host volume.
        self.has_class_number_without_copy = False
        self.guessed_shelves = 0  # how many records have copies, but only a class number to find them by
        self.needs_locations = False  # the copies are in several locations, or some have no call number
        self._first_location = ""
        self.schemes = SchemeCounts()
        self.number_tags: set[str] = set()  # the tags, such as 050, that serve as some record's call number
        self.tags_read: set[str] = set()  # the tags that gave a copy or a statement
        self.locations: Counter[str] = Counter()  # the items at each location code that has no name yet
        self._paths: set[tuple[str, ...]] = set()  # each location's codes, from the widest level
        self._institution_names = describer.profile.codes["institutions"]
        self.institutions: Counter[str] = Counter()  # the records with each $5 code that has no name yet
        self.unread_tags: set[str] = set()  # tags that look like item fields, but fit no layout

    def add(self, record: Record) -> None:
        """Read one record's copies, and add what was found to the counts."""
        worksheet = Worksheet(record)
        self._describer.item_reader.read(worksheet, provenance_of(record).holdings)
        self.records += 1
        self._count_whereabouts(record, worksheet.copies)
        self.tags_read.update(record.fields[at].tag for at in worksheet.item_fields)
        self.unread_tags |= worksheet.unread_tags
        if len(self.institutions) < _MAX_CODES:
            fields = (field for field in record.fields if "100" <= field.tag < "850")
            codes = {code.strip().rstrip(".") for field in fields for code in field.get_subfields("5")}
            self.institutions.update(
                c for c in codes if _INSTITUTION.fullmatch(c) and c not in self._institution_names
            )
        for copy in worksheet.copies:
            if copy.locations and len(self._paths) < _MAX_CODES:
                self._paths.add(copy.locations)
            for code in filter(_needs_name, copy.unnamed):
                if code in self.locations or len(self.locations) < _MAX_CODES:
                    # A location with holdings but no items is still listed, with a count of 0.
                    self.locations[code] += 1 if copy.is_item else 0

    def own_institution(self) -> str:
        """Return the $5 code that seems to be the library's own, or "".

        It must be in several records, and in most of those that have a $5 from an ordinary library.
        """
        counts: Counter[str] = Counter()
        for code, records in self.institutions.items():
            if code not in _RECORD_SUPPLIERS:
                parent = code.partition("-")[0]  # "XxU-L" is a branch of "XxU"
                counts[parent if parent in self.institutions else code] += records
        for code, records in counts.most_common(1):
            if records >= _LEAST_OWN_RECORDS and records > counts.total() * 2 / 3:
                return code
        return ""

    def institution_in_locations(self) -> str:
        """Return a code for the whole institution that only some locations begin with, or "".

        That is "XX" if the copies are at "XX, MAIN, STACKS" and at "MAIN, REF".
        """
        libraries = {path[0] for path in self._paths}
        widest = {path[0] for path in self._paths if len(path) > 2 and path[1] in libraries - {path[0]}}
        widest &= self.locations.keys()  # a code that the profile has named is settled
        return widest.pop() if len(widest) == 1 else ""

    def is_unread(self, tag: str) -> bool:
        """Is it a local tag that gave nothing in any record, and that the profile does not hide?"""
        return tag not in self.tags_read and self._describer.item_reader.unread.is_open(tag)

    def _count_whereabouts(self, record: Record, copies: list[Copy]) -> None:
        """Count whether a reader is given the library's own call number, a location and a link."""
        # Notes, subjects and added entries say nothing about the shelf, and take most of the time.
        shortened = shallow_copy(record)
        shortened.fields = [field for field in record.fields if not "400" <= field.tag < "840"]
        description = self._describer.describe(shortened, _ALONE)
        statements = description.statements
        self.tags_read.update(tag for statement in statements for tag in statement.tags)
        is_shelved = description.call_number_source == "local"
        is_located = any(holding.place for holding in description.holdings)
        if not is_located and any(statement.role == "online" for statement in statements):
            # A display leaves out an online copy's location code, though it was read.
            is_located = any(copy.place and not copy.is_hidden for copy in copies)
        number = next((statement for statement in statements if statement.role == "call-number"), None)
        if number and is_shelved:
            self.shelved += 1
            self.schemes.add(number.text, number.tags[0])
        if number:
            self.number_tags.add(number.tags[0])
        if number and not is_shelved and copies:
            self.guessed_shelves += 1
        elif number and not copies and (not is_shelved or "773" in record):
            self.has_class_number_without_copy = True
        for copy in copies:
            if copy.place and not (copy.is_hidden or copy.is_online):
                self._first_location = self._first_location or copy.place
                self.needs_locations |= copy.place != self._first_location or not number
        if is_located:
            self.located += 1
        can_be_found = is_shelved and is_located
        if self._describer.rulebook.carriers.of(record) == "online":
            self.online += 1
            can_be_found = any(statement.role == "online" for statement in statements)
            if can_be_found:
                self.linked += 1
        if not can_be_found:
            self.unfindable += 1


def _needs_name(code: str) -> bool:
    """Is this location a code such as "JUV", and not already words such as "Reading room"?"""
    is_in_words = " " in code and re.search("[a-z]{3}", code)
    return code.isprintable() and not is_in_words
