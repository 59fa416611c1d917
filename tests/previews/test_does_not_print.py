"""An example that prints nothing says so, with the reason."""

import pytest

from renderer.previews.example import Example


@pytest.mark.parametrize(
    ("fields", "options", "reason"),
    [
        ("780 14 $tTides", {}, "780: the first indicator is 1."),
        ("780 14 $tTides", {"cards": True}, "780: the first indicator is 1."),
        ("776 0# $tTides", {"cards": True}, "776: it is not printed on cards."),
        ("541 0# $aA gift.", {}, "541: it is private, because the first indicator is 0."),
        ("500 ## $aWorn.", {"view": "brief"}, "500: it is not shown in the brief view."),
        ("040 ## $aDLC", {}, "040: it is not shown in the full view."),
        ("583 1# $xFor staff", {}, "583: the rule suppresses $x."),
    ],
)
def test_a_correct_example_gives_its_reason_and_passes(fields, options, reason):
    example = Example(fields, options, {})
    (result,) = example.results
    assert result.text == f"Does not print\n{reason}"
    assert f"<strong>Does not print</strong><br>{reason}" in result.html
    assert example.text_results() == [result]
    assert example.remarks == []


@pytest.mark.parametrize("options", [{}, {"cards": True}])
def test_an_unknown_tag_still_gets_a_warning(options):
    example = Example("429 0# $aTides", options, {})
    assert "429: the profile has no rule for this tag." in example.results[0].text
    assert [remark.severity for remark in example.remarks] == ["warning"]


def test_only_the_record_that_prints_nothing_loses_its_card():
    example = Example("245 00 $aReeds.\n\nLDR 00000nam#a2200000#a#4500\n780 14 $tTides", {"cards": True}, {})
    assert [result.kind for result in example.results] == ["cards", "blank"]
