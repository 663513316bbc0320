"""Adapts a selection to a format that needs fixed axis lengths and lacks some operations."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from heatkpi.engine.plan import SCAN, Operation, Plan
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.errors import InputError
from heatkpi.export.example_inputs import example_lengths
from heatkpi.export.guessed_lengths import inputs_along
from heatkpi.export.selection import Selection
from heatkpi.ids import local_name
from heatkpi.model.objects import Axis
from heatkpi.operations import ROOTS
from heatkpi.wording import counted, listing

ROOT_OPERATIONS = (*ROOTS, "unknown")
LOOP_OPERATIONS = ("state", "loop")


@dataclass(frozen=True)
class Fixed:
    """`selection` has a length for each axis, and no result that needs a refused operation.

    `left_out` has the reason for each result that it lost. `notes` are sentences about
    these and about the lengths that were assumed, for the console and for the exported file.

    The `guessed` axes have their length from the examples. Neither the user nor the method chose
    it, so a format should refuse a case that has values on such an axis, but no series of that
    length.
    """

    selection: Selection
    left_out: dict[str, str]
    notes: tuple[str, ...]
    guessed: tuple[str, ...] = ()


def fixed(
    selection: Selection, to: str, refused: Collection[str] = (), exempt: Collection[int] = ()
) -> Fixed:
    """`to` names the format. Raises if a result that was asked for by name needs `refused`.

    The format has the operations at the `exempt` slots, whatever their names.
    """
    operations = enumerate(selection.plan.operations)
    slots = {slot for slot, each in operations if each.name in refused and slot not in exempt}
    causes = _causes(selection.plan, slots) if slots else {}
    left_out = {id: _reason(selection.plan, id, cause, to) for id, cause in causes.items()}
    if causes:
        selection = _without(selection, causes, left_out)
    typical = _typical_lengths(selection)
    guessed = _guessed_lengths(selection, typical, to)
    notes = [f"Left out: {reason}." for reason in left_out.values()]
    notes += [
        f"The axis {local_name(axis)} has its typical {counted(length, 'place')}. "
        f"For another number, export with --length {local_name(axis)}=N."
        for axis, length in typical.items()
    ]
    if guessed:
        flags = (f"--length {_flag_name(selection, axis)}={n}" for axis, n in guessed.items())
        notes.append(
            f"These lengths are taken from the method's examples: {' '.join(flags)}. "
            "A series of another length is refused. Export again with your own numbers."
        )
    lengths = {**selection.lengths, **typical, **guessed}
    return Fixed(replace(selection, lengths=lengths), left_out, tuple(notes), tuple(guessed))


def _flag_name(selection: Selection, axis: str) -> str:
    """The short name, unless it would set the length of another axis too."""
    namesakes = [each for each in selection.plan.axes if local_name(each) == local_name(axis)]
    return axis if len(namesakes) > 1 else local_name(axis)


def _causes(plan: Plan, refused: set[int]) -> dict[str, Operation]:
    """For each result that needs refused slots, the operation at the last of them."""
    results = (plan.steps[index] for index in plan.targets)
    needs = {step.id: refused & slots_behind(plan, [step.slot]) for step in results}
    return {id: plan.operations[max(slots)] for id, slots in needs.items() if slots}


def _reason(plan: Plan, id: str, cause: Operation, to: str) -> str:
    owner = plan.steps[cause.step].id
    what = "root()" if cause.name in ROOT_OPERATIONS else f"{cause.name}()"
    what = "previous() in a cycle" if cause.name in LOOP_OPERATIONS else what
    through = "" if owner == id else f" for {owner}"
    return f"{id} needs {what}{through}, which the {to} export does not have"


def _without(
    selection: Selection, causes: dict[str, Operation], reasons: dict[str, str]
) -> Selection:
    calculation = selection.calculation
    targets = tuple(id for id in calculation.request.targets if id not in causes)
    if named := [id for id in causes if id not in calculation.optional or not targets]:
        owners = dict.fromkeys(selection.plan.steps[causes[id].step].id for id in named)
        ways = [f"Leave out {listing(named)}", "export to python, js or c"]
        if owners.keys().isdisjoint(named):
            ways.insert(1, f"supply the value with --given {' '.join(owners)}")
        raise InputError("\n".join(reasons[id] for id in named), f"{', or '.join(ways)}.")
    calculation = replace(calculation, request=replace(calculation.request, targets=targets))
    plan = calculation.plan(selection.inputs, selection.optional)
    used = plan.supplied_ids
    return replace(
        selection,
        calculation=calculation,
        plan=plan,
        inputs=tuple(id for id in selection.inputs if id in used),
        optional=selection.optional & used,
        given=tuple(id for id in selection.given if id in used),
        lengths={axis: n for axis, n in selection.lengths.items() if axis in plan.axes},
    )


def _is_optional(selection: Selection, axis: str) -> bool:
    """Whether there are inputs along it, and a case may leave out all of them."""
    ids = {id for id in selection.inputs if axis in selection.catalogue.quantity(id).axes}
    return bool(ids) and ids <= selection.optional


def _open_axes(selection: Selection) -> list[Axis]:
    ids = (id for id in selection.plan.axes if id != SCAN and id not in selection.lengths)
    return [selection.catalogue.axis(id) for id in ids]


def _typical_lengths(selection: Selection) -> dict[str, int]:
    return {
        axis.id: min(axis.typical_length, axis.max_length or axis.typical_length)
        for axis in _open_axes(selection)
        if axis.typical_length
    }


def _guessed_lengths(selection: Selection, typical: Collection[str], to: str) -> dict[str, int]:
    axes = [axis for axis in _open_axes(selection) if axis.id not in typical]
    found = example_lengths(selection) if axes else {}
    # Without an input along the axis, no case could show that its length is another.
    found = {axis: n for axis, n in found.items() if inputs_along(selection.plan, axis)}
    if unknown := [axis for axis in axes if axis.id not in found]:
        names = [
            local_name(axis.id) + (f" ({axis.title})" if axis.title else "") for axis in unknown
        ]
        flags = dict.fromkeys(f"--length {local_name(axis.id)}=N" for axis in unknown)
        idle = [local_name(axis.id) for axis in unknown if _is_optional(selection, axis.id)]
        hint = f" If you will give no series along {listing(idle, 'or')}, 1 will do there."
        raise InputError(
            f"the {to} export needs a fixed number of places along {listing(names, most=20)}",
            f"Add {' '.join(flags)}, with your number for N.{hint * bool(idle)}",
        )
    return {axis.id: found[axis.id] for axis in axes}
