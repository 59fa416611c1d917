"""Makes the keys that put call numbers in shelf order, when the keys are compared as plain strings."""

import re

from renderer.cards.call_numbers import scheme_of, split_prefix

# The groups are the class letters, the whole number, its decimal fraction, and the rest of the call number.
_LC = re.compile(r"([A-Z]{1,3}) ?(\d+)(?:\.(\d+))?(.*)")
_DEWEY = re.compile(r"([A-Z]?)(\d{1,3})(?!\d)(?:\.(\d+))?(.*)")
# Matches a Cutter (groups 1 to 3: letters, digits, work letters), a number (groups 4 and 5), or a word.
_CUTTER_OR_PIECE = re.compile(
    r"(?<![A-Z])([A-Z]{1,2})(\d+)([A-Z]*(?!\d))|(\d+)(?:(?<=\d{3})\.(\d+))?|[^\W\d_]+"
)
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_CUTTER_START = re.compile(r"(?<=\d)(?=[A-Z]\d)")
# Matches a caption that is joined to its number, as in "v2", so that the two are not sorted as a Cutter.
# ".V2" is a Cutter. "V2" is a volume only if it follows a year.
_VOLUME = re.compile(r"(?:(?<=\s)(?:v|c|t|no|pt|bd|NO|PT|BD)|(?<=\b[12]\d{3} )[VC])(?=\d)")
# Matches the colon before a district in a map's call number, as in "G3804.N4:2H3".
_DISTRICT = re.compile(r": ?(?=\d ?[A-Z]\d)")
_FIRST_WORD = re.compile(r"^([A-Z]+)(?=\d)")


def shelf_key(call_number: str, scheme: str) -> str:
    """Convert a call number to a string that sorts in shelf order. An empty `scheme` is guessed.

    LC and NLM numbers come first, then Dewey, then SuDoc, and then numbers with a prefix or no known scheme.
    """
    scheme = scheme_of(call_number, scheme)
    prefix, number = split_prefix(call_number, scheme)
    text = _VOLUME.sub(r"\g<0> ", number).upper()
    if prefix:
        return " ".join(["4", *_book_number_pieces(prefix.upper()), shelf_key(number, scheme)])
    if scheme in ("lc", "nlm") and (found := _LC.match(text)):
        # A map's districts follow a colon, and file after all the dates and subjects of the whole place.
        parts = _DISTRICT.split(found[4]) if found[1] == "G" else [found[4]]
        book_number = " ~ ".join(" ".join(_book_number_pieces(part)) for part in parts)
        return " ".join(filter(None, ["1", found[1], _sortable_decimal(found[2], found[3]), book_number]))
    if scheme == "dewey" and (found := _DEWEY.match(text)):
        return " ".join(
            ["2", found[1], _sortable_decimal(found[2], found[3]), *_book_number_pieces(found[4])]
        )
    if scheme == "sudoc":
        stem, _, book = text.partition(":")
        # The double space ends the stem, so A 1.1: and all its books come before A 1.1/2:.
        return " ".join(["3", *_sudoc_pieces(stem), "", *_sudoc_pieces(book)])
    return " ".join(["4", *_book_number_pieces(_FIRST_WORD.sub(r"\1 ", text))])


def volume_or_copy_key(text: str) -> str:
    """Return a sort key for a volume or copy number, so that "v. 2" precedes "v. 10"."""
    return " ".join(
        sortable_number(piece) if piece.isdigit() else piece for piece in _PIECE.findall(text.upper())
    )


def sortable_number(digits: str) -> str:
    """Put a number's length before its digits, so that it sorts by value as text: "12" becomes "00212"."""
    digits = digits.lstrip("0")
    return f"{len(digits):03}{digits}"


def _sortable_decimal(whole: str, fraction: str | None) -> str:
    """Return a sortable form of a class number such as 551.46, given the digits on each side of its point."""
    return sortable_number(whole) + (fraction or "").rstrip("0")


def _book_number_pieces(text: str) -> list[str]:
    """Split the part of a call number after the class number into sortable pieces.

    A Cutter's digits are a decimal fraction, so .Q45 precedes .Q5. Years and volume numbers sort by value,
    and before Cutters.
    """
    pieces = []
    for found in _CUTTER_OR_PIECE.finditer(_CUTTER_START.sub(" ", text)):
        if found[1]:
            # "!" sorts before any digit, so that Q5a files before Q51.
            pieces.append(f"{found[1]}{found[2]}!{found[3]}")
        elif found[4]:
            pieces.append(_sortable_decimal(found[4], found[5]))
        else:
            pieces.append(found[0])
    return pieces


def _sudoc_pieces(text: str) -> list[str]:
    """Split part of a SuDoc number into sortable pieces, in which letters precede numbers.

    A point is not a decimal point here, so "A 1.9" precedes "A 1.10".
    """
    return [
        "2" + sortable_number(piece) if piece.isdigit() else "1" + piece for piece in _PIECE.findall(text)
    ]
