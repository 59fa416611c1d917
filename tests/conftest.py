import os
from pathlib import Path

import programs
import pytest
from hypothesis import HealthCheck, settings

from renderer import RendererError

# Property tests try the same few examples in every run. `pytest --hypothesis-profile long` tries many new ones.
settings.register_profile(
    "long",
    max_examples=2000,
    deadline=None,
    database=None,
    derandomize=False,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("quick", settings.get_profile("long"), max_examples=40, derandomize=True)
settings.load_profile("quick")


def pytest_itemcollected(item):
    if {"browser", "shared", "zebra"} & set(item.fixturenames):
        item.add_marker("slow")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """`make quick` does not install Pango, so a test that makes a PDF may have to be skipped."""
    try:
        return (yield)
    except RendererError as error:
        if str(error).startswith("PDF needs the Pango library"):
            programs.report_missing("Pango")
        raise


@pytest.fixture(scope="session")
def shared():
    """The folder of real records and worked examples, which is not part of the project."""
    folder = os.environ.get("MARC_RENDERER_SHARED")
    if not folder:
        pytest.skip("MARC_RENDERER_SHARED is not set")
    return Path(folder)


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium: the system's own, since Playwright's download is not always to be had."""
    from playwright.sync_api import sync_playwright

    executable = os.environ.get("CHROMIUM") or programs.require(
        "chromium", "chromium-browser", "google-chrome"
    )
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def zebra(tmp_path_factory):
    from zebra import running

    with running(tmp_path_factory.mktemp("zebra")) as url:
        yield url
