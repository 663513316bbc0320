"""Short ways to write a committee's draft in a test, in the XML that Word saves."""

import zipfile
from html import escape
from pathlib import Path

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_SPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": f"{_OFFICE}/math",
    "r": f"{_OFFICE}/relationships",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
    "wps": "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
    "w14": "http://schemas.microsoft.com/office/word/2010/wordml",
    "v": "urn:schemas-microsoft-com:vml",
}
_ROOTS = {"header": "hdr", "footer": "ftr"}
STYLES = (
    '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Cambria" w:hAnsi="Cambria"/>'
    '<w:sz w:val="22"/></w:rPr></w:rPrDefault></w:docDefaults>'
    '<w:style w:type="paragraph" w:default="1" w:styleId="Standard"><w:name w:val="Normal"/>'
    '<w:pPr><w:spacing w:after="120"/></w:pPr></w:style>'
    '<w:style w:type="paragraph" w:styleId="berschrift1"><w:name w:val="heading 1"/>'
    '<w:basedOn w:val="Standard"/><w:rPr><w:b/><w:sz w:val="26"/></w:rPr></w:style>'
)
BY_ADA = 'w:author="Ada" w:date="2026-03-01T10:00:00Z"'


def r(text, look=""):
    look = look and f"<w:rPr>{look}</w:rPr>"
    return f'<w:r w:rsidR="00A1B2C3">{look}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def p(*content, look=""):
    """A plain text becomes a run."""
    runs = "".join(each if each.startswith("<") else r(each) for each in content)
    return f"<w:p w:rsidR='00D4E5F6'>{look and f'<w:pPr>{look}</w:pPr>'}{runs}</w:p>"


def heading(text):
    return p(text, look='<w:pStyle w:val="berschrift1"/>')


def table(*cells, width=4500):
    grid = f'<w:gridCol w:w="{width}"/>' * len(cells)
    row = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{cell}</w:tc>' for cell in cells
    )
    return f"<w:tbl><w:tblPr/><w:tblGrid>{grid}</w:tblGrid><w:tr>{row}</w:tr></w:tbl>"


def text_box(content):
    box = f"<w:txbxContent>{content}</w:txbxContent>"
    size = 'cx="4320000" cy="1800000"'
    return (
        '<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing><wp:inline>'
        f'<wp:extent {size}/><wp:docPr id="1" name="Box"/><a:graphic>'
        f'<a:graphicData uri="{_SPACES["wps"]}"><wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr>'
        f'<a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/>'
        '<a:ln><a:solidFill><a:srgbClr val="000000"/></a:solidFill></a:ln></wps:spPr>'
        f"<wps:txbx>{box}</wps:txbx><wps:bodyPr/></wps:wsp></a:graphicData></a:graphic>"
        '</wp:inline></w:drawing></mc:Choice><mc:Fallback><w:pict><v:rect id="Box">'
        f"<v:textbox>{box}</v:textbox></v:rect></w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )


def counter(name, shown):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>SEQ {name}</w:instrText></w:r>{separate}{r(shown)}{end}"


def commented(content, id=0):
    start, end = (f'<w:commentRange{side} w:id="{id}"/>' for side in ("Start", "End"))
    return f'{start}{content}{end}<w:r><w:commentReference w:id="{id}"/></w:r>'


def write_draft(*blocks, path="draft.docx", **others):
    """`others` has the content of further parts, such as `header` or `settings`."""
    spaces = " ".join(f'xmlns:{prefix}="{address}"' for prefix, address in _SPACES.items())
    others = {"styles": STYLES, **others}
    running = (f'<w:{k}Reference w:type="default" r:id="{k}"/>' for k in _ROOTS if k in others)
    margins = " ".join(f'w:{side}="1300"' for side in ("top", "right", "bottom", "left"))
    section = (
        f'<w:sectPr>{"".join(running)}<w:pgSz w:w="11906" w:h="16838"/>'
        f'<w:pgMar {margins} w:header="600" w:footer="600" w:gutter="0"/></w:sectPr>'
    )
    contents = {"document": f"<w:body>{''.join(blocks)}{section}</w:body>", **others}
    package = "http://schemas.openxmlformats.org/package/2006"

    def relationships(targets):
        entries = "".join(
            f'<Relationship Id="{kind}" Type="{_SPACES["r"]}/{kind}" Target="{target}"/>'
            for kind, target in targets.items()
        )
        return f'<Relationships xmlns="{package}/relationships">{entries}</Relationships>'

    types = "".join(
        f'<Override PartName="/word/{kind}.xml" ContentType="application/vnd.openxmlformats-'
        f'officedocument.wordprocessingml.{kind}{".main" * (kind == "document")}+xml"/>'
        for kind in contents
    )
    listing = "application/vnd.openxmlformats-package.relationships+xml"
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{package}/content-types"><Default Extension="rels" '
        f'ContentType="{listing}"/><Default Extension="xml" ContentType="application/xml"/>'
        f"{types}</Types>",
        "_rels/.rels": relationships({"officeDocument": "word/document.xml"}),
        "word/_rels/document.xml.rels": relationships({kind: f"{kind}.xml" for kind in others}),
    }
    for kind, content in contents.items():
        root = _ROOTS.get(kind, kind)
        parts[f"word/{kind}.xml"] = (
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n'
            f'<w:{root} {spaces} mc:Ignorable="w14">{content}</w:{root}>'
        )
    return write_parts(parts, path)


def write_parts(parts, path):
    with zipfile.ZipFile(path, "w") as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return Path(path)
