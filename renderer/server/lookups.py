"""The page's ISBN box. A request gives a number and nothing else: the services are the server's own."""

import json

from pymarc import Record

from renderer import Fetcher, Renderer
from renderer.server.replies import Messages, Refusal, Reply, json_reply, refused

LONGEST_BODY = 200  # bytes


def number_in(body: bytes, media_type: str) -> str:
    """Another site's page cannot send JSON here, so it cannot make us search."""
    try:
        number = json.loads(body)["number"]
    except (ValueError, KeyError, TypeError):
        number = None
    if not (media_type.startswith("application/json") and isinstance(number, str) and number.isprintable()):
        raise Refusal(400, 'send JSON such as {"number": "9780140439120"}')
    return number


def look_up(fetcher: Fetcher, maker: Renderer, number: str) -> Reply:
    messages = Messages()
    record = next(fetcher.fetch(number.encode(), report=messages), None)
    if record is None:
        causes = [message["text"] for message in messages.as_json()]
        return refused(404, ". ".join(causes) or "type an ISBN or LCCN", messages)
    description = maker.describe(record, purpose="cards")
    call_number = next((s.text for s in description.statements if s.role == "call-number"), "")
    return json_reply(
        {"title": description.title, "callNumber": call_number, "fields": _typed(record)}, messages
    )


def _typed(record: Record) -> str:
    lines = [f"LDR {str(record.leader).replace(' ', '#')}"]
    for field in record.fields:
        text = "".join(f" ‡{code} {value}" for code, value in field.subfields)
        coded = field.data or "".join(field.indicators or "")
        lines.append(" ".join(f"{field.tag} {coded.replace(' ', '#')}{text}".splitlines()))
    return "\n".join(lines)
