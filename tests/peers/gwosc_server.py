"""A server on loopback that answers as version 2 of GWOSC's API does, for a simulated run called SIM."""

import json
import threading
from collections import Counter, defaultdict
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import h5py
import numpy as np
import pytest

RUN = "SIM"
START = 1024 * 1_209_147
FILE_S = 1024
RATE = 128
# The files that each detector has, counted from the start. 84 files are nearly a sidereal day, so the last three
# fall into bins that the first have filled. No other detector is near H1's 20, and V1 misses the second day.
SLOTS = {"H1": [0, 1, 2, 3, 4, 20, 84, 85, 86], "L1": [0, 1, 2, 3, 5, 84, 85, 86], "V1": [1, 2, 4]}
SETTINGS = ["--segment", "16", "--f-max", "30", "--simulated"]
LARGEST_PAGE = 4


def file_name(detector, slot):
    return f"{detector[0]}-{detector}_{RUN}-{START + FILE_S * slot}-{FILE_S}.hdf5"


def write_run(folder):
    """White noise in GWOSC's layout. A glitch and a gap lie at the ends of files, where a fold is cut."""
    random = np.random.default_rng(17)
    for detector, slots in SLOTS.items():
        for slot in slots:
            strain = 1e-22 * random.standard_normal(FILE_S * RATE)
            if (detector, slot) == ("H1", 1):
                strain[-RATE // 4] = 1e-19
            if (detector, slot) == ("L1", 3):
                strain[: 50 * RATE] = np.nan
            with h5py.File(folder / file_name(detector, slot), "w") as file:
                file["meta/Detector"] = detector
                samples = file.create_dataset("strain/Strain", data=strain, compression="gzip", compression_opts=1)
                samples.attrs.update(Xstart=START + FILE_S * slot, Xspacing=1 / RATE)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        name = address.path.split("/")[-1]
        self.server.requests[name] += 1
        faults = self.server.faults[name]
        with suppress(ConnectionError):
            if faults:
                faults.pop(0)(self, name)
            elif address.path == "/api/v2/runs":
                self.page([self.run()], address)
            elif address.path == f"/api/v2/runs/{RUN}":
                self.answer(200, json.dumps(self.run()).encode())
            elif address.path == f"/api/v2/runs/{RUN}/strain-files":
                self.page(self.entries(dict(parse_qsl(address.query))), address)
            elif address.path.startswith("/archive/") and (self.server.folder / name).exists():
                self.file(name)
            else:
                self.answer(404, b"")

    def run(self):
        return {"name": RUN, "gps_start": START + 100, "gps_end": START + 87 * FILE_S, "detectors": list(SLOTS)}

    def entries(self, query):
        first, last = int(query.get("start", 0)), int(query.get("stop", 2 * START))
        files = [(detector, slot, START + FILE_S * slot) for detector in SLOTS for slot in SLOTS[detector]]
        return [
            {
                "gps_start": gps,
                "detector": detector,
                "sample_rate_kHz": 4.0,
                "hdf5_url": f"{self.server.url}/archive/data/{RUN}/{file_name(detector, slot)}",
            }
            for detector, slot, gps in files
            if query.get("detector", detector) == detector
            and query.get("sample-rate", "4") == "4"
            and first - FILE_S < gps <= last
        ]

    def page(self, results, address):
        query = dict(parse_qsl(address.query))
        number, size = int(query.get("page", 1)), min(int(query.get("pagesize", 20)), LARGEST_PAGE)
        pages = max(1, -(-len(results) // size))

        def link(to):
            return f"{self.server.url}{address.path}?{urlencode(query | {'page': to})}" if 1 <= to <= pages else None

        page = {"results": results[size * (number - 1) : size * number], "results_count": len(results)}
        page |= {"next": link(number + 1), "previous": link(number - 1), "num_pages": pages, "page_number": number}
        self.answer(200, json.dumps(page | {"results_per_page": size}).encode())

    def file(self, name, share=1.0):
        """Honours a range, and sends this share of what it promises."""
        content = (self.server.folder / name).read_bytes()
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        if start >= len(content):
            return self.answer(416, b"")
        body = content[start : start + round(share * (len(content) - start))]
        self.server.sent[name] += len(body)
        headers = {"Content-Range": f"bytes {start}-{len(content) - 1}/{len(content)}"} if start else {}
        return self.answer(206 if start else 200, body, headers | {"Content-Length": len(content) - start})

    def answer(self, status, body, headers=None):
        """A header whose value is None is left out."""
        self.send_response(status)
        for key, value in ({"Content-Length": len(body)} | (headers or {})).items():
            if value is not None:
                self.send_header(key, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def answer(status, body=b"", **headers):
    """A fault: this answer in place of the right one."""
    return lambda handler, _: handler.answer(status, body, {key.replace("_", "-"): headers[key] for key in headers})


@contextmanager
def gwosc(folder):
    """Serves the files of `write_run`. By the last part of a path, `requests` and `sent` count requests and bytes,
    and `faults` holds functions that answer the next requests."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.folder, server.url = folder, f"http://127.0.0.1:{server.server_port}"
        server.requests, server.sent, server.faults = Counter(), Counter(), defaultdict(list)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture(scope="session")
def simulated_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    write_run(folder)
    return folder


@pytest.fixture
def archive(simulated_run):
    with gwosc(simulated_run) as server:
        yield server


def from_gwosc(archive, *more):
    """The arguments that fold the simulated run."""
    return ["fold", "--gwosc", RUN, "--url", archive.url, "--retry-wait", "0.001", *SETTINGS, *map(str, more)]
