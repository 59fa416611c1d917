import json

import pytest
from reading.writers import book, json_line, json_record, kinds, numbers, plain, read

from renderer.messages import InputError

LINE = json_line(book())
FIRST, LAST = json_line(book("first")), json_line(book("last"))


@pytest.mark.parametrize("indent", [None, 0, 2])
def test_one_record_and_an_array(indent):
    record = {"id": 7, **json_record(book(title='Braces } and "quotes" ['))}
    assert plain(read(json.dumps(record, indent=indent))[0][0]) == book(title='Braces } and "quotes" [')
    assert numbers(read(json.dumps([record] * 3, indent=indent))[0]) == ["b1"] * 3


BROKEN = {
    "cut-in-a-string": LINE[:20] + "\n",
    "cut-in-a-list": LINE[: LINE.index("[") + 1] + "\n",
    "missing-comma": LINE.replace(",", "", 1),
    "not-json": "Internal server error\n",
    "no-fields": '{"title": "Walden"}\n',
    "field-is-a-number": '{"fields": [7]}\n',
    "subfields-are-text": '{"fields": [{"245": {"subfields": "Walden"}}]}\n',
    "value-is-a-list": '{"fields": [{"245": {"subfields": [{"a": []}]}}]}\n',
}


@pytest.mark.parametrize("defect", BROKEN)
@pytest.mark.parametrize("before", ["", FIRST])
def test_one_broken_line(before, defect):
    records, [error] = read(before + BROKEN[defect] + LAST)
    assert numbers(records) == ["first", "last"][not before :]
    assert (error.severity, error.place.number, error.place.line) == (
        "error",
        1 + bool(before),
        1 + bool(before),
    )


def test_one_broken_record_in_an_array():
    records, messages = read(f"[{FIRST}, {BROKEN['missing-comma']}, {LAST}]")
    assert (numbers(records), kinds(messages)) == (["first", "last"], ["json"])


def test_an_array_cut_between_records():
    with pytest.raises(InputError, match="cut short after record 1"):
        read(f"[{FIRST},")


def test_numbers_are_read_as_text():
    [record], messages = read(LINE.replace('"b1"', "17").replace('"ind2": "0"', '"ind2": 0'))
    assert (plain(record), messages) == (book("17"), [])


def test_fences_and_comments_are_passed_over():
    records, messages = read(f"// Accessions\n```json\n{LINE}```\n")
    assert (numbers(records), messages) == (["b1"], [])


def test_a_key_that_is_no_tag_costs_only_itself():
    [record], messages = read(LINE.replace('{"001"', '{"remark": [1], "001"'))
    assert (plain(record), kinds(messages)) == (book(), ["bad-tag"])
