"""The plans of `skyhum fold --plan`, given to the schedulers' own programs. All strain is simulated."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1]))
from peers.conftest import skyhum
from peers.gwosc_server import SETTINGS, archive, simulated_run

__all__ = ["archive", "simulated_run", "skyhum"]


@pytest.fixture
def single_fold(skyhum, simulated_run):
    skyhum.succeeds("fold", simulated_run, *SETTINGS, "--out", "single")
    return skyhum.folder / "single"
