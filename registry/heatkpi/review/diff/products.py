"""Rates the same products on both sides: whose results rise, whose fall, who changes class."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, per_case
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.results import diagnosis
from heatkpi.errors import InputError
from heatkpi.model.objects import Catalogue, Quantity
from heatkpi.model.ranges import amount_text, is_outside
from heatkpi.model.terms import subterms
from heatkpi.review import cancellation
from heatkpi.review.diff.report import Impact, Move, Mover, Products
from heatkpi.review.diff.sides import Side, are_comparable, carried

_UNDEFINED = "undefined"


@dataclass(frozen=True)
class _Rating:
    """One side's results. `faults` has, for each result, the rows that lack it, by reason."""

    done: Run
    values: Mapping[str, Floats]
    faults: Mapping[str, Mapping[str, Mask]]


def readable(old: Side, new: Side) -> Catalogue:
    """Rows are read as the old side declares them, so a bare number keeps its meaning."""
    methods = {**new.catalogue.methods, **old.catalogue.methods}
    for name, later in new.catalogue.methods.items():
        method = methods[name]
        quantities, axes = {**later.quantities, **method.quantities}, {**later.axes, **method.axes}
        functions = {**later.functions, **method.functions}
        methods[name] = replace(method, quantities=quantities, axes=axes, functions=functions)
    return Catalogue(methods)


def candidates(old: Side, new: Side, affected: Sequence[str]) -> list[str]:
    """The affected results that a row has one value of, on both sides."""
    pairs = ((old.quantities.get(id), new.quantities.get(id)) for id in affected)
    return [
        a.id
        for a, b in pairs
        if a and b and "formula" in (a.role, b.role) and not a.axes and are_comparable(a, b)
    ]


def products_of(
    old: Side, new: Side, affected: Sequence[str], batch: Batch, names: Sequence[str]
) -> Products:
    """`names` has one for each case of the batch."""
    ids = candidates(old, new, affected)
    if not ids:
        return Products(batch.size, {}, {}, ["the changes reach no result of a row"])
    known = readable(old, new)
    before, after = (_rated(side, ids, batch, known) for side in (old, new))
    is_read = ~np.isin(np.arange(batch.size), list(batch.refused))
    refused = {case: dict.fromkeys(reasons) for case, reasons in batch.refused.items()}
    results = {}
    for id in ids:
        faults = [*before.faults[id].items(), *after.faults[id].items()]
        usable = is_read & ~np.any([np.zeros_like(is_read), *(mask for _, mask in faults)], axis=0)
        if usable.any():
            sides = old.quantities[id], new.quantities[id]
            results[id] = _impact(*sides, before.values[id], after.values[id], usable, names)
            for reason, mask in faults:
                for case in np.flatnonzero(mask & is_read).tolist():
                    refused.setdefault(case, {})[reason] = None
    if not results:
        raise _nothing_to_compare(ids[0], batch, before, after)
    reasons = {names[case]: " ".join(refused[case]) for case in sorted(refused)}
    warnings = [*batch.notes, *_warnings(old, new, affected, batch, before, after)]
    return Products(batch.size, results, reasons, list(dict.fromkeys(warnings)))


def _nothing_to_compare(id: str, batch: Batch, *ratings: _Rating) -> InputError:
    reasons = [reasons[0] for reasons in batch.refused.values()][:1]
    if len(batch.refused) < batch.size:
        reasons = [reason for rating in ratings for reason in rating.faults[id]]
    return InputError(
        f"no row allows a result that the changes reach. For {id}: "
        + " ".join(list(dict.fromkeys(reasons))[:8]),
        "Add a column, map one with --column ID=HEADER, or give NAME=VALUE for all rows.",
    )


def _warnings(
    old: Side, new: Side, ids: Sequence[str], batch: Batch, *both: _Rating
) -> Iterator[str]:
    for id in (id for id in batch.values if id in ids):
        sides = [side for side in (old, new) if id in side.quantities]
        is_set = any(side.catalogue.change(id, side.variants) for side in sides)
        if not is_set and any(side.quantities[id].role != "input" for side in sides):
            yield f"{id} is supplied, so the changes cannot reach it. Leave it out to see them"
    for rating in both:
        yield from (note for note in rating.done.plan.notes if "sets it" in note)
    for id in batch.values.keys() & old.quantities.keys() & new.quantities.keys():
        if old.quantities[id].unit != new.quantities[id].unit:
            yield f"{id}: bare numbers are read in the old unit, {old.quantities[id].unit}"


def _rated(side: Side, ids: Sequence[str], batch: Batch, known: Catalogue) -> _Rating:
    values, refusing = {}, {}
    for id in (id for id in batch.values if id in side.quantities):
        source, own = known.quantity(id), side.quantities[id]
        if not are_comparable(source, own):
            raise InputError(
                f"{id} is another kind of quantity in {side.label}, so no value fits both sides",
                "Leave it out, or run `heatkpi eval` on each side.",
            )
        array = carried(batch.values[id], source, own)
        is_bad = np.asarray(array < 0 if own.choices else is_outside(array, own.allowed))
        values[id] = np.where(is_bad, np.nan, array)
        if is_bad.any():
            refusing[f"{side.label} does not allow this {id}."] = per_case(is_bad)
    series = {id: lengths for id, lengths in batch.series.items() if id in values}
    own_batch = replace(batch, values=values, series=series)
    plan = side.plan(ids, values, own_batch.partial)
    done = run(plan, values, axis_lengths(plan, own_batch, side.catalogue)[0])
    results, faults = {}, {}
    for id, step in zip(ids, plan.targets, strict=True):
        results[id] = np.broadcast_to(done.along_its_axes(step), batch.size)
        needed = diagnosis.needed_for(done, [step])
        lacking = diagnosis.lacking_inputs(done, needed)
        if not lacking:
            diagnosis.check_lengths(done, needed, np.array([True]))
        missing = {f"{plan.steps[index].id} is missing.": rows for index, rows in lacking.items()}
        found = refusing | missing
        faults[id] = {reason: np.broadcast_to(found[reason], batch.size) for reason in found}
    return _Rating(done, results, faults)


def _impact(
    first: Quantity, second: Quantity, a: Floats, b: Floats, usable: Mask, names: Sequence[str]
) -> Impact:
    cases = np.flatnonzero(usable)
    if first.choices:
        return _class_impact(first, second, a[cases], b[cases], cases.tolist(), names)
    a, b = a[cases], carried(b[cases], second, first)
    steps = np.where(
        np.abs(b - a) <= cancellation.AGREEMENT * np.fmax(np.abs(a), np.abs(b)), 0, b - a
    )

    def movers(chosen: Mask) -> list[Mover]:
        places = np.flatnonzero(chosen)
        places = places[np.argsort(-np.abs(steps[places]), kind="stable")]
        rows = zip(cases[places].tolist(), a[places].tolist(), b[places].tolist(), strict=True)
        return [_mover(first, case, names[case], x, y) for case, x, y in rows]

    groups = movers(steps > 0), movers(steps < 0), movers(np.isnan(a) != np.isnan(b))
    return Impact(first.title, first.unit, *groups, len(cases) - sum(map(len, groups)))


def _mover(quantity: Quantity, case: int, name: str, *ends: float) -> Mover:
    old, new = (None if np.isnan(end) else end for end in ends)
    for digits in (4, 12):
        texts = [
            _UNDEFINED if x is None else amount_text(x, quantity.measure, digits)
            for x in (old, new)
        ]
        if texts[0] != texts[1]:
            break
    return Mover(case, name, old, new, " -> ".join(texts))


def _class_impact(
    first: Quantity, second: Quantity, a: Floats, b: Floats, cases: list[int], names: Sequence[str]
) -> Impact:
    old, new = (
        [_UNDEFINED if np.isnan(code) else quantity.choices[int(code)] for code in codes.tolist()]
        for quantity, codes in ((first, a), (second, b))
    )
    ladder = list(dict.fromkeys([*first.choices, *second.choices, _UNDEFINED]))
    # classify() lists its classes from the top. Other choices have no direction.
    parts = subterms(first.definition.term) if first.definition else ()
    is_class = any(part.operation == "classify" for part in parts)
    has_direction = is_class and first.choices == second.choices

    def gain(mover: Mover) -> int:
        if not has_direction or _UNDEFINED in (mover.old, mover.new):
            return 0
        return ladder.index(mover.old) - ladder.index(mover.new)

    rows = zip(cases, old, new, strict=True)
    movers = [Mover(case, names[case], x, y, f"{x} -> {y}") for case, x, y in rows if x != y]
    movers.sort(key=lambda mover: -abs(gain(mover)))
    pairs = Counter((mover.old, mover.new) for mover in movers)
    before, after = Counter(old), Counter(new)
    used = [word for word in ladder if before[word] or after[word]]
    return Impact(
        first.title,
        "",
        [mover for mover in movers if gain(mover) > 0],
        [mover for mover in movers if gain(mover) < 0],
        [mover for mover in movers if not gain(mover)],
        len(cases) - len(movers),
        {word: before[word] for word in used},
        {word: after[word] for word in used},
        [Move(x, y, pairs[x, y]) for x in used for y in used if pairs[x, y]],
        is_class,
    )
