"""The method `ecodesign` against Heat Pump KEYMARK certificates.

The expected counts come from a separate implementation of the same rules. The rules marked `fitted`
were chosen on these certificates, so this guards the formulas and does not validate them.
"""

import pytest
from support import ROOT

import heatkpi

pd = pytest.importorskip("pandas")

CERTIFICATES = ROOT.parent / "shared" / "data" / "keymark" / "certificates.csv"

pytestmark = pytest.mark.skipif(
    not CERTIFICATES.exists(), reason="the KEYMARK certificates are not part of the repository"
)


@pytest.fixture(scope="module")
def registry():
    return heatkpi.load()


@pytest.fixture(scope="module")
def certificates():
    return pd.read_csv(CERTIFICATES)


@pytest.fixture(scope="module")
def heating(certificates):
    return certificates[certificates.season == "heating"].reset_index(drop=True)


@pytest.fixture(scope="module")
def cooling(certificates):
    return certificates[certificates.season != "heating"].reset_index(drop=True)


@pytest.fixture(scope="module")
def rated_heating(registry, heating):
    return registry.evaluate(["ecodesign.SCOP"], inputs_of(heating))


def inputs_of(rows):
    return rows.filter(like="ecodesign.").dropna(axis="columns", how="all")


def lacking(rows, *names):
    return set(rows.index[rows[[f"ecodesign.{name}" for name in names]].isna().any(axis="columns")])


def relative_errors(result, id, declared):
    return (result[id] / declared - 1).abs().drop(list(result.refused))


def test_exactly_the_incomplete_heating_rows_are_refused(heating, rated_heating):
    incomplete = lacking(heating, "P_SB", "P_CK")

    assert len(incomplete) == 31
    assert set(rated_heating.refused) == incomplete


def test_three_quarters_of_the_declared_scops_come_out_within_one_percent(heating, rated_heating):
    errors = relative_errors(rated_heating, "ecodesign.SCOP", heating.declared_SCOP)

    assert len(errors) == 5516
    assert (errors <= 0.01).sum() >= 4210


def test_seven_tenths_of_the_declared_seers_come_out_within_one_percent(registry, cooling):
    result = registry.evaluate(["ecodesign.SEER"], inputs_of(cooling))

    errors = relative_errors(result, "ecodesign.SEER", cooling.declared_SEER)
    assert set(result.refused) == lacking(cooling, "P_TO_c", "P_SB_c", "P_OFF_c")
    assert len(errors) == 329
    assert (errors <= 0.01).sum() >= 232


@pytest.mark.parametrize(("variant", "in_top_class"), [(None, 1408), ("cc_1_9", 3375)])
def test_a_lower_conversion_coefficient_crowds_the_top_class(
    registry, heating, variant, in_top_class
):
    average = heating[heating["ecodesign.climate"] == "average"]

    result = registry.evaluate(["ecodesign.class_eta_s"], inputs_of(average), variant=variant)

    assert len(average) - len(result.refused) == 3416
    assert list(result["ecodesign.class_eta_s"]).count("A+++") == in_top_class


def test_conform_names_the_other_duty_for_a_real_certificate(registry, heating):
    # The first certificate agrees as a reversible unit. As a single one it needs 55 kWh/a more.
    rows = heating.head(1).assign(**{"ecodesign.duty": "single"})

    report = registry.conform("ecodesign", rows, columns={"SCOP": "declared_SCOP"}, tol="1%")

    cause = report.causes[1]
    assert ["reversible_hours"] in [cause.variants, *cause.other_matches]
    assert cause.warnings == []
