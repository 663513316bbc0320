"""Keeps the modules of the first release importable under their old names.

A pickled evaluator names the module of each class in it, and a program may import from one.
"""

import importlib
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_MOVED = {
    "engine.batch": "engine.batches.batch",
    "engine.calculations": "engine.calculation_cache",
    "engine.case_warnings": "engine.results.case_warnings",
    "engine.coded": "engine.batches.coded",
    "engine.columns": "engine.results.columns",
    "engine.diagnosis": "engine.results.diagnosis",
    "engine.emitter": "engine.planning.emitter",
    "engine.explanation": "engine.results.explanation",
    "engine.fast.watch": "engine.fast.trace_filter",
    "engine.grid": "engine.arrays.grid",
    "engine.kernels": "engine.arrays.kernels",
    "engine.lookup": "engine.batches.name_lookup",
    "engine.missing": "engine.results.missing",
    "engine.named_inputs": "engine.batches.named_inputs",
    "engine.outcome": "engine.results.outcome",
    "engine.partitions": "engine.frames",
    "engine.planner": "engine.planning.planner",
    "engine.result": "engine.results.result",
    "engine.roots": "engine.arrays.roots",
    "engine.run": "engine.arrays.run",
    "engine.series_kernels": "engine.arrays.series_kernels",
    "engine.slots": "engine.planning.slots",
    "engine.source": "engine.codegen",
    "engine.source.as_data": "engine.codegen.as_data",
    "engine.source.expressions": "engine.codegen.expressions",
    "engine.source.layout": "engine.codegen.layout",
    "engine.source.names": "engine.codegen.names",
    "engine.source.on_demand": "engine.codegen.on_demand",
    "engine.source.printing": "engine.codegen.printing",
    "engine.source.program": "engine.codegen.program",
    "engine.source.python": "engine.codegen.python",
    "engine.source.runtime": "engine.codegen.runtime",
    "engine.source.series_runtime": "engine.codegen.series_runtime",
    "engine.source.tree": "engine.codegen.tree",
    "engine.sources": "engine.planning.origins",
    "engine.survey": "engine.batch_run",
    "engine.trace": "engine.arrays.trace",
    "engine.values": "engine.batches.values",
    "engine.work": "engine.planning.cost",
    "export.subject": "export.selection",
    "garbage": "gc_pause",
    "model.acceptances": "model.building.acceptances",
    "model.arithmetic": "model.typecheck.arithmetic",
    "model.build": "model.building.build",
    "model.calls": "model.typecheck.calls",
    "model.checker": "model.typecheck.checker",
    "model.claims": "model.building.claims",
    "model.declarations": "model.building.declarations",
    "model.definitions": "model.building.definitions",
    "model.drafts": "model.building.drafts",
    "model.examples": "model.building.examples",
    "model.loops": "model.building.loops",
    "model.names": "model.typecheck.names",
    "model.series_calls": "model.typecheck.series_calls",
    "model.structure": "model.building.structure",
    "model.typed": "model.typecheck.typed",
    "model.written": "model.building.expressions",
    "review.agreement": "review.cancellation",
    "review.hazards.aiming": "review.hazards.edge_search",
    "review.hazards.linear": "review.hazards.linear_forms",
    "review.hazards.sites": "review.hazards.candidates",
    "review.hazards.survey": "review.hazards.search_space",
}
# For a module that has moved, the old names of its renamed members.
_RENAMED = {
    "engine.outcome": {"Cases": "CaseList"},
    "engine.survey": {"Survey": "BatchRun"},
    "export.subject": {"Subject": "Selection", "subject_of": "selection_of"},
    "review.hazards.survey": {"Survey": "SearchSpace"},
    "garbage": {"rare_collections": "gc_paused"},
}


class OldPaths:
    """A finder and loader for `sys.meta_path`. It is asked last, so it hides no real module."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if not name.startswith("heatkpi.") or name.removeprefix("heatkpi.") not in _MOVED:
            return None
        loader: Any = self
        return ModuleSpec(name, loader, is_package=True)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("heatkpi.")
        new, renamed = importlib.import_module(f"heatkpi.{_MOVED[old]}"), _RENAMED.get(old, {})

        def member(name: str) -> Any:
            return getattr(new, renamed.get(name, name))

        vars(module)["__getattr__"] = member
