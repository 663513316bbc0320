"""`export --to c`: C99 with a header, and without allocation."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from heatkpi.engine.results.diagnosis import always_needed
from heatkpi.engine.results.outcome import edition_text
from heatkpi.errors import InputError
from heatkpi.export.code.c_formulas import Formulas, function, is_on_stack, literal, source_blocks
from heatkpi.export.code.c_header import Api, api_of, header, opening
from heatkpi.export.code.c_warnings import Warnings, warnings_of
from heatkpi.export.code.interface import Interface, Record, interface_of
from heatkpi.export.code.texts import write_code
from heatkpi.export.formats import Summary
from heatkpi.export.selection import Selection
from heatkpi.outputs.whole_files import check_target

# A message that refuses a case is cut off here, so that it stays a plain string literal.
_LONGEST_MESSAGE = 1000


def export(selection: Selection, path: Path) -> Summary:
    check_target(path, [".c", ".h"])
    if re.search(r"[\"'\\\x00-\x1f]|\?\?", path.name):
        raise InputError(f"C cannot include a file named {path.name!r}", "Choose a plain name.")
    interface = interface_of(selection, with_warnings=False)
    formulas = Formulas(interface)
    api = api_of(interface, formulas, path.stem)
    warnings = warnings_of(interface)
    source = _source(_Source(interface, formulas, api), warnings, path.with_suffix(".h").name)
    texts = {
        path.with_suffix(".c"): source,
        path.with_suffix(".h"): header(interface, formulas, api, warnings),
    }
    return write_code(interface, texts, path)


def _source(own: "_Source", warnings: Warnings, header_name: str) -> str:
    """The warnings have a program of their own, so they cost other callers no time or memory."""
    api, plan = own.api, own.interface.plan
    other = _Source(warnings.interface, warnings.formulas, api)
    facts = {"edition": edition_text(plan), "fingerprint": plan.fingerprint}
    constants = (f"const char {api.prefix}_{key}[] = {_text(text)};" for key, text in facts.items())
    functions = [
        own.formulas.code,
        "\n".join(constants),
        function(f"{api.prefix}_inputs {api.prefix}_no_inputs(void)", own.no_inputs()),
        *own.work_space(api.work_size),
        *own.refusal(),
        function(api.evaluate, own.evaluate()),
        other.record(),
        other.formulas.code,
        *(
            [*other.work_space(api.warnings_work_size)]
            or [function(api.warnings_work_size, ["(void)in;", "return 0;"])]
        ),
        *other.finding(warnings, own),
    ]
    blocks = [opening(own.interface, api), f'#include "{header_name}"']
    return "\n\n".join([*blocks, *source_blocks(own.record(), functions)]) + "\n"


@dataclass(frozen=True)
class _Source:
    """The functions that take a case from the caller to one program, and its results back."""

    interface: Interface
    formulas: Formulas
    api: Api

    def record(self) -> str:
        members = [*self.formulas.members()] or ["char none;"]
        return function("typedef struct", members) + f" {self.formulas.record};"

    @property
    def _inputs(self) -> dict[str, Record]:
        return {id: about for id, about in self.interface.inputs.items() if id in self.api.inputs}

    def _absent(self, about: Record) -> str:
        if "axes" in about:
            return "NULL"
        return f"{self.api.capitals}_NONE" if "choices" in about else "NAN"

    def no_inputs(self) -> Iterator[str]:
        yield f"{self.api.prefix}_inputs in = {{0}};"
        for id, about in self.interface.inputs.items():
            yield f"in.{self.api.inputs[id]} = {self._absent(about)};"
        yield "return in;"

    def work_space(self, size_function: str) -> Iterator[str]:
        api, formulas = self.api, self.formulas
        if not formulas.in_work:
            return
        name, record = f"{formulas.prefix}lay_out", formulas.record
        head = f"static size_t {name}({record} *q, const {api.prefix}_inputs *in, double *work)"
        lines = ["size_t used = 0;", *(self._measuring() if api.lengths else ["(void)in;"])]
        for array in formulas.in_work:
            size = formulas.product(formulas.arrays[array])
            lines.append(f"q->{array} = work ? work + used : NULL; used += (size_t){size};")
        yield function(head, [*lines, "return used;"])
        yield function(size_function, [f"{record} q;", f"return {name}(&q, in, NULL);"])

    def _measuring(self) -> Iterator[str]:
        for axis, extent in self.interface.program.extents.items():
            known = f"q->{extent.known_size}"
            yield f"{known} = in->{self.api.lengths[axis]};"
            for id, about in self._inputs.items():
                if length := about.get("default_lengths", {}).get(axis):
                    yield f"if (!{known} && {self._is_absent(id, about)}) {known} = {length};"
            yield f"q->{extent.size} = {known} ? {known} : 1;"
            yield from (f"q->{name} = {known} == {n} ? 1 : NAN;" for n, name in extent.fits.items())

    def _is_absent(self, id: str, about: Record) -> str:
        member = f"in->{self.api.inputs[id]}"
        return {"NULL": f"!{member}", "NAN": f"isnan({member})"}.get(
            self._absent(about), f"{member} < 0"
        )

    def refusal(self) -> Iterator[str]:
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

    def _calculating(self, needed: list[str]) -> Iterator[str]:
        """Checks the case and runs the program. The `needed` inputs must not be absent."""
        api, interface, formulas = self.api, self.interface, self.formulas
        yield f"{formulas.record} all, *q = &all;"
        if formulas.in_work:
            yield self._unless("!work", "there is no work space")
            yield f"{formulas.prefix}lay_out(q, in, work);"
        elif api.lengths:
            yield from self._measuring()
        elif not self._inputs:
            yield "(void)in;"
        for axis, name in api.lengths.items():
            if most := interface.axes[axis].get("max_length"):
                yield self._unless(f"in->{name} > {most}", f"{axis} has at most {most} places")
        for id, about in interface.inputs.items():
            if id in api.inputs:
                yield from self._taking(id, about, is_needed=id in needed)
            elif sizes := formulas.arrays.get(about["name"]):
                yield f"take(q->{about['name']}, view(NULL, {formulas.product(sizes)}), 0, 0, 0);"
            else:
                yield f"q->{about['name']} = NAN;"
        for id in needed:
            message = f"{id} is missing"
            yield self._unless(self._is_absent(id, interface.inputs[id]), message, "MISSING")
        yield from (f"{formulas.prefix}calculate(q);", "out->message = NULL;")

    def finding(self, warnings: Warnings, main: "_Source") -> Iterator[str]:
        own = self.api.prefix
        parameters = f"{own}_warnings *out, {own}_status status, const char *message"
        head = f"static inline {own}_status {self.formulas.prefix}give_up({parameters})"
        yield function(head, ["out->message = message;", "return status;"])
        lines = ["out->count = 0;", *([] if self.formulas.in_work else ["(void)work;"])]
        lines += self._calculating(main._always_needed())
        if warnings.flags:
            rows = enumerate(warnings.flags)
            entries = (f"{{{n}, {literal(w.id)}, {literal(w.text)}}}," for n, w in rows)
            yield function(f"static const {own}_warning all_warnings[] =", entries) + ";"
        for number, name in enumerate(warnings.variables):
            lines.append(f"if (q->{name} == 1) out->fired[out->count++] = all_warnings[{number}];")
        yield function(self.api.find_warnings, [*lines, f"return {self.api.capitals}_OK;"])

    def evaluate(self) -> Iterator[str]:
        api, interface = self.api, self.interface
        yield from self._calculating(self._always_needed())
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
        arguments = f"out, {self.api.capitals}_{status}, {_text(message)}"
        return f"if ({condition}) return {self.formulas.prefix}give_up({arguments});"


def _text(text: str) -> str:
    return literal(text[:_LONGEST_MESSAGE])
