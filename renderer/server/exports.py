"""Notice a new export in the --related files, and index it while the server answers from the old one.

A request keeps the `Service` that it began with, and a new service is offered only when its index is
complete. No request can therefore see half an index.
"""

import gc
import logging
import threading
import time
import weakref
from typing import Protocol

from renderer import RendererError
from renderer.server.service import ExportVersion, Service

_SECONDS_BETWEEN_CHECKS = 1
_log = logging.getLogger(__name__)  # `marc-render serve` prints this logger's messages


class ServiceHolder(Protocol):
    """What the watcher needs of the dispatcher."""

    service: Service

    def offer(self, service: Service) -> None:
        """Answer new requests with this service."""


class ExportWatcher:
    """Gives a dispatcher a new service whenever the export changes. It stops when the dispatcher is gone."""

    def __init__(self, dispatcher: ServiceHolder) -> None:
        self._dispatcher = weakref.ref(dispatcher)
        self._is_needed = bool(dispatcher.service.exports)
        self._last_tried = self._last_seen = dispatcher.service.indexed_version
        self._replaced: list[weakref.ref[Service]] = []  # old services, which requests may still be using

    def start(self) -> None:
        """Start watching in a thread, unless there is no export or the thread has been started already."""
        if self._is_needed:
            self._is_needed = False
            threading.Thread(target=self._watch, name="marc-render export", daemon=True).start()

    def _watch(self) -> None:
        while self._dispatcher():
            self.check()
            time.sleep(_SECONDS_BETWEEN_CHECKS)

    def check(self) -> None:
        """Index the export if it is new, and has not changed since the last check.

        Each version is tried only once.
        """
        self._free_old_indexes()
        if not (dispatcher := self._dispatcher()):
            return
        version = dispatcher.service.export_version()
        is_settled = version == self._last_seen
        self._last_seen = version
        if is_settled and version != self._last_tried:
            self._last_tried = version
            self._replace_service(dispatcher, version)

    def _replace_service(self, dispatcher: ServiceHolder, version: ExportVersion) -> None:
        """Index this version of the export and put it in use. A failure is logged, and changes nothing."""
        old = dispatcher.service
        try:
            new = old.with_new_export()
        except Exception as error:  # Whatever went wrong, the next export must still be noticed.
            cause = str(error) if isinstance(error, RendererError) else repr(error)
            _log.error("the new export was not indexed, so the old index stays in use: %s", cause)
            return
        # An export that changed while it was read may be incomplete. A later check reads it again.
        if old.export_version() == version:
            dispatcher.offer(new)
            self._replaced.append(weakref.ref(old))
            _log.info("the new export has been read, and is in use")

    def _free_old_indexes(self) -> None:
        """Delete the database of each old index that no request is using.

        The database is deleted with its index, but reference cycles would keep that on an idle server.
        """
        if self._replaced:
            self._replaced = [service for service in self._replaced if service()]
            gc.collect()
