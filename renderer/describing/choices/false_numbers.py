"""Finds what is recorded as a call number, but cannot be found on a shelf."""

import re

from pymarc import Record

from renderer.describing.copies import Copy
from renderer.describing.fields.item_values import is_barcode, scheme_of

NO_NUMBER = "x"  # typed where a system demands a call number and the item has none
_ON_ORDER = re.compile(r"on[-_ ]?order", re.IGNORECASE)
_ORDER_NOTE = re.compile(r" \((?:paid|(?:on )?order)\b[^()]*\)$", re.IGNORECASE)  # as in "Q1 (PAID ON 12)"
_OF_THE_WEB = re.compile(
    r"\b(?:urls?|links?|www|online|on-line|internet|electronic|e-?(?:book|journal|resource)s?)\b|web\b", re.I
)
_WEB_ADDRESS = re.compile(r"https?://|www\.", re.IGNORECASE)
# A class number with a word after it that says that there is no shelf, as in "QA76.5 ebook".
_ENDS_AS_ONLINE = re.compile(r"\d.* (?:online|internet|e-?(?:book|journal|resource)s?)$", re.IGNORECASE)
# A range of LC classes, as in "RL1-803", an unfinished Cutter, as in "M1507.A+", or the Dewey number of a
# whole series, as in "551.05 s".
NOT_ONE_SHELF = re.compile(r"[A-Z]{1,3} ?[\d.]+ ?- ?[A-Z]{0,3}[\d.]+|.*\+|\d{3}[\d./]* s")
_MICROFORM = re.compile(r"fiche|microf", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]+")
_LEAST_IN_PHRASE = 3  # words; a small library may shelve under two, such as "Picture book"
_NAMING_TAGS = ("100", "110", "111", "130", "245", "600", "700")


def points_online(number: str, record: Record) -> bool:
    """Does a recorded call number only say that the item is online, as "**See URL(s)" does?

    "FIC WEB" does not, if the book is by Webb.
    """
    if _WEB_ADDRESS.match(number) or _ENDS_AS_ONLINE.search(number):
        return True
    if any(map(str.isdigit, number)):
        return False
    found = _OF_THE_WEB.search(number)
    if not found:
        return False
    may_be_class_and_name = len(number.split()) == 2
    return not may_be_class_and_name or not _is_filed_under(found[0], record, ("100", "600", "245"))


def is_in_words(number: str) -> bool:
    """Is a call number several words with no digit, such as "Library Service Center"?

    Capitals, as in "J FIC QUI", are the sign of a true call number.
    """
    return len(number.split()) >= _LEAST_IN_PHRASE and number.istitle() and not any(map(str.isdigit, number))


def _is_phrase(number: str, record: Record) -> bool:
    """Is a recorded call number a phrase, such as "Ask at the desk" or "First floor display"?

    A phrase has no digit, and has a colon or a later word in lower case. Words from the book's author or
    title do not count, so "Fiction de la Mare" is a call number.
    """
    if len(number.split()) < _LEAST_IN_PHRASE or any(map(str.isdigit, number)):
        return False
    words = _WORD.findall(number)
    if not words or _is_filed_under(words[-1], record, _NAMING_TAGS):
        return False
    has_code = any(word.isupper() and len(word) > 1 for word in words)  # as "DVD Drama: Smith" has
    return (": " in number and not has_code) or any(word.islower() and len(word) > 1 for word in words[1:])


def _is_filed_under(word: str, record: Record, tags: tuple[str, ...]) -> bool:
    """Does one of the first three words of a name or title in these tags begin with this word?"""
    for field in record.get_fields(*tags):
        opening_words = _WORD.findall((field.get("a") or "").casefold())[:3]
        if any(opening.startswith(word.casefold()) for opening in opening_words):
            return True
    return False


def as_order(copy: Copy, status: str) -> Copy:
    """Mark a copy as on order, if it has a location such as "On order".

    That location is not a shelf, so it is removed, and the copy gets `status` unless it already has one.
    """
    if not any(map(_ON_ORDER.fullmatch, copy.locations)):
        return copy
    place = ", ".join(name for name in copy.place.split(", ") if not _ON_ORDER.fullmatch(name))
    if place == copy.place:  # the profile has given the location other words, or none
        return copy._replace(is_on_order=True)
    return copy._replace(place=place, status=copy.status or status, is_on_order=True)


def without_false_number(copy: Copy, record: Record, is_online_record: bool) -> Copy:
    """Return a copy with no call number, if the recorded one is not a place on a shelf.

    A copy that stands for online access is marked as such. A phrase becomes the copy's note. An "x" is
    dropped, and so is the order number of a copy that is still on order.
    """
    number = copy.call_number
    if copy.is_online or points_online(number, record) or (is_online_record and _is_dummy(copy)):
        return copy._replace(prefix="", call_number="", suffix="", stands_for_link=True)
    if _is_phrase(number, record):
        note = "; ".join(filter(None, [number, copy.note]))
        return copy._replace(call_number="", note=note, has_directions=True)
    is_order = copy.is_on_order and " " not in number and not scheme_of(number)
    if is_order or number == NO_NUMBER:
        return copy._replace(call_number="")
    order_note = _ORDER_NOTE.search(number)
    return copy._replace(call_number=number[: order_note.start()]) if order_note else copy


def _is_dummy(copy: Copy) -> bool:
    """Does a copy of an online resource lack every sign of a physical item?

    The signs are a barcode, a summary of volumes, a call number together with a volume, and a shelf of
    microforms. A barcode with one or two hyphens is no sign, since a system that demands one made it up.
    """
    if _MICROFORM.search(f"{copy.place} {copy.shelf_mark}"):
        return False
    has_barcode = is_barcode(copy.barcode.replace("-", "")) and copy.barcode[:-1].count("-") not in (1, 2)
    return not (has_barcode or copy.held or (copy.call_number and copy.volume))


def has_physical_carrier(record: Record) -> bool:
    """Does a 338 name a carrier other than online? One record may describe a book and its online copy."""
    for field in record.get_fields("338"):
        terms = [term.casefold() for term in field.get_subfields("a", "b")]
        if terms and not any(term == "cr" or "online" in term or "ligne" in term for term in terms):
            return True
    return False
