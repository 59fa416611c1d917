"""One title in a serial's family."""

from dataclasses import dataclass, field

from renderer.describing.control_numbers import Number
from renderer.describing.history.serials import Serial, SerialLink, SerialName


@dataclass(eq=False)
class Member:
    """One title in a family. Its `serial` is None if a link names the title but no record was found."""

    name: SerialName
    numbers: list[Number]
    serial: Serial | None = None
    is_absent: bool = False  # the title is known not to be in the catalogue
    # Each 780 or 785 in the title's record, with the member that the field names.
    named: list[tuple[SerialLink, "Member"]] = field(default_factory=list)
