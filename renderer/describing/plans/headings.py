"""Finds the name, title or subject in a field, and works out its filing form, relators and vocabulary."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from pymarc import Field

from renderer.characters import clean, filing_text
from renderer.describing.conversions import relator_code
from renderer.describing.passage import Passage, Referent, Stretch
from renderer.describing.plans.house_style import HouseStyle
from renderer.describing.plans.joining import JoinStep
from renderer.describing.plans.selection import Run, SubfieldSelection, run_from, run_of
from renderer.profiles import Rule

_MOST_LEVELS = 12  # each subdivision's link repeats all the earlier ones, so their number is limited
_MEDIUM = "h"  # a title's $h, such as "Sound recording", is no part of its heading


class AccessPoint(NamedTuple):
    """What is known about the name, title or subject in a draft."""

    words: Stretch | None = None  # where the name or title is in the draft's body
    referent: Referent | None = None  # what those words should link to
    roles: Collection[str] = ()  # a name's relators, as English terms such as "editor"
    vocabulary: str = ""  # a subject's thesaurus, such as "lcsh"


class HeadingPlan:
    """The part of a plan that knows which subfields make up the field's heading."""

    def __init__(
        self, rule: Rule, selection: SubfieldSelection, steps: Sequence[JoinStep], style: HouseStyle
    ) -> None:
        self._keys = keys = rule.headings
        self._style = style
        printed_codes = selection.printed_codes
        self._steps = steps
        self._heading = _across_medium(run_of(printed_codes, keys.heading), printed_codes, keys.heading)
        self._medium = -1  # the position of a $h that interrupts the heading
        if self._heading and _MEDIUM not in keys.heading:
            self._medium = printed_codes.find(_MEDIUM, *self._heading)
        # In a name-title heading, the author's name comes before the title.
        self._name = run_of(printed_codes[: self._heading[0]], keys.name) if self._heading else None
        self._short = run_of(printed_codes, keys.short)
        # A name's relator terms are the subfields that its rule sets in italic. Its relator codes are in $4.
        relator_codes = rule.markup.italic + "4" if rule.markup.italic else ""
        self._relators = [
            index for index, code in enumerate(selection.codes) if relator_codes and code in relator_codes
        ]
        self._filed = [step.source for step in steps if step.code not in keys.unfiled]
        self._levels = _levels(self._heading, steps) if self._heading else []

    def access_point(self, body: Passage, field: Field, recorded: Sequence[str]) -> AccessPoint:
        """Return where the heading is in a field's text, with its relators and its vocabulary."""
        words = body.values(*self._heading) if self._heading else None
        roles = self._relator_terms(recorded) if self._relators else ()
        return AccessPoint(words, None, roles, self.vocabulary(field))

    def vocabulary(self, field: Field) -> str:
        """Return the thesaurus that a subject is from, such as "lcsh", or "" if the field is no subject."""
        vocabulary = self._keys.vocabulary
        if vocabulary.startswith("$"):  # the field names its vocabulary in a subfield, usually $2
            return clean(field.get(vocabulary[1:]) or "").rstrip(".").lower() or "unspecified"
        return vocabulary

    def _relator_terms(self, recorded: Sequence[str]) -> set[str]:
        """Return a name's relators as full English terms: $eed. and $4edt both give "editor"."""
        full_terms = self._style.wording.code_list("relator-terms", english=True)
        by_code = self._style.wording.code_list("relators", english=True)
        terms = set()
        for index in self._relators:
            relator = clean(recorded[index]).rstrip(" ,").lower()
            term = by_code.get(relator_code(relator)) or full_terms.get(relator, relator).rstrip(".")
            terms.add(term.removeprefix("joint "))
        return terms

    def referents(self, body: Passage, field: Field) -> list[tuple[Stretch, Referent]]:
        """Return the words of each level of the heading, with the search that those words should link to.

        In "Tides--England", "Tides" searches for "Tides", and "England" searches for "Tides--England".
        """
        bare = self._style.punctuation.bare
        name = bare(body.text_of_values(*self._name)) if self._name else ""
        short = bare(body.text_of_values(*self._short)) if self._short else ""
        whole_name = self._name or self._heading
        entry = bare(body.text_of_values(whole_name[0], whole_name[0])) if whole_name else ""
        shared = Referent(
            self._keys.search, "", name=name, short=short, entry=entry, nonfiling=self._nonfiling_count(field)
        )
        referents = []
        for first, last in self._levels:
            words = body.values(first, last).covering(bare(body.text_of_values(first, last)))
            heading = self._searched_words(body, self._levels[0][0], last)
            referents.append((words, shared._replace(heading=heading, shown=heading)))
        return referents

    def _searched_words(self, body: Passage, first: int, last: int) -> str:
        """Return the words to search for: "Sea songs. [Sound recording] No. 2" gives "Sea songs. No. 2"."""
        punctuation = self._style.punctuation
        if not first < self._medium < last:
            return punctuation.bare(body.text_of_values(first, last))
        before = punctuation.bare(body.text_of_values(first, self._medium - 1))
        after = punctuation.bare(body.text_of_values(self._medium + 1, last))
        if not before:
            return after
        return before + punctuation.between(before, self._steps[self._medium + 1].punctuation, after) + after

    def filing(self, field: Field, recorded: Sequence[str]) -> str:
        """Return the words that the field is filed by, with no initial article.

        Two spaces separate the subfields.
        """
        skipped = self._nonfiling_count(field)
        words = []
        for index in self._filed:
            words.append(filing_text(recorded[index], skipped))
            skipped = 0  # only the first subfield has the article
        return "  ".join(words)

    def _nonfiling_count(self, field: Field) -> int:
        """Return the number of nonfiling characters, from the indicator that the rule names."""
        if not self._keys.nonfiling:
            return 0
        indicators = field.indicators or "  "
        indicator = indicators[1] if self._keys.nonfiling == "ind2" else indicators[0]
        return int(indicator) if indicator in tuple("123456789") else 0


def _across_medium(heading: Run | None, printed_codes: str, codes: str) -> Run | None:
    """Extend a heading that stops at a $h to the subfields after it, as in 730 $a$h$n$p."""
    if not heading:
        return None
    first, last = heading
    medium, following = printed_codes[last + 1 : last + 2], printed_codes[last + 2 : last + 3]
    if medium == _MEDIUM and following and following in codes:
        return first, run_from(last + 2, printed_codes, codes)[1]
    return heading


def _levels(heading: Run, steps: Sequence[JoinStep]) -> list[Run]:
    """Divide a heading's subfields at its dashes: the main heading first, and then each subdivision.

    Each level is the numbers of its first and last subfields. $aTides$zEngland gives [(0, 0), (1, 1)].
    """
    first, last = heading
    after_dashes = [number for number in range(first + 1, last + 1) if steps[number].punctuation == "--"]
    starts = [first, *after_dashes][:_MOST_LEVELS]
    ends = [*(start - 1 for start in starts[1:]), last]
    return list(zip(starts, ends))
