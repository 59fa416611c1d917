"""Which subfields print, and in what order."""

from collections.abc import Collection, Iterator, Sequence

from renderer.characters import clean
from renderer.profiles import Rule

Run = tuple[int, int]  # the first and last of some subfields, counted among those that print

_ORDINARY_CODES = frozenset("0123456789abcdefghijklmnopqrstuvwxyz")


class Selection:
    """Subfields are known by their indexes in the field. Those `dropped` turned out to be empty."""

    def __init__(
        self, rule: Rule, codes: Sequence[str], control_subfields: str, dropped: Collection[int]
    ) -> None:
        self.codes = codes
        self.suppressed_by = [_silence(rule, codes, index, control_subfields) for index in range(len(codes))]
        self.silences = self.suppressed_by  # former name
        printing = [index for index, why in enumerate(self.suppressed_by) if not why and index not in dropped]
        self.phrases = [index for index in printing if codes[index] == rule.framing.phrase]
        self.sources = _in_order(rule, codes, [i for i in printing if codes[i] != rule.framing.phrase])
        self.printed = "".join(codes[index] for index in self.sources)
        defined = rule.subfields.defined
        self.undefined = [code for code in dict.fromkeys(self.printed) if defined and code not in defined]
        self.ends_in_silence = bool(printing) and any(code.isalpha() for code in codes[printing[-1] + 1 :])
        self._unless_repeated = {i for i in self.sources if codes[i] in rule.subfields.unless_repeated}

    def values(self, recorded: Sequence[str]) -> list[str]:
        """Return the text of each that prints. A mark by itself is none: it is handed on to the next."""
        values = []
        for index in self.sources:
            value = clean(recorded[index])
            is_repeat = index in self._unless_repeated and value in [
                each.partition(" (")[0] for each in recorded[:index]
            ]
            values.append(value if (len(value) > 2 or value.strip(" .,:;/=")) and not is_repeat else "")
        return values


def run_of(printed: str, codes: str) -> Run | None:
    """Return the run of `codes` that is begun by the first of them that the field has."""
    first = next((printed.index(code) for code in codes if code in printed), None)
    return None if first is None else (first, len(printed) - len(printed[first:].lstrip(codes)) - 1)


def _silence(rule: Rule, codes: Sequence[str], index: int, control_subfields: str) -> str:
    """Return the key that silences a subfield, or "" if it prints."""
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
    # Whatever follows a repeat belongs to it.
    seen = [each for each in codes[: min(index + 1, 40)] if each in keys.once] if keys.once else []
    return "once" if len(seen) > len(set(seen)) else ""


def _in_order(rule: Rule, codes: Sequence[str], indexes: list[int]) -> list[int]:
    keys = rule.subfields
    for code, later in keys.ahead_of.items():
        at = next((n for n, index in enumerate(indexes) if codes[index] == later), len(indexes))
        indexes[at:] = sorted(indexes[at:], key=lambda index: codes[index] != code)
    if keys.sequence:
        indexes.sort(key=lambda index: (keys.sequence + codes[index]).index(codes[index]))
    turn = next((n for n, index in enumerate(indexes) if codes[index] == keys.turn_at), 0)
    return sorted(
        indexes[turn:] + indexes[:turn],
        key=lambda index: (codes[index] in keys.last) - (codes[index] in keys.first),
    )


def with_earlier(printed: str) -> Iterator[tuple[str, str]]:
    """Yield each code with those before it: each of them once, and the latest last."""
    earlier = ""
    for code in printed:
        yield code, earlier
        earlier = earlier.replace(code, "") + code
