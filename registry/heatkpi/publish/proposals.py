"""Words the change that a comment proposes. A formula in it is set as an equation."""

from collections.abc import Iterable, Iterator, Sequence

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.file_format import FROM_PRINT
from heatkpi.model.objects import Catalogue, Definition, Erratum, Quantity
from heatkpi.publish.descriptions import definition_text
from heatkpi.publish.documents.functions import function_equation
from heatkpi.review.diff import quantities as compared
from heatkpi.review.diff.report import Change, Detail, Diff, sides_of
from heatkpi.review.diff.sides import Side
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.standard import as_standard
from heatkpi.typeset.tree import Math
from heatkpi.wording import listing

# A paragraph of a comment: words, or an equation on a line of its own.
Passage = str | Math

# The details of a diff whose two texts are whole definitions.
_DEFINITIONS = ("formula", "definition", "default", "value", "table", "quantity", "function")
_MOST_VALUES = 24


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
        old, new = old or [f"“{detail.old}”"], new or [f"“{detail.new}”"]
        opening = f"{name}, {detail.what}:"
        if detail.old and detail.new:
            yield from _sentence(opening, "replace", *old, "by", *new)
        else:
            yield from _sentence(opening, *(["add", *new] if detail.new else ["delete", *old]))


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
            found.append(["an input, by default"] * is_default + passages)
            definitions.append(quantity.definition)
        else:
            found.append([])
    return [[], []] if definitions and _are_values(definitions) else found


def _subject(side: Side, change: Change, what: str) -> tuple[Quantity | None, str]:
    """The quantity that a detail is about, and which part of it."""
    method = side.catalogue.methods.get(Id(change.id).method)
    if change.subject == "variant" and method and change.id in method.variants:
        # The details of a variant start with the name of the quantity that it sets.
        name, _, what = what.partition(", ")
        ids = (id for id in method.variants[change.id].changes if local_name(id) == name)
        return side.under(change.id).quantities.get(next(ids, "")), what or "definition"
    return side.quantities.get(change.id) if change.subject == "quantity" else None, what


def _equation(catalogue: Catalogue, quantity: Quantity, definition: Definition) -> list[Passage]:
    """It is empty for a table that is too long, since Word cannot break an equation over pages."""
    values = sum(isinstance(node, syntax.Value) for node, _ in syntax.walk(definition.tree))
    if values > _MOST_VALUES and quantity.role != "formula":
        return []
    with as_standard(catalogue):
        math = Notation(catalogue, quantity.method).equation(quantity.id, definition)
    if definition.numeric_in is None:
        return [math]
    units = [(local_name(id), unit) for id, unit in definition.numeric_in]
    units.append(("the result", quantity.measure))
    named = [f"{name} in {unit.text}" for name, unit in units if unit.text != "-"]
    scope = f", with {listing(named, most=len(named))}" if named else ""
    return [math, f"(for numerical values{scope})"]
