"""Reads the parts of a record that rules refer to, such as 008/35-37, and tests conditions on them."""

from collections.abc import Callable, Mapping, Sequence

from pymarc import Field, Record

from renderer.describing.fields.carriers import Carriers
from renderer.profiles import Profile
from renderer.profiles.conditions import Reference
from renderer.reading.record import provenance_of

ConditionNames = frozenset[str]
Tests = Mapping[Reference, bool | Sequence[str]]


class RecordParts:
    """Looks up the parts of one record when a rule asks. A tag means the first field with that tag."""

    def __init__(
        self, record: Record, first_fields: dict[str, Field], profile: Profile, carriers: Carriers
    ) -> None:
        self._record = record
        self._leader = str(record.leader)
        self._first_fields = first_fields
        self._profile = profile
        self._carriers = carriers
        self._carrier: str | None = None
        self.verdicts: dict[str, bool] = {}  # the answers of `holds` so far

    @property
    def carrier(self) -> str:
        """The name of the record's carrier, such as "online", or "" if it has no special one."""
        if self._carrier is None:
            self._carrier = self._carriers.of(self._record)
        return self._carrier

    def holds(self, condition: str) -> bool:
        """Is the named condition, such as "serial", true of the record?

        A profile gives a condition as a list of alternatives. It is true if any one alternative passes.
        """
        verdict = self.verdicts.get(condition)
        if verdict is None:
            verdict = any(map(self.passes, self._profile.conditions.get(condition, ())))
            self.verdicts[condition] = verdict
        return verdict

    def passes(self, tests: Tests, tidy: Callable[[str], str] = str) -> bool:
        """Does the record pass all these tests?

        A test gives the values that a part may have, or True or False for whether the part must be present.
        `tidy` is applied to a value before it is compared, unless the value is a range of fixed positions.
        """
        for part, wanted in tests.items():
            if part.in_any_field:
                if not self._any_field_passes(part, wanted):
                    return False
                continue
            # The pseudo-tag "format" (book, map and so on) is itself worked out from conditions. Testing it
            # here would recurse without end, so it counts as absent.
            value = self.value_of(part) if part.tag != "format" else None
            if isinstance(wanted, bool):
                is_present = value is not None
                if is_present != wanted:
                    return False
            elif value is None:
                return False
            else:
                compared = value.replace(" ", "#") if part.end else tidy(value)
                if compared not in wanted:
                    return False
        return True

    def _any_field_passes(self, part: Reference, wanted: bool | Sequence[str]) -> bool:
        """Does any field with this tag have a wanted value in the subfield? True or False tests presence."""
        fields = self._record.get_fields(part.tag) if part.tag in self._first_fields else []
        values = {value for field in fields for value in field.get_subfields(part.code)}
        return bool(values) == wanted if isinstance(wanted, bool) else not values.isdisjoint(wanted)

    def value_of(self, part: Reference) -> str | None:
        """Return the text of a part of the record, such as 008/35-37 or 022 $a, or None if it is absent."""
        tag, code, start, end, _ = part
        if tag == "LDR":
            if end:
                return self._leader[start:end]
            return None if provenance_of(self._record).leader_assumed else self._leader
        if tag == "carrier":
            return self.carrier or None
        if tag == "format":
            return f"{self._material()} {self.carrier}"
        if (field := self._first_fields.get(tag)) is None:
            return None
        if code in ("ind1", "ind2"):
            indicators = field.indicators or "  "
            indicator = indicators[0] if code == "ind1" else indicators[1]
            return indicator.replace(" ", "#")
        if code:
            for subfield in field.subfields:
                if subfield.code == code:
                    return subfield.value
            return None
        return (field.data or "")[start : end or None]

    def _material(self) -> str:
        """Return the record's key in the `materials` code list.

        The key is the record's Leader/06-07 if a house profile has words for that code. Otherwise it is the
        name of a condition that holds, such as "newspaper". If none holds, it is Leader/06-07 again.
        """
        coded = self._leader[6:8].replace(" ", "#")
        if not self._profile.house_materials.isdisjoint((coded, coded[:1] + "*")):
            return coded
        return next(filter(self.holds, self._profile.possible_materials(coded)), coded)
