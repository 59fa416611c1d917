"""Sets the header of a continuation card: the heading, a short title, the date and the card's number."""

import re

from renderer.cards.content.main_entry import ContinuationHeader
from renderer.cards.measuring.breaking import shorten_cleanly, shorten_to_fit
from renderer.cards.measuring.measure import Measure
from renderer.cards.measuring.rulers import Ruler
from renderer.cards.text import ITALIC, CardLine, Style

_TITLE, _HEADING = Style("title"), Style("heading")
# The dates at the end of a person's name, such as ", 1877-1953." or ", active 16th century".
_DATES_OF_NAME = re.compile(r", [^,()\d]{0,15}\d[^,()]*$")
_OPENING_OMISSION = re.compile(r"(?:\S+ )?\.\.\. (?=\w)")
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_SPAN_OF_YEARS = re.compile(r"(?<!\d)\d{4}-[c©]?\d{4}(?!\d)")
# The number of a part in a title, as in "Tides. Volume 2, The North Sea."
_NUMBERED_PART = re.compile(r"[.,:] ([^\W\d_]{1,8}\.? (?:\d{1,3}|[IVX]{1,4}))(?=[.,:](?: (?!\d{4})|$))")
_BETWEEN_YEARS = re.compile(r"between (\d{4}) and (\d{4})")
_SUPPLIED_YEAR = re.compile(r"(?:(?<= \[)|(?<=i\.e\. ))(?:1\d|20)\d\d(?!\d)")
_LONGEST_DATE = len("c1990-1995")
# A date in brackets may be a little longer, because "[after 1990]" cut to "1990" would seem certain.
_LONGEST_SUPPLIED_DATE = len("[after 1990]")


class HeaderLines:
    """One entry's header, in one size of type. The heading has one line, and the rest share another."""

    def __init__(self, header: ContinuationHeader, measure: Measure) -> None:
        self._header = header
        self._measure = measure
        self._indent = measure.indentions[1 if header.heading else 0]
        self._heading_lines = [self._heading_line()] if header.heading else []
        self._titles: dict[float, str] = {}  # the title and date, by the width that they were fitted to

    def lines(self, label: str) -> list[CardLine]:
        """Return the header's lines for the card that has this `label`, such as "(Card 2)"."""
        measure, ruler = self._measure, self._measure.ruler(_TITLE)
        label = shorten_to_fit(label, measure.width - self._indent, ruler)
        room = measure.width - self._indent - ruler.width(" " + label)
        if room not in self._titles:
            self._titles[room] = self._title_and_date(room)
        text = f"{self._titles[room]} {label}".strip()
        return [*self._heading_lines, CardLine(text, self._indent, measure.leading(_TITLE), _TITLE)]

    def _heading_line(self) -> CardLine:
        """Fit the heading on one line. Relator terms are dropped first, then dates, and then other words."""
        measure, ruler = self._measure, self._measure.ruler(_HEADING)
        room = measure.width - measure.indentions[0]
        text = measure.printed_form(self._header.heading)
        if ruler.width(text) > room:
            name = _without_relators(self._header.heading)
            text = measure.printed_form(name)
            if ruler.width(text) > room:
                text = shorten_cleanly(_DATES_OF_NAME.sub("", text), room, ruler)
        return CardLine(text, measure.indentions[0], measure.leading(_HEADING), _HEADING)

    def _title_and_date(self, room: float) -> str:
        """Return as much of the title and the date as fits in the width `room`, which may be nothing."""
        measure, ruler = self._measure, self._measure.ruler(_TITLE)
        title, date = measure.printed_form(self._header.title), measure.printed_form(self._header.date)
        if title and not title.endswith((".", "?", "!")):
            title += "."
        if date.lstrip("[< ").startswith("-"):  # a closing date alone, such as "-1995"
            date = ""
        whole = f"{title} {date}".strip()
        if ruler.width(whole) <= room:
            return whole
        date = _short_date(date)
        # The date prints only if it leaves room for the title, or for about 16 characters of it.
        least_title = min(ruler.width(title), ruler.width("0" * 16))
        part = _NUMBERED_PART.search(title)
        if part and ruler.width(title[: part.end()] + ".") <= room:  # the title and its part matter more
            least_title = ruler.width(title[: part.end()] + ".")
        if date and room - ruler.width(" " + date) >= least_title:
            room -= ruler.width(" " + date)
        else:
            date = ""
        if ruler.width(title) > room:
            if room <= ruler.width("0" * 6):
                return date
            title = _shortened_title(_without_opening_omission(title), room, ruler)
        return f"{title} {date}".strip()


def _shortened_title(title: str, room: float, ruler: Ruler) -> str:
    """Shorten a title so that it is no wider than `room`.

    If the title names a numbered part, the words before the part are cut and the part is kept. That is done
    only if there is room for both the part and the title's first word.
    """
    part = _NUMBERED_PART.search(title)
    if part and ruler.width(title) > room:
        left = room - ruler.width(f" {part[1]}.")
        if left >= ruler.width(title.split()[0] + " ..."):
            return f"{shorten_cleanly(title[: part.start() + 1], left, ruler)} {part[1]}."
    return shorten_cleanly(title, room, ruler)


def _without_relators(heading: str) -> str:
    """Cut a heading before its first relator term, such as "editor", which is known by its ITALIC marker."""
    return heading.partition(" " + ITALIC)[0].rstrip(",")


def _without_opening_omission(title: str) -> str:
    """Drop a mark of omission from the start of a title, where it could be taken for a second cut.

    "The ... annual report of the Harbour Trust" gives "Annual report of the Harbour Trust".
    """
    omission = _OPENING_OMISSION.match(title)
    if not omission:
        return title
    rest = title[omission.end() :]
    return rest[0].upper() + rest[1:]


def _short_date(date: str) -> str:
    """Return a short date of publication unchanged, and only the year or years of a long one.

    A year that the cataloguer supplied is preferred, so "2024 [1967]" gives "1967". A date with no year of
    four digits gives "".
    """
    if len(date) <= (_LONGEST_SUPPLIED_DATE if date.startswith("[") else _LONGEST_DATE):
        return date
    if between := _BETWEEN_YEARS.search(date):
        return f"[{between[1]}-{between[2]}]"
    if span := _SPAN_OF_YEARS.search(date):
        return re.sub("[c©]", "", span[0])
    year = _SUPPLIED_YEAR.search(date) or _YEAR.search(date)
    if not year:
        return ""
    is_open = date.rstrip("]").endswith("-")
    return year[0] + "-" if is_open else year[0]
