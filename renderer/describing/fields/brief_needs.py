"""The rules that the brief view needs: those that it shows or cites, and any that may take their place."""

from renderer.profiles import Profile
from renderer.profiles.rules import Layer

_SILENCE = Layer((), {"print": False}, "the brief view")


class BriefNeeds:
    def __init__(self, profile: Profile) -> None:
        rules = [layers for tag in profile.tags for layers in profile.layers(tag).values()]
        shown = [layer.keys for layers in rules if _sets(layers, "brief") for layer in layers]
        self._rivals = {
            tag for keys in shown for key in ("unless_in", "told_by") for tag in keys.get(key, ())
        }

    def limited(self, tag: str, rules: dict[str, list[Layer]]) -> dict[str, list[Layer]]:
        """Return a tag's rules, with the others silenced."""
        return {
            name: layers if tag in self._rivals or _sets(layers, "brief", "cite") else [*layers, _SILENCE]
            for name, layers in rules.items()
        }


def _sets(layers: list[Layer], *keys: str) -> bool:
    return any(layer.keys.get(key) for layer in layers for key in keys)
