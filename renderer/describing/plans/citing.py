"""Takes from a field the facts that its record's citation needs."""

from collections.abc import Mapping, Sequence

from renderer.characters import clean
from renderer.describing.passage import Passage
from renderer.describing.plans.selection import SubfieldSelection, run_of
from renderer.describing.plans.titles import TitlePlan
from renderer.describing.punctuation import Punctuation


class Citer:
    """The part of a plan that picks out the subfields named in the rule's `cite` table."""

    def __init__(
        self,
        cite: Mapping[str, str],
        selection: SubfieldSelection,
        title: TitlePlan | None,
        punctuation: Punctuation,
    ) -> None:
        self._runs = {
            fact: run for fact, codes in cite.items() if (run := run_of(selection.printed_codes, codes))
        }
        self._sources = selection.sources
        self._title = title
        self._punctuation = punctuation

    def facts(self, body: Passage, recorded: Sequence[str]) -> dict[str, str]:
        """Return the field's facts without their final punctuation, such as {"title": "Tides"} for a 245."""
        facts = {}
        for fact, run in self._runs.items():
            if fact == "url":  # the body may have link text or a proxy's URL, so use the recorded URL
                facts[fact] = clean(recorded[self._sources[run[0]]])
            else:
                facts[fact] = self._punctuation.bare(body.text_of_values(*run))
            if fact == "title" and self._title and run == self._title.short:
                facts[fact] = self._title.with_later_parts(facts[fact], body)
        return facts
