"""The Jinja environment: a user's templates override the shipped ones, and errors give a file and line."""

import traceback
from collections.abc import Iterator, Mapping, MutableMapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
from pymarc import Record

from renderer.cards.measuring.columns import terminal_width, width
from renderer.describing.description import Description, Statement
from renderer.messages import Message, RendererError
from renderer.profiles import Wording
from renderer.writing.template_record import TemplateRecord

if TYPE_CHECKING:
    from renderer.writing.overrides import Overrides

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has the templates inside the package; a checkout has them at its top level.
_IN_WHEEL = _PACKAGE / "_templates"
SHIPPED = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent / "templates"


class _Environment(jinja2.Environment):
    """A Jinja environment that gives each template its globals as a plain dictionary."""

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Merge the globals once. Jinja's ChainMap is copied at each render, which costs card sets 5%."""
        return {**self.globals, **(d or {})}


class Templates:
    """Loads and renders templates, from the user's folder first and then from the shipped ones.

    Every template can use the caller's `variables`, unless one of our own has the same name.
    """

    def __init__(
        self, folder: Path | None, wording: Wording, variables: Mapping[str, Any] | None = None
    ) -> None:
        if folder is not None and not folder.is_dir():
            raise RendererError(f"{folder}: no such folder of templates")
        self.folders = [folder.resolve(), SHIPPED] if folder else [SHIPPED]
        loaders = [
            jinja2.FileSystemLoader(self.folders, encoding="utf-8-sig"),
            jinja2.PrefixLoader({"default": jinja2.FileSystemLoader(SHIPPED)}),
        ]
        self._environment = _Environment(
            loader=jinja2.ChoiceLoader(loaders),
            autoescape=lambda name: not (name or "").endswith((".txt", ".css")),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
            cache_size=-1,  # templates are few, so none need be evicted
        )
        self._has_overrides = folder is not None
        self._environment.globals.update(variables or {})
        self._environment.globals.update(
            {"_": wording.say, "language": wording.language, "has_overrides": self._has_overrides}
        )
        self._environment.filters.update(
            in_section=_in_section,
            padded=_pad_lines,
            columns=width,
            mm=lambda length: f"{round(length, 3):zg}mm",
        )
        self._loaded: dict[str, jinja2.Template] = {}

    def render(self, name: str, **variables: Any) -> str:
        """Render a template to a string. A fault in the template raises RendererError.

        A user's templates get the variable `record` with the identifiers of `marc`, a `pymarc.Record`.
        """
        if self._has_overrides and isinstance(variables.get("record"), Description):
            marc = variables.setdefault("marc", Record())  # a cross-reference card belongs to no book
            variables["record"] = TemplateRecord.of(variables["record"], marc)
        try:
            return self._load(name).render(variables)
        except Exception as error:
            raise self._as_user_error(error) from None

    def stream(self, name: str, **variables: Any) -> Iterator[str]:
        """Render piece by piece, for a page whose records are still being read."""
        try:
            yield from self._load(name).generate(variables)
        except Exception as error:
            raise self._as_user_error(error) from None

    def is_overridden(self, name: str) -> bool:
        """Does the user's folder have a template of this name?"""
        return any((folder / name).is_file() for folder in self.folders[:-1])

    @cached_property
    def warnings(self) -> list[Message]:
        """A warning for each file or block in the user's folder that can have no effect."""
        return self._overrides.warnings() if self._has_overrides else []

    @cached_property
    def _overrides(self) -> "Overrides":
        from renderer.writing.overrides import Overrides

        return Overrides(
            self._environment, self.folders[0], jinja2.FileSystemLoader(SHIPPED).list_templates()
        )

    def _load(self, name: str) -> jinja2.Template:
        """Return a compiled template, which is loaded only once."""
        if name not in self._loaded:
            self._loaded[name] = self._environment.get_template(name)
        return self._loaded[name]

    def _as_user_error(self, error: Exception) -> Exception:
        """Turn an exception from a template into a RendererError that names the template's file and line."""
        if isinstance(error, jinja2.TemplateSyntaxError):
            return RendererError(f"{error.filename}, line {error.lineno}: {error.message}")
        if isinstance(error, RecursionError) and (advice := self._overrides.self_extension()):
            return RendererError(advice)
        if isinstance(error, RendererError | OSError) and not isinstance(error, jinja2.TemplateNotFound):
            return error
        # Jinja rewrites tracebacks, so that a template's frames have its file name and line.
        place = f"a template in {self.folders[0]}"
        for frame in traceback.extract_tb(error.__traceback__):
            if any(Path(frame.filename).is_relative_to(folder) for folder in self.folders):
                place = f"{frame.filename}, line {frame.lineno}"
        return RendererError(f"{place}: {type(error).__name__}: {error}")


def _in_section(labelled: dict[str, list[Statement]], section: str) -> dict[str, list[Statement]]:
    """Return the labels, with their statements, that are in one section of the full view, such as "notes"."""
    return {label: group for label, group in labelled.items() if group[0].page.section == section}


def _pad_lines(lines: list[str], columns: int) -> list[str]:
    """Pad each line with spaces to this many columns, allowing for wide and combining characters."""
    return [
        line.ljust(columns) if line.isascii() else line + " " * (columns - terminal_width(line))
        for line in lines
    ]
