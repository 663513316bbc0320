"""`export --to sql`: writes the query, and says what it reads and gives."""

import os
from pathlib import Path

from heatkpi.engine.results.outcome import citation, cited
from heatkpi.errors import Error
from heatkpi.export.formats import Summary
from heatkpi.export.selection import Selection
from heatkpi.export.sql.case_warnings import warnings_of
from heatkpi.export.sql.head import WARNINGS_MARK
from heatkpi.export.sql.query import Query, query_of
from heatkpi.export.sql.spelling import LONGEST_NAME
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.wording import counted


def export(selection: Selection, path: Path) -> Summary:
    check_target(path, (".sql",))
    query = query_of(selection)
    _write(query, path)
    warnings_file, about_warnings = _write_with_warnings(selection, query, path)
    fitted, columns = query.fitted, query.inputs | query.results
    plan = fitted.selection.plan
    lines = [
        f"Wrote a query to {path}. It reads {counted(len(query.inputs), 'input')} "
        f"from the table cases, and gives {counted(len(query.results), 'result')}.",
        *fitted.notes,
        *(
            f"The column of {id} is {name}: {_why(id)}."
            for id, name in columns.items()
            if id != name
        ),
        *about_warnings,
        f"\n{citation(plan)}",
    ]
    facts = {
        "file": str(path),
        "warnings_file": warnings_file and str(warnings_file),
        "inputs": list(query.inputs),
        "results": list(query.results),
        "columns": columns,
        "lengths": dict(fitted.selection.lengths),
        "left_out": fitted.left_out,
        **cited(plan),
    }
    return Summary(lines, facts)


def _write(query: Query, path: Path) -> None:
    with whole_file(path) as draft:
        draft.write_text(query.text, "utf-8", newline="\n")


def _write_with_warnings(
    selection: Selection, plain: Query, named: Path
) -> tuple[Path | None, list[str]]:
    """Writes a second query, and gives its file and sentences about it.

    One more column in the first query would break a user's INSERT ... SELECT *. For the same
    users, the export does not fail if the second query cannot be written.
    """
    path = named.with_stem(f"{named.stem}_warnings")
    exist, is_ours = warnings_of(plain.fitted.selection.plan).exist, _is_ours(path)
    if not exist and not is_ours:
        return None, []
    if os.path.lexists(path) and not is_ours:
        why = f"{path} exists, and heatkpi did not write it. Move it away, and export again."
        return None, [f"No query with warnings was written: {why}"]
    try:
        query = query_of(selection, with_warnings=True)
        _write(query, path)
    except Error as error:
        stale = f" {path} is from an earlier export. Do not use it." * is_ours
        return None, [f"No query with warnings was written: {error.message}. {error.mend}{stale}"]
    wrote = f"Wrote {path}, which gives the same columns and then the method's warnings."
    return path, [wrote, *query.notes]


def _is_ours(path: Path) -> bool:
    try:
        return path.is_file() and path.read_bytes().startswith(WARNINGS_MARK.encode())
    except OSError:
        return False


def _why(id: str) -> str:
    if len(id.encode()) > LONGEST_NAME:
        return f"PostgreSQL allows {LONGEST_NAME} bytes in a name"
    return "DuckDB ignores letter case in names"
