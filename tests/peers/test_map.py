"""Maps against PyStoch's reference answers, as healpy and NumPy read them."""

import h5py
import healpy
import numpy as np
import pytest
from PIL import Image

COLUMNS = ["CLEAN", "SIGMA", "SNR", "DIRTY", "RADIOMETER", "RADIOMETER_SIGMA"]


def read_maps(path):
    maps, header = healpy.read_map(path, field=None, h=True, dtype=None)
    header = dict(header)
    assert (header["ORDERING"], header["COORDSYS"], maps.dtype.itemsize) == ("RING", "C", 8)
    return {header[f"TTYPE{column + 1}"]: values for column, values in enumerate(maps)}, header


def error(found, expected):
    return np.abs(found - expected).max() / np.abs(expected).max()


def expected_for(file, alpha):
    """The datasets of the group for this spectral index."""
    [group] = [group for group in file.values() if abs(group.attrs["alpha"] - alpha) < 1e-3]
    return {name: values[()] for name, values in group.items()}


@pytest.mark.parametrize(("folder", "alphas"), [("network", "0,2/3,3"), ("gw150914", "2/3")])
def test_maps_and_fisher_matrices_are_pystochs(skyhum, shared, folder, alphas):
    folder = shared / "reference" / folder
    with h5py.File(folder / "expected.hdf5") as file:
        settings = ["--nside", int(file.attrs["nside"]), "--threshold", float(file.attrs["threshold"])]
        skyhum.succeeds("map", folder, "--alpha", alphas, *settings, "--save-fisher", "--out", "out")
        entries = skyhum.summary("out")["maps"]
        assert len(entries) == len(file)
        for entry in entries:
            expected = expected_for(file, entry["alpha"])
            maps, _ = read_maps(skyhum.folder / "out" / entry["fits"])
            fisher = np.load(skyhum.folder / "out" / entry["fisher"])
            area = 4 * np.pi / len(fisher)
            assert error(maps["DIRTY"], expected["dirty"]) < 1e-6
            assert error(np.diag(fisher), expected["fisher_diagonal"]) < 1e-6
            assert "fisher" not in expected or error(fisher, expected["fisher"]) < 1e-6
            assert np.abs(maps["SNR"] - expected["snr"]).max() < 0.01
            diagonal = expected["fisher_diagonal"]
            for column, noise_column, values, noise in [
                ("CLEAN", "SIGMA", expected["clean"], expected["sigma"]),
                ("RADIOMETER", "RADIOMETER_SIGMA", area * expected["dirty"] / diagonal, area / np.sqrt(diagonal)),
            ]:
                assert np.abs((maps[column] - values) / noise).max() < 0.01
                assert np.abs(maps[noise_column] / noise - 1).max() < 1e-3


def test_a_source_shows_at_its_place_in_the_fits_file_and_in_the_picture(skyhum):
    pixel = healpy.ang2pix(8, 100, 35, lonlat=True)
    ra, dec = healpy.pix2ang(8, pixel, lonlat=True)
    skyhum.succeeds("map", "--simulate", "O3", "--sky", f"point:{ra},{dec}", "--alpha", 3, "--nside", 8, "--out", "out")
    maps, header = read_maps(skyhum.folder / "out/alpha_3.fits")
    assert list(maps)[:6] == COLUMNS and header["TUNIT1"] == "Hz-1 sr-1" and header["SIMULATE"]
    assert maps["CLEAN"].argmax() == maps["RADIOMETER"].argmax() == pixel

    # The rest of the sky has the dark end of the colour scale, and the source alone the bright one.
    picture = np.asarray(Image.open(skyhum.folder / "out/alpha_3_clean.png").convert("RGB")).astype(int)
    dark = np.abs(picture - [68, 1, 84]).sum(axis=2) < 12
    rows = np.flatnonzero(dark.sum(axis=1) > 30)
    columns = np.flatnonzero(dark[rows].any(axis=0))
    bright = np.argwhere(np.abs(picture[rows[0] : rows[-1]] - [253, 231, 37]).sum(axis=2) < 12).mean(axis=0)
    found = [(bright[1] - columns[0]) / np.ptp(columns) * 4 - 2, 1 - bright[0] / np.ptp(rows) * 2]
    expected = healpy.projector.MollweideProj().ang2xy(ra, dec, lonlat=True)
    assert expected[0] < -0.5, "east is to the left"
    assert np.abs(np.subtract(found, expected)).max() < 0.03


def test_multipoles_are_numpys_from_the_fisher_matrix(skyhum):
    skyhum.succeeds(
        "map",
        "--simulate",
        "O3",
        "--omega",
        1e-6,
        "--alpha",
        0,
        "--nside",
        4,
        "--threshold",
        1e-3,
        "--l-max",
        3,
        "--save-fisher",
        "--out",
        "out",
    )
    [entry] = skyhum.summary("out")["maps"]
    maps, _ = read_maps(skyhum.folder / "out" / entry["fits"])
    values, vectors = np.linalg.eigh(np.load(skyhum.folder / "out" / entry["fisher"]))
    kept = values >= 1e-3 * values.max()
    assert kept.sum() == entry["modes_kept"] < 192
    fisher = vectors[:, kept] * values[kept] @ vectors[:, kept].T

    def harmonic(l, m):
        alm = np.zeros(healpy.Alm.getsize(3), complex)
        alm[healpy.Alm.getidx(3, l, abs(m))] = (-1) ** m * (1 if m == 0 else 0.5**0.5 if m > 0 else -1j * 0.5**0.5)
        return healpy.alm2map(alm, 4)

    y = np.array([harmonic(l, m) for l in range(4) for m in range(-l, l + 1)]).T
    covariance = np.linalg.inv(y.T @ fisher @ y)
    p_lm = covariance @ y.T @ fisher @ maps["CLEAN"]
    assert error(np.array(entry["multipoles"]["p_lm"]), p_lm) < 1e-9
    for each in entry["multipoles"]["spectrum"]:
        own = slice(each["l"] ** 2, (each["l"] + 1) ** 2)
        noise = np.diag(covariance)[own].mean()
        assert each["n_l"] == pytest.approx(noise, rel=1e-9, abs=0)
        assert each["c_l"] == pytest.approx((p_lm[own] ** 2).mean() - noise, rel=1e-7, abs=0)
