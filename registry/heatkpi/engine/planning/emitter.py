"""Flattens terms into the operations of a plan."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial, reduce

from heatkpi.engine.plan import SCAN, Operation, PlannedWarning
from heatkpi.engine.planning.origins import Context
from heatkpi.model.terms import Term

_ADDING = ("add", "subtract", "negative", "copy")
_MOST_ADDITIONS = 32


@dataclass
class OpenLoop:
    """A loop whose steps are being emitted.

    `is_read_by` says whether a term reads one of them. `reads` are the slots that they take from
    earlier steps. `states` has the slot of each state so far, with the term of its next value.
    """

    axis: str
    is_read_by: Callable[[Term, Context], bool]
    reads: tuple[int, ...]
    states: list[tuple[int, Term, Context]] = field(default_factory=list)


class Emitter:
    """`slot_of` finds a quantity's value. `given` finds its input, or knows the answer already.

    `earlier` gives the context in which a previous() reads its value.
    """

    def __init__(
        self,
        slot_of: Callable[[str, Context], int],
        given: Callable[[str, Context], int | bool],
        earlier: Callable[[Term, Context], Context] = lambda term, context: context,
    ) -> None:
        self._slot_of = slot_of
        self._given = given
        self._earlier = earlier
        self.loop: OpenLoop | None = None
        self.operations: list[Operation] = []
        self.warnings: list[PlannedWarning] = []
        self.step = 0

    def add(
        self,
        name: str,
        *operands: int,
        numbers: tuple[float, ...] = (),
        options: tuple[str, ...] = (),
        along: tuple[str, ...] = (),
    ) -> int:
        self.operations.append(Operation(name, operands, self.step, numbers, options, along))
        return len(self.operations) - 1

    def own_slot(self, term: Term, context: Context) -> int:
        """As `emit`, but the slot is one of the current step's, even if the term is one name."""
        slot = self.emit(term, context)
        return slot if self.operations[slot].step == self.step else self.add("copy", slot)

    def emit(self, term: Term, context: Context) -> int:
        match term.operation:
            case "constant":
                return self.add("constant", numbers=(term.number,))
            case "quantity":
                return self._slot_of(term.options[0], context)
            case "given":
                given = self._given(term.options[0], context)
                if isinstance(given, bool):
                    return self.add("constant", numbers=(float(given),))
                return self.add("given", given)
            case "under":
                return self.emit(term.operands[0], context.inside(term))
            case "chain":
                slot = self.emit(term.operands[0], context)
                for name, operand in zip(term.options, term.operands[1:], strict=True):
                    slot = self.add(name, slot, self.emit(operand, context))
                return slot
            case "net":
                return self._net(self.emit(term.operands[0], context), bool(term.options))
            case "root":
                return self._root(term, context)
            case "previous":
                return self._previous(term, context)
            case "stack" if all(operand.operation == "constant" for operand in term.operands):
                numbers = tuple(operand.number for operand in term.operands)
                return self.add("constant", numbers=numbers, along=term.along)
        operands = [self.emit(operand, context) for operand in term.operands]
        if term.operation == "comparisons":
            links = map(self.add, term.options, operands, operands[1:])
            return reduce(partial(self.add, "and"), links)
        return self.add(term.operation, *operands, options=term.options, along=term.along)

    def _previous(self, term: Term, context: Context) -> int:
        (value, start), loop = term.operands, self.loop
        earlier = self._earlier(term, context)
        if loop is None or term.along != (loop.axis,) or not loop.is_read_by(value, earlier):
            operands = self.emit(value, earlier), self.emit(start, context)
            return self.add("previous", *operands, along=term.along)
        first = self.emit(start, context)
        slot = self.add("state", first, *loop.reads, options=term.options, along=term.along)
        loop.states.append((slot, value, earlier))
        return slot

    def close_loop(self) -> None:
        """Emits the next value of each state, now that all steps of the loop have their slots."""
        assert self.loop is not None
        operands: list[int] = []
        # A previous() inside a previous() makes the list grow on the way.
        for slot, value, context in self.loop.states:
            self.step = self.operations[slot].step
            operands += slot, self.emit(value, context)
        self.add("loop", *operands, along=(self.loop.axis,))
        self.loop = None

    def _net(self, slot: int, only_differences: bool) -> int:
        """Looks back through the additions behind a value, named ones too, for their terms."""
        terms: list[int | Operation] = []
        pending, names = [slot], list[str]()
        while pending:
            operation = self.operations[current := pending.pop()]
            if operation.name in _ADDING and len(names) < _MOST_ADDITIONS:
                names.append(operation.name)
                pending += operation.operands
            elif operation.name in ("sum", "cumsum"):
                names.append(operation.name)
                terms.append(operation)
            else:
                terms.append(current)
        if not set(names) & (
            {"subtract"} if only_differences else {"add", "subtract", "sum", "cumsum"}
        ):
            return slot
        sizes = (term if isinstance(term, int) else self._largest_in(term) for term in terms)
        return self.add("net", slot, *dict.fromkeys(sizes))

    def _largest_in(self, total: Operation) -> int:
        everywhere = self.add("constant", numbers=(1.0,))
        sizes = self.add("abs", *total.operands)
        if total.name == "cumsum":
            return self.add("cumsum", sizes, along=total.along)
        return self.add("maximum", sizes, everywhere, along=total.along)

    def _root(self, term: Term, context: Context) -> int:
        inside = context.inside(term)
        function, *ends = term.operands
        operands = (
            self.emit(function, inside),
            self._slot_of(inside.unknown, inside),
            *(self.emit(end, context) for end in ends),
        )
        options = term.options[1:]
        if options[0] != "only":
            crossings = self.add("crossings", *operands, options=options, along=(SCAN,))
            several = self.add("greater", crossings, self.add("constant", numbers=(1.0,)))
            message = f"there are several roots, and this is the {options[0]}"
            self.warnings.append(PlannedWarning(self.step, several, message))
        return self.add("root", *operands, options=options, along=(SCAN,))
