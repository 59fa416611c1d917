"""Decides which vocabularies' subjects a display shows, and how it groups them."""

import re
from collections.abc import Mapping, Sequence

from renderer.describing.choices.repeats import compared_text
from renderer.describing.draft import Draft
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Profile, Wording

_QUALIFIER = re.compile(r"\([^()]*\)")
_WORD = re.compile(r"[^\W\d_]+")


def group_subjects(worksheet: Worksheet, profile: Profile, wording: Wording) -> None:
    """Label and order a display's subjects by vocabulary, if the record uses more than one.

    The preferred vocabularies keep the plain label, or the first vocabulary does if none is preferred. The
    others follow, each under its label from the `vocabularies` list. Headings that add nothing are left out.
    """
    subjects = [
        draft for draft in worksheet.drafts if draft.access_point.vocabulary and draft.rule.role == "subject"
    ]
    if len({draft.access_point.vocabulary for draft in subjects}) < 2:
        return
    derived = profile.settings["derived_vocabularies"]
    if hidden := profile.settings["hidden_vocabularies"]:
        subjects = _without_hidden_vocabularies(worksheet, subjects, hidden, derived)
    worksheet.leave_out(_redundant_derived_headings(subjects, derived, profile.codes["derived-terms"]))
    kept = set(worksheet.drafts)
    # A genre's rule (655) has a label, and a topic's rule has none.
    topics = [draft for draft in subjects if not draft.rule.label]
    genres = [draft for draft in subjects if draft.rule.label and draft in kept]
    _leave_out_repeated_genres(worksheet, genres)

    vocabularies = list(dict.fromkeys(draft.access_point.vocabulary for draft in topics))
    vocabularies.sort(key=lambda name: name in derived)
    main = set(vocabularies).intersection(profile.settings["subject_vocabularies"]) or {
        *vocabularies[:1],
        "unspecified",
    }
    labels = wording.code_list("vocabularies")
    # A genre is set apart only if its vocabulary has a label. A local genre stays with the other genres.
    labelled = labels.keys() - {"local"} - main
    set_apart = {draft for draft in topics if draft.access_point.vocabulary not in main}
    # A name has the same form in FAST as in LCSH.
    set_apart -= {
        draft for draft in topics if draft.rule.headings.name and draft.access_point.vocabulary == "fast"
    }
    set_apart.update(draft for draft in genres if draft.access_point.vocabulary in labelled)
    for draft in set_apart:
        if "label" not in draft.rule.house_keys:
            draft.label = labels.get(draft.access_point.vocabulary) or labels["*"]
    worksheet.drafts.sort(key=lambda draft: (draft.plan.rank, draft in set_apart))


def _without_hidden_vocabularies(
    worksheet: Worksheet, subjects: list[Draft], hidden: Sequence[str], derived: Sequence[str]
) -> list[Draft]:
    """Leave out the headings from `hidden` vocabularies, if another topic remains. Return those that stay.

    A genre from a `derived` vocabulary stays, because the other subjects seldom name the genre. So does a
    name, which `_redundant_derived_headings` leaves out only if another subject has it.
    """
    unwanted = {}
    for draft in subjects:
        vocabulary = draft.access_point.vocabulary
        is_genre_or_name = draft.rule.label or draft.rule.headings.name
        if vocabulary in hidden and not (is_genre_or_name and vocabulary in derived):
            unwanted[draft] = "its vocabulary is one that the profile hides"
    shown = [draft for draft in subjects if draft not in unwanted]
    if all(draft.rule.label or draft.access_point.vocabulary in hidden for draft in shown):
        return subjects  # no topic would remain
    worksheet.leave_out(unwanted)
    return shown


def _leave_out_repeated_genres(worksheet: Worksheet, genres: list[Draft]) -> None:
    """Leave out each genre that differs from an earlier one only in case, a plural "s" or a final stop."""
    first_with: dict[str, Draft] = {}
    repeats = {}
    for draft in genres:
        if first_with.setdefault(draft.body.text.casefold().rstrip("s."), draft) is not draft:
            repeats[draft] = "it repeats one of the genres"
    worksheet.leave_out(repeats)


def _redundant_derived_headings(
    subjects: list[Draft], derived: Sequence[str], terms: Mapping[str, str]
) -> dict[Draft, str]:
    """Return the headings from a derived vocabulary, such as FAST, whose words are all in other subjects.

    Each is given with the reason for leaving it out. `terms` has the usual words for any derived term that
    differs from them.
    """
    sources = [
        draft.body.text
        for draft in subjects
        if draft.access_point.vocabulary not in derived and not draft.rule.label
    ]
    if not sources:
        return {}
    all_stems = _stems(" ".join(sources))
    subdivision_stems = _stems(" ".join(text.partition("--")[2] for text in sources))
    why = "it was derived from the other subjects, and adds nothing"
    redundant = {}
    for draft in subjects:
        if draft.access_point.vocabulary in derived and not draft.twin:
            # The genre "Maps" repeats the subdivision in "Tides--Maps", but not the subject "Maps".
            known_stems = subdivision_stems if draft.rule.label else all_stems
            text = _QUALIFIER.sub("", compared_text(draft))  # FAST adds qualifiers
            for derived_term, source_term in terms.items():
                text = text.replace(derived_term, source_term)
            if _stems(text) <= known_stems:
                redundant[draft] = why
    return redundant


def _stems(text: str) -> set[str]:
    """Return the words without their endings, so that "Libraries" matches "library"."""
    return {word.rstrip("eisy") for word in _WORD.findall(text.casefold())}
