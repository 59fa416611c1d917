"""The keys of a [copies.NAME] table, which maps an item field's subfields to the parts of a copy."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from renderer.profiles import values
from renderer.profiles.conditions import Circumstances, Term, terms
from renderer.profiles.keys import Pattern, key, table_for
from renderer.profiles.values import code, codes
from renderer.tomlfile import flag, list_of, matching, table_of, text

_tag = matching("[0-9A-Z]{3}|[a-z][0-9a-z]{2}", 'a tag in quotation marks, such as "949" or "ITM"')


def _indicator_or_code(value: Any, key: str) -> Any:
    """Validate a value that is "ind1", "ind2" or one subfield code."""
    return value if value in ("ind1", "ind2") else code(value, key)


@dataclass(frozen=True, slots=True)
class CopyLayout:
    """How one library system records a copy, as Koha does in 952. docs/copies.md describes the keys."""

    name: str
    tags: tuple[str, ...] = key((), list_of(_tag))
    shape: tuple[tuple[Term, ...], ...] = key((), list_of(lambda value, key: terms(text(value, key), key)))
    matches: Mapping[str, Pattern] = key({}, table_of(values.pattern, code))
    keep: Mapping[str, Pattern] = key({}, table_of(values.pattern, code))
    strip: Mapping[str, Pattern] = key({}, table_of(values.pattern, code))
    hidden: Mapping[str, Pattern] = key({}, table_of(values.pattern, code))

    within: tuple[str, ...] = key((), values.name_or_names)
    fallback: bool = key(False, flag)
    wraps: str = key("", code)
    captions: str = key("", values.tag)
    link: Mapping[str, str] = key({}, table_of(code, code))

    names: Mapping[str, str] = key({}, table_of(code, code))
    place: tuple[str, ...] = key((), list_of(codes))
    library: tuple[str, ...] = key((), list_of(codes))
    repeats: str = key("", codes)
    prefix: str = key("", codes)
    call_number: str = key("", codes)
    item_call_number: str = key("", codes)
    suffix: str = key("", codes)
    scheme: str = key("", _indicator_or_code)
    volume: str = key("", codes)
    copy: str = key("", codes)
    barcode: str = key("", codes)
    accession: str = key("", codes)
    note: str = key("", codes)
    held: str = key("", codes)
    constant: str = key("", text)
    item_type: str = key("", codes)
    status: str = key("", codes)
    status_flags: Mapping[str, str] = key({}, table_of(values.kind, code))

    def fits(self, indicators: tuple[str, str], values: Mapping[str, list[str]]) -> bool:
        """Does an item field match this layout's `shape`, `repeats` and `matches`?

        `values` has the text of the field's subfields by code, leaving out empty subfields.
        """
        circumstances = Circumstances(indicators, values, ())
        return (
            any(all(term.holds(circumstances) for term in terms) for terms in self.shape)
            and all(len(values.get(code, ())) > 1 for code in self.repeats)
            and all(
                pattern.search(value)
                for code, pattern in self.matches.items()
                for value in values.get(code, ())
                if pattern
            )
        )


COPY_LAYOUT = table_for(CopyLayout)
