"""Making serials that link to one another, and reading their histories."""

import json

from support import record

import renderer


def typed(number, title, dates, *links):
    fixed = [f"008 000101d{dates}"] if dates else []
    leader = "LDR 00000nas#a2200000#c#4500"
    return "\n".join(
        [leader, f"001 s{number}", *fixed, f"035 ## $a(OCoLC){number}", f"245 00 $a{title}", *links]
    )


def serial(*parts):
    return record(typed(*parts).split("\n", 1)[1], level="s")


def to(field, number):
    return f"{field} $w(OCoLC){number}"


def shown(present, records):
    return renderer.Renderer(related=records).display(present, view="history")


def history(present, records):
    return json.loads(shown(present, records).json())["history"]


def arrows(present, records):
    found = history(present, records)
    names = {title["number"]: title["title"] for title in found["titles"]}
    return sorted(f"{names[each['earlier']]}>{names[each['later']]}" for each in found["relationships"])
