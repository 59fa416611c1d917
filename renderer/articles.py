"""The article at the beginning of a title, which filing skips."""

import re
import unicodedata
from collections.abc import Mapping

_OPENING = re.compile(r"([^\w&]*)(?:('?[^\W\d_]+)(['’-]| (?=.))([^\w&]*))?")


def nonfiling_count(title: str, articles: Mapping[str, str], language: str, guess: bool = False) -> int:
    """Return how many characters come before the first that files, if an article is among them.

    "The" is an article in any record, and English is assumed if the language is unknown. With `guess`, any
    language's article will do.
    """
    found = _OPENING.match(unicodedata.normalize("NFC", title[:40]))
    if not (found and found[2]):
        return 0
    word = found[2].lower() + found[3].replace("’", "'").strip()
    known = (
        " ".join(articles.values()) if guess else articles.get(language if language.isalpha() else "eng", "")
    )
    is_article = word == "the" or word in known.split() or (found[1][-1:] + word) in known.split()
    return found.end() if is_article and found.end() < min(10, len(title)) else 0
