"""Examples as cataloguing manuals print them."""

import pytest

import renderer

FIELDS = [
    ("100", "Personal name", "1#", "$aMoor, Ann,$eauthor."),
    ("245", "Title statement", "10", "$aReeds /$cAnn Moor."),
]
FIELDS += [("500", "General note", "", "$aHas a map.")]
EXPECTED = ["=100  1\\$aMoor, Ann,$eauthor.", "=245  10$aReeds /$cAnn Moor.", "=500  \\\\$aHas a map."]


def read(text):
    """Return the fields of all the records, and the kinds of the messages."""
    messages = []
    records = list(renderer.read(text.encode(), report=messages.append))
    return [str(field) for record in records for field in record.fields], [each.kind for each in messages]


@pytest.mark.parametrize(
    "row",
    [
        "| {0} | {1} | {2} | {3} |",
        "| {0} | {1:20} | {2:4} | {3:40} |",
        "| {1} | {0} | {2} | {3} |",
        "| {0} | {2} | {1} | {3} |",
        "| {0} | {2} | {3} | {1} |",
        "{0}\t{1}\t{2}\t{3}",
        "{1}\t{0}\t{2}\t{3}",
        " | {0} | {2} | {3} |",
        "\t| {0} | {1} | {2} | {3} |",
    ],
)
def test_a_tables_names_and_indents_are_not_data(row):
    rows = [row.format(*field) for field in [("Tag", "Name", "Ind.", "Data"), *FIELDS]]
    assert read("\n".join(rows)) == (EXPECTED, [])


def test_a_stop_after_the_tag():
    text = "100.1_ $a Moor, Ann, $e author.\n245.10 $a Reeds / $c Ann Moor.\n500.__ $a Has a map."
    assert read(text) == (EXPECTED, [])


@pytest.mark.parametrize(
    "remark",
    [
        "\n\n[MFC news had two titles]",
        "\n[Pre-AACR2.]",
        "\n\n(The title changed in 1990)",
        "\n\n[A remark on\ntwo lines]",
    ],
)
def test_a_remark_below_an_example_is_left_out(remark):
    example = "780 00 $tMFC news. The voice of ferrymen and pilots$x0000-0027"
    assert read(example + remark) == (read(example)[0], ["stray-text"])


def test_a_remark_on_the_examples_line_gets_a_warning():
    assert read("780 00 $tMFC news$x0000-0027 [The title changed in 1990]")[1] == ["run-on"]


def test_wrapped_text_in_brackets_is_kept():
    assert read("260 ## $aLeeds :$b\n[Pier Press, Ltd.]") == (["=260  \\\\$aLeeds :$b[Pier Press, Ltd.]"], [])
