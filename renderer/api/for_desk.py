"""What the print desk needs of a Renderer and its outputs, beyond the public interface.

The desk prints a job in many small requests, so it works with one record's cards or labels at a time.
It reaches a Renderer's private attributes only through these functions, which are not public API.
"""

from copy import copy

from renderer.api.engine import Engine
from renderer.api.printed import Job, OnStock
from renderer.api.renderer import Renderer
from renderer.files import File
from renderer.profiles import Profile
from renderer.writing.pages import Pages


def engine_of(renderer: Renderer) -> Engine:
    """Return the Renderer's engine, from which the desk makes its lists on paper."""
    return renderer._engine


def profile_of(renderer: Renderer) -> Profile | None:
    """Return the profile that the Renderer was given, or None if each record gets its dialect's default."""
    return renderer._engine.profile


def with_profile(renderer: Renderer, profile: Profile) -> Renderer:
    """Return a Renderer with another profile, and the same templates, language and related records."""
    changed = copy(renderer)
    changed._engine = renderer._engine.with_profile(profile)
    return changed


def job_of(product: OnStock, format: str) -> Job:
    """Return the job behind `Cards` or `Labels`, whose `printable(record)` renders any one record."""
    return product._job(format)


def pages_of(product: OnStock) -> Pages:
    """Return the object that places the rendered cards or labels on sheets, as HTML or PDF."""
    return product._pages


def caption_sheets(product: OnStock, captions: tuple[str, ...]) -> None:
    """Make `Cards` or `Labels` print these captions, one in the top margin of each sheet."""
    product._pages = product._pages._replace(captions=captions)


def calibration_sheet(
    renderer: Renderer, stock: File, offset: tuple[float, float], labels: bool, format: str
) -> bytes:
    """Return a calibration sheet whose instructions name the desk's boxes, not the command's options."""
    return renderer._calibration(stock, offset, labels, format, for_page=True)
