"""Lists what differs between two editions of one quantity."""

import math
from collections.abc import Iterator

from heatkpi.engine.plan import NOISE
from heatkpi.language import syntax
from heatkpi.model.objects import Quantity, local_name
from heatkpi.model.ranges import amount_text, range_text
from heatkpi.review.diff.report import Detail, Kind
from heatkpi.review.diff.sides import Side, are_comparable, unit_change
from heatkpi.wording import one_line

_WORDING = ("title", "symbol", "description", "ref", "evidence", "boundary")
_Cells = dict[tuple[str, ...], syntax.Expr]


def differing(what: str, old: str, new: str, kind: Kind, spreads: bool = False) -> list[Detail]:
    old, new = one_line(old), one_line(new)
    return [Detail(what, old, new, kind, spreads=spreads)] if old != new else []


def definition_text(quantity: Quantity) -> str:
    definition = quantity.definition
    if definition is None:
        return "an input"
    if isinstance(definition.tree, syntax.Value):
        text = amount_text(definition.tree.value, quantity.measure)
    else:
        text = one_line(definition.text)
    if isinstance(definition.tree, syntax.Table):
        text = f"by {local_name(definition.tree.by.text)}: {text}"
    return f"an input, by default {text}" if quantity.role == "input" else text


def declaration_details(old: Quantity, new: Quantity) -> Iterator[Detail]:
    """All but the definition."""
    is_input = "input" in (old.role, new.role)
    is_comparable = are_comparable(old, new)
    change = unit_change(new, old) if is_comparable else None
    is_same_unit = change is not None and change.is_identity
    kind: Kind = "wording" if is_same_unit or old.axes != new.axes else "real"
    # Formulas convert their operands, but a bare number that a user gives means something else.
    spreads = kind == "real" and (is_input or not is_comparable)
    yield from differing("unit", old.measure.text, new.measure.text, kind, spreads)
    if not is_same_unit and old.measure.text == new.measure.text:
        yield from differing("unit", old.unit, new.unit, "real", spreads)
    if old.measure.kind.clashes_with(new.measure.kind):
        yield from differing("kind of energy", old.kind, new.kind, "real")
    yield from differing("choices", ", ".join(old.choices), ", ".join(new.choices), "real", True)
    axes = (", ".join(map(local_name, each.axes)) for each in (old, new))
    yield from differing("axes", next(axes), next(axes), "real", True)
    yield from differing("order", old.order, new.order, "real", is_input)

    def same(a: float | None, b: float | None) -> bool:
        if a is None or b is None or change is None:
            return a == b
        return _is_same(a, change.of(b))

    first, second = old.range, new.range
    openness = [(each.low_is_open, each.high_is_open) for each in (first, second)]
    if (
        not (same(first.low, second.low) and same(first.high, second.high))
        or openness[0] != openness[1]
    ):
        texts = range_text(first, old.measure), range_text(second, new.measure)
        yield Detail("range", *texts, "real", "it decides which values are refused", is_input)
    if not same(old.round_to, new.round_to):
        steps = [amount_text(q.round_to, q.measure) if q.round_to else "" for q in (old, new)]
        yield Detail("rounding", steps[0], steps[1], "real", spreads=True)
    yield from _warning_details(old, new)
    for key in _WORDING:
        yield from differing(key, getattr(old, key), getattr(new, key), "wording")
    usual = [" to ".join(amount_text(x, q.measure) for x in q.typical or ()) for q in (old, new)]
    yield from differing("typical", usual[0], usual[1], "wording")


def _warning_details(old: Quantity, new: Quantity) -> list[Detail]:
    texts = ["; ".join(f"{w.when.text}: {w.message}" for w in q.warnings) for q in (old, new)]
    conditions = [{warning.when.tree for warning in each.warnings} for each in (old, new)]
    kind: Kind = "wording" if conditions[0] == conditions[1] else "real"
    return differing("warnings", texts[0], texts[1], kind)


def definition_details(old: Side, new: Side, id: str, seed: int) -> list[Detail]:
    first, second = old.quantities[id], new.quantities[id]
    texts = definition_text(first), definition_text(second)
    what = {"input": "default", "parameter": "value"}.get(first.role, first.role)
    a, b = first.definition, second.definition
    if a is None or b is None or (first.role == "input") != (second.role == "input"):
        what = what if first.role == second.role else "definition"
        return differing(what, *texts, "real", True)
    has_values = any(isinstance(node, syntax.Value) for node, _ in syntax.walk(a.tree))
    if a.tree == b.tree and (first.unit == second.unit or not has_values):
        return [
            *differing("notation", a.text, b.text, "wording"),
            *differing("mixes", a.mixes, b.mixes, "wording"),
            *differing("crosses", a.crosses, b.crosses, "wording"),
        ]
    if (cells := _changed_cells(old, new, id, what)) is not None:
        return cells or differing("notation", *texts, "wording")
    # sympy is slow to import, and many amendments change values only.
    from heatkpi.review.diff.rewrites import verdict

    kind, note, witness = verdict(old, new, id, seed)
    if texts[0] == texts[1]:
        # flow() and a bare name at a boundary can come to mean other quantities.
        texts = (
            f"{texts[0]} (from {', '.join(map(local_name, a.needs))})",
            f"{texts[1]} (from {', '.join(map(local_name, b.needs))})",
        )
    return [Detail(what, *texts, kind, note, kind != "rewrite", witness)]


def _cells(side: Side, tree: syntax.Expr, path: tuple[str, ...] = ()) -> _Cells:
    if isinstance(tree, syntax.Table):
        keys = [f"{local_name(tree.by.text)} = {choice}" for choice in tree.choices]
        parts = tree.cells
    elif isinstance(tree, syntax.Series):
        parts = tree.elements
        labels = side.catalogue.axis(tree.axis).labels or range(1, len(parts) + 1)
        keys = [f"{local_name(tree.axis)} {label}" for label in labels]
    else:
        return {path: tree}
    pairs = zip(keys, parts, strict=True)
    return {
        at: cell for key, part in pairs for at, cell in _cells(side, part, (*path, key)).items()
    }


def _changed_cells(old: Side, new: Side, id: str, what: str) -> list[Detail] | None:
    """If only plain values differ, these. They need no algebra and no search."""
    first, second = old.quantities[id], new.quantities[id]
    assert first.definition
    assert second.definition
    before, after = _cells(old, first.definition.tree), _cells(new, second.definition.tree)
    if before.keys().isdisjoint(after) or not are_comparable(first, second):
        return None
    found = []
    for path in before | after:
        a, b = before.get(path), after.get(path)
        if not (isinstance(a, syntax.Value | None) and isinstance(b, syntax.Value | None)):
            if a != b:
                return None
        elif not (a and b and _is_same(a.value, unit_change(second, first).of(b.value))):
            texts = [
                amount_text(c.value, q.measure) if c else "" for c, q in ((a, first), (b, second))
            ]
            where = f"{what} at {', '.join(path)}" if path else what
            found.append(Detail(where, texts[0], texts[1], "real", spreads=True))
    return found


def _is_same(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=NOISE)
