"""The clauses on a method's boundaries, and on how to read its formulas."""

import re
from collections.abc import Collection, Iterable, Iterator

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.syntax import Expr
from heatkpi.language.units import kinds_of_energy
from heatkpi.locales import (
    N_,
    _,
    list_phrase,
    list_text,
    number_separator,
    number_text,
    pgettext,
    phrase,
    semicolon,
)
from heatkpi.model import graph
from heatkpi.model.objects import Axis, Boundary, Definition, Method, Quantity
from heatkpi.publish.diagrams.boundaries import boundary_figures
from heatkpi.publish.documents.blocks import (
    Block,
    Figure,
    Items,
    Paragraph,
    Section,
    Table,
    Text,
    listed,
)
from heatkpi.publish.documents.own_units import units_table
from heatkpi.publish.documents.phrases import index_name, prose, sentences, spoken, title_of
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.standard import choice_name, is_standard
from heatkpi.typeset.tree import Letter

_ALWAYS = (
    N_(
        "Where a source or a description cites an equation, a table or a figure, the number is "
        "that in the source."
    ),
    N_("Units are converted where they differ. A percentage enters a formula as its fraction."),
    N_(
        "A result is undefined where a formula divides by zero, or where none of its cases applies."
    ),
)
_FIRST_CASE = N_("Where several cases of a formula apply, the first of them counts.")
_NUMERICAL = N_(
    "A numerical value equation is an exception. Each of its symbols stands for the number that "
    "the quantity has in the unit that is named with the equation, and 92 % taken in % is 92."
)
_OPTIONS = N_(
    "Beyond the ends of its table it is undefined, unless the end values are held, or the outer "
    "lines extended. With “where”, only those points count; with “sorted”, they are sorted first."
)
_WITH_OPTIONS = ("interp", "lookup")
# The functions that an engineer could not read at sight. Each placeholder is set as a letter.
EXPLAINED = {
    "round": N_("round({x}, {n}) is {x} rounded to {n} decimals, ties away from zero."),
    "atan2": N_(
        "atan2({y}, {x}) is the angle of the point ({x}, {y}), above −180° and up to 180°."
    ),
    "sign": N_("sgn({x}) is 1 if {x} is above 0, −1 if it is below, and else 0."),
    "Mod": N_("mod({x}, {d}) is the remainder of {x} divided by {d}. It has the sign of {d}."),
    "kelvin": N_("kelvin({T}) is the absolute temperature."),
    "celsius": N_("celsius({T}) is an absolute temperature on the Celsius scale."),
    "given": N_("given({x}) holds if {x} was supplied."),
    "defined": N_("defined({x}) holds if {x} has a value."),
    "rank": N_("rank({x}) is the place of a choice in its list, from 1."),
    "reference": N_("The superscript ref marks a quantity under the variant “reference”."),
    "under": N_("The name of a variant as superscript marks a quantity under that variant."),
    "root": N_(
        "root({f}, {x}, {u}, {v}) is the value of {x} between {u} and {v} at which {f} is 0."
    ),
    "count": N_("count({c}) is the number of places at which {c} holds."),
    "any": N_("any({c}) holds if {c} does at some place."),
    "all": N_("all({c}) holds if {c} does at every place."),
    "cumsum": N_("cumsum({x}) is the running sum of {x}."),
    "previous": N_(
        "{x}[{k} − 1; start {s}] is the value of {x} one place earlier along the index {k}, such "
        "as in the time step before. At the first place it is the start value {s}."
    ),
    "first": N_("first({x}, {c}) is {x} at the first place at which {c} holds."),
    "quantile": N_(
        "quantile({x}, {q}, {w}) is the smallest {x} at or below which lies the share {q} of the "
        "weights {w}."
    ),
    "position": N_("position({k}) is 1, 2, … along the series {k}."),
    "length": N_("length({k}) is the number of places of the series {k}."),
    "at": N_("{x}[{p}] is the value of the series {x} at the place {p}."),
    "interp": N_(
        "interp({x}, {X}, {Y}) is read at {x} from straight lines through the points ({X}, {Y})."
    ),
    "interp2": N_(
        "interp2({x}, {y}, {X}, {Y}, {Z}) interpolates the table {Z} over {X} and {Y}, in both "
        "directions."
    ),
    "lookup": N_("lookup({x}, {X}, {Y}) is the {Y} of the last {X} that {x} has reached."),
    "binned": N_(
        "binned({w}, {x}, {X}) adds up the weights {w} in the bin whose centre {X} is nearest to "
        "{x}. Two such pairs give bins in two directions. Values beyond the outer bins are held "
        "in them, or dropped, as stated."
    ),
    "classify": N_("classify({x}, {L}) is the first class whose limit in {L} is reached by {x}."),
}


def boundaries_section(notation: Notation, method: Method) -> list[Section]:
    blocks: list[Block] = [Figure(drawing, (title,)) for title, drawing in boundary_figures(method)]
    if method.boundaries:
        rows = tuple(
            ((each.name.replace("_", " "),), _extent(notation, method, each))
            for each in method.boundaries.values()
        )
        blocks.insert(0, Table(((_("Boundary"),), (_("Extent"),)), rows, "ll", (_("Boundaries"),)))
    if method.flows:
        head = (
            (pgettext("flow", "From"),),
            (pgettext("flow", "To"),),
            (_("Flow"),),
            (_("Symbol"),),
        )
        blocks.append(Table(head, tuple(_flows(notation, method)), "llll", (_("Flows"),)))
    return [Section((_("System boundaries"),), tuple(blocks), "boundaries")] if blocks else []


def _components(method: Method, names: Iterable[str]) -> str:
    return semicolon().join(method.components[name].title or name for name in names)


def _extent(notation: Notation, method: Method, boundary: Boundary) -> Text:
    facts = {
        _("Contains: {text}"): list_text(name.replace("_", " ") for name in boundary.contains),
        _("Inside: {text}"): _components(method, boundary.inside),
        _("Shared with other boundaries: {text}"): _components(method, boundary.shared),
        _("Source: {text}"): boundary.ref,
    }
    return sentences(
        prose(notation, boundary.title),
        prose(notation, boundary.description),
        *(phrase(message, text=text) for message, text in facts.items() if text),
    )


def _flows(notation: Notation, method: Method) -> Iterable[tuple[Text, ...]]:
    for flow in method.flows:
        ends = ((name.replace("_", " "),) for name in (flow.source, flow.sink))
        if flow.quantity:
            title = title_of(notation, notation.catalogue.quantity(flow.quantity))
            yield (*ends, prose(notation, flow.title) or title, (notation.symbol(flow.quantity),))
        else:
            yield (*ends, prose(notation, flow.title) or ("–",), ("–",))


def conventions(
    quantities: Iterable[Quantity],
    definitions: Iterable[Definition],
    more: Iterable[Expr] = (),
) -> Items:
    """Only what these formulas need. `more` are the formulas of functions.

    A standard has no source to cite, no variants, and no subscripts on its units.
    """
    definitions = list(definitions)
    trees = [*(each.whole_tree for each in definitions), *more]
    rules = [_(rule) for rule in _ALWAYS]
    if any(each.numeric_in is not None for each in definitions):
        rules.insert(2, _(_NUMERICAL))
    if is_standard():
        del rules[0]
    calls = [n for tree in trees for n, _depth in syntax.walk(tree) if isinstance(n, syntax.Call)]
    if any(map(_has_rival_cases, calls)):
        rules.append(_(_FIRST_CASE))
    used = {call.function for call in calls}
    used -= {"reference", "under"} if is_standard() else set()
    subscripts = {word for quantity in quantities for word in re.findall(r"\w+", quantity.kind)}
    has_kinds = subscripts.intersection(kinds_of_energy()) and not is_standard()
    kinds = [_kinds(subscripts)] if has_kinds else []
    functions = (_explained(name) for name in EXPLAINED if name in used)
    return Items((*((text,) for text in (*rules, *kinds)), *functions))


def _has_rival_cases(call: syntax.Call) -> bool:
    """The case "otherwise" is no rival."""
    conditions = (each.condition for each in call.arguments if isinstance(each, syntax.Pair))
    return sum(not isinstance(each, syntax.Constant) for each in conditions) > 1


def _kinds(subscripts: Collection[str]) -> str:
    kinds = (
        _("{subscript} for {kind}", subscript=subscript, kind=_(words))
        for subscript, words in kinds_of_energy().items()
        if subscript in subscripts
    )
    return _("A subscript on a unit names the kind of energy: {kinds}.", kinds=list_text(kinds))


def _explained(function: str) -> Text:
    """Its arguments are separated as in the formulas."""
    message = re.sub(r"(?<=[}\d]), (?=[{\d…])", number_separator(), _(EXPLAINED[function]))
    letters = {name: Letter(name) for name in re.findall(r"\{(\w)\}", message)}
    return phrase(message + f" {_(_OPTIONS)}" * (function in _WITH_OPTIONS), **letters)


def notation_section(notation: Notation, method: Method) -> Section:
    quantities = method.own_quantities
    bound = (method.quantities[id] for each in method.instances.values() for id in each.bound)
    variants = (each for each in method.variants.values() if not each.original)
    found = [
        *(quantity.definition for quantity in (*quantities, *bound)),
        *(warning.when for quantity in quantities for warning in quantity.warnings),
        *(each.definition for v in variants for each in v.changes.values()),
        *(
            each
            for claim in method.claims.values()
            for each in (claim.statement, *claim.conditions)
        ),
    ]
    definitions = [each for each in found if each]
    functions = (each.tree for each in method.functions.values())
    blocks: list[Block] = [conventions(quantities, definitions, functions)]
    blocks += recurrences(notation, method)
    ids = [*(q.id for q in quantities), *(id for each in definitions for id in each.needs)]
    in_use = {axis for id in ids for axis in notation.catalogue.quantity(id).axes}
    axes = [
        axis
        for id, axis in method.axes.items()
        if id in in_use or not Id(local_name(id)).is_qualified
    ]
    blocks += [*axes_table(notation, axes), *units_table(method)]
    return Section((_("Notation"),), tuple(blocks), "notation")


def axes_table(notation: Notation, axes: Iterable[Axis]) -> list[Block]:
    rows = tuple(
        (
            (index_name(axis.id),),
            _axis_meaning(notation, axis),
            _places(axis),
        )
        for axis in axes
    )
    head = ((_("Index"),), (_("Meaning"),), (_("Values"),))
    return [Table(head, rows, "lll", (_("What series and sums run along"),))] if rows else []


def _axis_meaning(notation: Notation, axis: Axis) -> Text:
    title, more = prose(notation, axis.title), prose(notation, axis.description)
    return sentences(title, more) if more else title or (spoken(local_name(axis.id)),)


def recurrences(notation: Notation, method: Method) -> Iterator[Paragraph]:
    """The formulas stand in the author's order, so a cycle's order of calculation is stated."""
    definitions = {id: q.definition for id, q in method.quantities.items() if q.definition}
    needs = {id: definition.needs for id, definition in definitions.items()}
    knots = graph.knots(graph.graph_of(needs))
    if not knots:
        return
    order = graph.in_checking_order(
        needs, lambda id: syntax.current_names_in(definitions[id].whole_tree)
    )
    for knot in sorted(knots, key=lambda knot: min(map(order.index, knot))):
        if len(knot) > 1 and not all(method.quantities[id].original for id in knot):
            symbols = list_phrase(notation.symbol(id) for id in order if id in knot)
            message = _(
                "Some quantities need each other's earlier values. Calculate them one place at a "
                "time, in this order: {symbols}."
            )
            yield Paragraph(phrase(message, symbols=symbols))


def _places(axis: Axis) -> Text:
    if axis.labels:
        return listed(((choice_name(label),) for label in axis.labels), number_separator())
    if axis.length:
        return (_("{low} to {high}", low=1, high=number_text(str(axis.length))),)
    if axis.max_length:
        return (_("up to {count}", count=number_text(str(axis.max_length))),)
    return (_("as many as given"),)
