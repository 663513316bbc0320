"""Single parts of an annex, for a committee's own draft. They cite nothing outside themselves.

A number that the author gave is set. The draft itself counts the other formulas and tables.
"""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from heatkpi.errors import InputError
from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.locales import _, phrase
from heatkpi.model.objects import Catalogue, Method, Quantity
from heatkpi.publish.documents import declarations, standard_formulas, standard_wording
from heatkpi.publish.documents.annex_scope import scope_of_annex
from heatkpi.publish.documents.blocks import Block, Equation, Paragraph, Table, Text
from heatkpi.publish.documents.examples import calculated_blocks, without_captions
from heatkpi.publish.documents.quantities import Statement, as_declared, statements
from heatkpi.publish.documents.symbol_table import symbol_table
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.standard import as_standard
from heatkpi.wording import quoted, suggest

_VALUES = syntax.Value | syntax.Amount | syntax.Number | syntax.Text | syntax.Constant
_Shown = TypeVar("_Shown")


def _in_standard(excerpt: Callable[[Catalogue, str], _Shown]) -> Callable[[Catalogue, str], _Shown]:
    """An excerpt writes its units and choices as the annex of its method does."""

    @wraps(excerpt)
    def shown(catalogue: Catalogue, id: str) -> _Shown:
        method = _method(catalogue, id.partition(".")[0])
        with as_standard(catalogue.used_by([method.name])):
            return excerpt(catalogue, id)

    return shown


@_in_standard
def formula_blocks(catalogue: Catalogue, id: str) -> list[Block]:
    """`id` is that of a quantity, of a name at all its boundaries, or of a function."""
    method = _method(catalogue, Id(id).method)
    notation = Notation(catalogue, method.name)
    if function := method.functions.get(id):
        return standard_formulas.function_statement(notation, function)
    found = _statements(notation, method, id)
    if not any(isinstance(each.blocks[0], Equation) for each in found):
        raise InputError(f"{id} is a table, and not a formula", f"Write {{{{table {id}}}}}.")
    return _blocks(notation, found)


@_in_standard
def table_blocks(catalogue: Catalogue, id: str) -> list[Block]:
    """A table whose entries are formulas is set as one formula with cases."""
    method = _method(catalogue, Id(id).method)
    notation = Notation(catalogue, method.name)
    found = _statements(notation, method, id)
    if not any(isinstance(s.blocks[0], Table) or s.quantities[0].role == "table" for s in found):
        kind = "value" if declarations.is_single_value(found[0].quantities[0]) else "formula"
        raise InputError(f"{id} is not a table", f"Write {{{{{kind} {id}}}}}.")
    return _blocks(notation, found)


@_in_standard
def value_text(catalogue: Catalogue, id: str) -> Text:
    """The number and the unit of a constant, or of the default of an input."""
    method = _method(catalogue, Id(id).method)
    notation = Notation(catalogue, method.name)
    quantity, *others = _family(method, id)
    if others:
        raise InputError(f"{id} exists for several boundaries", f"Name one, as in {quantity.id}.")
    definition = quantity.definition
    if not definition:
        raise InputError(f"{id} is an input, and has no fixed value", "Give it a `default`.")
    if definition.needs or quantity.axes or quantity.round_to:
        is_table = isinstance(_statements(notation, method, id)[0].blocks[0], Table)
        mend = f"Write {{{{{'table' if is_table else 'formula'} {id}}}}}."
        raise InputError(f"{id} has no single fixed value", mend)
    if not isinstance(definition.tree, _VALUES):
        raise InputError(f"{id} is calculated by a formula", f"Write {{{{formula {id}}}}}.")
    return (notation.formula(definition.tree, quantity.measure),)


@_in_standard
def symbols_blocks(catalogue: Catalogue, method: str) -> list[Block]:
    quantities = scope_of_annex(catalogue, _method(catalogue, method).name).quantities
    if not quantities:
        raise InputError(f"{method} has no quantities", "Declare them under `quantities`.")
    return [symbol_table(Notation(catalogue, method), quantities, cites=False)]


@_in_standard
def example_blocks(catalogue: Catalogue, id: str) -> list[Block]:
    """Its tables have no captions, so they take no numbers from the draft's own."""
    method = _method(catalogue, Id(id).method)
    if not (example := method.examples.get(id)):
        raise InputError(f"there is no example {quoted(id)}", suggest(id, method.examples))
    notation = Notation(catalogue, method.name)
    found = calculated_blocks(notation, example, {})
    if not found:
        mend = f"`heatkpi check {method.name}` says why."
        raise InputError(f"the example {id} cannot be calculated", mend)
    cases = (standard_wording.variant_title(notation, each) for each in example.variants)
    return [
        *(Paragraph(phrase(_("The case is “{title}”."), title=title)) for title in cases),
        *without_captions(found),
    ]


def _method(catalogue: Catalogue, name: str) -> Method:
    if name not in catalogue.methods:
        raise InputError(f"there is no method {quoted(name)}", suggest(name, catalogue.methods))
    return catalogue.methods[name]


def _family(method: Method, id: str) -> tuple[Quantity, ...]:
    if id in method.quantities:
        return (method.quantities[id],)
    if family := method.families.get(local_name(id)):
        return family
    raise InputError(f"there is no quantity {quoted(id)}", suggest(id, method.quantities))


def _statements(notation: Notation, method: Method, id: str) -> list[Statement]:
    found = statements(notation, [*map(as_declared, _family(method, id))])
    if not found:
        mend = f"{{{{symbols {method.name}}}}} lists the inputs."
        raise InputError(f"{id} is an input, and has no formula or table", mend)
    return found


def _blocks(notation: Notation, found: list[Statement]) -> list[Block]:
    blocks: list[Block] = []
    for each in found:
        if each.boundary:
            blocks.append(Paragraph(standard_formulas.boundaries_sentence(each)))
        blocks += standard_formulas.statement_blocks(notation, each)
    return blocks
