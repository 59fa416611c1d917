"""Counts the call numbers and locations that a profile finds in the input, without describing each record."""

import re
from collections import Counter

from pymarc import Record

from renderer.describing.describer import Describer
from renderer.describing.worksheet import Worksheet
from renderer.reading.record import provenance_of

_MAX_CODES = 1000
_INSTITUTION = re.compile(r"[A-Za-z][\w:/-]{0,15}")


class Trial:
    """Tries one profile on records, and counts what it reads and what it leaves unnamed or unread."""

    def __init__(self, describer: Describer) -> None:
        self._describer = describer
        preferred = describer.profile.settings["call_numbers"]
        self._local_tags = [
            tag for tag in preferred if describer.rulebook.rule_of(tag, None).role == "call-number"
        ]
        self.records = 0
        self.shelved = 0  # how many records have a local call number
        self.locations: Counter[str] = Counter()  # the items at each location code that has no name yet
        self._institution_names = describer.profile.codes["institutions"]
        self.institutions: set[str] = set()  # the codes in $5 that have no name yet
        self.unread_tags: set[str] = set()  # tags that look like item fields, but fit no layout

    def add(self, record: Record) -> None:
        """Read one record's copies, and add what was found to the counts."""
        worksheet = Worksheet(record)
        self._describer.item_reader.read(worksheet, provenance_of(record).holdings)
        self.records += 1
        has_copy_number = any(copy.call_number for copy in worksheet.copies)
        if has_copy_number or any(tag in worksheet.first_fields for tag in self._local_tags):
            self.shelved += 1
        self.unread_tags |= worksheet.unread_tags
        if len(self.institutions) < _MAX_CODES:
            fields = (field for field in record.fields if "100" <= field.tag < "850")
            codes = (code.strip() for field in fields for code in field.get_subfields("5"))
            self.institutions.update(
                c for c in codes if _INSTITUTION.fullmatch(c) and c not in self._institution_names
            )
        for copy in worksheet.copies:
            for code in filter(_needs_name, copy.unnamed):
                if code in self.locations or len(self.locations) < _MAX_CODES:
                    # A location with holdings but no items is still listed, with a count of 0.
                    self.locations[code] += 1 if copy.is_item else 0


def _needs_name(code: str) -> bool:
    """Is this location a code such as "JUV", and not already words such as "Reading room"?"""
    is_in_words = " " in code and re.search("[a-z]{3}", code)
    return code.isprintable() and not is_in_words
