"""What a scanner reads from barcode labels."""

import re
import subprocess

import programs
import pytest
from PIL import Image
from support import own_profile, record

import renderer
from renderer.cards.stock import load_label_stock
from renderer.labels.barcodes import Unprintable, bars_of

pytestmark = pytest.mark.slow

NUMBERS = ["50867", "1090201", "204816325", "0004512973", "390150123456", "31234000000017"]
SYMBOLOGIES = {"codabar": "Codabar:A{}B", "code39": "CODE-39:{}"}
ROLLS = ["dymo-30334", "dymo-11354"]
# The longest of those numbers that a stock holds in Code 39, if it does not hold them all.
LONGEST = {"avery-l7651": 9, "avery-6570": 10} | dict.fromkeys(ROLLS, 12)


def made(folder, stock, symbology, numbers):
    profile = own_profile(folder, f'settings.symbology = "{symbology}"')
    records = [record(f"952 ## $aM$oFIC$p{number}$yBK") for number in numbers]
    return renderer.render_labels(records, profile=profile, label="barcode", stock=stock)


def scanned(pdf, name, count, dpi, *options):
    """Each label is peeled off, so that the white round it cannot help."""
    stock, stem = load_label_stock(name), f"{pdf.stem}{dpi}"
    subprocess.run(
        [programs.require("pdftoppm"), "-r", str(dpi), "-gray", *options, pdf, stem],
        cwd=pdf.parent,
        check=True,
    )
    pages = sorted(pdf.parent.glob(f"{stem}-*.pgm"))
    labels = [pdf.parent / f"label{number}.pgm" for number in range(count)]
    for number, label in enumerate(labels):
        page, place = divmod(number, len(stock.positions))
        left, top = stock.positions[place]
        edges = left, top, left + stock.card_width, top + stock.card_height
        with Image.open(pages[page]) as image:
            image.crop([round(edge * dpi / 25.4) for edge in edges]).save(label)
    return subprocess.run(
        [programs.require("zbarimg"), "-q", "--nodbus", *labels], capture_output=True, text=True
    ).stdout.splitlines()


@pytest.mark.parametrize("symbology", SYMBOLOGIES)
@pytest.mark.parametrize("stock", renderer.LABEL_STOCKS)
@pytest.mark.parametrize("printer", ["pdf", "browser"])
def test_every_stock_scans_at_203_and_300_dpi(request, tmp_path, printer, stock, symbology):
    numbers = [n for n in NUMBERS if symbology == "codabar" or len(n) <= LONGEST.get(stock, 14)]
    labels, pdf = made(tmp_path, stock, symbology, numbers), tmp_path / "labels.pdf"
    if printer == "pdf":
        labels.write(pdf)
    else:
        with request.getfixturevalue("browser").new_page() as page:
            page.set_content(labels.html(standalone=True))
            page.pdf(path=pdf, prefer_css_page_size=True)
    # A thermal printer has no greys.
    options = ["-aaVector", "no"] if stock in ROLLS else []
    for dpi in 203, 300:
        assert scanned(pdf, stock, len(numbers), dpi, *options) == [
            SYMBOLOGIES[symbology].format(n) for n in numbers
        ]


def test_the_symbology_follows_the_number(tmp_path):
    made(tmp_path, "avery-5160", "auto", ["31234000000017", "T 0042-A"]).write(tmp_path / "labels.pdf")
    assert scanned(tmp_path / "labels.pdf", "avery-5160", 2, 203) == [
        "Codabar:A31234000000017B",
        "CODE-39:T 0042-A",
    ]


@pytest.mark.parametrize("symbology", SYMBOLOGIES)
@pytest.mark.parametrize("name", renderer.LABEL_STOCKS)
def test_a_number_gets_sound_bars_or_the_name_of_a_stock_that_holds_it(name, symbology):
    for length in range(1, 31):
        number, stock = ("3901501234" * 3)[:length], load_label_stock(name)
        try:
            bars = bars_of(number, symbology, stock).bars
        except Unprintable as why:
            stock = load_label_stock(re.search("such as (.+)", str(why))[1])
            bars = bars_of(number, symbology, stock).bars
        narrow = min(width for _, width in bars)
        assert narrow >= 0.19
        assert min(bars[0][0], stock.card_width - sum(bars[-1])) >= max(10 * narrow, 2.54)
        if stock.name in ROLLS:
            dots = [edge * 203 / 25.4 for bar in bars for edge in (bar[0], sum(bar))]
            assert dots == pytest.approx([round(edge) for edge in dots], abs=0.02)


@pytest.mark.parametrize(
    ("number", "advice"),
    [("A" * 12, "use wider stock, such as avery-l7160"), ("A" * 60, "no stock that we ship")],
)
def test_a_number_that_cannot_fit_is_an_error(tmp_path, number, advice):
    with pytest.raises(
        renderer.InputError, match=f"{number} gets no barcode label.*the label has 38.1; {advice}"
    ):
        made(tmp_path, "avery-l7651", "auto", [number]).text()


def test_a_users_own_roll(tmp_path):
    roll = tmp_path / "roll.toml"
    roll.write_text("format = 1\n[card]\nwidth = 89\nheight = 28\n")
    made(tmp_path, roll, "code39", NUMBERS[-1:]).write(tmp_path / "labels.pdf")
    assert scanned(tmp_path / "labels.pdf", roll, 1, 203, "-aaVector", "no") == [f"CODE-39:{NUMBERS[-1]}"]
