"""Builds conditions and branches, and leaves out what can never happen."""

import operator
from collections.abc import Callable, Iterable, Iterator

from heatkpi.importing.layout.blocks import Axis
from heatkpi.importing.translating import terms
from heatkpi.importing.translating.terms import FALSE, NOWHERE, TRUE, Kind, Risk, Term, make
from heatkpi.importing.workbook.book import Constant

Branch = tuple[Term, Term]  # The condition, and the value.

RELATIONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# These are undefined wherever an operand is.
_STRICT = ("narrowed", "sum", "product", "negative", "compare", "call")
_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


def branches(term: Term) -> list[Branch]:
    if term.op != "piecewise":
        return [(TRUE, term)]
    return list(zip(term.args[::2], term.args[1::2], strict=True))


def when(condition: Term, value: Term, otherwise: Term) -> Term:
    return piecewise([(condition, value), (TRUE, otherwise)])


def piecewise(offered: Iterable[Branch], otherwise: Term = NOWHERE) -> Term:
    """The value of the first branch whose condition holds. An undefined condition is an error."""
    kept = _reachable([*offered, (TRUE, otherwise)])
    if len(kept) > 1 and kept[-1][1] is NOWHERE and not kept[-2][0].risks:
        kept[-2:] = [(TRUE, kept[-2][1])]
    while len(kept) > 1 and kept[-2][1] is kept[-1][1] and not kept[-2][0].risks:
        del kept[-2]
    if len(kept) == 1:
        return kept[0][1]
    if len(kept) == 2 and (unguarded := _without_guard(kept)):
        return unguarded
    kinds = {value.kind for _, value in kept} - {Kind.ERROR}
    if kinds == {Kind.TRUTH} and (simple := _as_condition(kept)):
        return simple
    if not kinds:
        return make("undefined", kind=Kind.ERROR, risks=_risks(kept))
    values = [value for _, value in kept if value.kind is not Kind.ERROR]
    kind = kinds.pop() if len(kinds) == 1 else Kind.MIXED
    is_known = kind is not Kind.MIXED and all(value.options is not None for value in values)
    return make(
        "piecewise",
        [part for branch in kept for part in branch],
        kind=Kind.MIXED if kind in (Kind.BLANK, Kind.NUMERAL) else kind,
        risks=_risks(kept),
        options=(each for value in values for each in value.options or ()) if is_known else None,
        words=(word for value in values for word in value.words),
    )


def _without_guard(kept: list[Branch]) -> Term | None:
    """The value, if the other branch is an error just where the value is undefined anyway."""
    (condition, value), (_, other) = kept
    if value.kind is Kind.ERROR:
        condition, value, other = negation(condition), other, value
    if other.kind is not Kind.ERROR or condition.op != "defined" or value.kind is Kind.MIXED:
        return None
    pending = [value]
    for part in pending:
        if part is condition.args[0]:
            if other.errors == value.errors and len(value.errors) == 1:
                return value
            # Its operand no longer tells which sort of error it is.
            risks, options = value.risks | other.risks, value.options
            own = [terms.plain(value)]
            return make(
                "narrowed",
                own,
                "errors",
                value.kind,
                risks=risks,
                options=options,
                words=value.words,
            )
        pending += part.args if part.op in _STRICT and len(pending) < 100 else ()
    return None


def _reachable(offered: list[Branch]) -> list[Branch]:
    kept: dict[Term, Term] = {}
    pending = offered[::-1]
    while TRUE not in kept:
        condition, value = pending.pop()
        if condition.kind is Kind.ERROR:
            condition, value = TRUE, condition
        elif kept and negation(condition) is next(reversed(kept)):
            condition = TRUE
        if condition is TRUE and value.op == "piecewise":
            pending = branches(value)[::-1]
        elif condition is not FALSE and condition not in kept:
            is_repeated = value.op == "piecewise" and value.args[0] is condition
            kept[condition] = value.args[1] if is_repeated else value
    return list(kept.items())


def _risks(kept: list[Branch]) -> set[Risk]:
    """Without those that a test with defined() has ruled out."""
    found: set[Risk] = set()
    safe: set[Risk] = set()
    for condition, value in kept:
        found |= condition.risks - safe
        if condition.op != "defined" or condition.args[0] is not value:
            found |= value.risks - safe - _ruled_out(condition)
        safe |= _ruled_out(negation(condition))
    return found


def _ruled_out(condition: Term) -> frozenset[Risk]:
    tested = terms.plain(condition.args[0]) if condition.op == "defined" else None
    is_one_value = tested and tested.op in (
        "quantity",
        "element",
        "previous",
        "lookup",
        "first",
        "step",
    )
    return frozenset(r for r in tested.risks if r[0]) if tested and is_one_value else frozenset()


def _as_condition(kept: list[Branch]) -> Term | None:
    parts = [part for branch in kept for part in branch if not part.is_literal]
    if all(part.op == "member" and part.args == parts[0].args for part in parts):
        (tested,) = parts[0].args
        holding: set[Constant] = set()
        for condition, value in reversed(kept):
            where, then = (_members(each, tested) for each in (condition, value))
            holding = (holding - where) | (where & then)
        return member(tested, holding) if not tested.risks or holding else None
    if len(kept) != 2:
        return None
    (condition, value), (_, otherwise) = kept
    if value.is_literal and otherwise.is_literal and value is not otherwise:
        return condition if value is TRUE else negation(condition)
    # Unlike a branch, `and` and `or` are undefined wherever an operand is.
    if value is otherwise or any(each.risks or each.needs_guard for each in (value, otherwise)):
        return None
    if otherwise.is_literal:
        is_or = otherwise is TRUE
        return joined(
            "or" if is_or else "and", [negation(condition) if is_or else condition, value]
        )
    if value.is_literal:
        is_or = value is TRUE
        return joined(
            "or" if is_or else "and", [condition if is_or else negation(condition), otherwise]
        )
    return None


def _members(condition: Term, tested: Term) -> set[Constant]:
    return set(
        condition.value if condition.op == "member" else universe(tested) if condition.value else ()
    )


def universe(term: Term) -> frozenset[Constant]:
    if term.op == "position":
        return frozenset(map(float, range(1, term.value.length + 1)))
    return term.words


def member(term: Term, values: Iterable[Constant]) -> Term:
    """Whether a choice or a position is one of these."""
    possible = universe(term) if term.options is None else term.options
    chosen = possible.intersection(values)
    if not chosen or chosen == possible:
        return checked(term, terms.literal(bool(chosen)))
    return make("member", [terms.plain(term)], chosen, Kind.TRUTH)


def at_places(axis: Axis, places: Iterable[int]) -> Term:
    chosen = frozenset(place + 1.0 for place in places)
    if len(chosen) in (0, axis.length):
        return terms.literal(bool(chosen))
    return make("member", [terms.position(axis)], chosen, Kind.TRUTH)


def checked(term: Term, result: Term) -> Term:
    """The result, unless the term is an error."""
    if not term.risks:
        return result
    failure = make("undefined", kind=Kind.ERROR, risks=term.risks)
    if term.kind is Kind.ERROR or result.kind is Kind.ERROR:
        return make("undefined", kind=Kind.ERROR, risks=term.risks | result.risks)
    return when(defined(term), result, failure)


def defined(term: Term) -> Term:
    if term.kind is Kind.ERROR or not term.risks:
        return FALSE if term.kind is Kind.ERROR else TRUE
    if term.kind in (Kind.BLANK, Kind.NUMERAL):
        return defined(term.args[0])
    if term.kind is Kind.MIXED:
        return holds(bind(term, defined, of_error=FALSE))
    return make("defined", [terms.plain(term)], kind=Kind.TRUTH, risks=())


def holds(condition: Term) -> Term:
    """False where the condition is undefined."""
    if condition.op == "piecewise" and not any(each.risks for each in condition.args[::2]):
        return piecewise((test, holds(value)) for test, value in branches(condition))
    return when(defined(condition), condition, FALSE)


def negation(term: Term) -> Term:
    if term.is_literal or term.kind is Kind.ERROR:
        return terms.literal(not term.value) if term.is_literal else term
    if term.op == "compare":
        return make("compare", term.args, _OPPOSITE[term.value], Kind.TRUTH)
    if term.op == "member" and term.args[0].op != "position":
        return make("member", term.args, term.args[0].words - term.value, Kind.TRUTH)
    return term.args[0] if term.op == "not" else make("not", [term], kind=Kind.TRUTH)


def joined(op: str, conditions: Iterable[Term]) -> Term:
    """`and` or `or`. As in Excel, an error in any operand is an error."""
    neutral, deciding = (TRUE, FALSE) if op == "and" else (FALSE, TRUE)
    flat = (part for each in conditions for part in (each.args if each.op == op else [each]))
    parts = [part for part in dict.fromkeys(flat) if part is not neutral]
    if any(part.kind is Kind.ERROR for part in parts):
        return make("undefined", kind=Kind.ERROR, risks=(r for part in parts for r in part.risks))
    for part in parts if op == "and" else ():
        # As in `defined(x) and Piecewise((x > 0, defined(x)), (True, True))`.
        test, *rest = part.args if part.op == "piecewise" else (None,)
        if test and test in parts and not any(each.risks for each in parts):
            others = (each for each in parts if each is not part and each is not test)
            return when(test, joined(op, [rest[0], *others]), FALSE)
    if deciding in parts and not any(part.risks for part in parts):
        return deciding
    return make(op, parts, kind=Kind.TRUTH) if len(parts) > 1 else next(iter(parts), neutral)


def compared(left: Term, sign: str, right: Term) -> Term:
    """Of two numbers, or with == and != of two choices or two conditions."""
    if left.kind is Kind.ERROR or right.kind is Kind.ERROR:
        return checked(left, checked(right, FALSE))
    if left.is_literal and right.is_literal:
        sides = [
            float(f"{t.value:.15g}") if t.kind is Kind.NUMBER else t.value for t in (left, right)
        ]
        return terms.literal(RELATIONS[sign](*sides))
    if left.kind is Kind.TRUTH and left.is_literal:
        left, right = right, left
    if left.kind is Kind.TRUTH and right.is_literal:
        return left if right.value == (sign == "==") else negation(left)
    is_listed = left.op == "piecewise" and len(left.args) <= 6 and right.is_literal
    if is_listed and all(value.is_literal for value in left.args[1::2]):
        return piecewise((test, compared(value, sign, right)) for test, value in branches(left))
    return make("compare", [left, right], sign, Kind.TRUTH)


def bind(term: Term, rule: Callable[[Term], Term], of_error: Term | None = None) -> Term:
    """Apply a rule to each part of one kind."""
    if term.kind is Kind.ERROR:
        return of_error or term
    if term.kind is not Kind.MIXED:
        return rule(term)
    return piecewise((test, bind(value, rule, of_error)) for test, value in branches(term))


def leaves(term: Term) -> Iterator[Term]:
    """The parts of one kind."""
    if term.kind is Kind.MIXED:
        for value in term.args[1::2]:
            yield from leaves(value)
    elif term.kind is not Kind.ERROR:
        yield term


def picked(term: Term, pick: Callable[[Term], Term]) -> Term:
    """A series at another place. `pick` does that for a term of one kind.

    For a condition or a mixed term, the caller must rule out that the pick itself fails.
    """
    if not term.axes:
        return term
    if term.kind is Kind.MIXED:
        return piecewise((picked(test, pick), picked(v, pick)) for test, v in branches(term))
    if term.kind in (Kind.BLANK, Kind.NUMERAL):
        return make(term.op, [picked(term.args[0], pick)], kind=term.kind)
    if term.op == "not":
        return negation(picked(term.args[0], pick))
    if term.op == "member" and term.args[0].op != "position":
        return member(pick(term.args[0]), term.value)
    if term.op == "narrowed" and term.options and term.value is None:
        return terms.narrowed(pick(term.args[0]), term.options)
    return defined(pick(term.args[0])) if term.op == "defined" else pick(term)
