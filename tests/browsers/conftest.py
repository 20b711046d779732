"""Tests of the built page in Firefox and WebKit. SKYHUM_SITE names the site's folder, and SKYHUM_BIN the program."""

import os
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import pytest

# The helpers assert too, and should explain a failure as a test does.
pytest.register_assert_rewrite("page")

from drivers import BROWSERS, Browser
from hosts import DeadEnd, Site, serving
from page import Page

ROOT = Path(__file__).parents[2]
PROGRAM = Path(os.environ.get("SKYHUM_BIN") or ROOT / "target/debug/skyhum").resolve()
SITE = Path(os.environ.get("SKYHUM_SITE") or ROOT / "www/dist").resolve()


@pytest.fixture(scope="session", params=BROWSERS)
def browser(request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Browser]:
    assert (SITE / "index.html").is_file(), f"{SITE} holds no site; `make site` builds one"
    with serving(DeadEnd) as proxy_port:
        started = BROWSERS[request.param](tmp_path_factory.mktemp(request.param), proxy_port)
        yield started
        started.quit()


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """Each test has a port of its own, and so an empty store and no service worker."""
    with serving(partial(Site, directory=SITE)) as port:
        opened = Page(browser, f"http://127.0.0.1:{port}/")
        opened.set_size(1280, 800)
        yield opened
        faults = opened.faults()
        browser.visit("about:blank")
    assert faults == []


@pytest.fixture(scope="session")
def skyhum(tmp_path_factory: pytest.TempPathFactory) -> Callable[..., Path]:
    """Runs the program, and returns the folder of its output."""

    def run(*arguments: str | Path) -> Path:
        out = tmp_path_factory.mktemp("skyhum") / "out"
        subprocess.run([PROGRAM, *arguments, "--out", out, "--quiet"], check=True)
        return out

    return run
