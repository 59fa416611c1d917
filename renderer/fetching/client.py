"""Sends requests to one SRU service at the rate that it allows, retries them, and caches the replies on
disk.
"""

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

Result = TypeVar("Result")

_TRIES = 3
_PAUSE = 1  # seconds before the second try, and twice that before the third
_LONGEST_WAIT = 300  # seconds
_LARGEST_REPLY = 5 * 2**20
_DAY = 24 * 3600  # seconds


class _SameHostRedirects(urllib.request.HTTPRedirectHandler):
    """Follows a redirect only if it stays on the same host and does not go from HTTPS to HTTP."""

    def redirect_request(self, req: urllib.request.Request, *rest: Any) -> urllib.request.Request | None:
        old, new = urlsplit(req.full_url), urlsplit(rest[-1])
        if new.hostname != old.hostname or new.scheme not in (old.scheme, "https"):
            rest[0].close()
            raise Failure(f"it has moved to {new.scheme}://{new.netloc[:100]}; correct the source's url")
        return super().redirect_request(req, *rest)


class Client:
    """The connection to one SRU service, and its cache. Threads can share it, and their requests go in
    turn.
    """

    def __init__(self, service: SruService, cache: Path | None) -> None:
        self.service = service
        self._cache = cache
        self._turn = threading.Lock()
        self._not_before = 0.0
        is_local = urlsplit(service.url).hostname in ("localhost", "127.0.0.1", "::1")
        self._opener = urllib.request.build_opener(
            _SameHostRedirects, urllib.request.ProxyHandler({} if is_local else None)
        )

    def cached(self, url: str) -> bytes | None:
        """Return the cached reply for a URL, or None if there is none or it has expired.

        A reply lasts 30 days. An empty reply means that the book was not found, and lasts only a day.
        """
        with suppress(OSError):
            if path := self._cache_path(url):
                reply = path.read_bytes()
                days = 30 if reply else 1
                if time.time() - path.stat().st_mtime < days * _DAY:
                    return reply
        return None

    def store(self, url: str, reply: bytes) -> None:
        """Save the reply for a URL in the cache, if there is a cache. An empty reply records "not found"."""
        if path := self._cache_path(url):
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise RendererError(
                    f"{path.parent}: cannot keep replies: {error.strerror}; try --no-cache"
                ) from None
            with output_file(path) as file:
                file.write(reply)

    def _cache_path(self, url: str) -> Path | None:
        """Return the file in which a URL's reply is cached, or None if caching is off."""
        return self._cache and self._cache / f"{hashlib.sha256(url.encode()).hexdigest()[:32]}.xml"

    def ask(self, url: str, read: Callable[[bytes], Result]) -> Result:
        """Request a URL, and return the result of calling `read` on the reply's body.

        The call waits as long as the rate limit requires. It tries up to three times after a network error, a
        busy server, or a temporary Failure from `read`. Raise Failure if no try succeeds.
        """
        with self._turn:
            for attempt in range(_TRIES):
                if (wait := self._not_before - time.monotonic()) > _LONGEST_WAIT:
                    raise Failure(f"it asks us to wait {wait / 60:.0f} minutes")
                time.sleep(max(wait, 0))
                pause = 60 / self.service.requests_per_minute
                try:
                    return read(self._get(url))
                except Failure as failure:
                    if not failure.is_temporary or attempt == _TRIES - 1:
                        raise
                    pause = max(pause, _PAUSE * 2**attempt)
                except HTTPError as error:
                    error.close()
                    cause = f"it answered with HTTP status {error.code}"
                    if error.code < 500 and error.code not in (408, 429):
                        break
                    pause = max(
                        pause, _PAUSE * 2**attempt, _retry_after_seconds(error.headers.get("Retry-After", ""))
                    )
                except (OSError, HTTPException, ValueError) as error:
                    cause = f"it did not answer ({str(getattr(error, 'reason', error))[:100]})"
                    pause = max(pause, _PAUSE * 2**attempt)
                finally:
                    self._not_before = time.monotonic() + pause
        raise Failure(cause)

    def _get(self, url: str) -> bytes:
        """Make one HTTP request and return the reply's body, within the limits on size and time."""
        request = urllib.request.Request(url, headers={"User-Agent": "marc-renderer"})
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


def _retry_after_seconds(retry_after: str) -> float:
    """Return how long a Retry-After header, which is a number or a date, asks us to wait. Return 0 if it is
    neither.
    """
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    except (ValueError, OverflowError):
        return 0
