import json
import re

import jsonschema
import pytest
import yaml
from support import ROOT, demo, faults_of, load_files, method, only_fault

import heatkpi
from heatkpi.language.file_format import json_schema
from heatkpi.publish.starter import schema_text

SAMPLE = method(
    """
    U: {title: Wärmedurchgang, unit: W/m²K, value: 0.5}
    cost: {unit: €, value: 2}
    y: {expr: U/U*cost, unit: ct}
    """
)


def test_a_fault_has_its_file_line_cause_and_mend():
    text = only_fault(
        """
        Q_nonsol: {unit: kWh_th/a}
        P_aux: {unit: kW_th}
        Q:
          expr: Q_nonsol + P_aux
          unit: kWh_th/a
        """
    )
    assert text.partition("demo.yaml")[2] == (
        ":6:22: error: Q: cannot add kW_th (a power) to kWh_th/a (a yearly energy)\n"
        "6 |     expr: Q_nonsol + P_aux\n"
        "  |                      ^^^^^ a power (kW_th, declared at line 4)\n"
        "mend: Look for a missing factor in h/a (a time per year)."
    )


@pytest.mark.parametrize(
    "expr",
    [
        '"x + nope"',
        "'x + nope'",
        ">\n    x +\n    nope",
        "x\n    + nope",
        '"(c == \\"a\\") and nope"',
    ],
)
def test_the_fault_is_underlined_in_any_style_of_text(expr):
    (fault,) = faults_of(method(f"x: {{}}\nc: {{choices: [a]}}\ny:\n  expr: {expr}"))
    place = fault.place
    assert place.line_text[place.column - 1 :][: place.width] == "nope"


def test_all_faults_come_in_one_run_and_each_once():
    faults = faults_of(
        method(
            """
            a: {unit: %}
            b: {unit: kwh}
            c: {expr: 2*b, unit: kWh}
            d: {expr: nope + nada}
            e: {titel: E, unit: h, expr: a}
            f: {expr: Min(a, a, 1)}
            g: {expr: g}
            a: {}
            """,
            "claims:\n  odd: a",
        )
    )
    assert [fault.place.line for fault in faults] == [3, 4, 6, 6, 7, 7, 8, 9, 10, 12]


def test_text_stays_what_the_author_wrote():
    registry = demo(
        """
        pump: {title: no, choices: [on, off, no, null, 010, 1.0], ref: 7.10}
        P: {by: pump, values: {on: 1e3, off: 010, no: .5, null: -1, 010: 0, 1.0: 0}}
        """,
        "edition: 2024-01-10",
    )
    assert registry["demo.pump"].choices == ("on", "off", "no", "null", "010", "1.0")
    assert (registry["demo.pump"].title, registry["demo.pump"].ref) == ("no", "7.10")
    assert registry.method("demo").edition == "2024-01-10"
    result = registry.evaluate("demo.P", {"pump": ["on", "off", "no", "null"]})
    assert result["P"].tolist() == [1000, 10, 0.5, -1]


@pytest.mark.parametrize(
    ("quantities", "words"),
    [
        ("x:\n  unit: %", 'Quote it: unit: "%"'),
        ("x:\n  unit: -", 'Quote it: unit: "-"'),
        ("x: {expr: Min(1, 2)}", "Quote it"),
        ("x: {title: Heat, total}", "quote that text"),
        ("x: {rnage: {min: 0}}", r"Did you mean range\?"),
        ("x: {unit: kW, unit: W}", "stands twice"),
        ("x: {value: 0,5}", "decimal comma"),
        ("x:\n  value: 0,5", "decimal point"),
        ("x: {typical: [0,5, 1]}", "decimal comma"),
        ("x: {choices: [0,5]}", "decimal comma"),
        ("x: {value: 2*3}", "goes under `expr`"),
        ("x: {value: 1, expr: 2}", "two ways"),
        ("x: {expr: 1, default: 2}", "cannot have a `default`"),
        ("x: {expr: 5, unit: kW}", "`value` in place of `expr`"),
        ("x: {value: 5 kWh, unit: kW}", "cannot convert"),
        ("x: {unit: '%', range: {max: 1}, default: 92}", "write 92 %"),
        ("x: {range: {min: 2, max: 1}}", "no value fits"),
        ("x: {range: {min: 0, above: 0}}", "this end twice"),
        ("x: {range: [0, 1]}", "must be a mapping"),
        ("x: {evidence: prined}", r"Did you mean printed\?"),
        ("x: {kind: thermal}", "kind of energy"),
        ("x: {unit: kWh_th, kind: el}", "its unit says th"),
        ("x: {choices: []}", "empty"),
        ("x: {choices: [a, a]}", "twice"),
        ("x: {choices: [a], unit: kW}", "a choice cannot have `unit`"),
        ("x: {choices: [low, high], default: hihg}", r"Did you mean high\?"),
        ("c: {choices: [a, b]}\nx: {by: c, values: {a: 1}}", "no entry for b"),
        ("c: {choices: [low]}\nx: {by: c, values: {lwo: 1}}", r"Did you mean low\?"),
        ("c: {choices: [low]}\nx: {expr: c == 'lwo'}", r"Did you mean low\?"),
        ("c: {}\nx: {by: c, values: {a: 1}}", "has no choices"),
        ("x: {values: {a: 1}}", "both `by` and `values`"),
        ("x: {value: [1, 2]}", "declare `axes`"),
        ("x: {boundary: plant}", "unknown boundary"),
        ("x:", "has no value"),
        ("x: {title: }", "has no value"),
        ("η: {}", "cannot be a name"),
        ("a.b: {}", "cannot be a name"),
        ("undefined: {}", "word of the formula language"),
        ("x: {title: [a, b]}", "must be a text"),
        ("x: {title: *nothing}", "no finished anchor"),
        ("x: &a {title: *a}", "no finished anchor"),
        ("x: {title: !!python/name:os.system a}", "tag"),
        ("x: {title: !include /etc/hostname}", "tag"),
        ('x: {title: "\\e[2J"}', "control character"),
        ("x: {title: a\x00}", "control character"),
        ("x:\n\ttitle: a", "tabs"),
        ("x: {title: a", "Close the bracket of line 3"),
        ("x: {expr: [", "Close the last open bracket"),
        ("x: {title: " + "[" * 5000 + "}", "limit of 32"),
        ("x: {title: &a " + "x" * 9000 + ", choices: [" + "*a, " * 60 + "]}", "limit of 500000"),
    ],
    ids=lambda value: value[:40],
)
def test_a_slip_is_told_how_to_mend(quantities, words):
    assert re.search(words, only_fault(quantities))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("- a", "must be a mapping"),
        ("quantities: {x: {}}", "does not name its method"),
        ("method: demo", "lacks `quantities`"),
        ("format: 2\nmethod: demo\nnew_key: 1", "reads format 1"),
        ("extends: tms", r"Did you mean tsm\?"),
        ("extends: tsm\nquantities: {GTY: {}}", "under `set` in a new variant"),
        (SAMPLE + "---\nmethod: other", "second YAML document"),
        ("#" * 4_000_001, "limit of 4 MB"),
        ("method: demo\nquantities:\n" + "  - a\n" * 150_000, "limit of 150000"),
        (bytes(range(256)), "plain text"),
    ],
    ids=lambda value: str(value[:30]),
)
def test_an_unusable_file_is_one_fault(text, words):
    (fault,) = faults_of(text)
    assert re.search(words, fault.render())


def test_reporting_stops_at_its_limit():
    faults = faults_of(method("\n".join(f"q{n}: {{expr: nope{n}}}" for n in range(3000))))
    assert len(faults) == 201
    assert "stopped after 200" in faults[-1].message


def test_a_broken_file_raises_no_false_alarm_in_its_neighbours():
    with pytest.raises(heatkpi.FileError) as caught:
        load_files(a=method("x: {title: a"), b=method("y: {expr: 2*x}"))
    assert len(caught.value.faults) == 1


@pytest.mark.parametrize(
    "data",
    [
        SAMPLE.encode("utf-8-sig"),
        SAMPLE.encode("utf-16"),
        SAMPLE.encode("utf-16-le"),
        SAMPLE.encode("utf-16-be"),
        SAMPLE.encode("cp1252"),
        SAMPLE.replace("\n", "\r\n").encode(),
        SAMPLE.replace("\n", "\r").encode(),
        SAMPLE.replace("  ", "\xa0\xa0").encode(),
        f"%YAML 1.2\n---\nformat: 1\n{SAMPLE}...\n".encode(),
    ],
)
def test_a_file_opens_however_it_was_saved(data):
    registry = load_files(demo=data)
    assert registry["demo.U"].title == "Wärmedurchgang"
    assert registry.evaluate("demo.y")["y"] == 200


def test_a_method_may_span_files_and_other_yaml_is_left_out():
    with pytest.warns(heatkpi.Notice, match="case.yaml is not a formula file"):
        registry = load_files(b=method("x: {}"), a=method("y: {expr: 2*x}"), case="x: 1")
    assert registry.evaluate("demo.y", {"x": 2})["y"] == 4


def test_a_folder_without_formulas_is_an_error(tmp_path):
    with pytest.raises(heatkpi.FileError, match="no formula file"):
        heatkpi.load(tmp_path)
    with pytest.raises(heatkpi.FileError, match="no such folder"):
        heatkpi.load(tmp_path / "absent")


@pytest.mark.parametrize(
    "path",
    [*sorted(ROOT.glob("formulas/*/*.yaml")), ROOT / "registry/heatkpi/publish/starter.yaml"],
    ids=lambda path: f"{path.parent.name}/{path.name}",
)
def test_an_editor_accepts_the_shipped_files(path):
    data = yaml.load(path.read_text("utf-8"), Loader=yaml.BaseLoader)
    jsonschema.validate(data, json.loads(schema_text()))


@pytest.mark.parametrize("quantity", [{"unti": "kW"}, {"evidence": "seen"}, {"range": [0, 1]}])
def test_an_editor_refuses_what_the_loader_refuses(quantity):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"method": "demo", "quantities": {"x": quantity}}, json_schema())
