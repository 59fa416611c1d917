"""MARCXML as programs write it, read by pattern. A parser's events would make a display take 16% longer.

Whatever departs from the pattern is left to the parser, which mends it or says what is wrong.
"""

import re
from functools import lru_cache
from itertools import accumulate

from renderer.reading.builder import RecordBuilder
from renderer.reading.raw_record import MAX_FIELDS
from renderer.reading.well_formed import has_controls, well_formed_fields

_OPENING = re.compile(
    r"<((?:[A-Za-z][a-zA-Z0-9]{0,19}:)?)record"
    r"""(?:[ \n]+(?:xmlns|xmlns:[a-z]+|xsi:schemaLocation|id)=(?:"[^"<&]*"|'[^'<&]*')"""
    r'| type="Bibliographic"| format="MARC21")* *>'
    r"[ \t\n]*<\1leader>([^<&]{24})</\1leader>"
)
_ATTRIBUTE = re.compile(r""" (tag|ind1|ind2)=(["'])([0-9A-Z ]+)\2""")
_SUBFIELD = re.compile(r"code=.(.).>([^<]*)")
_ENTITIES = {"&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'"}
_REFERENCE = re.compile(r"&(?:#([0-9]{1,6});|#x([0-9a-fA-F]{1,5});|[a-z]*;?)")


class _IrregularError(Exception):
    pass


@lru_cache(maxsize=8)
def _field_pattern(prefix: str) -> re.Pattern[str]:
    """Match a field with the space before it, or else all that is left of the record."""
    space = r"[ \t\n]*+"
    subfield = f"""{space}<{prefix}subfield code=(?:"[a-z0-9]"|'[a-z0-9]')>[^<]*+</{prefix}subfield>"""
    control = f"""controlfield tag=(["'])(00[1-9])\\2>([^<&]*+)</{prefix}controlfield>"""
    data = f"datafield([^>]{{28}})>((?:{subfield})*+{space})</{prefix}datafield>"
    return re.compile(f"({space})<{prefix}(?:{control}|{data})|(.+)", re.DOTALL)


@lru_cache(maxsize=2000)  # saves 6% of `check`
def _tag_and_indicators(attributes: str) -> tuple[str, str]:
    values = {name: value for name, _, value in _ATTRIBUTE.findall(attributes)}
    if len(values) < 3 or not (tag := values["tag"]).isalnum() or len(tag) != 3 or tag < "010":
        raise _IrregularError
    return tag, values["ind1"] + values["ind2"]


def read_regular(text: str, first_line: int, builder: RecordBuilder) -> bool:
    """Read a record that needs no mending and no warning, or return False."""
    text = text.replace("\r\n", "\n")
    if not (opening := _OPENING.match(text)) or "]]>" in text or "\ufffe" in text or "\uffff" in text:
        return False
    prefix, leader = opening.groups()
    found = _field_pattern(prefix).findall(text, opening.end())
    if not 1 < len(found) <= MAX_FIELDS or found.pop()[-1].lstrip(" \t\n") != f"</{prefix}record>":
        return False
    if has_controls(text.encode("utf-8", "surrogatepass"), b"\t\n") or not leader.isprintable():
        return False
    try:
        entries = [
            (tag, "", data) if tag else (*_tag_and_indicators(attributes), markup)
            for _, _, tag, data, attributes, markup, _ in found
        ]
        fields = well_formed_fields(entries, _subfields, None)
    except _IrregularError:
        return False
    if fields is None:
        return False
    builder.set_leader(leader)
    builder.fields = fields
    earlier = [opening[0], *[body for _, _, body in entries]]
    steps = [one.count("\n") + field[0].count("\n") for one, field in zip(earlier, found, strict=False)]
    builder.lines = list(accumulate(steps, initial=first_line))[1:]
    return True


def _subfields(markup: str) -> list[tuple[str, str]]:
    pairs = _SUBFIELD.findall(markup)
    return [(code, _REFERENCE.sub(_character, value)) for code, value in pairs] if "&" in markup else pairs


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal = reference.groups()
    if decimal or hexadecimal:
        character = chr(int(decimal) if decimal else int(hexadecimal, 16))
    else:
        character = _ENTITIES.get(reference[0], "\0")
    if not character.isprintable():
        raise _IrregularError
    return character
