"""Installed away from the checkout, the package has all that it needs."""

import os
import subprocess
import sys

import pytest
from support import ROOT, SAMPLES


def pip(*arguments):
    command = [
        sys.executable,
        "-m",
        "pip",
        *map(str, arguments),
        "--quiet",
        "--no-deps",
        "--no-build-isolation",
    ]
    subprocess.run(command, check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_makes_a_pdf(tmp_path, source):
    if source == "wheel":
        pip("wheel", ROOT, "--wheel-dir", tmp_path)
        [requirement] = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        requirement = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("not a git checkout")
    site = tmp_path / "site"
    pip("install", requirement, "--target", site)
    assert (site / "renderer" / "py.typed").exists()

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, check=True
        )

    where = python("-c", "from renderer.writing.templates import SHIPPED; print(SHIPPED)")
    assert where.stdout.decode().startswith(str(site))
    made = python(
        site / "bin" / "marc-render", "cards", SAMPLES / "book.txt", "--language", "fr", "--format", "pdf"
    )
    assert made.stdout.startswith(b"%PDF")
