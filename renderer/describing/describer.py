"""A record in, a description out."""

from pymarc import Record

from renderer.describing import complexity, groups
from renderer.describing.description import Description, Statement
from renderer.describing.drafts import Draft
from renderer.describing.links import Linker, Surroundings
from renderer.describing.phrasing import Phraser
from renderer.describing.rulebook import Rulebook
from renderer.describing.selection import select
from renderer.describing.worksheet import Worksheet
from renderer.profiles import Profile, Wording
from renderer.profiles.conditions import PURPOSES


class Describer:
    """One profile, in one language, for one purpose. Threads can share it."""

    def __init__(self, profile: Profile, wording: Wording, purpose: str, for_filing: bool = False) -> None:
        self.profile = profile
        self.wording = wording
        self.for_filing = for_filing
        self.rulebook = Rulebook(profile, wording, PURPOSES[purpose])
        self.phraser = Phraser(profile, wording)
        self.linker = Linker(profile, wording)

    def describe(self, record: Record, surroundings: Surroundings) -> Description:
        sheet = Worksheet(self, record, surroundings)
        sheet.fill()
        omissions: list[tuple[int, str]] = []
        drafts = select(sorted(sheet.drafts, key=_rank), self.profile.settings, omissions)
        if sheet.linked:
            drafts = self._with_sentences(drafts, sheet, omissions)
        statements: list[Statement] = []
        for draft in drafts:
            draft.finish(statements)
        level = str(record.leader)[6:8]
        types = self.profile.codes["schema-types"]
        sheet.citation["type"] = [types.get(level) or types.get(level[:1] + "*", "CreativeWork")]
        return Description(
            sheet.id, tuple(statements), sheet.citation, tuple(sheet.messages), tuple(omissions), sheet.place
        )

    def _with_sentences(
        self, drafts: list[Draft], sheet: Worksheet, omissions: list[tuple[int, str]]
    ) -> list[Draft]:
        """Put one sentence in the place of each group, and leave out the links that a note has told."""
        printing = set(drafts)
        replaced: dict[Draft, Draft | None] = {}
        notes = complexity.Notes(drafts)
        for members in _gathered(sheet.linked):
            rule = members[0].plan.rule
            shown = [member for member in members if member in printing]
            if note := notes.telling(members):
                replaced.update(dict.fromkeys(shown))
                omissions += [(member.fields[0], f"the {note.tags[0]} names every title") for member in shown]
            elif shown and "and" in rule.group:
                listed = [member if member in printing else None for member in members]
                if groups.is_incomplete(listed):
                    constant = members[0].plan.constant
                    text = f'"{constant}" needs every title, and at least two; only {len(shown)} can print'
                    sheet.warn("incomplete-group", text, shown[0].tags[0])
                replaced.update(self._as_one(listed))
            elif len(shown) > 1:
                replaced.update(self._as_one(sorted(shown, key=_rank)))
        return [new for draft in drafts if (new := replaced.get(draft, draft))] if replaced else drafts

    def _as_one(self, members: groups.Members) -> dict[Draft, Draft | None]:
        """The sentence takes the place of the first member."""
        first, *rest = filter(None, members)
        return {
            first: groups.sentence(members, self.wording, self.phraser.punctuation),
            **dict.fromkeys(rest),
        }


def _rank(draft: Draft) -> int:
    return draft.plan.rank


def _gathered(linked: list[Draft]) -> list[list[Draft]]:
    """Return the members of each group, and each other link by itself."""
    gathered: dict[object, list[Draft]] = {}
    for draft in linked:
        group = draft.plan.rule.group
        key = (group.get("name") or (draft.tags[0], draft.plan.constant)) if group else draft
        gathered.setdefault(key, []).append(draft)
    return list(gathered.values())
