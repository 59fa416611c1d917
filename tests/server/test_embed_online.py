"""The full view beside a catalogue's own list of online links."""

import pytest
from opacs import PAGES, RECORDS, SHELVED, catalogues, public_marc


@pytest.mark.parametrize(
    ("address", "ours"), [("https://example.org/everyone", 0), ("https://example.org/every", 1)]
)
def test_a_link_that_vufind_lists_is_not_repeated(browser, serving, address, ours):
    marc = public_marc(RECORDS[SHELVED]).decode().replace("https://example.org/everyone", address)
    with (
        catalogues() as opac,
        serving("--allow-origin", opac.origin) as api,
        browser.new_context() as context,
    ):
        opac.line = f'<script src="{api.base_url}embed.js?opac=vufind&show=full"></script>'
        opac.instead = ("application/xml", marc)
        page = context.new_page()
        page.goto(opac.origin + PAGES["vufind"].format(SHELVED))
        part = page.locator(".marc-embed")
        assert "Prilivy" in part.locator("h1").inner_text()
        assert part.locator("a[href^='https://example.org/']").count() == ours
        assert part.get_by_text("Online", exact=True).count() == ours
        assert page.locator("a[href^='https://proxy.example.org/']").count() == 2
