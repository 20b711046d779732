"""Small made-up files in place of those that the manual's commands name, and a server in place of Zenodo."""

import hashlib
import io
import json
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import h5py
import healpy
import numpy as np
from conftest import PROGRAM

O3_START = 1_238_166_018
DATA_SETS = ["O1_H1L1", "O2_H1L1", "O3_H1L1", "O3_H1V1", "O3_L1V1"]


def write_inputs(folder):
    """data/, strain/, sky.fits and notches.txt."""
    simulate = "simulate --network O3 --sky none --f-max 22 --out data --quiet"
    subprocess.run([PROGRAM, *simulate.split()], cwd=folder, check=True)
    (folder / "strain").mkdir()
    random, rate = np.random.default_rng(1), 64
    for detector in ("H1", "L1"):
        for day in range(3):
            with h5py.File(folder / f"strain/{detector}-{day}.hdf5", "w") as file:
                file["meta/Detector"] = detector
                file["strain/Strain"] = 1e-22 * random.standard_normal(1200 * rate)
                file["strain/Strain"].attrs.update(Xstart=O3_START + 86_400 * day + 1000, Xspacing=1 / rate)
    healpy.write_map(folder / "sky.fits", 1 + healpy.pix2vec(4, np.arange(192))[2], coord="C", dtype="f8")
    (folder / "notches.txt").write_text("20.9, 21.1, a made-up line\n")


def release_file(seed, pair):
    """Noise over the release's band, in few segments and wide bins."""
    random, shape, content = np.random.default_rng(seed), (12, 854), io.BytesIO()
    with h5py.File(content, "w") as file:
        file["csd"] = 1e-48 * (random.standard_normal(shape) + 1j * random.standard_normal(shape))
        file["sigma_sq_inv"] = np.full(shape, 1e96 / 384)
        file["gps_times_mid"] = O3_START + 7180.0 * np.arange(shape[0])
        file.attrs.update(skyhum_format=1, simulated=1, ifo1=pair[:2], ifo2=pair[2:], flow=20, fhigh=1726, deltaF=2)
        file.attrs.update(segDuration=96, winFactor=0.5, bias=1)
    return content.getvalue()


@contextmanager
def zenodo():
    """The address of a server on loopback whose every record is the release."""
    names = {f"IGWN-FoldedData-v1-{each}_compressed.hdf5": each[-4:] for each in DATA_SETS}
    files = {name: release_file(seed, pair) for seed, (name, pair) in enumerate(names.items())}
    listed = [
        {"key": name, "size": len(file), "checksum": hashlib.md5(file).hexdigest()} for name, file in files.items()
    ]

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = files.get(self.path.split("/")[-2]) or json.dumps({"files": listed}).encode()
            self.send_response(200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
