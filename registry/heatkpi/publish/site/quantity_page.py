"""The page of one quantity."""

from heatkpi.ids import local_name
from heatkpi.model.objects import Claim, Definition, Quantity
from heatkpi.publish.diagrams.dependencies import needs_of
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.claims import WITHOUT_VARIANTS, verdict_lines
from heatkpi.publish.documents.phrases import choice_label, in_unit
from heatkpi.publish.documents.provisos import provisos
from heatkpi.publish.documents.quantities import quantity_blocks
from heatkpi.publish.site import addresses
from heatkpi.publish.site.frame import render
from heatkpi.publish.site.likeness import Group
from heatkpi.publish.site.published import Published, owner_of, written_id
from heatkpi.typeset.amounts import amount


def quantity_page(
    published: Published, quantity: Quantity, group: Group | None, *, can_be_tried: bool
) -> str:
    """`group` holds the KPIs that are named like it."""
    address = addresses.quantity_page(quantity.id)
    method = published.methods[quantity.method]
    return render(
        "quantity",
        address,
        published=published,
        method=method,
        quantity=quantity,
        printer=published.printer(method.name, address),
        facts=_facts(published, quantity),
        content=quantity_blocks(published.notations[method.name], quantity.id),
        clause=published.sections.get((method.name, quantity.id)),
        needs=needs_of(published.written_graph, quantity.id),
        users=list(published.written_graph.successors(quantity.id)),
        indirect=_indirect(published, quantity),
        group=group,
        can_be_tried=can_be_tried,
        review=_review(published, quantity),
        citation=published.citation(quantity),
    )


def _indirect(published: Published, quantity: Quantity) -> list[blocks.Block]:
    """What the graph leaves out, as no formula on it shows these symbols."""
    id, notation = quantity.id, published.notations[quantity.method]
    whole, written = published.graph, published.written_graph
    sides = {
        "it also needs": (each for each in whole.pred[id] if each not in written.pred[id]),
        "it is also needed by": (each for each in whole.succ[id] if each not in written.succ[id]),
    }
    return [
        blocks.Paragraph((f"For a comparison with a variant, {words} ", *symbols, "."))
        for words, ids in sides.items()
        if (symbols := blocks.listed(((notation.symbol(each),) for each in ids), last=" and "))
    ]


def _facts(published: Published, quantity: Quantity) -> blocks.Facts:
    def bound(sign: str, value: float | None) -> blocks.Text:
        return () if value is None else (sign, amount(value, quantity.measure, digits=12))

    allowed, is_number = quantity.range, not quantity.choices
    low = bound("above " if allowed.low_is_open else "at least ", allowed.low)
    high = bound("below " if allowed.high_is_open else "at most ", allowed.high)
    typical = (bound("", value) for value in dict.fromkeys(quantity.typical or ()))
    is_ratio = quantity.kind and quantity.unit == "-"
    axes = map(published.catalogue.axis, quantity.axes)
    choices = ((choice_label(quantity, choice),) for choice in quantity.choices)
    copies = (
        (blocks.Reference(f"instance:{copy.method}.{copy.instance}", (blocks.Code(copy.id),)),)
        for copy in published.copies.get(quantity.id, ())
    )
    rows: dict[str, blocks.Text] = {
        "Identifier": (blocks.Code(quantity.id),),
        "Type": (quantity.role,),
        "Unit": (in_unit(quantity)[1:] or ("none",)) if is_number else (),
        "Ratio of": (published.kind_text(quantity),) if is_ratio else (),
        "Choices": blocks.listed(choices, "; " if any(quantity.choice_titles) else ", "),
        "Runs along": blocks.listed(((axis.title or local_name(axis.id),) for axis in axes), "; "),
        "Range": blocks.listed([low, high], " and "),
        "Typical": blocks.listed(typical, " to "),
        "In instances": blocks.listed(copies),
    }
    return blocks.Facts(tuple((label, text) for label, text in rows.items() if text))


def _review(published: Published, quantity: Quantity) -> list[blocks.Section]:
    """What the published methods say about it: errata in full, the rest as links."""
    id, methods = quantity.id, published.methods.values()
    notation = published.notations[quantity.method]

    def section(anchor: str) -> blocks.Section:
        return published.sections[owner_of(anchor), anchor]

    def link(anchor: str) -> blocks.Text:
        return (blocks.Reference(anchor, section(anchor).title),)

    def changed(variant: str, definition: Definition) -> list[blocks.Block]:
        return [
            blocks.Paragraph(link(f"variant:{variant}")),
            blocks.Equation(notation.equation(id, definition)),
            *map(blocks.Paragraph, provisos(notation, quantity, definition)),
        ]

    errata = [
        blocks.Section(section(anchor).title, section(anchor).blocks)
        for anchor in (f"erratum:{each.id}" for each in published.errata_about.get(id, ()))
    ]
    variants: list[blocks.Block] = [
        block
        for method in methods
        for variant in method.variants.values()
        if (change := variant.changes.get(id))
        for block in changed(variant.id, change.definition)
    ]
    claims: dict[str, list[Claim]] = {}
    for claim in published.claims_about.get(id, ()):
        claims.setdefault(written_id(claim), []).append(claim)
    verdicts = [
        blocks.Note(verdict.capitalize(), blocks.listed([link(f"claim:{name}"), limits]))
        for name, own in claims.items()
        for verdict, limits in verdict_lines(notation, own, published.verdicts)
    ]
    examples = tuple(link(f"example:{each.id}") for each in published.examples_about.get(id, ()))
    parts: dict[str, tuple[blocks.Block, ...]] = {
        "Variants that change it": tuple(variants),
        "Errata": tuple(errata),
        "Claims about it": (*verdicts, blocks.Paragraph((WITHOUT_VARIANTS,))) if verdicts else (),
        "Worked examples": (blocks.Items(examples),) if examples else (),
    }
    return [blocks.Section((title,), content) for title, content in parts.items() if content]
