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


def test_a_rare_copy_with_no_call_number_is_not_put_at_the_class_number(suggested):
    numbered = [f"852 ## $bEast$hGC30{number} .T6" for number in range(10)]
    assert suggested("050 00 $aGC301$b.T5\n852 ## $bEast", numbered, "display") == [
        "Tides.",
        "East",
        "GC301.T5",
    ]


def test_copies_stand_at_the_class_number_where_few_have_their_own(suggested):
    printed = suggested("050 00 $aGC301$b.T5\n852 ## $bEast", ["852 ## $bEast$hGC302 .T6"], "display")
    assert "East: GC301.T5" in printed


def test_a_name_from_a_hidden_vocabulary_stays_if_no_other_subject_has_it(suggested):
    subjects = "600 17 $aQuill, Ann.$2fast\n600 17 $aPike, Jo.$2fast\n600 10 $aPike, Jo$xTravel."
    assert suggested(subjects, purpose="display") == ["Tides.", "Quill, Ann.", "Pike, Jo--Travel."]


def items(*alternatives):
    shelf = "$dMAIN$gmedia$iGC301 .T5 2004 DVD"
    return "\n".join(
        f"ITM ## $939000000000{n}{len(alternatives)}{shelf}{k}" for n, k in enumerate(alternatives)
    )


def test_the_discs_of_a_set_keep_their_own_call_numbers(suggested):
    others = [f"ITM ## $9391000000000{n}$dMAIN$gstacks$iVK{n}00 .H3 1990" for n in range(1, 9)]
    printed = suggested(
        items("", "$kGC301 .T5 2004 EBB DVD", "$kGC301 .T5 2004 FLOOD DVD"), others, "display"
    )
    assert [line.removeprefix("MAIN, media: GC301 .T5 2004 ") for line in printed[-3:]] == [
        "DVD",
        "EBB DVD",
        "FLOOD DVD",
    ]


def test_an_old_call_number_that_the_items_share_is_not_read(suggested):
    others = [f"ITM ## $9391000000000{n}$dMAIN$gstacks$iVK{n}00 .H3 1990" for n in range(1, 9)]
    printed = suggested(items("$kGC301 .T5 1999 VHS", "$kGC301 .T5 1999 VHS"), others, "display")
    assert printed[-1] == "MAIN, media: GC301 .T5 2004 DVD, 2 copies"


def test_a_stray_quotation_mark_is_not_answered_at_the_cut(suggested):
    assert suggested(f'520 ## $aOn tides." {SENTENCE * 40}')[-1].endswith("again. ...")


KOHA = "952 ## $aMAIN$cGEN$oFIC WIL$yBK$p3123400000001"


@pytest.mark.parametrize(
    ("copies", "holding"),
    [
        (f"{KOHA}1$11", "MAIN, GEN: FIC WIL (Missing)"),
        (f"{KOHA}1$11\n{KOHA}2$10", "MAIN, GEN: FIC WIL"),
        (f"{KOHA}1$hv.1\n{KOHA}2$hv.2$12", "MAIN, GEN: FIC WIL. Library has: v.1 (Missing: v.2)"),
        ("999 ## $aFIC WIL$wASIS$i31234000000011$kLOST-CLAIM$lGEN$mMAIN", "MAIN, GEN: FIC WIL (Missing)"),
    ],
)
def test_a_reader_is_told_that_a_copy_is_missing(suggested, copies, holding):
    assert holding in suggested(copies, purpose="display")


def test_the_card_of_a_missing_book_keeps_its_call_number(suggested):
    assert suggested(f"{KOHA}1$11")[:3] == ["FIC WIL", "Tides.", "Missing."]


def test_an_online_work_has_online_as_its_location(suggested):
    assert "Location: Online." in suggested("338 ## $bcr\n856 40 $uhttp://a.example/")


def test_a_printed_work_with_a_link_is_not_located_online(suggested):
    online = "338 ## $bcr\n856 40 $uhttp://a.example/"
    assert "Location: Online." not in suggested("300 ## $a9 p.\n856 41 $uhttp://b.example/", [online])


def test_an_uncontrolled_name_is_traced(suggested):
    assert "I. Moor, Ann." in suggested("720 1# $aMoor, Ann.")


def test_a_tracing_begins_with_its_heading(suggested):
    assert "I. Moor, Ann. Ebb." in suggested("700 12 $iContainer of (work):$aMoor, Ann.$tEbb.")


def test_a_host_is_labelled_part_of(tmp_path):
    article = record(TITLE + "773 0# $tCoastal review")
    renderer.suggest([article]).write(tmp_path / "house.toml")
    text = renderer.Renderer(tmp_path / "house.toml").display(article).text()
    assert "Part of Coastal review." in " ".join(text.split())


def test_an_online_work_with_no_address_is_given_no_location(suggested):
    assert suggested("338 ## $bcr") == ["Tides.", "Online resource; no address recorded."]


def test_a_branch_of_the_library_is_not_named_by_its_code(suggested):
    notes = ["500 ## $aSigned.$5XyZ-L", "500 ## $aStamped.$5XyZ", "500 ## $aTorn.$5XyZ"]
    assert "Signed." in suggested(notes[0], notes[1:], purpose="display")


def test_a_display_says_that_an_online_work_has_no_address(suggested):
    assert "Online resource; no address recorded." in suggested("338 ## $bcr", purpose="display")
    linked = suggested("338 ## $bcr\n856 40 $uhttp://a.example/", purpose="display")
    assert "Online resource; no address recorded." not in linked


def test_film_and_print_in_one_location_are_told_apart(suggested):
    items = [
        f"999 ## $aVK6 v.{n}$wLC$i3123400000001{n}$lGEN$mMAIN$t{kind}"
        for n, kind in enumerate(["BOOK", "MICROFILM"], 1)
    ]
    assert suggested("\n".join(items), purpose="display")[-2:] == [
        "MAIN, GEN: VK6. Library has: v.1",
        "MAIN, GEN (microfilm): VK6. Library has: v.2",
    ]


def test_a_local_note_on_what_the_library_has_prints(suggested):
    assert "Library has 2 copies." in suggested("958 ## $aLibrary has 2 copies.", ["958 ## $aBatch 12"])
    assert "Batch 12" not in suggested("958 ## $aBatch 12", ["958 ## $aLibrary has 2 copies."])


def test_the_institutions_code_is_left_out_of_a_location(suggested):
    assert "Location: MAIN, GEN." in suggested("852 ## $aXX$bMAIN$cGEN$hVK6", ["852 ## $bMAIN$cREF$hVK7"])


def test_a_work_whose_copies_are_all_withdrawn_has_no_call_number(suggested):
    withdrawn = "090 ## $aCAS 12\n999 ## $aCAS 12$wASIS$i31234000000011$lWITHDRAWN$mMAIN"
    assert suggested(withdrawn, ["050 00 $aGC301", "852 ## $bEast$hGC302"]) == ["Tides."]


@pytest.mark.parametrize(
    ("purpose", "line"), [("cards", "No copies recorded."), ("display", "No copies recorded")]
)
def test_a_reader_is_told_that_a_record_has_no_copies(tmp_path, purpose, line):
    records = [
        record(TITLE + fields)
        for fields in ("050 00 $aGC301", "852 ## $bEast$hVK6", "852 ## $bWest$hVK7", "773 0# $tSeas")
    ]
    renderer.suggest(records, report=lambda message: None).write(tmp_path / "house.toml")
    chosen = renderer.Renderer(tmp_path / "house.toml")
    texts = [[s.text for s in chosen.describe(each, purpose=purpose).statements] for each in records]
    assert [line in each for each in texts] == [True, False, False, False]


def test_a_supplement_is_named_on_a_card(suggested):
    assert "Has supplement: Tide tables." in suggested("770 0# $tTide tables")


def test_equipment_is_not_traced(suggested):
    assert suggested("753 ## $aCD-ROM player") == ["Tides."]


def test_a_person_who_is_a_subject_only_in_fast_is_traced(suggested):
    fast = "600 17 $aQuill, Ann$2fast\n650 #0 $aTides.\n650 #7 $aSeas.$2fast"
    assert suggested(fast)[1:] == ["1. Quill, Ann.", "2. Tides."]
    assert suggested("600 10 $aQuill, Ann$xArt.\n" + fast)[1:] == ["1. Quill, Ann--Art.", "2. Tides."]


def test_a_shelf_with_nothing_on_it_names_no_volume(suggested):
    lost = "952 ## $aMAIN$oVK6$yBK$p31234000000011$11$hv.1\n300 ## $a3 v."
    assert "MAIN: VK6 (Missing)" in suggested(lost, purpose="display")


def test_a_sets_only_volume_is_not_said_to_be_all_that_is_held(suggested):
    lines = suggested("300 ## $a3 v.\n852 ## $bEast$hVK6$3v.1", ["852 ## $bWest$hVK7"])
    assert "Library has: v.1 (ask about others)." in lines


def test_a_later_titles_issn_prints_on_a_card(suggested):
    assert "Continued by: Seas, ISSN 1234-5679" in suggested("785 00 $tSeas$x1234-5679")


def test_a_bound_in_work_points_to_its_host_and_keeps_its_class_number(suggested):
    bound = "090 ## $aGC301$b.T5\n773 18 $tBound with: A 1.34:640-650"
    lines = suggested(bound, ["050 00 $aGC302", "852 ## $bEast$hVK6", "852 ## $bWest$hVK7"])
    assert (lines[1], lines[-1]) == ("Bound with another work; ask for that work.", "GC301.T5")


def test_an_item_field_with_only_a_location_is_read_beside_whole_items(suggested):
    whole = "\n".join(f"949 ## $a3123400000001{n}$bMAIN$cstacks$dVK{n} .T5" for n in range(1, 4))
    assert "Location: docsfiche." in suggested("949 ## $hdocsfiche", ["949 ## $hdocsfiche", whole])


def test_a_childrens_heading_is_traced_if_it_adds_a_subject(suggested):
    subjects = "650 #0 $aSeas$vJuvenile fiction.\n650 #1 $aSeas$vFiction.\n650 #1 $aStories in rhyme."
    assert suggested(subjects)[1:3] == ["1. Seas--Juvenile fiction.", "2. Stories in rhyme."]


def test_shortened_contents_begin_after_the_front_matter(suggested):
    assert suggested(f"505 0# $aCover -- Title page -- {CHAPTERS}")[1].startswith(
        "Partial contents: Chapter 1 "
    )


def test_a_card_says_that_a_book_is_online_too(suggested):
    book = "040 ## $aX\n852 ## $bEast$hVK6\n856 41 $uhttp://a.example/"
    assert "Also online; see the notes." in suggested(book, ["852 ## $bWest$hVK7"])


def test_a_copy_is_not_put_at_one_of_two_document_numbers(suggested):
    others = ["050 00 $aGC302", "852 ## $bWest"]
    assert suggested("086 0# $aZ 1.1:\n086 0# $aZ 2.1:\n852 ## $bDocs", others)[:3] == [
        "Tides.",
        "Location: Docs.",
        "Look under document number Z\xa01.1 or Z\xa02.1.",
    ]
    assert suggested("086 0# $aZ 1.1:\n852 ## $bDocs", others)[0] == "Z 1.1:"


@pytest.mark.parametrize(("purpose", "line"), [("cards", "On order."), ("display", "On order")])
def test_an_open_order_prints_only_its_status(suggested, purpose, line):
    assert suggested("960 ## $mo$s13.20$vmoor", purpose=purpose) == ["Tides.", line]
    assert suggested("960 ## $ma$s13.20", ["960 ## $mo"], purpose=purpose) == ["Tides."]


@pytest.mark.parametrize(("extent", "notes"), [("", ["DVD."]), ("300 ## $a1 videodisc", [])])
def test_a_video_with_no_extent_has_its_format_on_the_card(tmp_path, extent, notes):
    video = record(f"{TITLE}347 ## $bDVD video\n336 ## $atwo-dimensional moving image\n{extent}")
    video.leader[6] = "g"
    renderer.suggest([video], report=lambda message: None).write(tmp_path / "house.toml")
    statements = renderer.Renderer(tmp_path / "house.toml").describe(video, purpose="cards").statements
    assert [statement.text for statement in statements if statement.role == "material"] == notes


def test_a_reader_is_told_that_a_koha_copy_is_on_order(suggested):
    assert "MAIN: VK6 (On order)" in suggested("952 ## $aMAIN$oVK6$yBK$7-1", purpose="display")
