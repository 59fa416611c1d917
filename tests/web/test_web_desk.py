"""The print desk with the renderer in a Web Worker: it gives what the command and the server give."""

import io
import json
import re
import zipfile
from urllib.parse import parse_qsl

import openpyxl
import pdfplumber
import pytest
from axe_playwright_python.sync_playwright import Axe
from odf import opendocument, table, text
from playwright.sync_api import expect
from static_host import hosting
from support import SAMPLES, run

from renderer.server.routes import answer
from renderer.server.service import Limits, Service

ROWS = [
    ("Title", "Author", "Publisher", "Year", "Subjects", "Call number", "ISBN", "Barcode"),
    (
        "The tide tables",
        "Lea, Tom",
        "Fen Press",
        1998,
        "Tides; Estuaries",
        "551.46 LEA",
        9780140439120,
        "1001",
    ),
    ("Émile à la plage", "Noël, Zoë", "Les Dunes", 2004, "Beaches--Fiction", "FIC NOE", None, "1002"),
    ("Дом у моря", "Орлова, Анна", "Волна", 2011, "Seas", "891.7 ORL", None, "1003"),
    ("An apple a day", "Ash, Ida; Birch, Ben", "Orchard", 1987, "Apples", "634 ASH", None, "1004"),
]
SEND = """async ([address, bytes]) => {
  const { send } = await import(new URL("transport.js", document.querySelector("script[type=module]").src));
  const response = await send(address, { method: "POST", body: new Uint8Array(bytes) });
  return [response.status, Object.fromEntries(response.headers), await response.text()];
}"""


def xlsx():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Books")
    for row in ROWS:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=str(value or "")))
    book.spreadsheet.addElement(sheet)
    book.write(file := io.BytesIO())
    return file.getvalue()


def zipped(content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("records.txt", content)
    return file.getvalue()


def letters(page):
    """Print the page, and return each sheet's letters and where they stand."""
    with pdfplumber.open(io.BytesIO(page.pdf(prefer_css_page_size=True))) as document:
        return [
            [(c["text"], round(c["x0"], 1), round(c["top"], 1)) for c in sheet.chars]
            for sheet in document.pages
        ]


def test_a_spreadsheet_prints_as_by_the_command_and_nothing_leaves_the_browser(host, page, visit, tmp_path):
    (books := tmp_path / "books.xlsx").write_bytes(xlsx())
    requests, faults = [], []
    page.context.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    visit(host.url)
    fetched = [url for url in requests if not url.startswith("blob:")]
    assert any(url.endswith(".bin") for url in fetched)  # so the worker's requests are seen too
    assert [url for url in fetched if not url.startswith(host.url)] == []
    requests.clear()
    host.asked.clear()

    page.locator("#book-file").set_input_files(books)
    page.locator("#book-cards .marc-card").first.wait_for()
    page.locator("#next").click()
    page.locator("#step-print [name=stock]").select_option("avery-5388")
    page.get_by_role("button", name=re.compile(r"^Print \d+ cards")).click()
    page.wait_for_function("() => window.printed")
    assert Axe().run(page).violations_count == 0
    page.locator("#paper .marc-sheet-number").evaluate_all(
        "numbers => numbers.forEach(each => each.remove())"
    )
    printed = letters(page)
    assert (requests, host.asked, faults) == ([], [], [])

    options = "--style", "typeset", "--set", "full", "--sort", "--stock", "avery-5388"
    assert run("cards", books, *options, "-o", tmp_path / "cards.html").returncode == 0
    page.goto((tmp_path / "cards.html").as_uri())
    page.evaluate("document.fonts.ready")
    assert len(printed) > 4
    assert "Орлова" in "".join(letter for sheet in printed for letter, _, _ in sheet)
    assert printed == letters(page)


@pytest.fixture(scope="module")
def started(browser, folder):
    """One page for the tests that change nothing in it, since a start takes seconds."""
    with hosting(folder) as host, browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.goto(host.url)
        page.get_by_role("button", name="Try the sample").wait_for(timeout=120_000)
        yield page


def sent(page, address, body=b""):
    return page.evaluate(SEND, [address, list(body)])


def without_fonts(html):
    """Another version of HarfBuzz may cut a font to other bytes."""
    return re.sub(r"data:font/ttf;base64,[\w+/=]+", "", html)


RECORDS, COPIES = (SAMPLES / "records.txt").read_bytes(), (SAMPLES / "copies.txt").read_bytes()
REQUESTS = {
    "filed typed cards": ("api/cards?set=full&sort=1&format=page", RECORDS, 200),
    "Hebrew and Arabic": ("api/cards?style=typeset", "245 00 $aספר הים =$bكتاب البحر ♭".encode(), 200),
    "barcodes": ("api/labels?label=spine,pocket,barcode&sort=1&format=page", COPIES, 200),
    "the index of related records": ("preview?language=fr", (SAMPLES / "serial.txt").read_bytes() + b"\n\n" + RECORDS, 200),
    "checks": ("api/check", b"020 ## $a9780140439121\n022 ## $a1234-5678\n245 00 $aTides", 200),
    "a ZIP, by way of a temporary file": ("api/display", zipped(COPIES), 200),
    "ods": ("api/display?format=text", ods(), 200),
    "Windows-1252": ("api/display", "Title;Author\nÉté;Noël, Zoë\n".encode("cp1252"), 200),
    "UTF-16": ("api/display", "Title\tAuthor\nÉté\tNoël, Zoë\n".encode("utf-16"), 200),
    "MARCXML": ("api/explain", b'<record><datafield tag="245" ind1="0" ind2="0"><subfield code="a">Tides</subfield></datafield></record>', 200),
    "MARC-8": ("api/display", b"00048nam  2200037   4500245001000000\x1e00\x1fa\xe2Ete.\x1e\x1d", 200),
    "a test sheet": ("desk/calibration?stock=avery-5388", b"", 200),
    "a damaged workbook": ("api/cards", xlsx()[:900], 400),
    "a bad choice": ("api/cards?stock=none", RECORDS, 400),
}  # fmt: skip


@pytest.fixture(scope="module")
def service():
    return Service((), (), None, Limits())


@pytest.mark.parametrize(("address", "body", "expected"), REQUESTS.values(), ids=REQUESTS)
def test_the_worker_answers_as_the_server_does(started, service, address, body, expected):
    path, _, query = address.partition("?")
    reply = answer(service, f"/{path}", parse_qsl(query), body)
    status, headers, content = sent(started, address, body)
    assert status == reply.status == expected
    assert headers == {name.lower(): value for name, value in reply.headers.items()}
    assert without_fonts(content) == without_fonts(reply.body.decode())


def test_filing_spills_into_the_temporary_folder(started, service):
    subjects = "".join(f"\n650 #0 $aSea {number}." for number in range(16))
    records = "\n\n".join(
        f"245 00 $aTides {n}.\n500 ## $a{'Море и волны. ' * 36}{subjects}" for n in range(100)
    ).encode()
    query = "set=full&style=typeset&sort=1"
    reply = answer(service, "/api/cards", parse_qsl(query), records)
    assert len(reply.body) > 2.5e6  # SQLite keeps 2 MB in memory
    assert without_fonts(sent(started, f"api/cards?{query}", records)[2]) == without_fonts(
        reply.body.decode()
    )


def test_a_history_is_a_list_without_its_picture(started):
    status, _, html = sent(started, "api/display?view=history", (SAMPLES / "serial.txt").read_bytes())
    assert (status, "marc-history" in html, "<svg" in html) == (200, True, False)


TITLES = {
    "Chinese": "海边的房子和我们的故事",
    "Korean": "바닷가의 집과 우리 이야기",
    "Devanagari": "समुद्र के किनारे का घर",
    "Thai": "บ้านริมทะเลและเรื่องของเรา",
    "Tamil": "பெரிய கடல் அருகே",
    "Malayalam": "കടൽ തീരത്തെ വീട്",
}
OVERHANG = """(card) => {
  const range = document.createRange(), edge = card.getBoundingClientRect();
  const texts = document.createTreeWalker(card, NodeFilter.SHOW_TEXT);
  let most = -Infinity;
  while (texts.nextNode()) {
    if (!texts.currentNode.data.trim()) continue;
    range.selectNodeContents(texts.currentNode);
    const box = range.getBoundingClientRect();
    most = Math.max(most, box.right - edge.right, box.bottom - edge.bottom, edge.left - box.left);
  }
  return most;
}"""


@pytest.mark.parametrize("style", ["typed", "typeset"])
def test_a_script_with_no_font_of_ours_prints_and_stays_on_the_card(started, page, style):
    records = "\n\n".join(f"245 00 $a{' '.join([title] * 8)}" for title in TITLES.values())
    page.set_content(sent(started, f"api/cards?format=page&style={style}", records.encode())[2])
    page.evaluate("document.fonts.ready")
    assert max(card.evaluate(OVERHANG) for card in page.locator(".marc-card").all()) < 0
    shown = "".join(page.locator("body").inner_text().split())
    assert all(shown.count("".join(title.split())) >= 8 for title in TITLES.values())
    with pdfplumber.open(io.BytesIO(page.pdf(prefer_css_page_size=True))) as document:
        on_paper = {c["text"] for sheet in document.pages for c in sheet.chars if "Marc" not in c["fontname"]}
    assert {"海", "집", "घ", "ท", "அ", "ക"} <= on_paper


def test_the_page_stays_alive_while_the_worker_works(started):
    request = ["api/cards?set=full&style=typeset", list(b"\n\n".join([RECORDS] * 12))]
    started.evaluate(f"(request) => void (window.long = ({SEND})(request))", request)
    expect(started.get_by_role("progressbar", name="Working")).to_be_visible()
    started.get_by_role("button", name="Help").click()
    started.get_by_role("button", name="Close").click()
    assert started.evaluate("long")[0] == 200
    expect(started.get_by_role("progressbar", name="Working")).to_be_hidden()


def test_a_request_that_is_given_up_does_not_get_the_next_ones_answer(started):
    answers = started.evaluate("""async () => {
      const { send } = await import(new URL("transport.js", document.querySelector("script[type=module]").src));
      const stop = new AbortController();
      const ask = (title, signal) => send("api/display?format=text", { body: `245 00 $a${title}`, signal });
      const asked = [ask("One", stop.signal), ask("Two", stop.signal), ask("Three")];
      setTimeout(() => stop.abort());
      return Promise.all(asked.map((each) => each.then((response) => response.text(), (error) => error.name)));
    }""")
    assert [each.split()[0] for each in answers] == ["AbortError", "AbortError", "Three"]


def test_the_browser_is_told_to_refuse_other_hosts(started, host):
    refused = "url => fetch(url, { mode: 'no-cors' }).then(() => false, () => true)"
    assert started.evaluate(refused, host.url)  # another port, so another origin
    assert started.workers[0].evaluate("url => import(url).then(() => false, () => true)", host.url)
    assert host.asked == []


def test_if_the_worker_dies_the_page_says_what_to_do(host, page, visit):
    visit(host.url)
    page.workers[0].evaluate("() => { self.onmessage = () => { throw new Error('out of memory'); }; }")
    page.get_by_role("button", name="Try the sample").click()
    expect(page.locator("#problem")).to_contain_text("Reload the page", timeout=60_000)


def test_pdf_and_look_up_are_not_offered_and_the_help_is_there(host, page, visit):
    visit(host.url)
    absent = page.get_by_text(re.compile("PDF|ISBNs|an ISBN|Download labels|Pango|server")).filter(
        visible=True
    )
    expect(absent).to_have_count(0)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the sample").click()
    assert openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active.max_row > 2
    page.get_by_role("button", name="Try the sample").click()
    page.locator("#book-cards .marc-card").first.wait_for()
    page.locator("#next").click()
    page.locator("#sheet .marc-card").first.wait_for()
    expect(absent).to_have_count(0)
    page.get_by_role("tab", name="MARC preview").click()
    page.locator("#cards .marc-card").first.wait_for()
    page.get_by_text("Labels", exact=True).click()
    expect(absent).to_have_count(0)
    assert json.loads(sent(page, "api/choices")[2])["lookup"] is False
    links = page.locator("#help-dialog a").evaluate_all("links => links.map(link => link.href)")
    assert links
    for link in links:
        assert page.goto(link).ok
        assert page.evaluate("document.styleSheets[0].cssRules.length")
