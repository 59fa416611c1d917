"""The cataloguing mistakes in some records."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Output, write_all
from renderer.describing.worksheet import record_id
from renderer.files import Target, output_file
from renderer.messages import Message, Problem
from renderer.writing.workers import Workers


class Problems(Output):
    """Made by `Renderer.check`. Loop over it for each `Problem`."""

    _FORMATS = ("text", "json")

    def __iter__(self) -> Iterator[Problem]:
        self._feed.keep()
        for _, problems in self._feed.results(Workers(self._engine, 1), _checked):
            yield from problems

    def write(self, target: Target, format: str | None = None, *, jobs: int | None = 1) -> int:
        """Stream to a path or a binary stream, and return how many problems there are."""
        format = self._format(target, format)
        with output_file(target) as output:
            return self._counted(output, format, jobs)

    def _write(self, output: BinaryIO, format: str) -> None:
        self._counted(output, format, 1)

    def _counted(self, output: BinaryIO, format: str, jobs: int | None) -> int:
        kinds: Counter[str] = Counter()
        records = faulty = 0
        with Workers(self._engine, jobs) as workers:
            for identifier, problems in self._feed.results(workers, _checked):
                records, faulty = records + 1, faulty + bool(problems)
                kinds.update(problem.kind for problem in problems)
                write_all(
                    output,
                    [_as_json(identifier, problems)] if format == "json" else [f"{p}\n" for p in problems],
                )
        if format == "text":
            totals = self._engine.templates.render(
                "check.txt", kinds=kinds.most_common(), records=records, faulty=faulty
            )
            write_all(output, [totals])
        return kinds.total()


def _checked(
    engine: Engine, record: Record, serial: int
) -> tuple[tuple[str | None, list[Problem]], Sequence[Message]]:
    problems = engine.checker(record).problems(record, engine.surroundings())
    numbered = [p if p.place.number else p._replace(place=p.place._replace(number=serial)) for p in problems]
    return (record_id(record), numbered), ()


def _as_json(identifier: str | None, problems: list[Problem]) -> str:
    forms = [
        {
            "kind": kind,
            "tag": tag,
            "text": text,
            "file": place.source,
            "record": place.number,
            "line": place.line,
        }
        for kind, tag, text, place in problems
    ]
    return (
        json.dumps({"id": identifier, "problems": forms}, ensure_ascii=False)
        .encode(errors="replace")
        .decode()
        + "\n"
    )
