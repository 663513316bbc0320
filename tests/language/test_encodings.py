"""Files read the same in every encoding, however short or long they are."""

from pathlib import Path

import pytest

from heatkpi.inputs.case_file import read_case
from heatkpi.inputs.delimited import first_lines, text_encoding

WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
FORMS = [
    ("", "cp1252"),
    *((mark, encoding) for encoding in ["utf-8", *WIDE] for mark in ("", "\ufeff")),
]
MEGABYTE = 1 << 20


@pytest.mark.parametrize(("mark", "encoding"), FORMS)
def test_very_short_files(tmp_path, mark, encoding):
    for value in ["1", "5 °C", "€", "m²", "€/m²", "ä", "Ü", "–", "µ", "ÄÖÜ", "„x“"]:
        (path := tmp_path / "case.yaml").write_bytes(f"{mark}a: {value}".encode(encoding))

        assert read_case(path)["a"].value == value
        assert first_lines(path, text_encoding(path)) == [f"a: {value}"]


@pytest.mark.parametrize(("mark", "encoding"), FORMS)
def test_a_table_whose_first_header_follows_the_mark(cli, mark, encoding):
    Path("in.csv").write_bytes(f"{mark}eta_sol;name\r\n2;5 €/m² °C\r\n".encode(encoding))

    assert "5 €/m² °C,0.5" in cli("eval tsm.k --input in.csv --format csv").out


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("place", [MEGABYTE // 2 - 1, MEGABYTE - 1, 2 * MEGABYTE - 2, 2_500_000])
def test_a_long_file_whose_only_special_sign_comes_late(tmp_path, encoding, place):
    text = "1" * place + ("€" if encoding == "cp1252" else "€🌡") + "1" * 5000
    (path := tmp_path / "long.csv").write_bytes(text.encode(encoding))

    is_same = path.read_text(text_encoding(path)) == text
    assert is_same


@pytest.mark.parametrize(("mark", "encoding"), FORMS)
def test_an_empty_file_has_no_text(tmp_path, mark, encoding):
    (path := tmp_path / "empty.csv").write_bytes(mark.encode(encoding))

    assert "".join(first_lines(path, text_encoding(path))) == ""


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", WIDE)
def test_a_file_that_is_cut_within_a_character_keeps_its_other_lines(tmp_path, mark, encoding):
    (path := tmp_path / "cut.csv").write_bytes(f"{mark}T °C;Ü\n1;2\n3;45".encode(encoding)[:-1])

    assert first_lines(path, text_encoding(path)) == ["T °C;Ü\n", "1;2\n", "3;4\ufffd"]
