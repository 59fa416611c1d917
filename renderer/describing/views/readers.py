"""A description as a reader meets it: the full view in its sections, and the brief view of a result list."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import unquote

from renderer.describing.conversions import safe_url
from renderer.describing.description import Description, Statement
from renderer.describing.passage import Piece, join_spans, spans_of
from renderer.describing.punctuation import with_real_dashes
from renderer.profiles import Wording
from renderer.profiles.roles import SECTIONS

Labelled = dict[str, list[Statement]]

_ORDER = {section: number for number, section in enumerate(SECTIONS)}
_ACCESS = _ORDER["access"]
_PLACES = {(s, role): _ORDER[s] * 100 + n for s, roles in SECTIONS.items() for n, role in enumerate(roles, 1)}
_PROXIED = re.compile(r"[?&]q?url=(https?(?::|%3A).*)", re.IGNORECASE)
_HOST = re.compile(r"(?:mailto:|\w+://(?:[^/@]*@)?(?:www\.)?)([^/?#:]*)", re.IGNORECASE)


class Page(NamedTuple):
    """The statements of a record in the order of their sections, by label."""

    titles: list[Statement]
    responsibility: list[Statement]
    above: Labelled  # what it is
    access: Labelled  # the way to it, but for the table of copies
    below: Labelled


def arrange_full_view(description: Description, wording: Wording) -> Page:
    page = Page([], [], {}, {}, {})
    parts = [page.above] * _ACCESS + [page.access] + [page.below] * len(_ORDER)
    tabled = {holding.call_number for holding in description.holdings}
    for statement in sorted(description.statements, key=_place):
        role, text = statement.role, statement.text
        if role == "title":
            _add_title(page, statement)
        elif not (tabled and (statement.of_copies or (role == "call-number" and text in tabled))):
            label = statement.label
            if (
                "--" in text
                or role == "online"
                or statement.page.constant_shows != "text"
                or text.startswith(label[:-1])
            ):
                label, statement = _as_shown(statement, wording)
            parts[_ORDER[statement.page.section]].setdefault(label, []).append(statement)
    for links in page.access.values():
        if len(links) > 1 and len({link.text for link in links}) < len(links):
            links[:] = _told_apart(links)
    return page


def brief(description: Description) -> Description:
    """Keep the statements that were chosen for a result list, the title first."""
    kept = []
    for statement in (statement for statement in description.statements if statement.page.brief):
        page = statement.page
        if page.title:
            statement = _retold(statement, page.title.short)._replace(page=page._replace(title=None))
        elif page.in_brief:
            statement = _retold(statement, page.in_brief)
        elif page.constant_shows == "label":  # there are no labels here
            statement = statement._replace(page=page._replace(constant_shows="text"))
        kept.append(statement)
    kept.sort(key=lambda s: s.role != "title")
    return description._replace(statements=tuple(kept), holdings=())


def _told_apart(statements: list[Statement]) -> Iterable[Statement]:
    """Number the links that have the same words."""
    texts = Counter(statement.text for statement in statements)
    seen: Counter[str] = Counter()
    for statement in statements:
        text = statement.text
        seen[text] += 1
        is_alike = texts[text] > 1 and statement.role == "online"
        yield statement._replace(text=f"{text} ({seen[text]})") if is_alike else statement


def _place(statement: Statement) -> int:
    """A section has its own roles in order, and then whatever a rule has sent to it."""
    section = statement.page.section
    return _PLACES.get((section, statement.role)) or _ORDER[section] * 100 + 99


def _add_title(page: Page, statement: Statement) -> None:
    parts = statement.page.title
    whole, responsibility = (parts.whole, parts.responsibility) if parts else (statement.text, "")
    page.titles.append(_retold(statement, with_real_dashes(whole)))
    if responsibility and all(responsibility != other.text for other in page.responsibility):
        page.responsibility.append(_retold(statement, responsibility)._replace(role="responsibility"))


def _retold(statement: Statement, text: str) -> Statement:
    return statement if text == statement.text else statement._replace(text=text, marks=(), opening=0)


def _as_shown(statement: Statement, wording: Wording) -> tuple[str, Statement]:
    """Return its label, and the statement with real dashes, words for its links and no constant twice."""
    label, opening, page = statement.label, statement.opening, statement.page
    spans = spans_of(statement.text, statement.marks)
    kind, first, _ = spans[0]
    if opening and (page.constant_shows != "text" or first.rstrip(" :\xa0") in (label, label[:-1])):
        if page.constant_shows == "label":
            label = first.rstrip(" :\xa0")
            page = page._replace(reads_on=True) if label == first else page
        kind, text, url = spans[1]
        spans[:2], opening = [(kind, text.lstrip(), url)], 0
    elif not opening and kind == "data" and statement.text.startswith(label + ":"):  # typed by the cataloguer
        spans[0] = kind, first.removeprefix(label + ":").lstrip(), ""
    is_online = statement.role == "online"
    text, marks = join_spans(_respelled(_link_first(spans) if is_online else spans, is_online, wording))
    return label, statement._replace(text=text, marks=marks, opening=opening, page=page)


def _link_first(spans: list[Piece]) -> list[Piece]:
    """A qualifier in parentheses reads better after the link."""
    if len(spans) > 2:
        (kind, text, _), _, (_, _, url), *rest = spans
        if url and kind == "data" and text.startswith("(") and text.endswith(")"):
            return [spans[2], ("data", f" {text}", ""), *rest]
    return spans


def _respelled(spans: list[Piece], is_online: bool, wording: Wording) -> Iterable[Piece]:
    before = ""
    for kind, text, url in spans:
        if kind == "punctuation" and text.strip() == "--":
            text = "— " if before == "room" else " — "
        elif kind == "link" and is_online and safe_url(text) and (host := _HOST.match(_behind_proxy(text))):
            text = wording.phrase("view-online", host=host[1])
        elif "--" in text:
            text = with_real_dashes(text)
        yield kind, text, url
        before = kind


def _behind_proxy(address: str) -> str:
    found = _PROXIED.search(address)
    return unquote(found[1]) if found else address


page_of = arrange_full_view  # former name
