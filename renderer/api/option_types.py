"""The fixed choices of the public API's options, as types that an editor can offer and check."""

from collections.abc import Iterable
from typing import Literal

ViewName = Literal["full", "brief", "isbd", "marc", "history"]
Purpose = Literal["cards", "display"]
Severity = Literal["error", "advice"]

CardKind = Literal[
    "full", "main", "shelflist", "subject", "name", "title", "series", "place", "system", "reference"
]
LabelKind = Literal["spine", "pocket", "barcode"]
# Any string is allowed too, because one string may list several kinds, as "main,subject" does.
CardKinds = CardKind | str | Iterable[CardKind | str]
LabelKinds = LabelKind | str | Iterable[LabelKind | str]

CatalogueKind = Literal["dictionary", "divided"]
AddedEntries = Literal["auto", "full", "short"]
SubjectHeadings = Literal["capitals", "red"]
StyleName = Literal["typed", "typeset"]

ListOrder = Literal["shelf", "author", "title", "subject", "accession"]
Paper = Literal["a4", "letter"]

ListFormat = Literal["text", "html", "pdf"]
PrintFormat = Literal["text", "html", "pdf", "json", "png"]
DisplayFormat = Literal["html", "text", "json"]
ProblemFormat = Literal["text", "json"]
CalibrationFormat = Literal["pdf", "html"]
MarcFormat = Literal["marcxml", "iso2709", "json"]
InputFormat = Literal["iso2709", "marcxml", "json", "mrk", "aleph", "typed", "spreadsheet"]
