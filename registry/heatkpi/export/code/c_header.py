"""The header of exported C, and the names that it offers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from textwrap import wrap

from heatkpi.engine.codegen.names import Names, identifier
from heatkpi.export.code.c_formulas import Formulas, comment_block, function, is_on_stack
from heatkpi.export.code.c_warnings import Warnings
from heatkpi.export.code.interface import Interface, Record
from heatkpi.export.code.texts import WIDTH, commented, heading
from heatkpi.ids import Id, local_name

_USAGE = """Start from {0}_no_inputs(), set what you have, and call {0}_evaluate().
{0}_find_warnings() tells which of the method's warnings fire. Numbers are in
the units stated here, and a percentage is its fraction. A choice is one of its constants. A series
is an array with its last axis innermost, of a choice's constants too.

Absent or undefined is NAN for a number, {1}_NONE for a choice and NULL for a whole series. So do
not compile with -ffast-math. Nothing is allocated and no state is kept."""


@dataclass(frozen=True)
class Api:
    """`inputs`, `results` and `lengths` map ids to members. `in_work` lie in the work space."""

    prefix: str
    inputs: Mapping[str, str]
    results: Mapping[str, str]
    lengths: Mapping[str, str]
    in_work: tuple[str, ...]

    @property
    def capitals(self) -> str:
        return self.prefix.upper()

    @property
    def evaluate(self) -> str:
        own, work = self.prefix, ", double *work" if self.in_work else ""
        return f"{own}_status {own}_evaluate(const {own}_inputs *in, {own}_results *out{work})"

    @property
    def work_size(self) -> str:
        return f"size_t {self.prefix}_work_size(const {self.prefix}_inputs *in)"

    @property
    def find_warnings(self) -> str:
        own = self.prefix
        parameters = f"const {own}_inputs *in, {own}_warnings *out, double *work"
        return f"{own}_status {own}_find_warnings({parameters})"

    @property
    def warnings_work_size(self) -> str:
        return f"size_t {self.prefix}_warnings_work_size(const {self.prefix}_inputs *in)"


def api_of(interface: Interface, formulas: Formulas, stem: str) -> Api:
    home = Id(next(iter(interface.results))).method + "."
    names = Names()
    ids = dict.fromkeys([*interface.inputs, *interface.results])
    members = {id: names.new(id.removeprefix(home)) for id in ids}
    return Api(
        identifier(stem).rstrip("_"),
        {id: members[id] for id in interface.inputs},
        {id: members[id] for id in interface.results},
        {axis: names.new(extent.size) for axis, extent in interface.program.extents.items()},
        formulas.in_work,
    )


def opening(interface: Interface, api: Api) -> str:
    return comment_block(heading(interface, _USAGE.format(api.prefix, api.capitals)))


def header(interface: Interface, formulas: Formulas, api: Api, warnings: Warnings) -> str:
    own, capitals = api.prefix, api.capitals
    guard = f"HEATKPI_{capitals}_H_INCLUDED"
    statuses = [
        f"{capitals}_OK, /* A result is still undefined if its branch lacks an input. */",
        f"{capitals}_REFUSED, /* An input is not allowed. All results are undefined. */",
        f"{capitals}_MISSING /* An input that is always needed is absent. Likewise. */",
    ]
    inputs = [*_lengths(api, ": 0 if no series is given"), *_inputs(interface, api)]
    results = ["const char *message; /* Why the case was not computed, or NULL. */"]
    results += [*_lengths(api, ""), *_results(interface, formulas, api)]
    work = "/* How many doubles `work` must hold. The longer series of the results lie in it. */"
    blocks = [
        opening(interface, api),
        f"#ifndef {guard}\n#define {guard}\n\n#include <stddef.h>",
        '#ifdef __cplusplus\nextern "C" {\n#endif',
        f"extern const char {own}_edition[], {own}_fingerprint[];",
        function("typedef enum", statuses) + f" {own}_status;",
        "\n".join([f"enum {{ {capitals}_NONE = -1 }};", *_constants(interface, api)]),
        function("typedef struct", inputs or ["char none;"]) + f" {own}_inputs;",
        function("typedef struct", results) + f" {own}_results;",
        f"/* A case in which every input is absent. */\n{own}_inputs {own}_no_inputs(void);",
        *([f"{work}\n{api.work_size};"] if api.in_work else []),
        f"{api.evaluate};",
        *_warnings(api, warnings),
        "#ifdef __cplusplus\n}\n#endif\n\n#endif\n",
    ]
    return "\n\n".join(blocks)


def _warnings(api: Api, warnings: Warnings) -> Iterator[str]:
    own, count = api.prefix, len(warnings.flags)
    members = [
        "int number; /* Its place among all warnings of this file, from 0. */",
        "const char *quantity; /* The id of the quantity that it is about. */",
        "const char *text; /* As heatkpi prints it, in UTF-8. */",
    ]
    yield function("typedef struct", members) + f" {own}_warning;"
    members = [
        "const char *message; /* Why the case was not computed, or NULL. */",
        "size_t count; /* How many warnings fire. They are the first in `fired`. */",
        f"{own}_warning fired[{count or 1}];",
    ]
    yield function("typedef struct", members) + f" {own}_warnings;"
    remark = "/* How many doubles its `work` must hold. If that is 0, `work` may be NULL. */"
    lines = [f"Finds the warnings of a case. It gives the status that {own}_evaluate() gives."]
    lines += [f"{number}: {commented(flag.text)}" for number, flag in enumerate(warnings.flags)]
    lines += map(commented, warnings.notes)
    wrapped = [part for line in lines for part in wrap(line, WIDTH - 6, subsequent_indent="   ")]
    yield f"{comment_block(wrapped)}\n{api.find_warnings};"
    yield f"{remark}\n{api.warnings_work_size};"


def _lengths(api: Api, remark: str) -> Iterator[str]:
    for axis, name in api.lengths.items():
        yield f"size_t {name}; /* The length of the axis {local_name(axis)}{remark}. */"


def _inputs(interface: Interface, api: Api) -> Iterator[str]:
    for id, about in interface.inputs.items():
        type = "const double *" if "axes" in about else _single_type(about)
        yield f"{type}{api.inputs[id]}; {_remark(interface, id, about)}"


def _results(interface: Interface, formulas: Formulas, api: Api) -> Iterator[str]:
    for id, about in interface.results.items():
        name, sizes = api.results[id], formulas.arrays.get(about["name"])
        if sizes is None:
            member = _single_type(about) + name
        elif is_on_stack(sizes):
            member = f"double {name}[{formulas.product(sizes)}]"
        else:
            member = f"const double *{name}"
        yield f"{member}; {_remark(interface, id, about | {'optional': False})}"


def _single_type(about: Record) -> str:
    return "int " if "choices" in about else "double "


def _remark(interface: Interface, id: str, about: Record) -> str:
    lengths = interface.program.lengths
    axes = (f"{local_name(a)} ({lengths.get(a, 'any length')})" for a in about.get("axes", []))
    along = " and ".join(axes)
    title = f"{id}: {about['title']}" if "title" in about else id
    parts = [
        f"{title} [{about['unit']}]" if "unit" in about else title,
        interface.range_of(id),
        along and f"along {along}",
        about.get("optional") and "optional",
    ]
    return f"/* {commented(', '.join(filter(None, parts)))} */"


def _constants(interface: Interface, api: Api) -> Iterator[str]:
    names, members = Names(), {**api.inputs, **api.results}
    for id, about in (interface.inputs | interface.results).items():
        choices = [str(choice) for choice in about.get("choices", [])]
        words = (choice.replace("+", "_plus") for choice in choices)
        constants = [names.new(f"{api.capitals}_{members[id]}_{word}") for word in words]
        if not all(map(str.endswith, constants, (f"_{members[id]}_{each}" for each in choices))):
            # Their names alone would not tell <5 from >5.
            pairs = zip(constants, choices, strict=True)
            yield (
                function("enum", (f"{name}, /* {commented(text)} */" for name, text in pairs)) + ";"
            )
        elif constants:
            yield f"enum {{ {', '.join(constants)} }};"
