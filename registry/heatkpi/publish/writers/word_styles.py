"""The styles that a Word document uses. They have the names that ISO's templates give them."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from functools import cache
from html import escape
from math import inf

from heatkpi.locales import current_language
from heatkpi.publish.writers import page
from heatkpi.publish.writers.word_xml import (
    BOLD,
    CENTRED,
    ITALIC,
    KEEP_WITH_NEXT,
    LEFT,
    Properties,
    borders,
    hanging,
    properties,
    twips,
    valued,
)

HEADINGS = tuple(f"heading {level}" for level in range(1, 7))
ANNEX_HEADINGS = ("ANNEX", "a2", "a3", "a4", "a5", "a6")
DASHED = tuple(f"List Continue {level}" for level in range(1, 5))
LABELLED = tuple(f"List Number {level}" for level in range(1, 5))
PROOFING = {"en": "en-GB", "de": "de-DE", "fr": "fr-FR"}
# In millimetres.
INDENT, WHERE_SYMBOLS = 7, 18

# What a template may call a style, in order of preference, if it lacks the first name.
OTHER_NAMES = {
    "ANNEX": ("ANNEX_title", "Annex heading"),
    **{f"a{n + 1}": (f"ANNEX-heading{n}",) for n in range(1, 6)},
    "Body Text": ("PARAGRAPH",),
    "Formula": ("Equation", "Formel", "Formule"),
    "Table title": ("caption",),
    "Figure title": ("caption",),
    "Table header": ("TABLE-col-heading", "Table heading", "Table head"),
    "Table body": ("TABLE-cell", "Table text", "Table contents"),
    DASHED[0]: ("List Continue", "List Bullet", "List Paragraph"),
    LABELLED[0]: ("List Number", "List Paragraph"),
    **{name: (f"List Bullet {n}", "List Paragraph") for n, name in enumerate(DASHED[1:], 2)},
    **dict.fromkeys(LABELLED[1:], ("List Paragraph",)),
}

_GREY = valued("color", "555555")
_KEEP = (KEEP_WITH_NEXT, "<w:keepLines/>", LEFT)


@dataclass(frozen=True)
class Style:
    """A template is not expected to have a style that `is_special`, so nobody is told of it."""

    paragraph: Properties = ()
    run: Properties = ()
    base: str = "Normal"
    kind: str = "paragraph"
    is_special: bool = False


def size(points: float) -> str:
    return valued("sz", round(2 * points))


def spacing(before: float, after: float) -> str:
    return f'<w:spacing w:before="{round(20 * before)}" w:after="{round(20 * after)}"/>'


def right_tab(position: float, leader: str = "none") -> str:
    return f'<w:tabs><w:tab w:val="right" w:leader="{leader}" w:pos="{twips(position)}"/></w:tabs>'


def _left_tabs(*positions: float, cleared: float = 0) -> str:
    stops = f'<w:tab w:val="clear" w:pos="{twips(cleared)}"/>' * bool(cleared)
    stops += "".join(f'<w:tab w:val="left" w:pos="{twips(each)}"/>' for each in positions)
    return f"<w:tabs>{stops}</w:tabs>"


def _headings() -> dict[str, Style]:
    found = {}
    for level, (name, in_annex) in enumerate(zip(HEADINGS, ANNEX_HEADINGS, strict=True)):
        tab, indent = _left_tabs(9 + 4 * level), hanging(9 + 4 * level, 9 + 4 * level)
        outline = valued("outlineLvl", level)
        look = (*_KEEP, spacing(max(16 - 2 * level, 10), 6), tab, indent, outline)
        found[name] = Style(look, (BOLD, size((14, 12, 11)[min(level, 2)])))
        found[in_annex] = Style((tab, indent, outline), base=name)
    title = ("<w:pageBreakBefore/>", spacing(0, 24), hanging(0, 0), CENTRED)
    return found | {"ANNEX": Style((*title, valued("outlineLvl", 0)), base=HEADINGS[0])}


@cache
def own_styles(
    is_standard: bool, text_width: float = page.TEXT_WIDTH, text_size: float | None = None
) -> Mapping[str, Style]:
    """With `is_standard`, they look like the text of a standard: black, and without shading.

    Notes and tables stay smaller than a template's `text_size`.
    """
    mono = '<w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/>'
    rule = '<w:pBdr><w:bottom w:val="single" w:sz="8" w:space="8" w:color="000000"/></w:pBdr>'
    grey = "" if is_standard else _GREY
    small = size(min(page.table_size(is_standard), max(text_size - 1, 6) if text_size else inf))
    margin = (grey, size(9 if is_standard else 8.5))
    note = (_left_tabs(17, 25, 34),) if is_standard else (spacing(3, 2), hanging(21, 21))
    dots, where = right_tab(text_width, "dot"), hanging(INDENT + WHERE_SYMBOLS, WHERE_SYMBOLS)
    lists = {
        name: Style(
            ("" if is_standard else spacing(0, 3), hanging(INDENT * level, INDENT)),
            base="Body Text",
        )
        for names in (DASHED, LABELLED)
        for level, name in enumerate(names, 1)
    }
    usual = {
        **_headings(),
        **lists,
        "Body Text": Style(),
        "Title": Style((rule, spacing(0, 14), LEFT), (BOLD, size(21))),
        "Table title": Style((*_KEEP, spacing(8, 5), CENTRED), (BOLD,)),
        "Figure title": Style((spacing(4, 10), CENTRED), (BOLD,)),
        "Formula": Style((spacing(4, 8), hanging(INDENT, 0), LEFT)),
        "Note": Style(note, (small,), base="Body Text"),
        # The word EXAMPLE may end just at the first stop of a note, and then touches its text.
        "Example": Style((_left_tabs(25, 34, cleared=17),) * is_standard, base="Note"),
        "Table body": Style((spacing(2, 2), LEFT), (small,)),
        "Table header": Style(_KEEP, (BOLD,), base="Table body"),
    }
    special = {
        "Subtitle": Style((spacing(30, 4),), (grey, size(12))),
        "TOC Heading": Style((*_KEEP, spacing(24, 6)), (BOLD, size(14))),
        "toc 1": Style((dots, spacing(4, 0), hanging(9, 9))),
        "toc 2": Style((dots, spacing(1, 0), hanging(20, 11))),
        "header": Style((spacing(0, 0),), margin),
        "footer": Style((right_tab(text_width), spacing(0, 0)), margin),
        "Figure Graphic": Style((*_KEEP, spacing(8, 0), CENTRED)),
        "Fact": Style((spacing(0, 4), hanging(30, 30), LEFT), base="Body Text"),
        "Where": Style((where, LEFT), base="Body Text"),
        "Strong": Style(run=(BOLD,), kind="character"),
        "Emphasis": Style(run=(ITALIC,), kind="character"),
        "Code Text": Style(run=(mono, grey, size(8.5)), kind="character"),
        "Note Label": Style(run=("<w:caps/>", grey, size(7.5)), kind="character"),
        "Table Grid": Style(kind="table"),
    }
    return usual | {name: replace(style, is_special=True) for name, style in special.items()}


def resolved(styles: Mapping[str, Style], name: str, present: Container[str]) -> Style:
    """The style, with the properties of its bases up to the first that is `present`."""
    style = styles[name]
    while style.base in styles and style.base not in present:
        base = styles[style.base]
        paragraph, run = (*base.paragraph, *style.paragraph), (*base.run, *style.run)
        style = replace(style, paragraph=paragraph, run=run, base=base.base)
    return style


def style_xml(name: str, style: Style, ids: Mapping[str, str]) -> str:
    """`ids` has the id of this style, and those of the other styles of the file."""
    links = []
    if style.kind == "paragraph":
        following = "Body Text" if KEEP_WITH_NEXT in style.paragraph else ""
        pairs = (("basedOn", style.base), ("next", following))
        links = [valued(tag, ids[other]) for tag, other in pairs if other in ids]
    lines = f"<w:tblPr>{borders('808080')}</w:tblPr>" * (style.kind == "table")
    return (
        f'<w:style w:type="{style.kind}" w:styleId="{escape(ids[name])}">{valued("name", name)}'
        f"{''.join(links)}<w:qFormat/>"
        f"{properties('pPr', style.paragraph)}{properties('rPr', style.run)}{lines}</w:style>"
    )


def base_styles(font: str, points: float, paragraph: str) -> str:
    """The defaults of a file that has no template. `paragraph` is the spacing of its text."""
    fonts = f'<w:rFonts w:ascii="{font}" w:hAnsi="{font}" w:cs="{font}"/>'
    language = valued("lang", PROOFING[current_language()])
    return (
        f"<w:docDefaults><w:rPrDefault><w:rPr>{fonts}{size(points)}{language}</w:rPr></w:rPrDefault>"
        "<w:pPrDefault/></w:docDefaults>"
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        f"<w:qFormat/><w:pPr><w:widowControl/>{paragraph}</w:pPr></w:style>"
        '<w:style w:type="character" w:default="1" w:styleId="DefaultParagraphFont">'
        '<w:name w:val="Default Paragraph Font"/><w:semiHidden/></w:style>'
        '<w:style w:type="table" w:default="1" w:styleId="TableNormal">'
        '<w:name w:val="Normal Table"/><w:semiHidden/></w:style>'
    )
