"""A plan on a real Slurm."""

import tempfile
from pathlib import Path

import pytest
from peers.gwosc_server import SETTINGS, answer, file_name, from_gwosc
from peers.same_fold import assert_same_fold
from slurm import running_slurm


@pytest.fixture(scope="module")
def slurm():
    # The path of a socket must be short.
    with tempfile.TemporaryDirectory() as folder, running_slurm(Path(folder)) as running:
        yield running


def submit(slurm, plan):
    submitted = slurm.run("sh", plan / "submit.sh", "--partition=all")
    assert submitted.returncode == 0, submitted.stderr


def logs(plan):
    return {path.stem: path.read_text() for path in (plan / "logs").glob("*.log")}


def test_a_plan_in_which_one_job_fails_once_gives_the_single_fold(slurm, skyhum, archive, single_fold):
    plan = skyhum.folder / 'it\'s a "plan" $HOME\n'
    skyhum.succeeds(*from_gwosc(archive, "--detectors", "H1,L1,V1", "--plan", "slurm", "--span", 0.01, "--out", plan))
    archive.faults[file_name("L1", 85)].append(answer(404))
    submit(slurm, plan)
    assert "still in the queue" in slurm.run("sh", plan / "submit.sh").stderr
    slurm.wait_for_jobs()

    assert sum(log.count("404 Not Found") for log in logs(plan).values()) == 1
    assert "join2-1" in logs(plan)
    assert_same_fold(plan / "folded", single_fold)
    assert len(list((plan / "digests").glob("*.skyhum"))) == 3


@pytest.mark.parametrize("name", ["100%j", "a\\b"])
def test_a_folder_whose_name_slurm_would_change_is_refused(slurm, skyhum, simulated_run, name):
    skyhum.succeeds("fold", simulated_run, *SETTINGS, "--plan", "slurm", "--out", name)
    refused = slurm.run("sh", skyhum.folder / name / "submit.sh")
    assert refused.returncode == 1 and "move this folder" in refused.stderr


def test_a_job_that_keeps_failing_ends_the_plan_until_it_is_submitted_again(slurm, skyhum, simulated_run, single_fold):
    plan = skyhum.folder / "plan"
    skyhum.succeeds("fold", simulated_run, *SETTINGS, "--plan", "slurm", "--span", 0.5, "--out", plan)
    link = plan / "strain/fold-2" / file_name("H1", 85)
    target = link.readlink()
    link.unlink()
    link.symlink_to("unmounted")
    submit(slurm, plan)
    slurm.wait_for_jobs()
    assert logs(plan)["fold-2"].count("error: strain/fold-2/") == 4
    assert sorted(logs(plan)) == ["fold-1", "fold-2"]

    link.unlink()
    link.symlink_to(target)
    submit(slurm, plan)
    slurm.wait_for_jobs()
    assert logs(plan)["fold-1"].count("Wrote") == 1
    assert_same_fold(plan / "folded", single_fold)
