"""Whatever runs along an axis: a row for each case and place, and then a row for each case again.

A subquery for each case would be shorter. But DuckDB then groups by the arrays that it reads, at
each of their places, so that time and memory grow with the square of their length.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from heatkpi.export.sql.spelling import ROW, Names, comment, identifier

_PLACE = re.compile(r'"[^"]+"\.i')


@dataclass(frozen=True)
class Summary:
    """An aggregate, in whose `template` the texts of the `parts` go by their keywords.

    `places` are the tables that number the places of its axes. With `per`, which are some of
    those numbers, it is taken for each of their values, and gives an array.
    """

    template: str
    parts: tuple[tuple[str, str], ...]
    places: tuple[str, ...]
    per: tuple[str, ...] = ()


# A text or a summary, with its remark, by the name of its column.
Items = Mapping[str, tuple[str | Summary, str]]
Group = dict[str, tuple[Summary, str]]


def groups_of(items: Items) -> list[Group]:
    """The summaries that can share their rows."""
    groups: dict[object, Group] = {}
    for name, (content, remark) in items.items():
        if isinstance(content, Summary):
            groups.setdefault((content.places, content.per), {})[name] = (content, remark)
    return list(groups.values())


def cells_of(group: Group) -> dict[str, tuple[str, str]]:
    """For each text that is needed at every place: a name for its column, and a remark."""
    names, cells = Names(), dict[str, tuple[str, str]]()
    for name, (summary, remark) in group.items():
        for number, text in enumerate([*dict(summary.parts).values(), *summary.per]):
            if text not in cells:
                wish = "place" if _PLACE.fullmatch(text) else f"{name} part" if number else name
                cells[text] = (names.new(wish), "" if number else remark)
    return cells


def group_lines(group: Group, source: str) -> Iterator[str]:
    """A query that gives the number of each case, and its summaries."""
    row, cells = identifier(ROW), cells_of(group)
    names = {text: identifier(name) for text, (name, _) in cells.items()}
    first, _ = next(iter(group.values()))
    keys = ", ".join(names[text] for text in first.per)
    if keys:
        yield f"SELECT {row},"
        yield from item_lines(
            {name: (f"array_agg({identifier(name)} ORDER BY {keys})", "") for name in group}
        )
        yield "FROM ("
    grouped, told = f"{row}, {keys}" if keys else row, {remark for _, remark in cells.values()}
    yield f"SELECT {grouped},"
    aggregates = {}
    for name, (own, remark) in group.items():
        text = own.template.format(**{key: names[part] for key, part in own.parts})
        aggregates[name] = (text, "" if remark in told else remark)
    yield from item_lines(aggregates)
    yield f"FROM (SELECT {row},"
    yield from item_lines({name: (text, remark) for text, (name, remark) in cells.items()})
    # In a left join, PostgreSQL reads each case once. No axis has a space in its name.
    yield f'FROM {source} AS "each case"'
    yield from (f"LEFT JOIN {places} ON true" for places in first.places)
    # Without OFFSET, PostgreSQL would sort rows that hold whole arrays.
    yield f"OFFSET 0) AS places GROUP BY {grouped}"
    if keys:
        yield f") AS by_place GROUP BY {row}"


def item_lines(items: Mapping[str, tuple[str, str]]) -> Iterator[str]:
    for number, (name, (text, remark)) in enumerate(items.items(), 1):
        if remark:
            yield f"  {comment(remark)}"
        yield f"  {text} AS {identifier(name)}{',' * (number < len(items))}"
