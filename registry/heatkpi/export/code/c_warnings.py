"""The second program of exported C, which finds the warnings of a case."""

from dataclasses import dataclass, replace

from heatkpi.engine.codegen.program import program_of
from heatkpi.export.code.c_formulas import Formulas
from heatkpi.export.code.interface import Interface
from heatkpi.export.plan_writer import PlanWriter
from heatkpi.export.warning_flags import WarningFlag, add_flags
from heatkpi.ids import Id
from heatkpi.wording import listing


@dataclass(frozen=True)
class Warnings:
    """`variables` has the name of each flag in the program. `notes` are for the header."""

    interface: Interface
    formulas: Formulas
    flags: tuple[WarningFlag, ...]
    variables: tuple[str, ...]
    notes: tuple[str, ...]


def warnings_of(main: Interface) -> Warnings:
    """`main` is the program of the results, and has the same axes."""
    selection, first_added = main.selection, len(main.selection.plan.steps)
    writer = PlanWriter(selection.plan)
    flags = add_flags(writer, open_axes=main.program.extents).warnings
    ends = [
        writer.new_step(f"{flag.id}_warns", f"Whether to warn: {flag.text}", (), flag.slot)
        for flag in flags
    ]
    # A target gives its method's name, which the names of the variables then leave out.
    home = Id(next(iter(main.results))).method
    ends = ends or [writer.new_step(f"{home}.warns", "There are no warnings", (), writer.no)]
    plan = replace(writer.plan(), targets=(*ends,), extras=(), warnings=())
    interface = Interface(selection, plan, program_of(plan, main.program.lengths), {})
    names = [interface.name_of(plan.steps[step]) for step in ends[: len(flags)]]
    absent = [id for id in interface.inputs if id not in main.inputs]
    note = f"Only warnings read {listing(absent, most=len(absent))}. To supply such an input, "
    notes = [f"{note}export with --given."] if absent else []
    formulas = Formulas(interface, "warning_", first_added)
    return Warnings(interface, formulas, flags, (*names,), (*notes,))
