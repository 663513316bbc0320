"""A formula with the energy flows put in for the sums that stand between."""

from functools import cache

from heatkpi.language import syntax
from heatkpi.language.syntax import Expr
from heatkpi.model.objects import Method, Quantity

# A formula with more symbols than this explains nothing.
_MOST_SYMBOLS = 40
_ARITHMETIC = syntax.Name | syntax.Number | syntax.Amount | syntax.Chain | syntax.Unary


def with_flows(method: Method, quantity: Quantity) -> Expr | None:
    """The tree of its formula, in terms of the method's flows. None if nothing can be put in.

    Only plain arithmetic is put in, so the tree has the value of the formula as written. Shares
    and factors keep their symbols, unless the formula is made of ratios alone.
    """
    if not _is_plain(quantity):
        return None
    assert quantity.definition
    flows = {flow.quantity for flow in method.flows}

    def put_in(tree: Expr, opens_ratios: bool = False) -> Expr:
        if isinstance(tree, syntax.Name):
            return opened(tree.text, opens_ratios) or tree
        if not isinstance(tree, syntax.Chain | syntax.Unary | syntax.Power):
            # Within a call such as reference(x), a name may stand for another formula.
            return tree
        return _flat(syntax.mapped(tree, lambda part: put_in(part, opens_ratios)))

    @cache
    def opened(id: str, opens_ratios: bool) -> Expr | None:
        operand = method.quantities.get(id)
        if not operand or id in flows or not _is_plain(operand) or operand.axes != quantity.axes:
            return None
        if operand.round_to or operand.applies_when or (operand.unit == "-" and not opens_ratios):
            return None
        assert operand.definition
        if not _is_arithmetic(operand.definition.tree):
            return None
        tree = put_in(operand.definition.tree)
        return tree if flows & set(syntax.names_in(tree)) and _is_short(tree) else None

    written = quantity.definition.tree
    for opens_ratios in (False, True):
        tree = put_in(written, opens_ratios)
        if syntax.names_in(tree) != syntax.names_in(written):
            return tree if _is_short(tree) else None
        if flows & set(syntax.names_in(written)):
            break
    return None


def _is_plain(quantity: Quantity) -> bool:
    """An input's default may be replaced. Bare numbers and temperatures depend on their units."""
    definition = quantity.definition
    is_formula = quantity.role == "formula" and definition and definition.numeric_in is None
    return bool(is_formula) and quantity.measure.zero is None and not quantity.choices


def _is_arithmetic(tree: Expr) -> bool:
    return all(
        node.function == "flow" if isinstance(node, syntax.Call) else isinstance(node, _ARITHMETIC)
        for node, _ in syntax.walk(tree)
    )


def _is_short(tree: Expr) -> bool:
    return sum(isinstance(node, syntax.Name) for node, _ in syntax.walk(tree)) <= _MOST_SYMBOLS


def _is_sum(tree: Expr) -> bool:
    return isinstance(tree, syntax.Chain) and tree.operators[0] in ("+", "-")


def _flat(tree: Expr) -> Expr:
    """a + (b - c) as a + b - c."""
    if not (isinstance(tree, syntax.Chain) and _is_sum(tree)):
        return tree
    terms: list[tuple[str, Expr]] = []
    for operator, operand in zip(("+", *tree.operators), tree.operands, strict=True):
        if operator == "+" and isinstance(operand, syntax.Chain) and _is_sum(operand):
            terms += zip(("+", *operand.operators), operand.operands, strict=True)
        else:
            terms.append((operator, operand))
    operators, operands = zip(*terms, strict=True)
    return syntax.Chain(operands, operators[1:])
