"""Puts the arguments of a call into the formula of a method's own function."""

from collections.abc import Iterator
from dataclasses import replace

from heatkpi.errors import TextError
from heatkpi.ids import local_name
from heatkpi.language import limits, syntax
from heatkpi.language.functions import FUNCTIONS, Takes
from heatkpi.language.syntax import Expr, Span
from heatkpi.model.objects import OwnFunction

_MEND = "Give the intermediate results names, as quantities."


def applied(function: OwnFunction, arguments: tuple[Expr, ...], span: Span) -> syntax.Apply:
    """The nodes of the body take the span of the call, and remember where they are defined."""
    values = dict(zip(function.parameters, map(syntax.expanded, arguments), strict=True))

    def inlined(node: Expr) -> Expr:
        if isinstance(node, syntax.Parameter):
            return values[node.name]
        if isinstance(node, syntax.Apply):
            return inlined(node.body)
        defined_at = node.defined_at or (function.id, node.span)
        node = replace(syntax.mapped(node, inlined), span=span, defined_at=defined_at)
        if isinstance(node, syntax.Call):
            _check_names(node)
        return node

    return syntax.Apply(function.id, arguments, inlined(function.tree), span=span)


def _check_names(call: syntax.Call) -> None:
    """given(x) and root(f, x, ...) take the name of a quantity, through a parameter too."""
    for takes, argument in zip(FUNCTIONS[call.function].required, call.arguments, strict=False):
        if takes is Takes.QUANTITY and not isinstance(argument, syntax.Name | syntax.Parameter):
            message = f"a name must stand here, because it is passed on to {call.function}()"
            error = TextError(message, "Write one name, and no formula.", argument.span)
            error.defined_at = call.defined_at
            raise error


def counted_parts(call: syntax.Apply, so_far: int) -> int:
    """`so_far` plus the size of the call's body. It stops counting at the limit."""
    for _ in syntax.walk(call):
        so_far += 1
        if so_far > limits.EXPANDED_PARTS:
            raise TextError(
                f"with {local_name(call.function)} written out, the formula has more parts than "
                f"the limit of {limits.EXPANDED_PARTS}",
                _MEND,
            )
    for fault in depth_faults(call):
        raise fault
    return so_far


def depth_faults(tree: Expr) -> Iterator[TextError]:
    if any(depth > limits.EXPRESSION_DEPTH for _, depth in syntax.walk(tree)):
        yield TextError(
            "with its functions written out, the formula nests deeper than the limit of "
            f"{limits.EXPRESSION_DEPTH}",
            _MEND,
            tree.span,
        )
