"""`rules` and `explain` use a cataloguer's words, and report each fault once."""

import pytest
from support import own_profile, record, shipped

import renderer
from renderer.previews.example import Example


def test_a_constant_that_no_valid_indicator_gives_is_an_exception():
    usual, exceptions = shipped().rules("780").split("When the first indicator is 1")
    assert "Preceded by:" not in usual
    assert 'second indicator is invalid:\n      It begins with the constant "Preceded by:".' in exceptions


@pytest.mark.parametrize(
    ("tag", "words"),
    [
        ("773", '$q prints as a volume, issue and page, so that 2:3<14 becomes "2:3, p. 14".'),
        ("773", "When Leader/18 is blank or n and the record has no 300:"),
        ("773", 'A field with no constant has the label "Part of".'),
        ("780", "A 580 prints instead, if that note has this field's title and constant."),
        ("780", "should link back in a 785 with second indicator 4."),
        ("856", "(the record has no 856, or the item's carrier is not online)"),
    ],
)
def test_rules_in_plain_words(tag, words):
    assert words in shipped().rules(tag)


@pytest.mark.parametrize(
    ("pattern", "words"),
    [("^Signed", "matches the regular expression ^Signed"), ("^Signed(?#names a signer)", "names a signer")],
)
def test_a_pattern_can_describe_itself(tmp_path, pattern, words):
    rule = f"[fields.500]\nmatching.signed.a = '{pattern}'\nwhen.signed.print = false"
    library = renderer.Renderer(own_profile(tmp_path, rule))
    assert f"When $a {words}:" in library.rules("500")
    assert f"hides it when $a {words}" in library.explain(record("500 ## $aSigned by Ann Quill."))


def test_only_the_subfield_that_a_condition_adds_is_blamed_on_it():
    text = shipped("oclc").explain(record("773 0# $tTides$gVol. 2$q2$x0000-0019"))
    assert "$q, because the profile hides it when it has $g\n" in text
    assert "$x, because the profile hides it\n" in text


def test_a_lone_member_of_a_union_is_reported_once():
    fields = "245 00 $aTides.\n780 04 $tEbb"
    assert shipped().explain(record(fields)).count("at least two") == 1
    for source, check, severity in (
        (fields, True, "problem"),
        (fields, False, "warning"),
        ("780 04 $tEbb", True, "warning"),
    ):
        remarks = Example(source, {"view": "full", "cards": True}, {"check": check}).remarks
        assert [remark.severity for remark in remarks] == [severity]
