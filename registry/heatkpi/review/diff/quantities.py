"""Lists what differs between two editions of one quantity."""

import math
from collections.abc import Iterator, Sequence

from heatkpi.engine.plan import NOISE
from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.model.objects import DeclaredWarning, Definition, Quantity
from heatkpi.model.ranges import amount_text, range_text
from heatkpi.model.terms import subterms
from heatkpi.review.diff.keys import differing, other_details, plain, unequal
from heatkpi.review.diff.report import EQUIVALENT, Detail, Kind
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
    """Compares all but the definition and the warnings."""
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
    yield from other_details(old, new, _OF_QUANTITY)
    usual = [" to ".join(amount_text(x, q.measure) for x in q.typical or ()) for q in (old, new)]
    yield from differing("typical", usual[0], usual[1], "wording")


def warning_details(
    old: Side, new: Side, before: Sequence[DeclaredWarning], after: Sequence[DeclaredWarning]
) -> list[Detail]:
    texts = ["; ".join(f"{w.when.text}: {w.message}" for w in each) for each in (before, after)]
    a, b = ({warning.when.tree: warning.when for warning in each} for each in (before, after))
    found = differing("warnings", texts[0], texts[1], "wording")
    if a.keys() != b.keys() or not all(_runs_alike(old, new, a[key], b[key]) for key in a):
        found = [Detail("warnings", one_line(texts[0]), one_line(texts[1]), "real")]
    pairs = zip(before, after, strict=False)
    return found + [d for pair in pairs for d in other_details(*pair, ("when", "message"))]


def definition_details(old: Side, new: Side, id: str, seed: int) -> list[Detail]:
    first, second = old.quantities[id], new.quantities[id]
    texts = definition_text(first), definition_text(second)
    what = {"input": "default", "parameter": "value"}.get(first.role, first.role)
    a, b = first.definition, second.definition
    if a is None or b is None or (first.role == "input") != (second.role == "input"):
        what = what if first.role == second.role else "definition"
        return differing(what, *texts, "real", True)
    found = _formula_details(old, new, id, what, seed)
    if all(EQUIVALENT[detail.kind] for detail in found):
        # A quantity that a variant sets counts as given. The variant and the role also decide
        # which of its warnings apply.
        setters = old.setter(id), new.setter(id)
        if old.has_warnings(id) or id in old.asked_about:
            found += unequal("variant that sets it", *setters)
        elif any(setters) and not all(setters):
            note = "what a variant sets beats a supplied value"
            found.append(Detail("variant that sets it", *setters, "rewrite", note, put_in=(id,)))
        if first.warnings and "parameter" in (first.role, second.role):
            found += unequal("role", first.role, second.role)
    return [*found, *other_details(a, b, _OF_DEFINITION)]


def _formula_details(old: Side, new: Side, id: str, what: str, seed: int) -> list[Detail]:
    first, second = old.quantities[id], new.quantities[id]
    a, b = first.definition, second.definition
    assert a
    assert b
    texts = definition_text(first), definition_text(second)
    runs_alike = first.round_to != second.round_to or _runs_alike(old, new, a, b, id)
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


def _runs_alike(old: Side, new: Side, a: Definition, b: Definition, *owner: str) -> bool:
    """Whether the terms are equal, or else a unit, choice or axis in them has a real change.

    The evaluator runs the term, so it is not enough that the texts are equal.
    """
    if plain(a.term) == plain(b.term):
        return True

    def shape(side: Side, name: str) -> object:
        q = side.quantities[name]
        unit = q.measure.stored
        return unit.scale, unit.zero, q.choices, q.axes

    names = [name for name in (*owner, *a.needs) if name in new.quantities]
    along = {axis for part in subterms(a.term) for axis in part.along}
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
