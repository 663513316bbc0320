"""Lists what differs between the own functions of two sides.

A function has no value of its own. What a change in it means is decided at the formulas that call
it, so their changes become parts of the function's change.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.model.notes import functions_in
from heatkpi.model.objects import Definition, OwnFunction
from heatkpi.review.diff.keys import other_details
from heatkpi.review.diff.quantities import is_written_alike
from heatkpi.review.diff.report import EQUIVALENT, Change, Detail, heaviest
from heatkpi.review.diff.sides import Side
from heatkpi.wording import one_line

_OF_FORMULA = ("parameters", "tree", "source")
_UNUSED = "no quantity of these methods calls it"


def with_functions(old: Side, new: Side, changes: Sequence[Change]) -> list[Change]:
    """The changes, with those of the functions put in."""
    before, after = old.functions, new.functions
    if not (before or after):
        return list(changes)
    calls = [_called(old, each) | _called(new, each) for each in changes]
    found, rest = [], list(changes)
    pairs = list(_pairs(old, new))
    for a, b in pairs:
        details = [Detail("name", local_name(a.id), local_name(b.id), "rewrite")] * (a.id != b.id)
        parts = []
        if _form(a, is_expanded=False) == _form(b, is_expanded=False) or _form(a) == _form(b):
            if (texts := (_text(a, b), _text(b, b)))[0] != texts[1]:
                is_same = (a.parameters, a.tree) == (b.parameters, b.tree)
                what, kind = ("notation", "wording") if is_same else ("formula", "rewrite")
                details.append(Detail(what, _text(a), _text(b), kind))  # type: ignore[arg-type]
        elif _text(a) != _text(b):
            callers = [index for index, ids in enumerate(calls) if a.id in ids]
            details.append(_formula_detail(new, a, b, [changes[index] for index in callers]))
            for index in callers:
                part, rest[index] = changes[index].split(
                    partial(_follows, old, new, changes[index])
                )
                parts += [part] if part.details else []
        if details := [*details, *other_details(a, b, _OF_FORMULA)]:
            ref = a.ref or b.ref
            found.append(Change(b.id, "function", b.title, ref, (*details,), parts=(*parts,)))
    paired = {each.id for pair in pairs for each in pair}
    for id, function in (after | before).items():
        if id in paired:
            continue
        texts = (_text(function), "") if id in before else ("", _text(function))
        # Whether it matters that a function comes or goes shows in the first formula that calls it.
        users = (i for i, ids in enumerate(calls) if id in ids and rest[i].details)
        if (user := min(users, key=lambda i: _is_copy(new, rest[i]), default=None)) is not None:
            detail = Detail(f"function {local_name(id)}", *texts, "wording")
            rest[user] = replace(rest[user], details=(*rest[user].details, detail))
        else:
            detail = Detail("function", *texts, "removed" if id in before else "added")
            found.append(Change(id, "function", function.title, function.ref, (detail,)))
    return [*found, *(each for each in rest if each.details)]


def _pairs(old: Side, new: Side) -> Iterator[tuple[OwnFunction, OwnFunction]]:
    """The functions with the same id, and then those that have only been renamed."""
    before, after = old.functions, new.functions
    yield from ((before[id], after[id]) for id in after if id in before)
    gone = {(Id(id).method, _form(each)): each for id, each in before.items() if id not in after}
    for id in (id for id in after if id not in before):
        if former := gone.pop((Id(id).method, _form(after[id])), None):
            yield former, after[id]


def _form(function: OwnFunction, *, is_expanded: bool = True) -> tuple[int, syntax.Expr]:
    """Its formula, with numbers for the names of its parameters.

    If it `is_expanded`, the formulas of the functions that it calls are put in, and else left out.
    """

    def numbered(tree: syntax.Expr) -> syntax.Expr:
        if isinstance(tree, syntax.Parameter):
            return syntax.Parameter(str(function.parameters.index(tree.name)))
        if isinstance(tree, syntax.Apply):
            tree = tree.body if is_expanded else syntax.Call(tree.function, tree.arguments)
            return numbered(tree)
        return syntax.mapped(tree, numbered)

    return len(function.parameters), numbered(function.tree)


def _text(function: OwnFunction, named_as: OwnFunction | None = None) -> str:
    head = replace(function, id=(named_as or function).id).usage
    return f"{head} = {one_line(function.source.text)}"


def _formula_detail(new: Side, a: OwnFunction, b: OwnFunction, callers: Sequence[Change]) -> Detail:
    """It weighs as much as the change in any formula that calls the function."""
    # A caller that is not among the changes runs the same operations as before.
    is_used = any(
        function.id == b.id
        for quantity in new.quantities.values()
        if quantity.definition
        for function in functions_in(new.catalogue, quantity.definition.whole_tree)
    )
    effects = [
        d for each in callers for d in each.details if d.is_of_definition or d.what == "warnings"
    ]
    if not (is_used or effects):
        return Detail("formula", _text(a), _text(b), "real", _UNUSED)
    kind = heaviest(["rewrite", *(each.kind for each in effects)])
    note = "for the arguments that it is called with" if EQUIVALENT[kind] else ""
    note = next((each.note for each in effects if each.kind == kind == "undecided"), note)
    return Detail("formula", _text(a), _text(b), kind, note)


def _follows(old: Side, new: Side, change: Change, detail: Detail) -> bool:
    """Whether it is about a formula or a warning of a quantity, which is written as before."""
    if change.subject != "quantity":
        return False
    if detail.is_of_definition:
        return is_written_alike(old.quantities[change.id], new.quantities[change.id])
    return detail.what == "warnings" and detail.old == detail.new


def _is_copy(side: Side, change: Change) -> bool:
    return change.id in side.quantities and bool(side.quantities[change.id].original)


def _called(side: Side, change: Change) -> set[str]:
    trees = (formula.whole_tree for formula in _formulas(side, change))
    return {each.id for tree in trees for each in functions_in(side.catalogue, tree)}


def _formulas(side: Side, change: Change) -> Iterator[Definition]:
    """The formulas of the changed entry, if the side has it."""
    if not (method := side.catalogue.methods.get(Id(change.id).method)):
        return
    if change.subject == "claim" and (claim := method.claims.get(change.id)):
        yield from (claim.statement, *claim.conditions)
    elif change.subject == "variant" and (variant := method.variants.get(change.id)):
        for setting in variant.changes.values():
            yield from (setting.definition, *(each.when for each in setting.warnings))
    elif change.subject == "quantity" and (quantity := side.quantities.get(change.id)):
        yield from filter(None, [quantity.definition, *(each.when for each in quantity.warnings)])
