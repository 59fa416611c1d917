"""The keys of a profile's [links] table. `make docs` copies them into docs/profiles.md."""

from typing import Any

from renderer.profiles import values
from renderer.profiles.keys import SEARCHES
from renderer.profiles.settings import Setting
from renderer.tomlfile import list_of, matching, text

_url = matching(r"((https?://|/|\{base\})[^\s\\]*)?", "an address that begins with https://, / or {base}")


def _url_or_urls(value: Any, key: str) -> Any:
    """Validate one address pattern, or a list of them."""
    return (list_of(_url) if isinstance(value, list) else _url)(value, key)


# A [catalogues.NAME] table can have these keys too.
ADDRESS_KEYS = {
    **{
        search: Setting(_url, f"The address of a search by {search}.", f'"{{base}}/find?{search}={{query}}"')
        for search in SEARCHES
    },
    "work": Setting(
        _url,
        "The address of a search by author and title together. `{name}` stands for the author, "
        "and `{query}` for the title.",
        '"{base}/find?author={name}&title={query}"',
    ),
    "record": Setting(
        _url_or_urls,
        "The address of one record. `{id}` stands for its 001, and `{999$c}` for that subfield. "
        "If you give a list, the first address that the record can fill is used.",
        '"{base}/record/{id}"',
    ),
}
LINK_KEYS = {
    "catalogue": Setting(
        text,
        "The name of a ready-made set of addresses. A `[catalogues.NAME]` table defines another set.",
        '"koha"',
    ),
    "base": Setting(
        _url,
        "Your catalogue's address. Other addresses can begin with `{base}`.",
        '"https://opac.example.org"',
    ),
    **ADDRESS_KEYS,
    "proxy": Setting(_url, "The address of your proxy server, for links to licensed resources."),
    "allowed_hosts": Setting(
        values.names,
        "The hosts that you trust. An `<a href>` typed in a record becomes a link only for these hosts.",
        '["example.org"]',
    ),
}
