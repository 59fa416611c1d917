"""What a profile may say: every key, and the values it takes."""

import re
from typing import Any

from renderer.definitions import FORMATS
from renderer.profiles.checks import TESTS
from renderer.profiles.columns import MEANINGS
from renderer.profiles.conditions import reference, terms
from renderer.profiles.rules import ENTRY_KINDS, ROLES, SECTIONS, ByCode
from renderer.tomlfile import (
    Check,
    Fault,
    child,
    flag,
    list_of,
    matching,
    number,
    one_of,
    table,
    table_of,
    text,
)

# Conversions that are code. Any other name in a `convert` table is a code list.
CONVERSIONS = (
    "anchor",
    "copyright",
    "count",
    "date",
    "dewey",
    "duration",
    "format",
    "enumeration",
    "isbn",
    "lccn",
    "relator",
    "relator-term",
    "unsegmented",
    "url",
)
FACTS = (
    "title",
    "author",
    "corporate-author",
    "contributor",
    "edition",
    "place",
    "publisher",
    "date",
    "isbn",
    "issn",
    "host",
    "subtitle",
    "host-part",
    "host-imprint",
    "host-issn",
    "host-isbn",
)
SEARCHES = ("author", "title", "subject", "series")
PHRASES = (
    "continued",
    "card-number",
    "see-main-entry",
    "omitted",
    "shelflist",
    "untitled",
    "record",
    "record-of",
    "page",
    "volume",
    "copy",
    "copies",
    "held",
    "provenance",
    "view-online",
    "format",
    "day",
    "month",
    "hours",
    "minutes",
    "seconds",
    "history",
    "no-history",
    "this-title",
    "not-held",
    "title-number",
    "left-out",
    "left-out-at-least",
)
SCHEMES = ("lc", "dewey", "sudoc", "nlm", "other")
SPINE_BREAKS = ("space", "class", "decimal", "cutter", "colon")

_codes = matching("[0-9a-z]*", 'subfield codes, such as "ux3"')
_code = matching("[0-9a-z]?", 'one subfield code, such as "i"')
_brackets = matching("(..)?", 'a pair of brackets, such as "()"')
_tag = matching(r"\d{3}", 'a tag in quotation marks, such as "580"')
_tags = matching(r"(LDR|[0-9X]{3})( (LDR|[0-9X]{3}))*", 'tags such as 773, 5XX, LDR or "700 790"')
_names = list_of(text)


def _by_code(member: Check) -> Check:
    def check(value: Any, key: str) -> ByCode:
        expanded = {}
        for name, entry in table_of(member)(value, key).items():
            found = re.fullmatch(r"([0-9a-z]+|\*)(?: (after|past) ([0-9a-z]+))?", name)
            if not found:
                raise Fault(child(key, name), 'write subfield codes, such as vxyz, "p after n" or "* past t"')
            expanded.update(
                {(own, found[2] or "", other): entry for own in found[1] for other in found[3] or [""]}
            )
        return expanded

    return check


def _pattern(value: Any, key: str) -> re.Pattern[str] | None:
    try:
        return re.compile(value) if text(value, key) else None
    except re.error as error:
        raise Fault(key, f"not a regular expression: {error}") from None


def _like(value: Any, key: str) -> Any:
    return _names([value] if isinstance(value, str) else value, key)


def _presence_or_values(value: Any, key: str) -> Any:
    return value if isinstance(value, bool) else _names(value, key)


_RULE: dict[str, Check] = {
    "role": one_of(*ROLES),
    "label": text,
    "section": one_of(*SECTIONS, ""),
    "gives_way_to": list_of(_tag),
    "constant_shows": one_of("text", "label", "never"),
    **dict.fromkeys(("unless_in_title", "proxy"), flag),
    **dict.fromkeys(("coded", "responsibility", "name", "short"), _codes),
    **dict.fromkeys(("items", "invitation"), _pattern),
    "language": matching("record|[a-z]?", '"record", or one subfield code'),
    "open_access": table_of(_pattern, _code),
    "order": number(-99, 99, whole=True),
    "brief": flag,
    "print": flag,
    "private": flag,
    "pattern": _pattern,
    "distinct": text,
    **dict.fromkeys(("essential", "unless_isbn13", "marks_recorded", "italic_constant", "fallback"), flag),
    **dict.fromkeys(("sequence", "italic"), _codes),
    **dict.fromkeys(("other_constants", "unless_said"), _names),
    "run_on": text,
    **dict.fromkeys(("silent", "only", "once", "nonpublic", "defined", "first", "last"), _codes),
    "ahead_of": table_of(_code, _code),
    "turn_at": _code,
    "constant": text,
    "use_constant": flag,
    "phrase": _code,
    "tidy_phrase": flag,
    "before": _by_code(text),
    "around": _by_code(_brackets),
    "prefix": _by_code(text),
    "convert": _by_code(text),
    "replace_stop": _codes,
    "close_up": _codes,
    "enclose": _brackets,
    "stop": one_of("none", "heading", "sentence"),
    "no_stop_after": _codes,
    "group": table(dict.fromkeys(("name", "separator", "and", "result", "partial", "result_only"), text)),
    "entry": one_of(*ENTRY_KINDS),
    "traced_as": text,
    "vocabulary": text,
    "scheme": one_of(*SCHEMES),
    "nonfiling": one_of("ind1", "ind2", ""),
    "unfiled": _codes,
    "heading": _codes,
    "search": one_of(*SEARCHES, ""),
    "link_text": _codes,
    "follow": _code,
    "identified_by": _codes,
    "told_by": list_of(_tag),
    "reciprocal": matching(r"(\d{3}( \d)?)?", 'a tag, and perhaps a second indicator, such as "785 0"'),
    "lineage": one_of("earlier", "later", ""),
    "cite": table(dict.fromkeys(FACTS, _codes)),
}
_CONDITIONAL = {**_RULE, "like": _like, "when": table_of(table(_RULE), terms)}
# `take` and `answered_by` decide what the conditions see, so they cannot be conditional themselves.
_FIELD = table(
    {
        **_CONDITIONAL,
        "take": table_of(reference, matching("[a-z]", "one subfield code")),
        "answered_by": _tag,
        "also": table_of(table(_CONDITIONAL)),
    }
)
_url = matching(r"((https?://|/|\{base\})[^\s\\]*)?", "an address that begins with https://, / or {base}")
_PATTERNS = dict.fromkeys((*SEARCHES, "work", "record"), _url)

_COPY_LAYOUT = table(
    {
        "tags": list_of(matching("[0-9A-Z]{3}", 'a tag in quotation marks, such as "949" or "ITM"')),
        "shape": list_of(lambda value, key: terms(text(value, key), key)),
        **dict.fromkeys(("matches", "keep", "hidden"), table_of(_pattern, _code)),
        "within": _like,
        "link": table_of(_code, _code),
        **dict.fromkeys(("place", "library"), list_of(_codes)),
        **dict.fromkeys(("repeats", "prefix", "call_number", "suffix"), _codes),
        "scheme": matching("[0-9a-z]?|ind[12]", 'one subfield code, or "ind1"'),
        **dict.fromkeys(("volume", "copy", "barcode", "note", "held"), _codes),
        "constant": text,
    }
)

_tag_patterns = matching(r"((LDR|[0-9X]{3})( (LDR|[0-9X]{3}))*)?", 'tags such as "773" or "X00 76X"')
_kind = matching("[a-z][a-z0-9-]*", "a lower-case name")


def _required_pattern(value: Any, key: str) -> re.Pattern[str]:
    return _pattern(value, key) or re.compile("")


_CHECK = table(
    {
        "kind": _kind,
        **dict.fromkeys(("text", "mend"), text),
        **dict.fromkeys(("off", "whole", "only_one"), flag),
        **dict.fromkeys(("tags", "but", "needs_field", "needs_note"), _tag_patterns),
        "when": lambda value, key: terms(value, key) if text(value, key) else (),
        "test": one_of(*TESTS),
        "needs": _codes,
        "telling": _pattern,
        "order": list_of(matching("[0-9a-z]+( [0-9a-z]+)+", 'groups of codes, such as "a bc d"')),
        "marks": table_of(text, _codes),
        **dict.fromkeys(("having", "matches", "forbids"), table_of(_required_pattern, _codes)),
        "valid": table_of(text, _codes),
    }
)


def _meaning(value: Any, key: str) -> Any:
    return (
        value if re.fullmatch(r"(?!00)\d{3}\$[a-z0-9]|", text(value, key)) else one_of(*MEANINGS)(value, key)
    )


SETTINGS = table(
    {
        "call_numbers": list_of(
            matching(r"[0-9A-Z]{3}|copy", 'a tag in quotation marks, such as "092", or "copy"')
        ),
        "style": one_of("typed", "typeset"),
        "libraries": _names,
        "symbology": one_of("auto", "code39", "codabar"),
        "subject_vocabularies": _names,
        "subject_headings": one_of("capitals", "red"),
        "added_entries": one_of("auto", "full", "short"),
        "control_subfields": _codes,
        "agency": text,
        "definitions": one_of(*FORMATS, ""),
        "purpose": one_of("cards", "display"),
        "closing_stops": flag,
        **dict.fromkeys(("abbreviations", "leading_words", "derived_vocabularies"), _names),
        **dict.fromkeys(("author_roles", "copy_roles", "editing_words", "body_words"), _names),
    }
)
PROFILE: dict[str, Check] = {
    "extends": text,
    "description": text,
    "settings": SETTINGS,
    "links": table({"catalogue": text, "base": _url, "proxy": _url, **_PATTERNS, "allowed_hosts": _names}),
    "catalogues": table_of(table(_PATTERNS)),
    "conditions": table_of(list_of(table_of(_presence_or_values, reference)), _kind),
    "carriers": table_of(list_of(table_of(_names, reference))),
    "headings": table_of(text, text),
    "labels": table(dict.fromkeys(ROLES, text)),
    "phrases": table(dict.fromkeys(PHRASES, text)),
    "codes": table_of(table_of(text)),
    "translations": table_of(
        table_of(text), matching("[a-z]{2,3}(-[A-Za-z]+)?", "a language code, such as fr")
    ),
    "checks": table_of(_CHECK, _kind),
    "articles": table_of(text),
    "columns": table_of(_meaning),
    "copies": table_of(_COPY_LAYOUT),
    "spine_breaks": table(dict.fromkeys(SCHEMES, list_of(one_of(*SPINE_BREAKS)))),
    "rules": table_of(_FIELD),
    "fields": table_of(_FIELD, _tags),
}
