"""`skyhum fold` on strain that h5py and GWpy write, against SciPy and PyStoch. All noise here is simulated."""

import json

import h5py
import healpy
import numpy as np
import pytest
from gwpy.timeseries import TimeSeries
from peer_pystoch import run_pystoch
from scipy import signal

START = 1_240_000_000
RATE = 256


def noise(seed, seconds, rate=RATE):
    return 1e-22 * np.random.default_rng(seed).standard_normal(seconds * rate)


def write_gwosc(path, detector, strain, start=START, rate=RATE, quality=None):
    with h5py.File(path, "w") as file:
        file["meta/Detector"] = detector
        file.create_dataset("strain/Strain", data=strain, compression="gzip")
        file["strain/Strain"].attrs.update(Xstart=start, Xspacing=1 / rate)
        quality = np.full(len(strain) // rate, 127) if quality is None else quality
        file.create_dataset("quality/simple/DQmask", data=quality, dtype="u4", compression="gzip")
        file["quality/simple/DQmask"].attrs.update(Xstart=start, Xspacing=1.0)


def write_gwpy(path, name, strain, start=START, rate=RATE):
    TimeSeries(strain, t0=start, sample_rate=rate, name=name).write(path, format="hdf5", append=True)


def fold(skyhum, out, *arguments):
    """Returns the arrays and attributes of H1L1."""
    skyhum.succeeds("fold", *arguments, "--out", out)
    with h5py.File(skyhum.folder / out / "H1L1_compressed.hdf5") as file:
        return {name: file[name][()] for name in file} | dict(file.attrs)


def assert_close(found, expected, tolerance):
    assert found.shape == expected.shape
    assert np.abs(found - expected).max() <= tolerance * np.abs(expected).max()


def scipy_segment(strains, start, rate, folded, row, neighbours):
    """C and 1/(P₁P₂) of one segment, by SciPy's filter and spectra."""
    length = round(2 * folded["segDuration"])
    step = np.diff(folded["gps_times_mid"][:2, 0])[0]
    sections = signal.butter(8, 0.6 * folded["flow"], "highpass", fs=rate, output="sos")
    strains = [signal.sosfiltfilt(sections, strain) for strain in strains]
    width = round(length * folded["deltaF"])
    shares = np.ones(1) if width == 1 else np.r_[0.5, np.ones(width - 1), 0.5] / width
    centres = round(folded["flow"] * length) + width * np.arange(folded["csd"].shape[1])

    def density(first, second, steps):
        begin = round((folded["gps_times_mid"][row, 0] - start + steps * step - length / 2) * rate)
        pieces = [strains[index][begin : begin + length * rate] for index in (first, second)]
        fine = signal.csd(*pieces, fs=rate, window="hann", nperseg=length * rate, detrend=False)[1]
        return np.convolve(fine, shares, "same")[centres]

    steps = [sign * distance for sign in (-1, 1) for distance in neighbours]
    psds = [np.mean([density(index, index, each).real for each in steps], axis=0) for index in (0, 1)]
    return density(0, 1, 0), 1 / (psds[0] * psds[1])


def test_a_coarse_grained_segment_is_scipys(skyhum):
    strains = [noise(seed, 1500) for seed in (1, 2)]
    for detector, strain in zip(("H1", "L1"), strains):
        write_gwosc(skyhum.folder / f"{detector}.hdf5", detector, strain)
    folded = fold(skyhum, "out", ".")
    csd, weight = scipy_segment(strains, START, RATE, folded, 6, range(2, 5))
    assert_close(folded["csd"][6], csd, 1e-9)
    assert_close(folded["sigma_sq_inv"][6], weight, 1e-9)


def test_the_segment_that_holds_gw150914_is_scipys(skyhum, shared):
    files = sorted((shared / "data/strain").iterdir())
    strains = [h5py.File(file)["strain/Strain"][()] for file in files]
    folded = fold(skyhum, "out", *files, "--segment", 2, "--f-min", 32, "--f-max", 300, "--start", 1126259461.42)
    csd, weight = scipy_segment(strains, 1126259446, 4096, folded, 0, range(2, 13))
    assert_close(folded["csd"][0] * np.sqrt(weight), csd * np.sqrt(weight), 1e-7)
    assert_close(folded["sigma_sq_inv"][0], weight, 1e-7)


def test_pystoch_reads_the_folded_files_and_agrees(skyhum):
    for seed, detector in enumerate(("H1", "L1")):
        write_gwosc(skyhum.folder / f"{detector}.hdf5", detector, noise(seed, 4096))
    fold(skyhum, "folded", ".", "--f-min", 30, "--f-max", 34, "--simulated")
    skyhum.succeeds("map", "folded", "--nside", 4, "--alpha", 3, "--save-fisher", "--out", "maps")
    dirty, fisher = run_pystoch(skyhum.folder / "folded", 4, 3, (30, 34))
    entry, maps = skyhum.summary("maps")["maps"][0], skyhum.folder / "maps"
    assert_close(healpy.read_map(maps / entry["fits"], field=["DIRTY"]), dirty, 1e-6)
    assert_close(np.load(maps / entry["fisher"]), fisher, 1e-6)


def test_gwpy_files_in_pieces_give_what_gwosc_files_give(skyhum):
    first, second = (noise(seed, 200).astype("f4") for seed in (1, 2))
    for name in ("gwosc", "gwpy"):
        (skyhum.folder / name).mkdir()
    write_gwosc(skyhum.folder / "gwosc/H.hdf5", "H1", first.astype(">f8"))
    write_gwosc(skyhum.folder / "gwosc/L.hdf5", "L1", second.astype("f8"))
    # Both detectors and a bystander in one file; then files that start within a second, and name no detector.
    cut = 77 * RATE + 13
    for name, values in [("H1:GDS-CALIB_STRAIN", first), ("L1:GDS-CALIB_STRAIN", second), ("H1:PEM-WIND", second)]:
        write_gwpy(skyhum.folder / "gwpy/z.h5", name, values[:cut])
    for detector, values in [("H1", first), ("L1", second)]:
        write_gwpy(skyhum.folder / f"gwpy/{detector}-rest", "Strain", values[cut:], START + cut / RATE)
    expected, found = (fold(skyhum, f"{name}-out", name, "--segment", 4) for name in ("gwosc", "gwpy"))
    for name in ("csd", "sigma_sq_inv", "gps_times_mid", "folded_spans_gps"):
        assert np.array_equal(found[name], expected[name])


def test_16_khz_strain_gives_what_its_4_khz_version_gives(skyhum):
    slow = noise(1, 40, 4096)
    write_gwosc(skyhum.folder / "H4.hdf5", "H1", slow, rate=4096)
    write_gwosc(skyhum.folder / "H16.hdf5", "H1", signal.resample(slow, 4 * len(slow)), rate=16384)
    write_gwosc(skyhum.folder / "L4.hdf5", "L1", slow + noise(2, 40, 4096), rate=4096)
    expected, found = (fold(skyhum, name, f"{name}.hdf5", "L4.hdf5", "--segment", 2) for name in ("H4", "H16"))
    # The windows lie up to half a slow sample apart. Uncorrected, that would turn C by up to 1.3 radians.
    assert_close(found["csd"], expected["csd"], 1e-3)
    assert_close(found["sigma_sq_inv"], expected["sigma_sq_inv"], 1e-3)
    assert "at 4096 and at 16384 Hz" in skyhum.fails("fold", "H4.hdf5", "H16.hdf5", "L4.hdf5")


def test_three_detectors_give_three_pairs_and_quality_bits_0_and_1_decide(skyhum):
    quality = np.full(400, 127)
    quality[50:100], quality[150:180], quality[200:300] = 0, 0b1111101, 0b11
    write_gwosc(skyhum.folder / "H.hdf5", "H1", noise(1, 400), quality=quality)
    write_gwosc(skyhum.folder / "L.hdf5", "L1", noise(2, 400))
    write_gwosc(skyhum.folder / "V.hdf5", "V1", noise(3, 300))
    skyhum.succeeds("fold", ".", "--segment", 2, "--out", "out")
    folds = json.loads((skyhum.folder / "out/fold.json").read_text())["folds"]
    dropped = {each["pair"]: each["dropped_s"] for each in folds}
    flagged = {"edge": 2, "gap": 52, "data_quality": 32}
    assert dropped["H1L1"] == pytest.approx(flagged, abs=0.01)
    assert dropped["H1V1"] == pytest.approx(flagged | {"one_detector": 100}, abs=0.01)
    assert dropped["L1V1"] == pytest.approx({"edge": 2, "one_detector": 100}, abs=0.01)
    skyhum.succeeds("map", "out", "--nside", 2, "--alpha", 0, "--radiometer", "--out", "maps")
    assert len(skyhum.summary("maps")["inputs"]) == 3


def test_the_stochastic_searchs_own_flag_and_injected_backgrounds_are_found_by_name(skyhum):
    # O4a's bits. It leaves CW_CAT1 and NO_CW_HW_INJ unset throughout.
    checks = [
        "DATA",
        *(f"{search}_CAT{level}" for search in ("CBC", "BURST") for level in (1, 2, 3)),
        "STOCH_CAT1",
        "CW_CAT1",
    ]
    kinds = [f"NO_{kind}_HW_INJ" for kind in ("CBC", "BURST", "DETCHAR", "CW", "STOCH")]
    quality, injections = np.full(400, 0b11111111), np.full(400, 0b10111)
    quality[50:100], injections[50:100] = 0, 0
    quality[150:180], injections[170:230], injections[300:320] = 0b1111111, 0b00111, 0b10000
    write_gwosc(skyhum.folder / "H.hdf5", "H1", noise(1, 400), quality=quality)
    write_gwosc(skyhum.folder / "L.hdf5", "L1", noise(2, 400))
    with h5py.File(skyhum.folder / "H.hdf5", "r+") as file:
        file["quality/simple/DQShortnames"] = np.array(checks, "S")
        file["quality/injections/InjShortnames"] = np.array(kinds, "S")
        file["quality/injections/Injmask"] = injections.astype("u4")
    assert "130 s flagged" in skyhum.succeeds("inspect", "H.hdf5")
    skyhum.succeeds("fold", ".", "--segment", 2, "--out", "out")
    [account] = json.loads((skyhum.folder / "out/fold.json").read_text())["folds"]
    assert account["dropped_s"] == pytest.approx({"edge": 2, "gap": 52, "data_quality": 82}, abs=0.01)


def test_a_channel_is_chosen_where_several_could_be_the_strain(skyhum):
    for seed, name in enumerate(["H1:STRAIN", "H1:STRAIN_CLEAN", "L1:STRAIN"]):
        write_gwpy(skyhum.folder / "all.h5", name, noise(seed, 40))
    assert "--channel" in skyhum.fails("fold", "all.h5", "--segment", 2)
    assert "none of the channels" in skyhum.fails("fold", "all.h5", "--channel", "H1:OTHER")
    skyhum.succeeds("fold", "all.h5", "--segment", 2, "--channel", "H1:STRAIN_CLEAN", "--channel", "L1:STRAIN")


@pytest.mark.parametrize(
    "name, changes, cause",
    [
        ("G1:STRAIN", {}, 'unknown detector "G1"'),
        ("Strain", {}, "which detector"),
        ("H1:STRAIN", {"dx": 0.003}, "even number of hertz"),
        ("H1:STRAIN", {"dx": 0.0}, "even number of hertz"),
        ("H1:STRAIN", {"x0": np.nan}, "not GPS times"),
        ("H1:STRAIN", {"x0": "noon"}, "x0 is not a number"),
        ("H1:STRAIN", {"xunit": "ms"}, "not in seconds"),
        ("H1:STRAIN", {"xunit": "Hz"}, "nor a time series"),
    ],
)
def test_a_series_that_cannot_be_placed_is_refused(skyhum, name, changes, cause):
    write_gwpy(skyhum.folder / "bad.h5", name, noise(1, 4))
    with h5py.File(skyhum.folder / "bad.h5", "r+") as file:
        file[name].attrs.update(changes)
    message = skyhum.fails("fold", "bad.h5")
    assert "bad.h5" in message and cause in message


def test_a_short_quality_mask_and_a_spoilt_fold_are_refused(skyhum):
    write_gwosc(skyhum.folder / "H.hdf5", "H1", noise(1, 40), quality=np.full(30, 127))
    assert "DQmask covers" in skyhum.fails("fold", "H.hdf5")
    write_gwosc(skyhum.folder / "H.hdf5", "H1", noise(1, 40))
    write_gwosc(skyhum.folder / "L.hdf5", "L1", noise(2, 40))
    fold(skyhum, "out", ".", "--segment", 2)
    with h5py.File(skyhum.folder / "out/H1L1_compressed.hdf5", "r+") as file:
        file["csd"][3, 4] = np.nan
    assert "segment 3 (counting from 0) at 22 Hz" in skyhum.fails("fold", "--add", "out")


def test_virgos_series_is_taken_and_any_other_is_named(skyhum):
    for seed, name in enumerate(["H1:GDS-CALIB_STRAIN", "L1:GDS-CALIB_STRAIN", "V1:Hrec_hoft_16384Hz", "V1:DQ_STATE"]):
        write_gwpy(skyhum.folder / "all.hdf5", name, noise(seed, 40))
    said = skyhum.succeeds("fold", "all.hdf5", "--segment", 2, "--out", "out")
    assert all(pair in said for pair in ("H1L1", "H1V1", "L1V1")) and "left out: V1:DQ_STATE;" in said
    chosen = ["--channel", "H1:GDS-CALIB_STRAIN", "--channel", "L1:GDS-CALIB_STRAIN"]
    message = skyhum.fails("fold", "all.hdf5", "--segment", 2, *chosen, "--channel", "V1:Hrec")
    assert 'no file has the channel "V1:Hrec"' in message and "V1:Hrec_hoft_16384Hz" in message


@pytest.mark.parametrize("factor", [1, 1e22, 1e-9])
def test_strain_that_was_scaled_is_warned_of(skyhum, factor):
    for seed, detector in enumerate(["H1", "L1"]):
        write_gwosc(skyhum.folder / f"{detector}.hdf5", detector, factor * noise(seed, 40))
    for command in (
        ["fold", ".", "--segment", 2],
        ["map", "fold", "--nside", 1],
        ["target", "fold"],
        ["digest", "fold"],
    ):
        assert ("seems whitened or multiplied" in skyhum.succeeds(*command, "--out", command[0])) == (factor != 1)


def test_inspect_counts_the_time_that_cannot_be_folded(skyhum):
    strain, quality = noise(0, 40), np.full(40, 127)
    strain[: 3 * RATE], strain[10 * RATE : 12 * RATE], quality[[2, 30]] = np.nan, 0, 0
    write_gwosc(skyhum.folder / "gaps.hdf5", "H1", strain, quality=quality)
    assert json.loads(skyhum.succeeds("inspect", "gaps.hdf5", "--json"))["series"][0]["bad_s"] == 3 + 2 + 1
    write_gwpy(skyhum.folder / "empty.hdf5", "H1:STRAIN", np.full(40 * RATE, np.nan))
    said = skyhum.succeeds("inspect", "empty.hdf5")
    assert "40 s flagged or found to be bad" in said and "none of it can be folded" in said
