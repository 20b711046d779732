"""Compares a fold that was made in parts with the single fold."""

import json
from pathlib import Path

import h5py
import numpy as np


def summary(folder):
    return json.loads((folder / "fold.json").read_text(encoding="utf-8"))


def names_under(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*"))


def assert_same_fold(found, expected):
    """The same files, the same account of the time, and the same numbers but for rounding."""
    assert names_under(found) == names_under(expected)
    for name in [Path("framesets.ini"), *(path.relative_to(found) for path in found.rglob("*_gates.csv"))]:
        assert (found / name).read_bytes() == (expected / name).read_bytes(), name
    assert summary(found)["simulated"]
    for ours, theirs in zip(summary(found)["folds"], summary(expected)["folds"], strict=True):
        for key in ("pair", "segments", "dropped_s", "spans_gps"):
            assert ours[key] == theirs[key], (key, ours[key], theirs[key])
        with h5py.File(found / ours["file"]) as first, h5py.File(expected / ours["file"]) as second:
            assert list(first) == list(second)
            for name in ("csd", "sigma_sq_inv", "gps_times_mid", "segment_estimates"):
                np.testing.assert_allclose(first[name], second[name], rtol=1e-9, atol=0, err_msg=name)
