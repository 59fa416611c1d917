"""Notices about a house profile's `silent` that brings back subfields which its parent suppressed.

`silent` replaces the inherited list. Over `oclc`, `silent = "x"` in 780 therefore puts the CODEN ($y) on
cards, which a library that only wanted to suppress $x does not expect.
"""

from collections.abc import Iterator, Sequence

from renderer.profiles.conditions import PURPOSES
from renderer.profiles.rules import Layer, resolve


def revealed_codes(layers: Sequence[Layer], control_subfields: str) -> Iterator[tuple[Layer, set[str]]]:
    """Yield each of a rule's house tables whose `silent` lets inherited codes print, with those codes.

    Cards and displays are tried in turn, so a table may come twice.
    """
    for purpose in PURPOSES["cards"], PURPOSES["display"]:
        applying = [
            layer._replace(terms=terms)
            for layer in layers
            if (terms := layer.open_terms(purpose)) is not None
        ]
        rule = resolve(applying, None)
        if rule.private or not rule.print:
            continue
        keys = rule.subfields
        # These codes are suppressed by another key, or the library has asked for them by name.
        accounted_for = set(keys.nonpublic + keys.hide + keys.show + control_subfields)
        inherited: set[str] = set()
        for layer in applying:
            if "silent" not in layer.keys:
                continue
            listed = set(layer.keys["silent"])
            if "house_keys" not in layer.keys:
                inherited = inherited | listed if layer.terms else listed
                continue
            revealed = inherited - listed - accounted_for
            if keys.only:
                revealed &= set(keys.only)
            if revealed:
                yield layer, revealed


def notice_text(table: str, codes: set[str]) -> str:
    """Word the notice for a table, such as "fields.780", whose `silent` brings these codes back."""
    listed = " ".join(f"${code}" for code in sorted(codes))
    return (
        f"{table}.silent replaces the inherited list, so {listed} can now print; "
        "write hide in its place to add to that list, or show to bring back some of it"
    )
