"""The steps of a plan: in symbols, with numbers put in, or with places for them."""

from collections.abc import Callable

from heatkpi.engine.plan import Plan, Step
from heatkpi.language.measures import ONE, Conversion
from heatkpi.language.syntax import Expr, Span
from heatkpi.model.objects import Catalogue, Definition
from heatkpi.typeset.amounts import TIMES, amount
from heatkpi.typeset.formulas import DOT, Setter
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.tree import Math, Sign, Slot, Symbol


def step_definition(catalogue: Catalogue, step: Step) -> Definition | None:
    if not step.id or step.origin in ("supplied", "missing", "unknown"):
        return None
    if step.set_by:
        return catalogue.variant(step.set_by).changes[step.id].definition
    return catalogue.quantity(step.id).definition


def step_symbol(notation: Notation, step: Step) -> Symbol:
    return notation.symbol(step.id, step.overlays)


def step_formula(notation: Notation, step: Step) -> Math | None:
    definition = step_definition(notation.catalogue, step)
    return notation.formula(definition.tree, step.unit) if definition else None


def with_symbols(
    notation: Notation, plan: Plan, index: int, part: Expr | None = None
) -> Math | None:
    """As `step_formula`, but each symbol is marked if its value differs under an overlay."""
    return _put_in(notation, plan, index, lambda _: None, part, DOT)


def with_slots(notation: Notation, plan: Plan, index: int) -> Math | None:
    def slot(used: int) -> Math:
        return Slot(used, "never", step_symbol(notation, plan.steps[used]))

    return _put_in(notation, plan, index, slot, None)


def with_values(
    notation: Notation,
    plan: Plan,
    index: int,
    value_of: Callable[[int], float | None],
    part: Expr | None = None,
) -> Math | None:
    """A name without a value stays. `part` is a part of the formula to write in its place.

    A numerical value equation takes bare numbers, in the units that it names.
    """

    def value(used: int) -> Math | None:
        step, number = plan.steps[used], value_of(used)
        if number is None:
            return None
        if conversion := to_bare_number(plan.steps[index], step):
            return amount(conversion.of(number), ONE)
        return amount(number, step.unit, step.choices)

    return _put_in(notation, plan, index, value, part)


def to_bare_number(step: Step, operand: Step) -> Conversion | None:
    """How the formula of `step` takes an operand, if `numeric_in` names that operand."""
    unit = dict(step.numeric_in).get(operand.id)
    return Conversion.between(operand.unit.stored, unit) if unit else None


def _put_in(
    notation: Notation,
    plan: Plan,
    index: int,
    stand_in: Callable[[int], Math | None],
    part: Expr | None,
    times: Sign = TIMES,
) -> Math | None:
    """Between values the sign is ×, since a dot would read as part of a unit."""
    step = plan.steps[index]
    definition = step_definition(notation.catalogue, step)
    if definition is None:
        return None
    read: dict[tuple[str, Span | None], set[int]] = {}
    for use in step.all_uses:
        read.setdefault((plan.steps[use.step].id, use.span), set()).add(use.step)

    def put_in(id: str, spans: tuple[Span, ...]) -> Math | None:
        # Each entry of a table counts its spans from 0, so a span may stand for two steps.
        found = {used for span in spans for used in read.get((id, span), ())}
        if len(found) != 1:
            return None
        used = plan.steps[place := found.pop()]
        return (None if used.axes else stand_in(place)) or step_symbol(notation, used)

    setter = Setter(
        notation.catalogue, notation.symbol, step.unit, put_in, times, home=notation.home
    )
    return setter.whole(part or definition.tree)
