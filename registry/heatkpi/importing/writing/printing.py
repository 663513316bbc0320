"""Writes a term as the text of a formula."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from heatkpi.importing.translating import logic, terms
from heatkpi.importing.translating.terms import FALSE, TRUE, ZERO, Kind, Quantity, Term
from heatkpi.importing.workbook.book import Constant, ErrorValue
from heatkpi.wording import one_line

_OR, _AND, _NOT, _COMPARE, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(9)
Text = tuple[str, int]  # With how tightly it holds together.


def number_text(value: float) -> str:
    return repr(value).removesuffix(".0")


def _word(value: Constant) -> str:
    if value is None or value == "":
        return "(empty)" if value is None else "(no text)"
    if isinstance(value, float | ErrorValue):
        return number_text(value) if isinstance(value, float) else value.text
    text = one_line(
        "".join(c if c.isprintable() or c.isspace() else "?" for c in str(value))
    ).strip()
    text = text.replace('"', "″") if "'" in text else text
    return {"": "(space)", "undefined": "(undefined)"}.get(text, text)


def _words(values: Iterable[Constant]) -> dict[Constant, str]:
    """A choice for each value. Texts that differ only in spaces get a number to tell them apart."""
    found: dict[Constant, str] = {}
    taken = set()
    for value in sorted(set(values), key=lambda value: (_word(value) != value, repr(value))):
        word, count = _word(value), 1
        while word in taken:
            word = f"{_word(value)} ({(count := count + 1)})"
        taken.add(word)
        found[value] = word
    return found


class Printer:
    """`called` collects the functions that the texts call."""

    def __init__(self, quantities: Sequence[Quantity]) -> None:
        roots = [t for q in quantities for t in (q.term, *q.warnings) if t]
        parts = terms.parts_of(roots)
        texts = [part.value for part in parts if part.is_literal and part.kind is Kind.TEXT]
        self.words = _words([*texts, *(each for q in quantities for each in q.choices)])
        # The series in which formulas tell an empty cell from a 0.
        self.with_gaps = {p.args[0].value for p in parts if p.op == "empty" and p.axes}
        self.called: set[str] = set()

    def text(self, term: Term, loosest: int = _OR) -> str:
        text, level = _RULES[term.op](self, term)
        return text if level >= loosest else f"({text})"

    def call(self, name: str, *arguments: Term | str) -> Text:
        self.called.add(name)
        texts = (each if isinstance(each, str) else self.text(each) for each in arguments)
        return f"{name}({', '.join(filter(None, texts))})", _ATOM

    def quoted(self, value: Constant) -> str:
        word = self.words[value]
        return f"'{word}'" if '"' in word else f'"{word}"'


def _literal(printer: Printer, term: Term) -> Text:
    if term.kind is Kind.NUMBER:
        return number_text(term.value), _SIGN if term.value < 0 else _ATOM
    return (printer.quoted(term.value) if term.kind is Kind.TEXT else str(term.value)), _ATOM


def _quantity(printer: Printer, term: Term) -> Text:
    name = term.value.name
    return printer.call("or_zero", name) if term.value in printer.with_gaps else (name, _ATOM)


def _empty(printer: Printer, term: Term) -> Text:
    return f"not {'defined' if term.axes else 'given'}({term.args[0].value.name})", _NOT


def _not(printer: Printer, term: Term) -> Text:
    if term.args[0].op == "empty":
        return printer.text(term.args[0]).removeprefix("not "), _ATOM
    return f"not {printer.text(term.args[0], _ATOM)}", _NOT


def _chain(printer: Printer, term: Term) -> Text:
    level, space = (_SUM, " ") if term.op == "sum" else (_PRODUCT, "")
    text = printer.text(term.args[0], level)
    for sign, operand in zip(term.value, term.args[1:], strict=True):
        own = printer.text(operand, level + 1)
        text += f"{space}{sign}{space}{f'({own})' if own.startswith('-') else own}"
    return text, level


def _joined(printer: Printer, term: Term) -> Text:
    level = _AND if term.op == "and" else _OR
    return f" {term.op} ".join(printer.text(each, _NOT) for each in term.args), level


def _is_implied(test: Term, value: Term) -> bool:
    """Whether a test only asks if a search finds anything. Otherwise it is undefined anyway."""
    if value.op == "lookup" and value.args[2].op == "position":
        index, last = value.args[1], terms.literal(value.value.length)
        ends = [logic.compared(index, ">=", terms.ONE), logic.compared(index, "<=", last)]
        return test is logic.joined("and", ends) or test is logic.defined(index)
    if test.op != "any" or test.args[1] is not TRUE or value.op not in ("first", "step"):
        return False
    if value.op == "first":
        return test.args[0] is value.args[1]
    _, x, edges, counts = value.args
    return test.args[0] is logic.when(counts, logic.compared(x, ">=", edges), FALSE)


def _piecewise(printer: Printer, term: Term) -> Text:
    branches = logic.branches(term)
    while branches[-1][1].kind is Kind.ERROR:
        branches.pop()
    if _is_implied(*branches[-1]):
        branches[-1] = (TRUE, branches[-1][1])
    if branches[0][0] is TRUE:
        return printer.text(branches[0][1]), _ATOM
    if short := _as_call(printer, branches):
        return short
    texts = (f"({printer.text(value)}, {printer.text(test)})" for test, value in branches)
    # Without this, `check` would report a gap.
    rest = "" if branches[-1][0] is TRUE else "(undefined, True)"
    return printer.call("Piecewise", *texts, rest)


def _as_call(printer: Printer, branches: list[logic.Branch]) -> Text | None:
    """For the two branches that put a value in place of an error, an empty cell or a text."""
    if len(branches) != 2:
        return None
    (test, value), (last, other) = branches
    if value.op == "compare" and last is TRUE and test.op == "defined":
        # A comparison with a sure value is defined just where its other side is.
        unsure = [each for each in value.args if each.risks or each.needs_guard]
        is_alike = test.args[0] is value or unsure == [test.args[0]]
        return printer.call("or_else", value, other) if is_alike else None
    if value.kind is not Kind.NUMBER or other.kind is not Kind.NUMBER:
        return None
    if test.op == "empty" and test.axes and test.args[0] is other and last is TRUE:
        return printer.call("or_else", other.value.name, value)
    if test.op != "defined" or test.args[0] is not terms.plain(value):
        return None
    if last is TRUE:
        return printer.call("or_else", value, other)
    if last.op == "defined" and last.args[0].kind is Kind.TEXT:
        return printer.call("number_or", value, last.args[0], other)
    return None


def _member(printer: Printer, term: Term) -> Text:
    (tested,) = term.args
    name = printer.text(tested, _SUM)
    if tested.op == "position":
        tests = list(_stretches(name, sorted(map(int, term.value)), tested.value.length))
        return " or ".join(tests), _OR if tests[1:] else _COMPARE
    others = tested.words - term.value
    is_negated = 0 < len(others) < len(term.value)
    words = sorted(map(printer.quoted, others if is_negated else term.value))
    sign, joint, level = ("!=", " and ", _AND) if is_negated else ("==", " or ", _OR)
    return joint.join(f"{name} {sign} {word}" for word in words), level if words[1:] else _COMPARE


def _stretches(name: str, numbers: list[int], length: int) -> Iterator[str]:
    for _, group in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        low, *_, high = [number for _, number in group] * 2
        if low == high:
            yield f"{name} == {low}"
        elif low == 1 or high == length:
            yield f"{name} <= {high}" if low == 1 else f"{name} >= {low}"
        else:
            yield f"{low} <= {name} <= {high}"


def _axis_of(term: Term) -> str:
    """The axis, unless the operands have only that one."""
    axes = {axis for each in term.args for axis in each.axes}
    return "" if axes == {term.value} and term.args[0].axes else term.value.name


def _where(printer: Printer, mask: Term) -> str:
    return "" if mask is TRUE else f"where={printer.text(mask)}"


def _reduction(printer: Printer, term: Term) -> Text:
    value, mask = term.args
    return printer.call(
        term.op.removesuffix("_along"), value, _axis_of(term), _where(printer, mask)
    )


def _element(printer: Printer, term: Term) -> Text:
    axis, place = term.value, int(term.args[1].value)
    if axis.labels:
        return printer.call("at", term.args[0], f'"{axis.labels[place - 1]}"')
    return printer.call("first", term.args[0], f"position({axis.name}) == {place}")


def _lookup(printer: Printer, term: Term) -> Text:
    values, x, edges, mask = term.args
    above = 'above="hold"' if term.op == "step" else ""
    axis = "" if edges.axes == {term.value} else f"axis={term.value.name}"
    return printer.call("lookup", x, edges, values, _where(printer, mask), above, axis)


def _call(printer: Printer, term: Term) -> Text:
    is_whole = term.value == "round" and term.args[1:] == (ZERO,)
    return printer.call(term.value, *term.args[: 1 if is_whole else None])


_RULES: dict[str, Callable[[Printer, Term], Text]] = {
    "literal": _literal,
    "quantity": _quantity,
    "undefined": lambda p, t: ("undefined", _ATOM),
    "pi": lambda p, t: ("pi", _ATOM),
    "radian": lambda p, t: ("1[rad]", _ATOM),
    "narrowed": lambda p, t: _RULES[t.args[0].op](p, t.args[0]),
    "empty": _empty,
    "call": _call,
    "sum": _chain,
    "product": _chain,
    "power": lambda p, t: ("^".join(p.text(each, _ATOM) for each in t.args), _POWER),
    "negative": lambda p, t: (f"-{p.text(t.args[0], _POWER)}", _SIGN),
    "compare": lambda p, t: (f" {t.value} ".join(p.text(each, _SUM) for each in t.args), _COMPARE),
    "and": _joined,
    "or": _joined,
    "not": _not,
    "member": _member,
    "defined": lambda p, t: p.call("defined", *t.args),
    "piecewise": _piecewise,
    "position": lambda p, t: p.call("position", t.value.name),
    "element": _element,
    "lookup": _lookup,
    "step": _lookup,
    "root": lambda p, t: p.call("root", *t.args, 'scan="growth"', 'pick="largest"'),
    **dict.fromkeys(("sum_along", "mean", "minimum", "maximum", "count", "any", "all"), _reduction),
    **dict.fromkeys(
        ("previous", "first", "cumsum", "quantile"), lambda p, t: p.call(t.op, *t.args, _axis_of(t))
    ),
}
