"""The C source of an FMU: one file, with the formulas, the tables of the unit, and `fmi.c`."""

import math
import sys
from collections.abc import Iterator
from pathlib import Path

from heatkpi.export.code.c_formulas import comment_block, function, literal, source_blocks
from heatkpi.export.code.texts import heading
from heatkpi.export.fmu.references import References, items_of, type_of
from heatkpi.export.fmu.unit import Unit, Variable
from heatkpi.model.ranges import outermost, range_text

_MARK = "/* The tables of the unit are printed here. */"
_USAGE = """This is the whole source of an FMI 2.0 co-simulation unit. Compile it as C99 into a
shared library, without -ffast-math."""


def source(unit: Unit, guid: str) -> str:
    formulas = unit.formulas
    # The unit allocates the record, so it may hold arrays of any size.
    record = function("typedef struct", formulas.members(lambda sizes: True)) + " values;"
    fixed_part = Path(__file__).with_name("fmi.c").read_text("utf-8")
    blocks = [
        comment_block(heading(unit.interface, _USAGE)),
        *source_blocks(record, [formulas.code]),
        fixed_part.replace(_MARK, "\n\n".join(_tables(unit, guid))),
    ]
    return "\n\n".join(blocks)


def _tables(unit: Unit, guid: str) -> Iterator[str]:
    references = References(unit)
    durations = [each for each in unit.variables if each.role == "duration"]
    variables = [*unit.offered, *durations]
    checks = sorted(unit.checks, key=lambda check: check.kind != "warning")
    constants = {
        "HAS_TIME": int(bool(unit.time_axes)),
        "VARIABLES": len(variables),
        "OFFERED": len(unit.offered),
        "CHECKS": len(checks),
        "NUMBERS": references.numbers,
        "UNDEFINED_AS": references.undefined_as,
        "WARNING_COUNT": references.warning_count,
        "FIRST_WARNING": references.first_warning,
        "END": references.first_warning + len(unit.warnings),
    }
    yield f'#define GUID "{guid}"'
    yield function("enum", (f"{name} = {value}," for name, value in constants.items())) + ";"
    rows = (_row(unit, each, references.first.get(each.step, 0)) for each in variables)
    yield function("static const variable variables[] =", rows) + ";"
    starts = (", ".join(map(repr, each.start)) + "," for each in variables if _has_start(each))
    yield function("static const double starts[] =", [*starts, "0 /* The end. */"]) + ";"
    rows = (
        f"{{{c.kind.upper()}, {_offset(unit, c.step)}, {c.is_timed:d}, {literal(c.text)}}},"
        for c in checks
    )
    yield function("static const check checks[] =", rows) + ";"
    lines = [
        f"q->{unit.member(each.step)}[0] = seconds / {float(each.quantity.measure.scale)!r};"
        for each in durations
    ]
    head = "static void supply_durations(values *q, double seconds)"
    yield function(head, lines or ["(void)q, (void)seconds;"])
    pairs = ((unit.member(old), unit.member(new)) for old, new in unit.kept)
    lines = [f"memcpy(&q->{old}, &q->{new}, sizeof q->{old});" for old, new in pairs]
    yield function("static void keep(values *q)", lines or ["(void)q;"])


def _has_start(variable: Variable) -> bool:
    return any(map(math.isfinite, variable.start))


def _offset(unit: Unit, step: int) -> str:
    return f"offsetof(values, {unit.member(step)})"


def _row(unit: Unit, variable: Variable, reference: int) -> str:
    quantity, largest = variable.quantity, sys.float_info.max
    low, high = outermost(quantity.allowed)
    allowed = range_text(quantity.allowed, quantity.measure.stored) or "finite numbers"
    if quantity.choices:
        low, high = 0, len(quantity.choices) - 1
        allowed = ", ".join(f"{code} is {name}" for code, name in items_of(quantity).items())
    is_needed = variable.role in ("parameter", "input") and not variable.is_optional
    cells = [
        *(literal(quantity.id), variable.role.upper(), type_of(quantity).upper(), reference),
        *(_offset(unit, variable.step), variable.size),
        *map(int, (variable.is_timed, is_needed, _has_start(variable))),
        *(max(low, -largest), min(high, largest), literal(allowed)),
    ]
    return f"{{{', '.join(map(str, cells))}}},"
