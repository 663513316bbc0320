"""Runs, paragraphs, fields and tables of a Word file, as XML text."""

import re
from collections.abc import Iterable, Sequence
from html import escape

from heatkpi.wording import printable

MAIN_NAMESPACE = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
NAMESPACES = (
    f'xmlns:w="{MAIN_NAMESPACE}" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)

# Each entry is one element. Of two with the same name, the later one counts.
Properties = Sequence[str]

TAB, LINE_BREAK = "<w:r><w:tab/></w:r>", "<w:r><w:br/></w:r>"
KEEP_WITH_NEXT, BOLD, ITALIC = "<w:keepNext/>", "<w:b/>", "<w:i/>"
LEFT, CENTRED, RIGHT = (f'<w:jc w:val="{side}"/>' for side in ("left", "center", "right"))
IN_ONE_PIECE, REPEATED = "<w:cantSplit/>", "<w:cantSplit/><w:tblHeader/>"

# The schema fixes the order of the properties of a paragraph, and of a run.
_ORDER = (
    *("pStyle", "keepNext", "keepLines", "pageBreakBefore", "widowControl", "numPr", "pBdr"),
    *("tabs", "spacing", "ind", "jc", "outlineLvl"),
    *("rStyle", "rFonts", "b", "i", "caps", "color", "sz", "vertAlign"),
)


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def valued(name: str, value: object) -> str:
    return f'<w:{name} w:val="{escape(str(value))}"/>'


def hanging(left: float, first_line: float) -> str:
    """An indent in millimetres, of which the first line takes back `first_line`."""
    return f'<w:ind w:left="{twips(left)}" w:hanging="{twips(first_line)}"/>'


def in_list(list: int, level: int = 0) -> str:
    """List 0 takes away the numbering that a paragraph has from its style."""
    return f"<w:numPr>{valued('ilvl', level)}{valued('numId', list)}</w:numPr>"


def properties(tag: str, entries: Iterable[str]) -> str:
    by_name = {re.split(r"[ />]", entry[3:], maxsplit=1)[0]: entry for entry in entries if entry}
    content = "".join(by_name[name] for name in sorted(by_name, key=_ORDER.index))
    return content and f"<w:{tag}>{content}</w:{tag}>"


def run(text: str, look: Properties = ()) -> str:
    content = f'<w:t xml:space="preserve">{escape(printable(text))}</w:t>'
    return text and f"<w:r>{properties('rPr', look)}{content}</w:r>"


def paragraph(content: str, look: Properties = ()) -> str:
    return f"<w:p>{properties('pPr', look)}{content}</w:p>"


def field(instruction: str, shown: str, look: Properties = ()) -> str:
    """`shown` stands until Word updates the field."""
    start = f"<w:r>{properties('rPr', look)}"
    begin, separate, end = (
        f'{start}<w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    code = f'{start}<w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText></w:r>'
    return begin + code + separate + run(shown, look) + end


def borders(colour: str) -> str:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    lines = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{colour}"/>' for side in sides)
    return f"<w:tblBorders>{lines}</w:tblBorders>"


def table(
    widths: Sequence[float],
    rows: Iterable[str],
    *,
    style: str = "",
    lines: str = "",
    padding: float = 1.5,
) -> str:
    """A centred table whose columns keep their widths. Lengths are in millimetres."""
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    sides = (f'<w:{side} w:w="{twips(padding)}" w:type="dxa"/>' for side in ("left", "right"))
    return (
        f"<w:tbl><w:tblPr>{style and valued('tblStyle', style)}"
        f'<w:tblW w:w="{sum(map(twips, widths))}" w:type="dxa"/>{CENTRED}{lines}'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{"".join(sides)}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def row(
    cells: Sequence[str], widths: Sequence[float], look: str = "", breaks: str = IN_ONE_PIECE
) -> str:
    content = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{look}</w:tcPr>{cell}</w:tc>'
        for cell, width in zip(cells, widths, strict=True)
    )
    return f"<w:tr><w:trPr>{breaks}</w:trPr>{content}</w:tr>"


def shaded(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'


def displayed(math: str) -> str:
    """An `m:oMath` on a line of its own, at the left."""
    return f'<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>{math}</m:oMathPara>'
