"""`export --to python`: one typed module that needs the standard library alone."""

from collections.abc import Iterator
from pathlib import Path

from heatkpi.engine.codegen import elementary, python, runtime, series_runtime
from heatkpi.export.code import python_interface
from heatkpi.export.code.interface import Interface, interface_of
from heatkpi.export.code.texts import (
    commented,
    heading,
    helpers_for,
    legend,
    table_lines,
    words_in,
    write_code,
)
from heatkpi.export.formats import Summary
from heatkpi.export.selection import Selection
from heatkpi.outputs.whole_files import check_target

_USAGE = """evaluate(inputs) takes a mapping from the ids in INPUTS to values, and gives one
from the ids in RESULTS. Numbers are in the units stated there, and a percentage is its fraction. A
choice is a text, and a series a list. None is absent. report(inputs) adds the warnings and the
steps."""
_HELPERS = [Path(str(module.__file__)) for module in (python_interface, runtime, series_runtime)]
_IMPORTS = {
    "bisect": ["bisect_right"],
    "collections.abc": ["Callable", "Iterable", "Iterator", "Mapping", "Sequence"],
    "decimal": ["Decimal"],
    "functools": ["partial"],
    "itertools": ["accumulate", "pairwise"],
    "math": ["isfinite"],
    "numbers": ["Real"],
    "typing": ["Any"],
}
_TYPES = {"METHOD": "dict[str, Any]", "WARNINGS": "list[dict[str, str]]", "UNUSED": "list[str]"}


def export(selection: Selection, path: Path) -> Summary:
    check_target(path, [".py"])
    interface = interface_of(selection)
    return write_code(interface, {path: _module(interface)}, path)


def _module(interface: Interface) -> str:
    formulas = python.functions(interface.program, lambda own: commented(interface.comment(own)))
    formulas = "".join(f"# {line}\n" for line in legend(interface)) + formulas
    helpers = helpers_for(f"{formulas} evaluate", _HELPERS, elementary.python)
    code = "\n\n\n".join([formulas, *helpers, _values(interface), "\n\n".join(_tables(interface))])
    used = words_in(code)
    imports = ["import math"] + [
        f"from {module} import {', '.join(name for name in names if name in used)}"
        for module, names in _IMPORTS.items()
        if used.intersection(names)
    ]
    opening = "\n".join(heading(interface, _USAGE)).replace("\\", "\\\\").replace('"', '\\"')
    head = [f'"""{opening}\n"""', "from __future__ import annotations", "\n".join(imports)]
    head.append('__all__ = ["INPUTS", "METHOD", "RESULTS", "InputError", "evaluate", "report"]')
    return "\n\n".join(head) + f"\n\n\n{code}\n"


def _values(interface: Interface) -> str:
    program = interface.program
    types = {
        each.name: "list[" * len(each.axes) + "float" + "]" * len(each.axes)
        for each in (*program.inputs, *program.computed)
    }
    types |= {each.name: "int" for each in program.places}
    for extent in program.extents.values():
        types |= {extent.size: "int", extent.known_size: "int"}
        types |= dict.fromkeys(extent.fits.values(), "float")
    summary = '"""The inputs, and all that `calculate` makes of them."""\n'
    lines = [summary, *(f"{name}: {type}" for name, type in types.items())]
    return "class Values:\n" + "\n".join(f"    {line}" for line in lines)


def _tables(interface: Interface) -> Iterator[str]:
    for name, table in interface.tables.items():
        type = _TYPES.get(name, "dict[str, dict[str, Any]]")
        yield f"{name}: {type} = " + "\n".join(table_lines(table, repr, "    "))
