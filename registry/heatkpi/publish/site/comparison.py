"""The rows in which like-named KPIs stand side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from markupsafe import Markup

from heatkpi.model.objects import Quantity
from heatkpi.publish.documents.blocks import plain_text
from heatkpi.publish.documents.functions import function_rows
from heatkpi.publish.documents.phrases import where
from heatkpi.publish.documents.provisos import provisos
from heatkpi.publish.site.likeness import Group, stem_of, stems_of
from heatkpi.publish.site.markup import Printer, equation
from heatkpi.publish.site.published import Published
from heatkpi.typeset.notation import equated
from heatkpi.typeset.plain import plain

# The room for an equation in its column, in em.
_WIDTH = 29


@dataclass(frozen=True)
class Row:
    """One KPI, at all the boundaries that have the same formula for it."""

    kpis: tuple[Quantity, ...]
    equation: Markup
    legend: tuple[tuple[Markup, Markup], ...]
    provisos: tuple[Markup, ...]


def described(published: Published, group: Group) -> list[Quantity]:
    """Its main KPIs that say what they mean. A name stands once, among those like it."""
    paired = group.paired
    found: dict[tuple[str, str], Quantity] = {}
    for kpi in group.members:
        if (kpi in paired or kpi in published.results[kpi.method]) and published.summary(kpi):
            found.setdefault((kpi.method, kpi.name), kpi)
    stems = stems_of(group.members)
    return sorted(found.values(), key=lambda kpi: stems.index(stem_of(kpi)))


def rows_of(published: Published, kpis: Iterable[Quantity]) -> Iterator[Row]:
    alike: dict[tuple[str, ...], list[Quantity]] = {}
    for kpi in kpis:
        assert kpi.definition
        notation = published.notations[kpi.method]
        look = notation.formula(kpi.definition.tree, boundary=kpi.boundary)
        said = map(plain_text, provisos(notation, kpi, kpi.definition, kpi.boundary))
        alike.setdefault((kpi.method, kpi.name, plain(look), *said), []).append(kpi)
    return (_row(published, tuple(each)) for each in alike.values())


def _row(published: Published, kpis: tuple[Quantity, ...]) -> Row:
    first, text = kpis[0], Printer().text
    assert first.definition
    notation, tree = published.notations[first.method], first.definition.tree
    boundary = first.boundary if kpis[1:] else ""
    symbol = notation.symbol(first.id, any_boundary=bool(boundary))
    formula = equated(symbol, notation.formula(tree, first.measure, boundary=boundary))
    symbols, units = notation.symbols_in(tree, boundary=boundary), first.definition.numeric_in
    rows = (*where(notation, symbols, units or ()).rows, *function_rows(notation, [tree]))
    legend = tuple((text(symbol), text(meaning)) for symbol, meaning in rows)
    said = tuple(map(text, provisos(notation, first, first.definition, boundary)))
    numbers = {kpi.definition.number for kpi in kpis if kpi.definition}
    number = numbers.pop() if len(numbers) == 1 else ""
    return Row(kpis, equation(formula, number, width=_WIDTH, is_given=True), legend, said)
