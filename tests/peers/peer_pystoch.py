"""Runs PyStoch, the LVK's program for folded data, and puts its answers in skyhum's normalisation."""

import configparser
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import healpy
import numpy as np


def run_pystoch(folder, nside, alpha, band_hz, fisher=True, threads=1):
    """The dirty map and the Fisher matrix (or None) of the one data set in `folder`'s framesets.ini."""
    framesets = configparser.ConfigParser()
    framesets.read(folder / "framesets.ini")
    [section] = framesets.sections()
    with tempfile.TemporaryDirectory(dir=folder) as out:
        (folder / "parameters.ini").write_text(
            f"[parameters]\nnside: {nside}\npixel: True\nsph: False\nbeam: {fisher}\nalpha: {alpha}\n"
            f"f_min: {band_hz[0]}\nf_max: {band_hz[1]}\nmultithreading: {threads > 1}\nmulti_threads: {threads}\n"
            f"output_map_location: {Path(out).name}\n"
        )
        subprocess.run([Path(sys.executable).with_name("pystoch")], cwd=folder, check=True, capture_output=True)
        results = {}
        for path in Path(out).rglob("*.pkl"):
            results |= pickle.loads(path.read_bytes())
    area, bias = healpy.nside2pixarea(nside), framesets.getfloat(section, "bias")
    dirty = np.sum(results["map_dirty_pix"], axis=0).real * area / bias**2
    return dirty, np.real(results["fisher_full_pix"]) * area**2 / bias**2 if fisher else None
