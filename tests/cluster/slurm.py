"""A Slurm of one node, which listens only on loopback and keeps all its files in one folder."""

import getpass
import os
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
# A job that goes back into the queue waits until its credential has expired, which takes 120 s by default.
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=8 RealMemory=8000
PartitionName=all Nodes=node Default=YES
"""


def free_ports(count):
    with ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in sockets]


def listening_addresses(port):
    """As Linux writes them: 0100007F is 127.0.0.1."""
    tables = [table for table in (Path("/proc/net/tcp"), Path("/proc/net/tcp6")) if table.exists()]
    rows = [line.split() for table in tables for line in table.read_text().splitlines()[1:]]
    return {row[1].split(":")[0] for row in rows if row[3] == "0A" and row[1].endswith(f":{port:04X}")}


def wait_until(condition, what):
    deadline = time.monotonic() + 600
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.2)


class Slurm:
    def __init__(self, folder):
        self.folder = folder
        # Nothing may lead to another cluster.
        self.environment = {key: os.environ[key] for key in os.environ if not key.startswith(("SLURM", "SBATCH"))}
        self.environment["SLURM_CONF"] = str(folder / "slurm.conf")

    def run(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, check=False)

    def wait_for_jobs(self):
        def is_empty():
            queue = self.run("squeue", "--noheader")
            return queue.returncode == 0 and not queue.stdout

        wait_until(is_empty, "the queue to empty")

    @contextmanager
    def daemon(self, *command):
        with (self.folder / f"{command[0]}.log").open("w") as log:
            process = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
        try:
            yield process
        finally:
            process.terminate()
            process.wait()


@contextmanager
def running_slurm(folder):
    slurm, ports, user = Slurm(folder), free_ports(2), getpass.getuser()
    # With NoInAddrAny the daemons listen at the address of the machine's name.
    host, addresses = socket.gethostname().split(".")[0], socket.gethostbyname_ex(socket.gethostname())[2]
    assert all(each.startswith("127.") for each in addresses), f"let {host} stand for 127.0.0.1 in /etc/hosts"
    configuration = CONFIGURATION.format(host=host, address=addresses[0], ports=ports, user=user, folder=folder)
    (folder / "slurm.conf").write_text(configuration)
    (folder / "munge.key").touch(0o600)
    (folder / "munge.key").write_bytes(os.urandom(128))
    files = {"socket": "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
    with ExitStack() as stack:
        munge = [f"--{option}={folder}/munge.{ending}" for option, ending in files.items()]
        stack.enter_context(slurm.daemon("munged", "--foreground", "--force", *munge))
        wait_until((folder / "munge.socket").exists, "munged")
        stack.enter_context(slurm.daemon("slurmctld", "-D"))
        stack.enter_context(slurm.daemon("slurmd", "-D", "-N", "node", "-d", shutil.which("slurmstepd")))
        for port in ports:
            wait_until(lambda port=port: listening_addresses(port), f"Slurm, whose logs are in {folder}")
            assert all(len(each) == 8 and each.endswith("7F") for each in listening_addresses(port))
        stack.callback(slurm.wait_for_jobs)
        stack.callback(slurm.run, "scancel", "--user", user)
        yield slurm
