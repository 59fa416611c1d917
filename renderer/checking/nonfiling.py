"""Tests a title's nonfiling count."""

import re
from collections.abc import Iterator

from pymarc import Field

from renderer.articles import nonfiling_count
from renderer.characters import clean, filing_text
from renderer.checking.evidence import Defect, Evidence, FieldShape, Trial, shortened, with_indicator
from renderer.profiles.checks import Check

_ACCENTED = re.compile("[\u00c0-\u024f\u0300-\u036f\u1e00-\u1eff]")
# Leader/06 for music and pictures, whose language code says little about the language of the title.
_WORDLESS = "cdjk"


def nonfiling(check: Check, shape: FieldShape) -> Trial | None:
    """Find a nonfiling indicator that does not match the title's article, as in `245 10 $aThe tides`."""
    number = 1 if shape.rule.headings.nonfiling == "ind2" else 0
    if not (shape.rule.headings.nonfiling and shape.indicators[number].isdigit() and "a" in shape.codes):
        return None
    count = int(shape.indicators[number])

    def trial(field: Field, evidence: Evidence) -> Iterator[Defect]:
        title, articles = field["a"].lstrip(), evidence.describer.profile.articles
        language = _title_language(shape, evidence)
        right = nonfiling_count(title, articles, language, guess=bool(count))
        is_foreign = count > 0 and count == right and _is_foreign_article(field, language, evidence)
        if is_foreign:
            right = 0
        if count == right or (not count and any(pattern.search(title) for pattern in check.forbids.values())):
            return
        filed = filing_text(title, count)
        has_nonsorting_part = filing_text(title) != clean(title)  # as in "<<The>> tides"; overrides the count
        # Older practice does not count the punctuation after an article, as in `The "Tide"`, and may count
        # the first filing letter's diacritic.
        stops_at_punctuation = (
            count < right and title[:count].endswith(" ") and not title[count : count + 1].isalnum()
        )
        differs_by_diacritic = not title[: count + 1].isascii() and filed == filing_text(title, right)
        if has_nonsorting_part or stops_at_punctuation or differs_by_diacritic:
            return
        # A whole word that is skipped may be an article in a language whose articles we do not know.
        skips_word = title[count - 1 : count] in (" ", "'", "-") and not right
        if not (skips_word and language.isalpha() and language not in articles):
            details = {"count": count, "right": right, "filed": shortened(filed.rstrip(" .,:;/="))}
            yield Defect(details, [with_indicator(field, number, str(right))], fails_builds=not is_foreign)

    return trial


def correct_nonfiling_count(field: Field, shape: FieldShape, evidence: Evidence) -> int:
    """Return the nonfiling count that a field's $a should have."""
    title = (field.get("a") or "").lstrip()
    return nonfiling_count(title, evidence.describer.profile.articles, _title_language(shape, evidence))


def _title_language(shape: FieldShape, evidence: Evidence) -> str:
    """Return the record's language for the title proper, and "" for other titles, which may be in any
    language.
    """
    return evidence.language if shape.rule.role == "title" else ""


def _is_foreign_article(field: Field, language: str, evidence: Evidence) -> bool:
    """Say whether a title's first word is an article only in languages of which the record shows no sign.

    In an English record, "Die hard" does not begin with the German article.
    """
    articles = evidence.describer.profile.articles
    if language not in articles or str(evidence.record.leader)[6] in _WORDLESS:
        return False
    title = " ".join(field.get_subfields("a", "b")).lstrip()
    if "=" in field.value() or (language == "eng" and _ACCENTED.search(title)):
        return False  # a parallel title, or the accent in "Les misérables", is a sign of another language
    return not any(nonfiling_count(title, articles, each) for each in evidence.languages)
