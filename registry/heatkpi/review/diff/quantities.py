"""Lists what differs between two editions of one quantity."""

import math
from collections.abc import Iterator, Sequence

from heatkpi.engine.plan import NOISE
from heatkpi.language import syntax
from heatkpi.model.objects import DeclaredWarning, Quantity, local_name
from heatkpi.model.ranges import amount_text, range_text
from heatkpi.model.terms import subterms
from heatkpi.review.diff.keys import differing, other_details, plain, unequal
from heatkpi.review.diff.report import Detail, Kind
from heatkpi.review.diff.sides import Side, are_comparable, unit_change
from heatkpi.wording import one_line

# The fields that this module compares in a way of their own.
_OF_QUANTITY = (
    *("role", "definition", "measure", "choices", "axes"),
    *("order", "range", "round_to", "typical", "warnings"),
)
_OF_DEFINITION = ("text", "tree", "term", "needs", "ref", "evidence")
_Cells = dict[tuple[tuple[str, str], ...], syntax.Expr]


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
    if kind == "real" and one_line(old.measure.text) == one_line(new.measure.text):
        yield Detail("unit", old.unit, new.unit, "real", "it has another size or meaning", spreads)
    yield from differing("kind of energy", old.kind, new.kind, "real")
    yield from unequal("choices", old.choices, new.choices)
    yield from unequal("axes", old.axes, new.axes)
    yield from differing("order", old.order, new.order, "real", is_input)

    def same(a: float | None, b: float | None) -> bool:
        if a is None or b is None or change is None or is_same_unit:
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
    yield from warning_details(old.warnings, new.warnings)
    yield from other_details(old, new, _OF_QUANTITY)
    usual = [" to ".join(amount_text(x, q.measure) for x in q.typical or ()) for q in (old, new)]
    yield from differing("typical", usual[0], usual[1], "wording")


def warning_details(old: Sequence[DeclaredWarning], new: Sequence[DeclaredWarning]) -> list[Detail]:
    texts = ["; ".join(f"{w.when.text}: {w.message}" for w in each) for each in (old, new)]
    conditions = [{warning.when.tree for warning in each} for each in (old, new)]
    found = differing("warnings", texts[0], texts[1], "wording")
    if conditions[0] != conditions[1]:
        found = [Detail("warnings", one_line(texts[0]), one_line(texts[1]), "real")]
    pairs = zip(old, new, strict=False)
    return found + [d for a, b in pairs for d in other_details(a, b, ("when", "message"))]


def definition_details(old: Side, new: Side, id: str, seed: int) -> list[Detail]:
    first, second = old.quantities[id], new.quantities[id]
    texts = definition_text(first), definition_text(second)
    what = {"input": "default", "parameter": "value"}.get(first.role, first.role)
    a, b = first.definition, second.definition
    if a is None or b is None or (first.role == "input") != (second.role == "input"):
        what = what if first.role == second.role else "definition"
        return differing(what, *texts, "real", True)
    found = _formula_details(old, new, id, what, seed)
    if id in old.asked_about and bool(old.setter(id)) != bool(new.setter(id)):
        # A quantity that a variant sets counts as given.
        found += unequal("set by the variant", old.setter(id), new.setter(id))
    if first.warnings and (first.role == "parameter") != (second.role == "parameter"):
        note = "it decides which warnings apply to a supplied value"
        found.append(Detail("definition", first.role, second.role, "real", note))
    return [*found, *other_details(a, b, _OF_DEFINITION)]


def _formula_details(old: Side, new: Side, id: str, what: str, seed: int) -> list[Detail]:
    first, second = old.quantities[id], new.quantities[id]
    a, b = first.definition, second.definition
    assert a
    assert b
    texts = definition_text(first), definition_text(second)
    # The evaluator runs the term, so equal texts are not enough.
    runs_alike = plain(a.term) == plain(b.term) or _follows_a_declaration(old, new, id)
    has_values = any(isinstance(node, syntax.Value) for node, _ in syntax.walk(a.tree))
    if runs_alike and a.tree == b.tree and (first.unit == second.unit or not has_values):
        return differing("notation", a.text, b.text, "wording")
    if (cells := _changed_cells(old, new, id, what)) or (cells is not None and runs_alike):
        return cells or differing("notation", *texts, "wording")
    # sympy is slow to import, and many amendments change values only.
    from heatkpi.review.diff.rewrites import verdict

    kind, note, witness, put_in = verdict(old, new, id, seed)
    if texts[0] == texts[1]:
        # The same words can come to mean other quantities, as flow() and a bare name do.
        own = f"{first.method}."
        needs = [", ".join(need.removeprefix(own) for need in each.needs) for each in (a, b)]
        texts = f"{texts[0]} (from {needs[0]})", f"{texts[1]} (from {needs[1]})"
    return [Detail(what, *texts, kind, note, kind != "rewrite", witness, put_in)]


def _follows_a_declaration(old: Side, new: Side, id: str) -> bool:
    """Whether a unit, a list of choices or an axis that shapes the term has a real change."""
    quantity = old.quantities[id]
    assert quantity.definition

    def shape(side: Side, name: str) -> object:
        q = side.quantities[name]
        unit = q.measure.stored
        return unit.scale, unit.zero, q.choices, q.axes, name == id and q.round_to

    names = [name for name in (id, *quantity.definition.needs) if name in new.quantities]
    along = {axis for part in subterms(quantity.definition.term) for axis in part.along}
    return any(shape(old, name) != shape(new, name) for name in names) or any(
        old.axes[axis].labels != new.axes[axis].labels
        for axis in along & old.axes.keys() & new.axes.keys()
    )


def _cells(side: Side, tree: syntax.Expr, path: tuple[tuple[str, str], ...] = ()) -> _Cells:
    """Each cell by its path: the full id of each choice or axis, with words for the place."""
    if isinstance(tree, syntax.Table):
        keys = [(tree.by.text, f"= {choice}") for choice in tree.choices]
        parts = tree.cells
    elif isinstance(tree, syntax.Series):
        parts = tree.elements
        labels = side.axes[tree.axis].labels or range(1, len(parts) + 1)
        keys = [(tree.axis, str(label)) for label in labels]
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
            places = ", ".join(f"{local_name(key)} {place}" for key, place in path)
            where = f"{what} at {places}" if path else what
            found.append(Detail(where, texts[0], texts[1], "real", spreads=True))
    return found


def _is_same(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=NOISE)
