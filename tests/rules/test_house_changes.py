"""A library changes one thing in its profile, and nothing else changes."""

import pytest
from support import cards_of, own_profile, record, said

import renderer

LINK = "780 00 $tPort news$g1971$x0000-0019$yPNMMA$oABC123"


@pytest.fixture
def house(tmp_path):
    return lambda text, extends="oclc": renderer.Renderer(own_profile(tmp_path, text, extends))


def card(library, fields):
    return said(library.describe(record(fields), purpose="cards"))


def display(library, fields):
    return said(library.describe(record(fields)))


def messages_of(library):
    messages = []
    library.cards(record("245 00 $aTides."), report=messages.append).text()
    return messages


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ('[fields.780]\nhide = "g"', set()),
        ('[fields.7XX]\nhide = "g"', set()),
        ('[fields.780]\nwhen.cards.hide = "g"', set()),
        ('[fields.780]\nwhen."ind1=1".hide = "g"', {"1971"}),
        ('[fields.780]\nshow = "x"', {"1971", "0000-0019"}),
        ('[fields.7XX]\nshow = "x"\n[fields.780]\nshow = "o"\nhide = "g"', {"0000-0019", "ABC123"}),
        ('[fields.7XX]\nhide = "gx"\n[fields.780]\nshow = "g"', {"1971"}),
        ('[fields.7XX]\nshow = "x"\n[fields.780]\nhide = "x"', {"1971"}),
        ('[fields.7XX]\nshow = "x"\n[fields.780]\nsilent = "xyo"', {"1971"}),
        ('[fields.7XX]\nhide = "g"\n[fields.780]\nsilent = "xy"', {"ABC123"}),
    ],
)
def test_hide_and_show_change_only_the_subfields_that_they_name(house, text, printed):
    (note,) = card(house(text), LINK)
    assert {part for part in ("1971", "0000-0019", "PNMMA", "ABC123") if part in note} == printed


def test_hide_adds_up_over_files(house, tmp_path):
    (tmp_path / "region.toml").write_text('format = 1\nextends = "oclc"\nfields.780.hide = "g"')
    library = house('fields.780.hide = "b"', "region.toml")
    assert card(library, LINK + "$b2nd ed.") == ["Continues: Port news."]
    assert "$g, because [fields.780] in your profile region hides it" in library.explain(record(LINK))
    assert "Also suppressed: $g and $b." in library.rules("780")


def test_show_adds_to_only(house):
    assert "Waders" in display(house('fields.024.show = "c"'), "024 8# $a123$cWaders")[0]


def test_show_never_brings_back_a_nonpublic_or_control_subfield(house):
    library = house('fields.XXX.show = "xw05"')
    fields = "856 40 $uhttps://example.org/$xSecret\n526 0# $aReading$xSecret\n780 00 $tEbb$wSecret$0Secret"
    assert "Secret" not in str(card(library, fields) + display(library, fields))


def test_a_hidden_subfield_is_hidden_in_the_tracing_too(house):
    printed = card(house('fields.246.hide = "b"'), "245 00 $aTides.\n246 1# $aNeaps :$bSecret")
    assert "Title: Neaps" in str(printed)
    assert "Secret" not in str(printed)


def test_hide_on_an_item_field_leaves_the_rest_of_the_copy(house):
    book = record("245 00 $aTides.\n952 ## $aMAIN$o551.46 QUI$p30001$zSecret")
    assert "Secret" in house("").display(book).text()
    text = house('fields.952.hide = "z"').display(book).text()
    assert "551.46 QUI" in text
    assert "Secret" not in text


def test_one_table_cannot_both_hide_and_show_a_subfield(house):
    with pytest.raises(renderer.RendererError, match=r"fields.780: \$x is in both hide and show"):
        house('fields.780 = { hide = "gx", show = "x" }')


def test_silent_that_brings_subfields_back_gets_a_notice(house):
    library = house('fields.780.silent = "x"')
    assert "PNMMA" in card(library, LINK)[0]
    (notice,) = messages_of(library)
    assert (notice.severity, notice.kind) == ("notice", "subfields-revealed")
    assert "own.toml: fields.780.silent" in str(notice)
    assert "$y $z can now print; write hide" in notice.text


@pytest.mark.parametrize(
    "text",
    [
        'fields.780.silent = "ghlmnoruxyz"',
        'fields.502.silent = "o"',
        'fields.780.when.display.silent = "lx"',
        'fields.780 = { silent = "x", print = false }',
    ],
)
def test_silent_that_brings_nothing_back_gets_none(house, text):
    assert messages_of(house(text)) == []


def test_one_setting_leaves_relators_off_cards(house):
    fields = """100 1# $aQuill, Ann,$eauthor.
        245 10 $aTides.
        600 10 $aReed, Jo,$d1900-1980,$edepicted.
        700 1# $aLea, Tom,$d1950-$eeditor.$4edt
        710 2# $aFen Club,$eissuing body.
        711 2# $aTide Congress.$eSteering Committee,$jauthor."""
    library = house("settings.relators_on_cards = false")
    assert card(library, fields) == [
        "Quill, Ann.",
        "Tides.",
        "1. Reed, Jo, 1900-1980.",
        "I. Lea, Tom, 1950-",
        "II. Fen Club.",
        "III. Tide Congress. Steering Committee.",
        "IV. Title.",
    ]
    assert display(library, fields) == display(house(""), fields)
    assert "$e, because the setting relators_on_cards hides it" in library.explain(record(fields))


def test_a_house_constant_for_773_takes_the_place_of_the_label(house):
    part = record("245 00 $aNeaps.\n773 0# $tTides")
    library = house('fields.773.constant = "Published in:"')
    assert "<dt>Published in:</dt>" in library.display(part).html()
    for view in "full", "brief":
        text = library.display(part, view=view).text()
        assert "Published in: Tides" in text
        assert "Part of" not in text
    labelled = house('fields.773 = { constant = "See:", label = "Journal" }').display(part).text()
    assert "Journal See: Tides" in " ".join(labelled.split())


def test_a_tag_with_no_rule_can_be_private(house):
    book = record("245 00 $aTides.\n952 ## $aMAIN$oFIC WIL$p30001")
    assert "WIL" in house("").display(book).text()
    library = house("fields.952.private = true")
    assert "WIL" not in library.display(book).text() + library.cards(book, set="full").text()


def test_a_wrong_key_is_answered_with_a_few_near_ones(house):
    with pytest.raises(renderer.RendererError, match=r"unknown key; did you mean hide\?$"):
        house('fields.780.Hide = "g"')
    with pytest.raises(renderer.RendererError, match=r"nearest of the \d+ keys here are (\w+, ){4}\w+$"):
        house('fields.780.zzz = "g"')


NAMES = """[headings]
"Quill, Ann, 1950-" = "Marsh, Ann, 1950-"
"Lea, Tom" = "Lee, Thomas"
"Fen Club. Survey" = "Fen Survey"
"""


@pytest.mark.parametrize(
    ("field", "heading"),
    [
        ("100 1# $aQuill, Ann,$d1950-", "Marsh, Ann, 1950-"),
        ("100 1# $aQuill, Ann$d1950-$eauthor.", "Marsh, Ann, 1950- author."),
        ("100 1# $aQuill, Ann,$d1820-1890.", "Quill, Ann, 1820-1890."),
        ("100 1# $aLea, Tom.", "Lee, Thomas."),
        ("100 1# $aLea, Tom,$d1900-1980,$eauthor.", "Lee, Thomas, 1900-1980, author."),
        ("110 2# $aFen Club.$bSurvey.", "Fen Survey."),
        ("600 10 $aQuill, Ann,$d1950-$xHomes.", "1. Marsh, Ann, 1950- --Homes."),
        ("710 2# $aFen Club.$bSurvey.$tReport.", "I. Fen Survey. Report."),
        ("500 ## $aLea, Tom.", "Lea, Tom."),
    ],
)
def test_headings_replaces_names(house, field, heading):
    assert [" ".join(text.split()) for text in card(house(NAMES), field)] == [heading]


def test_a_replaced_name_files_under_its_new_words_and_links_to_its_old_ones(tmp_path):
    profile = own_profile(tmp_path, NAMES + '[links]\nauthor = "/a/{query}"')
    books = [record(f"100 1# $a{name}\n245 10 $aTides.") for name in ("Nash, Al.", "Quill, Ann,$d1950-")]
    assert "Marsh" in str(cards_of(books, profile=profile, sort=True)[0])
    assert (
        '<a href="/a/Quill%2C%20Ann%2C%201950-">Marsh'
        in renderer.render_display(books, profile=profile).html()
    )
