"""The architecture page's walk through one field names functions that the field really passes."""

import re
import sys

from support import ROOT, own_profile, record

import renderer


def test_every_function_in_the_walk_is_called(tmp_path):
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    walk = page[page.index("### Reading") : page.index("## Where each part")]
    named = {name for name in re.findall(r"`([\w.]{4,})`", walk) if name != "pymarc.Record"}
    data = record(
        "245 00 $aNeap tides.\n773 0# $tTides.$gVol. 2$w(OCoLC)123\n580 ## $aAn offprint."
    ).as_marc()
    profile = own_profile(tmp_path, "", "oclc")  # A new profile has no plans left over from other tests.
    called = set()

    def note_call(frame, event, _):
        if event == "call":
            called.update((frame.f_code.co_qualname, frame.f_code.co_name))

    sys.setprofile(note_call)
    try:
        renderer.render_display(renderer.read(data), profile=profile).html()
        renderer.render_cards(renderer.read(data), profile=profile).html()
    finally:
        sys.setprofile(None)
    assert len(named) > 20
    assert named - called == set()
