"""Which Rust file takes names from which, with re-exports followed to the file that defines a name."""

import re
from pathlib import Path

TEST_FILES = {"tests", "tests.rs", "testing.rs", "samples.rs", "typescript.rs"}
USE = re.compile(r"(?m)^\s*(pub(?:\([^)]*\))? )?use ([^;]+);")


def sources(root, skipped=()):
    """Each file under `root` with its code, less comments and tests."""
    for path in sorted(root.rglob("*.rs")):
        file = path.relative_to(root)
        if not (TEST_FILES | set(skipped)) & set(file.parts):
            code = re.split(r"(?m)^#\[cfg\(.*\btest\b.*\nmod \w+ \{", path.read_text(encoding="utf-8"))[0]
            yield file, re.sub(r"(?m)^\s*//.*", "", code)


def paths_in(tree):
    """The paths in a `use` tree such as `a::{b, c::{self, d}}`."""
    tree = re.sub(r"\s+", "", re.sub(r" as \w+", "", tree))
    prefixes, path = [()], ()
    for token in re.findall(r"\w+|[{},]", tree + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + path)
        elif token in ",}" and path:
            whole = prefixes[-1] + path
            yield whole[:-1] if whole[-1] == "self" else whole
        if token == "}":
            prefixes.pop()
        path = () if token in "{}," else (*path, token)


def module_of(file):
    parts = file.with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts


class Crate:
    def __init__(self, files):
        self.files = {module_of(Path(file)): file for file in files}
        self.code = {module_of(Path(file)): code for file, code in files.items()}
        self.names = {
            module: {path[-1]: path for _, tree in USE.findall(code) for path in paths_in(tree)}
            for module, code in self.code.items()
        }

    def home(self, module, path, followed=()):
        """The module that defines the first item on `path`, as `module` spells it; None if another crate does."""
        for index, name in enumerate(path):
            if name in ("crate", "super", "self"):
                module = {"crate": (), "super": module[:-1], "self": module}[name]
            elif (*module, name) in self.code:
                module = (*module, name)
            elif name in self.names[module] and (module, name) not in followed:
                return self.home(module, self.names[module][name] + path[index + 1 :], (*followed, (module, name)))
            else:
                return module if index > 0 else None
        return module

    def imports(self):
        """For each file, those from which its own code takes a name."""
        graph = {}
        for module, code in self.code.items():
            body = USE.sub("", code)
            paths = [tuple(path.split("::")) for path in re.findall(r"\b\w+(?:::\w+)+", body)]
            paths += [path for name, path in self.names[module].items() if re.search(rf"\b{name}\b(?!::)", body)]
            # A trait is imported for its methods, and need not be named again.
            paths += [path for public, tree in USE.findall(code) if not public for path in paths_in(tree)]
            homes = {self.home(module, path) for path in paths} - {None, module}
            graph[self.files[module]] = {self.files[home] for home in homes}
        return graph


def circles(graph):
    """Each set of files that all reach one another."""

    def reach(file):
        seen, waiting = set(), [file]
        while waiting:
            new = graph[waiting.pop()] - seen
            seen |= new
            waiting += new
        return seen

    reached = {file: reach(file) for file in graph}
    found = {frozenset(other for other in reached[file] if file in reached[other]) for file in graph}
    return sorted(sorted(map(str, circle)) for circle in found if circle)
