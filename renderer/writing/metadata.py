"""A record's citation for machines: schema.org JSON-LD, and a COinS (OpenURL ContextObject in a span)."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import quote_plus

from markupsafe import Markup

from renderer.describing.description import Citation

_NUMBER = re.compile(r"[\dXx-]{8,17}")
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")
_UNKNOWN = re.compile(
    r"s\. ?[ln]\.?|sine (?:loco|nomine)|.* not identified|n\. ?p\.?|o\. ?o\.?", re.IGNORECASE
)
_AFTER_NAME = re.compile(r" \(.*|,[^,]*\d.*")  # a fuller form, and dates
_PART_OF_HOST = {
    "volume": re.compile(r"\b(?:v|vol|volume|bd|jg|jahrg|t|tome)\.? ?(\d+)|^(\d+):", re.IGNORECASE),
    "issue": re.compile(r"\b(?:no|nr|number|issue|heft|h)\.? ?(\d+)|^\d+:(\d+)", re.IGNORECASE),
    "pages": re.compile(r"\b(?:pp?|pages?|s)\.? ?\[?(\d+\]?(?:-\[?\d+)?)", re.IGNORECASE),
}
_QUOTED = [quote_plus(chr(code)) for code in range(128)]
_ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False)
# The names that Zotero reads from rft.type.
_ITEM_TYPES = {
    "VideoObject": "videoRecording",
    "MusicRecording": "audioRecording",
    "AudioObject": "audioRecording",
    "Map": "map",
    "VisualArtwork": "artwork",
    "Manuscript": "manuscript",
}


def json_ld(citation: Citation) -> Markup:
    kind = _kind(citation)
    data: dict[str, Any] = {"@context": "https://schema.org", "@type": kind}
    if title := _title(citation):
        data["name"] = title
    for fact, key, agent in (
        ("author", "author", "Person"),
        ("corporate-author", "author", "Organization"),
        ("co-author", "author", "Person"),
        ("editor", "editor", "Person"),
        ("contributor", "contributor", "Person"),
        ("publisher", "publisher", "Organization"),
        ("host", "isPartOf", "CreativeWork"),
    ):
        if fact in citation and (names := _values(citation, fact)):
            data.setdefault(key, []).extend({"@type": agent, "name": name} for name in names)
    if year := _year(citation):
        data["datePublished"] = year
    if kind == "Book" and (isbn := _values(citation, "isbn")):
        data["isbn"] = isbn
    if kind == "Book" and "edition" in citation:
        data["bookEdition"] = citation["edition"][0]
    if kind == "Periodical" and (issn := _values(citation, "issn")):
        data["issn"] = issn[0]
    if kind in ("Article", "Chapter") and (pages := _part_of_host(citation, "pages")):
        data["pagination"] = pages
    # Escaped so that no record can close the script element or open a comment in it.
    return Markup(
        _ENCODER.encode(data).replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026")
    )


def coins(citation: Citation) -> str:
    kind = _kind(citation)
    form = {
        "Book": "book",
        "SheetMusic": "book",
        "Chapter": "book",
        "Article": "journal",
        "Periodical": "journal",
    }.get(kind, "dc")
    pairs = _dublin_core(citation, kind) if form == "dc" else _printed(citation, kind)
    return f"ctx_ver=Z39.88-2004&rft_val_fmt=info%3Aofi%2Ffmt%3Akev%3Amtx%3A{form}" + "".join(
        [f"&rft.{key}={_quoted(value)}" for key, value in pairs if value]
    )


def _quoted(value: str) -> str:
    """A table does for ASCII what `quote_plus` does, in a quarter of the time."""
    return value.translate(_QUOTED) if value.isascii() else quote_plus(value)


def _printed(citation: Citation, kind: str) -> Iterator[tuple[str, str]]:
    yield "genre", {"Chapter": "bookitem", "Article": "article", "Periodical": "journal"}.get(kind, "book")
    own = "jtitle" if kind in ("Article", "Periodical") else "btitle"
    if kind in ("Article", "Chapter"):
        pages = _part_of_host(citation, "pages")
        yield from (("atitle", _title(citation)), (own, _first(citation, "host")))
        yield from ((part, _part_of_host(citation, part)) for part in ("volume", "issue"))
        yield from (("pages", pages), *zip(("spage", "epage"), pages.split("-"), strict=False))
        yield from (("issn", _first(citation, "host-issn")), ("isbn", _first(citation, "host-isbn")))
    else:
        yield own, _title(citation)
        for key, fact in (
            ("edition", "edition"),
            ("place", "place"),
            ("pub", "publisher"),
            ("isbn", "isbn"),
            ("issn", "issn"),
        ):
            yield key, _first(citation, fact)
    yield from (("au", name) for name in _authors(citation))
    yield from (("aucorp", _first(citation, "corporate-author")), ("date", _year(citation)))


def _dublin_core(citation: Citation, kind: str) -> Iterator[tuple[str, str]]:
    yield from (("type", _ITEM_TYPES.get(kind, "")), ("title", _title(citation)))
    yield from (("creator", name) for name in [*_authors(citation), _first(citation, "corporate-author")])
    others = [*citation.get("editor", ()), *citation.get("contributor", ())]
    yield from (("contributor", _AFTER_NAME.sub("", name)) for name in others)
    yield from (("publisher", _first(citation, "publisher")), ("date", _year(citation)))


def _kind(citation: Citation) -> str:
    """A part of a monograph is a chapter, unless its host has the marks of a serial."""
    kind = citation["type"][0]
    if (
        kind == "Chapter"
        and ("host-issn" in citation or _part_of_host(citation, "issue"))
        and "host-isbn" not in citation
    ):
        return "Article"
    return kind


def _title(citation: Citation) -> str:
    return ": ".join([*citation.get("title", ())[:1], *citation.get("subtitle", ())[:1]])


def _authors(citation: Citation) -> list[str]:
    """Zotero would take a name's dates for part of it."""
    return [
        _AFTER_NAME.sub("", name)
        for name in [*citation.get("author", ())[:1], *citation.get("co-author", ())]
    ]


def _year(citation: Citation) -> str:
    facts = (
        ("date", "host-part", "host-imprint") if citation["type"][0] in ("Article", "Chapter") else ("date",)
    )
    for value in (value for fact in facts for value in citation.get(fact, ())):
        if found := _YEAR.search(_PART_OF_HOST["pages"].sub("", value) if len(facts) > 1 else value):
            return found[0]
    return ""


def _part_of_host(citation: Citation, part: str) -> str:
    found = _PART_OF_HOST[part].search(" ".join(citation.get("host-part", ())))
    return re.sub(r"[][]", "", found[found.lastindex or 0]) if found else ""


def _first(citation: Citation, fact: str) -> str:
    return next(iter(_values(citation, fact)), "") if fact in citation else ""


def _values(citation: Citation, fact: str) -> Sequence[str]:
    """Return a fact's values, without the qualifiers, brackets and admissions that they are recorded with."""
    values = citation.get(fact, ())
    if fact.endswith(("isbn", "issn")):
        return [found[0] for value in values if (found := _NUMBER.match(value))]
    if fact in ("place", "publisher"):
        plain = [value.replace("[", "").replace("]", "").strip(" ?,") for value in values]
        return [value for value in plain if value and not _UNKNOWN.fullmatch(value)]
    return values
