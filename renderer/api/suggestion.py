"""A profile that reads a library's files."""

import os
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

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


@dataclass(frozen=True)
class Suggestion:
    """Made by `Renderer.suggest`. `guesses` has all that it says, as plain data."""

    guesses: Guesses
    _report: Report = default_report

    @property
    def changes_nothing(self) -> bool:
        return self.guesses.changes_nothing

    @property
    def verdict(self) -> str:
        """What the profile does, in a sentence or two."""
        return verdict(self.guesses)

    def text(self) -> str:
        """Return the profile, as TOML."""
        return as_toml(self.guesses)

    def write(self, target: Target) -> None:
        """Write it to a path or a binary stream. A different file that was there is kept beside it."""
        with opened_file(target, self._report) as file:
            file.write(self.text().encode())

    def __str__(self) -> str:
        return self.text()


def suggestion_for(engine: Engine, records: SomeRecords, report: Report | None) -> Suggestion:
    """The input is read twice: to guess, and then to try the guess."""
    from renderer.suggesting.inference import infer
    from renderer.suggesting.survey import Survey

    feed = Feed(records, report)
    feed.keep()
    sheets = records.columns(engine.profile) if isinstance(records, Records) else []
    told = feed.report

    def about_faults(message: Message) -> None:
        """That a sheet's headings are unknown is what is being mended."""
        is_of_headings = message.kind == "unreadable-file" and any(
            message.text.startswith(name) and not any(column.meaning for column in columns)
            for name, columns in sheets
        )
        if message.severity == "error" and not is_of_headings:
            told(message)

    feed.report = about_faults
    base = engine.profile or load_profile("default")
    survey, before = Survey(_describer(base)), Trial(_describer(base))
    dialects: Counter[str] = Counter()
    try:
        for record in _each(feed, quiet=False):
            dialects[kind_of(record)] += 1
            if engine.profile or kind_of(record) != "ukmarc":
                survey.add(record)
            before.add(record)
    except InputError:
        if not sheets or before.records:
            raise
    if not engine.profile and dialects["ukmarc"] > dialects["marc21"]:
        return Suggestion(Guesses("ukmarc", records=before.records), told)
    fields = _named(infer(survey, base, before.shelved), base)
    unknown = {
        column.heading: ColumnGuess(column.heading, column.values, column.guess)
        for _, columns in reversed(sheets)
        for column in columns
        if column.heading and not column.meaning and column.heading not in dict(base.columns)
    }
    call_numbers = call_numbers_with((guess.tag for guess in fields if guess.holds == "call-number"), base)
    guesses = Guesses(_name_of(base), fields, call_numbers, tuple(unknown.values()))
    after = Trial(_describer(_with_guesses(base, guesses))) if fields else before
    for record in _each(feed, quiet=True) if fields else ():
        after.add(record)
    return Suggestion(
        guesses._replace(
            locations=dict(sorted(after.locations.items(), key=lambda pair: (pair[0].casefold(), pair[0]))),
            unread_tags=tuple(sorted(after.unread_tags)),
            institutions=tuple(sorted(after.institutions)),
            records=before.records,
            shelved_before=before.shelved,
            shelved_after=after.shelved,
        ),
        told,
    )


def _each(feed: Feed, quiet: bool) -> Iterator[Record]:
    return feed.results(Workers(None, 1), lambda _job, record, _serial: (record, ()), quiet)


def _describer(profile: Profile) -> Describer:
    return Describer(profile, Wording(profile), "cards")


def _name_of(profile: Profile) -> str:
    last = profile.files[-1]
    return last.name if last.shipped else Path(os.path.abspath(last.path)).as_posix()  # noqa: PTH100


def _named(fields: list[FieldGuess], base: Profile) -> tuple[FieldGuess, ...]:
    named: list[FieldGuess] = []
    for guess in fields:
        free = (name for name in layout_names(guess.tag, base) if name not in {each.name for each in named})
        named.append(guess._replace(name=guess.name or next(free)))
    return tuple(named)


def layout_names(tag: str, base: Profile) -> Iterator[str]:
    """Under a name that is in use, a layout would only change that one."""
    taken = {name for file in base.files for name in file.data.get("copies", {})}
    names = (f"local-{tag.lower()}" + f"-{n}" * (n > 1) for n in count(1))
    return (name for name in names if name not in taken)


def call_numbers_with(tags: Iterable[str], base: Profile) -> tuple[str, ...]:
    """A local number that was found comes after the copy's own, and before any class number."""
    order = list(base.settings["call_numbers"])
    found = [tag for tag in tags if tag not in order]
    at = order.index("copy") + 1 if "copy" in order else 0
    return (*order[:at], *found, *order[at:]) if found else ()


def extended(base: Profile, data: Mapping[str, Any]) -> Profile:
    return Profile([*base.files, ProfileFile("suggested", Path(), table(PROFILE)(data, ""), shipped=False)])


def _with_guesses(base: Profile, guesses: Guesses) -> Profile:
    data = tomllib.loads(as_toml(guesses._replace(columns=())))
    del data["format"]
    return extended(base, data)
