"""The audit finds each sort of slip, and says nothing about a sound workbook."""

import docx
import pytest
from importing.workbooks import Method, column, write

MONTHS = [f"Month {number}" for number in range(1, 13)]
POWERS = [1, 2, 3, 4, 5, 6, 7]


def sound():
    energies = ((f"=A{row}*$F$1", 10 * power) for row, power in enumerate(POWERS, 2))
    return {
        **column("A", ["Power [kW]", *POWERS]),
        **column("B", ["Energy [kWh]", *energies]),
        **column("E", ["Duration", "Total", "Step"]),
        **column("F", [10, ("=SUM(B2:B8)", 280), ("=MATCH(3.5,A2:A8)", 3)]),
        **column("G", ["h", "kWh"]),
    }


SLIPS = {
    "pattern": ({"B5": ("=A4*$F$1", 30), "F2": ("=SUM(B2:B8)", 270)}, "S!B5", "=A5*$F$1"),
    "pattern at the end": ({"B8": ("=A8*10", 70)}, "S!B8", "=A8*$F$1"),
    "typed_over": ({"B5": 40}, "S!B5", "The number 40 is typed over"),
    "typed_over at the start": ({"B2": 10}, "S!B2", "=A2*$F$1"),
    "short_range": ({"F2": ("=SUM(B2:B7)", 210)}, "S!F2", "goes on in B8"),
    "short_range at the start": ({"F2": ("=SUM(B3:B8)", 270)}, "S!F2", "goes on in B2"),
    "unsorted": ({"A8": 0, "B8": ("=A8*$F$1", 0), "F2": ("=SUM(B2:B8)", 210)}, "S!F3", "S!A2:A8"),
    "units by a factor": ({"G2": "MWh"}, "S!F2", "the factor 1000"),
    "units by a dimension": ({"G2": "kW"}, "S!F2", "its label says kW, but its formula gives kWh"),
    "unread table": (
        column("I", ["Month", *MONTHS]) | column("J", ["Sun", *range(0, 24, 2)]),
        "S!J2:J13",
        "No formula reads the input 'Sun'",
    ),
    "unread": ({"E5": "Price", "F5": 0.3}, "S!F5", "No formula reads the input 'Price'"),
}


def test_a_sound_workbook_has_no_finding(tmp_path):
    assert Method(write(tmp_path / "b.xlsx", sound())).imported.audit == []


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_found_at_its_cell(tmp_path, slip):
    changes, cell, words = SLIPS[slip]
    imported = Method(write(tmp_path / "b.xlsx", sound() | changes)).imported
    (finding,) = (each for each in imported.audit if each.type == slip.split()[0])
    assert finding.cell == cell
    assert words in f"{finding.message} {finding.mend}"
    assert list(imported.left) == ["S!F3"] * (slip == "unsorted")


def test_a_slip_is_imported_as_it_stands(tmp_path):
    method = Method(write(tmp_path / "b.xlsx", sound() | {"B5": 40, "G2": "MWh"}))
    assert method.values(["B4", "B5", "F2"], {"F1": 20}) == [60, 40, 520]
    assert method.value("F2", B5=0) == 240


def test_the_audit_is_printed_and_written_as_comments(cli, tmp_path):
    write(tmp_path / "b.xlsx", sound() | {"B5": 40})
    run = cli("import b.xlsx --output out --comments audit.docx")
    assert run.status == 0
    assert "audit: S!B5: The number 40 is typed over the formula" in run.out
    (_, row) = docx.Document("audit.docx").tables[-1].rows
    assert [cell.text for cell in row.cells][2:5] == ["S", "B5", "te"]
