"""Puts together the parts of a plan."""

from collections.abc import Sequence

from renderer.describing.description import ForCards, ForPage
from renderer.describing.plans.citing import Citer
from renderer.describing.plans.converting import Converter
from renderer.describing.plans.framing import Framer
from renderer.describing.plans.headings import HeadingPlan
from renderer.describing.plans.house_style import HouseStyle
from renderer.describing.plans.joining import Joiner
from renderer.describing.plans.selection import SubfieldSelection
from renderer.describing.plans.titles import TitlePlan
from renderer.describing.plans.urls import UrlPlan
from renderer.profiles import ROLES, Rule
from renderer.profiles.roles import SECTIONS

_SECTION = {role: section for section, roles in SECTIONS.items() for role in roles}
_RANK = {role: rank for rank, role in enumerate(ROLES)}
_FREE_TEXT = ("note", "material", "online")  # the roles whose text may have a typed web address
_FILED = ("heading", "uniform-title", "title", "tracing", "reference")  # the roles that cards are filed by
_MOST_REDUCED = 20  # how many results of `Plan.without` each plan caches


class Plan:
    """A rule worked out for one sequence of subfield codes, and reused for every field with those codes.

    `title`, `citer` and `urls` are None unless the rule needs them. `dropped` has the indexes of subfields to
    leave out because they turned out to be empty.
    """

    def __init__(
        self, rule: Rule, codes: Sequence[str], style: HouseStyle, dropped: Sequence[int] = ()
    ) -> None:
        self.rule = rule
        self.prints = bool(rule.role) and rule.print and not rule.private
        self.rank = _RANK.get(rule.role, 0) * 200 + rule.order  # statements print in order of rank
        self.label = style.wording.say(rule.label or style.profile.labels.get(rule.role, ""))
        self.card = ForCards(essential=rule.essential, at_top=rule.at_top)
        self.page = ForPage(section=rule.section or _SECTION.get(rule.role, "notes"), brief=rule.brief)
        # A 780 or 785 with first indicator 1 does not print, but it counts. If one of two titles is hidden,
        # "Formed by the union of:" becomes "Formed by a union that included:".
        is_member = rule.framing.group and (self.prints or "and" in rule.framing.group)
        self.is_link_or_member = bool(rule.role and (rule.links.follow or is_member)) and not rule.private

        self.selection = selection = SubfieldSelection(
            rule, codes, style.profile.settings["control_subfields"], set(dropped)
        )
        self.converter = converter = Converter(rule, selection.printed_codes, style.wording)
        self.joiner = joiner = Joiner(rule, selection, style)
        self.framer = Framer(rule.framing, selection, style)
        self.heading = HeadingPlan(rule, selection, joiner.steps, style)
        self.has_access_point = bool(rule.headings.heading or rule.headings.vocabulary or rule.markup.italic)
        self.traces_subject = self.prints and rule.role == "tracing" and bool(rule.headings.vocabulary)
        # The positions, among the printed subfields, of those that a typeset card sets in italic.
        self.italics = [n for n, code in enumerate(selection.printed_codes) if code in rule.markup.italic]
        self.is_filed = style.for_filing and rule.role in _FILED
        self.title = (
            TitlePlan(rule, selection.printed_codes, joiner, style.punctuation)
            if rule.role == "title"
            else None
        )
        self.citer = Citer(rule.cite, selection, self.title, style.punctuation) if rule.cite else None
        has_urls = rule.links.invitation or converter.converted_by("url") or converter.converted_by("anchor")
        self.urls = UrlPlan(rule.links, selection, converter, style.profile.links) if has_urls else None
        # A field that may hold HTML links can link only to the allowed hosts, so its other URLs stay text.
        self.is_free_text = rule.role in _FREE_TEXT and not converter.converted_by("anchor")
        self.style = style
        self._reduced: dict[tuple[int, ...], Plan] = {}

    def without(self, dropped: tuple[int, ...]) -> "Plan":
        """Return the plan for the same field without the subfields at these indexes, which were empty."""
        if (plan := self._reduced.get(dropped)) is None:
            plan = Plan(self.rule, self.selection.codes, self.style, dropped)
            if len(self._reduced) <= _MOST_REDUCED:
                self._reduced[dropped] = plan
        return plan
