"""The time and peak memory of `skyhum fold` on the same simulated strain in each kind of file. Linux only.

Usage: strain_files.py PROGRAM FOLDER. It needs the packages of tests/strain/requirements.txt, and writes 5 GB of strain
into FOLDER, unless that is there already.
"""

import gzip
import itertools
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import gwframe
import h5py
import numpy as np
from gwframe.types import Compression

START = 1_240_000_000
SECONDS = 4096
ROUNDS = 3


def hdf5(path, detector, start, strain, rate):
    with h5py.File(path, "w") as file:
        dataset = file.create_dataset("strain/Strain", data=strain, chunks=(8192,), compression="gzip")
        dataset.attrs.update(Xstart=start, Xspacing=1 / rate)
        file["meta/Detector"] = detector


def frames(length_s, compression):
    def write(path, detector, start, strain, rate):
        with gwframe.FrameWriter(path, compression=compression, compression_level=1) as writer:
            for number, part in enumerate(strain.reshape(-1, length_s * rate)):
                writer.write({f"{detector}:SIMULATED_STRAIN": part}, start + number * length_s, rate)

    return write


def text(path, detector, start, strain, rate):
    with gzip.open(path, "wt", compresslevel=1) as file:
        file.write(
            f"# Gravitational wave strain for SIMULATED for {detector}\n# This file has {rate} samples per second\n"
        )
        file.write(f"# starting GPS {start} duration {SECONDS}\n")
        for second in strain.reshape(-1, rate):
            file.write(("%.16e\n" * rate) % tuple(second.tolist()))


FORMS = {
    "hdf5": hdf5,
    "one-frame": frames(SECONDS, Compression.GZIP),
    "4096-frames": frames(1, Compression.GZIP),
    "zero-suppressed": frames(SECONDS, Compression.ZERO_SUPPRESS_WORD_8),
    "text": text,
}
# A form, its sample rate, and how many files each detector has.
CASES = [(form, 4096, 1) for form in FORMS]
CASES += [(form, rate, count) for rate, count in [(4096, 4), (16384, 1)] for form in ("hdf5", "one-frame")]


def cost(command):
    """The seconds of the processor and of the clock, and the megabytes."""
    started, peak_mb = time.monotonic(), 0
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
        # The peak that wait4 reports would include this script's own.
        if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{child.pid}/status").read_text()):
            peak_mb = int(found[1]) * 1024 / 1e6
        time.sleep(0.01)
    assert ended[1] == 0, command
    return ended[2].ru_utime + ended[2].ru_stime, time.monotonic() - started, peak_mb


def main(program, folder):
    for form, rate, count in CASES:
        files = []
        for number, detector in itertools.product(range(count), ["H1", "L1"]):
            files.append(Path(folder, f"{detector}-{rate}-{form}-{number}"))
            if not files[-1].exists():
                strain = 1e-21 * np.random.default_rng(len(files)).normal(size=SECONDS * rate)
                FORMS[form](files[-1], detector, START + number * SECONDS, strain, rate)
        command = [program, "fold", *files, "--simulated", "--threads", "2", "--force", "--out", Path(folder, "folded")]
        processor_s, clock_s, peak_mb = np.min([cost(command) for _ in range(ROUNDS)], axis=0)
        costs = f"{processor_s:.1f} s of the processor, {clock_s:.1f} s of the clock, {peak_mb:.0f} MB"
        print(f"{form}, {count * SECONDS} s at {rate} Hz: {costs}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
