"""Proves that two formulas give the same value and need the same inputs, in every case.

Both are spelt out as the operations of one plan, as the evaluator would run them. Each quantity
that they read is an unknown, and a different one inside each reference(), under() and root().
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from heatkpi.engine.plan import Plan, Step
from heatkpi.engine.planning.emitter import Emitter
from heatkpi.engine.planning.origins import Context
from heatkpi.errors import InputError
from heatkpi.model.objects import Range
from heatkpi.model.terms import Term, subterms
from heatkpi.review.diff.needs import completeness
from heatkpi.review.diff.operands import operand_of
from heatkpi.review.diff.sides import Side
from heatkpi.review.proofs import terms as exact
from heatkpi.review.proofs.by_cases import are_same
from heatkpi.review.proofs.printer import Cells, Place, Printer, axes_of
from heatkpi.review.proofs.values import Value

Finding = Literal["same", "other needs", "unknown"]

# Operations whose operands may change places, each with the inverse that may stand among them.
_COMMUTING = {"add": "subtract", "multiply": "divide", "min": "", "max": "", "and": "", "or": ""}


class _Read(NamedTuple):
    id: str
    context: Context
    is_given: bool


def compare(old: Side, new: Side, a: Term, b: Term) -> Finding:
    """With `other needs`, the values agree, but one side may refuse a case for a missing input."""
    a, b = _ordered(a), _ordered(b)
    if a == b:
        return "same"
    found: Finding = "unknown"
    # The first attempt matches sums as wholes, and the second takes them apart.
    has_series = any(part.along for term in (a, b) for part in subterms(term))
    for opens_series in (False, True)[: 1 + has_series]:
        with suppress(exact.TooLargeError, InputError):
            if (finding := _attempt(old, new, (a, b), opens_series)) == "same":
                return finding
            found = found if finding == "unknown" else finding
    return found


def _attempt(old: Side, new: Side, formulas: Sequence[Term], opens_series: bool) -> Finding:
    plan, results, (before, after) = _plan_of(formulas)
    lists = [
        {(part.along[0], len(part.operands)) for part in subterms(f) if part.operation == "stack"}
        for f in formulas
    ]
    if len(lengths := dict(lists[0] | lists[1])) < len(lists[0] | lists[1]):
        return "unknown"
    printer = Printer(exact.Terms(), plan, lengths, opens_series)
    t, known = printer.terms, {**new.quantities, **old.quantities}
    operands = {read: operand_of(old, new, read.id) for read in [*before, *after]}
    dropped = {read for read in before if read not in after and operands[read].may_drop_out}
    ranges: dict[exact.Term, Range] = {}
    # A warning reads a formula even if it lacks an input, and defined() then gives it a value.
    sees_absence = any(each.name == "defined" for each in plan.operations)

    def value(read: _Read, place: Place) -> Value:
        key, axes = (repr(read), *place.values()), printer.open(place)
        is_defined = operands[read].is_always_defined and not read.is_given
        is_defined &= operands[read].is_always_there or not sees_absence
        number = t.unknown("real", key, axes)
        ranges[number] = operands[read].allowed
        if choices := len(known[read.id].choices):
            number = t.number(0)
            for code in range(1, choices):
                number = t.choice(t.unknown("flag", (key, code), axes), t.number(code), number)
        return Value(number, t.true if is_defined else t.unknown("flag", key, axes))

    def is_there(read: _Read, place: Place) -> Value:
        flag = t.unknown("flag", ("there", repr(read), *place.values()), printer.open(place))
        return Value(t.zero, t.true if operands[read].is_always_there or read in dropped else flag)

    values, presence = (
        {repr(read): printer.cells(known[read.id].axes, partial(of, read)) for read in operands}
        for of in (value, is_there)
    )

    def agree(slots: Sequence[Cells]) -> bool:
        first, second = (slots[slot] for slot in results)
        places = printer.places(list(dict.fromkeys(axes_of([first, second]))))
        return are_same([(first.at(place), second.at(place)) for place in places], ranges)

    if not agree(slots := printer.slots(values)):
        return "unknown"
    declared = {id: axis.length for id, axis in (new.axes | old.axes).items() if axis.length}
    # A list fixes the length of its axis, and so decides which series are accepted.
    fix_the_same = all(axis in declared for axis, _ in lists[0] ^ lists[1])
    if not fix_the_same or set(before) - dropped != set(after):
        return "other needs"
    complete = completeness(printer, slots, presence, declared | lengths)
    return "same" if agree(complete) else "other needs"


def _plan_of(formulas: Sequence[Term]) -> tuple[Plan, list[int], list[list[_Read]]]:
    """The plan, the slot of each formula's result, and what each formula reads."""
    steps, slots, reads = [Step("", 0, "formula")], dict[_Read, int](), list[list[_Read]]()

    def slot_of(id: str, context: Context, is_given: bool = False) -> int:
        reads[-1].append(read := _Read(id, context, is_given))
        if read not in slots:
            emitter.step = len(steps)
            slots[read] = emitter.add("input")
            steps.append(Step(repr(read), slots[read], "supplied"))
            emitter.step = 0
        return slots[read]

    emitter, results = Emitter(slot_of, partial(slot_of, is_given=True)), []
    for formula in formulas:
        reads.append([])
        results.append(emitter.emit(formula, Context()))
    plan = Plan(tuple(emitter.operations), tuple(steps), (), (), (), (), (), (), (), (), (), "")
    return plan, results, reads


def _ordered(term: Term) -> Term:
    """With operands in a fixed order, so that a long sum in another order needs no algebra."""
    term = replace(term, operands=tuple(map(_ordered, term.operands)))
    for name in _COMMUTING:
        if len(links := list(_links(term, name))) > 1:
            links.sort(key=lambda link: (link[0] != name, repr(link[1])))
            joints, parts = zip(*links, strict=True)
            return Term("chain", parts, options=joints[1:])
    return term


def _links(term: Term, name: str) -> Iterator[tuple[str, Term]]:
    """The operands of a sum, a product or the like, each with the operation that joins it.

    Brackets go, but not those below a line: x/(1/y) is undefined at 0, and x*y is not.
    """
    joints = term.options if term.operation == "chain" else (term.operation,)
    if not set(joints) <= {name, _COMMUTING[name]}:
        yield name, term
        return
    for joint, part in zip((name, *joints), term.operands, strict=True):
        yield from _links(part, name) if joint == name else [(joint, part)]
