"""The first job: one field to the draft of a statement. `drafting` is the way in."""
