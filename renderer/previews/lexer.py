"""Pygments lexers for keyed-in MARC fields, and for the text that `marc-render refresh` puts under them."""

import re
from collections.abc import Iterator

from pygments.lexer import Lexer
from pygments.token import Keyword, Name, Number, String, Text, _TokenType

Tokens = Iterator[tuple[int, _TokenType, str]]

_INDICATOR = r"(?:b/|[0-9#_\\])"
_CONTROL_FIELD = re.compile(r"[ \t]*(?P<tag>=?(?:(?i:LDR|LEADER|LBL)|00[0-9]))(?=[:.]?\s)")
_BARE_LEADER = re.compile(r"[0-9*#]{5}[a-z]{2}.{14}[0 #4][0 #5].*")
# A tag and its indicators, as in "245.10" (UKMARC), "24510" or "245 10". A year such as "1984." is no tag.
_FIELD = re.compile(
    r"[ \t]*(?!(?:1[4-9]|20)[0-9]{2}(?![0-9])[.,;)-])(?P<tag>=?[0-9]{3})(?:"
    r"(?P<ukmarc>\.[0-9#]{2}(?:[:/][0-9]+)*)(?![0-9])"
    rf"|(?P<compact>{_INDICATOR}{{1,2}})(?![0-9]{{3}}\b)"
    rf"|[ \t]+(?P<spaced>{_INDICATOR}(?: ?{_INDICATOR})?)(?=[\s$‡ǂ|]|_a|[^\W\da-z]|$)"
    r"|(?=[\s$‡ǂ|]))"
)
# For each delimiter, the pattern of a delimiter and its subfield code.
_SUBFIELDS = {
    "‡": re.compile(r"[‡ǂ] ?[a-z0-9]"),
    "$$": re.compile(r"\$\$[a-z0-9]"),
    "|": re.compile(r"(?<!\|)\|[a-z0-9]"),
    # A sum of money is data: "$12.95", or "for $5" before a word.
    "$": re.compile(r"\$[a-z]|\$(?![0-9][0-9,]*\.[0-9]{2}\b)(?!(?<=[a-z] \$)[0-9]+(?: [a-z/:]|[.,]|$))[0-9]"),
    "_": re.compile(r"(?<!\S)_[a-z0-9]"),
}
_FIRST_DELIMITER = re.compile(r"\s*(\$\$|[$|]|_(?=a))[a-z0-9]")
_LATER_DELIMITER = re.compile(r"(\$\$|[$|])[a-z]")


class MarcLexer(Lexer):
    """Highlights MARC fields in the styles of OCLC, LC, Sierra, MarcEdit, yaz-marcdump and UKMARC."""

    name = "MARC"
    aliases = ("marc",)
    filenames = ("*.mrk",)

    def get_tokens_unprocessed(self, text: str) -> Tokens:
        """Yield the position, type and text of each token, for Pygments."""
        delimiter = "$"
        for line in re.finditer(r".*\n|.+", text):
            tokens, delimiter = _tokenise_line(line[0], delimiter)
            position = line.start()
            for kind, value in tokens:
                if value:
                    yield position, kind, value
                    position += len(value)


class RenderedLexer(Lexer):
    """Leaves a `marc-rendered` block as plain text. Without it, Sphinx would warn of an unknown language."""

    name = "MARC rendering"
    aliases = ("marc-rendered",)

    def get_tokens_unprocessed(self, text: str) -> Tokens:
        """Yield the whole text as one plain token, for Pygments."""
        yield 0, Text, text


def _tokenise_line(line: str, delimiter: str) -> tuple[list[tuple[_TokenType, str]], str]:
    """Split a line into its tag, indicators, subfield codes and text.

    Return the tokens and the line's subfield delimiter, such as "$" or "|". `delimiter` is the previous
    line's delimiter, and is used if this line only continues a field.
    """
    tokens: list[tuple[_TokenType, str]] = []
    body = line.rstrip("\n")
    control_field = _CONTROL_FIELD.match(body)
    at = 0
    if not control_field and _BARE_LEADER.fullmatch(body):
        return [(String, body), (Text, line[len(body) :])], delimiter
    if start := control_field or _FIELD.match(body):
        for group, value in start.groupdict().items():
            if value:
                tokens += [
                    (Text, body[at : start.start(group)]),
                    (Name.Tag if group == "tag" else Number, value),
                ]
                at = start.end(group)
    if control_field:
        return [*tokens, (String, body[at:]), (Text, line[len(body) :])], delimiter
    if _SUBFIELDS["‡"].search(body):
        delimiter = "‡"
    elif start and (found := _FIRST_DELIMITER.match(body, at) or _LATER_DELIMITER.search(body, at)):
        delimiter = found[1]
    for code in _SUBFIELDS[delimiter].finditer(body, at):
        tokens += [(Text, body[at : code.start()]), (Keyword, code[0])]
        at = code.end()
    return [*tokens, (Text, line[at:])], delimiter
