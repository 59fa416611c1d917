"""What is promised to every later release. Add to this file; change nothing in it."""

import inspect
import json
import re
from operator import attrgetter
from pathlib import Path

import click
import pytest
from support import cards_of, record, said

import renderer
from renderer.cli.commands import command
from renderer.server import create_app

STORED = Path(__file__).parent / "stored"

SIGNATURES = {
    "read": "*sources format=None encoding=None name=None report=None",
    "render_cards": "records profile=None **options",
    "render_display": "records profile=None **options",
    "Renderer": "profile=None templates=None language='en' related=None resolver=None",
    "Renderer.cards": "self records set='main' sort=False catalogue='dictionary' added_entries=None subject_headings=None stock='125x75' columns=None lines=None indentions=None start=1 offset=(0,0) report=None",
    "Renderer.display": "self records view='full' report=None",
    "Renderer.describe": "self record purpose='display'",
    "Renderer.explain": "self records purpose=None report=None",
    "Renderer.rules": "self tag=None",
    "Renderer.stylesheet": "self",
    "Renderer.calibration_sheet": "self stock='125x75' offset=(0,0)",
    "render_labels": "records profile=None **options",
    "Renderer.labels": "self records label='spine' sort=False stock='avery-5160' start=1 offset=(0,0) report=None",
    "check": "records profile=None **options",
    "Renderer.check": "self records report=None",
    "suggest": "records profile=None **options",
    "Renderer.suggest": "self records report=None",
    "Suggestion.text": "self",
    "Suggestion.write": "self target",
    "Problems.write": "self target format=None jobs=1",
    **dict.fromkeys(("Problems.text", "Problems.json"), "self"),
    "Renderer.read": "self *sources format=None encoding=None name=None report=None max_bytes=None sheet=None",
    "Fetcher": "source cache=True profile=None",
    "Fetcher.fetch": "self *lists name=None report=None progress=None",
    "Fetcher.write": "self target *lists format=None **options",
    "Renderer.book_list": "self records by='shelf' paper='a4' only=None except_=None report=None",
    "Renderer.withdrawals": "self records since set='full' catalogue='dictionary' added_entries=None subject_headings=None paper='a4' only=None references=None since_references=None report=None",
    **dict.fromkeys(("BookList.write", "Withdrawals.write"), "self target format=None jobs=1 progress=None"),
    **{
        f"{name}.{method}": "self"
        for name in ("BookList", "Withdrawals")
        for method in ("text", "html", "pdf")
    },
    "Renderer.with_related": "self records",
    "Labels.write": "self target format=None jobs=1 progress=None",
    "Labels.html": "self standalone=False",
    **dict.fromkeys(("Labels.text", "Labels.json", "Labels.pdf"), "self"),
    "Cards.write": "self target format=None jobs=1 progress=None",
    "Display.write": "self target format=None jobs=1",
    **dict.fromkeys(("Cards.html", "Display.html"), "self standalone=False"),
    **dict.fromkeys(("Cards.text", "Cards.json", "Cards.pdf", "Display.text", "Display.json"), "self"),
}
# Arguments that later releases added.
LATER_ARGUMENTS = {
    "Renderer.display": "excerpt=False",
    "Renderer.cards": "style=None fit=None only=None except_=None except_profile=None except_references=None",
    "Renderer.labels": "only=None except_=None except_profile=None",
    "Renderer.calibration_sheet": "labels=False format='pdf'",
    "Display.write": "search=None",
    "read": "max_bytes=None sheet=None",
    "Renderer.check": "severity='advice' ignore=()",
}
# A function that was released with **options must take each option of the method that it passed them to.
OPTIONS_OF = {
    "render_cards": "Renderer.cards",
    "render_display": "Renderer.display",
    "render_labels": "Renderer.labels",
    "check": "Renderer.check",
    "suggest": "Renderer.suggest",
    "Fetcher.write": "Fetcher.fetch",
}
ATTRIBUTES = {
    "Description": "id title statements messages",
    "Statement": "role label text tags heading direction vernacular spans pieces",
    "Problem": "kind tag text place severity fails_builds",
    "Suggestion": "changes_nothing verdict",
    "Span": "kind text url",
    "Message": "severity kind text tag place",
}
NAMES = {
    "PROFILES": "marc21 oclc ukmarc wellcome",
    "STOCKS": "125x75 5x3 avery-5388 a4 letter",
    "LABEL_STOCKS": "avery-5160 avery-5163 avery-6570 avery-l7651 avery-l7160 dymo-30334 dymo-11354",
    "VIEWS": "full brief isbd marc",
    "LANGUAGES": "en fr",
    "SOURCES": "loc dnb k10plus",
}
READING = "--profile --templates --language --related --from --encoding --sheet --strict --verbose"
WRITING = f"-o --output --format --jobs {READING}"
OPTIONS = {
    "cards": f"{WRITING} --set --sort --catalogue --added-entries --subject-headings --stock --columns --lines --indentions --start --offset --calibrate",
    "labels": f"{WRITING} --label --sort --stock --start --offset --calibrate",
    "display": f"{WRITING} --view",
    "explain": f"{READING} --for",
    "rules": "--profile --templates",
    "suggest": "-o --output --profile --from --encoding --sheet",
    "stylesheet": "--templates",
    "refresh": "--check --strict --profile --view --stock --language --templates",
    "serve": "--host --port --open --profile --stock --templates --max-records --max-cards --max-seconds --jobs",
}
LATER_OPTIONS = {"cards": "--style --fit --only --except", "labels": "--only --except"}
LATER_OPTIONS |= {"display": "--search", "check": f"{WRITING} --severity --ignore", "refresh": "--problems"}
LATER_OPTIONS |= {
    "list": f"{WRITING} --by --paper --only --except",
    "withdrawals": f"{WRITING} --since --set --catalogue --added-entries --subject-headings --paper --only --references --since-references",
    "fetch": "--source -o --output --format --profile --cache --no-cache --verbose",
    "serve": "--source",
}
LATER_OPTIONS |= dict.fromkeys(("explain", "rules", "stylesheet"), "-o --output")
ROUTES = {
    "GET": "/ /api/stylesheet.css /api/choices /api/calibration",
    "POST": "/api/display /api/cards /api/explain",
}
LATER_ROUTES = {"POST": "/api/labels /api/check"}


def test_every_exported_name_is_pinned():
    pinned = {name.partition(".")[0] for name in (*SIGNATURES, *ATTRIBUTES, *NAMES)} | {
        "RendererError",
        "InputError",
    }
    assert set(renderer.__all__) == pinned
    assert issubclass(renderer.InputError, renderer.RendererError)


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments(name):
    found = renderer
    for part in name.split("."):
        found = getattr(found, part)
    parameters = inspect.signature(found).parameters.values()
    written = [str(p.replace(annotation=p.empty)).replace(" ", "") for p in parameters]
    promised = SIGNATURES[name].split()
    if "**options" in promised and "**options" not in written:
        promised.remove("**options")
        method = inspect.signature(attrgetter(OPTIONS_OF[name])(renderer)).parameters.values()
        options = {(p.name, p.default) for p in method if p.kind is p.KEYWORD_ONLY}
        assert options <= {(p.name, p.default) for p in parameters}
    assert [argument for argument in written if argument in promised] == promised
    assert all("=" in argument for argument in written if argument not in promised)


@pytest.mark.parametrize("name", LATER_ARGUMENTS)
def test_later_arguments(name):
    parameters = inspect.signature(attrgetter(name)(renderer)).parameters.values()
    written = {str(p.replace(annotation=p.empty)).replace(" ", "") for p in parameters}
    assert set(LATER_ARGUMENTS[name].split()) <= written


def test_attributes_and_shipped_names():
    for name, attributes in ATTRIBUTES.items():
        assert set(attributes.split()) <= set(dir(getattr(renderer, name)))
    for name, values in NAMES.items():
        assert set(values.split()) <= set(getattr(renderer, name))


@pytest.mark.parametrize("name", OPTIONS)
def test_options(name):
    found = command.get_command(click.Context(command), name)
    assert set(OPTIONS[name].split()) <= {option for parameter in found.params for option in parameter.opts}


@pytest.mark.parametrize("name", LATER_OPTIONS)
def test_later_options(name):
    found = command.get_command(click.Context(command), name)
    assert set(LATER_OPTIONS[name].split()) <= {option for each in found.params for option in each.opts}


def test_routes_and_the_applications_arguments():
    offered = {(method, route.path) for route in create_app().routes for method in route.methods}
    assert {(method, path) for method, paths in ROUTES.items() for path in paths.split()} <= offered
    arguments = {"profiles", "stocks", "templates", "max_records", "max_cards", "max_seconds", "jobs"}
    assert arguments <= set(inspect.signature(create_app).parameters)


def test_a_stored_profile():
    stored = renderer.Renderer(STORED / "profile.toml", language="de")
    fields = "008 190301s2019\n040 ## $aXX-Moor\n956 1# $cspare$ar1$b12.$sno$xno\n956 0# $ano\n957 0# $aClub.$tAa\n958 0# $tBb"
    description = stored.describe(record(fields), purpose="cards")
    assert said(description) == [
        "(Bound with: Aa. Club as: Bb)",
        "Standort: bay 12, Reading room / 2019 -- [spare].",
        "1. Bay.",
    ]
    assert [span.url for span in description.statements[0].spans if span.url] == [
        "https://example.org/t/Aa",
        "https://example.org/t/Bb",
    ]


def test_a_stored_stock_file():
    book = record("100 1# $aEliot, George.\n245 00 $aRomola.")
    [card] = cards_of(book, stock=STORED / "stock.toml")
    assert (len(card["lines"]), card["lines"][3:5]) == (16, ["        Eliot, George.", "          Romola."])
    page = renderer.render_cards([book] * 4, stock=STORED / "stock.toml").html(standalone=True)
    assert "size: 297mm 210mm" in page
    assert re.findall(r'marc-place" style="left: (\d+)mm; top: (\d+)mm', page) == [
        *(("20", "15"), ("150", "15"), ("20", "105"), ("150", "105")),
    ]


def test_stored_templates():
    stored = renderer.Renderer(templates=STORED / "templates")
    book = record("001 b1\n245 00 $aRomola.\n520 ## $aFlorence.")
    assert stored.display(book).html().splitlines() == [
        'en Notes b1 Romola [] <span class="marc-title">Romola.</span>',
        "About 520 constant constant",
        'Romola. ctx_ver {"',
    ]
    assert stored.cards(book).text().splitlines() == [
        "b1 main 1 125x75 125mm 17",
        f"{'         Romola.':55}|",
    ]


def test_later_json_keys():
    fields = f"008 {' ' * 35}fre  \n245 00 $aMarées\n505 0# $aFlux -- Reflux\n852 ## $bStack$hQ1"
    found = json.loads(renderer.render_display(record(fields)).json())
    assert {"language", "items"} <= {key for statement in found["statements"] for key in statement}
    assert set(found["holdings"][0]) >= {"place", "call_number", "volumes", "note"}


def test_a_host_item_reads_on_in_text():
    assert (
        "In Coastal review, p. 14."
        in renderer.render_display(record("773 0# $tCoastal review$gp. 14")).text()
    )


def test_the_json_of_a_history():
    line = renderer.render_display(record("245 00 $aTides\n780 00 $tEbb"), view="history").json()
    history = json.loads(line)["history"]
    assert set(history) >= {"titles", "relationships", "left_out"}
    assert {*history["titles"][0]} >= {
        "number",
        "title",
        "qualifier",
        "dates",
        "issn",
        "id",
        "url",
        "held",
        "absent",
        "notes",
        "present",
    }
    assert set(history["relationships"][0]) >= {"earlier", "later", "words"}


def test_later_routes_names_and_switches():
    offered = {(method, route.path) for route in create_app().routes for method in route.methods}
    assert {(method, path) for method, paths in LATER_ROUTES.items() for path in paths.split()} <= offered
    assert "sources" in inspect.signature(create_app).parameters
    assert "history" in renderer.VIEWS
    display = command.get_command(click.Context(command), "display")
    assert "--no-search" in {option for each in display.params for option in each.secondary_opts}


def test_the_condition_that_hides_a_record(tmp_path):
    profile = tmp_path / "own.toml"
    profile.write_text('format = 1\nextends = "marc21"\n[conditions]\nhidden-record = [{ "998" = true }]')
    [notice] = renderer.Renderer(profile).describe(record("245 00 $aTides\n998 ## $ax")).messages
    assert (notice.severity, notice.kind) == ("notice", "hidden-record")


def test_the_json_of_labels_and_problems():
    book = record("020 ## $a123\n099 ## $aFIC$aELI\n245 00 $aRomola.")
    [label] = json.loads(renderer.render_labels(book).json())["labels"]
    assert (label["kind"], label["lines"]) == ("spine", ["FIC", "ELI"])
    [problem] = json.loads(renderer.check(book).json())["problems"]
    assert set(problem) >= {"kind", "tag", "text", "file", "record", "line"}
    assert problem["kind"] == "isbn"


def test_the_keys_that_say_how_far_a_librarys_own_rule_reaches(tmp_path):
    path = tmp_path / "own.toml"
    rules = 'rules.tracing.independent = false\nfields."246 500".print = false\nfields.501.on_request = true'
    path.write_text(f'format = 1\nextends = "marc21"\n{rules}')
    fields = "245 00 $aReeds.\n246 1# $aSedges\n501 ## $aWith maps."
    assert said(renderer.Renderer(path).describe(record(fields), purpose="cards")) == ["Reeds."]


def test_what_a_catalogue_embeds():
    app = create_app(related=[], allow_origins=["https://opac.example.org"])
    offered = {(method, route.path) for route in app.routes for method in route.methods}
    assert {("GET", "/embed.js"), ("POST", "/api/embed")} <= offered
    for name, options in ("serve", {"--related", "--allow-origin"}), ("display", {"--heading-level"}):
        params = command.get_command(click.Context(command), name).params
        assert options <= {option for each in params for option in each.opts}
    shown = renderer.Renderer().variant(links="evergreen").display(record("245 00 $aTides.\n780 00 $tEbb"))
    for name in "marc-embed", "marc-related", "marc-print-card", "/eg/opac/results":
        assert name in shown.embedded()
    assert "marc-view-full" in shown.embedded(details=True)


def test_variants_shared_records_and_the_heading_level():
    [english] = renderer.Renderer.sharing_related([renderer.Renderer()], [record("001 a\n245 00 $aEbb.")])
    french = english.variant(language="fr", links="vufind", base="/v")
    html = french.display(record("245 00 $aTides.\n780 00 $wa"), heading_level=3).html()
    assert '<a href="/v/Record/a">Ebb</a>' in html
    assert french.languages[:2] == ("en", "fr")


def test_the_settings_for_a_librarys_name(tmp_path):
    path = tmp_path / "own.toml"
    settings = 'library_name = "Fen"\nlibrary_name_on = ["card", "pocket", "barcode"]'
    path.write_text(f'format = 1\nextends = "oclc"\n[settings]\n{settings}', encoding="utf-8")
    assert "Tides" in renderer.render_cards(record("245 00 $aTides."), profile=path).text()


def test_a_server_for_embedding_only():
    assert "embed_only" in inspect.signature(create_app).parameters
    serve = command.get_command(click.Context(command), "serve")
    assert "--embed-only" in {option for each in serve.params for option in each.opts}


ARGUMENTS_SINCE_0_4 = {
    "Renderer": "variables",
    "Renderer.cards": "references except_references",
    "Renderer.read": "sheet",
    "Renderer.with_public_copies": "record",
    "Renderer.withdrawals": "since_references",
    "Display.write": "references",
    "read": "sheet",
    **dict.fromkeys(("render_cards", "render_display", "render_labels"), "templates language variables"),
    **dict.fromkeys(("Cards.png", "Cards.__html__", "Display.__html__", "Labels.__html__"), "self"),
}
OPTIONS_SINCE_0_4 = {
    "cards": "--references --except-references --except-profile --sheet",
    "display": "--references --sheet",
    "labels": "--except-profile --sheet",
    "withdrawals": "--since-references --sheet",
}


@pytest.mark.parametrize("name", ARGUMENTS_SINCE_0_4)
def test_arguments_since_0_4(name):
    parameters = inspect.signature(attrgetter(name)(renderer)).parameters
    assert set(ARGUMENTS_SINCE_0_4[name].split()) <= set(parameters)


@pytest.mark.parametrize("name", OPTIONS_SINCE_0_4)
def test_options_since_0_4(name):
    found = command.get_command(click.Context(command), name)
    assert set(OPTIONS_SINCE_0_4[name].split()) <= {option for each in found.params for option in each.opts}


def test_the_keys_for_copies_that_suggest_writes_since_0_4(tmp_path):
    path = tmp_path / "own.toml"
    lines = ['format = 1\nextends = "default"', "settings.class_numbers_on_copies = false"]
    path.write_text("\n".join([*lines, 'copies.marc21.item_call_number = "u"']), encoding="utf-8")
    books = [record(f"050 00 $aVK600\n852 ## $bMain{more}") for more in ("", "$hGC1$uGC2")]
    found = [renderer.Renderer(path).describe(book).holdings[0].call_number for book in books]
    assert found == ["", "GC2"]


def test_the_house_rules_that_suggest_writes_since_0_4(tmp_path):
    path = tmp_path / "own.toml"
    lines = [
        'format = 1\nextends = "default"',
        "settings.class_numbers_need_copy = true",
        'settings.hidden_vocabularies = ["fast"]',
        'rules.location-note.pattern = "."',
        'fields.505 = { longest = 100, constant_if_shortened = "Some contents:" }',
    ]
    path.write_text("\n".join(lines), encoding="utf-8")
    book = record("050 00 $aVK600\n245 00 $aTides.\n505 0# $a" + " -- ".join(["Ebb and flood"] * 40))
    text = renderer.render_cards(book, profile=path).text()
    assert "Some contents: Ebb and flood" in text
    assert text.count("Ebb") < 20
