"""Blanks the subfields that would tell a reader only what the reader knows already."""

from collections.abc import Sequence

from renderer.characters import clean
from renderer.describing.fields.parts import RecordParts
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.plans.plan import Plan
from renderer.describing.worksheet import LEADER, Worksheet


class AlreadyKnown:
    """Knows the library's own code, the record's format, and what the record's earlier fields have said."""

    def __init__(self, worksheet: Worksheet, rulebook: Rulebook, parts: RecordParts) -> None:
        self._worksheet = worksheet
        self._rulebook = rulebook
        self._parts = parts
        self._last_names: dict[tuple[str, str, str], str] = {}  # by tag, display constant and subfield code

    def without_own_institution(self, plan: Plan, values: Sequence[str]) -> Sequence[str]:
        """Return the subfield values, with "" for a $5 that has only the code of the library itself.

        That code is the profile's `agency`, or one that every copy has. A code that the profile gives a name
        still prints.
        """
        profile = self._rulebook.profile
        codes_by_copy = [
            {code.casefold() for code in (*copy.libraries, *copy.locations)}
            for copy in self._worksheet.copies
        ]
        own_codes = set.intersection(*codes_by_copy) if codes_by_copy else set()
        own_codes.add(profile.settings["agency"].casefold())
        kept = []
        for code, value in zip(plan.selection.codes, values):
            institution = clean(value).rstrip(".")
            has_name = profile.codes["institutions"].get(institution, institution) != institution
            is_own = institution.casefold() in own_codes and not has_name
            kept.append("" if code == "5" and is_own else value)
        return tuple(kept)

    def without_repeats_of_format(self, tag: str, plan: Plan, values: Sequence[str]) -> Sequence[str]:
        """Return the subfield values, with "" for each that only repeats the record's format.

        For example, "online resource" tells a reader nothing if the format already says that the work is
        online. The format is the statement that was drafted from the leader.
        """
        drafts = self._worksheet.drafts
        if not drafts or drafts[0].fields != (LEADER,):
            return values
        format_words = drafts[0].body.text.lower()
        material = format_words.partition(" (")[0]
        repeats = (format_words, material, f"{material}s")
        kept = []
        for code, value in zip(plan.selection.codes, values):
            words = value.strip(" .;").lower()
            implied = self._rulebook.carriers.values_implied_by(self._parts.carrier, tag, code)
            kept.append("" if words in repeats or words in implied else value)
        return tuple(kept)

    def without_isbn10s(self, plan: Plan, values: Sequence[str]) -> Sequence[str]:
        """Return a linking entry's subfield values, with "" for an ISBN-10 whose ISBN-13 is in the field."""
        numbers = [clean(value).replace("-", "") for value in values]
        stems = {number[3:12] for number in numbers if len(number) == 13}
        return tuple(
            "" if code == "z" and len(number) == 10 and number[:9] in stems else value
            for code, number, value in zip(plan.selection.codes, numbers, values)
        )

    def without_repeats_of_previous(self, tag: str, plan: Plan, values: Sequence[str]) -> Sequence[str]:
        """Return the subfield values, without a name that the previous field of the same kind has given.

        A qualifier stays. 028 $bMoor (set) gives "Moor, set", and the next, $bMoor (disc), gives "disc".
        """
        kept = list(values)
        for index, code in enumerate(plan.selection.codes):
            if code not in plan.rule.subfields.unless_in_previous:
                continue
            name, qualifier = clean(values[index]), ""
            if name.endswith(")") and " (" in name:
                name, _, qualifier = name.removesuffix(")").partition(" (")
            key = tag, plan.framer.frame.constant, code
            is_repeat = self._last_names.get(key) == name
            kept[index] = qualifier if is_repeat else ", ".join(filter(None, [name, qualifier]))
            self._last_names[key] = name
        return tuple(kept)
