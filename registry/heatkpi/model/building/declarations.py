"""Reads the declaration of each quantity, before any formula is read."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace

from heatkpi.errors import TextError
from heatkpi.ids import Id
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import AtBoundaryEntry, QuantityEntry, RangeEntry
from heatkpi.language.measures import ONE, OwnUnits, Unit
from heatkpi.language.nodes import Items, Node, Pairs, Scalar, comma_separated, plain, text_of
from heatkpi.language.numbers import read_amount
from heatkpi.language.parser import RESERVED
from heatkpi.language.shapes import Entry
from heatkpi.language.translations import Prose
from heatkpi.language.units import in_unit, read_kind, read_unit
from heatkpi.model.building.structure import distinct, known, read_number
from heatkpi.model.objects import TRUTH, Method, Quantity, Range, Role
from heatkpi.model.ranges import LARGEST_USUAL_RATIO, is_outside, range_fault
from heatkpi.wording import one_line, quoted

AxisFinder = Callable[[Scalar], str | None]

_DEFINING = {"expr": None, "value": None, "by": (), "values": None, "default": None}
_NUMERIC_KEYS = ("unit", "kind", "range", "typical", "round_to", "shown_to", "order")


@dataclass(frozen=True)
class Declared:
    """`has_type` is false if a fault hides the unit: formulas that use it are then not checked."""

    quantity: Quantity
    entry: QuantityEntry | None
    has_type: bool


def declare(
    method: Method, name: Scalar, entry: QuantityEntry | None, axis: AxisFinder, faults: Faults
) -> Iterator[Declared]:
    """One quantity, or one for each of its boundaries."""
    bare = Quantity(f"{method.name}.{name.text}", name.text, name.place)
    if name.text in RESERVED:
        faults.add(name, f"{name.text} is a word of the formula language", "Choose another name.")
    if entry is None:
        yield Declared(bare, None, False)
        return
    reports_before = faults.reports
    typed = replace(
        bare,
        measure=_measure(name.text, entry, method.units, faults),
        choices=_choices(entry, faults),
        axes=_axes(entry, axis, faults),
    )
    typed = replace(typed, choice_titles=_choice_titles(entry, typed.choices, faults))
    has_type = faults.reports == reports_before and len(typed.axes) == len(entry.axes)
    has_type &= entry.is_sound or bool(entry.unit or entry.choices)
    typed = replace(typed, differs_from=tuple(_differences(entry, faults)))
    for id, boundary, own in _per_boundary(method, bare.id, entry, faults):
        quantity = replace(
            typed,
            id=id,
            role=_role(name.text, own, faults),
            title=text_of(own.title),
            # In double quotes, \theta begins with a tab. It is kept, so that check can report it.
            symbol=own.symbol.text.lstrip(" ").rstrip() if own.symbol else "",
            description=text_of(own.description),
            order=text_of(own.order),
            headers=tuple(map(text_of, own.headers)),
            boundary=boundary,
            ref=text_of(own.ref),
            number=read_number(own.number, faults),
            also_called=tuple(one_line(name.text) for name in own.also_called),
            evidence=text_of(own.evidence),
        )
        yield Declared(
            _with_numbers(quantity, own, faults) if has_type else quantity, own, has_type
        )


def number_in(node: Node, unit: Unit) -> float:
    if not isinstance(node, Scalar):
        raise TextError("one number must stand here", "Remove the brackets.")
    return in_unit(read_amount(node.text, point_only=True), unit)


def notice_bare_percent(word: Scalar, quantity: Quantity, faults: Faults) -> None:
    amount = read_amount(word.text)
    if quantity.measure.is_percent and not amount.unit and abs(amount.number) > LARGEST_USUAL_RATIO:
        reading = f"{amount.number} is the fraction, that is {amount.number * 100:f} %"
        faults.notices[f"{word.place}: {quantity.name}: {reading}. Add % if you mean percent"] = (
            None
        )


def _measure(name: str, entry: QuantityEntry, own: OwnUnits, faults: Faults) -> Unit:
    unit = ONE.with_own(own)
    if entry.unit:
        with faults.about(entry.unit, name):
            unit = read_unit(entry.unit.text, own)
    if entry.kind:
        with faults.about(entry.kind, name):
            kind = read_kind(entry.kind.text)
            if kind.clashes_with(unit.kind):
                raise TextError(f"its unit says {unit.kind}, and its kind {kind}", "Remove one.")
            unit = unit.with_kind(kind)
    return unit


def _differences(entry: QuantityEntry, faults: Faults) -> Iterator[tuple[str, str]]:
    """The other KPI is not looked up, because a text for readers must not load its method."""
    for other, text in entry.differs_from:
        parts = Id(other.text).parts
        if len(parts) < 2 or not all(part.isidentifier() for part in parts):
            faults.add(other, f"{quoted(other.text)} is not a full id", "Write METHOD.NAME.")
        else:
            yield other.text, text_of(text)


def _choices(entry: QuantityEntry, faults: Faults) -> tuple[str, ...]:
    choices = distinct(entry.choices, faults)
    expression = entry.node.get("choices") if isinstance(entry.node, Pairs) else None
    if isinstance(expression, Items | Pairs) and not plain(expression):
        faults.add(expression, "the list of choices is empty", "Name them, or remove the key.")
    if isinstance(expression, Scalar) and "," in expression.text:
        faults.add(expression, "the choices lack their brackets", f"Write [{expression.text}].")
    for key in _NUMERIC_KEYS if choices else ():
        value = getattr(entry, key)
        if value and not (key == "unit" and value.text == "-"):
            faults.add(value.place, f"a choice cannot have `{key}`", "Remove it.")
    return TRUTH if sorted(choice.lower() for choice in choices) == list(TRUTH) else choices


def _choice_titles(
    entry: QuantityEntry, choices: tuple[str, ...], faults: Faults
) -> tuple[str, ...]:
    listed = entry.node.get("choices") if isinstance(entry.node, Pairs) else None
    if not isinstance(listed, Pairs):
        return ()
    titles = {
        text_of(word).lower() if choices == TRUTH else text_of(word): one_line(title.text)
        for word, node in listed.pairs
        if (title := Prose().read(node, word.text, faults))
    }
    return tuple(titles.get(choice, "") for choice in choices)


def _axes(entry: QuantityEntry, axis: AxisFinder, faults: Faults) -> tuple[str, ...]:
    distinct(entry.axes, faults)
    if entry.order and len(entry.axes) != 1:
        faults.add(entry.order, "`order` needs exactly one axis", "Add `axes`, or remove `order`.")
    return tuple(dict.fromkeys(id for word in entry.axes if (id := axis(word))))


def _per_boundary(
    method: Method, id: str, entry: QuantityEntry, faults: Faults
) -> Iterator[tuple[str, str, QuantityEntry]]:
    if not (entry.boundaries or entry.at):
        words = [entry.boundary] if entry.boundary else []
        yield id, "".join(known(words, method.boundaries, "boundary", faults)), entry
        return
    if entry.boundary:
        faults.add(
            entry.boundary,
            "a quantity has one `boundary`, or exists per boundary with `boundaries` and `at`",
            "Remove `boundary`.",
        )
    differences = [(word, own) for key, own in entry.at for word in comma_separated(key)]
    names = known(entry.boundaries, method.boundaries, "boundary", faults)
    listed = known((key for key, _ in differences), names or method.boundaries, "boundary", faults)
    by_name = {key.text: difference for key, difference in differences}
    for boundary in names or listed:
        yield f"{id}.{boundary}", boundary, _overridden(entry, by_name.get(boundary))


def _overridden(entry: QuantityEntry, difference: AtBoundaryEntry | None) -> QuantityEntry:
    if difference is None:
        return entry
    keys = {field.name for field in fields(difference)} - {field.name for field in fields(Entry)}
    changes = {key: value for key in keys if (value := getattr(difference, key))}
    changes["warnings"] = entry.warnings + difference.warnings
    changes["accept"] = entry.accept + difference.accept
    # A formula of its own does not take over `numeric_in` or `number` from the one it replaces.
    if difference.numeric_in is not None or (_DEFINING.keys() & changes and _is_defined(entry)):
        changes["numeric_in"] = difference.numeric_in
    if _DEFINING.keys() & changes and _is_defined(entry):
        changes["number"] = difference.number
    return replace(entry, **{**(_DEFINING if _DEFINING.keys() & changes else {}), **changes})


def _is_defined(entry: QuantityEntry) -> bool:
    return any(getattr(entry, key) for key in _DEFINING)


def _role(name: str, entry: QuantityEntry, faults: Faults) -> Role:
    if entry.default and (entry.expr or entry.value or entry.values):
        faults.add(
            entry.default,
            f"{name} is no input, so it cannot have a `default`",
            "Remove it: any quantity can be supplied.",
        )
    if entry.differs_from and not (entry.expr or entry.value or entry.values):
        faults.add(
            entry.differs_from[0][0],
            f"{name} is an input, so it cannot have `differs_from`",
            "Say how it differs in its `description`.",
        )
    if entry.applies_when and not (entry.expr or entry.value or entry.values):
        faults.add(
            entry.applies_when,
            f"{name} is an input, so it cannot have `applies_when`",
            "Put it on the results. An input is needed only where a result that reads it applies.",
        )
    if entry.number and not _is_defined(entry):
        faults.add(
            entry.number,
            f"{name} is an input, so it cannot have a `number`",
            "Say under `ref` where the source has it.",
        )
    if entry.values or entry.by:
        return "table"
    return "formula" if entry.expr else "parameter" if entry.value else "input"


def _with_numbers(quantity: Quantity, entry: QuantityEntry, faults: Faults) -> Quantity:
    if entry.range:
        quantity = replace(quantity, range=_range(quantity, entry.range, faults))
    if entry.typical:
        with faults.about(entry.typical, quantity.name):
            quantity = replace(quantity, typical=_typical(quantity, entry.typical))
    if entry.round_to:
        with faults.about(entry.round_to, quantity.name):
            quantity = replace(quantity, round_to=_rounding_step(quantity, entry.round_to))
    if entry.shown_to:
        with faults.about(entry.shown_to, quantity.name):
            quantity = replace(quantity, shown_to=_step(quantity, entry.shown_to))
    return quantity


def _range(quantity: Quantity, entry: RangeEntry, faults: Faults) -> Range:
    ends: list[float | None] = [None, None]
    for index, (closed, open) in enumerate([(entry.min, entry.above), (entry.max, entry.below)]):
        if closed and open:
            faults.add(open, f"{quantity.name}: the range has this end twice", "Remove one.")
        if word := closed or open:
            with faults.about(word, quantity.name):
                ends[index] = number_in(word, quantity.measure)
                notice_bare_percent(word, quantity, faults)
    low, high = ends
    is_open = bool(entry.above or entry.below)
    if low is not None and high is not None and (low > high or (low == high and is_open)):
        faults.add(entry.node, f"{quantity.name}: no value fits this range", "Check both ends.")
        return Range()
    return Range(low, high, bool(entry.above), bool(entry.below))


def _typical(quantity: Quantity, node: Node) -> tuple[float, float]:
    ends: list[Node | None] = [node, node]
    if isinstance(node, Items):
        ends = list(node.items)
    elif isinstance(node, Pairs):
        ends = [node.get("min"), node.get("max")] if len(node.pairs) == 2 else []
    values = sorted(number_in(end, quantity.measure) for end in ends if end)
    if len(values) != 2:
        raise TextError("cannot read `typical`", "Write one value, or [low, high].")
    closed = replace(quantity.range, low_is_open=False, high_is_open=False)
    for value in values:
        if is_outside(value, closed):
            raise TextError(*range_fault(value, quantity.range, quantity.measure))
    return values[0], values[1]


def _rounding_step(quantity: Quantity, word: Scalar) -> float:
    if quantity.role != "formula":
        raise TextError("only a formula can be rounded", "Remove `round_to`.")
    return _step(quantity, word)


def _step(quantity: Quantity, word: Scalar) -> float:
    if quantity.measure.is_percent and not read_amount(word.text).unit:
        raise TextError("a bare step is a fraction here", "Write it in percent, such as 1 %.")
    step = number_in(word, replace(quantity.measure, zero=None))
    if step <= 0:
        raise TextError("the step must be above 0", "Write 1 for whole numbers, or 0.1 for tenths.")
    return step
