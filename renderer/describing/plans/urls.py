"""The addresses in a field: those of its own subfields, and those that are typed in its text."""

import re
from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from renderer.describing.conversions import anchor, safe_url
from renderer.describing.passage import Passage
from renderer.describing.plans.converting import Converter
from renderer.describing.plans.selection import Selection
from renderer.profiles.keys import Links
from renderer.profiles.wording import fill

_IN_ADDRESS = r"""[^\s<>"()\[\]\\]*"""
# It ends before any closing punctuation, but keeps a bracket that it opened itself.
_TYPED = re.compile(
    r"""(?i:(?=[hfw])(?<!=["'])(?<![=/])"""  # not in someone's markup, which stays text
    rf"""\b(?:(?:https?|ftp)://|www\.))[\w-]{_IN_ADDRESS}(?:\([^\s<>"()\\]*\){_IN_ADDRESS})*(?<![.,;:!?'])"""
)


class UrlPlan:
    def __init__(
        self, keys: Links, selection: Selection, converter: Converter, links: Mapping[str, Any]
    ) -> None:
        self._keys = keys
        self._selection = selection
        self._anchors, self._urls = converter.by("anchor"), converter.by("url")
        self._hosts = tuple(host.lower() for host in links["allowed_hosts"])
        self._proxy: str = fill(links["proxy"], base=links["base"].rstrip("/")) if keys.proxy else ""
        self._texts = [(n, c) for c in keys.link_text for n, own in enumerate(selection.printed) if own == c]

    def addresses(self, values: list[str], recorded: Sequence[str]) -> dict[int, str]:
        """Return the address of each subfield that is a link, by index. `values` gets the links' words."""
        addresses, sources, invitation = {}, self._selection.sources, self._keys.invitation
        for number in self._anchors:
            values[number], addresses[sources[number]] = anchor(values[number], self._hosts)
        words = deque(n for n, code in self._texts if values[n] and self._is_link_text(code, values[n]))
        proxy = self._proxy if self._proxy and not self._is_open(recorded) else ""
        for number in self._urls:
            address = safe_url(values[number])
            addresses[sources[number]] = _through(proxy, address) if proxy else address
            if address and words:
                own = words.popleft()
                values[number], values[own] = values[own].rstrip(" :"), ""
        if invitation and not any(addresses.values()):  # there is nothing to click on
            for number in (n for n in words if invitation.search(values[n])):
                values[number] = ""
        return {index: address for index, address in addresses.items() if address}

    def _is_link_text(self, code: str, value: str) -> bool:
        """Those after the first code serve only if they are words; the last must be an invitation."""
        codes, invitation = self._keys.link_text, self._keys.invitation
        return code == codes[0] or bool(
            invitation.search(value) if invitation and code == codes[-1] else value[0].isalpha()
        )

    def _is_open(self, recorded: Sequence[str]) -> bool:
        tests = zip(map(self._keys.open_access.get, self._selection.codes), recorded)
        return any(pattern and pattern.search(value) for pattern, value in tests)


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


def _through(proxy: str, address: str) -> str:
    if not address.lower().startswith("http") or address.startswith(proxy.partition("{")[0]):
        return address
    return fill(proxy, url=quote(address, safe="")) if "{url}" in proxy else proxy + address
