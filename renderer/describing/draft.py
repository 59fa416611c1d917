"""A statement while it is being made, and its finishing."""

from collections.abc import Mapping

from renderer.describing.description import Statement
from renderer.describing.direction import direction_of
from renderer.describing.passage import Passage
from renderer.describing.plans.headings import AccessPoint
from renderer.describing.plans.plan import Plan
from renderer.describing.punctuation import is_enclosed, needs_stop

_NO_ACCESS_POINT = AccessPoint()


class Draft:
    """The words of some fields. Each choice about it replaces one of its parts, which begin as the plan's."""

    def __init__(self, plan: Plan, tags: tuple[str, ...], fields: tuple[int, ...], body: Passage) -> None:
        self.plan = plan
        self.rule = plan.rule
        self.tags = tags
        self.fields = fields
        self.body = body
        self.label = plan.label
        self.frame = plan.framer.frame
        self.access_point = _NO_ACCESS_POINT
        self.facts: Mapping[str, str] = {}  # for the citation
        self.filing = ""
        self.language = ""
        self.after_items: str | None = None  # if it is a list, the stop that is no part of its last item
        self.card = plan.card
        self.page = plan.page
        self.twin: Draft | None = None  # the same in the original script
        self.unpaired = False  # an 880 with no partner
        self.of_copies = False

    @property
    def name(self) -> str:
        """The words of its name or title, if it has one."""
        return self.body.text_of(self.access_point.words) if self.access_point.words else ""

    def finish(self) -> list[Statement]:
        """Return the statement, and after it any in the original script."""
        twin, page, own = self.twin, self.page, self._statement()
        if not twin or self.frame.traced_as:
            return [own]
        twin.label = self.label
        twin.page = twin.page._replace(section=page.section, brief=page.brief and not page.in_brief)
        if self.rule.role == "tracing":  # it shares its partner's numeral and constant
            twin.frame = twin.frame._replace(constant="")
        original = twin._statement()
        original = original._replace(
            vernacular=True,
            direction=original.direction or "ltr",
            heading="" if original.role == "tracing" else original.heading,
        )
        if self.rule.role == "tracing" and original.direction != "rtl":  # it runs on, after " = "
            text = self.plan.style.punctuation.without_stop(own.text)
            own = own._replace(text=text, marks=tuple(mark for mark in own.marks if mark[0] < len(text)))
        return [own, original]

    def _statement(self) -> Statement:
        rule, frame, body, card, page = self.rule, self.frame, self.body, self.card, self.page
        if frame.stop != "none" and needs_stop(body.ending, frame.stop):
            body.add(".", "punctuation")
        text, brackets = body.text, rule.framing.enclose
        if brackets and is_enclosed(text, brackets):
            brackets = ""
        heading = ""
        if rule.role == "tracing":
            heading = brackets[:1] + text + brackets[1:]
        elif rule.role == "reference" and self.access_point.words:
            heading = body.text_through(self.access_point.words)
        whole, opening = body, 0
        if brackets or frame.constant or frame.numeral or frame.traced_as:
            whole, opening = frame.round(body, brackets)
            shows = rule.framing.constant_shows if frame.constant and not frame.traced_as else "text"
            if page.title or shows != "text":  # a title's parts would lack what goes round it
                page = page._replace(title=None, constant_shows=shows)
        if rule.markup.italic_constant:
            card = card._replace(italics=(frame.constant, *card.italics))
        statement = Statement(
            role=rule.role,
            label=self.label,
            text=whole.text,
            marks=whole.marks(),
            tags=self.tags,
            fields=self.fields,
            opening=opening,
            direction=direction_of(text) or ("ltr" if self.unpaired else ""),
            kind=rule.headings.entry or rule.headings.scheme,
            heading=heading,
            filing=self.filing,
            language=self.language,
            of_copies=self.of_copies,
            card=card,
            page=page,
        )
        if self.after_items is None or not rule.markup.items or brackets or frame.traced_as:
            return statement
        items = body.items(rule.markup.items, self.after_items)
        return statement._replace(
            items=tuple(Statement(role=rule.role, label="", text=t, marks=m) for t, m in items)
        )
