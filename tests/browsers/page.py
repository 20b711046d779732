"""The page, as a person uses it."""

import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from drivers import Browser
from PIL import Image

PATIENCE_S = 90
# WebDriver's code for the key.
PAGE_DOWN = "\ue00f"

# Work often begins in the frame after its cause, so a state counts only if it lasts for some frames.
LASTING_STATE = """
    const state = () => document.querySelector('main').dataset.state;
    return (async () => {
        const first = state();
        for (let frame = 0; frame < 5; frame++) {
            await new Promise(requestAnimationFrame);
            if (state() !== first) return 'changing';
        }
        return first;
    })();
"""

FIGURES = """
    return [...document.querySelectorAll(arguments[0] + ' canvas[role=img]')].map((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        return [canvas.getAttribute('aria-label'), new Set(new Uint32Array(data.buffer)).size];
    });
"""

DROP = """
    const picker = document.getElementById('desktop');
    const dataTransfer = new DataTransfer();
    for (const file of picker.files) dataTransfer.items.add(file);
    picker.remove();
    return ['dragover', 'drop'].every((type) => {
        const event = new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true });
        document.querySelector('main').dispatchEvent(event);
        return event.defaultPrevented;
    });
"""


def wait_for(what: str, condition: Callable[[], Any]) -> Any:
    """Returns the first true value of `condition`."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {PATIENCE_S} s for {what}"
        time.sleep(0.05)
    return value


class Page:
    def __init__(self, browser: Browser, url: str) -> None:
        self.browser = browser
        self.url = url
        self.run = browser.run

    def open(self, address: str = "") -> None:
        """Loads the page afresh, even if only the fragment differs."""
        self.browser.visit("about:blank")
        self.browser.visit(self.url + address)
        self.ready()

    def reload(self) -> None:
        self.browser.reload()
        self.ready()

    def ready(self) -> None:
        """Waits until the page is at rest, and checks that nothing has gone wrong."""
        wait_for("the page to come to rest", lambda: self.run(LASTING_STATE) in ("ready", "error") or self.faults())
        assert self.faults() == []
        assert self.texts("[role=alert]") == []
        assert self.texts("main[data-state=error]") == []

    def faults(self) -> list[str]:
        """Uncaught errors, console errors and breaches of the security policy, since the test began."""
        return self.run("return sessionStorage.getItem('faults') ?? ''").splitlines()

    def set_size(self, width: int, height: int) -> None:
        """Sets the size that the page has, inside the window's toolbars."""
        bars = self.run("return [outerWidth - innerWidth, outerHeight - innerHeight]")
        self.browser.resize(width + bars[0], height + bars[1])
        wait_for("the window's new size", lambda: self.run("return [innerWidth, innerHeight]") == [width, height])

    def texts(self, selector: str) -> list[str]:
        return self.run("return [...document.querySelectorAll(arguments[0])].map((each) => each.innerText)", selector)

    def click(self, xpath: str) -> None:
        element = self.browser.find(xpath)
        # At the window's edge, where a driver would scroll it to, something may lie over it.
        self.run("arguments[0].scrollIntoView({ block: 'center', behavior: 'instant' })", element)
        element.click()

    def press(self, button: str) -> None:
        self.click(f'//button[normalize-space()="{button}"]')
        self.ready()

    def press_key(self, key: str) -> None:
        self.browser.find("//body").send_keys(key)
        self.ready()

    def scroll_to(self, selector: str) -> None:
        self.run("document.querySelector(arguments[0]).scrollIntoView({ behavior: 'instant' })", selector)
        self.ready()

    def drawn_figures(self, within: str = "main") -> list[str]:
        """The descriptions of the figures. There must be some, and none may be waiting or blank."""
        figures = self.run(FIGURES, within)
        assert figures, f"{within} has no figure"
        for description, colours in figures:
            assert not description.endswith("not computed yet.")
            assert colours > 20, f"a figure has only {colours} colours: {description}"
        return [description for description, _ in figures]

    def drop(self, file: Path) -> None:
        """WebDriver cannot drag from the desktop, so a picker reads the file and a script sends the events."""
        self.run(
            "document.body.append(Object.assign(document.createElement('input'), { type: 'file', id: 'desktop' }))"
        )
        self.browser.find('//input[@id="desktop"]').send_keys(str(file))
        wait_for("the picker", lambda: self.run("return document.getElementById('desktop').files.length"))
        assert self.run(DROP), "the page did not take the drop"
        self.ready()

    def exported_summary(self) -> dict[str, Any]:
        self.press("Export JSON")
        name, text = self.run("const { name, blob } = watched.saved.pop(); return Promise.all([name, blob.text()])")
        assert name == "summary.json"
        return json.loads(text)

    def picture_of(self, selector: str) -> Image.Image:
        """What the screen shows of an element, with a margin of a few pixels."""
        self.ready()
        box = self.run("return document.querySelector(arguments[0]).getBoundingClientRect().toJSON()", selector)
        return self.browser.screenshot().crop((box["left"] - 4, box["top"] - 4, box["right"] + 4, box["bottom"] + 4))
