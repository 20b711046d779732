"""The page gives the command line's numbers."""

import json

import pytest

REFUSE_BLOBS = """
    const { put } = IDBObjectStore.prototype;
    const holdsBlob = (value) =>
        value instanceof Blob || (typeof value === 'object' && Object.values(value ?? {}).some(holdsBlob));
    IDBObjectStore.prototype.put = function (value, key) {
        if (!holdsBlob(value)) return put.call(this, value, key);
        watched.hasRefused = true;
        throw new DOMException('BlobURLs are not yet supported.', 'DataCloneError');
    };
"""


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def leaves(value, path=""):
    """Each plain value of a JSON document, by its path."""
    if not value or not isinstance(value, dict | list):
        return {path: value}
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, part in parts for place, leaf in leaves(part, f"{path}/{key}").items()}


def within_rounding(path, value):
    if not isinstance(value, float):
        return value
    # The largest relative difference seen is 3e-6, in a multipole of the dropped file.
    # A draw of noise that ties with the peak may fall on either side of it.
    return pytest.approx(value, rel=1e-4, abs=1e-3 if path.endswith("p_value") else 0)


def assert_alike(ours, theirs):
    assert leaves(ours) == {path: within_rounding(path, value) for path, value in leaves(theirs).items()}


@pytest.fixture(scope="session")
def simulated_summary(skyhum):
    return summary_in(skyhum("map", "--simulate", "O3", "--alpha", "2/3", "--nside", "4"))


@pytest.fixture(scope="session")
def folded(skyhum):
    """A small folded file of a loud source at RA 73.125°, Dec +30°, a pixel's centre at nside 8."""
    band = ["--f-min", "70", "--f-max", "76"]
    folder = skyhum("simulate", "--network", "O3:HL", *band, "--sky", "point:73.125,30", "--omega", "1e-4")
    [file] = folder.rglob("*.hdf5")
    return file


def test_the_first_map_is_exported_as_the_command_line_writes_it(page, skyhum):
    page.open()
    page.press("Explore")
    assert_alike(page.exported_summary(), summary_in(skyhum("run", page.run("return location.href"))))


@pytest.mark.parametrize(
    "mailed",
    [
        pytest.param(lambda link: link, id="whole"),
        pytest.param(lambda link: f"{link}>", id="with a bracket"),
        pytest.param(lambda link: f"{link[:-40]} {link[-40:]}", id="with a space"),
    ],
)
def test_a_link_of_the_command_line_gives_its_numbers(page, simulated_summary, mailed):
    page.open(mailed(simulated_summary["link"]))
    [theirs] = simulated_summary["maps"]
    assert int(page.texts("[data-fact=modes]")[0].split()[0]) == theirs["modes_kept"]
    assert_alike(page.exported_summary(), simulated_summary)


def test_a_dropped_file_gives_the_numbers_of_the_command_line_and_outlasts_a_reload(page, skyhum, folded):
    page.open()
    page.drop(folded)
    page.drawn_figures()
    ours = page.exported_summary()
    peak = ours["maps"][0]["peaks"]["radiometer"]
    assert (peak["ra"], peak["dec"]) == pytest.approx((73.125, 30))
    assert_alike(ours, summary_in(skyhum("run", page.run("return location.href"), "--data", folded.parent)))

    page.reload()
    assert page.exported_summary() == ours


def test_a_digest_is_kept_by_a_store_that_refuses_blobs(page, folded):
    """Safari's private windows refuse them."""
    page.open()
    page.run(REFUSE_BLOBS)
    page.drop(folded)
    assert page.run("return watched.hasRefused")
    before = page.exported_summary()

    page.reload()
    assert page.exported_summary() == before
