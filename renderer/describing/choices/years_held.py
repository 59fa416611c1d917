"""Sums up a very long list of volumes by the years that it covers."""

from collections.abc import Sequence

from renderer.describing.copies import as_runs, years_in
from renderer.profiles import Wording

_MOST_RUNS = 12
_LONGEST_SPAN = 30  # years in one entry of the list; a longer span is probably a misprint


def years_held(volumes: Sequence[str], wording: Wording) -> str:
    """Return the runs of years in a list of volumes, as in "1851-1915, 2003-2005 (may be incomplete)".

    Return "" if the years would not do as a summary: too few volumes are dated, or there are too many runs.
    """
    dated = [years for years in map(years_in, volumes) if years]
    if len(dated) < 0.8 * len(volumes):
        return ""
    covered: set[int] = set()
    for years in dated:
        first, last = min(years), max(years)
        covered.update(range(first, last + 1) if last - first <= _LONGEST_SPAN else years)
    runs = as_runs(map(str, covered))
    return wording.phrase("years-held", years=", ".join(runs)) if 0 < len(runs) <= _MOST_RUNS else ""
