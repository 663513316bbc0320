"""Drives the workbench in Chromium or Firefox, as a user does."""

import base64
import os
import shutil
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from support import program

from heatkpi.workbench.serving import HOST, server_for

_PATIENCE = 240
_QUIET = ("--disable-background-networking", "--disable-component-update", "--disable-sync")
# In Firefox, a script of the driver would import its own copies of the page's modules.
PROBE = b"""
    import * as editor from "./editor.js";
    import * as work from "./project.js";
    import {quick} from "./python.js";
    Object.assign(window, {probe: {editor, work, quick}});
"""


@contextmanager
def serving(files):
    with server_for(files, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def _driver(browser, downloads):
    """With both programs named, Selenium downloads nothing."""
    webdriver = pytest.importorskip("selenium.webdriver")
    if browser == "firefox":
        options = webdriver.FirefoxOptions()
        options.binary_location = program("firefox-esr", "firefox")
        options.set_preference("browser.download.folderList", 2)
        options.set_preference("browser.download.dir", str(downloads))
        options.set_preference("pdfjs.disabled", True)
        options.add_argument("--headless")
        return webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver")))
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium", "chromium-browser", "google-chrome")
    # Else a second download needs a click before it, which the choice of a file by a test lacks.
    allowed = {"profile.default_content_setting_values.automatic_downloads": 1}
    options.add_experimental_option(
        "prefs", {"download.default_directory": str(downloads), **allowed}
    )
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in ("--headless", "--disable-gpu", *_QUIET, *["--no-sandbox"] * is_root):
        options.add_argument(flag)
    return webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver")))


@contextmanager
def visiting(browser, server, downloads, path=""):
    with _driver(browser, downloads) as driver:
        driver.set_window_size(1280, 800)
        driver.set_script_timeout(_PATIENCE)
        page = Page(driver, f"http://{HOST}:{server.server_port}/{path}", downloads)
        page.load()
        yield page


def _with_enter(text):
    """Only Chromium's driver takes a line end for the key."""
    return text.replace("\n", "\ue007")


class Page:
    def __init__(self, driver, address, downloads):
        self.driver, self.address, self.downloads = driver, address, downloads

    def load(self, address=None):
        self.driver.get("about:blank")
        self.driver.get(address or self.address)
        self.run("""
            window.mishaps = [];
            addEventListener("error", (event) => mishaps.push(event.message));
            addEventListener("unhandledrejection", (event) => mishaps.push(String(event.reason)));
            addEventListener("securitypolicyviolation", (event) => mishaps.push(event.blockedURI));
            const script = document.createElement("script");
            document.head.append(Object.assign(script, {type: "module", src: "probe.js"}));
            await new Promise((onload, onerror) => Object.assign(script, {onload, onerror}));
        """)
        self.find("#methods button", is_shown=False)

    def run(self, script, *arguments):
        return self.driver.execute_script(f"return (async () => {{ {script} }})()", *arguments)

    def until(self, condition, what="", is_hopeful=True):
        """While it is hopeful, an error on the page ends the waiting."""
        deadline, pause = time.monotonic() + _PATIENCE, 0.05
        while not (found := condition()):
            error = self.text("#notices .is-error")
            assert not (error and is_hopeful), error
            assert time.monotonic() < deadline, f"{what} did not come"
            # Asking often would cost more processor time than the work itself.
            time.sleep(pause := min(1.5 * pause, 1))
        return found

    def find(self, selector, words="", is_shown=True):
        """Waits for an element with these words."""
        script = """
            const [selector, words, isShown] = arguments;
            return [...document.querySelectorAll(selector)].find((each) =>
                (!isShown || each.checkVisibility()) && each.textContent.includes(words));
        """
        return self.until(
            lambda: self.run(script, selector, words, is_shown), f"{selector} {words}"
        )

    def text(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return "\n".join(self.run(script, selector))

    def click(self, selector, words=""):
        from selenium import common

        # The page may draw a list anew between the search and the click. The driver's error
        # depends on the step of the click at which that happens.
        redrawn = (
            common.StaleElementReferenceException,
            common.ElementNotInteractableException,
            common.ElementClickInterceptedException,
        )

        def is_clicked():
            with suppress(*redrawn):
                self.find(selector, words).click()
                return True

        self.until(is_clicked, f"a click on {selector} {words}")

    def press(self, *keys):
        self.driver.switch_to.active_element.send_keys(*map(_with_enter, keys))

    def fill(self, **values):
        """The fields of the open dialog."""
        for name, value in values.items():
            field = self.find(f"dialog [name={name}]")
            if field.tag_name == "input":
                field.clear()
            field.send_keys(_with_enter(value))

    def choose(self, selector, *files):
        self.find(selector, is_shown=False).send_keys("\n".join(map(str, files)))

    def drop(self, file):
        script = """
            const dataTransfer = new DataTransfer();
            const bytes = Uint8Array.from(atob(arguments[1]), (each) => each.charCodeAt(0));
            dataTransfer.items.add(new File([bytes], arguments[0]));
            const event = new Event("drop", {bubbles: true, cancelable: true});
            document.body.dispatchEvent(Object.assign(event, {dataTransfer}));
        """
        self.run(script, file.name, base64.b64encode(file.read_bytes()).decode())

    def leave(self):
        self.run("document.getElementById('notices').replaceChildren()")
        if self.run("return !document.getElementById('work').hidden"):
            self.find("#kept", "Saved")
            self.click("#leave")
        self.find("#starter")

    def start(self, name="demo"):
        self.leave()
        field = self.find("#starter-name")
        field.clear()
        field.send_keys(_with_enter(f"{name}\n"))
        self.find("#result[aria-busy=false]", "3.5")

    def project(self, key):
        return self.run("return window.probe.work.project[arguments[0]]", key)

    def put_cursor(self, marked):
        """At the | in a piece of the open file."""
        file = self.project("file")
        text = self.project("files")[file]
        before = text[: text.index(marked.replace("|", "")) + marked.index("|")].split("\n")
        place = {"file": file, "line": len(before), "column": len(before[-1]) + 1, "width": 0}
        self.run("window.probe.editor.goTo(arguments[0])", place)

    def downloaded(self, action):
        """The one file that an action downloads."""
        shutil.rmtree(self.downloads, ignore_errors=True)
        self.downloads.mkdir()
        action()

        def whole():
            files = list(Path(self.downloads).iterdir())
            is_whole = len(files) == 1 and files[0].suffix in (".zip", ".docx", ".pdf", ".xlsx")
            return is_whole and files[0].stat().st_size and files[0]

        return self.until(whole, "the download")
