"""A method as the annex of a standard. It holds only what a standard would hold."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from heatkpi.ids import Id
from heatkpi.language import syntax
from heatkpi.locales import _, phrase, semicolon
from heatkpi.model.objects import Catalogue, Definition, Method, Variant
from heatkpi.publish.diagrams.boundaries import boundary_figures
from heatkpi.publish.documents import standard_formulas, standard_wording, structure
from heatkpi.publish.documents.annex_notices import annex_notices
from heatkpi.publish.documents.annex_scope import Scope, scope_of_annex
from heatkpi.publish.documents.annex_uses import used_sections
from heatkpi.publish.documents.blocks import (
    Annex,
    Block,
    Document,
    Facts,
    Figure,
    Paragraph,
    Section,
    Table,
    Text,
)
from heatkpi.publish.documents.citing import cite, cite_all
from heatkpi.publish.documents.declarations import heads
from heatkpi.publish.documents.numbering import numbered
from heatkpi.publish.documents.outline import families_of, outline_sections, unlisted
from heatkpi.publish.documents.own_units import units_table
from heatkpi.publish.documents.phrases import prose, sentences, spoken
from heatkpi.publish.documents.quantities import Defined
from heatkpi.publish.documents.standard_examples import examples_section
from heatkpi.publish.documents.standard_formulas import clause_blocks, continuing_list, is_stated
from heatkpi.publish.documents.standard_wording import (
    explanation,
    in_sentence,
    method_title,
    without_remark,
)
from heatkpi.publish.documents.symbol_table import symbol_table
from heatkpi.typeset.notation import ANY_BOUNDARY, Notation, is_per_boundary, overlay_mark
from heatkpi.typeset.standard import as_standard

_MOST_RESULTS = 8
_SINGLE = syntax.Value | syntax.Number | syntax.Amount | syntax.Text | syntax.Constant | syntax.Name


def annex_document(
    catalogue: Catalogue, name: str, annex: Annex, tell: Callable[[str], None] = lambda text: None
) -> Document:
    """`tell` gets what the author should know, and what the annex itself cannot say."""
    catalogue = catalogue.used_by([name])
    with as_standard(catalogue):
        return _document(catalogue, name, annex, tell)


def _document(
    catalogue: Catalogue, name: str, annex: Annex, tell: Callable[[str], None]
) -> Document:
    method, notation = catalogue.methods[name], Notation(catalogue, name)
    scope = scope_of_annex(catalogue, name)
    opening, listed = outline_sections(notation, method, partial(clause_blocks, notation))
    rest = [kept for each in unlisted(method) if (kept := [q for q in each if is_stated(q)])]
    rest_title = _("Further formulas") if listed else _("Calculation")
    functions = (b for f in scope.functions for b in standard_formulas.function_blocks(notation, f))
    sections = [
        *(opening or _section((_("General"),), _general(notation, method), "scope")),
        *_symbols(notation, method, scope),
        *_boundaries(notation, method),
        *listed,
        *_section((rest_title,), clause_blocks(notation, rest), "formulas"),
        *_section((_("Functions"),), list(functions), "functions"),
        *used_sections(notation, method, scope),
        *_variants(notation, scope),
        *examples_section(notation, method, tell),
    ]
    for notice in annex_notices(catalogue, method, scope, has_opening=bool(opening)):
        tell(notice)
    sections = [*map(_without_hanging_text, sections)]
    clauses = numbered(sections, letter=annex.letter)
    return Document(method_title(method), "", Facts(()), clauses, has_contents=False, annex=annex)


def _section(title: Text, blocks: Sequence[Block], anchor: str) -> list[Section]:
    return [Section(title, tuple(blocks), anchor)] if blocks else []


def _without_hanging_text(section: Section) -> Section:
    """The Directives allow no text between a heading and its first subclause."""
    clauses = [_without_hanging_text(b) for b in section.blocks if isinstance(b, Section)]
    text = tuple(block for block in section.blocks if not isinstance(block, Section))
    # A new subclause among the source's own could get no number.
    if text and clauses and not any(each.is_given for each in (section, *clauses)):
        general = Section((_("General"),), text, f"general:{section.anchor}")
        return replace(section, blocks=(general, *clauses))
    return replace(section, blocks=(*text, *clauses))


def _general(notation: Notation, method: Method) -> list[Block]:
    """For a method whose outline does not open with a text."""
    about = explanation(notation, method.description)
    return [*_results(notation, method), *([Paragraph(about)] if about else [])]


def _results(notation: Notation, method: Method) -> list[Block]:
    """The declared results, or else the formulas that no other one needs, if they are few."""
    needed = {id for q in method.quantities.values() if q.definition for id in q.definition.needs}
    last = [q for q in method.own_quantities if q.role == "formula" and q.id not in needed]
    results = families_of([method.quantities[id] for id in method.results] or last)
    if not results or (len(results) > _MOST_RESULTS and not method.results):
        return []
    items = [
        (
            *in_sentence(standard_wording.title(notation, first)),
            ", ",
            notation.symbol(first.id, any_boundary=bool(others)),
        )
        for first, *others in results
    ]
    if items[1:]:
        opening = Paragraph((_("This annex gives the method for calculating:"),))
        return [opening, continuing_list(items)]
    text = phrase(_("This annex gives the method for calculating {quantity}."), quantity=items[0])
    return [Paragraph(text)]


def _symbols(notation: Notation, method: Method, scope: Scope) -> list[Section]:
    if not scope.quantities:
        return []
    opening = phrase(
        _("The symbols used in this annex are given in {table}."), table=cite("symbols")
    )
    blocks: list[Block] = [Paragraph(opening), symbol_table(notation, scope.quantities, cites=True)]
    ids = dict.fromkeys(axis for each in scope.quantities for axis in each.axes)
    axes = (notation.catalogue.axis(id) for id in ids)
    plain_axes = [replace(axis, description=without_remark(axis.description)) for axis in axes]
    message = _("Series and sums run along the indices given in {table}.")
    blocks += _cited(structure.axes_table(notation, plain_axes), message, "indices", _("Indices"))
    message = _("Further units are defined in {table}.")
    units = [b for each in notation.catalogue.methods.values() for b in units_table(each)]
    blocks += _cited(units, message, "units", _("Further units"))
    trees = (each.tree for each in scope.functions)
    rules = structure.conventions(scope.quantities, scope.definitions, trees)
    blocks += [Paragraph((_("The following conventions apply to the formulae."),)), rules]
    blocks += structure.recurrences(notation, method)
    return _section((_("Symbols"),), blocks, "notation")


def _cited(found: Sequence[Block], message: str, anchor: str, caption: str) -> Iterator[Block]:
    """Tables with the same head as one, after the sentence that cites it."""
    if tables := [each for each in found if isinstance(each, Table)]:
        rows = tuple(dict.fromkeys(row for table in tables for row in table.rows))
        yield Paragraph(phrase(message, table=cite(anchor)))
        yield replace(tables[0], rows=rows, anchor=anchor, caption=(caption,))


def _boundaries(notation: Notation, method: Method) -> list[Section]:
    """Only a method that has quantities per boundary needs them explained."""
    if not any(map(is_per_boundary, method.own_quantities)):
        return []
    rows = tuple(
        (
            (each.name.replace("_", " "),),
            sentences(prose(notation, each.title), explanation(notation, each.description)),
            (
                semicolon().join(method.components[n].title or spoken(n) for n in each.inside)
                or "–",
            ),
        )
        for each in method.boundaries.values()
    )
    head = heads(_("Subscript"), _("System boundary"), _("Components inside"))
    # Without components, the last column would be all dashes.
    width = 3 if method.components else 2
    caption = (_("System boundaries"),)
    table = Table(head[:width], tuple(row[:width] for row in rows), "l" * width, caption)
    opening = phrase(
        _("The system boundaries are given in {table}. The subscript {b} stands for one of them."),
        table=cite("table-of-boundaries"),
        b=ANY_BOUNDARY,
    )
    blocks: list[Block] = [Paragraph(opening), replace(table, anchor="table-of-boundaries")]
    figures = [
        Figure(drawing, (title,), anchor=f"figure-{count}")
        for count, (title, drawing) in enumerate(boundary_figures(method), 1)
    ]
    if cited := cite_all([each.anchor for each in figures]):
        blocks += [Paragraph(phrase(_("They are shown in {figures}."), figures=cited)), *figures]
    return _section((_("System boundaries"),), blocks, "boundaries")


def _variants(notation: Notation, scope: Scope) -> Iterator[Section]:
    """The variants of one name share a clause, as they share their superscript."""
    by_name: dict[str, list[Variant]] = {}
    for variant in scope.variants:
        by_name.setdefault(Id(variant.id).last, []).append(variant)
    shown = {each.id: each for each in scope.quantities}
    for name, variants in by_name.items():
        changes = {id: change for each in variants for id, change in each.changes.items()}
        opening = _(
            "Calculate a quantity with the superscript “{mark}” using the same formulae and input "
            "values, but with the following changes.",
            mark=overlay_mark(name),
        )
        about = dict.fromkeys(explanation(notation, each.description) for each in variants)
        blocks: list[Block] = [*map(Paragraph, filter(None, about)), Paragraph((opening,))]
        changed = [shown[id] for id in changes if id in shown]
        values = [q for q in changed if _is_one_value(changes[q.id].definition)]
        if values:
            settings = [(notation.equation(q.id, changes[q.id].definition),) for q in values]
            blocks += [Paragraph((_("Use the following values:"),)), continuing_list(settings)]
        for family in families_of(each for each in changed if each not in values):
            defined = [Defined(q, changes[q.id].definition, changes[q.id].warnings) for q in family]
            blocks += standard_formulas.family_blocks(notation, defined, f"{name}:")
        title = standard_wording.variant_title(notation, variants[-1].id)
        yield Section(title, tuple(blocks), f"case:{name}")


def _is_one_value(definition: Definition) -> bool:
    """Whether it is one value or one symbol, with nothing more to say about it."""
    is_plain = not (definition.number or definition.condition or definition.numeric_in is not None)
    return is_plain and isinstance(definition.tree, _SINGLE)
