"""The text of the `explain` and `rules` commands."""

from collections.abc import Sequence
from typing import Any, Self

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.same_fault import problem_kind
from renderer.describing.views.explanation import explain
from renderer.messages import Message
from renderer.profiles import load_profile
from renderer.profiles.roles import ROLE_WORDS
from renderer.profiles.words import TagInWords, rules_in_words, told_once


def explain_record(job: tuple[Engine, str], record: Record, _serial: int) -> tuple[str, Sequence[Message]]:
    """Say why each field of a record printed or did not. The job is an engine and a purpose."""
    engine, purpose = job
    problems_by_field: dict[int, list[str]] = {}
    findings = engine.checker(record).findings(record, engine.surroundings())
    for finding in findings:
        problems_by_field.setdefault(finding.position, []).append(finding.cause)
    describer = engine.describer(purpose, record)
    explanation = explain(describer, record, engine.surroundings(), problems_by_field)
    found = {(finding.tag, finding.kind) for finding in findings}
    warnings = [each for each in explanation.messages if (each.tag, problem_kind(each)) not in found]
    explanation = explanation._replace(messages=tuple(warnings))
    text = engine.templates.render(
        "explain.txt", explanation=explanation, purpose=purpose, role_words=ROLE_WORDS
    )
    return text, ()


def rules_text(engine: Engine, tag: str | None) -> str:
    """Return the profile's rules for one tag, or for every tag, in words."""
    # With no profile named, displays follow marc21 and cards follow oclc. The profile "default" has both.
    profile = engine.profile or load_profile("default")
    tags = [_TagAndPurposes(words) for words in rules_in_words(profile, tag)]
    return engine.templates.render("rules.txt", profile=profile, tags=tags, told_once=told_once)


class _TagAndPurposes(tuple[Any, ...]):
    """One tag's rules as rules.txt gets them: a pair, which also has every attribute of `TagInWords`.

    Users have templates that say `for tag, purposes in tags`, so the pair must never grow.
    """

    _words: TagInWords

    def __new__(cls, words: TagInWords) -> Self:
        pair = super().__new__(cls, (words.tag, words.purposes))
        pair._words = words
        return pair

    def __getattr__(self, name: str) -> Any:
        return getattr(self._words, name)
