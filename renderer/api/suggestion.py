"""Suggesting a house profile that reads the copies, call numbers and columns of a library's files."""

import os
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.output import Feed, opened_file
from renderer.api.records import Records, SomeRecords, default_report
from renderer.describing.describer import Describer
from renderer.files import Target
from renderer.messages import InputError, Message, Report
from renderer.profiles import Profile, Wording, load_profile
from renderer.profiles.profile import ProfileFile
from renderer.profiles.schema import PROFILE
from renderer.reading import kind_of
from renderer.suggesting.guesses import ColumnGuess, FieldGuess, Guesses
from renderer.suggesting.toml_form import as_toml, verdict
from renderer.suggesting.trial import Trial
from renderer.tomlfile import table
from renderer.writing.workers import Workers

if TYPE_CHECKING:
    from renderer.reading.spreadsheets.survey import SurveyedColumn


@dataclass(frozen=True)
class Suggestion:
    """A suggested profile, as returned by `Renderer.suggest`. `guesses` has its contents as plain data."""

    guesses: Guesses
    _report: Report = default_report

    @property
    def changes_nothing(self) -> bool:
        """True if the suggested profile would make no difference to the records' output."""
        return self.guesses.changes_nothing

    @property
    def verdict(self) -> str:
        """What the profile does, in a sentence or two."""
        return verdict(self.guesses)

    def text(self) -> str:
        """Return the profile, as TOML."""
        return as_toml(self.guesses)

    def write(self, target: Target) -> None:
        """Write the profile to `target`, a path or a binary stream. A different file there is backed up."""
        with opened_file(target, self._report) as file:
            file.write(self.text().encode())

    def __str__(self) -> str:
        return self.text()


def suggestion_for(engine: Engine, records: SomeRecords, report: Report | None) -> Suggestion:
    """Suggest a profile for these records. They are read twice: to make guesses, and then to try them."""
    from renderer.suggesting.choices import ChoiceSurvey
    from renderer.suggesting.inference import infer
    from renderer.suggesting.survey import Survey
    from renderer.suggesting.unread_tags import common_unread_fields

    feed = Feed(records, report)
    feed.make_rereadable()
    sheets = records.columns(engine.profile) if isinstance(records, Records) else []
    callers_report = feed.report

    def report_errors_only(message: Message) -> None:
        """Pass on errors only. Drop the one about unknown column headings, which the suggestion corrects."""
        is_of_headings = message.kind == "unreadable-file" and any(
            message.text.startswith(name) and not any(column.meaning for column in columns)
            for name, columns in sheets
        )
        if message.severity == "error" and not is_of_headings:
            callers_report(message)

    feed.report = report_errors_only
    base = engine.profile or load_profile("default")
    survey, before = Survey(_describer(base, "cards")), Trial(_describer(base, "display"))
    choice_survey = ChoiceSurvey(base)
    dialects: Counter[str] = Counter()
    try:
        for record in _records_of(feed, quiet=False):
            dialects[kind_of(record)] += 1
            if engine.profile or kind_of(record) != "ukmarc":
                survey.add(record)
                choice_survey.add(record)
            before.add(record)
    except InputError:
        if not sheets or before.records:
            raise
    if not engine.profile and dialects["ukmarc"] > dialects["marc21"]:
        return Suggestion(Guesses("ukmarc", records=before.records), callers_report)
    fields = _with_layout_names(infer(survey, base, before.shelved), base)
    unknown = _guess_unknown_columns(sheets, base)
    call_numbers = call_numbers_with((guess.tag for guess in fields if guess.holds == "call-number"), base)
    guesses = Guesses(_name_to_extend(base), fields, call_numbers, unknown)
    after = before
    if fields:
        after = Trial(_describer(_with_guesses(base, guesses), "display"))
        for record in _records_of(feed, quiet=True):
            after.add(record)
    if not base.house_call_numbers:
        guesses = _without_unused_schemes(guesses, after, base)
    unread = {tag for tag in survey.counts if after.is_unread(tag)}
    return Suggestion(
        guesses._replace(
            locations=dict(sorted(after.locations.items(), key=lambda pair: (pair[0].casefold(), pair[0]))),
            unread_tags=tuple(sorted(after.unread_tags)),
            institutions=tuple(sorted(after.institutions)),
            own_institution=after.own_institution(),
            institution_in_locations=after.institution_in_locations(),
            records=before.records,
            shelved_before=before.shelved,
            shelved_after=after.shelved,
            located_before=before.located,
            located_after=after.located,
            online=after.online,
            linked_before=before.linked,
            linked_after=after.linked,
            unfindable=after.unfindable,
            unread_fields=common_unread_fields(survey, unread, before.records),
            choices=choice_survey.choices(after),
        ),
        callers_report,
    )


def _without_unused_schemes(guesses: Guesses, trial: Trial, base: Profile) -> Guesses:
    """Take out of `call_numbers` the schemes that the library does not shelve by, such as LC's 050.

    The setting is left alone if no record in the trial would be given such a number.
    """
    sources = guesses.call_numbers or base.settings["call_numbers"]
    kept = trial.schemes.without_unused(sources)
    unused = tuple(tag for tag in sources if tag not in kept)
    if trial.number_tags.isdisjoint(unused):
        return guesses
    return guesses._replace(call_numbers=kept, unused_class_tags=unused)


def _guess_unknown_columns(
    sheets: "list[tuple[str, list[SurveyedColumn]]]", base: Profile
) -> tuple[ColumnGuess, ...]:
    """Return a guess for each heading that the profile does not know, from the first sheet that has it."""
    known_headings = dict(base.columns)
    guesses = {}
    for _, columns in reversed(sheets):
        for column in columns:
            if column.heading and not column.meaning and column.heading not in known_headings:
                guesses[column.heading] = ColumnGuess(column.heading, column.values, column.guess)
    return tuple(guesses.values())


def _records_of(feed: Feed, quiet: bool) -> Iterator[Record]:
    """Return the feed's parsed records. `quiet` drops their messages."""
    return feed.results(Workers(None, 1), lambda _job, record, _serial: (record, ()), quiet)


def _describer(profile: Profile, purpose: str) -> Describer:
    """Return a describer that applies the profile's rules for a purpose, in English."""
    return Describer(profile, Wording(profile), purpose)


def _name_to_extend(profile: Profile) -> str:
    """Return the value of `extends` that names this profile: a shipped name, or an absolute path."""
    last = profile.files[-1]
    return last.name if last.shipped else Path(os.path.abspath(last.path)).as_posix()  # noqa: PTH100


def _with_layout_names(fields: list[FieldGuess], base: Profile) -> tuple[FieldGuess, ...]:
    """Give each guessed item layout that has no name an unused name, such as "local-949"."""
    named: list[FieldGuess] = []
    for guess in fields:
        taken = {earlier.name for earlier in named}
        free = (name for name in layout_names(guess.tag, base) if name not in taken)
        named.append(guess._replace(name=guess.name or next(free)))
    return tuple(named)


def layout_names(tag: str, base: Profile) -> Iterator[str]:
    """Yield names for a new item layout, such as "local-949" and "local-949-2".

    Names that the profile has are skipped, since reusing one would alter that layout and not add another.
    """
    taken = {name for file in base.files for name in file.data.get("copies", {})}
    stem = f"local-{tag.lower()}"
    names = chain([stem], (f"{stem}-{number}" for number in count(2)))
    return (name for name in names if name not in taken)


def call_numbers_with(tags: Iterable[str], base: Profile) -> tuple[str, ...]:
    """Return the profile's `call_numbers` setting with these tags added, or () if it has them all already.

    The new tags come after the copy's call number, and before any class number.
    """
    order = list(base.settings["call_numbers"])
    found = [tag for tag in tags if tag not in order]
    at = order.index("copy") + 1 if "copy" in order else 0
    return (*order[:at], *found, *order[at:]) if found else ()


def extended(base: Profile, data: Mapping[str, Any]) -> Profile:
    """Return the profile that results when a house profile, whose parsed TOML is `data`, extends `base`."""
    return Profile([*base.files, ProfileFile("suggested", Path(), table(PROFILE)(data, ""), shipped=False)])


def _with_guesses(base: Profile, guesses: Guesses) -> Profile:
    """Return the profile extended by the guesses about fields, so that they can be tried."""
    data = tomllib.loads(as_toml(guesses._replace(columns=())))
    del data["format"]
    return extended(base, data)
