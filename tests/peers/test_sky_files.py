"""Sky maps that healpy and astropy write, as `--sky`. All are made up."""

import healpy
import numpy as np
import pytest
from astropy.io import fits


def sky_of(skyhum, *arguments, nside=8):
    """The sky that a simulation takes from a file, with a mean of 1, and what was said."""
    options = ["--network", "O3:HL", "--f-max", 20.1, "--segment", 4096, "--nside", nside, "--out", "out", "--force"]
    said = skyhum.succeeds("simulate", "--sky", *arguments, *options)
    sky = healpy.read_map(skyhum.folder / "out/true_sky.fits")
    return sky / sky.mean(), said


def write_table(path, columns, **cards):
    table = fits.BinTableHDU.from_columns([fits.Column(*column[:3], array=column[3]) for column in columns])
    table.header.update(cards)
    table.writeto(path)


@pytest.mark.parametrize("nest", [False, True])
def test_a_fine_map_is_averaged_down_as_healpy_does(skyhum, nest):
    fine = np.random.default_rng(0).integers(0, 256, 12 * 2048**2, dtype=np.uint8)
    healpy.write_map(skyhum.folder / "fine.fits", fine, nest=nest, coord="C")
    sky, said = sky_of(skyhum, "fine.fits", nside=32)
    expected = healpy.ud_grade(fine, 32, order_in="NESTED" if nest else "RING", order_out="RING", dtype=np.float64)
    assert np.abs(sky - expected / expected.mean()).max() < 2e-7 and "averaged onto nside 256" in said


@pytest.mark.parametrize(
    ("cards", "flags"), [({"COORDSYS": "E"}, []), ({"COORD": "G"}, []), ({}, ["--sky-frame", "ecliptic"])]
)
def test_a_map_is_rotated_as_healpy_does(skyhum, cards, flags):
    def shape(vectors):
        return 4 + np.dot([1, 2, 3], vectors)

    vectors = np.array(healpy.pix2vec(32, np.arange(12 * 32**2)))
    frame = next(iter(cards.values()), "E")
    healpy.write_map(
        skyhum.folder / "sky.fits", shape(healpy.Rotator(coord=[frame, "C"])(vectors)), extra_header=cards.items()
    )
    sky, _ = sky_of(skyhum, "sky.fits", *flags)
    assert np.abs(4 * sky - healpy.ud_grade(shape(vectors), 8)).max() < 0.01


@pytest.mark.parametrize(("name", "unit"), [("PROBDENSITY", "sr-1"), ("PROB", "pix-1")])
def test_a_multi_order_map_keeps_each_pixels_probability(skyhum, name, unit):
    # The first pixel of each order is split again, down to order 12.
    orders, nested = np.array(
        [(order, pixel) for order in range(13) for pixel in range(order < 12, 12 if order == 0 else 4)]
    ).T
    probability = np.random.default_rng(0).random(len(orders))
    values = probability / (healpy.nside2pixarea(2**orders) if unit == "sr-1" else 1)
    columns = [("UNIQ", "K", None, 4 * 4**orders + nested), (name, "D", unit, values)]
    write_table(skyhum.folder / "sky.fits", columns, ORDERING="NUNIQ", COORDSYS="C")
    expected = np.zeros(12)
    np.add.at(expected, nested >> (2 * orders), probability)
    assert np.abs(sky_of(skyhum, "sky.fits", nside=1)[0] - expected / expected.mean()).max() < 2e-6

    write_table(
        skyhum.folder / "twice.fits", [("UNIQ", "K", None, [4, 16]), (name, "D", unit, [1, 1])], ORDERING="NUNIQ"
    )
    assert "overlap" in skyhum.fails("inspect", "twice.fits")


def test_a_column_of_pixel_numbers_places_the_values(skyhum):
    pixels = np.random.default_rng(0).permutation(768)
    columns = [("RA", "D", None, pixels * 0.1), ("HPXPIXEL", "K", None, pixels)]
    columns += [("NGAL", "D", None, pixels + 1.0), ("MASS", "E", None, 768.0 - pixels)]
    write_table(skyhum.folder / "sky.fits", columns, ORDERING="RING", COORDSYS="C")
    rising = np.arange(1, 769) / 384.5
    sky, said = sky_of(skyhum, "sky.fits")
    assert np.abs(sky - rising).max() < 2e-7 and "reading the column NGAL" in said
    for column in ("mass", "4"):
        assert np.abs(sky_of(skyhum, f"sky.fits#{column}")[0] - rising[::-1]).max() < 2e-7
    assert "there is no column" in skyhum.fails("map", "--simulate", "O3", "--template", "sky.fits#T@3")
    assert "none is given" in skyhum.fails("map", "--simulate", "O3", "--sky-frame", "galactic", status=2)
