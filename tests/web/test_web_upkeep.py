"""Cards to pull, see and see-also cards, and lists of books at the static print desk."""

import pytest
from desk_upkeep import keep_a_catalogue
from printdesk import Desk

pytestmark = pytest.mark.slow


def test_the_static_desk_prints_the_lists_that_the_command_does(host, page, visit):
    visit(host.url)
    keep_a_catalogue(Desk(page))
