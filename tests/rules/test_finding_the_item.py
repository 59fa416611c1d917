"""What a reader is told about getting the item: its shelf, its link, and the volumes held."""

import pytest
from support import record

import renderer

TITLE = "245 10 $aTides.\n"
ONLINE = TITLE + "338 ## $aonline resource$bcr\n"
LINK = "856 40 $uhttps://o.test/tides\n"


def shown(typed, purpose="display", chosen=None):
    description = (chosen or renderer.Renderer()).describe(record(typed), purpose=purpose)
    return [f"{statement.label}|{statement.text}" for statement in description.statements]


def with_profile(folder, text):
    (folder / "house.toml").write_text(f'format = 1\nextends = "default"\n{text}\n', encoding="utf-8")
    return renderer.Renderer(folder / "house.toml")


@pytest.mark.parametrize(
    ("typed", "purpose", "line"),
    [
        (TITLE + "050 00 $aVK6$b.T5", "display", "LC classification|VK6.T5"),
        (TITLE + "090 ## $aVK6$b.T5", "display", "Call number|VK6.T5"),
        (TITLE + "773 18 $tBound with: Eels.", "cards", "Part of|Bound with: Eels."),
        (TITLE + "852 ## $bMain$hVK6\n866 40 $av.1-9", "cards", "Notes|Library has: v.1-9."),
        (TITLE + "852 ## $bMain$hVK6$zAsk at the desk", "cards", "Notes|Ask at the desk."),
        (
            "040 ## $aDLC\n" + TITLE + "856 41 $uhttps://o.test/t",
            "cards",
            "Online|Electronic version: https://o.test/t",
        ),
        (
            ONLINE + "024 7# $a10.1234/t$2doi",
            "cards",
            "Online|Electronic resource: https://doi.org/10.1234/t",
        ),
        (ONLINE + LINK + "852 8# $bNET$hSee URL$zCampus only", "display", "Access|Campus only."),
        (TITLE + "260 ## $c1990.", "display", "Published|1990."),
        (TITLE + "720 ## $aMoor, Ann$4editor", "display", "Contributors|Moor, Ann, editor."),
        (TITLE + "041 ## $aen_US", "display", "Language|English"),
    ],
)
def test_a_reader_is_told(typed, purpose, line):
    assert line in shown(typed, purpose)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (ONLINE + LINK + "852 8# $bNET$hSee URL$zInternet Access", "Holdings"),
        (ONLINE + LINK + "024 7# $a10.1234/t$2doi", "doi.org"),
        (TITLE + "856 42 $3Thumbnail$uhttps://o.test/t.jpg", "Thumbnail"),
        (TITLE + "022 ## $a0017-3231$y0017-3232", "3232"),
        (TITLE + "041 1# $aeng$heng", "Original language"),
        (TITLE + "776 08 $iPrint version:$tTides$oC 1\n776 08 $iPrint version:$tTides$oRO 1", "RO 1"),
        (TITLE + "651 #0 $aKent$xHistory.\n651 #7 $aEngland$zKent.$2fast", "England"),
    ],
)
def test_a_display_leaves_out(typed, words):
    assert words not in "\n".join(shown(typed))


def test_a_library_that_shelves_by_its_050_keeps_the_label(tmp_path):
    chosen = with_profile(tmp_path, '[settings]\ncall_numbers = ["050"]')
    assert "Call number|VK6.T5" in shown(TITLE + "050 00 $aVK6$b.T5", chosen=chosen)


def test_a_scanned_book_has_a_link_and_no_shelf():
    typed = "001 12\n003 MiAaHDL\n006 m\n007 cr\n050 00 $aVK6$b.T5\n"
    lines = shown(typed + TITLE, "cards")
    assert "Online|Electronic resource: https://catalog.hathitrust.org/Record/12" in lines
    assert not any(line.startswith("Call number") for line in lines)


def test_issues_that_have_moved_to_the_stacks_are_not_on_the_rack():
    stacks = "852 ## $bStacks\n866 40 $ano.1(1990)-no.9(1998)\n"
    rack = "852 ## $bRack\n853 20 $81$ano.$i(year)\n863 41 $81.1$a8$i1997\n866 40 $ano.10(1999)-\n"
    assert "Holdings|Rack: no.10(1999)-" in shown(TITLE + stacks + rack)
    assert "no.8 (1997)" in "".join(shown(TITLE + rack))


def test_suggest_finds_the_librarys_own_code_and_its_directions(tmp_path):
    notes = ["Ask at the map desk", "Mended by Ann last week", "Ask at the map desk", "Spine is loose now"]
    records = [
        record(f"{TITLE}500 ## $aSigned.$5XxU\n977 ## $aVK6 .T{n}5$b3123400001234{n}$cMAIN$n{note}")
        for n, note in enumerate(notes)
    ]
    renderer.suggest(records).write(tmp_path / "suggested.toml")
    chosen = renderer.Renderer(tmp_path / "suggested.toml")
    text = "".join(chosen.display(each).text() for each in records)
    assert "Ask at the map desk" in text
    assert "Mended" not in text
    assert "XxU" not in text


def test_a_scan_with_no_link_is_still_online():
    typed = "006 m\n007 cr\n050 00 $aVK6$b.T5\n538 ## $aMode of access: Internet.\n" + TITLE
    assert not any(line.startswith("Call number") for line in shown(typed, "cards"))


def test_the_languages_of_several_041s_make_one_list():
    assert "Language|French, German, Italian" in shown(TITLE + "041 ## $afre$ager\n041 ## $aita")


def test_two_class_numbers_of_one_scheme_share_a_label():
    made = record(TITLE + "086 0# $aA 1.34:\n086 0# $aA 92.18:\n500 ## $aA note.")
    text = " ".join(renderer.render_display([made]).text().split())
    assert "Supt. of Docs. no. A 1.34: A 92.18:" in text
