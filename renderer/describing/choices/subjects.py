"""Which vocabularies' subjects are traced, and how they are grouped for readers."""

import re
from collections.abc import Sequence

from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Profile, Wording

_QUALIFIER = re.compile(r"\([^()]*\)")
_WORD = re.compile(r"([^\W\d_]{1,5})[^\W\d_]*")  # its stem


def choose_traced_subjects(worksheet: Worksheet, preferred: Sequence[str]) -> None:
    """A record with none of the preferred vocabularies keeps its own, if their rules allow a fallback."""
    subjects = _subjects(worksheet, "tracing")
    others = [draft for draft in subjects if draft.access_point.vocabulary not in preferred]
    why = "its vocabulary, {}, is not traced (settings.subject_vocabularies)"
    has_preferred = len(others) < len(subjects)
    untraced = [draft for draft in others if has_preferred or not draft.rule.headings.fallback]
    worksheet.leave_out({draft: why.format(draft.access_point.vocabulary) for draft in untraced})


def group_subjects(worksheet: Worksheet, profile: Profile, wording: Wording) -> None:
    """The preferred vocabularies, or else the first, have the plain label. The others have their own."""
    subjects = _subjects(worksheet, "subject")
    if len({draft.access_point.vocabulary for draft in subjects}) < 2:
        return
    derived = profile.settings["derived_vocabularies"]
    worksheet.leave_out(_repeating(subjects, derived))
    kept = set(worksheet.drafts)
    topics = [draft for draft in subjects if not draft.rule.label]
    present = sorted(
        dict.fromkeys(draft.access_point.vocabulary for draft in topics), key=lambda name: name in derived
    )
    main = set(present).intersection(profile.settings["subject_vocabularies"]) or present[:1]
    labels = wording.code_list("vocabularies")
    of_genres = labels.keys() - {"local"} - set(main)  # a library's own genre is still a genre
    genres = [draft for draft in subjects if draft.rule.label and draft in kept]
    foreign = [draft for draft in genres if draft.access_point.vocabulary in of_genres]
    firsts = set({draft.body.text.casefold().rstrip("s."): draft for draft in reversed(genres)}.values())
    worksheet.leave_out({draft: "it repeats one of the genres" for draft in genres if draft not in firsts})
    others = {draft for draft in topics if draft.access_point.vocabulary not in main}.union(foreign)
    for draft in (draft for draft in others if "label" not in draft.rule.own):
        draft.label = labels.get(draft.access_point.vocabulary) or labels["*"]
    worksheet.drafts.sort(key=lambda draft: (draft.plan.rank, draft in others))


def _subjects(worksheet: Worksheet, role: str) -> list[Draft]:
    return [draft for draft in worksheet.drafts if draft.access_point.vocabulary and draft.rule.role == role]


def _repeating(subjects: list[Draft], derived: Sequence[str]) -> dict[Draft, str]:
    """A derived heading, such as FAST's, repeats the others if they have all its words."""
    sources = [
        draft.body.text
        for draft in subjects
        if draft.access_point.vocabulary not in derived and not draft.rule.label
    ]
    words = _stems(" ".join(sources))
    # A genre is not the same as a subject with its words, but it is the same as a subdivision.
    forms = _stems(" ".join(text.partition("--")[2] for text in sources))
    return {
        draft: "it was derived from the other subjects, and adds nothing (settings.derived_vocabularies)"
        for draft in (subjects if sources else ())
        if draft.access_point.vocabulary in derived
        and not draft.twin
        and _stems(_QUALIFIER.sub("", draft.body.text).removeprefix("Since "))
        <= (forms if draft.rule.label else words)
    }


def _stems(text: str) -> set[str]:
    return set(_WORD.findall(text.casefold()))
