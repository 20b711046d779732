"""Folded files as h5py writes them, and the digest as docs/formats.md specifies it."""

import json
import struct

import h5py
import numpy as np
import pytest

SEGMENTS, BINS = 37, 301
SETTINGS = {"ifo1": "H1", "ifo2": "V1", "flow": 20, "fhigh": 57.5, "deltaF": 0.125}
RELEASE = {"segDuration": 96, "winFactor": 0.5142850603376106, "bias": 1.0503960948183007}
FILE = "H1V1_compressed.hdf5"


def made_up(segments=SEGMENTS, bins=BINS):
    """Seeded noise whose values f32 holds exactly. The fourth segment was never observed."""
    random = np.random.default_rng(1)
    shape = (segments, bins)
    arrays = {
        "csd": (random.normal(size=shape) + 1j * random.normal(size=shape)).astype("c8").astype("c16"),
        "sigma_sq_inv": random.uniform(1, 2, shape).astype("f4").astype("f8"),
        "gps_times_mid": 1.24e9 + 960.0 * np.arange(segments)[:, None],
    }
    arrays["csd"][3], arrays["sigma_sq_inv"][3] = 0, 0
    return arrays


def write(path, arrays, file=None, **storage):
    path.parent.mkdir(exist_ok=True)
    with h5py.File(path, "w", **(file or {})) as output:
        for name, values in arrays.items():
            output.create_dataset(name, data=values, **({} if name == "gps_times_mid" else storage))


def write_ini(folder, **changes):
    entries = {"path": "."} | SETTINGS | RELEASE | changes
    (folder / "framesets.ini").write_text("[HV]\n" + "".join(f"{key}: {value}\n" for key, value in entries.items()))


def data_set(skyhum, name, arrays=None, **storage):
    write(skyhum.folder / name / FILE, made_up() if arrays is None else arrays, **storage)
    write_ini(skyhum.folder / name)
    return name


def read_digest(path):
    """The header, and all numbers as they are stored."""
    content = path.read_bytes()
    magic, version, header_bytes, file_bytes = struct.unpack_from("<8sIIQ", content)
    assert (magic, version, file_bytes) == (b"\x89SKYHUM\n", 1, len(content))
    return json.loads(content[24 : 24 + header_bytes]), content[24 + header_bytes : -32]


def digest(skyhum, source, *options):
    """What the program printed, and the numbers of the digest that it made."""
    printed = skyhum.succeeds("digest", source, "--out", "digests", "--force", *options)
    (path,) = (skyhum.folder / "digests").iterdir()
    numbers = read_digest(path)[1]
    path.unlink()
    return printed, numbers


def typed(**types):
    return lambda arrays: {name: values.astype(types.get(name, values.dtype)) for name, values in arrays.items()}


def with_nan_where_unobserved(arrays):
    arrays["csd"][3], arrays["gps_times_mid"][3] = np.nan, np.nan
    return arrays


LATEST = {"libver": "latest"}
FORMS = {
    "f32": (typed(csd="c8", sigma_sq_inv="f4"), {}),
    "big-endian": (typed(csd=">c16", sigma_sq_inv=">f8", gps_times_mid=">f8"), {}),
    "big-endian f32 in chunks": (typed(csd=">c8", sigma_sq_inv=">f4"), {"chunks": (8, 100)}),
    "complex weights": (typed(sigma_sq_inv="c16"), {}),
    "integer times": (typed(gps_times_mid="i8"), {}),
    "short integer times": (typed(gps_times_mid=">u4"), {}),
    "flat times": (lambda arrays: arrays | {"gps_times_mid": arrays["gps_times_mid"][:, 0]}, {}),
    "NaN where unobserved": (with_nan_where_unobserved, {}),
    "gzip": (dict, {"compression": "gzip"}),
    "gzip and shuffle": (dict, {"compression": "gzip", "shuffle": True}),
    "checksums": (dict, {"fletcher32": True, "compression": "gzip"}),
    "rows as chunks": (dict, {"chunks": (1, BINS)}),
    "columns as chunks": (dict, {"chunks": (SEGMENTS, 1)}),
    "user block": (dict, {"file": {"userblock_size": 1024}}),
    "long user block": (dict, {"file": {"userblock_size": 1 << 20}}),
    "superblock 2": (dict, {"file": {"libver": ("v108", "v108")}}),
    "superblock 3": (dict, {"file": LATEST}),
    "one chunk": (dict, {"file": LATEST, "chunks": (SEGMENTS, BINS), "compression": "gzip"}),
    "paged fixed array": (dict, {"file": LATEST, "chunks": (1, 3), "compression": "gzip"}),
    "room for more rows": (dict, {"file": LATEST, "chunks": (5, 70), "maxshape": (100, BINS)}),
    "extensible array": (dict, {"file": LATEST, "chunks": (5, 70), "maxshape": (None, BINS)}),
    "B-tree 2": (dict, {"file": LATEST, "chunks": (5, 70), "maxshape": (None, None)}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_files_digest(skyhum, form):
    change, storage = FORMS[form]
    found = digest(skyhum, data_set(skyhum, "form", change(made_up()), **storage))[1]
    assert found == digest(skyhum, data_set(skyhum, "clean"))[1]


def test_a_file_of_many_tiles_gives_the_clean_files_map(skyhum):
    arrays = made_up(segments=40, bins=9601)
    for name, storage in [("clean", {}), ("form", {"chunks": (40, 700), "shuffle": True})]:
        write_ini(skyhum.folder / data_set(skyhum, name, arrays, **storage), fhigh=1220)
        skyhum.succeeds("map", name, "--nside", 1, "--alpha", 3, "--out", f"{name}-map")
    clean, form = (skyhum.summary(f"{name}-map")["maps"][0] for name in ["clean", "form"])
    assert form["max_snr"] == pytest.approx(clean["max_snr"], abs=1e-5)
    assert form["omega"]["estimate"] == pytest.approx(clean["omega"]["estimate"], abs=1e-5 * clean["omega"]["sigma"])


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"path": "/home/someone/O3/HV"}, "is stale"),
        ({"path": f"D:\\folded\\{FILE}"}, "is stale"),
        ({"deltaF": 0.25}, "using 0.125 Hz"),
        ({"total_frames": 898}, "has 37 segments"),
    ],
)
def test_a_faulty_ini_gives_the_clean_result_and_a_warning(skyhum, changes, warning):
    printed, clean = digest(skyhum, data_set(skyhum, "data"))
    assert printed.count("note:") == 1 and "seems whitened" in printed  # the made-up noise is of unit scale
    write_ini(skyhum.folder / "data", **changes)
    printed, found = digest(skyhum, "data")
    assert warning in printed and found == clean


def test_a_lone_release_file_gets_the_releases_settings_and_notches(skyhum):
    arrays = made_up(segments=5, bins=54593)
    lone = "downloads/IGWN-FoldedData-v1-O3_H1V1_compressed.hdf5"
    write(skyhum.folder / lone, arrays)
    write_ini(skyhum.folder / data_set(skyhum, "clean", arrays), fhigh=1726, deltaF=1 / 32)
    printed, found = digest(skyhum, lone)
    assert "O3_H1V1.skyhum" in printed and "assumed" in printed and "O3 notch list" in printed
    assert found == digest(skyhum, "clean", "--notch", "o3")[1]
    assert found != digest(skyhum, "clean", "--notch", "none")[1]


def test_a_full_size_hv_digest_is_within_16_mb(skyhum):
    write(skyhum.folder / "IGWN-FoldedData-v1-O3_H1V1_compressed.hdf5", made_up(segments=5, bins=54593))
    skyhum.succeeds("digest", ".", "--out", "digests")
    path = skyhum.folder / "digests/O3_H1V1.skyhum"
    header, numbers = read_digest(path)
    record_bytes = (len(numbers) - 8 - 4 * header["bins"]) / header["segments"]
    assert path.stat().st_size + (898 - header["segments"]) * record_bytes <= 16e6


def test_a_loud_line_gets_a_warning_until_it_is_notched(skyhum):
    arrays = made_up()
    arrays["csd"][:, 80] *= 100
    (skyhum.folder / "notches.txt").write_text("29.9, 30.1\n")
    assert "narrow lines" in digest(skyhum, data_set(skyhum, "data", arrays))[0]
    assert "narrow lines" not in digest(skyhum, "data", "--notch", "notches.txt")[0]


def setting(name, index, value):
    def change(arrays):
        arrays[name] = arrays[name].astype(np.result_type(arrays[name], value))
        arrays[name][index] = value
        return arrays

    return change


def replacing(name, function):
    return lambda arrays: arrays | {name: function(arrays[name])}


FAULTS = {
    "the dataset sigma_sq_inv is missing": (lambda arrays: {"csd": arrays["csd"]}, {}),
    "the dataset csd is missing": (lambda _: {"temperature": np.zeros(3)}, {}),
    "csd has 301 frequencies and sigma_sq_inv has 300": (replacing("sigma_sq_inv", lambda w: w[:, 1:]), {}),
    "csd has 37 segments and gps_times_mid has 36": (replacing("gps_times_mid", lambda t: t[1:]), {}),
    "not [segments, frequencies]": (replacing("csd", np.ravel), {}),
    "there are no segments": (lambda arrays: {name: values[:0] for name, values in arrays.items()}, {}),
    "csd is real": (replacing("csd", np.real), {}),
    "csd holds neither": (typed(csd="S8"), {}),
    "has weight in segment 5 (counting from 0) at 21 Hz": (setting("csd", (5, 8), np.nan), {}),
    "sigma_sq_inv is inf in segment 5": (setting("sigma_sq_inv", (5, 8), np.inf), {}),
    "sigma_sq_inv is negative": (setting("sigma_sq_inv", (5, 8), -1.0), {}),
    "imaginary part at segment 5": (setting("sigma_sq_inv", (5, 8), 1 + 1j), {}),
    "at segment 5, which is not a GPS time": (setting("gps_times_mid", 5, np.nan), {}),
    "rounds GPS times": (typed(gps_times_mid="f4"), {}),
    "rounds values as small as these to zero": (
        lambda arrays: (
            arrays | {"csd": (1e-46 * arrays["csd"]).astype("c8"), "sigma_sq_inv": 1e92 * arrays["sigma_sq_inv"]}
        ),
        {},
    ),
    "rewrite the file with gzip or none": (dict, {"compression": "lzf", "shuffle": True}),
    "write it without maxshape": (dict, {"file": LATEST, "chunks": (5, 70), "maxshape": (SEGMENTS, 1000)}),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_bad_file_is_named_with_its_cause(skyhum, cause):
    change, storage = FAULTS[cause]
    message = skyhum.fails("map", data_set(skyhum, "data", change(made_up()), **storage), "--nside", 1)
    assert cause in message and FILE in message


def as_virtual(file, values):
    layout = h5py.VirtualLayout(values.shape, values.dtype)
    layout[...] = h5py.VirtualSource("elsewhere.hdf5", "csd", shape=values.shape)
    file.create_virtual_dataset("csd", layout)


def as_external(file, values):
    file.create_dataset("csd", values.shape, values.dtype, external=[("csd.raw", 0, values.nbytes)])


def as_native_complex(file, values):
    if not hasattr(h5py.h5t, "COMPLEX_IEEE_F64LE"):
        pytest.skip("needs HDF5 2.0")
    h5py.h5d.create(file.id, b"csd", h5py.h5t.COMPLEX_IEEE_F64LE, h5py.h5s.create_simple(values.shape))


@pytest.mark.parametrize(
    ("store", "remedy"), [(as_virtual, "into one file"), (as_external, "into one file"), (as_native_complex, "{r, i}")]
)
def test_a_sound_file_that_cannot_be_read_is_not_called_damaged(skyhum, store, remedy):
    arrays = made_up()
    csd = arrays.pop("csd")
    with h5py.File(skyhum.folder / data_set(skyhum, "data", arrays, file=LATEST) / FILE, "r+", **LATEST) as file:
        store(file, csd)
    message = skyhum.fails("map", "data", "--nside", 1)
    assert remedy in message and "damaged" not in message


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda content: content[:-1], "truncated"),
        (lambda content: content[:600], "truncated"),
        (lambda _: b"", "an empty file"),
        (lambda _: b"<html>Too many requests</html>", "but this is text"),
    ],
)
def test_a_failed_download_is_named(skyhum, change, cause):
    path = skyhum.folder / data_set(skyhum, "data") / FILE
    path.write_bytes(change(path.read_bytes()))
    assert cause in skyhum.fails("map", "data")


def test_a_size_that_the_file_only_claims_is_refused(skyhum):
    with h5py.File(skyhum.folder / data_set(skyhum, "data") / FILE, "w") as output:
        output.create_dataset("csd", (900_000, 1_000_000), "c16", chunks=True)
        output.create_dataset("sigma_sq_inv", (900_000, 1_000_000), "f8", chunks=True)
        output.create_dataset("gps_times_mid", (900_000,), "f8")
    assert "which the file cannot hold" in skyhum.fails("map", "data")


def test_a_reader_written_from_the_specification_gets_the_plain_sums(skyhum):
    skyhum.succeeds("digest", data_set(skyhum, "data"), "--out", "digests")
    header, numbers = read_digest(skyhum.folder / "digests/HV.skyhum")
    frequencies = header["first_hz"] + header["step_hz"] * np.arange(header["bins"])

    def nodes(column):
        for panel in header["panels"]:
            bins, count = frequencies[panel[0] : panel[1]], panel[column]
            cosines = np.cos(np.pi * (np.arange(count) + 0.5) / count)
            yield from bins if count == len(bins) else (bins[0] + bins[-1] - (bins[-1] - bins[0]) * cosines) / 2

    def scaled(count):
        return [("scale", "<f8"), ("shares", "<f4", (count,))]

    def values(stored):
        return stored["scale"][:, None] * stored["shares"].astype("f8")

    weight_nodes, data_nodes = (np.array(list(nodes(column))) for column in (2, 3))
    assert len(data_nodes) < BINS / 2
    spectrum = np.frombuffer(numbers, scaled(BINS), count=1)
    record = [("gps", "<f8"), ("w", scaled(len(weight_nodes)))] + [
        (part, scaled(len(data_nodes))) for part in ("re", "im")
    ]
    records = np.frombuffer(numbers, record, offset=spectrum.nbytes)

    arrays = {name: np.delete(array, 3, axis=0) for name, array in made_up().items()}
    weights = 4 * 96 * 0.125 * RELEASE["winFactor"] / RELEASE["bias"] ** 2 * arrays["sigma_sq_inv"]

    def smooth(f):
        return (f / 25) ** -3 * np.exp(2j * np.pi * f * 0.027)

    assert np.array_equal(records["gps"], arrays["gps_times_mid"][:, 0])
    for found, expected in [
        (values(spectrum)[0], weights.sum(axis=0)),
        (values(records["w"]) @ smooth(weight_nodes) ** 2, weights @ smooth(frequencies) ** 2),
        (
            (values(records["re"]) + 1j * values(records["im"])) @ smooth(data_nodes),
            weights * arrays["csd"] @ smooth(frequencies),
        ),
    ]:
        assert np.abs(found - expected).max() < 1e-6 * np.abs(expected).max()


def test_h5py_opens_what_skyhum_writes(skyhum):
    skyhum.succeeds("simulate", "--network", "O3:HL", "--sky", "none", "--f-max", 21, "--out", "data")
    (path,) = (skyhum.folder / "data").rglob("*.hdf5")
    about = json.loads(skyhum.succeeds("inspect", path, "--json"))
    with h5py.File(path) as folded:
        assert folded["csd"].shape == folded["sigma_sq_inv"].shape == (about["segments"], about["frequencies"])
        assert folded["csd"].dtype == np.complex128 and folded["gps_times_mid"][0, 0] == about["gps_first"]
        assert (folded.attrs["simulated"], folded.attrs["ifo2"], folded.attrs["fhigh"]) == (1, b"L1", 21)
        # The simulated noise has the variance that its weights state.
        attributes, weighted = folded.attrs, np.abs(folded["csd"][:]) ** 2 * folded["sigma_sq_inv"][:]
        factor = (
            4 * attributes["segDuration"] * attributes["deltaF"] * attributes["winFactor"] / attributes["bias"] ** 2
        )
        assert factor * weighted[weighted > 0].mean() == pytest.approx(2, rel=0.05)
