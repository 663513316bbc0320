"""Methods from other packages. The manual's package is built and installed for real."""

import json
import os
import pickle
import re
import subprocess
import sys

import pytest
from support import ROOT, load_files

import heatkpi

PAGE = (ROOT / "docs/plugging-in/plugins.md").read_text("utf-8")
DOUBLE = "method: {}\nquantities:\n  x: {{}}\n  y: {{expr: 2*x}}\n"


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def test_the_manuals_wheel_works_once_installed(tmp_path):
    def python(*words, **options):
        command = [sys.executable, "-m", *map(str, words)]
        return subprocess.run(command, check=True, capture_output=True, text=True, **options)

    source, site = tmp_path / "source", tmp_path / "site"
    (source / "alpine_methods/alpine").mkdir(parents=True)
    (source / "alpine_methods/alpine/alpine.yaml").write_text(block("yaml"), "utf-8")
    (source / "pyproject.toml").write_text(block("toml"), "utf-8")
    python("hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=source)
    (wheel,) = tmp_path.glob("*.whl")
    assert wheel.name in PAGE
    python("pip", "install", "--no-deps", "--no-index", "--target", site, wheel)

    path = os.pathsep.join([str(site), *sys.path])
    values = []
    for line in re.findall(r"^heatkpi (eval .*)", PAGE, re.MULTILINE):
        words = [*line.split(), "--format", "json"]
        run = python("heatkpi", *words, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path})
        values += [result["value"] for result in json.loads(run.stdout)["results"].values()]
    assert values == [1000, 1.25]


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lays a package out as pip does. Its code would fail any test that ran it."""
    site = tmp_path / "site"
    site.mkdir()
    monkeypatch.syspath_prepend(site)

    def lay_out(package, name, text, entry=None):
        (site / package / "data").mkdir(parents=True)
        (site / package / "__init__.py").write_text("raise SystemExit('code was run')")
        (site / package / "data/method.yaml").write_text(text)
        (record := site / f"{package}-1.0.dist-info").mkdir()
        line = entry or f"{name} = {package}.data"
        (record / "entry_points.txt").write_text(f"[heatkpi.methods]\n{line}\n")

    return lay_out


def load_with_notices(**texts):
    with pytest.warns(heatkpi.Notice):
        return load_files(**texts) if texts else heatkpi.load()


def test_a_plugin_is_listed_checked_and_pickled_like_any_method(install, cli, registry):
    install("body", "national", DOUBLE.format("national"))
    loaded = heatkpi.load()
    assert loaded.methods == (*registry.methods, "national")
    assert pickle.loads(pickle.dumps(loaded)).evaluate("national.y", {"x": 2})["y"] == 4
    assert "national" in cli("list").out
    assert cli("check national").status == 0


@pytest.mark.parametrize(
    ("text", "entry", "reason"),
    [
        ("method: national\nquantities:\n  y: {expr: 2*z}", None, "method.yaml:3"),
        ("method: [", None, "not valid YAML"),
        ("", None, "method.yaml"),
        (DOUBLE.format("other"), None, "installed as the method national, not other"),
        ("extends: tsm\nquantities:\n  more: {}", None, "cannot extend"),
        ("", "national = body.absent", "names no package folder"),
        ("", "national = absent", "names no package folder"),
        ("", "national = body.data:function", "names no package folder"),
        ("", "national = ../body", "names no package folder"),
    ],
)
def test_a_broken_plugin_spoils_nothing_else(install, cli, registry, text, entry, reason):
    install("body", "national", text, entry)
    install("sound", "good", DOUBLE.format("good"))
    loaded = load_with_notices()
    assert loaded.methods == (*registry.methods, "good")
    assert loaded.fingerprint("tsm") == registry.fingerprint("tsm")
    (notice,) = loaded.notices
    assert notice.startswith("the method national of body 1.0 is left out")
    assert reason in notice
    with pytest.raises(heatkpi.Error, match=reason):
        loaded.evaluate("national.y", {"x": 1})
    run = cli("check national")
    assert (run.status, run.err.count(reason)) == (2, 2)


@pytest.mark.parametrize("entry", ["no equals sign", "my-method = body.data"])
def test_an_unusable_entry_point_is_a_notice(install, registry, entry):
    install("body", "", DOUBLE.format("national"), entry)
    loaded = load_with_notices()
    assert (loaded.methods, "body 1.0 is left out" in loaded.notices[0]) == (registry.methods, True)


def test_a_plugin_that_uses_a_broken_one_is_left_out_too(install, registry):
    install("first", "upper", "method: upper\nquantities:\n  z: {expr: lower.y}")
    install("second", "lower", "method: lower\nquantities:\n  y: {expr: 2*absent}")
    assert load_with_notices().methods == registry.methods


def test_a_plugin_never_replaces_a_shipped_method(install, registry):
    install("body", "tsm", DOUBLE.format("tsm"))
    loaded = load_with_notices()
    assert loaded.fingerprint("tsm") == registry.fingerprint("tsm")
    assert "a shipped method has that name" in loaded.notices[0]


def test_of_two_plugins_with_one_name_neither_is_guessed(install):
    install("first", "national", DOUBLE.format("national"))
    install("second", "national", DOUBLE.format("national"))
    with pytest.raises(heatkpi.InputError, match=r"first 1\.0 and second 1\.0 each offer"):
        load_with_notices().evaluate("national.y", {"x": 1})


def test_a_package_that_is_on_the_path_twice_is_no_clash(install, tmp_path, monkeypatch):
    install("body", "national", DOUBLE.format("national"))
    monkeypatch.syspath_prepend(tmp_path / "site")
    assert heatkpi.load().notices == []


def test_a_users_file_extends_or_replaces_a_plugin(install):
    install("body", "national", DOUBLE.format("national"))
    extended = load_files(more="extends: national\nquantities:\n  z: {expr: y + 1}")
    assert extended.evaluate("national.z", {"x": 2})["z"] == 5
    replaced = load_with_notices(own=DOUBLE.format("national").replace("2*", "3*"))
    assert replaced.evaluate("national.y", {"x": 2})["y"] == 6
    assert "replaces the method national of body 1.0" in replaced.notices[0]


def test_a_diff_reaches_the_plugins_that_use_what_changed(install, tmp_path):
    install("body", "national", "method: national\nquantities:\n  z: {expr: 2*tsm.eta_sol}")
    (amendment := tmp_path / "amendment.yaml").write_text(
        "extends: tsm\nvariants:\n  flat: {set: {eta_sol: 1}}"
    )
    assert "national.z" in heatkpi.diff("tsm", "tsm.flat", formulas=amendment).to_dict()["affected"]
