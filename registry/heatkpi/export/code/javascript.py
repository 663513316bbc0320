"""`export --to js`: an ES module with its type declarations."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from heatkpi.engine.codegen import elementary, tree
from heatkpi.engine.codegen.printing import Argument, Printer
from heatkpi.export.code.interface import Interface, interface_of
from heatkpi.export.code.texts import (
    commented,
    heading,
    helpers_for,
    legend,
    table_lines,
    write_code,
)
from heatkpi.export.formats import Summary
from heatkpi.export.selection import Selection
from heatkpi.operations import Elementary
from heatkpi.outputs.whole_files import check_target

_USAGE = """evaluate(inputs) takes an object with the ids in INPUTS, and gives one with the ids in
RESULTS. Numbers are in the units stated there, and a percentage is its fraction. A choice is a
text, and a series an array. null is absent. report(inputs) adds the warnings and the steps."""
_FOLDER = Path(__file__).parent
_HELPERS = [_FOLDER / f"{name}.js" for name in ("interface", "runtime", "series_runtime")]
_OFFERED = "{ evaluate, report, InputError, INPUTS, METHOD, RESULTS }"
_DECLARATIONS = {".js": ".d.ts", ".mjs": ".d.mts"}


def export(selection: Selection, path: Path) -> Summary:
    check_target(path, _DECLARATIONS)
    interface, types = interface_of(selection), path.with_suffix(_DECLARATIONS[path.suffix.lower()])
    return write_code(interface, {path: _module(interface), types: _declarations(interface)}, path)


def expression(selection: Selection) -> str:
    """The module's exports as one expression, because a local page cannot load modules."""
    return f'(() => {{\n"use strict";\n{_code(interface_of(selection))}\nreturn {_OFFERED};\n}})()'


class _JavaScript(Printer):
    undefined = "NaN"

    def number(self, value: float) -> str:
        return super().number(value).removesuffix(".0")

    def function(self, name: str) -> str:
        return re.sub("_(.)", lambda found: found[1].upper(), name)

    def argument(self, node: Argument) -> str:
        match node:
            case tree.Lazy(operand):
                return f"() => {self.text(operand)}"
            case tree.Many(elements):
                return f"[{', '.join(map(self.text, elements))}]"
            case tree.Vector(loops, element):
                if node.whole and not loops[0].may_be_empty:
                    return self.member + node.whole.name
                flat = f".flat({len(loops) - 1})" if len(loops) > 1 else ""
                return self.looped(loops, element) + flat
        return "null"

    def looped(self, loops: tuple[tree.Loop, ...], element: tree.Node) -> str:
        text = self.text(element)
        for loop in reversed(loops):
            text = f"each({self.size(loop.size)}, ({loop.counter}) => {text})"
        return text


_PRINTER = _JavaScript()


def _module(interface: Interface) -> str:
    return f"{_opening(interface)}\n\n{_code(interface)}\n\nexport {_OFFERED};\n"


def _opening(interface: Interface) -> str:
    return "\n".join(f"// {line}".rstrip() for line in heading(interface, _USAGE))


def _code(interface: Interface) -> str:
    program = interface.program
    opening = [*(f"// {line}" for line in legend(interface)), "function calculate(q) {"]
    blocks = [[*opening, *_body(interface, program.statements), "}"]]
    for residual in program.residuals:
        head = [f"function {residual.name}(q, x) {{", f"  q.{residual.unknown.name} = x;"]
        result = f"  return {_PRINTER.text(residual.result)};"
        blocks.append([*head, *_body(interface, residual.statements), result, "}"])
    formulas = "\n\n".join(map("\n".join, blocks))
    tables = (
        f"const {name} = " + "\n".join(table_lines(table, _literal, "  ")) + ";"
        for name, table in interface.tables.items()
    )
    helpers = helpers_for(f"{formulas} evaluate", _HELPERS, _elementary)
    return "\n\n".join([formulas, *helpers, *tables])


def _elementary(about: Elementary) -> str:
    return elementary.javascript(about, _PRINTER.function(about.helper))


def _body(interface: Interface, statements: Iterable[tree.Line]) -> Iterator[str]:
    for statement in statements:
        if isinstance(statement, tree.Sweep):
            i, size = statement.loop.counter, _PRINTER.size(statement.loop.size)
            yield f"  for (let {i} = 0; {i} < {size}; {i}++) {{"
            yield from (f"  {line}" for line in _body(interface, statement.statements))
            yield "  }"
            continue
        if comment := interface.comment(statement):
            yield f"  // {commented(comment)}"
        value = _PRINTER.looped(statement.loops, statement.value)
        yield f"  {_PRINTER.text(tree.Read(statement.variable, statement.place))} = {value};"


def _literal(value: Any) -> str:
    """Safe inside a script element too."""
    return json.dumps(value).replace("<", "\\u003c")


def _declarations(interface: Interface) -> str:
    inputs = _members(interface, is_input=True)
    results = _members(interface, is_input=False)
    shared = (_FOLDER / "interface.d.ts").read_text("utf-8")
    return (
        f"{_opening(interface)}\n\nexport interface Inputs {{\n{inputs}}}\n\n"
        f"export interface Results {{\n{results}}}\n\n{shared}"
    )


def _members(interface: Interface, *, is_input: bool) -> str:
    lines = []
    for id, about in (interface.inputs if is_input else interface.results).items():
        type = " | ".join(map(_literal, about.get("choices", []))) or "number"
        type += " | null" if is_input or "choices" in about else ""
        if axes := about.get("axes"):
            array = "ArrayLike<" if is_input else "Array<"
            type += f" | {array * len(axes)}{type}{'>' * len(axes)}"
        unit = f"[{about['unit']}]" if "unit" in about else ""
        remarks = [about.get("title"), unit, interface.range_of(id)]
        if remark := commented(" ".join(filter(None, remarks))):
            lines.append(f"  /** {remark} */\n")
        lines.append(f"  {_literal(id)}{'?' * (is_input or 'optional' in about)}: {type};\n")
    return "".join(lines)
