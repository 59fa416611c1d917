import pytest
from pygments.lexers import get_lexer_by_name
from pygments.token import Error, Keyword, Name, Number


def tokens(text, kind):
    return [value for own, value in get_lexer_by_name("marc").get_tokens(text) if own is kind]


@pytest.mark.parametrize(
    ("line", "tag", "indicators", "codes"),
    [
        ("245 10 Emma / ‡c Jane Austen.", "245", "10", ["‡c"]),
        ("245 10 Emma / ǂc Jane Austen.", "245", "10", ["ǂc"]),
        ("245 10$aEmma /$cJane Austen.", "245", "10", ["$a", "$c"]),
        ("24510Emma /|cJane Austen.", "245", "10", ["|c"]),
        ("7001 Austen, Jane,|eauthor.|5UkLW", "700", "1", ["|e", "|5"]),
        ("245 10 $a Emma / $c Jane Austen.", "245", "10", ["$a", "$c"]),
        ("245 10 $$aEmma /$$cJane Austen.", "245", "10", ["$$a", "$$c"]),
        ("245 10 _aEmma / _cJane Austen.", "245", "10", ["_a", "_c"]),
        ("245.10:1/2$aEmma$eJane Austen", "245", ".10:1/2", ["$a", "$e"]),
        (r"=650  \7$aTides.$2fast", "=650", r"\7", ["$a", "$2"]),
        ("245 00 Tea for $5 / ‡c Unesco", "245", "00", ["‡c"]),
        ("020 ## $c$12.95", "020", "##", ["$c"]),
    ],
)
def test_notations(line, tag, indicators, codes):
    assert (tokens(line, Name.Tag), tokens(line, Number), tokens(line, Keyword)) == (
        [tag],
        [indicators],
        codes,
    )


def test_the_fill_character_of_a_control_field_is_no_delimiter():
    assert tokens("008 190301s2019|a||enk\nLDR 00000nam#a2200000#a#4500", Keyword) == []


def test_a_wrapped_line_keeps_its_delimiter_and_has_no_tag():
    text = "1001 Austen, Jane,|d\n1775-1817,|eauthor."
    assert (tokens(text, Name.Tag), tokens(text, Keyword)) == (["100"], ["|d", "|e"])


@pytest.mark.parametrize("name", ["marc", "marc-rendered"])
@pytest.mark.parametrize(
    "text", ["prose\n", "245\n\n$\n|\n", "880 00 $6245-01$aשלום\n", "00000nam a2200000 a 4500\n"]
)
def test_any_text_comes_through_whole(name, text):
    found = list(get_lexer_by_name(name).get_tokens(text))
    assert "".join(value for _, value in found) == text
    assert Error not in dict(found)
