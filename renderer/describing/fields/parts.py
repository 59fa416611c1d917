"""Looking at the parts of a record that rules refer to, and the profile's conditions that hold for it."""

from collections.abc import Callable, Mapping, Sequence

from pymarc import Field, Record

from renderer.describing.fields.carriers import Carriers
from renderer.profiles import Profile
from renderer.profiles.conditions import Reference

ConditionNames = frozenset[str]
Tests = Mapping[Reference, bool | Sequence[str]]


class RecordParts:
    """A tag stands for the first field that has it. Nothing is looked at until a rule asks."""

    def __init__(
        self, record: Record, first_fields: dict[str, Field], profile: Profile, carriers: Carriers
    ) -> None:
        self._record = record
        self._leader = str(record.leader)
        self._first_fields = first_fields
        self._profile = profile
        self._carriers = carriers
        self._carrier: str | None = None
        self._holding: dict[ConditionNames, ConditionNames] = {}

    @property
    def carrier(self) -> str:
        if self._carrier is None:
            self._carrier = self._carriers.of(self._record)
        return self._carrier

    def holding(self, names: ConditionNames) -> ConditionNames:
        """Return those that are conditions of the profile's, and hold."""
        if names not in self._holding:
            self._holding[names] = frozenset(filter(self.holds, names))
        return self._holding[names]

    def holds(self, condition: str) -> bool:
        return any(map(self.passes, self._profile.conditions.get(condition, ())))

    def passes(self, tests: Tests, tidy: Callable[[str], str] = str) -> bool:
        for part, wanted in tests.items():
            value = self.look_at(part) if part.tag != "format" else None  # which rests on the conditions
            if isinstance(wanted, bool):
                if wanted == (value is None):
                    return False
            elif value is None or (value.replace(" ", "#") if part.end else tidy(value)) not in wanted:
                return False
        return True

    def look_at(self, part: Reference) -> str | None:
        """Return None if the record lacks it."""
        tag, code, start, end = part
        if tag == "LDR":
            if end:
                return self._leader[start:end]
            return None if getattr(self._record, "leader_assumed", False) else self._leader
        if tag == "carrier":
            return self.carrier or None
        if tag == "format":
            return f"{self._material()} {self.carrier}"
        if (field := self._first_fields.get(tag)) is None:
            return None
        if code in ("ind1", "ind2"):
            return (field.indicators or "  ")[code == "ind2"].replace(" ", "#")
        if code:
            return next((value for own, value in field.subfields if own == code), None)
        return (field.data or "")[start : end or None]

    def _material(self) -> str:
        """Return a condition that holds and has a name among the materials, or else Leader/06-07."""
        coded = self._leader[6:8].replace(" ", "#")
        if not self._profile.own_materials.isdisjoint((coded, coded[:1] + "*")):
            return coded
        return next(filter(self.holds, self._profile.material_conditions), coded)


Facts = ConditionNames  # former name
