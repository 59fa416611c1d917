"""One record in one view: described, arranged, and rendered by its template."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pymarc import Record

from renderer.api.class_number_tally import source_marker
from renderer.api.engine import Engine
from renderer.api.views import VIEWS
from renderer.describing.description import Description, Heading, Statement
from renderer.describing.history.catalogue import Catalogue
from renderer.describing.history.family import family_of
from renderer.describing.history.serials import read_serial
from renderer.describing.history.succession import history_of
from renderer.describing.views.excerpt import excerpt
from renderer.describing.views.paragraphs import paragraphs
from renderer.describing.views.readers import arrange_full_view
from renderer.messages import Message
from renderer.profiles import Wording
from renderer.writing.family_tree import family_tree
from renderer.writing.json_form import json_line
from renderer.writing.metadata import Metadata

if TYPE_CHECKING:
    from renderer.describing.links.index import Index


class RenderedRecord(NamedTuple):
    """A record's HTML, text or JSON, and its title. The page templates get these as `records`."""

    html: str
    title: str = ""


@dataclass
class Viewer:
    """Renders records in one view and format. It is the job that the worker processes are given."""

    engine: Engine
    view: str
    is_excerpt: bool
    format: str
    neighbours: "Index | None" = None  # the other records of the same input
    page_pattern: str = "#{page}"  # the URL of a neighbour, given its page name
    is_catalogue: bool = False  # True if the neighbours are the library's whole catalogue
    heading_level: int = 2

    def show(self, record: Record, serial: int) -> tuple[RenderedRecord, Sequence[Message]]:
        """Describe and render one record. `serial` is its number in the input."""
        anchor = self.neighbours.page(serial) if self.neighbours else ""
        description = self.describe(record, VIEWS[self.view].purpose)
        rendered, messages = self.render(record, description, self.view, anchor=anchor)
        return rendered, (*messages, *source_marker(description))

    def describe(
        self,
        record: Record,
        purpose: str,
        place_of: Callable[[Heading], str] | None = None,
        for_filing: bool = False,
    ) -> Description:
        """Describe a record, with links to the other records of the same input.

        On a website, `place_of` gives the URL of a heading in the browse lists. `for_filing` adds what is
        needed to file the record in those lists.
        """
        surroundings = self.engine.surroundings(self.neighbours, self.page_pattern, place_of)
        return self.engine.describer(purpose, record, for_filing).describe(record, surroundings)

    def render(
        self, record: Record, description: Description, view: str, **extra_variables: str
    ) -> tuple[RenderedRecord, Sequence[Message]]:
        """Arrange a description for a view, and render it as JSON or through the view's template."""
        description, view_variables = VIEWS[view].arrange(self, record, description)
        if self.is_excerpt:
            description = excerpt(record, description, view)
        if self.format == "json":
            return RenderedRecord(
                json_line(description, history=view_variables.get("history"))
            ), description.messages
        template = f"{VIEWS[view].template}.{'html' if self.format == 'html' else 'txt'}"
        variables = self._common_variables(description, self.engine.describer("display", record).wording)
        text = self.engine.templates.render(
            template, marc=record, **(variables | view_variables | extra_variables)
        )
        return RenderedRecord(text, description.title), description.messages

    def history_variables(self, record: Record) -> dict[str, Any]:
        """Trace a serial's title history, and return the variables that display/tree.html needs."""
        wording = self.engine.describer("display", record).wording
        history = history_of(family_of(self.catalogue.read(record), self.catalogue), wording)
        return {"history": history, "tree": lambda: family_tree(history, wording), "phrase": wording.phrase}

    def _common_variables(self, description: Description, wording: Wording) -> dict[str, Any]:
        """Return the template variables that every view has. docs/templates.md lists them."""
        titles = [statement for statement in description.statements if statement.role == "title"]
        sections: dict[str, list[Statement]] = {}
        for statement in description.statements:
            if statement.role != "title":
                sections.setdefault(statement.label, []).append(statement)
        titled, metadata = description, Metadata()
        if not titles:
            stand_in = "" if self.is_excerpt else wording.phrase("untitled")
            titles = [Statement(role="title", label="", text=stand_in)]
            titled = description._replace(statements=(*titles, *description.statements))
        return {
            "record": description,
            "titles": titles,
            "sections": sections,
            "page": lambda: arrange_full_view(titled, wording),
            "anchor": "",
            "url": "",
            "excerpt": self.is_excerpt,
            "heading_level": self.heading_level,
            "paragraphs": paragraphs,
            # Search engines and citation managers would take an example for a real book.
            "json_ld": _no_metadata if self.is_excerpt else metadata.json_ld,
            "coins": _no_metadata if self.is_excerpt else metadata.coins,
        }

    @cached_property
    def catalogue(self) -> Catalogue:
        """The neighbours and related records, among which a title history is traced."""
        engine = self.engine
        surroundings = engine.surroundings(self.neighbours, self.page_pattern)
        # A caller's resolver is a plain function, which has no `is_empty`.
        has_related = not all(getattr(resolver, "is_empty", False) for resolver in engine.resolvers)
        return Catalogue(
            surroundings,
            lambda record: read_serial(record, engine.describer("display", record), surroundings),
            self.is_catalogue or has_related,
        )

    def __getstate__(self) -> dict[str, Any]:
        """Leave the cached catalogue out of a pickle. Each worker makes a new one."""
        return {name: value for name, value in vars(self).items() if name != "catalogue"}


def _no_metadata(_: object) -> str:
    """Stand in for `json_ld` and `coins` in an excerpt, which has no metadata."""
    return ""
