"""Lists what differs between two editions of one quantity."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from heatkpi.engine.plan import NOISE
from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.model.objects import DeclaredWarning, Definition, Quantity
from heatkpi.model.ranges import amount_text, range_text
from heatkpi.model.terms import subterms
from heatkpi.review.diff.keys import (
    FOR_READERS,
    differing,
    formula_term,
    other_details,
    plain,
    unequal,
)
from heatkpi.review.diff.report import EQUIVALENT, Detail, Kind
from heatkpi.review.diff.sides import Side, are_comparable, unit_change
from heatkpi.wording import listing, one_line

# The fields for which this module has a special comparison.
_OF_QUANTITY = (
    *("role", "definition", "measure", "choices", "axes"),
    *("order", "range", "round_to", "typical", "warnings", "choice_titles"),
)
_OF_DEFINITION = (
    *("text", "tree", "term", "needs", "numeric_in", "condition"),
    *("ref", "evidence", "number"),
)
_SAME_TEXT = "the text is the same, but another change alters its meaning"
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
    if definition.numeric_in is not None:
        units = [(Id(id).seen_from(quantity.method), unit) for id, unit in definition.numeric_in]
        units.append(("the result", quantity.measure))
        named = [f"{name} in {unit.text}" for name, unit in units if unit.text != "-"]
        text += ", for bare numbers" + (f" with {listing(named, most=len(named))}" if named else "")
    return f"an input, by default {text}" if quantity.role == "input" else text


def is_written_alike(old: Quantity, new: Quantity) -> bool:
    """Whether the two definitions have the same text, with their `numeric_in` and conditions."""
    return (definition_text(old), _condition_text(old)) == (
        definition_text(new),
        _condition_text(new),
    )


def _condition_text(quantity: Quantity) -> str:
    return one_line(quantity.applies_when.text) if quantity.applies_when else ""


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
    for choice in (choice for choice in new.choices if choice in old.choices):
        yield from differing(
            f"title of {choice}", old.title_of(choice), new.title_of(choice), "wording"
        )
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
        is_same = len(before) == len(after) and all(
            _is_same_condition(old, new, x.when, y.when) for x, y in zip(before, after, strict=True)
        )
        if not is_same:
            note = _SAME_TEXT if texts[0] == texts[1] else ""
            found = [Detail("warnings", one_line(texts[0]), one_line(texts[1]), "real", note)]
        found = [replace(each, kind="rewrite") for each in found] if is_same else found
    pairs = zip(before, after, strict=False)
    return found + [d for pair in pairs for d in other_details(*pair, ("when", "message"))]


def _is_same_condition(old: Side, new: Side, a: Definition, b: Definition) -> bool:
    """Whether they read the same quantities in the same units, and are proved to agree."""
    from heatkpi.review.diff.equivalence import compare

    is_alike = set(a.needs) == set(b.needs) and all(
        _shape(old, id) == _shape(new, id) for id in a.needs
    )
    return is_alike and compare(old, new, plain(a.term), plain(b.term)) == "same"


def definition_details(old: Side, new: Side, id: str, seed: int) -> list[Detail]:
    """Compares the formulas, the values or the tables, with all that belongs to them."""
    return [
        replace(each, is_of_definition=each.what not in FOR_READERS)
        for each in _definition_details(old, new, id, seed)
    ]


def _definition_details(old: Side, new: Side, id: str, seed: int) -> list[Detail]:
    first, second = old.quantities[id], new.quantities[id]
    texts = definition_text(first), definition_text(second)
    what = {"input": "default", "parameter": "value"}.get(first.role, first.role)
    a, b = first.definition, second.definition
    if a is None or b is None or (first.role == "input") != (second.role == "input"):
        what = what if first.role == second.role else "definition"
        conditions = _condition_text(first), _condition_text(second)
        found = differing("applies_when", *conditions, "real", True)
        return [*differing(what, *texts, "real", True), *found]
    # Both details have one verdict, since a formula may be the same only where it applies.
    judged = cache(partial(_verdict, old, new, id, seed))
    found = [
        *_formula_details(old, new, id, what, judged),
        *_condition_details(old, new, id, judged),
    ]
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


def _verdict(old: Side, new: Side, id: str, seed: int) -> Detail:
    """A detail without texts, which says whether the two definitions give the same results."""
    # sympy is slow to import, and many amendments change values only.
    from heatkpi.review.diff.rewrites import verdict

    kind, note, witness, put_in = verdict(old, new, id, seed)
    return Detail("", "", "", kind, note, kind != "rewrite", witness, put_in)


def _condition_details(old: Side, new: Side, id: str, judged: Callable[[], Detail]) -> list[Detail]:
    first, second = old.quantities[id], new.quantities[id]
    a, b = first.applies_when, second.applies_when
    texts = _condition_text(first), _condition_text(second)
    if not (a and b):
        # Even if the values stay, it decides where a result warns and where it is shown.
        return differing("applies_when", *texts, "real", True)
    if a.tree == b.tree and _runs_alike(old, new, a, b):
        return differing("notation of applies_when", *texts, "wording")
    return [replace(judged(), what="applies_when", old=texts[0], new=texts[1])]


def _formula_details(
    old: Side, new: Side, id: str, what: str, judged: Callable[[], Detail]
) -> list[Detail]:
    first, second = old.quantities[id], new.quantities[id]
    a, b = first.definition, second.definition
    assert a
    assert b
    texts = definition_text(first), definition_text(second)
    a, b = (replace(each, term=formula_term(each), condition=None) for each in (a, b))
    runs_alike = first.round_to != second.round_to or _runs_alike(old, new, a, b, id)
    has_values = any(isinstance(node, syntax.Value) for node, _ in syntax.walk(a.tree))
    if _bare_units(first) == _bare_units(second):
        is_same_unit = _size(first.measure.stored) == _size(second.measure.stored)
        if runs_alike and a.tree == b.tree and (is_same_unit or not has_values):
            return differing("notation", a.text, b.text, "wording")
        if (cells := _changed_cells(old, new, id, what)) or (cells is not None and runs_alike):
            return cells or differing("notation", *texts, "wording")
    detail = judged()
    if texts[0] == texts[1] and a.needs == b.needs:
        detail = replace(detail, note="; ".join(filter(None, [_SAME_TEXT, detail.note])))
    elif texts[0] == texts[1]:
        # The same words can come to mean other quantities, as flow() and a bare name do.
        own = f"{first.method}."
        needs = [", ".join(need.removeprefix(own) for need in each.needs) for each in (a, b)]
        texts = f"{texts[0]} (from {needs[0]})", f"{texts[1]} (from {needs[1]})"
    return [replace(detail, what=what, old=texts[0], new=texts[1])]


def _size(unit: Unit) -> object:
    return unit.scale, unit.zero, unit.dimension


def _bare_units(quantity: Quantity) -> object:
    """For a formula with `numeric_in`, the units of its operands and of its result."""
    assert quantity.definition
    if (operands := quantity.definition.numeric_in) is None:
        return None
    return {id: _size(unit) for id, unit in operands}, _size(quantity.measure)


def _shape(side: Side, id: str) -> object:
    """All that the terms which read a quantity depend on."""
    quantity = side.quantities[id]
    return (
        quantity.measure.stored.scale,
        quantity.measure.stored.zero,
        quantity.choices,
        quantity.axes,
    )


def _runs_alike(old: Side, new: Side, a: Definition, b: Definition, *owner: str) -> bool:
    """Whether the terms are equal, or else a unit, choice or axis in them has a real change.

    The evaluator runs the term, so it is not enough that the texts are equal.
    """
    if plain(a.term) == plain(b.term):
        return True
    names = [name for name in (*owner, *a.needs) if name in new.quantities]
    along = {axis for part in subterms(a.term) for axis in part.along}
    return any(_shape(old, name) != _shape(new, name) for name in names) or any(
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
