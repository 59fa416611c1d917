"""Replaces a recorded heading with the one that a library prefers."""

import re
from collections.abc import Mapping, Sequence

from renderer.characters import clean
from renderer.describing.plans.plan import Plan
from renderer.describing.punctuation import needs_stop

_MOST_NAME_SUBFIELDS = 12
_NAME_PUNCTUATION = re.compile(r"[\s.,:;()-]+")


class Replacements:
    """The profile's `headings` table, which gives the words to print for a name, subject or subdivision."""

    def __init__(self, headings: Mapping[str, str]) -> None:
        self.headings = {tuple(map(_comparable, old.split("--"))): new for old, new in headings.items()}
        self._most_levels = max(map(len, self.headings), default=0)
        self._names = {_comparable_name(old): new for old, new in headings.items()}

    def replace_in(self, plan: Plan, recorded: Sequence[str]) -> tuple[Sequence[str], dict[str, str]]:
        """Return a field's values with headings replaced, and the recorded form of each replacement.

        Only a main entry, or a field that can be traced, has headings.
        """
        rule, sources = plan.rule, plan.selection.sources
        if not (rule.headings.entry or rule.role == "heading"):
            return recorded, {}
        values = list(recorded)
        recorded_forms: dict[str, str] = {}
        name_length = self._replace_name(sources, values, recorded_forms) if rule.headings.name else 0
        values, other_forms = self._replace_levels(sources[name_length:], values)
        recorded_forms |= other_forms
        if recorded_forms and rule.role == "heading":
            _restore_final_stop(sources, recorded, values)
        return values, recorded_forms

    def _replace_name(self, sources: Sequence[int], values: list[str], recorded_forms: dict[str, str]) -> int:
        """Replace a name that fills several subfields at the start of a field, and return how many it fills.

        "Quill, Ann, 1950-" matches $aQuill, Ann,$d1950- however the subfields are punctuated. The longest
        match is used. `values` and `recorded_forms` are changed in place.
        """
        for count in range(min(len(sources), _MOST_NAME_SUBFIELDS), 1, -1):
            run = sources[:count]
            name = " ".join([clean(values[index]) for index in run])
            if new := self._names.get(_comparable_name(name)):
                recorded_forms[new] = name.rstrip(" .,")
                for index in run:
                    values[index] = new if index == run[0] else ""
                return count
        return 0

    def _replace_levels(
        self, sources: Sequence[int], recorded: Sequence[str]
    ) -> tuple[list[str], dict[str, str]]:
        """Replace the headings that are one subfield to a level, and return what `replace_in` does.

        `sources` are the indexes of the subfields that print. One replacement may cover several subfields, as
        in "Aliens--Legal status", and the longest match is used.
        """
        values, recorded_forms = list(recorded), {}
        for first in range(len(sources)):
            for count in range(self._most_levels, 0, -1):
                run = sources[first : first + count]
                if new := self.headings.get(tuple(_comparable(values[index]) for index in run)):
                    recorded_forms[new] = "--".join(clean(values[index]).rstrip(" .,") for index in run)
                    for index in run:
                        values[index] = new if index == run[0] else ""
                    break
        return values, recorded_forms


def _restore_final_stop(sources: Sequence[int], recorded: Sequence[str], values: list[str]) -> None:
    """Give a main entry back the final stop that went with its old name, since a card supplies none."""
    last = [index for index in sources if values[index]][-1]
    if recorded[sources[-1]].rstrip().endswith(".") and needs_stop(values[last].rstrip(), "heading"):
        values[last] += "."


def _comparable_name(name: str) -> str:
    """Return a name's words in lower case, without the punctuation that separates its parts."""
    return _NAME_PUNCTUATION.sub(" ", clean(name)).strip().casefold()


def _comparable(level: str) -> str:
    """Return one level of a heading without the case and punctuation that matching ignores."""
    return clean(level).strip(" .,").casefold()
