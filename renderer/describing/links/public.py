"""Reducing a library's records to what its readers may see, for the index of a public server.

A request can choose its profile, and the print desk can map any subfield to a call number. So privacy
cannot be left to the rules that a request prints by: a private value must never enter the index.
"""

import re
from collections.abc import Mapping, Sequence
from copy import copy as shallow_copy

from pymarc import Field, Record, Subfield

from renderer.describing.copies import Copy, has_number_from_barcode
from renderer.describing.fields.drafting import Drafter, RuledField
from renderer.describing.fields.items import ItemReader, Withheld
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.links.same_record import system_number_subfields
from renderer.describing.plans.plan import Plan
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Profile, Rule
from renderer.profiles.conditions import Reference
from renderer.profiles.withholding import suppressed_codes

# Links name a record by these, so they are kept whether or not they print.
_NUMBER_FIELDS = ("001", "003")
_NUMBER_SUBFIELDS = {("010", "a"), ("035", "a")}
_ISSN = "022"
_NO_SURROUNDINGS = Surroundings((), lambda _: {})


class PublicFilter:
    """Decides what readers may see of a record. Whatever any one of the profiles hides is left out.

    `displays` has each profile's rulebook for displays, and `cards` has each profile's rulebook for cards.
    `tags` are the fields that links and title histories need.
    """

    def __init__(self, displays: Sequence[Rulebook], cards: Sequence[Rulebook], tags: set[str]) -> None:
        self._displays = displays
        self._cards = cards
        self._item_readers = [ItemReader(rulebook) for rulebook in displays]
        self._link_tags = tags - {tag for tag, _ in _NUMBER_SUBFIELDS}
        profiles = [rulebook.profile for rulebook in (*displays, *cards)]
        self._tags = self._link_tags.union(*(profile.settings["call_numbers"] for profile in profiles))
        self.system_number_subfields = system_number_subfields(profiles)
        self._identifiers = _NUMBER_SUBFIELDS | self.system_number_subfields
        self._candidate_tags = self._tags.union(tag for tag, _ in self._identifiers)
        self._tests = _condition_tests([profile for profile in profiles if not profile.files[-1].shipped])
        # Copies are read with the house profiles, since their item layouts were written for the library's
        # export. If no house profile has layouts, the first shipped profile that has them is used.
        with_layouts = [reader for reader in self._item_readers if reader.profile.copy_layouts]
        house = [reader for reader in with_layouts if not reader.profile.files[-1].shipped]
        self._copy_readers = house or with_layouts[:1]

    def public_record(self, record: Record) -> Record:
        """Return the record with only the fields and subfields that links need and readers may see.

        It has no item fields, since `public_copies` stands in for them.
        """
        worksheet = Worksheet(record)
        displays = [_FieldRules(rulebook, worksheet) for rulebook in self._displays]
        cards = [_FieldRules(rulebook, worksheet) for rulebook in self._cards]

        public = shallow_copy(record)
        public.fields = []
        for position, field in enumerate(record.fields):
            kept = None
            if field.tag in self._candidate_tags and not self._is_item_field(field):
                kept = self._public_field(position, field, displays, cards)
            if field.tag in self._tests and worksheet.first_fields[field.tag] is field:
                kept = _with_tested_parts(kept, field, self._tests[field.tag])
            if kept is not None:
                public.fields.append(kept)
        return public

    def public_copies(self, record: Record, holdings: Sequence[Record]) -> dict[str, list[Copy]]:
        """Return the location and call number of each copy that no profile hides.

        Profiles may name locations differently, so there is a list for each, under its file's path.
        """
        withheld = Withheld()
        # An ItemReader leaves out what its own profile hides, so this step is needless for a single profile.
        if self._item_readers != self._copy_readers[:1]:
            for reader in self._item_readers:
                reader.add_withheld(withheld, record, holdings)
        copies = {}
        for reader in self._copy_readers:
            worksheet = Worksheet(record)
            reader.read(worksheet, holdings, withheld)
            path = str(reader.profile.files[-1].path)
            copies[path] = [_public_copy(copy) for copy in worksheet.copies if not copy.is_hidden]
        return copies

    def _is_item_field(self, field: Field) -> bool:
        """Does any profile read the field as a copy? Symphony's 999 is a copy, but Koha's 999 is not."""
        return any(reader.fits_a_layout(field) for reader in self._item_readers)

    def _public_field(
        self, position: int, field: Field, displays: list["_FieldRules"], cards: list["_FieldRules"]
    ) -> Field | None:
        """Return a field with only its public subfields, or None if it has none.

        `position` is the field's index in the record. `displays` and `cards` have the rules of each profile.
        Control numbers and the subfields that a record's URL needs are kept even if they do not print.
        """
        if field.tag in _NUMBER_FIELDS:
            return field
        codes = {code for tag, code in self._identifiers if tag == field.tag}
        if field.tag in self._tags:
            display_plans = [rules.plans(position, field) for rules in displays]
            main_rules = [plans[0].rule for plans in display_plans if plans]
            if not any(_hides_field(rule, field) for rule in main_rules):
                if field.control_field:
                    return field
                printable = self._printable_codes(field.tag, display_plans)
                if field.tag not in self._link_tags:  # a call number may print only on cards
                    card_plans = [rules.plans(position, field) for rules in cards]
                    printable |= self._printable_codes(field.tag, card_plans)
                if field.tag == _ISSN:  # its $a may print only beside the key title, in 222
                    printable.add("a")
                for rule in main_rules:
                    printable -= _withheld_codes(rule, printable)
                    codes.update(rule.links.follow)
                codes |= printable
        subfields = [subfield for subfield in field.subfields if subfield.code in codes]
        return Field(field.tag, field.indicators, subfields) if subfields else None

    def _printable_codes(self, tag: str, plans_by_profile: list[Sequence[Plan]]) -> set[str]:
        """Return the codes of a field's subfields that at least one profile would print.

        A title or linking entry counts even if it prints no note, as with 780 1#, because histories still
        use it.
        """
        codes: set[str] = set()
        for plans in plans_by_profile:
            for plan in plans:
                if plan.prints or (plan is plans[0] and tag in self._link_tags):
                    selection = plan.selection
                    codes.update(selection.codes[index] for index in selection.sources + selection.phrases)
        return codes


class _FieldRules:
    """Finds the plans that one profile has for the fields of one record."""

    def __init__(self, rulebook: Rulebook, worksheet: Worksheet) -> None:
        self._rulebook = rulebook
        self._drafter = Drafter(worksheet, rulebook, _NO_SURROUNDINGS)

    def plans(self, position: int, field: Field) -> Sequence[Plan]:
        """Return the field's plans, the main one first, whether or not they print."""
        rules = self._rulebook.rules_for(field.tag) or self._rulebook.compile(field.tag)
        if rules is None:
            return ()
        return self._drafter.plans(RuledField(position, field, rules), field.subfields)[0]


def _hides_field(rule: Rule, field: Field) -> bool:
    """Is the field private, or hidden by the library's own `print` or `pattern`?"""
    if rule.private or rule.house_keys.get("print") is False:
        return True
    pattern: re.Pattern[str] | None = rule.house_keys.get("pattern")
    return pattern is not None and not pattern.search(field.value())


def _withheld_codes(rule: Rule, codes: set[str]) -> set[str]:
    """Return those of a field's subfield codes that must stay out of the public index.

    These are nonpublic notes, and whatever a house profile's `silent` or `only` leaves out.
    """
    if "silent" in rule.house_keys or "only" in rule.house_keys:
        return suppressed_codes(rule, codes)
    return codes.intersection(rule.subfields.nonpublic)


def _public_copy(copy: Copy) -> Copy:
    """Return only a copy's location and call number."""
    public = Copy(
        copy.place, is_item=copy.is_item, libraries=copy.libraries, tag=copy.tag, locations=copy.locations
    ).numbered_as(copy)
    # A call number that was made from the barcode is not a real one. It is recognised by comparing it
    # with the barcode, so the public copy is given the call number as its barcode.
    if has_number_from_barcode(copy):
        return public._replace(barcode=copy.call_number)
    return public


def _condition_tests(profiles: Sequence[Profile]) -> dict[str, dict[Reference, set[str]]]:
    """Return, by tag, the parts of a field that the profiles' conditions test, and the values they seek.

    A condition that asks whether 040 $e is "rda" gives {"040": {the Reference for 040 $e: {"rda"}}}. A test
    for mere presence has an empty set.
    """
    by_tag: dict[str, dict[Reference, set[str]]] = {}
    for profile in profiles:
        for alternatives in profile.conditions.values():
            for tests in alternatives:
                for part, wanted in tests.items():
                    sought = by_tag.setdefault(part.tag, {}).setdefault(part, set())
                    if not isinstance(wanted, bool):
                        sought.update(wanted)
    return by_tag


def _with_tested_parts(kept: Field | None, field: Field, tests: Mapping[Reference, set[str]]) -> Field:
    """Return the field's public form, with just enough added for the profiles' conditions to work.

    `kept` is the public form so far, or None if nothing in the field is public. A value is added only if a
    condition in `tests` names it. If a condition asks whether 040 $a is "XX-Moor", any other 040 $a is kept
    as an empty subfield.
    """
    if field.control_field:
        return kept if kept is not None else Field(field.tag, data=_tested_positions(field.data or "", tests))
    subfields = list(kept.subfields) if kept is not None else []
    for part, sought in tests.items():
        value = field.get(part.code)
        if value is not None and all(code != part.code for code, _ in subfields):
            subfields.append(Subfield(part.code, value if value in sought else ""))
    return Field(field.tag, field.indicators, subfields)


def _tested_positions(data: str, tests: Mapping[Reference, set[str]]) -> str:
    """Mask a control field's data with "|", except where it has a value that a condition looks for.

    If a condition asks whether 008/35-37 is "fre", a French book's 008 keeps only those three characters.
    """
    characters = ["|"] * len(data)
    for part, sought in tests.items():
        positions = slice(part.start, part.end or None)
        if data[positions].replace(" ", "#") in sought:
            characters[positions] = list(data[positions])
    return "".join(characters)
