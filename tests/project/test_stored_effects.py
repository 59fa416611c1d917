"""What a stored file does: each key that a release documented still has the effect that it had.

The cases are in stored/effects, in a folder for each release. Add to them, and change none. To try a
release's cases on that release, put its source on PYTHONPATH and give its name to `pytest -k`.

| Key of a case | Holds |
|---|---|
| `profile`, `stock`, `template` | What is stored. A template is its name and its text |
| `given`, `extends`, `parent` | The rest of that profile or stock file; and a shipped profile, or the text of one, that it extends |
| `record`, `related`, `sheet` | Fields parted by `·` and records by `¶`, or a spreadsheet |
| `fragment`, `untitled` | A record is given a leader and a title, unless these say otherwise |
| `times` | Each field comes so many times, with its number for `{n}` |
| `language`, `options` | For the Renderer and its method |
| `in`, `later` | Names of outputs, and of those that only later releases have |
| `has`, `lacks` | What each must have and lack. Without what is stored, each of these must be untrue |
"""

import inspect
import json
import re
import subprocess
import tomllib
from functools import cache
from pathlib import Path

import programs
import pytest

import renderer

EFFECTS = Path(__file__).parent / "stored" / "effects"
RELEASES = ("2571d8e", "bcd7973")
LEADER = "LDR 00000nam#a2200000#a#4500"
CARD = {"card.width": 125, "card.height": 75}


@cache
def cases_of(release):
    files = [path for path in sorted((EFFECTS / release).glob("*.toml")) if path.stem != "keys"]
    return [case for path in files for case in tomllib.loads(path.read_text("utf-8"))["cases"]]


def each_case():
    for release in RELEASES:
        for case in cases_of(release):
            name = re.sub(r"\W+", "-", str(case.get("profile") or case.get("stock") or case["template"]))[:60]
            yield pytest.param(case, case["in"], id=f"{release}-{name}")
            if "later" in case:
                yield pytest.param(case, case["later"], id=f"later-{name}")


def listed(value):
    return [value] if isinstance(value, str) else value


def records_of(case, library):
    if "sheet" in case:
        return list(library.read(case["sheet"].encode(), name="books.csv", report=lambda message: None))
    typed = []
    for fields in case.get("record", "").split(" ¶ "):
        numbers = map(str, range(case.get("times", 1)))
        lines = [line.replace("{n}", n) for n in numbers for line in fields.split(" · ") if line]
        if not case.get("fragment"):
            lines = [*([] if "LDR" in fields else [LEADER]), *lines]
            lines += [] if re.search(r"(^|· )245", fields) or case.get("untitled") else ["245 00 $aReeds."]
        typed.append("\n".join(lines))
    return list(renderer.read("\n\n".join(typed).encode(), report=lambda message: None))


def pieces(lines, key):
    """Each card or label on a line, after its kind."""
    found = [piece for line in lines.splitlines() for piece in json.loads(line)[key]]
    return "\n".join(
        f"<{piece['kind']}> " + (" / " if key == "labels" else " ").join(piece["lines"]) for piece in found
    )


def output(library, records, name, options, folder):
    """`name` is a view or a command, perhaps with a format. Runs of space count as one, but in `.txt`."""
    what, _, form = name.partition(".")
    messages = []
    options = options | {"report": messages.append}
    if what == "folder":
        display = library.display(records, **options)
        can_search = "search" in inspect.signature(display.write).parameters
        display.write(f"{folder}/", **{"search": False} if can_search else {})  # Pagefind is slow to start
        text = "".join(path.read_text("utf-8") for path in sorted(folder.glob(f"{form or '*'}.html")))
    elif what == "explain":
        text = library.explain(records)
    elif what == "rules":
        text = library.rules(form or None)
    elif what == "stylesheet":
        text = library.stylesheet()
    elif name == "calibration.labels":
        text = library.calibration_sheet(stock="avery-5160", format="html").decode()
    elif name == "calibration.pdf":
        programs.require("pdftotext")
        text = subprocess.check_output(["pdftotext", "-", "-"], input=library.calibration_sheet()).decode()
    else:
        if what in ("cards", "drawer", "typeset"):
            chosen = {"drawer": {"set": "full", "sort": True}, "typeset": {"set": "full", "style": "typeset"}}
            made = library.cards(records, **chosen.get(what, {}) | options)
        elif what == "labels":
            made = library.labels(records, **options)
        elif what == "check":
            made = library.check(records, **options)
        else:
            made = library.display(records, view=what, **options)
        if form in ("html", "page"):
            text = made.html(standalone=form == "page")
        elif form == "json":
            text = made.json()
        elif not form and what in ("cards", "drawer", "typeset", "labels"):
            text = pieces(made.json(), "labels" if what == "labels" else "cards")
        else:
            text = made.text()
        if form == "messages":
            text = " ".join(message.kind for message in messages)
    return text if form == "txt" else " ".join(text.split())


@pytest.fixture(scope="module")
def library_with(tmp_path_factory):
    """Most cases compare with the same few profiles, which are loaded once."""

    @cache
    def load(text, parent, language, template, related):
        folder = tmp_path_factory.mktemp("stored")
        (folder / "ours.toml").write_text(f"format = 1\n{text}", encoding="utf-8")
        (folder / "parent.toml").write_text(f'format = 1\nextends = "marc21"\n{parent}', encoding="utf-8")
        if template:
            (folder / template[0]).parent.mkdir(exist_ok=True)
            (folder / template[0]).write_text(template[1], encoding="utf-8")
        others = records_of({"record": related}, None) if related else None
        return renderer.Renderer(folder / "ours.toml", templates=folder, language=language, related=others)

    return load


def outputs(case, names, is_stored, library_with, folder):
    folder.mkdir()
    stored = case if is_stored else {}
    options, given = dict(case.get("options", {})), case.get("given", "")
    if "stock" in case:
        text = f"{given}\n{stored.get('stock', '')}\n"
        text += "".join(f"{key} = {value}\n" for key, value in CARD.items() if key not in text)
        options["stock"], given = folder / "stock.toml", ""
        options["stock"].write_text(f"format = 1\n{text}", encoding="utf-8")
    text = f"{given}\n{stored.get('profile', '')}"
    if "extends" not in text:
        extended = "parent.toml" if "parent" in case else case.get("extends", "marc21")
        text = f'extends = "{extended}"\n{text}'
    template = tuple(stored.get("template", ()))
    library = library_with(
        text, case.get("parent"), case.get("language", "en"), template, case.get("related")
    )
    records = records_of(case, library)
    return {name: output(library, records, name, options, folder / name) for name in names.split()}


@pytest.mark.parametrize(("case", "names"), list(each_case()))
def test_what_is_stored_has_its_effect(case, names, library_with, tmp_path):
    has, lacks = listed(case.get("has", [])), listed(case.get("lacks", []))
    assert has or lacks
    for name, text in outputs(case, names, True, library_with, tmp_path / "with").items():
        wrong = [words for words in has if words not in text] + [words for words in lacks if words in text]
        assert not wrong, f"{name}: {text}"
    for name, text in outputs(case, names, False, library_with, tmp_path / "without").items():
        idle = [words for words in has if words in text] + [words for words in lacks if words not in text]
        assert not idle, f"{name}, with nothing stored: {text}"


def keys_in(table, path):
    """Give "a", "a.b" and "a.b=value" for a.b = "value". A rule's keys are under "rule", wherever it is."""
    for key, value in table.items():
        here = f"{path}.{key}"
        if path in ("profile.fields", "profile.rules", "rule.also"):
            here = "rule"
        elif path == "rule.when":
            yield from ("term=" + re.match(r"!?([$]|[\w-]+)", term)[1] for term in key.split())
            here = "rule"
        elif path in ("profile.catalogues", "profile.copies", "profile.checks"):
            here = path.removeprefix("profile.")
        elif path == "rule.convert":
            yield f"{path}={value}"
        yield here
        if isinstance(value, dict):
            yield from keys_in(value, here)
        else:
            yield from (f"{here}={each}" for each in (value if isinstance(value, list) else [value]))


@pytest.mark.parametrize("release", RELEASES)
def test_every_key_that_a_release_documented_has_a_case(release):
    covered = set()
    for case in cases_of(release):
        for kind in case.keys() & {"profile", "stock"}:
            covered.update(keys_in(tomllib.loads(case[kind]), kind))
        if "template" in case:
            covered.add(f"template={case['template'][0]}")
    documented = tomllib.loads((EFFECTS / release / "keys.toml").read_text("utf-8"))
    wanted = {start + name for start, names in documented.items() for name in names.split()}
    assert sorted(wanted - covered) == []
