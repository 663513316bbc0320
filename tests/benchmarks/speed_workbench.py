"""Measures the workbench in Chromium: a first visit, and the time from a key press to its faults.

Each figure stands beside its limit. A time is the processor time of all the browser's processes
where Linux tells it, so that other work does not count. Elsewhere it is the time on the clock.
"""

import gzip
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from benchmarks.speed_timing import Bench, Figure, Unavailable
from workbench.browsing import PROBE, serving, visiting

import heatkpi
from heatkpi.workbench.build import workbench_files

MOST_BYTES = 20e6
_BACKSPACE = "\ue003"
# For each method: the limit in seconds, a file of formulas, and a place in a formula of it.
TYPING = {
    "tsm": (0.3, "05-package.yaml", "expr: |"),
    "task48": (1.0, "06-key-figures.yaml", "expr: |"),
}

# Types a name that is not declared, and ends when its fault is listed. With `isInPreview`, it first
# types a space, and the key comes just when the page asks for the preview of that edit.
_ARM = """
    const [name, isInPreview] = arguments;
    const type = (text) => document.execCommand("insertText", false, text);
    const faults = document.getElementById("faults");
    window.press = () => new Promise((resolve) => {
        const watch = new MutationObserver(() => {
            if (faults.textContent.includes(name)) resolve(watch.disconnect());
        });
        watch.observe(faults, {childList: true});
        window.held?.();
        window.held = null;
        type(`${name}*`);
    });
    if (!isInPreview) return;
    const post = Worker.prototype.postMessage;
    await new Promise((resolve) => {
        Worker.prototype.postMessage = function (message) {
            if (JSON.parse(message.request).action !== "view") return post.call(this, message);
            Worker.prototype.postMessage = post;
            window.held = () => post.call(this, message);
            resolve();
        };
        type(" ");
    });
"""


class _Counting(dict):
    """The server's files. `asked` are those that it has handed out."""

    def __init__(self, files):
        super().__init__(files)
        self.asked = []

    def __getitem__(self, name):
        self.asked.append(name)
        return super().__getitem__(name)


def browser_seconds() -> float:
    """Processor time of all processes below this one."""
    if not Path("/proc/self/stat").exists():
        return time.perf_counter()
    facts = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = path.read_text().rpartition(")")[2].split()
            facts[int(path.parent.name)] = int(fields[1]), sum(map(int, fields[11:15]))
    below = [os.getpid()]
    for parent in below:
        below += [pid for pid, (own, _) in facts.items() if own == parent]
    return sum(facts[pid][1] for pid in below[1:]) / os.sysconf("SC_CLK_TCK")


@contextmanager
def _visit(folder: Path):
    try:
        files = _Counting(workbench_files() | {"probe.js": PROBE})
        with serving(files) as server, visiting("chromium", server, folder) as page:
            yield page, files
    except (heatkpi.Error, pytest.skip.Exception) as reason:
        raise Unavailable(str(reason)) from None


def _key_press(page, file: str, place: str, is_in_preview: bool):
    def side() -> float:
        page.run("window.probe.editor.show(arguments[0])", file)
        page.put_cursor(place)
        page.find("#result[aria-busy=false]")
        time.sleep(2)
        page.run(_ARM, "nameless", is_in_preview)
        start = browser_seconds()
        page.run("await press()")
        seconds = browser_seconds() - start
        page.press(_BACKSPACE * (len("nameless*") + is_in_preview))
        page.find("#fault-count", "No faults")
        return seconds

    return side


def _sizes(files: _Counting) -> Iterator[Figure]:
    """The page asks for its service worker when it can calculate. That one fetches the rest."""
    needed = files.asked[: files.asked.index("offline.js")]
    for work, names, target in (
        ("a first visit, compressed", needed, 1),
        ("the same, and all for working offline", files.asked, None),
    ):
        size = sum(len(gzip.compress(files.get(name), 6)) for name in set(names))
        yield Figure(work, size, "the limit", MOST_BYTES, target, is_cost=True, is_memory=True)


def workbench(bench: Bench) -> Iterator[Figure]:
    with _visit(bench.folder) as (page, files):
        for method, (limit, file, place) in TYPING.items():
            page.leave()
            page.click("#methods button", method)
            page.find("#result[aria-busy=false] strong")
            if method == "tsm":
                page.run("await navigator.serviceWorker.ready")
                yield from _sizes(files)
            sides = (_key_press(page, file, place, each) for each in (False, True))
            times = bench.race(*sides, most_rounds=5)
            for words, seconds in zip(("", ", in a preview"), times, strict=True):
                work = f"key to faults, {method}{words}"
                yield Figure(work, seconds, "the limit", limit, 1, is_cost=True)
