"""Replaces a recorded heading with the one that a library prefers."""

from collections.abc import Mapping, Sequence

from renderer.characters import clean


class Replacements:
    """The profile's `headings` table, which maps a heading or subdivision to the words to print for it."""

    def __init__(self, headings: Mapping[str, str]) -> None:
        self.headings = {tuple(map(_comparable, old.split("--"))): new for old, new in headings.items()}
        self._most_levels = max(map(len, self.headings), default=0)

    def apply(self, sources: Sequence[int], recorded: Sequence[str]) -> tuple[list[str], dict[str, str]]:
        """Return a field's values with headings replaced, and the recorded form of each replacement.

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


def _comparable(level: str) -> str:
    """Return one level of a heading without the case and punctuation that matching ignores."""
    return clean(level).strip(" .,").casefold()
