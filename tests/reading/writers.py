"""Records written in every format, and a short way to read them back.

A field is `(tag, data)` or `(tag, indicators, [(code, value), ...])`.
"""

import io
import json
from xml.sax.saxutils import escape

from renderer.reading import parse, raw_records

LEADER = "00000nam a2200000 a 4500"


def book(number="b1", title="Walden."):
    return [
        ("001", number),
        ("100", "1 ", [("a", "Thoreau, Henry David,"), ("d", "1817-1862.")]),
        ("245", "10", [("a", title)]),
    ]


def read(data, **options):
    """Return the records and all the messages."""
    data = data.encode() if isinstance(data, str) else data
    results = [parse(raw_record) for raw_record in raw_records(io.BytesIO(data), "in", **options)]
    return [record for record, _ in results if record], [message for _, found in results for message in found]


def plain(record):
    return [
        (field.tag, field.data)
        if field.control_field
        else (field.tag, "".join(field.indicators), [tuple(s) for s in field.subfields])
        for field in record.fields
    ]


def kinds(messages):
    return [message.kind for message in messages]


def numbers(records):
    return [record["001"].data for record in records]


def raw_iso2709(bodies, leader=LEADER, measure=len):
    """Write (tag, bytes) pairs as they are."""
    directory, offset = b"", 0
    for tag, body in bodies:
        length = measure(body) + 1
        directory += b"%s%04d%05d" % (tag.encode(), length, offset)
        offset += length
    base = 25 + len(directory)
    head = f"{(base + offset + 1) % 100_000:05}{leader[5:12]}{base % 100_000:05}{leader[17:]}".encode()
    return head + directory + b"\x1e" + b"".join(body + b"\x1e" for _, body in bodies) + b"\x1d"


def _lines(fields, control, data):
    return [control(*field) if len(field) == 2 else data(*field) for field in fields]


def _joined(subfields, pattern, between=""):
    return between.join(pattern.format(code, value) for code, value in subfields)


def iso2709(fields, leader=LEADER, encoding="utf-8", measure=len):
    bodies = _lines(
        fields,
        lambda tag, data: (tag, data),
        lambda tag, marks, subs: (tag, marks + _joined(subs, "\x1f{}{}")),
    )
    return raw_iso2709([(tag, body.encode(encoding)) for tag, body in bodies], leader, measure)


def xml_record(fields, leader=LEADER):
    def data(tag, marks, subs):
        inner = _joined([(code, escape(value)) for code, value in subs], '<subfield code="{}">{}</subfield>')
        return f'<datafield tag="{tag}" ind1="{marks[0]}" ind2="{marks[1]}">{inner}</datafield>'

    lines = _lines(fields, lambda tag, text: f'<controlfield tag="{tag}">{escape(text)}</controlfield>', data)
    return f"<record><leader>{leader}</leader>{''.join(lines)}</record>\n"


def collection(*records):
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">\n{"".join(records)}</collection>\n'


def json_record(fields, leader=LEADER):
    def data(tag, marks, subs):
        return {
            tag: {"ind1": marks[0], "ind2": marks[1], "subfields": [{code: value} for code, value in subs]}
        }

    return {"leader": leader, "fields": _lines(fields, lambda tag, text: {tag: text}, data)}


def json_line(fields):
    return json.dumps(json_record(fields), ensure_ascii=False) + "\n"


def mrk(fields):
    names = str.maketrans({"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}"})
    lines = _lines(
        fields,
        lambda tag, text: f"={tag}  " + text.replace(" ", "\\"),
        lambda tag, marks, subs: (
            f"={tag}  "
            + marks.replace(" ", "\\")
            + _joined([(c, v.translate(names)) for c, v in subs], "${}{}")
        ),
    )
    return "\n".join([f"=LDR  {LEADER}", *lines]) + "\n\n"


def aleph(fields, number=1):
    lines = _lines(
        fields,
        lambda tag, text: f"{tag}   L {text.replace(' ', '^')}",
        lambda tag, marks, subs: f"{tag}{marks} L {_joined(subs, '$${}{}')}",
    )
    return "".join(
        f"{number:09} {line}\n" for line in ["FMT   L BK", f"LDR   L {LEADER.replace(' ', '^')}", *lines]
    )


def _typed(fields, data):
    return "\n".join(_lines(fields, lambda tag, text: f"{tag} {text}", data)) + "\n\n"


def oclc(fields):
    return _typed(
        fields, lambda tag, marks, subs: f"{tag} {marks} {_joined(subs, '‡{} {}', ' ').removeprefix('‡a ')}"
    )


def lc(fields):
    return _typed(fields, lambda tag, marks, subs: f"{tag} {marks.replace(' ', '#')}{_joined(subs, '${}{}')}")


def sierra(fields):
    return _typed(fields, lambda tag, marks, subs: f"{tag}{marks}{_joined(subs, '|{}{}').removeprefix('|a')}")


def yaz(fields):
    return f"{LEADER}\n" + _typed(
        fields, lambda tag, marks, subs: f"{tag} {marks} {_joined(subs, '${} {}', ' ')}"
    )


def _each(write):
    return lambda records: "".join(map(write, records)).encode()


FILES = {
    "iso2709": lambda records: b"".join(map(iso2709, records)),
    "marcxml": lambda records: collection(*map(xml_record, records)).encode(),
    "json-lines": _each(json_line),
    "json-array": lambda records: json.dumps([json_record(fields) for fields in records], indent=1).encode(),
    "mrk": _each(mrk),
    "aleph": lambda records: "".join(aleph(fields, number) for number, fields in enumerate(records)).encode(),
    "oclc": _each(oclc),
    "lc": _each(lc),
    "sierra": _each(sierra),
    "yaz": _each(yaz),
}
