"""Pages and documents are kept, and what comes from the cache equals what is written afresh."""

import os
import time
import warnings
from pathlib import Path

import numpy as np
import pytest

import heatkpi
from heatkpi import cache, jobs
from heatkpi.outputs.whole_folders import write_folder
from heatkpi.publish import kept

FILES = {
    "base": """
method: base
quantities:
  Q: {title: Heat, unit: kWh, range: {min: 1}}
  W: {title: Electricity, unit: kWh, range: {min: 1}}
  SPF: {title: Performance factor, expr: Q/W, number: "4"}
examples: {one: {inputs: {Q: 6, W: 2}, expect: {SPF: 3}}}
""",
    "user": """
method: user
quantities:
  cost: {title: Cost, expr: 2/base.SPF}
variants: {idle: {title: Idle, set: {base.Q: 5}}}
claims: {sign: {title: It is positive, statement: base.SPF > 0}}
""",
    "apart": """
method: apart
quantities:
  x: {title: Load}
  rating: {title: Rating, expr: 3*x, number: "7"}
""",
}
# Each edit, with the methods whose pages are written again. The edits add up.
EDITS = [
    ("apart", "3*x", "4*x", {"apart"}),
    ("base", "Q/W", "Q/W - 1", {"base", "user"}),
    ("user", "title: Idle", "title: At rest", {"base", "user"}),
    ("apart", "rating:", "SPF_lab:", {"apart", "base"}),
    ("apart", '"7"', '"7", differs_from: {base.SPF: See Eq. 7.}', {"apart", "base"}),
    ("apart", "title: Load", "title: Heat load", {"apart"}),
]


@pytest.fixture
def written(monkeypatch, empty_cache):
    """The methods that are written in this process, and not taken from the cache."""
    names, work = set(), kept._written
    monkeypatch.setattr(kept, "_written", lambda *given: names.add(given[2][1]) or work(*given))
    return names


@pytest.fixture
def docs(tmp_path, monkeypatch):
    """Writes the documents of these files, and gives their bytes by path."""
    (tmp_path / "f").mkdir()

    def write(files=FILES, *, fresh=False, **options):
        for name, text in files.items():
            (tmp_path / "f" / f"{name}.yaml").write_text(text, "utf-8")
        output = tmp_path / f"out{len(os.listdir(tmp_path))}"
        with monkeypatch.context() as patch:
            if fresh:
                patch.setenv("HEATKPI_CACHE", f"{output}-cache")
            heatkpi.load(tmp_path / "f").docs(output, **options)
        return {p.relative_to(output): p.read_bytes() for p in output.rglob("*") if p.is_file()}

    return write


def test_after_each_edit_the_kept_site_equals_a_fresh_one(docs, written):
    files, before = dict(FILES), docs()
    for name, old, new, again in EDITS:
        assert old in files[name]
        files[name] = files[name].replace(old, new)
        written.clear()
        site = docs(files)
        assert written == again, new
        assert before != site == docs(files, fresh=True), new
        before = site
    assert b'href="../apart/SPF_lab-7.html">Eq. 7</a>' in site[Path("base/SPF-7.html")]


@pytest.mark.parametrize("to", ["md", "docx"])
def test_a_document_is_written_again_only_if_its_method_or_a_used_one_changed(docs, written, to):
    first = docs(to=to)
    written.clear()
    assert (docs(to=to), written) == (first, set())
    files = FILES | {"base": FILES["base"].replace("Q/W", "Q/W - 1")}
    second = docs(files, to=to)
    assert written == {"base", "user"}
    assert first != second == docs(files, to=to, fresh=True)


def test_each_option_has_its_own_files(docs, empty_cache):
    files = {"apart": FILES["apart"].replace("3*x", "3.5*x")}
    options = [{}, {"decimal": ","}, {"lang": "de"}, {"annex": "B"}, {"annex": "C"}]
    assert len({docs(files, to="md", **each)[Path("apart.md")] for each in options}) == len(options)


def test_several_processes_write_in_the_callers_language(docs, monkeypatch, empty_cache):
    alone = docs(lang="de", decimal=".")
    monkeypatch.setattr(jobs, "_WORTH_SHARING", 0.1)
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    assert docs(lang="de", decimal=".", fresh=True) == alone


def test_a_file_that_stays_the_same_is_not_written_again(tmp_path):
    write_folder(tmp_path, {"same": "1", "other": "1"}, owner="html")
    os.utime(tmp_path / "same", (5, 5))
    write_folder(tmp_path, {"same": "1", "other": "2"}, owner="html")
    assert ((tmp_path / "same").stat().st_mtime, (tmp_path / "other").read_text()) == (5, "2")


def test_a_fresh_outcome_has_the_types_of_a_kept_one(empty_cache):
    job = jobs.Job("key", lambda: ((np.float64(2),), True), 0)
    assert repr([*jobs.outcomes([job])]) == repr([*jobs.outcomes([job])]) == "[(0, [2.0])]"


def test_the_cache_drops_what_was_unused_longest_when_it_is_too_large(empty_cache):
    for age, key in enumerate("abc"):
        cache.store(key, key * 1000, "shelf")
        os.utime(empty_cache / "shelf" / f"{key}.heatkpi", (age, age))
    cache.stored("a", "shelf")
    cache.trim("shelf", 10, most_bytes=2500)
    assert [key for key in "abc" if cache.stored(key, "shelf")] == ["a", "c"]


def test_nothing_is_kept_from_other_units_or_from_code_that_changed_meanwhile(
    tmp_path, monkeypatch, empty_cache
):
    before, job = [*cache.code_stamps()], jobs.Job("key", lambda: (1, True), 0)
    monkeypatch.setattr(cache, "data_folder", lambda name: tmp_path)
    (tmp_path / "units.txt").write_text("new")
    os.utime(tmp_path / "units.txt", ns=(0, time.time_ns()))
    assert [*cache.code_stamps()] != before
    assert (list(jobs.outcomes([job])), list(empty_cache.iterdir())) == ([(0, 1)], [])


def test_a_kept_document_follows_its_template_and_repeats_its_notices(docs, tmp_path, written):
    files, template = {"apart": FILES["apart"]}, tmp_path / "look.docx"

    def in_look_of(**options):
        template.write_bytes(docs(files, to="docx", **options)[Path("apart.docx")])
        with warnings.catch_warnings(record=True, action="always") as notices:
            made = docs(files, template=template, annex="B")
        return made, [str(each.message) for each in notices]

    first = in_look_of()
    written.clear()
    assert (in_look_of(), written) == (first, set())
    assert any("lacks the style" in each for each in first[1])
    assert in_look_of(lang="de")[0] != first[0]
