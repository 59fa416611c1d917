"""Cards as a PNG, and the refusal of formats that we do not write."""

import io
import subprocess
import sys

import pytest
from PIL import Image

import renderer

FIELDS = b"100 1# $aMoor, Ann.\n245 10 $aReeds.\n650 #0 $aFens.\n"


def cards(data=FIELDS, **options):
    return renderer.Renderer().cards(renderer.read(data), **options)


def picture(**options):
    return Image.open(io.BytesIO(cards(**options).png()))


def run(folder, *arguments):
    command = [sys.executable, "-m", "renderer", *arguments]
    return subprocess.run(command, input=FIELDS, cwd=folder, capture_output=True, check=False)


def test_a_card_has_its_real_size_at_300_dpi_and_has_ink():
    card = picture(set="main", stock="5x3")
    assert card.size == pytest.approx((1500, 900), abs=1)
    assert card.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert card.crop((20, 20, 1480, 880)).convert("L").getextrema() == (0, 255)


def test_a_sheet_and_the_printers_settings_do_not_show():
    on_sheet = picture(set="main", stock="a4", start=2, offset=(5, 5))
    assert on_sheet.tobytes() == picture(set="main", stock="125x75").tobytes()


def test_several_cards_stand_one_under_another_up_to_a_limit():
    one, three = picture(set="main"), picture(set="main,subject,title")
    assert three.size == (one.width, 3 * one.height + 70)
    with pytest.raises(renderer.InputError, match="up to 12 cards, and these records make 13"):
        cards(b"\n".join([FIELDS] * 13), set="main").png()


def test_without_the_extra_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    with pytest.raises(renderer.RendererError, match=r"marc-renderer\[png\]"):
        cards().png()


def test_the_command_replaces_its_own_picture_and_backs_up_another(tmp_path):
    Image.new("RGB", (1, 1)).save(tmp_path / "card.png")
    for style in "typed", "typeset":
        assert run(tmp_path, "cards", "--style", style, "-o", "card.png").returncode == 0
    widths = {path.name: Image.open(io.BytesIO(path.read_bytes())).width for path in tmp_path.iterdir()}
    assert widths == {"card.png": 1477, "card.kept.png": 1}


@pytest.mark.parametrize(
    ("command", "name"),
    [("cards", "a.DOCX"), ("labels", "a.png"), ("display", "a.svg"), ("explain", "a.rtf")],
)
def test_an_extension_that_we_do_not_write_is_refused(tmp_path, command, name):
    result = run(tmp_path, command, "-o", name)
    assert result.returncode == 2
    assert b"cannot be written here; the formats are" in result.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("name", "format"), [("a.rtf", "text"), ("a.out", None)])
def test_a_named_format_or_an_unknown_extension_is_allowed(tmp_path, name, format):
    cards().write(tmp_path / name, format)
    assert "Moor, Ann." in (tmp_path / name).read_text()
