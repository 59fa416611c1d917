"""A title history: `serials` reads each record, `family` follows their links, and `telling` words it."""
