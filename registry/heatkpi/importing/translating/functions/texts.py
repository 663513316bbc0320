"""Functions of texts. A text is a choice, so each is worked out for all of its values."""

import re
from collections.abc import Callable

from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.functions.declaring import Function
from heatkpi.importing.translating.scope import Scope
from heatkpi.importing.translating.terms import Kind, Term
from heatkpi.importing.workbook.book import Constant, ErrorValue, Unsupported
from heatkpi.importing.workbook.nodes import Call, Literal

_FAULT = ErrorValue("#VALUE!")


def _joined(scope: Scope, call: Call) -> Term:
    parts = [scope.value(each) for each in call.arguments if each != Literal("")]
    if len(parts) == 1:
        return values.text(parts[0], spells_out=False)
    return values.combined(list(map(values.text, parts)), lambda *texts: "".join(texts))


def _joined_cells(scope: Scope, call: Call) -> Term:
    if any(scope.shape(each) != (1, 1) for each in call.arguments):
        raise Unsupported("CONCAT of a range has no counterpart")
    return _joined(scope, call)


def _unchanged_for_numbers(rule: Callable[[str], str]) -> Function:
    def apply(scope: Scope, call: Call) -> Term:
        text = values.text(scope.value(call.arguments[0]), spells_out=False)
        return logic.bind(
            text, lambda x: x if x.kind is Kind.NUMERAL else values.combined([x], rule)
        )

    return Function(apply, "v")


def _worked_out(rule: Callable[..., Constant], kinds: str, optional: int = 0) -> Function:
    """`kinds` has t for each text and n for each number that the rule takes."""

    def apply(scope: Scope, call: Call) -> Term:
        found = zip(kinds, map(scope.value, call.arguments), strict=False)
        parts = [values.text(x) if kind == "t" else values.number(x) for kind, x in found]
        return values.combined(parts, rule)

    return Function(apply, "v" * (len(kinds) - optional), "v" * optional)


def _middle(text: str, start: float, count: float) -> Constant:
    return text[int(start) - 1 :][: int(count)] if start >= 1 and count >= 0 else _FAULT


def _right(text: str, count: float = 1) -> Constant:
    return text[max(0, len(text) - int(count)) :] if count >= 0 else _FAULT


def _find(part: str, text: str) -> Constant:
    return text.index(part) + 1.0 if part in text else _FAULT


def _search(part: str, text: str) -> Constant:
    starts = (i for i in range(len(text) + 1) if values.fits(f"{part}*", text[i:]))
    return next((start + 1.0 for start in starts), _FAULT)


def _character(code: float) -> Constant:
    if not 1 <= code < 128:
        raise Unsupported("CHAR of this number depends on the computer")
    return chr(int(code))


def _exact(scope: Scope, call: Call) -> Term:
    one, other = (values.text(scope.value(each), spells_out=False) for each in call.arguments)
    return values.paired(one, other, lambda a, b: values.texts_match(a, b, str.__eq__))


def _value(scope: Scope, call: Call) -> Term:
    given = scope.value(call.arguments[0])
    return logic.bind(given, lambda x: terms.error() if x.kind is Kind.TRUTH else values.number(x))


FUNCTIONS: dict[str, Function] = {
    **dict.fromkeys(("&", "CONCATENATE"), Function(_joined, "v", repeated="v")),
    "CONCAT": Function(_joined_cells, "r", repeated="r"),
    "TRIM": _unchanged_for_numbers(lambda text: re.sub(" +", " ", text).strip(" ")),
    "LOWER": _unchanged_for_numbers(str.lower),
    "UPPER": _unchanged_for_numbers(lambda text: "ß".join(map(str.upper, text.split("ß")))),
    "LEFT": _worked_out(lambda text, count=1: _middle(text, 1, count), "tn", 1),
    "RIGHT": _worked_out(_right, "tn", 1),
    "MID": _worked_out(_middle, "tnn"),
    "LEN": _worked_out(lambda text: float(len(text)), "t"),
    "FIND": _worked_out(_find, "tt"),
    "SEARCH": _worked_out(_search, "tt"),
    "SUBSTITUTE": _worked_out(
        lambda text, old, new: text.replace(old, new) if old else text, "ttt"
    ),
    "CHAR": _worked_out(_character, "n"),
    "EXACT": Function(_exact, "vv"),
    "VALUE": Function(_value, "v"),
}
