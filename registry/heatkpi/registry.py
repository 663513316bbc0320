"""The Python interface: the loaded methods, and the tasks that can be run on them."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from heatkpi.engine.batches.name_lookup import find_family, find_quantity, find_variants
from heatkpi.engine.batches.named_inputs import by_name
from heatkpi.engine.calculation_cache import Calculations, Names, listed
from heatkpi.engine.evaluator import Evaluator
from heatkpi.engine.results.result import Result
from heatkpi.errors import InputError, Notice, UnknownNameError
from heatkpi.evaluation.jobs import Job
from heatkpi.evaluation.runner import finished
from heatkpi.inputs.nesting import Groups
from heatkpi.inputs.options import SeriesOptions, TableOptions, options_from
from heatkpi.model import graph
from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.library import Library
from heatkpi.model.objects import Method, Quantity
from heatkpi.wording import quoted

if TYPE_CHECKING:
    import networkx as nx

    from heatkpi.export.vectors.cases import Vectors
    from heatkpi.importing.report import Imported
    from heatkpi.inputs.series import SeriesResult
    from heatkpi.publish.drafts.report import FillReport
    from heatkpi.review.conformance.report import Conformance
    from heatkpi.review.conformance.tolerances import Tol
    from heatkpi.review.diff.report import Diff
    from heatkpi.review.report import Report
    from heatkpi.review.sensitivity.report import Sensitivity
    from heatkpi.review.solving.answer import Answer

Folder = str | os.PathLike[str]


def load(*folders: Folder) -> Registry:
    """The shipped methods, and those in the given folders or files."""
    library = Library(map(_path, folders))
    for notice in library.notices:
        warnings.warn(notice, Notice, stacklevel=2)
    return Registry(library)


def diff(
    old: Folder,
    new: Folder,
    inputs: Any = None,
    *,
    table: Folder | None = None,
    formulas: Folder | Iterable[Folder] = (),
    seed: int = 0,
    **options: Any,
) -> Diff:
    """What changes between two folders, git revisions or variants, and for the given products."""
    from heatkpi.review.diff.comparison import diff_of

    sides = _sides("diff", old, new)
    if options and table is None:
        raise InputError(f"{next(iter(options))} needs a table", "Add table=FILE, or leave it out.")
    file = None if table is None else _path(table)
    reading = options_from(TableOptions, options)
    return diff_of(*sides, _paths(formulas), seed, inputs, file, reading)


def write_redline(
    old: Folder,
    new: Folder,
    file: Folder,
    *,
    formulas: Folder | Iterable[Folder] = (),
    annex: str = "A",
    informative: bool = False,
    template: Folder | None = None,
    lang: str = "en",
    decimal: str | None = None,
) -> list[Path]:
    """Write the new annex in Word, with the amendment as tracked changes. Gives the files."""
    from heatkpi.publish.redline.task import Look, write_redline

    sides = _sides("write_redline", old, new)
    look = Look(annex, informative, None if template is None else _path(template), lang, decimal)
    notices: list[str] = []
    paths = write_redline(*sides, _paths(formulas), _path(file), look, notices.append)
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=2)
    return paths


def import_workbook(
    file: Folder,
    output: Folder,
    *,
    method: str | None = None,
    targets: Names = (),
    overwrite: bool = False,
) -> Imported:
    """Write a method that computes what an Excel workbook does, and compare the two by cell."""
    from heatkpi.importing.task import import_workbook

    return import_workbook(_path(file), _path(output), method, listed(targets), overwrite)


def write_comments(result: Report | Diff, path: Folder) -> None:
    """Write a check's findings, or a diff's changes, as a committee's comment table in Word."""
    from heatkpi.publish.comment_table import write_comments

    write_comments(result, path)


def _path(path: Folder) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        mend = "Give paths as texts, one for each argument. A frame goes to evaluate()."
        raise InputError(f"{quoted(str(path))} is no path", mend)
    return Path(path)


def _paths(paths: Folder | Iterable[Folder]) -> list[Path]:
    many = paths if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    return [*map(_path, many)]


def _sides(function: str, old: Folder, new: Folder) -> tuple[str, str]:
    if not all(isinstance(side, str | os.PathLike) for side in (old, new)):
        mend = f'Write {function}("old/folder", "new/folder").'
        raise InputError(f"{function}() takes two texts or paths", mend)
    return os.fspath(old), os.fspath(new)


class Registry(Mapping[str, Quantity]):
    """A mapping from ids to quantities. `load` makes one."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._calculations = Calculations(library)

    def __getitem__(self, id: str) -> Quantity:
        catalogue = self._calculations.catalogue_to_search(listed([id]))
        try:
            return catalogue.quantity(find_quantity(id, catalogue, own=self._library.own))
        except InputError as error:
            raise UnknownNameError(error.message, error.mend) from None

    def __iter__(self) -> Iterator[str]:
        return (id for name in self.methods for id in self.method(name).quantities)

    def __len__(self) -> int:
        return sum(len(self.method(name).quantities) for name in self.methods)

    def __repr__(self) -> str:
        return f"<registry of {', '.join(self.methods)}>"

    @property
    def methods(self) -> tuple[str, ...]:
        """The names of the methods."""
        return self._library.names

    @property
    def notices(self) -> list[str]:
        """Notices about the loaded files, such as a replaced method."""
        return list(self._library.notices)

    def method(self, name: str) -> Method:
        return self._library.catalogue([name]).methods[name]

    def fingerprint(self, method: str) -> str:
        """Of all the method's formulas and variants. A result has its own, of those it used."""
        return method_fingerprint(self._library.catalogue([method]), method)

    def evaluate(self, targets: Names, inputs: Any = None, variant: Names | None = None) -> Result:
        """Compute the targets. A method as target stands for all that the inputs allow."""
        (result,) = self._calculations.results(*self._flat(targets, inputs), variant)
        return result

    def compare(
        self, targets: Names, inputs: Any, other: Names, variant: Names | None = None
    ) -> tuple[Result, Result]:
        """The results as `evaluate` gives them, and those with the variant `other` on top.

        In the second, a supplied value that depends on what `other` changes is computed afresh.
        """
        if not (other := listed(other)):
            raise InputError("there is no variant to compare with", "Name one.")
        first, second = self._calculations.results(*self._flat(targets, inputs), variant, other)
        return first, second

    def evaluate_rows(
        self,
        targets: Names,
        file: Folder,
        inputs: Any = None,
        variant: Names | None = None,
        **options: Any,
    ) -> Result:
        """One case for each row of a table. The options are `columns`, `decimal` and `sheet`."""
        job = self._job(targets, inputs, variant, options_from(TableOptions, options))
        return finished(replace(job, table=_path(file))).results[0]

    def evaluate_series(
        self,
        targets: Names,
        file: Folder,
        inputs: Any = None,
        variant: Names | None = None,
        **options: Any,
    ) -> SeriesResult:
        """One case, with series from a log, a bin table or a weather file."""
        job = self._job(targets, inputs, variant, options_from(SeriesOptions, options))
        return cast("SeriesResult", finished(replace(job, series=_path(file))).results[0])

    def template(
        self,
        targets: Names,
        file: Folder,
        given: Names = (),
        variant: Names | None = None,
        *,
        csv_style: str = "plain",
    ) -> list[str]:
        """Write an input sheet for `evaluate_rows`, and give the ids of its columns."""
        from heatkpi.outputs.templates import write_template

        names = listed(given)
        calculation = self._calculations.prepare(targets, names, variant)
        return write_template(calculation, [*map(calculation.id_of, names)], _path(file), csv_style)

    def compile(self, targets: Names, supplied: Names, variant: Names | None = None) -> Evaluator:
        """A function from inputs to a Result, with its plan made in advance."""
        names = listed(supplied)
        calculation = self._calculations.prepare(targets, names, variant)
        if calculation.optional:
            raise InputError("compile() takes quantities, not a whole method", "List their ids.")
        calculation.require(map(calculation.id_of, names))
        return Evaluator(calculation)

    def inputs(
        self, targets: Names, supplied: Names = (), variant: Names | None = None
    ) -> list[str]:
        """The inputs that the targets may need beyond those supplied, optional ones too."""
        names = listed(supplied)
        calculation = self._calculations.prepare(targets, names, variant)
        return calculation.inputs(map(calculation.id_of, names))

    def graph(self, variant: Names | None = None) -> nx.DiGraph[str]:
        """Nodes are ids, and an edge runs from a quantity to one that needs it."""
        catalogue = self._library.catalogue()
        return graph.dependencies(catalogue, find_variants(listed(variant), catalogue, ()))

    def affected(self, changed: Names, variant: Names | None = None) -> list[str]:
        """The quantities that a change of these reaches, each after those that it needs."""
        catalogue = self._library.catalogue()
        own = self._library.own
        ids = {id for name in listed(changed) for id in find_family(name, catalogue, own=own)}
        dependencies = self.graph(variant)
        reached = graph.reached(dependencies, ids) - ids
        return [id for id in graph.in_order(dependencies) if id in reached]

    def check(self, methods: Names | None = None, seed: int = 0) -> Report:
        """Check boundaries, examples and claims: of the loaded folders, or else of all methods."""
        from heatkpi.review.check import check

        if not isinstance(seed, int):
            raise InputError(f"the seed cannot be {seed!r}", "Give a whole number.")
        return check(self._library, listed(methods), seed)

    def vectors(
        self,
        targets: Names,
        *,
        given: Names | None = None,
        lengths: Mapping[str, int] | None = None,
        variant: Names | None = None,
        seed: int = 0,
    ) -> Vectors:
        """Test cases that reach every branch, table row and limit, with our answers."""
        from heatkpi.export.selection import selection_of
        from heatkpi.export.vectors.cases import vectors_of

        return vectors_of(selection_of(self._calculations, targets, given, lengths, variant), seed)

    def export(
        self,
        targets: Names,
        to: str,
        file: Folder,
        *,
        given: Names | None = None,
        lengths: Mapping[str, int] | None = None,
        variant: Names | None = None,
        seed: int = 0,
        csv_style: str = "plain",
        time_axis: str | None = None,
    ) -> dict[str, Any]:
        """Write the formulas for another calculator, and give what `export --format json` tells."""
        from heatkpi.export.formats import export
        from heatkpi.export.selection import selection_of

        selection = selection_of(self._calculations, targets, given, lengths, variant, seed)
        return dict(export(selection, to, _path(file), csv_style, time_axis).facts)

    def docs(
        self,
        folder: Folder,
        methods: Names | None = None,
        to: str | None = None,
        *,
        annex: str | None = None,
        informative: bool = False,
        template: Folder | None = None,
        lang: str = "en",
        decimal: str | None = None,
    ) -> list[Path]:
        """Write the documentation, as html, md, docx or pdf, and give the files to open.

        Without `to`, the format is docx if there is an `annex` or a `template`, and else html.
        """
        from heatkpi.publish.documentation import write_docs

        return write_docs(
            self._calculations,
            methods,
            _path(folder),
            to,
            annex=annex,
            informative=informative,
            template=None if template is None else _path(template),
            lang=lang,
            decimal=decimal,
        )

    def fill(
        self,
        draft: Folder,
        output: Folder | None = None,
        *,
        check: bool = False,
        overwrite: bool = False,
        lang: str | None = None,
        decimal: str | None = None,
    ) -> FillReport:
        """Fill the placeholders of a Word draft, and refresh what was filled before.

        What someone edited in the draft stays unless `overwrite` is set. The report lists it.
        """
        from heatkpi.publish.drafts.refreshing import Choices
        from heatkpi.publish.drafts.task import fill

        target = None if output is None else _path(output)
        report = fill(self._library, _path(draft), target, Choices(lang, decimal, check, overwrite))
        for notice in report.notices:
            warnings.warn(notice, Notice, stacklevel=2)
        return report

    def report(self, result: Result | tuple[Result, Result], file: Folder) -> None:
        """Write every step of what `evaluate` or `compare` gave, as .html, .docx or .pdf."""
        from heatkpi.publish.reports import write_report

        write_report(self._library, result, _path(file))

    def conform(
        self,
        method: str,
        cases: Any,
        inputs: Any = None,
        *,
        given: Names | None = None,
        tol: Tol = None,
        variant: Names | None = None,
        match_tol: Tol = None,
        pairs: bool = False,
        cross_check: Names | None = None,
        **options: Any,
    ) -> Conformance:
        """Audit another calculator. `cases` is a path or a frame, with its inputs and answers."""
        from heatkpi.review.conformance.audit import Search, conform

        shared = by_name(self._flat(method, inputs)[1])
        reading = options_from(TableOptions, options)
        search = Search(match_tol, pairs, cross_check)
        return conform(
            self._calculations, method, cases, shared, given, tol, variant, reading, search
        )

    def _flat(self, targets: Names, inputs: Any) -> tuple[Names, Any]:
        """The targets, and the inputs with those under an instance's name spelt out."""
        if type(inputs) is not dict or dict not in map(type, inputs.values()):
            return targets, inputs
        names = listed(targets)
        groups = Groups(lambda: self._calculations.catalogue_for(names).methods.values())
        return names, groups.flattened(inputs)

    def _job(
        self, targets: Names, inputs: Any, variant: Names | None, options: SeriesOptions
    ) -> Job:
        targets, inputs = self._flat(targets, inputs)
        shared = by_name(inputs)
        names = [*shared, *options.columns, *options.meters]
        return Job([self._calculations.prepare(targets, names, variant)], shared, options=options)

    def solve(
        self,
        target: str,
        goal: Any,
        inputs: Any = None,
        unknown: str | None = None,
        variant: Names | None = None,
    ) -> Answer:
        """Every value of `unknown`, or of the one missing input, that takes `target` to `goal`."""
        from heatkpi.review.solving.task import solve

        _, inputs = self._flat(target, inputs)
        return solve(self._calculations, target, goal, inputs, unknown, variant)

    def sensitivity(
        self,
        targets: Names,
        inputs: Any = None,
        variant: Names | None = None,
        *,
        seed: int = 0,
        samples: int | None = None,
    ) -> Sensitivity:
        """Rank the inputs by influence, and carry those written as `VALUE±U` through."""
        from heatkpi.review.sensitivity.task import sensitivity

        return sensitivity(self._calculations, *self._flat(targets, inputs), variant, seed, samples)
