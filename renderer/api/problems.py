"""The cataloguing mistakes in some records."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.option_types import ProblemFormat
from renderer.api.output import Feed, Output, opened_file, write_all
from renderer.describing.worksheet import record_id
from renderer.files import Target
from renderer.messages import Message, Problem, RendererError
from renderer.profiles import PROFILES, Profile, load_profile
from renderer.profiles.checks import SEVERITIES
from renderer.writing.workers import Workers

# A file that passed an earlier release must still pass, so advice of these newer kinds is not counted.
_UNCOUNTED_ADVICE = ("contradicted",)


class Problems(Output):
    """The mistakes in some records, as returned by `Renderer.check`. Loop over it for each `Problem`."""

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
            _require_known_kinds(self._ignored, engine.profile)

    def _filter_problems(self, problems: list[Problem]) -> list[Problem]:
        """Return the problems that are severe enough, and not of an ignored kind."""
        return [p for p in problems if p.severity in self._severities and p.kind not in self._ignored]

    def __iter__(self) -> Iterator[Problem]:
        self._feed.make_rereadable()
        for _, problems in self._feed.results(Workers(self._engine, 1), _check_record):
            yield from self._filter_problems(problems)

    def write(self, target: Target, format: ProblemFormat | None = None, *, jobs: int | None = 1) -> int:
        """Write the problems as they are found, and return how many there are.

        The count, which decides the command's exit status, leaves out advice of the kind "contradicted".

        Args:
            target: A path or a binary stream.
            format: "text" or "json". None goes by the path's extension, or else is text.
            jobs: The number of processes. None uses all cores for a large input.
        """
        chosen_format = self._format(target, format)
        with opened_file(target, self._feed.report) as output:
            return self._write(output, chosen_format, jobs)

    def _write(self, output: BinaryIO, format: str, jobs: int | None = 1) -> int:
        """Write each record's problems, and in text a summary after them. Return the number of problems."""
        kinds: Counter[str] = Counter()
        errors: Counter[str] = Counter()
        records = faulty = left_out = 0
        with Workers(self._engine, jobs) as workers:
            for identifier, found in self._feed.results(workers, _check_record):
                problems = self._filter_problems(found)
                records += 1
                if problems:
                    faulty += 1
                left_out += len(found) - len(problems)
                kinds.update(problem.kind for problem in problems)
                errors.update(problem.kind for problem in problems if problem.severity == "error")
                if format == "json":
                    write_all(output, [_as_json(identifier, problems)])
                else:
                    write_all(output, [f"{problem}\n" for problem in problems])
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
        return kinds.total() - sum(kinds[kind] - errors[kind] for kind in _UNCOUNTED_ADVICE)


def _require_known_kinds(names: Iterable[str], profile: Profile | None) -> None:
    """Raise an error if a name is not a kind of problem.

    The kinds of every shipped profile are accepted, so that one command line works with any profile.
    """
    profiles = [load_profile(name) for name in PROFILES]
    if profile:
        profiles.append(profile)
    kinds = sorted({check.kind for each in profiles for check in each.checks})
    for name in names:
        if name not in kinds:
            raise RendererError(f"no kind of problem {name!r}: the kinds are {', '.join(kinds)}")


def _check_record(
    engine: Engine, record: Record, serial: int
) -> tuple[tuple[str | None, list[Problem]], Sequence[Message]]:
    """Return a record's 001 and its problems. A problem that has no record number is given `serial`."""
    numbered = []
    for problem in engine.checker(record).problems(record, engine.surroundings()):
        if not problem.place.number:
            problem = problem._replace(place=problem.place._replace(number=serial))
        numbered.append(problem)
    return (record_id(record), numbered), ()


def _as_json(identifier: str | None, problems: list[Problem]) -> str:
    """Return one record's problems as a line of JSON."""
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
