"""A sum over a few days is not shown as a yearly figure."""

import datetime
import json
from pathlib import Path

import docx
import pytest
from support import demo


def write_log(days):
    dates = (datetime.date(2025, 1, 1) + datetime.timedelta(n) for n in range(days))
    Path("log.csv").write_text("\n".join(["Date,P_PV (kWh)", *(f"{d},5" for d in dates)]), "utf-8")


@pytest.mark.parametrize(
    ("days", "more", "shown"),
    [
        (4, "", "20 kWh  "),
        (730, "", "3650 kWh  "),
        (365, "", "1825 kWh/a  "),
        (730, "period=2", "1825 kWh/a  "),
        (4, "period=0.01", "2000 kWh/a  "),
    ],
)
def test_a_sum_is_per_year_only_if_the_rows_stand_for_years(cli, days, more, shown):
    write_log(days)
    text = cli(f"eval trihp.El_PV {more} --series log.csv").out
    assert shown in text
    assert (f"(here for {days} days)" in text) == ("/a" not in shown)
    assert (f"The sums are over {days} days" in text) == ("/a" not in shown)


def test_files_for_people_lose_the_per_year_and_json_keeps_it(cli):
    write_log(4)
    command = "eval trihp.El_PV --series log.csv"
    assert "trihp.El_PV [kWh],coverage" in cli(f"{command} --format csv --csv-style excel-en").out
    data = json.loads(cli(f"{command} --format json --report r.docx").out)
    assert data["results"] == {"trihp.El_PV": {"value": pytest.approx(20), "unit": "kWh/a"}}
    assert data["amounts"] == {"trihp.El_PV": "kWh"}
    report = docx.Document("r.docx")
    rows = ([cell.text for cell in row.cells] for table in report.tables for row in table.rows)
    assert next(row for row in rows if "20" in row)[-1] == "kWhel"
    assert any("The sums are over 4 days" in paragraph.text for paragraph in report.paragraphs)


def test_a_yearly_figure_that_is_no_sum_of_the_rows_keeps_its_unit(tmp_path):
    method = demo(
        """
        dt: {unit: h, axes: time}
        years: {unit: a, default: 1}
        P: {unit: kW, axes: time}
        running: {unit: h/a, value: 2000}
        E: {expr: sum(P*dt)/years, unit: kWh/a}
        hours: {expr: sum(dt)/years, unit: h/a}
        scaled: {expr: running*E/hours, unit: kWh/a}
        """,
        "axes: {time: {period: years}}",
    )
    (tmp_path / "log.csv").write_text("P,dt\n1,2\n3,2", "utf-8")
    result = method.evaluate_series(["demo.E", "demo.hours", "demo.scaled"], tmp_path / "log.csv")
    assert result.to_dict()["amounts"] == {"demo.E": "kWh", "demo.hours": "h"}
    assert result["scaled"] == 4000
    text = method.evaluate_series("demo.scaled", tmp_path / "log.csv").explain()
    assert "= (2000 h/a)*(8 kWh)/(4 h)" in text
    assert "= 4000 kWh/a" in text
