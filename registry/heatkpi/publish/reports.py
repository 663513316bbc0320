"""Writes a calculation report, in the format that its name says."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from heatkpi.engine.results.result import Result, outcome_of
from heatkpi.errors import InputError
from heatkpi.ids import Id
from heatkpi.inputs.series import series_behind
from heatkpi.model.library import Library
from heatkpi.model.objects import Catalogue
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.publish.documents.blocks import Document
from heatkpi.publish.documents.report import report_document
from heatkpi.publish.writers.pdf import pdf, require_typst
from heatkpi.publish.writers.word import word
from heatkpi.typeset.steps import step_definition

SUFFIXES = (".html", ".docx", ".pdf")
MOST_CASES = 20


def check_report(path: Path, inputs: Iterable[Path] = ()) -> None:
    """To be called before the work, so that none is wasted."""
    check_target(path, SUFFIXES, inputs)
    if path.suffix.lower() == ".pdf":
        require_typst()


def check_cases(counts: Iterable[int]) -> None:
    """Stops counting as soon as there are too many."""
    cases = 0
    for count in counts:
        if (cases := cases + count) > MOST_CASES:
            raise InputError(
                f"a report shows every step, so it takes at most {MOST_CASES} cases",
                "Give the cases that it is to show, and write the results of all to a table.",
            )


def write_report(
    library: Library,
    results: Result | Sequence[Result],
    path: Path,
    inputs: Sequence[Path] = (),
) -> None:
    """Of a result, or of the two of a comparison. `inputs` are the files that they came from."""
    sides: list[Any] = list(results) if isinstance(results, tuple | list) else [results]
    if len(sides) not in (1, 2) or not all(isinstance(side, Result) for side in sides):
        raise InputError(
            "a report takes the result of evaluate() or compare(), and a path",
            'Give the result first, and then a name such as "report.docx".',
        )
    check_report(path, [*inputs, *library.paths])
    outcomes, series = [*map(outcome_of, sides)], series_behind(sides)
    outcomes = [side.explained for side in series] if len(series) == len(sides) else outcomes
    check_cases([outcomes[0].batch.size])
    _check_comparable(sides)
    digests = {each.name: _digest(each) for each in inputs}
    document = report_document(_catalogue_of(library, sides), outcomes, series, digests)
    content = _printed(document, path.suffix.lower())
    with whole_file(path) as draft:
        draft.write_bytes(content)


def _check_comparable(sides: Sequence[Result]) -> None:
    first, last = sides[0], sides[-1]
    is_overlay = last.variants[: len(first.variants)] == first.variants != last.variants
    if sides[1:] and not (is_overlay and first.shape == last.shape):
        raise InputError("these two results are no comparison", "Give the pair from compare().")


def _catalogue_of(library: Library, sides: Sequence[Result]) -> Catalogue:
    """A report must not print other formulas than those that gave its numbers."""
    steps = [step for side in sides for step in outcome_of(side).plan.steps if step.id]
    ids = [*(step.id for step in steps), *(id for side in sides for id in side.variants)]
    catalogue = library.catalogue(dict.fromkeys(Id(id).method for id in ids))
    try:
        definitions = [(step, step_definition(catalogue, step)) for step in steps]
        is_own = all(
            step.text == (found.text if found else "")
            and (step.unit, step.choices) == (quantity.measure, quantity.choices)
            for step, found in definitions
            for quantity in [catalogue.quantity(step.id)]
        )
    except KeyError:
        is_own = False
    if not is_own:
        raise InputError("the result comes from other formulas", "Use the registry that gave it.")
    return catalogue


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}", "Check it.") from None


def _printed(document: Document, suffix: str) -> bytes:
    if suffix == ".html":
        from heatkpi.publish.site.standalone import standalone_page

        return standalone_page(document).encode()
    return pdf(document) if suffix == ".pdf" else word(document)
