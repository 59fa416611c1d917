"""Profiles that are inferred from a library's files, and the notice that asks for one."""

import io
import json
import random
import re
import tomllib

import pytest
from pymarc import Field, Record, Subfield
from support import own_profile, record, run

import renderer

SURNAMES = ["Quill", "Moor", "Hill", "Reed", "Fenwick", "Tarn", "Sedge", "Ashby", "Marsh", "Lowe", "Birch"]


def book(n):
    """The values that a library system might export for its nth copy."""
    name = SURNAMES[n % len(SURNAMES)]
    return {
        "name": name,
        "class": f"PR{6000 + n * 7}.U{n + 1}",
        "cutter": f"{name[0]}{n + 3} {1980 + n}",
        "lc": f"PR{6000 + n * 7}.U{n + 1} {name[0]}{n + 3} {1980 + n}",
        "dewey": f"{500 + n * 3}.{n + 1}",
        "mark": name[:3].upper(),
        "local": f"FIC {name[:3].upper()}" if n % 3 else f"{500 + n * 3}.{n + 1} {name[:3].upper()}",
        "barcode": f"3123400{n * 7919:07}",
        "library": ["MOOR", "FENS", "MOOR"][n % 3],
        "library_name": ["Moor Library", "Fens Library", "Moor Library"][n % 3],
        "shelf": ["STACKS", "REF", "STACKS", "JUV"][n % 4],
        "code": ["mstk", "wref", "mstk", "ejuv"][n % 4],
        "id": f"{5550100 + n}",
        "price": f"{9 + n}.95",
        "date": f"2019{n % 12 + 1:02}{n % 27 + 1:02}",
        "loans": str(n * 7 % 5),
        "vendor": ["Harbour Supply Co", "Amazon"][n % 2],
        "note": ["Spine worn", "Kept by Ann"][n % 2],
        "borrower": f"2123400{n * 104729:07}" if n % 4 == 0 else "",
        "initials": ["akm", "jt", "rwl"][n * 5 % 7 % 3],
    }


def books(*lines, count=24):
    typed = "\n".join(["050 00 $a{class}$b{cutter}", "100 1# $a{name}, Ada.", "245 10 $aSongs.", *lines])
    return [record(typed.format_map(book(n))) for n in range(count)]


def with_suggestion(records, folder, **options):
    path = folder / "suggested.toml"
    path.unlink(missing_ok=True)
    renderer.suggest(records, report=lambda message: None, **options).write(path)
    return renderer.Renderer(path)


def call_number(chosen, each):
    return next(
        (s.text for s in chosen.describe(each, purpose="cards").statements if s.role == "call-number"), ""
    )


def permuted(records, tags, seed):
    """Give these tags other tags, and their subfields other codes."""
    shuffle = random.Random(seed)
    plain = "abcdefghijklmnopqrstuvwxyz0123456789"
    codes = dict(zip(plain, shuffle.sample(plain, len(plain)), strict=True))
    used = {field.tag for each in records for field in each.fields}
    others = {}
    for tag in tags:
        free = ["093", "094", "098"] if tag < "100" else ["929", "945", "952", "966", "999", "Z30", "859"]
        others[tag] = shuffle.choice([each for each in free if each not in {*used, *others.values()}])
    made = []
    for each in records:
        made.append(Record(leader=str(each.leader)))
        made[-1].fields = [
            Field(others[f.tag], f.indicators, [Subfield(codes.get(c, c), value) for c, value in f.subfields])
            if f.tag in others
            else f
            for f in each.fields
        ]
    return made


LAYOUTS = {
    "a whole field in one subfield": (
        "999 91 $ii{id}$l{code}$s-$t0$o{loans}$b{barcode}$p090$q|a{dewey}|b{mark}$n{note}",
        ("{code}", "{dewey} {mark}", "{barcode}"),
    ),
    "a second number that is the record's": (
        "940 ## $b{library}$c{shelf}$h{lc}$nc.1$o01$rBOOK$p{barcode}$s{date}$w{loans}$k00{id}",
        ("{library}, {shelf}", "{lc}", "{barcode}"),
    ),
    "no barcode": ("926 ## $a{library}$b{shelf}$c{lc}$dBOOK$f1", ("{library}, {shelf}", "{lc}", "")),
    "names beside the codes": (
        "930 ## $mBOOK$1{library}$A{library_name}$h{local}$5{barcode}$8{date}",
        ("{library_name}", "{local}", "{barcode}"),
    ),
    "class and Cutter apart": (
        "991 ## $bc-GenColl$h{class}$i{cutter}$p{barcode}$tCopy 1$wBOOKS",
        ("c-GenColl", "{lc}", "{barcode}"),
    ),
    "Dewey and a name apart, among private data": (
        "960 ## $v{vendor}$u{initials}$d{dewey}$e{mark}$p{price}$r{borrower}$b{barcode}$l{code}$x{note}$y{date}",
        ("{code}", "{dewey} {mark}", "{barcode}"),
    ),
    "the shape of a shipped layout": (
        "952 ## $a{local}$b{price}$c{note}$o{barcode}$p{shelf}$yBK",
        ("{shelf}", "{local}", "{barcode}"),
    ),
    "no call number of its own": (
        "Z30 ## $1{library}$2{shelf}$5{barcode}$mBOOK$g{price}",
        ("{library}, {shelf}", "{lc}", "{barcode}"),
    ),
}


@pytest.mark.parametrize("seed", [None, 1, 2])
@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_is_found_whatever_its_tag_and_codes(tmp_path, name, seed):
    line, wanted = LAYOUTS[name]
    records = books(line) if seed is None else permuted(books(line), [line[:3]], seed)
    chosen = with_suggestion(records, tmp_path)
    for n, each in enumerate(records):
        description = chosen.describe(each, purpose="cards")
        [copy] = description.copies
        assert (copy.place, copy.shelf_mark, copy.barcode) == tuple(w.format_map(book(n)) for w in wanted)
        assert (copy.volume, copy.note, description.messages) == ("", "", ())


def test_private_data_is_neither_mapped_nor_quoted(tmp_path):
    order = "970 ## $a{vendor}$b{price}$c{date}$dFIRM$e{initials}$f{shelf}$go{id}"
    records = books(LAYOUTS["Dewey and a name apart, among private data"][0], order)
    chosen = with_suggestion(records, tmp_path)
    said = (tmp_path / "suggested.toml").read_text("utf-8") + chosen.display(records).text()
    said += chosen.cards(records, set="shelflist").text()
    assert re.findall(r"Harbour|Amazon|\.95|Spine|Kept|21234|2019\d{4}|akm|rwl|local-970|FIRM", said) == []


def test_the_guesses_are_plain_data():
    [guess] = renderer.suggest(books("926 ## $b{shelf}$c{local}$p{price}$i{barcode}")).guesses.fields
    assert (guess.tag, guess.holds) == ("926", "copies")
    assert [(s.code, s.meaning, s.values[0]) for s in guess.subfields] == [
        ("b", "place", "STACKS"),
        ("c", "call_number", "500.1 QUI"),
        ("p", "", "9.95"),
        ("i", "barcode", "31234000000000"),
    ]


@pytest.mark.parametrize(
    ("line", "number"),
    [
        ("091 ## $pJ$aFIC$c{mark}", "J FIC QUI"),
        ("094 ## $a{dewey}$b{mark}$d{date}$e{barcode}x y z w v u", "500.1 QUI"),
        ("097 ## $a{class}$bQ5", "PR6000.U1 Q5"),
        ("098 ## $1FIC$2{mark}", "FIC QUI"),
        ("099 ## $aFIC$c{mark}", "FIC QUI"),
    ],
)
def test_a_local_call_number_in_any_09x(tmp_path, line, number):
    records = books(line)
    assert call_number(with_suggestion(records, tmp_path), records[0]) == number


def test_volumes_copy_numbers_and_withdrawn_copies(tmp_path):
    item = "947 ## $l{{shelf}}$c{{lc}}$v{}$n{}$o{{loans}}$s{}$b{{barcode}}{}"
    lines = [item.format(*v) for v in [("v.1", 1, "IN", "A"), ("v.1", 2, "IN", "B"), ("v.2", 1, "IN", "C")]]
    records = books(*lines, count=400) + books(item.format("v.1", 1, "WITHDRAWN", "D"), count=1)
    chosen = with_suggestion(records, tmp_path)
    copies = chosen.describe(records[0], purpose="cards").copies
    assert [(copy.volume, copy.number) for copy in copies] == [("v.1", "1"), ("v.1", "2"), ("v.2", "1")]
    assert chosen.describe(records[-1]).holdings == ()


def test_an_older_systems_copies_only_fill_gaps(tmp_path):
    old, new = "949 #1 $aOLD {dewey} {mark}$i{barcode}$l{code}", "952 ## $aMAIN$o{local}$p{barcode}$yBK"
    records = books(old, new) + books(old, count=1)
    chosen = with_suggestion(records, tmp_path)
    assert [call_number(chosen, records[n]) for n in (0, -1)] == ["500.1 QUI", "OLD 500.1 QUI"]


def test_another_librarys_copy_does_not_displace_our_own(tmp_path):
    ours, theirs = "092 ## $a{dewey}$b{mark}", "991 ## $bc-GenColl$h{class}$i{cutter}$tCopy 1"
    records = books(ours, theirs, count=5) + books(ours)
    assert call_number(with_suggestion(records, tmp_path), records[0]) == "500.1 QUI"
    text = (tmp_path / "suggested.toml").read_text("utf-8")
    assert notices(records, own_profile(tmp_path, "")) == ["991"]
    (tmp_path / "suggested.toml").write_text(re.sub(r"# (\[copies|tags|shape)", r"\1", text), "utf-8")
    assert notices(records, tmp_path / "suggested.toml") == []


def test_a_file_that_is_read_well_gets_a_profile_that_reads_nothing_more(tmp_path):
    links = "710 1# $iContainer of (work):$aFenland.$tCharter.\n776 08 $iOnline version:$tSongs"
    records = books("952 ## $a{library}$c{shelf}$o{local}$p{barcode}$yBK$g{price}", links, count=4)
    suggestion = renderer.suggest(records)
    assert suggestion.guesses.reads_the_same
    assert "already read well, so this profile reads nothing more" in suggestion.text()
    assert list(tomllib.loads(suggestion.text())["codes"]["locations"]) == [
        "FENS",
        "JUV",
        "MOOR",
        "REF",
        "STACKS",
    ]
    chosen, plain = with_suggestion(records, tmp_path), renderer.Renderer()
    cards = [each.describe(records[0], purpose="cards").statements for each in (chosen, plain)]
    assert [statement.text for statement in cards[0] if statement not in cards[1]] == [
        "Location: MOOR, STACKS.",
        "I. Fenland. Charter.",
    ]
    for view in "full", "isbd":
        assert chosen.display(records, view=view).html() == plain.display(records, view=view).html()


def test_it_extends_a_librarys_profile_and_keeps_out_of_what_that_hides(tmp_path):
    own = own_profile(
        tmp_path, 'fields.94X.private = true\nfields.92X.silent = "a"\ncodes.locations.REF = "Ref."'
    )
    records = books(LAYOUTS["no barcode"][0], LAYOUTS["a second number that is the record's"][0])
    chosen = with_suggestion(records, tmp_path, profile=own)
    assert chosen.describe(records[1]).holdings[0].place == "Ref."
    assert re.findall("940|MOOR|REF =", (tmp_path / "suggested.toml").read_text("utf-8")) == []


@pytest.mark.parametrize(
    "text", ['A"B', "A\\", "x\n[settings]\nstyle=1", "'''", "A\x1b[2J\u202e", "é # =", "\x7f"]
)
def test_a_records_text_stays_text(tmp_path, text):
    records = books("926 ## $b{shelf}$c{lc}$i{barcode}")
    for each in records[:3]:
        each["926"]["c"] += text
    records[0]["926"]["b"] = text
    records[1]["926"].add_subfield(text[-1], "x")
    with_suggestion(records, tmp_path)
    written = (tmp_path / "suggested.toml").read_text("utf-8")
    assert set(tomllib.loads(written)) == {"format", "extends", "copies", "codes", "rules"}
    assert written.replace("\n", "").isprintable()


def test_a_spreadsheets_unknown_headings():
    sheet = b'Title,Scribe,Paid\nReeds,"Moor, Ann",12.50\nRushes,"Hill, Tom",3.99\n'
    suggestion = renderer.suggest(renderer.read(io.BytesIO(sheet)))
    assert tomllib.loads(suggestion.text())["columns"] == {"Scribe": "author", "Paid": ""}
    assert ('"Moor, Ann"' in suggestion.text(), "12.50" in suggestion.text()) == (True, False)


def typed(records):
    return "".join(f"{each}\n" for each in records)


def test_the_command_keeps_a_profile_that_was_there(tmp_path):
    (tmp_path / "ours.toml").write_text("# edited")
    done = run("suggest", "-o", "ours.toml", stdin=typed(books(LAYOUTS["no barcode"][0])), cwd=tmp_path)
    assert (done.returncode, "24 of 24 records" in done.stderr) == (0, True)
    assert sorted(path.read_text()[:8] for path in tmp_path.iterdir()) == ["# Writte", "# edited"]
    assert run("suggest", stdin="no record here").returncode == 2


def notices(records, profile=None, make=renderer.render_cards):
    messages = []
    make(records, profile=profile, report=messages.append).text()
    return [message.tag for message in messages if message.kind == "unread-copies"]


@pytest.mark.parametrize("make", [renderer.render_cards, renderer.render_display, renderer.render_labels])
def test_one_notice_for_each_tag(make):
    records = books(LAYOUTS["no barcode"][0], "091 ## $aFIC$c{mark}", "ITM ## $i{local}$9{barcode}", count=3)
    assert notices(records, make=make) == ["926", "091", "ITM"]


def test_one_notice_from_several_processes_and_a_strict_build_passes():
    many = typed(books(LAYOUTS["no barcode"][0], count=1) * 700)
    done = run("display", "--format", "json", "--jobs", 2, "--strict", "--verbose", stdin=many)
    [line] = done.stderr.splitlines()
    assert done.returncode == 0
    assert re.search(r"notice: .*field 926: .*\(\$c PR6000.U1 Q3 1980\).*marc-render suggest", line)
    roles = [statement["role"] for statement in json.loads(done.stdout.splitlines()[0])["statements"]]
    assert ("class-number" in roles, "call-number" in roles) == (True, False)


@pytest.mark.parametrize(
    "line",
    [
        "938 ## $aHarbour Supply$bHSCO$nBK00{id}",
        "960 ## $al$b-$q08-02-21$s{price}$t{code}$vbtlea$z.o{id}",
        "955 ## $apc03 to la00 09-18-98$b{date}$c{initials}",
        "980 ## $a{vendor}$b{price}$c{lc}$d{date}$ePO-{id}$fFUND1$g{shelf}",
        "981 ## $a{vendor}$b{price}$d{date}$e88{id}$f{shelf}$g1",
        "908 ## $a{class}$b{cutter}",
        "019 ## $a1{id}$a2{id}$a3{id}$a4{id}$a5{id}",
        "091 ## $atgs9{id}",
    ],
)
def test_no_notice_and_no_layout_for_other_local_fields(line):
    assert (notices(books(line)), renderer.suggest(books(line)).guesses.fields) == ([], ())


@pytest.mark.parametrize("rule", ["fields.9XX.print = false", 'fields.926.role = "note"'])
def test_no_notice_of_a_field_that_the_library_has_ruled_on(tmp_path, rule):
    assert notices(books(LAYOUTS["no barcode"][0], count=1), own_profile(tmp_path, rule)) == []


def test_a_library_that_shelves_by_its_050_keeps_that_call_number(tmp_path):
    chosen = renderer.Renderer(own_profile(tmp_path, 'settings.call_numbers = ["050"]'))
    assert "Call number" in chosen.display(books(LAYOUTS["no barcode"][0], count=1)).text()


# Where each library's own call number is, read from the raw fields.
LIBRARIES = {
    "duke": ("libraries/duke.mrc libraries/duke.xml", {"940": "h"}, {"852": "khi"}),
    "unc": ("libraries/unc.mrc libraries/unc.xml", {"999": "q"}, {"945": "ab"}),
    "new-york": ("libraries/new-york.mrc", {"091": "pfac"}, {}),
    "temple": ("items/alma-and-945.xml", {"ITM": "i"}, {"HLD": "hi"}),
}


def squeezed(text):
    return re.sub(r"\|[a-z]|\W", "", text).upper()


def own_numbers(each, *sources):
    for source in sources:
        fields = [field for field in each.fields if field.tag in source]
        numbers = {squeezed("".join(field.get_subfields(*source[field.tag]))) for field in fields} - {""}
        if numbers:
            return numbers
    return set()


def share_with_own_number(chosen, records, numbers):
    """A card gives once the stem of numbers that differ in their volumes. A lone copy's volume follows its number."""
    pairs = [(call_number(chosen, each), own) for each, own in zip(records, numbers, strict=True) if own]
    right = [
        (mark := squeezed(text)) in own
        or squeezed(re.sub(r" [a-z]+\.?[\d+-]+$", "", text)) in own
        or (len(mark) > 4 and sum(number.startswith(mark) for number in own) > 1)
        for text, own in pairs
    ]
    return sum(right) / len(right)


@pytest.mark.parametrize("trial", ["whole", "halves", "permuted"])
@pytest.mark.parametrize("library", LIBRARIES)
def test_real_libraries(shared, tmp_path, library, trial):
    files, *sources = LIBRARIES[library]
    records = list(
        renderer.read(*(shared / "corpus" / name for name in files.split()), report=lambda m: None)
    )
    numbers = [own_numbers(each, *sources) for each in records]
    if trial == "permuted":
        records = permuted(records, list(sources[0]), seed=3)
    for sample in [records[::2], records[1::2]] if trial == "halves" else [records]:
        assert share_with_own_number(with_suggestion(sample, tmp_path), records, numbers) >= 0.95


@pytest.mark.parametrize("name", ["koha.mrc", "symphony-949.mrc", "symphony-999.mrc"])
def test_real_files_that_are_read_well(shared, name):
    records = list(renderer.read(shared / "corpus/items" / name, report=lambda message: None))
    assert (renderer.suggest(records).guesses.reads_the_same, notices(records)) == (True, [])


def test_a_real_file_that_needs_only_its_own_code_in_subfield_5(shared):
    records = list(renderer.read(shared / "corpus/items/852-876.xml", report=lambda message: None))
    suggested = tomllib.loads(renderer.suggest(records).text())
    assert set(suggested) == {"format", "extends", "settings", "rules", "fields", "codes"}
    assert all(tags < "800" for tags in suggested["fields"])  # these are printing rules, and not item fields
    assert notices(records) == []
    assert suggested["codes"]["institutions"] == {"HUL": ""}


WRAPPED = [
    LAYOUTS["a whole field in one subfield"][0] + "$vv.1",
    "999 92 $ah{id}$b{code}$c0",
    "999 92 $ak{id}$bannex$c0",
    "999 93 $0k{id}$2852$3c$b5521$hPER {mark}$xSECRET",
    "999 93 $0k{id}$2853$3y$81$aBd.",
    "999 93 $0k{id}$2863$3h$81.1$a4-6",
    "999 93 $0h{id}$2852$3c$b5521$h{dewey}$i{mark} v.1, etc.",
    "999 93 $0h{id}$2866$3h$av.1-9$zBound$xSECRET",
]


def test_holdings_that_are_wrapped_in_a_local_field(tmp_path):
    records = books(*WRAPPED)
    chosen = with_suggestion(records, tmp_path)
    rows = [("mstk", "500.1 QUI", "v.1-9", "Bound"), ("annex", "PER QUI", "Bd.4-Bd.6", "")]
    assert list(map(tuple, chosen.describe(records[0]).holdings)) == rows
    assert sum(copy.is_item for copy in chosen.describe(records[0], purpose="cards").copies) == 1
    assert renderer.suggest(records, profile=tmp_path / "suggested.toml").changes_nothing


@pytest.mark.parametrize("rule", ["866.print = false", '86X.silent = "z"', '99X.silent = "z"'])
def test_a_wrapped_field_obeys_the_librarys_rules_for_either_tag(tmp_path, rule):
    records = books(*WRAPPED)
    chosen = with_suggestion(records, tmp_path, profile=own_profile(tmp_path, f"fields.{rule}"))
    text = chosen.display(records[0]).text()
    assert ("Bd.4" in text, "Bound" in text) == (True, False)


@pytest.mark.parametrize("holdings", [[], ["HLD ## $c{shelf}"]])
def test_a_copys_home_is_told_from_where_it_is_now(tmp_path, holdings):
    records = books("ITM ## $d{shelf}$e{shelf}$i{lc}$9{barcode}", *holdings)
    for each in records[1::8]:
        each["ITM"]["d"] = "DESK"
    assert with_suggestion(records, tmp_path).describe(records[1]).holdings[0].place == "REF"


def test_the_institutions_in_5_are_listed_to_be_named(tmp_path):
    records = books("500 ## $aSigned.$5XyZ", count=2)
    assert renderer.suggest(records).changes_nothing
    chosen = with_suggestion(records, tmp_path)
    assert tomllib.loads((tmp_path / "suggested.toml").read_text("utf-8"))["codes"] == {
        "institutions": {"XyZ": "XyZ"}
    }
    assert chosen.display(records).html() == renderer.render_display(records).html()


ONLINE = "338 ## $aonline resource$bcr$2rdacarrier"


def test_a_local_call_number_does_not_give_online_items_their_class_number(tmp_path):
    chosen = with_suggestion(books("091 ## $a{dewey}$c{mark}"), tmp_path)
    (online,) = books(ONLINE, "856 40 $uhttps://example.org/p", count=1)
    assert (call_number(chosen, online), call_number(chosen, books(count=1)[0])[:6]) == ("", "PR6000")


@pytest.mark.parametrize(
    ("note", "is_public"),
    [("$z1 map in pocket", True), ("$zBilled to a reader", False), ("$n1 map in pocket", False)],
)
def test_a_note_is_read_only_where_the_layout_is_that_of_852(tmp_path, note, is_public):
    item = "961 ## $b{library}$c{shelf}$h{lc}$p{barcode}"
    records = books(item + note, count=3) + books(item)[3:]
    assert (note[2:] in with_suggestion(records, tmp_path).display(records[0]).text()) == is_public
    text = (tmp_path / "suggested.toml").read_text()
    assert (f'# note = "{note[1]}"' in text, note[2:] in text) == (not is_public, is_public)


def test_supplements_that_follow_a_local_summary_are_read(tmp_path):
    shelf = "852 0# $bMain$h{lc}$Sv.1-v.9"
    records = books(shelf + "$TService v.1-v.6$Ux", count=1) + books(shelf + "$Ux")
    assert "v.1-v.9; Service v.1-v.6\n" in with_suggestion(records, tmp_path).display(records[0]).text()


def test_an_online_record_with_no_856_gets_the_address_in_a_local_field(tmp_path):
    local = "971 ## $a{id}$zhttps://example.org/e/{id}$xSECRET"
    plate = "972 ## $uhttps://example.org/plate"
    records = books(ONLINE, local, plate, count=2) + books(plate, count=3)
    chosen = with_suggestion(records, tmp_path)
    for text in chosen.display(records[0]).text(), chosen.cards(records[0]).text():
        assert ("example.org/e/" in text, "plate" in text, "SECRET" in text) == (True, False, False)
    assert call_number(chosen, records[0]) == ""
    (linked,) = books(ONLINE, local, "856 40 $uhttps://example.org/p", count=1)
    assert "example.org/e/" not in chosen.display(linked).text()


def test_a_running_number_in_084_is_offered_where_there_is_no_other(tmp_path):
    records = [record(f"084 ## $aFEN-0{n}\n245 00 $aSongs.") for n in range(100, 105)]
    suggestion = renderer.suggest(records)
    assert suggestion.changes_nothing
    (tmp_path / "own.toml").write_text(re.sub(r"(?m)^# (?=\[|\S+ = )", "", suggestion.text()))
    assert call_number(renderer.Renderer(tmp_path / "own.toml"), records[0]) == "FEN-0100"
    assert "084" not in renderer.suggest(books("084 ## $aFEN-{id}")).text()
