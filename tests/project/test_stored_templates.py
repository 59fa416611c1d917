"""Every template of every release works as a user's override, alone and with the rest of its release.

stored/released-templates has a copy of each release's templates. Add a folder for a release; change none.
"""

import re
import shutil
import tempfile
from functools import cache
from pathlib import Path

import pytest
from support import SAMPLES, record

import renderer
from renderer.api import for_desk

RELEASES = Path(__file__).parent / "stored" / "released-templates"
TEMPLATES = sorted(path.relative_to(RELEASES).as_posix() for path in RELEASES.rglob("*") if path.is_file())


@cache
def books():
    made = [
        "001 s1\n022 ## $a1234-5678\n245 00 $aTides.\n580 ## $aOdd.\n780 00 $tEbb$ws2\n785 06 $tFlow\n785 06 $tNeap",
        "001 s2\n245 00 $aEbb.\n780 00 $tSlack\n785 00 $tTides$ws1\n856 40 $uhttps://example.org/ebb",
        "001 b1\n020 ## $a123\n100 1# $aQuill, Ann.\n245 10 $6880-01$aReeds /$cAnn Quill.\n505 0# $aFen -- Marsh\n"
        "650 #0 $aReeds.\n773 0# $iPart of:$tCoastal review\n880 10 $6245-01$aקנים\n"
        "952 ## $aMAIN$o551.46 QUI$p30001",
    ]
    return [record(fields, level="s" if fields.startswith("001 s") else "m") for fields in made]


def no_errors(message):
    assert message.severity != "error", message


def displays(library):
    for view in renderer.VIEWS:
        display = library.display(books(), view=view, report=no_errors)
        yield from (display.text(), display.html(standalone=True))
    yield library.display(books(), excerpt=True, report=no_errors).html()
    yield library.display(books(), report=no_errors).embedded()
    yield library.display(books(), report=no_errors).embedded(details=True)
    yield from website(library)


def website(library):
    with tempfile.TemporaryDirectory() as folder:
        library.display(books(), report=no_errors).write(folder, search=False)
        return [page.read_text("utf-8") for page in sorted(Path(folder).glob("*.html"))]


def on_stock(library, product, labels):
    yield from (product.text(), product.html(), product.html(standalone=True))
    stock = "avery-5160" if labels else "a4"
    yield library.calibration_sheet(stock=stock, format="html").decode()
    yield for_desk.calibration_sheet(library, stock, (0, 0), labels, "html").decode()


def cards(library, style="typed"):
    made = library.cards(books(), set="full", stock="a4", style=style, report=no_errors)
    return on_stock(library, made, labels=False)


def labels(library):
    made = library.labels(books(), label="spine,pocket,barcode", report=no_errors)
    return on_stock(library, made, labels=True)


# What to render, for the first part of a template's path.
OUTPUTS = {
    "display": displays,
    "folder": website,
    "cards": cards,
    "typeset": lambda library: cards(library, "typeset"),
    "labels": labels,
    "check.txt": lambda library: [library.check(books()).text()],
    "explain.txt": lambda library: [library.explain(books(), purpose=each) for each in ("cards", "display")],
    "rules.txt": lambda library: [library.rules("773"), library.rules("952"), library.rules()],
}


def assert_prints(library, part):
    text = "".join(OUTPUTS[part](library))
    assert {"check.txt": "isbn", "rules.txt": '"In"'}.get(part, "Reeds") in text
    assert not re.search(r"<bound method|<built-in|<function| object at 0x", text)
    return text


@pytest.mark.parametrize("stored", TEMPLATES)
def test_one_template(stored, tmp_path):
    _, name = stored.split("/", 1)
    override = tmp_path / name
    override.parent.mkdir(exist_ok=True)
    shutil.copy(RELEASES / stored, override)
    library = renderer.Renderer(templates=tmp_path)
    assert_prints(library, name.split("/")[0])
    # Jinja has read the file, so the outputs above really did use it. Only our own PDFs use bare.html.
    loaded = {template.filename for template in library._engine.templates._environment.cache.values()}
    assert str(override.resolve()) in loaded or name == "cards/bare.html"


@pytest.mark.parametrize("part", OUTPUTS)
@pytest.mark.parametrize("release", sorted(path.name for path in RELEASES.iterdir()))
def test_all_the_templates_of_a_release(release, part):
    assert_prints(renderer.Renderer(templates=RELEASES / release), part)


@pytest.mark.parametrize("release", sorted(path.name for path in RELEASES.iterdir()))
def test_a_release_prints_the_samples_and_a_pdf(release):
    library = renderer.Renderer(templates=RELEASES / release)
    samples = list(renderer.read(*sorted(SAMPLES.glob("*.txt")), report=no_errors))
    for view in renderer.VIEWS:
        assert library.display(samples, view=view, report=no_errors).html().count("<article") == len(samples)
    assert library.cards(books()[0], report=no_errors).pdf().startswith(b"%PDF")
    assert ".marc-card" in library.stylesheet()
