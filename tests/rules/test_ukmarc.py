"""Every example of the UKMARC Manual's 7XX chapter, read from its own notation, and the rest of a card."""

import pytest
from support import SAMPLES, cards_of, said, shipped

import renderer


def described(typed, purpose="cards"):
    [record] = renderer.read(typed.encode())
    return shipped().describe(record, purpose=purpose)


EXAMPLES = {
    "700 1": ("100.10$aCameron$hJames\n245.10$aImproving compliance with international\nenvironmental law$eJames Cameron, Jacob Werksman &\nPeter Roderick\n700.10$aWerksman$hJacob\n700.10/1$aRoderick$hPeter",
        ["Cameron, James", "Improving compliance with international environmental law / James Cameron, Jacob Werksman & Peter Roderick.", "I. Werksman, Jacob.", "II. Roderick, Peter.", "III. Title."]),
    "700 2": ("100.10$aHardy$hThomas$c1840-1928\n700.11$aDalziel$hPamela\n700.11/1$aMillgate$hMichael$c1929-",
        ["Hardy, Thomas, 1840-1928", "I. Dalziel, Pamela.", "II. Millgate, Michael, 1929-"]),
    "700 3": ("245.30$aAnalysis methods for electromagnetic wave problems$eEikichi Yamashita, editor\n700.11Yamashita$hEikichi$c1933-",
        ["Analysis methods for electromagnetic wave problems / Eikichi Yamashita, editor.", "I. Yamashita, Eikichi, 1933-"]),
    "700 4": ("100.10$aGleason$hDavid King\n245.10$aAtlanta$ephotographs by David King Gleason$etext by Don O'Briant$eintroduction by John Stone\n700.11$aO'Briant$hDon$c1943-",
        ["Gleason, David King", "Atlanta / photographs by David King Gleason ; text by Don O'Briant ; introduction by John Stone.", "I. O'Briant, Don, 1943-", "II. Title."]),
    "700 5": ("100.10$aDe Burgh$hChris\n245.14$aThe great songs of Chris De Burgh$e[arranged by Sue Ballam]$e[compiled by Peter Evans]\n700.11$aEvans$hPeter$c1953-\n700.11/1$aBallam$hSue",
        ["De Burgh, Chris", "The great songs of Chris De Burgh / [arranged by Sue Ballam] ; [compiled by Peter Evans].", "I. Evans, Peter, 1953-", "II. Ballam, Sue.", "III. Title."]),
    "700 6": ("100.10$aRead$hLorna\n245.10$aCreepy crawlies$ewritten by Lorna Read$eillustrated by Christine Howes\n700.11$aHowes$hChristine",
        ["Read, Lorna", "Creepy crawlies / written by Lorna Read ; illustrated by Christine Howes.", "I. Howes, Christine.", "II. Title."]),
    "700 7": ("100.10$aPatterson$hFrank Allen\n245.13$aAn index to the Columbia edition of the works of John Milton$dFrank Allen Patterson$eassisted by French Rowe Fogle\n700.11$aFogle$hFrench Rowe\n700.11/1$aMilton$hJohn$c1608-1674$mWorks",
        ["Patterson, Frank Allen", "An index to the Columbia edition of the works of John Milton / Frank Allen Patterson ; assisted by French Rowe Fogle.", "I. Fogle, French Rowe.", "II. Milton, John, 1608-1674. Works.", "III. Title."]),
    "700 8": ("100.10$aCurrie$hW. T.\n700.11$aBeckett$hSamuel$c1906-$tWaiting for Godot",
        ["Currie, W. T.", "I. Beckett, Samuel, 1906- Waiting for Godot.", "II. Title: Waiting for Godot."]),
    "700 9": ("700.12$aPacker$hMaurice$ybnd$sLO/N-1: 2725.g.1995",
        ["I. Packer, Maurice, binder (Copy held by LO/N-1: 2725.g.1995)"]),
    "710 1": ("110.10$aDenmark\n240.10$aTreaties, etc. Great Britain, 1974 May 2$pProtocols, etc., 1989 Aug. 14\n710.10$aGreat Britain$uTreaties, etc. Denmark 1974 May 2. Protocols, etc., 1989 Aug 14",
        ["Denmark", "[Treaties, etc. Great Britain, 1974 May 2. Protocols, etc., 1989 Aug. 14]", "I. Great Britain. Treaties, etc. Denmark 1974 May 2. Protocols, etc., 1989 Aug 14."]),
    "710 2": ("260.00$aOxoniae$btypis academicis$c1707\n710.12$aOxford University Press$ypbl",
        ["Oxoniae : typis academicis, 1707", "I. Oxford University Press, publisher."]),
    "710 3": ("260.00$aEdinburgh$bScottish Office, Central Research Unit$c1992\n710.11$aGreat Britain$cScottish Office$cCentral Research Unit\n710.11/1$aGreat Britain$cScottish Office Industry Department",
        ["Edinburgh : Scottish Office, Central Research Unit, 1992", "I. Great Britain. Scottish Office. Central Research Unit.", "II. Great Britain. Scottish Office Industry Department."]),
    "710 4": ("245.30$aMaking the links$btowards an integrated strategy$ba study commissioned by Women's Aid $eKelleher and Associates\n700.10$aO'Connor$hMonica\n710.20$aKelleher and Associates$eFirm\n710.20/1$aWomen's Aid$eIreland",
        ["Making the links : towards an integrated strategy : a study commissioned by Women's Aid / Kelleher and Associates.", "I. O'Connor, Monica.", "II. Kelleher and Associates (Firm)", "III. Women's Aid (Ireland)"]),
    "710 5": ("260.00$aLondon$bWorld Association for Christian Communication $c[1995?]\n528.00$aPublished in association with Isis International\n710.21$aWorld Association for Christian Communication\n710.21/1$aIsis International\n710.21/2$aInternational Women's Tribune Centre",
        ["London : World Association for Christian Communication, [1995?]", "Published in association with Isis International", "I. World Association for Christian Communication.", "II. Isis International.", "III. International Women's Tribune Centre."]),
    "710 6": ("222.00$aGalway roots$bjournal of the Galway Family History Society\n710.21$aGalway Family History Society",
        ["Key title: Galway roots (journal of the Galway Family History Society)", "I. Galway Family History Society."]),
    "711 1": ("245.30$aAdvances in enzyme regulation\n248.10$gVol.15$hProceedings of the Fifteenth Symposium\n711.01$aSymposium on Regulation of Enzyme and Synthesis in Normal and Neoplastic Tissues$i15th$k1976$jIndianapolis, Ind",
        ["Advances in enzyme regulation.", "Vol.15 : Proceedings of the Fifteenth Symposium", "I. Symposium on Regulation of Enzyme and Synthesis in Normal and Neoplastic Tissues (15th : 1976 : Indianapolis, Ind)"]),
    "711 2": ("100.10$aSugden$eSir$hArthur$r1918-\n711.01$aCo-operative Congress$i109th$k1978",
        ["Sugden, Sir Arthur", "I. Co-operative Congress (109th : 1978)"]),
    "740 1": ("245.34$aThe big picnic and other miracles$eillustrated by Ellen Weiss\n700.11$aWeiss$hEllen\n740.00$aBible$sN.T$sMatthew\n740.00/1$aBible$sN.T$sMark\n740.00/2$aBible$sN.T$sJohn",
        ["The big picnic and other miracles / illustrated by Ellen Weiss.", "I. Weiss, Ellen.", "II. [Bible. N.T. Matthew]", "III. [Bible. N.T. Mark]", "IV. [Bible. N.T. John]"]),
    "740 2": ("503.00$aContinues: Executive briefing\n740.00$aExecutive briefing$jRichmond upon Thames,\nEngland $w1356-1227",
        ["Continues: Executive briefing", "I. [Executive briefing (Richmond upon Thames, England), ISSN 1356-1227]"]),
    "745 1": ("100.20$aLe Guin$hUrsula K.$kUrsula Kroeber$c1929-\n245.10$aEarthsea revisioned$ba lecture\n745.10$aChildren, women, men and dragons",
        ["Le Guin, Ursula K. (Ursula Kroeber), 1929-", "Earthsea revisioned : a lecture.", "I. Title.", "II. Title: Children, women, men and dragons."]),
    "745 2": ("514.00$aSpine title: Motors & drives\n745.10$aMotors & drives", ["Spine title: Motors & drives", "I. Title: Motors & drives."]),
    "745 3": ("503.00$aBased on a paper in: Archaeologia Cambrensis, July, 1908\n745.00$aArchaeologia Cambrensis",
        ["Based on a paper in: Archaeologia Cambrensis, July, 1908", "I. Title: Archaeologia Cambrensis."]),
    "752 1": ("260.00$aEboraci$bexcudebat Johannis White$c1704\n752.00$aEngland$cNorth Yorkshire$dYork",
        ["Eboraci : excudebat Johannis White, 1704", "I. Place: England--North Yorkshire--York."]),
    "752 2": ("245.34$aThe Poppleton gazette\n752.00$aEngland$cNorth Yorkshire$dUpper Poppleton",
        ["The Poppleton gazette.", "I. Place: England--North Yorkshire--Upper Poppleton."]),
    "756": ("756.00$adete nkck$bvess lodo 3$cAnno Domini MDCXXVI$d3$sCA/U-1",
        ["Fingerprint: dete nkck vess lodo 3 (Anno Domini MDCXXVI), vol. 3 (Copy held by CA/U-1)"]),
    "760": ("760.20$tArabian information technology series$x0956-2672", ["Subseries of: Arabian information technology series. ISSN 0956-2672"]),
    "762": ("762.20$tArabian banking & financial systems guide$x1356-9902", ["Has subseries: Arabian banking & financial systems guide. ISSN 1356-9902"]),
    "765 1": ("580.00$aAbridged translation of Mashinovedenie\n765.10$tMashinovedenie$w(DLC)90646274$w(ED/N-\n1)6258868", ["Abridged translation of Mashinovedenie"]),
    "765 2": ("765.00$sThe Anome$tThe faceless man$dNew York : Dell,\n1973$kDurdane ; 1 $z0440004411",
        ["Translation of: [The Anome]. The faceless man. New York : Dell, 1973. (Durdane ; 1). ISBN 0440004411"]),
    "767": ("580.00$aAlso available in French\n767.10$tFinance & development. French. Finances et développement$x0430-\n473X", ["Also available in French"]),
    "772 1": ("745.10$aAval\n772.10$tStatistiques pour l'économie normande$g1979-\n$w(OCoLC)6260766\n772.10$tAval$g[1982-]", ["I. Title: Aval."]),
    "772 1 without 580": ("772.00$tStatistiques pour l'économie normande$g1979-$w(OCoLC)6260766\n772.00$tAval$g[1982-]",
        ["Supplement to: Statistiques pour l'économie normande, 1979-", "Supplement to: Aval, [1982-]"]),
    "772 2": ("745.10$aInterface\n772.00$tInterface$gSpring 1996$x1352-9552", ["Supplement to: Interface, Spring 1996. ISSN 1352-9552", "I. Title: Interface."]),
    "773": ("773.00$tEntomologists' monthly magazine$pEntomol mon mag$dWallingford :\nGem Publishing Company$x0013-8908$yFNMMA",
        ["In: Entomologists' monthly magazine. Entomol mon mag. Wallingford : Gem Publishing Company. ISSN 0013-8908. CODEN FNMMA"]),
    "775": ("240.30$aCuba economic news$rSpanish\n580.00$aIssued also in English: Cuba economic news\n775.10$tCuba economic news$x0590-2932$eeng$w(MA/U-3)2259984",
        ["Cuba economic news. Spanish", "Issued also in English: Cuba economic news"]),
    "776 1": ("776.10$cOriginal$w(ED/U-1) 24020326", []),
    "776 2": ("776.00$b2nd audio edition$dNew York : Recorded Books\nProductions, 1993 $h10sound cassettes (13hrs\n45mins.)$nNarrated by Patrick Tull",
        ["Issued in other form: 2nd audio edition. New York : Recorded Books Productions, 1993. 10sound cassettes (13hrs 45mins.). Narrated by Patrick Tull"]),
    "777": ("777.00$tSelect newsletter$gNo.9 (Spring\n1993)$x09601570$w(WE/N01)b9111051", ["Issued with: Select newsletter, No.9 (Spring 1993). ISSN 09601570"]),
    "780": ("740.00$aGraphic notices and supplemental data\n780.05$tGraphic notices and supplemental data$w(CA/U-1)c556543",
        ["Absorbed: Graphic notices and supplemental data", "I. [Graphic notices and supplemental data]"]),
    "785": ("245.30$aSelect newsletter$eNational Bibliographic Service\n255.00$aNo.1 (June/July 1990)-\n745.00$aInterface\n785.01$tInterface$x1352-9552",
        ["Select newsletter / National Bibliographic Service.", "No.1 (June/July 1990)-", "Continued in part by: Interface. ISSN 1352-9552", "I. Title: Interface."]),
    "787": ("245.30$aUNIMARC$ban introduction\n787.10$tSetting the record straight$dBoston Spa : The British Library, 1993$w(WE/N01)b9499548", ["UNIMARC : an introduction."]),
    "790": ("100.00$a008\n790.00$aRn: John James Hill", ["008", "Rn: John James Hill"]),
}  # fmt: skip


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_manuals_example(name):
    typed, prints = EXAMPLES[name]
    description = described(typed)
    assert said(description) == prints
    assert description.messages == ()


@pytest.mark.parametrize(
    ("typed", "prints"),
    [
        ("021.10$a0140439129$bm$cpbk$d£5", ["ISBN 0-14-043912-9 (pbk) : £5"]),
        ("100.00$aHenry$eVIII$fKing of England", ["Henry VIII, King of England"]),
        ("245.30$aMoors$zmap$kLandes$ethe Club$fwith notes", ["Moors [map] = Landes / the Club ; with notes."]),
        ("250.00$a2nd ed.$crevised by the Club", ["2nd ed. / revised by the Club"]),
        ("256.00$aScale 1:25000$bMercator proj.$cW 2°-W 1°", ["Scale 1:25000 ; Mercator proj. (W 2°-W 1°)"]),
        ("260.00$aLeeds$aYork$bMoor$d1 Quay St$c1990$iHull$jWold$k1991", ["Leeds ; York : Moor (1 Quay St), 1990 (Hull : Wold, 1991)"]),
        ("300.00$f2$nsound discs$a80 min$bstereo$iwith notes$c12cm$l1 booklet$m8p", ["2 sound discs (80 min) : stereo, with notes ; 12cm + 1 booklet (8p)"]),
        ("490.00$aReports$lTides$w0000-0019$v4", ["(Reports. Tides, ISSN 0000-0019 ; 4)"]),
        ("508.00$aEditor: the Club\n542.00$aOnline use", ["Editor: the Club", "Online use"]),
        ("600.10$aEliot$hGeorge$xCriticism$zEngland", ["1. Eliot, George--Criticism--England."]),
        ("755.00$aVellum bindings", ["1. Vellum bindings."]),
        ("775.00$tNews$eeng", ["Other editions available: News (English)"]),
        ("785.07$tAa\n785.07/1$tBb\n785.07/2$tCc", ["Merged with: Aa; and: Bb; to form: Cc"]),
        ("787.00$tHidden", []),
        ("810.20$aMoor Club$uReports$v4$w0000-0019\n840.00$aPlays$v2", ["I. Series: Moor Club. Reports ; 4.", "II. Series: Plays ; 2."]),
        ("245.30$aPlays\n100.10:1$aWilde$hOscar\n245.10:1$aSalome", ["Plays.", "Includes: Salome.", "I. Wilde, Oscar.", "II. Title: Salome."]),
    ],
)  # fmt: skip
def test_the_rest_of_a_card(typed, prints):
    assert said(described(typed)) == prints


def test_another_form_of_a_serial():
    assert said(described("LDR 00000nas##2200000###45##\n776.00$tNews")) == ["Available in other forms: News"]


def test_a_display_keeps_names_and_works_apart():
    statements = described(
        "700.11$aThomson$hHugh$yill\n700.11/1$aEliot$hGeorge$uRomola", "display"
    ).statements
    assert [(s.label, s.text) for s in statements] == [
        ("Contributors", "Thomson, Hugh, illustrator."),
        ("Related works", "Eliot, George. Romola."),
    ]


def test_an_undefined_subfield_prints_with_a_warning():
    description = described("700.11$aEliot$hGeorge$bextra")
    assert said(description) == ["I. Eliot, George. extra."]
    assert [(m.kind, m.tag) for m in description.messages] == [("undefined-subfield", "700")]


def test_a_reference_has_a_card_of_its_own_and_stays_off_the_main_card():
    cards = cards_of(next(iter(renderer.read(SAMPLES / "ukmarc.txt"))), set="main,reference")
    assert [line.strip() for line in cards[-1]["lines"] if line] == ["Evans, Mary Ann", "See Eliot, George"]
    assert "See" not in "".join(line for card in cards[:-1] for line in card["lines"])


def test_a_named_profile_overrides_the_dialect():
    [record] = renderer.read(b"100.10$aEliot$hGeorge")
    assert said(shipped("marc21").describe(record, purpose="cards")) == ["Eliot George"]
