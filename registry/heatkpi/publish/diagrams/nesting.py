"""Boundaries as frames within frames."""

from collections.abc import Iterable, Mapping

from heatkpi.locales import _
from heatkpi.model.objects import Boundary
from heatkpi.publish.diagrams.drawing import (
    ACCENT,
    ACCENT_WASH,
    MUTED,
    PAGE_WIDTH,
    WASH,
    WHITE,
    Box,
    Drawing,
    Shape,
    Text,
    in_rows,
    moved,
    text_width,
    wrapped,
)

_MARGIN = 14
_LINE = 17
_LEAF_WIDTH = 150


def nesting(boundaries: Mapping[str, Boundary], marked: str = "") -> Drawing:
    """The frame of the boundary `marked` is coloured."""
    drawn: set[str] = set()

    def outermost(names: Iterable[str]) -> list[Boundary]:
        group = [boundaries[name] for name in names]
        return [b for b in group if not any(b.name in other.encloses for other in group)]

    def frame(boundary: Boundary, depth: int) -> Drawing:
        # A boundary within two others stands in both, but its contents only in the first.
        is_repeated = boundary.name in drawn
        drawn.add(boundary.name)
        inner = [] if is_repeated else outermost(boundary.contains)
        room = PAGE_WIDTH - 2 * _MARGIN * (depth + 1)
        content = in_rows([frame(each, depth + 1) for each in inner], room, _MARGIN)
        fill = ACCENT_WASH if boundary.name == marked else WHITE if depth % 2 else WASH
        return _frame(boundary, content, fill, is_repeated)

    return in_rows([frame(each, 0) for each in outermost(boundaries)], PAGE_WIDTH, _MARGIN)


def _frame(boundary: Boundary, content: Drawing, fill: str, is_repeated: bool) -> Drawing:
    room = max(content.width, min(text_width(boundary.title, 13), 260), _LEAF_WIDTH)
    name = boundary.name.replace("_", " ")
    name = _("{boundary} (the same)", boundary=name) if is_repeated else name
    room = max(room, 1.1 * text_width(name, 13))
    lines = wrapped(boundary.title, 13, room)
    top = 2 * _MARGIN + _LINE * len(lines) + 8
    width = room + 2 * _MARGIN
    height = top + content.height + (_MARGIN if content.shapes else 0)
    shapes: list[Shape] = [
        Box(0, 0, width, height, fill, ACCENT, 8, is_dashed=True),
        Text(_MARGIN, 22, name, 13, ACCENT, is_bold=True),
        *(Text(_MARGIN, 22 + _LINE * n, line, 13, MUTED) for n, line in enumerate(lines, 1)),
        *moved(content.shapes, _MARGIN, top),
    ]
    return Drawing(width, height, tuple(shapes))
