"""MARC records as catalogue cards and OPAC displays.

    import renderer

    for record in renderer.read("books.mrc"):
        print(renderer.render_cards(record).text())

The names here are the whole public interface. The subpackages may change in any release.
"""

from renderer.api.cards import Cards
from renderer.api.display import VIEWS, Display
from renderer.api.fetching import Fetcher
from renderer.api.labels import Labels
from renderer.api.problems import Problems
from renderer.api.records import read
from renderer.api.renderer import Renderer, check, render_cards, render_display, render_labels
from renderer.cards.stock import LABEL_STOCKS, STOCKS
from renderer.describing.description import Description, Statement
from renderer.describing.passage import Span
from renderer.fetching.services import SOURCES
from renderer.messages import InputError, Message, Problem, RendererError
from renderer.profiles import LANGUAGES, PROFILES

__all__ = [
    "LABEL_STOCKS",
    "LANGUAGES",
    "PROFILES",
    "SOURCES",
    "STOCKS",
    "VIEWS",
    "Cards",
    "Description",
    "Display",
    "Fetcher",
    "InputError",
    "Labels",
    "Message",
    "Problem",
    "Problems",
    "Renderer",
    "RendererError",
    "Span",
    "Statement",
    "check",
    "read",
    "render_cards",
    "render_display",
    "render_labels",
]
