"""The `record` that a library's own templates get: a description, with the record's plain identifiers."""

from pymarc import Record

from renderer.describing import identifiers
from renderer.describing.description import Description


class TemplateRecord(Description):
    """A description whose identifiers are read from the MARC record when a template asks for them.

    Each identifier is "" if the record has none. No profile affects them.
    """

    _marc: Record

    @classmethod
    def of(cls, description: Description, marc: Record) -> "TemplateRecord":
        """Return the description of the record `marc`, with that record's identifiers."""
        record = cls._make(description)
        record._marc = marc
        return record

    @property
    def isbns(self) -> list[str]:
        return identifiers.isbns_of(self._marc)

    @property
    def isbn(self) -> str:
        return next(iter(self.isbns), "")

    @property
    def issn(self) -> str:
        return identifiers.issn_of(self._marc)

    @property
    def doi(self) -> str:
        return identifiers.doi_of(self._marc)

    @property
    def lccn(self) -> str:
        return identifiers.number_from("DLC", self._marc)

    @property
    def oclc(self) -> str:
        return identifiers.number_from("OCoLC", self._marc)
