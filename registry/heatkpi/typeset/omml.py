"""Prints Office Math, the equations that Word edits. The prefixes m and w are the caller's."""

from collections.abc import Iterable
from html import escape
from typing import assert_never

from heatkpi.typeset import tree
from heatkpi.typeset.tree import ACCENTS, Math
from heatkpi.wording import printable

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'


def omml(math: Math) -> str:
    return f"<m:oMath>{_of(math)}</m:oMath>"


def _run(text: str, properties: str = "") -> str:
    content = f'<m:t xml:space="preserve">{escape(printable(text))}</m:t>'
    return f"<m:r>{properties and f'<m:rPr>{properties}</m:rPr>'}{_FONT}{content}</m:r>"


def _element(name: str, properties: dict[str, str], **parts: Math | None) -> str:
    settings = "".join(f'<m:{key} m:val="{value}"/>' for key, value in properties.items())
    content = "".join(
        f"<m:{tag}>{_of(part) if part else ''}</m:{tag}>" for tag, part in parts.items()
    )
    return f"<m:{name}><m:{name}Pr>{settings}</m:{name}Pr>{content}</m:{name}>"


def _of(math: Math) -> str:
    match math:
        case tree.Letter():
            return _run(math.text)
        case tree.Digits():
            # As mathematics, a decimal comma would be spaced like the comma of a list.
            return _run(math.text, "<m:nor/>" * ("," in math.text or "\u202f" in math.text))
        case tree.Word():
            # LibreOffice would end the text at a straight quote, and read the rest as a formula.
            return _run(math.text.replace('"', "″").replace("\\", "⧵"), "<m:nor/>")
        case tree.Sign():
            if math.text.isalpha():
                return _run(f" {math.text} ", "<m:nor/>")
            if math.level is tree.Level.LIST:
                return _run(f"{math.text} ", "<m:nor/>")
            return _run(math.text.replace("·", "⋅").replace("−", "-"))
        case tree.Space():
            return _run(
                "\u2009" if math == tree.THIN else " " if math.em < 1 else "\u2003", "<m:nor/>"
            )
        case tree.Row():
            return "".join(map(_of, math.items))
        case tree.Symbol() | tree.Slot():
            return _of(math.body)
        case tree.Fraction():
            return _element("f", {}, num=math.above, den=math.below)
        case tree.Scripts():
            scripts = {
                tag: part for tag, part in (("sub", math.below), ("sup", math.above)) if part
            }
            return _element("s" + "".join(map(str.title, scripts)), {}, e=math.base, **scripts)
        case tree.Root():
            return _element("rad", {"degHide": "1"}, deg=None, e=math.body)
        case tree.Accent():
            return _element("acc", {"chr": ACCENTS[math.mark]}, e=math.base)
        case tree.Fenced():
            return _element("d", {"begChr": math.opening, "endChr": math.closing}, e=math.body)
        case tree.Sum():
            hidden = {"subHide": "0" if math.below else "1", "supHide": "1"}
            properties = {"chr": "∑", "limLoc": "undOvr", **hidden}
            return _element("nary", properties, sub=math.below, sup=None, e=math.body)
        case tree.Branches():
            rows = [(line,) for line in tree.stacked_lines(math)] if math.is_stacked else math.rows
            fences = '<m:dPr><m:begChr m:val="{"/><m:endChr m:val=""/></m:dPr>'
            return f"<m:d>{fences}<m:e>{_matrix(rows, 1 if math.is_stacked else 2)}</m:e></m:d>"
        case tree.Lines():
            return _matrix(((line,) for line in math.lines), 1)
        case tree.Matrix():
            return _matrix(math.rows, len(math.rows[0]), "right")
    assert_never(math)


def _matrix(rows: Iterable[tuple[Math, ...]], columns: int, side: str = "left") -> str:
    aligned = f'<m:mcPr><m:count m:val="{columns}"/><m:mcJc m:val="{side}"/></m:mcPr>'
    # LibreOffice ignores that alignment, and centres a cell unless it begins with text.
    start = _run("", "<m:nor/>")
    cells = ("".join(f"<m:e>{start}{_of(cell)}</m:e>" for cell in row) for row in rows)
    content = "".join(f"<m:mr>{row}</m:mr>" for row in cells)
    return f"<m:m><m:mPr><m:mcs><m:mc>{aligned}</m:mc></m:mcs></m:mPr>{content}</m:m>"
