"""A record in, its problems out."""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

from pymarc import Field, Record

from renderer.checking import relations, shapes, texts
from renderer.checking.evidence import Details, Evidence, Shape, Test, Trial
from renderer.definitions import definitions
from renderer.describing.describer import Describer
from renderer.describing.description import Statement
from renderer.describing.links.related import Surroundings
from renderer.describing.worksheet import LEADER, record_id
from renderer.messages import Place, Problem, printable
from renderer.profiles.checks import Check, is_among
from renderer.profiles.conditions import Circumstances
from renderer.profiles.wording import fill

_NAMED_TESTS: dict[str, Test] = {
    "undefined-tag": shapes.undefined_tag,
    "undefined-indicator": shapes.undefined_indicator,
    "undefined-subfield": shapes.undefined_subfield,
    "repeated-subfield": shapes.repeated_subfield,
    "repeated-field": relations.repeated_field,
    "typed-constant": texts.typed_constant,
    "nonfiling": texts.nonfiling,
    "half-group": relations.half_group,
    "no-partner": relations.no_partner,
    "not-answered": relations.not_answered,
    "other-title": relations.other_title,
}
# By the key of a check that asks for each.
_KEYED_TESTS: dict[str, Test] = {
    "needs": texts.needs,
    "needs_field": relations.needs_field,
    "only_one": relations.only_one,
    "order": shapes.order,
    "marks": texts.marks,
    "matches": texts.matches,
    "forbids": texts.forbids,
    "valid": texts.valid,
}
_MOST_SHAPES = 5000  # keeps memory flat when every field is different
_LONGEST_KEPT = 60  # subfields
_LONGEST_QUOTED = 160


class Finding(NamedTuple):
    position: int
    tag: str
    kind: str
    cause: str
    mend: str


class Checker:
    """One profile's checks. Threads can share it."""

    def __init__(self, on_cards: Describer, in_displays: Describer) -> None:
        self._on_cards = on_cards
        self._in_displays = in_displays
        self._profile = profile = on_cards.profile
        self._definitions = definitions(format) if (format := profile.settings["definitions"]) else {}
        self._conditions = frozenset(term.subject for check in profile.checks for term in check.when)
        # The fields that can change how another prints.
        self._context = {part.tag for each in profile.conditions.values() for tests in each for part in tests}
        self._context |= {"001", "003", "010", "022", "035", "530", "580", "880"}
        self._trials: dict[tuple[object, ...], list[tuple[Check, Trial]]] = {}

    def problems(self, record: Record, surroundings: Surroundings) -> list[Problem]:
        if not (findings := self.findings(record, surroundings)):
            return []
        effects = self._effects(record, {finding.position for finding in findings}, surroundings)
        place = getattr(record, "place", None) or Place(id=record_id(record))
        lines = dict(enumerate(getattr(record, "lines", ())))
        return [
            Problem(
                kind,
                tag,
                printable(" ".join(filter(None, [f"{cause}.", effects[position], mend]))),
                place._replace(line=lines.get(position) or place.line),
            )
            for position, tag, kind, cause, mend in findings
        ]

    def findings(self, record: Record, surroundings: Surroundings) -> list[Finding]:
        evidence = Evidence(record, self._in_displays, surroundings)
        firsts = {tag: fields[0] for tag, fields in evidence.fields.items()}
        facts = self._on_cards.rulebook.facts(record, firsts) & self._conditions
        findings = []
        for position, field in enumerate([Field("LDR"), *record.fields], LEADER):
            for check, trial in self._trials_for(field, facts):
                if not (check.whole and evidence.is_fragment):
                    for details in trial(field, evidence):
                        if _is_having(check, field):
                            findings.append(self._finding(check, position, field, details))
        return list(dict.fromkeys(findings))

    def _finding(self, check: Check, position: int, field: Field, details: Details) -> Finding:
        tag = check.needs_field[:3] or field.tag if position == LEADER else field.tag
        cause, mend = (
            fill(self._on_cards.wording.say(words), tag=tag, **details) for words in (check.text, check.mend)
        )
        return Finding(position, tag, check.kind, printable(cause.removesuffix(".")), mend)

    def _trials_for(self, field: Field, facts: frozenset[str]) -> list[tuple[Check, Trial]]:
        """Records repeat a few shapes, and most checks can be settled or ruled out by the shape alone."""
        codes = tuple([code for code, _ in field.subfields])
        key = field.tag, field.indicators, codes, facts
        if (trials := self._trials.get(key)) is None:
            trials = list(self._prepared(field, codes, facts))
            if len(self._trials) > _MOST_SHAPES:
                self._trials.clear()
            if len(codes) <= _LONGEST_KEPT:
                self._trials[key] = trials
        return trials

    def _prepared(
        self, field: Field, codes: Sequence[str], facts: frozenset[str]
    ) -> Iterator[tuple[Check, Trial]]:
        tag, indicators = field.tag, field.indicators or (" ", " ")
        rule = self._in_displays.rulebook.rule_of(tag, field.indicators, tuple(dict.fromkeys(codes)))
        is_own = (
            not self._definitions or is_among(tag, self._profile.own_tags) or tag in self._profile.copy_tags
        )
        # Each system has its own subfields for copies.
        definition = None if tag in self._profile.copy_tags else self._definitions.get(tag)
        shape = Shape(tag, indicators, codes, rule, definition, is_own)
        circumstances = Circumstances(indicators, set(codes), facts)
        for check in self._profile.checks:
            if check.covers(tag) and all(term.holds(circumstances) for term in check.when):
                keyed = [test for key, test in _KEYED_TESTS.items() if getattr(check, key)]
                for test in [_NAMED_TESTS[check.test]] if check.test else keyed or [shapes.always]:
                    if trial := test(check, shape):
                        yield check, trial

    def _effects(self, record: Record, positions: set[int], surroundings: Surroundings) -> dict[int, str]:
        """Say how each of these fields prints. It is quicker to describe only them and their context."""
        tags = self._context | {record.fields[at].tag for at in positions if at != LEADER}
        kept = [at for at, field in enumerate(record.fields) if field.tag in tags]
        part = copy(record)
        part.fields = [record.fields[at] for at in kept]
        effects = {LEADER: ""}
        for describer, words in (
            (self._on_cards, "On a card: {}"),
            (self._in_displays, "It is on no card; in a display: {}"),
        ):
            if positions - effects.keys():
                for statement in describer.describe(part, surroundings).statements:
                    for position in (kept[at] for at in statement.fields if at != LEADER):
                        effects.setdefault(position, words.format(_quoted(statement)))
        return dict.fromkeys(positions, "It does not print.") | effects


def _is_having(check: Check, field: Field) -> bool:
    return all(
        any(map(pattern.search, field.get_subfields(*codes))) for codes, pattern in check.having.items()
    )


def _quoted(statement: Statement) -> str:
    """A tracing's numeral depends on the rest of the record."""
    text = statement.heading or statement.text
    text = f"{text[:_LONGEST_QUOTED]}..." if len(text) > _LONGEST_QUOTED + 3 else text
    return f'"{text}"' if text.endswith((".", "?", "!")) else f'"{text}".'
