"""Writes text that any console can show."""

import codecs
import io
import json
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from heatkpi.wording import listing, one_line

if TYPE_CHECKING:
    from heatkpi.outputs.csv_styles import CsvStyle

_SPELT_OUT = {"€": "EUR", "°": "deg", "·": "*", "×": "x", "−": "-", "–": "-", "≤": "<=", "≥": ">="}
_WIDEST = 100


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        text = name.split()[-1].title() if "CAPITAL" in name else name.split()[-1].lower()
    else:
        text = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELT_OUT.get(character, text or "?"), error.start + 1


def prepare() -> None:
    """A console with a legacy code page gets `eta` for η and `EUR` for €, and no crash."""
    codecs.register_error("heatkpi", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="heatkpi")


def tell(text: str) -> None:
    """Print to standard error, which takes everything but results."""
    sys.stdout.flush()
    print(text, file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")


def note_defaults(ids: Sequence[str]) -> None:
    if ids:
        tell(f"note: defaults were used for {listing(ids, most=12)}")


def json_text(data: object) -> str:
    return json.dumps(data, indent=2, allow_nan=False)


def print_json(data: object) -> None:
    print(json_text(data))


def print_csv(
    rows: Sequence[Sequence[object]], style: "CsvStyle", numeric: Collection[str] = ()
) -> None:
    """The first row is the header. The columns named in `numeric` may hold numbers as texts."""
    from heatkpi.outputs.decimal_marks import with_mark
    from heatkpi.outputs.tables import write_delimited

    columns = [
        (str(head), with_mark(cells, ".", style.decimal_mark) if head in numeric else cells)
        for head, *cells in zip(*rows, strict=True)
    ]
    write_delimited(sys.stdout, [columns], style)


def print_table(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> None:
    """`right` are the columns that align to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())


def shortened(text: str, most: int) -> str:
    """A cell of a user's file, short and free of what would steer the console."""
    text = "".join(character if character.isprintable() else " " for character in text)
    return text if len(text) <= most else text[: most - 3] + "..."


def width() -> int:
    return max(40, min(shutil.get_terminal_size((_WIDEST, 24)).columns - 1, _WIDEST))


def print_wrapped(text: str, first: str = "") -> None:
    """`first` opens the first line, and the others are indented as far."""
    lines = textwrap.wrap(
        one_line(text),
        width(),
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_long_words=False,
        break_on_hyphens=False,
    )
    print("\n".join(lines) or first.rstrip())
