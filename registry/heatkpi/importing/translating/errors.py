"""Tells #N/A from Excel's other errors. A method has one undefined, so this asks for its cause."""

from heatkpi.importing.translating import logic, terms
from heatkpi.importing.translating.logic import defined, negation, piecewise, when
from heatkpi.importing.translating.terms import FALSE, NOT_AVAILABLE, TRUE, Term
from heatkpi.importing.workbook.book import Unsupported

# The first error among their operands is their result.
_PASSING_ON = (
    "sum",
    "product",
    "power",
    "negative",
    "call",
    "compare",
    "member",
    "and",
    "or",
    "not",
)
_MOST_STEPS = 200


def is_not_available(term: Term) -> Term:
    """Whether the term is #N/A."""
    return when(defined(term), FALSE, _Search().cause(term))


class _Search:
    def __init__(self) -> None:
        self._steps = 0

    def cause(self, term: Term) -> Term:
        """Where the term is undefined: whether that is #N/A."""
        if term.errors <= {NOT_AVAILABLE} or NOT_AVAILABLE not in term.errors:
            return TRUE if NOT_AVAILABLE in term.errors else FALSE
        self._steps += 1
        found = self._by_operation(term) if self._steps < _MOST_STEPS else None
        if found is None:
            raise Unsupported(
                "it tells #N/A from other errors, and a method has only one undefined"
            )
        return found

    def _if_undefined(self, term: Term) -> logic.Branch:
        return negation(defined(term)), self.cause(term)

    def _by_operation(self, term: Term) -> Term | None:
        if term.op in _PASSING_ON:
            return piecewise(map(self._if_undefined, term.args), FALSE)
        if term.op == "piecewise":
            pairs = ((self._if_undefined(t), (t, self.cause(v))) for t, v in logic.branches(term))
            return piecewise(branch for pair in pairs for branch in pair)
        if term.op == "narrowed" and term.value is None:
            return self.cause(term.args[0])
        if term.op == "quantity" and term.value.term and not term.axes:
            return self.cause(term.value.term)
        if term.op == "any" and term.args[0].op == "compare":
            # The keys that are errors are passed over, so the error is in what is looked for.
            return self.cause(term.args[0].args[0]) if not term.args[0].args[1].risks else None
        if term.op in ("first", "step"):
            own = self.cause(term.args[0])
            parts = [own, *term.args[1:]]
            return terms.along(term.op, term.value, parts, like=own, keeps=term.axes, risks=())
        return None
