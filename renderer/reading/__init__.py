"""From bytes to records: serialisations, encodings and damage.

Reading has two steps, so that the second can run in other processes:

    for frame in frames(stream, "books.mrc"):
        record, messages = parse(frame)
"""

from renderer.reading.formats import FORMATS, frames, parse
from renderer.reading.frame import Frame
from renderer.reading.kinds import kind_of
from renderer.reading.record import AnalyticField, SourcedRecord

__all__ = ["FORMATS", "AnalyticField", "Frame", "SourcedRecord", "frames", "kind_of", "parse"]
