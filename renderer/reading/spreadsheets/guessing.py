"""Guesses what a column with an unknown heading holds. A guess is offered to the user, and never applied."""

import re
from collections.abc import Container, Sequence

from stdnum import isbn

from renderer.reading.spreadsheets.columns import Vocabulary, heading_key
from renderer.reading.spreadsheets.name_words import NameWords

_CALL_NUMBER = (
    r"(?:[A-Z]{1,4}[ /])?(?:[0-9]{3}[.,][0-9]+|[0-9]{3}(?= [A-Z])|FIC|JF|REF|[FEB](?= [A-Z])"
    r"|[A-Z]{1,3} ?[0-9.]+ ?\.?[A-Z][0-9]+)(?: \.?[A-Za-z0-9]{1,8}){0,3}"
)
# What a column's values must look like to have each meaning. Any other meaning needs only _WORDS.
_SHAPES = {
    "year": r"c?(?:1[5-9]|20)[0-9]{2}",
    "copies": r"[0-9]{1,2}",
    "pages": r"[0-9]{1,4}(?: ?p+\.?)?",
    "accession": r"[A-Z]{0,4}[ -]?[0-9][0-9/.-]{0,15}",
    "call-number": r".{1,30}",
}
_WORDS = r".*[^\W\d_]{2}.*"
# A date in any language, such as "9 Mei 2024", "9 de maio de 2024", "May 9, 2024", "09-May-24" or 20240509.
_MONTH = r"[^\W\d_]{3,10}\.?"
_TIME = "(?:,? [0-9]+:.*)?"
_DATE = (
    rf"(?:\S+ )?[0-9]{{1,2}}\S{{0,2}}[ /-](?:de )?{_MONTH},?[ /-](?:del? )?(?:[0-9]{{2}}){{1,2}}{_TIME}"
    rf"|(?:\S+, )?{_MONTH}[ /-](?:de |[0-9]{{1,2}}\w{{0,2}},? )?(?:19|20)[0-9]{{2}}{_TIME}"
    r"|[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[T ].*|(?:19|20)[0-9]{2}[01][0-9][0-3][0-9]"
)
# A sum of money has a currency or is a round number, such as "Rp 52.500", "12,50 EUR", 125.000 or 12990.
_PRICE = (
    r"(?:[A-Z]{0,2}[$£€¥₹]|Rp\.?) ?[0-9][0-9.,-]*|[0-9.,]+ ?(?:[$£€]|EUR|USD|GBP|IDR|BRL)"
    r"|[1-9][0-9]{2,4}(?:00|50|90|99)|[0-9]{1,3}[.,][0-9]00"
)
_REPEATABLE = {"subjects", "notes"}


def guess(heading: str, values: Sequence[str], taken: Container[str], vocabulary: Vocabulary) -> str:
    """Return the likeliest meaning of a column, judged by its heading and values, or "" if nothing fits.

    `taken` holds the meanings of the other columns. Of those, only subjects and notes are offered again.
    There is no guess for a heading that the profile lists, or that suggests private data, or for a column of
    dates or prices.
    """
    hinted = vocabulary.headings.hinted_meanings(heading)
    if not values or "private" in hinted or heading_key(heading) in vocabulary.meanings:
        return ""
    values = [value[:200] for value in values]

    def most_values_match(shape: str) -> bool:
        """Do more than half of the column's values match the regular expression `shape`?"""
        return 2 * sum(bool(re.fullmatch(shape, value)) for value in values) > len(values)

    if most_values_match(_DATE) or most_values_match(_PRICE):
        return ""
    words = NameWords(vocabulary)
    are_distinct = len(set(values)) > 0.8 * len(values)
    are_names = 2 * sum(map(words.is_like_a_name, values)) > len(values)
    candidates = [  # each meaning and whether the values fit it, from the best evidence to the weakest
        ("isbn", 2 * sum(map(isbn.is_valid, values)) > len(values)),
        ("call-number", most_values_match(_CALL_NUMBER)),
        *(
            (each, most_values_match(_SHAPES.get(each, _WORDS)))
            for each in hinted
            if are_distinct or each != "accession"
        ),
        ("year", most_values_match(_SHAPES["year"])),
        ("barcode", are_distinct and most_values_match("[A-Z]?[0-9]{5,14}")),
        ("author", are_names),
        ("title", are_distinct and not are_names and most_values_match(_WORDS)),
    ]
    likely = [meaning for meaning, fits in candidates if fits]
    is_classed = any(meaning in taken for meaning in ("class", "dewey", "lc-class"))
    for meaning in likely:
        is_taken = meaning in taken or (meaning == "call-number" and is_classed)
        if meaning in _REPEATABLE or not (is_taken or (meaning == "author" and "surname" in taken)):
            return meaning
    return ""
