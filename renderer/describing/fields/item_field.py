"""One item or holdings field, read through its item layout."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from renderer.describing.copies import Copy, join_notes
from renderer.describing.fields.item_values import closed_up, without
from renderer.profiles import Rule, Wording
from renderer.profiles.hidden_copies import HiddenCopies, matches_any
from renderer.profiles.item_layouts import CopyLayout

_COPY_AT_END = re.compile(r"(?:^|[ ,]+)(?:c|cop|copy)\.? ?(\d{1,3})$", re.IGNORECASE)
_COPY_AND_VOLUME = re.compile(r"c\. ?(\d{1,3}), (v\. ?\d.*)")  # as in "c. 1, v. 6"
# A caption that was typed before a summary of volumes. It is removed, since the profile supplies one.
_HELD_CAPTION = re.compile(r"^(?:library has|library holds|holdings) ?: *", re.IGNORECASE)
_AVAILABLE_AT = re.compile(r"(?:available|access|online)\b.* https?://", re.IGNORECASE)
_BY_TITLE = "5"  # the first indicator of an 852 for a work that is shelved by its title
_WORD_IN_ANGLES = re.compile(r"^<(\D+)>$")  # as in "<Cassette>"
_WORD = re.compile(r"[^\W\d_A-Z]{3}")  # three lower-case letters, which a name has and a code seldom does


class ItemField(NamedTuple):
    """A field that fits an item layout, which says where its location, call number and so on are."""

    layout: CopyLayout
    tag: str
    position: int
    indicators: tuple[str, str]
    values: Mapping[str, list[str]]  # the subfields that are not empty, by code
    rule: Rule  # the house profile's rule for the tag, if it has one
    suppressed: Collection[str]  # the subfield codes that this rule suppresses
    is_hidden: bool = False  # from readers

    def subfield_texts(self, codes: str, key: str = "") -> list[str]:
        """Return the texts of the subfields with these codes, in the order of the codes.

        Suppressed subfields are skipped. The layout's `strip` pattern removes part of a text, and its `keep`
        pattern selects part. `key` is the layout key being read, such as "volume". If the `keep` pattern has
        a group of that name, the group's text is returned.
        """
        kept = []
        for code in codes:
            if code in self.suppressed:
                continue
            keep, strip = self.layout.keep.get(code), self.layout.strip.get(code)
            for recorded in self.values.get(code, ()):
                value = without(strip, recorded) if strip else recorded
                if not keep or (keep.groupindex and key not in keep.groupindex):
                    kept.append(value)
                elif found := keep.search(value):
                    group = key if keep.groupindex else (found.lastindex or 0)
                    kept.append(found[group])
        return list(filter(None, kept))

    def texts(self, key: str) -> list[str]:
        """Return the texts of the subfields that a key of the layout lists, such as "barcode"."""
        return self.subfield_texts(getattr(self.layout, key), key)

    def locations(self, levels: Sequence[str]) -> list[tuple[str, str]]:
        """Return a (code, name) pair for each level of a location, such as its library and its collection.

        Each of the `levels` is a string of alternative subfield codes: "ba" means $b, or else $a. If the
        field gives no name for a location, the code serves as its name.
        """
        found: list[tuple[str, str]] = []
        for codes in levels:
            code = next((code for code in codes if self.subfield_texts(code)), "")
            values = self.subfield_texts(code)
            names = [
                name for name in self.subfield_texts(self.layout.names.get(code, "")) if _WORD.search(name)
            ]
            found += zip(values, names if len(names) == len(values) else values, strict=True)
        return found

    def as_copy(self, wording: Wording, schemes: Mapping[str, str]) -> Copy:
        """Make a Copy of the field. `schemes` maps a system's names for shelving schemes to ours."""
        layout, names = self.layout, wording.code_list("locations")
        locations = self.locations(layout.place)
        libraries = self._replace(suppressed=()).locations(layout.library)
        held = "; ".join(_HELD_CAPTION.sub("", text) for text in self.texts("held"))
        volume, number = " ".join(self.texts("volume")), " ".join(self.texts("copy")[:1])
        if not volume and (found := _COPY_AND_VOLUME.fullmatch(number)):
            number, volume = found.groups()
        elif found := _COPY_AT_END.match(number):
            number = found[1]
        elif not number and (found := _COPY_AT_END.search(volume)):
            volume, number = volume[: found.start()], found[1]
        location_names = [names.get(code, name) for code, name in locations]
        call_number = closed_up(self.texts("item_call_number") or self.texts("call_number"))
        notes = self.texts("note")
        call_number, _, typed_summary = call_number.partition(" Library has: ")
        held = held or typed_summary.removesuffix(".")
        is_by_title = (
            layout.scheme == "ind1" and self.indicators[0] == _BY_TITLE and not (call_number or notes or held)
        )
        if is_by_title:
            notes = [wording.phrase("shelved-by-title")]
        return Copy(
            place=", ".join(_distinct(location_names)),
            call_number=call_number,
            prefix=" ".join(self.texts("prefix")),
            suffix=" ".join(self.texts("suffix")),
            scheme=schemes.get(self._scheme().lower(), ""),
            volume=_WORD_IN_ANGLES.sub(r"\1", volume),
            number=number.lstrip("0"),
            barcode=" ".join(self.texts("barcode")[:1]),
            note=join_notes(notes),
            has_directions=is_by_title,
            status=_in_words(self._statuses(), wording.code_list("statuses")),
            form=_in_words(self._recorded(layout.item_type), wording.code_list("item-types")),
            stands_for_link=self._gives_only_an_address(),
            held=self.with_constant(held, wording),
            is_item=not (layout.within and (layout.held or layout.captions)),
            is_hidden=self.is_hidden,
            libraries=tuple(word for code, name in libraries for word in (code, name, names.get(code, code))),
            tag=self.tag,
            fields=(self.position,),
            accession=" ".join(self.texts("accession")[:1]),
            label=wording.say(self.rule.label),
            locations=tuple(code for code, _ in locations),
            unnamed=tuple(code for code, name in locations if code == name and code not in names),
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

    def _gives_only_an_address(self) -> bool:
        """Has the field words such as "available at https://...", and no call number, barcode or summary?"""
        texts = (value for code, values in self.values.items() if code != "x" for value in values)
        has_address = any(map(_AVAILABLE_AT.match, texts))
        return has_address and not any(map(self.texts, ("call_number", "barcode", "held", "note")))

    def with_constant(self, held: str, wording: Wording) -> str:
        """Put the layout's constant, such as "Supplements:", before a summary of volumes."""
        return f"{wording.say(self.layout.constant)} {held}".strip() if held else ""

    def _scheme(self) -> str:
        """Return the shelving scheme as it is recorded, such as "ddc" in Koha's 952 $2."""
        source = self.layout.scheme
        if source == "ind1":
            return self.indicators[0]
        if source == "ind2":
            return self.indicators[1]
        return "".join(self.texts("scheme")[:1])


def _distinct(names: list[str]) -> list[str]:
    """Return the names without blanks or repeats. "MEDIA" and "media" count as one."""
    first_spellings: dict[str, str] = {}
    for name in filter(None, names):
        first_spellings.setdefault(name.casefold(), name)
    return list(first_spellings.values())


def _in_words(codes: list[str], code_list: Mapping[str, str]) -> str:
    """Return the words that a code list gives one of the codes. Its keys are patterns, such as "lost*"."""
    return next((words for pattern, words in code_list.items() if matches_any(codes, [pattern])), "")


def link_number(value: str) -> str:
    """Return the part of a linking subfield that pairs fields, such as "1" for $8 1.3."""
    return value.partition(".")[0].casefold()
