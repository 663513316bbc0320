"""The page of one quantity."""

from collections.abc import Sequence

from markupsafe import Markup

from heatkpi.ids import local_name
from heatkpi.locales import _, list_phrase, phrase, semicolon
from heatkpi.model.objects import Claim, Definition, Quantity
from heatkpi.publish.diagrams.dependencies import needs_of
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.claims import WITHOUT_VARIANTS, verdict_label, verdict_lines
from heatkpi.publish.documents.phrases import choice_label, in_unit
from heatkpi.publish.documents.provisos import provisos
from heatkpi.publish.site import addresses
from heatkpi.publish.site.boundary import boundary_sections
from heatkpi.publish.site.frame import render
from heatkpi.publish.site.published import Published, owner_of, written_id
from heatkpi.typeset.amounts import amount
from heatkpi.typeset.tree import Math


def quantity_page(
    published: Published,
    quantity: Quantity,
    group: str,
    differences: Sequence[Markup],
    *,
    can_be_tried: bool,
) -> str:
    """`group` is the anchor of the KPIs that are named like it, if there are any."""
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
        content=published.content(quantity.id),
        boundary=boundary_sections(published, quantity),
        differences=differences,
        clause=published.sections(method.name).get(quantity.id),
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
        _("For a comparison with a variant, it also needs {symbols}."): (
            each for each in whole.pred[id] if each not in written.pred[id]
        ),
        _("For a comparison with a variant, it is also needed by {symbols}."): (
            each for each in whole.succ[id] if each not in written.succ[id]
        ),
    }
    return [
        blocks.Paragraph(phrase(words, symbols=symbols))
        for words, ids in sides.items()
        if (symbols := list_phrase(map(notation.symbol, ids)))
    ]


def _facts(published: Published, quantity: Quantity) -> blocks.Facts:
    def exact(value: float) -> Math:
        return amount(value, quantity.measure, digits=12)

    def bound(words: str, value: float | None) -> blocks.Text:
        return () if value is None else phrase(words, value=exact(value))

    allowed, is_number = quantity.range, not quantity.choices
    low = bound(_("above {value}") if allowed.low_is_open else _("at least {value}"), allowed.low)
    high = bound(_("below {value}") if allowed.high_is_open else _("at most {value}"), allowed.high)
    typical: blocks.Text = tuple(map(exact, dict.fromkeys(quantity.typical or ())))
    if typical[1:]:
        typical = phrase(_("{low} to {high}"), low=typical[0], high=typical[1])
    is_ratio = quantity.kind and quantity.unit == "-"
    axes = map(published.catalogue.axis, quantity.axes)
    choices = ((choice_label(quantity, choice),) for choice in quantity.choices)
    copies = (
        (blocks.Reference(f"instance:{copy.method}.{copy.instance}", (blocks.Code(copy.id),)),)
        for copy in published.copies.get(quantity.id, ())
    )
    rows: dict[str, blocks.Text] = {
        _("Also called"): (semicolon().join(quantity.also_called),) if quantity.also_called else (),
        _("Identifier"): (blocks.Code(quantity.id),),
        _("Type"): (published.role(quantity),),
        _("Unit"): (in_unit(quantity)[1:] or (_("none"),)) if is_number else (),
        _("Ratio of"): (published.kind_text(quantity),) if is_ratio else (),
        _("Choices"): blocks.listed(choices, "; " if any(quantity.choice_titles) else ", "),
        _("Runs along"): blocks.listed(
            ((axis.title or local_name(axis.id),) for axis in axes), "; "
        ),
        _("Range"): list_phrase([low, high]),
        _("Typical"): typical,
        _("In instances"): blocks.listed(copies),
    }
    return blocks.Facts(tuple((label, text) for label, text in rows.items() if text))


def _review(published: Published, quantity: Quantity) -> list[blocks.Section]:
    """What the published methods say about it: errata in full, the rest as links."""
    id, methods = quantity.id, published.methods.values()
    notation = published.notations[quantity.method]

    def section(anchor: str) -> blocks.Section:
        return published.sections(owner_of(anchor))[anchor]

    def link(anchor: str) -> blocks.Text:
        return (blocks.Reference(anchor, section(anchor).title),)

    def changed(variant: str, definition: Definition) -> list[blocks.Block]:
        return [
            blocks.Paragraph(link(f"variant:{variant}")),
            blocks.Equation(
                notation.equation(id, definition),
                definition.number,
                is_given=bool(definition.number),
            ),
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
        blocks.Note(verdict_label(verdict), blocks.listed([link(f"claim:{name}"), limits]))
        for name, own in claims.items()
        for verdict, limits in verdict_lines(notation, own, published.verdicts)
    ]
    examples = tuple(link(f"example:{each.id}") for each in published.examples_about.get(id, ()))
    parts: dict[str, tuple[blocks.Block, ...]] = {
        _("Variants that change it"): tuple(variants),
        _("Errata"): tuple(errata),
        _("Claims about it"): (*verdicts, blocks.Paragraph((_(WITHOUT_VARIANTS),)))
        if verdicts
        else (),
        _("Worked examples"): (blocks.Items(examples),) if examples else (),
    }
    return [blocks.Section((title,), content) for title, content in parts.items() if content]
