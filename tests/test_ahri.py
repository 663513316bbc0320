"""The outside cases of the two AHRI methods, and what their formula files cannot test."""

import subprocess
import sys

import numpy as np
import pytest
from benchmarks import speed_ratings
from support import shared

from heatkpi.publish.site.likeness import like_named


@pytest.mark.parametrize("name", ["ahri210240.json", "ahri550590.json"])
def test_the_outside_cases_pass(name):
    command = [sys.executable, shared("tools", "run-cases"), shared("next", name)]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_many_units_of_all_stagings_agree_with_plain_numpy(registry):
    units = speed_ratings.drawn(300)
    result = registry.evaluate(speed_ratings.TARGETS, units)
    np.testing.assert_allclose(list(result.values()), speed_ratings.by_hand(units), rtol=1e-12)
    assert not result.warnings


def test_only_the_name_iplv_warns_of_a_design_temperature(registry):
    chiller = {"T_design": 95, "COP_A": 5, "COP_B": 6, "COP_C": 7, "COP_D": 8}

    def warns(target):
        return "Ask for NPLV" in str(registry.evaluate(f"ahri550590.{target}", chiller).warnings)

    assert (warns("IPLV"), warns("IPLV_kW_ton"), warns("NPLV")) == (True, True, False)


def test_half_of_an_optional_test_is_not_passed_over(registry):
    tests = {"staging": "two", "Q_H2_low": 14000, "P_H1_low": 1300, "P_H3_low": 1200}
    result = registry.evaluate("ahri210240.P_H2_low", tests)
    assert "though Q_H2_low is given" in str(result.warnings)


def test_the_comparison_puts_the_us_ratings_beside_the_european_ones(registry):
    catalogue = registry._library.catalogue(["ahri210240", "ecodesign"])
    pairs = {
        (kpi.name, other)
        for group in like_named(catalogue, registry.graph())
        for kpi, other, _ in group.differences
        if other in [member.id for member in group.members]
    }
    assert pairs == {("SEER2", "ecodesign.SEER"), ("HSPF2", "ecodesign.SCOP")}
