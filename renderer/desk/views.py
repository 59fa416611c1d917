"""What the server and the previews need from the table of views, which they may not import."""

from renderer.api.views import VIEWS

NEEDING_NEIGHBOURS = frozenset(name for name, view in VIEWS.items() if view.needs_neighbours)
