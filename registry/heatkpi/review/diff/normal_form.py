"""Rearranges a term in ways that change neither its value nor where it is defined."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from heatkpi.model.terms import Term, constant
from heatkpi.review.diff.identity import POINTWISE, SEALED, Operand

# Operations whose operands may change places, each with the inverse that may stand among them.
_COMMUTING = {"add": "subtract", "multiply": "divide", "min": "", "max": "", "and": "", "or": ""}
_LINEAR = ("sum", "mean")
_Link = tuple[str, Term]
_ONE = ("multiply", constant(1.0))


def ordered(term: Term) -> Term:
    """With operands in a fixed order, so that a long sum in another order needs no algebra."""
    term = replace(term, operands=tuple(map(ordered, term.operands)))
    for name in _COMMUTING:
        if links := _links(term, name):
            flat = [inner for link in links for inner in _flattened(link, name)]
            return _joined(sorted(flat, key=lambda link: (link[0] != name, repr(link[1]))))
    return term


def with_sums_split(term: Term, operands: Mapping[str, Operand]) -> Term:
    """sum(a*s + t) as a*sum(s) + sum(t), if `a` is a single value. The same goes for a mean."""
    if term.operation in SEALED:
        return term
    term = replace(term, operands=tuple(with_sums_split(t, operands) for t in term.operands))
    # A condition leaves places out, and an undefined value there does no harm.
    is_whole = all(t.operation == "constant" and t.number == 1 for t in term.operands[1:])
    return _split(term, operands) if term.operation in _LINEAR and is_whole else term


def _split(total: Term, operands: Mapping[str, Operand]) -> Term:
    def of(part: Term) -> Term:
        return _split(replace(total, operands=(part, *total.operands[1:])), operands)

    inner = total.operands[0]
    if inner.operation == "net":
        return of(inner.operands[0])
    if links := _links(inner, "add"):
        return _joined([(name, of(part)) for name, part in links])
    links = [flat for link in _links(inner, "multiply") for flat in _flattened(link, "multiply")]
    outside = [link for link in links if link != _ONE and _axes(link[1], operands) == set()]
    inside = [link for link in links if link not in outside]
    if not (outside and inside):
        return total
    if inside[0][0] == "divide":
        inside.insert(0, _ONE)
    return _joined([("multiply", of(_joined(inside))), *outside])


def _axes(term: Term, operands: Mapping[str, Operand]) -> set[str] | None:
    """Those along which it varies, or None if that is not plain."""
    if term.operation == "quantity":
        return set(operands[term.options[0]].axes)
    if term.operation not in ("constant", "select", "choose", *POINTWISE, *_LINEAR):
        return None
    inner = [_axes(operand, operands) for operand in term.operands]
    if None in inner:
        return None
    axes = {axis for each in inner for axis in each or ()}
    return axes - set(term.along) if term.operation in _LINEAR else axes | set(term.along)


def _links(term: Term, name: str) -> list[_Link]:
    """The operands, each with what joins it to the others, if that is `name` or its inverse."""
    joints = term.options if term.operation == "chain" else (term.operation,)
    if not set(joints) <= {name, _COMMUTING[name]}:
        return []
    return list(zip((name, *joints), term.operands, strict=True))


def _flattened(link: _Link, name: str) -> Iterator[_Link]:
    """Brackets go, but not those below a line: x/(1/y) is undefined at 0, and x*y is not."""
    inner = _links(link[1], name) if link[0] == name else []
    if not inner:
        yield link
    for each in inner:
        yield from _flattened(each, name)


def _joined(links: Sequence[_Link]) -> Term:
    names, parts = zip(*links, strict=True)
    if len(parts) > 2:
        return Term("chain", parts, options=names[1:])
    return Term(names[1], parts) if len(parts) == 2 else parts[0]
