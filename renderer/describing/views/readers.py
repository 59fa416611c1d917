"""Arranges a description for readers: the full view in its sections, and the brief view of a result list."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import unquote

from renderer.describing.conversions import safe_url
from renderer.describing.description import Description, Statement
from renderer.describing.passage import Piece, cut_into_spans, join_spans
from renderer.describing.punctuation import with_real_dashes
from renderer.profiles import Wording
from renderer.profiles.roles import SECTIONS

Labelled = dict[str, list[Statement]]

_SECTION_ORDER = {section: number for number, section in enumerate(SECTIONS)}
_ACCESS = _SECTION_ORDER["access"]
_SORT_KEYS = {
    (section, role): _SECTION_ORDER[section] * 100 + number
    for section, roles in SECTIONS.items()
    for number, role in enumerate(roles, 1)
}
_WORD = re.compile(r"\w+")
_TYPED_DASH = re.compile(r"(?<=[^\s-]) ?-- ?(?=\w)")
_SOUND_TYPES = frozenset({"AudioObject", "MusicRecording"})
_PROXIED = re.compile(r"[?&]q?url=(https?(?::|%3A).*)", re.IGNORECASE)
_HOST = re.compile(r"(?:mailto:|\w+://(?:[^/@]*@)?(?:www\.)?)([^/?#:]*)", re.IGNORECASE)


class FullView(NamedTuple):
    """A record's statements as the full view lays them out. The last three parts are grouped by label."""

    titles: list[Statement]
    responsibility: list[Statement]
    above: Labelled  # the sections before "access", which say what the work is
    access: Labelled  # how to get the work, apart from the table of copies
    below: Labelled  # the sections after "access"


def arrange_full_view(description: Description, wording: Wording) -> FullView:
    """Sort a description's statements into the sections of the full view, and group them by label."""
    view = FullView([], [], {}, {}, {})
    part_for_section = [view.above] * _ACCESS + [view.access] + [view.below] * len(_SECTION_ORDER)
    call_numbers_in_table = {holding.call_number for holding in description.holdings}
    has_contained_works = False
    is_sound = not _SOUND_TYPES.isdisjoint(description.citation.get("type", ()))
    link_phrase = "listen-online" if is_sound else "view-online"
    for statement in sorted(description.statements, key=_sort_key):
        role, text, label = statement.role, statement.text, statement.label
        if role == "title":
            _add_title(view, statement)
            continue
        if call_numbers_in_table and (
            statement.of_copies or (role == "call-number" and text in call_numbers_in_table)
        ):
            continue  # the table of copies shows the same
        # Most statements need no adapting, and this test is quicker than cutting them into spans.
        if (
            "--" in text
            or role == "online"
            or statement.page.constant_shows != "text"
            or text.startswith(label[:-1])
        ):
            label, statement = _adapt_for_full_view(statement, link_phrase, wording)
        part = part_for_section[_SECTION_ORDER[statement.page.section]]
        part.setdefault(label, []).append(statement)
        has_contained_works |= role == "contained-work"
    if has_contained_works:
        _leave_out_works_in_contents(view.below, description)
    for links in view.access.values():
        if len(links) > 1 and len({link.text for link in links}) < len(links):
            links[:] = _number_identical_links(links)
    return view


def _leave_out_works_in_contents(labelled: Labelled, description: Description) -> None:
    """Remove a list of analytical entries, if the contents note and main entry have all its words.

    The list stays if an entry is a hyperlink, which the contents note cannot be.
    """
    sources = [
        s
        for s in description.statements
        if s.role == "heading" or (s.page.section, s.role) == ("contents", "note")
    ]
    if all(source.role == "heading" for source in sources):
        return
    known = set(_WORD.findall(" ".join(source.text for source in sources).casefold()))

    def is_repeat(statement: Statement) -> bool:
        is_plain_entry = statement.role == "contained-work" and not any(span.url for span in statement.spans)
        return is_plain_entry and known.issuperset(_WORD.findall(statement.text.casefold()))

    for label, statements in list(labelled.items()):
        if all(map(is_repeat, statements)):
            del labelled[label]


def brief(description: Description) -> Description:
    """Return the description with only the statements of the brief view, shortened, and the title first."""
    kept = []
    for statement in (statement for statement in description.statements if statement.page.brief):
        page = statement.page
        if page.title:
            statement = _with_text(statement, page.title.short)._replace(page=page._replace(title=None))
        elif page.in_brief:
            statement = _with_text(statement, page.in_brief)
        elif page.constant_shows in ("label", "opening"):  # the brief view has no labels
            statement = statement._replace(page=page._replace(constant_shows="text"))
        kept.append(statement)
    kept.sort(key=lambda s: s.role != "title")
    return description._replace(statements=tuple(kept), holdings=())


def _number_identical_links(statements: list[Statement]) -> Iterable[Statement]:
    """Add "(1)", "(2)" and so on to online links that have the same words."""
    texts = Counter(statement.text for statement in statements)
    seen: Counter[str] = Counter()
    for statement in statements:
        text = statement.text
        seen[text] += 1
        is_alike = texts[text] > 1 and statement.role == "online"
        yield statement._replace(text=f"{text} ({seen[text]})") if is_alike else statement


def _sort_key(statement: Statement) -> int:
    """Return a statement's position in the full view: by section, and then by role.

    A statement that a rule has moved from its role's usual section comes last in the new section. A contents
    note is the exception.
    """
    section = statement.page.section
    if (section, statement.role) == ("contents", "note"):  # it is easier to read than the analytical entries
        return _SECTION_ORDER[section] * 100
    return _SORT_KEYS.get((section, statement.role)) or _SECTION_ORDER[section] * 100 + 99


def _add_title(page: FullView, statement: Statement) -> None:
    """Add a title to the view, with its statement of responsibility on a separate line."""
    parts = statement.page.title
    whole, responsibility = (parts.whole, parts.responsibility) if parts else (statement.text, "")
    responsibility = with_real_dashes(responsibility)
    page.titles.append(_with_text(statement, with_real_dashes(whole)))
    if responsibility and all(responsibility != other.text for other in page.responsibility):
        page.responsibility.append(_with_text(statement, responsibility)._replace(role="responsibility"))


def _with_text(statement: Statement, text: str) -> Statement:
    """Return the statement with other words. Its spans no longer apply, and are dropped."""
    return statement if text == statement.text else statement._replace(text=text, marks=(), opening=0)


def _adapt_for_full_view(statement: Statement, link_phrase: str, wording: Wording) -> tuple[str, Statement]:
    """Return the label to show, and the statement as it reads beside that label.

    The constant is dropped if it repeats the label, or the rule may make it the label, as with a 773's "In".
    Double hyphens become dashes, and a bare URL becomes the words of the profile's phrase `link_phrase`.
    """
    label, opening, page = statement.label, statement.opening, statement.page
    spans = cut_into_spans(statement.text, statement.marks)
    kind, first, _ = spans[0]
    constant = first.rstrip(" :\xa0")
    # Without its last letter, a plural label such as "Awards" matches a singular constant.
    if opening and (page.constant_shows != "text" or constant in (label, label[:-1])):
        if page.constant_shows == "opening":  # a library's constant keeps its colon
            label, page = first, page._replace(reads_on=True)
        elif page.constant_shows == "label":
            label = constant
            if constant == first:  # the constant has no colon
                page = page._replace(reads_on=True)
        kind, text, url = spans[1]
        spans[:2] = [(kind, text.lstrip(), url)]
        opening = 0
    elif not opening and kind == "data" and statement.text.startswith(label + ":"):
        # The cataloguer typed the label into the field.
        spans[0] = kind, first.removeprefix(label + ":").lstrip(), ""
    if statement.role == "subject":  # the cataloguer may have typed the dashes between subdivisions
        spans = [
            (kind, text if kind == "punctuation" else _TYPED_DASH.sub(" — ", text), url)
            for kind, text, url in spans
        ]
    is_online = statement.role == "online"
    if is_online:
        spans = _move_qualifier_after_link(spans)
    text, ranges = join_spans(_with_dashes_and_link_words(spans, is_online, link_phrase, wording))
    return label, statement._replace(text=text, marks=ranges, opening=opening, page=page)


def _move_qualifier_after_link(spans: list[Piece]) -> list[Piece]:
    """Put an opening qualifier after the link: "(v. 1) Full text" becomes "Full text (v. 1)"."""
    if len(spans) > 2:
        (kind, text, _), _, (_, _, url), *rest = spans
        if url and kind == "data" and text.startswith("(") and text.endswith(")"):
            return [spans[2], ("data", f" {text}", ""), *rest]
    return spans


def _with_dashes_and_link_words(
    spans: list[Piece], is_online: bool, link_phrase: str, wording: Wording
) -> Iterable[Piece]:
    """Yield the spans with real dashes, and with each bare URL of an online link put into words."""
    previous_kind = ""
    for kind, text, url in spans:
        if kind == "punctuation" and text.strip() == "--":
            text = "— " if previous_kind == "room" else " — "
        elif kind == "link" and is_online and safe_url(text) and (host := _HOST.match(_unproxied(text))):
            phrase = link_phrase
            if wording.is_reworded("view-online"):  # the library expects its own words on every link
                phrase = "view-online"
            elif "/openurl" in text:  # a link resolver's host is not the site that the reader will reach
                phrase = "view-resolved"
            text = host[1] if text.startswith("mailto:") else wording.phrase(phrase, host=host[1])
        elif "--" in text:
            text = with_real_dashes(text)
        yield kind, text, url
        previous_kind = kind


def _unproxied(address: str) -> str:
    """Return the URL in a proxy's `url=` parameter, or the whole URL if it has no such parameter."""
    found = _PROXIED.search(address)
    return unquote(found[1]) if found else address
