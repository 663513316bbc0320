"""`export --to vectors`: writes the test cases, and says what they reach."""

from collections.abc import Iterator
from pathlib import Path

from heatkpi.engine.results.outcome import cited
from heatkpi.export.formats import Summary
from heatkpi.export.selection import Selection
from heatkpi.export.vectors.cases import Vectors, vectors_of
from heatkpi.export.vectors.files import conform_command, is_workbook
from heatkpi.wording import counted

_MOST_LISTED = 30


def export(selection: Selection, path: Path, csv_style: str = "plain") -> Summary:
    is_to_fill = is_workbook(path)
    vectors = vectors_of(selection, selection.seed)
    vectors.write(path, csv_style=csv_style)
    facts = {
        "file": str(path),
        "cases": len(vectors),
        "inputs": list(vectors.inputs),
        "results": list(vectors.results),
        "reached": vectors.reached,
        "unreached": vectors.unreached,
        **cited(vectors),
    }
    return Summary(list(_lines(vectors, path, is_to_fill)), facts)


def _lines(vectors: Vectors, path: Path, is_to_fill: bool) -> Iterator[str]:
    columns = (
        f"{counted(len(vectors.inputs), 'input')} and {counted(len(vectors.results), 'result')}"
    )
    yield f"Wrote {counted(len(vectors), 'test case')} to {path}, with {columns}."
    total = len(vectors.reached) + len(vectors.unreached)
    yield f"Branches, table rows and limits reached: {len(vectors.reached)} of {total}."
    if vectors.unreached:
        yield "No case was found for these, which may be impossible:"
        yield from (f"  {text}" for text in vectors.unreached[:_MOST_LISTED])
        if (more := len(vectors.unreached) - _MOST_LISTED) > 0:
            yield f"  and {more} more. With --format json, the export lists them all."
    yield f"{'Once it is filled in' if is_to_fill else 'With their answers in place of ours'}, run:"
    yield f"  {conform_command(vectors, str(path))}"
    yield f"\n{vectors.citation}"
