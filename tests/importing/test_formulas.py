"""Formulas mean what they mean in Excel. The expected values are model-derived from its rules."""

import math
import re
from datetime import date, timedelta

import pytest
from importing.workbooks import ERROR, Method, column, write
from support import ROOT

from heatkpi.importing.translating.functions import FUNCTIONS

CONSTANTS = {
    **column("A", [2, 3, 0, None, "text", "5", True, -2.5]),
    **column("C", [10, 20, 30, 40]),
    **column("D", ["Oak", "ash", "Elm", "fir"]),
    **column("E", [1.5, 2.5, None, "n/a"]),
    **column("F", [-100, 30, 50, 60]),
    **column("G", [40, 30, 20, 10]),
    "Other sheet!B2": 7,
    "A9": ('=IF(A1>1,"none",1)', "none"),
    "B1": ("=A4", 0),
    "B2": ("=VLOOKUP(30,C1:E4,3,0)", 0),
    "B3": ("=IF(A1>1,A4,1)", 0),
}

RESULTS = {
    "-A1^2": 4,
    "0-A1^2": -4,
    "A1^A2^2": 64,
    "A1^-A1": 0.25,
    "200%^A1": 4,
    "A1*A2%": 0.06,
    "--A1": 2,
    "A2-(A1-1)": 2,
    "12/(A1*A2)": 2,
    "(A8*3.2)^(1/3)": -2,
    "A4+1": 1,
    "A4": 0,
    "A5+1": ERROR,
    "A6+1": 6,
    "A7+A7": 2,
    "A9+1": ERROR,
    "A4=0": True,
    'A4=""': True,
    'A3=""': False,
    'OR(B1="",B2="",B3="")': False,
    "ISNUMBER(B1)+ISNUMBER(B2)+ISNUMBER(B3)": 3,
    "COUNT(B1:B3)+10*COUNTBLANK(B1:B3)": 3,
    "A4=FALSE": True,
    "A5>1E+99": True,
    "A7>A5": True,
    "A6=5": False,
    "A7=1": False,
    'A5="TEXT"': True,
    'EXACT(A5,"TEXT")': False,
    "A1*0.05+0.2=0.3": True,
    "A1<A2<A1": False,
    "SUM(A1:A9)": 2.5,
    'SUM(A1,TRUE,"3")': 6,
    "SUM(A6,A7)": 0,
    "SUM(IF(A1>1,A5,A2),1)": 1,
    "SUM(IF(A1>1,C1:C4,F1:F4))": 100,
    "COUNT(A1:A9)": 4,
    "COUNTA(A1:A9)": 8,
    "AVERAGE(E1:E4)": 2,
    "MAX(A4,A8)": -2.5,
    "MAX(A4,A5)": 0,
    "MIN(E1:E4)": 1.5,
    "SUM(C:C)": 100,
    "SUM(INDEX(C1:E4,0,1))": 100,
    "SUM(INDEX(C1:G4,0,A1+2))": 40,
    "SUM(IF(A1>1,INDEX(C1:G4,A1,0),0))": 82.5,
    "MATCH(30,INDEX(F1:G4,,A1),0)": 2,
    "SUM(C1:INDEX(C1:C4,A1))": 30,
    "AVERAGE(INDEX(C1:C4,A2):C4)": 35,
    "NPV(1,F2:INDEX(F1:F4,A2))": 27.5,
    "FORECAST(25,INDEX(F1:F4,A1):INDEX(F1:F4,A1+1),INDEX(C1:C4,A1):INDEX(C1:C4,A1+1))": 40,
    "TREND(INDEX(F1:F4,A1):INDEX(F1:F4,A2),INDEX(C1:C4,A1):INDEX(C1:C4,A2),25)": 40,
    "TREND(E1:INDEX(E1:E4,A2),C1:INDEX(C1:C4,A2),25)": ERROR,
    "NPV(1,F2:F4,A1)": 35.125,
    "_xlfn.LET(_xlpm.x,A1+1,_xlpm.y,C1:C4,_xlpm.x*SUM(_xlpm.y))": 300,
    "IF(LEN(A4)>0,1,2)": 2,
    "MAX(-1,A4,A5)": -1,
    "ODD(A8)+10*ODD(A3)+100*ODD(A2)": 307,
    "ASINH(A8)": math.asinh(-2.5),
    "ACOSH(A1)": math.acosh(2),
    "ACOSH(A8)": ERROR,
    "ATANH(1/A2)": math.atanh(1 / 3),
    "_xlfn.COT(A1)": 1 / math.tan(2),
    "SUBTOTAL(109,C1:C4)": 100,
    "SUMPRODUCT(C1:C4,E1:E4)": 65,
    "SUMPRODUCT(C1:C4*E1:E4)": ERROR,
    "SUMPRODUCT(--(C1:C4>15),ROW(C1:C4))": 9,
    "SUMPRODUCT(C1:C4>15)": 0,
    "SUMPRODUCT({1;2;3;4},C1:C4)": 300,
    'SUMIF(D1:D4,"oak",C1)': 10,
    'SUMIF(C1:C4,">="&C3)': 70,
    'COUNTIF(D1:D4,"?i*")': 1,
    'COUNTIF(E1:E4,"<>1.5")': 3,
    'COUNTIF(E1:E4,"")': 1,
    "COUNTIF(A1:A8,5)": 1,
    "COUNTIF(A1:A4,A4)": 1,
    'MAXIFS(C1:C4,F1:F4,"<55")': 30,
    "IF(A3,1)": False,
    "IF(A1,,1)": 0,
    "IF(A5,1,2)": ERROR,
    "IF(A1>1,1,1/A3)": 1,
    "OR(A1>1,1/A3>1)": ERROR,
    "AND(A4:A5)": ERROR,
    "AND(A1:A2,A4:A5)": True,
    "_xlfn.IFS(A1>5,1,A1>1,2)": 2,
    "_xlfn.IFS(A1>5,1)": ERROR,
    '_xlfn.SWITCH(D2,"Oak",1,"Ash",2,3)': 2,
    "CHOOSE(A2-0.1,5,6,7)": 6,
    "CHOOSE(A3,5,6)": ERROR,
    "IFERROR(A1/A3,-1)": -1,
    "IFERROR(A5*2,-1)": -1,
    "IFERROR(A9,-1)": "none",
    "_xlfn.IFNA(A1/A3,-1)": ERROR,
    "_xlfn.IFNA(MATCH(A1,C1:C4,0),-1)": -1,
    "_xlfn.IFNA(VLOOKUP(A1/A2,C1:G4,4,0),-1)": -1,
    "_xlfn.IFNA(VLOOKUP(A1/A3,C1:G4,4,0),-1)": ERROR,
    "ISNA(A1/A3)": False,
    "ISERR(NA())": False,
    "ISNUMBER(A6)": False,
    "ISNUMBER(A7)": False,
    "ISBLANK(A4)": True,
    "ISTEXT(A9)": True,
    "ROUND(A8,0)": -3,
    "ROUND(1.005*A1/2,2)": 1.01,
    "ROUND(1250*A1,-3)": 3000,
    "ROUND(A8/7,A1)": -0.36,
    "ROUNDUP(A8,0)": -3,
    "ROUNDUP(0.1*A2,1)": 0.3,
    "ROUNDDOWN(A8,0)": -2,
    "INT(A8)": -3,
    "MOD(A8,A1)": 1.5,
    "CEILING(A8,A1)": -2,
    "CEILING(A8,-A1)": -4,
    "FLOOR(A8,A1)": -4,
    "MROUND(A8,A1)": ERROR,
    "LOG(1000*A1/2)": 3,
    "LOG(8,A1)": 3,
    "SQRT(A8)": ERROR,
    "DEGREES(ATAN2(A3,A1))": 90,
    "SIN(RADIANS(C3))": 0.5,
    "VLOOKUP(25,C1:E4,3)": 2.5,
    "VLOOKUP(5,C1:E4,3)": ERROR,
    "VLOOKUP(99,C1:E4,2,TRUE)": "fir",
    "VLOOKUP(25,C1:E4,3,)": ERROR,
    "VLOOKUP(30,C1:E4,3,0)": 0,
    'VLOOKUP(30,C1:E4,3,0)=""': True,
    "VLOOKUP(30,C1:E4,4,0)": ERROR,
    'VLOOKUP("20",C1:E4,3,0)': ERROR,
    'VLOOKUP("e*",D1:F4,3,0)': 50,
    "HLOOKUP(A1,{1,2,3;7,8,9},2)": 8,
    "LOOKUP(35,C1:C4,F1:F4)": 50,
    'LOOKUP("c",{"a","b","d"},{1,2,3})': 2,
    "MATCH(25,G1:G4,-1)": 2,
    "MATCH(TRUE,INDEX(C1:C4>25,0),0)": 3,
    'INDEX(F1:F4,MATCH("ELM",D1:D4,0))': 50,
    "INDEX(C1:G4,A1,4)": 30,
    "INDEX(C1:C4,5)": ERROR,
    "_xlfn.XLOOKUP(25,C1:C4,F1:F4,-1)": -1,
    "_xlfn.XLOOKUP(25,G1:G4,F1:F4,,1)": 30,
    "_xlfn.XLOOKUP(25,G1:G4,F1:F4,,-1)": 50,
    "FORECAST(50,G1:G4,C1:C4)": 0,
    "TREND(G1:G4,C1:C4,15)": 35,
    "IF(TREND(G1:G4,C1:C4,15)>1,IFERROR(1/A3,7),1)": 7,
    "FORECAST(25,F2:F3,C2:C3)": 40,
    "FORECAST(25,E2:E3,C2:C3)": ERROR,
    "FORECAST(25,INDEX(F1:F4,MATCH(25,C1:C4)):INDEX(F1:F4,MATCH(25,C1:C4)+1),"
    "INDEX(C1:C4,MATCH(25,C1:C4)):INDEX(C1:C4,MATCH(25,C1:C4)+1))": 40,
    "STDEV(E3:E4)": ERROR,
    "VAR(D1:D4)": ERROR,
    "VAR(E1:E4)": 0.5,
    "MEDIAN(F1:F4)": 40,
    "MEDIAN(A1,A3,A2)": 2,
    "NPV(0.1,F1:F4)": sum(x / 1.1**n for n, x in enumerate([-100, 30, 50, 60], 1)),
    "NPV(IRR(F1:F4),F1:F4)": 0,
    "PMT(0.1,A1,-210)": 121,
    "PMT(A3,A1,-210)": 105,
    "PV(0.1,A1,-121)": 210,
    "FV(0.1,A1,-100,0,1)": 231,
    "_xlfn.NORM.DIST(A2,1,A1,FALSE)": math.exp(-0.5) / math.sqrt(8 * math.pi),
    "LOG(_xlfn.NORM.DIST(-8*A1,0,A1,TRUE))": math.log10(math.erfc(8 / 2**0.5) / 2),
    "_xlfn.NORM.S.DIST(A8,TRUE)": math.erfc(2.5 / 2**0.5) / 2,
    "NORMSDIST(A1/4)": math.erfc(-0.5 / 2**0.5) / 2,
    "_xlfn.NORM.DIST(1,0,A3,TRUE)": ERROR,
    'LEFT(D1,2)&"-"&UPPER(D2)': "Oa-ASH",
    'SUM(SUMIF(D1:D4,{"Oak","Elm"},C1:C4))': 40,
    "SUM(A1*{1,2,3})": 12,
    "SUMPRODUCT(MAX((C1:C4<35)*F1:F4))": 50,
    'COUNTIF(C1:C4,CONCATENATE(">",A1*10))': 2,
    "LOOKUP(25,C1:C4,{5,6,7,8})": 6,
    "LOOKUP(25,C1:C3,F1:F4)": 30,
    "LOOKUP(9.9E+307,E1:E4)": 2.5,
    "LOOKUP(2,1/(G1:G4>15),F1:F4)": 50,
    "_xlfn.XLOOKUP(TRUE,G1:G4>15,F1:F4,,0,-1)": 50,
    "_xlfn.XLOOKUP(25,C1:C4,F1:F4,,1,2)": 50,
    "_xlfn.XLOOKUP(30,C1:C4,_xlfn.XLOOKUP(40,F1:G1,F1:G4))": 20,
    "TREND(G1:G4,C1:C4,3,FALSE)": 2,
    "TREND(G1:G4,,6)": -10,
    "TREND(G1:G4,C1:C4)": 40,
    "TREND(G1:G4)": 40,
    "_xlfn.CEILING.MATH(A8,A1,1)": -4,
    "_xlfn.FLOOR.MATH(A8,A1,1)": -2,
    "RANK(C2,C1:C4)+10*RANK(C2,C1:C4,1)": 23,
    "RANK(A1,C1:C4)": ERROR,
    "PERCENTILE(G1:G4,0.9)": 37,
    "NPER(0.1,-121,210)": 2,
    'IF(_xlfn.CONCAT(D1,D2)="oakash",1,2)': 1,
    "YEAR(A3)+MONTH(A3)+DAY(A3)": 1901,
    "DAY(A1*30)+100*MONTH(A1*30)": 229,
    "DAY(EOMONTH(DATE(2024,1,15),1))": 29,
    "HOUR(A2/8-1E-9)+MINUTE(A2/96)": 54,
    "YEAR(A8)": ERROR,
    "SUM('S:Other sheet'!B2)": 7,
    "'Other sheet'!B2*rate": 14,
    "doubled+1": 7,
}

LEFT = {
    'INDIRECT("A1")': "INDIRECT computes which cells it reads",
    "SUM(OFFSET(A1,0,0,2,1))": "OFFSET computes which cells it reads",
    "BESSELI(A1,1)": "BESSELI has no counterpart",
    "MyMacro(A1)": "MYMACRO has no counterpart",
    "[1]Prices!A1*2": "it reads another file",
    "TODAY()": "TODAY changes with each calculation",
    "SUM(A1:A3 A2:C2)": "it joins or intersects ranges",
    "COUNTBLANK(C1:INDEX(C1:C4,A1))": "it computes the end of a range",
    "SUM(A1:INDEX(C1:C4,A1))": "it computes the end of a range",
    "SUMPRODUCT(C1:INDEX(C1:C4,A1),F2:INDEX(F1:F4,A2))": "it computes the end of a range",
    "SUMPRODUCT(2*INDEX(F1:G4,0,A1))": "is applied to each value of a range",
    f"LET(a,A1,{'a,a+a,' * 30}a)": "too long once its names are written out",
    "VLOOKUP(D1,CHOOSE({1,2},D1:D4,C1:C4),2,0)": "CHOOSE is applied to each value of a range",
    "unknown*2": "unknown is no cell, no table and no defined name",
    "VLOOKUP(25,G1:G4,1)": "it looks up a value in S!G1:G4, which is not sorted",
    '"Total: "&A1': "it makes a text from a number",
    '"1,5"*A1': "what number the text '1,5' is depends on Excel's language",
    '"Äpfel"<D1': "the order of the texts",
    "SUMPRODUCT(IF(C1:C4>15,1,0))": "IF is applied to each value of a range",
    "SUMPRODUCT(C1:C4,F1:F3)": "its ranges differ in size",
    "COUNTBLANK(C:C)": "COUNTBLANK counts the empty cells beyond",
    "A1+A2": "heatkpi computes 5, but the workbook has stored 1",
    "loop": "nested more than",
}
NAMES = {"rate": "=S!$A$1", "doubled": "=2*S!$A$2", "loop": "=loop+1"}


def cell_of(formula, table):
    return f"S!{'J' if table is RESULTS else 'L'}{20 + 2 * list(table).index(formula)}"


@pytest.fixture(scope="module")
def method(tmp_path_factory):
    cells = {cell_of(text, RESULTS): (f"={text}", value) for text, value in RESULTS.items()}
    cells |= {cell_of(text, LEFT): (f"={text}", 1) for text in LEFT}
    path = tmp_path_factory.mktemp("formulas") / "book.xlsx"
    return Method(write(path, CONSTANTS | cells, names=NAMES))


@pytest.mark.parametrize("formula", RESULTS)
def test_a_formula_gives_excels_result(method, formula):
    cell = cell_of(formula, RESULTS)
    assert method.imported.left.get(cell) is None
    if type(RESULTS[formula]) in (int, float):
        assert method.value(cell) == pytest.approx(RESULTS[formula], abs=1e-9)


@pytest.mark.parametrize("formula", LEFT)
def test_an_uncertain_formula_is_left_with_its_reason(method, formula):
    assert LEFT[formula] in method.imported.left[cell_of(formula, LEFT)]
    assert cell_of(formula, LEFT) not in method.imported.cells


@pytest.mark.parametrize(
    ("formula", "changes", "wanted"),
    [
        ("A4+1", {"A4": 4}, 5),
        ("SUM(INDEX(C1:G4,0,A1+2))", {"A1": -1}, 100),
        ("SUM(C1:INDEX(C1:C4,A1))", {"A1": 3.5}, 60),
        ("SUM(C1:INDEX(C1:C4,A1))", {"A1": 0}, 100),
        ("SUM(C1:INDEX(C1:C4,A1))", {"A1": 5}, None),
        ("IF(LEN(A4)>0,1,2)", {"A4": 0}, 1),
        ('A4=""', {"A4": 0}, False),
        ("ISBLANK(A4)", {"A4": 0}, False),
        ("A5+1", {"A5": 4}, 5),
        ("A9+1", {"A1": 0}, 2),
        ("AVERAGE(E1:E4)", {"E3": 5, "E4": 7}, 4),
        ("AVERAGE(E1:E4)", {"E3": 0}, 4 / 3),
        ("MAX(A4,A8)", {"A4": 0}, 0),
        ("IFERROR(A1/A3,-1)", {"A3": 4}, 0.5),
        ("SUM(IF(A1>1,C1:C4,F1:F4))", {"A1": 0}, 40),
        ("VLOOKUP(25,C1:E4,3)", {"C2": 26}, 1.5),
        ('INDEX(F1:F4,MATCH("ELM",D1:D4,0))', {"D1": "Elm"}, -100),
        ("NPV(IRR(F1:F4),F1:F4)", {"F1": -50}, 0),
    ],
)
def test_a_changed_input_gives_excels_result(method, formula, changes, wanted):
    assert method.value(cell_of(formula, RESULTS), **changes) == pytest.approx(wanted, abs=1e-9)


def test_keys_that_are_changed_out_of_order_find_nothing_and_say_so(tmp_path):
    cells = column("A", [1, 2, 2, 4]) | column("B", [5, 6, 7, 8])
    method = Method(
        write(tmp_path / "b.xlsx", cells | {"D1": ("=IFERROR(VLOOKUP(3,A1:B4,2),0)", 7)})
    )
    assert method.result(["D1"]).warnings == []
    (warning,) = method.result(["D1"], {"A1": 9}).warnings
    assert "A look-up needs these values in order" in warning


@pytest.mark.parametrize(
    ("held", "formula", "stored", "new", "wanted"),
    [
        ("Yes", '=IF(A1="yes",1,2)', 1, "No", 2),
        ("oil", '=IF(A1="oil",1,IF(A1="gas",2,3))', 1, "(other)", 3),
        ("auto", '=IF(A1="auto",1,A1)', 1, 5, 5),
        ("-", "=IF(ISNUMBER(A1),A1,5)", 5, 3, 3),
        ("-", "=MAX(A1,3)", 3, 7, 7),
        ("2.55", "=ROUND(A1,0)", 3, 4.4, 4),
        (None, "=IF(A1=TRUE,1,2)", 2, True, 1),
    ],
)
def test_an_input_can_take_the_branch_that_its_present_value_does_not(
    tmp_path, held, formula, stored, new, wanted
):
    method = Method(write(tmp_path / "b.xlsx", {"A1": held, "B1": (formula, stored)}))
    assert (method.value("B1"), method.value("B1", A1=new)) == (stored, wanted)


@pytest.mark.parametrize("texts", [["Area"], ["-", None, "-"], ["-", "-", "-", "-"]])
def test_a_column_with_no_number_yet_takes_numbers(tmp_path, texts):
    method = Method(write(tmp_path / "b.xlsx", column("A", texts) | {"C1": ("=1+SUM(A1:A4)", 1)}))
    assert method.value("C1", A2=2, A3=3) == 6


def test_the_calendar_agrees_with_pythons_on_every_day(tmp_path):
    parts = [("=YEAR(A1)", 2023), ("=MONTH(A1)", 3), ("=DAY(A1)", 15), ("=WEEKDAY(A1,2)", 3)]
    cells = {"A1": 45000} | {f"{c}1": each for c, each in zip("BCDE", parts, strict=True)}
    method = Method(write(tmp_path / "b.xlsx", cells | {"F1": ("=DATE(B1,C1,D1)", 45000)}))
    numbers = list(range(61, 73110))
    result = method.result(["B1", "C1", "D1", "E1", "F1"], {"A1": numbers})
    days = ((n, date(1899, 12, 30) + timedelta(n)) for n in numbers)
    found = zip(*(result[method.entry(f"{c}1")["id"]] for c in "BCDEF"), strict=True)
    assert list(found) == [(d.year, d.month, d.day, d.isoweekday(), n) for n, d in days]


def test_a_last_outlay_leaves_the_usual_rate_of_return_with_a_warning(tmp_path):
    cells = column("A", [-100, 130, 0]) | {"B1": ("=IRR(A1:A3)", 0.3)}
    method = Method(write(tmp_path / "b.xlsx", cells))
    assert method.value("B1", A3=-12) == pytest.approx(0.2)
    assert method.result(["B1"], {"A3": -12}).warnings


def test_a_range_in_the_place_of_one_value_is_the_cell_in_the_same_row(tmp_path):
    results = column("C", [("=amounts*2", 2 * x) for x in (4, 5, 6)] + [("=amounts*2", ERROR)])
    cells = column("A", [4, 5, 6]) | results | {"E2": ("=SUM(A1:A3*2)", 10)}
    method = Method(write(tmp_path / "b.xlsx", cells, names={"amounts": "=S!$A$1:$A$3"}))
    assert method.values(["C2", "C4", "E2"], {"A2": 7}) == [14, None, 14]


def test_a_picked_column_is_whole_even_where_the_stored_values_cannot_show_it(tmp_path):
    cells = column("A", [0, 0, 0]) | column("B", [0, 0, 0])
    method = Method(
        write(tmp_path / "b.xlsx", cells | {"D1": 2, "D2": ("=SUM(INDEX(A1:B3,0,D1))", 0)})
    )
    assert method.value("D2", B1=1, B2=2, B3=4) == 7


def test_an_array_formula_fills_its_cells_place_by_place(tmp_path):
    def store_results(book):
        book.worksheets()[0].write_column("C3", [0.25, 0.625])

    cells = column("A", [1, 2, 5]) | {"C2:C4": ("{=A1:A3/SUM(A1:A3)}", 0.125)}
    method = Method(write(tmp_path / "b.xlsx", cells, prepare=store_results))
    assert method.entry("C4")["id"] == method.entry("C2")["id"]
    assert method.values(["C2", "C3", "C4"], {"A3": 7}) == pytest.approx([0.1, 0.2, 0.7])


def test_the_columns_of_an_excel_table_are_found_by_name(tmp_path):
    def add_table(book):
        sheet = book.worksheets()[0]
        columns = [{"header": "Area [m2]"}, {"header": "U"}, {"header": "Loss"}]
        sheet.add_table("A1:C4", {"name": "Parts", "columns": columns})
        for row, (area, u) in enumerate([(10, 2), (20, 1), (5, 3)], 1):
            sheet.write_row(row, 0, [area, u])
            formula = "=Parts[[#This Row],[Area '[m2']]]*Parts[[#This Row],[U]]"
            sheet.write_formula(row, 2, formula, None, area * u)

    method = Method(
        write(tmp_path / "b.xlsx", {"E1": ("=SUM(Parts[Loss])", 55)}, prepare=add_table)
    )
    assert method.imported.ok
    assert method.value("E1", B3=2) == 75


def test_a_cell_that_needs_a_left_or_circular_one_is_left_and_the_rest_imported(tmp_path):
    cells = {"A1": 2, "B1": ("=B2+A1", 0), "B2": ("=B1", 0), "B3": ("=SUM(B1:B2)", 0)}
    imported = Method(write(tmp_path / "b.xlsx", cells | {"C1": ("=A1*2", 4)})).imported
    circular = "it is part of a circular reference"
    assert imported.left == {
        "S!B1": circular,
        "S!B2": circular,
        "S!B3": f"it depends on S!B1: {circular}",
    }
    assert (imported.formulas, imported.agreeing, list(imported.cells)) == (4, 1, ["S!A1", "S!C1"])


def test_the_manual_lists_every_function():
    page = (ROOT / "docs/writing/workbooks.md").read_text("utf-8")
    table = page.partition("## Functions")[2].partition("## ")[0]
    assert set(re.findall(r"`([A-Z][A-Z0-9.]*)`", table)) == set(filter(str.isupper, FUNCTIONS))
