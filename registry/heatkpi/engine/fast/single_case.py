"""One case on plain floats, by the plan printed as Python.

It answers only where the inputs are allowed numbers, texts or choices, and the results are defined.
The first case to take a course through the branches is also evaluated in the general way, and what
there was to tell of it then holds for every case that takes the same course.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from operator import itemgetter
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Grid
from heatkpi.engine.batches.values import ValueReader
from heatkpi.engine.fast.printed import NumberInput, Values, printed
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
_LARGEST_EXACT = 2**53


@dataclass(frozen=True)
class _Course:
    case: SingleCase
    outcome: Outcome
    warnings: list[str]


class SingleCase:
    """For inputs with just these `count` names. `general` evaluates them in the general way."""

    def __init__(
        self, plan: Plan, named: Mapping[Any, Quantity], general: Callable[[Any], Outcome]
    ) -> None:
        self.count = len(named)
        self._choices = {name: _codes(q) for name, q in named.items() if q.choices}
        numbers = [
            NumberInput(q.id, name, *quiet_range(q), partial(_number, q, {}))
            for name, q in named.items()
            if not q.choices
        ]
        choices = [named[name].id for name in self._choices]
        deciding = sorted(TraceFilter(plan, Grid((), {}), ()).deciding)
        self._from_choices, self._from_numbers = printed(plan, choices, numbers, deciding)
        self.inputs = [*(each.id for each in numbers), *choices]
        targets = enumerate(plan.steps[index] for index in plan.targets)
        self.targets = {step.id: (place, words_of(step)) for place, step in targets}
        self._general, self._combination_of = general, _getter(list(self._choices))
        self._combinations: dict[object, Values] = {}
        self._courses: dict[object, _Course] = {}

    def result(self, inputs: dict[Any, Any]) -> Result | None:
        """It is also None if one of the names is not among the inputs."""
        try:
            start = self._combinations.get(self._combination_of(inputs))
            found = self._from_numbers(start or self._new_combination(inputs), inputs)
        except (KeyError, TypeError):
            return None
        if found is None:
            return None
        taken, values = found
        result: _SingleResult = _SingleResult()
        result._course = course = self._courses.get(taken) or self._course(taken, inputs)
        result._values, result.warnings = values, [*course.warnings]
        return result

    def _new_combination(self, inputs: dict[Any, Any]) -> Values:
        """It raises KeyError for a value that is not plainly one of the choices."""
        for name in self._choices:
            if not isinstance(inputs[name], str | bool):
                raise KeyError(name)
        codes = tuple(allowed[inputs[name]] for name, allowed in self._choices.items())
        found = self._from_choices(codes)
        _remember(self._combinations, self._combination_of(inputs), found)
        return found

    def _course(self, taken: Values, inputs: Any) -> _Course:
        # NaN equals nothing, so it cannot be part of a key.
        key = tuple(None if math.isnan(value) else value for value in taken)
        if (course := self._courses.get(key)) is None:
            outcome = self._general(inputs)
            course = _Course(self, outcome, outcome.remarks.texts())
            _remember(self._courses, key, course)
        return course


class _SingleResult(Result):
    """It makes the arrays behind a result only when something needs them.

    `_values` are the targets, the supplied numbers, and a tuple of the supplied choices.
    """

    _values: Values
    _course: _Course
    # A constructor in Python would add a tenth to the time of the whole call.
    __init__ = object.__init__

    def __getitem__(self, id: str) -> Any:
        try:
            place, words = self._course.case.targets[id]
        except (KeyError, TypeError):
            return super().__getitem__(id)
        return words[int(self._values[place])] if words else self._values[place] + 0.0

    def __iter__(self) -> Iterator[str]:
        return iter(self._course.case.targets)

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._outcome,)

    @cached_property
    def _outcome(self) -> Outcome:  # type: ignore[override]
        case, model, own = self._course.case, self._course.outcome, self._values
        supplied = zip(case.inputs, own[len(model.plan.targets) : -1] + own[-1], strict=True)
        inputs = {id: np.full(model.batch.values[id].shape, value) for id, value in supplied}
        outputs = [(s, np.array(own[case.targets[s.id][0]] + 0.0)) for s, _ in model.outputs]
        return replace(model, outputs=outputs, batch=replace(model.batch, values=inputs))


def _number(quantity: Quantity, conversions: dict[object, Conversion], given: object) -> float:
    """A value that is no float, in its quantity's unit. It is NaN if there is anything to tell."""
    if type(given) is np.float64 or (type(given) is int and abs(given) <= _LARGEST_EXACT):
        return float(given)
    if type(given) is not str:
        return math.nan
    try:
        amount = read_amount(given)
        if (change := conversions.get(amount.unit)) is None:
            reader = ValueReader(quantity)
            unit = read_unit(amount.unit, quantity.measure.own) if amount.unit else None
            change = reader.conversion_from(unit)
            if reader.notes:
                return math.nan
            _remember(conversions, amount.unit, change)
        value = change.exactly(amount.number)
    except (TextError, OverflowError):
        return math.nan
    return math.nan if may_mean_thousands(given, value, quantity.typical) else value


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
