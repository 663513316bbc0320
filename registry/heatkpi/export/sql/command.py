"""`export --to sql`: writes the query, and says what it reads and gives."""

from pathlib import Path

from heatkpi.engine.results.outcome import citation, cited
from heatkpi.export.formats import Summary
from heatkpi.export.selection import Selection
from heatkpi.export.sql.query import query_of
from heatkpi.export.sql.spelling import LONGEST_NAME
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.wording import counted


def export(selection: Selection, path: Path) -> Summary:
    check_target(path, (".sql",))
    query = query_of(selection)
    with whole_file(path) as draft:
        draft.write_text(query.text, "utf-8", newline="\n")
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
        f"\n{citation(plan)}",
    ]
    facts = {
        "file": str(path),
        "inputs": list(query.inputs),
        "results": list(query.results),
        "columns": columns,
        "lengths": dict(fitted.selection.lengths),
        "left_out": fitted.left_out,
        **cited(plan),
    }
    return Summary(lines, facts)


def _why(id: str) -> str:
    if len(id.encode()) > LONGEST_NAME:
        return f"PostgreSQL allows {LONGEST_NAME} bytes in a name"
    return "DuckDB ignores letter case in names"
