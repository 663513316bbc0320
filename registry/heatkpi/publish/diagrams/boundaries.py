"""The figures of a method: its boundaries, its flows, and the flows of each boundary.

Boundaries that overlap cannot share one chart and stay readable, so each gets a small copy.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from heatkpi.language.units import kinds_of_energy
from heatkpi.locales import N_, _, colon, list_text
from heatkpi.model.objects import Boundary, Method
from heatkpi.publish.diagrams.columns import Arrow, Columns, in_columns
from heatkpi.publish.diagrams.drawing import (
    ACCENT,
    ACCENT_WASH,
    FAINT,
    INK,
    MUTED,
    PAGE_WIDTH,
    WASH,
    WHITE,
    Box,
    Drawing,
    Line,
    Point,
    Shape,
    Text,
    in_rows,
    moved,
    text_width,
    wrapped,
)
from heatkpi.publish.diagrams.nesting import nesting
from heatkpi.publish.diagrams.wiring import Route, Wiring, wired

# For the kinds of energy, in their declared order. They stay apart for colour-blind readers.
_COLOURS = ("#c2410c", "#1d6fb8", "#5b4a12", "#7a3e9d")
_PANELS_PER_FIGURE = 6
_LABEL_WIDTH = 84
# The fill, the outline and the text of a component.
_LOOKS = {
    "inside": (ACCENT, ACCENT, WHITE),
    "shared": (ACCENT_WASH, ACCENT, INK),
    "outside": (WHITE, FAINT, MUTED),
}


def boundary_figures(method: Method) -> list[tuple[str, Drawing]]:
    """Captions and drawings. A method without boundaries and components has none."""
    figures = []
    if method.boundaries:
        drawing = replace(nesting(method.boundaries), description=_nesting_in_words(method))
        is_nested = any(boundary.contains for boundary in method.boundaries.values())
        figures.append(
            (_("How the boundaries nest") if is_nested else _("The boundaries"), drawing)
        )
    if not method.components:
        return figures
    arrows = _arrows(method)
    columns = in_columns(list(method.components), arrows)
    caption = _("Components and energy flows") if arrows else _("Components")
    figures.append((caption, _chart(method, columns, arrows)))
    filled = [each for each in method.boundaries.values() if each.inside or each.shared]
    small = _small_wiring(method, columns)
    for first in range(0, len(filled), _PANELS_PER_FIGURE):
        some = filled[first : first + _PANELS_PER_FIGURE]
        caption = (
            _("What lies within each boundary, continued")
            if first
            else _("What lies within each boundary")
        )
        figures.append((caption, _panels(method, some, small)))
    return figures


def boundary_drawing(method: Method, name: str) -> Drawing:
    """The flow chart with one boundary marked. Without components, the frames of all boundaries."""
    boundary = method.boundaries[name]
    if not (boundary.inside or boundary.shared):
        return replace(nesting(method.boundaries, name), description=_nesting_in_words(method))
    arrows = _arrows(method)
    columns = in_columns(list(method.components), arrows)
    drawing = _panels(method, [boundary], _small_wiring(method, columns))
    # It stands alone, with no large chart above it that explains the colours.
    keys = _colour_keys([each for each in arrows if _concerns(method, boundary, each)])
    return _with_keys(drawing, keys, drawing.description)


def _small_wiring(method: Method, columns: Columns) -> Wiring:
    sizes = {name: (1.1 * text_width(name, 10) + 10, 20.0) for name in method.components}
    return wired(columns, sizes, 7)


def _arrows(method: Method) -> list[Arrow]:
    kinds = {id: q.kind for id, q in method.quantities.items() if q.kind in kinds_of_energy()}
    flows = (flow for flow in method.flows if flow.source != flow.sink)
    return [*dict.fromkeys(Arrow(f.source, f.sink, kinds.get(f.quantity, "")) for f in flows)]


def _nesting_in_words(method: Method) -> str:
    sentences = [_("Boundaries: {names}.", names=", ".join(method.boundaries))]
    for name, boundary in method.boundaries.items():
        if boundary.contains:
            names = list_text(boundary.contains)
            sentences.append(_("{boundary} contains {names}.", boundary=name, names=names))
    return " ".join(sentences)


def _chart(method: Method, columns: Columns, arrows: Sequence[Arrow]) -> Drawing:
    titles = {name: wrapped(c.title, 11, _LABEL_WIDTH) for name, c in method.components.items()}
    sizes = {
        name: (max(_LABEL_WIDTH, 1.1 * text_width(name, 12)) + 10, 25.0 + 13 * len(lines))
        for name, lines in titles.items()
    }
    wiring = wired(columns, sizes, 9)
    shapes = [*_wires(wiring, arrows, 7)]
    for name, (x, y, width, height) in wiring.boxes.items():
        middle, top = x + width / 2, y + (height - sizes[name][1]) / 2 + 16
        shapes.append(Box(x, y, width, height, WASH, MUTED))
        shapes.append(Text(middle, top, name, 12, is_bold=True, is_centred=True))
        for n, line in enumerate(titles[name], 1):
            shapes.append(Text(middle, top + 13 * n, line, 11, is_centred=True))
    flows = ", ".join(
        _("{source} to {sink}", source=arrow.source, sink=arrow.sink) for arrow in arrows
    )
    components = _("Components: {names}.", names=", ".join(method.components))
    words = _("Flows: {flows}.", flows=flows) if arrows else components
    drawing = Drawing(wiring.width, wiring.height, tuple(shapes))
    return _with_keys(drawing, _colour_keys(arrows), words)


def _colour_keys(arrows: Sequence[Arrow]) -> list[Drawing]:
    used = {arrow.kind for arrow in arrows}
    names = {kind: _(text) for kind, text in kinds_of_energy().items()}
    names[""] = _("no quantity or kind stated")
    return [_key(_arrow_sample(k), text) for k, text in names.items() if k in used and any(used)]


def _panels(method: Method, boundaries: Sequence[Boundary], wiring: Wiring) -> Drawing:
    panels = [_panel(method, boundary, wiring) for boundary in boundaries]
    # Two abreast may overrun the page a little, as shrinking them costs less than a second page.
    grid = in_rows(panels, 1.15 * PAGE_WIDTH, 12)
    names = {
        "inside": _("inside"),
        "shared": _("shared with other boundaries"),
        "outside": _("outside"),
    }
    if not any(boundary.shared for boundary in boundaries):
        del names["shared"]
    keys = [_key([_component((0, 0, 24, 14), place)], text) for place, text in names.items()]
    sentences = (
        _(message, boundary=boundary.name, names=list_text(parts))
        for boundary in boundaries
        for message, parts in (
            (N_("{boundary} holds {names}."), boundary.inside),
            (N_("{boundary} shares {names}."), boundary.shared),
        )
        if parts
    )
    return _with_keys(grid, keys, " ".join(sentences))


def _panel(method: Method, boundary: Boundary, wiring: Wiring) -> Drawing:
    arrows = {arrow for route in wiring.routes for arrow in route.arrows}
    shapes = [*_wires(wiring, {a for a in arrows if _concerns(method, boundary, a)}, 5)]
    places = dict.fromkeys(boundary.shared, "shared") | dict.fromkeys(boundary.inside, "inside")
    for name, (x, y, width, height) in wiring.boxes.items():
        place = places.get(name, "outside")
        shapes.append(_component((x, y, width, height), place))
        colour, is_bold = _LOOKS[place][2], name in places
        shapes.append(Text(x + width / 2, y + height / 2 + 3.5, name, 10, colour, is_bold, True))
    width = max(wiring.width, 190)
    name = boundary.name.replace("_", " ")
    title = name + colon() + boundary.title if boundary.title else name
    lines = wrapped(title, 13, width, most=3)
    top = 17 + 15 * len(lines)
    frame: list[Shape] = [
        Box(0, 0, width + 20, top + wiring.height + 10, WHITE, FAINT),
        *(Text(10, 19 + 15 * n, line, 12, ACCENT, is_bold=True) for n, line in enumerate(lines)),
    ]
    return Drawing(width + 20, top + wiring.height + 10, (*frame, *moved(shapes, 10, top)))


def _concerns(method: Method, boundary: Boundary, arrow: Arrow) -> bool:
    """Not so a flow between a shared component and one that only other boundaries name."""
    ends = {arrow.source, arrow.sink}
    if ends & set(boundary.inside):
        return True
    foreign = {name for other in method.boundaries.values() for name in _named(other)}
    return bool(ends & set(boundary.shared)) and not ends & (foreign - _named(boundary))


def _named(boundary: Boundary) -> set[str]:
    return {*boundary.inside, *boundary.shared}.union(*boundary.groups.values())


def _component(bounds: tuple[float, float, float, float], place: str) -> Box:
    fill, stroke, _ = _LOOKS[place]
    return Box(*bounds, fill, stroke, is_dashed=place == "shared")


def _wires(wiring: Wiring, shown: Collection[Arrow], head: float) -> Iterator[Shape]:
    """Those not shown are faint, and lie beneath the others."""

    def is_shown(route: Route) -> bool:
        return any(arrow in shown for arrow in route.arrows)

    for route in sorted(wiring.routes, key=is_shown):
        colour = _colour(route.arrows[0].kind) if is_shown(route) else FAINT
        yield Line(route.points, colour)
        if route.has_head:
            is_rightward = route.points[0][0] < route.points[-1][0]
            yield _head(route.points[-1], head if is_rightward else -head, colour)
    # A dot tells a fork from a crossing.
    for x, y, kind in _forks([*filter(is_shown, wiring.routes)]):
        radius, colour = head / 3.5, _colour(kind)
        yield Box(x - radius, y - radius, 2 * radius, 2 * radius, colour, colour, radius)


def _forks(routes: Sequence[Route]) -> Iterator[tuple[float, float, str]]:
    branches: dict[tuple[float, str], set[Point]] = {}
    for route in routes:
        start, bend, _, end = route.points
        branches.setdefault((bend[0], route.arrows[0].kind), set()).update((start, end))
    for (x, kind), ends in branches.items():
        heights = sorted(y for _, y in ends)
        yield from ((x, y, kind) for y in dict.fromkeys(heights[1:-1]))


def _head(tip: Point, length: float, colour: str) -> Line:
    x, y = tip
    return Line(
        (tip, (x - length, y - length * 0.45), (x - length, y + length * 0.45)), colour, True
    )


def _colour(kind: str) -> str:
    return dict(zip(kinds_of_energy(), _COLOURS, strict=False)).get(kind, MUTED)


def _arrow_sample(kind: str) -> list[Shape]:
    return [Line(((0, 7), (22, 7)), _colour(kind)), _head((24, 7), 7, _colour(kind))]


def _key(sample: Sequence[Shape], text: str) -> Drawing:
    return Drawing(34 + text_width(text, 11), 16, (*sample, Text(30, 11, text, 11, MUTED)))


def _with_keys(drawing: Drawing, keys: Sequence[Drawing], description: str) -> Drawing:
    parts = [drawing, in_rows(keys, max(drawing.width, 300), 14)] if keys else [drawing]
    return replace(in_rows(parts, 0, 16), description=description)
