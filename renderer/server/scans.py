"""Answer the print desk's requests about scanned books. These routes are not promised to other programs."""

import json
from typing import Any

from renderer import RendererError
from renderer.desk import scans, workbook
from renderer.server.replies import Reply, json_reply
from renderer.server.request import Request, Route

_SCAN_KEYS = ("number", "fields", "title", "author", "callNumber", "barcode")


def describe_scan(request: Request, body: bytes) -> Reply:
    """Answer with the title, author and suggested call number of the last scan that was sent.

    The scans before it give the call numbers that the library uses.
    """
    *earlier, scan = _parse_scans(body)
    call_numbers = [each.call_number for each in earlier]
    return json_reply(scans.describe_scan(request.renderer, scan.fields, call_numbers), request.messages)


def save_scans(request: Request, body: bytes) -> Reply:
    """Answer with the scans that were sent, as an XLSX workbook."""
    content = scans.scans_as_workbook(request.renderer, _parse_scans(body))
    return Reply(200, {"Content-Type": workbook.MEDIA_TYPE}, content)


ROUTES = {
    "/desk/scan": Route(describe_scan, ("profile", "language")),
    "/desk/scans": Route(save_scans, needs_process=True),
}


def _parse_scans(body: bytes) -> list[scans.Scan]:
    """Parse a JSON list of one or more scans. A key that a scan lacks counts as blank."""
    try:
        sent: Any = json.loads(body)
        rows = [[each.get(key, "") for key in _SCAN_KEYS] for each in sent]
    except (ValueError, TypeError, AttributeError, RecursionError):
        rows = []
    if not rows or not all(isinstance(text, str) for row in rows for text in row):
        raise RendererError("expected a JSON list of scans")
    return [scans.Scan(*row) for row in rows]
