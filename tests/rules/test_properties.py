"""Whatever its fields hold, a record is rendered, and no word is dropped without a reason."""

import re
from itertools import count

from hypothesis import example, given
from hypothesis import strategies as st
from pymarc import Field, Indicators, Record, Subfield
from support import record, shipped

from renderer.describing.describer import Describer
from renderer.describing.fields.drafting import Drafter, RuledField
from renderer.describing.related import Surroundings
from renderer.describing.worksheet import Worksheet

PROFILES = ("marc21", "oclc", "ukmarc", "wellcome")
VIEWS = ("full", "brief", "isbd", "marc", "history")
# These tags act on each other, so they are drawn more often than the rest.
COMMON_TAGS = [
    "020",
    "041",
    "050",
    "082",
    "100",
    "110",
    "130",
    "240",
    "245",
    "246",
    "260",
    "264",
    "300",
    "490",
    "505",
    "520",
    "580",
    "600",
    "650",
    "655",
    "700",
    "710",
    "773",
    "776",
    "780",
    "785",
    "830",
    "852",
    "856",
    "866",
    "880",
    "952",
]
ALL_TAGS = sorted(
    {tag for name in PROFILES for tag in shipped(name)._engine.describer("display").profile.tags}
    & {f"{number:03}" for number in range(10, 1000)}
)
PUNCTUATION = [*".,;:/=+-()[]\"'?<>&—، ", "--", " -- ", "...", " :", " ;", " /", ". ", ", ", " (", "()", "[]"]
DATA = [
    *("Ann", "ed.", "by", "In", "In:", "Summary:", "Continues:", "Title", "(work)", "author", "aut", "eng"),
    *("1990", "1990-", "19--", "v.1", "v.1-3", "0", "²", "٣", "20240230", "9780306406157", "0306406152"),
    *("http://example.org/a", "www.example.org", "(OCoLC)1", "880-01", "245-01", "700-01/(2/r", "650-00"),
    *(
        "שלום",
        "潮",
        "ß",
        "İ",
        "\u0301",
        "\u200f",
        "\x98",
        "\x9c",
        "\n",
        "\xa0",
        "<<",
        ">>",
        "&#x0;",
        "{",
        "}",
    ),
]
WORD = "WORD"  # each one becomes a word that is found nowhere else in the record
UNIQUE_WORD = re.compile(r"zq[a-j]+qz", re.IGNORECASE)

punctuation = st.sampled_from(PUNCTUATION)
any_text = st.lists(punctuation | st.sampled_from(DATA) | st.characters(codec="utf-8"), max_size=4).map(
    "".join
)
worded_text = st.lists(punctuation | st.just(WORD), max_size=5).map("".join)


@st.composite
def records(draw, texts):
    leader = draw(st.sampled_from(["am", "as", "aa", "em", "gm", "jm", "mi", "tc"]))
    made = Record(leader=f"00000n{leader} a2200000 {draw(st.sampled_from('aic '))} 4500")
    if draw(st.booleans()):
        made.add_field(Field(draw(st.sampled_from(["001", "007", "008"])), data=draw(any_text)))
    if draw(st.booleans()):
        made.add_field(
            Field("245", Indicators("1", "0"), [Subfield("a", "Tides /"), Subfield("c", "by Ann.")])
        )
    tags = draw(st.lists(st.sampled_from(COMMON_TAGS) | st.sampled_from(ALL_TAGS), min_size=1, max_size=4))
    codes = st.sampled_from("aaaabcdeitvx") | st.sampled_from("abcdefghijklmnopqrstuvwxyz0123456789")
    indicator = st.sampled_from("   000112345678")
    numbers = count()

    def unique_word(_):
        return "zq" + "".join("abcdefghij"[int(digit)] for digit in str(next(numbers))) + "qz"

    for tag in tags:
        for _ in range(draw(st.integers(1, 2))):
            pairs = draw(st.lists(st.tuples(codes, texts), max_size=5))
            subfields = [Subfield(code, re.sub(WORD, unique_word, text)) for code, text in pairs]
            made.add_field(Field(tag, Indicators(draw(indicator), draw(indicator)), subfields))
    return made


def words_in(text):
    return set(UNIQUE_WORD.findall(text.lower()))


def words_of(description):
    return words_in(" ".join(f"{s.text} {s.heading}" for s in description.statements))


@given(records(any_text), st.sampled_from(PROFILES))
@example(record("245 10 $aTides /$cby Ann.\n700 1# $a, Ann."), "marc21")
def test_every_view_and_the_cards_render_any_record(made, profile):
    using, messages = shipped(profile), []
    for view in VIEWS:
        assert "<" in using.display(made, view=view, report=messages.append).html()
    using.cards(made, set="full", report=messages.append).text()
    for purpose in ("display", "cards"):
        assert using.explain(made, purpose=purpose, report=messages.append)
    assert [message.text for message in messages if "could not be rendered" in message.text] == []


def words_to_print(describer: Describer, made, description):
    """Yield the words that each field's main rule selects, unless a reason is given for leaving it out."""
    worksheet = Worksheet(made)
    describer.item_reader.read(worksheet, ())
    drafter = Drafter(worksheet, describer.rulebook, Surroundings((), lambda related: {}))
    excused = {position for position, _ in description.omissions} | worksheet.item_fields
    for position, field in enumerate(made.fields):
        rules = describer.rulebook.rules_for(field.tag)
        if not rules or field.control_field or position in excused:
            continue
        (plan, *_), values = drafter.plans(RuledField(position, field, rules), field.subfields)
        if not plan.prints or plan.rule.pattern:
            continue
        converted = {number for number, _ in plan.converter.conversions}
        for number, index in enumerate(plan.selection.sources):
            if number not in converted:
                yield from words_in(values[index])


@given(records(worded_text), st.sampled_from(PROFILES), st.sampled_from(["display", "cards"]))
def test_each_word_that_a_rule_selects_is_in_the_description(made, profile, purpose):
    description = shipped(profile).describe(made, purpose=purpose)
    describer = shipped(profile)._engine.describer(purpose)
    assert set(words_to_print(describer, made, description)) <= words_of(description)


@given(records(worded_text), st.sampled_from(PROFILES))
def test_each_word_of_the_description_is_in_the_full_view_and_on_the_cards(made, profile):
    using, messages = shipped(profile), []
    page = using.display(made, report=messages.append).html()
    assert words_of(using.describe(made)) <= words_in(page)

    statements = using.describe(made, purpose="cards").statements
    if any(statement.role == "title" for statement in statements):
        cards = using.cards(made, set="full", columns=120, report=messages.append).text()
        # A call number is cut to fit its margin, and copies are summed up in other words on a card.
        printed = [s.text for s in statements if s.role != "call-number" and not s.of_copies]
        assert words_in(" ".join(printed)) <= words_in(cards)
