"""Reads and checks the columns of the table.

Each is read by way of its text. So its type does not matter, and no cell can abort a cast.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from heatkpi.engine.batches.values import SYNONYMS
from heatkpi.engine.plan import NOISE
from heatkpi.export.sql import sizes
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.spelling import Names, identifier, numeral, string
from heatkpi.export.sql.summaries import Summary
from heatkpi.export.sql.values import Value, labels_of
from heatkpi.ids import local_name
from heatkpi.model.objects import TRUTH, Quantity, Range
from heatkpi.model.ranges import outermost, range_text
from heatkpi.wording import listing, one_line

# A number is 0, or within so many powers of ten from 1. Without a limit, every product would need
# a guard. It suits whatever has a unit or a range; of a bare number, nothing can be assumed.
DECADES, BARE_DECADES = 30, 300
# These stay within the range of a float, unless they have a long row of digits.
_NUMBER = (
    "[-+]?(([0-9]+[.]?[0-9]*|[.][0-9]+)(e[-+]?0?[0-9]?[0-9])?"
    "|[1-9]([.][0-9]+)?e[-+]?([12][0-9][0-9]|300))"
)
_TOO_LONG = "[0-9]{100}"
_WORDS = [(*words, str(digit)) for digit, words in enumerate(SYNONYMS)]


@dataclass(frozen=True)
class Input:
    """What an input is in each of the first stages of the query, and its `value` after them.

    `read` and `fault` may use the columns in `to_read` and `to_check`.
    """

    quantity: Quantity
    name: str
    text: str
    to_read: Mapping[str, str | Summary]
    read: str
    to_check: dict[str, Summary]
    fault: str
    accepted: str
    value: Value


def input_of(
    columns: Columns, names: Names, quantity: Quantity, public: str, *, is_needed: bool
) -> Input:
    """`public` is its column in the table. `is_needed` says that no result can do without it."""
    name, axes = names.new(public), quantity.axes
    column, to_read, to_check = identifier(name), {}, {}
    cell = columns.stored(name, Value("", _size(quantity), quantity.choices), axes)
    if not quantity.choices:
        text = _text(column)
        read = _numbers(columns, column, axes) if axes else _number(column)
        faults = _faults(quantity, cell.text) + _disorder(columns, quantity, cell)
    else:
        text, read = f"{column}::text{'[]' * len(axes)}", _choice(quantity, column)
        if axes:
            to_read = {names.new(f"{name} read"): _choices(columns, quantity, column)}
            read = identifier(*to_read)
        faults = _choice_faults(quantity, cell.text)
    if axes:
        faults.insert(1, _misshapen(columns, column, axes))
        to_check = {names.new(f"{name} fault"): _first_fault(columns, cell, faults)}
        faults = [(f"{identifier(*to_check)} = {n}", why) for n, (_, why) in enumerate(faults, 1)]
    if is_needed:
        faults.append((f"{identifier(*to_check) if axes else column} IS NULL", "is missing"))
    arms = (f"WHEN {when} THEN {string(f'{quantity.id} {why}. ')}" for when, why in faults)
    fault = "CASE " + "\n         ".join(arms) + " END"
    cast = f"::boolean{'[]' * bool(axes)}" if quantity.choices == TRUTH else ""
    accepted = f"CASE WHEN refused = '' THEN {column}{cast} END"
    return Input(quantity, name, text, to_read, read, to_check, fault, accepted, cell)


def with_length_checks(
    inputs: Sequence[Input], columns: Columns, names: Names, guessed: Sequence[str]
) -> list[Input]:
    """A single value holds for every place, so a guessed length needs a list to confirm it."""
    checked = list(inputs)
    for axis in guessed:
        along = [number for number, each in enumerate(inputs) if axis in each.quantity.axes]
        name, count = names.new(f"{local_name(axis)} has a list"), columns.length(axis)
        texts = (identifier(inputs[number].name) for number in along)
        has_list = " OR ".join(f"{text}::text ~ '^.*[[{{].*$'" for text in texts)
        for number in along:
            each = checked[number]
            why = f"needs a list of {count} values, since no other input has one along"
            text = string(f"{each.quantity.id} {why} {local_name(axis)}. ")
            when = f"{identifier(each.name)} IS NOT NULL AND {identifier(name)} IS NOT true"
            checked[number] = replace(
                each,
                to_read={**each.to_read, name: has_list},
                fault=f"COALESCE({each.fault},\n      CASE WHEN {when} THEN {text} END)",
            )
    return checked


def _first_fault(columns: Columns, cell: Value, faults: list[tuple[str, str]]) -> Summary:
    """Its number from 1. A sound series has a higher one, and an absent series has none."""
    conditions = [*(when for when, _ in faults), f"{cell.text} IS NOT NULL"]
    arms = "\n       ".join(f"WHEN {when} THEN {n}" for n, when in enumerate(conditions, 1))
    return columns.summary(cell.axes, "min({fault})", fault=Value(f"CASE {arms} END"))


def _limits(quantity: Quantity) -> tuple[float, float]:
    is_bare = quantity.measure.text == "-" and quantity.range == Range()
    decades = BARE_DECADES if is_bare else DECADES
    return float(f"1e-{decades}"), float(f"1e{decades}")


def _size(quantity: Quantity) -> sizes.Size:
    smallest, largest = _limits(quantity)
    low, high = (min(max(end, -largest), largest) for end in outermost(quantity.allowed))
    return sizes.between(max(low, smallest) if low > 0 else low, high, smallest)


def _text(column: str) -> str:
    """NaN is absent, as NULL is."""
    return f"NULLIF(regexp_replace(lower({column}::text), '-?nan', 'null', 'g'), '')"


def _number(text: str) -> str:
    """Infinity marks what is no number, for the check that follows."""
    return (
        f"CASE WHEN {text} ~ '^ *{_NUMBER} *$'\n"
        f"        AND {text} !~ '^.*{_TOO_LONG}.*$' THEN {text}::float8\n"
        f"       WHEN trim({text}) NOT IN ('', 'null') THEN 'Infinity' END"
    )


def _numbers(columns: Columns, text: str, axes: tuple[str, ...]) -> str:
    """An empty array marks the wrong shape. A single value spreads."""
    shape = "''"
    for axis in reversed(axes):
        shape = f"'[' || {shape} || repeat(',' || {shape}, {columns.length(axis) - 1}) || ']'"
    shape = shape.replace(" || ''", "")
    cells = f"translate({text}, '[]{{}}', '    ')"
    skeleton = f"translate(regexp_replace({text}, '[^][{{}},]', '', 'g'), '{{}}', '[]')"
    spread = f"{cells} || repeat(',' || {cells}, {columns.length(*axes) - 1})"
    return (
        f"CASE WHEN {skeleton} NOT IN ('', {shape}) THEN ARRAY[]::float8[]\n"
        f"       WHEN ({cells} || ',') ~ '^( *({_NUMBER}|null) *,)+$'\n"
        f"        AND {text} !~ '^.*{_TOO_LONG}.*$'\n"
        # Each database has brackets of its own around an array.
        "       THEN replace(ARRAY[0]::text, '0', replace(\n"
        f"         CASE WHEN {text} LIKE '%,%' THEN {cells}\n"
        f"         ELSE {spread} END, ' ', ''))::float8[]\n"
        f"       WHEN trim({text}) <> '' THEN ARRAY['Infinity'::float8] END"
    )


def _choice(quantity: Quantity, text: str) -> str:
    """Letter case does not matter, unless it tells choices apart. An unknown text stays."""
    choices, key = quantity.choices, f"trim({text})"
    if choices == TRUTH:
        words = {word: choice for choice, own in zip(TRUTH, _WORDS, strict=True) for word in own}
    else:
        lower = [choice.lower() for choice in choices]
        words = {c.lower(): c for c in choices if c.isascii() and lower.count(c.lower()) == 1}
    arms = " ".join(f"WHEN {string(word)} THEN {string(choice)}" for word, choice in words.items())
    rest = f"NULLIF({key if all(c == c.strip(' ') for c in choices) else text}, '')"
    return f"CASE lower({key}) {arms} ELSE {rest} END" if words else rest


def _choices(columns: Columns, quantity: Quantity, array: str) -> Summary:
    """Commas and brackets may be part of a choice, so these are not read from one text."""
    axes = quantity.axes
    places = [columns.place(axis).text for axis in axes]
    cell = _choice(quantity, array + "".join(f"[{place}]" for place in places))
    fits = [f"array_length({array}, 1) = {columns.length(axes[0])}"]
    for long in axes[1:]:
        beyond = "".join(f"[{columns.length(axis) + 1 if axis == long else 1}]" for axis in axes)
        fits.append(f"{array}{beyond} IS NULL")
    keys = {f"key_{number}": Value(place) for number, place in enumerate(places)}
    order = ", ".join(f"{{{key}}}" for key in keys)
    template = (
        f"CASE bool_and({{fits}}) WHEN true THEN array_agg({{cell}} ORDER BY {order}) "
        "WHEN false THEN ARRAY[]::text[] END"
    )
    is_fit = Value(f"CASE WHEN {array} IS NOT NULL THEN ({' AND '.join(fits)}) IS true END")
    return columns.summary(axes, template, (), cell=Value(cell), fits=is_fit, **keys)


def _misshapen(columns: Columns, column: str, axes: tuple[str, ...]) -> tuple[str, str]:
    shape = " by ".join(str(columns.length(axis)) for axis in axes)
    count = f"COALESCE(array_length({column}, 1), 0)"
    when = f"{column} IS NOT NULL AND {count} <> {columns.length(*axes)}"
    return when, f"needs {shape} values along {listing(map(local_name, axes))}"


def _choice_faults(quantity: Quantity, cell: str) -> list[tuple[str, str]]:
    choices = quantity.choices
    known = map(string, choices) if choices == TRUTH else labels_of(choices)
    why = f"is not one of its choices ({one_line(listing(choices, 'or', 20))})"
    return [(f"{cell} NOT IN ({', '.join(known)})", why)]


def _faults(quantity: Quantity, cell: str) -> list[tuple[str, str]]:
    """As model/ranges.py, within the sizes for which the query is safe."""
    allowed, outside = quantity.allowed, []
    ends = zip(outermost(allowed), "<>", (allowed.low_is_open, allowed.high_is_open), strict=True)
    for end, sign, is_open in (each for each in ends if math.isfinite(each[0])):
        # So that it reads <= 0, and not < 5e-324.
        beyond = math.nextafter(end, -math.inf if sign == "<" else math.inf) + 0.0
        outside.append(
            f"{cell} {sign}= {numeral(beyond)}" if is_open else f"{cell} {sign} {numeral(end)}"
        )
    smallest, largest = _limits(quantity)
    when = f"{cell} <> 0 AND abs({cell}) NOT BETWEEN {smallest:g} AND {largest:g}"
    faults = [(when, f"is not 0 or a number of a size from {smallest:g} to {largest:g}")]
    if outside:
        why = f"is outside its range ({range_text(allowed, quantity.measure)})"
        hint = ". A percentage is given as its fraction" if quantity.measure.is_percent else ""
        faults.append((" OR ".join(outside), why + hint))
    return faults


def _disorder(columns: Columns, quantity: Quantity, cell: Value) -> list[tuple[str, str]]:
    if not quantity.order:
        return []
    axis = quantity.axes[-1]
    place = columns.place(axis)
    following = columns.at(cell, axis, replace(place, text=f"{place.text} + 1")).text
    low, high = (cell.text, following) if quantity.order == "ascending" else (following, cell.text)
    slack = f"{NOISE} * GREATEST(abs({low}), abs({high}))"
    when = f"{place.text} < {columns.length(axis)} AND {high} - {low} <= {slack}"
    return [(when, f"is not {quantity.order}")]
