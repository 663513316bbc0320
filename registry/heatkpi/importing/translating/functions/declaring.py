"""How one of Excel's functions is declared."""

from collections.abc import Callable
from dataclasses import dataclass

from heatkpi.importing.translating import values
from heatkpi.importing.translating.scope import Scope
from heatkpi.importing.translating.terms import Term
from heatkpi.importing.workbook.book import Unsupported
from heatkpi.importing.workbook.nodes import Call, Literal, Node

Rule = Callable[[Scope, Call], Term]


@dataclass(frozen=True)
class Function:
    """The texts have a letter for each parameter, as `ranges.Parameters` explains."""

    rule: Rule
    required: str
    optional: str = ""
    repeated: str = ""

    def letters(self, count: int) -> str | None:
        """The letters for this many arguments, if it takes them."""
        known = self.required + self.optional + self.repeated * count
        is_whole = not self.repeated or (count - len(self.required)) % len(self.repeated) == 0
        return known[:count] if len(self.required) <= count <= len(known) and is_whole else None


def of_numbers(rule: Callable[..., Term], required: int = 1, optional: int = 0) -> Function:
    def apply(scope: Scope, call: Call) -> Term:
        return rule(*(values.number(scope.value(each)) for each in call.arguments))

    return Function(apply, "v" * required, "v" * optional)


def argument(call: Call, place: int) -> Node | None:
    """An argument, unless it is left out."""
    found = call.arguments[place] if place < len(call.arguments) else None
    return None if found == Literal(None) else found


def setting(scope: Scope, call: Call, place: int, otherwise: float) -> float:
    """An argument that says how the function works. An empty one is 0."""
    if place >= len(call.arguments):
        return otherwise
    value = values.number(scope.value(call.arguments[place]))
    if not value.is_literal:
        raise Unsupported(f"argument {place + 1} of {call.name} is not a fixed number")
    return float(value.value)
