"""Chooses the house rules that suit a library's records, beyond those that are needed to read them."""

import re
from collections import Counter
from collections.abc import Iterator

from pymarc import Record

from renderer.profiles import Profile
from renderer.suggesting.guesses import Choices, HouseRule
from renderer.suggesting.proposals import is_settled, read_proposals
from renderer.suggesting.trial import Trial

_SUBJECT_TAGS = ("600", "610", "611", "630", "648", "650", "651")
_VOCABULARY_BY_INDICATOR = {"0": "lcsh", "6": "rvm"}
# These vocabularies are a library's own, or in English, so they are useful however rare they are.
_ALWAYS_SHOWN = ("lcsh", "local", "mesh", "cyac", "lcshac", "aat")
_MOST_VOCABULARIES = 200
_RARE_SHARE = 0.25  # of the records that have LCSH
_LEAST_SHARE_WITH_COPIES = 0.1
# If at most this share of records have copies with no call number, the library numbers its copies.
# Those few are then not assumed to stand at their 050 or 082.
_MOST_SHARE_UNNUMBERED = 0.1


class ChoiceSurvey:
    """Notes which proposed rules a library's records call for, and counts their subject vocabularies."""

    def __init__(self, base: Profile) -> None:
        self._base = base
        self._proposals = read_proposals()
        self._tags_with_sign: dict[HouseRule, str] = {}  # the first tag that called for each rule
        self._has_local_subjects = False
        self._vocabularies: Counter[str] = Counter()  # how many records have each

    def add(self, record: Record) -> None:
        for rule, signs in self._proposals.items():
            if rule not in self._tags_with_sign:
                for tag in (tag for sign in signs for tag in sign.tags_in(record)):
                    self._tags_with_sign.setdefault(rule, tag)
        self._has_local_subjects |= any(field.indicator2 in " 4" for field in record.get_fields("690", "691"))
        vocabularies = set()
        for field in record.get_fields(*_SUBJECT_TAGS):
            name = _VOCABULARY_BY_INDICATOR.get(field.indicator2) or (field.get("2") or "").strip(" .")
            if re.fullmatch(r"[\w/-]{1,20}", name):
                vocabularies.add(name.lower())
        if len(self._vocabularies) < _MOST_VOCABULARIES:
            self._vocabularies.update(vocabularies)

    def choices(self, trial: Trial) -> Choices:
        """Return the choices that the records call for, apart from any that the profile has made already."""
        base = self._base
        house_files = [file.data for file in base.files if not file.shipped]
        settings = {name for data in house_files for name in data.get("settings", {})}
        has_location_rule = any("location-note" in data.get("rules", {}) for data in house_files)
        exports_copies = trial.located >= _LEAST_SHARE_WITH_COPIES * trial.records
        traced = tuple(base.settings["subject_vocabularies"])
        should_trace_local = self._has_local_subjects and "subject_vocabularies" not in settings
        numbers_its_copies = 0 < trial.guessed_shelves <= _MOST_SHARE_UNNUMBERED * trial.shelved
        needs_locations = trial.needs_locations or numbers_its_copies or trial.online > 0
        return Choices(
            subject_vocabularies=(*traced, "local") if should_trace_local else (),
            names_locations=needs_locations and not has_location_rule,
            class_numbers_need_copy=(
                exports_copies
                and trial.has_class_number_without_copy
                and "class_numbers_need_copy" not in settings
            ),
            numbers_its_copies=numbers_its_copies and "class_numbers_on_copies" not in settings,
            rules=tuple(self._rules_called_for(trial)),
            hidden_vocabularies=() if "hidden_vocabularies" in settings else self._needless_vocabularies(),
        )

    def _rules_called_for(self, trial: Trial) -> Iterator[HouseRule]:
        """Yield the proposed rules whose signs were found, unless the profile has settled the matter.

        A table is proposed only once, and never for a local tag that is already read, as an item field is.
        """
        taken = {f"fields.{tag}" for tag in trial.tags_read if tag.startswith("9")}
        for rule in self._proposals:
            if tag := self._tags_with_sign.get(rule):
                table = rule.table.format(tag=tag)
                is_safe = re.fullmatch(r'[\w." -]+', table, re.ASCII)
                if is_safe and table not in taken and not is_settled(table, self._base):
                    taken.add(table)
                    yield rule._replace(table=table)

    def _needless_vocabularies(self) -> tuple[str, ...]:
        """Return the vocabularies that add little to LCSH, in a library that uses LCSH.

        FAST is derived from LCSH. Any much rarer vocabulary probably came with copied records.
        """
        counts = self._vocabularies
        needless = {name for name, count in counts.items() if count <= _RARE_SHARE * counts["lcsh"]}
        if counts["lcsh"]:
            needless.update(name for name in self._base.settings["derived_vocabularies"] if name in counts)
        return tuple(sorted(needless - {*_ALWAYS_SHOWN, *self._base.settings["subject_vocabularies"]}))
