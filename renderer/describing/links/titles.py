"""Normalised titles and ISSNs, for matching a link that has no usable number with a record."""

import re
import unicodedata
from functools import lru_cache

from pymarc import Record

from renderer.characters import clean, filing_text

_QUALIFIER = re.compile(r"\(((?:[^()]|\([^()]*\))+)\)\W*$")
_LONGEST = 500  # the most characters of a title that are compared
_WORD = re.compile(r"\w+")
_APOSTROPHES_AND_DIACRITICS = re.compile("['’\u02b0-\u036f]")
_ARTICLE = re.compile(r"^(the|an?) ")
_ISSN = re.compile(r"(\d{4})-?(\d{3}[\dX])")
_NONFILING = {"130": 0, "222": 1, "240": 1, "245": 1}  # the indicator that counts nonfiling characters


@lru_cache(2000)  # a history compares the same titles for each member of a family
def title_key(title: str) -> str:
    """Normalise a title for comparison, so that "The Port & Harbour News" gives "port harbour news"."""
    plain = _APOSTROPHES_AND_DIACRITICS.sub("", unicodedata.normalize("NFKD", title[:_LONGEST])).casefold()
    return _ARTICLE.sub("", " ".join([word for word in _WORD.findall(plain) if word != "and"]))


def title_and_qualifier(title: str) -> tuple[str, str]:
    """Split "Port news (London)" into "Port news " and "London". The qualifier may be ""."""
    found = _QUALIFIER.search(title[:_LONGEST])
    return (title[: found.start()], found[1]) if found else (title, "")


def cited_titles(title: str) -> list[str]:
    """Return the search keys for a link's title: whole, without its qualifier, and without its subtitle too.

    "Port news: a weekly (London)" gives "port news a weekly london", "port news a weekly" and "port news".
    """
    bare, _ = title_and_qualifier(title)
    return [key for key in dict.fromkeys(map(title_key, (title, bare, bare.partition(":")[0]))) if key]


def main_title_keys(record: Record) -> set[str]:
    """Return the keys of the titles by which a link should cite a record: 130, 222, 240 and 245."""
    keys = set()
    for field in record.get_fields(*_NONFILING):
        indicator = (field.indicators or "  ")[_NONFILING[field.tag]]
        nonfiling = int(indicator) if indicator in tuple("123456789") else 0
        without_subtitle = " ".join(field.get_subfields(*"anp"))
        with_subtitle = " ".join(field.get_subfields(*"abnp"))
        for title in {without_subtitle, with_subtitle}:
            for form in {clean(title), filing_text(title, nonfiling)}:
                keys.add(title_key(form if field.tag == "245" else title_and_qualifier(form)[0]))
    return keys - {""}


def variant_title_keys(record: Record) -> set[str]:
    """Return the keys of other titles that a link might cite: $a alone of 245, 246 and 247."""
    fields = record.get_fields("245", "246", "247")
    return {title_key(clean(title)) for field in fields for title in field.get_subfields("a")} - {""}


def issn_key(text: str) -> str:
    """Return the first ISSN in a text, in the form "0000-0019", or "" if there is none."""
    return "-".join(found.groups()) if (found := _ISSN.search(text.upper())) else ""
