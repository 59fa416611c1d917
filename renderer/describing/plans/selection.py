"""Decides which of a field's subfields print, and in what order."""

from collections.abc import Collection, Iterator, Sequence

from renderer.characters import clean
from renderer.profiles import Rule

Run = tuple[int, int]  # the first and last of some adjacent subfields, numbered among those that print

_ORDINARY_CODES = frozenset("0123456789abcdefghijklmnopqrstuvwxyz")


class SubfieldSelection:
    """The part of a plan that says which subfields print. A subfield is known by its index in the field.

    For 773 $t$w$g, `sources` is [0, 2] and `printed_codes` is "tg". `dropped` has the indexes of subfields
    that turned out to be empty.
    """

    def __init__(
        self, rule: Rule, codes: Sequence[str], control_subfields: str, dropped: Collection[int]
    ) -> None:
        self.codes = codes
        # For each subfield, the key that suppresses it, or "" if it prints.
        self.suppressed_by = [
            _suppressing_key(rule, codes, index, control_subfields) for index in range(len(codes))
        ]
        printing = [index for index, key in enumerate(self.suppressed_by) if not key and index not in dropped]
        # The indexes of the subfields, usually $i, that take the constant's place and are not in the body.
        self.phrases = [index for index in printing if codes[index] == rule.framing.phrase]
        in_body = [index for index in printing if codes[index] != rule.framing.phrase]
        self.sources = _in_printing_order(rule, codes, in_body)
        self.printed_codes = "".join(codes[index] for index in self.sources)
        defined = rule.subfields.defined
        self.undefined = [
            code for code in dict.fromkeys(self.printed_codes) if defined and code not in defined
        ]
        # The last subfield to print may have introduced one that is suppressed, or that has moved.
        after_last_printed = codes[self.sources[-1] + 1 :] if self.sources else ()
        self.ends_before_others = any(code.isalpha() for code in after_last_printed)
        self._unless_repeated = [
            number for number, code in enumerate(self.printed_codes) if code in rule.subfields.unless_repeated
        ]

    def values(self, recorded: Sequence[str]) -> list[str]:
        """Return the cleaned text of each subfield that prints, in printing order.

        A subfield gives "" if it is only punctuation, or if it is a repeat that `unless_repeated` drops.
        """
        values = []
        for index in self.sources:
            value = clean(recorded[index])
            is_punctuation = len(value) <= 2 and not value.strip(" .,:;/=")
            values.append("" if is_punctuation else value)
        for number in self._unless_repeated:
            if values[number].replace("/", "") in self._values_before(self.sources[number], recorded):
                values[number] = ""
        return values

    def _values_before(self, index: int, recorded: Sequence[str]) -> list[str]:
        """Return the text of the earlier subfields, without qualifiers or a class number's slashes."""
        return [
            earlier.partition(" (")[0].replace("/", "")
            for earlier, key in zip(recorded[:index], self.suppressed_by)
            if key != "only"  # such a subfield is for another rule, as 041 $a is for subtitles
        ]


def run_of(printed_codes: str, codes: str) -> Run | None:
    """Return the first and last positions of a run of adjacent subfields that have any of `codes`.

    The `codes` are tried in order, and the run starts at the first one that is in `printed_codes`.
    `run_of("anpbc", "anp")` is (0, 2). Return None if none of the codes prints.
    """
    for code in codes:
        if code in printed_codes:
            return run_from(printed_codes.index(code), printed_codes, codes)
    return None


def run_from(first: int, printed_codes: str, codes: str) -> Run:
    """Return the run that starts at subfield `first`, and lasts while the subfields have any of `codes`."""
    after_run = printed_codes[first:].lstrip(codes)
    return first, len(printed_codes) - len(after_run) - 1


def _suppressing_key(rule: Rule, codes: Sequence[str], index: int, control_subfields: str) -> str:
    """Return the name of the key that suppresses a subfield, or "" if the subfield prints.

    "odd" is not a key: it means a code such as $A, which prints only if the rule names it.
    """
    keys, code = rule.subfields, codes[index]
    if code in keys.nonpublic:
        return "nonpublic"
    if code in keys.silent:
        return "silent"
    if keys.only and code not in keys.only:
        return "only"
    if code in control_subfields and (code, "", "") not in rule.joining.convert:
        return "control_subfields"
    if code not in _ORDINARY_CODES and not rule.names(code):
        return "odd"
    # Nothing prints from the second occurrence of a `once` code onwards, such as a 050's second $a.
    seen = [each for each in codes[: min(index + 1, 40)] if each in keys.once] if keys.once else []
    return "once" if len(seen) > len(set(seen)) else ""


def _in_printing_order(rule: Rule, codes: Sequence[str], indexes: list[int]) -> list[int]:
    """Reorder subfield indexes by the rule's `ahead_of`, `sequence`, `turn_at`, `first` and `last`."""
    keys = rule.subfields

    def position_of(code: str, default: int) -> int:
        """Return where the first subfield with this code now is among the indexes."""
        return next((number for number, index in enumerate(indexes) if codes[index] == code), default)

    def first_or_last(index: int) -> int:
        """Return a sort key: -1 for a subfield that goes first, 1 for one that goes last, or else 0."""
        is_first, is_last = codes[index] in keys.first, codes[index] in keys.last
        if is_first == is_last:
            return 0
        return -1 if is_first else 1

    for moved_code, later_code in keys.ahead_of.items():
        start = position_of(later_code, len(indexes))
        indexes[start:] = sorted(indexes[start:], key=lambda index: codes[index] != moved_code)
    if keys.sequence:  # a code that is not in the sequence goes last
        indexes.sort(key=lambda index: (keys.sequence + codes[index]).index(codes[index]))
    turn = position_of(keys.turn_at, 0)
    return sorted(indexes[turn:] + indexes[:turn], key=first_or_last)


def with_earlier_codes(printed_codes: str) -> Iterator[tuple[str, str]]:
    """Yield each code with the codes before it, for looking up a key such as "p after n".

    Each earlier code is given once, with the most recent last.
    """
    earlier = ""
    for code in printed_codes:
        yield code, earlier
        earlier = earlier.replace(code, "") + code
