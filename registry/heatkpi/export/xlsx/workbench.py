"""Gives the rule for an operation its operands, and cells for intermediate results."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from heatkpi.engine.plan import Step
from heatkpi.export.xlsx.book import Axes, Book, Column, Reference
from heatkpi.export.xlsx.choices import Choices, converted
from heatkpi.export.xlsx.formulas import Formula, piece, settled
from heatkpi.ids import local_name
from heatkpi.model.objects import TRUTH

# Excel allows 8192 characters and 64 levels. A reader has given up long before.
_LONGEST, _DEEPEST = 200, 20
_LONGEST_REPEATED = 40


@dataclass(frozen=True)
class Workbench:
    """`name` is that of the step at hand, and `choices` are those wanted of the operation."""

    book: Book
    step: Step
    name: str
    choices: Choices = ()
    is_chained: bool = False
    parts: dict[tuple[str, Axes], Formula] = field(default_factory=dict)

    def number(self, formula: Formula) -> Formula:
        return converted(self.book, formula, ())

    def truth(self, formula: Formula) -> Formula:
        return converted(self.book, formula, TRUTH)

    def wanted(self, formula: Formula) -> Formula:
        return converted(self.book, formula, self.choices)

    def open_part(self, purpose: str, axes: Axes) -> tuple[Column, Formula]:
        """A column whose formula is still to come, since it reads the column itself."""
        name = self.book.names.cell(f"{self.name}_{purpose}", is_series=bool(axes))
        column = Column(name, axes, "part", self.step, is_chained=self.is_chained and bool(axes))
        return column, self.book.add(column)

    def part(self, formula: Formula, purpose: str = "part", axes: Axes | None = None) -> Formula:
        """Put the formula into cells of its own, and return a reference to them."""
        axes = self.book.ordered(formula.axes) if axes is None else axes
        if (known := self.book.column_of(formula)) and known.axes == axes:
            return formula
        if (formula.text, axes) not in self.parts:
            column, read = self.open_part(purpose, axes)
            column.formula, column.choices = settled(formula), formula.choices
            column.slot = formula.slot
            self.parts[formula.text, axes] = replace(
                read, choices=formula.choices, slot=formula.slot
            )
        return self.parts[formula.text, axes]

    def short(self, formula: Formula, longest: int = _LONGEST_REPEATED) -> Formula:
        """Fit to stand several times in a formula."""
        is_short = len(formula.text) <= longest and formula.depth <= _DEEPEST
        is_plain = formula.number is not None or self.book.column_of(formula)
        return formula if is_short or is_plain else self.part(formula)

    def bounded(self, formula: Formula) -> Formula:
        return self.short(formula, _LONGEST)

    def along(self, formula: Formula, along: Axes, purpose: str = "part") -> Formula:
        """Like `part`, but the cells along these axes are adjacent."""
        column = self.book.column_of(formula)
        if column and set(column.axes[-len(along) :]) == set(along):
            return formula
        return self.part(formula, purpose, (*self.book.ordered(formula.axes - {*along}), *along))

    def span(self, formula: Formula, along: Axes, purpose: str = "part") -> Formula:
        """The range of its values along these axes."""
        column = self._column(self.along(formula, along, purpose))
        return self.book.refer(Reference(column, along=column.axes[-len(along) :]))

    def at(self, formula: Formula, axis: str, place: int) -> Formula:
        if axis not in formula.axes:
            return formula
        return self.book.refer(Reference(self._column(formula), at=((axis, place),)))

    def previous(self, formula: Formula, axis: str) -> Formula:
        """Its value one place earlier. Not for the first place."""
        if axis not in formula.axes:
            return formula
        return self.book.refer(Reference(self._column(formula), back=axis))

    def _column(self, formula: Formula) -> Column:
        column = self.book.column_of(formula) or self.book.column_of(self.part(formula))
        assert column
        return column

    def by_place(self, axis: str, first: Iterable[Formula], others: Formula) -> Formula:
        """These formulas for the first places, and then one for all others."""
        length = self.book.lengths[axis]
        return self.book.per_place((axis,), [*first, *[others] * length][:length])

    def position(self, axis: str) -> Formula:
        places = [piece(place + 1) for place in range(self.book.lengths[axis])]
        owner = replace(self, name=local_name(axis), step=Step("", 0, "table"))
        return owner.part(self.book.per_place((axis,), places), "place")
