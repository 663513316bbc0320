"""The warnings of `ecodesign` for declared data that contradict themselves."""

import pytest

import heatkpi

# The load is 10.4 kW at -10 °C, and so 9.2 kW at -7 °C and 5.6 kW at 2 °C.
SOUND = {"unit_type": "air_water", "climate": "average", "P_designh": 10.4, "T_biv": -7, "TOL": -10}
SOUND |= {"Pdh_A": 9.2, "Pdh_B": 5.6, "Pdh_C": 3.6, "Pdh_D": 3, "Pdh_biv": 9.2, "Pdh_TOL": 8}
SOUND |= {"COP_A": 3, "COP_B": 4, "COP_C": 5, "COP_D": 6, "COP_biv": 3, "COP_TOL": 2.5}
AT_THE_LIMIT = {"T_biv": -10, "Pdh_biv": 10, "COP_biv": 2.5, "Pdh_TOL": 10}


@pytest.fixture(scope="module")
def warnings():
    registry = heatkpi.load()
    return lambda changes: registry.evaluate("ecodesign.SCOP_on", SOUND | changes).warnings


@pytest.mark.parametrize(
    ("setting", "name", "quiet", "loud", "words"),
    [
        ({}, "COP_A", 3.15, 3.16, "COP of the lettered point"),  # 5 % of 3
        ({}, "COP_A", 2.85, 2.84, "COP of the lettered point"),
        ({}, "Pdh_A", 10.12, 10.13, "capacity of the lettered point"),  # 10 % of 9.2
        ({}, "P_designh", 8.8, 8.79, "far from the load"),  # (9.2 - 0.92 - 0.5)*26/23 = 8.795
        ({}, "P_designh", 12, 12.01, "far from the load"),  # (9.2 + 0.92 + 0.5)*26/23 = 12.005
        ({}, "Pdh_B", 4.59, 4.58, "too small for its load"),  # 0.9*(5.6 - 0.5)
        (AT_THE_LIMIT, "COP_TOL", 2.625, 2.63, "the two points differ"),
        (AT_THE_LIMIT, "Pdh_TOL", 9, 8.99, "the two points differ"),
        ({}, "COP_B", 2.4, 2.39, "far below COP_A"),  # 80 % of 3
        ({}, "COP_C", 3.2, 3.19, "far below COP_B"),
        ({}, "COP_D", 4, 3.99, "far below COP_C"),
        ({}, "COP_TOL", 3.75, 3.76, "far above the COP of a warmer test"),  # 3/0.8
    ],
)
def test_a_warning_starts_just_past_its_margin(warnings, setting, name, quiet, loud, words):
    assert warnings(setting | {name: quiet}) == []
    (warning,) = warnings(setting | {name: loud})
    assert words in warning


@pytest.mark.parametrize(
    "changes",
    [
        {
            "climate": "warmer",
            "T_biv": 2,
            "TOL": -10,
            "P_designh": 5.6,
            "Pdh_biv": 5.6,
            "COP_biv": 4,
        }
        | {"Pdh_A": None, "COP_A": None},
        {"climate": "colder", "T_biv": -15, "TOL": -22, "Pdh_biv": 8.5, "COP_biv": 2.7},
    ],
)
def test_a_point_that_may_be_absent_causes_no_warning(warnings, changes):
    assert warnings(changes) == []
