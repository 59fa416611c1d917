"""The name, title or subject in a field: where it is, how it files, and its roles and vocabulary."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from pymarc import Field

from renderer.characters import clean, filing_text
from renderer.describing.conversions import relator_code
from renderer.describing.passage import Passage, Referent, Stretch
from renderer.describing.plans.house_style import HouseStyle
from renderer.describing.plans.joining import Step
from renderer.describing.plans.selection import Selection, run_of
from renderer.profiles import Rule

_MOST_LEVELS = 12  # each one's link repeats those before it


class AccessPoint(NamedTuple):
    words: Stretch | None = None  # the name or title, in a statement's body
    referent: Referent | None = None  # what they stand for
    roles: Collection[str] = ()  # a name's, as English terms
    vocabulary: str = ""


class HeadingPlan:
    def __init__(self, rule: Rule, selection: Selection, steps: Sequence[Step], style: HouseStyle) -> None:
        self._keys = keys = rule.headings
        self._style = style
        printed, roles = selection.printed, rule.markup.italic and rule.markup.italic + "4"
        self._run = run_of(printed, keys.heading)
        self._name = run_of(printed[: self._run[0]], keys.name) if self._run else None
        self._short = run_of(printed, keys.short)
        self._roles = [index for index, code in enumerate(selection.codes) if roles and code in roles]
        self._filed = [step.source for step in steps if step.code not in keys.unfiled]
        self._levels: list[tuple[int, int]] = []  # as dashes part them
        if self._run:
            first, last = self._run
            starts = [first, *(n for n in range(first + 1, last + 1) if steps[n].mark == "--")][:_MOST_LEVELS]
            self._levels = list(zip(starts, [*(start - 1 for start in starts[1:]), last]))

    def access_point(self, body: Passage, field: Field, recorded: Sequence[str]) -> AccessPoint:
        vocabulary = self._keys.vocabulary
        if vocabulary.startswith("$"):
            vocabulary = clean(field.get(vocabulary[1:]) or "").rstrip(".").lower() or "unspecified"
        return AccessPoint(
            words=body.values(*self._run) if self._run else None,
            roles=self._roles_in(recorded) if self._roles else (),
            vocabulary=vocabulary,
        )

    def _roles_in(self, recorded: Sequence[str]) -> set[str]:
        terms = self._style.wording.code_list("relator-terms", english=True)
        relators = self._style.wording.code_list("relators", english=True)
        given = [clean(recorded[index]).rstrip(" ,").lower() for index in self._roles]
        roles = [relators.get(relator_code(role)) or terms.get(role, role).rstrip(".") for role in given]
        return {role.removeprefix("joint ") for role in roles}

    def referents(self, body: Passage, field: Field) -> list[tuple[Stretch, Referent]]:
        """Return the words of each level, and the heading that far."""
        bare = self._style.punctuation.bare
        name = bare(body.text_of_values(*self._name)) if self._name else ""
        short = bare(body.text_of_values(*self._short)) if self._short else ""
        of_all = Referent(self._keys.search, "", name=name, short=short, nonfiling=self._nonfiling(field))
        referents = []
        for first, last in self._levels:
            words = body.values(first, last).covering(bare(body.text_of_values(first, last)))
            heading = bare(body.text_of_values(self._levels[0][0], last))
            referents.append((words, of_all._replace(heading=heading, shown=heading)))
        return referents

    def filing(self, field: Field, recorded: Sequence[str]) -> str:
        skipped = self._nonfiling(field)
        return "  ".join(filing_text(recorded[i], 0 if n else skipped) for n, i in enumerate(self._filed))

    def _nonfiling(self, field: Field) -> int:
        which = self._keys.nonfiling
        indicator = (field.indicators or "  ")[which == "ind2"] if which else ""
        return int(indicator) if indicator in tuple("123456789") else 0
