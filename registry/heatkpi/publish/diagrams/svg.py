"""A drawing as SVG, with only such features as browsers and typst share."""

from html import escape

from heatkpi.publish.diagrams.drawing import Box, Drawing, Line, Shape, Text

_FONTS = "Arial, Helvetica, Liberation Sans, sans-serif"


def svg(drawing: Drawing) -> str:
    # Strokes along the edge need a pixel of room.
    width, height = f"{drawing.width + 2:.0f}", f"{drawing.height + 2:.0f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="-1 -1 {width} {height}" font-family="{_FONTS}" role="img" '
        f'aria-label="{escape(drawing.description)}">{"".join(map(_shape, drawing.shapes))}</svg>'
    )


def _shape(shape: Shape) -> str:
    match shape:
        case Box():
            dashes = ' stroke-dasharray="5 3"' if shape.is_dashed else ""
            return (
                f'<rect x="{shape.x:g}" y="{shape.y:g}" width="{shape.width:g}" '
                f'height="{shape.height:g}" rx="{shape.radius:g}" fill="{shape.fill}" '
                f'stroke="{shape.stroke}"{dashes}/>'
            )
        case Line():
            points = " ".join(f"{x:g},{y:g}" for x, y in shape.points)
            if shape.is_filled:
                return f'<polygon points="{points}" fill="{shape.colour}"/>'
            return (
                f'<polyline points="{points}" fill="none" stroke="{shape.colour}" '
                'stroke-width="1.3"/>'
            )
        case Text():
            bold = ' font-weight="bold"' if shape.is_bold else ""
            centred = ' text-anchor="middle"' if shape.is_centred else ""
            return (
                f'<text x="{shape.x:g}" y="{shape.y:g}" font-size="{shape.size:g}" '
                f'fill="{shape.colour}"{bold}{centred}>{escape(shape.text)}</text>'
            )
