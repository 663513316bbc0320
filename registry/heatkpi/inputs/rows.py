"""A table with one case per row."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.batch import Batch, PerCase
from heatkpi.engine.batches.values import Index, ValueReader
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import narrowed, outcomes
from heatkpi.engine.results.outcome import Outcome
from heatkpi.errors import InputError, TextError
from heatkpi.inputs import cells, earlier_results, sums
from heatkpi.inputs.case_file import series_or_value
from heatkpi.inputs.headers import Matcher, Part, Source
from heatkpi.inputs.layout import CELLS, LINE, Sheet
from heatkpi.inputs.options import TableOptions
from heatkpi.inputs.sheets import open_sheet
from heatkpi.inputs.totals import without_total
from heatkpi.language.measures import Unit
from heatkpi.language.numbers import read_amount
from heatkpi.model.objects import Quantity
from heatkpi.wording import full_listing, quoted


@dataclass(frozen=True)
class Rows:
    """An open table. `sources` are its columns that name a quantity, whether needed or not.

    `outdated` are the places of an earlier run's results that are computed again.
    """

    sheet: Sheet
    matcher: Matcher
    sources: Sequence[Source]
    marks: Mapping[Part, str]
    outdated: Collection[int] = ()
    _by_turns: dict[str, bool] = field(default_factory=dict)

    def _is_filled_by_turns(self, source: Source) -> bool:
        """Whether several of its columns are in use, and no row of the whole file fills two."""
        quiet, is_used = replace(self.sheet, notes={}), np.zeros(len(source.parts), dtype=np.bool_)
        for chunk, _ in self.sheet.chunks():
            columns = [
                cells.read_part(quiet, chunk, source, p, self.marks[p]) for p in source.parts
            ]
            is_filled = sums.filled_cells(columns)
            if np.any(is_filled.sum(axis=0) > 1):
                return False
            is_used |= is_filled.any(axis=1)
        return bool(is_used.sum() > 1)

    def column(self, source: Source, chunk: pl.DataFrame) -> PerCase:
        """One quantity's values in its stored unit, with NaN and a fault for each bad cell."""
        quantity, columns = source.quantity, []
        faults: dict[Index, TextError] = {}
        for part in source.parts:
            if quantity.axes and len(source.parts) == 1:
                texts = cells.merged(chunk, part, self.sheet.name)
                if _has_lists(texts):
                    return _lists(texts, quantity, self._unit_of_lists(source), source.label)
            numbers = cells.read_part(self.sheet, chunk, source, part, self.marks[part])
            columns.append(self._in_stored_unit(numbers, source, part))
            faults |= {(row,): fault for row, fault in numbers.faults.items()}
        empty = np.isnan(columns).sum(axis=0)
        partly_known = np.flatnonzero((empty > 0) & (empty < len(columns))).tolist()
        if partly_known and quantity.id not in self._by_turns:
            self._by_turns[quantity.id] = self._is_filled_by_turns(source)
        if self._by_turns.get(quantity.id):
            self.sheet.notes[sums.note_on_turns(source)] = None
            return PerCase(sums.filled_one(columns), source.label, faults)
        # A default must not step in for a sum of which a part is known.
        for row in partly_known:
            faults.setdefault(
                (row,), TextError("one of these cells is empty", "Fill it, or write 0.")
            )
        return PerCase(np.sum(columns, axis=0), source.label, faults)

    def _unit_of_lists(self, source: Source) -> Unit | None:
        (part,) = source.parts
        self.sheet.notes.update(dict.fromkeys(part.notes))
        factor = part.factor / cells.divisor_of(self.sheet, part.header, part.divisor, ".")
        unit = part.unit or source.quantity.measure.stored
        return part.unit if factor == 1 else replace(unit, scale=unit.scale * factor)

    def _in_stored_unit(self, numbers: cells.Numbers, source: Source, part: Part) -> Floats:
        quantity = source.quantity
        reader = ValueReader(quantity, notes=self.sheet.notes)
        self.sheet.notes.update(cells.assumed_unit(source, part, numbers, quantity.measure.stored))
        try:
            return numbers.converted(part.unit, reader.converted)
        except TextError as error:
            message = f"{self.sheet.name}: {source.label}: {error.message}"
            raise InputError(message, error.mend) from None

    def batch(
        self, chunk: pl.DataFrame, sources: Sequence[Source], inputs: Mapping[str, Any]
    ) -> Batch:
        """The chunk's rows as cases, with `inputs` for what they all share."""
        columns = {source.quantity.id: self.column(source, chunk) for source in sources}
        batch = self.matcher.calculation.read({**inputs, **columns})
        if batch.shape not in ((len(chunk),), ()):
            raise InputError("an input beside the file has several cases", "Give it one value.")
        refused = {case: list(reasons) for case, reasons in batch.refused.items()}
        for row in (chunk[CELLS] > len(self.sheet.headers)).arg_true():
            refused[row] = ["the row has more cells than the header. Look for a stray separator."]
        used = {place for source in sources for part in source.parts for place in part.places}
        passed = {
            header: self._original(chunk, place)
            for place, header in enumerate(self.sheet.headers)
            if header and place not in used and place not in self.outdated
        }
        lines = chunk[LINE].to_numpy()
        return replace(batch, shape=(len(chunk),), refused=refused, lines=lines, passed=passed)

    def originals(
        self, chunk: pl.DataFrame, *, with_numbers: bool = False
    ) -> list[tuple[str, Any]]:
        """The file's columns. `with_numbers` makes numbers of the texts read as such."""
        sheet, columns = self.sheet, []
        numeric = self._numbers_read(chunk) if with_numbers and sheet.originals is None else {}
        last = max(place for place, header in enumerate(sheet.headers) if header)
        for place, header in enumerate(sheet.headers):
            values = numeric.get(place) or self._original(chunk, place)
            if sheet.divisors:
                values = self._divided(chunk, place, values)
            unit = f" [{sheet.units[place]}]" if sheet.units and sheet.units[place] else ""
            if place <= last or (sheet.originals and any(v is not None for v in values)):
                columns.append((header + unit, values))
        return columns

    def _divided(self, chunk: pl.DataFrame, place: int, values: Any) -> Any:
        """The output has no row of divisors, so its numbers must be divided already."""
        sheet = replace(self.sheet, notes={})
        mark = max(self.marks.values(), default="") or "." * sheet.commas_separate
        try:
            divisor = cells.divisor_of(sheet, "", sheet.divisors[place], mark)
        except InputError:
            return values
        if divisor == 1:
            return values
        divided = list(values)
        for row, text in enumerate(cells.texts_of(chunk[str(place)]).fill_null("")):
            with suppress(TextError, OverflowError):
                amount = read_amount(text, mark=mark)
                number = float(Fraction(amount.number) / divisor)
                divided[row] = f"{number} {amount.unit}" if amount.unit else number
        return divided

    def _original(self, chunk: pl.DataFrame, place: int) -> Any:
        if self.sheet.originals is None:
            return chunk[str(place)]
        return [self.sheet.originals[line][place] for line in chunk[LINE]]

    def _numbers_read(self, chunk: pl.DataFrame) -> dict[int, list[Any]]:
        found = {}
        for source in (each for each in self.sources if not each.quantity.choices):
            for part in (each for each in source.parts if len(each.places) == 1):
                with suppress(InputError):
                    as_written = Part(part.header, part.places, part.unit)
                    mark = self.marks[part]
                    quiet = replace(self.sheet, notes={})
                    numbers = cells.read_part(quiet, chunk, source, as_written, mark)
                    is_bare = np.isfinite(numbers.values)
                    is_bare[[row for rows in numbers.own_units.values() for row in rows]] = False
                    pairs = zip(
                        is_bare, numbers.values.tolist(), chunk[str(part.places[0])], strict=True
                    )
                    found[part.places[0]] = [
                        number if is_it else text for is_it, number, text in pairs
                    ]
        return found


def _has_lists(texts: pl.Series) -> bool:
    return bool(cells.texts_of(texts).str.starts_with("[").any())


def _lists(texts: pl.Series, quantity: Quantity, unit: Unit | None, label: str) -> PerCase:
    """A series stands in one cell, as [1, 2, 3]. The first one sets the length for all rows."""
    rows: list[Floats] = []
    faults: dict[Index, TextError] = {}
    for row, text in enumerate(cells.texts_of(texts)):
        reader = ValueReader(quantity)
        try:
            raw = series_or_value(text)
            has_unit = isinstance(raw, dict) and raw["unit"]
            rows.append(reader.read(raw, None if has_unit else unit))
        except TextError as error:
            rows.append(np.array(np.nan))
            faults[row,] = error
        faults |= {(row, *place): fault for place, fault in reader.faults.items()}
    shape = next((values.shape for values in rows if values.ndim), ())
    for row, values in enumerate(rows):
        if values.shape not in ((), shape):
            rows[row] = np.array(np.nan)
            faults[row,] = TextError("the series differs in length from the first", "Match them.")
    return PerCase(np.array([np.broadcast_to(values, shape) for values in rows]), label, faults)


def open_rows(path: Path, calculation: Calculation, options: TableOptions) -> Rows:
    matcher = Matcher(calculation, options.columns)
    sheet = open_sheet(path, matcher.recognise, options)
    outdated = earlier_results.outdated_places(sheet, matcher)
    headers = ["" if place in outdated else header for place, header in enumerate(sheet.headers)]
    sources = matcher.sources(replace(sheet, headers=headers))
    marks = cells.decimal_marks(sheet, sources, options.decimal)
    return Rows(without_total(sheet, sources, marks), matcher, sources, marks, outdated)


def needed_sources(
    matcher: Matcher,
    sources: Sequence[Source],
    sheet: Sheet,
    sides: Sequence[Calculation],
    inputs: Mapping[str, Any],
) -> list[Source]:
    """The columns that can affect a result. A bad cell in any other column is ignored."""
    direct = set(sides[0].read(inputs).values)
    for id in direct.intersection(source.quantity.id for source in sources):
        sheet.notes[f"{id}: the value given beside the file replaces its column"] = None
    by_id = {each.quantity.id: each for each in sources if each.quantity.id not in direct}
    # An empty cell brings a formula back into play, so every column counts as partly absent.
    plans = [side.plan(direct | by_id.keys(), frozenset(by_id)) for side in sides]
    unused = set(by_id).intersection(*(plan.unused for plan in plans))
    if unused:
        headers = (quoted(part.header) for id in by_id if id in unused for part in by_id[id].parts)
        sheet.notes[f"columns not used for these results: {full_listing(headers)}"] = None
    asked = {id for side in sides for id in side.request.targets if id not in side.optional}
    for id in asked.intersection(by_id):
        sheet.notes[f"{id} is not computed where the file has it: its column supplies it"] = None
    optional = {step.id for plan in plans for step in plan.steps if step.origin == "default"}
    sheet.notes.update(dict.fromkeys(matcher.near_misses(sheet.headers, optional - by_id.keys())))
    return [source for id, source in by_id.items() if id not in unused]


@dataclass(frozen=True)
class Rated:
    """One chunk of a table, with an outcome for each side, and the share of the file done."""

    chunk: pl.DataFrame
    outcomes: Sequence[Outcome]
    share: float


def rated(
    rows: Rows, sides: Sequence[Calculation], inputs: Mapping[str, Any], *, at_once: bool = False
) -> Iterator[Rated]:
    """Chunk by chunk, so that memory does not grow with the file, or all at once."""
    sheet = rows.sheet
    sources = needed_sources(rows.matcher, rows.sources, sheet, sides, inputs)
    for number, (chunk, share) in enumerate([(sheet.whole(), 1.0)] if at_once else sheet.chunks()):
        if not number and chunk.is_empty():
            raise InputError(f"{sheet.name} has a header, but no rows", "Fill in a case below it.")
        batch = rows.batch(chunk, sources, inputs)
        batch = replace(batch, notes=(*sheet.notes, *batch.notes), is_later_part=number > 0)
        sides = [narrowed(side, batch) for side in sides]
        yield Rated(chunk, outcomes(sides, batch), share)
