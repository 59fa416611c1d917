"""Divides a title statement into the title proper, the whole title and the statement of responsibility."""

from renderer.describing.description import TitleParts
from renderer.describing.passage import Passage
from renderer.describing.plans.joining import Joiner
from renderer.describing.plans.selection import Run, run_from, run_of
from renderer.describing.punctuation import Punctuation, without_dangling
from renderer.profiles import Rule


class TitlePlan:
    """The part of a plan that knows which subfields of a 245 make up each part of the title."""

    def __init__(self, rule: Rule, printed_codes: str, joiner: Joiner, punctuation: Punctuation) -> None:
        self._punctuation = punctuation
        self.short = run_of(printed_codes, rule.headings.short)
        self._responsibility = run_of(printed_codes, rule.markup.responsibility)
        self._later_parts = self.short and _find_later_parts(
            printed_codes, rule.headings.short, self.short[1] + 1
        )
        self._before_later_parts = joiner.steps[self._later_parts[0]].punctuation if self._later_parts else ""

    def parts(self, body: Passage) -> TitleParts:
        """Divide a title's text: "Tides : a guide / Ann Quill" has the title proper "Tides"."""
        whole, responsibility = body.text, ""
        if self._responsibility and self._responsibility[0]:
            stretch = body.values(*self._responsibility)
            whole, responsibility = body.text_before(stretch), body.text_from(stretch)
            whole = without_dangling(whole.rstrip().removesuffix("/").rstrip())
        short = body.text_through(body.values(*self.short)) if self.short else whole
        short = self.with_later_parts(without_dangling(short.removesuffix(":").rstrip()), body)
        return TitleParts(short=short, whole=whole, responsibility=responsibility)

    def with_later_parts(self, title: str, body: Passage) -> str:
        """Add to a title proper the number and name of a part that come after the subtitle.

        245 $aTides :$ba guide.$nPart 2 gives "Tides. Part 2".
        """
        if not (self._later_parts and title):
            return title
        parts = self._punctuation.bare(body.text_of_values(*self._later_parts))
        return title + self._punctuation.between(title, self._before_later_parts, parts) + parts


def _find_later_parts(printed_codes: str, codes: str, start: int) -> Run | None:
    """Find the subfields of the title proper, such as $n and $p, that a subtitle has separated from $a.

    `codes` are those of the title proper, and `start` is the position of the first subfield after it.
    """
    lacking = [code for code in codes[1:] if code not in printed_codes[:start]]
    for number in range(start, len(printed_codes)):
        if printed_codes[number] in lacking:
            return run_from(number, printed_codes, codes)
    return None
