"""A record's citation for machines: schema.org JSON-LD, and a COinS (OpenURL ContextObject in a span).

Where OpenURL leaves a choice, or has no key, the COinS is written for the way in which Zotero reads it.
"""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote, quote_plus

from markupsafe import Markup

from renderer.describing.description import Citation
from renderer.writing.cited import CitedName, TidyCitation

Pairs = Iterator[tuple[str, str]]

# Matches what follows the name in "Quill, A. (Ann), 1950-". Zotero would take it for part of the forename.
_AFTER_NAME = re.compile(r" \(.*|, (?:[a-z.]+ )*-?\d.*| \d.*")
_ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False)
# OpenURL's format and genre for each schema.org type. Any other type uses the Dublin Core format.
_OPENURL_FORMATS = {
    "Book": ("book", "book"),
    "SheetMusic": ("book", "book"),
    "Chapter": ("book", "bookitem"),
    "Article": ("journal", "article"),
    "Periodical": ("journal", "journal"),
    "Thesis": ("dissertation", ""),
}
# Zotero's item types, for rft.type. Without that key, Zotero saves a Dublin Core citation as a web page.
_ITEM_TYPES = {
    "VideoObject": "videoRecording",
    "MusicRecording": "audioRecording",
    "AudioObject": "audioRecording",
    "Map": "map",
    "VisualArtwork": "artwork",
    "Manuscript": "manuscript",
}


class Metadata:
    """Provides the functions `json_ld` and `coins` to one record's template, tidying its citation once."""

    def __init__(self) -> None:
        self._last: TidyCitation | None = None

    def json_ld(self, citation: Citation) -> Markup:
        """Return the citation as schema.org JSON-LD, safe to put in a script element."""
        return _json_ld(self._tidy(citation))

    def coins(self, citation: Citation) -> str:
        """Return the citation as an OpenURL query, for the title attribute of a COinS span."""
        return _coins(self._tidy(citation))

    def _tidy(self, citation: Citation) -> TidyCitation:
        """Return the tidied citation, reusing the last one if the citation is the same."""
        if self._last is None or self._last.citation is not citation:
            self._last = TidyCitation(citation)
        return self._last


def _json_ld(cited: TidyCitation) -> Markup:
    """Build the schema.org JSON-LD for a citation."""
    data = _schema_object(
        cited.kind,
        name=cited.title,
        author=_schema_names(cited.authors),
        editor=_schema_names(cited.editors),
        contributor=_schema_names(cited.contributors),
        publisher=[_schema_object("Organization", name=name) for name in cited.publishers],
        isPartOf=list(_containing_works(cited)),
        datePublished=cited.year,
        url=cited.url,
        sameAs=cited.doi and f"https://doi.org/{quote(cited.doi)}",
        **_properties_of_type(cited),
    )
    text = _ENCODER.encode({"@context": "https://schema.org", **data})
    # Escaped so that no record can close the script element or open a comment in it.
    return Markup(text.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"))


def _schema_object(kind: str, **properties: Any) -> dict[str, Any]:
    """Return a schema.org object of this type, with those of the properties that are not empty."""
    return {"@type": kind, **{key: value for key, value in properties.items() if value}}


def _schema_names(names: Iterable[CitedName]) -> list[dict[str, Any]]:
    """Return each name as a schema.org Person or Organization."""
    return [_schema_object("Organization" if name.is_body else "Person", name=name.words) for name in names]


def _properties_of_type(cited: TidyCitation) -> dict[str, Any]:
    """Return the properties that schema.org allows only for this type of work, such as a book's ISBN."""
    if cited.kind == "Book":
        return {"isbn": cited.numbers("isbn"), "bookEdition": cited.first("edition")}
    if cited.kind == "Periodical":
        return {"issn": _first(cited.numbers("issn"))}
    if cited.kind == "Thesis":
        university = cited.institution and _schema_object("Organization", name=cited.institution)
        return {"inSupportOf": cited.degree, "sourceOrganization": university}
    return {"pagination": cited.part("pages")} if cited.is_part else {}


def _containing_works(cited: TidyCitation) -> Iterator[dict[str, Any]]:
    """Yield the values of `isPartOf`: the host, an article's volume and issue, and the series."""
    if host := cited.first("host"):
        if cited.kind == "Article":
            yield _schema_object("Periodical", name=host, issn=_first(cited.numbers("issn")))
            if volume := cited.part("volume"):
                yield _schema_object("PublicationVolume", volumeNumber=volume)
            if issue := cited.part("issue"):
                yield _schema_object("PublicationIssue", issueNumber=issue)
        elif cited.kind == "Chapter":
            yield _schema_object("Book", name=host, isbn=cited.numbers("isbn"))
        else:
            yield _schema_object("CreativeWork", name=host)
    if series := cited.first("series"):
        yield _schema_object("CreativeWorkSeries", name=series)


def _coins(cited: TidyCitation) -> str:
    """Build the OpenURL query of a COinS for a citation."""
    form, genre = _OPENURL_FORMATS.get(cited.kind, ("dc", ""))
    pairs = [
        ("genre", genre),
        *_title_pairs(cited, form),
        *_name_pairs(cited, form),
        *_publication_pairs(cited, form),
    ]
    identifiers = [cited.doi and f"info:doi/{cited.doi}", cited.url]
    return "".join(
        [f"ctx_ver=Z39.88-2004&rft_val_fmt=info%3Aofi%2Ffmt%3Akev%3Amtx%3A{form}"]
        + [f"&rft.{key}={quote_plus(value)}" for key, value in pairs if value]
        + [f"&rft_id={quote_plus(value)}" for value in identifiers if value]
    )


def _title_pairs(cited: TidyCitation, form: str) -> Pairs:
    """Yield the OpenURL keys and values for the titles. `form` is the OpenURL format, such as "book"."""
    if form == "dc" or cited.kind == "Periodical":
        # Zotero has no item type for a serial, and would save one as an article with no title.
        # Giving the type "document" before the title prevents that.
        yield "type", _ITEM_TYPES.get(cited.kind, "document")
    if cited.is_part:
        yield "atitle", cited.title
        yield "jtitle" if form == "journal" else "btitle", cited.first("host")
    else:
        yield "btitle" if form == "book" else "title", cited.title
    if cited.kind == "Periodical":
        yield "jtitle", cited.title  # for link resolvers
    yield "series", cited.first("series")


def _name_pairs(cited: TidyCitation, form: str) -> Pairs:
    """Yield the OpenURL keys and values for the authors and contributors.

    Zotero splits every name into forename and surname, except under the key `aucorp`. That key is only for
    authors, so a corporate contributor is left out. OpenURL has no key for an editor, who is given as a
    contributor.
    """
    for name in cited.authors:
        if not name.is_body:
            yield "creator" if form == "dc" else "au", _AFTER_NAME.sub("", name.words)
    for name in reversed(cited.authors):  # reversed, since Zotero puts each corporate body first
        if name.is_body:
            yield "aucorp", name.words
    for name in cited.editors + cited.contributors:
        if not name.is_body:
            yield "contributor", _AFTER_NAME.sub("", name.words)


def _publication_pairs(cited: TidyCitation, form: str) -> Pairs:
    """Yield the OpenURL keys and values for the pages, imprint, date and standard numbers."""
    if cited.is_part:
        pages = cited.part("pages")
        yield from (("volume", cited.part("volume")), ("issue", cited.part("issue")), ("pages", pages))
        yield from zip(("spage", "epage"), pages.split("-"), strict=False)
    if form == "dissertation":
        yield from (("inst", cited.institution or _first(cited.publishers)), ("degree", cited.degree))
    elif cited.kind != "Article":
        yield from (("edition", cited.first("edition")), ("place", _first(cited.imprint("place"))))
        yield "publisher" if form == "dc" else "pub", _first(cited.publishers)
    yield "date", cited.year
    for key in "isbn", "issn":
        yield key, _first(cited.numbers(key))


def _first(values: list[str]) -> str:
    return values[0] if values else ""
