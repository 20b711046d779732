"""GWOSC's own client accepts the stand-in against which `skyhum fold --gwosc` is tested, and finds the same files."""

import pytest
import requests
from gwosc import datasets, locate
from gwosc.api import v2
from peers.gwosc_server import FILE_S, RUN, SLOTS, START, answer, archive, file_name, from_gwosc, simulated_run

__all__ = ["archive", "simulated_run"]


@pytest.fixture(autouse=True)
def only_the_stand_in(archive, monkeypatch):
    """Some of the client's functions, such as `run_segment`, ignore `host` and would ask the real GWOSC."""
    send = requests.Session.send

    def checked(session, request, **options):
        assert request.url.startswith(f"{archive.url}/"), request.url
        return send(session, request, **options | {"proxies": {}})

    monkeypatch.setattr(requests.Session, "send", checked)


def test_the_client_finds_the_run(archive):
    assert datasets.find_datasets(type="run", detector="V1", host=archive.url) == [RUN]
    assert v2.fetch_run(RUN, host=archive.url)["gps_start"] == START + 100


def test_the_client_follows_the_pages_past_a_429(archive):
    archive.faults["strain-files"].append(answer(429, Retry_After=0))
    urls = locate.get_run_urls(RUN, "H1", START, START + 87 * FILE_S, host=archive.url)
    assert [url.split("/")[-1] for url in urls] == [file_name("H1", slot) for slot in SLOTS["H1"]]
    assert archive.requests["strain-files"] == 1 + 3


def test_skyhum_downloads_the_files_that_the_client_names(skyhum, archive):
    start, end = START + FILE_S + 500, START + 2 * FILE_S + 500
    urls = [url for each in ("H1", "L1") for url in locate.get_run_urls(RUN, each, start, end, host=archive.url)]
    skyhum.succeeds(*from_gwosc(archive, "--start", start, "--end", end))
    assert sorted(archive.sent) == [url.split("/")[-1] for url in urls]
