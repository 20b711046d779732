"""Folds the same simulated, glitchy strain with skyhum and with pygwb, gating in both, and compares time and Ω.

Usage: fold_beside_pygwb.py SKYHUM [SECONDS [OMEGA]]. pygwb's time leaves out its imports; skyhum's is the whole command.

pygwb does not put back the 8% of a background that these gates take. So the two cannot agree within their errors once
the background is over about 15σ; the default is 6σ.
"""

import json
import resource
import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from astropy.utils import data, iers

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/strain"))
import noise

DETECTORS = ("H1", "L1")
METRES_PER_MEGAPARSEC = 3.085677581491367e22
# pygwb's, from Planck 2018, in km/s/Mpc.
HUBBLE = 67.66
WANTED_RATIO = 30
WANTED_SPEED = 2000


def background(random: np.random.Generator, seconds: int, omega: float) -> list[np.ndarray]:
    """What each detector sees of an isotropic background with α = 0, by pygwb's overlap function."""
    from bilby.gw.detector import get_empty_interferometer
    from pygwb.orfs import calc_orf

    count, sites = seconds * noise.RATE_HZ, [get_empty_interferometer(name) for name in DETECTORS]
    hertz, coarse = np.fft.rfftfreq(count, 1 / noise.RATE_HZ), np.arange(1, noise.RATE_HZ / 2, 0.25)
    geometry = [getattr(site, part) for part in ("vertex", "x", "y") for site in sites]
    overlap = np.interp(hertz, coarse, calc_orf(coarse, *geometry))
    psd = omega * 3 * (1e3 * HUBBLE / METRES_PER_MEGAPARSEC) ** 2 / (10 * np.pi**2 * np.maximum(hertz, 10) ** 3)
    first, other = (np.fft.rfft(random.standard_normal(count)) * np.sqrt(psd * noise.RATE_HZ / 2) for _ in DETECTORS)
    return [np.fft.irfft(each) for each in (first, overlap * first + np.sqrt(1 - overlap**2) * other)]


def write_strain(folder: Path, seconds: int, omega: float) -> list[Path]:
    """Compressed, as GWOSC's files are."""
    random, paths = np.random.default_rng(2211), []
    for detector, signal in zip(DETECTORS, background(random, seconds, omega)):
        strain = signal + noise.coloured(random, seconds)
        noise.add_glitches(random, strain)
        paths.append(noise.write(folder / f"{detector}.hdf5", detector, strain, compression="gzip", chunks=(8192,)))
    return paths


def with_skyhum(program: str, paths: list[Path], out: Path) -> tuple[float, float, float]:
    """The median time of three runs, Ω and σ."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        subprocess.run([program, "fold", *paths, "--simulated", "--out", out, "--force", "--quiet"], check=True)
        times.append(time.perf_counter() - started)
    fold = json.loads((out / "fold.json").read_text())["folds"][0]
    omega, gates = fold["quality"]["omega"], [each["count"] for each in fold["quality"]["gates"].values()]
    print(f"skyhum: {fold['segments']} segments, gates {gates}")
    scale = (omega["hubble"] / HUBBLE) ** 2
    return float(np.median(times)), scale * omega["estimate"], scale * omega["sigma"]


def with_pygwb(paths: list[Path], seconds: int, out: Path) -> tuple[float, float, float]:
    """Its own pipeline with its defaults, and gating."""
    from loguru import logger

    logger.remove()
    # pygwb 1.5.1 uses this name, which NumPy 2 dropped.
    np.infty = np.inf
    pipeline = runpy.run_path(str(Path(sys.executable).parent / "pygwb_pipe"))["main"]
    settings = {
        "t0": noise.START_GPS,
        "tf": noise.START_GPS + seconds,
        "data_type": "local",
        "local_data_path": ",".join(f"{detector}:{path}" for detector, path in zip(DETECTORS, paths)),
        "channel": "SIMULATED_STRAIN",
        "input_sample_rate": noise.RATE_HZ,
        "gate_data": True,
        "output_path": out,
    }
    sys.argv = ["pygwb_pipe", *(word for key, value in settings.items() for word in (f"--{key}", str(value)))]
    started = time.perf_counter()
    pipeline()
    elapsed = time.perf_counter() - started
    with np.load(next(out.glob("point_estimate_sigma_*.npz"))) as saved:
        kept = len(saved["delta_sigma_times"]) - len(saved["badGPStimes"])
        print(f"pygwb: {kept} segments, gates {[len(saved[f'ifo_{number}_gates']) for number in (1, 2)]}")
        return elapsed, float(saved["point_estimate"]), float(saved["sigma"])


def main(program: str, seconds: str = "8192", injected: str = "5e-7") -> None:
    data.conf.allow_internet, iers.conf.auto_download = False, False
    with tempfile.TemporaryDirectory() as folder:
        paths = write_strain(Path(folder), int(seconds), float(injected))
        ours = with_skyhum(program, paths, Path(folder, "skyhum"))
        theirs = with_pygwb(paths, int(seconds), Path(folder, "pygwb"))
    print(f"{seconds} s of simulated H1 and L1 with a glitch a minute, and Ω = {injected}")
    for name, (elapsed, omega, sigma) in (("skyhum", ours), ("pygwb", theirs)):
        print(f"{name:7}{elapsed:8.2f} s  Ω = {omega:.3e} ± {sigma:.3e}")
    ratio, speed = theirs[0] / ours[0], int(seconds) / ours[0]
    print(f"skyhum is {ratio:.0f} times quicker, and {speed:.0f} times real time")
    print(f"pygwb's process took {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.1f} GB")
    if ratio < WANTED_RATIO or speed < WANTED_SPEED or abs(ours[1] - theirs[1]) > np.hypot(ours[2], theirs[2]):
        sys.exit(
            f"the aim is {WANTED_RATIO} times quicker, {WANTED_SPEED} times real time, and one Ω within the errors"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
