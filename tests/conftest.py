import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """The folder of real records and worked examples, which is not part of the project."""
    folder = os.environ.get("MARC_RENDERER_SHARED")
    if not folder:
        pytest.skip("MARC_RENDERER_SHARED is not set")
    return Path(folder)
