"""The unit rules of the functions that work along axes."""

from dataclasses import replace

from heatkpi.errors import TextError
from heatkpi.ids import local_name
from heatkpi.language.functions import REDUCING
from heatkpi.model.terms import Term
from heatkpi.model.typecheck import typed
from heatkpi.model.typecheck.calls import Arguments, Rule
from heatkpi.model.typecheck.typed import ALWAYS, NEVER, Typed
from heatkpi.wording import listing, quoted, suggest


def _axes(given: Arguments, named: list[str], *parts: Typed) -> tuple[str, ...]:
    """The named axes, or else the only one that the parts run along."""
    present = typed.axes_of(parts)
    if len(set(named)) < len(named):
        raise TextError("an axis is named twice", "Remove one.")
    if named or len(present) == 1:
        return tuple(named or present)
    if not present:
        raise parts[0].fault(
            f"{given.name}() needs a series, and this is a single value",
            "Declare `axes` on the quantity. To compare single values, use Min and Max.",
        )
    names = sorted(map(local_name, present))
    raise parts[0].fault(
        f"this runs along {listing(names)}", f"Name the axis that {given.name}() works along."
    )


def _reduce(given: Arguments) -> Typed:
    value, where = given.values[0], given.where
    along = _axes(given, given.words(1), value, where)
    if given.name in ("mean", "minimum", "maximum"):
        return typed.operation(given.name, [typed.number(value), where], value, along=along)
    value = typed.number(value) if given.name == "sum" else typed.condition(value)
    masked = value
    if where is not ALWAYS:
        neutral = ALWAYS if given.name == "all" else NEVER
        masked = typed.operation("select", [where, value, ALWAYS, neutral], value)
    if given.name in ("any", "all"):
        name = "maximum" if given.name == "any" else "minimum"
        return typed.operation(name, [masked, ALWAYS], ALWAYS, along=along)
    total = typed.operation("sum", [masked], value if given.name == "sum" else None, along=along)
    # As many times the probe as there are places, so that a weighted mean has the weight 1.
    places = typed.probe_of(sorted(along), where.probe)
    return replace(total, probe=places * value.probe, weight=places * value.weight)


def _cumulative(given: Arguments) -> Typed:
    value = typed.without_temperature(given.values[0], "summed up")
    along = _axes(given, given.words(1), value)
    return typed.operation("cumsum", [value], value, along=along, axes=value.axes | set(along))


def _previous(given: Arguments) -> Typed:
    value, start = given.values[:2]
    only = list(given.scope.method.axes) if not value.axes else []
    along = _axes(given, given.words(2) or (only if len(only) == 1 else []), value)
    if along[0] in start.axes:
        raise start.fault(
            f"the start runs along {local_name(along[0])}, but only the first place has a start",
            "Give one value.",
        )
    if value.choices:
        typed.check_choices(start, value.choices, value.origin.name if value.origin else "x")
    parts, like = typed.alike([value, start], "use {} as the start of {}", given.leeway)
    axes = typed.axes_of(parts) | set(along)
    # In a cycle, the planner needs the other axes before it has planned the value.
    others = tuple(sorted(axes - set(along)))
    return typed.operation("previous", parts, like, options=others, along=along, axes=axes)


def _first(given: Arguments) -> Typed:
    value, matches = given.values[0], typed.condition(given.values[1])
    along = _axes(given, given.words(2), matches)
    return typed.operation("first", [value, matches], value, along=along)


def _quantile(given: Arguments) -> Typed:
    value = typed.number(given.values[0])
    share = typed.plain_number(given.values[1], "the share of a quantile")
    weights = typed.without_temperature(given.values[2], "a weight")
    along = _axes(given, given.words(3), value, weights)
    if share.axes & set(along):
        raise share.fault("the share runs along the same axis", "Give one share.")
    return typed.operation("quantile", [value, share, weights], value, along=along)


def _place(given: Arguments) -> Typed:
    along = tuple(given.words(0))
    if given.name == "position":
        term = Term("position", along=along)
        return Typed(term, axes=frozenset(along), probe=typed.probe_of(term))
    return Typed(Term("length", along=along), probe=typed.probe_of(list(along), ALWAYS.probe))


def _element(given: Arguments) -> Typed:
    value, (label,) = given.values[0], given.words(1)
    axes = [given.scope.axis_of(id) for id in sorted(value.axes)]
    owners = [axis for axis in axes if label in axis.labels]
    if len(owners) != 1:
        mend = suggest(label, [known for axis in axes for known in axis.labels])
        raise value.fault(f"{quoted(label)} is not the label of one of its axes", mend)
    place = typed.literal(owners[0].labels.index(label))
    return typed.operation("element", [value, place], value, along=(owners[0].id,))


def _looked_up(given: Arguments, x: Typed, xs: Typed, ys: Typed, along: tuple[str, ...]) -> Typed:
    is_step = given.name == "lookup"
    numbers = [typed.number(x), typed.number(xs)]
    (x, xs), _ = typed.alike(numbers, "look up {1} among {0}", given.leeway)
    ends = given.option("ends", "undefined")
    options = (
        given.option("below", ends),
        given.option("above", ends),
        given.option("order", "ascending"),
    )
    return typed.operation(
        "lookup" if is_step else "interp",
        [x, xs, ys if is_step else typed.number(ys), given.where],
        ys,
        options=options,
        along=along,
        axes=x.axes | (typed.axes_of([xs, ys, given.where]) - set(along)),
    )


def _lookup(given: Arguments) -> Typed:
    x, xs, ys = given.values
    named = given.option("axis", "")
    return _looked_up(given, x, xs, ys, _axes(given, [named] if named else [], xs))


def _bilinear(given: Arguments) -> Typed:
    x, y, xs, ys, table = given.values
    outer, inner = _axes(given, [], xs), _axes(given, [], ys)
    if outer == inner or set(outer) & y.axes:
        raise ys.fault("interp2() needs an axis for each side of the table", "Declare two axes.")
    return _looked_up(given, x, xs, _looked_up(given, y, ys, table, inner), outer)


def _binned(given: Arguments) -> Typed:
    weight, *sides = given.values
    if len(sides) % 2:
        raise sides[-1].fault("these values lack their centres", "Add the centres after them.")
    operands = [typed.without_temperature(weight, "summed up"), given.where]
    rows = _axes(given, [], weight, *sides[::2], given.where)
    along = list(rows)
    for values, centres in zip(sides[::2], sides[1::2], strict=True):
        (axis,) = _axes(given, [], centres)
        if axis in along:
            raise centres.fault("the centres need an axis of their own", "Declare another axis.")
        along.append(axis)
        numbers = [typed.number(values), typed.number(centres)]
        operands += typed.alike(numbers, "sort {1} into bins of {0}", given.leeway)[0]
    options = (given.option("ends", "undefined"),)
    return typed.operation(
        "binned", operands, weight, options=options, along=tuple(along), axes=frozenset(along[1:])
    )


def _classify(given: Arguments) -> Typed:
    numbers = [typed.number(value) for value in given.values]
    (value, limits), _ = typed.alike(numbers, "classify {1} by limits in {0}", given.leeway)
    along = _axes(given, [], limits)
    labels = given.scope.axis_of(along[0]).labels
    otherwise = given.option("otherwise", "")
    if not labels or along[0] in value.axes:
        raise limits.fault(
            "the limits need an axis of their own, with a label for each class",
            "Give that axis `labels`, the best class first.",
        )
    if otherwise in labels:
        raise limits.fault(f"the class {otherwise} has a limit already", "Remove `otherwise`.")
    options = ("open" if otherwise else "closed",)
    result = typed.operation("classify", [value, limits], options=options, along=along)
    return replace(result, choices=(*labels, otherwise) if otherwise else labels)


RULES: dict[str, Rule] = {
    **dict.fromkeys(REDUCING, _reduce),
    "cumsum": _cumulative,
    "previous": _previous,
    "first": _first,
    "quantile": _quantile,
    "position": _place,
    "length": _place,
    "at": _element,
    "interp": _lookup,
    "lookup": _lookup,
    "interp2": _bilinear,
    "binned": _binned,
    "classify": _classify,
}
