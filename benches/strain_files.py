"""The time and peak memory of `skyhum fold` on the same simulated strain in each kind of file. Linux only.

Usage: strain_files.py PROGRAM FOLDER [RATE]. It needs the packages of tests/strain/requirements.txt, and writes 4096 s
of two detectors into FOLDER in each form, unless they are there already.
"""

import gzip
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


def hdf5(path, detector, strain, rate):
    with h5py.File(path, "w") as file:
        dataset = file.create_dataset("strain/Strain", data=strain, chunks=(8192,), compression="gzip")
        dataset.attrs.update(Xstart=START, Xspacing=1 / rate)
        file["meta/Detector"] = detector


def frames(length_s, compression):
    def write(path, detector, strain, rate):
        with gwframe.FrameWriter(path, compression=compression, compression_level=1) as writer:
            for number, part in enumerate(strain.reshape(-1, length_s * rate)):
                writer.write({f"{detector}:SIMULATED_STRAIN": part}, START + number * length_s, rate)

    return write


def text(path, detector, strain, rate):
    with gzip.open(path, "wt", compresslevel=1) as file:
        file.write(
            f"# Gravitational wave strain for SIMULATED for {detector}\n# This file has {rate} samples per second\n"
        )
        file.write(f"# starting GPS {START} duration {SECONDS}\n")
        for second in strain.reshape(-1, rate):
            file.write(("%.16e\n" * rate) % tuple(second.tolist()))


FORMS = {
    "hdf5": hdf5,
    "one-frame": frames(SECONDS, Compression.GZIP),
    "4096-frames": frames(1, Compression.GZIP),
    "zero-suppressed": frames(SECONDS, Compression.ZERO_SUPPRESS_WORD_8),
    "text": text,
}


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


def main(program, folder, rate="4096"):
    # Text and the other compression add nothing at a higher rate but time.
    for form, write in list(FORMS.items())[: None if rate == "4096" else 2]:
        files = [Path(folder, f"{detector}-{rate}-{form}") for detector in ("H1", "L1")]
        for seed, path in enumerate(files):
            if not path.exists():
                strain = 1e-21 * np.random.default_rng(seed).normal(size=SECONDS * int(rate))
                write(path, path.name[:2], strain, int(rate))
        command = [program, "fold", *files, "--simulated", "--threads", "2", "--force", "--out", Path(folder, "folded")]
        processor_s, clock_s, peak_mb = np.min([cost(command) for _ in range(ROUNDS)], axis=0)
        print(
            f"{form:16} {processor_s:5.1f} s of processor, {clock_s:5.1f} s of the clock, {peak_mb:4.0f} MB", flush=True
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
