"""Measure the folder that `make web` wrote: what a visit downloads, and how soon Chromium shows a card.

    python benchmarks/web.py [FOLDER] [--rounds 5]

Each round takes a new browser profile, and visits twice. The time runs from asking for the page until the
sample's first card is shown. The host is on loopback and compresses nothing, so a real network adds its own
time. The exit status is 1 if a first visit misses 18 MB or 10 s.
"""

import argparse
import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

_ROOT = Path(__file__).parent.parent
sys.path.append(str(_ROOT / "tests"))
from static_host import hosting  # noqa: E402

_MAX_MEGABYTES, _MAX_SECONDS = 18, 10


def _visit(playwright, profile: str, host) -> tuple[float, float]:
    """Open the desk in a new browser, and return the megabytes and seconds until the sample's first card."""
    executable = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    with playwright.chromium.launch_persistent_context(profile, executable_path=executable) as browser:
        page = browser.pages[0]
        page.set_default_timeout(120_000)
        host.sent, start = 0, time.perf_counter()
        page.goto(host.url)
        page.get_by_role("button", name="Try the sample").click()
        page.locator("#desk-panel .marc-card >> visible=true").first.wait_for()
        return host.sent / 1e6, time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=_ROOT / "dist/web")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    if not (arguments.folder / "index.html").is_file():
        sys.exit(f"{arguments.folder} has no index.html: run make web")
    rounds = []
    with hosting(arguments.folder) as host, sync_playwright() as playwright:
        for _ in range(arguments.rounds):
            with tempfile.TemporaryDirectory() as profile:
                rounds.append([_visit(playwright, profile, host) for _ in range(2)])
    print("| Visit | Download | First card, median | Fastest and slowest |\n|---|--:|--:|--:|")
    medians = []
    for name, visits in zip(("First", "Second"), zip(*rounds, strict=True), strict=True):
        sizes, times = zip(*visits, strict=True)
        size, median = max(sizes), statistics.median(times)
        print(f"| {name} | {size:.2f} MB | {median:.1f} s | {min(times):.1f} and {max(times):.1f} s |")
        medians.append((size, median))
    first_visit_size, first_visit_seconds = medians[0]
    if first_visit_size >= _MAX_MEGABYTES or first_visit_seconds > _MAX_SECONDS:
        sys.exit(1)


if __name__ == "__main__":
    main()
