"""Dates and times of day. Excel holds both as a number of days."""

from collections.abc import Callable
from functools import partial

from heatkpi.importing.translating import terms
from heatkpi.importing.translating.functions.declaring import Function, of_numbers
from heatkpi.importing.translating.functions.maths import whole
from heatkpi.importing.translating.scope import Scope
from heatkpi.importing.translating.terms import ONE, OTHER_ERROR, ZERO, Term, calculated, literal
from heatkpi.importing.workbook.book import Unsupported
from heatkpi.importing.workbook.nodes import Call

_own = partial(terms.call, fails=OTHER_ERROR)
# For each kind of WEEKDAY: the day number that begins its week, and the count of that day.
_WEEKS = {1: (1, 1), 2: (2, 1), 3: (2, 0)}


def _on_calendar(rule: Callable[..., Term], required: int = 1, optional: int = 0) -> Function:
    plain = of_numbers(rule, required, optional)

    def apply(scope: Scope, call: Call) -> Term:
        if scope.around.book.counts_from_1904:
            raise Unsupported("its workbook counts the days from 1904")
        return plain.rule(scope, call)

    return Function(apply, plain.required, plain.optional)


def _on_clock(seconds: int, count: int, date: Term) -> Term:
    passed = terms.call("floor", calculated(_own("seconds_of", date), "/", seconds))
    return terms.call("Mod", passed, literal(count))


def _date(year: Term, month: Term, day: Term) -> Term:
    return _own("date_of", whole(year), whole(month), whole(day))


def _end_of_month(date: Term, months: Term) -> Term:
    month = calculated(_own("month_of", date), "+", whole(months), "+", 1)
    return _own("date_of", _own("year_of", date), month, ZERO)


def _weekday(date: Term, kind: Term = ONE) -> Term:
    if not (kind.is_literal and kind.value in _WEEKS):
        raise Unsupported("WEEKDAY of this kind has no counterpart")
    start, first = _WEEKS[kind.value]
    day = terms.call("Mod", terms.shifted(_own("days_of", date), -start), literal(7))
    return terms.shifted(day, first)


FUNCTIONS: dict[str, Function] = {
    "YEAR": _on_calendar(partial(_own, "year_of")),
    "MONTH": _on_calendar(partial(_own, "month_of")),
    "DAY": _on_calendar(partial(_own, "day_of")),
    "WEEKDAY": _on_calendar(_weekday, 1, 1),
    "DATE": _on_calendar(_date, 3),
    "EOMONTH": _on_calendar(_end_of_month, 2),
    "HOUR": of_numbers(partial(_on_clock, 3600, 24)),
    "MINUTE": of_numbers(partial(_on_clock, 60, 60)),
}
