"""The sky by declination against plain sums in NumPy, and lines in files that h5py writes."""

import csv
import json

import h5py
import numpy as np
import pytest
from scipy.special import spherical_jn

POSITIONS = {
    "H": [-2161414.92636, -3834695.17889, 4600350.22664],
    "V": [4546374.099, 842989.697626, 4378576.96241],
}
TENSORS = {
    "H": [-0.392614096, -0.077613413, -0.247389048, 0.319524080, 0.227997839, 0.073090032],
    "V": [0.243874043, -0.099083781, -0.232576221, -0.447825849, 0.187833101, 0.203951806],
}
SEPARATION_S = np.subtract(POSITIONS["V"], POSITIONS["H"]) / 299_792_458
O1_FILE = "IGWN-FoldedData-v1-O1_H1L1_compressed.hdf5"


def amplitude_and_delay(sine, longitude):
    """Of Hanford and Virgo, from the antenna patterns."""
    sine, longitude = np.broadcast_arrays(sine, longitude)
    cosine = np.sqrt(1 - sine**2)
    toward = np.stack([cosine * np.cos(longitude), cosine * np.sin(longitude), sine], -1)
    east = np.stack([-np.sin(longitude), np.cos(longitude), 0 * sine], -1)
    south = np.cross(east, toward)
    patterns = []
    for site in "HV":
        tensor = np.array(TENSORS[site])[[[0, 1, 2], [1, 3, 4], [2, 4, 5]]]
        ss, ee, se = (((a @ tensor) * b).sum(-1) for a, b in [(south, south), (east, east), (south, east)])
        patterns.append(np.array([ss - ee, 2 * se]))
    return 0.5 * (patterns[0] * patterns[1]).sum(0), toward @ SEPARATION_S


def isotropic_overlap(hertz):
    """In closed form."""
    first, second = (np.array(TENSORS[site])[[[0, 1, 2], [1, 3, 4], [2, 4, 5]]] for site in "HV")
    along = SEPARATION_S / np.linalg.norm(SEPARATION_S)
    x = 2 * np.pi * hertz * np.linalg.norm(SEPARATION_S)
    bessels = np.array([spherical_jn(order, x) / x**order for order in range(3)])
    products = [
        (first * second).sum(),
        (first @ along) @ (second @ along),
        (along @ first @ along) * (along @ second @ along),
    ]
    return products @ np.array([[5, -10, 5], [-10, 40, -50], [2.5, -25, 87.5]]) @ bessels


def test_the_longest_baseline_gives_the_plain_sum_over_every_bin(skyhum, shared):
    path = shared / "data/isotropic/C_O3_HV.dat"
    printed = skyhum.succeeds("isotropic", path, "--by-declination", "--alpha", "3", "--out", "out")
    assert "taken as the spectrum of H1V1" in printed and "No declination stands out" in printed
    (sky,) = skyhum.summary("out")["declination"]
    table = np.loadtxt(path, skiprows=1)
    hertz, omega, sigma = table[np.isfinite(table[:, 2])].T
    unit = isotropic_overlap(hertz) * 3 * (67.9 / 3.0856775815e19) ** 2 / (10 * np.pi**2 * hertz**3)
    for dec in (-70, 0, 29, 90):
        amplitude, delay = amplitude_and_delay(np.sin(np.radians(dec)), np.arange(320) * 2 * np.pi / 320)
        template = (amplitude * np.cos(2 * np.pi * hertz[:, None] * delay)).mean(1) / (sigma * unit)
        row, length = sky["dec"].index(dec), np.linalg.norm(template)
        assert sky["sigma"][row] * length == pytest.approx(1, abs=2e-3)
        assert sky["power"][row] / sky["sigma"][row] == pytest.approx(template @ (omega / sigma) / length, abs=0.03)

    rows = list(csv.DictReader((skyhum.folder / "out/declination.csv").open()))
    assert [float(row["flux_limit"]) for row in rows] == sky["flux_limit"]
    skyhum.succeeds("run", "out/job.toml", "--out", "again")
    assert skyhum.summary("again")["declination"] == [sky]
    assert "seems to be H1V1's" in skyhum.fails("isotropic", path, "--by-declination", "--pair", "HL")


def write_o1(path, lines):
    """Made-up noise from 20 to 40 Hz, dated in O1, with lines of so many σ."""
    random, shape = np.random.default_rng(1), (48, 641)
    csd = random.standard_normal(shape) + 1j * random.standard_normal(shape)
    for hertz, sigmas in lines.items():
        csd[:, round((hertz - 20) * 32)] += sigmas / np.sqrt(shape[0])
    with h5py.File(path, "w") as file:
        file["csd"], file["sigma_sq_inv"] = 1e-48 * csd, np.full(shape, 1e96 / 6)
        file["gps_times_mid"] = 1.13e9 + 1795.0 * np.arange(shape[0])
        file.attrs.update(skyhum_format=1, ifo1="H1", ifo2="L1", flow=20, fhigh=40, deltaF=1 / 32)
        file.attrs.update(segDuration=96, winFactor=0.5, bias=1)


def test_lines_are_named_written_as_a_notch_list_and_removed_by_it(skyhum):
    write_o1(skyhum.folder / O1_FILE, {25: 500, 22.75: 40, 27.25: -40})
    options = ["--nside", "1", "--alpha", "0"]
    printed = skyhum.succeeds("map", O1_FILE, *options, "--out", "first")
    assert "applied the built-in O1 and O2 notch list" in printed
    assert "2 lines are coherent through the day, at 22.75 Hz (" in printed
    assert "add --notch auto --notch lines.txt" in printed

    notches = ["--notch", "auto", "--notch", "first/lines.txt"]
    assert "coherent" not in skyhum.succeeds("map", O1_FILE, *options, *notches, "--out", "second")
    assert not (skyhum.folder / "second/lines.txt").exists()
    omega = skyhum.summary("second")["maps"][0]["omega"]
    assert abs(omega["estimate"]) < 3 * omega["sigma"]
    skyhum.succeeds("run", "second/job.toml", "--out", "again")
    assert skyhum.summary("again")["maps"][0]["omega"] == omega
    alone = skyhum.succeeds("map", O1_FILE, *options, *notches[2:], "--out", "alone")
    assert "give --notch auto as well" in alone and "a line is coherent through the day, at 25 Hz" in alone

    assert "O1_H1L1.lines.txt is a notch list" in skyhum.succeeds("digest", O1_FILE, "--out", "digests")
    assert (skyhum.folder / "digests/O1_H1L1.lines.txt").read_text() == (skyhum.folder / "first/lines.txt").read_text()
    assert "at 22.75 Hz (" in skyhum.succeeds("map", "digests", *options, "--out", "third")
    assert "coherent" not in skyhum.succeeds("map", "digests", *options, "--f-min", "30", "--out", "above")
    about = json.loads(skyhum.succeeds("inspect", "digests/O1_H1L1.skyhum", "--json"))
    assert "22.734375" in json.dumps(about)
    assert "coherent" not in skyhum.succeeds("digest", O1_FILE, *notches, "--out", "notched")
