"""`export --to c`: C99 with a header, and without allocation."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from heatkpi.engine.codegen import elementary
from heatkpi.engine.results.diagnosis import always_needed
from heatkpi.engine.results.outcome import edition_text
from heatkpi.errors import InputError
from heatkpi.export.code.c_formulas import Formulas, function, is_on_stack
from heatkpi.export.code.c_header import Api, api_of, header, opening
from heatkpi.export.code.interface import Interface, Record, interface_of
from heatkpi.export.code.texts import helpers_for, write_code
from heatkpi.export.formats import Summary
from heatkpi.export.selection import Selection
from heatkpi.outputs.whole_files import check_target

_HELPERS = [Path(__file__).with_name(name) for name in ("runtime.c", "series_runtime.c")]
_INCLUDES = """#include <float.h>
#include <math.h>
#include <string.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "Undefined values are NaN here. Compile without -ffast-math and -ffinite-math-only."
#endif"""
# C99 promises no more than 4095 bytes in a text.
_LONGEST_TEXT = 1000


def export(selection: Selection, path: Path) -> Summary:
    check_target(path, [".c", ".h"])
    if re.search(r"[\"'\\\x00-\x1f]|\?\?", path.name):
        raise InputError(f"C cannot include a file named {path.name!r}", "Choose a plain name.")
    interface = interface_of(selection, with_warnings=False)
    formulas = Formulas(interface)
    api = api_of(interface, formulas, path.stem)
    source = _Source(interface, formulas, api).text(path.with_suffix(".h").name)
    texts = {
        path.with_suffix(".c"): source,
        path.with_suffix(".h"): header(interface, formulas, api),
    }
    return write_code(interface, texts, path)


@dataclass(frozen=True)
class _Source:
    interface: Interface
    formulas: Formulas
    api: Api

    def text(self, header_name: str) -> str:
        api, plan, own = self.api, self.interface.plan, self.api.prefix
        facts = {"edition": edition_text(plan), "fingerprint": plan.fingerprint}
        functions = [
            self.formulas.code,
            "\n".join(f"const char {own}_{key}[] = {_text(text)};" for key, text in facts.items()),
            function(f"{own}_inputs {own}_no_inputs(void)", self._no_inputs()),
            *self._work_space(),
            *self._refusal(),
            function(api.evaluate, self._evaluate()),
        ]
        blocks = [
            opening(self.interface, api),
            f'#include "{header_name}"',
            _INCLUDES,
            function("typedef struct", self._members()) + " values;",
            *helpers_for("\n".join(functions), _HELPERS, elementary.c),
            *functions,
        ]
        return "\n\n".join(blocks) + "\n"

    def _members(self) -> Iterator[str]:
        for extent in self.interface.program.extents.values():
            yield f"size_t {extent.size}, {extent.known_size};"
            yield from (f"double {name};" for name in extent.fits.values())
        yield from (f"double {name};" for name in self.formulas.numbers)
        for name, sizes in self.formulas.arrays.items():
            places = self.formulas.product(sizes)
            yield f"double {name}[{places}];" if is_on_stack(sizes) else f"double *{name};"

    def _absent(self, about: Record) -> str:
        if "axes" in about:
            return "NULL"
        return f"{self.api.capitals}_NONE" if "choices" in about else "NAN"

    def _no_inputs(self) -> Iterator[str]:
        yield f"{self.api.prefix}_inputs in = {{0}};"
        for id, about in self.interface.inputs.items():
            yield f"in.{self.api.inputs[id]} = {self._absent(about)};"
        yield "return in;"

    def _work_space(self) -> Iterator[str]:
        api, formulas = self.api, self.formulas
        if not api.in_work:
            return
        head = f"static size_t lay_out(values *q, const {api.prefix}_inputs *in, double *work)"
        lines = ["size_t used = 0;", *(self._measuring() if api.lengths else ["(void)in;"])]
        for name in api.in_work:
            size = formulas.product(formulas.arrays[name])
            lines.append(f"q->{name} = work ? work + used : NULL; used += (size_t){size};")
        yield function(head, [*lines, "return used;"])
        yield function(api.work_size, ["values q;", "return lay_out(&q, in, NULL);"])

    def _measuring(self) -> Iterator[str]:
        for axis, extent in self.interface.program.extents.items():
            known = f"q->{extent.known_size}"
            yield f"{known} = in->{self.api.lengths[axis]};"
            for id, about in self.interface.inputs.items():
                if length := about.get("default_lengths", {}).get(axis):
                    yield f"if (!{known} && {self._is_absent(id, about)}) {known} = {length};"
            yield f"q->{extent.size} = {known} ? {known} : 1;"
            yield from (f"q->{name} = {known} == {n} ? 1 : NAN;" for n, name in extent.fits.items())

    def _is_absent(self, id: str, about: Record) -> str:
        member = f"in->{self.api.inputs[id]}"
        return {"NULL": f"!{member}", "NAN": f"isnan({member})"}.get(
            self._absent(about), f"{member} < 0"
        )

    def _refusal(self) -> Iterator[str]:
        api, own = self.api, self.api.prefix
        lines = ["out->message = message;", *(f"out->{n} = 0;" for n in api.lengths.values())]
        for id, about in self.interface.results.items():
            member, sizes = f"out->{api.results[id]}", self.formulas.arrays.get(about["name"])
            if sizes and is_on_stack(sizes):
                places = self.formulas.product(sizes)
                lines.append(f"for (size_t i = 0; i < {places}; i++) {member}[i] = NAN;")
            else:
                lines.append(f"{member} = {self._absent(about)};")
        parameters = f"{own}_results *out, {own}_status status, const char *message"
        yield function(
            f"static inline {own}_status give_up({parameters})", [*lines, "return status;"]
        )

    def _evaluate(self) -> Iterator[str]:
        api, interface = self.api, self.interface
        yield "values all, *q = &all;"
        if api.in_work:
            yield self._unless("!work", "there is no work space")
            yield "lay_out(q, in, work);"
        elif api.lengths:
            yield from self._measuring()
        elif not interface.inputs:
            yield "(void)in;"
        for axis, name in api.lengths.items():
            if most := interface.axes[axis].get("max_length"):
                yield self._unless(f"in->{name} > {most}", f"{axis} has at most {most} places")
        needed = self._always_needed()
        for id, about in interface.inputs.items():
            yield from self._taking(id, about, is_needed=id in needed)
        for id in needed:
            message = f"{id} is missing"
            yield self._unless(self._is_absent(id, interface.inputs[id]), message, "MISSING")
        yield from ("calculate(q);", "out->message = NULL;")
        for axis, name in api.lengths.items():
            yield f"out->{name} = q->{interface.program.extents[axis].size};"
        for id, about in interface.results.items():
            yield from self._giving(f"out->{api.results[id]}", about)
        yield f"return {api.capitals}_OK;"

    def _taking(self, id: str, about: Record, *, is_needed: bool) -> Iterator[str]:
        member, own = f"in->{self.api.inputs[id]}", f"q->{about['name']}"
        bounds = f"{about.get('low', '-DBL_MAX')}, {about.get('high', 'DBL_MAX')}"
        fault = f"{id} is outside its range ({self.interface.range_of(id) or 'finite numbers'})"
        if choices := about.get("choices"):
            bounds, fault = f"0, {len(choices) - 1}", f"{id} is not one of its choices"
        if sizes := self.formulas.arrays.get(about["name"]):
            for length in filter(None, map(self.api.lengths.get, about["axes"])):
                yield self._unless(
                    f"{member} && !in->{length}", f"{id} is given, but {length} is 0"
                )
            places = self.formulas.product(sizes)
            taken = f"take({own}, view({member}, {places}), {bounds}, {int(bool(choices))})"
            yield self._unless(f"!{taken}", fault)
            if order := about.get("order"):
                width, direction = self.formulas.size(sizes[-1]), 1 if order == "ascending" else -1
                kept = f"keeps_order(view({own}, {places}), {width}, {direction})"
                yield self._unless(f"!{kept}", f"{id} is not {order}")
        elif choices:
            yield self._unless(f"{member} < -1 || {member} >= {len(choices)}", fault)
            # If it cannot be NaN, the compiler reads the tables by the integer itself.
            yield f"{own} = {member};" if is_needed else f"{own} = from_choice({member});"
        else:
            yield self._unless(f"is_outside({member}, {bounds})", fault)
            yield f"{own} = {member};"

    def _giving(self, member: str, about: Record) -> Iterator[str]:
        own, sizes = f"q->{about['name']}", self.formulas.arrays.get(about["name"])
        if sizes is None:
            yield f"{member} = {'to_choice' if 'choices' in about else 'to_result'}({own});"
        elif is_on_stack(sizes):
            yield f"to_results({member}, {own}, {self.formulas.product(sizes)});"
        else:
            yield f"to_results({own}, {own}, {self.formulas.product(sizes)});"
            yield f"{member} = {own};"

    def _always_needed(self) -> list[str]:
        """Of a whole method, no input is: each case gets the results that its inputs allow."""
        plan, results = self.interface.plan, self.interface.results
        named = (step for step in plan.targets if "optional" not in results[plan.steps[step].id])
        ids = (plan.steps[step].id for step in always_needed(replace(plan, targets=(*named,))))
        return [id for id in ids if id in self.interface.inputs]

    def _unless(self, condition: str, message: str, status: str = "REFUSED") -> str:
        return (
            f"if ({condition}) return give_up(out, {self.api.capitals}_{status}, {_text(message)});"
        )


def _text(text: str) -> str:
    """A literal of UTF-8 bytes, in which no character has a meaning for the compiler."""
    data = text[:_LONGEST_TEXT].encode("utf-8", "replace")
    plain = (chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in data)
    return f'"{"".join(plain)}"'
