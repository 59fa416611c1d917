"""`check`: each kind of problem, and the right records that must pass."""

import json
import pickle
import re

import pytest
from support import ROOT, SAMPLES, own_profile, record, run

import renderer
from renderer.profiles import load_profile
from renderer.profiles.checks import Check

MANUAL = (ROOT / "docs/checking.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"(?m)^\| `([a-z-]+)` \| `((?:\d{3}|LDR).*?)` \|(?: Under `(\w+)`)?", MANUAL)
LEADER = "LDR 00000nam#a2200000#a#4500\n"
RELATED = [record("035 ## $a(OCoLC)2\n245 00 $aCoastal review.\n780 00 $tPort news$w(OCoLC)7")]


def kinds(text, profile=None):
    return [p.kind for p in renderer.Renderer(profile, related=RELATED).check(renderer.read(text.encode()))]


def whole(fields):
    return f"{LEADER}{'' if '245 ' in fields else '245 00 $aSample.'}\n{fields}"


@pytest.mark.parametrize(("kind", "fields", "profile"), EXAMPLES)
def test_each_example_in_the_manual_has_its_problem_and_no_other(kind, fields, profile):
    fields = fields.replace(" · ", "\n")
    assert kinds(fields if profile == "ukmarc" or "LDR" in fields else whole(fields), profile or None) == [
        kind
    ]


def test_the_manual_has_every_kind_and_key():
    shipped = {check.kind for name in renderer.PROFILES for check in load_profile(name).checks}
    assert shipped == {kind for kind, *_ in EXAMPLES}
    assert [key for key in Check.__slots__ if f"`{key}`" not in MANUAL] == []


FRENCH = f"008 {'#' * 35}fre##\n"
ENGLISH = FRENCH.replace("fre", "eng")


@pytest.mark.parametrize(
    "fields",
    [
        "949 12 $qlocal\n690 ## $zlocal\n019 ## $a1\n029 1# $aAU@\n049 ## $aXXM\n650 #0 $aTides.$9123\n035 9# $aocm1",
        "022 0# $a0000-0019$l0000-0019$y0000-0018\n020 ## $a0-14-043912-9 (pbk.) :$z123\n082 04 $a551$bMOO",
        "500 ## $aOnce called Tides.\n780 10 $tTides",
        "500 ## $aAlso issued in French.\n775 1# $tMarées",
        "776 1# $z0140439129\n774 0# $w(DLC)sn#85000678\n773 0# $7nnas$tTides$w(CaOONL)81030466X",
        "700 1# $aMoor, Ann,$d1900-$eeditor.$4edt$4http://example.org/roles/1\n700 0# $aAnn$bII,$cQueen.",
        "245 14 $aThe ... annual report.\n740 02 $aA to Z of tides.\n730 3# $aLa mer.\n830 #0 $aLos Angeles papers ;$v2.",
        FRENCH + "245 02 $aL'été.",
        FRENCH + "245 00 $aA travers champs.",
        "245 00 $a<<The>> tides.",
        "245 04 $aDie Gezeiten.",
        ENGLISH + "041 1# $aeng$hger\n245 04 $aDie Gezeiten.",
        ENGLISH + "245 04 $aLes marées.",
        ENGLISH + "245 03 $aLa mer =$bThe sea.",
        FRENCH.replace("fre", "spa") + "245 00 $aLo que dice el mar.",
        "776 08 $iOnline version:$tTides$w(OCoLC)123456.$w(DLC)2001012345.",
        "001 4135970\n773 0# $tTides$w4135971",
        "490 0# $aPier papers\n760 1# $tPier papers",
        "046 ## $k1990\n046 ## $k1991\n711 2# $aTide Congress$d(1990).$tRules$d(1991)",
        "700 1# $aMoor, Ann,$=^A12$eeditor.$?UNAUTHORIZED\n852 0# $bMAIN$Dx$6Paper\n952 ## $6551_46",
        "245 00 $6880-01$aZametki.\n880 00 $6245-01//r$aЗаметки.\n880 ## $6500-00/Cyrl$aЗаметка.",
        "245 00 $6880-01$aZametki.\n880 00 $6245-01$aЗаметки.\n880 ## $6500-00$aЗаметка.",
        "520 8# $aSummary: A tale.\n856 40 $uhttps://example.org$lopen",
        "245 00 $aPort news.\n785 00 $tCoastal review (Esk)$w(OCoLC)2",
        "035 ## $a(OCoLC)7\n785 00 $w(OCoLC)2\n773 0# $w(OCoLC)2",
    ],
)
def test_right_records_pass(fields):
    assert kinds(whole(fields)) == []


@pytest.mark.parametrize(
    ("fields", "kind"),
    [
        ("500 ## $aTitle from cover.\n780 10 $tTides", "no-note"),
        ("245 03 $aThe tides.", "nonfiling"),
        ("245 04 $aBig tides.", "nonfiling"),
        (FRENCH + "245 00 $aLes marées.", "nonfiling"),
        ("780 00 $tTides$xISSN 0000-0019", "typed-constant"),
        ("505 0# $aContents: Ebb -- Flood.", "typed-constant"),
        ("780 00 $tTides$w(OCoLC)12$w12", "record-number"),
        ("245 00 $aTides$cAnn Moor.", "punctuation"),
        ("787 0# $gp. 3", "no-name"),
    ],
)
def test_more_mistakes(fields, kind):
    assert kinds(whole(fields)) == [kind]


def test_a_fragment_is_not_blamed_for_what_it_leaves_out():
    assert kinds("785 17 $tTides\n880 ## $6500-01$aЗаметка.\n700 1# $aMoor$d1900") == []
    assert kinds("780 09 $tTides") == ["undefined-indicator"]


def test_a_library_adds_a_check_and_turns_one_off(tmp_path):
    own = (
        '[checks.no-name]\noff = true\n[checks.ours]\ntags = "65X"\nneeds = "2"\n[fields.781]\nrole = "note"'
    )
    assert kinds(whole("787 0# $gp. 3\n650 #7 $aTides.\n781 ## $aOurs."), own_profile(tmp_path, own)) == [
        "ours"
    ]
    with pytest.raises(renderer.RendererError, match=r"checks\.no-nmae: a new check needs its tags"):
        renderer.Renderer(own_profile(tmp_path, "[checks.no-nmae]\noff = true"))
    with pytest.raises(renderer.RendererError, match="ours are") as refusal:
        renderer.Renderer(own_profile(tmp_path, '[checks.no-name]\ntags = "773"\n[checks.new]\noff = true'))
    assert str(refusal.value).partition("ours are ")[2].split(", ").count("no-name") == 1


def test_the_report():
    done = run("check", stdin="001 b1\n245 00 $aTides.\n780 10 $tEbb\n740 4# $aCatalogue.\n\n245 00 $aReeds.")
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.splitlines() == [
        "<stdin>, record 1 (001 b1), line 3, field 780: error: first indicator 1 leaves the note to a 580, but the record has none. It does not print. Add the note, or make the first indicator 0. [no-note]",
        '<stdin>, record 1 (001 b1), line 4, field 740: error: its nonfiling count is 4, so it files under "logue". On a card: "Catalogue." Make the count 0. [nonfiling]',
        "",
        "2 problems in 1 of 2 records:",
        "      1  no-note (1 error)",
        "      1  nonfiling (1 error)",
    ]


def test_the_samples_have_no_problems():
    done = run("check", *SAMPLES.glob("*.txt"), "--related", SAMPLES / "records.txt", "--format", "json")
    assert [line for line in done.stdout.splitlines() if json.loads(line)["problems"]] == []
    assert done.returncode == 0


def test_a_problem_in_xml_has_its_fields_line():
    xml = '<record>\n<leader>00000nam a2200000 a 4500</leader>\n<datafield tag="245" ind1="7" ind2="0">\n<subfield code="a">T</subfield></datafield></record>'
    assert [problem.place.line for problem in renderer.check(renderer.read(xml.encode()))] == [3]


def test_a_quotation_with_no_stop_of_its_own_is_followed_by_one():
    [problem] = renderer.check(record("020 ## $a123\n245 00 $aTides."))
    assert 'On a card: "ISBN 123". Check it' in problem.text


def problems(fields, profile=None, **options):
    return list(renderer.check(renderer.read(whole(fields).encode()), profile=profile, **options))


@pytest.mark.parametrize(
    ("fields", "severity"),
    [
        ("100 10 $aMoor, Ann.", "advice"),
        ("780 09 $tTides", "error"),
        ("776 ## $tTides", "advice"),
        ("245 0# $aTides.", "advice"),
        ("245 0# $aThe tides.", "error"),
        ("245 #0 $aTides.", "advice"),
        ("100 1# $aMoor, Ann.\n245 #0 $aTides.", "error"),  # the title has no added entry
        ("650 #0 $aReeds.\n651 ## $aEsk.", "error"),
        ("035 ## $a(OCoLC)1$bx", "advice"),
        ("700 1# $aMoor, Ann.$w12", "advice"),
        ("700 1# $aMoor, Ann.$zEsk.", "error"),
        ("700 1# $aMoor, Ann,$D1900-1990.", "error"),
        ("020 ## $a0140439129$bpbk.", "error"),
        ("700 1# $aMoor, Ann.$eeditor.", "advice"),  # we supply the mark
        ("300 ## $a56 p. ;$bill.", "error"),
        ("780 00 $tContinues: Tides", "advice"),
        ("780 00 $tAbsorbed: Tides", "error"),
        ("245 04 $aBig tides.", "error"),
        ("245 04 $a... tide tables.", "advice"),
        ("780 10 $tTides", "error"),
        ("580 ## $aMerged with Reeds.\n785 17 $tReeds", "advice"),
        ("785 07 $tReeds", "error"),
        ("781 00 $tTides", "error"),
        ("503 ## $aRevised.", "advice"),
        ("700 1# $aMoor, Ann,$bII.", "advice"),
    ],
)
def test_severity(fields, severity):
    assert [problem.severity for problem in problems(fields)] == [severity]


def test_severity_follows_the_profile(tmp_path):
    own = '[fields.100]\nwhen."ind2=0".print = false\n[checks.isbn]\nseverity = "advice"'
    found = problems("020 ## $a123\n100 10 $aMoor, Ann.", own_profile(tmp_path, own))
    assert [problem.severity for problem in found] == ["advice", "error"]


PAIR = "245 00 $6880-01$aPrilivy.\n880 00 $6245-01"
LENIENT = [
    (ENGLISH + "245 04 $aDie casting.", "245 nonfiling error"),
    ("245 00 $6880-01$aPrilivy.", "245 no-partner advice"),
    ("245 00 $6245-01$aPrilivy.", "245 linkage advice"),
    ("245 00 $aPrilivy.\n880 00 $6880-00$aПриливы.", "880 linkage error"),
    (PAIR + "/(NПриливы.", "880 linkage error"),
    (PAIR + "$aПриливы.$zЛишнее", "880 undefined-subfield error"),
    (PAIR + "$aПриливы.$aЛишнее", "880 repeated-subfield error"),
]


@pytest.mark.parametrize(("fields", "expected"), LENIENT)
def test_mistakes_that_fail_no_build(fields, expected):
    assert [(f"{p.tag} {p.kind} {p.severity}", p.fails_builds) for p in problems(fields)] == [
        (expected, False)
    ]


@pytest.mark.parametrize(("fields", "status"), [(LENIENT[1][0], 0), ("100 10 $aMoor, Ann.", 1)])
def test_what_fails_refresh(tmp_path, fields, status):
    manual = tmp_path / "manual.md"
    manual.write_text(f"```marc\n{whole(fields)}\n```\n", encoding="utf-8")
    done = run("refresh", manual, "--problems", "--strict")
    assert (done.returncode, ": advice: " in done.stderr) == (status, True)


@pytest.mark.parametrize(
    ("fields", "texts"),
    [
        ("500 ## $6880-00Worn at the spine.", ["Worn at the spine."]),
        ("500 ## $6Worn.", ["Worn."]),
        ("500 ## $6880-01aNote.\n880 ## $6500-01/(NaЗаметка.", ["Note.", "Заметка."]),
        ("500 ## $6880-011984 printing.\n880 ## $6500-01/(2/rהערה.", ["1984 printing.", "הערה."]),
        ("500 ## $6Paper$aWorn.", ["Worn."]),
    ],
)
def test_text_that_has_run_into_a_linkage_prints(fields, texts):
    statements = renderer.Renderer().describe(record(fields)).statements
    assert [each.text for each in statements if each.role == "note"] == texts


TWO = "100 10 $aMoor, Ann.\n780 09 $tTides\n020 ## $a123"


def test_choosing_problems():
    assert [p.tag for p in problems(TWO, severity="error")] == ["780", "020"]
    assert [p.tag for p in problems(TWO, ignore="undefined-indicator")] == ["020"]
    done = run("check", "--severity", "error", "--ignore", "isbn", "--format", "json", stdin=whole(TWO))
    assert [(p["tag"], p["severity"]) for p in json.loads(done.stdout)["problems"]] == [("780", "error")]
    done = run("check", "--ignore", "isbn", "--ignore", "undefined-indicator", stdin=whole(TWO))
    assert (done.returncode, done.stdout) == (
        0,
        "No problems in 1 record.\nLeft out, as asked: 3 problems.\n",
    )
    assert run("check", stdin=whole("100 10 $aMoor, Ann.")).returncode == 1


@pytest.mark.parametrize("options", [{"ignore": ["isbm"]}, {"severity": "warning"}])
def test_an_unknown_choice_is_an_error(options):
    with pytest.raises(renderer.RendererError, match=r"^no .* '(isbm|warning)': the .* are .*(isbn|advice)"):
        problems(TWO, **options)


def test_a_problem_is_still_four_fields():
    [problem] = problems("100 10 $aMoor, Ann.")
    kind, tag, text, place = problem
    assert problem == renderer.Problem(kind, tag, text, place) == (kind, tag, text, place)
    assert list(problem._asdict()) == ["kind", "tag", "text", "place"]
    assert renderer.Problem._make(problem).severity == "error"
    assert problem._replace(tag="110").severity == pickle.loads(pickle.dumps(problem)).severity == "advice"


@pytest.mark.parametrize(("typed", "fails"), [("Summary:", True), ("Review:", False)])
def test_another_indicators_constant_in_a_note_fails_no_build(typed, fails):
    [problem] = renderer.check(record(f"245 00 $aEbb.\n520 ## $a{typed} Mud."))
    assert (problem.kind, problem.fails_builds) == ("typed-constant", fails)
