"""Relates a finding in a formula to the method's own functions that the formula calls."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from heatkpi.errors import Place
from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.syntax import Expr, Span
from heatkpi.model.objects import Catalogue, Definition
from heatkpi.review.hazards.candidates import Hazard

# A function's id, and a span in its formula.
Origin = tuple[str, Span]


class DeadBranches(NamedTuple):
    """`numbers` count from 0. `origin` is set if their Piecewise stands in a function."""

    numbers: frozenset[int]
    origin: Origin | None = None


def place_in(catalogue: Catalogue, origin: Origin) -> Place:
    return catalogue.function(origin[0]).source.place_of(*origin[1])


def pointer(catalogue: Catalogue, type: str, definition: Definition) -> tuple[Place, str] | None:
    """Where in a function a finding of this type may arise, with a sentence that says so."""
    suspects = dict(_suspects(type, definition.whole_tree))
    origin = next(filter(None, suspects), None)
    if origin is None:
        return None
    verb = "is" if len(suspects) == 1 else "may be"
    sentence = f"the {suspects[origin]} {verb} this one, in the function {local_name(origin[0])}"
    return place_in(catalogue, origin), sentence


def _suspects(type: str, tree: Expr) -> Iterator[tuple[Origin | None, str]]:
    for node, _ in syntax.walk(tree):
        match node:
            case syntax.Chain() if type == "zero_divisor":
                divisors = zip(node.operands[1:], node.operators, strict=True)
                for divisor in (each for each, sign in divisors if sign == "/"):
                    if not isinstance(divisor, syntax.Number | syntax.Amount):
                        yield node.defined_at and (divisor.defined_at or node.defined_at), "divisor"
            case syntax.Power() if type == "zero_divisor":
                if not isinstance(node.exponent, syntax.Number):
                    yield node.defined_at, "power"
            case syntax.Call("Piecewise") if type in ("gap", "jump", "class_gap", "class_overlap"):
                yield node.defined_at, "Piecewise"
            case syntax.Call("classify") if type in ("class_gap", "class_overlap"):
                yield node.defined_at, "classify"


def dead_in_every_call(
    formulas: Mapping[Hazard, tuple[Definition, Sequence[frozenset[int]]]], method: str
) -> Iterator[tuple[Hazard, DeadBranches]]:
    """From each formula, with the dead branches of each Piecewise in its plan.

    One call of a function need not take all its branches. Such a branch is dead only if no call
    takes it, and is then reported at the first call.
    """
    in_functions: dict[Origin, tuple[Hazard, frozenset[int]]] = {}
    for hazard, (definition, branches) in formulas.items():
        origins = list(_piecewise_origins(definition))
        if any(origins) and len(origins) != len(branches):
            # The plan repeats a part of the formula, so its branches cannot be told apart.
            branches = [frozenset()] * len(origins)
        own: set[int] = set()
        for origin, dead in zip(
            origins if any(origins) else [None] * len(branches), branches, strict=True
        ):
            if origin is None:
                own |= dead
            elif Id(origin[0]).method == method:
                first, so_far = in_functions.get(origin, (hazard, dead))
                in_functions[origin] = first, so_far & dead
        if own:
            yield hazard, DeadBranches(frozenset(own))
    for origin, (hazard, dead) in in_functions.items():
        if dead:
            yield hazard, DeadBranches(dead, origin)


def _piecewise_origins(definition: Definition) -> Iterator[Origin | None]:
    """In the order in which a plan computes them: a condition first, and the parts of a whole."""

    def within(node: Expr) -> Iterator[Origin | None]:
        parts = syntax.children(node)
        for part in reversed(parts) if isinstance(node, syntax.Pair) else parts:
            yield from within(part)
        if isinstance(node, syntax.Call) and node.function == "Piecewise":
            yield node.defined_at

    return within(definition.whole_tree)
