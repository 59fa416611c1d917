"""Saves work in the brief view, by suppressing the rules whose statements it would never use."""

from renderer.profiles import Profile
from renderer.profiles.rules import Layer

_SUPPRESSED = Layer((), {"print": False}, "the brief view")


class BriefNeeds:
    """Knows which rules the brief view needs: those that it shows or cites, and any that may replace them."""

    def __init__(self, profile: Profile) -> None:
        # The tags that a brief statement may give way to, as a 773 does to a 580 that names its title.
        self._replacing_tags: set[str] = set()
        for tag in profile.tags:
            for layers in profile.layers(tag).values():
                if _sets_any_key(layers, "brief"):
                    for layer in layers:
                        self._replacing_tags.update(layer.keys.get("unless_in", ()))
                        self._replacing_tags.update(layer.keys.get("told_by", ()))

    def suppress_unneeded(self, tag: str, rules: dict[str, list[Layer]]) -> dict[str, list[Layer]]:
        """Return a tag's rules, with `print = false` added to each one that the brief view does not need."""
        if tag in self._replacing_tags:
            return rules
        return {
            name: layers if _sets_any_key(layers, "brief", "cite") else [*layers, _SUPPRESSED]
            for name, layers in rules.items()
        }


def _sets_any_key(layers: list[Layer], *keys: str) -> bool:
    """Does any layer of a rule give one of these keys a true or non-empty value?"""
    return any(layer.keys.get(key) for layer in layers for key in keys)
