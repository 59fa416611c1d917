"""The addresses in a field: those of its own subfields, and those that are typed in its text."""

import re
from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from renderer.describing.conversions import anchor, safe_url
from renderer.describing.passage import Passage
from renderer.describing.plan import Plan
from renderer.profiles.wording import fill

# It ends before any closing punctuation, but keeps a bracket that it opened itself.
_TYPED = re.compile(
    r"""(?=[hfw])(?<!=["'])(?<![=/])"""  # not in someone's markup, which stays text
    r"""\b(?:(?:https?|ftp)://|www\.)[\w-](?:[^\s<>"()\[\]\\]|\([^\s<>"()\\]*\))*(?<![.,;:!?'])""",
    re.IGNORECASE,
)


class FieldUrls:
    def __init__(self, links: Mapping[str, Any]) -> None:
        self._hosts = tuple(host.lower() for host in links["allowed_hosts"])
        self._proxy: str = fill(links["proxy"], base=links["base"].rstrip("/"))

    def of_subfields(self, plan: Plan, values: list[str], recorded: Sequence[str]) -> dict[int, str]:
        """Return the address of each subfield that is a link, by index. `values` gets the links' words."""
        addresses = {}
        for number in plan.steps_converted_by.get("anchor", ()):
            values[number], addresses[plan.sources[number]] = anchor(values[number], self._hosts)
        words = _link_words(plan, values)
        proxy = self._proxy if plan.rule.proxy and self._proxy and not _is_open(plan, recorded) else ""
        for number in plan.steps_converted_by.get("url", ()):
            address = safe_url(values[number])
            addresses[plan.sources[number]] = _through(proxy, address) if proxy else address
            if address and words:
                own = words.popleft()
                values[number], values[own] = values[own].rstrip(" :"), ""
        if plan.rule.invitation and not any(addresses.values()):  # there is nothing to click on
            for number in (n for n in words if plan.rule.invitation.search(values[n])):
                values[number] = ""
        return {index: address for index, address in addresses.items() if address}


def link_typed_addresses(body: Passage) -> bool:
    """Make a link of each address in the text. Return whether it ends in one, which then has no stop."""
    text = body.text
    if "://" not in text and "www." not in text:
        return False
    stretches = body.find_all(_TYPED)
    for stretch in stretches:
        text = body.text_of(stretch)
        body.make_link(stretch, text if "://" in text else f"http://{text}")
    if not stretches or (after := body.text_after(stretches[-1])) not in ("", "."):
        return False
    body.revise_ending(body.ending.removesuffix(after))
    return True


def _link_words(plan: Plan, values: Sequence[str]) -> deque[int]:
    """Return the subfields that can be a link's text, the best first.

    Those after the first code serve only if they are words, and the last only if it is an invitation.
    """
    codes, invitation = plan.rule.link_text, plan.rule.invitation
    found = [n for code in codes for n, own in enumerate(plan.printed) if own == code and values[n]]
    return deque(
        n
        for n in found
        if plan.printed[n] == codes[0]
        or (
            invitation.search(values[n])
            if invitation and plan.printed[n] == codes[-1]
            else values[n][0].isalpha()
        )
    )


def _is_open(plan: Plan, recorded: Sequence[str]) -> bool:
    patterns = plan.rule.open_access
    return any(
        (pattern := patterns.get(code)) and pattern.search(value) for code, value in zip(plan.codes, recorded)
    )


def _through(proxy: str, address: str) -> str:
    if not address.lower().startswith("http") or address.startswith(proxy.partition("{")[0]):
        return address
    return fill(proxy, url=quote(address, safe="")) if "{url}" in proxy else proxy + address
