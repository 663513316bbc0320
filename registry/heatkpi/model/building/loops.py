"""Reports formulas that need themselves, in a method as it stands and in each variant.

A cycle is allowed if it passes through `previous`, and stays place by place along its axis.
"""

from collections.abc import Callable, Collection, Iterator, Mapping

from heatkpi.ids import local_name
from heatkpi.language.faults import Faults
from heatkpi.language.syntax import Expr, current_names_in, names_in
from heatkpi.model import graph
from heatkpi.model.building.expressions import Expression
from heatkpi.model.objects import Method, Quantity
from heatkpi.model.terms import Term, subterms
from heatkpi.wording import listing

# For the method as it stands (the key "") and for each variant, the formulas that it brings.
FormulasByVariant = Mapping[str, Mapping[str, Expression]]


def _knots(
    trees: Mapping[str, Expr], cases: FormulasByVariant, names: Callable[[Expr], tuple[str, ...]]
) -> Iterator[tuple[str, graph.Needs, set[str], str]]:
    """Each group of quantities that need each other, with its variant and its first formula."""
    needs = {id: names(tree) for id, tree in trees.items()}
    changed = {
        variant: {id: names(each.tree) for id, each in changes.items()}
        for variant, changes in cases.items()
        if variant
    }
    # Any loop of any variant is a loop of this one graph, which usually has none.
    union = graph.graph_of(needs)
    for changes in changed.values():
        union.add_edges_from(graph.graph_of(changes).edges)
    suspects = set().union(*graph.knots(union))
    base = {id: own for id, own in needs.items() if id in suspects}
    for variant, formulas in cases.items():
        if suspects.intersection(formulas):
            own_needs = base | changed.get(variant, {})
            for knot in graph.knots(graph.graph_of(own_needs)):
                if own := knot & formulas.keys():
                    start = min(own, key=lambda id: (formulas[id].node.line, id))
                    yield variant, own_needs, knot, start


def _opening(variant: str) -> str:
    return f"in the variant {local_name(variant)}, " if variant else ""


def report_loops(trees: Mapping[str, Expr], cases: FormulasByVariant, faults: Faults) -> None:
    for variant, needs, knot, start in _knots(trees, cases, current_names_in):
        faults.add(
            cases[variant][start].node,
            f"{_opening(variant)}{local_name(start)} needs itself: "
            f"{graph.loop_text(graph.loop_in(graph.graph_of(needs), knot, start))}",
            "Break the loop: make one of them an input, solve for it with root(), or in a series "
            "read the place before with previous().",
        )


def report_recurrences(
    quantities: Mapping[str, Quantity],
    methods: Mapping[str, Method],
    cases: FormulasByVariant,
    faults: Faults,
) -> None:
    """Call it once the formulas are checked, and no loop has been found."""
    trees = {id: q.definition.whole_tree for id, q in quantities.items() if q.definition}
    variants = {id: each for method in methods.values() for id, each in method.variants.items()}
    for variant, _, knot, start in _knots(trees, cases, names_in):
        changes = variants[variant].changes if variant else {}
        definitions = {id: (changes.get(id) or quantities[id]).definition for id in sorted(knot)}
        terms = {id: each.term for id, each in definitions.items() if each}
        if fault := _fault_in_cycle(terms):
            id, message, mend = fault
            at = cases[variant].get(id) or cases[variant][start]
            faults.add(at.node, f"{_opening(variant)}{local_name(id)} {message}", mend)


def axis_of_cycle(terms: Mapping[str, Term]) -> str:
    """The axis along which these formulas can be computed place by place, or "" if none is.

    Along any other axis, previous() then only shifts values that are known already.
    """
    inner = _reading_the_cycle(terms)
    whole = {axis for _, each in inner if each.operation != "previous" for axis in each.along}
    for axis in sorted(_delays(terms), key=lambda axis: (axis in whole, axis)):
        needs = {id: list(_at_same_place(term, axis)) for id, term in terms.items()}
        if not graph.knots(graph.graph_of(needs)):
            return axis
    return ""


def _at_same_place(term: Term, axis: str) -> Iterator[str]:
    pending = [term]
    while pending:
        if (term := pending.pop()).operation == "quantity":
            yield term.options[0]
        pending += term.operands[term.operation == "previous" and axis in term.along :]


def _reads_any(term: Term, ids: Collection[str]) -> bool:
    return any(t.operation == "quantity" and t.options[0] in ids for t in subterms(term))


def _reading_the_cycle(terms: Mapping[str, Term]) -> list[tuple[str, Term]]:
    """The parts that read the cycle along an axis or under a variant, each with its quantity."""
    return [
        (id, each)
        for id, term in terms.items()
        for each in subterms(term)
        if (each.along or each.operation == "under") and _reads_any(each, terms)
    ]


def _delays(terms: Mapping[str, Term]) -> dict[str, str]:
    """The axes along which previous() reads the cycle, each with a quantity that does so."""
    return {
        each.along[0]: id
        for id, each in _reading_the_cycle(terms)
        if each.operation == "previous" and _reads_any(each.operands[0], terms)
    }


def _fault_in_cycle(terms: Mapping[str, Term]) -> tuple[str, str, str] | None:
    axis, delays = axis_of_cycle(terms), _delays(terms)
    if not axis and len(delays) > 1:
        names = listing(sorted(map(local_name, delays)))
        mend = "Use one axis for the places that follow each other."
        return max(delays.values()), f"is in a cycle that runs along both {names}", mend
    for id, each in _reading_the_cycle(terms):
        if each.operation == "under":
            message = "is in a cycle through previous(), and reads that cycle under a variant"
            return id, message, "Use reference() or under() in a quantity outside the cycle."
        if each.operation != "previous" and axis in each.along:
            return (
                id,
                f"is in a cycle through previous(), so it cannot read the whole of "
                f"{local_name(axis)}: the later places are not known yet",
                "Use only this place and the one before. A running sum S is previous(S, 0) + x.",
            )
    return None
