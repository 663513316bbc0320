"""The written method reads as the workbook's author would write it."""

import pytest
import yaml
from importing.workbooks import Method, column, write

import heatkpi
from heatkpi.importing.writing.naming import identifier

HOURS = [100, 200, 400, 300]
SEASON = {
    **column("Input!A", ["Design load", "Supply temperature [°C]", "Climate", "Extra", "Load"]),
    **column("Input!B", [8, 35, "mild", None, ("=B1+B4", 8)]),
    **column("Input!C", ["kW", None, None, "kW", "kW"]),
    "Input!A6": "Factor",
    "Input!B6": ('=IF(B3="cold",1.2,IF(B3="mild",1,0.8))', 1),
    **column("Bins!A", ["Hours [h]", *HOURS]),
    **column(
        "Bins!B", ["Heat [kWh]", *((f"=A{r}*Input!$B$5", 8 * h) for r, h in enumerate(HOURS, 2))]
    ),
    **column(
        "Bins!C",
        ["So far [kWh]", ("=B2", 800), ("=C2+B3", 2400), ("=C3+B4", 5600), ("=C4+B5", 8000)],
    ),
    "Bins!A7": "Yearly heat",
    "Bins!B7": ("=SUM(B2:B5)/1000*Input!B6", 8),
    "Bins!C7": "MWh",
    "Bins!A8": "Efficiency",
    "Bins!B8": ("=VLOOKUP(T_supply,Curve!A2:B4,2)", 4),
    **column("Curve!A", ["From [°C]", 25, 35, 55]),
    **column("Curve!B", ["COP", 5, 4, 3]),
}


@pytest.fixture(scope="module")
def season(tmp_path_factory):
    path = tmp_path_factory.mktemp("yaml") / "season.xlsx"
    lists = {"Input!B3": ["cold", "mild", "warm"]}
    return Method(write(path, SEASON, names={"T_supply": "=Input!$B$2"}, lists=lists))


def entries(method):
    files = (yaml.load(file.read_text("utf-8"), yaml.BaseLoader) for file in method.imported.files)
    return {name: entry for file in files for name, entry in file.get("quantities", {}).items()}


def test_each_sheet_has_a_file_with_its_quantities_in_reading_order(season):
    names = ["00_method", "01_Input", "02_Bins", "03_Curve", "findings", "example"]
    assert [file.stem for file in season.imported.files] == names
    assert " ".join(entries(season)) == (
        "Design_load T_supply Climate Extra Load Factor Hours Heat So_far Yearly_heat Efficiency "
        "From COP"
    )


def test_forms_that_stand_side_by_side_are_read_one_after_the_other(tmp_path):
    cells = column("A", ["Width", "Height", "Area"]) | column("B", [2, 3, ("=B1*B2", 6)])
    cells |= column("D", ["Price", "Cost"]) | column("E", [5, ("=B3*E1", 30)])
    found = entries(Method(write(tmp_path / "b.xlsx", cells)))
    assert list(found) == ["Width", "Height", "Area", "Price", "Cost"]


def test_a_constant_is_an_input_with_its_label_its_unit_and_its_cell(season):
    assert entries(season)["T_supply"] == {
        "title": "Supply temperature",
        "unit": "degC",
        "default": "35",
        "ref": "Input!B2",
    }
    assert entries(season)["Climate"]["choices"] == ["cold", "mild", "warm"]
    assert season.value("Input!B5", **{"Input!B4": "500 W"}) == 8.5


def test_formulas_keep_their_form(season):
    found = entries(season)
    assert found["Heat"]["expr"] == "Hours*Load"
    assert "previous(So_far" in found["So_far"]["expr"]
    assert found["Efficiency"]["expr"] == 'lookup(T_supply, From, COP, above="hold")'
    assert found["From"]["order"] == "ascending"
    assert found["Factor"]["values"] == {"cold": "1.2", "mild": "1", "warm": "0.8"}
    assert season.entry("Bins!B4") == {"id": "book.Heat", "index": [2]}


def test_only_a_formula_with_its_own_conversion_takes_bare_numbers(season):
    with_bare = {name: e["numeric_in"] for name, e in entries(season).items() if "numeric_in" in e}
    assert with_bare == {"Yearly_heat": {"Heat": "kWh"}}
    assert season.imported.audit == []


def test_check_repeats_the_comparison_and_sees_an_edit(season, tmp_path):
    assert season.registry.check().examples == {"book.as_saved": True}
    edited = Method(write(tmp_path / "b.xlsx", {"A1": 2, "A2": ("=A1*3", 6)}))
    file = edited.imported.files[1]
    file.write_text(file.read_text().replace("*3", "*4"))
    assert heatkpi.load(edited.folder).check().examples == {"book.as_saved": False}


def test_the_report_counts_the_branches_that_the_stored_values_reach(season):
    assert (season.imported.branches_reached, season.imported.branches) == (3, 5)


def test_a_percentage_stays_the_number_of_its_cell(tmp_path):
    def as_percent(book):
        book.worksheets()[0].write("B1", 0.92, book.add_format({"num_format": "0%"}))

    cells = column("A", ["Boiler", "Share [%]", "Heat [kWh]", "Fuel [kWh]"])
    cells |= column("B", [50, 920, ("=B3*B2/100/B1", 500)], 2)
    method = Method(write(tmp_path / "b.xlsx", cells, prepare=as_percent))
    assert method.quantity("B1").measure.is_percent
    assert method.values(["B1", "B2", "B4"]) == pytest.approx([0.92, 50, 500])


def test_a_two_way_table_and_its_keys_have_their_own_labels(tmp_path):
    cells = column("A", ["Capacity [kW]", None, "Outside in °C", -7, 2, 7])
    cells |= column("B", ["Flow [l/h]", 35, 4, 5, 6], 2) | column("C", [45, 3, 4, 5], 3)
    cells |= column("D", [55, 2, 3, 4], 3)
    cells |= {"F9": ("=INDEX(B4:D6,MATCH(3,A4:A6),MATCH(50,B3:D3))", 4)}
    found = entries(Method(write(tmp_path / "b.xlsx", cells)))
    units = {name: entry.get("unit") for name, entry in found.items() if "default" in entry}
    assert units == {"Flow": "l/h", "Outside": "degC"} | {
        f"Capacity_{t}": "kW" for t in (35, 45, 55)
    }


def test_a_class_is_no_unit_and_a_total_has_the_label_of_its_long_row(tmp_path):
    cells = column("A", ["from kWh/(m²a)", 0, 30, 50, 75]) | column("B", ["Class", *"ABCD"])
    cells |= {"A8": "Air changes", "B8": 40, "C8": "1/h", "B9": ("=VLOOKUP(B8,A2:B5,2)", "B")}
    cells |= {"T!A2": "Heat [kWh]", "T!N1": "Year", "T!N2": ("=SUM(B2:M2)", 12)}
    cells |= {f"T!{c}{row}": value for c in "BCDEFGHIJKLM" for row, value in ((1, c * 3), (2, 1))}
    method = Method(write(tmp_path / "b.xlsx", cells))
    assert method.entry("A4")["index"] == [2]
    units = {entry["ref"]: entry.get("unit") for entry in entries(method).values()}
    assert (units["S!A2:A5"], units["S!B8"]) == ("kWh/(m2a)", "1/h")
    assert method.entry("T!N2") == {"id": "book.Heat_Year"}


def test_check_has_no_finding_that_only_the_import_has_caused(tmp_path):
    losses = [(f'=IF(A{row}="","",A{row}*2)', value) for row, value in ((1, 2), (2, 4), (3, ""))]
    cells = column("A", [1, 2]) | column("B", losses) | column("C", [-10, 5, 10])
    results = [("=SUM(B1:B3)", 6), ('=IFERROR(1/A1,"-")', 1), ("=CEILING(A1,2)", 2)]
    results += [("=IRR(C1:C3)", (17**0.5 - 3) / 4), ("=MAX(1,A1:A3)", 2)]
    method = Method(
        write(
            tmp_path / "b.xlsx",
            cells | dict(zip(("E1", "E3", "E5", "E7", "E9"), results, strict=True)),
        )
    )
    assert method.imported.ok
    assert method.registry.check().findings == []


def test_check_is_clean_until_the_accepted_weak_points_are_deleted(tmp_path):
    cells = {"A1": 2, "A2": ("=6/A1", 3), "A4": ("=IF(A1>1,5,A1)", 5)}
    method = Method(write(tmp_path / "b.xlsx", cells))
    assert method.registry.check().findings == []
    (method.folder / "findings.yaml").unlink()
    found = heatkpi.load(method.folder).check().findings
    assert {each.type for each in found} == {"zero_divisor", "jump"}


def test_each_sheet_with_formulas_is_a_clause(season):
    files = (yaml.load(file.read_text("utf-8"), yaml.BaseLoader) for file in season.imported.files)
    assert [clause for file in files for clause in file.get("clauses", ())] == [
        {"title": "Input", "quantities": "Load to Factor"},
        {"title": "Bins", "quantities": "Heat to Efficiency"},
    ]


def test_an_empty_form_is_named_by_its_labels_and_the_titles_of_its_groups(tmp_path):
    cells = {
        "A1": "Walls",
        "A6": "Windows",
        "D5": "Total",
        "F5": ("=SUM(F2:F4)", 0),
        "H1": ("=1+1", 2),
    }
    for row in (2, 3, 4, 7, 8, 9):
        cells |= {f"A{row}": "Width (m)", f"C{row}": "Height (m)", f"E{row}": "Area (m²)"}
        cells[f"F{row}"] = (f"=B{row}*D{row}", 0)
    found = entries(Method(write(tmp_path / "b.xlsx", cells)))
    assert {name: entry["unit"] for name, entry in found.items() if "axes" in entry} == {
        f"{group}_{label}": unit
        for group in ("Walls", "Windows")
        for label, unit in (("Width", "m"), ("Height", "m"), ("Area", "m2"))
    }


def test_each_total_below_a_table_has_the_name_of_its_column(tmp_path):
    cells = column("A", ["Hours [h]", 1, 2, 3, "Total"])
    for factor, (c, heading) in enumerate(zip("BCD", ("Heat", "Power", "Gas"), strict=True), 2):
        filled = [(f"=A{row}*{factor}", (row - 1) * factor) for row in (2, 3, 4)]
        cells |= column(c, [heading, *filled, (f"=SUM({c}2:{c}4)", 6 * factor)])
    found = entries(Method(write(tmp_path / "b.xlsx", cells)))
    assert [found[f"Total_{name}"]["expr"] for name in ("Heat", "Gas")] == ["sum(Heat)", "sum(Gas)"]


def test_a_cell_keeps_the_unit_of_its_own_label_below_another_table(tmp_path):
    cells = {"B1": "Loss (W)", "C1": "Use (kWh)", "A2": "Wall", "B2": 3, "C2": 4}
    cells |= {"A3": "U value (W/m²K)", "B3": ("=B2/10", 0.3), "C3": ("=C2*2", 8)}
    assert Method(write(tmp_path / "b.xlsx", cells)).quantity("B3").unit == "W/m2K"


def test_a_value_that_is_repeated_in_another_unit_has_the_label_above_it(tmp_path):
    cells = {"A1": "Inlet", "B1": 50, "C1": "°F", "B2": ("=(B1-32)/1.8", 10), "C2": "°C"}
    assert list(entries(Method(write(tmp_path / "b.xlsx", cells)))) == ["Inlet", "Inlet_degC"]


def test_quantities_with_the_same_label_get_a_running_number(tmp_path):
    cells = {"A1": "Area", "B1": 2, "A3": "Area", "B3": 3, "A5": "Sum", "B5": ("=B1+B3", 5)}
    found = entries(Method(write(tmp_path / "b.xlsx", cells)))
    titles = {name: entry["title"] for name, entry in found.items()}
    assert titles == {"Area_1": "Area (1)", "Area_2": "Area (2)", "Sum": "Sum"}


def test_a_column_that_gathers_one_cell_of_each_sheet_is_one_series(tmp_path):
    cells = {f"R{n}!A1": n for n in range(1, 11)} | {"C1": ("=SUM(A2:A11)", 55)}
    cells |= column("A", ["Area [m2]", *((f"='R{n}'!A1", n) for n in range(1, 11))])
    method = Method(write(tmp_path / "b.xlsx", cells))
    assert method.entry("A4") == {"id": "book.Area", "index": [2]}
    assert method.values(["C1"], {"R3!A1": 13}) == [65]


def test_a_tall_table_keeps_its_columns_under_hlookup(tmp_path):
    cells = column("A", ["mild", *range(10)]) | column("B", ["cold", *range(20, 30)])
    picks = [("=HLOOKUP($F$1,$A$1:$B$11,ROW(),FALSE)", 18 + row) for row in range(2, 12)]
    method = Method(write(tmp_path / "b.xlsx", cells | column("D", picks, 2) | {"F1": "cold"}))
    assert method.entry("B5") == {"id": "book.cold", "index": [3]}
    assert "round_down" not in method.text
    assert method.value("D5", F1="mild") == 3


def test_documents_show_a_label_in_its_own_script(tmp_path):
    cells = column("A", ["床面積", "Площадь", "Q_h"]) | column("B", [2, 3, ("=B1*B2", 6)])
    found = entries(Method(write(tmp_path / "b.xlsx", cells))).values()
    assert [entry.get("symbol") for entry in found] == [r"\text{床面積}", r"\text{Площадь}", None]


def test_any_text_can_be_a_label_or_a_choice(tmp_path):
    words = ['it\'s "so"', "a, b: c", " a", "a", "undefined", "#1", "null", "温水", "x\ny"]
    cells = column("A", words) | column("B", range(1, 10))
    cells |= {"D1": "{not}: [yaml] #", "E1": "a", "D2": "and", "D3": "1st"}
    cells |= {"E2": ("=VLOOKUP(E1,A1:B9,2,0)", 4), "E3": ('=E2&""="4"', True)}
    method = Method(write(tmp_path / "b.xlsx", cells))
    assert method.imported.ok
    assert [method.value("E2", E1=word) for word in ("温水", "null", "a, b: c")] == [8, 7, 2]


def test_more_tables_than_a_method_has_axes_still_import(tmp_path):
    cells = {}
    for n in range(3, 33):
        cells |= column(f"T{n}!A", range(n))
        cells |= column(f"T{n}!B", [(f"=A{row + 1}*2", row * 2) for row in range(n)])
    method = Method(write(tmp_path / "b.xlsx", cells))
    assert method.imported.ok
    assert method.values(["T3!B2", "T32!B9"], {"T3!A2": 4, "T32!A9": 1}) == [8, 2]


def test_a_column_that_needs_its_own_total_is_split_into_cells(tmp_path):
    cells = column("A", [1, 2, 3, 4]) | {"C1": ("=SUM(B1:B2)", 6)}
    cells |= column("B", [("=A1*2", 2), ("=A2*2", 4), ("=A3*2", 6), ("=A4*2", 8)])
    cells |= {"A3": ("=C1/2", 3)}
    assert Method(write(tmp_path / "b.xlsx", cells)).value("B3", A1=5) == 14


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Κόστος ώρας", "Kostos_oras"),
        ("Θερμότητα", "Thermotita"),
        ("ΔT", "Delta_T"),
        ("Größe in %", "Grosse_in_percent"),
    ],
)
def test_a_label_in_any_script_gives_a_name(label, name):
    assert identifier(label) == name
