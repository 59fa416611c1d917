"""Makes links of a field's web addresses, whether they are in subfields such as $u or typed in a note."""

import re
from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from renderer.describing.conversions import anchor, safe_url
from renderer.describing.passage import Passage
from renderer.describing.plans.converting import Converter
from renderer.describing.plans.selection import SubfieldSelection
from renderer.profiles.keys import Links
from renderer.profiles.wording import fill

_IN_ADDRESS = r"""[^\s<>"()\[\]\\]*"""
# A web address in running text. It excludes final punctuation, but includes any pair of parentheses.
_TYPED_ADDRESS = re.compile(
    r"""(?i:(?=[hfw])(?<!=["'])(?<![=/])"""  # an address inside typed HTML is not made a link
    rf"""\b(?:(?:https?|ftp)://|www\.))[\w-]{_IN_ADDRESS}(?:\([^\s<>"()\\]*\){_IN_ADDRESS})*(?<![.,;:!?'])"""
)


class UrlPlan:
    """The part of a plan that pairs each URL subfield with its link text, as 856 $u with $y.

    An "invitation" is text such as "Click here", which makes sense only as the words of a link.
    """

    def __init__(
        self, keys: Links, selection: SubfieldSelection, converter: Converter, links: Mapping[str, Any]
    ) -> None:
        self._keys = keys
        self._selection = selection
        self._anchors, self._urls = converter.converted_by("anchor"), converter.converted_by("url")
        self._hosts = tuple(host.lower() for host in links["allowed_hosts"])
        self._proxy: str = fill(links["proxy"], base=links["base"].rstrip("/")) if keys.proxy else ""
        self._link_texts = [  # the subfields that may be link text, in the rule's order of preference
            (number, code)
            for wanted in keys.link_text
            for number, code in enumerate(selection.printed_codes)
            if code == wanted
        ]

    def addresses(self, values: list[str], recorded: Sequence[str]) -> dict[int, str]:
        """Return the URL of each subfield that is a link, by its index in the field.

        `values` is changed in place: link text replaces the URL, and the text's subfield is blanked.
        """
        sources, invitation = self._selection.sources, self._keys.invitation
        addresses = {}
        for number in self._anchors:
            values[number], addresses[sources[number]] = anchor(values[number], self._hosts)
        unused_texts = deque(
            number
            for number, code in self._link_texts
            if values[number] and self._is_link_text(code, values[number])
        )
        proxy = self._proxy if self._proxy and not self._is_open_access(recorded) else ""
        for number in self._urls:
            if self._keys.base_url and values[number] and "://" not in values[number]:
                values[number] = self._keys.base_url + quote(values[number])
            address = safe_url(values[number])
            addresses[sources[number]] = _through_proxy(proxy, address) if proxy else address
            if address and unused_texts:
                text_number = unused_texts.popleft()
                values[number] = values[text_number].rstrip(" :")
                values[text_number] = ""
        if invitation and not any(addresses.values()):  # "Click here" must not print without a link
            for number in unused_texts:
                if invitation.search(values[number]):
                    values[number] = ""
        return {index: address for index, address in addresses.items() if address}

    def _is_link_text(self, code: str, value: str) -> bool:
        """Can this subfield serve as the words of a link?

        The first code in the rule's `link_text` always can. The last must match the rule's `invitation`, if
        there is one. Any other must begin with a letter.
        """
        codes, invitation = self._keys.link_text, self._keys.invitation
        if code == codes[0]:
            return True
        if invitation and code == codes[-1]:
            return bool(invitation.search(value))
        return value[0].isalpha()

    def _is_open_access(self, recorded: Sequence[str]) -> bool:
        """Does a subfield match the rule's `open_access` table, so that the link needs no proxy?"""
        tests = zip(map(self._keys.open_access.get, self._selection.codes), recorded)
        return any(pattern and pattern.search(value) for pattern, value in tests)


def link_typed_addresses(body: Passage) -> bool:
    """Make a link of each web address typed in a note, and return whether the note ends in an address.

    A full stop after a final address is removed, so that nobody copies it as part of the address.
    """
    text = body.text
    if "://" not in text and "www." not in text:
        return False
    stretches = body.find_all(_TYPED_ADDRESS)
    if not stretches:
        return False
    for stretch in stretches:
        typed = body.text_of(stretch)
        body.make_link(stretch, typed if "://" in typed else f"http://{typed}")
    after_last = body.text_after(stretches[-1])
    if after_last not in ("", "."):
        return False
    body.revise_ending(body.text.removesuffix(after_last))
    return True


def _through_proxy(proxy: str, address: str) -> str:
    """Return the URL `address` as it is reached through the library's proxy.

    `proxy` is either a prefix, or a pattern with "{url}" in it. A URL that is proxied already, or is not http
    or https, is returned unchanged.
    """
    if not address.lower().startswith("http") or address.startswith(proxy.partition("{")[0]):
        return address
    return fill(proxy, url=quote(address, safe="")) if "{url}" in proxy else proxy + address
