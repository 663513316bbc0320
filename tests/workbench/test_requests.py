"""The workbench's answers and its build, without a browser."""

import base64
import gzip
import io
import json
import urllib.error
import urllib.request
import zipfile

import openpyxl
import pytest
from support import ROOT
from workbench.browsing import serving

from heatkpi.in_browser.requests import answer
from heatkpi.workbench import fetching

METHOD = """method: demo
quantities:
  x: {axes: j, unit: kW}
  y: {expr: sum(x), unit: kW}
axes: {j: {}}
"""


def ask(action, **values):
    return json.loads(answer(json.dumps({"action": action, **values}), print))


def upload(name, data):
    return {"name": name, "data": base64.b64encode(data).decode()}


def zipped(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return upload("files.zip", stream.getvalue())


@pytest.mark.parametrize(
    "typed", ["1,5\n2", "1.5\t2", "1500 W; 2", "1.5, 2", "[1.5, 2]", "1,5\r\n2\r\n"]
)
def test_a_series_can_be_typed_or_pasted(typed):
    found = ask(
        "calculate",
        files={"a.yaml": METHOD},
        id="demo.y",
        inputs={"demo.x": typed, "demo.gone": "1"},
    )
    assert found["value"]["results"][0]["text"] == "3.5 kW"


@pytest.mark.parametrize("typed", ["1\n\n2", "1;;2", "1 2", "[1, 2", "1; two"])
def test_a_series_with_a_gap_or_a_slip_gives_no_number(typed):
    found = ask("calculate", files={"a.yaml": METHOD}, id="demo.y", inputs={"demo.x": typed})[
        "value"
    ]
    assert "results" not in found or "kW" not in found["results"][0]["text"]
    assert found.get("message") or found["warnings"]


@pytest.mark.parametrize("name", ["iso52000", "solarbin", "task48"])
def test_the_first_example_fills_the_calculator_so_that_it_calculates(name):
    files = {p.name: p.read_text("utf-8") for p in (ROOT / "formulas" / name).glob("*.yaml")}
    quantities = ask("names", files=files, file=min(files))["value"]["quantities"]
    for place in (each["place"] for each in quantities[:: len(quantities) // 6]):
        view = ask("view", files=files, file=place["file"], line=place["line"] - 1, id="")["value"]
        inputs = view["examples"][0]["inputs"] if view["examples"] else {}
        found = ask("calculate", files=files, id=view["id"], inputs=inputs)["value"]
        assert found.get("results", found)[0]["text"], view["id"]


def test_an_emptied_field_stays_and_the_missing_ones_are_named():
    files = {"a.yaml": METHOD.replace("axes: {j", "  z: {expr: 2*y, unit: kW}\naxes: {j")}
    found = ask("calculate", files=files, id="demo.z", inputs={"demo.y": ""})["value"]
    assert [each["name"] for each in found["fields"]] == ["x", "y"]
    assert (found["message"], found["mend"]) == ("For a result, fill in x", "")


def test_a_failed_example_and_a_refuted_claim_open_in_the_calculator():
    more = """examples: {one: {inputs: {x: [1, 2]}, expect: {y: 4}}}
claims: {negative: {statement: y <= 0}}
"""
    findings = ask("check", files={"a.yaml": METHOD + more})["value"]["findings"]
    assert [each["case"]["id"] for each in findings] == ["demo.y", "demo.y"]
    assert findings[0]["case"]["inputs"] == {"demo.x": "[1, 2]"}
    assert "“Steps” shows each step" in findings[0]["mend"]


def test_the_rows_of_the_workbook_can_be_chosen_and_no_remark_names_a_flag():
    def written(text, **options):
        files = {"a.yaml": text}
        found = ask("download", files=files, original=files, kind="workbook", options=options)
        return found.get("value") or found["error"]

    typical = METHOD.replace("{j: {}}", "{j: {typical_length: 3}}")
    assert "write j=N under “Rows in the workbook”" in written(typical)["remarks"]
    assert "“Rows in the workbook”" in written(METHOD)["mend"]
    book = openpyxl.load_workbook(
        io.BytesIO(base64.b64decode(written(METHOD, lengths="j = 40")["data"]))
    )
    assert max(sheet.max_row for sheet in book) > 40


def test_a_form_refuses_a_percentage_without_its_sign():
    def added(value):
        entry = {"section": "quantities", "name": "eta", "fields": {"value": value, "unit": "%"}}
        return ask("add", files={"a.yaml": METHOD}, file="a.yaml", **entry)

    assert "9200 %" in added("92")["error"]["message"]
    assert "value: 92 %" in added("92 %")["value"][0]["text"]


@pytest.mark.parametrize(
    ("uploads", "words"),
    [
        ([upload("a.zip", b"no zip")], "damaged"),
        ([upload("notes.txt", b"")], "no formula file"),
        ([zipped(**{"big.yaml": b" " * 30_000_000})], "exceed the limits"),
        ([zipped(**{"../a.yaml": b"a"})], "cannot be a file's name"),
        ([upload("a.yaml", b"a"), zipped(**{"a.yaml": b"b"})], "two different files"),
    ],
)
def test_files_that_cannot_be_opened_get_a_message(uploads, words):
    assert words in ask("read_files", uploads=uploads)["error"]["message"]


def test_a_method_without_quantities_has_no_formula_to_show():
    found = ask(
        "view",
        files={"a.yaml": "method: demo\nquantities: {}\n"},
        file="a.yaml",
        line=0,
        id="demo.y",
    )
    assert found == {"value": None}


@pytest.mark.parametrize(
    ("action", "more"), [("changes", {}), ("download", {"kind": "redline", "options": {}})]
)
def test_an_original_with_faults_is_named_as_the_cause(action, more):
    original = {"a.yaml": METHOD.replace("sum(x)", "sum(z)")}
    error = ask(action, files={"a.yaml": METHOD}, original=original, **more)["error"]
    assert "you started from have a fault, at a.yaml:4" in error["message"]


def test_a_zip_file_from_a_mac_opens_without_its_hidden_files():
    members = {"own/a.yaml": "a", "own/sub/b.yml": "b", "__MACOSX/own/._a.yaml": "junk"}
    assert ask("read_files", uploads=[zipped(**members)])["value"] == {
        "a.yaml": "a",
        "sub/b.yml": "b",
    }


def test_a_first_visit_fetches_at_most_20_megabytes(built):
    late = ("python/tools-", "python/z3-", "python/pdf-")
    early = (data for name, data in built.items() if not name.startswith(late))
    assert sum(len(gzip.compress(data, 1)) for data in early) <= 20e6


def test_the_command_writes_the_folder_and_offers_own_methods(built, cli, tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/a.yaml").write_text(METHOD)
    assert cli("workbench --output site --formulas own").status == 0
    first = json.loads((tmp_path / "site/methods/index.json").read_bytes())["methods"][0]
    assert json.loads((tmp_path / "site" / first["address"]).read_bytes()) == {"a.yaml": METHOD}
    assert (tmp_path / "site/index.html").read_bytes() == built["index.html"]


def test_without_npm_the_message_says_who_needs_it(cli, empty_cache, monkeypatch):
    monkeypatch.setattr(fetching.shutil, "which", lambda name: None)
    run = cli("workbench --output site")
    assert (run.status, "Install Node.js" in run.err) == (2, True)


def test_the_server_answers_only_under_its_own_name(cli):
    with serving({"index.html": b"page"}) as server:
        address = f"http://127.0.0.1:{server.server_port}/"
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert opener.open(address).read() == b"page"
        with pytest.raises(urllib.error.HTTPError, match="403"):
            opener.open(urllib.request.Request(address, headers={"Host": "other.test"}))
