"""The house rules that `suggest` proposes because they suit a library's records."""

import pytest
from support import record, said

import renderer

TITLE = "245 10 $aTides.\n"
SENTENCE = "The tide comes in and goes out again. "
CHAPTERS = " -- ".join(f"Chapter {number} on the tides" for number in range(1, 60))


@pytest.fixture
def suggested(tmp_path):
    def describe(typed, others=(), purpose="cards"):
        records = [record(TITLE + fields) for fields in (typed, *others)]
        renderer.suggest(records, report=lambda message: None).write(tmp_path / "house.toml")
        chosen = renderer.Renderer(tmp_path / "house.toml")
        assert renderer.suggest(records, profile=tmp_path / "house.toml").changes_nothing
        return said(chosen.describe(records[0], purpose=purpose))

    return describe


def test_cards_name_their_location_in_a_library_that_has_several(suggested):
    assert "Location: East." in suggested("852 ## $bEast$hVK6", ["852 ## $bWest$hVK7"])


def test_cards_do_not_name_the_only_location(suggested):
    assert "Location: East." not in suggested("852 ## $bEast$hVK6", ["852 ## $bEast$hVK7"])


def test_a_record_with_no_copy_has_no_call_number_where_others_have_copies(suggested):
    ordered = "050 00 $aGC301$b.T5"
    assert suggested(ordered, ["852 ## $bEast$hGC302 .T6"]) == ["Tides.", "GC301.T5"]


def test_a_class_number_stays_in_the_corner_where_no_record_has_copies(suggested):
    assert suggested("050 00 $aGC301$b.T5", ["050 00 $aGC302$b.T6"]) == ["GC301.T5", "Tides.", "GC301.T5"]


def test_a_long_summary_is_cut_after_a_sentence_and_only_on_a_card(suggested):
    summary = f"520 ## $a{SENTENCE * 40}The end."
    assert suggested(summary)[-1] == f"Summary: {SENTENCE * 11}..."
    assert suggested(summary, purpose="display")[-1].endswith("The end.")


def test_a_shortened_quotation_keeps_its_source(suggested):
    assert suggested(f'520 ## $a"{SENTENCE * 40}"--Back cover.')[-1].endswith('again. ..."--Back cover.')


def test_a_note_that_is_only_somewhat_long_prints_whole(suggested):
    printed = suggested(f"520 ## $a{SENTENCE * 15}The end.", [f"520 ## $a{SENTENCE * 40}"])
    assert printed[-1].endswith("The end.")


def test_long_contents_are_cut_after_an_item_and_their_continuations_go(suggested):
    printed = suggested(f"505 8# $aAppendix -- Index.\n505 0# $a{CHAPTERS} --")
    assert len(printed) == 2
    assert printed[-1].startswith("Partial contents: Chapter 1 on the tides -- ")
    assert printed[-1].endswith("-- Chapter 23 on the tides ...")


def test_a_short_field_before_a_long_one_prints_whole(suggested):
    printed = suggested(f"520 ## $aOn tides.\n520 ## $a{SENTENCE * 40}")
    assert printed[1] == "Summary: On tides."
    assert printed[2].endswith("again. ...")


def test_a_rare_vocabulary_is_hidden(suggested):
    others = ["650 #0 $aTides."] * 8
    assert suggested("650 #0 $aTides.\n650 #7 $aGezeiten.$2gnd", others, "display") == ["Tides.", "Tides."]


def test_a_rare_vocabulary_shows_when_a_record_has_no_other(suggested):
    assert "Gezeiten." in suggested("650 #7 $aGezeiten.$2gnd", ["650 #0 $aTides."] * 8, "display")


def test_fast_topics_are_hidden_beside_lcsh_and_its_genres_stay(suggested):
    subjects = "650 #0 $aTides.\n650 #7 $aCivilization.$2fast\n655 #7 $aMaps.$2fast"
    assert suggested(subjects, purpose="display") == ["Tides.", "Tides.", "Maps."]


def test_local_subjects_are_traced(suggested):
    assert suggested("650 #0 $aTides.\n690 ## $aEsk estuary.")[1:] == ["1. Tides.", "2. Esk estuary."]


@pytest.mark.parametrize(("host", "corner"), [("A 1.34:640-650", "Tides."), ("GC301.T5", "GC301.T5")])
def test_a_bound_in_work_with_no_copy_keeps_only_its_hosts_number(suggested, host, corner):
    others = ["852 ## $bEast$hGC302 .T6", "050 00 $aGC303$b.T7"]
    assert suggested(f"090 ## $aGC301$b.T5\n773 18 $tBound with: {host}", others)[0] == corner
