"""Puts a query together: stages that read and check the inputs, then those that compute."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from heatkpi.engine.results.diagnosis import always_needed
from heatkpi.errors import InputError
from heatkpi.export.absence import guarded_with_slots
from heatkpi.export.fixed import Fixed, fixed
from heatkpi.export.guessed_lengths import with_lengths_checked
from heatkpi.export.selection import Selection
from heatkpi.export.sql.case_warnings import WARNINGS, Warnings, print_warnings, warnings_of
from heatkpi.export.sql.columns import Column, Columns
from heatkpi.export.sql.head import head
from heatkpi.export.sql.inputs import Input, input_of, with_length_checks
from heatkpi.export.sql.printer import REFUSED, print_plan
from heatkpi.export.sql.spelling import ROW, Names, comment, identifier
from heatkpi.export.sql.summaries import (
    Group,
    Items,
    Summary,
    cells_of,
    group_lines,
    groups_of,
    item_lines,
)
from heatkpi.export.sql.values import Value

# PostgreSQL's limit for a table or a stage, and what DuckDB's limit on nesting allows.
MOST_COLUMNS = 1600
MOST_STAGES = 300
_FEWER = "Export fewer results at a time, or supply a quantity on the way with --given."


@dataclass(frozen=True)
class Query:
    """`inputs` and `results` map ids to the names of their columns.

    `notes` are sentences about the warnings that the query may miss.
    """

    text: str
    inputs: dict[str, str]
    results: dict[str, str]
    fitted: Fixed
    notes: tuple[str, ...] = ()


def query_of(selection: Selection, *, with_warnings: bool = False) -> Query:
    """`with_warnings` adds the column `warnings` after all others."""
    fitted = fixed(selection, "sql", REFUSED)
    selection, names = fitted.selection, Names()
    plan = with_lengths_checked(selection.plan, fitted.guessed)
    targets = {plan.steps[index].id: plan.steps[index].slot for index in plan.targets}
    _check_width(len(selection.inputs) + len(targets))
    public = Names().of_ids([*selection.inputs, *targets])
    columns, needed = Columns(selection.lengths, names), _needed_by_all(selection)
    inputs = [
        input_of(
            columns, names, selection.catalogue.quantity(id), public[id], is_needed=id in needed
        )
        for id in selection.inputs
    ]
    inputs = with_length_checks(inputs, columns, names, fitted.guessed)
    supplied = {each.quantity.id: each.value for each in inputs}
    warnings = warnings_of(plan) if with_warnings else Warnings()
    safe, moved = guarded_with_slots(plan)
    printed = print_plan(safe, (moved[slot] for slot in targets.values()), columns, names, supplied)
    by_slot = {slot: printed[own] for slot, own in moved.items() if own in printed}
    values = {public[id]: by_slot[slot] for id, slot in targets.items()}
    if with_warnings:
        values[WARNINGS] = print_warnings(plan, warnings, by_slot, columns, names, supplied)
    results = {name: _result(columns, value) for name, value in values.items()}
    wanted = {name for value in values.values() for name in value.uses}
    held = [each.name for each in inputs]
    stages = [*_reading(inputs), *_computing(columns, held, wanted)]
    read, given = ({id: public[id] for id in ids} for ids in (selection.inputs, targets))
    lines = [
        *head(fitted, read, given, warnings if with_warnings else None),
        *_statement(stages, results),
    ]
    return Query("\n".join(lines) + "\n", read, given, fitted, warnings.notes)


def _needed_by_all(selection: Selection) -> set[str]:
    plan = selection.plan
    needs = (set(always_needed(replace(plan, targets=(index,)))) for index in plan.targets)
    return {plan.steps[index].id for index in set.intersection(*needs)}


def _result(columns: Columns, value: Value) -> str:
    text = columns.nested(value, value.axes) if len(value.axes) > 1 else value.array or value.text
    return f"CASE WHEN refused = '' THEN {text} END"


@dataclass(frozen=True)
class _Stage:
    """`kept` are the columns that it takes over, from the stage before and from its summaries."""

    name: str
    remark: str
    kept: Sequence[str]
    added: Items


def _reading(inputs: Sequence[Input]) -> Iterator[_Stage]:
    row = identifier(ROW)
    texts = {each.name: (each.text, "") for each in inputs}
    yield _Stage("texts", "The inputs as text, whatever the types of their columns.", [row], texts)
    read = _plain(*({**each.to_read, each.name: each.read} for each in inputs))
    yield _Stage("inputs", "Numbers and choices. Infinity marks what is no number.", [row], read)
    faults = [each.fault for each in inputs]
    refused = f"COALESCE({_joined(faults)}, '')" if inputs else "''::text"
    checks = _plain(*(each.to_check for each in inputs), {"refused": refused})
    _check_width(len(inputs) + len(checks))
    yield _Stage("checked", "Why a case is refused.", ["*"], checks)
    accepted = {each.name: (each.accepted, "") for each in inputs}
    yield _Stage("accepted", "Nothing is computed from a refused case.", [row, "refused"], accepted)


def _plain(*contents: Mapping[str, str | Summary]) -> Items:
    return {name: (content, "") for each in contents for name, content in each.items()}


def _joined(texts: Sequence[str]) -> str:
    """concat() would take only 100 in PostgreSQL."""
    return "array_to_string(ARRAY[\n    " + ",\n    ".join(texts) + "\n  ], '')"


def _computing(columns: Columns, held: list[str], wanted: set[str]) -> Iterator[_Stage]:
    last_use = dict.fromkeys(wanted, MOST_STAGES + 1)
    by_stage: dict[int, list[Column]] = {}
    for column in reversed(list(columns.added.values())):
        if column.name in last_use:
            by_stage.setdefault(column.stage, []).insert(0, column)
            last_use |= {use: max(column.stage, last_use.get(use, 0)) for use in column.uses}
    if len(by_stage) > MOST_STAGES:
        message = f"the query would be {len(by_stage)} stages deep, and the limit is {MOST_STAGES}"
        raise InputError(message, _FEWER)
    for number, added in sorted(by_stage.items()):
        kept = ["*"]
        summaries = [column.name for column in added if isinstance(column.content, Summary)]
        # A stage before one with summaries is stored, with all that it has.
        is_stored = any(isinstance(c.content, Summary) for c in by_stage.get(number + 1, ()))
        if is_stored or len(held) + len(added) + 2 > MOST_COLUMNS:
            held = [name for name in held if last_use.get(name, 0) > number]
            kept = [identifier(ROW), "refused", *map(identifier, held + summaries)]
        held = [*held, *(column.name for column in added)]
        _check_width(len(held))
        items = {column.name: (column.content, column.remark) for column in added}
        yield _Stage(f"stage_{number}", "", kept, items)


def _check_width(count: int) -> None:
    if count + 2 > MOST_COLUMNS:
        message = f"the query would need {count + 2} columns, and PostgreSQL allows {MOST_COLUMNS}"
        raise InputError(message, _FEWER)


def _statement(stages: Sequence[_Stage], results: Mapping[str, str]) -> Iterator[str]:
    row, source = identifier(ROW), "numbered"
    yield f"WITH numbered AS MATERIALIZED (SELECT row_number() OVER () AS {row}, * FROM cases),"
    groups = [groups_of(stage.added) for stage in stages]
    for stage, own, following in zip(stages, groups, [*groups[1:], []], strict=True):
        yield ""
        if stage.remark:
            yield comment(stage.remark)
        yield from _stage_lines(stage, own, source, is_shared=bool(following))
        source = stage.name
    yield f"\nresults AS (SELECT {row},"
    given = {**results, "refused": "NULLIF(trim(refused), '')"}
    yield from item_lines({name: (text, "") for name, text in given.items()})
    yield f"FROM {source} OFFSET 0)"
    listed = ",\n  ".join(f"results.{identifier(name)}" for name in results if name != WARNINGS)
    last = f",\n  results.{WARNINGS}" if WARNINGS in results else ""
    yield f"\nSELECT numbered.*,\n  {listed},\n  results.refused{last}"
    yield f"FROM numbered FULL JOIN results ON numbered.{row} = results.{row}"
    yield f"ORDER BY numbered.{row}"


def _stage_lines(
    stage: _Stage, groups: Sequence[Group], source: str, *, is_shared: bool
) -> Iterator[str]:
    singles = {name: (x, remark) for name, (x, remark) in stage.added.items() if isinstance(x, str)}
    kept = ", ".join(stage.kept) + "," * bool(singles)
    yield f"{stage.name} AS {'MATERIALIZED ' * is_shared}(SELECT {kept}"
    yield from item_lines(singles)
    yield f"FROM {source}"
    for number, group in enumerate(groups, 1):
        _check_width(len(cells_of(group)))
        # PostgreSQL never takes a full join row by row, however wrongly it guesses their number.
        yield "FULL JOIN ("
        yield from (f"  {line}" for line in group_lines(group, source))
        yield f") AS series_{number} USING ({identifier(ROW)})"
    # Without OFFSET, PostgreSQL writes each column out again wherever it is read.
    yield "OFFSET 0),"
