"""The examples of docs/http-api.md, run as a reader would."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import httpx
import programs
import pytest

ROOT = Path(__file__).parents[2]


def example(language):
    return re.search(rf"(?ms)^```{language}\n(.*?)^```$", (ROOT / "docs/http-api.md").read_text())[1]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "samples", tmp_path / "samples")


@pytest.mark.parametrize(
    ("program", "language", "expected"),
    [("curl", "sh", ["marc-view-brief", "+------"]), ("perl", "perl", ["marc-view-full", "Tide tables."])],
)
def test_clients(api, folder, monkeypatch, program, language, expected):
    programs.require(program)
    if program == "perl" and subprocess.run(["perl", "-MHTTP::Tiny", "-e1"]).returncode:
        programs.report_missing("Perl's HTTP::Tiny")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    script = example(language).replace("http://127.0.0.1:8000/", str(api.base_url))
    result = subprocess.run([language], input=script, cwd=folder, capture_output=True, text=True, check=True)
    assert [text for text in expected if text not in result.stdout] == []
    assert program != "curl" or (folder / "cards.pdf").read_bytes().startswith(b"%PDF")


def test_the_message(api):
    answer = api.post("api/display?format=json", content=b"245 00 $aTides.\n780 04 $tEddies").json()
    assert answer["messages"] == [json.loads(example("json"))]


def test_deployment_under_a_path(folder, browser):
    mounted = 'from starlette.applications import Starlette\nsite = Starlette()\nsite.mount("/marc", app)\n'
    (folder / "catalogue.py").write_text(example("python") + mounted)
    command = [sys.executable, "-m", "uvicorn", "catalogue:site", "--port", "0", "--no-access-log"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = next(found[0] for line in server.stderr if (found := re.search(r"http://\S+", line)))
            assert httpx.get(f"{url}/marc/api/choices", trust_env=False).json()["limits"]["cards"] == 500
            with browser.new_page() as page:
                page.goto(f"{url}/marc/#preview")
                page.get_by_role("combobox", name="Stock").select_option("stock")
                with page.expect_download() as download:
                    page.get_by_role("button", name="Download PDF").click()
                assert download.value.path().read_bytes().startswith(b"%PDF")
        finally:
            server.terminate()
