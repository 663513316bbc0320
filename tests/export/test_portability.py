"""Exports work with Excel in any language, and with the Windows SDK."""

import openpyxl
import pytest
from export.oracle import selection
from export.runners import c, xlsx
from support import demo

from heatkpi.export.xlsx.names import Names

RESERVED = """k F L w Z S η R C RC ZS LC FC RK WK RS SO Z1S1 L1C1 F1C1 R1K1 W1K1 S1O1 Z1S ZS1 L2C
w12k Z1 A1 XFD100 F1_max WAHR vrai Falso"""


@pytest.mark.parametrize("name", RESERVED.split())
def test_a_name_that_some_excel_reserves_is_changed(name):
    assert Names().cell(name) == f"_{name}"


@pytest.mark.parametrize("name", ["Q_sol", "SCOP", "PE", "f_sol", "k_1", "eta_0", "COP_A2W35"])
def test_other_names_stay(name):
    assert Names().cell(name) == name


def test_a_workbook_computes_with_the_changed_names(tmp_path):
    registry = demo("""
        k: {}
        _k: {}
        Z1S1: {expr: 2*k + _k}
        w: {expr: Z1S1 + 1}
    """)
    job = selection(registry, "demo"), [{"demo.k": 3.0, "demo._k": 10.0}]

    assert xlsx.run([job], tmp_path) == [[{"demo.Z1S1": 16, "demo.w": 17}]]
    names = set(openpyxl.load_workbook(tmp_path / "0.xlsx").defined_names)
    assert names >= {"_k", "_k_2", "_Z1S1", "_w"}
    assert not names & {"k", "Z1S1", "w"}


def test_c_tables_with_undefined_cells_need_no_constant_nan(tmp_path):
    quantities = """
        kind: {choices: [a, b, c]}
        factor: {by: kind, values: {a: 2, b: undefined, c: 5}}
        listed: {axes: [point], expr: [1, undefined, 3]}
        scaled: {axes: [point], expr: factor*listed}
    """
    registry = demo(quantities, "axes: {point: {length: 3}}")
    job = selection(registry, "demo.scaled"), [{"demo.kind": "b"}, {"demo.kind": "c"}]

    assert c.run([job], tmp_path) == [[{"demo.scaled": [None] * 3}, {"demo.scaled": [5, None, 15]}]]
