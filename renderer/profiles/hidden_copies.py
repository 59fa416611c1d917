"""The [hidden_copies] table: which copies a library keeps from its readers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from renderer.profiles import values
from renderer.profiles.keys import key, table_for
from renderer.tomlfile import flag


@dataclass(frozen=True, slots=True)
class HiddenCopies:
    """The locations, item types and statuses that hide a copy. docs/copies.md describes the keys."""

    locations: tuple[str, ...] = key((), values.names)
    item_types: tuple[str, ...] = key((), values.names)
    statuses: tuple[str, ...] = key((), values.names)
    hide_record: bool = key(True, flag)  # a record is hidden too if it has copies, and all are hidden


def matches_any(names: Iterable[str], patterns: Sequence[str]) -> bool:
    """Does any name match any pattern? Case is ignored, and * stands for anything, as in "e*"."""
    return any(fnmatchcase(name.casefold(), pattern.casefold()) for name in names for pattern in patterns)


HIDDEN_COPIES = table_for(HiddenCopies)
