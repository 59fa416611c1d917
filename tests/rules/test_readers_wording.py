"""Codes, staff data and stray punctuation do not reach a reader, and names get the credit that is due."""

import pytest
from support import displayed, on_card, own_profile, record, said, shipped

import renderer
from renderer.cards.call_numbers import call_number_lines
from renderer.characters import clean, filing_text
from renderer.describing.views.paragraphs import paragraphs


def video(fields):
    made = record(fields)
    made.leader[6] = "g"
    return {statement.label: statement.text for statement in shipped().describe(made).statements}


def card_paragraphs(fields):
    statements = shipped().describe(record(fields), purpose="cards").statements
    return ["".join(before + each.text for before, each in block.parts) for block in paragraphs(statements)]


@pytest.mark.parametrize(
    ("fields", "lines"),
    [
        ("020 ## $a9780000000002 :$c14.35", ["ISBN 978-0-00-000000-2"]),
        ("020 ## $z9780000000019", ["ISBN (invalid) 978-0-00-000001-9"]),
        ("020 ## $z9780000000019$qebook", ["ISBN (other edition) 978-0-00-000001-9 (ebook)"]),
        ("020 ## $z9780000000019\n776 1# $z9780000000019", ["ISBN (other format) 978-0-00-000001-9"]),
        ("020 ## $z9780000000019\n776 08 $tEbb.$z9780000000019", ["Ebb. ISBN 978-0-00-000001-9"]),
        ("015 ## $aGB123\n030 ## $aTIDES1\n074 ## $a15\n060 #4 $a0012\n590 ## $a4391 (V)", []),
        ("538 ## $aMode of access: Internet.\n583 ## $aWill reformat$5XX\n776 08 $iSource record:$tEbb", []),
        ("041 0# $aswe$aeng\n041 07 $aswe$aeng$afin$2iso639-3", ["Swedish, English, Finnish"]),
        ("041 1# $aeng$jeng$jger$eeng$geng", ["English", "English, German", "English"]),
        ("082 ## $a551/.05 s$a551.46/4\n099 ## $aPAM", ["PAM", "551.05 s [551.464]"]),
        ("250 ## $a2nd ed. -", ["2nd ed."]),
        ("362 0# $av. -", ["v. -"]),
        ("260 ## $aLeeds :.\n260 ## $bMoor Press,$c1901.", ["Leeds : Moor Press, 1901."]),
        ("260 ## $bMoor Press,$c1901.\n260 ## $aLeeds", ["Leeds : Moor Press, 1901."]),
        ("260 ## $aLeeds :$bMoor\n260 ## $bFen,$c1901.", ["Leeds : Moor", "Fen, 1901."]),
        ('260 ## $b"Moor Press, "$c1961?.', ['"Moor Press, " 1961?']),
        ("344 ## $dcoarse\n380 ## $aBooks", ["groove: coarse"]),
        ("588 0# $aDescription based on cover.", ["Description based on cover."]),
        ("588 0# $aCover.", ["Source of description: Cover."]),
        ("730 0# $iBased on:$3Guide$aTides.", ["Based on: Tides. (applies to Guide)"]),
        ("776 0# $w(XxVen)ven1", []),
        ("776 08 $cOriginal$z9780000000019$w(OCoLC)1", ["Original. ISBN 978-0-00-000001-9"]),
        ("260 ## $bMoor, Inc..\n500 ## $aProduction level cataloging.", ["Moor, Inc."]),
    ],
)
def test_a_display_says_only_what_a_reader_can_use(fields, lines):
    assert displayed(fields) == lines


def test_a_rule_of_the_library_brings_a_staff_number_back(tmp_path):
    profile = own_profile(tmp_path, "fields.074.print = true")
    assert displayed("074 ## $a15", profile) == ["GPO Item No.: 15."]


@pytest.mark.parametrize(
    ("copies", "note"),
    [("852 ## $aMOOR$h1", "Worn."), ("852 ## $aMOOR$h1\n852 ## $aFEN$h1", "Worn. (Copy held by MOOR)")],
)
def test_the_code_in_5_prints_only_if_it_tells_libraries_apart(copies, note):
    assert note in displayed(f"500 ## $aWorn.$5MOOR\n{copies}")


@pytest.mark.parametrize(
    ("note", "name"), [("DVD, region 2.", "DVD"), ("Blu-ray disc.", "Blu-ray"), ("DVD-ROM.", "Film or video")]
)
def test_the_start_of_a_538_names_the_carrier(note, name):
    assert video(f"538 ## $a{note}")["Type"] == name


def test_041_b_of_a_video_is_its_subtitles():
    assert video("041 1# $aeng$bger")["Subtitles"] == "German"
    assert video("041 1# $aeng$bger$jfre")["Summaries in"] == "German"


@pytest.mark.parametrize(
    ("responsibility", "credit"),
    [
        ("edited by Jo Pike and Ann Quill.", "editor"),
        ("edited with an introduction by Ann Quill.", "editor"),
        ("Ann Quill, Jo Pike and Tom Hill, editors.", "editor"),
        ("by Jo Pike ; hrsg. von Ann Quill.", "editor"),
        ("by Ann Quill and Tom Hill, edited by Jo Pike.", "co-author"),
        ("Ann Quill ; edited by Jo Pike.", "co-author"),
        ("edited by Jo Pike, with a foreword by Ann Quill.", "contributor"),
    ],
)
def test_the_statement_of_responsibility_says_who_edited(responsibility, credit):
    citation = (
        shipped().describe(record(f"245 00 $aTides /$c{responsibility}\n700 1# $aQuill, Ann.")).citation
    )
    assert list(citation[credit]) == ["Quill, Ann"]


def test_an_editor_in_the_main_entry_is_cited_as_one():
    citation = shipped().describe(record("100 1# $aQuill, Ann,$eed.\n245 10 $aTides.")).citation
    assert list(citation["editor"]) == ["Quill, Ann"]
    assert "author" not in citation


@pytest.mark.parametrize("name", ["100 1# $aHill, Tom,$jFollower of.", "700 1# $aHill, Tom.$5XX-Fen"])
def test_a_name_that_did_not_make_the_work_is_not_cited(name):
    assert "Hill" not in str(shipped().describe(record(f"{name}\n245 10 $aA mill.")).citation)


def test_a_name_of_one_copy_is_not_the_brief_views_author():
    book = record("245 00 $aTides.\n700 1# $aPike, Jo.$5XX-Fen\n700 1# $aQuill, Ada.")
    text = shipped().display(book, view="brief").text()
    assert "Quill" in text
    assert "Pike" not in text


def test_a_link_goes_on_past_the_medium(tmp_path):
    profile = own_profile(tmp_path, '[links]\ntitle = "https://opac.example.org/?q={query}"')
    html = renderer.Renderer(profile).display(record("730 02 $aSongs.$hSound recording.$pEbb.")).html()
    assert 'q=Songs.%20Ebb"' in html.replace("+", "%20")


def test_the_printer_follows_the_date_in_parentheses():
    fields = "264 #1 $aLeeds :$bMoor,$c1901.\n264 #3 $aYork :$bHeath\n264 #4 $c©1900"
    assert on_card(fields) == ["Leeds : Moor, 1901, ©1900 (York : Heath)"]


def test_a_dewey_number_with_a_prefix_is_whole():
    assert "C811'.6--dc23" in on_card("082 04 $aC811/.6$223\n099 ## $aPOETRY")


def test_tracings_in_two_directions_keep_their_order():
    fields = "650 #0 $aTides.\n650 #0 $aים.\n650 #0 $aMoors."
    assert card_paragraphs(fields) == ["1. Tides.", "2. ים.", "3. Moors."]


def test_an_880_with_no_partner_joins_the_paragraph_of_its_script():
    fields = "245 00 $6880-01$aChao.\n250 ## $aDi 2 ban.\n880 00 $6245-01$a潮.\n880 ## $6250-00$a第2版."
    assert card_paragraphs(fields) == ["Chao. -- Di 2 ban.", "潮. -- 第2版."]


def test_a_not_sign_that_marks_an_article_does_not_show():
    assert [clean(text) for text in ("¬Die Flut", "¬Die¬ Flut", "If ¬p")] == ["Die Flut", "Die Flut", "If ¬p"]
    assert filing_text("¬Die¬ Flut") == "Flut"


def test_a_caption_in_words_stays_with_its_number():
    assert call_number_lines("HD1471 .M66 Heft 17", "lc", ["space"])[-1] == "Heft 17"


@pytest.mark.parametrize("typed", ["050 00 $aG4341.G4 s127$b.U5", "852 ## $hG4341.G4 s127$i.U5"])
def test_a_space_follows_the_scale_in_a_maps_call_number(typed):
    assert on_card(typed)[0] == "G4341.G4 s127 .U5"


@pytest.mark.parametrize(
    ("contents", "items"),
    [("Ebb — a study -- Flood.", ["Ebb — a study", "Flood"]), ("Ebb — Flood.", ["Ebb", "Flood"])],
)
def test_an_em_dash_divides_contents_only_if_nothing_else_does(contents, items):
    note = shipped().describe(record(f"505 0# $a{contents}")).statements[-1]
    assert [item.text for item in note.items] == items


@pytest.mark.parametrize(
    ("typed", "kind", "label"),
    [
        ("260 ## $c1910.", "tm", "Date"),
        ("260 ## $c1910.", "am", "Published"),
        ("260 ## $aLeeds,$c1910.", "tm", "Published"),
        ("362 1# $aBegan 1999.", "ai", "Publication history"),
        ("362 1# $aBegan 1999.", "as", "Numbering"),
        ("658 ## $aReading.$2local", "am", "Curriculum objective"),
    ],
)
def test_a_label_suits_the_kind_of_work(typed, kind, label):
    book = record(typed)
    book.leader[6:8] = kind
    assert [s.label for s in shipped().describe(book).statements if s.tags == (typed[:3],)] == [label]


def test_other_libraries_class_numbers_are_left_out():
    assert displayed("040 ## $aDLC\n084 ## $aAK 39500$2rvk\n084 ## $aLOCAL 7\n084 ## $aLOCAL 8") == [
        "LOCAL 7; LOCAL 8"
    ]


def test_the_foot_of_a_card_has_one_number_of_each_scheme():
    typed = "040 ## $aDLC\n050 00 $aGC301\n050 00 $aVK600\n082 00 $a551\n082 00 $a623\n099 ## $aTIDE"
    assert on_card(typed) == ["TIDE", "GC301", "551"]


def test_a_house_rule_for_003_prints_only_what_it_takes(tmp_path):
    profile = own_profile(tmp_path, '[fields.003]\nrole = "note"\nprint = true\ntake = { a = "003" }')
    assert said(renderer.Renderer(profile).describe(record("001 b1\n003 UkEsk"))) == ["UkEsk"]


def test_a_films_format_is_its_first_note():
    film = record("040 ## $aX\n500 ## $aTitle from container.\n538 ## $aDVD, region 2.")
    film.leader[6] = "g"
    assert said(shipped().describe(film, purpose="cards")) == ["DVD, region 2.", "Title from container."]


def test_an_084_with_no_scheme_prints_at_the_foot_of_a_card():
    assert on_card("040 ## $aX\n084 ## $aAK 39500$2rvk\n084 ## $aCENTRAL-02843") == ["CENTRAL-02843"]


@pytest.mark.parametrize(("imprint", "printed"), [("", "[2008]"), ("260 ## $c2009.", "2009.")])
def test_an_online_work_with_no_imprint_takes_its_date_from_008(imprint, printed):
    assert on_card(f"008 080101s2008\n040 ## $aX\n338 ## $bcr\n{imprint}") == [printed]


def test_a_location_that_says_only_online_is_left_out_beside_a_link():
    assert len(displayed("338 ## $bcr\n852 ## $bNET$cInternet Access\n856 40 $uhttp://a.example/")) == 1


@pytest.mark.parametrize(("level", "date"), [("m", "1995"), ("s", "1995-")])
def test_only_a_serial_is_taken_to_be_still_appearing(level, date):
    assert displayed("008 950101u1995uuuu", level=level) == [date]


@pytest.mark.parametrize(
    ("details", "printed"), [("maps.", "maps ; 22 cm."), ("facsim.", "facsim. ; 22 cm.")]
)
def test_a_stop_after_a_whole_word_gives_way_to_the_semicolon(details, printed):
    assert on_card(f"300 ## $b{details}$c22 cm.") == [printed]


@pytest.mark.parametrize(
    ("fields", "printed"),
    [
        ("264 #2 $aHull :$bFor sale by the Port Office.", ["Hull : For sale by the Port Office."]),
        ("300 ## $a11$fitems$a1 folder", ["11 items (1 folder)"]),
        ("022 ## $yunknown", []),
    ],
)
def test_a_card_adds_no_needless_words(fields, printed):
    assert on_card(f"040 ## $aX\n{fields}") == printed


def test_two_hyphens_inside_a_title_do_not_divide_a_contents_note():
    note = shipped().describe(record("505 0# $aTides -- Ports, XIX--XX centuries -- Ebb.")).statements[-1]
    assert [item.text for item in note.items] == ["Tides", "Ports, XIX--XX centuries", "Ebb"]


@pytest.mark.parametrize(
    ("fields", "label"),
    [
        ("100 1# $aMoor, Ann,$ejoint author.", "Author"),
        ("776 08 $iPrint version:$z9780000000019", "Other formats"),
    ],
)
def test_a_label_says_what_the_field_holds(fields, label):
    statements = shipped().describe(record(f"040 ## $aX\n{fields}")).statements
    assert [statement.label for statement in statements if fields[:3] in statement.tags] == [label]


@pytest.mark.parametrize(
    ("fields", "lines"),
    [
        ("506 1# $aOne user at a time$fEBSU", ["One user at a time"]),
        ("653 ## $atides.$aports", ["tides; ports."]),
        ("505 0# $aEbb -- Flood.\n740 0# $aEbb.", ["Contents: Ebb -- Flood."]),
        ("776 0# $cOriginal$w(OCoLC)12", []),
        ("776 1# $z0306406152$z9780306406157", []),
        (
            "776 0# $z0306406152$z9780306406157\n020 ## $z0306406152\n020 ## $z9780306406157",
            ["ISBN 978-0-306-40615-7"],
        ),
        ("020 ## $z9780000000019$qebook", ["ISBN (other format) 978-0-00-000001-9 (ebook)"]),
        ("100 1# $aMoor, Ann$eAuthor", ["Moor, Ann."]),
        ("100 1# $aMoor, Ann,$ecomposer.", ["Moor, Ann."]),
    ],
)
def test_a_catalogued_record_says_each_thing_once_and_in_words(fields, lines):
    assert displayed(f"040 ## $aX\n{fields}") == lines


def test_a_second_main_heading_is_traced():
    assert on_card("040 ## $aX\n100 1# $aMoor, Ann.\n111 2# $aFen Congress.") == [
        "Moor, Ann.",
        "I. Fen Congress.",
    ]


def test_a_distributor_runs_on_from_the_publisher():
    imprints = "264 #1 $aHull :$bQuill,$c2013.\n264 #2 $aYork :$bDistributed by Moor\n264 #4 $c©2012"
    assert on_card(f"040 ## $aX\n{imprints}") == ["Hull : Quill ; York : Distributed by Moor, 2013, ©2012"]


def test_typed_dashes_in_a_subject_are_spaced_like_the_others():
    text = renderer.render_display(record("650 #4 $aEngland-- Social life--Fiction.")).text()
    assert "England — Social life — Fiction." in text


@pytest.mark.parametrize(
    ("fields", "lines"),
    [
        ("041 1# $afre$jeng\n546 ## $aFrench with English subtitles.", ["French with English subtitles."]),
        ("041 1# $afre$jeng\n546 ## $aIn French and English.", ["English", "In French and English."]),
        ("505 80 $tFlood.\n505 00 $tEbb.", ["Contents: Ebb.", "Flood."]),
        ("020 ## $a0306406152$bpbk.", ["ISBN 0-306-40615-2 (pbk.)"]),
        ("110 2# $aPort Office,$eauthor.", ["Port Office."]),
    ],
)
def test_notes_come_once_and_in_order(fields, lines):
    assert displayed(f"040 ## $aX\n{fields}") == lines


def test_a_publishers_contents_are_divided_at_semicolons():
    note = (
        shipped().describe(record("040 ## $aX\n505 0# $aCover; One; Two; Three; Four; Index")).statements[-1]
    )
    assert [item.text for item in note.items] == ["Cover", "One", "Two", "Three", "Four", "Index"]


def test_an_email_address_is_not_offered_as_a_way_to_view_the_work():
    assert "View online" not in renderer.render_display(record("856 0# $umailto:desk@moor.example")).text()
