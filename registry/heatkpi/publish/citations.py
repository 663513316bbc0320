"""How to cite a method or one of its formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib import metadata
from pathlib import PurePath

import numpy as np

from heatkpi.engine.plan import Plan, steps_behind
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.errors import Error
from heatkpi.model.fingerprint import digest, formula_line, method_fingerprint
from heatkpi.model.objects import UNCONFIRMED, Catalogue, Method, Quantity, unconfirmed
from heatkpi.publish.originals import first_original
from heatkpi.typeset.steps import step_definition


@cache
def version() -> str:
    try:
        return metadata.version("heatkpi")
    except metadata.PackageNotFoundError:
        return "unknown"


def cite_method(catalogue: Catalogue, method: Method) -> dict[str, str]:
    return _citation(
        method, method.name, method.title, "", method_fingerprint(catalogue, method.name)
    )


def quantity_fingerprints(catalogue: Catalogue, ids: Sequence[str]) -> dict[str, str]:
    """The fingerprints of `cite_quantity`, from one plan instead of one plan for each quantity.

    A quantity that the planner refuses is left out.
    """
    try:
        plan = make_plan(catalogue, Request(tuple(ids)))
    except Error:
        halves = (ids[: len(ids) // 2], ids[len(ids) // 2 :]) if len(ids) > 1 else ()
        return {k: v for half in halves for k, v in quantity_fingerprints(catalogue, half).items()}
    return dict(zip(ids, _target_fingerprints(catalogue, plan), strict=True))


def _target_fingerprints(catalogue: Catalogue, plan: Plan) -> Iterator[str]:
    own = [
        formula_line(catalogue, catalogue.quantity(s.id), step_definition(catalogue, s), s.set_by)
        if s.id
        else b""
        for s in plan.steps
    ]
    if any(step.later_uses for step in plan.steps):
        # One pass in the plan's order would miss what a recurrence reads from later steps.
        for target in plan.targets:
            yield digest(sorted({own[index] for index in steps_behind(plan, [target])}))
        return
    lines = np.array(sorted(set(own)), dtype=object)
    places = {line: place for place, line in enumerate(lines)}
    # For each step, an integer with one bit for each line that the step depends on.
    behind: list[int] = []
    for step, line in zip(plan.steps, own, strict=True):
        bits = 1 << places[line]
        for use in step.uses:
            bits |= behind[use.step]
        behind.append(bits)
    for target in plan.targets:
        packed = np.frombuffer(behind[target].to_bytes(len(lines) // 8 + 1, "little"), np.uint8)
        chosen = np.unpackbits(packed, count=len(lines), bitorder="little").view(bool)
        yield digest(lines[chosen].tolist())


def cite_quantity(
    catalogue: Catalogue, quantity: Quantity, fingerprint: str = ""
) -> dict[str, str]:
    """The fingerprint is that of a result for which only inputs without a default are supplied."""
    fingerprint = fingerprint or make_plan(catalogue, Request((quantity.id,))).fingerprint
    method = catalogue.methods[quantity.method]
    if quantity.original:
        # Its `ref` is a place in the source of the used method.
        author = catalogue.methods[first_original(catalogue, quantity).method]
        method = replace(method, source=author.source or author.name)
    if quantity.place.file in method.amendments:
        amended = method.source or method.name
        source = f"{PurePath(quantity.place.file).name}, an amendment to {amended}"
        method = replace(method, source=source)
    citation = _citation(method, quantity.id, quantity.title, quantity.ref, fingerprint)
    if unconfirmed([quantity.evidence]):
        citation["citation"] += f" Evidence: {quantity.evidence}. {UNCONFIRMED}"
    return citation


def _citation(method: Method, id: str, title: str, ref: str, fingerprint: str) -> dict[str, str]:
    edition = f"edition {method.edition}" if method.edition else ""
    source = ", ".join(filter(None, [method.source.rstrip("."), ref]))
    state = ", ".join(filter(None, [edition, method.status, f"fingerprint {fingerprint}"]))
    sentences = [title, source, f"As {id} in heatkpi {version()} ({state})."]
    return {
        "id": id,
        "source": method.source,
        "ref": ref,
        "edition": method.edition,
        "fingerprint": fingerprint,
        "citation": ". ".join(filter(None, sentences)),
    }
