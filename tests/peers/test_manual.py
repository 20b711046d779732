"""Runs the commands of the manual and of each --help. docs/architecture.md says how they are found and shrunk."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import gwosc_server
import manual
import pytest
import stand_ins
from conftest import PROGRAM
from manual import PAGES, ROOT

DOWNLOAD = "# needs the download"
LARGEST_NSIDE = 4
PACKAGE_TEST = "www/tests/browser/package.spec.ts"
VERSION = re.search(r'(?m)^version = "(.*)"', manual.text_of("Cargo.toml"))[1]
# What a line that is run may start with.
RUNNABLE = re.compile(r"(skyhum|mkdir|source) |\(cd \S+ && pystoch\)")
# A line of `sh` that is in neither list fails, and so does any of these programs in another kind of block.
PROGRAMS = re.compile(r"(\$ )?(skyhum|make|cargo|npm|npx|node|pip|git|fuzz/run|scripts/\S+)( [\w.-]|$)")
# Commands that build or test the project cannot run inside its tests. Each must be in the file that runs it.
RUN_ELSEWHERE = {
    r"cargo install --locked --(path|git) \S+": ("scripts/check-install", r"(?m)^check \w+ --\1 "),
    r"cargo run (?:--release )?--example (\w+).*": ("Cargo.toml", r'name = "\1"\ntest = true'),
    r"cargo bench --bench (\w+)": ("Cargo.toml", r'bench\]\]\nname = "\1"'),
    r"cargo (test|bench)\b.*": ("Makefile", r"cargo \1 --locked"),
    r"cargo build(?: --release)?": (".github/workflows/release.yml", "cargo build --release"),
    r"cargo doc\b.*": (".github/workflows/test.yml", "cargo doc "),
    r"cargo (install|package)": ("scripts/check-install", r"cargo \1 "),
    r"npm ci": ("Makefile", "npm ci"),
    r"npm (pack) \./pkg": (PACKAGE_TEST, r"npm\('\1'"),
    rf"npm (install) \./skyhum-{VERSION}\.tgz": (PACKAGE_TEST, r"npm\('\1'"),
    r"scripts/check-install": (".github/workflows/test.yml", "scripts/check-install"),
    r"\(cd \S+ && sh submit\.sh\b.*\)": ("tests/cluster/test_slurm.py", r"submit\.sh"),
    r"\(cd \S+ && condor_submit_dag fold\.dag\)": ("tests/cluster/test_condor.py", r"fold\.dag"),
    r"fuzz/run TARGET.*": ("fuzz/run", "Usage: fuzz/run TARGET"),
}


def check_flags(command):
    """Fails unless skyhum has the command and each of its flags."""
    name, *rest = command.split()[1:] or ["COMMAND"]
    if name.isupper() or name.startswith("-"):
        return
    assert name in manual.commands(), command
    assert {word.split("=")[0] for word in rest if word.startswith("--")} <= manual.flags(name), command


def check_run_elsewhere(command):
    if command.startswith("make "):
        subprocess.run(["make", "--dry-run", *command.split()[1:]], cwd=ROOT, capture_output=True, check=True)
        return
    for pattern, (file, evidence) in RUN_ELSEWHERE.items():
        if found := re.fullmatch(pattern, command):
            wanted = evidence.replace(r"\1", found[1]) if found.groups() else evidence
            assert re.search(wanted, manual.text_of(file)), f"{file} does not run {command}"
            return
    pytest.fail(f"no test runs {command}")


def shrunk(command, servers):
    """The same command, small enough to be quick, and with the stand-ins for Zenodo and GWOSC."""
    if not command.startswith("skyhum "):
        return command
    _, name, *rest = command.split(" ", 2)
    added = []
    if name == "fetch":
        added += ["--url", servers["zenodo"]]
    if "--gwosc" in command:
        rest = [re.sub(r"--gwosc[ =]\S+", f"--gwosc {gwosc_server.RUN}", rest[0])]
        added += ["--url", servers["gwosc"], "--f-max", "22", "--simulated"]
    if name == "simulate" and "--f-max" not in command:
        added += ["--f-max", "22"]
    if name in ("map", "bands") and "--simulate" in command and not re.search("--f-m|--edges", command):
        added += ["--f-max", "100"]
    # A job file has its own nside, which is capped when the file is saved.
    if name in manual.commands() and name != "run" and "--nside" in manual.flags(name) and "--nside" not in command:
        added += ["--nside", str(LARGEST_NSIDE)]
    return capped(" ".join(["skyhum", name, *added, *rest]))


def capped(text):
    return re.sub(r"(nside =? ?)(\d+)", lambda found: f"{found[1]}{min(int(found[2]), LARGEST_NSIDE)}", text)


class Reader:
    """Follows a page from top to bottom, in a folder of its own."""

    def __init__(self, folder, programs, servers):
        self.folder, self.servers, self.has_fetched = folder, servers, False
        path = os.pathsep.join([str(programs), str(Path(sys.executable).parent), os.environ["PATH"]])
        self.environment = os.environ | {"PATH": path, "HOME": str(folder), "MPLBACKEND": "agg"}

    def follow(self, language, code):
        if language == "sh":
            for line in manual.lines(code):
                self.type(line)
        elif language == "python":
            self.run([sys.executable, "-c", code])
        else:
            assert not any(map(PROGRAMS.match, manual.lines(code))), f"commands belong in a block of sh: {code}"
            if file := re.match(r"# ([\w/-]+\.\w+)\n", code):
                (self.folder / file[1]).write_text(capped(code), encoding="utf-8")

    def type(self, line):
        command = re.sub(r"\s+#.*", "", line)
        is_fetch = command.startswith("skyhum fetch") or "--gwosc" in command
        assert not is_fetch or DOWNLOAD in line, f"mark it with {DOWNLOAD}: {line}"
        assert command.count("skyhum ") <= command.startswith("skyhum "), f"give each skyhum a line: {line}"
        self.has_fetched |= is_fetch
        if DOWNLOAD in line and not self.has_fetched and command.startswith("skyhum "):
            check_flags(command)
        elif RUNNABLE.match(command):
            self.run(["bash", "-o", "pipefail", "-c", shrunk(command, self.servers)])
        else:
            check_run_elsewhere(command)

    def run(self, arguments):
        done = subprocess.run(arguments, cwd=self.folder, env=self.environment, capture_output=True, check=False)
        assert done.returncode == 0, f"{arguments[-1]}\n{done.stderr.decode()}"


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    stand_ins.write_inputs(folder)
    return folder


@pytest.fixture(scope="module")
def servers(tmp_path_factory):
    run = tmp_path_factory.mktemp("run")
    gwosc_server.write_run(run)
    with stand_ins.zenodo() as zenodo, gwosc_server.gwosc(run) as gwosc:
        yield {"zenodo": zenodo, "gwosc": gwosc.url}


@pytest.fixture
def reader(tmp_path, tmp_path_factory, servers):
    programs = tmp_path_factory.mktemp("bin")
    (programs / "skyhum").symlink_to(PROGRAM)
    return Reader(tmp_path, programs, servers)


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_of_a_page_work_in_their_order(page, reader, inputs):
    shutil.copytree(inputs, reader.folder, dirs_exist_ok=True)
    for language, code in manual.blocks(page):
        assert language != "js" or page in manual.text_of(PACKAGE_TEST), "no test runs this page's scripts"
        reader.follow(language, code)


@pytest.mark.parametrize("command", [None, *manual.commands()])
def test_the_example_of_each_help_works(command, reader, inputs):
    script = manual.examples(command)
    assert f"skyhum {command or ''}" in script
    # Only strain is something that skyhum cannot make for itself.
    shutil.copytree(inputs / "strain", reader.folder / "strain")
    reader.follow("sh", script)


@pytest.mark.parametrize("page", PAGES)
def test_what_a_page_mentions_exists(page):
    every_flag = set().union(*map(manual.flags, manual.commands()))
    for span in manual.spans(page):
        if span.startswith("skyhum "):
            check_flags(span)
        elif re.match(r"--\w", span):
            assert re.match(r"[\w-]+", span)[0] in every_flag, span
        elif PROGRAMS.match(span) and " " in span:
            check_run_elsewhere(span)
        elif re.fullmatch(r"(src|tests|docs|examples|scripts|benches|pkg/examples|www/src|\.github)/[\w./-]+", span):
            assert (ROOT / span).exists(), span


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for link in manual.links(page):
        file, _, anchor = link.partition("#")
        target = (ROOT / page).parent / file if file else ROOT / page
        assert target.exists() and (not anchor or anchor in manual.anchors(target)), link


def test_every_page_and_command_is_listed():
    assert set(PAGES[1:]) <= set(manual.links("README.md"))
    assert set(manual.commands()) <= set(re.findall(r"(?m)^\| \[?`(\w+)`", manual.text_of("docs/commands.md")))


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("sh", "skyhum map --no-such-flag"),
        ("sh", "skyhum map missing"),
        ("sh", f"skyhum map release --no-such-flag {DOWNLOAD}"),
        ("sh", "skyhum fetch"),
        ("sh", "skyhum fold --gwosc O3a"),
        ("sh", "make no-such-target"),
        ("sh", "cargo run --example no_such_example"),
        ("sh", "no-such-program"),
        ("text", "$ skyhum map data"),
        ("python", "assert False"),
    ],
)
def test_a_command_that_is_wrong_or_unknown_fails(reader, language, code):
    with pytest.raises((AssertionError, subprocess.CalledProcessError, pytest.fail.Exception)):
        reader.follow(language, code)


def test_bash_completes_commands_and_their_flags(skyhum):
    def completed(*words):
        ask = (
            'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _skyhum skyhum "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"'
        )
        script = f"{skyhum.succeeds('completions', 'bash')}\n{ask}"
        (skyhum.folder / "ask").write_text(script, encoding="utf-8")
        return subprocess.check_output(["bash", skyhum.folder / "ask", "skyhum", *words], text=True).split()

    assert completed("dig") == ["digest"]
    assert completed("map", "--hub") == ["--hubble"]
    assert completed("map", "--example", "") == ["gw150914"]
    for shell in ("zsh", "fish", "powershell", "elvish"):
        assert "hubble" in skyhum.succeeds("completions", shell)
