"""A library's own words and rules are not undone by the refinements in the shipped rules."""

import pytest
from support import own_profile, record

import renderer

ISSN = "022 ## $a0000-0019$y0000-0027"
BLURB = "520 ## $a" + "The tide comes in and goes out again. " * 20 + "The end."


def shown(folder, profile, typed, purpose="display", kind="a"):
    language = "de" if "translations" in profile else "en"
    made = record("040 ## $aX\n245 10 $aTides.\n" + typed)
    made.leader.type_of_record = kind
    chosen = renderer.Renderer(own_profile(folder, profile, "default"), language=language)
    return "\n".join(f"{s.label}|{s.text}" for s in chosen.describe(made, purpose=purpose).statements)


@pytest.mark.parametrize(
    ("profile", "typed", "expected"),
    [
        ('fields.022.prefix.y = "Misprinted "', ISSN, "Misprinted 0000-0027"),
        ('fields.020.prefix.c = "Cost "', "020 ## $a0306406152$c£5", "Cost £5"),
        ('fields.030.prefix.a = "Code "', "030 ## $aJACSAT", "Code JACSAT"),
        ('fields.590.label = "Gift no."', "590 ## $a1234", "Gift no.|1234"),
        ('labels.publication = "Imprint"', "260 ## $c1990.", "Imprint|1990"),
        ('labels.publication = "Imprint"', "264 #1 $c1990.", "Imprint|1990"),
        ('labels.identifier = "Numbers"', "024 0# $aGBAAA9000001", "Numbers|ISRC"),
        ('labels.access-point = "Where"', "752 ## $aEngland$dLeeds.", "Where|England"),
        ('translations.de.Published = "Erschienen"', "260 ## $c1990.", "Erschienen|1990"),
        ('translations.de.Characteristics = "Merkmale"', "346 ## $bPAL", "Merkmale|PAL"),
        ('translations.de."Call number" = "Signatur"', "050 00 $aVK6$b.T5", "Signatur|VK6.T5"),
    ],
)
def test_a_librarys_words_print(tmp_path, profile, typed, expected):
    assert expected in shown(tmp_path, profile, typed)


@pytest.mark.parametrize(("uniform_title", "usual"), [("", "Creator"), ("\n240 10 $aSongs", "Composer")])
def test_a_translation_of_composer_or_performer_is_used(tmp_path, uniform_title, usual):
    typed = "100 1# $aQuill, Ann." + uniform_title
    profile = 'translations.de."Composer or performer" = "Musik von"'
    assert "Musik von|Quill" in shown(tmp_path, profile, typed, kind="j")
    assert f"{usual}|Quill" in shown(tmp_path, "", typed, kind="j")


def test_other_words_and_rules_leave_the_refinements_on(tmp_path):
    text = shown(tmp_path, 'labels.note = "Remarks"\nfields.022.hide = "l"', ISSN + "\n346 ## $bPAL")
    assert "Video format|PAL" in text
    assert "0000-0027" not in text


@pytest.mark.parametrize("rule", ['520.constant = "About:"', "520.essential = true", '5XX.stop = "sentence"'])
def test_a_summary_with_a_house_rule_is_whole(tmp_path, rule):
    assert "The end." in shown(tmp_path, f"fields.{rule}", BLURB, "cards")
