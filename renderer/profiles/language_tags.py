"""MARC's language codes as the tags that HTML and ISO 639-1 use."""

from functools import cache
from typing import NamedTuple

from renderer.profiles.wording import DATA


class LanguageTag(NamedTuple):
    tag: str
    is_latin: bool  # in the script that it is usually written in


@cache
def language_tags() -> dict[str, LanguageTag]:
    _, *rows = (line.split("\t") for line in (DATA / "language-tags.tsv").read_text("utf-8").splitlines())
    return {code: LanguageTag(tag, script == "latin") for code, tag, script in rows}


@cache
def marc_codes() -> dict[str, str]:
    return {language.tag: code for code, language in language_tags().items()}
