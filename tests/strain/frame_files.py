"""Frame files as LALSuite and gwframe write them. Run it to write the samples of tests/samples again."""

import ctypes
import re
import struct
import subprocess
import zlib
from pathlib import Path

import gwframe
import lalframe
import numpy as np
from gwframe.types import Compression
from gwpy.timeseries import TimeSeries, TimeSeriesDict

START = 1_240_000_000
LITTLE_ENDIAN = 256
FORMATS = {"INT_2": "H", "INT_4": "I", "INT_8": "Q", "REAL_4": "f", "REAL_8": "d", "CHAR": "B"}


def write_gwframe(path, frames, compression=Compression.GZIP, kind="proc"):
    """`frames` pairs each frame's start with its channels: by name, the samples, their rate and perhaps a unit."""
    with gwframe.FrameWriter(path, compression=compression) as writer:
        for start, channels in frames:
            values, rate, *_ = next(iter(channels.values()))
            frame = gwframe.Frame(start=start, duration=len(values) / rate, name="simulated")
            for name, series in channels.items():
                frame.add_channel(name, *series, channel_type=kind, aux_mask=kind == "adc")
            writer.write_frame(frame)


def write_lalframe(path, channels, rate, kind="proc", start=START):
    """One frame, as GWpy writes it through LALSuite."""
    series = {
        name: TimeSeries(values, t0=start, sample_rate=rate, name=name, channel=name)
        for name, values in channels.items()
    }
    TimeSeriesDict(series).write(path, format="gwf.lalframe", type=kind)


def recompress(path, code):
    """Writes a file again with LALSuite's own FrameL, since LALSuite offers no choice of compression."""
    [library] = (Path(lalframe.__file__).parents[1] / "lalsuite.libs").glob("libframel*")
    framel = ctypes.CDLL(str(library))
    for function in framel.FrFileINew, framel.FrFileONew, framel.FrameRead:
        function.restype = ctypes.c_void_p
    old = path.rename(path.with_suffix(".old"))
    source = ctypes.c_void_p(framel.FrFileINew(bytes(old)))
    target = ctypes.c_void_p(framel.FrFileONew(bytes(path), code))
    while frame := framel.FrameRead(source):
        assert framel.FrameWrite(ctypes.c_void_p(frame), target) == 0
    framel.FrFileOEnd(target)
    framel.FrFileIEnd(source)
    old.unlink()


def structures(data):
    """Each structure of a little-endian file: its name, its start and its fields, as the file describes them.

    A field is its name, its type, its start and its end.
    """
    classes = {
        1: ("FrSH", [("name", "STRING"), ("class", "INT_2U"), ("comment", "STRING"), ("chkSum", "INT_4U")]),
        2: ("FrSE", [("name", "STRING"), ("class", "STRING"), ("comment", "STRING"), ("chkSum", "INT_4U")]),
    }
    start = 40
    while start < len(data):
        length, _, number = struct.unpack_from("<QBB", data, start)
        (title, layout), place, values, fields = classes[number], start + 14, {}, []
        for name, declared in layout:
            kind = re.match(r"PTR|STRING|CHAR|INT_\d|REAL_\d", declared)[0]
            counts = [int(size) if size.isdigit() else values[size] for size in re.findall(r"\[(\w+)]", declared)]
            # frameCPP counts what it does not list as 2³² − 1.
            for _ in range(0 if 2**32 - 1 in counts else 1 if kind == "CHAR" else int(np.prod(counts))):
                if kind == "STRING":
                    size = 2 + struct.unpack_from("<H", data, place)[0]
                    values[name] = data[place + 2 : place + size - 1].decode()
                elif kind in ("PTR", "CHAR"):
                    size = 6 if kind == "PTR" else int(np.prod(counts))
                else:
                    size = struct.calcsize(FORMATS[kind])
                    [values[name]] = struct.unpack_from("<" + FORMATS[kind], data, place)
                fields.append((name, kind, place, place + size))
                place += size
        assert place == start + length, title
        if title == "FrSH":
            described = classes[values["class"]] = (values["name"], [])
        elif title == "FrSE":
            described[1].append((values["name"], values["class"]))
        yield title, start, fields, values
        start += length


def compressions(path):
    """The codes that a file's vectors have."""
    return {
        values["compress"] - LITTLE_ENDIAN for title, *_, values in structures(path.read_bytes()) if title == "FrVect"
    }


def cksum(data):
    return int(subprocess.run(["cksum"], input=data, capture_output=True, check=True).stdout.split()[0]).to_bytes(4)


def make_big_endian(path, dtype):
    """Turns every number of a file round, as no library here writes so. All its samples are of one type."""
    old = path.read_bytes()

    def turned(data, sizes):
        ends = np.cumsum(sizes)
        return b"".join(data[end - size : end][::-1] for end, size in zip(ends, sizes, strict=True)) + data[ends[-1] :]

    def turned_words(data):
        return np.frombuffer(data + bytes(-len(data) % np.dtype(dtype).itemsize), dtype).byteswap().tobytes()

    new, moved = old[:12] + turned(old[12:40], [2, 4, 8, 4, 8]), {}
    for title, start, fields, values in structures(old):
        moved[start], parts = len(new), []
        for name, kind, first, end in fields:
            sizes = {"STRING": [2], "PTR": [2, 4], "CHAR": [0]}.get(kind, [end - first])
            parts.append([name, turned(old[first:end], sizes)])
            if title == "FrTOC" and name.startswith(("position", "nFirst")) and any(old[first:end]):
                parts[-1][1] = moved[int.from_bytes(old[first:end], "little")].to_bytes(8)
        changes = {}
        if title == "FrVect":
            code, data = values["compress"] - LITTLE_ENDIAN, dict(parts)["data"]
            data = zlib.compress(turned_words(zlib.decompress(data))) if code in (1, 3) else turned_words(data)
            changes = {"compress": code.to_bytes(2), "nBytes": len(data).to_bytes(8), "data": data}
        elif title == "FrEndOfFile":
            size = len(new) + len(old) - start
            contents = size - moved[len(old) - values["seekTOC"]]
            changes = {"nBytes": size.to_bytes(8), "seekTOC": contents.to_bytes(8), "chkSumFrHeader": cksum(new[:40])}
        body = b"".join(changes.get(name, part) for name, part in parts if name not in ("chkSum", "chkSumFile"))
        is_last = title == "FrEndOfFile"
        whole = (18 + len(body) + 4 * is_last).to_bytes(8) + turned(old[start + 8 : start + 14], [1, 1, 4]) + body
        new += whole + cksum(whole)
    path.write_bytes(new + cksum(new))


def write_samples(folder):
    """The numbers are those of `sample_values` in src/formats/gwf/tests/samples.rs."""
    index = np.arange(128)
    counts = np.where(index // 32 == 1, 7, index * index % 41 - 20)
    channels = {f"H1:{dtype.__name__}": counts.astype(dtype) for dtype in (np.int16, np.int32, np.int64)}
    channels |= {"H1:float32": (counts / 4).astype(np.float32), "H1:SIMULATED_STRAIN": counts * 1e-21}
    write_lalframe(folder / "frames_lalframe.gwf", channels, 64)
    recompress(folder / "frames_lalframe.gwf", 8)

    def second(number):
        parts = {name: (values[64 * number :][:64], 64) for name, values in channels.items()}
        return START + number, parts | {"H1:SIMULATED_DQMASK": (np.int32([3 - 2 * number]), 1, "0:DATA 1:CBC_CAT1")}

    for name, compression, kind in [
        ("suppressed", "ZERO_SUPPRESS_OTHERWISE_GZIP", "sim"),
        ("differences", "DIFF_GZIP", "adc"),
    ]:
        write_gwframe(folder / f"frames_gwframe_{name}.gwf", map(second, [0, 1]), Compression[compression], kind)


if __name__ == "__main__":
    write_samples(Path(__file__).parents[1] / "samples")
