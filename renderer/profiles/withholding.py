"""Carrying what a house rule hides over to the field's `also` rules, and to the item layouts.

If a library hides 246, the tracing of 246 is hidden too. If it suppresses 852 $z, no copy has that note. A
shipped rule for an item field hides nothing from copies, because that rule is only for fields that fit no
item layout.
"""

from collections.abc import Collection
from typing import NamedTuple

from renderer.profiles.conditions import Circumstances
from renderer.profiles.profile import Profile
from renderer.profiles.rules import Layer, Rule, resolve, rule_of

WITHHOLDING_KEYS = ("print", "private", "silent", "nonpublic", "only")


class HouseRules(NamedTuple):
    """The layers that a house profile has for one tag, whether under the tag or a range such as 9XX."""

    layers: list[Layer]
    asks_for_call_number: bool  # the field gives a call number even if the rest of it is hidden

    def rule(self, circumstances: Circumstances) -> Rule:
        """Return the rule that these layers alone make for a field."""
        return resolve(self.layers, circumstances)


def house_rules(profile: Profile, tag: str) -> HouseRules:
    """Return what a house profile says about a tag, without the shipped rules."""
    rules = list(profile.layers(tag).values())
    main = rules[0] if rules else []
    has_house_also_rule = any("house_keys" in layer.keys for layers in rules[1:] for layer in layers)
    return HouseRules(
        [layer for layer in main if "house_keys" in layer.keys],
        asks_for_call_number=tag in profile.settings["call_numbers"] or has_house_also_rule,
    )


def withheld(further: Rule, main: Rule, codes: Collection[str]) -> Rule:
    """Return the `also` rule `further`, changed to hide whatever the house profile hides in the main rule.

    `codes` are the field's subfield codes. The `also` rule is unchanged if the house profile has a table for
    it. An `independent` rule takes over only `private`, `nonpublic` and `hide`.
    """
    if further.has_house_table or not main.house_keys:
        return further
    keys = ("private", "nonpublic") if further.independent else (*WITHHOLDING_KEYS, "pattern", "use_constant")
    house = rule_of({key: main.house_keys[key] for key in keys if key in main.house_keys})
    has_no_constant = not house.framing.use_constant or (
        main.house_keys.get("constant") == "" and not further.independent
    )
    origins = {key: main.origin[key] for key in keys if key in main.house_keys}
    origins |= {f"${code}": main.origin[f"${code}"] for code in main.subfields.hide}
    suppressed = suppressed_codes(house, codes).union(main.subfields.hide)
    return further.but(
        print=further.print and house.print,
        private=further.private or house.private,
        silent=further.subfields.silent + "".join(sorted(suppressed)),
        pattern=house.pattern or further.pattern,
        use_constant=further.framing.use_constant and not has_no_constant,
        origin={"silent": next(iter(origins.values()), ""), **further.origin, **origins},
    )


def hides(rule: Rule) -> bool:
    """Does the rule keep the whole field from printing?"""
    return rule.private or not rule.print


def suppressed_codes(rule: Rule, codes: Collection[str]) -> set[str]:
    """Return those of the subfield codes that the rule's `silent`, `nonpublic` or `only` leaves out."""
    return {
        code
        for code in codes
        if code in rule.subfields.silent + rule.subfields.nonpublic
        or (rule.subfields.only and code not in rule.subfields.only)
    }
