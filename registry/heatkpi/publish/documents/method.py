"""A whole method as a document."""

from dataclasses import replace
from pathlib import PurePath

from heatkpi.locales import N_, _, in_quotes, list_text
from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.objects import UNCONFIRMED, Catalogue, Method
from heatkpi.publish.citations import version
from heatkpi.publish.documents import declarations, structure
from heatkpi.publish.documents.blocks import Code, Document, Facts, Paragraph, Section, Text
from heatkpi.publish.documents.citing import blocks_with_links
from heatkpi.publish.documents.claims import Verdicts, claims_section, verdicts_of
from heatkpi.publish.documents.examples import example_sections
from heatkpi.publish.documents.functions import functions_section
from heatkpi.publish.documents.instances import instances_section
from heatkpi.publish.documents.numbering import OWN_MARK, has_own_marks, numbered
from heatkpi.publish.documents.phrases import EVIDENCE, paragraphs
from heatkpi.publish.documents.review import chapter, erratum_section, variant_section
from heatkpi.typeset.notation import Notation
from heatkpi.wording import one_line

_VARIANTS = N_("A variant replaces the values and formulas that it names. All others stay.")
_ERRATA = N_("An erratum is a mistake in the source's text. A finding is a weakness of the method.")
_EXAMPLES = N_("Each example was calculated with the formulas above when this document was made.")


def method_document(
    catalogue: Catalogue, name: str, verdicts: Verdicts | None = None, *, marks_own: bool = False
) -> Document:
    """Tries the claims, unless their verdicts are given. `marks_own` is as in `numbered`."""
    catalogue = catalogue.used_by([name])
    method, notation = catalogue.methods[name], Notation(catalogue, name)
    verdicts = verdicts_of(catalogue, name) if verdicts is None else verdicts
    variants = [
        variant_section(notation, each) for each in method.variants.values() if not each.original
    ]
    errata = [erratum_section(notation, each) for each in method.errata.values()]
    examples = example_sections(notation, method)
    opening, formulas = declarations.formula_sections(notation, method)
    sections = [
        *_scope(notation, method),
        *opening,
        structure.notation_section(notation, method),
        *structure.boundaries_section(notation, method),
        *declarations.inputs_section(notation, method),
        *declarations.constants_section(notation, method),
        *instances_section(notation, method),
        *functions_section(notation, method.functions.values()),
        *formulas,
        *chapter(_("Variants"), "variants", _(_VARIANTS), variants),
        *claims_section(notation, method, verdicts),
        *chapter(_("Errata and findings"), "errata", _(_ERRATA), errata),
        *chapter(_("Worked examples"), "examples", _(_EXAMPLES), examples),
    ]
    linked = [each for each in blocks_with_links(sections, method) if isinstance(each, Section)]
    fingerprint = method_fingerprint(catalogue, name)
    rows: list[tuple[str, Text]] = [
        (_("Method"), (Code(name),)),
        *provenance(method),
        *([(_("Builds on"), (list_text(sorted(method.uses)),))] if method.uses else []),
        (_("Fingerprint"), (Code(fingerprint),)),
        (_("Made with"), (f"heatkpi {version()}",)),
    ]
    edition = _("edition {edition}", edition=method.edition) if method.edition else ""
    footer = [name, one_line(edition), _("fingerprint {digest}", digest=fingerprint)]
    return Document(
        one_line(method.title) or name,
        _("Calculation method"),
        Facts(tuple(rows)),
        _with_key(numbered(linked, bare=["claims"], marks_own=marks_own)),
        ", ".join(filter(None, footer)),
    )


def _with_key(sections: tuple[Section, ...]) -> tuple[Section, ...]:
    """If some numbers carry the mark of being ours, the clause on notation explains it."""
    if not has_own_marks(sections):
        return sections
    text = _(
        "A number that starts with {mark}, such as {mark}1, is counted here and is not in the "
        "source. A formula or a table that has a number in the source keeps that number.",
        mark=OWN_MARK,
    )
    return tuple(
        replace(each, blocks=(Paragraph((text,)), *each.blocks))
        if each.anchor == "notation"
        else each
        for each in sections
    )


def provenance(method: Method) -> list[tuple[str, Text]]:
    facts = {_("Source"): method.source, _("Edition"): method.edition, _("Status"): method.status}
    facts[_("Amended by")] = list_text(PurePath(file).name for file in method.amendments)
    return [(label, (one_line(text),)) for label, text in facts.items() if text]


def unconfirmed(evidence: set[str]) -> list[Paragraph]:
    marks = [
        in_quotes(_(words)) for key, words in EVIDENCE.items() if key in evidence - {"printed"}
    ]
    text = _("Some formulas and values are marked {marks}.", marks=list_text(marks, "or"))
    return [Paragraph((f"{text} {_(UNCONFIRMED)}",))] if marks else []


def _scope(notation: Notation, method: Method) -> list[Section]:
    evidence = {each.evidence for each in method.own_quantities}
    for variant in (each for each in method.variants.values() if not each.original):
        evidence |= {variant.evidence, *(c.definition.evidence for c in variant.changes.values())}
    blocks = (*paragraphs(notation, method.description), *unconfirmed(evidence))
    return [Section((_("Scope"),), blocks, "scope")] if blocks else []
