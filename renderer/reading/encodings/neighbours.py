"""Gives a record whose bytes could be MARC-8 or Latin-1 the encoding of the records round it."""

from collections.abc import Iterable, Iterator

from renderer.messages import InputError
from renderer.reading.encodings.charsets import marc8_evidence
from renderer.reading.raw_record import MAX_BYTES, RawRecord

_MOST_EVIDENCE = 4  # kept low, so that the verdict can change where files in two encodings were joined
_MOST_HELD = 2000  # records


def with_usual_encoding(raw_records: Iterable[RawRecord]) -> Iterator[RawRecord]:
    """Yield the raw records in order, with `usual_encoding` set on those whose encoding is in doubt.

    Earlier records decide it. If they give no evidence, records are held back until a later one does.
    """
    evidence = 0  # above zero for MARC-8, and below zero for Latin-1
    held_bytes = 0
    held: list[RawRecord] = []

    def release_held() -> Iterator[RawRecord]:
        """Yield the records that were held back, with the encoding that the evidence now favours."""
        usual = ""
        if evidence:
            usual = "marc-8" if evidence > 0 else "cp1252"
        yield from (each._replace(usual_encoding=usual) for each in held)
        held.clear()

    try:
        for raw_record in raw_records:
            score = None if raw_record.encoding else marc8_evidence(raw_record.data)
            evidence = max(-_MOST_EVIDENCE, min(_MOST_EVIDENCE, evidence + (score or 0)))
            if not held and score != 0:
                yield raw_record
                continue
            if not held:
                held_bytes = 0
            held_bytes += len(raw_record.data)
            held.append(raw_record)
            if evidence or len(held) > _MOST_HELD or held_bytes > MAX_BYTES:
                yield from release_held()
    except InputError:
        yield from release_held()
        raise
    yield from release_held()
