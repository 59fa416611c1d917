"""The third job of describing: linking to other records, and to searches of a catalogue."""
