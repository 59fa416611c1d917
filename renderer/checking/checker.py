"""Runs a profile's checks on a record, and words the problems that they find."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from pymarc import Field, Indicators, Record

from renderer.checking import nonfiling, relations, shapes, texts
from renderer.checking.evidence import Defect, Evidence, FieldShape, Test, Trial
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
from renderer.reading import place_in_input, provenance_of

# The tests that a check names with its `test` key.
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
    "contradicted": relations.contradicted,
}
# The tests that a check asks for by having a key of the same name, such as `needs = "a"`.
_KEYED_TESTS: dict[str, Test] = {
    "needs": texts.needs,
    "needs_field": relations.needs_field,
    "only_one": relations.only_one,
    "order": shapes.order,
    "marks": texts.punctuation,
    "matches": texts.matches,
    "forbids": texts.forbids,
    "valid": texts.valid,
}
_MOST_SHAPES = 5000  # the size of the cache of trials, which limits memory if every field is different
_LONGEST_CACHED = 60  # the trials for a field with more subfields than this are not cached
# Trying corrections is slow. After this many problems in one record, a problem reuses the severity of the
# last problem with the same tag and cause.
_MOST_TRIED = 100
# These tests are also run on an 880 under the tag in its $6. An 880 for a 245 may not repeat $a, for example.
_ALSO_OF_880 = ("undefined-subfield", "repeated-subfield")


class Finding(NamedTuple):
    """A defect at one position in a record, with the check's words for its cause and for how to correct
    it.
    """

    position: int
    tag: str
    kind: str
    cause: str
    remedy: str
    defect: Defect


class Checker:
    """Applies one profile's checks to records. Threads can share it."""

    def __init__(self, on_cards: Describer, in_displays: Describer) -> None:
        self._on_cards = on_cards
        self._in_displays = in_displays
        self._profile = profile = on_cards.profile
        format = profile.settings["definitions"]
        self._definitions = definitions(format) if format else {}
        self._conditions = frozenset(term.subject for check in profile.checks for term in check.when)
        self._proof_describers = Describer(profile, on_cards.wording, "cards", for_filing=True), in_displays
        # The fields that can change how another prints.
        self._context_tags = {
            part.tag for each in profile.conditions.values() for tests in each for part in tests
        }
        self._context_tags |= {
            "001",
            "003",
            "008",
            "010",
            "022",
            "035",
            "100",
            "110",
            "111",
            "130",
            "530",
            "580",
        }
        self._severities = {check.kind: check.severity for check in reversed(profile.checks)}
        self._cached_trials = lru_cache(_MOST_SHAPES)(lambda *shape: list(self._prepare_trials(*shape)))

    def problems(self, record: Record, surroundings: Surroundings) -> list[Problem]:
        """Return a record's problems in field order, each with its severity and what the field prints."""
        if not (findings := self.findings(record, surroundings)):
            return []
        place = place_in_input(record, Place(id=record_id(record)))
        lines = dict(enumerate(provenance_of(record).lines))
        neighbours = Neighbours(record, self._context_tags)
        problems: list[Problem] = []
        severities: dict[tuple[str, str], str] = {}
        for position, field_findings in groupby(findings, attrgetter("position")):
            proof = (
                None
                if position == LEADER
                else Proof(neighbours, position, self._proof_describers, surroundings)
            )
            for _, tag, kind, cause, remedy, defect in field_findings:
                if len(problems) < _MOST_TRIED or (tag, cause) not in severities:
                    severities[tag, cause] = _severity_of(defect, proof)
                effect = proof.effect if proof else ""
                problem = Problem(
                    kind,
                    tag,
                    printable(" ".join(filter(None, [f"{cause}.", effect, remedy]))),
                    place._replace(line=lines.get(position) or place.line),
                    severity=severities[tag, cause],
                    fails_builds=defect.fails_builds,
                )
                problems.append(problem)
        return problems

    def findings(self, record: Record, surroundings: Surroundings) -> list[Finding]:
        """Run every check that applies on the leader and each field, and return what they find, without
        repeats.
        """
        evidence = Evidence(record, self._in_displays, surroundings)
        first_fields = {tag: fields[0] for tag, fields in evidence.fields.items()}
        facts = self._on_cards.rulebook.conditions_of(record, first_fields) & self._conditions
        findings: dict[tuple[object, ...], Finding] = {}
        for position, field in enumerate([Field("LDR"), *record.fields], LEADER):
            trials = self._trials_for(field.tag, field, facts)
            if field.tag == "880":
                as_partner = self._trials_for(linkage_of(field).tag or "880", field, facts)
                trials = trials + [
                    (each, _without_failing_builds(trial))
                    for each, trial in as_partner
                    if each.test in _ALSO_OF_880
                ]
            for check, trial in trials:
                if check.whole and evidence.is_fragment:
                    continue
                for defect in trial(field, evidence):
                    if _matches_having(check, field):
                        finding = self._finding(check, position, field, defect)
                        findings.setdefault(finding[:-1], finding)  # the key is all but the defect
        return list(findings.values())

    def _finding(self, check: Check, position: int, field: Field, defect: Defect) -> Finding:
        """Put a defect into the check's words, and give it the severity that the profile sets, if any."""
        tag = field.tag
        if position == LEADER and check.needs_field:
            tag = check.needs_field[:3]  # a field that the whole record lacks is reported under its own tag
        cause, remedy = (
            fill(self._on_cards.wording.say(words), tag=tag, **defect.details)
            for words in (check.text, check.mend)
        )
        defect = defect._replace(severity=check.severity or self._severities[check.kind] or defect.severity)
        return Finding(position, tag, check.kind, printable(cause.removesuffix(".")), remedy, defect)

    def _trials_for(self, tag: str, field: Field, facts: frozenset[str]) -> list[tuple[Check, Trial]]:
        """Return the checks that a field could fail, each with its trial (the function that examines the
        field).

        The field is checked as if it had `tag`, which differs from its own tag for an 880. `facts` names the
        profile's conditions that the record meets, such as "serial". Results are cached by tag, indicators,
        subfield codes and facts. Most fields repeat a few such combinations, so the cache saves 70% of a run.
        """
        codes = tuple([code for code, _ in field.subfields])
        shape = tag, field.indicators, codes, facts
        return (
            self._cached_trials(*shape)
            if len(codes) <= _LONGEST_CACHED
            else list(self._prepare_trials(*shape))
        )

    def _prepare_trials(
        self, tag: str, recorded: Indicators | None, codes: tuple[str, ...], facts: frozenset[str]
    ) -> Iterator[tuple[Check, Trial]]:
        """Work out the uncached result of `_trials_for`. `recorded` is the pair of indicators, or None."""
        indicators = recorded or (" ", " ")
        rule = self._in_displays.rulebook.rule_of(tag, recorded, tuple(dict.fromkeys(codes)))
        holds_copies = tag in self._profile.copy_tags
        is_local = not self._definitions or is_among(tag, self._profile.house_tags) or holds_copies
        # An item field's subfields differ from system to system, so the format's definition does not apply.
        definition = None if holds_copies else self._definitions.get(tag)
        shape = FieldShape(tag, indicators, codes, rule, definition, is_local)
        circumstances = Circumstances(indicators, set(codes), facts)
        for check in self._profile.checks:
            if check.covers(tag) and all(term.holds(circumstances) for term in check.when):
                for test in _tests_of(check):
                    if trial := test(check, shape):
                        yield check, trial


def _tests_of(check: Check) -> list[Test]:
    """Return the tests that a check asks for. A check with none reports every field that it applies to."""
    if check.test:
        return [_NAMED_TESTS[check.test]]
    return [test for key, test in _KEYED_TESTS.items() if getattr(check, key)] or [shapes.always]


def _severity_of(defect: Defect, proof: Proof | None) -> str:
    """Return "error" or "advice" for a defect.

    A severity set by the test or the profile is used first. Otherwise the defect is an error, unless the
    trial printing in `proof` shows that a correction would change nothing. The leader has no `proof`.
    """
    if defect.severity:
        return defect.severity
    if proof and not proof.is_changed_by(defect.corrections):
        return "advice"
    return "error"


def _without_failing_builds(trial: Trial) -> Trial:
    """Wrap a trial so that the defects it finds never fail a strict build."""
    return lambda field, evidence: (defect._replace(fails_builds=False) for defect in trial(field, evidence))


def _matches_having(check: Check, field: Field) -> bool:
    """Say whether a field meets a check's `having` key, which maps subfield codes to patterns.

    Every pattern must match at least one subfield with one of its codes.
    """
    return all(
        any(map(pattern.search, field.get_subfields(*codes))) for codes, pattern in check.having.items()
    )
