"""The clause on a method's instances of other methods. Their formulas stay with those methods."""

from collections.abc import Collection, Sequence

from heatkpi.ids import local_name
from heatkpi.locales import N_, _, in_quotes, list_text, phrase, semicolon
from heatkpi.model import graph
from heatkpi.model.objects import Instance, Method, Quantity
from heatkpi.publish.documents import declarations, phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Paragraph,
    Reference,
    Section,
    Text,
    listed,
)
from heatkpi.publish.documents.phrases import prose, sentences
from heatkpi.publish.documents.quantities import Defined, joint_definitions
from heatkpi.typeset.notation import Notation
from heatkpi.wording import one_line

_OPENING = N_(
    "An instance is one calculation by another method, with its own inputs. The formulas are "
    "those of that method, and are not repeated here. A symbol with the name of an instance as "
    "superscript is a quantity of that instance."
)


def instances_section(notation: Notation, method: Method) -> list[Section]:
    instances = list(method.instances.values())
    if not instances:
        return []
    head = declarations.heads(_("Instance"), _("Meaning"), _("Method"), _("Set here"))
    rows = tuple(_row(notation, each) for each in instances)
    anchors = tuple((f"instance:{method.name}.{each.name}",) for each in instances)
    blocks: list[Block] = [
        Paragraph((_(_OPENING),)),
        declarations.filled_table(head, rows, "llll", _("Instances of other methods"), anchors),
    ]
    blocks += [_settings(notation, method, each) for each in instances if _formulas(method, each)]
    needed = _needed(notation, method)
    for used in dict.fromkeys(each.method for each in instances):
        names = [each.name for each in instances if each.method == used]
        copies = [q for q in method.quantities.values() if q.instance in names and q.id in needed]
        blocks += _inputs(notation, used, [q for q in copies if q.role == "input"])
    return [Section((_("Instances of other methods"),), tuple(blocks), "instances")]


def _needed(notation: Notation, method: Method) -> Collection[str]:
    """What the method's own quantities can need. If they read no instance, that is everything."""
    needs = graph.dependencies(notation.catalogue).reverse(copy=False)
    reached = graph.reached(needs, (quantity.id for quantity in method.own_quantities))
    reads_one = any(q.original and q.id in reached for q in method.quantities.values())
    return reached if reads_one else method.quantities.keys()


def _formulas(method: Method, instance: Instance) -> list[Quantity]:
    """The bound quantities whose setting is too long for the table."""
    bound = (method.quantities[id] for id in instance.bound)
    return [quantity for quantity in bound if not declarations.is_single_value(quantity)]


def _row(notation: Notation, instance: Instance) -> tuple[Text, ...]:
    methods = notation.catalogue.methods
    home, used = methods[notation.home], methods[instance.method]
    formulas = _formulas(home, instance)
    settings: list[Text] = [
        (notation.equation(id),) for id in instance.bound if home.quantities[id] not in formulas
    ]
    if formulas:
        symbols = listed((notation.symbol(quantity.id),) for quantity in formulas)
        settings.append(phrase(_("{symbols} as below"), symbols=symbols))
    title = prose(notation, instance.title)
    about = prose(notation, instance.description)
    return (
        (instance.name,),
        sentences(title, about) if about else title,
        _link(used),
        listed(settings, semicolon()),
    )


def _link(used: Method) -> Text:
    link = Reference(f"method:{used.name}", (Code(used.name),))
    edition = _("edition {edition}", edition=one_line(used.edition)) if used.edition else ""
    return listed([(link,), (one_line(used.title),), (edition,)])


def _settings(notation: Notation, method: Method, instance: Instance) -> Section:
    quantities = _formulas(method, instance)
    shown, legend = joint_definitions(
        notation, [[Defined(each, each.definition, ())] for each in quantities]
    )
    first, *others = (quantity.id for quantity in quantities)
    title = (_("Formulas that are set for {instance}", instance=in_quotes(instance.name)),)
    return Section(title, (*shown, legend), f"set:{first}", aliases=(first, *others))


def _inputs(notation: Notation, used: str, copies: Sequence[Quantity]) -> list[Section]:
    """Instances of one method share a row for each input."""
    by_original: dict[str, list[Quantity]] = {}
    for copy in copies:
        by_original.setdefault(copy.original, []).append(copy)
    theirs = Notation(notation.catalogue, used)
    rows = []
    for id, alike in by_original.items():
        original = notation.catalogue.quantity(id)
        names = listed((Code(local_name(copy.id)),) for copy in alike)
        title = listed([prose(theirs, original.title), phrases.along(original)])
        named = (*title, " (", *names, ")") if title else names
        by_formula = (Reference(id, (_("as in {method}", method=used),)),)
        rows.append(declarations.input_row(theirs, original, named, by_formula))
    instances = list_text(dict.fromkeys(in_quotes(copy.instance) for copy in copies))
    caption = _("Inputs of {name}", name=instances)
    anchors = tuple(tuple(copy.id for copy in alike) for alike in by_original.values())
    opening = phrase(
        _(
            "These are the inputs of {method} that the results can need. Each instance has its "
            "own value for each."
        ),
        method=Reference(f"method:{used}", (Code(used),)),
    )
    table = declarations.filled_table(declarations.input_head(), rows, "lllll", caption, anchors)
    choices = declarations.choices_table(theirs, map(notation.catalogue.quantity, by_original))
    return [Section((caption,), (Paragraph(opening), table, *choices))] if rows else []
