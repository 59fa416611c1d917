"""Which vocabularies' subjects are traced."""

from collections.abc import Sequence

from renderer.describing.worksheet import Worksheet


def choose_subjects(worksheet: Worksheet, preferred: Sequence[str]) -> None:
    """A record with none of the preferred vocabularies keeps its own, if their rules allow a fallback."""
    subjects = [draft for draft in worksheet.drafts if draft.vocabulary]
    others = [draft for draft in subjects if draft.vocabulary not in preferred]
    why = "its vocabulary, {}, is not traced (settings.subject_vocabularies)"
    has_preferred = len(others) < len(subjects)
    worksheet.leave_out({d: why.format(d.vocabulary) for d in others if has_preferred or not d.rule.fallback})
