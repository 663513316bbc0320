"""The table of Excel's operators and functions that can be imported."""

from heatkpi.importing.translating.functions import (
    aggregates,
    branching,
    criteria,
    dates,
    lookups,
    maths,
    statistics,
    texts,
)
from heatkpi.importing.translating.functions.declaring import Function
from heatkpi.importing.translating.scope import Scope
from heatkpi.importing.translating.terms import Term
from heatkpi.importing.workbook.book import Unsupported
from heatkpi.importing.workbook.nodes import Call

FUNCTIONS: dict[str, Function] = {
    name: function
    for module in (aggregates, branching, criteria, dates, lookups, maths, statistics, texts)
    for name, function in module.FUNCTIONS.items()
}

_REASONS = {
    **dict.fromkeys(("INDIRECT", "OFFSET"), "computes which cells it reads"),
    **dict.fromkeys(("RAND", "RANDBETWEEN", "NOW", "TODAY"), "changes with each calculation"),
    "TABLE": "is a what-if data table",
}


def parameters(call: Call) -> str:
    if call.name == ":":
        raise Unsupported("it computes the end of a range")
    if call.name not in FUNCTIONS:
        raise Unsupported(f"{call.name} {_REASONS.get(call.name, 'has no counterpart')}")
    letters = FUNCTIONS[call.name].letters(len(call.arguments))
    if letters is None:
        raise Unsupported(f"{call.name} with {len(call.arguments)} arguments has no counterpart")
    return letters


def apply(scope: Scope, call: Call) -> Term:
    return FUNCTIONS[call.name].rule(scope, call)
