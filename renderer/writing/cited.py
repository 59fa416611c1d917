"""A record's citation, tidied: the facts without their qualifiers, brackets and admissions."""

import re
from typing import NamedTuple
from urllib.parse import unquote

from renderer.describing.conversions import safe_url
from renderer.describing.description import Citation

_NUMBER = re.compile(r"[\dXx-]{8,17}")
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")
_UNKNOWN = re.compile(
    r"s\. ?[ln]\.?|sine (?:loco|nomine)|.* not identified|n\. ?p\.?|o\. ?o\.?", re.IGNORECASE
)
_DOI = re.compile(r"(?:doi: ?|https?://(?:dx\.)?doi\.org/)?(10\.\d{4,9}/\S+)", re.IGNORECASE)
# In words, as in "Vol. 3, no. 2, p. 14-22"; keyed, as in "volume:3"; or coded, as in "3:2".
_PART_OF_HOST = {
    part: re.compile(pattern, re.IGNORECASE)
    for part, pattern in {
        "volume": r"\b(?:v|vol|volume|bd|band|jg|jahrg|årg|t|tome)[.:]? ?(\d+)|^(\d+)(?::| ?\(\d{4}\))",
        "issue": r"\b(?:no|nr|number|issue|heft|h)[.:]? ?(\d+(?:[/-]\d+)?)|^\d+(?::| ?\(\d{4}\), ?)(\d+)",
        "pages": r"\b(?:pp?|pages?|s|seiten?)[.:]? ?\[?([a-z]?\d+\]?(?: ?[-–] ?\[?[a-z]?\d+)?)",
    }.items()
}
# "Thesis (Ph. D.)--Fen University, 1999"
_THESIS = re.compile(r"[^(]*?(?:\((.*?)\))? ?(?:--|—| [-–] ) ?(.*?)(?:,? \d{4})?")
_FROM_THESIS = re.compile(r"originally|based on|revis|abstract of|zugl|teilw", re.IGNORECASE)
_IMPRINT = re.compile(r"(?:(?P<place>[^:]*?) ?: )?(?P<publisher>.*?)(?:, [^,]*\d[^,]*)?")


class Name(NamedTuple):
    words: str
    is_body: bool


class Cited:
    """`kind` is a type of schema.org's."""

    def __init__(self, citation: Citation) -> None:
        self.citation = citation
        self.kind = self._kind()
        self.is_part = self.kind in ("Article", "Chapter")
        self.title = ": ".join(filter(None, [self.first("title"), self.first("subtitle")]))
        self.authors = self._names("author", "corporate-author", "co-author", "corporate-co-author")
        self.editors = self._names("editor")
        others, credited = self._names("contributor", "corporate-contributor"), {*self.authors, *self.editors}
        self.contributors = [name for name in others if name not in credited]
        self.publishers = self.imprint("publisher")
        self.year = self._year()
        addresses = citation.get("url", ())
        self.url = next((url for url in map(safe_url, addresses) if url.lower().startswith("http")), "")
        dois = filter(None, map(_DOI.fullmatch, [*citation.get("doi", ()), *map(unquote, addresses)]))
        self.doi = next((found[1] for found in dois), "")

    def _kind(self) -> str:
        kind, facts = self.citation["type"][0], self.citation
        if kind == "Chapter" and "host-isbn" not in facts and ("host-issn" in facts or self.part("issue")):
            return "Article"  # its host has the marks of a serial
        if (
            kind in ("Book", "Manuscript")
            and "thesis" in facts
            and not _FROM_THESIS.search(self.first("thesis"))
        ):
            return "Thesis"
        return kind

    def first(self, fact: str) -> str:
        values = self.citation.get(fact)
        return values[0] if values else ""

    def _names(self, *facts: str) -> list[Name]:
        names = [Name(words, "corporate" in fact) for fact in facts for words in self.citation.get(fact, ())]
        return list(dict.fromkeys(names))

    def _year(self) -> str:
        dates = list(self.citation.get("date", ()))
        if self.is_part:
            dates += [self._without_numbers(" ".join(self.citation.get("host-part", ())))]
            dates += self.citation.get("host-imprint", ())
        elif self.kind == "Thesis":  # the year of the degree, and not that of a microfilm
            dates.insert(0, self.first("thesis"))
        return found[0] if (found := _YEAR.search(" ".join(dates))) else ""

    @staticmethod
    def _without_numbers(text: str) -> str:
        """A page or an issue can be numbered like a year."""
        return _PART_OF_HOST["issue"].sub("", _PART_OF_HOST["pages"].sub("", re.sub(r"^\d+ ?\(", "(", text)))

    def imprint(self, fact: str) -> list[str]:
        """Return the first "place" or "publisher" in each. A chapter has its book's, if in the usual form."""
        values = self.citation.get(fact, ())
        if not values and self.kind == "Chapter":
            found = _IMPRINT.fullmatch(self.first("host-imprint")[:300])
            values = [found[fact]] if found and found["place"] else []
        names = []
        for value in values:
            name = (
                value.replace("[", "").replace("]", "").partition(" : ")[0].partition(" ; ")[0].strip(" ?,:;")
            )
            if name and not _UNKNOWN.fullmatch(name):
                names.append(name)
        return list(dict.fromkeys(names))

    def numbers(self, fact: str) -> list[str]:
        """Return the ISBNs or ISSNs, which for a part are its host's."""
        values = self.citation.get(f"host-{fact}" if self.is_part else fact, ())
        return list(dict.fromkeys([found[0] for found in map(_NUMBER.match, values) if found]))

    def part(self, name: str) -> str:
        """Return its "volume", "issue" or "pages" in its host."""
        found = _PART_OF_HOST[name].search(" ".join(self.citation.get("host-part", ())))
        return re.sub(r"[][ ]", "", found[found.lastindex or 0]).replace("–", "-") if found else ""

    @property
    def degree(self) -> str:
        return self.first("degree").strip("()") or self._in_thesis_note(1)

    @property
    def institution(self) -> str:
        return self.first("institution") or self._in_thesis_note(2)

    def _in_thesis_note(self, group: int) -> str:
        found = _THESIS.fullmatch(self.first("thesis")[:300])
        return (found[group] or "") if found else ""
