"""Reports formulas that need themselves, in a method as it stands and in each variant."""

from collections.abc import Mapping

from heatkpi.ids import local_name
from heatkpi.language.faults import Faults
from heatkpi.language.syntax import names_in
from heatkpi.model import graph
from heatkpi.model.building.expressions import Expression


def report_loops(
    needs: graph.Needs,
    expression: Mapping[str, Expression],
    variants: Mapping[str, Mapping[str, Expression]],
    faults: Faults,
) -> None:
    changed = {
        variant: {id: names_in(each.tree) for id, each in changes.items()}
        for variant, changes in variants.items()
    }
    # Any loop of any variant is a loop of this one graph, which usually has none.
    union = graph.graph_of(needs)
    for changes in changed.values():
        union.add_edges_from(graph.graph_of(changes).edges)
    suspects = set().union(*graph.knots(union))
    base = {id: own for id, own in needs.items() if id in suspects}
    _report(base, expression, "", faults)
    for variant, changes in changed.items():
        if suspects.intersection(changes):
            subject = f"in the variant {local_name(variant)}, "
            _report(base | changes, variants[variant], subject, faults)


def _report(
    needs: graph.Needs, expression: Mapping[str, Expression], subject: str, faults: Faults
) -> None:
    dependencies = graph.graph_of(needs)
    for knot in graph.knots(dependencies):
        if own := knot & expression.keys():
            start = min(own, key=lambda id: (expression[id].node.line, id))
            faults.add(
                expression[start].node,
                f"{subject}{local_name(start)} needs itself: "
                f"{graph.loop_text(graph.loop_in(dependencies, knot, start))}",
                "Break the loop: make one of them an input, or solve for it with root().",
            )
