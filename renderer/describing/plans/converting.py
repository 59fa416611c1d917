"""Puts a field's coded subfields into words."""

from renderer.describing.conversions import conversion, relator_code
from renderer.describing.plans.selection import with_earlier_codes
from renderer.profiles import Rule, Wording
from renderer.profiles.values import look_up


class Converter:
    """The part of a plan that applies the rule's `convert` table to the subfields that print."""

    def __init__(self, rule: Rule, printed_codes: str, wording: Wording) -> None:
        self._wording = wording
        # The name of each printed subfield's conversion, or "" if it has none.
        self._names = [
            look_up(rule.joining.convert, code, earlier)
            for code, earlier in with_earlier_codes(printed_codes)
        ]
        self.conversions = []
        for number, (code, name) in enumerate(zip(printed_codes, self._names)):
            if name and name not in ("url", "anchor"):  # `UrlPlan` deals with these two
                taken = rule.subfields.take.get(code)
                is_from_fixed_field = taken is not None and not taken.code
                is_coded = code in rule.joining.coded or is_from_fixed_field
                self.conversions.append(
                    (number, conversion(name, wording, is_coded, "convert" in rule.house_keys))
                )
        self._relators = self.converted_by("relator-term") + self.converted_by("relator")

    def converted_by(self, name: str) -> list[int]:
        """Return the positions, among the printed subfields, of those that have the named conversion."""
        return [number for number, each in enumerate(self._names) if each == name]

    def convert(self, values: list[str]) -> None:
        """Convert the printed subfields' values in place. A value that should not print becomes ""."""
        if len(self._relators) > 1:
            self._blank_repeated_relators(values)
        for number, convert in self.conversions:
            if values[number]:
                values[number] = convert(values[number])

    def _blank_repeated_relators(self, values: list[str]) -> None:
        """Blank each relator that repeats another, so that $eeditor$4edt prints "editor" once."""
        full_terms = self._wording.code_list("relator-terms", english=True)
        code_lists = self._wording.code_list("relators", english=True), self._wording.code_list("relators")
        seen: set[str] = set()
        for number in self._relators:
            value = values[number].rstrip(", ")
            if self._names[number] == "relator":
                terms = {code_list.get(relator_code(value), "") for code_list in code_lists}
            else:
                terms = {full_terms.get(value, value).rstrip(".").casefold().removeprefix("joint ")}
            if terms & seen:
                values[number] = ""
            seen |= terms
