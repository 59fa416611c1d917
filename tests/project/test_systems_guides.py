"""The guides to Python, templates and websites do what they say."""

import re
import runpy
import shlex
import shutil

import pytest
from support import ROOT, SAMPLES, run


def guide(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def clone(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def client(tmp_path):
    app = runpy.run_path("samples/flask/app.py")["app"]
    app.root_path = str(tmp_path / "samples/flask")  # Flask finds this itself when it imports the file.
    return app.test_client()


def test_the_guide_shows_the_flask_applications_files():
    shown = re.findall(r"(?ms)^```\w+ (samples/flask/\S+)\n(.*?)^```$", guide("python.md"))
    assert len(shown) == 3
    for name, text in shown:
        assert (ROOT / name).read_text(encoding="utf-8") == text


def test_the_flask_application_leads_from_its_list_to_each_book(client):
    front = client.get("/").text
    assert '<link rel="stylesheet" href="/marc.css">' in front
    assert ".marc-record" in client.get("/marc.css").text
    links = re.findall(r'href="(/books/[^"]+)"', front)
    assert len(links) == front.count("<article") > 1
    for link in links:
        assert "marc-view-full" in client.get(link).text
    assert client.get("/books/missing").status_code == 404


def test_the_flask_application_prints_a_card(client):
    assert client.get("/books/sample-02/card.pdf").data.startswith(b"%PDF")


def test_the_cover_and_the_card_are_as_the_guide_shows(tmp_path):
    text = guide("changing-templates.md")
    assert (SAMPLES / "templates/display/full.html").read_text(encoding="utf-8") in text
    commands = re.findall(r"```console\nmarc-render (.+)", text)
    overrides = re.findall(r"(?s)```jinja (\S+)\n(.*?)```", text)
    for name, source in reversed(overrides):  # The cover is the first of two versions of full.html.
        assert f"`my-templates/{name}`" in text
        file = tmp_path / "my-templates" / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(source)
    [cover] = re.findall(r"begins with `(<img.+?)`", text)
    for command in commands:
        done = run(*shlex.split(command))
        assert (done.returncode, done.stderr) == (0, "")
    assert "sample-01</small>" in (tmp_path / "cards.html").read_text(encoding="utf-8")
    assert cover in (tmp_path / "book.html").read_text(encoding="utf-8")


def test_the_website_takes_the_librarys_name_and_colour(tmp_path):
    text = guide("folder.md")
    (tmp_path / "library.toml").write_text(re.findall(r"(?s)```toml profile\n(.*?)```", text)[0])
    stylesheet = tmp_path / "my-templates/folder/site.css"
    stylesheet.parent.mkdir(parents=True)
    stylesheet.write_text(re.findall(r"(?s)```css\n(.*?)```", text)[0])
    options = ["--profile", "library.toml", "--templates", "my-templates", "--no-search"]
    done = run("display", "samples/books.csv", "-o", "catalogue/", *options)
    assert (done.returncode, done.stderr) == (0, "")
    front = (tmp_path / "catalogue/index.html").read_text(encoding="utf-8")
    assert "Eskmouth Public Library" in front
    assert "--marc-banner: #5a1f2b" in front


def test_the_table_of_commands_has_every_command():
    commands = re.findall(r"(?m)^  (\w+)  ", run("--help").stdout.partition("Commands:")[2])
    table = guide("command.md").partition("\n## ")[0]
    assert sorted(re.findall(r"(?m)^\| `(\w+)` \|", table)) == sorted(commands) != []


def test_a_list_refuses_an_earlier_profile_which_it_could_not_use():
    done = run("list", "samples/books.csv", "--except", "samples/book.txt", "--except-profile", "oclc")
    assert done.returncode == 2
    assert "--except-profile" in done.stderr
