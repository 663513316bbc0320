"""Words the change that a comment proposes. A formula in it is set as an equation."""

import re
from collections.abc import Iterable, Iterator, Sequence

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.file_format import FROM_PRINT
from heatkpi.locales import N_, _, colon, in_quotes, list_text, number_separator, number_text
from heatkpi.model.objects import Catalogue, Definition, Erratum, Quantity
from heatkpi.publish.descriptions import definition_text
from heatkpi.publish.documents.functions import function_equation
from heatkpi.publish.redline.alignment import stretches
from heatkpi.review.diff import quantities as compared
from heatkpi.review.diff.report import Change, Detail, Diff, sides_of
from heatkpi.review.diff.sides import Side
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.standard import as_standard
from heatkpi.typeset.tree import Math

# A paragraph of a comment: words, or an equation on a line of its own.
Passage = str | Math

# The details of a diff whose two texts are whole definitions.
_DEFINITIONS = ("formula", "definition", "default", "value", "table", "quantity", "function")
_MOST_VALUES = 24
# Other parts keep the names of their keys in the formula file.
_PARTS = (
    *(N_("formula"), N_("definition"), N_("default"), N_("value"), N_("table"), N_("quantity")),
    *(N_("function"), N_("clause"), N_("title"), N_("description"), N_("unit"), N_("range")),
)
# Of a longer text, only the sentences that change are quoted.
_LONGEST_QUOTE = 120
_SENTENCE_END = re.compile(r"(?<=[.;:!?]) ")
_DECIMAL_NUMBER = re.compile(r"(?<![\w.])[0-9]+\.[0-9]+(?!\.[0-9])")


def with_decimal_sign(text: str) -> str:
    """A list of values or a formula, as the command line prints it, with the document's sign."""
    # A line could break after a hyphen, and the number would seem positive.
    text = re.sub(r"(?<![\w)])-(?=[0-9])", "−", text.replace(", ", number_separator()))
    return _DECIMAL_NUMBER.sub(lambda found: number_text(found[0]), text)


def correction(erratum: Erratum, catalogue: Catalogue) -> Iterator[Passage]:
    """A replacement is proposed only where the variant is the source's text and ours is not."""
    variant = catalogue.variant(erratum.variant) if erratum.variant else None
    changes = variant.changes if variant else {}
    # Several errata may share a variant. Each proposes only what concerns its own quantities.
    own = {id: each for id, each in changes.items() if id in erratum.quantities}
    for id, setting in (own or changes).items():
        quantity = catalogue.quantity(id)
        if not (variant and quantity.definition):
            continue
        pair = (quantity.definition, setting.definition)
        ours, other = (
            (not _are_values(pair) and _equation(catalogue, quantity, each))
            or [f"“{definition_text(quantity, each)}”"]
            for each in pair
        )
        if ours == other:
            continue
        is_printed = {variant.evidence, setting.definition.evidence} & set(FROM_PRINT)
        if is_printed and quantity.evidence not in FROM_PRINT:
            yield from _sentence(f"{quantity.name}: replace", *other, "by", *ours)
        else:
            yield from _sentence(f"{quantity.name}: state which is meant,", *ours, "or", *other)


def amendment(change: Change, diff: Diff) -> Iterator[Passage]:
    name, sides = local_name(change.id) or change.id, sides_of(diff)
    for detail in change.details:
        old, new = _equations(change, detail, sides) if sides else ([], [])
        if old == new:
            # Neither is a formula, or they differ in something that an equation does not show.
            old, new = [], []
        part, space, rest = detail.what.partition(" ")
        rest = _("at {place}", place=rest[3:]) if rest.startswith("at ") else rest
        opening = f"{name}, {_(part) if part in _PARTS else part}{space}{rest}{colon().rstrip()}"
        for before, after in _quotations(detail):
            was, becomes = old or [in_quotes(before)], new or [in_quotes(after)]
            if before and after:
                yield from _sentence(opening, _("replace"), *was, _("by"), *becomes)
            elif after:
                yield from _sentence(opening, _("add"), *becomes)
            else:
                yield from _sentence(opening, _("delete"), *was)


def _quotations(detail: Detail) -> Iterator[tuple[str, str]]:
    """The old and the new text, for each place at which they differ."""
    if detail.kind != "wording" or detail.what.startswith("notation"):
        yield with_decimal_sign(detail.old), with_decimal_sign(detail.new)
    elif min(len(detail.old), len(detail.new)) <= _LONGEST_QUOTE or detail.what in _DEFINITIONS:
        yield detail.old, detail.new
    else:
        old, new = _SENTENCE_END.split(detail.old), _SENTENCE_END.split(detail.new)
        for a, b in ((a, b) for is_same, a, b in stretches(old, new) if not is_same):
            # A new sentence needs its neighbour, which says where it goes.
            back, ahead = (0, 0) if old[a] else (1, 0) if a.start else (0, 1)
            before, after = (
                " ".join(side[span.start - back : span.stop + ahead])
                for side, span in ((old, a), (new, b))
            )
            yield before, after


def _sentence(*parts: Passage) -> list[Passage]:
    """Words that follow each other share a paragraph."""
    passages: list[Passage] = []
    for part in parts:
        if isinstance(part, str) and passages and isinstance(passages[-1], str):
            passages[-1] += f" {part}"
        else:
            passages.append(part)
    if isinstance(passages[-1], str):
        passages[-1] += "."
    return passages


def _are_values(definitions: Iterable[Definition | None]) -> bool:
    """A change from one plain number to another is clearer as text."""
    return all(isinstance(each.tree, syntax.Value) for each in definitions if each)


def _equations(change: Change, detail: Detail, sides: Sequence[Side]) -> list[list[Passage]]:
    """For each side, the equation of which the detail has the text, or nothing."""
    found: list[list[Passage]] = []
    definitions = []
    for side, text in zip(sides, (detail.old, detail.new), strict=True):
        notation = Notation(side.catalogue, Id(change.id).method)
        quantity, what = _subject(side, change, detail.what)
        function = side.functions.get(change.id) if change.subject == "function" else None
        if function and what in _DEFINITIONS:
            with as_standard(side.catalogue):
                found.append([function_equation(notation, function)])
        elif quantity and quantity.applies_when and what == "applies_when":
            with as_standard(side.catalogue):
                found.append([notation.formula(quantity.applies_when.tree)])
        elif quantity and quantity.definition and what in _DEFINITIONS:
            is_whole = text == compared.definition_text(quantity)
            passages = _equation(side.catalogue, quantity, quantity.definition) * is_whole
            is_default = bool(passages) and quantity.role == "input"
            found.append([_("an input, by default")] * is_default + passages)
            definitions.append(quantity.definition)
        else:
            found.append([])
    return [[], []] if definitions and _are_values(definitions) else found


def _subject(side: Side, change: Change, what: str) -> tuple[Quantity | None, str]:
    """The quantity that a detail is about, and which part of it."""
    method = side.catalogue.methods.get(Id(change.id).method)
    if change.subject == "variant" and method and change.id in method.variants:
        # The details of a variant start with the name of the quantity that it sets.
        name, _comma, what = what.partition(", ")
        ids = (id for id in method.variants[change.id].changes if local_name(id) == name)
        return side.under(change.id).quantities.get(next(ids, "")), what or "definition"
    return side.quantities.get(change.id) if change.subject == "quantity" else None, what


def _equation(catalogue: Catalogue, quantity: Quantity, definition: Definition) -> list[Passage]:
    """It is empty for a table that is too long, since Word cannot break an equation over pages."""
    values = sum(isinstance(node, syntax.Value) for node, _depth in syntax.walk(definition.tree))
    if values > _MOST_VALUES and quantity.role != "formula":
        return []
    with as_standard(catalogue):
        math = Notation(catalogue, quantity.method).equation(quantity.id, definition)
    if definition.numeric_in is None:
        return [math]
    units = [(local_name(id), unit) for id, unit in definition.numeric_in]
    units.append((_("the result"), quantity.measure))
    named = [f"{name} {_('in {unit}', unit=unit.text)}" for name, unit in units if unit.text != "-"]
    if not named:
        return [math, _("(for numerical values)")]
    return [math, _("(for numerical values, with {units})", units=list_text(named))]
