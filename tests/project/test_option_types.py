"""The public API's types and docstrings say what the code accepts."""

import inspect
from operator import attrgetter
from typing import get_args

import pytest
from support import record

import renderer
from renderer import reading
from renderer.api import option_types
from renderer.cards.content.sets import KINDS
from renderer.cards.styles import STYLES
from renderer.labels.content import LABEL_KINDS
from renderer.profiles.checks import SEVERITIES
from renderer.writing import marc

CHOICES = {
    "ViewName": renderer.VIEWS,
    "Severity": SEVERITIES,
    "CardKind": ("full", *KINDS),
    "LabelKind": LABEL_KINDS,
    "StyleName": STYLES,
    "PrintFormat": renderer.Cards._FORMATS,
    "DisplayFormat": renderer.Display._FORMATS,
    "ProblemFormat": renderer.Problems._FORMATS,
    "MarcFormat": marc.FORMATS.values(),
    "InputFormat": reading.FORMATS,
}
CARD_OPTIONS = {
    "catalogue": "CatalogueKind",
    "added_entries": "AddedEntries",
    "subject_headings": "SubjectHeadings",
}
SHORTCUTS = {
    "render_cards": "cards",
    "render_display": "display",
    "render_labels": "labels",
    "check": "check",
    "suggest": "suggest",
}
METHODS = [
    f"Renderer.{name}" for name in (*SHORTCUTS.values(), "read", "explain", "variant", "calibration_sheet")
]
WRITERS = [f"{name}.write" for name in ("Cards", "Display", "Problems", "Fetcher")]


@pytest.mark.parametrize("name", CHOICES)
def test_a_literal_type_lists_every_choice(name):
    assert set(get_args(getattr(option_types, name))) == set(CHOICES[name])


@pytest.mark.parametrize("option", CARD_OPTIONS)
def test_every_choice_of_a_card_option_is_accepted(option):
    for choice in get_args(getattr(option_types, CARD_OPTIONS[option])):
        assert "Tides" in renderer.render_cards(record("245 00 $aTides."), **{option: choice}).text()


@pytest.mark.parametrize(("function", "method"), SHORTCUTS.items())
def test_a_shortcut_passes_on_every_option_of_its_method(function, method, monkeypatch):
    parameters = inspect.signature(getattr(renderer.Renderer, method)).parameters.values()
    options = {each.name: object() for each in parameters if each.kind is each.KEYWORD_ONLY}
    monkeypatch.setattr(renderer.Renderer, method, lambda self, records, **given: given)
    assert getattr(renderer, function)([], **options) == options


@pytest.mark.parametrize(
    "name", ["read", "Renderer", "Fetcher", "Fetcher.fetch", *SHORTCUTS, *METHODS, *WRITERS]
)
def test_a_docstring_describes_every_argument(name):
    function = attrgetter(name)(renderer)
    arguments = set(inspect.signature(function).parameters) - {"self"}
    assert {each for each in arguments if f"\n    {each}: " not in inspect.getdoc(function)} == set()
