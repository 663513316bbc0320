"""Picks the quickest kernel for an operation. Where that cannot help, the plain one runs."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from heatkpi.engine.arrays import kernels
from heatkpi.engine.arrays.applying import computed
from heatkpi.engine.arrays.grid import FEW_VALUES, Floats
from heatkpi.engine.fast import conditions, folds
from heatkpi.engine.fast.conditions import Values, as_floats, largest
from heatkpi.engine.fast.layout import CASE, Layout, cut
from heatkpi.engine.fast.own_points import points_of
from heatkpi.engine.fast.shared_points import lines_of
from heatkpi.engine.fast.stages import LINES, ON_LINES, ON_POINTS, POINTS, TAKE, Stage, Staged
from heatkpi.engine.fast.tasks import Arithmetic, BySlot, Frame, Kernel
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.operations import COMPARISONS, OPERATIONS, Shape

_LONG_SERIES = 2_000


def is_pointwise(operation: Operation) -> bool:
    return operation.name in OPERATIONS and operation.op.shape is Shape.POINTWISE


def ufunc_of(operation: Operation) -> np.ufunc | None:
    if not is_pointwise(operation) or operation.op.is_condition:
        return None
    kernel = kernels.KERNELS[operation.name]
    return kernel if isinstance(kernel, np.ufunc) else None


def arithmetic_of(staged: Staged, slot: int) -> Arithmetic | None:
    """The quickest way to call the ufunc of an operation that has two operands."""
    operation = staged.operations[slot]
    if (ufunc := ufunc_of(operation)) is None or ufunc.nin != 2:
        return None
    if operation.name in conditions.LIMITS:
        return conditions.LIMITS[operation.name]
    # NumPy would add two booleans as a boolean.
    if not any(map(staged.has_floats, operation.operands)):
        return lambda a, b, out: ufunc(a, b, out=out, dtype=np.float64)
    return ufunc


def is_logic(staged: Staged, slot: int) -> bool:
    """Whether it is a closed select among 0 and 1, which can work on booleans alone."""
    operands, known = staged.operations[slot].operands, staged.known
    if staged.operations[slot].name != "select" or not is_closed(staged, slot):
        return False
    return all(s in known and not staged.dims[s] and known[s] in (0, 1) for s in operands[1::2])


def is_closed(staged: Staged, slot: int) -> bool:
    last = staged.known.get(staged.operations[slot].operands[-2])
    return last is not None and bool((last == 1).all())


@dataclass(frozen=True)
class _Size:
    """A bound on the magnitudes in a value: a product of sizes, some of earlier stages."""

    earlier: tuple[int, ...]
    own: tuple[int, ...]

    def __call__(self, frame: Frame, values: BySlot) -> float:
        size = 1.0
        for slot in self.earlier:
            size *= frame.size_of(slot)
        for slot in self.own:
            size *= largest(values[slot])
        return size


def _size_of(staged: Staged, term: int, stage: Stage) -> _Size:
    if staged.stages[term] < stage:
        return _Size((term,), ())
    factors = staged.factors(term)
    return _Size(factors, ()) if len(factors) > 1 else _Size((), factors)


def _sizes_of(staged: Staged, terms: Sequence[int], stage: Stage) -> list[_Size]:
    """Those that are cheapest to measure come first."""
    sizes = (_size_of(staged, term, stage) for term in terms)
    return sorted(sizes, key=lambda size: [len(staged.dims[slot]) for slot in size.own])


def sizes_of_terms(staged: Staged, slot: int) -> list[_Size]:
    """A term that cancels is no larger than the others together, so one need not be measured."""
    total, *terms = staged.operations[slot].operands
    parts, pending = list[int](), [total]
    while pending and len(parts) + len(pending) <= len(terms):
        made = staged.operations.get(part := pending.pop())
        if made and made.name in ("add", "subtract") and part not in terms:
            pending += made.operands
        else:
            parts.append(part)
    sizes = _sizes_of(staged, terms, staged.stages[slot])
    return (
        sizes[:-1] if len(terms) > 1 and not pending and sorted(parts) == sorted(terms) else sizes
    )


def kernel_of(staged: Staged, slot: int) -> tuple[Kernel, bool]:
    """The kernel, and whether its result stays in the array that it is given."""
    operation, layout = staged.operations[slot], staged.layout
    name, operands = operation.name, operation.operands
    if name == TAKE:
        return partial(_take, operands, layout.dim(CASE)), True
    if name == LINES:
        return partial(_lines, operation, layout), False
    if name == ON_LINES:
        return lambda frame, at, out: at[operands[0]].values(out, frame.scratch(out.shape)), True
    if name == POINTS:
        return partial(_points, operation, layout.grid.lengths[operation.along[0]]), False
    if name == ON_POINTS:
        return partial(_on_points, operation), True
    if name in _ALONG and len(operation.along) == 1 and is_plain_along(staged, slot):
        return partial(_ALONG[name], operation, layout.dim(operation.along[0])), True
    if ufunc := ufunc_of(operation):
        return partial(_unary, ufunc, operands[0]), True
    if name == "net":
        terms = [staged.parts_of(term, slot) for term in operands[1:]]
        sizes = sizes_of_terms(staged, slot)
        return _Net(operands[0], terms, sizes, slot in staged.clamped), True
    if name == "select" and not is_logic(staged, slot):
        return partial(_select, operation, layout), True
    if operation.op.elementary and staged.stages[slot] is Stage.CALL:
        return partial(_either, partial(_by_runs, operation, layout), operation, layout), False
    if name in COMPARISONS and all(staged.dims[each] for each in operands):
        size = _sizes_of(staged, operands, staged.stages[slot])[0]
        return partial(_compared, operation, layout, size), False
    if name == "sum" and len(operation.along) == 1:
        return partial(_sum, operation, layout, layout.dim(operation.along[0])), True
    quick: Callable[..., Values | None] | None = None
    if name in COMPARISONS:
        quick = partial(conditions.compared_with_number, name)
    elif name == "select":
        quick = conditions.select_truth
    elif name in conditions.KERNELS:
        quick = partial(_without_scratch, conditions.KERNELS[name])
    return partial(_either, quick, operation, layout), False


def _compared(
    operation: Operation, layout: Layout, size: _Size, frame: Frame, values: BySlot, scratch: Floats
) -> Values:
    a, b = operation.operands
    try:
        found = conditions.compared(
            operation.name, values[a], values[b], scratch, size(frame, values)
        )
    except FloatingPointError:
        found = None
    return _plain(operation, layout, values) if found is None else found


def _sum(
    operation: Operation, layout: Layout, dim: int, frame: Frame, values: BySlot, out: Floats
) -> Floats:
    series = values[operation.operands[0]]
    if frame.sparse_sum and dim == series.ndim - 1:
        np.copyto(out, frame.sparse_sum(series, frame.scratch))
        return out
    with suppress(FloatingPointError):
        if folds.sum_into(out, series, dim, frame.scratch):
            return out
    np.copyto(out, _plain(operation, layout, values))
    return out


def _without_scratch(kernel: Callable[..., Values | None], _: Floats, *operands: Values) -> Any:
    return kernel(*operands)


def _either(
    quick: Callable[..., Values | None] | None,
    operation: Operation,
    layout: Layout,
    frame: Frame,
    values: BySlot,
    scratch: Floats,
) -> Values:
    try:
        result = quick(scratch, *[values[slot] for slot in operation.operands]) if quick else None
    except FloatingPointError:
        result = None
    if result is None:
        result = _plain(operation, layout, values)
    # A select may pass on an operand, whose memory is used again after its last reader.
    if any(result is values[slot] for slot in operation.operands):
        result = result.copy()
    return result if result.shape == scratch.shape else np.broadcast_to(result, scratch.shape)


def _plain(operation: Operation, layout: Layout, values: BySlot) -> Floats:
    if is_pointwise(operation):
        operands = {slot: as_floats(values[slot]) for slot in operation.operands}
        return computed(operation, layout.grid, operands)
    operands = {slot: layout.to_grid(as_floats(values[slot])) for slot in operation.operands}
    if operation.op.shape is Shape.LOOK_UP:
        operands = {slot: np.ascontiguousarray(own) for slot, own in operands.items()}
    return np.ascontiguousarray(layout.from_grid(computed(operation, layout.grid, operands)))


def _unary(ufunc: np.ufunc, operand: int, frame: Frame, values: BySlot, out: Floats) -> Floats:
    try:
        ufunc(values[operand], out, dtype=np.float64)
    except FloatingPointError:
        out[np.isinf(out)] = np.nan
    return out


def _by_runs(operation: Operation, layout: Layout, scratch: Floats, x: Values) -> Floats | None:
    """A costly function of a series that changes seldom, such as the day in a year of hours."""
    series = as_floats(x).ravel()
    if x.size < _LONG_SERIES:
        return None
    changes = series[1:] != series[:-1]
    if np.count_nonzero(changes) > x.size // 8:
        return None
    edges = np.concatenate([[0], changes.nonzero()[0] + 1, [x.size]])
    heads = computed(operation, layout.grid, {operation.operands[0]: series[edges[:-1]]})
    return heads.repeat(edges[1:] - edges[:-1]).reshape(x.shape)


def _take(operands: tuple[int, ...], dim: int, frame: Frame, values: BySlot, out: Floats) -> Any:
    table, index = values[operands[0]], values[operands[1]].ravel()
    return table.take(index, axis=dim, mode="wrap", out=out if table.dtype == out.dtype else None)


def _lines(operation: Operation, layout: Layout, frame: Frame, values: BySlot, _: Floats) -> Any:
    operands = (layout.to_grid(as_floats(values[slot])) for slot in operation.operands)
    return lines_of(operation, layout.grid, *operands)


def _as_table(values: Values, points: int, cases: int) -> Floats:
    return np.broadcast_to(as_floats(values).reshape(-1, values.shape[-1]), (points, cases))


def _points(operation: Operation, points: int, frame: Frame, values: BySlot, _: Floats) -> Any:
    x, xs, where = (values[slot] for slot in operation.operands)
    xs, where = (_as_table(each, points, frame.cases) for each in (xs, where))
    return points_of(as_floats(x).reshape(-1, x.shape[-1]), xs, where, operation.options[0])


def _on_points(operation: Operation, frame: Frame, values: BySlot, out: Floats) -> Floats:
    points, ys = (values[slot] for slot in operation.operands)
    shape = points.lines.shape
    ys = _as_table(ys, len(points.width) - 1, frame.cases)
    points.values(ys, *operation.options[:2], out.reshape(shape), frame.scratch(shape))
    return out


def is_plain_along(staged: Staged, slot: int) -> bool:
    """Whether its series has several places, and all of them count."""
    operation = staged.operations[slot]
    if operation.name == "stack":
        return operation.along[0] in staged.dims[slot]
    series, other = operation.operands
    is_whole = other in staged.known and (
        operation.name == "element" or (staged.known[other] == 1).all()
    )
    return bool(is_whole) and operation.along[0] in staged.dims[series]


def _stack(operation: Operation, dim: int, frame: Frame, values: BySlot, out: Floats) -> Floats:
    for place, slot in enumerate(operation.operands):
        out[cut(dim, place, place + 1)] = values[slot]
    return out


def _element(operation: Operation, dim: int, frame: Frame, values: BySlot, out: Floats) -> Floats:
    series, place = (values[slot] for slot in operation.operands)
    out[...] = series.take([int(place.item())], dim)
    return out


def _extreme(operation: Operation, dim: int, frame: Frame, values: BySlot, out: Floats) -> Floats:
    out[...] = folds.JOINS[operation.name].reduce(values[operation.operands[0]], dim, keepdims=True)
    return out


_ALONG = {"stack": _stack, "element": _element, "minimum": _extreme, "maximum": _extreme}


def _select(
    operation: Operation, layout: Layout, frame: Frame, values: BySlot, out: Floats
) -> Floats:
    branches = [values[slot] for slot in operation.operands]
    result = conditions.select(out, frame.scratch(out.shape), *branches)
    if result is not out:
        np.copyto(out, _plain(operation, layout, values) if result is None else result)
    return out


@dataclass(frozen=True)
class _Net:
    """A place's noise is at most that of the largest term of all, and few totals are so small.

    Each of the `terms` is a product of slots. If it `is_clamped`, no negative total matters.
    """

    total: int
    terms: list[tuple[int, ...]]
    sizes: list[_Size]
    is_clamped: bool

    def __call__(self, frame: Frame, values: BySlot, out: Floats) -> Floats:
        if (total := values[self.total]) is not out:
            np.copyto(out, total)
        bound = 2 * NOISE * sum([size(frame, values) for size in self.sizes])
        if out.size <= FEW_VALUES and out.item(out.argmin()) > bound:
            return out
        # As unsigned integers, the floats from 0 up come first, and in their order.
        if self.is_clamped:
            least = np.minimum.reduce(out.view(np.uint64), None).view(np.float64)
            if least > bound or least < 0:
                return out
        below, above = out < -bound, out > bound
        if np.count_nonzero(below) + np.count_nonzero(above) == out.size:
            return out
        near = ((below == above) & (out != 0)).ravel().nonzero()[0]
        if len(near):
            places = np.unravel_index(near, out.shape) if len(near) <= out.size // 16 else ()
            terms = (_product([_at(values[s], places) for s in own]) for own in self.terms)
            out[places] = kernels.net(out[places], *terms)
        return out


def _at(values: Values, places: tuple[Values, ...]) -> Floats:
    """Along a dimension of the size 1, each place is the first. Without places, it gives all."""
    index = tuple(own if size > 1 else 0 for own, size in zip(places, values.shape, strict=False))
    return np.asarray(values[index], np.float64)


def _product(factors: list[Floats]) -> Floats:
    if len(factors) == 1:
        return factors[0]
    with np.errstate(over="ignore"):
        product = factors[0] * factors[1]
    return np.where(np.isinf(product), np.nan, product)
