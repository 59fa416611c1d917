"""Opening an output, so that a file of someone else's that it replaces is kept."""

import os
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import BinaryIO

from renderer.api.records import read
from renderer.files import Keeper, Target, output_file, output_folder
from renderer.messages import Report
from renderer.overwriting import why_keep
from renderer.writing.templates import Templates
from renderer.writing.unlisted_pages import UnlistedPages


def opened_file(target: Target, report: Report) -> AbstractContextManager[BinaryIO]:
    return output_file(target, Keeper(partial(why_keep, read), report))


def opened_folder(
    target: str | os.PathLike[str], report: Report, templates: Templates
) -> AbstractContextManager[Path]:
    return output_folder(target, Keeper(UnlistedPages(Path(target), templates).why_keep, report))
