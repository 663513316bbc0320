"""heatkpi eval"""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from heatkpi.cli import console, file_flags
from heatkpi.cli.progress import progress_bar
from heatkpi.cli.result_tables import Layout
from heatkpi.cli.shared import Case, add_case, add_format, add_repeated, case_of, library_of
from heatkpi.engine.calculation_cache import Calculations
from heatkpi.engine.plan import Plan
from heatkpi.engine.results.outcome import Remarks, citation
from heatkpi.engine.results.result import Result
from heatkpi.errors import InputError
from heatkpi.evaluation.jobs import Job
from heatkpi.evaluation.runner import Finished, finished
from heatkpi.ids import local_name
from heatkpi.inputs.options import SeriesOptions
from heatkpi.model.library import Library
from heatkpi.outputs import plots
from heatkpi.outputs.csv_styles import CsvStyle, style_for
from heatkpi.outputs.whole_files import TABLE_SUFFIXES, check_target, whole_file
from heatkpi.registry import Registry
from heatkpi.wording import counted, share_text

if TYPE_CHECKING:
    from heatkpi.outputs.tables import Columns

_MOST_CASES_EXPLAINED = 20


def _digits(text: str) -> int:
    if text not in map(str, range(1, 18)):
        raise argparse.ArgumentTypeError("it takes a whole number from 1 to 17")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_case(parser, "one case (YAML, JSON), or one per row (CSV, xlsx, Parquet)")
    add_repeated(parser, "--compare", "NAME", "show a variant's results beside these")
    add("--explain", action="store_true", help="show every step")
    add("--digits", type=_digits, metavar="N", help="significant digits in the table")
    add_format(parser, "csv")
    add("--output", type=Path, metavar="FILE", help="write .csv, .tsv, .xlsx, .parquet or .json")
    add("--plot", type=Path, metavar="FILE", help="draw the results, as .png, .svg or .pdf")
    add("--report", type=Path, metavar="FILE", help="write every step, as .html, .docx or .pdf")
    file_flags.add_table_flags(parser)
    file_flags.add_series_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    library = library_of(arguments)
    case = case_of(arguments, Registry(library))
    options = file_flags.series_options(arguments)
    _check_files(arguments, case, options)
    style = _style(arguments)
    names = [*case.inputs, *options.columns, *options.meters]
    sides = Calculations(library).sides(case.targets, names, arguments.variant, arguments.compare)
    table, series = (next(iter(paths), None) for paths in (case.tables, arguments.series))
    is_for_workbook = bool(arguments.output) and arguments.output.suffix.lower() == ".xlsx"
    compared, mark = _joined(arguments.compare), style.decimal_mark if style.is_for_excel else ""
    job = Job(sides, case.inputs, table, series, options, compared, is_for_workbook, mark)
    if job.table and _form(arguments) == "rows" and not (arguments.plot or arguments.report):
        remarks = _stream(job, arguments.output, style)
    else:
        done = _reported(library, job, arguments) if arguments.report else finished(job)
        remarks = _at_once(job, done, arguments)
    _tell(remarks, job.compared)
    return 1 if any(each.refusals for each in remarks) else 0


def _joined(variants: Sequence[str]) -> str:
    return "+".join(local_name(name) or name for name in variants)


def _style(arguments: argparse.Namespace) -> CsvStyle:
    return style_for(arguments.csv_style, arguments.output or arguments.format == "csv")


def _form(arguments: argparse.Namespace) -> str:
    if arguments.output:
        return "json" if arguments.output.suffix.lower() == ".json" else "rows"
    return "rows" if arguments.format == "csv" else str(arguments.format)


def _check_files(arguments: argparse.Namespace, case: Case, options: SeriesOptions) -> None:
    if len(case.tables) + len(arguments.series) > 1:
        is_mixed = case.tables and arguments.series
        one_case = "A series is for one case. Give its other inputs in YAML or as NAME=VALUE."
        raise InputError(
            "one table or series file can be read at a time",
            one_case if is_mixed else "Join them first.",
        )
    file_flags.check_flags_have_a_file(options, bool(case.tables), bool(arguments.series))
    inputs = [*map(Path, arguments.input), *arguments.series]
    if arguments.output:
        check_target(arguments.output, (*TABLE_SUFFIXES, ".json"), inputs)
    if arguments.plot:
        check_target(arguments.plot, plots.SUFFIXES, inputs)
        plots.require_matplotlib()
    if arguments.explain and _form(arguments) == "rows":
        raise InputError("an explanation has no rows for a table", "Use --format table or json.")


def _write_rows(parts: Iterable[Columns], output: Path | None, style: CsvStyle) -> None:
    from heatkpi.outputs.tables import write_delimited, write_table

    if output:
        write_table(output, parts, style)
    else:
        write_delimited(sys.stdout, parts, style)


def _stream(job: Job, output: Path | None, style: CsvStyle) -> list[Remarks]:
    from heatkpi.evaluation.file_tables import Stream

    stream = Stream(job)
    with progress_bar("rating") as progress:
        _write_rows(stream.parts(progress), output, style)
    _tell_written(output, stream.cases, stream.plans)
    is_plain_csv = output and output.suffix.lower() == ".csv" and not style.is_for_excel
    if is_plain_csv and stream.has_decimal_commas:
        console.tell(
            "note: your numbers have decimal commas, and the results have points. "
            "For Excel, add --csv-style excel-de, or write .xlsx."
        )
    return stream.remarks


def _tell_written(output: Path | None, rows: int, plans: Iterable[Plan]) -> None:
    if output:
        console.tell(f"{output}: {counted(rows, 'row')}; {'; '.join(map(citation, plans))}")


def _reported(library: Library, job: Job, arguments: argparse.Namespace) -> Finished:
    from heatkpi.publish import reports

    inputs = [*map(Path, arguments.input), *arguments.series]
    reports.check_report(arguments.report, inputs)
    if arguments.plot and arguments.plot.resolve() == arguments.report.resolve():
        raise InputError("--plot and --report name the same file", "Give each its own.")
    if job.table:
        from heatkpi.inputs.rows import open_rows

        chunks = open_rows(job.table, job.sides[0], job.options).sheet.chunks()
        reports.check_cases(len(chunk) for chunk, _ in chunks)
    done = finished(job)
    reports.write_report(library, done.results, arguments.report, inputs)
    return done


def _at_once(job: Job, done: Finished, arguments: argparse.Namespace) -> list[Remarks]:
    form = _form(arguments)
    names = [_joined(arguments.variant) or "system", job.compared][: len(job.sides)]
    plans = [outcome.plan for outcome in done.outcomes]
    if arguments.plot:
        from heatkpi.evaluation.panels import plot

        for note in plot(arguments.plot, job, done, names):
            console.tell(f"note: {note}")
    if form == "rows":
        columns = done.columns()
        _write_rows([columns], arguments.output, _style(arguments))
        _tell_written(arguments.output, len(columns[0][1]), plans)
        series = next(iter(done.series), None)
        if series and series.amounts.ids and not (series.groups or job.is_for_excel):
            console.tell(f"note: {series.amounts.sentence} The headers keep the declared units.")
    elif form == "json" and arguments.output:
        with whole_file(arguments.output) as draft:
            draft.write_text(console.json_text(_as_data(done, arguments.explain)) + "\n", "utf-8")
    elif form == "json":
        console.print_json(_as_data(done, arguments.explain))
    else:
        _print(done, Layout(job.sides[0], names, arguments.digits), arguments.explain)
    return [outcome.remarks for outcome in done.outcomes]


def _explained(result: Result) -> list[int]:
    cases = math.prod(result.shape)
    if cases > _MOST_CASES_EXPLAINED:
        message = f"--explain takes at most {_MOST_CASES_EXPLAINED} cases, not {cases}"
        raise InputError(message, "Give the case that you want explained.")
    return [case for case in range(cases) if not result.shape or case not in result.refused]


def _as_data(done: Finished, explain: bool) -> dict[str, Any]:
    records = [result.to_dict() for result in done.results]
    for record, result in zip(records, done.results, strict=True) if explain else ():
        record["explanation"] = [{"case": n, "steps": result.steps(n)} for n in _explained(result)]
    return records[0] | ({"compare": records[1]} if len(records) > 1 else {})


def _print(done: Finished, layout: Layout, explain: bool) -> None:
    for result in done.results if explain else ():
        for case in _explained(result):
            print(result.explain(case), end="\n\n")
    layout.print_outcomes(done.outcomes)
    if series := next(iter(done.series), None):
        period = " of {} to {}".format(*series.period) if series.period else ""
        print(f"\nThe data cover {share_text(series.coverage)}{period}.")
        if series.amounts.ids:
            print(series.amounts.sentence)
        if series.groups:
            print()
            layout.print_groups(done.series)
    if not explain:
        print("", *(citation(outcome.plan) for outcome in done.outcomes), sep="\n")


def _tell(remarks: Sequence[Remarks], compared: str) -> None:
    first, *others = (each.texts() for each in remarks)
    console.warn(first)
    for warning in (text for texts in others for text in texts if text not in first):
        names_it = warning.startswith("reference(") or f" under {compared}" in warning
        console.tell(f"warning: {'' if names_it else f'under {compared}, '}{warning}")
    console.note_defaults(list(dict.fromkeys(id for each in remarks for id in each.defaults)))
