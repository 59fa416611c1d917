"""A profile's [hidden_copies] table."""

import pytest
from support import record

from renderer import Renderer, RendererError

BOOK = "001 b\n245 00 $aTides.\n"
SHOWN = "952 ## $aMAIN$oSHOWN 1$yBK$10$70\n"


def hiding(tmp_path, keys, **options):
    path = tmp_path / "ours.toml"
    path.write_text(f'format = 1\nextends = "marc21"\ncodes.locations.ST = "Store"\n[hidden_copies]\n{keys}')
    return Renderer(path, **options)


def call_numbers(renderer, fields):
    return [holding.call_number for holding in renderer.describe(record(BOOK + fields)).holdings]


def is_hidden(renderer, fields):
    return any(each.kind == "hidden-record" for each in renderer.describe(record(BOOK + fields)).messages)


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ('locations = ["staff"]', "952 ## $aMAIN$cSTAFF$oX 1$yBK"),
        ('locations = ["E*"]', "952 ## $aMAIN$bEAST$oX 1$yBK"),
        ('locations = ["Store"]', "952 ## $aMAIN$cST$oX 1$yBK"),
        ('item_types = ["ILL"]', "952 ## $aMAIN$oX 1$yILL"),
        ('statuses = ["lost"]', "952 ## $12$aMAIN$oX 1$yBK"),
        ('statuses = ["not-for-loan=-1"]', "952 ## $7-1$aMAIN$oX 1$yBK"),
        ('statuses = ["MISSING"]', "999 ## $aX 1$wLC$i3001$kMISSING$lSTACKS$mMAIN"),
        ('statuses = ["m"]', "945 ## $aX 1$g1$i3001$lmain$sm"),
    ],
)
def test_a_copy_is_hidden_and_so_is_a_record_that_has_no_other(tmp_path, keys, field):
    ours = hiding(tmp_path, keys)
    assert call_numbers(Renderer(), field) == ["X 1"]
    assert call_numbers(ours, field) == []
    assert is_hidden(ours, field)
    assert call_numbers(ours, SHOWN + field) == ["SHOWN 1"]
    assert not is_hidden(ours, SHOWN + field)


def test_a_status_with_a_value_hides_only_that_value(tmp_path):
    assert call_numbers(hiding(tmp_path, 'statuses = ["lost=1"]'), "952 ## $12$aMAIN$oX 1$yBK") == ["X 1"]


def test_which_records_stay_visible(tmp_path):
    withdrawn = "952 ## $01$aMAIN$oX 1$yBK"
    assert is_hidden(hiding(tmp_path, "hide_record = true"), withdrawn)
    assert not is_hidden(hiding(tmp_path, "hide_record = true"), "")
    assert not is_hidden(hiding(tmp_path, 'statuses = ["lost"]\nhide_record = false'), withdrawn)
    assert not is_hidden(Renderer(), withdrawn)


def test_no_link_takes_the_words_of_a_record_whose_copies_are_hidden(tmp_path):
    (tmp_path / "export.mrc").write_bytes(record(BOOK + "952 ## $11$aMAIN$oX 1$yBK").as_marc())
    export = Renderer().read(tmp_path / "export.mrc")
    part = record("245 00 $aPart.\n773 0# $wb")
    assert "Tides" in hiding(tmp_path, 'statuses = ["damaged"]', related=export).display(part).text()
    assert "Tides" not in hiding(tmp_path, 'statuses = ["lost"]', related=export).display(part).text()


def test_a_wrong_key_is_named(tmp_path):
    with pytest.raises(RendererError, match=r"hidden_copies\.location"):
        hiding(tmp_path, 'location = ["STAFF"]')
