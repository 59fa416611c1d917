"""Replies to requests, the messages that go with them, and refusals."""

import json
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from renderer import Message

_MAX_PER_SEVERITY = 100  # Later messages are only counted.
_MAX_HEADER_BYTES = 2500  # nginx refuses a reply whose headers pass 4 KB.
_SEVERITIES = ("error", "warning", "notice")


class Reply(NamedTuple):
    """The status, headers and body of an answer. It is plain data, so that a worker process can return it."""

    status: int
    headers: dict[str, str]
    body: bytes

    def with_headers(self, headers: dict[str, str]) -> "Reply":
        """Return a copy of the reply with these headers added. They replace any of the same name."""
        return self._replace(headers=self.headers | headers)


class Refusal(Exception):
    """Raised to end a request with an HTTP error status and a one-line cause."""

    def __init__(self, status: int, cause: str) -> None:
        super().__init__(cause)
        self.status = status


class Messages:
    """Collects one request's errors, warnings and notices. Pass it as the Python API's `report` argument.

    All distinct messages are counted, but only the first 100 of each severity are stored.
    """

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._seen: set[Message] = set()
        self._stored: list[Message] = []

    def __call__(self, message: Message) -> None:
        """Add a message, unless it is a repeat. The file name is removed, because a request has none."""
        message = message._replace(
            place=message.place._replace(source=""), text=message.text.removeprefix("input: ")
        )
        if message not in self._seen:
            self._seen.add(message)
            self.counts[message.severity] += 1
            if self.counts[message.severity] <= _MAX_PER_SEVERITY:
                self._stored.append(message)

    def first_error(self) -> str:
        """Return the first error as a line of text, or "" if there was none."""
        return next((str(message) for message in self._stored if message.severity == "error"), "")

    def as_json(self) -> list[dict[str, Any]]:
        """Return the messages as JSON objects: errors first, then warnings, then notices."""
        return [
            {
                "severity": message.severity,
                "kind": message.kind,
                "text": message.text,
                "record": message.place.number,
                "id": message.place.id,
                "line": message.place.line,
                "tag": message.tag,
            }
            for message in sorted(self._stored, key=lambda message: _SEVERITIES.index(message.severity))
        ]

    def headers(self) -> dict[str, str]:
        """Return the HTTP headers that count the errors and warnings, and list as many messages as fit.

        The list is JSON in ASCII, so that no text from a record can end a header or start another.
        """
        fitting: list[str] = []
        room = _MAX_HEADER_BYTES
        for message in self.as_json():
            text = json.dumps(message).replace("\x7f", "\\u007f")
            if len(text) < room:
                fitting.append(text)
                room -= len(text) + 1
        return {
            "Marc-Errors": str(self.counts["error"]),
            "Marc-Warnings": str(self.counts["warning"]),
            "Marc-Messages": f"[{','.join(fitting)}]",
        }


def json_reply(content: Mapping[str, object], messages: Messages, status: int = 200) -> Reply:
    """Return a JSON reply with the content's keys, and with the messages in both its body and headers."""
    text = json.dumps({**content, "messages": messages.as_json()}, ensure_ascii=False) + "\n"
    headers = {"Content-Type": "application/json"} | messages.headers()
    return Reply(status, headers, text.encode(errors="backslashreplace"))


def text_reply(subtype: str, text: str, messages: Messages | None = None) -> Reply:
    """Return a UTF-8 reply of the type text/`subtype`, with any messages in its headers."""
    headers = {"Content-Type": f"text/{subtype}; charset=utf-8"}
    if messages:
        headers |= messages.headers()
    return Reply(200, headers, text.encode())


def refused(status: int, cause: str, messages: Messages | None = None) -> Reply:
    """Return the JSON reply that refuses a request, with the cause under the key "error"."""
    return json_reply({"error": cause}, messages or Messages(), status)
