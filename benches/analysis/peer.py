"""Times PyStoch on slices of a full-size data set, checks that skyhum agrees, and writes peer.json.

PyStoch's cost is linear in the number of frequencies. The difference between a short and a long slice leaves out
its start-up, which would otherwise be extrapolated too.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import healpy
import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "tests/peers"))
from peer_pystoch import run_pystoch

SKYHUM = sys.argv[1]
STEP_HZ = 1 / 32
# The first frequency and the number of bins of each slice. PyStoch cannot share very few bins among threads.
SLICES = {"with_fisher": [(100, 8), (1100, 20)], "without_fisher": [(100, 32), (1100, 288)]}


def skyhum(*arguments):
    subprocess.run([SKYHUM, *map(str, arguments), "--quiet", "--force"], check=True)


def error(found, expected):
    return np.abs(found - expected).max() / np.abs(expected).max()


def seconds_on_slice(first_hz, bins, fisher, threads):
    band = first_hz, first_hz + (bins - 1) * STEP_HZ
    skyhum(
        "simulate", "--network", "O3:HL", "--notch", "none", "--f-min", band[0], "--f-max", band[1], "--out", "slice"
    )
    started = time.perf_counter()
    dirty, matrix = run_pystoch(Path("slice"), 16, 3, band, fisher=fisher, threads=threads)
    seconds = time.perf_counter() - started

    skyhum("map", "slice", "--alpha", 3, "--save-fisher" if fisher else "--radiometer", "--out", "ours")
    errors = [error(healpy.read_map("ours/alpha_3.fits", field=["DIRTY"]), dirty)]
    if fisher:
        errors.append(error(np.load("ours/alpha_3_fisher.npy"), matrix))
    what = f"{bins} frequencies {'with' if fisher else 'without'} the Fisher matrix, {threads} threads"
    print(f"{seconds:16.2f} s  PyStoch on {what}; skyhum is within {max(errors):.0e}", flush=True)
    assert max(errors) < 1e-6
    return seconds


def seconds_per_frequency(kind, threads):
    short, long = (seconds_on_slice(*each, kind == "with_fisher", threads) for each in SLICES[kind])
    return (long - short) / (SLICES[kind][1][1] - SLICES[kind][0][1])


fastest = {kind: min(seconds_per_frequency(kind, threads) for threads in {1, os.cpu_count()}) for kind in SLICES}
Path("peer.json").write_text(json.dumps(fastest))
