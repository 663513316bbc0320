"""The clauses of an annex on the instances and the other methods that its formulas need."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace

from heatkpi.ids import Id, local_name
from heatkpi.locales import _, phrase
from heatkpi.model.objects import Method, Quantity
from heatkpi.publish.documents.annex_scope import Scope
from heatkpi.publish.documents.blocks import Block, Equation, Paragraph, Section, Table, anchors_of
from heatkpi.publish.documents.citing import cite
from heatkpi.publish.documents.phrases import spoken
from heatkpi.publish.documents.standard_formulas import clause_blocks, is_stated
from heatkpi.publish.documents.standard_wording import explanation, method_title
from heatkpi.typeset.notation import Notation
from heatkpi.wording import one_line


def used_sections(notation: Notation, method: Method, scope: Scope) -> Iterator[Section]:
    """A clause for each. Where a method is used again, its clause cites the earlier formulas."""
    groups: dict[tuple[str, str], list[Quantity]] = {}
    for each in scope.quantities:
        if (each.original or each.method != method.name) and is_stated(each):
            groups.setdefault((each.method, each.instance), []).append(each)
    methods = notation.catalogue.methods
    # For each formula, the superscript and the id with which it is printed.
    printed: dict[Hashable, tuple[str, str]] = {}
    copies: dict[str, list[str]] = {}
    sections = []
    for (owner, name), quantities in groups.items():
        mark = ",".join(filter(None, [owner * (owner != method.name), name]))
        new, repeated = [], dict[str, list[str]]()
        for each in quantities:
            other, id = printed.setdefault(_formula_key(methods[owner], each), (mark, each.id))
            if id == each.id:
                # Only the document's own method can write one formula for several boundaries.
                new.append([each])
            else:
                repeated.setdefault(other, []).append(id)
                copies.setdefault(id, []).append(each.id)
        instance = methods[owner].instances.get(name)
        title = method_title(methods[instance.method if instance else owner])
        texts = [(_("The quantities of this clause have the superscript “{mark}”.", mark=mark),)]
        message = _("The following also applies, with “{mark}” in place of “{other}”: {formulas}.")
        again = (
            phrase(message, mark=mark, other=other, formulas=cite(" ".join(ids)))
            for other, ids in repeated.items()
        )
        if repeated:
            new[:0] = ([each] for each in _differing_values(scope, methods[owner], name))
        about = explanation(notation, instance.description) if instance else ()
        blocks = [*map(Paragraph, filter(None, [about, *texts, *again]))]
        if instance:
            title = one_line(instance.title) or f"{title} ({spoken(name)})"
        content = (*blocks, *clause_blocks(notation, new))
        sections.append(Section((title,), content, f"used:{owner}.{name}"))
    for section in sections:
        yield replace(section, blocks=tuple(_with_aliases(each, copies) for each in section.blocks))


def _formula_key(owner: Method, quantity: Quantity) -> Hashable:
    """It is equal for formulas that differ only in the name of their instance."""
    instance = owner.instances.get(quantity.instance)
    if not instance or quantity.id in instance.bound:
        return quantity.id
    # An instance may run along an axis of the method that uses it, and a sum names its axis.
    members = (each for each in owner.quantities.values() if each.instance == instance.name)
    axes = (local_name(axis) for each in members for axis in each.axes)
    shared = tuple(dict.fromkeys(each for each in axes if not Id(each).is_qualified))
    return (quantity.original, shared) if shared else quantity.original


def _differing_values(scope: Scope, owner: Method, instance: str) -> list[Quantity]:
    """The inputs and constants that some instance sets. A cited formula shows another's values."""
    bound = (owner.quantities[id] for each in owner.instances.values() for id in each.bound)
    originals = {each.original for each in bound}
    own = (q for q in scope.quantities if (q.method, q.instance) == (owner.name, instance))
    return [each for each in own if each.original in originals and not is_stated(each)]


def _with_aliases(block: Block, copies: Mapping[str, list[str]]) -> Block:
    """A reference to the formula of a copy leads to the one that is printed."""
    if not isinstance(block, Equation | Table):
        return block
    anchors = (each.partition(":") for each in anchors_of(block))
    more = (f"{kind}:{copy}" for kind, _colon, id in anchors for copy in copies.get(id, ()))
    return replace(block, aliases=(*block.aliases, *more))
