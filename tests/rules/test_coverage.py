"""Every tag and subfield of MARC 21 shows in a display, or is listed here as silent on purpose."""

from collections import defaultdict

from support import displayed

from renderer.profiles import load_profile

# Codes and numbers for machines and the trade, other libraries' shelves, and what the format says in words.
SILENT_FIELDS = [
    "015",
    "016",
    "018",
    "025",
    "030",
    "031",
    "032",
    "033",
    "034",
    "035",
    "037",
    "038",
    "040",
    "042",
    "043",
    "044",
    "045",
    "046",
    "047",
    "048",
    "051",
    "052",
    "061",
    "066",
    "071",
    "072",
    "074",
    "085",
    "263",
    "334",
    "335",
    "336",
    "337",
    "338",
    "363",
    "365",
    "366",
    "377",
    "387",
    "841",
    "850",
    "881",
    "882",
    "883",
    "884",
    "885",
    "886",
    "887",
]
# Cancelled numbers, codes beside their terms, sources, affiliations, and notes for staff.
SILENT_SUBFIELDS = {
    "010": "bz",
    "086 088": "z",
    "017": "dz",
    "020": "c",
    "022": "myz",
    "023": "yz",
    "024 654 655": "c",
    "027": "qz",
    "041": "fkmn3",
    "050": "3",
    "082": "mq",
    "083": "cmqyz",
    "084": "q",
    "100 110 111 600 610 611": "u",
    "242 533": "y",
    "245 246": "h",
    "342 440": "w",
    "348": "bd",
    "353": "b",
    "361 526 583 754 866": "x",
    "370 381": "uv",
    "385 386": "bn",
    "400 410 411": "l",
    "490": "lyz",
    "535": "g",
    "760 762 765 767 770 772 774 775 776 777 780 785 786 787 788": "lw",
    "773": "lqw",
    "800 810 811": "uwxy",
    "830": "wxy",
    "852": "defgnpqstux",
    "856": "acdefmopqsvwx",
    "857": "ehmqsx",
}


def shown(tag, codes):
    subfields = "".join(f"${code}Q{code}Q1" for code in codes).replace("$aQ", "$aQ1 Q")
    text = " ".join(
        line for pair in ("##", "00", "10", "01", "11") for line in displayed(f"{tag} {pair} {subfields}")
    )
    return {code for code in codes if f"Q{code}Q" in text}


def test_nothing_is_silent_by_oversight(shared):
    defined = defaultdict(str)
    for row in (shared / "reference/marc21-subfields.tsv").read_text(encoding="utf-8").splitlines()[1:]:
        tag, code = row.split("\t")[:2]
        if tag != "880" and code not in "012456789":  # an 880 follows its partner's rule
            defined[tag] += code
    silent = {tag: set(codes) - shown(tag, codes) for tag, codes in defined.items()}
    listed = {tag: set(codes) for tags, codes in SILENT_SUBFIELDS.items() for tag in tags.split()}
    listed |= {tag: set(defined[tag]) for tag in SILENT_FIELDS}
    assert {tag: codes for tag, codes in silent.items() if codes} == listed


def test_a_silent_field_has_a_rule_that_says_so():
    profile = load_profile("marc21")
    assert [tag for tag in SILENT_FIELDS if not profile.layers(tag)] == []


def test_local_subjects_show():
    assert [tag for tag in range(690, 700) if displayed(f"{tag} ## $aTides.") != ["Tides."]] == []
