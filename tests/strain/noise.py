"""Simulated strain with a real detector's troubles: steep noise, strong lines and loud glitches."""

import h5py
import numpy as np

START_GPS = 1_240_000_000
RATE_HZ = 4096
# A calibration line, the mains and a violin mode: frequency and amplitude.
LINES = [(15.1, 3e-20), (60.0, 4e-23), (503.3, 1e-21)]


def psd(hertz):
    """Roughly Advanced LIGO's in O3."""
    hertz = np.maximum(hertz, 6.0)
    return 1.4e-47 * ((35 / hertz) ** 8 + (50 / hertz) ** 2 + 1 + (hertz / 500) ** 2)


def coloured(random, seconds, rate_hz=RATE_HZ):
    count = seconds * rate_hz
    hertz = np.fft.rfftfreq(count, 1 / rate_hz)
    white = np.fft.rfft(random.standard_normal(count))
    strain = np.fft.irfft(white * np.sqrt(psd(hertz) * rate_hz / 2), count)
    times = np.arange(count) / rate_hz
    for line_hz, amplitude in LINES:
        if line_hz < rate_hz / 2:
            strain += amplitude * np.sin(2 * np.pi * (line_hz * times + random.random()))
    return strain


def add_glitches(random, strain, snrs=(1000, 30_000), rate_hz=RATE_HZ):
    """Adds a sine-Gaussian to each minute, with an SNR that is even in its logarithm. Returns their times."""
    times = np.arange(-rate_hz, rate_hz) / rate_hz
    peaks_s = 60 * np.arange(len(strain) // rate_hz // 60) + 30.0
    peaks_s += random.uniform(-26, 26, len(peaks_s))
    for peak_s in peaks_s:
        hertz, snr = random.uniform(40, 200), np.exp(random.uniform(*np.log(snrs)))
        width_s = 1 / hertz
        amplitude = snr * np.sqrt(psd(hertz) / (width_s * np.sqrt(np.pi / 2)))
        first = round(peak_s * rate_hz) - rate_hz
        shape = np.exp(-((times / width_s) ** 2)) * np.cos(2 * np.pi * hertz * times)
        strain[first : first + len(times)] += amplitude * shape
    return START_GPS + peaks_s


def write(path, detector, strain, rate_hz=RATE_HZ, **storage):
    """As GWpy saves a series."""
    with h5py.File(path, "w") as file:
        series = file.create_dataset(f"{detector}:SIMULATED_STRAIN", data=strain, **storage)
        series.attrs.update(x0=float(START_GPS), dx=1 / rate_hz, xunit="s", name=series.name[1:])
    return path
