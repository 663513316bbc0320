"""Draws a figure as a group of shapes that Word can edit.

The shapes are VML, because Word's newer shapes are an extension that ECMA-376 does not hold.
"""

from html import escape

from heatkpi.publish.diagrams.drawing import Box, Drawing, Line, Shape, Text, text_width
from heatkpi.publish.writers import word_xml as xml
from heatkpi.publish.writers.word_styles import size
from heatkpi.wording import printable

_POINTS_PER_PIXEL, _POINTS_PER_MM = 0.75, 72 / 25.4
# Coordinates are whole numbers of this part of a point.
_STEPS = 20


def figure_xml(drawing: Drawing, number: int, most_width: float, most_height: float) -> str:
    """A `w:pict` for a run. `number` is unique in the document, and the room is in millimetres."""
    fitting = _POINTS_PER_MM * min(most_width / drawing.width, most_height / drawing.height)
    scale = _STEPS * min(_POINTS_PER_PIXEL, fitting)
    width, height = int(drawing.width * scale), int(drawing.height * scale)
    # LibreOffice stretches the shapes to fill the group, so an unseen one marks its edges.
    frame = f'<v:rect {_placed(0, 0, width, height, 1)} filled="f" stroked="f"/>'
    shapes = "".join(_shape(shape, scale, drawing.width) for shape in drawing.shapes)
    return (
        '<w:pict xmlns:v="urn:schemas-microsoft-com:vml">'
        f'<v:group id="Figure_{number}" alt="{escape(printable(drawing.description))}" '
        f'style="width:{width / _STEPS}pt;height:{height / _STEPS}pt;'
        "mso-wrap-distance-left:0;mso-wrap-distance-right:0;"
        'mso-position-horizontal-relative:char;mso-position-vertical-relative:line" '
        f'coordorigin="0,0" coordsize="{width},{height}">{frame}{shapes}</v:group></w:pict>'
    )


def _placed(x: float, y: float, width: float, height: float, scale: float) -> str:
    left, top, across, down = (round(length * scale) for length in (x, y, width, height))
    return f'style="position:absolute;left:{left};top:{top};width:{across};height:{down}"'


def _shape(shape: Shape, scale: float, right: float) -> str:
    match shape:
        case Box():
            return _box(shape, scale)
        case Line():
            return _line(shape, scale)
        case Text():
            return _text(shape, scale, right)


def _stroke(colour: str, pixels: float, scale: float) -> str:
    return f'strokecolor="{colour}" strokeweight="{pixels * scale / _STEPS:.2f}pt"'


def _box(box: Box, scale: float) -> str:
    rounding = round(65536 * box.radius / min(box.width, box.height))
    dashes = '<v:stroke dashstyle="dash"/>' * box.is_dashed
    return (
        f'<v:roundrect {_placed(box.x, box.y, box.width, box.height, scale)} arcsize="{rounding}f" '
        f'fillcolor="{box.fill}" {_stroke(box.stroke, 1, scale)}>{dashes}</v:roundrect>'
    )


def _line(line: Line, scale: float) -> str:
    points = [(round(x * scale), round(y * scale)) for x, y in line.points]
    xs, ys = zip(*points, strict=True)
    left, top = min(xs), min(ys)
    width, height = max(max(xs) - left, 1), max(max(ys) - top, 1)
    first, *others = (f"{x - left},{y - top}" for x, y in points)
    if line.is_filled:
        end, paint = "xe", f'fillcolor="{line.colour}" stroked="f"'
    else:
        end, paint = "e", f'filled="f" {_stroke(line.colour, 1.3, scale)}'
    return (
        f'<v:shape {_placed(left, top, width, height, 1)} coordsize="{width},{height}" '
        f'path="m{first}l{",".join(others)}{end}" {paint}/>'
    )


def _text(text: Text, scale: float, right: float) -> str:
    wanted = 1.2 * text_width(text.text, text.size) + 4
    if text.is_centred:
        width = min(wanted, 2 * text.x, 2 * (right - text.x))
        left = text.x - width / 2
    else:
        left, width = text.x, min(wanted, right - text.x)
    look = [
        '<w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>',
        xml.BOLD * text.is_bold,
        xml.valued("color", text.colour[1:]),
        size(max(2, int(2 * text.size * scale / _STEPS)) / 2),
    ]
    spacing = '<w:spacing w:before="0" w:after="0" w:line="240" w:lineRule="auto"/>'
    side = xml.CENTRED if text.is_centred else xml.LEFT
    content = xml.paragraph(xml.run(text.text, look), [spacing, xml.hanging(0, 0), side])
    place = _placed(left, text.y - 0.9 * text.size, width, 1.25 * text.size, scale)
    return (
        f'<v:rect {place} filled="f" stroked="f"><v:textbox inset="0,0,0,0">'
        f"<w:txbxContent>{content}</w:txbxContent></v:textbox></v:rect>"
    )
