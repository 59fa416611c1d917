"""What the property tests of spreadsheets and typed records share."""

import re

from hypothesis import strategies as st

import renderer

# No rule knows these words, so none may be dropped as a title, a role or a page's navigation.
INVENTED = ["Zorbel", "Quenby", "Vashtik", "Øxlund", "wrendle", "plimsk", "Жарвик"]


def pieced_together(pieces, most=8):
    """Return a strategy for text that is made of the pieces and invented words, with or without spaces."""
    piece = st.sampled_from(pieces) | st.sampled_from([*INVENTED, "(Zorbel)", "Quenby,", "Vashtik."])
    spaced = st.tuples(piece, st.sampled_from([" ", " ", " ", ""])).map("".join)
    return st.lists(spaced, max_size=most).map(lambda parts: "".join(parts).rstrip(" "))


def read(data, **options):
    """Return the records and messages, having checked that no message only passes on an exception."""
    messages = []
    records = list(renderer.read(data, report=messages.append, **options))
    assert not [each for each in messages if re.search("cannot be read (as a|:)|[a-z]Error", each.text)]
    return records, messages


def text_in(record):
    """Return all of a record's text. Codes are included, since a word's first letter can become one."""
    texts = [field.data or "".join(map("".join, field.subfields)) for field in record.fields]
    return " ".join([str(record.leader), *texts])


def lost_words(typed, kept):
    """Return the invented words that were typed and not kept, whatever their case."""
    return [word for word in INVENTED if word in typed and word.lower() not in kept.lower()]


def warns(messages):
    return any(message.severity != "notice" for message in messages)
