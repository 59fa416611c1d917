"""The roles that a statement can have, and the sections of the full view that they fall into."""

# Each role, with the words that follow "It prints" in `rules` and `explain`. Statements print in this order.
ROLE_WORDS = {
    "call-number": "as the call number",
    "heading": "as the main entry",
    "uniform-title": "as the uniform title",
    "title": "as the title",
    "edition": "as the edition",
    "numbering": "as the numbering or other special details",
    "publication": "as the publication details",
    "part": "in its own paragraph after the title",
    "physical": "as the physical description",
    "series": "in the series area",
    "material": "as the kind of material",
    "language": "as the language",
    "note": "as a note",
    "identifier": "as a standard number",
    "online": "as a web address",
    "subject": "as a subject",
    "contributor": "as a contributor",
    "contained-work": "as a work that the item contains",
    "related-work": "as a related work",
    "series-entry": "as a series heading",
    "access-point": "as an added heading",
    "tracing": "as a tracing",
    "reference": "as a reference card",
    "holdings": "as holdings",
    "class-number": "as a class number",
    "control-number": "as a control number",
}
ROLES = tuple(ROLE_WORDS)
# The parts of the full view, in order, and the roles that each has unless a rule says otherwise.
SECTIONS = {
    "names": ("heading", "contributor"),
    "publication": (
        "title",
        "material",
        "edition",
        "numbering",
        "publication",
        "part",
        "physical",
        "language",
    ),
    "access": ("online", "call-number", "holdings"),
    "summary": (),
    "subjects": ("subject", "access-point", "tracing"),
    "related": ("uniform-title", "series", "series-entry", "related-work", "reference"),
    "contents": ("contained-work",),
    "notes": ("note",),
    "numbers": ("identifier", "class-number", "control-number"),
}
