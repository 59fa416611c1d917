"""Giving a record whose bytes could be MARC-8 or Latin-1 the encoding of the records round it."""

from collections.abc import Iterable, Iterator

from renderer.messages import InputError
from renderer.reading.encodings.charsets import leaning
from renderer.reading.raw_record import MAX_BYTES, RawRecord

_MEMORY = 4  # how much evidence is kept, so that files which were joined each have their say
_MOST_HELD = 2000  # records


def with_usual_encoding(raw_records: Iterable[RawRecord]) -> Iterator[RawRecord]:
    """Earlier records decide. If they say nothing, the doubtful one waits for a later one that does."""
    evidence = size = 0
    held: list[RawRecord] = []

    def released() -> Iterator[RawRecord]:
        usual = "marc-8" if evidence > 0 else "cp1252" if evidence else ""
        yield from (each._replace(usual_encoding=usual) for each in held)
        held.clear()

    try:
        for raw_record in raw_records:
            own = None if raw_record.encoding else leaning(raw_record.data)
            evidence = max(-_MEMORY, min(_MEMORY, evidence + (own or 0)))
            if not held and own != 0:
                yield raw_record
                continue
            size = size * bool(held) + len(raw_record.data)
            held.append(raw_record)
            if evidence or len(held) > _MOST_HELD or size > MAX_BYTES:
                yield from released()
    except InputError:
        yield from released()
        raise
    yield from released()
