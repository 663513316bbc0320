"""Tells an author what an annex lacks, and which of the author's texts it leaves out."""

from collections.abc import Iterable, Iterator

from heatkpi.ids import local_name
from heatkpi.model.objects import Catalogue, Method, unconfirmed
from heatkpi.publish.documents.annex_scope import Scope
from heatkpi.publish.documents.standard_examples import suitable
from heatkpi.publish.documents.standard_wording import has_remark, without_remark
from heatkpi.wording import listing


def annex_notices(
    catalogue: Catalogue, method: Method, scope: Scope, *, has_opening: bool
) -> Iterator[str]:
    """With `has_opening`, the author's own clause stands in place of the method's description."""
    quantities = scope.quantities
    if untitled := _names(each.name for each in quantities if not each.title):
        yield f"the annex cannot explain {untitled}. Give each quantity a `title`"
    if ours := _names(each.name for each in quantities if unconfirmed([each.evidence])):
        yield (
            f"the `evidence` of {ours} in {method.name} is not `printed`, and an annex "
            "does not say so. The document without --annex marks each of them"
        )
    examples = suitable(method)
    axes = map(catalogue.axis, dict.fromkeys(id for each in quantities for id in each.axes))
    described = [
        (method.name, method.description),
        *((each.name, each.description) for each in quantities),
        *((each.name, each.description) for each in method.boundaries.values()),
        *((each.name, each.description) for each in method.instances.values()),
        *((local_name(each.id), each.description) for each in axes),
        *((local_name(each.id), each.description) for each in scope.functions),
        *((local_name(each.id), each.description) for each in scope.variants),
        *((local_name(each.id), each.description) for each in examples),
    ]
    others = {each.method for each in quantities} | {e.method for e in method.instances.values()}
    parts = {
        "the method's `description`, since a clause opens it": (
            has_opening and without_remark(method.description)
        ),
        "the remarks in the descriptions of {}": _names(n for n, d in described if has_remark(d)),
        "the warnings of {}": _names(each.name for each in quantities if each.warnings),
        "the examples {}": _names(
            local_name(id) for id, each in method.examples.items() if each not in examples
        ),
        "the clauses of {}": _names(
            name
            for name, used in catalogue.methods.items()
            if name in others - {method.name}
            and any(each.text for clause in used.clauses for each in clause.walk())
        ),
    }
    for wording, names in parts.items():
        if names:
            yield f"the annex of {method.name} leaves out {wording.format(names)}"


def _names(names: Iterable[str]) -> str:
    found = dict.fromkeys(names)
    return listing(found) if found else ""
