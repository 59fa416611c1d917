"""Which vocabularies' subjects are traced."""

from collections.abc import Sequence

from renderer.describing.worksheet import Worksheet


def choose_subjects(worksheet: Worksheet, preferred: Sequence[str]) -> None:
    """A record with none of the preferred vocabularies keeps all its own."""
    subjects = [draft for draft in worksheet.drafts if draft.vocabulary]
    if any(draft.vocabulary in preferred for draft in subjects):
        why = "its vocabulary, {}, is not traced (settings.subject_vocabularies)"
        worksheet.leave_out({d: why.format(d.vocabulary) for d in subjects if d.vocabulary not in preferred})
