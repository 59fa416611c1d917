"""Each option of `withdrawals` and `list` reaches the Python API."""

import pytest
from support import SAMPLES, run


@pytest.mark.parametrize(
    "options",
    [
        "--catalogue divided",
        "--set main --paper letter",
        "--added-entries full --subject-headings red",
        "--only Tide --references references.csv --since-references references.csv",
    ],
)
def test_withdrawals(options):
    done = run("withdrawals", "june.csv", "--since", "may.csv", *options.split(), cwd=SAMPLES)
    assert (done.returncode, "book gone" in done.stdout) == (0, True)


@pytest.mark.parametrize(
    "options", ["--by title --paper letter", "--only Kidnapped", "--by accession --jobs 2"]
)
def test_list(options):
    done = run("list", "june.csv", *options.split(), cwd=SAMPLES)
    assert (done.returncode, "Kidnapped" in done.stdout) == (0, True)
