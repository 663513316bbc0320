"""IF and its relatives, logic, and the tests of a value's kind."""

from collections.abc import Sequence
from functools import partial

from heatkpi.importing.layout.blocks import Axis
from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.errors import is_not_available
from heatkpi.importing.translating.functions.declaring import Function, of_numbers
from heatkpi.importing.translating.functions.maths import whole
from heatkpi.importing.translating.logic import compared, defined, piecewise, when
from heatkpi.importing.translating.scope import Scope
from heatkpi.importing.translating.terms import (
    FALSE,
    NOT_AVAILABLE,
    TRUE,
    ZERO,
    Kind,
    Term,
    literal,
)
from heatkpi.importing.workbook.nodes import Call, Literal, Node


def _branch(scope: Scope, node: Node) -> Term:
    return ZERO if node == Literal(None) else scope.value(node)


def _if(scope: Scope, call: Call) -> Term:
    test, then, *rest = call.arguments
    otherwise = _branch(scope, rest[0]) if rest else FALSE
    return when(values.truth(scope.value(test)), _branch(scope, then), otherwise)


def _ifs(scope: Scope, call: Call) -> Term:
    found = list(map(scope.value, call.arguments))
    pairs = zip(map(values.truth, found[::2]), found[1::2], strict=True)
    return piecewise(pairs, terms.error(NOT_AVAILABLE))


def _switch(scope: Scope, call: Call) -> Term:
    key, *rest = map(scope.value, call.arguments)
    otherwise = rest.pop() if len(rest) % 2 else terms.error(NOT_AVAILABLE)
    tests = (values.compare(key, "==", each) for each in rest[::2])
    return piecewise(zip(tests, rest[1::2], strict=True), otherwise)


def chosen(index: Term, options: Sequence[Term]) -> Term:
    """The option with this number, counted from 1. A fraction is cut off."""
    if index.is_literal:
        return (
            options[int(index.value) - 1] if 1 <= index.value < len(options) + 1 else terms.error()
        )
    if index.op == "piecewise" and all(not each.args for each in index.args[1::2]):
        return piecewise((test, chosen(each, options)) for test, each in logic.branches(index))
    number = whole(index)
    numbered = (
        (compared(number, "==", literal(place)), option)
        for place, option in enumerate(options, 1)
        if number.options is None or place in number.options
    )
    return piecewise(numbered, terms.error())


def _choose(scope: Scope, call: Call) -> Term:
    index, *options = call.arguments
    return chosen(values.number(scope.value(index)), [_branch(scope, each) for each in options])


def _is_error(value: Term, sort: str) -> Term:
    """Whether it is an error of this sort, or of any if `sort` is empty."""
    if not sort or value.errors <= {sort}:
        return logic.negation(defined(value))
    if sort == NOT_AVAILABLE:
        return is_not_available(value)
    return when(defined(value), FALSE, logic.negation(is_not_available(value)))


def _if_error(sort: str, scope: Scope, call: Call) -> Term:
    value, otherwise = (values.without_blank(_branch(scope, each)) for each in call.arguments)
    return when(logic.negation(_is_error(value, sort)), value, otherwise)


def _test_of_error(sort: str) -> Function:
    return Function(lambda s, call: _is_error(s.value(call.arguments[0]), sort), "v")


def has_kind(value: Term, *kinds: Kind) -> Term:
    """False for an error."""

    def rule(leaf: Term) -> Term:
        content = leaf.args[0] if leaf.kind is Kind.NUMERAL else leaf
        is_sound = TRUE if leaf.kind is Kind.BLANK else defined(content)
        return is_sound if leaf.kind in kinds else FALSE

    return logic.holds(logic.bind(value, rule, of_error=FALSE))


def _test_of_kind(*kinds: Kind) -> Function:
    return Function(lambda scope, call: has_kind(scope.value(call.arguments[0]), *kinds), "v")


def _joined(op: str, scope: Scope, call: Call) -> Term:
    """Texts and empty cells are left out of a range. If nothing remains, it is an error."""
    neutral, tests, counting = literal(op == "and"), [], []

    def counted(leaf: Term) -> Term:
        if leaf.kind in (Kind.NUMBER, Kind.TRUTH):
            return values.truth(leaf)
        return neutral if leaf.kind is Kind.BLANK else logic.checked(leaf, neutral)

    for node in call.arguments:
        for stretch in scope.spread([node]):
            (value,) = stretch.values
            if isinstance(node, Literal) or (
                isinstance(node, Call) and scope.shape(node) == (1, 1)
            ):
                value = logic.bind(value, lambda x: x if x.kind is Kind.BLANK else values.truth(x))
                value = FALSE if node == Literal(None) else value
            test = logic.bind(value, counted)
            is_always = all(x.kind in (Kind.NUMBER, Kind.TRUTH) for x in logic.leaves(value))
            counts = TRUE if is_always else has_kind(value, Kind.NUMBER, Kind.TRUTH)
            if stretch.axis:
                test = reduced("all" if op == "and" else "any", stretch.axis, test, stretch.mask)
                counts = reduced("any", stretch.axis, counts, stretch.mask)
            tests.append(test)
            counting.append(counts)
    return when(logic.joined("or", counting), logic.joined(op, tests), terms.error())


def reduced(name: str, axis: Axis, condition: Term, mask: Term) -> Term:
    """`any` or `all`, at the places of the mask."""
    if axis not in condition.axes:
        return condition
    return terms.along(name, axis, [condition, mask], like=TRUE)


def _has_parity(remainder: int, x: Term) -> Term:
    return compared(terms.call("Mod", whole(x), literal(2)), "==", literal(remainder))


def _not(scope: Scope, call: Call) -> Term:
    return logic.negation(values.truth(scope.value(call.arguments[0])))


def _as_number(scope: Scope, call: Call) -> Term:
    value = scope.value(call.arguments[0])
    counted = logic.bind(value, lambda x: values.number(x) if x.kind is Kind.TRUTH else x)
    return values.numbers_or(counted, ZERO)


FUNCTIONS: dict[str, Function] = {
    "IF": Function(_if, "vv", "v"),
    "IFS": Function(_ifs, "vv", repeated="vv"),
    "SWITCH": Function(_switch, "vvv", repeated="v"),
    "CHOOSE": Function(_choose, "vv", repeated="v"),
    "IFERROR": Function(partial(_if_error, ""), "vv"),
    "IFNA": Function(partial(_if_error, NOT_AVAILABLE), "vv"),
    "ISERROR": _test_of_error(""),
    "ISNA": _test_of_error(NOT_AVAILABLE),
    "ISERR": _test_of_error(terms.OTHER_ERROR),
    "ISNUMBER": _test_of_kind(Kind.NUMBER),
    "ISTEXT": _test_of_kind(Kind.TEXT, Kind.NUMERAL),
    "ISNONTEXT": Function(
        lambda s, call: logic.negation(
            has_kind(s.value(call.arguments[0]), Kind.TEXT, Kind.NUMERAL)
        ),
        "v",
    ),
    "ISLOGICAL": _test_of_kind(Kind.TRUTH),
    "ISBLANK": _test_of_kind(Kind.BLANK),
    "ISEVEN": of_numbers(partial(_has_parity, 0)),
    "ISODD": of_numbers(partial(_has_parity, 1)),
    "AND": Function(partial(_joined, "and"), "r", repeated="r"),
    "OR": Function(partial(_joined, "or"), "r", repeated="r"),
    "NOT": Function(_not, "v"),
    "N": Function(_as_number, "v"),
    "TRUE": of_numbers(lambda: TRUE, 0),
    "FALSE": of_numbers(lambda: FALSE, 0),
    "NA": of_numbers(lambda: terms.error(NOT_AVAILABLE), 0),
}
