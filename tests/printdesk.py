"""The print desk as its user works it."""

import io
import re
from contextlib import contextmanager

import openpyxl
import pdfplumber
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

expect.set_options(timeout=30_000)


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def pages_of(pdf):
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        return [" ".join(page.extract_text().split()) for page in document.pages]


def unnumbered(pages):
    """Return the pages without the numbers in their margins, which only the desk prints."""
    return [re.sub(r"^(Part \d+, sheet|Sheet) \d+ ", "", page) for page in pages]


class Desk:
    def __init__(self, page):
        self.page = page

    def press(self, name):
        self.page.get_by_role("button", name=name).first.click()

    def says(self, where, text):
        expect(self.page.locator(where)).to_contain_text(text)

    def is_at(self, step):
        expect(self.page.locator(f"#step-{step}")).to_be_visible()

    def open(self, content, step, name="books.xlsx"):
        content = workbook(content) if isinstance(content, list) else content
        self.page.set_input_files("#book-file", {"name": name, "mimeType": "", "buffer": content})
        self.says("#to-books", name)
        self.is_at(step)

    def next_month(self, content, step="choose", name="june.xlsx"):
        self.page.reload()
        self.is_at("books")
        self.open(content, step, name)

    def choose(self, name, value):
        self.page.locator(f"#desk-panel [name={name}]").select_option(value)

    def fill(self, label, text):
        self.page.get_by_label(label).locator("visible=true").fill(text)
        self.page.keyboard.press("Tab")

    def listed(self):
        """Return the title, status and tick of each book in the list."""
        return self.page.locator("#book-list tbody:has(input)").evaluate_all(
            "rows => rows.map(row => [...['.title', '.standing'].map(each => row.querySelector(each).textContent),"
            " row.querySelector('input').checked])"
        )

    def print(self, button):
        """Return the PDF of what the browser prints."""
        self.page.evaluate("window.printed = false")
        self.page.get_by_role("button", name=button, exact=True).click()
        self.page.wait_for_function("() => window.printed")
        return self.page.pdf(prefer_css_page_size=True)

    def jam_after(self, sheets):
        """Answer that only the first sheets came out right, and wait until the desk has noted it."""
        self.page.get_by_text("Only some came out right").click()
        self.page.fill("#good-sheets", str(sheets))
        self.press("Get the rest ready")
        self.page.wait_for_function("() => localStorage.getItem('marc-render-unanswered') === '{}'")

    def clear_storage(self):
        """Delete all that the browser has stored for the page, as Safari does after some weeks."""
        origin = self.page.evaluate("location.origin")
        session = self.page.context.new_cdp_session(self.page)
        session.send(
            "Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "local_storage,indexeddb"}
        )

    def load_memory(self, path):
        self.page.locator("#to-books").click()
        with self.page.expect_file_chooser() as chooser:
            self.press("Load a saved memory")
        chooser.value.set_files(path)
        self.press("Carry on")

    def download(self, button):
        with self.page.expect_download() as download:
            self.press(button)
        return download.value.path().read_bytes()

    def passes_axe(self):
        results = Axe().run(self.page)
        assert results.violations_count == 0, results.generate_report()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@contextmanager
def desk_at(browser, client, script=""):
    """The page must raise no error, and ask nothing of any other server."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page, faults, home = context.new_page(), [], str(client.base_url)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: home in request.url or faults.append(request.url))
        page.add_init_script(f"window.print = () => {{ window.printed = true; }}; {script}")
        page.goto(home)
        desk = Desk(page)
        desk.is_at("books")
        yield desk
        assert faults == []
