"""Choosing a workbook's sheets at the served desk, and through the HTTP API."""

import pytest
from desk_workbook import choose_sheets, two_sheets
from printdesk import desk_at

from renderer.server.routes import answer
from renderer.server.service import Limits, Service


@pytest.mark.slow
def test_the_desk_names_the_unread_sheets_and_remembers_the_choice(browser, api):
    with desk_at(browser, api) as desk:
        choose_sheets(desk)


def test_a_request_may_name_a_sheet():
    query = [("sheet", "Junior"), ("format", "text")]
    reply = answer(Service((), (), None, Limits()), "/api/display", query, two_sheets())
    assert [title in reply.body for title in (b"Reeds", b"Tides")] == [False, True]
