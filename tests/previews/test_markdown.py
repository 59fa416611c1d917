import json
import os
import re
import subprocess
import sys

import markdown
import pytest

from renderer import RendererError

BLOCK = "```marc\n245 00 $aTides <b>& *currents*.\n```\n"
FENCES = [
    ([], {}),
    (["fenced_code", "codehilite"], {}),
    (["pymdownx.superfences"], {}),
    (["pymdownx.superfences"], {"pymdownx.superfences": {"preserve_tabs": True}}),
]


@pytest.mark.parametrize(("others", "settings"), FENCES)
def test_a_block_renders_whatever_handles_other_fences(others, settings):
    html = markdown.markdown(
        f"Before\n{BLOCK}After", extensions=["marc", *others], extension_configs=settings
    )
    assert html.startswith('<p>Before</p>\n<div class="marc-example">')
    assert html.endswith("<p>After</p>")
    assert html.count("Tides &lt;b&gt;&amp; *currents*.") == 2  # as typed, and as it reads


@pytest.mark.parametrize(("others", "settings"), FENCES[1:])
def test_a_quoted_block_stays_code(others, settings):
    html = markdown.markdown(
        f"````text\n{BLOCK}````", extensions=["marc", *others], extension_configs=settings
    )
    assert "```marc" in html
    assert "marc-example" not in html


def test_a_block_stays_inside_its_list_item():
    block = "".join(f"    {line}\n" for line in BLOCK.splitlines())
    html = markdown.markdown(f"1. One\n\n{block}\n2. Two\n", extensions=["marc", "pymdownx.superfences"])
    assert re.fullmatch(
        r'<ol>\s*<li>\s*<p>One</p>\s*<div class="marc-example">.*</li>\s*<li>.*</ol>', html, re.DOTALL
    )


def test_an_example_has_no_heading_or_metadata_and_a_fragment_no_title():
    html = markdown.markdown(f"{BLOCK}\n```marc\n700 1# $aBoyle, Robert.\n```", extensions=["marc"])
    assert [word for word in ("<h2", "<script", "Z3988", "Untitled", "marc-material") if word in html] == []
    assert html.count("<link") == 1


def test_xml_is_shown_as_tagged_fields():
    xml = '<record><datafield tag="245" ind1="0" ind2="0"><subfield code="a">Tides.</subfield></datafield></record>'
    html = markdown.markdown(f"```marc\n{xml}\n```", extensions=["marc"])
    assert "245 00 $a Tides." in re.sub("<[^>]*>", "", html)


def test_lines_are_counted_before_snippets_are_included(tmp_path, caplog):
    (tmp_path / "part.md").write_text("One\n\nTwo\n\n```marc\nno good\n```\n")
    settings = {"marc": {"source": "manual.md"}, "pymdownx.snippets": {"base_path": [str(tmp_path)]}}
    text = '--8<-- "part.md"\n\n```marc\nnot fields\n```\n'
    html = markdown.markdown(text, extensions=list(settings), extension_configs=settings)
    assert [message.partition(": not MARC")[0] for message in caplog.messages] == [
        "manual.md, in a block that it includes",
        "manual.md:4",
    ]
    assert "not fields" in html


def test_an_edited_profile_is_read_again(tmp_path):
    profile = tmp_path / "ours.toml"
    for second, constant in enumerate(["Within:", "Inside:"]):
        profile.write_text(f'format = 1\nextends = "marc21"\n[fields.773]\nconstant = "{constant}"\n')
        os.utime(profile, (second, second))
        settings = {"marc": {"profile": str(profile)}}
        assert constant in markdown.markdown(
            "```marc\n773 0# $tTides\n```", extensions=["marc"], extension_configs=settings
        )


def test_a_mistyped_setting_is_refused():
    with pytest.raises(RendererError, match="no setting 'profil'"):
        markdown.Markdown(extensions=["marc"], extension_configs={"marc": {"profil": "oclc"}})


def command(folder, *arguments):
    return subprocess.run([sys.executable, "-m", *arguments], cwd=folder, capture_output=True, text=True)


@pytest.fixture
def site(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "mkdocs.yml").write_text(
        "site_name: Manual\ntheme: {name: mkdocs, highlightjs: false}\n"
        "markdown_extensions: [admonition, pymdownx.superfences, marc: {profile: ours.toml}]\n"
    )
    (tmp_path / "ours.toml").write_text(
        'format = 1\nextends = "marc21"\n[fields.773]\nconstant = "Within:"\n'
    )
    return tmp_path


def test_a_refreshed_mkdocs_site_shows_each_result_once_beside_its_fields(site, browser):
    fields = "    245 00 $aTides.\n    773 0# $tHarbour notes\n    ```\n"
    (site / "docs/index.md").write_text(
        f"# Links\n\n!!! note\n    ```marc\n{fields}\n- A card:\n\n    ```marc cards\n{fields}"
    )
    assert command(site, "renderer", "refresh", "--profile", "ours.toml", "docs/index.md").returncode == 0
    built = command(site, "mkdocs", "build", "--strict")
    assert built.returncode == 0, built.stderr
    assert "color-mix" not in json.dumps(json.loads((site / "site/search/search_index.json").read_text()))
    with browser.new_page(viewport={"width": 1400, "height": 900}) as page:
        page.goto((site / "site/index.html").as_uri())
        assert " ".join(page.inner_text("body").split()).count("Within: Harbour notes") == 2
        typed, result = (
            page.locator(f".admonition .marc-{name}").bounding_box() for name in ("fields", "results")
        )
        assert typed["y"] == result["y"]
        assert typed["x"] + typed["width"] <= result["x"]
        assert page.locator("li .marc-card").bounding_box()["width"] == pytest.approx(125 / 25.4 * 96, abs=1)


def test_a_bad_example_fails_a_strict_mkdocs_build_with_its_true_line(site):
    (site / "docs/index.md").write_text(
        "---\ntitle: Links\n---\n\n# Links\n\n```marc\n245 00 $aA.\n780 04 $tB\n```\n"
    )
    built = command(site, "mkdocs", "build", "--strict")
    assert built.returncode == 1
    assert "docs/index.md:9: field 780:" in built.stderr


@pytest.mark.parametrize(
    ("option", "setting", "count"), [("", False, 0), (" check", False, 1), ("", True, 1)]
)
def test_mistakes_are_reported_only_on_request(caplog, option, setting, count):
    block = f"```marc{option}\n245 00 $aTides.\n780 10 $tEbb\n```"
    markdown.markdown(block, extensions=["marc"], extension_configs={"marc": {"check": setting}})
    assert caplog.text.count("<markdown>:3: field 780: error: first indicator 1") == count
