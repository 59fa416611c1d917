"""A developer changes one piece of a template, and uses the result in a web framework."""

import pickle
import re

import flask
import pytest
from markupsafe import escape
from support import ROOT, SAMPLES, record

import renderer

BOOK = """001 b1
    010 ## $a   79-1234
    020 ## $a0306406151 (misprint)
    020 ## $a0-306-40615-2 (pbk.)$z9780140449136
    022 ## $a00000019
    024 7# $ahttps://doi.org/10.1000/182$2doi
    035 ## $a(OCoLC)ocm00000123
    100 1# $aQuill, Ann.
    245 10 $aReeds <b>.
    500 ## $aWorn.
    650 #0 $aFens.
    952 ## $aMAIN$o551.46 QUI$p30001"""
MANUAL = (ROOT / "docs/templates.md").read_text("utf-8")


def folder_with(folder, name, body, parent=None):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(f'{{% extends "{parent or "default/" + name}" %}}\n{body}\n', encoding="utf-8")
    return folder


def output_of(library, name, book):
    part, stem, suffix = re.split("[/.]", name)
    if part == "display":
        output = library.display(book, view="full" if stem == "page" else stem)
    elif part == "labels":
        output = library.labels(book)
    else:
        output = library.cards(book, style="typeset" if part == "typeset" else "typed")
    return output.text() if suffix == "txt" else output.html(standalone=stem == "page")


def documented_blocks():
    table = MANUAL.partition("| Template | Blocks, in order |\n|---|---|\n")[2].partition("\n\n")[0]
    for row in table.splitlines():
        names, blocks = (re.findall("`(.+?)`", cell) for cell in row.split("|")[1:3])
        yield from ((name, blocks) for name in names)


@pytest.mark.parametrize(("name", "blocks"), list(documented_blocks()))
def test_the_manual_lists_each_block_in_order_and_each_prints(tmp_path, name, blocks):
    assert re.findall(r"{% block (\w+)", (ROOT / "templates" / name).read_text("utf-8")) == blocks
    body = "".join(f"{{% block {block} %}}@{block}@{{{{ super() }}}}{{% endblock %}}" for block in blocks)
    output = output_of(renderer.Renderer(templates=folder_with(tmp_path, name, body)), name, record(BOOK))
    assert list(dict.fromkeys(re.findall(r"@(\w+)@", output))) == blocks


def test_the_blocks_of_the_sections_print_what_the_plain_template_does(tmp_path):
    books = list(renderer.read(*sorted(SAMPLES.glob("*.txt"))))
    assert renderer.render_display(books, templates=tmp_path).html() == renderer.render_display(books).html()


def test_one_section_can_be_left_out(tmp_path):
    folder = folder_with(tmp_path, "display/full.html", "{% block notes %}{% endblock %}")
    html = renderer.render_display(record(BOOK), templates=folder).html()
    assert "Worn" not in html
    assert "Fens" in html


@pytest.mark.parametrize(
    "name", ["display/full.html", "display/brief.txt", "cards/card.html", "labels/label.html"]
)
def test_identifiers_and_the_marc_record(tmp_path, name):
    values = "record.isbn, record.issn, record.lccn, record.oclc, record.doi, marc['245']['a'][:5]"
    folder = folder_with(
        tmp_path, name, f"{{% block end %}}[{{{{ [{values}] | join('|') }}}}]{{% endblock %}}"
    )
    library = renderer.Renderer(templates=folder)
    assert "[9780306406157|0000-0019|79001234|123|10.1000/182|Reeds]" in output_of(
        library, name, record(BOOK)
    )
    assert "[|||||Tides]" in output_of(library, name, record("099 ## $aFIC\n245 00 $aTides."))


def test_a_flask_page_with_url_for(tmp_path):
    cover = '{% block before_title %}<img src="{{ url_for("static", filename=record.isbn) }}">{% endblock %}'
    folder = folder_with(tmp_path, "display/full.html", cover)
    variables = {"url_for": flask.url_for}
    display = renderer.render_display(record(BOOK), templates=folder, language="fr", variables=variables)
    with flask.Flask(__name__).test_request_context():
        page = flask.render_template_string("<main>{{ display }}</main>", display=display)
    assert page.startswith("<main><article")
    assert '<img src="/static/9780306406157">' in page
    assert "<dt>Auteur</dt>" in page
    assert "Reeds &lt;b&gt;" in page


def test_variables_survive_pickling_and_variants(tmp_path):
    folder = folder_with(tmp_path, "display/full.html", "{% block end %}{{ branch }}{% endblock %}")
    library = renderer.Renderer(templates=folder, variables={"branch": "<Moor>"})
    assert (
        "&lt;Moor&gt;"
        in pickle.loads(pickle.dumps(library)).variant(language="fr").display(record(BOOK)).html()
    )


@pytest.mark.parametrize("render", [renderer.render_display, renderer.render_cards, renderer.render_labels])
def test_an_output_is_safe_html_even_after_str_as_django_needs(render):
    output = render(record(BOOK))
    assert escape(output) == escape(str(output)) == output.html()
    assert "<div>" + str(output) == "<div>" + output.html()


def warnings_about(folder):
    messages = []
    renderer.render_display(record(BOOK), templates=folder, report=messages.append).html()
    assert all(message.kind == "unused-template" and message.is_advice for message in messages)
    return [str(message) for message in messages]


@pytest.mark.parametrize(
    ("name", "body", "warning"),
    [
        (
            "display/full.html",
            "{% block befor_title %}{% endblock %}",
            "line 2: .* did you mean before_title",
        ),
        ("display/full.html", "<img>", "line 2: this text is outside every block"),
        ("display/ful.html", "", "ful.html: no template has this name.* did you mean display/full.html"),
        ("full.html", "", "did you mean display/full.html"),
        ("display/full.html.txt", "", "did you mean display/full.html"),
    ],
)
def test_an_override_with_no_effect_gets_a_warning(tmp_path, name, body, warning):
    (message,) = warnings_about(folder_with(tmp_path, name, body, "default/display/full.html"))
    assert re.search(warning, message)


def test_a_users_own_parts_and_blocks_get_no_warning(tmp_path):
    body = """{% set size = 2 %}
        {% block end %}{% block ours %}{% include "cover.html" %}{% endblock %}{{ self.badge() }}{% endblock %}
        {% block badge %}<link rel="stylesheet" href="house.css">{% endblock %}"""
    folder_with(tmp_path, "base.html", body, "default/display/full.html")
    folder_with(tmp_path, "display/full.html", "{% block ours %}{{ super() }}{% endblock %}", "base.html")
    for name in "cover.html", "house.css", "logo.png":
        (tmp_path / name).write_text("")
    assert warnings_about(tmp_path) == []


@pytest.mark.parametrize("release", sorted((ROOT / "tests/project/stored/released-templates").iterdir()))
def test_a_releases_templates_get_no_warning(release):
    assert warnings_about(release) == []


def test_a_template_that_extends_itself_is_told_about_default(tmp_path):
    folder = folder_with(tmp_path, "display/full.html", "", parent="display/full.html")
    with pytest.raises(renderer.RendererError, match=r'extends itself.* "default/display/full.html"'):
        renderer.render_display(record(BOOK), templates=folder).html()
