import json
import re
import runpy
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
import yaml
from support import ROOT, demo

import heatkpi
from heatkpi.export.json.command import document
from heatkpi.export.json.schema import export_schema_text
from heatkpi.export.selection import selection_of
from heatkpi.operations import ELEMENTARY, OPERATIONS

PAGE = (ROOT / "docs/plugging-in/export-json.md").read_text("utf-8")
RUNNER = runpy.run_path(str(Path(__file__).with_name("runners") / "json.py"))


def exported(registry, *request, **options):
    return json.loads(
        json.dumps(document(selection_of(registry._calculations, *request, **options)))
    )


def closed(schema):
    """The published schema allows later keys. Today's file must have none that it lacks."""
    return schema | {"additionalProperties": False} if "properties" in schema else schema


@pytest.mark.parametrize("method", heatkpi.load().methods)
def test_a_whole_method_keeps_to_the_schema_and_computes_its_example(registry, method):
    data = exported(registry, method)
    schema = json.loads(export_schema_text(), object_hook=closed)
    jsonschema.Draft202012Validator(schema).validate(data)
    quantities = data["methods"][method]["quantities"]
    assert list(quantities) == list(registry.method(method).quantities)
    for definition in filter(None, (each["definition"] for each in quantities.values())):
        assert ElementTree.fromstring(definition["mathml"]).tag.endswith("math")

    inputs = yaml.safe_load((ROOT / f"examples/{method}.yaml").read_text("utf-8"))
    expected = registry.evaluate(method, inputs)
    supplied = [step for step in expected._outcome.plan.steps if step.origin == "supplied"]
    ids = list(dict.fromkeys(step.id for step in supplied))
    case = {
        id: each["value"]
        for id, each in registry.evaluate(ids, inputs).to_dict()["results"].items()
    }
    (found,) = RUNNER["computed"](exported(registry, list(expected), ids), [case])
    assert found == {id: each["value"] for id, each in expected.to_dict()["results"].items()}


def test_the_schema_is_one_that_users_can_get_and_knows_every_operation(cli):
    schema = json.loads(cli("schema --of export").out)
    jsonschema.Draft202012Validator.check_schema(schema)
    assert schema["$defs"]["operation"]["properties"]["name"]["enum"] == list(OPERATIONS)
    assert [name for name in OPERATIONS.keys() - ELEMENTARY if f"`{name}`" not in PAGE] == []


def test_the_manuals_program_computes_the_published_value(cli, capsys):
    assert cli(re.search(r"\$ heatkpi (.*)", PAGE)[1]).status == 0
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    # Abrecht 2024, Table 5, profile M: 182 %.
    assert capsys.readouterr().out == "1.82\n"


def test_a_quantity_has_its_unit_range_source_and_typeset_formula():
    registry = demo(
        """
        T: {unit: degC}
        share: {unit: "%", range: {above: 0, max: 100 %}, default: 92 %}
        Q: {title: "</script> \\"ä\\"\\n=cmd", unit: kWh_th}
        y: {expr: Q/share, unit: kWh_th, ref: eq. 4, evidence: inferred, boundary: plant}
        """,
        """
        boundaries: {plant: {title: The plant}}
        variants: {whole: {set: {y: Q}}}
        """,
    )
    data = exported(registry, "demo.y")
    method = data["methods"]["demo"]
    T, share, Q, y = method["quantities"].values()
    assert (data["inputs"], data["optional"]) == (["demo.share", "demo.Q"], ["demo.share"])
    assert data["fingerprint"] == registry.evaluate("demo.y", {"Q": 1}).fingerprint
    assert T["range"] == {"min": -273.15}
    assert (share["unit"], share["display_unit"]) == ("-", "%")
    assert (share["range"], share["definition"]["value"]) == ({"above": 0, "max": 1}, 0.92)
    assert (Q["title"], Q["unit"], Q["kind"]) == ('</script> "ä"\n=cmd', "kWh", "th")
    assert (y["ref"], y["boundary"], "own reading" in y["note"]) == ("eq. 4", "plant", True)
    assert r"\frac{Q}" in y["definition"]["latex"]
    assert "<mfrac>" in y["definition"]["mathml"]
    assert method["boundaries"]["plant"]["title"] == "The plant"
    assert method["variants"]["demo.whole"]["set"]["demo.y"]["definition"]["text"] == "Q"
    under = exported(registry, "demo.y", variant="whole")
    assert RUNNER["computed"](under, [{"demo.Q": 3}]) == [{"demo.y": 3}]


def test_the_outline_the_main_results_and_the_sources_numbers_are_exported():
    registry = demo(
        "x: {}\ny: {expr: 2*x, number: '4.2-1'}",
        """
        results: [y]
        clauses:
          - {title: A, text: "See {y}.", clauses: [{title: B, number: "4.2", quantities: [y]}]}
        variants: {plain: {set: {y: x}}}
        """,
    )
    method = exported(registry, "demo")["methods"]["demo"]
    (outer,), y = method["clauses"], method["quantities"]["demo.y"]
    assert (method["results"], outer["names"]) == (["demo.y"], {"y": "demo.y"})
    assert [(c["number"], c["quantities"]) for c in outer["clauses"]] == [("4.2", ["demo.y"])]
    assert y["number"] == y["definition"]["number"] == "4.2-1"
    assert method["variants"]["demo.plain"]["set"]["demo.y"]["definition"]["number"] == ""


def test_the_file_alone_tells_bad_and_missing_inputs():
    registry = demo(
        """
        x: {range: {min: 0}}
        mode: {choices: [a, b], default: a}
        y: {expr: 'Piecewise((1, defined(1/x) and mode == "a"), (2, True))'}
        """
    )
    cases = [{"demo.x": 1}, {"demo.x": 0}, {}, {"demo.x": -1}, {"demo.x": 1, "demo.mode": "c"}]
    found = RUNNER["computed"](exported(registry, "demo.y"), cases)
    assert [each["demo.y"] for each in found] == [1, 2, None, None, None]


def test_the_command_tells_its_facts_and_wants_a_json_name(cli):
    facts = json.loads(cli("export tsm.eta_sol --to json --output a.json --format json").out)
    assert (facts["file"], facts["results"]) == ("a.json", ["tsm.eta_sol"])
    assert cli("export tsm --to json --output a.yaml").status == 2
