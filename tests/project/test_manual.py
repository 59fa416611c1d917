"""The manual's examples work, and its generated parts are current."""

import dataclasses
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest
from support import ROOT, SAMPLES, displayed, run, sample

import renderer
from renderer.cards import stock
from renderer.profiles import ROLES, schema
from renderer.profiles.checks import Check
from renderer.profiles.keys import CONVERSIONS, FACTS
from renderer.profiles.link_keys import LINK_KEYS
from renderer.profiles.rules import KEYS
from renderer.profiles.settings import DECLARED_SETTINGS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These pages' examples need a site or a server, so tests/previews and tests/server run them.
ELSEWHERE = ("previews.md", "previews-reference.md", "http-api.md")


def examples(language):
    found = []
    for page in (page for page in PAGES if page.name not in ELSEWHERE):
        blocks = re.findall(
            rf"^```{language} ?(.*)\n((?:.*\n)+?)```$", page.read_text(encoding="utf-8"), re.MULTILINE
        )
        found += [pytest.param(*block, id=f"{page.stem}-{number}") for number, block in enumerate(blocks, 1)]
    assert found
    return found


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(("_", "commands"), examples("sh"))
def test_commands(clone, _, commands):
    for line in commands.splitlines():
        program, *arguments = shlex.split(line, comments=True)
        done = run(*arguments)
        complaints = [
            line for line in done.stderr.splitlines() if not line.startswith("marc-render: notice:")
        ]
        assert (program, done.returncode, complaints) == ("marc-render", 0, [])


@pytest.mark.parametrize(("_", "code"), examples("python"))
def test_python(clone, _, code):
    done = subprocess.run([sys.executable, "-W", "error", "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(("kind", "text"), examples("toml"))
def test_profiles_and_stock(tmp_path, kind, text):
    (tmp_path / "own.toml").write_text(text, encoding="utf-8")
    if kind == "source":
        assert list(renderer.Fetcher(tmp_path / "own.toml", cache=False).fetch(b"")) == []
        return
    assert "Darwin" in renderer.render_cards(sample("sample-01"), **{kind: tmp_path / "own.toml"}).text()


@pytest.mark.parametrize(("name", "source"), examples("jinja"))
def test_templates(tmp_path, name, source):
    def outputs(chosen):
        book = sample("sample-01")
        cards, brief = chosen.cards(book), chosen.display(book, view="brief")
        return cards.text(), cards.html(), brief.html(), chosen.display(book).html(standalone=True)

    (tmp_path / name).parent.mkdir()
    (tmp_path / name).write_text(source)
    assert outputs(renderer.Renderer(templates=tmp_path)) != outputs(renderer.Renderer())


def test_the_marc_examples_are_current():
    done = run("refresh", "--check", *PAGES)
    assert done.returncode == 0, f"run `make docs`: {done.stderr}"


def test_the_table_of_tags_is_current():
    table = subprocess.run([sys.executable, ROOT / "scripts/tag_table.py"], capture_output=True, check=True)
    assert (ROOT / "docs/tags.md").read_bytes() == table.stdout, "run `make docs`"


@pytest.mark.parametrize(
    ("script", "name"),
    [("key_tables.py", "profiles.md"), ("key_tables.py", "checking.md"), ("recipes.py", "house-rules.md")],
)
def test_the_tables_of_keys_and_the_recipes_are_current(script, name):
    page = (ROOT / "docs" / name).read_text(encoding="utf-8")
    assert runpy.run_path(ROOT / "scripts" / script)["regenerated"](page) == page, "run `make docs`"


def test_every_recipe_changes_its_card():
    names = runpy.run_path(ROOT / "scripts/recipes.py")
    page = names["PAGE"].read_text(encoding="utf-8")
    recipes = list(names["RECIPE"].finditer(page))
    assert len(recipes) == page.count("```toml") > 0
    assert [recipe["profile"] for recipe in recipes if recipe["before"] == recipe["after"]] == []


@pytest.mark.parametrize(
    ("name", "checks"),
    [
        (
            "profiles.md",
            [(name, key["check"]) for name, key in KEYS.items()]
            + [(name, key.check) for name, key in (*DECLARED_SETTINGS.items(), *LINK_KEYS.items())],
        ),
        ("checking.md", [(key.name, key.metadata["check"]) for key in dataclasses.fields(Check)]),
    ],
)
def test_every_key_and_setting_has_a_row_whose_example_is_valid(name, checks):
    page = (ROOT / "docs" / name).read_text(encoding="utf-8")
    tables = "".join(re.findall(r"\| Key \| Meaning \| Example \|\n((?:\|.*\n)+)", page))
    rows = re.findall(r"(?m)^\| `(\w+)` \| [^|]+ \| (?:`(.+)`)? \|$", tables)
    assert [key for key, _ in sorted(rows)] == sorted(key for key, _ in checks), (
        "give each key a docstring, and run `make docs`"
    )
    # A rule and [links] both have a key named `proxy`, but neither has an example.
    for key, example in rows:
        if example:
            dict(checks)[key](tomllib.loads(example)[key], key)


def test_the_report_of_a_problem_is_current():
    page = (ROOT / "docs/checking.md").read_text(encoding="utf-8")
    [(field, report)] = re.findall(r"`(.+)` gets this report:\n\n```text problem\n(.+)", page)
    assert report in run("check", "-", stdin=field).stdout


def test_the_constants_of_780_and_785_are_current():
    page = (ROOT / "docs/linking-entries.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| (\d) \|(.*)\|(.*)\|$", page)
    assert len(rows) == 9
    for indicator, earlier, later in rows:
        for tag, constant in ("780", earlier.strip()), ("785", later.strip()):
            if constant:
                notes = displayed(f"{tag} 0{indicator} $tEbb\n{tag} 0{indicator} $tFlow")
                assert notes[0].startswith(f"{constant} Ebb")


def test_every_key_is_in_the_reference():
    profiles = (ROOT / "docs/profiles.md").read_text(encoding="utf-8")
    keys = [*KEYS, *ROLES, *CONVERSIONS, *FACTS, *schema.PHRASES]
    keys += renderer.Renderer("marc21")._engine.profile.settings
    assert [key for key in keys if f"`{key}`" not in profiles] == []
    assert [
        key for key in stock._KEYS if f"`{key}" not in (ROOT / "docs/cards.md").read_text(encoding="utf-8")
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall("^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]
