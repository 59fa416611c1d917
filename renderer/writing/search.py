"""A folder's search index, made by Pagefind."""

import os
import subprocess
from importlib.util import find_spec
from pathlib import Path

from renderer.messages import RendererError

MOST_UNASKED = 20_000  # records: Pagefind holds them all in memory


def is_installed() -> bool:
    return bool(find_spec("pagefind") and (find_spec("pagefind_bin") or find_spec("pagefind_bin_extended")))


def check_installed() -> None:
    if not is_installed():
        raise RendererError(
            'a search box needs Pagefind: in the marc-renderer folder, run pip install ".[search]"'
        )


def index_pages(folder: Path) -> None:
    """Write the index and its scripts into `pagefind`, within the folder."""
    from pagefind.service import get_executable

    # Its settings may also come from the environment, or from a file in the folder where it is run.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND_")}
    command = [str(get_executable()), "--site", ".", "--glob", "record-*.html", "--silent"]
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise RendererError(f"Pagefind failed; --no-search does without it: {done.stderr.strip()[-300:]}")
