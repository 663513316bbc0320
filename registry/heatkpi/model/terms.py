"""A formula after its units have been checked and folded into constants."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from heatkpi.language.measures import Conversion
from heatkpi.language.syntax import Span

# The option of the `select` that leaves a quantity undefined outside its `applies_when`.
APPLIES = "applies"


@dataclass(frozen=True)
class Term:
    """An operation of the plan, or one of six that the planner spells out.

    Those are `quantity` and `given` (options: an id), `under` (variant ids), `chain` and
    `comparisons` (the operations between the operands), and `root` (the unknown's id, then the
    plan's options).
    """

    operation: str
    operands: tuple[Term, ...] = ()
    number: float = 0.0
    options: tuple[str, ...] = ()
    along: tuple[str, ...] = ()
    span: Span | None = None


def subterms(term: Term) -> Iterator[Term]:
    pending = [term]
    while pending:
        yield (current := pending.pop())
        pending += current.operands


def without_spans(term: Term) -> Term:
    """For a term that is put into a definition with another text."""
    return replace(term, operands=tuple(map(without_spans, term.operands)), span=None)


def constant(number: float) -> Term:
    return Term("constant", number=number)


TRUE = constant(1.0)
FALSE = constant(0.0)
UNDEFINED = constant(float("nan"))


def scaled(term: Term, factor: Fraction) -> Term:
    if factor == 1:
        return term
    # 1000 is a float and 0.001 is not, so dividing loses less.
    if factor.numerator == 1:
        return Term("divide", (term, constant(float(factor.denominator))))
    return Term("multiply", (term, constant(float(factor))))


def converted(term: Term, conversion: Conversion) -> Term:
    if conversion.is_identity:
        return term
    if conversion.before:
        term = Term("subtract", (term, constant(float(conversion.before))))
    term = scaled(term, conversion.factor)
    return Term("add", (term, constant(float(conversion.after)))) if conversion.after else term
