"""Copies, from each system's item fields and from holdings records."""

import json
import re

import pytest
from support import ROOT, cards_of, displayed, on_card, own_profile, record, run, shipped

import renderer

TITLE = "050 00 $aPR1$b.A1\n245 00 $aPlays.\n"


def holdings(fields, profile=None):
    chosen = renderer.Renderer(profile) if profile else shipped()
    return [tuple(holding) for holding in chosen.describe(record(TITLE + fields)).holdings]


def shelflist(fields, **options):
    return [
        " ".join(" ".join(card["lines"]).split())
        for card in cards_of(record(TITLE + fields), set="shelflist", **options)
    ]


@pytest.mark.parametrize(
    ("fields", "rows"),
    [
        ("952 ## $aMAIN$bEAST$cGEN$oFIC WIL$p1$yBK$zSigned$xSECRET$g9.99$eSECRET", [("MAIN, GEN", "FIC WIL", "", "Signed")]),
        ("952 ## $aMAIN$oFIC$01$yBK", []),
        ("952 ff $aFen$bEly$cMain$dStacks$eVK6 .T5$fREF$gq$kv.2$m1", [("Main, Stacks", "REF VK6 .T5 q", "v.2", "")]),
        ("949 ## $aVK 6 T5$v2$wLC$i1$lCIR$mMAIN$p9.99$o.STAFF. SECRET$o.PUBLIC. Signed", [("MAIN, CIR", "VK 6 T5", "v. 2", "Signed")]),
        ("999 ## $aXX(907.4)$wWEB$i1$lINTERNET$mMAIN", []),
        ("AVA ## $bM$qMain$jst$cStacks$dVK6 .T5$eunavailable$k0", [("Main, Stacks", "VK6 .T5", "", "")]),
        ("945 ## $fREF$a623$bTID$g1$i1$lmain $k01-02-2020 10:00$p$9", [("main", "REF 623 TID", "", "")]),
        ("945 ## $lmain$g1\n945 ## $lmain$g2", [("main", "PR1.A1", "2 copies", "")]),
        ("852 4# $afen$bBR1$bBR1$cStacks$jG4$p1$zChecked out", [("BR1, Stacks", "G4", "", "")]),
        ("852 1# $aSchool$h623$iTID$kREF$p1$xSECRET", [("School", "REF 623 TID", "", "")]),
        ("852 0# $bMain$hVK6$i.T5\n866 #0 $av.1-9$zLacks v.7$xSECRET\n868 #0 $av.1-5", [("Main", "VK6.T5", "v.1-9 (Lacks v.7); Indexes: v.1-5", "")]),
        ("876 ## $82.1$3v.2$p1\n852 0# $81$bA$hA1\n852 0# $82$bB$hB1\n876 ## $81.1$3v.1$p2", [("A", "A1", "v.1", ""), ("B", "B1", "v.2", "")]),
        ("\n".join(f"999 ## $aPR 4 .A4 v.{n}$wLC$i{n}$mMAIN" for n in (10, 2, 1, 3)), [("MAIN", "PR 4 .A4", "v.1-3, v.10", "")]),
        ("999 ## $aHD1 .A3 no.55$wLC$i1$mMAIN", [("MAIN", "HD1 .A3 no.55", "", "")]),
        ("852 ## $bOld$h100\n952 ## $aNEW$o200$yBK", [("NEW", "200", "", "")]),
        ("952 ## $aDCLC2001$bLibrary of Congress\n949 ## $a*recs=b;ov=.b1;\n999 ## $c17$d17\n945 ## $aLoaded 2020", []),
    ],
)  # fmt: skip
def test_layouts(fields, rows):
    assert holdings(fields) == rows
    shown = renderer.render_display(record(TITLE + fields))
    assert "SECRET" not in shown.html() + shown.text() + shown.json() + "".join(shelflist(fields))


@pytest.mark.parametrize(
    ("fields", "number"),
    [
        ("952 ## $aM$oFIC WIL$yBK\n099 ## $aLOCAL", "FIC WIL"),
        ("952 ## $aM$yBK\n092 ## $a822\n050 00 $aPR1", "822"),
        ("050 #4 $aREF VK600.T5$bA1", "REF VK600.T5 A1"),
        ("050 00 $aWMLC L 82/276\n082 04 $a823/.8$223", "823.8"),
        ("060 00 $aW1$bTI100", "W1 TI100"),
    ],
)
def test_cards_displays_and_labels_agree(fields, number):
    assert on_card(fields)[0] == displayed(fields)[0] == number
    [label] = json.loads(renderer.render_labels(record(fields)).json())["labels"]
    assert "".join(label["lines"]).replace(" ", "") == number.replace(" ", "")


TWO_PLACES = (
    "952 ## $aMAIN$oFIC WIL$p111$t2$yBK\n952 ## $aEAST$oYA WIL$p222$yBK\n952 ## $aMAIN$oFIC WIL$p333$t1$yBK"
)


def test_different_call_numbers_are_named_and_each_has_a_shelflist_card():
    assert on_card(TITLE + TWO_PLACES)[:3] == [
        "FIC WIL",
        "Plays.",
        "Call numbers: FIC WIL (MAIN); YA WIL (EAST).",
    ]
    assert shelflist(TWO_PLACES) == [
        "Shelflist FIC Plays. WIL MAIN: c. 1, 333; c. 2, 111 PR1.A1",
        "Shelflist YA Plays. WIL EAST: 222 PR1.A1",
    ]


def test_one_librarys_copies_under_their_names(tmp_path):
    path = own_profile(tmp_path, 'settings.libraries = ["east*"]\ncodes.locations.EAST = "East Branch"')
    assert holdings(TWO_PLACES, path) == [("East Branch", "YA WIL", "", "")]
    assert renderer.render_labels(record(TITLE + "952 ## $aMAIN$oFIC$yBK"), profile=path).text() == ""


def test_a_stored_order_is_kept_and_an_unknown_tag_does_not_fail_a_strict_build(tmp_path):
    path = own_profile(tmp_path, 'settings.call_numbers = ["098", "050"]')
    done = run("display", "--profile", path, "--strict", "--format", "text", stdin=TITLE + TWO_PLACES)
    assert (done.returncode, done.stderr.count("warning"), "FIC" in done.stdout) == (0, 1, False)
    assert "no rule makes a call number of 098" in done.stderr
    assert "MAIN: PR1.A1" in done.stdout


def test_a_stored_rule_for_852_still_governs_it(tmp_path):
    assert holdings("852 ## $bVault$hA1", own_profile(tmp_path, "fields.852.print = false")) == []
    relabelled = renderer.Renderer(own_profile(tmp_path, 'fields.852.label = "Where"'))
    assert "Where Vault, A1" in " ".join(relabelled.display(record("852 ## $bVault$hA1")).text().split())


VAULT = "852 0# $aMAIN$bSECRET$hSECRET 1$pSECRET2$zSECRET\n866 #0 $aSECRET\n876 ## $3SECRET$pSECRET3"
KOHA_VAULT = "952 ## $aMAIN$cSECRET$oSECRET 1$pSECRET2$yBK$zSECRET"


def everything(chosen, records):
    options = {"report": lambda message: None}
    outputs = [chosen.display(records, view=view, **options) for view in ("full", "brief", "isbd")]
    outputs += [chosen.cards(records, set="main,shelflist", **options)]
    outputs += [chosen.labels(records, label="spine,pocket,barcode", **options)]
    return "".join(output.text() + output.json() + output.html() for output in outputs)


@pytest.mark.parametrize("is_joined", [False, True])
@pytest.mark.parametrize(
    ("rule", "fields"),
    [
        ("fields.85X.print = false", VAULT),
        ("fields.852.print = false", VAULT),
        ('fields.8XX.when."ind1=0".print = false', "852 1# $bOpen$h823\n" + VAULT),
        (
            "fields.86X.print = false\nfields.87X.private = true",
            "852 ## $bA\n866 #0 $aSECRET\n876 ## $pSECRET",
        ),
        ("fields.9XX.private = true", KOHA_VAULT),
        ('conditions.shut = [{ "952$c" = ["SECRET"] }]\nfields.95X.when.shut.print = false', KOHA_VAULT),
        ('fields.9XX = { silent = "cp", nonpublic = "oz" }', KOHA_VAULT),
        ('fields.9XX.only = "a"', KOHA_VAULT),
        ("rules.call-number.print = false", "952 ## $aMAIN$oSECRET$yBK"),
    ],
)
def test_no_layout_reads_what_a_profile_hides(tmp_path, rule, fields, is_joined):
    records = [record("001 b1\n" + TITLE + fields * (not is_joined))]
    if is_joined:
        records.append(record("004 b1\n" + fields))
        records[1].leader.type_of_record = "x"
    assert "SECRET" in everything(shipped(), records)
    assert "SECRET" not in everything(renderer.Renderer(own_profile(tmp_path, rule)), records)


def test_what_is_hidden_only_in_displays_is_still_on_cards(tmp_path):
    path = own_profile(tmp_path, "fields.9XX.when.display.print = false")
    assert (holdings(KOHA_VAULT, path), "SECRET2" in shelflist(KOHA_VAULT, profile=path)[0]) == ([], True)


def test_a_silent_subfield_still_withdraws_a_copy_and_names_its_library(tmp_path):
    path = own_profile(tmp_path, 'fields.9XX.only = "o"\nsettings.libraries = ["MAIN"]')
    assert holdings("952 ## $aMAIN$oA$01\n952 ## $aEAST$oB\n952 ## $aMAIN$oC", path) == [("", "C", "", "")]


def test_a_hidden_852_gives_the_call_number_that_is_asked_of_it(tmp_path):
    path = own_profile(tmp_path, 'fields.85X.print = false\nsettings.call_numbers = ["852"]')
    assert on_card("852 ## $bVault$hA1", path) == ["A1"]


def test_the_rules_of_a_tag_that_holds_copies(tmp_path):
    assert "reads: location $a or $b, then $c, then $8; call number $o;" in shipped().rules("952")
    partly = renderer.Renderer(own_profile(tmp_path, 'fields.9XX.when.display.silent = "z"'))
    assert "But in displays\n    Suppressed: $z." in partly.rules("952")
    hidden = renderer.Renderer(own_profile(tmp_path, "fields.85X.private = true")).rules("852")
    assert hidden.endswith("852\n  On cards it does not print.\n  In displays it does not print.\n")


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ('labels.call-number = "Shelfmark"', '<th scope="col">Shelfmark</th>'),
        ('fields.099.label = "Shelfmark"', '<th scope="col">Shelfmark</th>'),
        ('labels.holdings = "Where to find it"', "<caption>Where to find it</caption>"),
        ('fields.85X.label = "Where to find it"', "<caption>Where to find it</caption>"),
        ('fields.099.constant = "Ask for:"', "Ask for:"),
    ],
)
def test_a_librarys_own_words_stay_when_there_are_copies(tmp_path, rule, words):
    shown = renderer.render_display(
        record("099 ## $aFIC\n852 ## $bVault"), profile=own_profile(tmp_path, rule)
    )
    assert words in shown.html()
    assert re.sub("<.*?>", "", words) in shown.text()


def test_volumes_that_differ_only_in_case_or_spacing_are_one():
    fields = "\n".join(f"952 ## $aM$oA1$h{volume}" for volume in ("v.1", "V.1", "v. 1", "V.2", "v.2"))
    assert holdings(fields) == [("M", "A1", "v.1-2", "")]


def test_an_accession_number_is_only_on_the_shelflist():
    fields = "852 ## $h584 MOO$p3123$xAccession no. 0004512"
    assert "3123, acc. 0004512" in shelflist(fields)[0]
    assert "4512" not in renderer.render_display(record(fields)).json()


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('[copies.own]\nshape = ["$a"]', "copies.own.tags: missing"),
        ('[copies.own]\ntags = ["ITM"]\nshape = ["serial"]', "neither an indicator nor a subfield"),
        ('[copies.koha]\nwithin = "none"', "copies.koha.within: 'none' is not defined"),
    ],
)
def test_a_wrong_layout(tmp_path, text, complaint):
    with pytest.raises(renderer.RendererError, match=complaint):
        renderer.Renderer(own_profile(tmp_path, text))


def test_a_layout_that_two_files_have_is_named_once(tmp_path):
    with pytest.raises(renderer.RendererError, match="the names are") as refusal:
        renderer.Renderer(own_profile(tmp_path, '[copies.koha]\nwithin = "none"'))
    assert str(refusal.value).partition("the names are ")[2].split(", ").count("koha") == 1


def test_the_manuals_layout_reads_temples_items(shared, tmp_path):
    blocks = re.findall(r"```toml profile\n(.*?)```", (ROOT / "docs/copies.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "temple.toml").write_text(next(block for block in blocks if "ITM" in block))
    temple = renderer.Renderer(tmp_path / "temple.toml")
    records = [r for r in renderer.read(shared / "corpus/items/alma-and-945.xml") if r.get("ITM")]
    assert len(records) > 50
    for each in records:
        copies = temple.describe(each, purpose="cards").copies
        assert [copy.barcode for copy in copies] == [item.get("9") or "" for item in each.get_fields("ITM")]


def book(number):
    return f"001 b{number}\n245 00 $aTitle {number}.\n\n"


def holdings_record(number, mark="X"):
    return (
        f"LDR 00000nx##a2200000###4500\n001 h{number}{mark}\n004 b{number}\n852 ## $bMain$h{mark}{number}\n\n"
    )


def call_numbers(done):
    return [
        [h["call_number"] for h in json.loads(line).get("holdings", [])] for line in done.stdout.splitlines()
    ]


@pytest.mark.parametrize("jobs", [1, 2])
def test_holdings_records_join_the_record_that_they_follow_across_batches(jobs):
    typed = "".join(book(n) + holdings_record(n) + holdings_record(n, "Y") for n in range(150))
    done = run("display", "--format", "json", "--jobs", jobs, stdin=typed)
    assert (call_numbers(done), done.stderr) == ([[f"X{n}", f"Y{n}"] for n in range(150)], "")


def test_holdings_records_among_the_related_ones_join_once(tmp_path):
    path = tmp_path / "all.txt"
    path.write_text(book(1) + book(2) + holdings_record(2) + holdings_record(1))
    alone = run("display", "--format", "json", path)
    assert (call_numbers(alone), "passed over (1 in all)" in alone.stderr) == ([[], ["X2"]], True)
    related = run("display", "--format", "json", path, "--related", path)
    assert (call_numbers(related), related.stderr) == ([["X1"], ["X2"]], "")


def test_a_callers_own_holdings_record_joins_without_changing_the_record():
    own, held = record("001 b1\n245 00 $aA."), record("004 b1\n852 ## $hX1")
    held.leader.type_of_record = "x"
    assert "X1" in renderer.render_display([own, held]).text()
    assert "X1" not in renderer.render_display(own).text()


def items(*numbers):
    return "\n".join(f"999 ## $a{number}$wLC$i{n}$lST$mMAIN" for n, number in enumerate(numbers))


def summed(summary, *volumes):
    return f"852 ## $hA1\n866 #0 $a{summary}\n" + "".join(f"876 ## $3{volume}\n" for volume in volumes)


def coded(captions, *fields):
    return "\n".join(["852 ## $bM$hA1", f"853 20 $81{captions}", *(f"863 40 $81.{f}" for f in fields)])


@pytest.mark.parametrize(
    ("fields", "rows"),
    [
        (coded("$aBd.$i(year)", "1$a4-27$i1951-1974"), [("A1", "Bd.4 (1951)-Bd.27 (1974)", "")]),
        (coded("$av.$bno.$i(year)$j(month)", "1$a3-$b2-$i1990-$j02-"), [("A1", "v.3:no.2 (1990:February)-", "")]),
        (coded("$a(year)$b(season)", "1$a1990-1992$b21-23/24"), [("A1", "1990:Spring-1992:Autumn/Winter", "")]),
        (coded("$i(year)$j(month)$k(day)", "1$i2001$j03$k05"), [("A1", "2001:March 5", "")]),
        (coded("$aHeft", "10$a10", "1$a1", "2$a2", "9$a9"), [("A1", "Heft 1-Heft 2, Heft 9-Heft 10", "")]),
        (coded("$av.$bno.$u2", "1$a1$b2", "2$a2$b1$wg", "3$a2$b2"), [("A1", "v.1:no.2-v.2:no.1, v.2:no.2", "")]),
        (coded("$av.", "1$a1-5$zBound$xSECRET", "2$a7-9"), [("A1", "v.1-v.5 (Bound); v.7-v.9", "")]),
        ("852 ## $hA1\n854 20 $81$ano.\n855 20 $81$av.\n864 40 $81.1$a2\n865 40 $81.1$a1-9\n866 #0 $av.1-", [("A1", "v.1-; Supplements: no.2; Indexes: v.1-v.9", "")]),
        ("852 ## $hA1\n863 40 $81.1$a4-6\n863 44 $81.2$a7", [("A1", "4-6", "")]),
        ("852 ## $aX$bMAIN$cST\n866 #0 $av.1-9$zLacks v.7\n" + items("VK1 v.1", "VK1 v.12"), [("VK1", "v.1-9 (Lacks v.7); Volumes: v.12", "")]),
        (summed("LIBRARY HAS: 1961-1963 1965; 1968(with maps of 1968)", "1962", "1965", "1968"), [("A1", "1961-1963 1965; 1968(with maps of 1968)", "")]),
        (summed("no.1(1979)-no.11(1984),no.13(1984)", "NO.1-3 1979-80", "NO.12 1984", "NO.13 1984"), [("A1", "no.1(1979)-no.11(1984), no.13(1984); Volumes: NO.12 1984", "")]),
        (summed("v.4:no.2-v.6:no.8", "v.4:no.1", "v.5", "v.6:no.1-8", "v.6:no.9"), [("A1", "v.4:no.2-v.6:no.8; Volumes: v.4:no.1, v.6:no.9", "")]),
        (summed("v.1(1950)-v.9(1958)", "v.2(1990)", "v.3 suppl.1", "pt.4"), [("A1", "v.1(1950)-v.9(1958); Volumes: pt.4, v.2(1990), v.3 suppl.1", "")]),
        (summed("v.1-2; new ser.: v.1-3, v.5", "v.2", "v.5"), [("A1", "v.1-2; new ser.: v.1-3, v.5; Volumes: v.5", "")]),
        (summed("v.1-", "v.1", "v.2"), [("A1", "v.1-; Volumes: v.1-2", "")]),
        ("852 ## $hA1\n868 #0 $av.1-9\n876 ## $3v.2", [("A1", "Indexes: v.1-9; Volumes: v.2", "")]),
        (summed("v.1-2", "v.1") + summed("v.1-2", "v.2").replace("A1", "B1"), [("A1", "v.1", ""), ("B1", "v.2", ""), ("", "All locations together: v.1-2", "")]),
        (items("Q1 .S3 v.1 1997/1998", "Q1 .S3 v.2-3 1998", "Q1 .S3 v.4 1999/00", "Q1 .S3 v.6 2002"), [("Q1 .S3", "v.1-4 (1997-2000), v.6 (2002)", "")]),
        (items("Q1 .S3 v.1 1990", "Q1 .S3 v.2 1950", "Q1 .S3 v.3 1951"), [("Q1 .S3", "v.2 1950, v.3 1951, v.1 1990", "")]),
        (items("Film 8 Jan.1-15 1912", "Film 8 July-Aug.1863", "Film 8 Jan.16-31 1911"), [("Film 8", "July-Aug.1863, Jan.16-31 1911, Jan.1-15 1912", "")]),
        ("945 ## $lm$g1$aE6 ser.1, v.6$cv.6", [("E6 ser.1, v.6", "", "")]),
        ("852 ## $5Xl$hA1\n852 ## $5X$hB1\n866 ## $5X$av.1\n866 ## $5xl$av.2", [("A1", "v.2", ""), ("B1", "v.1", "")]),
        ("852 ## $5X$hA1\n866 ## $5X$av.1\n852 ## $5X$hB1\n866 ## $5X$av.2", [("A1", "v.1", ""), ("B1", "v.2", "")]),
        ("852 ## $hA1\n866 #0 $av.1-v.2$zBound\n876 ## $3v.1\n876 ## $3v.2", [("A1", "v.1-v.2", "Bound")]),
        ("852 ## $hA1\n876 ## $3v.1\n876 ## $3v.3$zWet\n876 ## $3v.2$zWet", [("A1", "v.1-3", "v.2-3: Wet")]),
        (items("VK1 v.10-11 1992", "VK1 v.2 1984 Oct.", "VK1 v.2 1984 Jan."), [("VK1", "v.2 1984 Jan., v.2 1984 Oct., v.10-11 1992", "")]),
        (items("H5 .F5 No.284", "H5 .F5 Nos. 78-109"), [("H5 .F5", "Nos. 78-109, No.284", "")]),
        ("852 0# $hG4324.T2 2012$i.T3\n852 0# $hLD 1780$i.Q5", [("G4324.T2 2012 .T3", "", ""), ("LD 1780.Q5", "", "")]),
        (items("MC 7 CARTON 9", "MC 7 CARTON 1", "MC 7 CARTON 2"), [("MC 7", "CARTON 1-2, CARTON 9", "")]),
        (items("HD1 .F3 1991", "HD1 .F3 1990", "HD1 .F3 1994"), [("HD1 .F3", "1990-1991, 1994", "")]),
        (items("M1 .B3 1939 op.3 k.2", "M1 .B3 1939 op.3 k.1"), [("M1 .B3 1939 op.3", "k.1-2", "")]),
        (items("TK7 .S9 48th 1994", "TK7 .S9 47th 1993"), [("TK7 .S9", "47th 1993, 48th 1994", "")]),
        (items("DVD 1984", "DVD 1985"), [("DVD 1984", "", ""), ("DVD 1985", "", "")]),
        (items("PR4 T5", "PR4 V6"), [("PR4 T5", "", ""), ("PR4 V6", "", "")]),
        ("945 ## $lm$g1$aE6 v. 2$cv.2:no.1\n945 ## $lm$g1$aE6 v. 3$cv.3", [("E6", "v.2:no.1, v.3", "")]),
        ("852 ## $h031$p1$xFSC@aAll@ev.1@c2019\n852 ## $h031$p2$xFSC@aAll@ev.6", [("031", "v.1, v.6", "")]),
    ],
)  # fmt: skip
def test_volumes_held(fields, rows):
    assert [row[1:] for row in holdings(fields)] == rows


@pytest.mark.parametrize(
    "fields",
    [
        "945 ## $aGONE$g1$lm$on\n945 ## $aGONE$g1$lm$sw \n945 ## $aHERE$g1$lm$o-$s-",
        "852 4# $bB$bB$jGONE$p1$sDiscard/Weed\n852 4# $bB$bB$jHERE$p2$sAvailable",
        "999 ## $aGONE$wLC$i1$kDISCARD$lST$mM\n999 ## $aHERE$wLC$i2$kCHECKEDOUT$lST$mM",
        "999 ## $aGONE$wLC$i1$lWITHDRAWN$mM\n999 ## $aHERE$wLC$i2$lST$mM\n852 ## $bOld$hGONE",
    ],
)
def test_a_copy_that_the_system_hides_does_not_give_the_card_its_number(fields):
    assert ([row[1] for row in holdings(fields)], on_card(TITLE + fields)[0]) == (["HERE"], "HERE")


def test_the_card_has_a_copys_own_number_though_the_first_copy_has_none():
    assert on_card(TITLE + "952 ## $aEAST$yBK\n952 ## $aMAIN$oFIC$yBK")[0] == "FIC"


def test_a_place_has_the_librarys_name_for_it_or_else_the_exports(tmp_path):
    fields = "852 ## $bSCI$cDISS$hA1$4Science Library$5Theses"
    assert holdings(fields)[0][0] == "Science Library, Theses"
    assert holdings(fields, own_profile(tmp_path, 'codes.locations.SCI = "Ours"'))[0][0] == "Ours, Theses"
    assert holdings("852 ## $bSCI$cDISS$hA1$5UkLW")[0][0] == "SCI, DISS"


def test_a_stored_layout_may_still_make_a_note_of_852_x(tmp_path):
    assert holdings("852 ## $hA1$xAsk", own_profile(tmp_path, 'copies.marc21.note = "zx"'))[0][3] == "Ask"


def test_a_class_of_fiction_is_no_call_number_by_itself():
    assert [
        on_card(f"082 04 {text}\n245 00 $aA.")[0] for text in ("$a[Fic]$223", "$a[E]", "$a[Fic]$bQUI")
    ] == [
        "A.",
        "A.",
        "[Fic] QUI",
    ]


def joined(fields, *holdings_fields):
    records = [record("001 b1\n245 00 $aA.\n" + fields), *(record("004 b1\n" + f) for f in holdings_fields)]
    for each in records[1:]:
        each.leader.type_of_record = "x"
    return records


def test_a_holdings_record_brings_its_links_and_public_notes(tmp_path):
    notes = "506 1# $aBy appointment.\n561 1# $aAnn's.\n561 0# $aSECRET\n583 1# $aSECRET\n856 40 $uhttps://example.org/a$xSECRET"
    records = joined("506 1# $aBy appointment.", "852 ## $bMAIN\n" + notes, "852 ## $bEAST\n563 ## $aVellum.")
    text = renderer.render_display(records).text()
    wanted = ["By appointment", "Ann's", "https://example.org/a", "Vellum"]
    assert ([text.count(words) for words in wanted], "SECRET" in everything(shipped(), records)) == (
        [1] * 4,
        False,
    )
    for rule in 'settings.libraries = ["MAIN"]', "fields.56X.print = false", "fields.85X.print = false":
        assert "Vellum" not in renderer.render_display(records, profile=own_profile(tmp_path, rule)).text()


def test_a_holdings_record_beside_items_is_not_one_copy_more():
    records = joined(items("VK1 .H3"), "852 ## $bMAIN$cST\n866 #0 $av.1-9")
    assert len(json.loads(renderer.render_labels(records).json())["labels"]) == 1
    assert "MAIN, ST: VK1 .H3. Library has: v.1-9\n" in renderer.render_display(records).text()


@pytest.mark.parametrize(
    ("own", "host", "number"),
    [
        ("050 00 $aPR1", joined("852 ## $bRare$hPamph. v.212$p1"), "Pamph. v.212"),
        ("", joined("", "852 ## $bRare$hPamph. 3"), "Pamph. 3"),
        ("050 00 $aPR1", joined("099 ## $aTracts$a4"), "Tracts 4"),
        ("852 ## $bRare", joined(items("VK1 .H3")), "VK1 .H3"),
        ("099 ## $aOwn 1", joined(items("VK1 .H3")), "Own 1"),
        ("852 ## $hOwn 2", joined(items("VK1 .H3")), "Own 2"),
        ("050 00 $aPR1", joined("999 ## $aGONE$wLC$i1$lDISCARD$mM"), "PR1"),
    ],
)
def test_a_part_stands_with_its_host(own, host, number):
    part = record(f"245 00 $aA sermon.\n{own}\n773 18 $wb1")
    chosen = renderer.Renderer(related=host)
    description = chosen.describe(part, purpose="cards")
    assert (description.statements[0].text, any(copy.barcode for copy in description.copies)) == (
        number,
        False,
    )
    page = renderer.render_display([*host, part]).html(standalone=True)
    assert number in page.rpartition("<article")[2]


def test_two_thousand_copies():
    many = "\n".join(f"952 ## $aB{n % 40}$oVK6$hv.{n // 40 + 1}$p{30000 + n}$yBK" for n in range(2000))
    assert holdings(many) == [(f"B{n}", "VK6", "v.1-50", "") for n in range(40)]
    assert renderer.render_display(record(TITLE + many)).html().count("<details>") == 1
    assert len(re.findall(r"3\d{4}", " ".join(shelflist(many)))) == 2000


def test_a_typed_caption_is_not_doubled():
    [card] = shelflist(summed("LIBRARY HAS: v.1") + "866 #0 $aLIBRARY HAS: v.3")
    assert "Library has: v.1; v.3" in card


def test_a_place_with_no_items_is_named_as_the_items_places_are():
    fields = "852 ## $aXyZ$bMAIN$cDISPLAY\n866 #0 $av.9-\n999 ## $aVK1$wLC$i1$lSTACKS$mMAIN"
    assert [row[0] for row in holdings(fields)] == ["MAIN, STACKS", "MAIN, DISPLAY"]


@pytest.mark.parametrize(
    ("first", "heading"),
    [
        ("$aUNCLABC1234$i001ABC1234$lST", "MD 36"),
        ("$aNewspaper$i1$lST", "MD 36"),
        ("$aPO-4400$i1$lON-ORDER", "LP 7"),
        ("$aFIC$i1$lST", "FIC"),
    ],
)
def test_a_number_that_stands_in_for_one_does_not_head_the_card(first, heading):
    copies = [first, "$aLP 7$i2$lST", "$aMD 36$i3$lST", "$aMD 36$i4$lST"]
    fields = TITLE + "".join(f"999 ## {copy}$wASIS$mMAIN\n" for copy in copies)
    statements = shipped().describe(record(fields), purpose="cards").statements
    assert [s.text for s in statements if s.role == "call-number"] == [heading]
    assert "PO-4400" not in str(holdings(fields))


def test_an_x_is_no_call_number():
    assert holdings("090 ## $ax\n852 ## $bMain$hx") == [("Main", "PR1.A1", "", "")]


def test_a_government_number_is_not_said_above_the_holdings_that_have_it():
    typed = "086 0# $aZZ 1.2:L 5\n245 00 $aTides.\n852 3# $bDocs$hZZ 1.2:L 5"
    assert renderer.render_display(record(typed)).text().count("ZZ 1.2:L 5") == 1


@pytest.mark.parametrize(
    ("more", "setting", "numbers"),
    [
        ("", "", []),
        ("099 ## $aWEB", "", []),
        ("852 ## $bMain", "", []),
        ("852 ## $bMain$p31234000000017", "", ["PR1.A1"]),
        ("", 'settings.call_numbers = ["copy", "050"]', ["PR1.A1"]),
    ],
)
def test_the_class_number_of_what_is_only_online_is_no_call_number(tmp_path, more, setting, numbers):
    online = record(
        f"{TITLE}338 ## $aonline resource$bcr$2rdacarrier\n856 40 $uhttps://example.org/p\n{more}"
    )
    chosen = renderer.Renderer(own_profile(tmp_path, setting))
    statements = chosen.describe(online, purpose="cards").statements
    assert [s.text for s in statements if s.role == "call-number"] == numbers
    assert "PR1.A1" in chosen.display(online).text()


def test_a_shared_summary_gives_way_to_each_shelfs_own_volumes():
    fields = "".join(
        f"852 0# $b{place}$hA1\n866 #0 $a1936; 1973\n876 ## $3{year}$p{year}\n"
        for place, year in [("A", 1936), ("B", 1973)]
    )
    assert [row[2] for row in holdings(fields)] == ["1936", "1973", "All locations together: 1936; 1973"]


def test_dated_summaries_are_in_order_and_indexes_stay_last():
    fields = "852 0# $bA$hA1\n866 #0 $ano.9(2018)-\n866 #0 $ano.1(1999)-no.8(2017)\n868 #0 $a1990-1995"
    assert holdings(fields)[0][2] == "no.1(1999)-no.8(2017); no.9(2018)-; Indexes: 1990-1995"


def test_no_comma_follows_a_call_number_that_ends_in_a_mark():
    typed = TITLE + "852 3# $bDocs$hZZ 1.7:\n866 #0 $ano.1-4"
    assert "ZZ 1.7: — Library has: no.1-4" in renderer.render_display(record(typed)).text()


@pytest.mark.parametrize("online", ["852 ## $bInternet", "852 ## $bNet\n866 #0 $aAt https://example.org/p"])
def test_a_holding_that_is_online_is_lent_no_number(online):
    assert [row[1] for row in holdings(f"092 ## $a822$bW\n852 ## $bMain\n{online}")] == ["822 W", ""]


def test_a_class_number_is_no_call_number_when_every_copy_is_hidden():
    text = renderer.render_display(record(TITLE + "952 ## $aMAIN$oFIC$01$yBK")).text()
    assert ("Call number" in text, "PR1.A1" in text) == (False, True)


def test_a_number_made_from_the_barcode_shows_only_if_no_copy_has_another():
    made, real = "999 ## $aUNCLABC1234$i001ABC1234$wASIS$mA\n", "999 ## $aMD 36$i3$wASIS$mB"
    assert "UNCL" in str(holdings(made))
    assert "UNCL" not in str(holdings(made + real)) + str(cards_of(record(TITLE + made + real)))
