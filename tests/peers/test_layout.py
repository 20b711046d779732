"""The library keeps the rules of docs/architecture.md."""

import re

import imports
import manual
import pytest
from manual import ROOT

LAYOUT = manual.text_of("docs/architecture.md").split("## Layout")[1].split("\n## ")[0]
FOLDERS = re.findall(r"(?m)^\| `src/(\w+)/(?:skyhum/)?`", LAYOUT)


def library():
    return imports.sources(ROOT / "src", skipped=["bin"])


def test_every_folder_is_described():
    assert sorted(FOLDERS) == sorted(path.name for path in (ROOT / "src").iterdir() if path.is_dir())


def test_a_folder_uses_only_those_above_it():
    uses = set()
    for file, code in library():
        for path in re.findall(r"\b(?:crate|super::super)::(\w+|\{[^;]*)", code):
            uses |= {(file, name) for name in re.findall(r"(?<!::)\b\w+", path) if name in FOLDERS}
    assert len(uses) > 100

    def place(file):
        """The files directly in src/ serve all folders, so they use none."""
        return FOLDERS.index(file.parts[0]) if len(file.parts) > 1 else -1

    assert [f"{file} uses {name}" for file, name in sorted(uses) if FOLDERS.index(name) > place(file)] == []


@pytest.mark.parametrize("root, skipped", [("src", ["bin"]), ("src/bin/skyhum", [])])
def test_no_files_import_each_other_in_a_circle(root, skipped):
    graph = imports.Crate(dict(imports.sources(ROOT / root, skipped))).imports()
    assert sum(map(len, graph.values())) > 2 * len(graph)
    assert imports.circles(graph) == []


def test_a_circle_is_found_through_re_exports_and_full_paths():
    files = {
        "lib.rs": "mod a; mod c;",
        "a/mod.rs": "mod b;\nmod d;\npub use b::{B, Other as Another};\npub use d::D;",
        "a/b.rs": "use super::D;\npub struct B(D);",
        "a/d.rs": "pub struct D(crate::c::C);",
        "c.rs": "use std::fmt;\nuse crate::{a::{B}};\npub struct C(B);",
    }
    assert imports.circles(imports.Crate(files).imports()) == [["a/b.rs", "a/d.rs", "c.rs"]]
    assert imports.circles(imports.Crate({**files, "c.rs": "pub struct C;"}).imports()) == []


def test_the_library_does_not_print_exit_read_the_clock_or_open_a_socket():
    forbidden = re.compile(r"\b(e?print(ln)?!|dbg!|std::(process|time|net)\b|io::std(out|err)\b)")
    assert [f"{file}: {found[0]}" for file, code in library() if (found := forbidden.search(code))] == []


def test_the_packaged_crate_has_every_file_that_it_includes():
    for path in (ROOT / "src").rglob("*.rs"):
        for name in re.findall(r'include_(?:str|bytes)!\(\s*"([^"]+)"', path.read_text(encoding="utf-8")):
            assert (path.parent / name).resolve().is_relative_to(ROOT.resolve() / "src"), f"{path}: {name}"
