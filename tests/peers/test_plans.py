"""The jobs of `skyhum fold --plan`, run without a scheduler. tests/cluster/ gives them to Slurm and HTCondor."""

import re
import shutil
import subprocess

import pytest
from gwosc_server import SETTINGS, START, archive, file_name, from_gwosc, simulated_run
from gwpy.timeseries import TimeSeries
from same_fold import assert_same_fold

__all__ = ["archive", "simulated_run"]

AWKWARD = 'it\'s "$(touch made)" `x`, %j *\n;'
STAGES = ["fold-1", "fold-2", "join1-1", "digest-1"]


def jobs_in_order(plan):
    arrays = re.findall(r"(?m)^submit (\w+) --array=1-(\d+)", (plan / "submit.sh").read_text(encoding="utf-8"))
    return [f"jobs/{stage}-{index + 1}.sh" for stage, count in arrays for index in range(int(count))]


def run(plan, job):
    return subprocess.run(["sh", job], cwd=plan, capture_output=True, text=True, check=False)


def run_all(plan):
    for job in jobs_in_order(plan):
        done = run(plan, job)
        assert done.returncode == 0, (job, done.stderr)


def test_the_jobs_for_local_files_give_the_single_fold_whatever_the_files_are_called(skyhum, simulated_run):
    strain, veto = skyhum.folder / f"strain {AWKWARD}", skyhum.folder / f"veto {AWKWARD}"
    shutil.copytree(simulated_run, strain, ignore=shutil.ignore_patterns("V-*"))
    for detector, mark in (("H1", "$"), ("L1", "?")):
        (strain / file_name(detector, 1)).rename(strain / f"-{mark}{AWKWARD}.hdf5")
    veto.write_text(f"{START + 700} {START + 900}\n")
    settings = [strain, *SETTINGS, f"--veto=L1={veto}"]
    skyhum.succeeds("fold", *settings, "--out", "single")
    skyhum.succeeds("fold", *settings, "--plan", "slurm", "--span", 0.04, "--out", AWKWARD)
    veto.unlink()

    plan = skyhum.folder / AWKWARD
    # A join that is run too early fails, and a job that was killed has left files.
    assert run(plan, "jobs/join1-1.sh").returncode == 1
    (plan / "work/fold-2/.skyhum-unfinished-left").mkdir(parents=True)
    run_all(plan)
    assert_same_fold(plan / "folded", skyhum.folder / "single")
    assert len(list((plan / "digests").glob("*.skyhum"))) == 1
    assert not [*(plan / "work").iterdir(), *plan.rglob(".skyhum*"), *skyhum.folder.rglob("made")]

    (plan / "skyhum").unlink()
    run_all(plan)
    assert "a folder of its own" in skyhum.fails("fold", strain, "--plan", "slurm", "--out", plan, "--force")


def test_a_plan_for_gwosc_downloads_nothing_and_spends_no_job_on_a_break(skyhum, archive):
    arguments = from_gwosc(archive, "--plan", "slurm", "--span", 0.1, "--out", "plan")
    assert "Would write" in skyhum.succeeds(*arguments, "--dry-run")
    assert list(skyhum.folder.iterdir()) == []
    skyhum.succeeds(*arguments)
    assert jobs_in_order(skyhum.folder / "plan") == [f"jobs/{name}.sh" for name in STAGES]
    assert not archive.sent


def test_a_channels_name_stays_text(skyhum):
    names = [f"{detector}:{AWKWARD}" for detector in ("H1", "L1")]
    for name in names:
        TimeSeries([0.0] * 64_000, t0=START, sample_rate=64, name=name).write(skyhum.folder / "both.hdf5", append=True)
    skyhum.succeeds("fold", "both.hdf5", *(f"--channel={name}" for name in names), "--plan", "condor", "--out", "plan")
    assert run(skyhum.folder / "plan", "jobs/fold-1.sh").returncode == 0
    assert not list(skyhum.folder.rglob("made"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--plan", "pbs"], "slurm, condor"),
        (["--plan", "slurm", "--span", 0], "days"),
        (["--plan", "slurm", "--add"], "cannot be used with"),
        (["--span", 2], "--plan"),
        (["--retries", 2], "cannot be used with"),
        (["--detectors", "H1,L1"], "cannot be used with"),
    ],
)
def test_flags_that_do_not_fit_are_refused(skyhum, simulated_run, arguments, message):
    assert message in skyhum.fails("fold", simulated_run, *arguments, status=2)
