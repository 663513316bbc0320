"""How to cite a method or one of its formulas."""

from dataclasses import replace
from importlib import metadata
from pathlib import PurePath

from heatkpi.engine.planner import make_plan
from heatkpi.engine.sources import Request
from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.objects import UNCONFIRMED, Catalogue, Method, Quantity, unconfirmed


def version() -> str:
    try:
        return metadata.version("heatkpi")
    except metadata.PackageNotFoundError:
        return "unknown"


def cite_method(catalogue: Catalogue, method: Method) -> dict[str, str]:
    return _citation(
        method, method.name, method.title, "", method_fingerprint(catalogue, method.name)
    )


def cite_quantity(catalogue: Catalogue, quantity: Quantity) -> dict[str, str]:
    """The fingerprint is that of a result for which only inputs without a default are supplied."""
    fingerprint = make_plan(catalogue, Request((quantity.id,))).fingerprint
    method = catalogue.methods[quantity.method]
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
