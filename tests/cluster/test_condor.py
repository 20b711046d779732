"""A plan as HTCondor's bindings read it. With no pool, the test runs each job in a folder with only what it is sent."""

import os
import shutil
import subprocess
from graphlib import TopologicalSorter

import pytest
from peers.gwosc_server import SETTINGS, START, from_gwosc
from peers.same_fold import assert_same_fold

# No configuration of this machine may lead to a pool.
os.environ["CONDOR_CONFIG"] = "/dev/null"
import htcondor2


def read_dag(path):
    """The submit file and the retries of each job, and the jobs in an order that their parents allow."""
    files, retries, parents = {}, {}, {}
    for line in path.read_text().splitlines():
        match line.split():
            case ["JOB", name, file]:
                files[name], parents[name] = file, []
            case ["RETRY", name, count]:
                retries[name] = int(count)
            case ["PARENT", *names, "CHILD", name]:
                parents[name] += names
            case ["CATEGORY", _, _] | ["MAXJOBS", _, _] | ["#", *_] | []:
                pass
            case _:
                pytest.fail(line)
    # Reversed, so that the order of the lines is of no help.
    return [(files[name], retries[name]) for name in TopologicalSorter(dict(reversed(parents.items()))).static_order()]


def bytes_in(folder):
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def run_in_sandbox(job, plan, sandbox):
    assert job["should_transfer_files"] == "YES" and job["preserve_relative_paths"] == "true"
    for name in [job["executable"], *job["transfer_input_files"].split(", ")]:
        (sandbox / name).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if (plan / name).is_dir() else shutil.copy)(plan / name, sandbox / name)
    subprocess.run([sandbox / job["executable"]], cwd=sandbox, env={"PATH": os.defpath}, check=True)
    assert bytes_in(sandbox) <= int(job["request_disk"].removesuffix("MB")) << 20
    shutil.copytree(sandbox / job["transfer_output_files"], plan / job["transfer_output_files"])
    shutil.rmtree(sandbox)


@pytest.mark.parametrize("source", ["files", "gwosc"])
def test_the_jobs_give_the_single_fold_with_no_shared_disk(skyhum, archive, simulated_run, monkeypatch, source):
    (skyhum.folder / "veto, $(x).txt").write_text(f"{START + 700} {START + 900}\n")
    local, veto = ["fold", simulated_run, *SETTINGS], ["--veto", "veto, $(x).txt"]
    skyhum.succeeds(*local, *veto, "--out", "single")
    fold = local if source == "files" else from_gwosc(archive, "--detectors", "H1,L1,V1")
    skyhum.succeeds(*fold, *veto, "--plan", "condor", "--span", 0.01, "--out", "plan")

    plan = skyhum.folder / "plan"
    monkeypatch.chdir(plan)
    with (plan / "site.sub").open("a") as site:
        site.write("accounting_group = stochastic\n")
    for file, retries in read_dag(plan / "fold.dag"):
        job = htcondor2.Submit((plan / file).read_text())
        assert retries == 3 and job["accounting_group"] == "stochastic"
        run_in_sandbox(job, plan, skyhum.folder / "sandbox")
    assert_same_fold(plan / "folded", skyhum.folder / "single")
    assert len(list((plan / "digests").glob("*.skyhum"))) == 3
