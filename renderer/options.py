"""The options of cards, labels and displays, defined once for the command, the server and the previews.

All three receive an option's value as text, and parse it here. The option heading-level is the API's keyword
heading_level, and so on. This module is not public.
"""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from renderer import LABEL_STOCKS, STOCKS, VIEWS, RendererError
from renderer.api import option_types, views

# The command and the server may not import `renderer.api`, so they import its option types from here.
CalibrationFormat: TypeAlias = option_types.CalibrationFormat
DisplayFormat: TypeAlias = option_types.DisplayFormat
InputFormat: TypeAlias = option_types.InputFormat
MarcFormat: TypeAlias = option_types.MarcFormat
PrintFormat: TypeAlias = option_types.PrintFormat
ProblemFormat: TypeAlias = option_types.ProblemFormat
Purpose: TypeAlias = option_types.Purpose
Severity: TypeAlias = option_types.Severity

# The views, such as the history, that draw on the other records of the same input.
NEEDING_NEIGHBOURS = frozenset(name for name, view in views.VIEWS.items() if view.needs_neighbours)
_SWITCH_VALUES = {"": True, "true": True, "1": True, "false": False, "0": False}


class Option(NamedTuple):
    """One option of cards, labels or displays: its name, its help, and how its text is parsed."""

    name: str
    help: str = ""
    metavar: str = ""  # what stands for the value in --help
    kind: type = str  # the value's type: str, bool, int or float
    example: str = ""  # shown in errors; it also sets how many numbers are needed, such as 3 for "9,11,13"
    choices: tuple[str, ...] = ()

    @property
    def keyword(self) -> str:
        """The name of the API's keyword argument, such as heading_level for heading-level."""
        return self.name.replace("-", "_")

    def parse(self, text: str) -> Any:
        """Return the value that the text stands for, such as (0.5, -1.0) for "0.5,-1", or raise an error."""
        quoted = repr(text[:60])
        if self.choices and text not in self.choices:
            raise RendererError(f"no {self.name} like that: {quoted} is not one of {', '.join(self.choices)}")
        if self.kind is str:
            return text
        if self.kind is bool:
            if text not in _SWITCH_VALUES:
                raise RendererError(f"{self.name} must be true or false, not {quoted}")
            return _SWITCH_VALUES[text]
        count = self.example.count(",") + 1
        try:
            numbers = tuple(map(self.kind, text.split(",")))
        except ValueError:
            numbers = ()
        if len(numbers) != count:
            noun = "whole number" if self.kind is int else "number"
            expected = f"{count} {noun}s" if count > 1 else f"a {noun}"
            raise RendererError(f"{self.name} must be {expected}: {quoted} is not like {self.example}")
        return numbers if count > 1 else numbers[0]


def _by_name(*options: Option) -> dict[str, Option]:
    """Return a table of the options, with their names as its keys."""
    return {option.name: option for option in options}


DISPLAY = _by_name(
    Option("view", "How each record is shown. [default: full]", choices=VIEWS),
    Option("heading-level", "The HTML heading level of a title, from 1 to 6. [default: 2]", "N", int, "2"),
)
CARDS = _by_name(
    Option(
        "set",
        "Which cards to print: full for all of them, or a list such as main,subject. The kinds are main, "
        "shelflist, subject, name, title, series, place, system and reference.",
        "KINDS",
    ),
    Option("sort", "Put the cards in filing order.", kind=bool),
    Option(
        "catalogue",
        "Sort the cards into one sequence (dictionary), or into authors, titles and subjects (divided).",
        choices=("dictionary", "divided"),
    ),
    Option(
        "added-entries",
        "With full, an added entry repeats the whole main entry. With short, it is cut to one card. With "
        "auto, only an entry that would need a second card is cut. [default: auto]",
        choices=("auto", "full", "short"),
    ),
    Option(
        "style",
        "Typed cards look typewritten. Typeset cards look printed, and hold more words. Plain text output "
        "is always in the typed style. [default: typed]",
        choices=("typed", "typeset"),
    ),
    Option("fit", "Shorten the notes so that each entry fits on N cards.", "N", int, "1"),
    Option(
        "subject-headings",
        "Print subject headings in capitals, or in red. [default: capitals]",
        choices=("capitals", "red"),
    ),
    Option(
        "stock",
        f"The cards or paper in the printer: {', '.join(STOCKS)}, or a TOML file. [default: {STOCKS[0]}]",
        "NAME|FILE",
    ),
    Option("columns", "The number of characters on a line. [default: set by the stock]", "N", int, "55"),
    Option("lines", "The number of lines on a card. [default: set by the stock]", "N", int, "17"),
    Option("indentions", "The columns of the first, second and third indentions.", "A,B,C", int, "9,11,13"),
)
LABELS = _by_name(
    Option(
        "label",
        "Which labels to print: spine, pocket, barcode, or a list such as spine,pocket. [default: spine]",
        "KINDS",
    ),
    Option("sort", "Put the labels in shelf order.", kind=bool),
    Option(
        "stock",
        f"The sheets of labels: {', '.join(LABEL_STOCKS)}, or a TOML file. [default: {LABEL_STOCKS[0]}]",
        "NAME|FILE",
    ),
)
PRINTER = _by_name(
    Option("start", "On a partly used sheet, start at the Nth card or label.", "N", int, "2"),
    Option(
        "offset", "Move everything X mm right and Y mm down, to line up a printer.", "X,Y", float, "0.5,-1"
    ),
)


def keywords(options: Iterable[Option], given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the API's keyword arguments for those of the `options` that have a value in `given`.

    A key of `given` may be spelled either way: heading-level or heading_level.
    """
    arguments = {}
    for option in options:
        value = given.get(option.name, given.get(option.keyword))
        if value is not None:
            arguments[option.keyword] = value
    if "catalogue" in arguments:
        arguments.setdefault("sort", True)  # Choosing how to file the cards implies filing them.
    return arguments
