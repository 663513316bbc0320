import random
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from support import demo

from heatkpi.language.units import kinds_of_energy
from heatkpi.publish.diagrams.boundaries import boundary_drawing, boundary_figures
from heatkpi.publish.diagrams.columns import Arrow, in_columns
from heatkpi.publish.diagrams.drawing import ACCENT, ACCENT_WASH, FAINT, Box, Line, Text
from heatkpi.publish.diagrams.svg import svg
from heatkpi.publish.diagrams.wiring import wired

STRANGE = r"<b>&\#$"


def drawings(rest):
    return [drawing for _, drawing in boundary_figures(demo("x: {unit: kW}", rest).method("demo"))]


def holds(box, x, y):
    return box.x < x < box.x + box.width and box.y < y < box.y + box.height


def around(drawing, label):
    """The boxes around a label, from the outermost."""
    (text,) = (s for s in drawing.shapes if isinstance(s, Text) and s.text == label)
    return [s for s in drawing.shapes if isinstance(s, Box) and holds(s, text.x, text.y)]


def test_a_method_without_boundaries_has_no_figure():
    assert drawings("") == []


def test_a_boundary_is_drawn_within_those_that_contain_it():
    (drawing,) = drawings(
        "boundaries: {a: {title: A}, b: {contains: [a]}, c: {contains: [a, b]}, d: {title: D}}"
    )
    assert [len(around(drawing, name)) for name in "abcd"] == [3, 2, 1, 1]


def test_boundaries_that_overlap_at_every_level_give_a_drawing_of_modest_size():
    rows = "".join(
        f"\n  {side}{n}: {{contains: [a{n + 1}, b{n + 1}]}}" for n in range(30) for side in "ab"
    )
    (drawing,) = drawings(f"boundaries:{rows}\n  a30: {{title: A}}\n  b30: {{title: B}}")
    assert len(drawing.shapes) < 300


def test_a_panel_tells_inside_from_shared_and_fades_the_flows_of_other_boundaries():
    *_, panel = drawings(
        """
        components: {sun: Sun, pump: Pump, rooms: Rooms, taps: Taps}
        flows: [{from: sun, to: pump}, {from: pump, to: rooms}, {from: sun, to: taps}]
        boundaries:
          heating: {inside: [pump], shared: [sun]}
          water: {groups: {served: [taps]}}
        """
    )
    pump, sun, taps = (around(panel, name)[-1] for name in ("pump", "sun", "taps"))
    (faded,) = (
        s for s in panel.shapes if isinstance(s, Line) and s.is_filled and s.colour == FAINT
    )
    assert (pump.fill, sun.fill, sun.is_dashed) == (ACCENT, ACCENT_WASH, True)
    assert holds(taps, faded.points[0][0] + 1, faded.points[0][1])


def test_every_shape_of_a_shipped_method_lies_within_its_drawing(registry):
    figures = [f for name in registry.methods for f in boundary_figures(registry.method(name))]
    assert len(figures) >= len(registry.methods)
    for _, drawing in figures:
        for shape in drawing.shapes:
            points = shape.points if isinstance(shape, Line) else [(shape.x, shape.y)]
            assert all(0 <= x <= drawing.width and 0 <= y <= drawing.height for x, y in points)


@pytest.mark.parametrize("seed", range(25))
def test_wires_join_the_right_components_and_run_through_no_box_or_other_wire(seed):
    chance = random.Random(seed)
    names = [f"c{n}" for n in range(chance.randint(2, 10))]
    arrows = [*dict.fromkeys(Arrow(*chance.sample(names, 2), "") for _ in range(2 * len(names)))]
    wiring = wired(in_columns(names, arrows), dict.fromkeys(names, (60, 30)), 9)
    boxes = {name: Box(*bounds, "", "") for name, bounds in wiring.boxes.items()}

    def touches(name, point):
        return any(holds(boxes[name], point[0] + dx, point[1]) for dx in (-1, 1))

    for arrow in arrows:
        own = [route for route in wiring.routes if arrow in route.arrows]
        own.sort(key=lambda route: route.points[0][0], reverse=own[0].points[0] > own[0].points[1])
        assert touches(arrow.source, own[0].points[0])
        assert touches(arrow.sink, own[-1].points[-1])
        assert [route.has_head for route in own] == [False] * (len(own) - 1) + [True]
        assert all(a.points[-1] == b.points[0] for a, b in pairwise(own))
    level = [
        (a[1], *sorted((a[0], b[0])), route.arrows[0])
        for route in wiring.routes
        for a, b in (route.points[:2], route.points[2:])
    ]
    for y, left, right, _ in level:
        assert not any(holds(box, x, y) for box in boxes.values() for x in (left + 1, right - 1))
    for (y1, left1, right1, a), (y2, left2, right2, b) in combinations(level, 2):
        if abs(y1 - y2) < 2 and min(right1, right2) > max(left1, left2):
            assert a.source == b.source or a.sink == b.sink


def test_a_strangers_title_stays_text():
    figures = drawings(
        f"components: {{c: '{STRANGE}'}}\nboundaries: {{b: {{title: '{STRANGE}', inside: [c]}}}}"
    )
    texts = ["".join(ElementTree.fromstring(svg(each)).itertext()) for each in figures]
    assert [STRANGE in text for text in texts] == [True] * 3


def test_the_drawing_of_one_boundary_marks_only_that_one():
    rest = "components: {c: C, d: D}\nboundaries: {a: {inside: [c]}, b: {inside: [d]}, e: {}}"
    method = demo("x: {}", rest).method("demo")
    assert boundary_drawing(method, "a").description == "a holds c."
    boxes = (each for each in boundary_drawing(method, "e").shapes if isinstance(each, Box))
    assert [box.fill == ACCENT_WASH for box in boxes] == [False, False, True]


def test_the_drawing_of_one_boundary_explains_its_colours():
    rest = """
    components: {c: C, d: D, e: E}
    flows: [{from: c, to: d, quantity: Q}, {from: d, to: e, quantity: W}]
    boundaries: {a: {inside: [c]}}
    """
    method = demo("Q: {unit: kWh_th}\nW: {unit: kWh_el}", rest).method("demo")
    texts = {each.text for each in boundary_drawing(method, "a").shapes if isinstance(each, Text)}
    assert texts & {*kinds_of_energy().values()} == {kinds_of_energy()["th"]}
