"""A record in, its problems out."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from pymarc import Field, Indicators, Record

from renderer.checking import nonfiling, relations, shapes, texts
from renderer.checking.evidence import Evidence, Fault, Shape, Test, Trial
from renderer.checking.severity import Neighbours, Proof
from renderer.definitions import definitions
from renderer.describing.describer import Describer
from renderer.describing.fields.linkage import linkage_of
from renderer.describing.related import Surroundings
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
    "nonfiling": nonfiling.nonfiling,
    "half-group": relations.half_group,
    "no-partner": relations.no_partner,
    "linkage": relations.linkage,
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
_MOST_TRIED = 100  # in one record; after that, a fault has the severity of the last one like it
_ALSO_OF_880 = ("undefined-subfield", "repeated-subfield")  # by the definition of its partner


class Finding(NamedTuple):
    position: int
    tag: str
    kind: str
    cause: str
    mend: str
    fault: Fault


class Checker:
    """One profile's checks. Threads can share it."""

    def __init__(self, on_cards: Describer, in_displays: Describer) -> None:
        self._on_cards = on_cards
        self._in_displays = in_displays
        self._profile = profile = on_cards.profile
        self._definitions = definitions(format) if (format := profile.settings["definitions"]) else {}
        self._conditions = frozenset(term.subject for check in profile.checks for term in check.when)
        self._on_proof = Describer(profile, on_cards.wording, "cards", for_filing=True), in_displays
        # The fields that can change how another prints.
        self._context = {part.tag for each in profile.conditions.values() for tests in each for part in tests}
        self._context |= {"001", "003", "008", "010", "022", "035", "100", "110", "111", "130", "530", "580"}
        self._severities = {check.kind: check.severity for check in reversed(profile.checks)}
        self._remembered = lru_cache(_MOST_SHAPES)(lambda *shape: list(self._prepared(*shape)))

    def problems(self, record: Record, surroundings: Surroundings) -> list[Problem]:
        if not (findings := self.findings(record, surroundings)):
            return []
        place = getattr(record, "place", None) or Place(id=record_id(record))
        lines = dict(enumerate(getattr(record, "lines", ())))
        neighbours = Neighbours(record, self._context)
        problems: list[Problem] = []
        severities: dict[tuple[str, str], str] = {}
        for position, of_field in groupby(findings, attrgetter("position")):
            proof = None if position == LEADER else Proof(neighbours, position, self._on_proof, surroundings)
            for _, tag, kind, cause, mend, fault in of_field:
                if len(problems) < _MOST_TRIED or (tag, cause) not in severities:
                    severities[tag, cause] = fault.severity or (
                        "advice" if proof and not proof.is_changed_by(fault.mendings) else "error"
                    )
                problem = Problem(
                    kind,
                    tag,
                    printable(" ".join(filter(None, [f"{cause}.", proof.effect if proof else "", mend]))),
                    place._replace(line=lines.get(position) or place.line),
                    severity=severities[tag, cause],
                    fails_builds=fault.fails_builds,
                )
                problems.append(problem)
        return problems

    def findings(self, record: Record, surroundings: Surroundings) -> list[Finding]:
        evidence = Evidence(record, self._in_displays, surroundings)
        firsts = {tag: fields[0] for tag, fields in evidence.fields.items()}
        facts = self._on_cards.rulebook.facts(record, firsts) & self._conditions
        findings: dict[tuple[object, ...], Finding] = {}
        for position, field in enumerate([Field("LDR"), *record.fields], LEADER):
            trials = self._trials_for(field.tag, field, facts)
            if field.tag == "880":
                as_partner = self._trials_for(linkage_of(field).tag or "880", field, facts)
                trials = trials + [
                    (each, _lenient(trial)) for each, trial in as_partner if each.test in _ALSO_OF_880
                ]
            for check, trial in trials:
                if not (check.whole and evidence.is_fragment):
                    for fault in trial(field, evidence):
                        if _is_having(check, field):
                            finding = self._finding(check, position, field, fault)
                            findings.setdefault(finding[:-1], finding)
        return list(findings.values())

    def _finding(self, check: Check, position: int, field: Field, fault: Fault) -> Finding:
        tag = check.needs_field[:3] or field.tag if position == LEADER else field.tag
        cause, mend = (
            fill(self._on_cards.wording.say(words), tag=tag, **fault.details)
            for words in (check.text, check.mend)
        )
        fault = fault._replace(severity=check.severity or self._severities[check.kind] or fault.severity)
        return Finding(position, tag, check.kind, printable(cause.removesuffix(".")), mend, fault)

    def _trials_for(self, tag: str, field: Field, facts: frozenset[str]) -> list[tuple[Check, Trial]]:
        """Records repeat a few shapes, which settle or rule out most checks. That saves 70% of a run."""
        codes = tuple([code for code, _ in field.subfields])
        shape = tag, field.indicators, codes, facts
        return self._remembered(*shape) if len(codes) <= _LONGEST_KEPT else list(self._prepared(*shape))

    def _prepared(
        self, tag: str, recorded: Indicators | None, codes: tuple[str, ...], facts: frozenset[str]
    ) -> Iterator[tuple[Check, Trial]]:
        indicators = recorded or (" ", " ")
        rule = self._in_displays.rulebook.rule_of(tag, recorded, tuple(dict.fromkeys(codes)))
        holds_copies = tag in self._profile.copy_tags
        is_own = not self._definitions or is_among(tag, self._profile.own_tags) or holds_copies
        # Each system has its own subfields for copies.
        definition = None if holds_copies else self._definitions.get(tag)
        shape = Shape(tag, indicators, codes, rule, definition, is_own)
        circumstances = Circumstances(indicators, set(codes), facts)
        for check in self._profile.checks:
            if check.covers(tag) and all(term.holds(circumstances) for term in check.when):
                keyed = [test for key, test in _KEYED_TESTS.items() if getattr(check, key)]
                for test in [_NAMED_TESTS[check.test]] if check.test else keyed or [shapes.always]:
                    if trial := test(check, shape):
                        yield check, trial


def _lenient(trial: Trial) -> Trial:
    return lambda field, evidence: (fault._replace(fails_builds=False) for fault in trial(field, evidence))


def _is_having(check: Check, field: Field) -> bool:
    return all(
        any(map(pattern.search, field.get_subfields(*codes))) for codes, pattern in check.having.items()
    )
