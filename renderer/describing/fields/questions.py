"""Works out which conditions must be tested to choose a field's rules, so that no other is tested."""

from collections.abc import Mapping, Sequence

from renderer.describing.plans.plan import Plan
from renderer.profiles.conditions import Circumstances
from renderer.profiles.rules import Layer


class Question:
    """One step in choosing the rules for fields with the same tag, indicators and subfield codes.

    `condition` is the next condition to test, such as "serial". The table `when."video !is-online"` asks
    about "is-online" only if the record is for a video. When nothing is left to ask, `condition` is "", and
    the caller keeps the field's plans in `plans`.
    """

    def __init__(self, layers: Sequence[Layer], field: Circumstances, answers: Mapping[str, bool]) -> None:
        self._field = field
        self._answers = answers
        self._open_layers = [layer for layer in layers if self._open_conditions(layer)]
        self.following: dict[bool, Question] = {}  # the next step after each answer that has been given
        self.condition = self._open_conditions(self._open_layers[0])[0] if self._open_layers else ""
        self.plans: Sequence[Plan] = ()

    @property
    def true_conditions(self) -> frozenset[str]:
        """The conditions that were found to hold on the way to this step."""
        return frozenset(name for name, holds in self._answers.items() if holds)

    def add_following(self, holds: bool) -> "Question":
        """Create the question that comes after this one, store it in `following`, and return it.

        `holds` is the answer to this question: True if the field meets `condition`.
        """
        following = Question(self._open_layers, self._field, {**self._answers, self.condition: holds})
        self.following[holds] = following
        return following

    def _open_conditions(self, layer: Layer) -> list[str]:
        """Return a `when` table's conditions that have no answer yet, or none if the table cannot apply."""
        names = []
        for term in layer.terms:
            if term.values:  # an indicator or a subfield code
                if not term.holds(self._field):
                    return []
            elif term.subject not in self._answers:
                names.append(term.subject)
            elif self._answers[term.subject] != term.wanted:
                return []
        return names
