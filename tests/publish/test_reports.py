"""The calculation report."""

import hashlib
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import ROOT, demo, method

import heatkpi

QUANTITIES = """
    Q: {title: Heat, unit: kWh_th/a, range: {min: 0}}
    W: {title: Power, unit: kWh_el/a, default: 1000}
    mode: {choices: [low, high], default: low}
    f: {title: Factor, by: mode, values: {low: 0.5, high: W/W}}
    SPF:
      expr: f*Q/W
      ref: eq. 7
      evidence: inferred
      warnings: [{when: SPF > 5, message: "Too <good> & true."}]
    dt: {unit: h, axes: time}
    P: {unit: kW_el, axes: time}
    E: {unit: kWh_el, expr: sum(P*dt)}
"""
REST = "edition: '2031'\naxes: {time: {}}\nvariants: {reference: {title: Plain, set: {W: 4000}}}"


def lines_of(path):
    """A line for each paragraph, with | between the cells of a table's row."""
    body = ElementTree.fromstring(zipfile.ZipFile(path).read("word/document.xml"))[0]

    def text(element):
        return re.sub(r"\s+", " ", "".join(t.text or "" for t in element.findall(".//{*}t")))

    rows = (row for part in body for row in part.findall("{*}tr") or [part])
    return ["|".join(map(text, row.findall("{*}tc") or [row])) for row in rows]


@pytest.fixture
def report(cli):
    Path("demo.yaml").write_text(method(QUANTITIES, REST), "utf-8")

    def run(line, file="report.docx"):
        done = cli(f"eval {line} --formulas demo.yaml --report {file}")
        done.lines = lines_of(file) if file.endswith(".docx") and Path(file).exists() else None
        return done

    return run


def test_a_report_has_inputs_steps_warnings_edition_and_fingerprint(report):
    run = report('demo.SPF Q="12 MWh/a"')
    fingerprint = re.search(r"fingerprint (\w+)", run.out)[1]
    assert run.status == 0
    assert {
        "Edition2031",
        f"Fingerprint{fingerprint}",
        "Q|Heat|12000|kWhth/a|supplied",
        "W|Power|1000|kWhel/a|default",
        "f|Factor|0.5|–|for mode = “low”",
        "SPF (eq. 7; inferred from context):",
        "SPF=f⋅QW=0.5×12000 kWhth/a1000 kWhel/a=6|(1)",
        "SPF: Too <good> & true.",
    } <= set(run.lines)
    assert any("No author or committee" in line for line in run.lines)


def test_a_tables_formula_is_a_step(report):
    assert "f=WW=1000 kWhel/a1000 kWhel/a=1|(1)" in report("demo.f mode=high").lines


def test_a_comparison_shows_both_results_and_what_differs(report):
    lines = report("demo.SPF Q=12000 --compare reference").lines
    assert "SPF|SPF|6|1.5|–" in lines
    differing = lines[lines.index("What differs under the variant “reference”") :]
    assert "SPFref=fref⋅QWref=0.5×12000 kWhth/a4000 kWhel/a=1.5|(2)" in differing
    assert not any(line.startswith("Q|") for line in differing)


def test_each_row_of_a_short_table_gets_its_own_part(report):
    Path("cases.csv").write_bytes(b"product,Q,W\nA,12000,\nB,-1,5\nC,4000,2000\n")
    run = report("demo.SPF --input cases.csv --output results.csv")
    starts = [n for n, line in enumerate(run.lines) if line.startswith("Case ")]
    first, second, third = (
        run.lines[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True)
    )
    assert (run.status, Path("results.csv").exists()) == (1, True)
    assert [part[0] for part in (first, third)] == ["Case 1 (line 2): A", "Case 3 (line 4): C"]
    assert {"SPF|SPF|6|–", "SPF: Too <good> & true.", "W|Power|1000|kWhel/a|default"} <= set(first)
    assert second[1].startswith("It was refused")
    assert {"SPF|SPF|1|–", "There are none.", "W|Power|2000|kWhel/a|supplied"} <= set(third)


def test_a_months_amount_is_not_labelled_per_year(cli):
    Path("log.csv").write_text("time,P_grid\n2024-01-31,1\n2024-02-01,2\n", "utf-8")
    cli("eval trihp.El_grid --series log.csv --by month --report r.docx")
    lines = lines_of("r.docx")
    assert lines[lines.index("Month|Coverage|Elgrid in kWhel") + 2].endswith("|48")
    cli("eval trihp.El_grid --series log.csv --from 2024-02-01 --report r.docx")
    lines = lines_of("r.docx")
    assert lines[lines.index("Results") + 2].endswith("|48|kWhel")


def test_a_short_log_is_shown_with_its_times_and_five_digits(report):
    Path("log.csv").write_text("time,P (kWh)\n2024-01-01,52\n2024-01-02,60\n", "utf-8")
    assert {"2024-01-01|2.1667|24", "2024-01-02|2.5000|24"} <= set(
        report("demo.E --series log.csv").lines
    )


def test_values_along_two_axes_stand_in_a_table(tmp_path):
    quantities = "g: {title: Grid, axes: [k, m]}\ny: {expr: 'sum(g, k, m)'}"
    registry = demo(quantities, "axes: {k: {labels: [A, B]}, m: {}}")
    registry.report(registry.evaluate("demo.y", {"g": [[1, 2, 3], [4, 5, 6]]}), tmp_path / "r.docx")
    assert {"k|m 1|m 2|m 3", "A|1|2|3", "B|4|5|6"} <= set(lines_of(tmp_path / "r.docx"))


def test_a_log_is_named_by_its_digest_and_summed_up(report):
    rows = (f"2024-01-{1 + n // 24:02} {n % 24:02}:00,{1 + n % 2}\n" for n in range(72))
    Path("log.csv").write_text("time,P\n" + "".join(rows), "utf-8")
    lines = report("demo.E --series log.csv --by day").lines
    digest = hashlib.sha256(Path("log.csv").read_bytes()).hexdigest()
    assert {
        f"Input filelog.csv, SHA-256 {digest}",
        "P|P|72 values from 1 to 2, mean 1.5|kWel|supplied",
        "2024-01-02|100 %|36",
        "E|E|108|kWhel",
    } <= set(lines)


@pytest.mark.parametrize(
    ("line", "file", "message"),
    [
        ("demo.SPF --input many.csv --output out.csv", "r.docx", "at most 20 cases"),
        ("demo.SPF Q=1", "r.txt", ".html, .docx or .pdf"),
        ("demo.SPF Q=1", "nowhere/r.docx", "a folder that exists"),
        ("demo.SPF Q=1 --plot r.pdf", "r.pdf", "the same file"),
        ("demo.SPF", "r.docx", "demo.Q"),
    ],
)
def test_what_cannot_be_reported_is_refused_and_nothing_is_written(report, line, file, message):
    Path("many.csv").write_text("Q\n" + "1\n" * 21, "utf-8")
    run = report(line, file)
    assert (run.status, run.out, message in run.err) == (2, "", True), run.err
    assert sorted(path.name for path in Path().iterdir()) == ["demo.yaml", "many.csv"]


def test_the_html_report_stands_alone(report):
    assert report("demo.SPF Q=12000", "r.html").status == 0
    page = Path("r.html").read_text("utf-8")
    assert "Too &lt;good&gt; &amp; true." in page
    assert "<mfrac>" in page
    assert not re.search(r'<script|(src|href)="(?!#|data:)', page)


@pytest.mark.parametrize("name", ["ecodesign", "solarbin", "task48", "tdhp", "trihp", "tsm"])
def test_a_report_on_a_whole_method_has_every_result(cli, name):
    inputs = (ROOT / "examples" / f"{name}.yaml").as_posix()
    run = cli(f"eval {name} --input '{inputs}' --format json --report r.docx")
    lines = lines_of("r.docx")
    assert lines.index("Warnings") - lines.index("Results") - 3 == run.out.count('"value"')


@pytest.mark.parametrize("change", [("2*x", "3*x"), ("{unit: m}", "{unit: cm}")])
def test_a_result_of_other_formulas_or_units_is_refused(tmp_path, change):
    quantities = "x: {unit: m}\ny: {expr: 2*x, unit: m}"
    result = demo(quantities).evaluate("demo.y", {"x": 1})
    with pytest.raises(heatkpi.Error, match="other formulas"):
        demo(quantities.replace(*change)).report(result, tmp_path / "r.docx")


@pytest.mark.parametrize(
    ("unit_type", "misfit"), [("air_water", "class_SCOP"), ("air_air", "class_eta_s")]
)
def test_a_class_on_the_scale_of_another_kind_of_unit_is_marked(cli, unit_type, misfit):
    inputs = f"SCOP=4.75 unit_type={unit_type} application=low climate=average"
    run = cli(f"eval ecodesign.class_SCOP ecodesign.class_eta_s {inputs} --report r.docx")
    lines = lines_of("r.docx")
    by_scop, by_eta = lines[lines.index("Results") + 2 :][:2]

    # 626/2011 Annex II: A++ from a SCOP of 4.6. 811/2013 Annex II: A+++ from 175 % at 35 °C.
    assert re.search(r"\|Air-to-air label class.*\|A\+\+\|", by_scop)
    assert re.search(r"\|Label class of a water-based.*\|A\+\+\+\|", by_eta)
    marked = ["(see Warnings)" in row for row in (by_scop, by_eta)]
    assert marked == [misfit == "class_SCOP", misfit == "class_eta_s"]
    assert f"ecodesign.{misfit}: This is the scale for" in run.err
