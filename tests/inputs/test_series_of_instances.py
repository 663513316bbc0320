"""Logs, weather files and nested inputs for a method that has instances."""

import pytest
from support import load_files

import heatkpi

METER = """
method: meter
units: {stere: 1500 kWh}
axes: {time: {period: years}}
quantities:
  dt: {unit: min, axes: time, default: 60}
  years: {unit: a, default: 1}
  P: {unit: kW, axes: time, headers: Power}
  T: {unit: degC, axes: time, headers: T_air}
  share: {default: 1}
  E: {unit: kWh/a, expr: share*sum(P*dt)/years}
  T_mean: {unit: degC, expr: mean(T)}
"""
RESULTS = """
quantities:
  E: {unit: kWh/a, expr: a.E + b.E}
  T: {unit: degC, expr: (a.T_mean + b.T_mean)/2}
"""
OF_THE_FIRST = "uses: {a: meter, b: {method: meter, axes: {time: a.time}}}" + RESULTS
ON_HOUR = "uses: {a: &on {method: meter, axes: {time: hour}}, b: *on}" + RESULTS
OWN_AXIS = "axes: {hour: {}}\n" + ON_HOUR
OWN_PERIOD = "axes: {hour: {period: span}}\n" + ON_HOUR + "  span: {unit: a, default: 1}"
LOG = "time,a.P,b.P\n2025-01-01 00:00,2,20\n2025-01-01 00:15,6,60\n"


def site(text, **others):
    named = {name: f"method: {name}\n{each}" for name, each in {"site": text, **others}.items()}
    return load_files(meter=METER, **named)


@pytest.fixture
def file(tmp_path):
    def written(text):
        (tmp_path / "log.csv").write_text(text, "utf-8")
        return tmp_path / "log.csv"

    return written


@pytest.mark.parametrize(
    ("text", "period"), [(OF_THE_FIRST, "a.years"), (OWN_AXIS, "a.years"), (OWN_PERIOD, "span")]
)
def test_instances_on_one_axis_share_its_steps_and_its_period(text, period, file):
    registry = site(text)
    assert registry.evaluate_series("site.E", file(LOG))["E"] == 88 / 4
    in_two_years = registry.evaluate_series("site.E", file(LOG), {period: 2}, by="day")
    assert in_two_years["E"] == 88 / 4 / 2
    assert in_two_years.groups["2025-01-01"]["E"] == 88 / 4


def test_a_step_that_is_given_for_one_instance_holds_for_the_rows(file):
    rows = file("a.P,b.P\n2,20\n6,60\n")
    assert site(OF_THE_FIRST).evaluate_series("site.E", rows, {"b.dt": 30})["E"] == 88 / 2


@pytest.mark.parametrize("header", ["P", "Power", "power", "a.P"])
def test_a_header_and_a_bare_name_reach_a_nested_instance(header, file):
    result = "quantities: {E: {unit: kWh/a, expr: %s.E}}"
    registry = site("uses: {h: house}\n" + result % "h", house="uses: {a: meter}\n" + result % "a")
    log = file(f"time,{header}\n2025-01-01 00:00,2\n2025-01-01 00:15,6\n")
    assert registry.evaluate_series("site.E", log, {"share": 0.5})["E"] == 1


def test_a_weather_file_serves_all_instances_but_a_log_serves_one(file):
    registry = site(OF_THE_FIRST)
    weather = file(
        '1,"FIELD",OH,-5.0,40.1,-83.2,270\n'
        "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb (C)\n"
        "03/01/1996,12:00,500,600,100,1.5\n03/01/1996,13:00,400,300,200,2.5\n"
    )
    assert registry.evaluate_series("site.T", weather)["site.T"] == 2
    with pytest.raises(heatkpi.InputError, match="fits several"):
        registry.evaluate_series("site.E", file("Power\n2\n6\n"))


def test_instances_with_their_own_axes_are_told_to_share_one(file):
    with pytest.raises(heatkpi.InputError, match=r"axes: \{time: a.time\}"):
        site("uses: {a: meter, b: meter}" + RESULTS).evaluate_series("site.E", file(LOG))


@pytest.mark.parametrize("header", ["value [stere/h]", "value in stere/h"])
def test_an_own_unit_counts_in_the_header_of_a_long_file(header, file):
    log = file(f"time,name,{header}\n2025-01-01 00:00,heat,2\n2025-01-01 01:00,heat,2\n")
    by_unit = load_files(meter=METER).evaluate_series("meter.E", log, columns={"P": "heat"})
    log = file(log.read_text().replace("stere/h", "kW"))
    in_kw = load_files(meter=METER).evaluate_series("meter.E", log, columns={"P": "heat"})
    assert by_unit["E"] == 1500 * in_kw["E"] > 0


def test_nested_inputs_in_an_example():
    example = "examples: {one: {inputs: {a: {P: [1, 2]}, b: {P: [4, 8]}%s}, expect: {E: 15}}}"
    registry = site(OF_THE_FIRST + example % "")
    assert (
        registry.evaluate("site.E", registry.method("site").examples["site.one"].inputs)["E"] == 15
    )
    with pytest.raises(heatkpi.FileError, match=r"a\.P is supplied twice"):
        site(OF_THE_FIRST + example % ", a.P: 3").method("site")


def test_nested_inputs_in_diff(cli, tmp_path):
    for side, sign in (("old", "+"), ("new", "-")):
        (tmp_path / side).mkdir()
        (tmp_path / side / "meter.yaml").write_text(METER)
        text = OF_THE_FIRST.replace("a.E + b.E", f"a.E {sign} b.E")
        (tmp_path / side / "site.yaml").write_text(f"method: site\n{text}")
    (tmp_path / "case.yaml").write_text("a: {P: '[4, 8] MW'}\nb: {P: [1, 2]}")
    assert "12003 kWh/a -> 11997 kWh/a" in cli("diff old new --input case.yaml").out
    nested = heatkpi.diff("old", "new", {"a": {"P": [4, 8]}, "b": {"P": [1, 2]}})
    flat = heatkpi.diff("old", "new", {"a.P": [4, 8], "b.P": [1, 2]})
    assert nested.to_dict() == flat.to_dict()


def test_the_period_of_a_second_instance_is_explained_as_the_first_and_not_supplied(cli, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "meter.yaml").write_text(METER)
    (tmp_path / "site" / "site.yaml").write_text(f"method: site\n{OF_THE_FIRST}")
    (tmp_path / "log.csv").write_text(LOG)
    line = "eval site.E --series log.csv --formulas site"
    assert "= (2 kWh) + (20 kWh)\n" in cli(f"{line} --explain").out
    assert "Give site.a.years in its place" in cli(f"{line} b.years=2").err


def test_a_method_without_a_period_says_nothing_of_a_year(cli, tmp_path):
    (tmp_path / "tank.yaml").write_text(
        "method: tank\naxes: {time: {}}\nquantities:\n  dt: {unit: h, axes: time}\n"
        "  P: {unit: kW, axes: time}\n  E: {unit: kWh, axes: time, expr: 'previous(E, 0) + P*dt'}\n"
        "  peak: {unit: kWh, expr: maximum(E), warnings: [{when: peak < 0, message: Empty}]}"
    )
    (tmp_path / "log.csv").write_text("time,P\n2025-01-01 00:00,2\n2025-01-01 00:15,6\n")
    done = cli("sensitivity tank.peak --series log.csv --formulas tank.yaml")
    assert "tank.peak = 2 kWh" in done.out
    assert "year" not in done.err
