"""Finds the article at the beginning of a title, which filing skips."""

import re
import unicodedata
from collections.abc import Mapping

# Opening punctuation, the first word, the space, apostrophe or hyphen after it, and any more punctuation.
_OPENING = re.compile(r"([^\w&]*)(?:('?[^\W\d_]+)(['’-]| (?=.))([^\w&]*))?")


def nonfiling_count(title: str, articles: Mapping[str, str], language: str, guess: bool = False) -> int:
    """Return a title's nonfiling count: 4 for "The tides", and 0 if it does not begin with an article.

    `articles` maps each language code to its articles, separated by spaces. `language` is the title's code,
    and English is assumed if it is blank. "The" is an article in any language. With `guess`, the articles of
    every language count.
    """
    found = _OPENING.match(unicodedata.normalize("NFC", title[:40]))
    if not (found and found[2]):
        return 0
    punctuation = found[1]
    word = found[2].lower() + found[3].replace("’", "'").strip()
    if guess:
        known = " ".join(articles.values()).split()
    else:
        known = articles.get(language if language.isalpha() else "eng", "").split()
    # An article may begin with punctuation, as the Dutch 't does.
    is_article = word == "the" or word in known or (punctuation[-1:] + word) in known
    return found.end() if is_article and found.end() < min(10, len(title)) else 0
