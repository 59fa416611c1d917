"""A profile's words in one language: constants, labels, and what codes stand for."""

import tomllib
from functools import cache
from pathlib import Path

from renderer.messages import RendererError
from renderer.profiles.profile import Profile

DATA = Path(__file__).parent / "data"
LANGUAGES = ("en", "fr")
CODE_LISTS = ("countries", "languages", "relators")


class Wording:
    """Gives a profile's words in one language. Profiles are written in English, and translated by a table."""

    def __init__(self, profile: Profile, language: str = "en") -> None:
        known = dict.fromkeys((*LANGUAGES, *profile.translations))
        if language not in known:
            raise RendererError(f"no language {language!r}: the languages are {', '.join(known)}")
        self.language = language
        self._profile = profile
        self._words = _translations(language) | profile.translations.get(language, {})
        self._lists: dict[tuple[str, str], dict[str, str]] = {}

    def say(self, english: str) -> str:
        """Translate a constant, label or phrase. One with no translation stays in English."""
        return self._words.get(english, english)

    def phrase(self, name: str, **values: object) -> str:
        """Return one of the profile's [phrases], with its {placeholders} filled."""
        return fill(self.say(self._profile.phrases[name]), **values)

    def is_reworded(self, name: str) -> bool:
        """Has the library changed or translated one of the shipped [phrases]?"""
        shipped = self._profile.files[0].data["phrases"][name]
        return self._profile.phrases[name] != shipped or shipped in self._profile.translations.get(
            self.language, {}
        )

    def code_list(self, name: str, english: bool = False) -> dict[str, str]:
        """Return the words for each code in a list, such as "relators", with the profile's additions."""
        language = "en" if english else self.language
        if (name, language) not in self._lists:
            shipped = _shipped_list(name, language) if name in CODE_LISTS else {}
            words = shipped | self._profile.codes.get(name, {})
            if not english:
                words = {code: self.say(word) for code, word in words.items()}
            self._lists[name, language] = words
        return self._lists[name, language]


def fill(pattern: str, **values: object) -> str:
    """Fill the {placeholders} in a pattern. Unlike str.format, it leaves a stray or unknown brace alone."""
    filled, *rest = pattern.split("{")
    for piece in rest:
        name, brace, after = piece.partition("}")
        if brace and name in values:
            filled += f"{values[name]}{after}"
        else:
            filled += "{" + piece
    return filled


@cache
def _translations(language: str) -> dict[str, str]:
    """Return the shipped table from English to a language, which is empty if we have none."""
    path = DATA / "languages" / f"{language}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}


@cache
def _shipped_list(name: str, language: str) -> dict[str, str]:
    """Read a shipped code list in a language, or in English if it has no column for that language."""
    lines = (DATA / "codes" / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    header, *rows = (line.split("\t") for line in lines)
    column = header.index(language if language in header else "en")
    return {row[0]: row[column] for row in rows}
