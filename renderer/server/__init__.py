"""The print desk, the MARC preview and the HTTP API, as an ASGI application.

`create_app` is the only public name.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from renderer.server.app import create_app

__all__ = ["create_app"]


def __getattr__(name: str) -> object:
    """Import `create_app` at its first use, so that `routes` can be used where Starlette is not installed."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from renderer.server import app

    return getattr(app, name)
