"""Take the README's picture: one record as a typeset card and as a display."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

import renderer

ROOT = Path(__file__).resolve().parent.parent
PAGE = """<style>{css}
body {{ font: 14px "Noto Sans", sans-serif; }}
main {{ display: flex; gap: 28px; align-items: center; width: 1000px; padding: 14px; }}
main > :first-child {{ flex: none; }}
main > :last-child {{ flex: 1; }}
</style><main><div>{card}</div><div>{display}</div></main>"""


def main() -> None:
    [record] = renderer.read(ROOT / "samples/book.txt")
    library = renderer.Renderer()
    html = PAGE.format(
        css=library.stylesheet(),
        card=library.cards(record, style="typeset").html(),
        display=library.display(record).html(),
    )
    with sync_playwright() as playwright:
        executable = os.environ.get("CHROMIUM") or shutil.which("chromium")
        page = playwright.chromium.launch(executable_path=executable).new_page(device_scale_factor=1.5)
        page.set_content(html)
        page.evaluate("document.fonts.ready")
        page.locator("main").screenshot(path=ROOT / "docs/card-and-display.png")


if __name__ == "__main__":
    main()
