"""The rows in which like-named KPIs stand side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from markupsafe import Markup

from heatkpi.model.objects import Quantity
from heatkpi.publish.documents.blocks import plain_text
from heatkpi.publish.documents.functions import function_rows
from heatkpi.publish.documents.phrases import where
from heatkpi.publish.documents.provisos import provisos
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
    return Row(kpis, equation(formula, width=_WIDTH), legend, said)
