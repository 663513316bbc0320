"""What an FMU does besides computing the engine's numbers. gcc builds these, to save time."""

import json
import math
import re
import zipfile

import pytest
from export.fmus import Fmu, Instance, with_gcc
from export.oracle import selection
from support import demo, load_files

import heatkpi
from heatkpi.export.fmu import binaries
from heatkpi.export.fmu.command import export
from heatkpi.export.fmu.unit import unit_of

fmpy = pytest.importorskip("fmpy")
Refused = pytest.importorskip("fmpy.fmi1").FMICallException

PLANT = """
    dt: {unit: h, axes: time, range: {above: 0, max: 24}}
    Q: {title: Heat, unit: kW_th, axes: time, range: {min: 0}}
    P:
      unit: kW_el
      axes: time
      range: {min: 0}
      warnings: [{when: "P > 10[kW]", message: "Over 10 kW, 100 % of #1"}]
    T: {unit: degF, default: 50}
    lift: {unit: K, default: "T - 32[degF]"}
    eta: {unit: "%", range: {above: 0, max: 1}, default: 90 %}
    kind: {choices: {air: Outdoor air, brine: Brine}, default: brine}
    is_on: {choices: [false, true], axes: time, default: true}
    P_pump: {unit: kW_el, axes: pump, order: ascending, default: [0.25, 0.75]}
    cost: {unit: EUR/kWh_el}
    P_aux: {unit: kW_el, expr: 'Piecewise((sum(P_pump), kind == "brine"), (0, True))'}
    W: {unit: kWh_el, expr: "sum((P + P_aux)*dt, where=is_on)"}
    SPF: {expr: sum(Q*dt)/W}
    E: {unit: kWh_th, axes: time, expr: "eta*previous(E, 10[kWh]) + Q*dt"}
    bill: {unit: EUR, expr: W*cost}
    is_good: {expr: "SPF > 3 and lift > 0"}
    hours: {unit: h, expr: sum(dt)}
"""
AXES = "axes: {time: {}, pump: {}}"
ROW = {"demo.Q": 8.0, "demo.P": 1.0}


@pytest.fixture(scope="module", autouse=True)
def quick_compiler():
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(binaries.PLATFORMS, "linux64", with_gcc)
        patch.setitem(binaries.PLATFORMS, "win64", with_gcc)
        yield


def built(registry, targets, folder, **options):
    export(selection(registry, targets, **options), folder / "unit.fmu", None, ["linux64"])
    return Fmu(folder / "unit.fmu")


@pytest.fixture(scope="module")
def plant():
    return demo(PLANT, AXES)


@pytest.fixture(scope="module")
def fmu(plant, tmp_path_factory):
    return built(plant, "demo", tmp_path_factory.mktemp("fmu"))


def test_variables_have_ids_units_ranges_and_start_values(fmu):
    def facts(name, *keys):
        return tuple(getattr(fmu.variables[name], key) for key in keys)

    assert "demo.dt" not in fmu.variables
    assert facts("demo.Q", "causality", "unit", "min", "start") == ("input", "kW", "0.0", "NaN")
    assert facts("demo.eta", "causality", "displayUnit", "start") == ("parameter", "%", "0.9")
    assert facts("demo.P_pump[2]", "start") == ("0.75",)
    assert facts("demo.lift", "start") == ("NaN",)
    xml = (fmu.folder / "modelDescription.xml").read_text("utf-8")
    assert re.findall(r'unit="(\w+)" relativeQuantity="true"', xml) == ["K"]
    assert facts("demo.SPF", "causality", "start") == ("output", None)
    kind = fmu.variables["demo.kind"]
    items = [(item.value, item.name, item.description) for item in kind.declaredType.items]
    assert items == [("1", "air", "Outdoor air"), ("2", "brine", "Brine"), ("3", "(none)", None)]
    assert kind.start == "2"
    units = {unit.name: unit.baseUnit for unit in fmu.description.unitDefinitions}
    energy, fahrenheit = units["kWh"], units["degF"]
    assert (energy.kg, energy.m, energy.s, energy.factor) == (1, 2, -2, 3.6e6)
    assert 32 * fahrenheit.factor + fahrenheit.offset == pytest.approx(273.15)
    assert units["EUR"] is None
    assert all(each.dependencies == [] for each in fmu.description.outputs)


def test_sums_grow_and_previous_keeps_its_state(fmu):
    run = Instance(fmu)
    assert [run.get(f"demo.{name}") for name in ("P_aux", "SPF", "E")] == [1, None, None]
    run.step(ROW, 1800)
    assert (run.get("demo.SPF"), run.get("demo.E"), run.get("demo.is_good")) == (4, 13, True)
    run.set({"demo.Q": 0, "demo.P": 2})
    assert run.get("demo.SPF") == 4
    run.step(seconds=0)
    run.step(seconds=3600)
    assert (run.get("demo.SPF"), run.get("demo.is_good")) == (1, False)
    assert run.get("demo.E") == pytest.approx(11.7)


def test_a_long_run_keeps_its_digits_and_the_size_of_its_state(fmu):
    run = Instance(fmu)
    run.step(ROW, 6)
    size = len(run.state_as_bytes())
    for _ in range(59_999):
        run.step(seconds=6)
    assert run.get("demo.hours") == pytest.approx(100, rel=1e-15, abs=0)
    assert len(run.state_as_bytes()) == size


def test_an_absent_input_is_never_0(plant, fmu, tmp_path):
    run = Instance(fmu, {"undefined_as": -999})
    run.step(ROW)
    run.step(ROW)
    assert (run.get("demo.bill"), run.get("demo.W")) == (-999, 4)
    ((status, text),) = run.log
    assert (status, text.endswith("These inputs are absent: demo.cost")) == (1, True)
    named = Instance(built(plant, "demo.SPF", tmp_path))
    with pytest.raises(Refused):
        named.step({"demo.Q": 1})
    assert named.log == [(3, "demo.SPF lacks an input. These inputs are absent: demo.P")]
    named.step({"demo.is_on": False})
    named.step({"demo.is_on": None, "demo.P": 1})
    assert named.get("demo.SPF") == 1


@pytest.mark.parametrize(
    ("values", "seconds", "message"),
    [
        ({"demo.Q": -1}, 60, "demo.Q: -1 is outside its range (at least 0 kW)"),
        ({"demo.Q": math.inf}, 60, "demo.Q: inf is outside its range"),
        ({}, 90_000, "demo.dt: 25 is outside its range"),
        ({}, -1, "a step cannot last -1 s"),
        (
            {"demo.is_on": 2},
            60,
            "2 is not one of its choices (0 is false, 1 is true, -1 is (none))",
        ),
        ({"demo.eta": 0.5}, 60, "demo.eta is a parameter, and cannot change"),
        ({"demo.SPF": 3}, 60, "demo.SPF is an output"),
    ],
)
def test_a_refused_step_says_why_and_adds_nothing(fmu, values, seconds, message):
    run = Instance(fmu, {"demo.cost": 1})
    run.step(ROW)
    with pytest.raises(Refused):
        run.step(values, seconds)
    ((status, text),) = run.log
    assert (status, message in text) == (3, True), text
    run.step(ROW)
    assert run.get("demo.W") == 4


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"demo.eta": 90}, "demo.eta: 90 is outside its range (above 0 and at most 1)"),
        ({"demo.P_pump": [2, 1]}, "demo.P_pump is not ascending"),
    ],
)
def test_a_bad_parameter_is_refused_at_the_start(fmu, values, message):
    run = Instance(fmu)
    with pytest.raises(Refused):
        run.reset(values)
    assert (run.log, run.get("demo.P_aux")) == ([(3, message)], None)


def test_wrong_references_and_states_are_refused(fmu):
    run, kind = Instance(fmu), fmu.variables["demo.kind"].valueReference
    slave = run.slave
    for call in (slave.getReal, slave.getInteger, slave.getBoolean, slave.getString):
        with pytest.raises(Refused):
            call([2**32 - 1])
    for call, value in [(slave.setReal, 1), (slave.setInteger, 0), (slave.setBoolean, True)]:
        with pytest.raises(Refused):
            call([kind], [value])
    for data in (run.state_as_bytes()[:-1], b"x" + run.state_as_bytes()[1:]):
        with pytest.raises(Refused):
            run.restore(data, 0)
    assert len(run.log) == 9


def test_a_warning_is_an_output_and_is_logged_once(fmu):
    run, text = Instance(fmu, {"demo.cost": 1}), "demo.P: Over 10 kW, 100 % of #1"
    run.step(ROW | {"demo.P": 20, "demo.is_on": False})
    assert (run.get("warnings"), run.log) == (0, [])
    for power in (20, 30, 1):
        run.step({"demo.P": power, "demo.is_on": True})
        assert (run.get("warnings"), run.get("warning.demo.P[1]")) == (1, True)
    assert (run.warnings(), run.log) == ({text}, [(1, text)])


def test_a_step_is_repeated_only_from_a_saved_state(fmu):
    run, other = Instance(fmu), Instance(fmu, {"demo.kind": "air"})
    run.step(ROW)
    other.step(ROW)
    saved = run.state_as_bytes()
    run.step({"demo.P": 100})
    with pytest.raises(Refused):
        run.slave.doStep(3600, 3600)
    assert "starts at 3600 s, but the last one ended at 7200 s" in run.log[-1][1]
    assert (run.get("demo.W"), other.get("demo.W")) == (103, 1)
    for each in (run, other):
        each.restore(saved, 3600)
        each.step()
        assert (each.get("demo.W"), each.get("warnings")) == (4, 0)
    run.reset({})
    assert (run.get("demo.W"), run.get("demo.P")) == (None, None)
    run.step(ROW)
    assert (run.get("demo.W"), run.get("demo.E")) == (2, 17)


def test_without_a_time_axis_results_follow_the_inputs_at_once(registry, tmp_path):
    fmu = built(registry, "tsm.f_sol_wh", tmp_path, given=["GTY"])
    assert fmu.variables["tsm.GTY"].causality == "input"
    run = Instance(fmu, {"tsm.climate": "average", "tsm.load_profile": "M", "tsm.GTY": 1095})
    assert run.get("tsm.f_sol_wh") == pytest.approx(1.82, abs=0.005)
    run.set({"tsm.GTY": -1})
    assert run.get("tsm.f_sol_wh") is None
    with pytest.raises(Refused):
        run.step()


def test_the_order_and_the_most_places_of_a_time_axis_are_checked(tmp_path):
    own = demo(
        "t: {axes: time, order: ascending}\ny: {expr: sum(t)}", "axes: {time: {max_length: 2}}"
    )
    run = Instance(built(own, "demo", tmp_path))
    for good, bad, message in [(1, 1, "demo.t is not ascending"), (2, 3, "at most 2 places")]:
        run.step({"demo.t": good})
        with pytest.raises(Refused):
            run.step({"demo.t": bad})
        assert message in run.log[-1][1]


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("quantile(x, 0.5, x)", "takes a quantile"),
        ("sum((x - mean(x))^2)", "reads, in each step, a value that depends on all steps"),
        ("sum(x/length(time))", "reads, in each step"),
        ("interp(k, x, x)", "uses the steps as a table"),
        ('"root(sum(x*k) - 1, k, 0, 9)"', "for each value that root"),
    ],
)
def test_what_needs_all_steps_is_refused_by_name_or_left_out(formula, reason):
    quantities = f"x: {{axes: time}}\nk: {{}}\nall_x: {{expr: sum(x)}}\ny:\n  expr: {formula}"
    own = demo(quantities, "axes: {time: {}}")
    with pytest.raises(heatkpi.InputError, match=f"demo.y cannot be .* demo.y .*{reason}"):
        unit_of(selection(own, ["demo.all_x", "demo.y"]))
    assert list(unit_of(selection(own, "demo")).left_out) == ["demo.y"]
    assert unit_of(selection(own, "demo.y", lengths={"time": 3})).time_axes == ()


def test_supplied_limits_take_the_place_of_quantiles(registry):
    unit = unit_of(selection(registry, "trihp.FF", ["price_low", "price_high"]))
    roles = {each.quantity.id: each.role for each in unit.variables}
    assert (roles["trihp.price_low"], roles["trihp.FF"]) == ("parameter", "output")


def test_the_time_axes_of_two_instances_step_together(tmp_path):
    part = """method: part
axes: {row: {}}
quantities:
  dt: {unit: min, axes: row}
  P: {unit: kW, axes: row}
  W: {unit: kWh, expr: sum(P*dt)}
"""
    both = "method: demo\nuses: {a: part, b: part}\nquantities: {share: {expr: a.W/(a.W + b.W)}}"
    run = Instance(built(load_files(demo=both, part=part), ["demo.share", "demo.a.W"], tmp_path))
    run.step({"demo.a.P": 2, "demo.b.P": 0}, 1800)
    run.step({"demo.a.P": 0, "demo.b.P": 3}, 3600)
    assert (run.get("demo.a.W"), run.get("demo.share")) == pytest.approx((1, 0.25))


def test_a_warning_that_needs_all_steps_is_left_out_with_a_note():
    warning = "{when: any(x > mean(x)), message: Uneven}"
    own = demo(f"x: {{axes: time}}\ny: {{expr: sum(x), warnings: [{warning}]}}", "axes: {time: {}}")
    unit = unit_of(selection(own, "demo.y"))
    assert unit.warnings == []
    assert unit.notes[0].startswith("Left out: a warning of demo.y, because its condition reads")


def test_the_command_and_python_name_a_time_axis_and_write_the_same_file(cli, tmp_path):
    (tmp_path / "own.yaml").write_text(
        "method: own\naxes: {hour: {}}\nquantities: {x: {axes: hour}, y: {expr: sum(x)}}"
    )
    command = "export own --formulas own.yaml --to fmu --output 1-own.fmu"
    assert "--time-axis hour" in cli(command).err
    assert "hour" in cli(f"{command} --time-axis huor").err
    assert "fixed at 3 places" in cli(f"{command} --time-axis hour --length hour=3").err
    assert "fmu only" in cli("export tsm --to c --output a.c --time-axis hour").err
    facts = json.loads(cli(f"{command} --time-axis hour --format json").out)
    assert (facts["time_axes"], facts["inputs"]) == (["own.hour"], ["own.x"])
    path = tmp_path / "1-own.fmu"
    first = path.read_bytes()
    path.unlink()
    heatkpi.load(tmp_path / "own.yaml").export("own", "fmu", path, time_axis="hour")
    assert path.read_bytes() == first
    assert "sources/v1_own.c" in zipfile.ZipFile(path).namelist()


def test_defaults_do_not_fill_a_length_from_the_examples(tmp_path):
    registry = demo(
        "n: {axes: pump, default: 1}\nx: {}\nunits: {expr: sum(n)}\ny: {expr: 2*x}",
        "axes: {pump: {}}\nexamples: {a: {inputs: {n: [1, 2, 3]}, expect: {units: 6}}}",
    )
    run = Instance(built(registry, "demo", tmp_path))
    run.step({"demo.x": 1})
    assert (run.get("demo.units"), run.get("demo.y")) == (None, 2)
    with pytest.raises(Refused):
        run.step({"demo.n": [2, 2]})
    assert "--length pump=N" in run.log[-1][1]
    run.step({"demo.n": [2, None, 4]})
    assert run.get("demo.units") == 7
