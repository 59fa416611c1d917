"""Asking one service politely: at its rate, with a few retries, and not for what is on disk already."""

import hashlib
import threading
import time
import urllib.request
from collections.abc import Callable
from contextlib import suppress
from email.utils import parsedate_to_datetime
from http.client import HTTPException
from pathlib import Path
from typing import Any, TypeVar
from urllib.error import HTTPError
from urllib.parse import urlsplit

from renderer.fetching.replies import Failure
from renderer.fetching.services import SruService
from renderer.files import output_file
from renderer.messages import RendererError

Answer = TypeVar("Answer")

_TRIES = 3
_PAUSE = 1  # seconds before the second try, and twice that before the third
_LONGEST_WAIT = 300  # seconds
_LARGEST_REPLY = 5 * 2**20
_DAY = 24 * 3600  # seconds


class _SameHost(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, req: urllib.request.Request, *rest: Any) -> urllib.request.Request | None:
        old, new = urlsplit(req.full_url), urlsplit(rest[-1])
        if new.hostname != old.hostname or new.scheme not in (old.scheme, "https"):
            rest[0].close()
            raise Failure(f"it has moved to {new.scheme}://{new.netloc[:100]}; correct the source's url")
        return super().redirect_request(req, *rest)


class Client:
    """Threads can share it."""

    def __init__(self, service: SruService, cache: Path | None) -> None:
        self.service = service
        self._cache = cache
        self._turn = threading.Lock()
        self._not_before = 0.0
        is_local = urlsplit(service.url).hostname in ("localhost", "127.0.0.1", "::1")
        self._opener = urllib.request.build_opener(
            _SameHost, urllib.request.ProxyHandler({} if is_local else None)
        )

    def kept(self, address: str) -> bytes | None:
        """Return an earlier reply. A book that was not there may soon be, so that is kept for only a day."""
        with suppress(OSError):
            if path := self._path(address):
                reply = path.read_bytes()
                if time.time() - path.stat().st_mtime < (30 if reply else 1) * _DAY:
                    return reply
        return None

    def keep(self, address: str, reply: bytes) -> None:
        if path := self._path(address):
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise RendererError(
                    f"{path.parent}: cannot keep replies: {error.strerror}; try --no-cache"
                ) from None
            with output_file(path) as file:
                file.write(reply)

    def _path(self, address: str) -> Path | None:
        return self._cache and self._cache / f"{hashlib.sha256(address.encode()).hexdigest()[:32]}.xml"

    def ask(self, address: str, read: Callable[[bytes], Answer]) -> Answer:
        """Return what `read` makes of the reply. It too may find a failure that is worth another try."""
        with self._turn:
            for attempt in range(_TRIES):
                if (wait := self._not_before - time.monotonic()) > _LONGEST_WAIT:
                    raise Failure(f"it asks us to wait {wait / 60:.0f} minutes")
                time.sleep(max(wait, 0))
                pause = 60 / self.service.requests_per_minute
                try:
                    return read(self._get(address))
                except Failure as failure:
                    if not failure.may_pass or attempt == _TRIES - 1:
                        raise
                    pause = max(pause, _PAUSE * 2**attempt)
                except HTTPError as error:
                    error.close()
                    cause = f"it answered with HTTP status {error.code}"
                    if error.code < 500 and error.code not in (408, 429):
                        break
                    pause = max(pause, _PAUSE * 2**attempt, _seconds(error.headers.get("Retry-After", "")))
                except (OSError, HTTPException, ValueError) as error:
                    cause = f"it did not answer ({str(getattr(error, 'reason', error))[:100]})"
                    pause = max(pause, _PAUSE * 2**attempt)
                finally:
                    self._not_before = time.monotonic() + pause
        raise Failure(cause)

    def _get(self, address: str) -> bytes:
        request = urllib.request.Request(address, headers={"User-Agent": "marc-renderer"})
        deadline = time.monotonic() + self.service.timeout
        reply = bytearray()
        with self._opener.open(request, timeout=self.service.timeout) as response:
            while chunk := response.read1(65536):
                reply += chunk
                if len(reply) > _LARGEST_REPLY:
                    raise Failure(f"its reply is over the limit of {_LARGEST_REPLY >> 20} MB")
                if time.monotonic() > deadline:
                    raise TimeoutError("timed out")
            if response.length:
                raise ConnectionError("the reply broke off")
        return bytes(reply)


def _seconds(retry_after: str) -> float:
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    except (ValueError, OverflowError):
        return 0
