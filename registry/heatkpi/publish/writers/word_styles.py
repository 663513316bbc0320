"""The styles and numbering of a Word file. A secretary changes the look by changing these."""

from heatkpi.publish.writers import page

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)

_GREY = '<w:color w:val="555555"/>'
_KEEP = "<w:keepNext/><w:keepLines/>"
_CENTRED = '<w:jc w:val="center"/>'
_WHERE_INDENT, _WHERE_SYMBOLS = 7, 25
_HEADINGS = ((14, 9), (11.5, 13), (page.TEXT_SIZE, 16))


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def _size(points: float) -> str:
    return f'<w:sz w:val="{round(2 * points)}"/>'


def _spacing(before: float, after: float) -> str:
    return f'<w:spacing w:before="{round(20 * before)}" w:after="{round(20 * after)}"/>'


def _hanging(left: float, hanging: float) -> str:
    return f'<w:ind w:left="{twips(left)}" w:hanging="{twips(hanging)}"/>'


def where_indent(symbol_width: float) -> str:
    """Nothing, unless the symbols are too wide for the style."""
    room = 1.15 * symbol_width + 3
    return _hanging(_WHERE_INDENT + room, room) if room > _WHERE_SYMBOLS else ""


def _right_tab(leader: str) -> str:
    position = twips(page.TEXT_WIDTH)
    return f'<w:tabs><w:tab w:val="right" w:leader="{leader}" w:pos="{position}"/></w:tabs>'


def _numbered(list: int, level: int) -> str:
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list}"/></w:numPr>'


def _style(name: str, paragraph: str = "", run: str = "", base: str = "Normal") -> str:
    id = name.title().replace(" ", "").replace("Toc", "TOC")
    following = '<w:next w:val="Normal"/>' if "keepNext" in paragraph else ""
    return (
        f'<w:style w:type="paragraph" w:styleId="{id}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="{base}"/>{following}<w:qFormat/>'
        f"<w:pPr>{paragraph}</w:pPr><w:rPr>{run}</w:rPr></w:style>"
    )


def _character_style(name: str, run: str) -> str:
    return (
        f'<w:style w:type="character" w:styleId="{name.replace(" ", "")}">'
        f'<w:name w:val="{name}"/><w:rPr>{run}</w:rPr></w:style>'
    )


def _table_style() -> str:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="808080"/>' for side in sides)
    margins = '<w:left w:w="85" w:type="dxa"/><w:right w:w="85" w:type="dxa"/>'
    return (
        '<w:style w:type="table" w:styleId="TableGrid"><w:name w:val="Table Grid"/><w:tblPr>'
        f"<w:tblBorders>{borders}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar>"
        "</w:tblPr></w:style>"
    )


def styles() -> str:
    font = '<w:rFonts w:ascii="Cambria" w:hAnsi="Cambria" w:cs="Cambria"/>'
    mono = '<w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/>'
    rule = '<w:pBdr><w:bottom w:val="single" w:sz="8" w:space="8" w:color="000000"/></w:pBdr>'
    small, margin = _size(page.TABLE_SIZE), _GREY + _size(8.5)
    headings = (
        _style(
            f"heading {level + 1}",
            f"{_KEEP}{_numbered(1, level)}{_spacing(16 - 2 * level, 5)}"
            f'<w:outlineLvl w:val="{level}"/>',
            f"<w:b/>{_size(size)}",
        )
        for level, (size, _) in enumerate(_HEADINGS)
    )
    parts = [
        f"<w:docDefaults><w:rPrDefault><w:rPr>{font}{_size(page.TEXT_SIZE)}"
        '<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault></w:docDefaults>',
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        f"<w:qFormat/><w:pPr><w:widowControl/>{_spacing(0, 6)}</w:pPr></w:style>",
        '<w:style w:type="character" w:default="1" w:styleId="DefaultParagraphFont">'
        '<w:name w:val="Default Paragraph Font"/><w:semiHidden/></w:style>',
        '<w:style w:type="table" w:default="1" w:styleId="TableNormal">'
        '<w:name w:val="Normal Table"/><w:semiHidden/></w:style>',
        *headings,
        _style("Title", rule + _spacing(0, 14), f"<w:b/>{_size(21)}"),
        _style("Subtitle", _spacing(30, 4), _GREY + _size(12)),
        _style("TOC Heading", _KEEP + _spacing(24, 6), f"<w:b/>{_size(14)}"),
        _style("toc 1", _right_tab("dot") + _spacing(4, 0) + _hanging(9, 9)),
        _style("toc 2", _right_tab("dot") + _spacing(1, 0) + _hanging(20, 11)),
        _style("header", _spacing(0, 0), margin),
        _style("footer", _right_tab("none") + _spacing(0, 0), margin),
        _style("caption", _KEEP + _spacing(8, 4) + _CENTRED, f"<w:b/>{_size(10)}"),
        _style("Figure", _KEEP + _spacing(8, 0) + _CENTRED),
        _style("Figure Caption", '<w:keepNext w:val="0"/>' + _spacing(4, 10), base="Caption"),
        _style("List Bullet", _numbered(2, 0) + _spacing(0, 3)),
        _style("Fact", _spacing(0, 4) + _hanging(30, 30)),
        _style("Formula", _spacing(4, 8)),
        _style("Where", _spacing(0, 3) + _hanging(_WHERE_INDENT + _WHERE_SYMBOLS, _WHERE_SYMBOLS)),
        _style("Note", _spacing(3, 2) + _hanging(21, 21), small),
        _style("Table Text", _spacing(2, 2), small),
        _style("Table Head", _KEEP, "<w:b/>", base="TableText"),
        _style("Table End", '<w:spacing w:after="0" w:line="140" w:lineRule="exact"/>'),
        _character_style("Strong", "<w:b/>"),
        _character_style("Code", mono + _GREY + _size(8.5)),
        _character_style("Note Label", f"<w:caps/>{_GREY}{_size(7.5)}"),
        _table_style(),
    ]
    return f"<w:styles {NAMESPACES}>{''.join(parts)}</w:styles>"


def numbering() -> str:
    def level(place: int, form: str, style: str, text: str, indent: float) -> str:
        return (
            f'<w:lvl w:ilvl="{place}"><w:start w:val="1"/><w:numFmt w:val="{form}"/>'
            f'<w:pStyle w:val="{style}"/><w:lvlText w:val="{text}"/>'
            f"<w:pPr>{_hanging(indent, indent)}</w:pPr></w:lvl>"
        )

    clauses = "".join(
        level(n, "decimal", f"Heading{n + 1}", "%1.%2.%3"[: 3 * n + 2], indent)
        for n, (_, indent) in enumerate(_HEADINGS)
    )
    lists = {1: clauses, 2: level(0, "bullet", "ListBullet", "–", 6)}
    kinds = (f'<w:abstractNum w:abstractNumId="{n}">{x}</w:abstractNum>' for n, x in lists.items())
    uses = (f'<w:num w:numId="{n}"><w:abstractNumId w:val="{n}"/></w:num>' for n in lists)
    return f"<w:numbering {NAMESPACES}>{''.join([*kinds, *uses])}</w:numbering>"


def settings(updates_fields: bool) -> str:
    """Only Word knows on which page a clause falls, so it is asked to fill in the contents."""
    mode = 'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"'
    update = '<w:updateFields w:val="true"/>' * updates_fields
    return (
        f"<w:settings {NAMESPACES}>{update}<w:compat><w:compatSetting {mode}/></w:compat>"
        '<m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/></m:mathPr></w:settings>'
    )
