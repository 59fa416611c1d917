"""Choosing a workbook's sheets at the static desk."""

from desk_workbook import choose_sheets
from printdesk import Desk


def test_the_desk_names_the_unread_sheets_and_remembers_the_choice(host, page, visit):
    visit(host.url)
    choose_sheets(Desk(page))
