"""A workbook that heatkpi exported imports back to the same results."""

import numpy as np
import pytest
from importing.workbooks import Method, recalculated, stored
from support import demo

import heatkpi

STORE = """
    Q_net: {unit: kWh, axes: time}
    E_max: {unit: kWh, range: {min: 0}}
    mode: {choices: [eco, comfort]}
    f: {by: mode, values: {eco: 0.8, comfort: 1}}
    E: {unit: kWh, axes: time, expr: "Min(E_max, Max(0, previous(E, 0) + f*Q_net))"}
    xs: {unit: kWh, axes: point, value: [0, 5, 20]}
    ys: {axes: point, value: [1, 2, 2.5]}
    COP: {expr: 'mean(interp(E, xs, ys, ends="hold"))'}
    rating: {expr: "round(COP, 1)", applies_when: E_max > 0}
"""
AXES = "axes: {time: {length: 5}, point: {length: 3}}"
CASES = {
    "tsm": ("tsm.f_sol_wh", ["GTY"], {"GTY": 700, "climate": "colder", "load_profile": "XL"}),
    "store": ("demo.rating", None, {"Q_net": [3, -1, 8, -20, 4], "E_max": 9, "mode": "comfort"}),
}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder, registry = tmp_path_factory.mktemp("round_trip"), demo(STORE, AXES)
    for name, (target, given, _) in CASES.items():
        registry.export(target, "xlsx", folder / f"{name}.xlsx", given=given)
    return registry, folder


def check(registry, path, name):
    target, _, inputs = CASES[name]
    method, cells = Method(path), stored(path)
    assert method.imported.left == {}
    changes = {}
    for key, value in inputs.items():
        id = f"{target.partition('.')[0]}.{key}"
        sheet = "Inputs time!" if isinstance(value, list) else "Inputs!"
        cell = next(c for c, text in cells.items() if text == id and c.startswith(sheet))
        if isinstance(value, list):
            changes |= {f"{cell[:-1]}{row}": each for row, each in enumerate(value, 6)}
        else:
            changes[cell.replace("!A", "!B")] = value
    wanted = registry.evaluate(target, inputs)[target]
    assert not np.isclose(wanted, cells["Results!B2"])
    assert method.values(["Results!B2"], changes) == pytest.approx([wanted], rel=1e-12)
    return method


@pytest.mark.parametrize("name", CASES)
def test_an_export_imports_as_it_was_written(exported, name):
    registry, folder = exported
    check(registry, folder / f"{name}.xlsx", name)


def test_an_export_imports_after_libreoffice_has_saved_it(exported):
    registry, folder = exported
    (path,) = recalculated([folder / "store.xlsx"], folder)
    assert check(registry, path, "store").imported.not_compared == 0


def test_an_input_that_the_export_refuses_gives_no_result(exported, tmp_path):
    heatkpi.load().export("tsm.f_sol_wh", "xlsx", tmp_path / "b.xlsx", given=["GTY"])
    assert Method(tmp_path / "b.xlsx").values(["Results!B2"], {"Inputs!B3": -1}) == [None]
