"""A statement that is still being made, and the step that finishes it."""

from collections.abc import Mapping

from renderer.describing.description import Statement
from renderer.describing.direction import direction_of
from renderer.describing.passage import Passage
from renderer.describing.plans.headings import AccessPoint
from renderer.describing.plans.plan import Plan
from renderer.describing.punctuation import is_enclosed, needs_stop

_NO_ACCESS_POINT = AccessPoint()


class Draft:
    """An unfinished statement: the words of one field or more, and what will be put around them.

    The label, frame, `card` and `page` begin as the plan's. The functions in `choices` may replace them.
    """

    def __init__(self, plan: Plan, tags: tuple[str, ...], fields: tuple[int, ...], body: Passage) -> None:
        self.plan = plan
        self.rule = plan.rule
        self.tags = tags
        self.fields = fields  # the positions of the fields in the record
        self.body = body  # the words, without the numeral, constant, brackets or supplied final stop
        self.label = plan.label
        self.frame = plan.framer.frame
        self.numeral = ""  # a tracing's number, such as "II."
        self.access_point = _NO_ACCESS_POINT
        self.citation_facts: Mapping[str, str] = {}
        self.filing = ""
        self.language = ""
        # If the body may be a list, as in a 505, this is the punctuation to cut from its last item:
        # "." or "". It is None for any other body.
        self.stop_after_items: str | None = None
        self.card = plan.card
        self.page = plan.page
        self.twin: Draft | None = None  # the draft of the field's 880, in the original script
        self.unpaired = False  # the draft came from an 880 that has no partner
        self.of_copies = False  # the draft is a summary of the record's copies

    @property
    def name(self) -> str:
        """The name or title within the body, without any role or numbering, or "" if there is none."""
        return self.body.text_of(self.access_point.words) if self.access_point.words else ""

    def finish(self) -> list[Statement]:
        """Return the finished statement in a list, followed by the statement of the field's 880, if any.

        A tracing in a short form, such as "Title.", prints without its 880.
        """
        twin, page, romanised = self.twin, self.page, self._make_statement()
        if not twin or self.frame.traced_as:
            return [romanised]
        is_tracing = self.rule.role == "tracing"
        twin.label = self.label
        twin.page = twin.page._replace(section=page.section, brief=page.brief and not page.in_brief)
        if is_tracing:  # the 880 shares its partner's numeral and constant
            twin.frame = twin.frame._replace(constant="")
        original = twin._make_statement()
        original = original._replace(
            vernacular=True,
            direction=original.direction or "ltr",
            heading="" if original.role == "tracing" else original.heading,
        )
        if is_tracing:
            # The 880 will follow after "=", so the romanised tracing loses its stop.
            text = self.plan.style.punctuation.without_stop(romanised.text)
            name, _, relator = text.rpartition(", ")
            if relator.islower() and original.text.rstrip(".").endswith(f", {relator}"):
                text = name  # the relator prints once, after both forms of the name
            ranges = tuple(span for span in romanised.marks if span[0] < len(text))
            romanised = romanised._replace(text=text, marks=ranges)
        return [romanised, original]

    def _make_statement(self) -> Statement:
        """Add the final stop, numeral, constant and brackets to the body, and return it as a statement."""
        rule, frame, body, card, page = self.rule, self.frame, self.body, self.card, self.page
        if frame.stop != "none" and needs_stop(body.text, frame.stop):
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
        if brackets or frame.constant or self.numeral or frame.traced_as:
            whole, opening = frame.put_around(body, self.numeral, brackets)
            shows = rule.framing.constant_shows if frame.constant and not frame.traced_as else "text"
            # A title's separate parts lack the constant and brackets, so a page must use the whole text.
            if page.title or shows != "text":
                page = page._replace(title=None, constant_shows=shows)
        if rule.markup.italic_constant:
            card = card._replace(italics=(frame.constant, *card.italics))

        direction = direction_of(text)
        if self.unpaired and not direction:
            direction = "ltr"
        statement = Statement(
            rule.role,
            self.label,
            whole.text,
            whole.span_ranges(),
            self.tags,
            self.fields,
            opening,
            direction,
            False,  # `finish` marks the statement of an 880 as vernacular
            rule.headings.entry or rule.headings.scheme,
            heading,
            self.filing,
            self.language,
            (),  # the items of a list are added below
            self.of_copies,
            card,
            page,
        )
        if self.stop_after_items is None or not rule.markup.items or brackets or frame.traced_as:
            return statement
        items = [
            Statement(role=rule.role, label="", text=item_text, marks=ranges)
            for item_text, ranges in body.items(rule.markup.items, self.stop_after_items)
        ]
        return statement._replace(items=tuple(items))
