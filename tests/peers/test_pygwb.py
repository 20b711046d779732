"""Spectra in the layouts that pygwb writes, made by NumPy, h5py and GWpy. All values are made up."""

import h5py
import numpy as np
import pytest
from gwpy.frequencyseries import FrequencySeries

FREQUENCIES = 20 + np.arange(400) / 4
SIGMA = 1e-6 * (1 + FREQUENCIES / 50)
OMEGA = SIGMA * np.random.default_rng(1).standard_normal(400)
MASK = np.abs(FREQUENCIES - 60) > 1
COMBINED = "point_estimate_sigma_spectra_alpha_{}_fref_30_1-2.npz"


def weighted(alpha):
    """The estimate and σ as pygwb keeps them, for a reference frequency of 30 Hz."""
    weight = (FREQUENCIES / 30) ** alpha
    return (OMEGA + 1e-5j) / weight, SIGMA / weight


def arrays(alpha):
    estimate, sigma = weighted(alpha)
    return {"point_estimate_spectrum": estimate, "sigma_spectrum": sigma}


def check(skyhum, *arguments, mask=MASK, hubble=67.66):
    """Compares with the inverse-variance fit of α = 2 at 25 Hz, and returns what was said."""
    said = skyhum.succeeds("isotropic", *arguments, "--alpha", 2, "--hubble", hubble, "--out", "out", "--force")
    shape = (FREQUENCIES / 25) ** 2
    information = (shape**2 / SIGMA**2)[mask].sum()
    expected = (shape * OMEGA / SIGMA**2)[mask].sum() / information, information**-0.5
    skyhum.succeeds("run", "out", "--out", "again", "--force")
    for out in ("out", "again"):
        omega = skyhum.summary(out)["isotropic"][0]["omega"]
        assert (omega["estimate"], omega["sigma"]) == pytest.approx(expected, rel=1e-10, abs=0)
    return said


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_a_combined_spectrum_is_unweighted_by_the_alpha_in_its_name(skyhum, save):
    save(skyhum.folder / COMBINED.format("3.0"), frequencies=FREQUENCIES, frequency_mask=MASK, **arrays(3))
    said = check(skyhum, COMBINED.format("3.0"))
    assert "α = 3 and f_ref = 30 Hz" in said and "taken as 67.66" in said and "leaves out 9 of 400" in said
    skyhum.succeeds("fit", COMBINED.format("3.0"), "--model", "cbc", "--out", "fit")


def test_what_a_file_does_not_say_is_asked_for(skyhum):
    name = COMBINED.format("0.7")
    np.savez(skyhum.folder / name, **arrays(2 / 3))
    assert "0.7 or 2/3" in skyhum.fails("isotropic", name)
    assert "--pygwb-frequencies" in skyhum.fails("isotropic", name, "--pygwb-alpha", "2/3")
    stated = ["--pygwb-alpha", "2/3", "--pygwb-frequencies", "20,0.25", "--pygwb-hubble", 70]
    assert "no mask" in check(skyhum, name, *stated, mask=slice(None), hubble=70)
    assert "none is given" in skyhum.fails("isotropic", "--pygwb-alpha", 0, status=2)


def test_one_jobs_file_takes_its_weighting_from_the_parameters_beside_it(skyhum):
    with h5py.File(skyhum.folder / "point_estimate_sigma_1-2.h5", "w") as file:
        for name, values in {"freqs": FREQUENCIES, "freqs_mask": MASK, **arrays(-1.25)}.items():
            file.create_dataset(name, data=values, compression="gzip")
    assert "--pygwb-alpha" in skyhum.fails("isotropic", "point_estimate_sigma_1-2.h5")
    (skyhum.folder / "parameters_1-2_final.ini").write_text("[postprocessing]\nalpha = -1.25\nfref = 30\n")
    assert "parameters_1-2_final.ini gives α = -1.25" in check(skyhum, "point_estimate_sigma_1-2.h5")


@pytest.mark.parametrize(
    "datasets", [("Y_spectrum", "sigma_spectrum"), ("H1L1 point estimate spectrum", "H1L1 sigma spectrum")]
)
def test_the_two_series_of_a_combined_spectrum_are_read_as_one(skyhum, datasets):
    names = ["Y_spectrum_1-2_UNWEIGHTED.hdf5", "sigma_spectrum_1-2_UNWEIGHTED.hdf5"]
    for name, dataset, values in zip(names, datasets, weighted(2 / 3)):
        FrequencySeries(values, f0=20, df=0.25, name=dataset).write(skyhum.folder / name)
        with h5py.File(skyhum.folder / name, "a") as file:
            file[dataset].attrs.update(alpha=2 / 3, fref=30, h0=0.6932)
    for given in (names, names[:1], names[1:]):
        check(skyhum, *given, mask=slice(None), hubble=69.32)
    assert "but 3 was given" in skyhum.fails("isotropic", names[0], "--pygwb-alpha", 3)
    with h5py.File(skyhum.folder / names[1], "a") as file:
        file[datasets[1]][0] *= 2
    assert "not the file of σ" in skyhum.fails("run", "out", "--out", "changed")


def test_a_pickle_is_never_opened(skyhum):
    class Trap:
        def __reduce__(self):
            return open, (str(skyhum.folder / "opened"), "w")

    name = COMBINED.format("0.0")
    np.savez(skyhum.folder / name, frequencies=FREQUENCIES, frequency_mask=np.array(Trap()), **arrays(0))
    check(skyhum, name, mask=slice(None))
    assert not (skyhum.folder / "opened").exists()
