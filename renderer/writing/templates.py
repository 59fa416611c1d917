"""The Jinja environment: a user's templates over ours, with faults named by file and line."""

import traceback
from collections.abc import Iterator, MutableMapping
from pathlib import Path
from typing import Any

import jinja2

from renderer.cards.measuring.columns import width
from renderer.messages import RendererError
from renderer.profiles import Wording

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has the templates inside the package; a checkout has them at its top level.
SHIPPED = next((p for p in [_PACKAGE / "_templates"] if p.is_dir()), _PACKAGE.parent / "templates")


class _Environment(jinja2.Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Our globals never change, and not copying Jinja's ChainMap saves 5% of a run of card sets."""
        return {**self.globals, **(d or {})}


class Templates:
    def __init__(self, folder: Path | None, wording: Wording) -> None:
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
        )
        self._environment.globals.update({"_": wording.say, "language": wording.language})
        self._environment.filters.update(
            padded=_padded, columns=width, mm=lambda length: f"{round(length, 3):zg}mm"
        )
        self._loaded: dict[str, jinja2.Template] = {}

    def render(self, name: str, **variables: Any) -> str:
        try:
            return self._template(name).render(variables)
        except Exception as error:
            raise self._explained(error) from None

    def stream(self, name: str, **variables: Any) -> Iterator[str]:
        """Render piece by piece, for a page whose records are still being read."""
        try:
            yield from self._template(name).generate(variables)
        except Exception as error:
            raise self._explained(error) from None

    def is_overridden(self, name: str) -> bool:
        return any((folder / name).is_file() for folder in self.folders[:-1])

    def _template(self, name: str) -> jinja2.Template:
        if name not in self._loaded:
            self._loaded[name] = self._environment.get_template(name)
        return self._loaded[name]

    def _explained(self, error: Exception) -> Exception:
        """Jinja rewrites tracebacks so that a template's frames have its file name and line."""
        if isinstance(error, jinja2.TemplateSyntaxError):
            return RendererError(f"{error.filename}, line {error.lineno}: {error.message}")
        if isinstance(error, RendererError | OSError) and not isinstance(error, jinja2.TemplateNotFound):
            return error
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if any(Path(frame.filename).is_relative_to(f) for f in self.folders)]
        place = f"{own[-1].filename}, line {own[-1].lineno}" if own else f"a template in {self.folders[0]}"
        return RendererError(f"{place}: {type(error).__name__}: {error}")


def _padded(lines: list[str], columns: int) -> list[str]:
    return [line.ljust(columns) if line.isascii() else line + " " * (columns - width(line)) for line in lines]
