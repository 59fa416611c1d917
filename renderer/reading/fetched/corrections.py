"""Applies a user's corrections in a spreadsheet's cells to the fetched record that is packed beside them.

A cell that still says what it said when it was saved changes nothing, so an untouched row gives the very
record that was fetched. A changed cell replaces only the subfield or the field that it showed.
"""

import unicodedata
from collections.abc import Sequence
from copy import deepcopy

from renderer.articles import nonfiling_count
from renderer.reading.fetched.record_cell import (
    ENDING,
    LIST_COLUMNS,
    MEANING,
    SUBFIELD_COLUMNS,
    FetchedRecord,
)
from renderer.reading.spreadsheets.book_row import BookRow
from renderer.reading.spreadsheets.columns import Vocabulary
from renderer.reading.spreadsheets.fields import USUAL_INDICATORS, Field, Subfields, punctuated
from renderer.reading.spreadsheets.values import YEAR, read_cell


class Corrections:
    """The differences between a book's rows and the fetched record in them."""

    def __init__(self, record: FetchedRecord) -> None:
        self._record = record
        self._new_subfields: dict[str, str] = {}  # by the column's meaning; blank if the cell was emptied
        self._removed: set[int] = set()  # the positions of the fields that a cell no longer lists
        self._has_new_author = False

    @classmethod
    def take_from(cls, book_rows: Sequence[BookRow]) -> "Corrections | None":
        """Find the corrections in a book's rows, or return None if the rows have no usable fetched record.

        Whatever the record already says is removed from the rows. What remains in them, such as the copies
        and any new subject, is to be catalogued as usual and passed to `corrected_fields`.
        """
        saved_rows = [book_row for book_row in book_rows if book_row.first(MEANING)]
        if not saved_rows:
            return None
        first = saved_rows[0]
        column, cell = first.cells_for(MEANING)[0]
        record = FetchedRecord.unpacked("".join(first.all(MEANING)))
        if record is None:
            first.warn("cell-left-out", column, cell, "is damaged, so only the row's other cells were used")
            return None
        if _is_another_book(first, record):
            cause = "belongs to another title and number, so only the row's other cells were used"
            first.warn("cell-left-out", column, cell, cause)
            return None
        corrections = cls(record)
        for book_row in saved_rows:
            corrections._note_removals(book_row)
        for book_row in book_rows:
            corrections._take_cells(book_row)
        return corrections

    def _note_removals(self, book_row: BookRow) -> None:
        """Note the texts that a saved row no longer has. Deleting a whole column removes nothing."""
        meanings = {column.meaning for column in book_row.columns.values()}
        # A spreadsheet program may round an ISBN to 9.78E+12. The user has not removed that ISBN.
        if any(kind == "rounded-number" for kind, _ in book_row.warnings) and not book_row.first("isbn"):
            meanings.discard("isbn")
        for meaning in meanings:
            shown = self._record.shown.get(meaning, [])
            present = {_comparable(text, meaning) for text in _texts_in(book_row, meaning)}
            missing = [at for text, at in shown if _comparable(text, meaning) not in present]
            if meaning in LIST_COLUMNS:
                self._removed.update(missing)
            elif missing and meaning in SUBFIELD_COLUMNS:
                self._new_subfields[meaning] = ""

    def _take_cells(self, book_row: BookRow) -> None:
        """Note a row's new subfields, and leave in its lists only the new names, subjects and notes."""
        for n, column in book_row.columns.items():
            meaning = column.meaning
            if meaning not in SUBFIELD_COLUMNS and meaning not in LIST_COLUMNS:
                continue
            saved = {_comparable(text, meaning) for text, _ in self._record.shown.get(meaning, [])}
            texts = _split(book_row.cells.pop(n, ""), meaning)
            new_texts = [text for text in texts if _comparable(text, meaning) not in saved]
            if not new_texts and (texts or saved == {""}):
                # The cell is not used, so any doubt about how to read it does not matter.
                where = f"row {book_row.number}, column {column.letter} "
                book_row.warnings = [each for each in book_row.warnings if not each[1].startswith(where)]
            elif new_texts and meaning in SUBFIELD_COLUMNS:
                self._new_subfields[meaning] = " ".join(new_texts[0].split())
            elif new_texts:
                # A final semicolon says that a comma does not separate two names or subjects.
                separator = LIST_COLUMNS[meaning][1].strip(" ")
                book_row.cells[n] = separator.join(new_texts) + separator.strip()
                self._has_new_author |= meaning == "author"

    @property
    def leader(self) -> str:
        return self._record.leader

    def control_fields(self) -> list[tuple[str, str]]:
        """Return the record's control fields, with a corrected year in 008/07-10."""
        year = YEAR.search(self._new_subfields.get("year", ""))
        return [
            (tag, data[:7] + year[0] + data[11:] if year and tag == "008" else data)
            for tag, data in self._record.control_fields
        ]

    def corrected_fields(self, added: Sequence[Field], vocabulary: Vocabulary) -> list[Field]:
        """Return the record's data fields with the corrections, and with the fields `added` by the rows."""
        fields: list[Field | None] = list(deepcopy(self._record.fields))
        for meaning, text in self._new_subfields.items():
            self._correct_subfield(fields, meaning, text)
        vacant = sorted(self._removed - {-1})
        for at in vacant:
            fields[at] = None
        later = []
        for new_field in added:
            field = self._in_records_thesaurus(self._as_added_entry_if_needed(new_field, fields))
            # A corrected subject or note takes the place of the one that it replaces.
            places = [at for at in vacant if _are_alike(self._record.fields[at][0], field[0])]
            if places:
                fields[places[0]] = field
                vacant.remove(places[0])
            else:
                later.append(field)
        result = [field for field in fields if field and field[2]]
        for field in later:
            _insert_by_tag(result, field)
        return [self._with_title_indicators(field, result, vocabulary) for field in result]

    def _correct_subfield(self, fields: list[Field | None], meaning: str, text: str) -> None:
        """Put a cell's new text in the subfield that its column shows. A missing field is appended."""
        tags, code = SUBFIELD_COLUMNS[meaning]
        shown = [at for _, at in self._record.shown.get(meaning, []) if at >= 0]
        candidates = [fields[at] for at in shown] + [field for field in fields if field and field[0] in tags]
        field = next(filter(None, candidates), None)
        if field is None:
            field = (tags[0], USUAL_INDICATORS.get(tags[0], "  "), [])
            fields.append(field)
        _set_subfield(field[0], field[2], code, text)

    def _as_added_entry_if_needed(self, field: Field, fields: list[Field | None]) -> Field:
        """Turn a 1XX into a 7XX unless it comes from a new author.

        The cataloguer makes the first name that it is given the main entry, even if that is a co-author.
        """
        tag, indicators, subfields = field
        has_main_entry = any(other and other[0].startswith("1") for other in fields)
        if tag in LIST_COLUMNS["author"][0] and (has_main_entry or not self._has_new_author):
            return f"7{tag[1:]}", indicators, subfields
        return field

    def _in_records_thesaurus(self, field: Field) -> Field:
        """Code a new 650 like the record's own subjects, and as LCSH if any of those is.

        A card traces the subjects of one thesaurus, so a local 650 #4 would not print beside a 650 #0.
        """
        tag, indicators, subfields = field
        subjects = [each for each in self._record.fields if each[0] in LIST_COLUMNS["subjects"][0]]
        if tag != "650" or not subjects:
            return field
        _, model_indicators, model_subfields = min(subjects, key=lambda subject: subject[1][1] != "0")
        source = [(code, text) for code, text in model_subfields if code == "2"]
        return tag, indicators[0] + model_indicators[1], subfields + source

    def _with_title_indicators(self, field: Field, fields: list[Field], vocabulary: Vocabulary) -> Field:
        """Return a field as it is, unless it is a 245 whose indicators the corrections have outdated."""
        tag, indicators, subfields = field
        if tag != "245":
            return field
        is_traced, nonfiling = indicators[0], indicators[1]
        has_main_entry = any(other[0].startswith("1") for other in fields)
        if has_main_entry != any(other[0].startswith("1") for other in self._record.fields):
            is_traced = "1" if has_main_entry else "0"
        if title := self._new_subfields.get("title"):
            language = dict(self._record.control_fields).get("008", "")[35:38]
            nonfiling = str(nonfiling_count(title, vocabulary.articles, language))
        return tag, is_traced + nonfiling, subfields


def _is_another_book(book_row: BookRow, record: FetchedRecord) -> bool:
    """Have both the title and the ISBN or LCCN changed, as when a row is copied and typed over?"""
    saved = record.cells()

    def has_changed(meaning: str) -> bool:
        has_column = any(column.meaning == meaning for column in book_row.columns.values())
        before = _comparable(saved.get(meaning, ""), meaning)
        return has_column and _comparable(book_row.first(meaning), meaning) != before

    return has_changed("title") and (has_changed("isbn") or has_changed("lccn"))


def _texts_in(book_row: BookRow, meaning: str) -> list[str]:
    """Return every text in a row's cells with this meaning, and "" for a cell that was read as empty."""
    return ["", *(text for cell in book_row.all(meaning) for text in _split(cell, meaning))]


def _split(cell: str, meaning: str) -> list[str]:
    """Return each name, subject or note in a cell that lists them, or else a list of the whole cell."""
    pieces = cell.split(LIST_COLUMNS[meaning][1][0]) if meaning in LIST_COLUMNS else [cell]
    return [piece.strip() for piece in pieces if piece.strip()]


def _comparable(text: str, meaning: str) -> str:
    """Return a cell's text without the differences that saving and reading a spreadsheet can make."""
    visible = "".join(each if each.isprintable() else " " for each in text)
    cleaned = read_cell(" ".join(visible.split()), meaning).text
    return unicodedata.normalize("NFC", cleaned)


def _are_alike(tag: str, other_tag: str) -> bool:
    """Are fields with these two tags listed in the same column?"""
    return any(tag in tags and other_tag in tags for tags, _ in LIST_COLUMNS.values())


def _insert_by_tag(fields: list[Field], field: Field) -> None:
    """Insert a field after the last one whose tag begins with the same digit or a lower one."""
    earlier = [at for at, (tag, _, _) in enumerate(fields) if tag[:1] <= field[0][:1]]
    fields.insert(earlier[-1] + 1 if earlier else 0, field)


def _set_subfield(tag: str, subfields: Subfields, code: str, text: str) -> None:
    """Replace, add or (if `text` is blank) remove a subfield, and keep the field's punctuation right.

    Adding $b "a guide" to 245 $aReeds /$cAnn Moor. gives $aReeds :$ba guide /$cAnn Moor.
    """
    codes = [each for each, _ in subfields]
    if code in codes:
        at = codes.index(code)
        ending = _ending_of(subfields[at][1])
        if text:
            subfields[at] = code, _ended(text, ending)
            return
        del subfields[at]
        if at:
            subfields[at - 1] = codes[at - 1], _ended(ENDING.sub("", subfields[at - 1][1]), ending)
    elif text:
        # $a, $b and $c come in that order, and a 245's $n, $p and $h come between its $a and $b.
        later_codes = "abc".partition(code)[2]
        at = next((at for at, each in enumerate(codes) if each in later_codes), len(codes))
        subfields.insert(at, (code, text))
        start = max(at - 1, 0)
        if at:
            subfields[start] = codes[start], ENDING.sub("", subfields[start][1])
        subfields[start : at + 1] = punctuated(tag, subfields)[start : at + 1]


def _ending_of(text: str) -> str:
    """Return the ISBD punctuation at the end of a subfield, such as " /", or ""."""
    found = ENDING.search(text.strip())
    return found[0] if found else ""


def _ended(text: str, ending: str) -> str:
    """Add punctuation to a text, unless the text has it already. No full stop follows "?" or "!"."""
    endings = (".", "?", "!") if ending == "." else (ending,)
    return text if text.endswith(endings) else text + ending
