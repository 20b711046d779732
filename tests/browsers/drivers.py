"""Firefox and WebKitGTK behind one interface. Each sends whatever is not for loopback to `proxy_port`."""

import io
import os
import shutil
from pathlib import Path
from typing import Any, Protocol

from marionette_driver.marionette import Marionette
from PIL import Image, ImageGrab
from selenium import webdriver
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.file_detector import UselessFileDetector

# Selenium would wait for ever for a browser that has stalled.
ANSWER_TIMEOUT_S = 60

# These add to Marionette's own, which turn off updates, health reports, portal checks and remote settings.
FIREFOX_PREFERENCES = {
    "app.normandy.enabled": False,
    "browser.newtab.preload": False,
    "browser.newtabpage.enabled": False,
    "browser.safebrowsing.downloads.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "network.dns.disablePrefetch": True,
    "network.proxy.allow_bypass": False,
    "network.proxy.failover_direct": False,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.type": 1,  # The proxy that is given here.
    "network.trr.mode": 5,  # No DNS over HTTPS.
    "toolkit.telemetry.enabled": False,
    "toolkit.telemetry.unified": False,
    "ui.prefersReducedMotion": 0,
}


class Element(Protocol):
    def click(self) -> None: ...

    def send_keys(self, keys: str, /) -> None: ...


class Browser(Protocol):
    def visit(self, url: str) -> None: ...

    def reload(self) -> None: ...

    def run(self, script: str, *arguments: Any) -> Any:
        """Runs the body of a function in the page. A promise that it returns is awaited."""

    def find(self, xpath: str) -> Element: ...

    def resize(self, width: int, height: int) -> None:
        """Sets the size of the whole window, toolbars and all."""

    def screenshot(self) -> Image.Image:
        """The part of the page that is in the window."""

    def quit(self) -> None: ...


def installed(program: str) -> str:
    path = shutil.which(program)
    if path is None:
        raise FileNotFoundError(f"{program} is not installed; `make test-browsers` installs it")
    return path


class Firefox:
    def __init__(self, folder: Path, proxy_port: int) -> None:
        # Without this, a release of Firefox ignores the preference that turns off its remote settings.
        os.environ["MOZ_REMOTE_SETTINGS_DEVTOOLS"] = "1"
        proxy = {"network.proxy.http_port": proxy_port, "network.proxy.ssl_port": proxy_port}
        self.session = Marionette(
            bin=installed("firefox-esr"),
            app="fxdesktop",
            port=0,
            headless=True,
            prefs=FIREFOX_PREFERENCES | proxy,
            workspace=str(folder),
            gecko_log=str(folder / "firefox.log"),
        )
        self.session.start_session()

    def visit(self, url: str) -> None:
        self.session.navigate(url)

    def reload(self) -> None:
        self.session.refresh()

    def run(self, script: str, *arguments: Any) -> Any:
        return self.session.execute_script(script, arguments, sandbox=None)

    def find(self, xpath: str) -> Element:
        return self.session.find_element("xpath", xpath)

    def resize(self, width: int, height: int) -> None:
        self.session.set_window_rect(width=width, height=height)

    def screenshot(self) -> Image.Image:
        return Image.open(io.BytesIO(self.session.screenshot(format="binary", full=False))).convert("RGB")

    def quit(self) -> None:
        self.session.quit(in_app=False, clean=True)
        self.session.cleanup()


class WebKit:
    def __init__(self, folder: Path, proxy_port: int) -> None:
        if not os.environ.get("DISPLAY"):
            raise RuntimeError("WebKitGTK needs a screen; run the tests under xvfb-run, as `make test-browsers` does")
        # With its driver started here, Selenium has no use for Selenium Manager. These make sure that it stays silent.
        os.environ.update(SE_OFFLINE="true", SE_AVOID_STATS="true")
        homes = {f"XDG_{kind}_HOME": str(folder) for kind in ("CACHE", "CONFIG", "DATA")}
        # A virtual screen has no graphics card and no accessibility bus.
        plain = {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "NO_AT_BRIDGE": "1", "GDK_BACKEND": "x11"}
        self.service = webdriver.WebKitGTKService(
            installed("WebKitWebDriver"), log_output=str(folder / "webkit.log"), env=os.environ | homes | plain
        )
        options = webdriver.WebKitGTKOptions()
        proxy = f"127.0.0.1:{proxy_port}"
        options.set_capability(
            "proxy", {"proxyType": "manual", "httpProxy": proxy, "sslProxy": proxy, "noProxy": ["127.0.0.1"]}
        )
        self.service.start()
        url = self.service.service_url
        connection = ClientConfig(url, timeout=ANSWER_TIMEOUT_S)
        try:
            self.session = webdriver.Remote(
                url, options=options, client_config=connection, file_detector=UselessFileDetector()
            )
        except Exception:
            self.service.stop()
            raise

    def visit(self, url: str) -> None:
        self.session.get(url)

    def reload(self) -> None:
        self.session.refresh()

    def run(self, script: str, *arguments: Any) -> Any:
        return self.session.execute_script(script, *arguments)

    def find(self, xpath: str) -> Element:
        return self.session.find_element("xpath", xpath)

    def resize(self, width: int, height: int) -> None:
        self.session.set_window_size(width, height)

    def screenshot(self) -> Image.Image:
        # The driver's own screenshot hangs with compositing off. The page fills the foot of the window.
        window = self.session.get_window_rect()
        width, height = self.run("return [innerWidth, innerHeight]")
        left, bottom = window["x"], window["y"] + window["height"]
        return ImageGrab.grab((left, bottom - height, left + width, bottom), xdisplay=os.environ["DISPLAY"])

    def quit(self) -> None:
        try:
            self.session.quit()
        finally:
            self.service.stop()


BROWSERS = {"firefox": Firefox, "webkit": WebKit}
