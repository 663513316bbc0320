"""Runs a batch, and gathers its results and all that there is to tell of its cases."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats, Mask, both, has_nan, per_case
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.fast.blocks import Block, most_whole_cases, run_blocks, traced
from heatkpi.engine.plan import Plan
from heatkpi.engine.results import case_warnings, diagnosis
from heatkpi.engine.results.case_warnings import Numbers

_ALL = np.array([True])


class _Told(NamedTuple):
    """What one block adds to the attributes of a `BatchRun`."""

    run: Run
    lacking: dict[int, list[int]]
    defaults: set[int]
    unmeasured: set[int]
    tally: case_warnings.Tally


class BatchRun:
    """`results` has the dimensions (case, *axes) for each target, and NaN in refused cases.

    `lacking` has the cases that need each absent input, and `defaults` the steps whose default
    was used. The `unmeasured` slots were needed, but hang on an axis of unknown length.
    `last` is the run of the last block.
    """

    def __init__(self, plan: Plan, batch: Batch, lengths: Mapping[str, int]) -> None:
        self._plan, self._batch, self._lengths = plan, batch, lengths
        self._unreadable = np.array(sorted(batch.refused), dtype=np.intp)
        self.results: dict[int, Floats] = {}
        self.lacking: dict[int, list[int]] = {}
        self.defaults: set[int] = set()
        self.unmeasured: set[int] = set()
        self.tally = case_warnings.Tally()
        run_blocks(plan, batch, lengths, self._examine, self._add)

    def readable(self, cases: Numbers) -> Mask:
        """The size 1 stands for all cases alike, which keeps the usual trace cheap."""
        if not self._unreadable.size:
            return _ALL[: len(cases)]
        if not isinstance(cases, range):
            return np.isin(cases, self._unreadable, invert=True)
        first, end = np.searchsorted(self._unreadable, [cases.start, cases.stop])
        readable = np.ones(len(cases), np.bool_)
        readable[self._unreadable[first:end] - cases.start] = False
        return readable

    def _examine(self, block: Block) -> _Told:
        """Stores the block's results. Other threads may do so for their blocks at the same time."""
        done, accepted = block.run, self.readable(block.cases)
        needed = block.needed(done, accepted, self.defaults)
        lacking, tally = {}, case_warnings.Tally()
        for step, cases in diagnosis.lacking_inputs(done, needed).items():
            lacking[step] = _numbers(cases, block).tolist()
            accepted = accepted & ~cases
        unmeasured = set(diagnosis.unmeasured(done, needed, accepted))
        defaults = set(diagnosis.defaults_used(done, needed, accepted))
        undefined = self._store(done, block.cases, accepted)
        if block.is_whole:
            findings = case_warnings.all_warnings(done, needed, accepted)
        else:
            if undefined is not None and undefined.any():
                self._look_closer(_numbers(undefined, block), tally)
                accepted = accepted & ~undefined
            findings = [*case_warnings.declared_warnings(done, needed, accepted)]
        tally.add(findings, block.cases)
        return _Told(done, lacking, defaults, unmeasured, tally)

    def _add(self, told: _Told) -> None:
        self.last = told.run
        for step, cases in told.lacking.items():
            self.lacking.setdefault(step, []).extend(cases)
        self.defaults |= told.defaults
        self.unmeasured |= told.unmeasured
        self.tally.join(told.tally)

    def _store(self, done: Run, cases: Numbers, accepted: Mask) -> Mask | None:
        """Gives the accepted cases that have an undefined result, or None if plainly none has."""
        undefined = None
        for step in self._plan.targets:
            values = done.along_its_axes(step)
            if step not in self.results:
                # Another thread may have been quicker.
                self.results.setdefault(step, np.empty((self._batch.size, *values.shape[1:])))
            whole = self.results[step]
            if isinstance(cases, range):
                own = whole[cases.start : cases.stop]
            else:
                own = np.empty((len(cases), *whole.shape[1:]))
            # Adding 0 turns -0.0 into 0.0.
            np.add(values, 0.0, out=own)
            if has_nan(values):
                found = both(per_case(np.isnan(values)), accepted)
                undefined = found if undefined is None else undefined | found
            if np.count_nonzero(accepted) < len(accepted):
                own[np.broadcast_to(~accepted, len(cases))] = np.nan
            if not isinstance(cases, range):
                whole[cases] = own
        return undefined

    def _look_closer(self, numbers: NDArray[np.intp], tally: case_warnings.Tally) -> None:
        """To find where an undefined result began takes the values of every slot."""
        parts = math.ceil(len(numbers) / most_whole_cases(self._plan, self._lengths))
        for part in np.array_split(numbers, parts):
            done = run(self._plan, self._batch.of_cases(part), self._lengths)
            tally.add(case_warnings.all_warnings(done, traced(done, _ALL), _ALL), part)


def _numbers(cases: Mask, block: Block) -> NDArray[np.intp]:
    places = np.flatnonzero(np.broadcast_to(cases, len(block.cases)))
    return block.cases.start + places if isinstance(block.cases, range) else block.cases[places]
