"""Whatever a client gets wrong, or asks too much of, has a 4xx status."""

import json
import socket
import subprocess
import sys

import pytest
from serving import example

from heatkpi.server import limits

JSON = {"Content-Type": "application/json"}
LONG = [1 + place / 1000 for place in range(5000)]
RAGGED = '{"targets": "tdhp", "inputs": {"h_ij": [{"value": [1, [2]], "unit": "h/a"}]}}'


def with_value(text):
    return f'{{"targets": "tsm.eta_sol", "inputs": {{"Q_nonsol": 1, "Q_sol": {text}}}}}'


def refusal(response):
    return response.status_code, response.json()["error"]["message"]


@pytest.mark.parametrize(
    ("targets", "inputs"),
    [
        ("tsm.eta_sool", {}),
        ("tsm.f_sol_wh", {"GTY": 1}),
        ("tsm.f_sol_wh", {"GTY": "3 kW", "climate": "avrage"}),
        ("tsm.eta_wh_pack", {"eta_wh": 92}),
        ("tsm.eta_sol", {"Q_sol": "2*Q_nonsol", "Q_nonsol": "examples/tsm.yaml"}),
    ],
)
def test_a_mistake_has_the_command_lines_message(client, cli, targets, inputs):
    response = client.post("/api/v1/evaluate", json={"targets": targets, "inputs": inputs})
    run = cli(" ".join(["eval", targets, *(f"'{k}={v}'" for k, v in inputs.items())]))
    error = response.json()["error"]
    told = f"error: {error['message']}\nmend: {error['mend']}".removesuffix("\nmend: ")
    assert (response.status_code, told) == (422, run.err.strip())


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("", 400, "not JSON"),
        (b"\xff\xfe{}", 400, "not UTF-8"),
        ("[]", 422, "JSON object"),
        ("{}", 422, "no target"),
        ('{"target": "tsm"}', 422, "unknown key"),
        ('{"targets": [1]}', 422, "list of names"),
        ('{"targets": "tsm", "inputs": []}', 422, "must map"),
        ('{"targets": "tsm", "cases": [1]}', 422, "list of objects"),
        ('{"targets": "tsm", "variant": "examples/tsm.yaml"}', 422, "unknown variant"),
        ('{"targets": "tsm", "inputs": {"GTY": 1, "GTY": 2}}', 422, "twice"),
        ('{"targets": "tsm", "cases": [{"GTY": 1, "tsm.GTY": 2}]}', 422, "twice"),
        ('{"targets": "tsm", "inputs": {"GTY": [1, 2]}, "cases": [{}]}', 422, "several cases"),
        (RAGGED, 422, "differ in length"),
        ('{"targets": "\\ud800"}', 400, "surrogate"),
        (with_value('"\\udfff"'), 400, "surrogate"),
        (with_value("NaN"), 400, "NaN is not JSON"),
        (with_value("-Infinity"), 400, "is not JSON"),
        (with_value("1e999"), 422, "too large"),
        (with_value("9" * 100_000), 422, "too large"),
        (with_value('"1e999999999 kWh/a"'), 422, "too large"),
        (with_value("[[1], [2]]"), 422, "too many levels"),
        (with_value('{"value": 1, "unit": []}'), 422, "unit"),
        (with_value('[{"value": [1, 2], "unit": "kWh/a"}]'), 422, "too many levels"),
        (with_value("[" * 20 + "]" * 20), 413, "nests deeper"),
        (with_value("[" * 90_000 + "]" * 90_000), 413, "nests deeper"),
        (with_value(json.dumps("1" * 300)), 413, "characters"),
        (with_value([0] * 10_001), 413, "10,000 cases"),
        (with_value([0] * 200_001), 413, "200,000 values"),
        (with_value(json.dumps(["1 x"] * 20_001)), 413, "no bare number"),
    ],
    ids=lambda value: repr(value)[-40:],
)
def test_a_bad_body_is_refused(client, body, status, words):
    found, message = refusal(client.post("/api/v1/evaluate", content=body, headers=JSON))
    assert (found, words in message) == (status, True), message


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"targets": "tsm", "cases": [{}] * 10_001}, "10,000 cases"),
        ({"targets": ["tsm"] * 501}, "names in `targets`"),
        ({"targets": "tsm", "variant": ["reference"] * 9}, "names in `variant`"),
        ({"targets": "tsm", "inputs": dict.fromkeys(map(str, range(501)))}, "names of inputs"),
        ({"targets": "trihp", "inputs": {"dt": [1] * 100_001}}, "in a series"),
        ({"targets": "trihp", "cases": [{"dt": LONG}] + [{}] * 300}, "in all cases"),
        ({"targets": "trihp", "inputs": {"dt": LONG, "P_zero": LONG}}, "computed values"),
        ({"targets": "trihp", "inputs": example("trihp") | {"I": LONG}}, "computed values"),
        ({"targets": "tdhp", "inputs": {"T_j": LONG, "G_i": LONG}}, "computed values"),
        ({"targets": "trihp.dt", "inputs": {"dt": LONG}, "cases": [{}] * 300}, "in the answer"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_too_much_work_is_refused(client, body, words):
    status, message = refusal(client.post("/api/v1/evaluate", json=body))
    assert (status, words in message) == (413, True), message


def test_the_largest_batch_is_answered_but_not_explained(client):
    body = with_value([3] * limits.CASES)
    answer = client.post("/api/v1/evaluate", content=body, headers=JSON).json()
    assert answer["results"]["tsm.eta_sol"]["value"] == [4] * limits.CASES
    assert client.post("/api/v1/explain", content=body, headers=JSON).status_code == 413


@pytest.mark.parametrize(
    "headers",
    [{}, {"Content-Type": "text/plain"}, JSON | {"Content-Encoding": "gzip"}],
)
def test_another_type_of_content_is_refused(client, headers):
    assert client.post("/api/v1/evaluate", content="{}", headers=headers).status_code == 415


@pytest.mark.parametrize(
    ("header", "start"),
    [
        ("Content-Length: 9000000000", b""),
        ("Transfer-Encoding: chunked", (b"10000\r\n" + b" " * 0x10000 + b"\r\n") * 32),
    ],
    ids=["announced", "chunked"],
)
def test_a_long_body_is_refused_before_its_end(server, header, start):
    head = (
        f"POST /api/v1/evaluate HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\n{header}"
    )
    with socket.create_connection(("127.0.0.1", int(server.url.rpartition(":")[2])), 60) as line:
        line.sendall(f"{head}\r\n\r\n".encode() + start)
        assert line.recv(12) == b"HTTP/1.1 413"


@pytest.mark.parametrize(
    ("verb", "path", "status"),
    [
        ("GET", "/api/v1/evaluate", 405),
        ("POST", "/", 405),
        ("GET", "/api/v1/nothing", 404),
        ("GET", "/api/v1/methods/tms", 404),
        ("POST", "/api/v1/methods/tms/evaluate", 404),
        ("GET", "/api/v1/quantities/task48.PER", 422),
        ("GET", "/api/v1/inputs", 422),
    ],
)
def test_a_wrong_route_has_the_same_form_of_answer(client, verb, path, status):
    assert refusal(client.request(verb, path))[0] == status


def test_schemathesis_finds_no_server_error_and_no_undescribed_answer(server, tmp_path):
    checks = "not_a_server_error,status_code_conformance,response_schema_conformance"
    flags = f"--checks {checks} --seed 7 --max-examples 10 --phases examples,fuzzing"
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
    run = subprocess.run(
        [*command, *flags.split(), "--suppress-health-check", "all"],
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
    )
    assert (run.returncode, " passed" in run.stdout) == (0, True), run.stdout + run.stderr
