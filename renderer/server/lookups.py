"""Look up an ISBN or LCCN that the user has entered on the server's web page.

A request gives only the number. The SRU sources are chosen when the server starts.
"""

import json

from pymarc import Record

from renderer import Fetcher, Renderer
from renderer.server.replies import Messages, Refusal, Reply, json_reply, refused

MAX_LOOKUP_BYTES = 200


def parse_number(body: bytes, media_type: str) -> str:
    """Return the ISBN or LCCN from a body such as {"number": "9780140439120"}.

    The media type must be JSON. A browser does not let another site's page send that type here, so other
    sites cannot make the server search.
    """
    try:
        number = json.loads(body)["number"]
    except (ValueError, KeyError, TypeError):
        number = None
    is_json = media_type.startswith("application/json")
    if not (is_json and isinstance(number, str) and number.isprintable()):
        raise Refusal(400, 'send JSON such as {"number": "9780140439120"}')
    return number


def look_up(fetcher: Fetcher, renderer: Renderer, number: str) -> Reply:
    """Fetch the record for a number, and answer with its title, call number and fields, or with 404."""
    messages = Messages()
    record = next(fetcher.fetch(number.encode(), report=messages), None)
    if record is None:
        causes = [message["text"] for message in messages.as_json()]
        return refused(404, ". ".join(causes) or "type an ISBN or LCCN", messages)
    description = renderer.describe(record, purpose="cards")
    call_numbers = (statement.text for statement in description.statements if statement.role == "call-number")
    content = {
        "title": description.title,
        "callNumber": next(call_numbers, ""),
        "fields": _as_typed_fields(record),
    }
    return json_reply(content, messages)


def _as_typed_fields(record: Record) -> str:
    """Write a record as keyed-in MARC, with a line for the leader and for each field: `245 10 ‡a Tides.`"""
    lines = [f"LDR {str(record.leader).replace(' ', '#')}"]
    for field in record.fields:
        subfields = "".join(f" ‡{code} {value}" for code, value in field.subfields)
        data_or_indicators = field.data or "".join(field.indicators or "")
        line = f"{field.tag} {data_or_indicators.replace(' ', '#')}{subfields}"
        lines.append(" ".join(line.splitlines()))
    return "\n".join(lines)
