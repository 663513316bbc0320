"""Asks z3 whether an exact term can be true."""

import math
import sys
import threading
import time
from collections.abc import Mapping
from contextvars import ContextVar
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
_SECONDS_TO_STOP = 2
_SECONDS_TO_SPARE = 0.05
_MOST_TERMS = 15_000
_MOST_SUMMANDS = 2_000
_HIGHEST_DEGREE = 64
_SORTS = {"real": "Real", "whole": "Int", "flag": "Bool"}

# It is set when the clock ends a proof. A machine that is less busy may then get further.
ran_out_of_time = ContextVar("ran_out_of_time", default=False)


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


@dataclass(frozen=True)
class Solver:
    """All questions about one claim share its time limit."""

    deadline: float = field(default_factory=lambda: time.monotonic() + _SECONDS)

    @property
    def is_ready(self) -> bool:
        return is_installed() and self._has_time()

    def ask(self, test: Term, effort: Effort, hidden: frozenset[Term] = frozenset()) -> Answer:
        """Of the numbers in `hidden`, z3 learns only the sign."""
        if not self.is_ready or _is_too_large(terms := behind([test], hidden), hidden):
            return Answer("unknown")
        answer = self._answer(_text(test, terms, hidden), terms, effort)
        if answer.status == "unknown":
            self._has_time()
        return answer

    def _has_time(self) -> bool:
        has_time = time.monotonic() < self.deadline - _SECONDS_TO_SPARE
        if not has_time:
            ran_out_of_time.set(True)
        return has_time

    def _answer(self, text: str, terms: list[Term], effort: Effort) -> Answer:
        if sys.platform == "emscripten":
            # A browser has no threads. There the workbench ends the whole worker instead.
            return _solved(text, terms, effort, self.deadline)
        answers = list[Answer]()
        # Should z3 overlook the limit, its thread is left behind, and ends with the program.
        worker = threading.Thread(
            target=lambda: answers.append(_solved(text, terms, effort, self.deadline)), daemon=True
        )
        worker.start()
        worker.join(max(self.deadline - time.monotonic(), 0) + _SECONDS_TO_STOP)
        return answers[0] if answers else Answer("unknown")


def _solved(text: str, terms: list[Term], effort: Effort, deadline: float) -> Answer:
    import z3

    # In a context of its own, an answer does not depend on earlier questions.
    context = z3.Context()
    try:
        assertions = z3.parse_smt2_string(text, ctx=context)
        for method, steps in effort:
            solver = z3.Then("simplify", "propagate-values", method, ctx=context).solver()
            if (milliseconds := int(1000 * (deadline - time.monotonic()))) <= 0:
                break
            solver.set(rlimit=steps, timeout=milliseconds, ctrl_c=False)
            solver.add(assertions)
            status = solver.check()
            if status == z3.unsat:
                return Answer("impossible")
            if status == z3.sat:
                return Answer("possible", _values(solver.model(), terms))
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


def _is_too_large(terms: list[Term], hidden: frozenset[Term]) -> bool:
    """z3 multiplies out before it counts a step or reads the clock, so the result is estimated."""
    if len(terms) > _MOST_TERMS:
        return True
    # For each term: its degree, its summands, and its symbols as the bits of a number.
    found: dict[Term, tuple[int, int, int]] = {}
    for place, term in enumerate(terms):
        if term.name not in ("+", "*") or term in hidden:
            found[term] = (0, 1, 0) if term.name == "number" else (1, 1, 1 << place)
            continue
        degrees, counts, (a, b) = zip(*(found[part] for part in term.parts), strict=True)
        is_sum = term.name == "+"
        degree = max(degrees) if is_sum else sum(degrees)
        possible = math.comb((a | b).bit_count() + degree, degree)
        count = min(sum(counts) if is_sum else math.prod(counts), possible)
        if degree > _HIGHEST_DEGREE or count > _MOST_SUMMANDS:
            return True
        found[term] = degree, count, a | b
    return False


def _symbol(term: Term) -> str:
    return f"t{term.index}"


def _name(term: Term) -> str:
    if term.name == "number":
        size = f"(/ {abs(term.data.numerator)}.0 {term.data.denominator}.0)"
        return size if term.data >= 0 else f"(- {size})"
    if term.name == "whole":
        return f"(to_real {_symbol(term)})"
    return term.name if term.name in ("true", "false") else _symbol(term)


def _text(test: Term, terms: list[Term], hidden: frozenset[Term]) -> str:
    """SMT-LIB text, which z3 reads far faster than it takes calls from Python."""
    declared, named, asserted = [], [], [_name(test)]
    for term in terms:
        if term.name in _SORTS or term in hidden:
            declared.append(f"(declare-const {_symbol(term)} {_SORTS.get(term.name, 'Real')})")
            asserted += map(_name, term.facts)
            if term.sign:
                asserted.append(
                    f"({'>' if term.sign == Sign.POSITIVE else '>='} {_name(term)} 0.0)"
                )
        elif term.parts:
            parts = " ".join(map(_name, term.parts))
            named.append(f"(let (({_symbol(term)} ({term.name} {parts})))")
    # z3 would walk through each define-fun anew wherever it is used. A let costs nothing.
    whole = f"(assert {' '.join(named)} (and {' '.join(asserted)}){')' * len(named)})"
    return "\n".join([*declared, whole])
