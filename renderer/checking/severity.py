"""Decides how much a defect matters, by whether the record would print or file differently once corrected."""

from collections.abc import Container, Iterable, Sequence
from copy import copy

from pymarc import Field, Record

from renderer.cards.filing import filing_key
from renderer.checking.evidence import shortened
from renderer.describing.describer import Describer
from renderer.describing.description import Statement
from renderer.describing.fields.linkage import linkage_of
from renderer.describing.related import Surroundings

_MOST_PER_FAMILY = 10  # fields taken from each group, so that thousands of faulty fields stay quick
_LONGEST_QUOTED = 160
_EFFECTS = ("On a card: {}", "It is on no card; in a display: {}")


class Neighbours:
    """Finds the fields of a record that affect how a given field prints.

    A trial printing describes only those fields, which is quicker than describing the whole record. `context`
    lists the tags that can affect any field, such as 008 and 100.
    """

    def __init__(self, record: Record, context: Container[str]) -> None:
        self.record = record
        context_positions = [at for at, field in enumerate(record.fields) if field.tag in context]
        self._context = context_positions[: _MOST_PER_FAMILY * 3]
        self._positions_by_family: dict[str, list[int]] = {}
        for at, field in enumerate(record.fields):
            for family in _families(field):
                self._positions_by_family.setdefault(family, []).append(at)

    def of(self, position: int) -> list[int]:
        """Return the positions of a field and of the fields that affect how it prints, in order."""
        families = _families(self.record.fields[position])
        relatives = (at for family in families for at in self._positions_by_family[family][:_MOST_PER_FAMILY])
        return sorted({position, *self._context, *relatives})


def _families(field: Field) -> list[str]:
    """Return keys for the groups of fields that can affect how this field prints.

    A 245 with `$6880-01` gives ["245", "245-1"], and its 880 gives ["245-1"]. Every subject gives "6XX",
    because one subject can keep another off the card.
    """
    tag, occurrence, _ = linkage_of(field)
    if field.tag == "880":
        return [f"{tag}-{occurrence.lstrip('0')}"]
    families = ["6XX" if field.tag.startswith("6") else field.tag]
    if tag == "880":
        families.append(f"{field.tag}-{occurrence.lstrip('0')}")
    return families


class Proof:
    """A trial printing of one field, on a card and in a display, to compare with corrected forms of the
    field.
    """

    def __init__(
        self,
        neighbours: Neighbours,
        position: int,
        describers: Sequence[Describer],
        surroundings: Surroundings,
    ) -> None:
        kept = neighbours.of(position)
        self._trimmed_record = copy(neighbours.record)
        self._fields = [neighbours.record.fields[at] for at in kept]
        self._position = kept.index(position)
        self._describers = describers
        self._surroundings = surroundings
        self._uncorrected = [self._describe_with(each, self._fields[self._position]) for each in describers]

    def _describe_with(self, describer: Describer, field: Field) -> Sequence[Statement]:
        """Return the statements that print when this field takes the place of the one being checked."""
        self._trimmed_record.fields = [
            *self._fields[: self._position],
            field,
            *self._fields[self._position + 1 :],
        ]
        return describer.describe(self._trimmed_record, self._surroundings).statements

    @property
    def effect(self) -> str:
        """A sentence that quotes the field as it prints on a card, or else in a display."""
        for words, statements in zip(_EFFECTS, self._uncorrected, strict=True):
            for statement in statements:
                if self._position in statement.fields:
                    return words.format(_quote_statement(statement))
        return "It does not print."

    def is_changed_by(self, corrections: Iterable[Field] | None) -> bool:
        """Say whether correcting the field would change what prints or how it files.

        `corrections` are the forms that the cataloguer may have meant, and it is not known which is right.
        Return False if at least one correction prints exactly as the field does now, and no correction prints
        more of the record. If `corrections` is None, return whether the field prints at all.
        """
        if corrections is None:
            return any(self._position in each.fields for output in self._uncorrected for each in output)
        now = [_visible_parts(statements) for statements in self._uncorrected]
        is_matched = False
        for field in corrections:
            then = [self._describe_with(describer, field) for describer in self._describers]
            if list(map(_visible_parts, then)) == now:
                is_matched = True
            elif any(map(_prints_more, then, self._uncorrected)):
                return True
        return not is_matched


def _visible_parts(statements: Iterable[Statement]) -> list[object]:
    """Return what a reader would notice of each statement: its role, label, text, heading and filing
    order.
    """
    return [
        (each.role, each.label, each.text, each.heading, each.filing and filing_key(each.filing))
        for each in statements
    ]


def _prints_more(these: Sequence[Statement], those: Sequence[Statement]) -> bool:
    """Say whether the first list has more statements than the second, or more of the record's text."""
    return len(these) > len(those) or _count_recorded_letters(these) > _count_recorded_letters(those)


def _count_recorded_letters(statements: Iterable[Statement]) -> int:
    """Count the letters and digits that come from the record, and not from constants or punctuation."""
    texts = (span.text for each in statements for span in each.spans if span.kind in ("data", "link"))
    return sum(map(str.isalnum, "".join(texts)))


def _quote_statement(statement: Statement) -> str:
    """Quote a statement to end a sentence. A tracing is quoted without its numeral, which depends on other
    fields.
    """
    text = shortened(statement.heading or statement.text, _LONGEST_QUOTED)
    return f'"{text}"' if text.endswith((".", "?", "!")) else f'"{text}".'
