"""The routes, as a client meets them."""

import json
import re
import socket

import jsonschema
import pytest
from serving import example, running
from support import ROOT, method

import heatkpi
from heatkpi.server import limits

PAGE = (ROOT / "docs/plugging-in/server.md").read_text("utf-8")
METHODS = heatkpi.load().methods


def cut_to(shown, answer):
    """The answer without the keys that the manual leaves out."""
    if isinstance(shown, dict) and shown:
        return {key: cut_to(value, answer[key]) for key, value in shown.items()}
    return answer


@pytest.mark.parametrize("block", re.findall(r"```http\n(.*?)```", PAGE, re.DOTALL), ids=len)
def test_the_manuals_requests_get_the_answers_shown(client, block):
    head, *body, status, shown = block.strip().split("\n\n")
    line, *headers = head.splitlines()
    headers = dict(header.split(": ") for header in headers)
    response = client.request(*line.split(), headers=headers, content="".join(body))
    assert response.status_code == int(status.split()[1])
    assert cut_to(json.loads(shown), response.json()) == json.loads(shown)


def test_the_manual_has_every_route_and_limit(client):
    paths = client.get("/openapi.json").json()["paths"]
    routes = {
        re.sub(f"/({'|'.join(METHODS)})/", "/{method}/", f"{verb.upper()} {path}")
        for path, verbs in paths.items()
        for verb in verbs
    }
    assert routes == set(re.findall(r"^\| `(\w+ /api\S*)`", PAGE, re.MULTILINE))
    assert client.get("/api/v1").json()["limits"]["cases"] == limits.CASES
    table = PAGE.partition("## Limits")[2]
    assert [name for name, value in limits.stated().items() if f" {value:,}" not in table] == []


@pytest.mark.parametrize("name", METHODS)
def test_a_whole_method_gives_what_the_command_line_prints(client, cli, name):
    printed = cli(f"eval {name} --input '{ROOT}/examples/{name}.yaml' --format json").out
    answer = client.post(f"/api/v1/methods/{name}/evaluate", json={"inputs": example(name)})
    assert answer.json() == json.loads(printed)


def test_an_explanation_has_the_command_lines_steps_for_both_sides(client, cli):
    line = (
        "eval tsm.eta_wh_pack eta_wh=0.5 eta_sol_wh=2 --compare reference --explain --format json"
    )
    inputs = {"eta_wh": 0.5, "eta_sol_wh": 2}
    body = {"targets": "tsm.eta_wh_pack", "inputs": inputs, "compare": "reference"}
    answer = client.post("/api/v1/explain", json=body).json()
    assert "= 100 %" in answer["explanation"][0].pop("text")
    assert "= 50 %" in answer["compare"]["explanation"][0].pop("text")
    assert answer == json.loads(cli(line).out)


@pytest.mark.parametrize(
    ("path", "line"),
    [
        ("methods", "list"),
        ("quantities?method=tsm&search=solar heat", "list tsm --search 'solar heat'"),
        ("methods/task48", "show task48"),
        ("quantities/task48.PER.C", "show task48.PER.C"),
    ],
)
def test_descriptions_are_those_of_the_command_line(client, cli, path, line):
    printed = json.loads(cli(f"{line} --format json").out)

    def as_printed(record):
        if "display_unit" in record:
            record["unit"] = record.pop("display_unit")
        return record

    assert printed.items() <= client.get(f"/api/v1/{path}").json(object_hook=as_printed).items()


def test_the_unit_of_a_percentage_is_that_of_its_fraction_on_every_route(client):
    def get(path):
        return client.get(f"/api/v1/{path}").json()

    listed = [*get("quantities?method=tsm")["quantities"], *get("inputs?target=tsm")["inputs"]]
    records = [get("quantities/tsm.eta_wh"), *(r for r in listed if r["id"] == "tsm.eta_wh")]
    assert [(each["unit"], each["display_unit"]) for each in records] == [("-", "%")] * 3


def test_the_inputs_of_a_result_come_with_their_forms(client):
    inputs = client.get("/api/v1/inputs?target=tsm.f_sol_wh&given=GTY").json()["inputs"]
    schemas = {each["id"]: each["schema"] for each in inputs}
    assert schemas.keys() == {"tsm.climate", "tsm.load_profile"}
    assert schemas["tsm.climate"]["enum"] == ["average", "colder", "warmer"]


def test_the_description_knows_each_inputs_unit_range_and_choices(client):
    description = client.get("/openapi.json").json()
    schemas = description["components"]["schemas"]
    assert schemas["tsm.Inputs"]["properties"]["tsm.GTY"]["x-unit"] == "kWh/a"
    validator = jsonschema.Draft202012Validator(
        {"$ref": "#/components/schemas/tsm.Question", "components": description["components"]}
    )
    good = {"tsm.GTY": [1, "1 MWh/a", None], "tsm.climate": "colder", "tsm.eta_wh": 0.9}
    assert validator.is_valid({"inputs": good})
    for bad in ({"tsm.GTY": -1}, {"tsm.climate": "mild"}, {"tsm.eta_wh": 92}):
        assert not validator.is_valid({"cases": [bad]})


def test_a_users_method_is_served_with_series_case_by_case(tmp_path):
    quantities = "P: {unit: kW, axes: point, range: {min: 0}}\ntotal: {expr: sum(P), unit: kW}"
    (tmp_path / "demo.yaml").write_text(method(quantities, "axes: {point: {labels: [A, B]}}"))
    with running("--formulas", tmp_path) as server, server.client() as client:

        def totals(cases, **inputs):
            body = {"cases": cases, "inputs": inputs}
            answer = client.post("/api/v1/methods/demo/evaluate", json=body).json()
            return answer["results"]["demo.total"]["value"], list(answer["refused"])

        # Two cases of one value each are not one series of two.
        assert totals([{"P": 1}, {"P": 5}]) == ([2, 10], [])
        own = [[1, 2], {"B": "500 W", "A": 1}, {"value": [1, 1], "unit": "MW"}, 4]
        assert totals([*({"P": P} for P in own), {}], P=[7, 8]) == ([3, 1.5, 2000, 8, 15], [])
        bad = [[1, -1], [[1, 2]], {"value": 1, "unit": "kg"}, {"C": 1}, None]
        bad.append({"value": [1, "2 kg"], "unit": "W"})
        assert totals([{"P": P} for P in [*bad, 1]], P=3) == ([None] * 6 + [2], list("012345"))
        assert totals([{}, {"demo.P": 2}], P=1) == ([2, 4], [])
        assert totals([{}, {}], P=1) == ([2, 2], [])
        assert totals([], P=1) == ([], [])


def test_a_port_in_use_is_a_plain_error(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli(f"serve --port {taken.getsockname()[1]}")
    assert (run.status, "Choose another port with --port" in run.err) == (2, True)


@pytest.mark.parametrize("flags", ["--port 70000", "--port=-1", "--port http", "--host a..b"])
def test_an_impossible_address_is_a_plain_error(cli, flags):
    run = cli(f"serve {flags}")
    assert (run.status, run.err[:6]) == (2, "error:")


def test_it_listens_on_loopback_by_default(server):
    assert server.url.startswith("http://127.0.0.1:")
