"""What a request is answered with. A Reply is plain data, so that another process can make it."""

import json
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from renderer import Message

_KEPT = 100  # messages of each severity
_HEADER_BYTES = 2500  # nginx refuses a reply whose headers pass 4 KB
_SEVERITIES = ("error", "warning", "notice")


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes

    def with_headers(self, headers: dict[str, str]) -> "Reply":
        return self._replace(headers=self.headers | headers)


class Refusal(Exception):
    def __init__(self, status: int, cause: str) -> None:
        super().__init__(cause)
        self.status = status


class Messages:
    """A request's messages, each once, with errors first."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._seen: set[Message] = set()
        self._kept: list[Message] = []

    def __call__(self, message: Message) -> None:
        message = message._replace(
            place=message.place._replace(source=""), text=message.text.removeprefix("input: ")
        )
        if message not in self._seen:
            self._seen.add(message)
            self.counts[message.severity] += 1
            if self.counts[message.severity] <= _KEPT:
                self._kept.append(message)

    def first_error(self) -> str:
        return next((str(message) for message in self._kept if message.severity == "error"), "")

    def as_json(self) -> list[dict[str, Any]]:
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
            for message in sorted(self._kept, key=lambda message: _SEVERITIES.index(message.severity))
        ]

    def headers(self) -> dict[str, str]:
        """JSON in ASCII, so that nothing in a record can end a header or start another."""
        fitting: list[str] = []
        room = _HEADER_BYTES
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
    text = json.dumps({**content, "messages": messages.as_json()}, ensure_ascii=False) + "\n"
    headers = {"Content-Type": "application/json"} | messages.headers()
    return Reply(status, headers, text.encode(errors="backslashreplace"))


def text_reply(subtype: str, text: str, messages: Messages | None = None) -> Reply:
    headers = {"Content-Type": f"text/{subtype}; charset=utf-8"} | (messages.headers() if messages else {})
    return Reply(200, headers, text.encode())


def refused(status: int, cause: str, messages: Messages | None = None) -> Reply:
    return json_reply({"error": cause}, messages or Messages(), status)
