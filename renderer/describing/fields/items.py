"""Reading copies from the item and holdings fields of an export, by the profile's item layouts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pymarc import Field, Record

from renderer.describing.copies import Copy
from renderer.describing.fields.coded_holdings import (
    coded_statements,
    outside_open_ranges,
    without_moved_issues,
)
from renderer.describing.fields.item_field import ItemField
from renderer.describing.fields.item_shelves import (
    grouped_by_shelf,
    moved_to_its_item,
    on_shelf,
    wrapped_holdings,
)
from renderer.describing.fields.item_values import values_of
from renderer.describing.fields.parts import ConditionNames
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.fields.systems import copies_of_one_system, merged_with_items
from renderer.describing.fields.unread import UnreadFields
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Rule
from renderer.profiles.condition_words import house_table_in_words
from renderer.profiles.conditions import Circumstances
from renderer.profiles.rules import NO_RULE
from renderer.profiles.withholding import hides, house_rules, suppressed_codes

# For each field that a house rule hides, by its position: its tag, and that rule.
HiddenFields = dict[int, tuple[str, Rule]]


class Withheld:
    """The item fields and subfields that one or more profiles hide from readers.

    Each field is identified by Python's `id` of its pymarc Field, since it may be in a holdings record.
    """

    def __init__(self) -> None:
        self.hidden_fields: set[int] = set()
        self.suppressed_codes: dict[int, set[str]] = {}


class ItemReader:
    """Reads a record's copies from its item fields, such as Koha's 952, and its holdings records."""

    def __init__(self, rulebook: Rulebook) -> None:
        self.profile = profile = rulebook.profile
        self._rulebook = rulebook
        self._settings = profile.settings
        self._layouts = profile.copy_layouts
        self._schemes = profile.codes["schemes"]
        self._wording = rulebook.wording
        self._hidden_copies = profile.hidden_copies
        self._house_rules = {
            tag: rules for tag in profile.copy_tags if (rules := house_rules(profile, tag)).layers
        }
        self._tags = {*self._layouts, *self._house_rules}
        self._house_layouts: set[str] = set()  # the layouts that a house profile adds or changes
        self._tags_by_layout: dict[str, Sequence[str]] = {}
        self._caption_tags: set[str] = set()  # such as 853
        for file in profile.files:
            for name, keys in file.data.get("copies", {}).items():
                if not file.shipped:
                    self._house_layouts.add(name)
                if "tags" in keys:
                    self._tags_by_layout[name] = keys["tags"]
                if "captions" in keys:
                    self._caption_tags.add(keys["captions"])
        # Some exports embed a holdings record in local fields, each of which "wraps" one holdings field.
        # `_holdings_layouts` names the layouts of the location fields that such wrappers belong to.
        wrappers = [layout for layouts in self._layouts.values() for layout in layouts if layout.wraps]
        self._holdings_layouts = {name for layout in wrappers for name in layout.within}
        self._tags_by_preference = sorted(self._layouts, key=lambda tag: self._layouts[tag][0].fallback)
        self.unread = UnreadFields(profile)

    def read(
        self, worksheet: Worksheet, holdings_records: Sequence[Record], withheld: Withheld | None = None
    ) -> None:
        """Put on the worksheet the record's copies, followed by those of its holdings records.

        `withheld` has what other profiles hide, if that is to be hidden here too.
        """
        positions_read: set[int] = set()
        records_read = [(worksheet.record, positions_read)]
        if not self._tags.isdisjoint(worksheet.first_fields):
            fields, hidden = self._item_fields(worksheet.record, worksheet, withheld)
            self._mark_as_item_fields(worksheet, fields, hidden)
            worksheet.copies = self._copies(fields, hidden)
            positions_read.update(field.position for field in fields)
        embedded = list(worksheet.copies)
        # An export may have a copy both in the record and in its holdings record.
        already_read = {copy._replace(fields=()) for copy in embedded} if holdings_records else ()
        for record in holdings_records:
            fields, hidden = self._item_fields(record, worksheet, withheld)
            records_read.append((record, {field.position for field in fields}))
            copies = [copy._replace(fields=()) for copy in self._copies(fields, hidden)]
            worksheet.copies += merged_with_items(embedded, [c for c in copies if c not in already_read])
            if self._are_notes_for_readers(copies, fields, hidden):
                worksheet.holdings_notes += self._note_fields(record)
        for record, positions in records_read:
            self.unread.notice(worksheet, record, positions)

    def fits_a_layout(self, field: Field) -> bool:
        """Is it an item or holdings field, whether or not it is hidden?"""
        layouts = self._layouts.get(field.tag)
        if not layouts or not field.indicators:
            return False
        values = values_of(field)
        return any(layout.fits(field.indicators, values) for layout in layouts)

    def add_withheld(self, withheld: Withheld, record: Record, holdings_records: Sequence[Record]) -> None:
        """Add to `withheld` the item fields and subfields that this profile keeps from readers."""
        worksheet = Worksheet(record)
        for source in [record, *holdings_records]:
            fields, hidden = self._item_fields(source, worksheet, None)
            withheld.hidden_fields.update(id(source.fields[position]) for position in hidden)
            for item in fields:
                field_id = id(source.fields[item.position])
                withheld.suppressed_codes.setdefault(field_id, set()).update(item.suppressed)
                if item.is_hidden:
                    withheld.hidden_fields.add(field_id)

    def _mark_as_item_fields(
        self, worksheet: Worksheet, fields: list[ItemField], hidden: HiddenFields
    ) -> None:
        """Record on the worksheet which fields are copies or are hidden, so that no rule prints them.

        There are two exceptions. A field that a shipped layout read may still print under a house rule for a
        range of tags, such as 9XX. A hidden 852 still gives a call number if the profile asks for one.
        """
        worksheet.item_fields = {
            field.position
            for field in fields
            if not field.rule.role or field.layout.name in self._house_layouts
        }
        for position, (tag, rule) in hidden.items():
            if self._house_rules[tag].asks_for_call_number:
                worksheet.item_fields.discard(position)
            else:
                origin = rule.origin["private" if rule.private else "print"]
                worksheet.item_fields.add(position)
                worksheet.omit([position], f"{house_table_in_words(origin)} hides it")

    def _are_notes_for_readers(
        self, copies: list[Copy], fields: list[ItemField], hidden: HiddenFields
    ) -> bool:
        """May a holdings record's notes print? Not if all its copies are hidden or another library's."""
        if not copies:
            return not (hidden or fields)
        return any(not copy.is_hidden and copy.is_at(self._settings["libraries"]) for copy in copies)

    def _note_fields(self, record: Record) -> list[Field]:
        """Return the fields that a holdings record adds to the description, such as 506 and 856."""
        return [field for field in record.fields if field.tag in self._settings["holdings_notes"]]

    def _item_fields(
        self, record: Record, worksheet: Worksheet, withheld: Withheld | None
    ) -> tuple[list[ItemField], HiddenFields]:
        """Return the record's fields that fit an item layout, and those that a house rule hides."""
        fields, hidden = [], {}
        conditions = self._conditions_for(record, worksheet) if self._house_rules else frozenset()
        seen = set()
        for position, field in enumerate(record.fields):
            tag, indicators = field.tag, field.indicators
            if tag not in self._tags or not indicators:
                continue
            rule, values = NO_RULE, values_of(field)
            if house := self._house_rules.get(tag):
                codes = {code for code, _ in field.subfields}
                holding = conditions if tag in seen else conditions | {"first"}
                rule = house.rule(Circumstances(indicators, codes, holding))
                seen.add(tag)
                if hides(rule):
                    hidden[position] = tag, rule
            for layout in self._layouts.get(tag, ()):
                if layout.fits(indicators, values):
                    suppressed = suppressed_codes(rule, values) if house else ()
                    item = ItemField(layout, tag, position, indicators, values, rule, suppressed)
                    if layout.wraps:
                        item = self._unwrapped(item, conditions)
                    if item.is_hidden_by(self._hidden_copies, self._wording):
                        item = item._replace(is_hidden=True)
                    if withheld is not None:
                        item = item._replace(
                            is_hidden=item.is_hidden or id(field) in withheld.hidden_fields,
                            suppressed={*item.suppressed, *withheld.suppressed_codes.get(id(field), ())},
                        )
                    fields.append(item)
                    break
        return fields, hidden

    def _unwrapped(self, field: ItemField, conditions: ConditionNames) -> ItemField:
        """Read a local field as the holdings field that it wraps, such as a 949 whose $t is "866".

        The house rules for both tags apply. The field is returned unchanged if it cannot be read so.
        """
        wrapper, blank = field.layout, (" ", " ")
        tag = field.values.get(wrapper.wraps, [""])[0]
        house = self._house_rules.get(tag)
        rule = house.rule(Circumstances(blank, field.values, conditions)) if house else NO_RULE
        layout = next((each for each in self._layouts.get(tag, ()) if each.fits(blank, field.values)), None)
        if not layout or hides(rule):
            return field
        if wrapper.within:
            layout = replace(
                layout, within=wrapper.within, link=wrapper.link, place=(), library=(), volume=""
            )
        suppressed = {*field.suppressed, *suppressed_codes(rule, field.values)}
        return field._replace(layout=layout, tag=tag, indicators=blank, suppressed=suppressed)

    def _conditions_for(self, record: Record, worksheet: Worksheet) -> ConditionNames:
        """Return the names of the conditions that hold for a record or one of its holdings records.

        A holdings record's data fields are tested as if they were the bibliographic record's.
        """
        data_fields = {field.tag: field for field in reversed(record.fields) if not field.control_field}
        return self._rulebook.conditions_of(worksheet.record, worksheet.first_fields | data_fields)

    def _copies(self, fields: list[ItemField], hidden: HiddenFields) -> list[Copy]:
        """Turn one record's item fields into copies. `hidden` has the fields that a house rule hides.

        If an 852 is hidden, its 863-878 are left out too. If several library systems have left item fields in
        the record, the items of only one system are used.
        """
        hidden_tags = {tag for tag, _ in hidden.values()}
        captions = [field for field in fields if field.tag in self._caption_tags and not hides(field.rule)]
        systems: dict[str, list[Copy]] = {tag: [] for tag in self._tags_by_preference}
        orphans: list[Copy] = []
        wrapped: list[tuple[Copy, list[Copy]]] = []
        without_captions = [field for field in fields if field.tag not in self._caption_tags]
        for outer, members in grouped_by_shelf(without_captions):
            inner = [field for field in members if not hides(field.rule)]
            if outer is None:
                shown = [field for field in inner if hidden_tags.isdisjoint(self._outer_tags(field))]
                orphans = list(self._inner_copies(shown, captions))
            elif not hides(outer.rule):
                shelf = outer.as_copy(self._wording, self._schemes)
                if outer.layout.name in self._holdings_layouts:
                    wrapped.append((shelf, list(self._inner_copies(inner, captions))))
                    continue
                parts = [on_shelf(part, shelf) for part in self._inner_copies(inner, captions, fields)]
                # An 852 that has 876s is only their shelf, unless it has a barcode of its own.
                is_only_a_shelf = not shelf.barcode and any(part.is_item for part in parts)
                is_item = shelf.is_item and not is_only_a_shelf
                systems[outer.tag] += [shelf._replace(is_item=is_item), *parts]
        items = copies_of_one_system(list(filter(None, systems.values())))
        locations = Counter(shelf.place for shelf, _ in wrapped)
        places = set(locations)
        holdings: list[Copy] = []
        for shelf, parts in wrapped:
            current = moved_to_its_item(shelf, parts, items, places)
            holdings += wrapped_holdings(current, parts, items, is_shared=locations[shelf.place] > 1)
        return items + holdings + orphans

    def _inner_copies(
        self, fields: list[ItemField], captions: list[ItemField], whole_record: Sequence[ItemField] = ()
    ) -> Iterator[Copy]:
        """Yield a copy for each item and summary of volumes in one shelf's fields, such as 866 and 876.

        `captions` are the record's 853-855 fields. Supplements and indexes come last. `whole_record` has
        the item fields of all the record's shelves.
        """
        parts: list[tuple[ItemField, Copy]] = []
        coded: dict[str, list[ItemField]] = {}
        for field in fields:
            if field.layout.captions:
                coded.setdefault(field.tag, []).append(field)
            else:
                parts.append((field, field.as_copy(self._wording, self._schemes)))
        summaries = [copy.held for field, copy in parts if not field.layout.constant]
        for of_tag in coded.values():
            uncovered = outside_open_ranges(of_tag, captions, summaries, self._wording)
            elsewhere = [
                held
                for field in whole_record
                if not field.layout.constant
                for held in field.texts("held")
                if held not in summaries
            ]
            uncovered = without_moved_issues(uncovered, summaries, elsewhere)
            for together, held in coded_statements(uncovered, captions, self._wording):
                copy = together[0].as_copy(self._wording, self._schemes)
                positions = tuple(field.position for field in together)
                parts.append((together[0], copy._replace(held=held, fields=positions)))
        parts.sort(key=lambda pair: (bool(pair[0].layout.constant), pair[0].position))
        return (copy for _, copy in parts)

    def _outer_tags(self, field: ItemField) -> Iterator[str]:
        """Yield the tags of the fields that this one can be within, such as 852 for an 876."""
        return (tag for name in field.layout.within for tag in self._tags_by_layout[name])
