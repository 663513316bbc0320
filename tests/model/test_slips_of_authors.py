"""What an author is told about the usual slips with angles, units, functions and instances."""

import pytest
from support import load_files

import heatkpi

WOOD = (
    "method: wood\nunits: {stere: 1500 kWh}\nquantities: {E: {unit: kWh}, y: {unit: kWh, expr: E}}"
)


def demo(formula, before="", **others):
    text = f"method: demo\n{before}\nquantities:\n  x: {{default: 1}}\n  y: {formula}\n"
    registry = load_files(demo=text, **others)
    registry.method("demo")
    return registry


@pytest.mark.parametrize(
    ("formula", "before", "told"),
    [
        ("{unit: degC, expr: 17[degF]}", "", "Quote the whole formula"),
        ("{expr: sin 30}", "", "needs brackets: sin(x)"),
        ("{expr: sin(30°)}", "", "30[deg]"),
        ("{expr: sin^2(x)}", "", "sin(x)^2"),
        ("{expr: x % 2}", "", "Mod(x, divisor)"),
        ("{expr: x if x > 1 else 2}", "", "Piecewise"),
        ("{expr: 'x[t-1]'}", "", "previous(x, start)"),
        ("{expr: 'prev(x, 0)'}", "", "previous(x, start"),
        ("{expr: 'previous(x, start=0)'}", "", "without name="),
        ("{expr: ln(x)}", "", "log(x)? It is the natural"),
        ("{expr: x}", "functions: {f(a): 2*a}", "under `of`"),
        ("{expr: x}", "uses: {a: demo}", "an instance of itself"),
    ],
)
def test_a_slip_is_told_its_mend(formula, before, told):
    with pytest.raises(heatkpi.FileError) as raised:
        demo(formula, before)
    assert told in str(raised.value)


def test_a_function_without_parameters_is_one_fault():
    with pytest.raises(heatkpi.FileError) as raised:
        demo("{expr: f(x)}", "functions: {f: {expr: 2*a}}")
    assert [fault.message for fault in raised.value.faults] == ["f lacks `of`"]


@pytest.mark.parametrize(
    ("formula", "cause"), [("tan(90[deg]*x)", "tangent of 90°"), ("1/cos(90[deg]*x)", "divisor")]
)
def test_the_tangent_of_a_right_angle_is_named(formula, cause):
    (warning,) = demo(f"{{expr: '{formula}'}}").evaluate("demo.y", {"x": 1}).warnings
    assert cause in warning


@pytest.mark.parametrize(
    ("formula", "is_noted"),
    [
        ("sin(30)", True),
        ("sin(360*(284 + x)/365)", True),
        ("cos(15*(x - 12))", True),
        ("sin(360[deg]*(284 + x)/365)", False),
        ("sin(360*x/365*pi/180)", False),
        ("cos(0.01745*15*x)", False),
        ("sin(1.2) + sin(x/360)", False),
    ],
)
def test_a_plain_number_of_degrees_gets_a_note(formula, is_noted):
    notes = demo(f"{{expr: '{formula}'}}").check("demo").notes
    assert ["looks like degrees" in note.message for note in notes] == [True] * is_noted


@pytest.mark.parametrize(
    ("value", "energy"), [("2 cord", 9000), ("'2[stere]'", 4000), ("2 MWh", 2000)]
)
def test_a_bound_value_in_the_units_of_the_using_method(value, energy):
    before = "units: {stere: 2 MWh, cord: 4.5 MWh}\nuses: {a: {method: wood, set: {E: %s}}}"
    registry = demo("{unit: kWh, expr: a.y}", before % value, wood=WOOD)
    assert registry.evaluate("demo.y")["demo.y"] == energy
    with pytest.raises(heatkpi.FileError, match="stere has another size here"):
        demo("{unit: kWh, expr: a.y}", before % "2 stere", wood=WOOD)


def test_an_unused_instance_or_function_is_found_at_its_place_and_can_be_accepted():
    before = "uses: {a: wood}\nfunctions: {f: {of: z, expr: z}}"
    findings = demo("{expr: x}", before, wood=WOOD).check("demo").findings
    assert [finding.place.line for finding in findings] == [3, 2]
    before += "\naccept: [{type: unused, quantities: [a, f], reason: Others read them.}]"
    site = "method: site\nuses: {d: demo}\nquantities: {y: {expr: d.y}}"
    registry = demo("{expr: x}", before, wood=WOOD, site=site)
    report = registry.check("demo")
    assert (len(report.findings), len(report.accepted)) == (0, 2)
    assert registry.evaluate("site.y")["site.y"] == 1
