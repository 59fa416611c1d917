"""A record's citation for machines: schema.org JSON-LD, and a COinS (OpenURL ContextObject in a span)."""

import json
import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import quote_plus

from markupsafe import Markup

from renderer.describing.description import Citation

_NUMBER = re.compile(r"[\dXx-]{8,17}")
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False)
# For each type: the OpenURL format, its genre, and its key for each fact.
_PRINTED = {"author": "au", "corporate-author": "aucorp", "contributor": "au", "date": "date", "issn": "issn"}
_BOOK = (
    "book",
    "book",
    {
        "title": "btitle",
        "edition": "edition",
        "place": "place",
        "publisher": "pub",
        "isbn": "isbn",
        **_PRINTED,
    },
)
_CREATORS = {"author": "creator", "corporate-author": "creator", "contributor": "contributor"}
_OPENURL = {
    "Book": _BOOK,
    "Periodical": ("journal", "journal", {"title": "jtitle", **_PRINTED}),
    "Article": ("journal", "article", {"title": "atitle", "host": "jtitle", **_PRINTED}),
}
_DUBLIN_CORE = "dc", "", {"title": "title", "publisher": "publisher", "date": "date", **_CREATORS}


def json_ld(citation: Citation) -> Markup:
    kind = citation["type"][0]
    data: dict[str, Any] = {"@context": "https://schema.org", "@type": kind}
    if "title" in citation:
        data["name"] = citation["title"][0]
    for fact, key, agent in (
        ("author", "author", "Person"),
        ("corporate-author", "author", "Organization"),
        ("contributor", "contributor", "Person"),
        ("publisher", "publisher", "Organization"),
        ("host", "isPartOf", "CreativeWork"),
    ):
        if fact in citation:
            data[key] = [{"@type": agent, "name": name} for name in citation[fact]]
    if year := _values(citation, "date"):
        data["datePublished"] = year[0]
    if kind == "Book" and (isbn := _values(citation, "isbn")):
        data["isbn"] = isbn
    if kind == "Book" and "edition" in citation:
        data["bookEdition"] = citation["edition"][0]
    if kind == "Periodical" and (issn := _values(citation, "issn")):
        data["issn"] = issn[0]
    # Escaped so that no record can close the script element or open a comment in it.
    return Markup(
        _ENCODER.encode(data).replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026")
    )


def coins(citation: Citation) -> str:
    form, genre, keys = _OPENURL.get(citation["type"][0], _DUBLIN_CORE)
    pairs = [f"ctx_ver=Z39.88-2004&rft_val_fmt=info%3Aofi%2Ffmt%3Akev%3Amtx%3A{form}"]
    pairs += [f"rft.genre={genre}"] if genre else []
    for fact, key in keys.items():
        if fact in citation:
            values = _values(citation, fact)
            pairs += [
                f"rft.{key}={quote_plus(value)}"
                for value in (values if fact == "contributor" else values[:1])
            ]
    return "&".join(pairs)


def _values(citation: Citation, fact: str) -> Sequence[str]:
    """Return a fact's values, without the qualifiers and brackets that a date or number is recorded with."""
    values = citation.get(fact, ())
    if fact == "date":
        return [found[0] for value in values if (found := _YEAR.search(value))]
    if fact in ("isbn", "issn"):
        return [found[0] for value in values if (found := _NUMBER.match(value))]
    return values
