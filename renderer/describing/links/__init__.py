"""The third job: links to other records, and to searches of a catalogue."""
