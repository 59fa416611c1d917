"""How much a fault matters: whether the record would print or file otherwise if it were mended."""

from collections.abc import Container, Iterable, Sequence
from copy import copy

from pymarc import Field, Record

from renderer.cards.filing import filing_key
from renderer.checking.evidence import quotable
from renderer.describing.describer import Describer
from renderer.describing.description import Statement
from renderer.describing.fields.linkage import linkage_of
from renderer.describing.related import Surroundings

_MOST_KIN = 10  # keeps the time in proportion when a record has thousands of faulty fields
_LONGEST_QUOTED = 160
_EFFECTS = ("On a card: {}", "It is on no card; in a display: {}")


class Neighbours:
    """The fields of a record that bear on how another prints. It is quicker to describe only these."""

    def __init__(self, record: Record, context: Container[str]) -> None:
        self.record = record
        bearing = [at for at, field in enumerate(record.fields) if field.tag in context]
        self._context = bearing[: _MOST_KIN * 3]
        self._kin: dict[str, list[int]] = {}
        for at, field in enumerate(record.fields):
            for family in _families(field):
                self._kin.setdefault(family, []).append(at)

    def of(self, position: int) -> list[int]:
        families = _families(self.record.fields[position])
        kin = (at for family in families for at in self._kin[family][:_MOST_KIN])
        return sorted({position, *self._context, *kin})


def _families(field: Field) -> list[str]:
    """A field goes with its 880 and with others of its tag. All subjects compete for a place on the card."""
    tag, occurrence, _ = linkage_of(field)
    if field.tag == "880":
        return [f"{tag}-{occurrence.lstrip('0')}"]
    own = "6XX" if field.tag.startswith("6") else field.tag
    return [own, f"{field.tag}-{occurrence.lstrip('0')}"] if tag == "880" else [own]


class Proof:
    """How one field prints, on a card and in a display."""

    def __init__(
        self,
        neighbours: Neighbours,
        position: int,
        describers: Sequence[Describer],
        surroundings: Surroundings,
    ) -> None:
        kept = neighbours.of(position)
        self._part = copy(neighbours.record)
        self._fields = [neighbours.record.fields[at] for at in kept]
        self._at = kept.index(position)
        self._describers = describers
        self._surroundings = surroundings
        self._as_it_stands = [self._statements(each, self._fields[self._at]) for each in describers]

    def _statements(self, describer: Describer, field: Field) -> Sequence[Statement]:
        self._part.fields = [*self._fields[: self._at], field, *self._fields[self._at + 1 :]]
        return describer.describe(self._part, self._surroundings).statements

    @property
    def effect(self) -> str:
        for words, statements in zip(_EFFECTS, self._as_it_stands, strict=True):
            if own := next((each for each in statements if self._at in each.fields), None):
                return words.format(_quoted(own))
        return "It does not print."

    def is_changed_by(self, mendings: Iterable[Field] | None) -> bool:
        """With no mendings to try, a fault matters if its field prints.

        Of several, we cannot know the right one. The fault is harmless if one of them prints just the same,
        and none prints more of the record.
        """
        if mendings is None:
            return any(self._at in each.fields for output in self._as_it_stands for each in output)
        now = [_as_seen(statements) for statements in self._as_it_stands]
        is_matched = False
        for field in mendings:
            then = [self._statements(describer, field) for describer in self._describers]
            if list(map(_as_seen, then)) == now:
                is_matched = True
            elif any(map(_has_more, then, self._as_it_stands)):
                return True
        return not is_matched


def _as_seen(statements: Iterable[Statement]) -> list[object]:
    return [
        (each.role, each.label, each.text, each.heading, each.filing and filing_key(each.filing))
        for each in statements
    ]


def _has_more(these: Sequence[Statement], those: Sequence[Statement]) -> bool:
    return len(these) > len(those) or _recorded_letters(these) > _recorded_letters(those)


def _recorded_letters(statements: Iterable[Statement]) -> int:
    texts = (span.text for each in statements for span in each.spans if span.kind in ("data", "link"))
    return sum(map(str.isalnum, "".join(texts)))


def _quoted(statement: Statement) -> str:
    """A tracing's numeral depends on the rest of the record."""
    text = quotable(statement.heading or statement.text, _LONGEST_QUOTED)
    return f'"{text}"' if text.endswith((".", "?", "!")) else f'"{text}".'
