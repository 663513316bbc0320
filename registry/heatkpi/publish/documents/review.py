"""The clauses on variants and errata."""

from heatkpi.ids import Id, local_name
from heatkpi.locales import _, colon, list_phrase, phrase
from heatkpi.model.objects import UNCONFIRMED, Erratum, Variant
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Note,
    Paragraph,
    Reference,
    Section,
    Text,
    listed,
    plain_text,
)
from heatkpi.publish.documents.phrases import paragraphs, prose, sentence, source_note, spoken
from heatkpi.publish.documents.quantities import Defined, joint_definitions, remarks
from heatkpi.typeset.notation import Notation, is_per_boundary
from heatkpi.typeset.plain import plain


def variant_section(notation: Notation, variant: Variant) -> Section:
    families: dict[tuple[str, str], list[Defined]] = {}
    for id, change in variant.changes.items():
        quantity = notation.catalogue.quantity(id)
        defined = Defined(quantity, change.definition, change.warnings)
        families.setdefault((quantity.method, quantity.name), []).append(defined)
    notes: list[Block] = []
    # Those per boundary come last, or their "At the boundary" would seem to cover the others.
    ordered = sorted(families.values(), key=lambda family: len(family) > 1)
    shown, legend = joint_definitions(notation, ordered)
    blocks = [*paragraphs(notation, variant.description), *shown]
    for family in ordered:
        # With several formulas above it, a note must say which it is about.
        about = notation.symbol(family[0].quantity.id, any_boundary=len(family) > 1)
        for note in remarks(notation, family):
            is_unclear = len(families) > 1 and note.label == _("Note")
            notes.append(Note(note.label, (about, colon(), *note.text)) if is_unclear else note)
        for each in family:
            own = (each.definition.ref, each.definition.evidence) if each.definition else ("", "")
            if any(own) and own != (variant.ref, variant.evidence):
                text = (notation.symbol(each.quantity.id), colon(), *phrases.origin(*own))
                notes.append(Note(_("Source"), sentence(text)))
    blocks += [legend] if legend.rows else []
    source = sentence(phrases.origin(variant.ref, variant.evidence))
    blocks += [*notes, phrases.trailer(source, (), (Code(variant.id),))]
    name = _("Variant {name}", name=plain_text(phrases.variant_name(variant.id)))
    title = listed([(name,), prose(notation, variant.title)], colon())
    return Section(title, tuple(blocks), f"variant:{variant.id}")


def erratum_section(notation: Notation, erratum: Erratum) -> Section:
    blocks = paragraphs(notation, erratum.description)
    quantities = [notation.catalogue.quantity(id) for id in erratum.quantities]
    names = [quantity.name for quantity in quantities]
    symbols = (
        notation.symbol(q.id, any_boundary=is_per_boundary(q) and names.count(q.name) > 1)
        for q in quantities
    )
    concerned: list[Text] = [(symbol,) for symbol in {plain(s): s for s in symbols}.values()]
    if erratum.variant:
        concerned.append(
            phrase(_("the variant {name}"), name=phrases.variant_name(erratum.variant))
        )
    if erratum.claim:
        claims = notation.catalogue.methods[Id(erratum.claim).method].claims.values()
        titles = (each.title for each in claims if f"{each.id}.".startswith(f"{erratum.claim}."))
        title = prose(notation, next(titles, "")) or (spoken(local_name(erratum.claim)),)
        link = Reference(f"claim:{erratum.claim}", phrase(_("“{text}”"), text=title))
        concerned.append(phrase(_("the claim {title}"), title=link))
    blocks += [Note(_("Concerns"), sentence(list_phrase(concerned)))] if concerned else []
    blocks += source_note(erratum.ref)
    label = {"erratum": _("Erratum"), "finding": _("Finding")}[erratum.type]
    blocks.append(Note(label, (_(UNCONFIRMED),)))
    title = prose(notation, erratum.title) or (spoken(local_name(erratum.id)),)
    return Section(title, tuple(blocks), f"erratum:{erratum.id}")


def chapter(title: str, anchor: str, opening: str, sections: list[Section]) -> list[Section]:
    """Nothing, if there is nothing to put in it."""
    return [Section((title,), (Paragraph((opening,)), *sections), anchor)] if sections else []
