"""From the item and holdings fields of an export to copies, by the profile's layouts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pymarc import Field, Record

from renderer.describing.copies import Copy
from renderer.describing.fields.coded_holdings import coded_statements
from renderer.describing.fields.item_field import ItemField, link_number
from renderer.describing.fields.item_values import values_of
from renderer.describing.fields.parts import ConditionNames
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.fields.systems import beside, one_system
from renderer.describing.fields.unread import UnreadFields
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Rule
from renderer.profiles.conditions import Circumstances
from renderer.profiles.rules import NO_RULE
from renderer.profiles.withholding import hides, house_rules, suppressed_codes

Hidden = dict[int, tuple[str, Rule]]  # by position, the tag and the library's rule that hides it


class Withheld:
    """What any of several profiles keeps from readers in a record's item fields, by the `id` of the field."""

    def __init__(self) -> None:
        self.hidden_fields: set[int] = set()
        self.suppressed_codes: dict[int, set[str]] = {}


class ItemReader:
    def __init__(self, rulebook: Rulebook) -> None:
        self.profile = profile = rulebook.profile
        self._rulebook = rulebook
        self._settings = profile.settings
        self._layouts = profile.copy_layouts
        self._schemes = profile.codes["schemes"]
        self._wording = rulebook.wording
        self._hidden_copies = profile.hidden_copies
        self._own_rules = {tag: own for tag in profile.copy_tags if (own := house_rules(profile, tag)).layers}
        self._tags = {*self._layouts, *self._own_rules}
        tables = [(f, name, keys) for f in profile.files for name, keys in f.data.get("copies", {}).items()]
        self._own_layouts = {name for file, name, _ in tables if not file.shipped}
        self._tags_of = {name: keys["tags"] for _, name, keys in tables if "tags" in keys}
        self._caption_tags = {keys["captions"] for _, _, keys in tables if "captions" in keys}
        wrappers = (layout for layouts in self._layouts.values() for layout in layouts if layout.wraps)
        self._holdings_layouts = {name for layout in wrappers for name in layout.within}
        self._order = sorted(self._layouts, key=lambda tag: self._layouts[tag][0].fallback)
        self.unread = UnreadFields(profile)

    def read(
        self, worksheet: Worksheet, holdings_records: Sequence[Record], withheld: Withheld | None = None
    ) -> None:
        """Put on the worksheet the copies in the record itself, and then those of its holdings records."""
        read: list[tuple[Record, set[int]]] = [(worksheet.record, set())]
        if not self._tags.isdisjoint(worksheet.first_fields):
            fields, hidden = self._item_fields(worksheet.record, worksheet, withheld)
            self._set_aside(worksheet, fields, hidden)
            worksheet.copies = self._copies(fields, hidden)
            read[0][1].update(field.position for field in fields)
        embedded = list(worksheet.copies)
        same = {copy._replace(fields=()) for copy in embedded} if holdings_records else ()
        for record in holdings_records:
            fields, hidden = self._item_fields(record, worksheet, withheld)
            read.append((record, {field.position for field in fields}))
            copies = [copy._replace(fields=()) for copy in self._copies(fields, hidden)]
            worksheet.copies += beside(embedded, [copy for copy in copies if copy not in same])
            if self._is_for_readers(copies, fields, hidden):
                worksheet.holdings_notes += self._notes(record)
        for record, positions in read:
            self.unread.notice(worksheet, record, positions)

    def item_positions(self, record: Record) -> set[int]:
        """Return the positions of the record's fields that a layout reads, hidden ones included."""
        fields, _ = self._item_fields(record, Worksheet(record), None)
        return {field.position for field in fields}

    def add_withheld(self, withheld: Withheld, record: Record, holdings_records: Sequence[Record]) -> None:
        """Add to `withheld` the item fields and subfields that this profile keeps from readers."""
        worksheet = Worksheet(record)
        for source in [record, *holdings_records]:
            fields, hidden = self._item_fields(source, worksheet, None)
            withheld.hidden_fields.update(id(source.fields[position]) for position in hidden)
            for item in fields:
                field_id = id(source.fields[item.position])
                withheld.suppressed_codes.setdefault(field_id, set()).update(item.silent)
                if item.is_hidden:
                    withheld.hidden_fields.add(field_id)

    def _set_aside(self, worksheet: Worksheet, fields: list[ItemField], hidden: Hidden) -> None:
        """Keep copies from the rules, but let a library's rule for a range print what ours read."""
        worksheet.item_fields = {
            field.position
            for field in fields
            if not field.rule.role or field.layout.name in self._own_layouts
        }
        for position, (tag, rule) in hidden.items():
            if self._own_rules[tag].asks_for_call_number:
                worksheet.item_fields.discard(position)
            else:
                key, why = ("private", "it is private") if rule.private else ("print", "the rule hides it")
                worksheet.item_fields.add(position)
                worksheet.omit([position], f"{why} ({rule.origin[key]})")

    def _is_for_readers(self, copies: list[Copy], fields: list[ItemField], hidden: Hidden) -> bool:
        """A holdings record's notes go with its copies, if those are hidden or another library's."""
        if not copies:
            return not (hidden or fields)
        return any(not copy.is_hidden and copy.is_at(self._settings["libraries"]) for copy in copies)

    def _notes(self, record: Record) -> list[Field]:
        return [field for field in record.fields if field.tag in self._settings["holdings_notes"]]

    def _item_fields(
        self, record: Record, worksheet: Worksheet, withheld: Withheld | None
    ) -> tuple[list[ItemField], Hidden]:
        """Return the fields that fit a layout, and all that the library's own rules hide."""
        fields, hidden = [], {}
        facts = self._facts(record, worksheet) if self._own_rules else frozenset()
        seen = set()
        for position, field in enumerate(record.fields):
            tag, indicators = field.tag, field.indicators
            if tag not in self._tags or not indicators:
                continue
            rule, values = NO_RULE, values_of(field)
            if own := self._own_rules.get(tag):
                codes = {code for code, _ in field.subfields}
                rule = own.rule(Circumstances(indicators, codes, facts if tag in seen else facts | {"first"}))
                seen.add(tag)
                if hides(rule):
                    hidden[position] = tag, rule
            for layout in self._layouts.get(tag, ()):
                if layout.fits(indicators, values):
                    silent = suppressed_codes(rule, values) if own else ()
                    item = ItemField(layout, tag, position, indicators, values, rule, silent)
                    if layout.wraps:
                        item = self._unwrapped(item, facts)
                    if item.is_hidden_by(self._hidden_copies, self._wording):
                        item = item._replace(is_hidden=True)
                    if withheld is not None:
                        item = item._replace(
                            is_hidden=item.is_hidden or id(field) in withheld.hidden_fields,
                            silent={*item.silent, *withheld.suppressed_codes.get(id(field), ())},
                        )
                    fields.append(item)
                    break
        return fields, hidden

    def _unwrapped(self, field: ItemField, facts: ConditionNames) -> ItemField:
        """Return it as the holdings field whose tag it gives. The library's rules for both tags apply."""
        wrapper, tag, blank = field.layout, field.values.get(field.layout.wraps, [""])[0], (" ", " ")
        own = self._own_rules.get(tag)
        rule = own.rule(Circumstances(blank, field.values, facts)) if own else NO_RULE
        layout = next((each for each in self._layouts.get(tag, ()) if each.fits(blank, field.values)), None)
        if not layout or hides(rule):
            return field
        if wrapper.within:
            layout = replace(
                layout, within=wrapper.within, link=wrapper.link, place=(), library=(), volume=""
            )
        silent = {*field.silent, *suppressed_codes(rule, field.values)}
        return field._replace(layout=layout, tag=tag, indicators=blank, silent=silent)

    def _facts(self, record: Record, worksheet: Worksheet) -> ConditionNames:
        """A condition sees a holdings record's data fields as if they were the record's own."""
        own = {field.tag: field for field in reversed(record.fields) if not field.control_field}
        return self._rulebook.conditions_of(worksheet.record, worksheet.first_fields | own)

    def _copies(self, fields: list[ItemField], hidden: Hidden) -> list[Copy]:
        """What is within a hidden field is hidden with it."""
        hidden_tags = {tag for tag, _ in hidden.values()}
        captions = [field for field in fields if field.tag in self._caption_tags and not hides(field.rule)]
        systems: dict[str, list[Copy]] = {tag: [] for tag in self._order}
        orphans: list[Copy] = []
        wrapped: list[tuple[Copy, list[Copy]]] = []
        for outer, members in _families([field for field in fields if field.tag not in self._caption_tags]):
            inner = [field for field in members if not hides(field.rule)]
            if outer is None:
                shown = [field for field in inner if hidden_tags.isdisjoint(self._outer_tags(field))]
                orphans = list(self._parts(shown, captions))
            elif not hides(outer.rule):
                shelf = outer.as_copy(self._wording, self._schemes)
                if outer.layout.name in self._holdings_layouts:
                    wrapped.append((shelf, list(self._parts(inner, captions))))
                    continue
                parts = [_within(part, shelf) for part in self._parts(inner, captions)]
                is_item = shelf.is_item and (bool(shelf.barcode) or not any(part.is_item for part in parts))
                systems[outer.tag] += [shelf._replace(is_item=is_item), *parts]
        items = one_system(list(filter(None, systems.values())))
        return items + [copy for shelf, parts in wrapped for copy in _holding(shelf, parts, items)] + orphans

    def _parts(self, fields: list[ItemField], captions: list[ItemField]) -> Iterator[Copy]:
        """Yield a shelf's items and statements. Supplements and indexes follow the volumes themselves."""
        parts: list[tuple[ItemField, Copy]] = []
        coded: dict[str, list[ItemField]] = {}
        for field in fields:
            if field.layout.captions:
                coded.setdefault(field.tag, []).append(field)
            else:
                parts.append((field, field.as_copy(self._wording, self._schemes)))
        for of_tag in coded.values():
            for together, held in coded_statements(of_tag, captions, self._wording):
                copy = together[0].as_copy(self._wording, self._schemes)
                parts.append(
                    (together[0], copy._replace(held=held, fields=tuple(f.position for f in together)))
                )
        parts.sort(key=lambda pair: (bool(pair[0].layout.constant), pair[0].position))
        return (copy for _, copy in parts)

    def _outer_tags(self, field: ItemField) -> Iterator[str]:
        return (tag for name in field.layout.within for tag in self._tags_of[name])


def _families(fields: list[ItemField]) -> list[tuple[ItemField | None, list[ItemField]]]:
    """Put each inner field, such as an 876, with the nearest outer one that it links to, or else any."""
    outer = [field for field in fields if not field.layout.within]
    link_codes = {code for field in fields for code in field.layout.link.values()}

    def by_link(field: ItemField) -> dict[tuple[str, str, str], ItemField]:
        values = ((code, value) for code in link_codes for value in field.values.get(code, ()))
        return {(field.layout.name, code, link_number(value)): field for code, value in values}

    linked = {key: field for field in reversed(outer) for key in by_link(field)}
    nearest = {field.layout.name: field for field in reversed(outer)}
    members: dict[int | None, list[ItemField]] = {}
    for field in fields:
        if not (names := field.layout.within):
            nearest[field.layout.name] = field
            linked |= by_link(field)
            continue
        links = [
            (theirs, value)
            for own, theirs in field.layout.link.items()
            for value in field.values.get(own, ())
        ]
        candidates = [linked.get((name, code, link_number(value))) for code, value in links for name in names]
        parent = next(filter(None, [*candidates, *map(nearest.get, names)]), None)
        members.setdefault(parent.position if parent else None, []).append(field)
    return [*((field, members.get(field.position, [])) for field in outer), (None, members.get(None, []))]


def _holding(shelf: Copy, parts: list[Copy], items: list[Copy]) -> Iterator[Copy]:
    """Yield what a wrapped holdings record says. Where it has items, their call number is the one in use."""
    has_items = any(item.call_number and item.place == shelf.place for item in items)
    numbered = shelf if has_items else next((part for part in parts if part.call_number), shelf)
    shelf = _within(numbered, shelf)
    for part in parts:
        if part.held or part.note or part is numbered:
            yield _within(part._replace(call_number="", barcode="", is_item=False), shelf)


def _within(part: Copy, shelf: Copy) -> Copy:
    """An item or a statement of volumes has the place and call number of its shelf, unless it has its own."""
    return part.numbered_as(part if part.call_number else shelf)._replace(
        place=part.place or shelf.place,
        libraries=part.libraries or shelf.libraries,
        locations=part.locations or shelf.locations,
        unnamed=part.unnamed if part.place else shelf.unnamed,
        number=part.number or shelf.number,
        is_hidden=part.is_hidden or shelf.is_hidden,
        tag=shelf.tag,
    )
