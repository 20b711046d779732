"""Frame files of LALSuite and of gwframe fold to the same bits as GWpy's HDF5 file of the same simulated samples."""

import json

import gwframe
import lalframe
import numpy as np
import pytest
from frame_files import START, compressions, make_big_endian, recompress, write_gwframe, write_lalframe
from gwframe.types import Compression
from gwpy.timeseries import TimeSeries, TimeSeriesDict

RATE = 512
SECONDS = 64
TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"]
# Each compression of the format, with the types for which the libraries use it.
PACKINGS = [(code, dtype) for code in (0, 1) for dtype in TYPES] + [(3, dtype) for dtype in TYPES[:6]]
PACKINGS += [(code, dtype) for code, size in [(5, "2"), (8, "4"), (10, "8")] for dtype in TYPES if dtype[1] == size]


def noise(dtype="f8"):
    """It has runs of equal samples, of which zero suppression keeps nothing."""
    random = np.random.default_rng(17)

    def channel():
        values = random.normal(size=RATE * SECONDS)
        values.reshape(-1, 128)[:, :30] = 0
        if dtype[0] == "f":
            return (1e-21 * values).astype(dtype)
        bits = min(8 * int(dtype[1]), 48)
        return (values * 2 ** (bits - 5) + (3 * 2 ** (bits - 2) if dtype[0] == "u" else 0)).astype(dtype)

    return {"H1:SIMULATED_STRAIN": channel(), "L1:SIMULATED_STRAIN": channel()}


def in_frames(channels, starts=range(0, SECONDS, 16), length=16):
    return [
        (START + start, {name: (values[RATE * start :][: RATE * length], RATE) for name, values in channels.items()})
        for start in starts
    ]


def write_hdf5(path, channels, start=START):
    series = {
        name: TimeSeries(values.astype("f8"), t0=start, sample_rate=RATE, name=name)
        for name, values in channels.items()
    }
    TimeSeriesDict(series).write(path)


def fold(skyhum, *inputs):
    skyhum.succeeds("fold", *inputs, "--segment", 2, "--simulated", "--out", "folded", "--force")
    return (skyhum.folder / "folded/H1L1_compressed.hdf5").read_bytes()


def assert_folds_as(skyhum, path, channels, start=START):
    write_hdf5(skyhum.folder / "expected.h5", channels, start)
    assert fold(skyhum, path) == fold(skyhum, "expected.h5")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "simulated.gwf"


@pytest.mark.parametrize("code, dtype", PACKINGS)
def test_gwframes_files_in_each_compression(skyhum, path, code, dtype):
    write_gwframe(path, in_frames(noise(dtype)), Compression(256 + code))
    assert compressions(path) == {code}
    assert_folds_as(skyhum, path, noise(dtype))


# FrameL does not write zero suppression of eight bytes, and LALSuite has no series of the other types.
@pytest.mark.parametrize("code, dtype", [each for each in PACKINGS if each[0] != 10 and each[1] not in ("i1", "u1")])
def test_lalsuites_files_in_each_compression(skyhum, path, code, dtype):
    write_lalframe(path, noise(dtype), RATE)
    recompress(path, code)
    assert compressions(path) == {code}
    assert_folds_as(skyhum, path, noise(dtype))


@pytest.mark.parametrize("kind", ["proc", "adc", "sim"])
@pytest.mark.parametrize("library", ["lalframe", "gwframe"])
def test_each_kind_of_channel_as_the_libraries_write_it_by_default(skyhum, path, library, kind):
    if library == "lalframe":
        write_lalframe(path, noise(), RATE, kind)
    else:
        write_gwframe(path, in_frames(noise()), Compression.ZERO_SUPPRESS_OTHERWISE_GZIP, kind)
    assert_folds_as(skyhum, path, noise())
    assert ("SIMULATED DATA" in skyhum.succeeds("fold", path, "--segment", 2, "--out", "unmarked")) == (kind == "sim")


@pytest.mark.parametrize("code, dtype", [(0, "f8"), (1, "f4"), (3, "i4"), (5, "i2"), (8, "i4"), (10, "f8")])
def test_big_endian_files_that_gwframe_reads_too(skyhum, path, code, dtype):
    channels = noise(dtype)
    write_gwframe(path, in_frames(channels, [0], SECONDS), Compression(256 + code))
    make_big_endian(path, dtype)
    for name, values in channels.items():
        assert np.array_equal(gwframe.read(path, name).array, values)
    assert_folds_as(skyhum, path, channels)


def test_a_series_that_starts_within_its_frame_has_lalsuites_time(skyhum, path):
    frame = lalframe.FrameNew(START + 0.125, SECONDS + 1, "simulated", 0, 0, 0)
    for name, values in noise().items():
        series = TimeSeries(values, t0=START + 0.875, sample_rate=RATE, name=name)
        lalframe.FrameAddREAL8TimeSeriesProcData(frame, series.to_lal())
    lalframe.FrameWrite(frame, str(path))
    assert_folds_as(skyhum, path, noise(), START + 0.875)


def test_frames_with_a_hole_fold_as_two_files(skyhum, path):
    channels = noise()
    write_gwframe(path, in_frames(channels, [*range(30), *range(33, SECONDS)], 1))
    for name, first, end in ("early.h5", 0, 30), ("late.h5", 33, SECONDS):
        part = {channel: values[RATE * first : RATE * end] for channel, values in channels.items()}
        write_hdf5(skyhum.folder / name, part, START + first)
    assert fold(skyhum, path) == fold(skyhum, "early.h5", "late.h5")


def test_what_gwframe_masks_is_not_used(skyhum, path):
    masked = np.ma.masked_array(noise()["H1:SIMULATED_STRAIN"])
    masked[RATE : RATE * 5 // 2] = masked[RATE * 16 : RATE * 32] = np.ma.masked
    write_gwframe(path, in_frames({"H1:SIMULATED_STRAIN": masked}), kind="adc")
    [series] = json.loads(skyhum.succeeds("inspect", "--json", path))["series"]
    assert series["bad_s"] == 1.5 + 16


def test_gwoscs_strain_as_text_folds_as_its_frames(skyhum, shared):
    for frames in (shared / "data/frames").glob("*.gwf"):
        detector = frames.name[2:4]
        header = (
            f"Gravitational wave strain for GW150914 for {detector} (see http://losc.ligo.org)\n"
            "This file has 4096 samples per second\nstarting GPS 1126259446 duration 32"
        )
        strain = gwframe.read(frames, f"{detector}:LOSC-STRAIN").array
        np.savetxt(skyhum.folder / f"{detector}.txt.gz", strain, fmt="%.16e", header=header)
    assert fold(skyhum, "H1.txt.gz", "L1.txt.gz") == fold(skyhum, shared / "data/frames")
