"""A short log's sums lose their /a in every step for people, and keep it for programs."""

import json
from pathlib import Path

import pytest

COMMAND = "eval trihp.SPF_heating trihp.El_heat_sys Qdot_DHW=0 --series log.csv"


@pytest.fixture
def rate(cli):
    rows = [f"2025-01-2{day},30,10" for day in range(4)]
    Path("log.csv").write_text("\n".join(["Date,Qdot_SH (kWh),P_heat_sys (kWh)", *rows]), "utf-8")
    return lambda flags: cli(f"{COMMAND} {flags}")


@pytest.mark.parametrize("more", ["", "--to 2025-01-23"])
def test_an_explanation_and_a_report_show_amounts(rate, more):
    text = rate(f"--explain --report r.html {more}").out
    assert "= ((120 kWh) + (0 kWh))/(40 kWh)" in text
    assert "kWh/a" not in text
    assert Path("r.html").read_text("utf-8").count("demand (here for 4 days)") == 2


def test_a_stated_period_keeps_the_steps_per_year(rate):
    assert "= ((240 kWh/a) + (0 kWh/a))/(80 kWh/a)" in rate("period=0.5 --explain").out


def test_programs_keep_the_declared_unit(rate):
    run = rate("--format csv")
    assert run.out.splitlines()[0] == "trihp.SPF_heating,trihp.El_heat_sys [kWh/a],coverage"
    assert "The sums are over 4 days" in run.err
    steps = json.loads(rate("--explain --format json").out)["explanation"][0]["steps"]
    assert {step["id"]: step["unit"] for step in steps}["trihp.Q_SH"] == "kWh/a"
