"""The note on a constant that converts units a second time."""

import json

import pytest
from support import demo, load_files, method

import heatkpi
from heatkpi.cli import main
from heatkpi.model.library import Library
from heatkpi.publish.comments import check_comments
from heatkpi.review.conversion_factors import conversion_notes

OPERANDS = """
q: {unit: Btu/h}
P: {unit: W}
P_k: {unit: kW}
P_t: {unit: ton_R}
t: {unit: s}
hours: {unit: h}
E: {unit: MJ}
eta: {unit: "%"}
n: {}
beta: {unit: deg}
rise: {unit: K}
m: {unit: kg/h}
c: {unit: kJ/(kg*K)}
k: {value: 3.412}
to_rad: {expr: pi/180}
k_unit: {unit: Btu/Wh, value: 3.412}
"""
FUNCTIONS = "functions:\n  watts: {of: [x], expr: x/3.413}\n"


def notes_of(registry, name="demo"):
    catalogue = registry._library.catalogue([name])
    return list(conversion_notes(catalogue, catalogue.methods[name]))


def with_formula(expr, unit, keys=""):
    return demo(f"{OPERANDS}y: {{expr: '{expr}', unit: '{unit}', {keys}}}", FUNCTIONS)


@pytest.mark.parametrize(
    ("expr", "unit", "constant"),
    [
        ("q/(3.413*P)", "-", "3.413"),
        ("q/(3.413*P_k)", "-", "3.413"),
        ("q/3.412", "W", "3.412"),
        ("0.293*q + P", "W", "0.293"),
        ("q*hours/(P*hours + (q - 2*q)*hours/3.413)", "Btu/Wh", "3.413"),
        ("3.413*n", "Btu/Wh", "3.413"),
        ("P/1000", "kW", "1000"),
        ("P*hours*0.001", "kWh", "0.001"),
        ("P*10^-3", "kW", "0.001"),
        ("P_k*t/3600", "kWh", "3600"),
        ("P*t/3600/1000", "kWh", "3600*1000"),
        ("0.9*P*t/3.6e6", "kWh", "3600000"),
        ("m*c*rise/3600", "kW", "3600"),
        ("m*c*rise/3.6", "W", "3.6"),
        ("Max(0, E/3.6)", "kWh", "3.6"),
        ("12000*P_t", "Btu/h", "12000"),
        ("100*P/P", "%", "100"),
        ("P*eta/100", "W", "100"),
        ("100 - eta", "%", "100"),
        ("1.8*rise", "delta_degF", "1.8"),
        ("rise*9/5", "delta_degF", "9/5"),
        ("sin(beta*pi/180)", "-", "pi/180"),
        ("cos(2*pi*beta/360)", "-", "2*pi/360"),
        ("sin(0.01745*beta)", "-", "0.01745"),
        ("57.3*asin(n)", "deg", "57.3"),
        ("acos(n)*180/pi", "deg", "180/pi"),
        ("q/k", "W", "k (3.412)"),
        ("sin(beta*to_rad)", "-", "to_rad (0.0174532925199)"),
        ("watts(q)", "W", "3.413"),
    ],
)
def test_a_copied_factor_is_named_with_both_mends(expr, unit, constant):
    (note,) = notes_of(with_formula(expr, unit))
    assert (note.type, note.id) == ("conversion_factor", "demo.y")
    assert f": {constant} matches the ratio between" in note.message
    assert "numeric_in" in note.mend
    assert f"remove {constant}," in note.mend or "100[%]" in note.mend


@pytest.mark.parametrize(
    ("expr", "unit", "keys"),
    [
        ("q/(3.413*P)", "-", "numeric_in: {q: Btu/h, P: W}"),
        ("q/(3.42*P)", "-", ""),
        ("q/k_unit", "W", ""),
        ("1000*P_k", "kW", ""),
        ("100*n", "-", ""),
        ("P_k*t/3600[s/h]", "kWh", ""),
        ("eta*100[kW]", "W", ""),
        ("100[%] - eta", "%", ""),
        ("beta*sin(n*pi/180)", "deg", ""),
        ("P_k + P*(n + 1000)", "kW", ""),
    ],
)
def test_other_constants_get_no_note(expr, unit, keys):
    assert notes_of(with_formula(expr, unit, keys)) == []


def test_no_shipped_method_gets_a_note():
    library = Library([])
    catalogue = library.catalogue(library.names)
    notes = (n for each in catalogue.methods.values() for n in conversion_notes(catalogue, each))
    assert [note.message for note in notes if not note.reason] == []


@pytest.mark.parametrize(
    ("expr", "here", "there"), [("watts(q)", "watts(q)", "3.413"), ("q/k", "k", "3.412")]
)
def test_the_note_points_at_the_use_and_at_the_constant(expr, here, there):
    (note,) = notes_of(with_formula(expr, "W"))
    places = (note.place, note.also[0])
    assert [p.line_text[p.column - 1 :][: p.width] for p in places] == [here, there]


def test_an_acceptance_at_a_parameter_holds_for_its_readers():
    registry = demo("""
        q: {unit: Btu/h}
        k: {value: 3.412, accept: {conversion_factor: It is a COP.}}
        y: {unit: W, expr: q/k}
    """)
    report = registry.check()
    assert not report.notes
    assert [each.reason for each in report.accepted] == ["It is a COP."]


def test_variants_and_bindings_get_notes_and_instances_do_not_repeat_them():
    registry = load_files(
        demo=method("P: {unit: W}\ny: {unit: kW, expr: P/1000}"),
        plant="""
            method: plant
            uses: {a: {method: demo, set: {P: q/3.413}}}
            quantities: {q: {unit: Btu/h}, z: {unit: W, expr: a.y}}
            variants: {old: {set: {z: 1000*a.y}}}
        """,
    )
    found = [(each.id, each.variants) for each in notes_of(registry, "plant")]
    assert found == [("plant.a.P", ()), ("plant.z", ("plant.old",))]


@pytest.mark.parametrize("accept", ["", "accept: {conversion_factor: As printed.}"])
def test_a_note_is_shown_everywhere_and_leaves_the_exit_status(tmp_path, capsys, accept):
    path = tmp_path / "demo.yaml"
    path.write_text(method(f"q: {{unit: Btu/h}}\ny: {{unit: W, expr: q/3.413, {accept}}}"))
    assert main(["check", "--formulas", str(path)]) == 0
    assert ("note: demo.y seems to hold" in capsys.readouterr().out) == (not accept)
    assert main(["check", "--formulas", str(path), "--format", "json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (len(data["notes"]), len(data["accepted"])) == ((0, 1) if accept else (1, 0))
    comments = check_comments(heatkpi.load(path).check())
    assert ["3.413" in each.text[0] for each in comments] == ([] if accept else [True])
