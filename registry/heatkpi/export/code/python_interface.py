"""The part of an exported Python module that reads inputs and reports results.

It is copied into that module, whose tables and formulas take the place of the first lines here.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import pairwise
from math import isfinite
from numbers import Real
from typing import Any

from heatkpi.engine.codegen.python import Values
from heatkpi.engine.codegen.runtime import NAN, is_close

INPUTS: dict[str, dict[str, Any]] = {}
RESULTS: dict[str, dict[str, Any]] = {}
AXES: dict[str, dict[str, Any]] = {}
STEPS: dict[str, dict[str, Any]] = {}
WARNINGS: list[dict[str, str]] = []
UNUSED: list[str] = []
calculate: Callable[[Values], None] = lambda q: None  # noqa: E731


class InputError(ValueError):
    """An input is unknown, missing or cannot be used."""


def evaluate(inputs: Mapping[str, Any]) -> dict[str, Any]:
    """The results for one case. An undefined number is NaN, and an undefined choice is None."""
    case = Case(inputs)
    if case.errors:
        faults = "".join(f"{id}: {message}\n" for id, message in case.errors.items())
        raise InputError(f"{faults}INPUTS has the units. A percentage is given as its fraction.")
    q = Values()
    vars(q).update(case.values)
    calculate(q)
    values = {id: vars(q)[about["name"]] for id, about in RESULTS.items()}
    is_doubtful = case.lacks and any(map(has_gap, values.values()))
    missing = report(inputs)["missing"] if is_doubtful else {}
    named = [id for id in missing if not RESULTS[id].get("optional")]
    if named or len(missing) == len(RESULTS):
        ids = dict.fromkeys(each for id in named or missing for each in missing[id])
        lines = "".join(f"  {id}: {what_to_give(id)}\n" for id in ids)
        raise InputError(f"these inputs are missing:\n{lines}A missing value is never 0.")
    return {id: case.shown(v, RESULTS[id], NAN) for id, v in values.items() if id not in missing}


def report(inputs: Mapping[str, Any], results: Iterable[str] | None = None) -> dict[str, Any]:
    """One case as plain data: results, errors, missing inputs, warnings and the steps taken."""
    case = Case(inputs)
    told: dict[str, Any] = {"results": {}, "errors": case.errors, "missing": {}}
    if case.errors:
        return told | {"not_applicable": [], "warnings": [], "steps": []}
    trace = Trace(case)
    calculate(trace.recorder())
    for id in RESULTS if results is None else results:
        if id not in RESULTS:
            raise InputError(f"{id} is no result here. See RESULTS.")
        name = RESULTS[id]["name"]
        if lacks := trace.lacks.get(name):
            told["missing"][id] = [each for each in (*INPUTS, *AXES) if each in lacks]
        else:
            told["results"][id] = case.shown(trace.values[name], RESULTS[id], None)
    wanted = [RESULTS[id]["name"] for id in told["results"]]
    needed, steps = trace.behind(wanted), []
    for name, about in STEPS.items():
        value = trace.values[name]
        if name in needed and (name in trace.reads or any(map(isfinite, cells_of(value)))):
            shown = case.shown(value, about, None)
            steps.append({"step": about["step"], "label": about["label"], "value": shown})
    told["not_applicable"] = [id for id in told["results"] if trace.is_void(RESULTS[id]["name"])]
    return told | {"warnings": list(trace.warnings(wanted, needed)), "steps": steps}


def what_to_give(id: str) -> str:
    if id not in INPUTS:
        return "its length. Give its series as lists, also where a default has another length"
    about = INPUTS[id]
    form = about.get("unit") or " or ".join(map(str, about["choices"]))
    return f"{about.get('title', '')} [{form}]".lstrip()


def cells_of(value: Any) -> list[Any]:
    return [c for part in value for c in cells_of(part)] if isinstance(value, list) else [value]


def has_gap(value: Any) -> bool:
    return any(map(has_gap, value)) if isinstance(value, list) else not isfinite(value)


class Case:
    """Checked inputs as floats. `lacks` has, for each variable with no value, what to ask for."""

    def __init__(self, inputs: Mapping[str, Any]) -> None:
        self.errors: dict[str, str] = {}
        self.values: dict[str, Any] = {}
        self.lacks: dict[str, set[str]] = {}
        self.lengths = {axis: about["length"] for axis, about in AXES.items() if "length" in about}
        read: dict[str, Any] = {}
        for id, raw in inputs.items():
            try:
                if id in INPUTS:
                    read[id] = self.read(raw, INPUTS[id])
                elif id not in UNUSED:
                    raise InputError("this is no input here. To supply it, export with --given")
            except InputError as error:
                self.errors[id] = str(error)
        for id, about in INPUTS.items():
            if has_gap(read.get(id, NAN)):
                self.lengths = about.get("default_lengths", {}) | self.lengths
                if "has_default" not in about:
                    self.lacks[about["name"]] = {about.get("asked_as", id)}
        for id, about in INPUTS.items():
            self.values[about["name"]] = self.spread(read.get(id, NAN), about.get("axes", []))
        for axis, about in AXES.items():
            if "size" in about:
                self.measure(axis, about)

    def read(self, raw: Any, about: Mapping[str, Any], place: tuple[int, ...] = ()) -> Any:
        raw = raw.tolist() if hasattr(raw, "tolist") else raw
        axes, depth = about.get("axes", []), len(place)
        if not isinstance(raw, (list, tuple, range)):
            if 0 < depth < len(axes):
                raise InputError(f"it runs along {' and '.join(axes)}. Give lists in a list")
            return number_of(raw, about, place)
        if depth == len(axes):
            raise InputError("a list stands where one value belongs. Give one case at a time")
        axis, most = axes[depth], AXES[axes[depth]].get("max_length", math.inf)
        if not 0 < len(raw) <= most:
            raise InputError(f"the axis {axis} cannot have {len(raw)} places")
        if self.lengths.setdefault(axis, len(raw)) != len(raw):
            raise InputError(f"it has {len(raw)} values, and {axis} has {self.lengths[axis]}")
        values = [self.read(each, about, (*place, at + 1)) for at, each in enumerate(raw)]
        if "order" in about and depth == len(axes) - 1:
            rising = values if about["order"] == "ascending" else values[::-1]
            if any(b < a or is_close(a, b) for a, b in pairwise(rising)):
                raise InputError(f"the series is not {about['order']}")
        return values

    def spread(self, value: Any, axes: list[str]) -> Any:
        for axis in [] if isinstance(value, list) else reversed(axes):
            value = [value] * self.lengths.get(axis, 1)
        return value

    def measure(self, axis: str, about: Mapping[str, Any]) -> None:
        length = self.lengths.get(axis, 0)
        self.values |= {about["size"]: length or 1, about["known_size"]: length}
        if not length:
            self.lacks[about["known_size"]] = {axis}
        for name, fitting in about.get("fits", {}).items():
            self.values[name] = 1.0 if length == fitting else NAN
            if length != fitting:
                self.lacks[name] = {axis}

    def shown(self, value: Any, about: Mapping[str, Any], undefined: Any, depth: int = 0) -> Any:
        if isinstance(value, list):
            parts = [self.shown(each, about, undefined, depth + 1) for each in value]
            return parts if about["axes"][depth] in self.lengths else parts[0]
        if "choices" in about:
            return about["choices"][int(value)] if isfinite(value) else None
        return value + 0.0 if isfinite(value) else undefined


def number_of(raw: Any, about: Mapping[str, Any], place: tuple[int, ...]) -> float:
    subject = f"value {', '.join(map(str, place))}" if place else "the value"
    # pandas' NA raises if it is asked whether it equals itself.
    is_absent = raw is None or type(raw).__name__ == "NAType" or raw != raw
    if is_absent or (isinstance(raw, str) and not raw.strip()):
        return NAN
    if "choices" in about:
        words = [str(choice) for choice in about["choices"]]
        text = f"{raw:.15g}" if isinstance(raw, float) else str(raw)
        alike = ("true", "yes", "on") if raw else ("false", "no", "off")
        for code, word in enumerate(words):
            is_condition = about["choices"][0] is False
            fits = text.lower() in (word.lower(), str(code)) if is_condition else word == text
            if fits or (isinstance(raw, bool) and word.lower() in alike):
                return float(code)
        raise InputError(f"{subject} is not one of its choices ({', '.join(words)})")
    if isinstance(raw, bool) or not isinstance(raw, (Real, Decimal)):
        raise InputError(f"{subject} is not a number")
    try:
        value = float(raw)
    except OverflowError:
        value = math.inf
    if not isfinite(value):
        raise InputError(f"{subject} is infinite or too large")
    if not about.get("low", value) <= value <= about.get("high", value):
        raise InputError(f"{subject} is outside its range ({about['range']})")
    return value


class Watched(Sequence[Any]):
    """A series that tells when one of its gaps is read, and when one of its places is set."""

    def __init__(
        self, values: list[Any], tell: Callable[[], None], was_set: Callable[[Any], None]
    ) -> None:
        self.values, self.tell, self.was_set = values, tell, was_set

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(part := self.values[at], list):
            return Watched(part, self.tell, self.was_set)
        if not isfinite(part):
            self.tell()
        return part

    def __setitem__(self, at: int, value: Any) -> None:
        self.values[at] = value
        self.was_set(value)


class Trace:
    """Notes what each line of `calculate` reads. A branch that is not taken reads nothing.

    The series that are `swept` are set place by place, and may read each other. For these,
    `causes` has the undefined steps behind their first gap.
    """

    def __init__(self, case: Case) -> None:
        self.values, self.lacks = dict(case.values), dict(case.lacks)
        self.reads: dict[str, set[str]] = {}
        self.swept: set[str] = set()
        self.causes: dict[str, set[str]] = {}

    def recorder(self) -> Any:
        trace, lately, lacking = self, set[str](), set[str]()
        # A series that will be set place by place starts as gaps, so it is among these.
        with_gaps = set(self.lacks)

        def place_was_set(name: str, value: Any) -> None:
            trace.swept.add(name)
            if has_gap(value):
                trace.lacks[name] |= lacking
                if name not in trace.causes:
                    trace.causes[name] = trace.undefined_behind(lately) & STEPS.keys()
            trace.reads[name].update(lately)
            lately.clear()
            lacking.clear()

        class Recorder:
            def __getattribute__(self, name: str) -> Any:
                lately.add(name)
                value, lacks = trace.values[name], trace.lacks.get(name, set())
                if name in with_gaps and isinstance(value, list):
                    was_set = partial(place_was_set, name)
                    return Watched(value, lambda: lacking.update(lacks), was_set)
                lacking.update(lacks)
                return value

            def __setattr__(self, name: str, value: Any) -> None:
                trace.values[name] = value
                trace.causes.pop(name, None)
                trace.lacks[name] = set()
                if has_gap(value):
                    with_gaps.add(name)
                    trace.lacks[name] |= lacking
                trace.reads.setdefault(name, set()).update(lately)
                lately.clear()
                lacking.clear()

        return Recorder()

    def behind(self, names: Iterable[str], is_undefined_only: bool = False) -> set[str]:
        found = list(names)
        known = set(found)
        for name in found:
            reads = self.reads.get(name, set())
            new = (self.causes.get(name, reads) if is_undefined_only else reads) - known
            new = set(filter(self.is_undefined, new)) if is_undefined_only else new
            known.update(new)
            found += new
        return known

    def undefined_behind(self, names: Iterable[str]) -> set[str]:
        return self.behind(filter(self.is_undefined, names), is_undefined_only=True)

    def is_undefined(self, name: str) -> bool:
        if name in self.swept:
            return name in self.causes
        return name in self.reads and has_gap(self.values[name])

    def gaps_that_apply(self, name: str) -> list[bool]:
        """For each gap of a step, whether its formula is meant for that place."""
        cells, condition = cells_of(self.values[name]), STEPS[name].get("applies")
        applies = cells_of(self.values[condition]) if condition else [1.0] * len(cells)
        return [flag != 0 for cell, flag in zip(cells, applies, strict=True) if not isfinite(cell)]

    def is_void(self, name: str) -> bool:
        """Whether a step has no value at all, because it does not apply to this case."""
        gaps = self.gaps_that_apply(name)
        return len(gaps) == len(cells_of(self.values[name])) and not any(gaps)

    def warnings(self, wanted: list[str], needed: set[str]) -> Iterator[dict[str, str]]:
        for warning in WARNINGS:
            is_replaced = "unless" in warning and not has_gap(self.values[warning["unless"]])
            fires = 1 in cells_of(self.values[warning["condition"]])
            if fires and warning["name"] in needed and not is_replaced:
                yield {"label": warning["label"], "message": warning["message"]}

        undefined = self.undefined_behind(n for n in wanted if any(self.gaps_that_apply(n)))
        for name in (name for name in STEPS if name in undefined):
            if not any(self.gaps_that_apply(name)):
                yield {"label": STEPS[name]["label"], "message": "it does not apply to this case"}
            elif STEPS.keys() & self.undefined_behind([name]) == {name}:
                yield {"label": STEPS[name]["label"], "message": "it is undefined"}
