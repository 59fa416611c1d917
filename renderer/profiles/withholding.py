"""What a library's own rules keep from a field's further rules, and from the layouts that read its copies.

The shipped rule for a copy's tag is only for a field that fits no layout, so it withholds nothing.
"""

from collections.abc import Collection
from typing import NamedTuple

from renderer.profiles.conditions import Circumstances
from renderer.profiles.profile import Profile
from renderer.profiles.rules import Layer, Rule, resolve, rule_of

WITHHOLDING_KEYS = ("print", "private", "silent", "nonpublic", "only")


class HouseRules(NamedTuple):
    """What a user's files say of one tag, by itself or in a range."""

    layers: list[Layer]
    asks_for_call_number: bool  # whether or not the rest of the field is hidden

    def rule(self, circumstances: Circumstances) -> Rule:
        return resolve(self.layers, circumstances)


def house_rules(profile: Profile, tag: str) -> HouseRules:
    main, *further = [*profile.layers(tag).values()] or [[]]
    return HouseRules(
        [layer for layer in main if "house_keys" in layer.keys],
        tag in profile.settings["call_numbers"]
        or any("house_keys" in layer.keys for layers in further for layer in layers),
    )


def withheld(further: Rule, main: Rule, codes: Collection[str]) -> Rule:
    """Return a shipped further rule, less what the library's own keys hide in the main one."""
    if further.has_house_table or not main.house_keys:
        return further
    keys = ("private", "nonpublic") if further.independent else (*WITHHOLDING_KEYS, "pattern", "use_constant")
    own = rule_of({key: main.house_keys[key] for key in keys if key in main.house_keys})
    has_no_constant = not own.framing.use_constant or (
        main.house_keys.get("constant") == "" and not further.independent
    )
    origins = {key: main.origin[key] for key in keys if key in main.house_keys}
    return further.but(
        print=further.print and own.print,
        private=further.private or own.private,
        silent=further.subfields.silent + "".join(sorted(suppressed_codes(own, codes))),
        pattern=own.pattern or further.pattern,
        use_constant=further.framing.use_constant and not has_no_constant,
        origin={"silent": next(iter(origins.values()), ""), **further.origin, **origins},
    )


def hides(rule: Rule) -> bool:
    return rule.private or not rule.print


def suppressed_codes(rule: Rule, codes: Collection[str]) -> set[str]:
    return {
        code
        for code in codes
        if code in rule.subfields.silent + rule.subfields.nonpublic
        or (rule.subfields.only and code not in rule.subfields.only)
    }


OwnRules = HouseRules  # FORMER
own_rules, silenced = house_rules, suppressed_codes  # FORMER
