"""A small annex as blocks, a committee's template, and a reader that numbers as Word does."""

import base64
import re
from collections import Counter
from xml.etree import ElementTree

from ooxml import W, parts_of

from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Equation, Paragraph, Reference, Section
from heatkpi.publish.writers.word_package import zipped
from heatkpi.publish.writers.word_xml import field
from heatkpi.typeset import tree

PICTURE = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
SPACES = (
    f'xmlns:w="{W[1:-1]}" xmlns:r="{OFFICE}/relationships" '
    'xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" mc:Ignorable="w14"'
)


def sample(letter="B"):
    """An annex, or without a letter a plain document. It has counted numbers and given ones."""
    p = letter and f"{letter}."
    x, y = tree.Letter("x"), tree.Letter("y")
    math = tree.row(y, tree.EQUALS, tree.Fraction(x, tree.Digits("2")))
    cited = {"f1": f"Formula ({p}1)", "given": "Formula (4.2-2)", "f3": f"({p}3)"}
    cited |= {"t": f"Table {p}1", "c": f"{p}2.1", "own": "4.2", "below": "4.2.1"}
    links = blocks.listed((Reference(anchor, (text,)),) for anchor, text in cited.items())
    items = blocks.Items(
        tuple((text,) for text in ("one", "inner", "dash", "inner too", "two", "anew", "odd")),
        (0, 1, 2, 1, 0, 1, 0),
        ("a)", "1)", "", "2)", "b)", "1)", "§ 5"),
    )
    where = blocks.Where((((y,), ("is the half.",)), ((x,), ("is the whole",))))
    table = blocks.Table((("Class",), (x,)), ((("A",), ("1",)),), "lr", ("Values",), f"{p}1", "t")
    general = (
        Paragraph(("See ", *links, ", ", blocks.Emphasis("all "), "of them.")),
        items,
        blocks.Items((("again",),), (0,), ("a)",)),
        blocks.Note("NOTE", ("A note.",)),
        blocks.Note("EXAMPLE", ("An example.",)),
    )
    given = (
        Equation(math, "4.2-2", "given", is_given=True),
        Section(("Below",), (Equation(math, f"{p}3", "f3"),), "below", "4.2.1"),
        Section(("Bare",), (table,)),
    )
    calculation = (
        Section(("Own",), given, "own", "4.2", is_given=True),
        Section(("Counted",), (Equation(math, f"{p}4"),), "c", f"{p}2.1"),
    )
    sections = (
        Section(("General",), (*general, Equation(math, f"{p}1", "f1"), where), number=f"{p}1"),
        Section(("Calculation",), calculation, number=f"{p}2"),
        Section(("After a gap",), (), number=f"{p}4"),
    )
    annex = blocks.Annex(letter) if letter else None
    return blocks.Document("Seasonal performance", "", blocks.Facts(()), sections, "", False, annex)


def style(id, name, paragraph="", run="", base="Standard"):
    return (
        f'<w:style w:type="paragraph" w:styleId="{id}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="{base}"/><w:pPr>{paragraph}</w:pPr><w:rPr>{run}</w:rPr></w:style>'
    )


def _numbered(list, level):
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list}"/></w:numPr>'


def _level(place, form, id, text, suffix=""):
    return (
        f'<w:lvl w:ilvl="{place}"><w:start w:val="1"/><w:numFmt w:val="{form}"/>'
        f'<w:pStyle w:val="{id}"/>{suffix}<w:lvlText w:val="{text}"/></w:lvl>'
    )


_BIG, _CENTRED = '<w:b/><w:color w:val="003399"/><w:sz w:val="26"/>', '<w:jc w:val="center"/>'
# As German Word saves them: the ids are German, and the names of built-in styles are English.
STYLES = {
    "heading 1": style("berschrift1", "heading 1", "<w:keepNext/>" + _numbered(1, 0), _BIG),
    "heading 2": style("berschrift2", "heading 2", _numbered(1, 1), base="berschrift1"),
    "ANNEX": style("Anhang", "ANNEX", _numbered(2, 0) + _CENTRED, _BIG),
    "a2": style("a2", "a2", "<w:keepNext/>" + _numbered(2, 1), _BIG),
    "a3": style("a3", "a3", "<w:keepNext/>" + _numbered(2, 2), "<w:b/>"),
    "a4": style("a4", "a4", "<w:keepNext/>" + _numbered(2, 3), "<w:b/>"),
    "Body Text": style("Textkrper", "Body Text", '<w:jc w:val="both"/>'),
    "Formula": style("Formel", "Formula", '<w:ind w:left="403"/>'),
    "Table title": style("Tabletitle", "Table title", _numbered(3, 0) + _CENTRED, "<w:b/>"),
    "Table header": style("Tableheader", "Table header", base="Tablebody"),
    "Table body": style("Tablebody", "Table body", '<w:spacing w:before="60" w:after="60"/>'),
    "Note": style("Note", "Note", run='<w:sz w:val="18"/>'),
    "Example": style("Example", "Example", base="Note"),
    **{f"List Number {n}": style(f"LN{n}", f"List Number {n}") for n in (1, 2)},
    **{f"List Continue {n}": style(f"LC{n}", f"List Continue {n}") for n in (1, 2, 3)},
}
_LISTS = {
    1: _level(0, "decimal", "berschrift1", "%1") + _level(1, "decimal", "berschrift2", "%1.%2"),
    2: _level(0, "upperLetter", "Anhang", "Annex %1", '<w:suff w:val="nothing"/>')
    + "".join(_level(n, "decimal", f"a{n + 1}", "%1.%2.%3.%4"[: 3 * n + 2]) for n in (1, 2, 3)),
    3: _level(0, "decimal", "Tabletitle", "Table %1 — "),
}
_LOGO = (
    f'<w:drawing><wp:inline xmlns:wp="{DRAWING}/wordprocessingDrawing" xmlns:a="{DRAWING}/main" '
    f'xmlns:p="{DRAWING}/picture"><wp:extent cx="200000" cy="200000"/><wp:docPr id="1" name="L"/>'
    f'<a:graphic><a:graphicData uri="{DRAWING}/picture"><p:pic><p:nvPicPr><p:cNvPr id="0" name=""/>'
    '<p:cNvPicPr/></p:nvPicPr><p:blipFill><a:blip r:embed="image"/></p:blipFill><p:spPr/></p:pic>'
    "</a:graphicData></a:graphic></wp:inline></w:drawing>"
)


def _relationships(**targets):
    kinds = {id: id.replace("main", "officeDocument") for id in targets}
    entries = "".join(
        f'<Relationship Id="{id}" Type="{OFFICE}/relationships/{kinds[id]}" Target="{target}"/>'
        for id, target in targets.items()
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{entries}</Relationships>'


def template_parts(without=(), settings=""):
    """A .dotx whose main text is on A5, between a cover and a last page that are on A4."""

    def section(width, height, running=""):
        margins = " ".join(f'w:{s}="1134"' for s in ("top", "right", "bottom", "left"))
        return (
            f'<w:sectPr>{running}<w:pgSz w:w="{width}" w:h="{height}"/>'
            f'<w:pgMar {margins} w:header="400" w:footer="400" w:gutter="0"/></w:sectPr>'
        )

    running = "".join(
        f'<w:{kind}Reference w:type="default" r:id="{kind}"/>' for kind in ("header", "footer")
    )
    contents = {
        "document": f"<w:body><w:p><w:pPr>{section(11906, 16838, running)}</w:pPr>"
        "<w:r><w:t>Secret cover</w:t></w:r></w:p>"
        f'<w:p><w:pPr><w:pStyle w:val="berschrift1"/>{section(8391, 11906)}</w:pPr></w:p>'
        f"{section(11906, 16838)}</w:body>",
        "styles": '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>'
        '<w:sz w:val="20"/><w:lang w:val="de-DE"/><w14:ligatures w14:val="standard"/></w:rPr>'
        '</w:rPrDefault></w:docDefaults><w:style w:type="paragraph" w:default="1" '
        'w:styleId="Standard"><w:name w:val="Normal"/><w:pPr><w:spacing w:after="120"/></w:pPr>'
        "</w:style>" + "".join(xml for name, xml in STYLES.items() if name not in without),
        "numbering": "".join(
            f'<w:abstractNum w:abstractNumId="{n + 4}">{xml}</w:abstractNum>'
            for n, xml in _LISTS.items()
        )
        + "".join(
            f'<w:num w:numId="{n}"><w:abstractNumId w:val="{n + 4}"/></w:num>' for n in _LISTS
        ),
        "settings": settings,
        "header": f"<w:p><w:r>{_LOGO}<w:t>prEN 99999</w:t></w:r></w:p>",
        "footer": '<w:p><w:fldSimple w:instr="REF Cover"><w:r><w:t>Draft</w:t></w:r>'
        f"</w:fldSimple>{field('REF Date', ' of May, page ')}{field('PAGE', '1')}</w:p>",
        "comments": '<w:comment w:id="1" w:author="A">'
        "<w:p><w:r><w:t>Secret</w:t></w:r></w:p></w:comment>",
    }
    for name in without:
        id = re.search('styleId="([^"]+)"', STYLES[name])[1]
        for key in ("document", "numbering"):
            contents[key] = contents[key].replace(f'<w:pStyle w:val="{id}"/>', "")
    word = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    types = "".join(
        f'<Override PartName="/word/{name}.xml" '
        f'ContentType="{word}.{name.replace("document", "template.main")}+xml"/>'
        for name in contents
    )
    parts = {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/'
        'content-types"><Default Extension="png" ContentType="image/png"/><Default Extension="rels"'
        f' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
        "_rels/.rels": _relationships(main="word/document.xml"),
        "word/_rels/document.xml.rels": _relationships(
            **{name: f"{name}.xml" for name in contents if name != "document"}
        ),
        "word/_rels/header.xml.rels": _relationships(image="media/logo.png"),
    }
    for name, content in contents.items():
        tag = {"header": "hdr", "footer": "ftr"}.get(name, name)
        parts[f"word/{name}.xml"] = f"<w:{tag} {SPACES}>{content}</w:{tag}>"
    return {name: xml.encode() for name, xml in parts.items()} | {"word/media/logo.png": PICTURE}


def saved(parts, path):
    path.write_bytes(zipped(parts))
    return path


def value(element, path):
    found = None if element is None else element.find("/".join(W + tag for tag in path.split("/")))
    return None if found is None else found.get(f"{W}val")


def as_word_shows(data):
    """The text of each paragraph that has any, after Word has numbered and updated the fields."""
    parts = {
        name: ElementTree.fromstring(xml) for name, xml in parts_of(data).items() if ".x" in name
    }
    paragraphs = list(parts["word/document.xml"].iter(f"{W}p"))
    labels = list(_labels(paragraphs, parts["word/styles.xml"], parts["word/numbering.xml"]))
    marks, counts, lines = {}, Counter(), []
    for paragraph, label in zip(paragraphs, labels, strict=True):
        pieces, starts, is_in_field = [], {}, False
        for each in paragraph.iter():
            tag = each.tag.removeprefix(W)
            if tag == "bookmarkStart":
                starts[each.get(f"{W}id")] = (each.get(f"{W}name"), len(pieces))
            elif tag == "bookmarkEnd":
                name, start = starts[each.get(f"{W}id")]
                marks[name] = (label.strip(), pieces[start:])
            elif tag == "fldChar":
                is_in_field = each.get(f"{W}fldCharType") != "end"
            elif tag == "instrText" and (words := each.text.split())[0] == "SEQ":
                counts[words[1]] = int(words[-1]) if r"\r" in words else counts[words[1]] + 1
                pieces.append(str(counts[words[1]]))
            elif tag == "instrText":
                pieces.append(each.text.split())
            elif tag in ("t", "tab", "br") and not is_in_field and f"{W}pos" not in each.attrib:
                pieces.append(each.text or " ")
        lines.append([label, *pieces])

    def fetched(words):
        number, text = marks[words[1]]
        return number if r"\n" in words else "".join(text)

    texts = ("".join(p if isinstance(p, str) else fetched(p) for p in line) for line in lines)
    return [" ".join(text.split()) for text in texts if text.strip()]


def _labels(paragraphs, styles, numbering):
    styles = {each.get(f"{W}styleId"): each for each in styles}
    definitions = {each.get(f"{W}abstractNumId"): each for each in numbering}
    lists = {each.get(f"{W}numId"): value(each, "abstractNumId") for each in numbering}
    counts = {}
    for owner in paragraphs:
        while owner is not None and value(owner, "pPr/numPr/numId") is None:
            owner = styles.get(value(owner, "pPr/pStyle") or value(owner, "basedOn") or "")
        if owner is None or value(owner, "pPr/numPr/numId") == "0":
            yield ""
            continue
        key, place = lists[value(owner, "pPr/numPr/numId")], int(value(owner, "pPr/numPr/ilvl"))
        levels = definitions[key].findall(f"{W}lvl")
        before = counts.get(key, [])
        starts = [int(value(each, "start")) for each in levels]
        own = before[place] + 1 if before[place:] else starts[place]
        counts[key] = [*[*before, *starts[len(before) :]][:place], own]
        first = {"upperLetter": "A", "lowerLetter": "a"}
        shown = [
            chr(ord(first[form]) + n - 1) if form in first else str(n)
            for n, form in zip(counts[key], (value(e, "numFmt") for e in levels), strict=False)
        ]
        text = value(levels[place], "lvlText")
        yield re.sub(r"%(\d)", lambda found, shown=shown: shown[int(found[1]) - 1], text) + " "
