"""A fold's quality report, its lists of times and its null runs. All noise here is simulated."""

import csv
import json

import h5py
import numpy as np
import pytest
from astropy.io import fits
from scipy import signal, stats
from test_fold import RATE, START, assert_close, fold, noise, scipy_segment, write_gwosc

SHORT = ["H1.hdf5", "L1.hdf5", "--segment", 4, "--f-max", 100, "--simulated"]


def write_pair(skyhum, common=0.0, glitches=((100, 333.3), (217.5,))):
    strains = [noise(seed, 600) + common for seed in (1, 2)]
    for detector, strain, times in zip(("H1", "L1"), strains, glitches):
        strain[[round(time * RATE) for time in times]] += 1e-19
        write_gwosc(skyhum.folder / f"{detector}.hdf5", detector, strain)
    return strains


def account(skyhum, out):
    return json.loads((skyhum.folder / out / "fold.json").read_text())["folds"][0]


def table(skyhum, name):
    with open(skyhum.folder / name, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_report_has_the_maps_omega_scipys_test_and_scipys_coherence(skyhum):
    line = 3e-23 * np.sin(2 * np.pi * 47.25 * np.arange(600 * RATE) / RATE)
    strains = write_pair(skyhum, line, glitches=((), ()))
    (skyhum.folder / "line.txt").write_text("46.5 48\n")
    said = skyhum.succeeds("fold", *SHORT, "--notch", "line.txt", "--out", "out")
    quality, rows = account(skyhum, "out")["quality"], table(skyhum, "out/quality/H1L1_segments.csv")
    skyhum.succeeds("map", "out", "--notch", "line.txt", "--alpha", 0, "--nside", 8, "--radiometer", "--out", "out")
    omega = skyhum.summary("out")["maps"][0]["omega"]
    assert quality["omega"]["sigma"] == pytest.approx(omega["sigma"], rel=1e-3)
    assert quality["omega"]["estimate"] == pytest.approx(omega["estimate"], abs=0.01 * omega["sigma"])
    assert float(rows[-1]["running_omega"]) == quality["omega"]["estimate"]

    deviations = [(float(row["omega"]) - quality["omega"]["estimate"]) / float(row["sigma"]) for row in rows]
    found, distance = quality["distribution"], stats.kstest(deviations, "norm").statistic
    assert found["ks_distance"] == pytest.approx(distance)
    assert found["p_value"] == pytest.approx(stats.kstwo.sf(distance, round(len(rows) * 35 / 38)), abs=0.01)

    hertz, coherence = signal.coherence(*strains, fs=RATE, nperseg=4 * RATE)
    assert quality["lines_hz"] == list(hertz[coherence > 0.1]) == [47, 47.25, 47.5]
    assert "H1L1_lines.txt" in said
    skyhum.succeeds("digest", "out", "--notch", "out/quality/H1L1_lines.txt", "--out", "digests")
    report = (skyhum.folder / "out/quality.html").read_text(encoding="utf-8")
    assert report.count("<img") == 6 and "SIMULATED" in report and "47.25 Hz" in report


def test_a_folds_own_lists_of_gates_give_the_same_fold(skyhum):
    write_pair(skyhum, glitches=((100, 333.3), ()))
    expected = fold(skyhum, "first", *SHORT)
    gates = table(skyhum, "first/quality/H1_gates.csv")
    assert [float(gate["start"]) - START for gate in gates] == pytest.approx([99, 332.3], abs=1 / RATE)
    lists = [word for name in ("H1", "L1") for word in ("--gate", f"{name}=first/quality/{name}_gates.csv")]
    assert np.array_equal(fold(skyhum, "second", *SHORT, *lists)["csd"], expected["csd"])
    # These have no peaks.
    again = [str(word).replace("first", "second") for word in lists]
    assert np.array_equal(fold(skyhum, "third", *SHORT, *again)["csd"], expected["csd"])


def test_parts_join_with_their_records_and_one_may_be_empty(skyhum):
    write_pair(skyhum)
    (skyhum.folder / "veto.txt").write_text(f"{START + 250} {START + 320}\n")
    common = [*SHORT, "--veto", "L1=veto.txt"]
    fold(skyhum, "whole", *common)
    for name, start, end in (("a", 0, 260), ("b", 260, 300), ("c", 300, 600)):
        fold(skyhum, name, *common, "--part", "--start", START + start, "--end", START + end)
    fold(skyhum, "joined", "--add", "c", "b", "a")
    assert account(skyhum, "b")["segments"] == 0
    assert account(skyhum, "joined") == account(skyhum, "whole")
    assert account(skyhum, "whole")["dropped_s"]["vetoed"] == pytest.approx(74, abs=0.01)
    with h5py.File(skyhum.folder / "a/H1L1_compressed.hdf5", "r+") as file:
        file["segment_estimates"][2] = 0
    assert "segment_estimates is damaged" in skyhum.fails("fold", "--add", "a", "c")


def test_a_null_run_loses_the_signal_and_is_labelled_in_every_result(skyhum):
    write_pair(skyhum, noise(3, 600) / 2)
    skyhum.succeeds("fold", *SHORT, "--out", "plain")
    assert "NULL RUN" in skyhum.succeeds("fold", *SHORT, "--time-shift", 1, "--out", "null")
    snrs = [account(skyhum, name)["quality"]["omega"] for name in ("plain", "null")]
    plain, null = (abs(omega["estimate"] / omega["sigma"]) for omega in snrs)
    assert plain > 15 and null < 3
    assert "NULL RUN" in (skyhum.folder / "null/quality.html").read_text(encoding="utf-8")
    assert "cannot be added" in skyhum.fails("fold", "--add", "null", "plain")

    assert "NULL RUN" in skyhum.succeeds("digest", "null", "--out", "digests")
    assert all("NULL RUN" in skyhum.succeeds("inspect", name) for name in ("null", "digests/H1L1.skyhum"))
    for out, *command in (
        ["map", "map", "digests", "--nside", 1, "--alpha", 0],
        ["bands", "bands", "null", "--nside", 1, "--bands", 2],
        ["fit", "fit", "digests", "--model", "power-law", "--alpha", 0],
        ["target", "target", "null"],
        ["again", "run", "map/job.toml"],
    ):
        assert "NULL RUN of H1L1" in skyhum.succeeds(*command, "--out", out)
        assert skyhum.summary(out)["null_run"]
        assert "NULL RUN. " in (skyhum.folder / out / "report.html").read_text(encoding="utf-8")
        for path in (skyhum.folder / out).glob("*.csv"):
            assert {row["data"] for row in table(skyhum, path)} <= {"simulated null run"}
    assert fits.getheader(skyhum.folder / "map/alpha_0.fits", 1)["NULLRUN"]
    assert "NULL" not in skyhum.succeeds("map", "plain", "--nside", 1, "--alpha", 0, "--out", "plain")


@pytest.mark.parametrize(
    "flags, status, cause",
    [
        (["--gate", "-3"], 2, "at least 5"),
        (["--gate", "none", "--gate", "20"], 2, "only one of"),
        (["--gate", "off"], 1, "off"),
        (["--segments", "times.txt", "--segments", "times.txt"], 2, "one list for all detectors"),
        (["--veto", "H1=bad.txt"], 1, "bad.txt: line 1: 12 is not a GPS time"),
        (["--notch", "auto"], 2, "cannot choose"),
        (["--time-shift", "0.01"], 2, "1 s is usual"),
    ],
)
def test_a_wrong_choice_is_named(skyhum, flags, status, cause):
    write_pair(skyhum)
    (skyhum.folder / "times.txt").write_text(f"{START} {START + 500}\n")
    (skyhum.folder / "bad.txt").write_text("12 14\n")
    assert cause in skyhum.fails("fold", *SHORT, *flags, status=status)


def test_a_fold_above_two_fifths_of_the_rate_is_warned_of(skyhum):
    write_pair(skyhum)
    said = [skyhum.succeeds("fold", *SHORT[:4], "--f-max", hertz, "--dry-run") for hertz in (102, 103)]
    assert ["attenuated" in each for each in said] == [False, True]
    skyhum.succeeds("fold", *SHORT[:4], "--out", "part")
    assert "attenuated" in skyhum.succeeds("fold", "--add", "part", "--out", "joined")


@pytest.mark.parametrize("band", [(32, 300), (35, 100)])
def test_gw150914_is_neither_gated_nor_cut_nor_left_out_as_a_neighbour(skyhum, shared, band):
    files = sorted((shared / "data/strain").iterdir())
    strains = [h5py.File(file)["strain/Strain"][()] for file in files]
    folded = fold(skyhum, "out", *files, "--segment", 2, "--f-min", band[0], "--f-max", band[1])
    summary = account(skyhum, "out")
    assert list(summary["dropped_s"]) == ["edge"] and folded["ifo1_gates"].size + folded["ifo2_gates"].size == 0
    assert summary["quality"]["transients_gps"] == pytest.approx([1126259462.42], abs=0.5)
    row = np.abs(folded["gps_times_mid"] - 1126259460.2).argmin()
    _, weight = scipy_segment(strains, 1126259446, 4096, folded, row, range(2, 13))
    assert_close(folded["sigma_sq_inv"][row], weight, 1e-3)
