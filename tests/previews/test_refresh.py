import subprocess
import sys

import pytest
from click.testing import CliRunner

from renderer.cli.refresh import refresh

BLOCK = "```marc view=isbd\n245 00 $aTide tables.\n```\n"
RENDERING = "\n```marc-rendered\nTide tables.\n```\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Write manual.md if given text, refresh it, and return the status, the file and the messages."""
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "manual.md"

    def run(text, *options):
        if text is not None:
            path.write_bytes(text.encode(errors="surrogateescape"))
        result = CliRunner().invoke(
            refresh, [*options, "manual.md"], standalone_mode=False, catch_exceptions=False
        )
        return result.return_value, path.read_bytes().decode(errors="surrogateescape"), result.stderr

    return run


def indented(text, margin):
    return "".join(f"{margin}{line}".rstrip() + "\n" for line in text.splitlines())


@pytest.mark.parametrize(
    "document",
    [
        lambda block: f"# Titles\n\n{block}\nMore.\n",
        lambda block: block.rstrip("\n"),
        lambda block: "\ufeff" + f"{block}\nMore.\n".replace("\n", "\r\n"),
        lambda block: f"- One\n{indented(block, '  ')}- Two\n",
        lambda block: f"1. One\n\n    - Two\n\n{indented(block, ' ' * 8)}",
        lambda block: "1. " + indented(block, "   ")[3:],
        lambda block: "- One\n\n" + indented(block, "\t"),
        lambda block: indented(f"Quoted:\n{block}", "> "),
        lambda block: f"!!! note\n\n{indented(block, '    ')}",
    ],
    ids=[
        "plain",
        "no-last-newline",
        "crlf-bom",
        "list",
        "nested",
        "bullet-line",
        "tab",
        "quote",
        "admonition",
    ],
)
def test_only_the_rendering_is_added_and_only_once(run, document):
    assert run(document(BLOCK))[:2] == (0, document(BLOCK + RENDERING))
    assert run(None) == run(None, "--check") == (0, document(BLOCK + RENDERING), "")


@pytest.mark.parametrize(
    "text",
    [
        f"````markdown\n{BLOCK}````\n",
        f"~~~\n{BLOCK}~~~\n",
        f"Indented code:\n\n{indented(BLOCK, '    ')}",
        f"<!--\n{BLOCK}-->\n",
        "```marc``` is inline code.\n",
        "```marcxml\n<record/>\n```\n",
        "```marc plain\n245 ?? not a field\n```\n",
    ],
)
def test_what_is_not_an_example_is_left_alone(run, text):
    assert run(text) == (0, text, "")


def test_check_names_the_stale_block_and_writes_nothing(run):
    stale = f"# Titles\n\n{BLOCK}{RENDERING.replace('Tide', 'Time')}"
    status, text, said = run(stale, "--check")
    assert (status, text) == (1, stale)
    assert "manual.md:3: the rendering is out of date" in said
    assert run(None)[1] == f"# Titles\n\n{BLOCK}{RENDERING}"


def test_a_gitbook_wrapper_is_not_broken_into(run):
    wrapped = f'{{% code title="A serial" %}}\n{BLOCK}{{% endcode %}}\n'
    assert run(wrapped)[1] == run(None)[1] == wrapped + RENDERING


def test_backticks_in_a_record_do_not_end_its_rendering(run):
    text = run("~~~marc view=isbd\n245 00 $a```\n~~~\n")[1]
    assert text.endswith("\n````marc-rendered\n```\n````\n")
    assert run(None, "--check")[0] == 0


def test_a_fragment_is_not_an_untitled_book(run):
    status, text, _ = run("```marc\n700 1# $aBoyle, Robert,$eauthor.\n```\n", "--strict")
    assert status == 0
    assert text.partition("marc-rendered")[2].split() == [
        "Contributors",
        "Boyle,",
        "Robert,",
        "author.",
        "```",
    ]


def test_a_block_that_would_show_nothing_is_a_warning(run):
    assert "none of these fields shows in the full view" in run("```marc\n429 0# $aNo such tag.\n```\n")[2]


@pytest.mark.parametrize(
    ("block", "message"),
    [
        ("```marc\nnot fields\n```\n", "manual.md:3: not MARC"),
        ("```marc\n```\n", "manual.md:2: the example is empty"),
        ("```marc veiw=isbd\n245 00 $aA.\n```\n", "manual.md:2: no option 'veiw': did you mean view?"),
        ("```marc profile=ours\n245 00 $aA.\n```\n", "manual.md:2: no profile"),
        ("```marc columns=wide\n245 00 $aA.\n```\n", "manual.md:2: columns must be a whole number"),
        ('```marc set="full\n245 00 $aA.\n```\n', "manual.md:2: a quotation mark is not closed"),
        ("````marc\n245 00 $aA.\n", "manual.md:2: the block has no closing fence"),
    ],
)
def test_a_bad_block_is_named_and_keeps_its_rendering(run, block, message):
    status, text, said = run(f"# Titles\n{block}{RENDERING}")
    assert (status, text) == (1, f"# Titles\n{block}{RENDERING}")
    assert message in said


def test_an_unclosed_rendering_does_not_swallow_the_manual(run):
    text = f"{BLOCK}\n```marc-rendered\nOld.\n\nThe rest of the manual.\n"
    assert run(text)[:2] == (1, text)


def test_a_warning_has_the_line_of_its_field_and_fails_only_if_strict(run):
    status, _, said = run("# Links\n\n```marc\n245 00 $aTides.\n\n245 00 $aCurrents.\n780 04 $tEddies\n```\n")
    assert status == 0
    assert "warning: manual.md:7: field 780:" in said
    assert run(None, "--strict")[0] == 1


def test_a_rendering_with_no_block_is_reported(run):
    assert "manual.md:3: this rendering is under no marc block" in run(f"Text.\n{RENDERING}")[2]


def test_a_block_overrides_the_command_and_names_files_from_its_document(run, tmp_path):
    (tmp_path / "our rules.toml").write_text(
        'format = 1\nextends = "oclc"\n[fields.773]\nconstant = "Within:"\n'
    )
    fields = "245 00 $aTides.\n773 0# $tHarbour notes\n```\n"
    text = run(
        f'```marc cards profile="our rules.toml"\n{fields}\n```marc\n{fields}',
        "--profile",
        "marc21",
        "--view",
        "isbd",
    )[1]
    card, display = text.split("```marc-rendered")[1:]
    assert "Within: Harbour notes" in card
    assert card.startswith("\n+---")
    assert display.startswith("\nTides.\n")
    assert "Within" not in display


def test_a_file_that_is_not_utf8_is_untouched(run):
    text = f"{BLOCK}caf\udce9\n"
    status, after, said = run(text)
    assert (status, after) == (2, text)
    assert "line 4 is not UTF-8" in said


def test_a_link_and_its_permissions_survive(run, tmp_path):
    real = tmp_path / "real.md"
    real.touch(0o640)
    (tmp_path / "manual.md").symlink_to(real)
    run(BLOCK)
    assert (real.read_text(), real.stat().st_mode & 0o777) == (BLOCK + RENDERING, 0o640)


def test_without_the_extras_refresh_works_and_serve_says_what_to_install(tmp_path):
    (tmp_path / "manual.md").write_text(BLOCK)
    hidden = "starlette", "uvicorn", "anyio", "markdown", "pygments", "sphinx"
    program = (
        f"import sys; sys.modules.update(dict.fromkeys({hidden})); from renderer.cli import main; main()"
    )

    def command(*arguments):
        return subprocess.run(
            [sys.executable, "-c", program, *arguments], cwd=tmp_path, capture_output=True, text=True
        )

    assert "serve" in command("--help").stdout
    assert command("refresh", "missing.md", "manual.md").returncode == 2
    assert (tmp_path / "manual.md").read_text() == BLOCK + RENDERING
    assert 'pip install ".[server]"' in command("serve").stderr


def test_mistakes_are_reported_only_on_request(tmp_path):
    page, block = tmp_path / "page.md", "```marc{}\n245 00 $aTides.\n780 10 $tEbb\n```\n\n"
    page.write_text(block.format("") + block.format(" no-check"))
    done = CliRunner().invoke(refresh, ["--problems", str(page)], standalone_mode=False)
    assert (done.return_value, done.stderr.count("[no-note]"), "page.md:3: field 780" in done.stderr) == (
        1,
        1,
        True,
    )
    assert CliRunner().invoke(refresh, ["--strict", str(page)], standalone_mode=False).return_value == 0
