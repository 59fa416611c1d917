"""The first job of describing: turning each field into the draft of a statement. Start at `drafting`."""
