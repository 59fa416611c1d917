"""The preview page and the HTTP API, as an ASGI application. `create_app` is the only public name."""

from renderer.server.app import create_app

__all__ = ["create_app"]
