"""From the item and holdings fields of an export to copies, by the profile's layouts."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pymarc import Record

from renderer.characters import clean
from renderer.describing.copies import Copy
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Profile, Wording
from renderer.profiles.copies import CopyLayout


class _ItemField(NamedTuple):
    layout: CopyLayout
    tag: str
    position: int
    indicators: tuple[str, str]
    values: Mapping[str, list[str]]

    def all_of(self, codes: str) -> list[str]:
        """Return the text of these subfields, in the order of the codes."""
        kept = []
        for code in codes:
            pattern = self.layout.keep.get(code)
            for value in self.values.get(code, ()):
                if not pattern:
                    kept.append(value)
                elif found := pattern.search(value):
                    kept.append(found[found.lastindex or 0])
        return list(filter(None, kept))

    def first_of_each(self, levels: Sequence[str]) -> list[str]:
        """Return the text of the first subfield that the field has in each string of codes."""
        found = [next(filter(None, map(self.all_of, codes)), []) for codes in levels]
        return [value for values in found for value in values]


class ItemReader:
    def __init__(self, profile: Profile, wording: Wording) -> None:
        self._layouts = profile.copy_layouts
        self._schemes = profile.codes["schemes"]
        self._wording = wording

    def read(self, worksheet: Worksheet, holdings_records: Sequence[Record]) -> None:
        """Put on the worksheet the copies in the record itself, and then those of its holdings records."""
        if not self._layouts.keys().isdisjoint(worksheet.first_fields):
            fields = list(self._item_fields(worksheet.record))
            worksheet.item_fields = {field.position for field in fields}
            worksheet.copies = self._copies(fields)
        embedded = {copy._replace(fields=()) for copy in worksheet.copies} if holdings_records else ()
        for record in holdings_records:
            copies = [copy._replace(fields=()) for copy in self._copies(list(self._item_fields(record)))]
            worksheet.copies += [copy for copy in copies if copy not in embedded]

    def _item_fields(self, record: Record) -> Iterator[_ItemField]:
        for position, field in enumerate(record.fields):
            if field.tag in self._layouts and field.indicators:
                values: dict[str, list[str]] = {}
                for code, value in field.subfields:
                    if text := clean(value):
                        values.setdefault(code, []).append(text)
                for layout in self._layouts[field.tag]:
                    if layout.fits(field.indicators, values):
                        yield _ItemField(layout, field.tag, position, field.indicators, values)
                        break

    def _copies(self, fields: list[_ItemField]) -> list[Copy]:
        """A record that has been through two systems lists its copies twice, so only one's are taken."""
        systems: dict[str, list[Copy]] = {tag: [] for tag in self._layouts}
        orphans = []
        for outer, inner in _families(fields):
            if outer is None:
                orphans = [self._copy(field) for field in inner]
                continue
            shelf = self._copy(outer)
            parts = [_within(self._copy(field), shelf) for field in inner]
            is_item = shelf.is_item and (bool(shelf.barcode) or not any(part.is_item for part in parts))
            systems[outer.tag] += [shelf._replace(is_item=is_item), *parts]
        numbered = [copies for copies in systems.values() if any(copy.call_number for copy in copies)]
        return next(filter(None, [*numbered, *systems.values()]), []) + orphans

    def _copy(self, field: _ItemField) -> Copy:
        layout, names = field.layout, self._wording.code_list("locations")
        prefix, suffix = (" ".join(field.all_of(codes)) for codes in (layout.prefix, layout.suffix))
        held = "; ".join(field.all_of(layout.held))
        libraries = field.first_of_each(layout.library)
        return Copy(
            place=", ".join(
                dict.fromkeys(filter(None, (names.get(c, c) for c in field.first_of_each(layout.place))))
            ),
            call_number=_closed_up(field.all_of(layout.call_number)),
            prefix=prefix,
            suffix=suffix,
            scheme=self._scheme(field),
            volume=" ".join(field.all_of(layout.volume)),
            number=" ".join(field.all_of(layout.copy)[:1]).lstrip("0"),
            barcode=" ".join(field.all_of(layout.barcode)[:1]),
            note="; ".join(field.all_of(layout.note)),
            held=f"{self._wording.say(layout.constant)} {held}".strip() if held else "",
            is_item=not (layout.within and layout.held),
            is_hidden=any(
                pattern and pattern.search(value)
                for code, pattern in layout.hidden.items()
                for value in field.values.get(code, ())
            ),
            libraries=(*libraries, *(names[code] for code in libraries if code in names)),
            tag=field.tag,
            fields=(field.position,),
        )

    def _scheme(self, field: _ItemField) -> str:
        source = field.layout.scheme
        named = [field.indicators[source == "ind2"]] if source.startswith("ind") else field.all_of(source)
        return self._schemes.get("".join(named[:1]).lower(), "other")


def _families(fields: list[_ItemField]) -> list[tuple[_ItemField | None, list[_ItemField]]]:
    """Put each inner field, such as an 876, with the outer one that it links to, or else the nearest."""
    outer = [field for field in fields if not field.layout.within]
    link_codes = {code for field in fields for code in field.layout.link.values()}
    linked = {
        (field.layout.name, code, _link_number(value)): field
        for field in reversed(outer)
        for code in link_codes
        for value in field.values.get(code, ())
    }
    nearest = {field.layout.name: field for field in reversed(outer)}
    members: dict[int | None, list[_ItemField]] = {}
    for field in fields:
        if not (names := field.layout.within):
            nearest[field.layout.name] = field
            continue
        links = [
            (theirs, value)
            for own, theirs in field.layout.link.items()
            for value in field.values.get(own, ())
        ]
        candidates = [
            linked.get((name, code, _link_number(value))) for code, value in links for name in names
        ]
        parent = next(filter(None, [*candidates, *map(nearest.get, names)]), None)
        members.setdefault(parent.position if parent else None, []).append(field)
    return [*((field, members.get(field.position, [])) for field in outer), (None, members.get(None, []))]


def _link_number(value: str) -> str:
    """In $8, a sequence number follows the stop."""
    return value.partition(".")[0]


def _within(part: Copy, shelf: Copy) -> Copy:
    """An item or a statement of volumes has the place and call number of its shelf, unless it has its own."""
    numbered = part if part.call_number else shelf
    return part._replace(
        place=part.place or shelf.place,
        libraries=part.libraries or shelf.libraries,
        call_number=numbered.call_number,
        prefix=numbered.prefix,
        suffix=numbered.suffix,
        scheme=numbered.scheme,
        number=part.number or shelf.number,
        is_hidden=part.is_hidden or shelf.is_hidden,
        tag=shelf.tag,
    )


def _closed_up(parts: Sequence[str]) -> str:
    """No space comes before a Cutter that begins with a stop."""
    return "".join(part if part.startswith(".") else " " + part for part in parts).strip()
