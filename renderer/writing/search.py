"""A folder's search index, made by Pagefind."""

import os
import re
import subprocess
from collections.abc import Iterator
from html import escape, unescape
from importlib.util import find_spec
from pathlib import Path

from renderer.cards.filing import filing_key
from renderer.messages import RendererError

MOST_UNASKED = 20_000  # records: Pagefind holds them all in memory

# Our own words, which nearly every record has.
_LABELS = ", ".join(
    f".marc-record {each}" for each in ("dt", "th", "summary", ".marc-constant", ".marc-online a")
)
_PARTING = "⁂"  # folder/front.html ends an excerpt here
_MARKUP = re.compile(
    r'<(script|dt|th|summary)\b.*?</\1>|<span class="marc-constant">[^<]*|<[^>]*>', re.DOTALL
)
_WORD = re.compile(r"[\w\u0300-\u036f]+")
_ISBN = re.compile(r"(?<![\w-])(?:97[89]-?)?(?:[0-9]-?){9}[0-9Xx](?![\w-])")
# Thai, Lao, kana, Han and Hangul, in which a word need not follow a space.
_UNSPACED = re.compile(
    "[\u0e01-\u0eff\u3005\u3041-\u30ff\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff\U00020000-\U0003ffff]+"
)
_LONGEST_UNSPACED = 12  # characters


def is_installed() -> bool:
    return bool(find_spec("pagefind") and (find_spec("pagefind_bin") or find_spec("pagefind_bin_extended")))


def check_installed() -> None:
    if not is_installed():
        raise RendererError(
            'a search box needs Pagefind: in the marc-renderer folder, run pip install ".[search]"'
        )


def other_spellings(html: str) -> str:
    """Return a hidden paragraph, for the index, of what else a reader may type for a record's words."""
    text = unescape(_MARKUP.sub(" ", html))
    words = dict.fromkeys([*_isbns(text), *_plain(text), *_inner(text)])
    return f"<p hidden>{_PARTING} {escape(' '.join(words))}</p>\n" if words else ""


def _isbns(text: str) -> Iterator[str]:
    from stdnum import isbn

    for number in map(isbn.compact, filter(isbn.is_valid, _ISBN.findall(text))):
        yield (long := isbn.to_isbn13(number))
        if long.startswith("978"):
            yield isbn.to_isbn10(long)


def _plain(text: str) -> Iterator[str]:
    """Yield words as they file: Pagefind takes off accents, but not a soft sign or the stroke of an Ł."""
    for word in _WORD.findall(text):
        if not word.isascii() and (plain := filing_key(re.sub(r"\d", "", word))).isascii() and plain:
            yield plain


def _inner(text: str) -> Iterator[str]:
    """Pagefind matches the start of a word, so each character of an unspaced run starts one."""
    for run in _UNSPACED.findall(text):
        yield from (run[start : start + _LONGEST_UNSPACED] for start in range(len(run)))


def index_pages(folder: Path) -> None:
    """Write the index and its scripts into `pagefind`, within the folder."""
    from pagefind.service import get_executable

    # Its settings may also come from the environment, or from a file in the folder where it is run.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND_")}
    command = [str(get_executable()), "--site", ".", "--glob", "record-*.html", "--silent"]
    command += ["--exclude-selectors", _LABELS]
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise RendererError(f"Pagefind failed; --no-search does without it: {done.stderr.strip()[-300:]}")
