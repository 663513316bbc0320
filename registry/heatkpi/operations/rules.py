"""A consumer's table of rules. It covers every operation, and has no default."""

from collections.abc import Callable, Collection, Mapping
from typing import Generic, TypeVar

from heatkpi.operations.catalogue import OPERATIONS, declared
from heatkpi.operations.properties import Op

Rule = TypeVar("Rule")


class Rules(Generic[Rule]):
    """Building the table fails if a declared operation is not covered in one of three ways.

    `special` has rules by name. `derived` makes a rule from an operation's properties, and gives
    None if those do not suffice. `elsewhere` names the operations that never reach the table,
    because the consumer refuses them or treats them apart.
    """

    def __init__(
        self,
        consumer: str,
        special: Mapping[str, Rule],
        derived: Callable[[Op], Rule | None] = lambda op: None,
        elsewhere: Collection[str] = (),
    ) -> None:
        self.consumer, self._special, self._derived = consumer, special, derived
        # A misspelt name would let the derived rule take the place of the special one.
        for name in (*special, *elsewhere):
            declared(name)
        self._rules = {
            name: self.rule_for(op) for name, op in OPERATIONS.items() if name not in elsewhere
        }

    def rule_for(self, op: Op) -> Rule:
        rule = self._special[op.name] if op.name in self._special else self._derived(op)
        if rule is None:
            raise NotImplementedError(f"{self.consumer} has no rule for the operation {op.name}")
        return rule

    def __getitem__(self, name: str) -> Rule:
        try:
            return self._rules[name]
        except KeyError:
            return self.rule_for(declared(name))
