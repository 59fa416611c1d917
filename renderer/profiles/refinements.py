"""Leaves out a shipped refinement that would undo what a library has written in its profile.

A shipped rule labels a 344 "Sound" in place of "Characteristics". A library that has translated
"Characteristics" expects its own word there, so for that library the table with "Sound" does not apply.
"""

from collections.abc import Set

from renderer.profiles.rules import Layer


def without_unwanted_refinements(
    layers: list[Layer], reworded: Set[str], house_conditions: Set[str]
) -> list[Layer]:
    """Return a rule's layers, without those that `unless_house_rule` or `unless_reworded` turns off.

    `reworded` has the shipped words that the library has translated, or has replaced under [labels].
    `house_conditions` are the names of the conditions that the library has made up. A shipped table that has
    a `matching` term of the same name is left out too, or the library's condition would set it off.
    """
    house_keys = {name for layer in layers for name in layer.keys.get("house_keys", ())}
    # `hide` and `show` name their subfields exactly, so they bring nothing else back.
    has_house_rule = bool(house_keys - {"hide", "show"})
    kept = []
    for layer in layers:
        if has_house_rule and layer.keys.get("unless_house_rule"):
            continue
        is_shipped = "house_keys" not in layer.keys
        if is_shipped and any(term.subject in house_conditions for term in layer.terms):
            continue
        if reworded.isdisjoint(layer.keys.get("unless_reworded", ())):
            kept.append(layer)
    return kept
