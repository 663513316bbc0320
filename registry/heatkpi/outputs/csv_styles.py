"""The forms in which CSV is written: one for programs, and two that Excel opens by double click."""

from dataclasses import dataclass
from pathlib import Path

from heatkpi.errors import InputError
from heatkpi.wording import listing, quoted


@dataclass(frozen=True)
class CsvStyle:
    """Excel takes a file for UTF-8 only if it starts with a byte order mark."""

    separator: str = ","
    decimal_mark: str = "."
    is_for_excel: bool = False


PLAIN = CsvStyle()
STYLES = {
    "plain": PLAIN,
    "excel-en": CsvStyle(",", ".", is_for_excel=True),
    "excel-de": CsvStyle(";", ",", is_for_excel=True),
}


def style_for(name: str, target: Path | bool) -> CsvStyle:
    """The style of this name. `target` is the file, or whether standard output gets CSV."""
    if not isinstance(name, str) or name not in STYLES:
        raise InputError(f"unknown CSV style {quoted(str(name))}", f"Use {listing(STYLES, 'or')}.")
    is_csv = target if isinstance(target, bool) else target.suffix.lower() == ".csv"
    if name != "plain" and not is_csv:
        mend = "Add --format csv" if target is False else "Let the file's name end in .csv"
        raise InputError("--csv-style is for CSV only", f"{mend}, or leave the style out.")
    return STYLES[name]
