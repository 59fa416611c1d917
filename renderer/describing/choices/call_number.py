"""One call number, of the several that a record may have."""

from collections.abc import Sequence

from renderer.describing.worksheet import Worksheet


def choose_call_number(worksheet: Worksheet, tags: Sequence[str]) -> None:
    candidates = [draft for draft in worksheet.drafts if draft.rule.role == "call-number"]
    wanted = [draft for draft in candidates if draft.tags[0] in tags]
    chosen = min(wanted, key=lambda draft: tags.index(draft.tags[0]), default=None)
    why = "it is not the call number (settings.call_numbers)"
    worksheet.leave_out({draft: why for draft in candidates if draft is not chosen})
