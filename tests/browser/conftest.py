"""The generated site in Chromium and Firefox, opened from a folder as its readers open it."""

import os
import re
import shutil
from functools import cache
from pathlib import Path

import pytest
from filelock import FileLock

from heatkpi.publish.site.build import site_files

AXE = Path(__file__).parent / "node_modules/axe-core/axe.min.js"
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
DESKTOP = {"viewport": {"width": 1280, "height": 900}}
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}


@pytest.fixture(scope="module")
def browser():
    """Playwright holds the thread's event loop, so it must end before other tests need one."""
    playwright = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        pytest.skip("needs Chromium on PATH")
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=program)
        yield chromium
        chromium.close()


def write_site(registry, names, folder):
    for name, content in site_files(registry._calculations, names).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture(scope="session")
def publish(tmp_path_factory):
    """Writes the site of some of a registry's methods, and gives its folder."""
    return lambda registry, names: write_site(registry, names, tmp_path_factory.mktemp("site"))


@pytest.fixture(scope="session")
def site(registry, tmp_path_factory):
    """The site of all shipped methods. It takes minutes, so the workers of a run share one.

    HEATKPI_TEST_SITE names a folder that `heatkpi docs` wrote, to use in its place.
    """
    if given := os.environ.get("HEATKPI_TEST_SITE"):
        return Path(given).resolve()
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "shipped-site"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            write_site(registry, registry.methods, tmp_path_factory.mktemp("site")).rename(folder)
    return folder


def address_of(request, path, fragment):
    file = path if Path(path).is_absolute() else request.getfixturevalue("site") / path
    return Path(file).as_uri() + (f"#{fragment.removeprefix('#')}" if fragment else "")


@pytest.fixture(scope="module")
def window(browser):
    """A desk's window or a phone's. A new tab in it costs a fraction of a new window."""

    @cache
    def context_for(phone):
        context = browser.new_context(**(PHONE if phone else DESKTOP))
        # The window would close with its last tab.
        context.new_page()
        return context

    return context_for


@pytest.fixture
def visit(window, request):
    """Opens a page of `site`, or any file. A console error or a network request fails the test."""
    pages, faults = [], []

    def guard(route):
        faults.append(f"request for {route.request.url}")
        route.abort()

    def open_page(path, phone=False, fragment=""):
        pages.append(page := window(phone).new_page())
        page.route(re.compile("^(?!file:)"), guard)
        page.on("console", lambda entry: entry.type == "error" and faults.append(entry.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(address_of(request, path, fragment))
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture(scope="session")
def firefox():
    """Selenium's driver, because Playwright can drive only its own build of Firefox."""
    webdriver = pytest.importorskip("selenium.webdriver")
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    geckodriver = shutil.which("geckodriver")
    if not (program and geckodriver):
        pytest.skip("needs Firefox and geckodriver on PATH")
    options = webdriver.FirefoxOptions()
    options.binary_location = program
    options.enable_bidi = True
    options.add_argument("--headless")
    # With both programs named, Selenium downloads nothing.
    with webdriver.Firefox(options, webdriver.FirefoxService(geckodriver)) as driver:
        driver.implicitly_wait(20)
        driver.set_page_load_timeout(60)
        yield driver


@pytest.fixture
def visit_in_firefox(firefox, request):
    """As `visit`, but gives Selenium's driver, which has one page. An error fails the test."""
    faults = []
    script = firefox.script
    errors = script.add_javascript_error_handler(lambda entry: faults.append(entry.text))
    messages = script.add_console_message_handler(
        lambda entry: entry.level == "error" and faults.append(entry.text)
    )

    def open_page(path, phone=False, fragment=""):
        # A change of the fragment alone would not load the page again.
        firefox.get("about:blank")
        firefox.browsing_context.set_viewport(
            context=firefox.current_window_handle,
            viewport=(PHONE if phone else DESKTOP)["viewport"],
        )
        firefox.get(address_of(request, path, fragment))
        return firefox

    yield open_page
    firefox.get("about:blank")
    script.remove_javascript_error_handler(errors)
    script.remove_console_message_handler(messages)
    assert faults == []


@pytest.fixture(scope="session")
def axe():
    """Gives a page's serious and critical findings."""
    if not AXE.is_file():
        pytest.skip("needs axe-core: run npm install in tests/browser")

    def findings(page):
        page.evaluate(AXE.read_text("utf-8"))
        # Its preloading fetches style sheets, which a page in a folder may not do.
        found = page.evaluate(
            "axe.run({preload: false, resultTypes: ['violations']}).then(run => run.violations)"
        )
        return [
            f"{each['id']}: {node['html'][:200]}"
            for each in found
            if each["impact"] in ("serious", "critical")
            for node in each["nodes"]
        ]

    return findings


@pytest.fixture(scope="session")
def overflow():
    """Gives the pixels by which a page is wider than its window."""
    return lambda page: (
        page.evaluate("document.documentElement.scrollWidth") - page.viewport_size["width"]
    )
