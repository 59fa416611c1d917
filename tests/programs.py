"""Finds the programs that some tests need and that pip cannot install."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

# `make test-programs` unpacks nginx into the virtual environment, so that no service is installed.
_SEARCH_PATH = os.pathsep.join([os.environ["PATH"], str(Path(sys.prefix, "nginx/usr/sbin")), "/usr/sbin"])
_INSTALLED_BY_MAKE_TEST = {"Pango", "Noto Sans CJK", "fc-list", "pdftoppm", "pdftotext", "zbarimg"}


def report_missing(name):
    """Skip the test, and say how to install the program. CI installs them all, so there the test fails."""
    target = "make test" if name in _INSTALLED_BY_MAKE_TEST else "make test-programs"
    reason = f"{name} is not installed; `{target}` installs it"
    if os.environ.get("MARC_RENDERER_REQUIRE_PROGRAMS"):
        pytest.fail(reason)
    pytest.skip(reason)


def require(*names):
    """Return the path of a program, which different systems may know by different names."""
    for name in names:
        if path := shutil.which(name, path=_SEARCH_PATH):
            return path
    return report_missing(names[0])


def require_font(family):
    if not subprocess.run([require("fc-list"), family], capture_output=True, check=True).stdout:
        report_missing(family.removesuffix(" JP"))
