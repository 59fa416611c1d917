"""Tidying a record's citation for machines, by removing qualifiers, brackets and phrases such as "s.n."."""

import re
from typing import NamedTuple
from urllib.parse import unquote

from renderer.describing.conversions import safe_url
from renderer.describing.description import Citation

_ISBN_OR_ISSN = re.compile(r"[\dXx-]{8,17}")
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")
_UNKNOWN_IMPRINT = re.compile(
    r"s\. ?[ln]\.?|sine (?:loco|nomine)|.* not identified|n\. ?p\.?|o\. ?o\.?", re.IGNORECASE
)
_DOI = re.compile(r"(?:doi: ?|https?://(?:dx\.)?doi\.org/)?(10\.\d{4,9}/\S+)", re.IGNORECASE)
# An article's place in its host may be written "Vol. 3, no. 2, p. 14-22", "volume:3" or "3:2".
_PART_OF_HOST = {
    part: re.compile(pattern, re.IGNORECASE)
    for part, pattern in {
        "volume": r"\b(?:v|vol|volume|bd|band|jg|jahrg|årg|t|tome)[.:]? ?(\d+)|^(\d+)(?::| ?\(\d{4}\))",
        "issue": r"\b(?:no|nr|number|issue|heft|h)[.:]? ?(\d+(?:[/-]\d+)?)|^\d+(?::| ?\(\d{4}\), ?)(\d+)",
        "pages": r"\b(?:pp?|pages?|s|seiten?)[.:]? ?\[?([a-z]?\d+\]?(?: ?[-–] ?\[?[a-z]?\d+)?)",
    }.items()
}
# Finds the degree and the institution in "Thesis (Ph. D.)--Fen University, 1999".
_THESIS = re.compile(r"[^(]*?(?:\((.*?)\))? ?(?:--|—| [-–] ) ?(.*?)(?:,? \d{4})?")
_FROM_THESIS = re.compile(r"originally|based on|revis|abstract of|zugl|teilw", re.IGNORECASE)
_IMPRINT = re.compile(r"(?:(?P<place>[^:]*?) ?: )?(?P<publisher>.*?)(?:, [^,]*\d[^,]*)?")


class CitedName(NamedTuple):
    """The name of a person, or of a corporate body."""

    words: str
    is_body: bool


class TidyCitation:
    """The facts of a citation, in the plain form that JSON-LD and COinS need.

    `kind` is a schema.org type, such as "Book". `is_part` is true of an article or a chapter.
    """

    def __init__(self, citation: Citation) -> None:
        self.citation = citation
        self.kind = self._schema_type()
        self.is_part = self.kind in ("Article", "Chapter")
        self.title = ": ".join(filter(None, [self.first("title"), self.first("subtitle")]))
        self.authors = self._names("author", "corporate-author", "co-author", "corporate-co-author")
        self.editors = self._names("editor")
        others = self._names("contributor", "corporate-contributor")
        credited = {*self.authors, *self.editors}
        self.contributors = [name for name in others if name not in credited]
        self.publishers = self.imprint("publisher")
        self.year = self._year()
        addresses = citation.get("url", ())
        self.url = next((url for url in map(safe_url, addresses) if url.lower().startswith("http")), "")
        dois = filter(None, map(_DOI.fullmatch, [*citation.get("doi", ()), *map(unquote, addresses)]))
        self.doi = next((found[1] for found in dois), "")

    def _schema_type(self) -> str:
        """Return the schema.org type: the one that the leader gives, refined by the host or a thesis note."""
        kind, facts = self.citation["type"][0], self.citation
        if kind == "Chapter" and "host-isbn" not in facts and ("host-issn" in facts or self.part("issue")):
            return "Article"  # a host with an ISSN or an issue number is a serial
        if (
            kind in ("Book", "Manuscript")
            and "thesis" in facts
            and not _FROM_THESIS.search(self.first("thesis"))
        ):
            return "Thesis"
        return kind

    def first(self, fact: str) -> str:
        """Return the first value of a fact, such as "edition", or "" if the record has none."""
        values = self.citation.get(fact)
        return values[0] if values else ""

    def _names(self, *facts: str) -> list[CitedName]:
        """Return the distinct names that these facts give, such as "author" and "co-author"."""
        names = [
            CitedName(words, "corporate" in fact) for fact in facts for words in self.citation.get(fact, ())
        ]
        return list(dict.fromkeys(names))

    def _year(self) -> str:
        """Return the year of publication, or "". An article or chapter with no date uses its host's date."""
        dates = list(self.citation.get("date", ()))
        if self.is_part:
            dates += [self._without_issue_and_pages(" ".join(self.citation.get("host-part", ())))]
            dates += self.citation.get("host-imprint", ())
        elif self.kind == "Thesis":  # the year of the degree, and not that of a microfilm
            dates.insert(0, self.first("thesis"))
        found = _YEAR.search(" ".join(dates))
        return found[0] if found else ""

    @staticmethod
    def _without_issue_and_pages(text: str) -> str:
        """Remove the volume, issue and page numbers that could be taken for a year, as in "p. 1914"."""
        text = re.sub(r"^\d+ ?\(", "(", text)
        text = _PART_OF_HOST["pages"].sub("", text)
        return _PART_OF_HOST["issue"].sub("", text)

    def imprint(self, fact: str) -> list[str]:
        """Return the places of publication or the publishers, depending on `fact`: "place" or "publisher".

        Brackets are removed, and phrases such as "s.n." are left out. If a chapter has no value of its own,
        the host book's imprint is used, provided that it has the form "Leeds : Moor Press, 1985".
        """
        values = self.citation.get(fact, ())
        if not values and self.kind == "Chapter":
            found = _IMPRINT.fullmatch(self.first("host-imprint")[:300])
            values = [found[fact]] if found and found["place"] else []
        names = []
        for value in values:
            unbracketed = value.replace("[", "").replace("]", "")
            name = unbracketed.partition(" : ")[0].partition(" ; ")[0].strip(" ?,:;")
            if name and not _UNKNOWN_IMPRINT.fullmatch(name):
                names.append(name)
        return list(dict.fromkeys(names))

    def numbers(self, fact: str) -> list[str]:
        """Return the ISBNs or the ISSNs, depending on `fact`: "isbn" or "issn".

        For an article or chapter, return the numbers of the host journal or book.
        """
        values = self.citation.get(f"host-{fact}" if self.is_part else fact, ())
        return list(dict.fromkeys([found[0] for found in map(_ISBN_OR_ISSN.match, values) if found]))

    def part(self, name: str) -> str:
        """Return the "volume", "issue" or "pages" at which an article or chapter is found in its host."""
        found = _PART_OF_HOST[name].search(" ".join(self.citation.get("host-part", ())))
        return re.sub(r"[][ ]", "", found[found.lastindex or 0]).replace("–", "-") if found else ""

    @property
    def degree(self) -> str:
        """The degree for which a thesis was written, such as "Ph. D."."""
        return self.first("degree").strip("()") or self._in_thesis_note(1)

    @property
    def institution(self) -> str:
        """The institution that granted a thesis's degree."""
        return self.first("institution") or self._in_thesis_note(2)

    def _in_thesis_note(self, group: int) -> str:
        """Return the degree (group 1) or the institution (group 2) from a thesis note, or ""."""
        found = _THESIS.fullmatch(self.first("thesis")[:300])
        return (found[group] or "") if found else ""
