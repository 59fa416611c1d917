"""The former name of `item_layouts`."""

from renderer.profiles.item_layouts import COPY_LAYOUT, CopyLayout

__all__ = ["COPY_LAYOUT", "CopyLayout"]
