"""`skyhum fold --gwosc` against a stand-in for GWOSC. All its strain is simulated."""

import subprocess
import threading
import time
from contextlib import contextmanager

import pytest
from conftest import PROGRAM
from gwosc_server import FILE_S, SETTINGS, SLOTS, START, answer, archive, file_name, from_gwosc, simulated_run
from same_fold import assert_same_fold, summary

__all__ = ["archive", "simulated_run"]

# Three files of each of H1 and L1 are enough for most tests.
SHORT = ["--start", START + 300.5, "--end", START + 2500]


def fold_local(skyhum, run, *more, detectors="HL", without=()):
    files = [file for file in run.iterdir() if file.name[0] in detectors and file.name not in without]
    skyhum.succeeds("fold", *files, *SETTINGS, *more, "--out", "local")
    return skyhum.folder / "local"


def downloads(skyhum):
    return list((skyhum.folder / "out/skyhum-unfinished/strain").iterdir())


@contextmanager
def killed_while_downloading(skyhum, archive, arguments, detector, slot):
    """Runs the block while skyhum waits for the second half of a file, and then sends SIGKILL."""
    name, killed = file_name(detector, slot), threading.Event()
    archive.faults[name].append(lambda handler, name: (handler.file(name, share=0.5), killed.wait()))
    part = skyhum.folder / f"out/skyhum-unfinished/strain/{detector}-{START + FILE_S * slot}.hdf5.part"
    process = subprocess.Popen([PROGRAM, *arguments], cwd=skyhum.folder, stdout=subprocess.DEVNULL)
    try:
        while not (part.exists() and part.stat().st_size == archive.sent[name] > 0):
            assert process.poll() is None
            time.sleep(0.005)
        yield
    finally:
        process.kill()
        process.wait()
        killed.set()


def test_a_fold_that_is_killed_twice_is_the_fold_of_the_local_files(skyhum, archive, simulated_run):
    command = from_gwosc(archive, "--detectors", "H1,L1,V1", "--out", "out")
    with killed_while_downloading(skyhum, archive, command, "L1", 3):
        assert "another skyhum is folding into out" in skyhum.run(*command).stderr
    refusal = skyhum.run(*command, "--f-min", 21, "--force").stderr
    assert "differs in f_min" in refusal and " ".join(command) in refusal
    with killed_while_downloading(skyhum, archive, command, "H1", 86):
        assert len(downloads(skyhum)) <= 3 * 3
    assert [path.name for path in (skyhum.folder / "out").iterdir()] == ["skyhum-unfinished"]

    printed = skyhum.succeeds(*command, "--threads", 1, "--memory", 1)
    assert "Going on from GPS" in printed and "To download: 2 files" in printed and "SIMULATED" in printed
    assert [path.name for path in skyhum.folder.iterdir()] == ["out"]
    assert_same_fold(skyhum.folder / "out", fold_local(skyhum, simulated_run, detectors="HLV"))
    # No byte came twice, and none of the file that no other detector is near.
    wanted = [file for file in simulated_run.iterdir() if file.name != file_name("H1", 20)]
    assert archive.sent == {file.name: file.stat().st_size for file in wanted}


def test_a_null_run_between_a_start_and_an_end_is_that_of_the_local_files(skyhum, archive, simulated_run):
    # The shift brings L1's file 5 beside H1's file 4.
    span = ["--start", START + 3500.25, "--end", START + 84 * FILE_S + 500, "--time-shift", -300]
    skyhum.succeeds(*from_gwosc(archive, *span, "--out", "out"))
    assert_same_fold(skyhum.folder / "out", fold_local(skyhum, simulated_run, *span))
    assert file_name("H1", 0) not in archive.requests


def test_a_dry_run_reads_all_pages_and_downloads_nothing(skyhum, archive):
    printed = skyhum.succeeds(*from_gwosc(archive, "--dry-run"))
    assert f"To download: {len(SLOTS['H1']) + len(SLOTS['L1']) - 1} files" in printed
    assert archive.requests == {"runs": 1, "strain-files": 3 + 2}
    assert list(skyhum.folder.iterdir()) == []


def test_a_busy_server_a_cut_connection_and_damage_on_the_way_change_nothing(skyhum, archive, simulated_run):
    names = [file_name(detector, slot) for detector in ("H1", "L1") for slot in range(3)]
    content = [(simulated_run / name).read_bytes() for name in names]
    archive.faults["strain-files"] += [answer(429, Retry_After=0), answer(503)]
    archive.faults[names[0]] += [answer(429, Retry_After=0)]
    archive.faults[names[1]] += [lambda handler, name: handler.file(name, share=0.3)] * 2
    archive.faults[names[2]] += [answer(200, b"<p>Back soon", Content_Type="text/html"), answer(200, b"Back soon")]
    archive.faults[names[3]] += [answer(200, content[3][:500_000], Content_Length=None)]
    archive.faults[names[4]] += [answer(200, content[4][:500_000] + b"?" + content[4][500_001:])]
    archive.faults[names[5]] += [answer(200, content[4])]
    printed = skyhum.succeeds(*from_gwosc(archive, *SHORT, "--out", "out"))
    for cause in ("429", "connection broke", "a web page", "not HDF5", "truncated", "it holds L1 from GPS"):
        assert cause in printed
    assert [archive.requests[name] for name in names] == [2, 3, 3, 2, 2, 2]
    assert archive.sent[names[1]] == len(content[1])
    assert_same_fold(skyhum.folder / "out", fold_local(skyhum, simulated_run, *SHORT))


@pytest.mark.parametrize("is_damaged", [False, True])
def test_a_missing_file_stops_the_fold_unless_it_is_skipped_and_named(skyhum, archive, simulated_run, is_damaged):
    name, command = file_name("L1", 1), from_gwosc(archive, *SHORT, "--out", "out")
    fault = answer(200, (simulated_run / name).read_bytes()[:-9]) if is_damaged else answer(404)
    archive.faults[name] += [fault] * 9
    stopped = skyhum.run(*command)
    assert stopped.returncode == 1 and name in stopped.stderr and "--skip-missing" in stopped.stderr
    assert name in skyhum.succeeds(*command, "--skip-missing")
    assert archive.requests[file_name("L1", 0)] == 1
    assert_same_fold(skyhum.folder / "out", fold_local(skyhum, simulated_run, *SHORT, without=[name]))
    skyhum.succeeds("fold", "--add", "out", "--out", "sum")
    for folder in ("out", "sum"):
        assert sum(name in warning for warning in summary(skyhum.folder / folder)["warnings"]) == 1


def test_an_error_page_is_never_skipped_as_a_missing_file(skyhum, archive):
    archive.faults[file_name("H1", 0)] += [answer(200, b"Back soon")] * 9
    assert "it is not HDF5" in skyhum.fails(*from_gwosc(archive, *SHORT, "--skip-missing", "--out", "deep/out"))


def test_a_finished_fold_is_replaced_only_by_force(skyhum, archive):
    command = from_gwosc(archive, "--end", START + 500, "--out", "out")
    skyhum.succeeds(*command)
    assert "--force" in skyhum.fails(*command)
    assert archive.requests[file_name("H1", 0)] == 1
    skyhum.succeeds(*command, "--force")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--detectors", "H1,X1"], 2, "unknown detector"),
        (["--detectors", "H1,h1"], 2, "two detectors"),
        (["--detectors", "H1,K1"], 1, "no strain of K1, only of H1, L1, V1"),
        (["--rate", 16], 1, "no 16 kHz files of H1 or L1"),
        (["--start", 1_400_000_000], 1, "SIM lasts from GPS"),
        (["--start", START + 2000, "--end", START + 1000], 2, "must be before the end"),
        (["--start", START + 4600, "--end", START + 5600], 1, "no two detectors have strain at the same time"),
        (["--f-min", 3000], 2, "range is empty"),
        (["strain"], 2, "cannot be used with"),
    ],
)
def test_a_mistake_is_named_before_any_download(skyhum, archive, arguments, status, message):
    assert message in skyhum.fails(*from_gwosc(archive, *arguments), status=status)
    assert not archive.sent


def test_a_wrong_run_or_list_is_named(skyhum, archive):
    assert 'no run "O9"; it has SIM' in skyhum.fails("fold", "--gwosc", "O9", "--url", archive.url)
    circle = f'{{"results": [], "next": "{archive.url}/api/v2/runs"}}'.encode()
    for body, message in [
        (b"<p>Hello", "does not answer as GWOSC does"),
        (circle, "in a circle"),
        (b'{"results": [], "next": null, "results_count": 3}', "hold 0 of 3"),
    ]:
        archive.faults["runs"] = [answer(200, body)] * 2
        assert message in skyhum.fails(*from_gwosc(archive))
