"""What a Renderer holds: profiles, templates and resolvers, compiled when first used."""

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
from renderer.reading.spreadsheets.columns import Vocabulary
from renderer.writing.templates import Templates

if TYPE_CHECKING:
    from renderer.checking.checker import Checker

Holdings = Callable[[Record], Sequence[Record]]

# The profiles for cards and for displays when none is named, by the dialect of the record.
_DEFAULTS = {"marc21": ("oclc", "marc21"), "ukmarc": ("ukmarc", "ukmarc")}


@dataclass(eq=False)
class Engine:
    """Its caches only ever gain equal values, so threads need no lock. They are not pickled."""

    profile: Profile | None
    folder: Path | None = None  # of templates
    language: str = "en"
    links: Mapping[str, str] = field(default_factory=dict)
    resolvers: Sequence[Resolver] = ()
    holdings: Holdings | None = None

    def __post_init__(self) -> None:
        self.templates = Templates(
            self.folder, Wording(self.profile or load_profile("marc21"), self.language)
        )
        self._describers: dict[tuple[str, str, bool], Describer] = {}
        self._checkers: dict[Describer, Checker] = {}
        # A user's rules may hide a field on any condition, so what these look at stays with a related record.
        own = self.profile.conditions if self.profile and not self.profile.files[-1].shipped else {}
        self.condition_tags = {part.tag for each in own.values() for tests in each for part in tests}

    def with_index(self, index: Resolver, holdings: Holdings | None = None) -> "Engine":
        """Return an engine that asks the index first. It shares the rest, and so has nothing to compile."""
        engine = object.__new__(Engine)
        vars(engine).update(
            vars(self), resolvers=[index, *self.resolvers], holdings=self.holdings or holdings
        )
        return engine

    def variant(self, language: str | None, links: Mapping[str, str]) -> "Engine":
        return replace(self, language=language or self.language, links={**self.links, **links})

    def with_profile(self, profile: Profile) -> "Engine":
        return replace(self, profile=profile)

    def describer(self, purpose: str, record: Record | None = None, for_filing: bool = False) -> Describer:
        dialect = "marc21" if self.profile or record is None else kind_of(record)
        key = dialect, purpose, for_filing
        if key not in self._describers:
            for_cards, for_displays = _DEFAULTS.get(dialect, _DEFAULTS["marc21"])
            profile = self.profile or load_profile(for_cards if purpose == "cards" else for_displays)
            profile = profile.with_links(self.links) if self.links else profile
            self._describers[key] = Describer(profile, Wording(profile, self.language), purpose, for_filing)
        return self._describers[key]

    def vocabulary(self) -> Vocabulary:
        return vocabulary_of(self.profile)

    def checker(self, record: Record) -> "Checker":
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
        """`neighbours` finds the records that are shown in the same page or folder."""
        return Surroundings(
            [neighbours, *self.resolvers] if neighbours else self.resolvers,
            self._citation,
            page_pattern,
            self.holdings,
            place_of,
            is_hidden=self.is_hidden,
        )

    def is_hidden(self, record: Record) -> bool:
        """Does the library hide it from readers? An index has already decided, and kept none of its text."""
        decided: bool | None = getattr(record, "is_hidden", None)
        return bool(
            self.describer("display", record).suppression.reason(record) if decided is None else decided
        )

    def describe(self, record: Record, purpose: str) -> Description:
        return self.describer(purpose, record).describe(record, self.surroundings())

    def _citation(self, record: Record) -> Mapping[str, Sequence[str]]:
        alone = Surroundings((), lambda _: {})
        naming = copy(record)  # describing its notes and links as well would take three times as long
        kept = {"880", *self.condition_tags}
        naming.fields = [field for field in record.fields if field.tag < "300" or field.tag in kept]
        return self.describer("display", record).describe(naming, alone).citation

    def __reduce__(self) -> tuple[type["Engine"], tuple[Any, ...]]:
        return Engine, tuple(getattr(self, each.name) for each in fields(self))
