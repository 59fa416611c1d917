"""A year of one library at the static print desk."""

from library_year import live_a_year
from printdesk import Desk


def test_a_year_prints_what_the_last_spreadsheet_needs_and_nothing_twice(host, page, visit, tmp_path):
    visit(host.url)
    live_a_year(Desk(page), tmp_path)
