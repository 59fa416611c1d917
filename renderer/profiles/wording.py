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
    """Profiles are written in English; another language is a table from English to that language."""

    def __init__(self, profile: Profile, language: str = "en") -> None:
        known = dict.fromkeys((*LANGUAGES, *profile.translations))
        if language not in known:
            raise RendererError(f"no language {language!r}: the languages are {', '.join(known)}")
        self.language = language
        self._profile = profile
        self._words = _translations(language) | profile.translations.get(language, {})
        self._lists: dict[tuple[str, str], dict[str, str]] = {}

    def say(self, english: str) -> str:
        return self._words.get(english, english)

    def phrase(self, name: str, **values: object) -> str:
        """Return one of the profile's [phrases], with its {placeholders} filled."""
        return fill(self.say(self._profile.phrases[name]), **values)

    def code_list(self, name: str, english: bool = False) -> dict[str, str]:
        language = "en" if english else self.language
        if (name, language) not in self._lists:
            own = self._profile.codes.get(name, {})
            shipped = _shipped_list(name, language) if name in CODE_LISTS else {}
            words = shipped | own
            self._lists[name, language] = words if english else {c: self.say(w) for c, w in words.items()}
        return self._lists[name, language]


def fill(pattern: str, **values: object) -> str:
    """Unlike str.format, this takes any text: a stray brace in a profile is only a brace."""
    first, *rest = pattern.split("{")
    for piece in rest:
        name, brace, after = piece.partition("}")
        first += f"{values[name]}{after}" if brace and name in values else "{" + piece
    return first


@cache
def _translations(language: str) -> dict[str, str]:
    path = DATA / "languages" / f"{language}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}


@cache
def _shipped_list(name: str, language: str) -> dict[str, str]:
    lines = (DATA / "codes" / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    header, *rows = (line.split("\t") for line in lines)
    column = header.index(language if language in header else "en")
    return {row[0]: row[column] for row in rows}
