"""Fields that are badly typed, but still have something to print."""

import pytest
from support import record, said, shipped


@pytest.mark.parametrize(("statement", "credit"), [("by Ann.", "co-author"), ("by Tom Moor.", "contributor")])
def test_a_name_with_no_surname_is_looked_for_by_its_forename(statement, credit):
    description = shipped("marc21").describe(record(f"245 10 $aTides /$c{statement}\n700 1# $a, Ann."))
    assert ", Ann." in said(description)
    assert description.citation[credit] == [", Ann"]


@pytest.mark.parametrize("field", ["700 1# $a, , ,$d1950-", "710 2# $a,,,$bPress"])
def test_a_name_that_is_only_punctuation_does_not_lose_the_record(field):
    assert "Tides" in shipped("marc21").display(record(f"245 10 $aTides /$cby Ann.\n{field}")).text()
