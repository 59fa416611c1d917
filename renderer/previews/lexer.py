"""Pygments lexers for typed MARC fields, and for the rendering that `marc-render refresh` puts under them."""

import re
from collections.abc import Iterator

from pygments.lexer import Lexer
from pygments.token import Keyword, Name, Number, String, Text, _TokenType

Tokens = Iterator[tuple[int, _TokenType, str]]

_MARK = r"(?:b/|[0-9#_\\])"
_FIXED = re.compile(r"[ \t]*(?P<tag>=?(?:(?i:LDR|LEADER|LBL)|00[0-9]))(?=[:.]?\s)")
_BARE_LEADER = re.compile(r"[0-9*#]{5}[a-z]{2}.{14}[0 #4][0 #5].*")
_FIELD = re.compile(
    r"[ \t]*(?!(?:1[4-9]|20)[0-9]{2}(?![0-9])[.,;)-])(?P<tag>=?[0-9]{3})(?:"
    r"(?P<ukmarc>\.[0-9#]{2}(?:[:/][0-9]+)*)(?![0-9])"
    rf"|(?P<compact>{_MARK}{{1,2}})(?![0-9]{{3}}\b)"
    rf"|[ \t]+(?P<spaced>{_MARK}(?: ?{_MARK})?)(?=[\s$‡ǂ|]|_a|[^\W\da-z]|$)"
    r"|(?=[\s$‡ǂ|]))"
)
_SUBFIELDS = {
    "‡": re.compile(r"[‡ǂ] ?[a-z0-9]"),
    "$$": re.compile(r"\$\$[a-z0-9]"),
    "|": re.compile(r"(?<!\|)\|[a-z0-9]"),
    # A sum of money is data: "$12.95", or "for $5" before a word.
    "$": re.compile(r"\$[a-z]|\$(?![0-9][0-9,]*\.[0-9]{2}\b)(?!(?<=[a-z] \$)[0-9]+(?: [a-z/:]|[.,]|$))[0-9]"),
    "_": re.compile(r"(?<!\S)_[a-z0-9]"),
}
_OPENING = re.compile(r"\s*(\$\$|[$|]|_(?=a))[a-z0-9]")
_INSIDE = re.compile(r"(\$\$|[$|])[a-z]")


class MarcLexer(Lexer):
    """MARC fields as OCLC, the Library of Congress, Sierra, MarcEdit, yaz-marcdump and UKMARC write them."""

    name = "MARC"
    aliases = ("marc",)
    filenames = ("*.mrk",)

    def get_tokens_unprocessed(self, text: str) -> Tokens:
        delimiter = "$"
        for line in re.finditer(r".*\n|.+", text):
            tokens, delimiter = _line(line[0], delimiter)
            position = line.start()
            for kind, value in tokens:
                if value:
                    yield position, kind, value
                    position += len(value)


class RenderedLexer(Lexer):
    """Plain text. It has a name so that a refreshed file builds in Sphinx without a warning."""

    name = "MARC rendering"
    aliases = ("marc-rendered",)

    def get_tokens_unprocessed(self, text: str) -> Tokens:
        yield 0, Text, text


def _line(line: str, delimiter: str) -> tuple[list[tuple[_TokenType, str]], str]:
    """Return a line's tokens and its delimiter, which a wrapped line inherits."""
    tokens: list[tuple[_TokenType, str]] = []
    body = line.rstrip("\n")
    fixed = _FIXED.match(body)
    at = 0
    if not fixed and _BARE_LEADER.fullmatch(body):
        return [(String, body), (Text, line[len(body) :])], delimiter
    if start := fixed or _FIELD.match(body):
        for group, value in start.groupdict().items():
            if value:
                tokens += [
                    (Text, body[at : start.start(group)]),
                    (Name.Tag if group == "tag" else Number, value),
                ]
                at = start.end(group)
    if fixed:
        return [*tokens, (String, body[at:]), (Text, line[len(body) :])], delimiter
    if _SUBFIELDS["‡"].search(body):
        delimiter = "‡"
    elif start and (found := _OPENING.match(body, at) or _INSIDE.search(body, at)):
        delimiter = found[1]
    for code in _SUBFIELDS[delimiter].finditer(body, at):
        tokens += [(Text, body[at : code.start()]), (Keyword, code[0])]
        at = code.end()
    return [*tokens, (Text, line[at:])], delimiter
