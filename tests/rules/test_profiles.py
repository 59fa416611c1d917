"""Writing a profile, and what is said of one that is wrong."""

import re

import pytest
from support import ROOT, SAMPLES, displayed, on_card, own_profile, record, said

import renderer
from renderer.profiles import Wording, load_profile
from renderer.profiles.wording import DATA


def test_a_profile_overrides_one_key_and_inherits_the_rest():
    fields = "588 ## $aHidden.\n773 0# $tHost.$gp. 3$x0000-0019\n773 1# $tHidden\n773 08 $tBare"
    assert on_card(fields, SAMPLES / "profile.toml") == ["Part of: Host. -- p. 3.", "Bare."]


@pytest.mark.parametrize("name", renderer.PROFILES)
def test_a_shipped_profile_passes_the_checks_on_a_users(tmp_path, name):
    assert load_profile(own_profile(tmp_path, "", extends=name)).tags == load_profile(name).tags


def test_a_profile_extends_a_file_beside_it(tmp_path):
    own_profile(tmp_path, '[fields.956]\nrole = "note"\nconstant = "Shelf:"')
    (tmp_path / "branch.toml").write_bytes(
        'format = 1\nextends = "own.toml"\n[fields.956]\nsilent = "b"'.encode("utf-16")
    )
    assert displayed("956 ## $aTop$bhidden", tmp_path / "branch.toml") == ["Shelf: Top"]


def test_a_profiles_own_condition_code_list_and_language(tmp_path):
    text = """
        conditions.local = [{ "040$a" = ["XX"] }]
        codes.rooms.r1 = "Reading room"
        translations.de = { "Reading room" = "Lesesaal", "Continues:" = "Vorgänger:" }
        fields.956 = { role = "note", convert.a = "rooms", when."!local".print = false }
    """
    german = renderer.Renderer(own_profile(tmp_path, text), language="de")
    assert said(german.describe(record("040 ## $aXX\n780 00 $tAa\n956 ## $ar1"))) == [
        "Vorgänger: Aa.",
        "Lesesaal",
    ]
    assert said(german.describe(record("956 ## $ar1"))) == []


def test_printing_every_note_does_not_uncover_a_private_one(tmp_path):
    profile = own_profile(tmp_path, '[fields.5XX]\nprint = true\nsilent = ""')
    assert displayed("541 0# $aDonor\n583 1# $aRebound$xcost\n591 ## $aLocal", profile) == [
        "Rebound",
        "Local",
    ]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (
            '[fields.773]\nconstnat = "x"',
            r"fields\.773\.constnat: unknown key; did you mean constant",
        ),
        (
            '[fields.773]\nstop = "yes"',
            r"fields\.773\.stop: 'yes' is not allowed; the values are 'none', 'heading'",
        ),
        ('[fields.773]\nprint = "no"', r"fields\.773\.print: must be true or false"),
        ('[fields.773]\nsilent = "$x"', r"fields\.773\.silent: must be subfield codes"),
        ('[fields.773]\nwhen."ind3=1".print = false', r"when\.\"ind3=1\": 'ind3=1' is not a term"),
        (
            "[fields.773]\nwhen.seriel.print = false",
            r"fields\.773\.when: 'seriel' is not defined; did you mean serial",
        ),
        ('[fields.773]\nlike = "lnk"', r"fields\.773\.like: 'lnk' is not defined; did you mean link"),
        ('[fields.773]\nconvert.a = "x"', r"fields\.773\.convert: 'x' is not defined; the nearest of"),
        ('[fields.773]\nbefore."a before b" = ","', r"before\.\"a before b\": write subfield codes"),
        ('[fields.773]\npattern = "("', r"pattern: not a regular expression"),
        ('[fields.956]\nconstant = "x"', r"fields\.956: needs a role"),
        ("[fields.77]\nprint = false", r"fields\.77: must be tags"),
        ('[rules.a]\nlike = "b"\n[rules.b]\nlike = "a"', r"rules\.a\.like: goes in a circle: a, b, a"),
        ('[links]\ncatalogue = "sierra"', r"links\.catalogue: 'sierra' is not defined; the names are koha"),
        ('[links]\ntitle = "javascript:{query}"', r"links\.title: must be an address"),
        ("[fields", r"not valid TOML: .*(line 3|end of document)"),
    ],
)
def test_a_fault_names_the_file_the_key_and_what_is_allowed(tmp_path, text, complaint):
    with pytest.raises(renderer.RendererError, match=rf"own\.toml: .*{complaint}"):
        renderer.Renderer(own_profile(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('extends = "oclc"', "format: missing"),
        ("format = 2", "reads format 1, not 2"),
        ('format = 1\nextends = "own.toml"', "leads back to this file"),
        ('format = 1\nextends = "olcc"', "extends: no profile 'olcc'.* marc21, oclc, ukmarc, wellcome"),
    ],
)
def test_a_fault_in_the_heading_of_a_profile(tmp_path, text, complaint):
    (tmp_path / "own.toml").write_text(text)
    with pytest.raises(renderer.RendererError, match=complaint):
        renderer.Renderer(tmp_path / "own.toml")


def words_of(keys):
    for key, value in keys.items():
        if key in ("label", "label_beside", "constant", "traced_as"):
            yield value
        elif key in ("prefix", "group"):
            yield from (word for name, word in value.items() if name != "name")
        elif key in ("when", "also"):
            yield from (word for inner in value.values() for word in words_of(inner))


@pytest.mark.parametrize("name", renderer.PROFILES)
def test_french_is_complete(name):
    profile = load_profile(name)
    tables = [
        keys
        for file in profile.files
        for part in ("rules", "fields")
        for keys in file.data.get(part, {}).values()
    ]
    needed = {word for keys in tables for word in words_of(keys)} - {""}
    lists = "materials", "formats", "carriers", "relator-terms", "vocabularies", "months", "access"
    for words in profile.labels, profile.phrases, *(profile.codes.get(name, {}) for name in lists):
        needed |= set(words.values())
    for template in (ROOT / "templates").rglob("*.*"):
        for call in re.findall(r'_\((".+?")\)', template.read_text(encoding="utf-8")):
            needed |= set(re.findall('"(.+?)"', call))
    assert len(needed) > 100
    assert needed - set(Wording(profile, "fr")._words) == set()


def test_every_code_has_words_in_each_language():
    for path in (DATA / "codes").glob("*.tsv"):
        header, *rows = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
        assert header[1:] == list(renderer.LANGUAGES)
        assert all(len(row) == len(header) and all(row) for row in rows)
