"""One case on plain floats, by the plan printed as Python.

It answers only where the inputs are allowed numbers, texts or choices, and the results are defined.
The first case to take a course through the branches is also evaluated in the general way, and what
there was to tell of it then holds for every case that takes the same course.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from heatkpi.engine.arrays.grid import Grid
from heatkpi.engine.batches.values import ValueReader
from heatkpi.engine.codegen.python import Values
from heatkpi.engine.fast.printed import printed
from heatkpi.engine.fast.trace_filter import TraceFilter
from heatkpi.engine.plan import Plan
from heatkpi.engine.results.columns import words_of
from heatkpi.engine.results.outcome import Outcome
from heatkpi.engine.results.result import Result
from heatkpi.errors import TextError
from heatkpi.language.measures import Conversion
from heatkpi.language.numbers import may_mean_thousands, read_amount
from heatkpi.language.units import read_unit
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.model.ranges import quiet_range

_MOST_REMEMBERED = 256
_OTHER_NUMBERS = (int, np.float64)

Floats = dict[str, float]


class _Course(NamedTuple):
    outcome: Outcome
    warnings: list[str]


class SingleCase:
    """For inputs with just these names. `general` evaluates them in the general way."""

    def __init__(
        self, plan: Plan, named: Mapping[Any, Quantity], general: Callable[[Any], Outcome]
    ) -> None:
        deciding = TraceFilter(plan, Grid((), {}), ()).deciding
        self._printed, self._general = printed(plan, deciding), general
        names = self._printed.names
        inputs = [step for step in plan.steps if step.origin in ("supplied", "missing")]
        variables = {step.id: names[step.slot] for step in inputs if step.slot in names}
        self._absent = dict.fromkeys(variables.values(), math.nan)
        self.inputs = {each.id: variables.get(each.id, each.id) for each in named.values()}
        self._choices = {n: (self.inputs[q.id], _codes(q)) for n, q in named.items() if q.choices}
        self._numbers = [
            (name, self.inputs[q.id], *quiet_range(q)) for name, q in named.items() if not q.choices
        ]
        targets = (plan.steps[index] for index in plan.targets)
        self.targets = {step.id: (names[step.slot], words_of(step)) for step in targets}
        self._results = [variable for variable, _ in self.targets.values()]
        self._combination_of = _getter(list(self._choices))
        self._course_of = _getter([names[slot] for slot in deciding])
        self._named = named
        self._conversions: dict[object, Conversion] = {}
        self._combinations: dict[object, Floats] = {}
        self._courses: dict[object, _Course] = {}

    def result(self, inputs: dict[Any, Any]) -> Result | None:
        try:
            start = self._combinations[self._combination_of(inputs)]
        except (KeyError, TypeError):
            if (new := self._new_combination(inputs)) is None:
                return None
            start = new
        values = Values()
        values.__dict__ = own = start.copy()
        for name, variable, low, high in self._numbers:
            value = inputs[name]
            if type(value) is float and low <= value <= high:
                own[variable] = value
            elif type(value) in _OTHER_NUMBERS and low <= value <= high:
                own[variable] = float(value)
            elif type(value) is str and low <= (number := self._read(name, value)) <= high:
                own[variable] = number
            else:
                return None
        self._printed.from_numbers(values)
        for variable in self._results:
            if not math.isfinite(own[variable]):
                return None
        taken = self._course_of(own)
        return _SingleResult(self, own, self._courses.get(taken) or self._course(taken, inputs))

    def _read(self, name: Any, text: str) -> float:
        """The number in a text, in its quantity's unit. It is NaN if there is anything to tell."""
        try:
            amount, quantity = read_amount(text), self._named[name]
            if (change := self._conversions.get((name, amount.unit))) is None:
                reader = ValueReader(quantity)
                unit = read_unit(amount.unit, quantity.measure.own) if amount.unit else None
                change = reader.conversion_from(unit)
                if reader.notes:
                    return math.nan
                _remember(self._conversions, (name, amount.unit), change)
            value = change.exactly(Fraction(amount.number))
        except (TextError, OverflowError):
            return math.nan
        return math.nan if may_mean_thousands(text, value, quantity.typical) else value

    def _new_combination(self, inputs: dict[Any, Any]) -> Floats | None:
        values = Values()
        values.__dict__ = own = self._absent.copy()
        for name, (variable, codes) in self._choices.items():
            if not isinstance(inputs[name], str | bool) or inputs[name] not in codes:
                return None
            own[variable] = codes[inputs[name]]
        self._printed.from_choices(values)
        _remember(self._combinations, self._combination_of(inputs), dict(own))
        return own

    def _course(self, taken: Iterable[float], inputs: Any) -> _Course:
        # NaN equals nothing, so it cannot be part of a key.
        key = tuple(None if math.isnan(value) else value for value in taken)
        if (course := self._courses.get(key)) is None:
            outcome = self._general(inputs)
            _remember(self._courses, key, course := _Course(outcome, outcome.remarks.texts()))
        return course


class _SingleResult(Result):
    """It makes the arrays behind a result only when something needs them."""

    def __init__(self, case: SingleCase, values: Floats, course: _Course) -> None:
        self._case, self._values, self._course = case, values, course
        self.warnings = course.warnings.copy()

    def __getitem__(self, id: str) -> Any:
        if type(id) is not str or (target := self._case.targets.get(id)) is None:
            return super().__getitem__(id)
        value = self._values[target[0]]
        return target[1][int(value)] if target[1] else value + 0.0

    def __iter__(self) -> Iterator[str]:
        return iter(self._case.targets)

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._outcome,)

    @cached_property
    def _outcome(self) -> Outcome:  # type: ignore[override]
        case, model, own = self._case, self._course.outcome, self._values
        inputs = {
            id: np.full(model.batch.values[id].shape, own[name]) for id, name in case.inputs.items()
        }
        outputs = [(s, np.array(own[case.targets[s.id][0]] + 0.0)) for s, _ in model.outputs]
        return replace(model, outputs=outputs, batch=replace(model.batch, values=inputs))


def _codes(quantity: Quantity) -> dict[object, float]:
    words = (word for word in quantity.choices if word and word == word.strip())
    truths: dict[object, float] = {False: 0.0, True: 1.0} if quantity.choices == TRUTH else {}
    return {**{word: float(quantity.choices.index(word)) for word in words}, **truths}


def _getter(keys: Sequence[Any]) -> Callable[[Mapping[Any, Any]], tuple[Any, ...]]:
    """As itemgetter, but it gives a tuple for any number of keys."""
    return itemgetter(*keys) if len(keys) > 1 else lambda items: tuple([items[key] for key in keys])


def _remember(known: dict[object, Any], key: object, value: object) -> None:
    if len(known) >= _MOST_REMEMBERED:
        known.clear()
    known[key] = value
