"""Asks z3 whether an exact term can be true."""

import threading
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any, Literal

from heatkpi.review.proofs.terms import Sign, Term, behind

# z3 counts its own steps, so a verdict does not depend on how busy the machine is. Neither of
# its two methods is the better one throughout, so they take turns.
Effort = tuple[tuple[str, int], ...]
BRIEF: Effort = (("qfnra-nlsat", 30_000), ("smt", 30_000))
THOROUGH: Effort = (("qfnra-nlsat", 300_000), ("smt", 200_000))
# The clock is only a backstop, for work that z3 does not count.
_SECONDS = 10
_HIGHEST_DEGREE = 64
_SORTS = {"real": "Real", "whole": "Int", "flag": "Bool"}
_NUMERIC = ("+", "*", "/", "ite")


@dataclass(frozen=True)
class Answer:
    """`values` has the unknowns of a case in which the term is true."""

    status: Literal["possible", "impossible", "unknown"]
    values: Mapping[Term, float] = field(default_factory=dict)


@cache
def is_installed() -> bool:
    try:
        import z3  # noqa: F401
    except ImportError:
        return False
    return True


def ask(test: Term, effort: Effort, hidden: frozenset[Term] = frozenset()) -> Answer:
    """Of the numbers in `hidden`, z3 learns only the sign."""
    if test.name == "false":
        return Answer("impossible")
    terms = behind([test], hidden)
    if _degree(terms, hidden) > _HIGHEST_DEGREE:
        return Answer("unknown")
    text = "\n".join([*_declarations(terms, hidden), f"(assert {_name(test)})"])
    answers: list[Answer] = []
    # Should z3 overlook its own time limit, the thread is left behind, and ends with the program.
    worker = threading.Thread(
        target=lambda: answers.append(_solved(text, terms, effort)), daemon=True
    )
    worker.start()
    worker.join(2 * _SECONDS)
    return answers[0] if answers else Answer("unknown")


def _solved(text: str, terms: list[Term], effort: Effort) -> Answer:
    import z3

    # In a context of its own, an answer does not depend on earlier questions.
    context = z3.Context()
    try:
        assertions = z3.parse_smt2_string(text, ctx=context)
        for method, steps in effort:
            solver = z3.Then("simplify", "propagate-values", method, ctx=context).solver()
            solver.set(rlimit=steps, timeout=_SECONDS * 1000, ctrl_c=False)
            solver.add(assertions)
            status = solver.check()
            if status == z3.unsat:
                return Answer("impossible")
            if status == z3.sat:
                return Answer("possible", _values(solver.model(), terms))
            if solver.reason_unknown() == "timeout":
                break
    except (z3.Z3Exception, OverflowError):
        # It is out of memory, or its case is beyond the range of floats.
        pass
    return Answer("unknown")


def _values(model: Any, terms: list[Term]) -> dict[Term, float]:
    import z3

    unknowns = {_symbol(term): term for term in terms if term.name in ("real", "flag")}
    found = {}
    for declared in model.decls():
        if term := unknowns.get(declared.name()):
            value = model[declared]
            if term.name == "flag":
                found[term] = float(z3.is_true(value))
            else:
                value = value.approx(30) if z3.is_algebraic_value(value) else value
                found[term] = float(Fraction(value.as_string()))
    return found


def _degree(terms: list[Term], hidden: frozenset[Term]) -> int:
    """z3 multiplies out before it counts a step, so repeated squaring must not reach it."""
    found: dict[Term, int] = {}
    for term in terms:
        parts = () if term in hidden else term.parts
        own = [found[part] for part in parts] or [int(term.name != "number")]
        found[term] = sum(own) if term.name == "*" else max(own)
    return max(found.values())


def _symbol(term: Term) -> str:
    return f"t{term.index}"


def _name(term: Term) -> str:
    if term.name == "number":
        size = f"(/ {abs(term.data.numerator)}.0 {term.data.denominator}.0)"
        return size if term.data >= 0 else f"(- {size})"
    if term.name == "whole":
        return f"(to_real {_symbol(term)})"
    return term.name if term.name in ("true", "false") else _symbol(term)


def _declarations(terms: list[Term], hidden: frozenset[Term]) -> Iterator[str]:
    """SMT-LIB text, which z3 reads far faster than it takes calls from Python."""
    for term in terms:
        if term.name in _SORTS or term in hidden:
            yield f"(declare-const {_symbol(term)} {_SORTS.get(term.name, 'Real')})"
            if term.sign:
                yield f"(assert ({'>' if term.sign == Sign.POSITIVE else '>='} {_name(term)} 0.0))"
        elif term.parts:
            sort, parts = "Real" if term.name in _NUMERIC else "Bool", map(_name, term.parts)
            yield f"(define-fun {_symbol(term)} () {sort} ({term.name} {' '.join(parts)}))"
    yield from (f"(assert {_name(fact)})" for term in terms for fact in term.facts)
