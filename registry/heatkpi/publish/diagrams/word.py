"""A drawing as a group of Word's own shapes, which a committee can edit."""

from html import escape

from heatkpi.publish.diagrams.drawing import Box, Drawing, Line, Shape, Text, text_width

_EMU_PER_PIXEL = 9525
_EMU_PER_HALF_POINT = 6350
_GROUP = "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup"
_NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing" '
    'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" '
    'xmlns:wps="http://schemas.microsoft.com/office/word/2010/wordprocessingShape" '
    f'xmlns:wpg="{_GROUP}"'
)
_RECTANGLE = '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
_NO_PAINT = "<a:noFill/><a:ln><a:noFill/></a:ln>"


def drawing_xml(drawing: Drawing, number: int, most_width: int, most_height: int) -> str:
    """A `w:drawing` for a run. `number` is unique in the document, and the sizes are in EMU."""
    scale = min(_EMU_PER_PIXEL, most_width / drawing.width, most_height / drawing.height)
    size = f'cx="{int(drawing.width * scale)}" cy="{int(drawing.height * scale)}"'
    # LibreOffice stretches the shapes to fill the group, so an unseen one marks its edges.
    frame = _element((0, 0, drawing.width, drawing.height), scale, _RECTANGLE + _NO_PAINT)
    shapes = "".join(_shape(shape, scale, drawing.width) for shape in drawing.shapes)
    return (
        f'<w:drawing {_NAMESPACES}><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f"<wp:extent {size}/>"
        f'<wp:docPr id="{number}" name="Figure {number}" descr="{escape(drawing.description)}"/>'
        f'<a:graphic><a:graphicData uri="{_GROUP}"><wpg:wgp><wpg:cNvGrpSpPr/><wpg:grpSpPr><a:xfrm>'
        f'<a:off x="0" y="0"/><a:ext {size}/><a:chOff x="0" y="0"/><a:chExt {size}/>'
        f"</a:xfrm></wpg:grpSpPr>{frame}{shapes}</wpg:wgp></a:graphicData></a:graphic>"
        "</wp:inline></w:drawing>"
    )


def _shape(shape: Shape, scale: float, right: float) -> str:
    match shape:
        case Box():
            return _box(shape, scale)
        case Line():
            return _line(shape, scale)
        case Text():
            return _text(shape, scale, right)


def _element(bounds: tuple[float, ...], scale: float, look: str, content: str = "") -> str:
    x, y, width, height = (round(length * scale) for length in bounds)
    return (
        f'<wps:wsp><wps:cNvSpPr/><wps:spPr><a:xfrm><a:off x="{x}" y="{y}"/>'
        f'<a:ext cx="{width}" cy="{height}"/></a:xfrm>{look}</wps:spPr>{content}'
        '<wps:bodyPr lIns="0" tIns="0" rIns="0" bIns="0"><a:noAutofit/></wps:bodyPr></wps:wsp>'
    )


def _fill(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour[1:]}"/></a:solidFill>'


def _box(box: Box, scale: float) -> str:
    rounding = round(100_000 * box.radius / min(box.width, box.height))
    dashes = '<a:prstDash val="dash"/>' if box.is_dashed else ""
    look = (
        f'<a:prstGeom prst="roundRect"><a:avLst><a:gd name="adj" fmla="val {rounding}"/></a:avLst>'
        f'</a:prstGeom>{_fill(box.fill)}<a:ln w="{round(scale)}">{_fill(box.stroke)}{dashes}</a:ln>'
    )
    return _element((box.x, box.y, box.width, box.height), scale, look)


def _line(line: Line, scale: float) -> str:
    xs, ys = zip(*line.points, strict=True)
    left, top = min(xs), min(ys)
    width, height = max(max(xs) - left, 0.1), max(max(ys) - top, 0.1)
    first, *others = (
        f'<a:pt x="{round((x - left) * scale)}" y="{round((y - top) * scale)}"/>'
        for x, y in line.points
    )
    path = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{p}</a:lnTo>" for p in others)
    if line.is_filled:
        path, paint = path + "<a:close/>", f"{_fill(line.colour)}<a:ln><a:noFill/></a:ln>"
    else:
        paint = f'<a:noFill/><a:ln w="{round(1.3 * scale)}">{_fill(line.colour)}</a:ln>'
    look = (
        f'<a:custGeom><a:pathLst><a:path w="{round(width * scale)}" h="{round(height * scale)}">'
        f"{path}</a:path></a:pathLst></a:custGeom>{paint}"
    )
    return _element((left, top, width, height), scale, look)


def _text(text: Text, scale: float, right: float) -> str:
    wanted = 1.2 * text_width(text.text, text.size) + 4
    if text.is_centred:
        width = min(wanted, 2 * text.x, 2 * (right - text.x))
        left = text.x - width / 2
    else:
        left, width = text.x, min(wanted, right - text.x)
    content = (
        '<wps:txbx><w:txbxContent><w:p><w:pPr><w:spacing w:before="0" w:after="0" w:line="240" '
        f'w:lineRule="auto"/><w:jc w:val="{"center" if text.is_centred else "left"}"/></w:pPr>'
        f'<w:r><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>{"<w:b/>" * text.is_bold}'
        f'<w:color w:val="{text.colour[1:]}"/>'
        f'<w:sz w:val="{max(2, int(text.size * scale / _EMU_PER_HALF_POINT))}"/></w:rPr>'
        f"<w:t>{escape(text.text)}</w:t></w:r></w:p></w:txbxContent></wps:txbx>"
    )
    bounds = (left, text.y - 0.9 * text.size, width, 1.25 * text.size)
    return _element(bounds, scale, _RECTANGLE + _NO_PAINT, content)
