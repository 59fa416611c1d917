"""Makes the lines of the list of cards to pull. A line can be stored when its card is printed."""

from collections.abc import Callable

from renderer.cards.content.sets import Entry
from renderer.lists.lines import ListLine

# Why a card is to be pulled.
GONE = "book gone"
REPLACED = "card replaced"
NOT_NEEDED = "card not needed"  # nothing takes its place, as when a reference would be blind

# The drawers of each kind of catalogue, by the number of the division that begins a card's filing key.
_DRAWERS = {
    "dictionary": {"1": "Catalogue", "4": "Shelflist"},
    "divided": {"1": "Authors", "2": "Titles", "3": "Subjects", "4": "Shelflist"},
}


def card_line(entry: Entry, book: ListLine = ListLine("")) -> ListLine:  # noqa: B008 (it is immutable)
    """Return the line by which someone finds a card in the drawer. The entry must have a filing key.

    `book` gives the author and title. A reference belongs to no book, and has its instruction as its title.
    """
    heading = entry.above[0].text if entry.above else entry.name
    if entry.kind == "reference":
        first, *rest = entry.content.blocks
        return ListLine(entry.key, heading=first.text, title=" ".join(block.text for block in rest))
    call_number = entry.content.call_number
    return ListLine(entry.key, heading=heading, author=book.author, title=book.title, call_number=call_number)


def to_pull(line: ListLine, reason: str, catalogue: str, say: Callable[[str], str]) -> ListLine:
    """Add a reason, such as GONE, to a card's line, and put the line under the name of its drawer.

    `catalogue` is "dictionary" or "divided", as when the filing key was made. `say` translates.
    """
    division = line.key[:1]
    drawer = _DRAWERS[catalogue].get(division, "Catalogue")
    return line._replace(section=say(drawer), section_key=division, reason=say(reason))
