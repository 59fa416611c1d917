"""MARC records as catalogue cards and OPAC displays.

    import renderer

    for record in renderer.read("books.mrc"):
        print(renderer.render_cards(record).text())

The names here are the whole public interface. The subpackages may change in any release.
"""

TYPE_CHECKING = False  # importing it from typing would delay the command's handling of Ctrl-C
if TYPE_CHECKING:
    from renderer.api.cards import Cards
    from renderer.api.display import VIEWS, Display
    from renderer.api.fetching import Fetcher
    from renderer.api.labels import Labels
    from renderer.api.lists import BookList
    from renderer.api.problems import Problems
    from renderer.api.records import read
    from renderer.api.renderer import Renderer
    from renderer.api.shortcuts import check, render_cards, render_display, render_labels, suggest
    from renderer.api.suggestion import Suggestion
    from renderer.api.withdrawals import Withdrawals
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
    "BookList",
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
    "Suggestion",
    "Withdrawals",
    "check",
    "read",
    "render_cards",
    "render_display",
    "render_labels",
    "suggest",
]

# The modules that define the public names. They are imported when a name is first used, so that the
# command can set up its handling of Ctrl-C before the slow imports begin.
_MODULES = (
    "api.cards",
    "api.display",
    "api.fetching",
    "api.labels",
    "api.lists",
    "api.problems",
    "api.records",
    "api.renderer",
    "api.shortcuts",
    "api.suggestion",
    "api.withdrawals",
    "cards.stock",
    "describing.description",
    "describing.passage",
    "fetching.services",
    "messages",
    "profiles",
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import all the public names when the first of them is asked for."""
        if name in __all__:
            from importlib import import_module

            modules = [vars(import_module(f"{__name__}.{each}")) for each in _MODULES]
            for module in modules:
                globals().update({public: module[public] for public in __all__ if public in module})
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
