import subprocess
import sys

import programs
import pytest
from playwright.sync_api import expect
from static_host import hosting
from support import ROOT

PATIENCE = 120_000  # ms, for Python to start on a busy machine


@pytest.fixture(scope="session")
def build():
    """As `make web` does. The first build in a checkout downloads through npm and pip."""
    programs.require("npm")

    def built(folder, checkout=ROOT):
        command = [sys.executable, checkout / "web/build.py", folder, "--downloads", ROOT / "dist/downloads"]
        return subprocess.run(command, capture_output=True, text=True, timeout=900)

    return built


@pytest.fixture(scope="session")
def folder(build, tmp_path_factory):
    done = build(folder := tmp_path_factory.mktemp("web"))
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture
def host(folder):
    with hosting(folder) as host:
        yield host


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(PATIENCE)
        context.add_init_script("window.print = () => { window.printed = true; }")
        yield context.new_page()


@pytest.fixture
def visit(page):
    def visited(url):
        page.goto(url)
        expect(page.get_by_role("button", name="Try the sample")).to_be_visible(timeout=PATIENCE)

    return visited
