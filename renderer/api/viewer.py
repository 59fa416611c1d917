"""One record in one view: described, arranged, and rendered by its template."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.views import VIEWS
from renderer.describing.description import Description, Heading, Statement
from renderer.describing.history.catalogue import Catalogue
from renderer.describing.history.family import family_of
from renderer.describing.history.serials import read_serial
from renderer.describing.history.succession import history_of
from renderer.describing.views.excerpt import excerpt
from renderer.describing.views.paragraphs import paragraphs
from renderer.describing.views.readers import page_of
from renderer.messages import Message
from renderer.profiles import Wording
from renderer.writing.family_tree import family_tree
from renderer.writing.json_form import json_line
from renderer.writing.metadata import Metadata

if TYPE_CHECKING:
    from renderer.describing.links.index import Index


class Shown(NamedTuple):
    """A record in a page or an index."""

    html: str
    title: str = ""


@dataclass
class Viewer:
    """A job for the workers. `neighbours` are shown along with each record, at the `page_pattern`."""

    engine: Engine
    view: str
    is_excerpt: bool
    format: str
    neighbours: "Index | None" = None
    page_pattern: str = "#{page}"
    is_catalogue: bool = False  # the neighbours are all that the library has
    heading_level: int = 2

    def show(self, record: Record, serial: int) -> tuple[Shown, Sequence[Message]]:
        anchor = self.neighbours.page(serial) if self.neighbours else ""
        return self.render(record, self.describe(record, VIEWS[self.view].purpose), self.view, anchor=anchor)

    def describe(
        self,
        record: Record,
        purpose: str,
        place_of: Callable[[Heading], str] | None = None,
        for_filing: bool = False,
    ) -> Description:
        surroundings = self.engine.surroundings(self.neighbours, self.page_pattern, place_of)
        return self.engine.describer(purpose, record, for_filing).describe(record, surroundings)

    def render(
        self, record: Record, description: Description, view: str, **given: str
    ) -> tuple[Shown, Sequence[Message]]:
        description, own = VIEWS[view].arrange(self, record, description)
        if self.is_excerpt:
            description = excerpt(record, description, view)
        if self.format == "json":
            return Shown(json_line(description, history=own.get("history"))), description.messages
        template = f"{VIEWS[view].template}.{'html' if self.format == 'html' else 'txt'}"
        variables = self._variables(description, self.engine.describer("display", record).wording)
        text = self.engine.templates.render(template, **(variables | own | given))
        return Shown(text, description.title), description.messages

    def history_variables(self, record: Record) -> dict[str, Any]:
        wording = self.engine.describer("display", record).wording
        history = history_of(family_of(self.catalogue.read(record), self.catalogue), wording)
        return {"history": history, "tree": lambda: family_tree(history, wording), "phrase": wording.phrase}

    def _variables(self, description: Description, wording: Wording) -> dict[str, Any]:
        titles = [statement for statement in description.statements if statement.role == "title"]
        sections: dict[str, list[Statement]] = {}
        for statement in description.statements:
            if statement.role != "title":
                sections.setdefault(statement.label, []).append(statement)
        titled, metadata = description, Metadata()
        if not titles:
            titles = [
                Statement(role="title", label="", text="" if self.is_excerpt else wording.phrase("untitled"))
            ]
            titled = description._replace(statements=(*titles, *description.statements))
        return {
            "record": description,
            "titles": titles,
            "sections": sections,
            "page": lambda: page_of(titled, wording),
            "anchor": "",
            "url": "",
            "excerpt": self.is_excerpt,
            "heading_level": self.heading_level,
            "paragraphs": paragraphs,
            # Search engines and citation managers would take an example for a real book.
            "json_ld": _nothing if self.is_excerpt else metadata.json_ld,
            "coins": _nothing if self.is_excerpt else metadata.coins,
        }

    @cached_property
    def catalogue(self) -> Catalogue:
        engine = self.engine
        surroundings = engine.surroundings(self.neighbours, self.page_pattern)
        return Catalogue(
            surroundings,
            lambda record: read_serial(record, engine.describer("display", record), surroundings),
            self.is_catalogue or not all(getattr(each, "is_empty", False) for each in engine.resolvers),
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "catalogue"}


def _nothing(_: object) -> str:
    return ""
