"""One MARC example in a manual: reading its records, rendering them, and collecting what is wrong."""

import re
import tomllib
from collections.abc import Iterator
from functools import cached_property, lru_cache
from html import escape
from pathlib import Path
from textwrap import dedent
from typing import Any, Literal, NamedTuple

from pymarc import Record

import renderer
from renderer import Message, Problem, Renderer, RendererError
from renderer.api.for_previews import problem_kind, why_blank
from renderer.options import CARDS, NEEDING_NEIGHBOURS, keywords
from renderer.previews.options import ExampleOptions
from renderer.reading import provenance_of

_NAME = "the example"
# Matches MARCXML, JSON and ISO 2709, which are shown as tagged fields and not as they were given.
_NOT_TYPED = re.compile(r"\A\s*(?:<|\[\s*\{|\{)|\x1e")


class Remark(NamedTuple):
    """Something to tell a manual's author about an example.

    `severity` is "error", "warning", "problem", or "notice" for a problem that must not fail a build.
    `line` counts from the example's first line, and 0 is the line that holds its options.
    """

    severity: str
    line: int
    text: str


class Rendering(NamedTuple):
    """One result that is shown beside an example's fields, as both text and HTML."""

    kind: str  # "display", "cards", "explanation", or "blank" in place of an empty display or card
    text: str
    html: str


class Example:
    """An example that has been read and rendered: its `fields`, its `results` and any `remarks`.

    `source` is the text of a block, or a file's bytes. `options` are the example's own, and override the
    manual's `defaults`. `record` picks one record by its 001 or its number in the file. Bad input gives a
    remark, and raises no exception.
    """

    def __init__(
        self, source: str | bytes, options: ExampleOptions, defaults: ExampleOptions, record: str = ""
    ) -> None:
        self.remarks: list[Remark] = []
        self.results: list[Rendering] = []
        self._warnings: dict[Remark, Message] = {}  # the message behind each remark that is a warning
        self.fields = source if isinstance(source, str) else ""
        self._lines = self.fields.split("\n")
        self._is_inline = isinstance(source, str)
        self._options = defaults | options
        self._card_options = keywords(CARDS.values(), self._options)
        self._records: list[Record] = []
        self._related: list[Record] = []  # every record in the source, even if only one is shown
        if options.get("plain") and self._is_inline:
            return
        try:
            self._read(source.encode() if isinstance(source, str) else source, record)
            if self._records and not options.get("plain"):
                self.results = list(self._render(options))
                if self._options.get("check") and not options.get("no-check"):
                    self._check()
        except RendererError as error:
            self.remarks.append(Remark("error", 0, str(error)))

    @classmethod
    def with_error(cls, fields: str, error: RendererError) -> "Example":
        """Return an example that shows only its fields, with the error on its options line."""
        example = cls(fields, {"plain": True}, {})
        example.remarks.append(Remark("error", 0, str(error)))
        return example

    @property
    def failed(self) -> bool:
        """Whether any of the remarks is an error."""
        return any(remark.severity == "error" for remark in self.remarks)

    def text_results(self) -> list[Rendering]:
        """Return the results for an output that has no HTML, such as LaTeX.

        If the author asked for no particular result, a card replaces the default display, unless the card
        would be blank.
        """
        if "view" in self._options or [result.kind for result in self.results] != ["display"]:
            return self.results
        messages: list[Message] = []
        text = self._renderer_for_options.cards(
            self._records, report=messages.append, **self._card_options
        ).text()
        if any(message.kind == "blank-card" for message in messages):
            return self.results
        return [Rendering("cards", text, "")]

    def _read(self, data: bytes, wanted: str) -> None:
        """Read the example's records, and add a remark for each fault in them.

        If `wanted` is a 001 or a record number, only that record is shown. Unless the source is keyed-in
        MARC in a block, `fields` becomes the records' tagged view.
        """
        if not data.strip():
            raise RendererError("the example is empty")
        messages: list[Message] = []
        records = list(self._renderer_for_options.read(data, name=_NAME, report=messages.append))
        self._related = records
        if wanted and records:
            records = [_choose_record(records, wanted)]
            number = provenance_of(records[0]).place.number
            messages = [message for message in messages if message.place.number == number]
        for message in messages:
            self._report(message)
        if not records and not self.failed:
            raise RendererError("the example holds no bibliographic record")
        self._records = records
        if records and (not self._is_inline or _NOT_TYPED.search(self.fields)):
            tagged = [
                self._renderer_for_options.display(record, view="marc", excerpt=True) for record in records
            ]
            self.fields = "\n\n".join(each.text().rstrip() for each in tagged)

    def _render(self, given: ExampleOptions) -> Iterator[Rendering]:
        """Yield whichever of a display, cards and an explanation the example asks for.

        `given` has only the example's own options, without the manual's defaults. If they ask for nothing,
        the result is a display.
        """
        cards = any(name in given for name in ("cards", *CARDS))
        if "view" in given or not (cards or "explain" in given):
            view = self._options.get("view", "full")
            viewer, records = self._renderer_for_options, self._records
            if view in NEEDING_NEIGHBOURS:  # the other records would only repeat the first one's history
                viewer, records = self._with_related(), records[:1]
            shown = [self._display(viewer, record, view) for record in records]
            kind = "blank" if all(each.kind == "blank" for each in shown) else "display"
            texts = [each.text for each in shown]
            yield Rendering(kind, "\n\n".join(texts), "".join(each.html for each in shown))
        if cards:
            yield from self._cards()
        if "explain" in given:
            purpose: Literal["cards", "display"] | None = None
            if cards:
                purpose = "cards"
            elif "view" in given:
                purpose = "display"
            text = self._renderer_for_options.explain(self._records, purpose=purpose)
            yield Rendering("explanation", re.sub(rf"(?m)^{_NAME}, record", "Record", text), "")

    def _display(self, viewer: Renderer, record: Record, view: Any) -> Rendering:
        """Return one record's display or, if that would be empty, the reasons why."""
        messages: list[Message] = []
        display = viewer.display(record, view=view, excerpt=True, report=messages.append)
        text = dedent(display.text().rstrip())
        if not text and not any(message.severity == "error" for message in messages):
            return self._blank(record, view, messages)
        for message in messages:
            self._report(message)
        return Rendering("display", text, display.html())

    def _cards(self) -> Iterator[Rendering]:
        """Yield the records' cards, and then the reasons for each record whose card would be blank."""
        library = self._renderer_for_options
        printing, blanks = [], []
        for record in self._records:
            description = library.describe(record, purpose="cards")
            if description.statements:
                printing.append(record)
                continue
            messages: list[Message] = []
            library.cards(record, report=messages.append, **self._card_options).text()
            blanks.append(self._blank(record, None, messages))
        if printing:
            made = library.cards(printing, report=self._report, **self._card_options)
            yield Rendering("cards", made.text(), made.html())
        yield from blanks

    def _blank(self, record: Record, view: str | None, messages: list[Message]) -> Rendering:
        """Return "Does not print" with the reasons, in place of an empty view or, if `view` is None, a card.

        `messages` came from rendering the record. The warning that nothing prints is dropped from them if
        that is what the rules intend, as for 780 14 $tTides.
        """
        unprinted = why_blank(self._renderer_for_options, record, view)
        for message in messages:
            if not (unprinted.is_intended and message.kind in ("blank-display", "blank-card")):
                self._report(message)
        lines = "".join(f"<br>{escape(reason)}" for reason in unprinted.reasons)
        html = f'<p class="marc-blank" lang="en"><strong>Does not print</strong>{lines}</p>\n'
        return Rendering("blank", "\n".join(["Does not print", *unprinted.reasons]), html)

    def _check(self) -> None:
        """Check the records for cataloguing mistakes, and add a remark for each."""
        for problem in self._with_related().check(self._records):
            line = (problem.place.line or 0) if self._is_inline else 0
            severity = "problem" if problem.fails_builds else "notice"
            if problem.fails_builds:
                self._drop_warnings_about(problem)
            self.remarks.append(
                Remark(severity, line, str(problem._replace(place=self._place_to_report(problem))))
            )

    def _drop_warnings_about(self, problem: Problem) -> None:
        """Remove the warnings that report the same fault as a problem, so that the author is told once."""
        fault = problem.place.number, problem.tag, problem.kind
        for remark, warning in self._warnings.items():
            if (warning.place.number, warning.tag, problem_kind(warning)) == fault and remark in self.remarks:
                self.remarks.remove(remark)

    def _with_related(self) -> Renderer:
        """Return a renderer that can follow links between the example's records."""
        return (
            self._renderer_for_options.with_related(self._related)
            if self._related[1:]
            else self._renderer_for_options
        )

    def _place_to_report(self, message: Message | Problem) -> Any:
        """Return the part of a message's position (file, record and line) that a remark should repeat.

        A remark on a block already gives the document's line, so it repeats nothing. A remark on a file
        gives the record's position, but not the file's name.
        """
        return type(message.place)() if self._is_inline else message.place._replace(source="")

    @cached_property
    def _renderer_for_options(self) -> Renderer:
        """The renderer for this example's profile, templates and language."""
        options = self._options
        edited = tuple(path.stat().st_mtime_ns for path in files_used_by(options) if path.exists())
        return _cached_renderer(
            options.get("profile"), options.get("templates"), options.get("language", "en"), edited
        )

    def _report(self, message: Message) -> None:
        """Add a message to the remarks, unless it is only a notice or advice."""
        if message.severity == "notice" or message.is_advice:
            return
        text = str(
            message._replace(
                place=self._place_to_report(message), text=message.text.removeprefix(f"{_NAME}: ")
            )
        )
        remark = Remark(message.severity, self._line_of(message) if self._is_inline else 0, text)
        if remark not in self.remarks:  # the text and the HTML each report the same message
            self.remarks.append(remark)
        if message.severity == "warning":
            self._warnings[remark] = message

    def _line_of(self, message: Message) -> int:
        """Return the line of the example that a message is about.

        A message may give only its record's first line, so search from there for its tag and subfield
        code.
        """
        start = message.place.line or 1
        tag = re.compile(rf"\s*=?{re.escape(message.tag or '')}")
        lines = [(n, line) for n, line in enumerate(self._lines[start - 1 :], start) if tag.match(line)]
        if message.tag and (code := re.search(r"\$(\w)\b", message.text)):
            lines = [(n, line) for n, line in lines if re.search(rf"[$‡ǂ|_]{code[1]}", line)] or lines
        return lines[0][0] if lines else start


def files_used_by(options: ExampleOptions) -> list[Path]:
    """Return the user's files that these options depend on: stock, templates, a profile and its parents."""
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


@lru_cache(maxsize=16)  # saves 30% of a run on a page of examples
def _cached_renderer(
    profile: str | Path | None, templates: Path | None, language: str, _: object
) -> Renderer:
    """Return a renderer that is shared by all examples with the same settings.

    The last argument is the files' modification times. It renews the cached renderer when a file is edited
    while `mkdocs serve` is running.
    """
    return Renderer(profile, templates=templates, language=language)


def _choose_record(records: list[Record], wanted: str) -> Record:
    """Return the record whose 001 is `wanted`, or else the record with that number in the file."""
    for record in records:
        if any((field.data or "").strip() == wanted for field in record.get_fields("001")):
            return record
    for record in records:
        if str(provenance_of(record).place.number) == wanted:
            return record
    raise RendererError(f"no readable record has {wanted!r} as its 001 or its number in the file")
