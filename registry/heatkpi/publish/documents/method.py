"""A whole method as a document."""

from pathlib import PurePath

from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.objects import UNCONFIRMED, Catalogue, Method
from heatkpi.publish.citations import version
from heatkpi.publish.documents import declarations, structure
from heatkpi.publish.documents.blocks import Code, Document, Facts, Paragraph, Section, Text
from heatkpi.publish.documents.claims import Verdicts, claims_section, verdicts_of
from heatkpi.publish.documents.examples import example_sections
from heatkpi.publish.documents.functions import functions_section
from heatkpi.publish.documents.instances import instances_section
from heatkpi.publish.documents.numbering import numbered
from heatkpi.publish.documents.phrases import EVIDENCE, paragraphs
from heatkpi.publish.documents.review import chapter, erratum_section, variant_section
from heatkpi.typeset.notation import Notation
from heatkpi.wording import listing, one_line

_VARIANTS = "A variant replaces the values and formulas that it names. All others stay."
_ERRATA = "An erratum is a mistake in the source's text. A finding is a weakness of the method."
_EXAMPLES = "Each example was calculated with the formulas above when this document was made."


def method_document(catalogue: Catalogue, name: str, verdicts: Verdicts | None = None) -> Document:
    """Tries the claims, unless their verdicts are given."""
    catalogue = catalogue.used_by([name])
    method, notation = catalogue.methods[name], Notation(catalogue, name)
    verdicts = verdicts_of(catalogue, name) if verdicts is None else verdicts
    variants = [
        variant_section(notation, each) for each in method.variants.values() if not each.original
    ]
    errata = [erratum_section(notation, each) for each in method.errata.values()]
    examples = example_sections(notation, method)
    sections = [
        *_scope(notation, method),
        structure.notation_section(notation, method),
        *structure.boundaries_section(notation, method),
        *declarations.inputs_section(notation, method),
        *declarations.constants_section(notation, method),
        *instances_section(notation, method),
        *functions_section(notation, method.functions.values()),
        *declarations.formulas_section(notation, method),
        *chapter("Variants", "variants", _VARIANTS, variants),
        *claims_section(notation, method, verdicts),
        *chapter("Errata and findings", "errata", _ERRATA, errata),
        *chapter("Worked examples", "examples", _EXAMPLES, examples),
    ]
    fingerprint = method_fingerprint(catalogue, name)
    rows: list[tuple[str, Text]] = [
        ("Method", (Code(name),)),
        *provenance(method),
        *([("Builds on", (listing(sorted(method.uses), most=100),))] if method.uses else []),
        ("Fingerprint", (Code(fingerprint),)),
        ("Made with", (f"heatkpi {version()}",)),
    ]
    edition = f"edition {method.edition}" if method.edition else ""
    return Document(
        one_line(method.title) or name,
        "Calculation method",
        Facts(tuple(rows)),
        numbered(sections, bare=["claims"]),
        ", ".join(filter(None, [name, one_line(edition), f"fingerprint {fingerprint}"])),
    )


def provenance(method: Method) -> list[tuple[str, Text]]:
    facts = {"Source": method.source, "Edition": method.edition, "Status": method.status}
    facts["Amended by"] = listing((PurePath(file).name for file in method.amendments), most=100)
    return [(label, (one_line(text),)) for label, text in facts.items() if text]


def unconfirmed(evidence: set[str]) -> list[Paragraph]:
    marks = [f"“{words}”" for key, words in EVIDENCE.items() if key in evidence - {"printed"}]
    text = f"Some formulas and values are marked {listing(marks, 'or')}. {UNCONFIRMED}"
    return [Paragraph((text,))] if marks else []


def _scope(notation: Notation, method: Method) -> list[Section]:
    evidence = {each.evidence for each in method.own_quantities}
    for variant in (each for each in method.variants.values() if not each.original):
        evidence |= {variant.evidence, *(c.definition.evidence for c in variant.changes.values())}
    blocks = (*paragraphs(notation, method.description), *unconfirmed(evidence))
    return [Section(("Scope",), blocks, "scope")] if blocks else []
