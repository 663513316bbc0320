"""Inputs that are grouped under the name of their instance, as in `lead: {P_designh: 8}`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from heatkpi.errors import InputError
from heatkpi.ids import Id
from heatkpi.model.objects import Method


class Groups:
    """Tells a group of inputs from a value that is a mapping, such as a series by its labels.

    `methods` is called only when a mapping is met, since loading them takes time.
    """

    def __init__(self, methods: Callable[[], Iterable[Method]]) -> None:
        self._methods = methods

    @cached_property
    def _members(self) -> Mapping[str, set[str]]:
        """For each start of the name of an instance's quantity, the parts that can follow."""
        members: dict[str, set[str]] = {}
        for method in (each for each in self._methods() if each.instances):
            for quantity in (each for each in method.quantities.values() if each.original):
                name = Id(quantity.name)
                while name.is_qualified:
                    for start in (name.parent, f"{method.name}.{name.parent}"):
                        members.setdefault(start, set()).add(name.last)
                    name = Id(name.parent)
        return members

    def is_group(self, name: object, keys: Iterable[object]) -> bool:
        if not isinstance(name, str) or name not in self._members:
            return False
        # Deeper down, `lead.PER` may be a quantity at its only boundary, with a value of its own.
        return not Id(name).is_qualified or not self._members[name].isdisjoint(keys)

    def flattened(self, inputs: Any) -> Any:
        """With `lead.P_designh` in place of each nested name. What is no dict stays as it is."""
        if not isinstance(inputs, dict) or dict not in map(type, inputs.values()):
            return inputs
        flat: dict[Any, Any] = {}
        for name, value in self._entries("", inputs):
            if name in flat:
                raise InputError(f"{name} is supplied twice", "Give it once.")
            flat[name] = value
        return flat

    def _entries(self, prefix: str, inputs: Mapping[Any, Any]) -> Iterator[tuple[Any, Any]]:
        for key, value in inputs.items():
            name = f"{prefix}{key}" if prefix else key
            if isinstance(value, dict) and self.is_group(name, value):
                yield from self._entries(f"{name}.", value)
            else:
                yield name, value
