"""A suggested profile shows a spreadsheet's unknown headings safely, and still matches them."""

import pytest

import renderer


@pytest.mark.parametrize("invisible", ["\x1b", "\x9b", "\t", "\xa0", "\u200b", "\u202e", "\u2028"])
def test_a_heading_with_an_invisible_character_is_printable_and_still_matches(tmp_path, invisible):
    sheet = tmp_path / "books.csv"
    sheet.write_text(f'Title,"Head{invisible}scribe"\nTide tables,"Quill, Ann"\n', "utf-8")
    text = renderer.suggest(renderer.read(sheet), report=lambda _: None).text()
    assert text.replace("\n", "").isprintable()
    assert '\n"Head scribe" = ' in text

    profile = tmp_path / "house.toml"
    profile.write_text(text.partition('"Head scribe" = ')[0] + '"Head scribe" = "author"\n', "utf-8")
    house = renderer.Renderer(profile)
    assert "Quill, Ann" in house.cards(house.read(sheet)).text()
