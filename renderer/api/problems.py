"""The cataloguing mistakes in some records."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, Output, opened_file, write_all
from renderer.describing.worksheet import record_id
from renderer.files import Target
from renderer.messages import Message, Problem, RendererError
from renderer.profiles import PROFILES, Profile, load_profile
from renderer.profiles.checks import SEVERITIES
from renderer.writing.workers import Workers


class Problems(Output):
    """Made by `Renderer.check`. Loop over it for each `Problem`."""

    _FORMATS = ("text", "json")

    def __init__(
        self, engine: Engine, feed: Feed, severity: str = "advice", ignore: str | Iterable[str] = ()
    ) -> None:
        super().__init__(engine, feed)
        if severity not in SEVERITIES:
            raise RendererError(f"no severity {severity!r}: the severities are {', '.join(SEVERITIES)}")
        self._severities = SEVERITIES[: SEVERITIES.index(severity) + 1]
        self._ignored = [ignore] if isinstance(ignore, str) else list(ignore)
        if self._ignored:
            _check_kinds(self._ignored, engine.profile)

    def _wanted(self, problems: list[Problem]) -> list[Problem]:
        return [p for p in problems if p.severity in self._severities and p.kind not in self._ignored]

    def __iter__(self) -> Iterator[Problem]:
        self._feed.keep()
        for _, problems in self._feed.results(Workers(self._engine, 1), _checked):
            yield from self._wanted(problems)

    def write(self, target: Target, format: str | None = None, *, jobs: int | None = 1) -> int:
        """Stream to a path or a binary stream, and return how many problems there are."""
        format = self._format(target, format)
        with opened_file(target, self._feed.report) as output:
            return self._write(output, format, jobs)

    def _write(self, output: BinaryIO, format: str, jobs: int | None = 1) -> int:
        kinds: Counter[str] = Counter()
        errors: Counter[str] = Counter()
        records = faulty = left_out = 0
        with Workers(self._engine, jobs) as workers:
            for identifier, found in self._feed.results(workers, _checked):
                problems = self._wanted(found)
                records, faulty = records + 1, faulty + bool(problems)
                left_out += len(found) - len(problems)
                kinds.update(problem.kind for problem in problems)
                errors.update(problem.kind for problem in problems if problem.severity == "error")
                lines = [_as_json(identifier, problems)] if format == "json" else [f"{p}\n" for p in problems]
                write_all(output, lines)
        if format == "text":
            totals = self._engine.templates.render(
                "check.txt",
                kinds=kinds.most_common(),
                errors=errors,
                records=records,
                faulty=faulty,
                left_out=left_out,
            )
            write_all(output, [totals])
        return kinds.total()


def _check_kinds(names: Iterable[str], profile: Profile | None) -> None:
    """Any shipped kind will do, so that one command line serves every profile."""
    profiles = [*map(load_profile, PROFILES), *filter(None, [profile])]
    kinds = sorted({check.kind for each in profiles for check in each.checks})
    for name in names:
        if name not in kinds:
            raise RendererError(f"no kind of problem {name!r}: the kinds are {', '.join(kinds)}")


def _checked(
    engine: Engine, record: Record, serial: int
) -> tuple[tuple[str | None, list[Problem]], Sequence[Message]]:
    problems = engine.checker(record).problems(record, engine.surroundings())
    numbered = [p if p.place.number else p._replace(place=p.place._replace(number=serial)) for p in problems]
    return (record_id(record), numbered), ()


def _as_json(identifier: str | None, problems: list[Problem]) -> str:
    forms = [
        {
            "kind": problem.kind,
            "severity": problem.severity,
            "tag": problem.tag,
            "text": problem.text,
            "file": problem.place.source,
            "record": problem.place.number,
            "line": problem.place.line,
        }
        for problem in problems
    ]
    line = json.dumps({"id": identifier, "problems": forms}, ensure_ascii=False)
    return line.encode(errors="replace").decode() + "\n"
