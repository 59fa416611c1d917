"""From a field's subfields to the body of a statement."""

import re
from collections import deque
from collections.abc import Sequence

from renderer.characters import clean
from renderer.describing.conversions import anchor, relator_code, safe_url
from renderer.describing.description import Mark
from renderer.describing.drafts import Draft
from renderer.describing.plans import Plan, Step
from renderer.describing.punctuation import Punctuation, closing_mark, without_dangling
from renderer.profiles import Profile, Wording

_ENTITY = re.compile(r"\s*\((?:work|expression|manifestation|item)\)", re.IGNORECASE)

Citation = dict[str, list[str]]


class Phraser:
    def __init__(self, profile: Profile, wording: Wording) -> None:
        settings = profile.settings
        self.punctuation = Punctuation(settings["abbreviations"], settings["closing_stops"])
        self._wording = wording
        self._hosts = tuple(host.lower() for host in profile.links["allowed_hosts"])

    def draft(
        self, plan: Plan, recorded: Sequence[str], tag: str, position: int, citation: Citation
    ) -> Draft | None:
        """Return None if the field has nothing to print. What it adds to a citation goes into `citation`."""
        values = []
        for index in plan.sources:
            value = clean(recorded[index])
            # A mark by itself is handed on like a silent subfield's.
            values.append(value if len(value) > 2 or value.strip(" .,:;/=") else "")
        addresses: dict[int, str] = {}
        if plan.conversions:
            self._convert(plan, values)
        if plan.has_addresses:
            addresses = self._addresses(plan, values)
        if not all(values):
            by_source = dict(zip(plan.sources, values, strict=True))
            plan = plan.without(tuple(index for index, value in by_source.items() if not value))
            values = [by_source[index] for index in plan.sources]
        constant = plan.constant
        phrase = self._phrase(plan, recorded) if plan.phrases else ""
        if not values:
            return None
        if constant and not phrase and has_constant(values[0], constant):
            values[0] = values[0][len(constant.rstrip(":")) + 1 :].lstrip()
        if len(values) == 1 and plan.steps[0].plain and not addresses:
            text = values[0]
            marks: list[Mark] = []
            starts, ends = [0], [len(text)]
        else:
            text, marks, starts, ends = self._join(plan, values, recorded, addresses)
        if not text[-1].isalnum() and not (marks and marks[-1][1] == len(text)):
            text = without_dangling(text.removesuffix(":").rstrip() if plan.silent_last else text)
        if not text or (plan.rule.pattern and not plan.rule.pattern.search(text)):
            return None
        draft = Draft(plan, tag, position, text, marks)
        if phrase:
            draft.constant, draft.is_phrase = phrase, True
        if addresses and marks and marks[-1][1:3] == (len(text), "link") and "url" in plan.named:
            draft.stop = "none"
        if plan.heading:
            draft.target = starts[plan.heading[0]], ends[plan.heading[1]]
        for fact, (first, last) in plan.citations:
            citation.setdefault(fact, []).append(self.punctuation.bare(text[starts[first] : ends[last]]))
        return draft

    def _phrase(self, plan: Plan, recorded: Sequence[str]) -> str:
        phrase = " ".join([clean(recorded[index]) for index in plan.phrases]).strip()
        if plan.rule.tidy_phrase:
            phrase = _ENTITY.sub("", phrase).strip()
            return phrase[:1].upper() + phrase[1:]
        return phrase

    def _convert(self, plan: Plan, values: list[str]) -> None:
        terms, codes = plan.named.get("relator-term", ()), plan.named.get("relator", ())
        if len(terms) + len(codes) > 1:  # a role is given once, whether as a term or a code
            spelled = self._wording.code_list("relator-terms", english=True)
            lists = self._wording.code_list("relators", english=True), self._wording.code_list("relators")
            given: set[str] = set()
            for number in (*terms, *codes):
                value = values[number].rstrip(", ")
                if plan.steps[number].convert == "relator":
                    words = {names.get(relator_code(value), "") for names in lists}
                else:
                    words = {spelled.get(value, value).rstrip(".").casefold().removeprefix("joint ")}
                if words & given:
                    values[number] = ""
                given |= words
        for number, convert in plan.conversions:
            if values[number]:
                values[number] = convert(values[number])

    def _addresses(self, plan: Plan, values: list[str]) -> dict[int, str]:
        """Return the address of each subfield that is a link, by its index in the field."""
        addresses = {}
        for number in plan.named.get("anchor", ()):
            values[number], addresses[plan.sources[number]] = anchor(values[number], self._hosts)
        wording = deque(n for n, code in enumerate(plan.printed) if code == plan.rule.link_text and values[n])
        for number in plan.named.get("url", ()):
            address = addresses[plan.sources[number]] = safe_url(values[number])
            if address and wording:
                own = wording.popleft()
                values[number], values[own] = values[own], ""
        return {index: address for index, address in addresses.items() if address}

    def _join(
        self, plan: Plan, values: Sequence[str], recorded: Sequence[str], addresses: dict[int, str]
    ) -> tuple[str, list[Mark], list[int], list[int]]:
        """Return the text, its marks, and where each value starts and ends in it."""
        text = done = ""  # `done` holds the far part of a very long field, so that joining stays linear
        marks: list[Mark] = []
        starts: list[int] = []
        ends: list[int] = []
        bracketed = False
        for step, value in zip(plan.steps, values):
            if len(text) > 2000:
                done, text = done + text[:-100], text[-100:]
            base = len(done)
            if step.plain and text[-1:] != "-":  # the two usual cases first
                if text:
                    text += " "
            elif step.bare_mark and text[-1:].isalnum() and value[0].isalnum():
                marks.append((base + len(text), base + len(text) + len(step.mark), "punctuation", ""))
                text += step.mark
            else:
                if text:
                    if not (marks and marks[-1][1] == base + len(text)):
                        text = self._lead_on(text, step, recorded)
                        ends[-1] = min(ends[-1], base + len(text))
                    closed_up = value[0] == "." and step.code in plan.rule.close_up
                    joint = "" if closed_up else self.punctuation.joint(text, step.mark, value)
                    if text[-1] == "-" != text[-2:-1] and joint[:1] == " ":
                        marks.append((base + len(text), base + len(text) + 1, "room", ""))
                        text, joint = text + " ", joint[1:]
                    if joint.strip():
                        marks.append((base + len(text), base + len(text) + len(joint), "punctuation", ""))
                    text += joint
                if step.opens and not value.startswith(("(", "[")[step.opens == "["]):
                    bracketed = True
                    marks.append((base + len(text), base + len(text) + 1, "punctuation", ""))
                    text += step.opens
                if step.prefix and not value.startswith(step.prefix):
                    marks.append((base + len(text), base + len(text) + len(step.prefix), "constant", ""))
                    text += step.prefix
            starts.append(base + len(text))
            tail = ""
            if bracketed and step.closes:  # the mark that leads on goes outside the bracket
                inner = self.punctuation.bare(value) or value
                value, tail = inner, value[len(inner) :]
            text += value
            ends.append(base + len(text))
            if addresses and step.source in addresses:
                marks.append((starts[-1], ends[-1], "link", addresses[step.source]))
            if bracketed and step.closes:
                bracketed = False
                marks.append((ends[-1], ends[-1] + 1, "punctuation", ""))
                text += step.closes + tail
                ends[-1] += 1
        return done + text, marks, starts, ends

    def _lead_on(self, text: str, step: Step, recorded: Sequence[str]) -> str:
        """Settle the recorded mark before a subfield. A silent subfield hands on its last mark."""
        carried = step.silent_before and closing_mark(recorded[step.silent_before[-1]].rstrip())
        if carried:
            text = without_dangling(text) or text
            if carried[0] == " " or self.punctuation.joint(text, carried + " ", " ") != " ":
                text += carried
        if step.replaces_stop:
            return self.punctuation.without_stop(text) or text
        return text


def has_constant(value: str, constant: str) -> bool:
    """Has the cataloguer typed the constant, with its colon, before the data?"""
    typed = constant.rstrip(":") + ":"
    return len(value) > len(typed) and value[: len(typed)].lower() == typed.lower()
