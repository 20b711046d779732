"""skyhum's gates against GWpy's, on simulated strain with steep noise and strong lines."""

import json

import noise
import numpy as np
import pytest
from gwpy.timeseries import TimeSeries

SECONDS = 1200
DETECTORS = ("H1", "L1")


def series(strain):
    return TimeSeries(strain, t0=noise.START_GPS, sample_rate=noise.RATE_HZ)


def fold(skyhum, out, strains, *arguments):
    """Returns what fold.json says of the pair, and each detector's gates."""
    paths = [noise.write(skyhum.folder / f"{name}.hdf5", name, strain) for name, strain in zip(DETECTORS, strains)]
    skyhum.succeeds("fold", *paths, "--simulated", "--f-max", 600, "--out", out, *arguments)
    lists = [(skyhum.folder / out / f"quality/{name}_gates.csv").read_text().splitlines()[1:] for name in DETECTORS]
    gates = [np.array([row.split(",")[:3] for row in rows], dtype=float).reshape(-1, 3) for rows in lists]
    return json.loads((skyhum.folder / out / "fold.json").read_text())["folds"][0], gates


@pytest.fixture(scope="module")
def clean():
    random = np.random.default_rng(1)
    return [noise.coloured(random, SECONDS) for _ in DETECTORS]


def with_glitches(strains, snrs):
    random, strains = np.random.default_rng(2), [strain.copy() for strain in strains]
    for strain in strains:
        noise.add_glitches(random, strain, snrs)
    return strains


@pytest.mark.parametrize(("threshold", "snrs"), [(50, (30, 30_000)), (10, (20, 500))])
def test_the_gates_are_gwpys(skyhum, clean, threshold, snrs):
    strains = with_glitches(clean, snrs)
    _, gates = fold(skyhum, "out", strains, "--segment", 4, "--gate", threshold)
    for strain, ours in zip(strains, gates):
        whitened = series(strain).whiten()
        theirs = np.array(series(strain).find_gates(threshold=threshold), dtype=float)
        peaks = np.array([abs(whitened.crop(*gate).value).max() for gate in theirs])
        # GWpy takes the noise from the whole strain and skyhum from three minutes, so heights differ a little.
        for ones, heights, others in ((ours[:, :2], ours[:, 2], theirs), (theirs, peaks, ours[:, :2])):
            apart_s = np.abs(ones[:, None] - others).max(axis=2).min(axis=1)
            assert np.all((apart_s < 1.5 / noise.RATE_HZ) | (heights < 1.1 * threshold)), (apart_s, heights)
        nearest = np.abs(ours[:, :1] - theirs[:, 0]).argmin(axis=1)
        is_shared = np.abs(ours[:, 0] - theirs[nearest, 0]) < 0.1
        assert 8 < is_shared.sum() < SECONDS // 60
        assert ours[is_shared, 2] == pytest.approx(peaks[nearest[is_shared]], rel=0.1)


@pytest.mark.parametrize("segment", [192, 32, 4])
def test_a_glitch_a_minute_costs_little_whether_skyhum_or_gwpy_gates_it(skyhum, clean, segment):
    raw = with_glitches(clean, (1000, 30_000))
    kinds = {"clean": clean, "raw": raw, "gated": [series(strain).gate().value for strain in raw]}
    folds = {name: fold(skyhum, name, strains, "--segment", segment) for name, strains in kinds.items()}
    sigmas = {name: summary["quality"]["omega"]["sigma"] for name, (summary, _) in folds.items()}
    print(
        segment,
        {name: (round(sigma / sigmas["clean"], 3), folds[name][0]["dropped_s"]) for name, sigma in sigmas.items()},
    )
    assert [len(gates) for gates in folds["clean"][1]] == [0, 0]
    assert "non_stationary" not in folds["clean"][0]["dropped_s"]
    assert 1 < sigmas["raw"] / sigmas["clean"] < 1.2
    assert 1 < sigmas["gated"] / sigmas["clean"] < 1.2
