"""Answer the desk's requests inside the browser. Pyodide runs this in a Web Worker, in place of a server."""

import json
import traceback
from typing import Any
from urllib.parse import parse_qsl

from renderer.server.replies import refused
from renderer.server.routes import answer
from renderer.server.service import Limits, Service

_service = Service((), (), None, Limits())


def reply_to(address: str, body: Any) -> tuple[int, str, bytes]:
    """Answer a request, given its address and its body as a Uint8Array.

    Return the status, the headers as JSON, and the content.
    """
    path, _, query = address.partition("?")
    try:
        reply = answer(_service, f"/{path}", parse_qsl(query, keep_blank_values=True), body.to_bytes())
    except MemoryError:
        reply = refused(413, "the browser has too little memory for this; try fewer books at a time")
    except Exception as error:  # A bug in one request must not stop the worker from answering others.
        traceback.print_exc()
        reply = refused(500, f"this could not be done, through a fault of ours ({type(error).__name__})")
    return reply.status, json.dumps(reply.headers), reply.body
