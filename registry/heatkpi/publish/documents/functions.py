"""The clauses on the functions that a method declares. Each is printed once."""

from collections.abc import Iterable, Iterator

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.syntax import Expr
from heatkpi.locales import _
from heatkpi.model.objects import OwnFunction
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Equation,
    Paragraph,
    Reference,
    Section,
    Text,
    Where,
    listed,
)
from heatkpi.publish.documents.phrases import prose, sentence
from heatkpi.typeset.formulas import function_name
from heatkpi.typeset.notation import Notation, equated
from heatkpi.typeset.tree import Math


def functions_section(notation: Notation, functions: Iterable[OwnFunction]) -> list[Section]:
    clauses = [_section(notation, function) for function in functions]
    opening = _("A call of a function stands for its formula, with the arguments put in.")
    blocks: tuple[Block, ...] = (Paragraph((opening,)), *clauses)
    return [Section((_("Functions"),), blocks, "functions")] if clauses else []


def function_equation(notation: Notation, function: OwnFunction) -> Math:
    parameters = tuple(map(syntax.Parameter, function.parameters))
    call = syntax.Apply(function.id, parameters, function.tree)
    return equated(notation.formula(call), notation.formula(function.tree))


def function_block(notation: Notation, function: OwnFunction) -> Equation:
    number = function.number if Id(function.id).method == notation.home else ""
    math = function_equation(notation, function)
    return Equation(math, number, f"formula:{function.id}", is_given=bool(number))


def _section(notation: Notation, function: OwnFunction) -> Section:
    parameters = tuple(map(syntax.Parameter, function.parameters))
    names = listed((notation.formula(each),) for each in parameters)
    arguments = _("The arguments, in this order") if parameters[1:] else _("The argument")
    rows = (
        *([(names, (arguments,))] if parameters else []),
        *phrases.where(notation, notation.symbols_in(function.tree)).rows,
        *function_rows(notation, [function.tree]),
    )
    blocks: list[Block] = [
        *phrases.paragraphs(notation, function.description),
        function_block(notation, function),
        *([Where(rows)] if rows else []),
        phrases.trailer(sentence(phrases.origin(function.ref, "")), (), (Code(function.id),)),
    ]
    title = prose(notation, function.title) or (
        _("The function {name}", name=local_name(function.id)),
    )
    return Section(title, tuple(blocks), f"function:{function.id}")


def function_rows(notation: Notation, trees: Iterable[Expr]) -> list[tuple[Text, Text]]:
    """For the list below a formula: each function that it calls, as a link to its clause."""
    rows: list[tuple[Text, Text]] = []
    for id in dict.fromkeys(id for tree in trees for id in called_in(tree)):
        name = Reference(f"function:{id}", (function_name(id, notation.home),))
        title = prose(notation, notation.catalogue.function(id).title) or (_("A function"),)
        method = Id(id).method
        foreign = (_("of the method {method}", method=method),) if method != notation.home else ()
        rows.append(((name,), listed([title, foreign])))
    return rows


def called_in(tree: Expr) -> Iterator[str]:
    """Only the calls that a reader sees, and not those inside the functions."""
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, syntax.Apply):
            yield node.function
        shown = node.arguments if isinstance(node, syntax.Apply) else syntax.children(node)
        pending += reversed(shown)
