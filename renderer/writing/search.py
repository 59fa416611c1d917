"""A static website's search index, which Pagefind makes."""

import os
import re
import subprocess
from collections.abc import Iterator
from html import escape, unescape
from importlib.util import find_spec
from pathlib import Path

from renderer.cards.filing import filing_key
from renderer.messages import RendererError

MOST_RECORDS_BY_DEFAULT = 20_000  # records: Pagefind holds them all in memory

# Labels and display constants are not indexed, since nearly every record has them.
_LABEL_SELECTORS = ", ".join(
    f".marc-record {each}" for each in ("dt", "th", "summary", ".marc-constant", ".marc-online a")
)
_SPELLINGS_SEPARATOR = "⁂"  # folder/search.js cuts a search result here, to hide the other spellings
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
    """Are Pagefind and its program both installed?"""
    return bool(find_spec("pagefind") and (find_spec("pagefind_bin") or find_spec("pagefind_bin_extended")))


def check_installed() -> None:
    """Raise an error that says how to install Pagefind, if it is missing."""
    if not is_installed():
        raise RendererError(
            'a search box needs Pagefind: in the marc-renderer folder, run pip install ".[search]"'
        )


def other_spellings(html: str) -> str:
    """Return a hidden paragraph of other ways to type a record's words, such as "lodzi" for "Łodzi"."""
    text = unescape(_MARKUP.sub(" ", html))
    words = dict.fromkeys([*_both_isbn_forms(text), *_ascii_spellings(text), *_unspaced_words(text)])
    return f"<p hidden>{_SPELLINGS_SEPARATOR} {escape(' '.join(words))}</p>\n" if words else ""


def _both_isbn_forms(text: str) -> Iterator[str]:
    """Yield each ISBN in the text without hyphens, in its 13-digit form and any 10-digit form."""
    from stdnum import isbn

    for number in map(isbn.compact, filter(isbn.is_valid, _ISBN.findall(text))):
        long = isbn.to_isbn13(number)
        yield long
        if long.startswith("978"):
            yield isbn.to_isbn10(long)


def _ascii_spellings(text: str) -> Iterator[str]:
    """Yield the ASCII spelling of each word that is not ASCII and has one.

    Pagefind removes accents itself, but not a soft sign or the stroke of an Ł.
    """
    for word in _WORD.findall(text):
        if word.isascii():
            continue
        plain = filing_key(re.sub(r"\d", "", word))
        if plain and plain.isascii():
            yield plain


def _unspaced_words(text: str) -> Iterator[str]:
    """Yield a "word" that starts at each character of text in a script without spaces, such as Chinese.

    Pagefind matches only the start of a word, and cannot tell where these words start.
    """
    for run in _UNSPACED.findall(text):
        yield from (run[start : start + _LONGEST_UNSPACED] for start in range(len(run)))


def index_pages(folder: Path) -> None:
    """Run Pagefind on the records' pages. It writes its index and scripts into the subfolder `pagefind`."""
    from pagefind.service import get_executable

    # Pagefind also takes settings from its environment and working folder, so the user's are not passed on.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND_")}
    command = [str(get_executable()), "--site", ".", "--glob", "record-*.html", "--silent"]
    command += ["--exclude-selectors", _LABEL_SELECTORS]
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise RendererError(f"Pagefind failed; --no-search does without it: {done.stderr.strip()[-300:]}")
