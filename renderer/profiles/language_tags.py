"""Converting between MARC's language codes, such as "fre", and the tags that HTML uses, such as "fr"."""

from functools import cache
from typing import NamedTuple

from renderer.profiles.wording import DATA


class LanguageTag(NamedTuple):
    """A language's tag for HTML, and whether it is usually written in the Latin script."""

    tag: str
    is_latin: bool


@cache
def language_tags() -> dict[str, LanguageTag]:
    """Return each language's tag, by its MARC code."""
    _, *rows = (line.split("\t") for line in (DATA / "language-tags.tsv").read_text("utf-8").splitlines())
    return {code: LanguageTag(tag, script == "latin") for code, tag, script in rows}


@cache
def marc_codes() -> dict[str, str]:
    """Return each language's MARC code, by its tag."""
    return {language.tag: code for code, language in language_tags().items()}
