"""The generated site in a headless Chromium, opened from a folder as its readers open it."""

import shutil
from pathlib import Path

import pytest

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


@pytest.fixture(scope="session")
def publish(tmp_path_factory):
    """Writes the site of some of a registry's methods, and gives its folder."""

    def write(registry, names):
        folder = tmp_path_factory.mktemp("site")
        for name, content in site_files(registry._calculations, names).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        return folder

    return write


@pytest.fixture(scope="session")
def site(publish, registry):
    return publish(registry, registry.methods)


@pytest.fixture
def visit(browser, request):
    """Opens a page of `site`, or any file. A console error or a network request fails the test."""
    contexts, faults = [], []

    def guard(route):
        faults.append(f"request for {route.request.url}")
        route.abort()

    def open_page(path, phone=False, fragment="", **options):
        file = path if Path(path).is_absolute() else request.getfixturevalue("site") / path
        context = browser.new_context(**(PHONE if phone else DESKTOP), **options)
        contexts.append(context)
        context.route(lambda url: not url.startswith("file:"), guard)
        page = context.new_page()
        page.on("console", lambda entry: entry.type == "error" and faults.append(entry.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(Path(file).as_uri() + (f"#{fragment.removeprefix('#')}" if fragment else ""))
        return page

    yield open_page
    for context in contexts:
        context.close()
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
