"""Tests against other programs: h5py, healpy, NumPy and PyStoch. SKYHUM_BIN names the program to test."""

import json
import os
import subprocess
from pathlib import Path

import pytest

PROGRAM = Path(os.environ.get("SKYHUM_BIN", Path(__file__).parents[2] / "target/debug/skyhum")).resolve()


class Skyhum:
    """Runs the program in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, *arguments):
        command = [PROGRAM, *map(str, arguments)]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)

    def succeeds(self, *arguments):
        """Returns standard output."""
        result = self.run(*arguments)
        assert result.returncode == 0 and result.stderr == "", result.stderr
        return result.stdout

    def fails(self, *arguments, status=1):
        """Returns the message of a run that leaves the folder as it was."""
        before = sorted(self.folder.rglob("*"))
        result = self.run(*arguments)
        assert result.returncode == status and "panicked" not in result.stderr, result.stderr
        assert sorted(self.folder.rglob("*")) == before
        return result.stderr

    def summary(self, out):
        return json.loads((self.folder / out / "summary.json").read_text(encoding="utf-8"))


@pytest.fixture
def skyhum(tmp_path):
    return Skyhum(tmp_path)


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data. Without one the test is skipped; with one, a missing file fails it."""
    if not os.environ.get("SKYHUM_SHARED"):
        pytest.skip("needs SKYHUM_SHARED")
    return Path(os.environ["SKYHUM_SHARED"]).resolve()
