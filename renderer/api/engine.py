"""The working parts of a Renderer: its profile, templates and resolvers, each compiled when first used."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pymarc import Record

from renderer.api.records import vocabulary_of
from renderer.describing.control_numbers import Resolver
from renderer.describing.describer import Describer
from renderer.describing.description import Description, Heading
from renderer.describing.related import Surroundings
from renderer.profiles import Profile, Wording, load_profile
from renderer.reading import kind_of
from renderer.reading.record import provenance_of
from renderer.reading.spreadsheets.columns import Vocabulary
from renderer.writing.templates import Templates

if TYPE_CHECKING:
    from renderer.checking.checker import Checker

# Finds a record's holdings records.
Holdings = Callable[[Record], Sequence[Record]]

# The profiles for cards and for displays when none is named, by the dialect of the record.
_DEFAULTS = {"marc21": ("oclc", "marc21"), "ukmarc": ("ukmarc", "ukmarc")}


@dataclass(eq=False)
class Engine:
    """Holds a Renderer's settings, and makes the describers and checkers that apply them.

    Threads need no lock, because two that fill a cache at once put equal values in it. The caches are not
    pickled.
    """

    profile: Profile | None
    folder: Path | None = None  # the user's templates, which override the shipped ones
    language: str = "en"
    links: Mapping[str, str] = field(default_factory=dict)  # defaults for the profile's [links]
    resolvers: Sequence[Resolver] = ()
    holdings: Holdings | None = None
    variables: Mapping[str, Any] = field(default_factory=dict)  # the caller's, for the templates

    def __post_init__(self) -> None:
        self.templates = Templates(
            self.folder, Wording(self.profile or load_profile("marc21"), self.language), self.variables
        )
        self._describers: dict[tuple[str, str, bool], Describer] = {}
        self._checkers: dict[Describer, Checker] = {}
        # A house profile can hide a field depending on what another field says. An index must keep those
        # other fields too, or the condition could not be tested on a related record.
        self.condition_tags: set[str] = set()
        if self.profile and not self.profile.files[-1].shipped:
            for alternatives in self.profile.conditions.values():
                self.condition_tags.update(part.tag for tests in alternatives for part in tests)

    def with_index(self, index: Resolver, holdings: Holdings | None = None) -> "Engine":
        """Return an engine that looks for related records in this index first, and shares this one's caches.

        `holdings` finds a record's holdings records. It is used only if this engine has no such function.
        """
        engine = object.__new__(Engine)
        vars(engine).update(
            vars(self), resolvers=[index, *self.resolvers], holdings=self.holdings or holdings
        )
        return engine

    def variant(self, language: str | None, links: Mapping[str, str]) -> "Engine":
        """Return an engine with another language, or with further defaults for [links]."""
        return replace(self, language=language or self.language, links={**self.links, **links})

    def with_profile(self, profile: Profile) -> "Engine":
        """Return an engine like this one, with the same related records, but another profile."""
        return replace(self, profile=profile)

    def describer(self, purpose: str, record: Record | None = None, for_filing: bool = False) -> Describer:
        """Return the describer for a purpose. If no profile was named, the record's dialect chooses one.

        Pass `for_filing=True` if the output will be sorted, to add what filing needs, such as the copies.
        """
        dialect = "marc21" if self.profile or record is None else kind_of(record)
        key = dialect, purpose, for_filing
        if key not in self._describers:
            for_cards, for_displays = _DEFAULTS.get(dialect, _DEFAULTS["marc21"])
            profile = self.profile or load_profile(for_cards if purpose == "cards" else for_displays)
            profile = profile.with_links(self.links) if self.links else profile
            self._describers[key] = Describer(profile, Wording(profile, self.language), purpose, for_filing)
        return self._describers[key]

    def vocabulary(self) -> Vocabulary:
        """Return the spreadsheet headings and other words that the profile knows."""
        return vocabulary_of(self.profile)

    def checker(self, record: Record) -> "Checker":
        """Return the checker that looks for cataloguing errors in records of this one's dialect."""
        from renderer.checking.checker import Checker

        on_cards = self.describer("cards", record)
        if on_cards not in self._checkers:
            self._checkers[on_cards] = Checker(on_cards, self.describer("display", record))
        return self._checkers[on_cards]

    def surroundings(
        self,
        neighbours: Resolver | None = None,
        page_pattern: str = "{page}",
        place_of: Callable[[Heading], str] | None = None,
    ) -> Surroundings:
        """Return what a describer needs to follow a record's links to related records.

        `neighbours` finds the records that are shown in the same page or website, and is asked first.
        `page_pattern` makes a neighbour's URL from its page name, as "{page}.html" does. On a website,
        `place_of` gives the URL of a heading in the browse lists.
        """
        return Surroundings(
            [neighbours, *self.resolvers] if neighbours else self.resolvers,
            self._citation,
            page_pattern,
            self.holdings,
            place_of,
            is_hidden=self.is_hidden,
        )

    def is_hidden(self, record: Record) -> bool:
        """Does the library hide the record from readers?

        A record that comes from an index carries the answer that was stored when it was indexed.
        """
        decided_by_index = provenance_of(record).is_hidden
        if decided_by_index is not None:
            return decided_by_index
        return bool(self.describer("display", record).suppression.reason(record))

    def describe(self, record: Record, purpose: str) -> Description:
        """Describe one record for a purpose, following its links to the related records."""
        return self.describer(purpose, record).describe(record, self.surroundings())

    def _citation(self, record: Record) -> Mapping[str, Sequence[str]]:
        """Return a related record's author, title and imprint, by describing only its fields before 300."""
        alone = Surroundings((), lambda _: {})
        # Describing the notes and links as well would take three times as long.
        naming = copy(record)
        kept = {"880", *self.condition_tags}
        naming.fields = [field for field in record.fields if field.tag < "300" or field.tag in kept]
        return self.describer("display", record).describe(naming, alone).citation

    def __reduce__(self) -> tuple[type["Engine"], tuple[Any, ...]]:
        return Engine, tuple(getattr(self, each.name) for each in fields(self))
