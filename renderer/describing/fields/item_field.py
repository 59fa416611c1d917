"""One field as its layout reads it."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from renderer.describing.copies import Copy
from renderer.describing.fields.item_values import closed_up, without
from renderer.profiles import Rule, Wording
from renderer.profiles.hidden_copies import HiddenCopies, matches_any
from renderer.profiles.item_layouts import CopyLayout

_COPY_AT_END = re.compile(r"(?:^|[ ,]+)(?:c|cop|copy)\.? ?(\d{1,3})$", re.IGNORECASE)
_HELD_CAPTION = re.compile(r"^(?:library has|library holds|holdings) ?: *", re.IGNORECASE)  # we print our own
_WORD = re.compile(r"[^\W\d_A-Z]{3}")  # which a code seldom has


class ItemField(NamedTuple):
    layout: CopyLayout
    tag: str
    position: int
    indicators: tuple[str, str]
    values: Mapping[str, list[str]]
    rule: Rule  # the library's own
    silent: Collection[str]  # the codes that it withholds
    is_hidden: bool = False  # from readers

    def all_of(self, codes: str, key: str = "") -> list[str]:
        """Return the text of these subfields, in the order of the codes, for a key of the layout."""
        kept = []
        for code in codes:
            keep, strip = self.layout.keep.get(code), self.layout.strip.get(code)
            for recorded in () if code in self.silent else self.values.get(code, ()):
                value = without(strip, recorded) if strip else recorded
                if not keep or (keep.groupindex and key not in keep.groupindex):
                    kept.append(value)
                elif found := keep.search(value):
                    kept.append(found[key if keep.groupindex else found.lastindex or 0])
        return list(filter(None, kept))

    def texts(self, key: str) -> list[str]:
        return self.all_of(getattr(self.layout, key), key)

    def places(self, levels: Sequence[str]) -> list[tuple[str, str]]:
        """Return the first subfield that the field has in each string of codes, and any name for it."""
        found: list[tuple[str, str]] = []
        for codes in levels:
            code = next((code for code in codes if self.all_of(code)), "")
            values = self.all_of(code)
            names = [name for name in self.all_of(self.layout.names.get(code, "")) if _WORD.search(name)]
            found += zip(values, names if len(names) == len(values) else values, strict=True)
        return found

    def as_copy(self, wording: Wording, schemes: Mapping[str, str]) -> Copy:
        layout, names = self.layout, wording.code_list("locations")
        places = self.places(layout.place)
        libraries = self._replace(silent=()).places(layout.library)
        held = "; ".join(_HELD_CAPTION.sub("", text) for text in self.texts("held"))
        volume, number = " ".join(self.texts("volume")), " ".join(self.texts("copy")[:1])
        if found := _COPY_AT_END.match(number):
            number = found[1]
        elif not number and (found := _COPY_AT_END.search(volume)):
            volume, number = volume[: found.start()], found[1]
        return Copy(
            place=", ".join(dict.fromkeys(filter(None, (names.get(code, name) for code, name in places)))),
            call_number=closed_up(self.texts("call_number")),
            prefix=" ".join(self.texts("prefix")),
            suffix=" ".join(self.texts("suffix")),
            scheme=schemes.get(self._scheme().lower(), ""),
            volume=volume,
            number=number.lstrip("0"),
            barcode=" ".join(self.texts("barcode")[:1]),
            note="; ".join(self.texts("note")),
            held=self.with_constant(held, wording),
            is_item=not (layout.within and (layout.held or layout.captions)),
            is_hidden=self.is_hidden,
            libraries=tuple(word for code, name in libraries for word in (code, name, names.get(code, code))),
            tag=self.tag,
            fields=(self.position,),
            accession=" ".join(self.texts("accession")[:1]),
            label=wording.say(self.rule.label),
            locations=tuple(code for code, _ in places),
            unnamed=tuple(code for code, name in places if code == name and code not in names),
        )

    def is_hidden_by(self, hidden_copies: HiddenCopies | None, wording: Wording) -> bool:
        """Is the copy hidden from readers, by its layout's `hidden` patterns or by [hidden_copies]?"""
        layout = self.layout
        for code, pattern in layout.hidden.items():
            if pattern and any(pattern.search(value) for value in self.values.get(code, ())):
                return True
        if hidden_copies is None:
            return False
        locations = self._recorded("".join([*layout.library, *layout.place, *layout.names.values()]))
        names = wording.code_list("locations", english=True)
        locations += [names[code] for code in locations if code in names]
        return (
            matches_any(locations, hidden_copies.locations)
            or matches_any(self._recorded(layout.item_type), hidden_copies.item_types)
            or matches_any(self._statuses(), hidden_copies.statuses)
        )

    def _recorded(self, codes: str) -> list[str]:
        """Return the values of these subfields as they are recorded, even if they are suppressed."""
        return [value for code in codes for value in self.values.get(code, ())]

    def _statuses(self) -> list[str]:
        """Return the copy's statuses. Koha's 952 $1 with the value 2 gives both "lost" and "lost=2"."""
        statuses = self._recorded(self.layout.status)
        for code, name in self.layout.status_flags.items():
            for value in self.values.get(code, ()):
                if value != "0":
                    statuses += [name, f"{name}={value}"]
        return statuses

    def with_constant(self, held: str, wording: Wording) -> str:
        return f"{wording.say(self.layout.constant)} {held}".strip() if held else ""

    def _scheme(self) -> str:
        source = self.layout.scheme
        return (
            self.indicators[source == "ind2"]
            if source.startswith("ind")
            else "".join(self.texts("scheme")[:1])
        )


def link_number(value: str) -> str:
    """In $8, a sequence number follows the stop."""
    return value.partition(".")[0].casefold()
