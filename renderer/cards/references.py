"""See and see-also references: which of them a catalogue needs, and what their cards say.

A `CrossReference` and a catalogue's headings are plain strings and lists, so both can travel as JSON.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from renderer.cards.content.main_entry import ContinuationHeader, EntryContent
from renderer.cards.content.sets import Entry
from renderer.cards.filing import filing_key, reference_key
from renderer.cards.text import Style, TextBlock
from renderer.describing.description import Description, Statement
from renderer.describing.direction import direction_of
from renderer.profiles import Wording

# The kind of reference that can point to each kind of tracing.
_REFERENCE_KINDS = {"name": "name", "subject": "subject", "title": "title", "series": "title"}
# The printed punctuation before a subdivision, a subordinate body, a work's title or a series number. A comma
# is not among them, because "Quill, Ann, 1950-" is another person than "Quill, Ann".
_BEFORE_SUBDIVISION = ("--", ". ", "- ", "? ", ") ", "; ")
_MOST_LEVELS = 12  # of a heading and its subdivisions


class CrossReference(NamedTuple):
    """One reference, such as "Ports, see Harbors", whose `source` is "Ports" and `target` is "Harbors"."""

    source: str
    source_filing: str  # the words that the source is filed by, without an initial article
    target: str
    target_filing: str
    is_see_also: bool
    kinds: Sequence[str]  # which of "name", "subject" and "title" the target can be


class ReferenceGroup(NamedTuple):
    """The references that share a card, because they lead from one heading with the same instruction."""

    kind: str  # "name", "subject" or "title"
    references: list[CrossReference]  # in the filing order of their targets

    @property
    def first(self) -> CrossReference:
        """The first reference, whose source and instruction head the card."""
        return self.references[0]

    def instruction(self, wording: Wording) -> str:
        """Return "see" or "see also", in the catalogue's language."""
        return wording.say("see also" if self.first.is_see_also else "see")


def heading_id(kind: str, filing: str) -> str:
    """Return the form in which headings are compared, such as "subject:harbors".

    Case, accents and punctuation are ignored, except for the signs that tell C from C++ and C#.
    """
    return f"{kind}:{filing_key(filing.lower().replace('+', ' plus ').replace('#', ' sharp '))}"


def headings_used(description: Description) -> set[str]:
    """Return the `heading_id` of each heading that a book is filed under, with and without subdivisions.

    The book must have been described for cards and for filing. Its own title is not a heading, but its author
    and title together are, since a reference may lead to a work.
    """
    statements = [statement for statement in description.statements if not statement.vernacular]
    titles = [statement for statement in statements if statement.role in ("uniform-title", "title")]
    title_fields = [title.fields for title in titles]
    used: set[str] = set()
    for statement in statements:
        is_traced = statement.role == "tracing" and statement.fields not in title_fields
        if statement.role == "heading":
            kind = statement.kind or "name"
            used.update(heading_id(kind, level) for level in _levels(statement))
            works = (level for title in titles for level in [title.filing.split("  ")[0], *_levels(title)])
            used.update(heading_id(kind, f"{statement.filing}  {work}") for work in works)
        elif is_traced and statement.kind in _REFERENCE_KINDS:
            used.update(heading_id(_REFERENCE_KINDS[statement.kind], level) for level in _levels(statement))
    return used


def _levels(statement: Statement) -> Iterator[str]:
    """Yield a heading's filing words, and those of each broader heading.

    "Harbors--England--Maps" also gives "Harbors" and "Harbors--England".
    """
    yield statement.filing
    printed = (statement.heading or statement.text).replace(" -- ", "--")
    parts = [part.strip() for part in statement.filing.replace("--", "  ").split("  ")[:_MOST_LEVELS]]
    for count, part in enumerate(parts[1:], 1):
        is_qualifier = part.startswith("(")
        if not is_qualifier and any(punctuation + part in printed for punctuation in _BEFORE_SUBDIVISION):
            yield "  ".join(parts[:count])


def group_references(
    references: Iterable[CrossReference], is_used: Callable[[str, CrossReference], bool]
) -> list[ReferenceGroup]:
    """Gather references into one group for each card, in alphabetical order, and drop the blind ones.

    `is_used(kind, reference)` says whether the catalogue uses the reference's target as that kind of heading.
    A person who is both an author and a subject gets a group of each kind.
    """
    groups: dict[tuple[str, str, bool], dict[str, CrossReference]] = {}
    for reference in references:
        for kind in reference.kinds:
            if not is_used(kind, reference):
                continue
            source = heading_id(kind, reference.source_filing)
            target = heading_id(kind, reference.target_filing)
            if source != target:  # "Bronte, see Brontë" would file among the cards that it points to
                key = filing_key(reference.source_filing), source, reference.is_see_also
                groups.setdefault(key, {}).setdefault(target, reference)
    return [
        ReferenceGroup(source.partition(":")[0], sorted(by_target.values(), key=_target_order))
        for (_, source, _), by_target in sorted(groups.items())
    ]


def _target_order(reference: CrossReference) -> str:
    return filing_key(reference.target_filing)


def reference_entry(
    group: ReferenceGroup, wording: Wording, settings: Mapping[str, Any], catalogue: str | None
) -> Entry:
    """Make a group's entry: the heading, then "see" or "see also", and then each target on its own line.

    Subjects are in capitals or in red, as the profile's `settings` say. `catalogue` is as for `FilingKeys`.
    """
    emphasis = settings["subject_headings"] if group.kind == "subject" else ""

    def heading_block(role: str, text: str, indention: int, face: str) -> TextBlock:
        """Make the paragraph for the source or for a target, with a subject's emphasis."""
        style = Style(face, direction_of(text), red=emphasis == "red")
        return TextBlock(role, text.upper() if emphasis == "capitals" else text, indention, 3, style)

    first = group.first
    heading = heading_block("heading", first.source, 2, "heading")
    instruction = TextBlock("reference", group.instruction(wording), 3, 3, Style("title"), spaced=True)
    targets = [heading_block("reference", each.target, 1, "title") for each in group.references]
    targets[0] = targets[0]._replace(spaced=True)
    header = ContinuationHeader(f"{heading.text} {instruction.text}")
    key = reference_key(catalogue, group.kind, first.source_filing, first.is_see_also)
    library_name = settings["library_name"].strip() if "card" in settings["library_name_on"] else ""
    return Entry(
        "reference", EntryContent([heading, instruction, *targets], header), first.source, key, library_name
    )
