"""A piece of SQL that stands for one value, and the ways to put pieces together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from heatkpi.export.sql import sizes
from heatkpi.export.sql.sizes import Size
from heatkpi.export.sql.spelling import numeral, string
from heatkpi.model.objects import TRUTH

# How tightly a piece holds together.
LOOSE, SUM, PRODUCT, ATOM = range(4)


@dataclass(frozen=True)
class Value:
    """NULL is undefined. A value with `choices` is a text, or for TRUTH a boolean.

    On `axes`, `text` is the value at the current place, and `array` may be the whole series.
    `uses` are the columns that it reads. `literal` is set where the text is a bare number.
    """

    text: str
    size: Size = sizes.ANY
    choices: tuple[str, ...] = ()
    axes: tuple[str, ...] = ()
    uses: frozenset[str] = frozenset()
    binding: int = ATOM
    literal: float | None = None
    array: str = ""

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


UNDEFINED = Value("NULL::float8", sizes.exactly(0.0))
TRUE, FALSE = (Value(text, choices=TRUTH, literal=float(text == "true")) for text in TRUTH[::-1])


def literal(number: float) -> Value:
    if not math.isfinite(number):
        return UNDEFINED
    number = float(number) + 0.0
    binding = SUM if number < 0 else ATOM
    return Value(numeral(number), sizes.exactly(number), binding=binding, literal=number)


def made(
    text: str,
    parts: Sequence[Value],
    size: Size = sizes.ANY,
    choices: tuple[str, ...] = (),
    binding: int = ATOM,
) -> Value:
    """The value of a text in which these parts stand."""
    axes = tuple(dict.fromkeys(axis for part in parts for axis in part.axes))
    uses = frozenset[str]().union(*(part.uses for part in parts))
    return Value(text, size, choices, axes, uses, binding)


def test(template: str, *parts: Value) -> Value:
    """A condition, in SQL's own logic and without regard to noise."""
    text = template.format(*(part.within(SUM) for part in parts))
    return made(text, parts, choices=TRUTH, binding=LOOSE)


def typed(x: Value) -> Value:
    """Left to itself, a bare number would be an integer or a decimal."""
    return (
        Value(f"{x.within(ATOM)}::float8", x.size) if x.literal is not None and not x.choices else x
    )


def call(function: str, x: Value, size: Size) -> Value:
    return made(f"{function}({typed(x).text})", [x], size)


def alike(values: Sequence[Value]) -> list[Value]:
    """Values of one type, to stand in one CASE or ARRAY."""
    if choices := next((value.choices for value in values if value.choices), ()):
        if all(value.choices in ((), choices) for value in values) and all(
            value.choices or value.literal is not None or value is UNDEFINED for value in values
        ):
            return [as_choice(value, choices) for value in values]
        values = [as_number(value) for value in values]
    if all(value.literal is not None for value in values):
        return [typed(values[0]), *values[1:]]
    return list(values)


def switch(key: Value, labels: Sequence[str], values: Sequence[Value]) -> Value:
    values = alike(values)
    arms = (f"WHEN {label} THEN {value.text}" for label, value in zip(labels, values, strict=True))
    size = sizes.either(value.size for value in values)
    text = f"CASE {key.within(SUM)} {' '.join(arms)} END"
    return made(text, [key, *values], size, values[0].choices)


def branch(condition: Value, then: Value, otherwise: Value = UNDEFINED) -> Value:
    """Undefined where the condition is."""
    condition = as_choice(condition, TRUTH)
    if condition.literal is not None:
        return then if condition.literal else otherwise
    if otherwise is not UNDEFINED:
        return switch(condition, ["true", "false"], [then, otherwise])
    text = f"CASE WHEN {condition.text} THEN {typed(then).text} END"
    return made(text, [condition, then], then.size, then.choices)


def labels_of(choices: tuple[str, ...]) -> list[str]:
    return list(TRUTH) if choices == TRUTH else [string(choice) for choice in choices]


def type_of(choices: tuple[str, ...]) -> str:
    return "boolean" if choices == TRUTH else "text" if choices else "float8"


def as_number(x: Value) -> Value:
    """A choice is its place in its list."""
    if not x.choices:
        return x
    if x.literal is not None:
        return literal(x.literal)
    if x.choices == TRUTH:
        return made(f"{x.within(ATOM)}::int::float8", [x], sizes.whole(0, 1))
    return switch(x, labels_of(x.choices), [literal(code) for code in range(len(x.choices))])


def as_choice(x: Value, choices: tuple[str, ...]) -> Value:
    """With no choices, a number."""
    if x.choices == choices:
        return x
    x, labels = as_number(x), labels_of(choices)
    if not choices:
        return x
    if x is UNDEFINED:
        return replace(x, text=f"NULL::{type_of(choices)}", choices=choices)
    if x.literal is not None and 0 <= x.literal < len(labels):
        return Value(labels[int(x.literal)], choices=choices, literal=x.literal)
    if choices == TRUTH:
        return test("{} = 1", x)
    codes = [str(code) for code in range(len(choices))]
    return switch(x, codes, [Value(label, choices=choices) for label in labels])
