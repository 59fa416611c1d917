"""One example in a manual: its records, how they read, and what is wrong with them."""

import re
import tomllib
from collections.abc import Iterator
from functools import cached_property, lru_cache
from pathlib import Path
from textwrap import dedent
from typing import Any, NamedTuple

from pymarc import Record

import renderer
from renderer import Message, Problem, Renderer, RendererError
from renderer.options import CARDS, NEEDING_NEIGHBOURS, keywords
from renderer.previews.options import ExampleOptions

_NAME = "the example"
_NOT_TYPED = re.compile(r"\A\s*(?:<|\[\s*\{|\{)|\x1e")


class Remark(NamedTuple):
    """An error, a warning, a problem, or the notice of a problem that must not fail a build.

    `line` counts from the example's first line; 0 is the line that holds its options.
    """

    severity: str
    line: int
    text: str


class Rendering(NamedTuple):
    kind: str  # "display", "cards" or "explanation"
    text: str
    html: str


class Example:
    """`source` is the text of a block, or a file's bytes. `record` picks one by its 001 or its number."""

    def __init__(
        self, source: str | bytes, options: ExampleOptions, defaults: ExampleOptions, record: str = ""
    ) -> None:
        self.remarks: list[Remark] = []
        self.results: list[Rendering] = []
        self.fields = source if isinstance(source, str) else ""
        self._lines = self.fields.split("\n")
        self._inline = isinstance(source, str)
        self._options = defaults | options
        self._card_options = keywords(CARDS.values(), self._options)
        self._records: list[Record] = []
        self._related: list[Record] = []  # all in the file, even if one is picked
        if options.get("plain") and self._inline:
            return
        try:
            self._read(source.encode() if isinstance(source, str) else source, record)
            if self._records and not options.get("plain"):
                self.results = list(self._results(options))
                if self._options.get("check") and not options.get("no-check"):
                    self._check()
        except RendererError as error:
            self.remarks.append(Remark("error", 0, str(error)))

    @classmethod
    def refused(cls, fields: str, error: RendererError) -> "Example":
        """Return an example that shows only its fields, with the error on its options line."""
        example = cls(fields, {"plain": True}, {})
        example.remarks.append(Remark("error", 0, str(error)))
        return example

    @property
    def failed(self) -> bool:
        return any(remark.severity == "error" for remark in self.remarks)

    def on_paper(self) -> list[Rendering]:
        """Return a card in place of a display that nobody asked for, unless the card would be blank."""
        if "view" in self._options or [result.kind for result in self.results] != ["display"]:
            return self.results
        messages: list[Message] = []
        text = self._maker.cards(self._records, report=messages.append, **self._card_options).text()
        if any(message.kind == "blank-card" for message in messages):
            return self.results
        return [Rendering("cards", text, "")]

    def _read(self, data: bytes, wanted: str) -> None:
        if not data.strip():
            raise RendererError("the example is empty")
        messages: list[Message] = []
        records = list(self._maker.read(data, name=_NAME, report=messages.append))
        self._related = records
        if wanted and records:
            records = [_chosen(records, wanted)]
            number = _number(records[0])
            messages = [message for message in messages if message.place.number == number]
        for message in messages:
            self._report(message)
        if not records and not self.failed:
            raise RendererError("the example holds no bibliographic record")
        self._records = records
        if records and (not self._inline or _NOT_TYPED.search(self.fields)):
            tagged = [self._maker.display(record, view="marc", excerpt=True) for record in records]
            self.fields = "\n\n".join(each.text().rstrip() for each in tagged)

    def _results(self, own: ExampleOptions) -> Iterator[Rendering]:
        cards = any(name in own for name in ("cards", *CARDS))
        if "view" in own or not (cards or "explain" in own):
            view = self._options.get("view", "full")
            viewer, records = self._maker, self._records
            if view in NEEDING_NEIGHBOURS:  # the others would only repeat it
                viewer, records = self._with_related(), records[:1]
            shown = [viewer.display(each, view=view, excerpt=True, report=self._report) for each in records]
            forms = [(dedent(each.text().rstrip()), each.html()) for each in shown]
            yield Rendering("display", "\n\n".join(t for t, _ in forms), "".join(h for _, h in forms))
        if cards:
            made = self._maker.cards(self._records, report=self._report, **self._card_options)
            yield Rendering("cards", made.text(), made.html())
        if "explain" in own:
            purpose = "cards" if cards else "display" if "view" in own else None
            text = self._maker.explain(self._records, purpose=purpose)
            yield Rendering("explanation", re.sub(rf"(?m)^{_NAME}, record", "Record", text), "")

    def _check(self) -> None:
        for problem in self._with_related().check(self._records):
            line = (problem.place.line or 0) if self._inline else 0
            severity = "problem" if problem.fails_builds else "notice"
            self.remarks.append(Remark(severity, line, str(problem._replace(place=self._place(problem)))))

    def _with_related(self) -> Renderer:
        return self._maker.with_related(self._related) if self._related[1:] else self._maker

    def _place(self, message: Message | Problem) -> Any:
        """In a block the document's line says which record it is. In a file the record's own place does."""
        return type(message.place)() if self._inline else message.place._replace(source="")

    @cached_property
    def _maker(self) -> Renderer:
        options = self._options
        edited = tuple(path.stat().st_mtime_ns for path in dependencies(options) if path.exists())
        return _renderer(
            options.get("profile"), options.get("templates"), options.get("language", "en"), edited
        )

    def _report(self, message: Message) -> None:
        if message.severity == "notice" or message.is_advice:
            return
        text = str(message._replace(place=self._place(message), text=message.text.removeprefix(f"{_NAME}: ")))
        remark = Remark(message.severity, self._line_of(message) if self._inline else 0, text)
        if remark not in self.remarks:  # each format finds it again
            self.remarks.append(remark)

    def _line_of(self, message: Message) -> int:
        """A message about a field's meaning has only the record's first line, so look for the field."""
        start = message.place.line or 1
        tag = re.compile(rf"\s*=?{re.escape(message.tag or '')}")
        lines = [(n, line) for n, line in enumerate(self._lines[start - 1 :], start) if tag.match(line)]
        if message.tag and (code := re.search(r"\$(\w)\b", message.text)):
            lines = [(n, line) for n, line in lines if re.search(rf"[$‡ǂ|_]{code[1]}", line)] or lines
        return lines[0][0] if lines else start


def dependencies(options: ExampleOptions) -> list[Path]:
    """Return the user's files that these options draw on, with those that a profile extends."""
    files = [path for name in ("stock", "profile") if isinstance(path := options.get(name), Path)]
    profile = options.get("profile")
    while isinstance(profile, Path):
        try:
            parent = tomllib.loads(profile.read_text("utf-8-sig")).get("extends")
        except (OSError, ValueError):  # loading the profile says what is wrong with it
            break
        if not isinstance(parent, str) or parent in renderer.PROFILES:
            break
        profile = (profile.parent / parent).resolve()
        if profile in files:
            break
        files.append(profile)
    if folder := options.get("templates"):
        files += sorted(path for path in folder.rglob("*") if path.is_file())
    return files


@lru_cache(maxsize=16)  # 30% of a run on a page of examples
def _renderer(profile: str | Path | None, templates: Path | None, language: str, _: object) -> Renderer:
    """The last argument changes when a file does, since `mkdocs serve` outlives an edit."""
    return Renderer(profile, templates=templates, language=language)


def _chosen(records: list[Record], wanted: str) -> Record:
    for record in records:
        if any((field.data or "").strip() == wanted for field in record.get_fields("001")):
            return record
    for record in records:
        if str(_number(record)) == wanted:
            return record
    raise RendererError(f"no readable record has {wanted!r} as its 001 or its number in the file")


def _number(record: Record) -> int | None:
    return getattr(getattr(record, "place", None), "number", None)
