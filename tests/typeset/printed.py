"""What a reader sees of each printed form: a row of marks, with no invisible grouping.

A mark is a text, or one of ("fraction", above, below), ("root", body), ("sub", marks),
("sup", marks) and ("cases", [(value, condition), ...]). Nothing here knows heatkpi's math tree.
"""

import json
import re
from xml.etree import ElementTree

import typst

_SAME = {"−": "-", "⋅": "*", "×": "*"}


def _text(text):
    text = (text or "").replace("\u200b", "").strip()
    return [_SAME.get(text, text)] if text else []


def _scripts(base, below, above):
    return [*base, *[("sub", below)] * bool(below), *[("sup", above)] * bool(above)]


def _grid(rows, has_brace):
    cells = [cell for row in rows for cell in row]
    if has_brace:
        return [("cases", list(zip(cells[::2], cells[1::2], strict=True)))]
    return [mark for cell in cells for mark in cell]


def _tag(element):
    return element.tag.partition("}")[2]


def from_mathml(text):
    def read(element, has_brace=False):
        tag = _tag(element)
        if tag in ("mi", "mn", "mo", "mtext"):
            return _text(element.text)
        if tag == "mtable":
            return _grid([[read(cell) for cell in row] for row in element], has_brace)
        if len(element) == 2 and element[0].text == "{" and _tag(element[1]) == "mtable":
            return read(element[1], has_brace=True)
        parts = [read(child) for child in element]
        match tag:
            case "mfrac":
                return [("fraction", *parts)]
            case "msqrt":
                return [("root", *parts)]
            case "msub" | "munder":
                return _scripts(*parts, None)
            case "msup":
                return _scripts(parts[0], None, parts[1])
            case "msubsup":
                return _scripts(*parts)
        return [mark for part in parts for mark in part]

    return read(ElementTree.fromstring(text))


def from_omml(text):
    def read(element, has_brace=False):
        parts = {_tag(child): child for child in element}

        def part(name):
            return read(parts[name]) if name in parts else None

        match _tag(element):
            case "t":
                return _text(element.text or "")
            case "f":
                return [("fraction", part("num"), part("den"))]
            case "rad":
                return [("root", part("e"))]
            case "sSub" | "sSup" | "sSubSup":
                return _scripts(part("e"), part("sub"), part("sup"))
            case "nary":
                return [*_scripts(["∑"], part("sub"), None), *part("e")]
            case "m":
                rows = [[read(cell) for cell in row] for row in element if _tag(row) == "mr"]
                return _grid(rows, has_brace)
            case "d":
                opening, closing = (each.get("{m}val") for each in parts["dPr"])
                return [opening, *part("e"), closing] if closing else read(parts["e"][0], True)
        return [mark for child in element for mark in read(child)]

    return read(ElementTree.fromstring(f'<w:p xmlns:m="m" xmlns:w="w">{text}</w:p>'))


_COMMANDS = {"cdot": "*", "times": "*", "le": "≤", "ge": "≥", "ne": "≠", "sum": "∑", "%": "%"}
_COMMANDS |= {"vert": "|", "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "pi": "π"}
_COMMANDS |= {"Rightarrow": "⇒", "Leftrightarrow": "⇔"}
_UNSEEN = ("left", "right", "displaystyle", "quad", ",", ";")
_LATEX = re.compile(r"\\(?:text|mathrm|begin|end)\{[^}]*\}(?:\{l\})?|\\[a-zA-Z]+|\\.|[\d.]+|\S")


def from_latex(text):
    tokens = _LATEX.findall(text)[::-1]

    def row():
        marks = []
        while tokens and tokens[-1] not in ("}", "&", r"\\") and not tokens[-1].startswith(r"\end"):
            marks += one()
        return marks

    def one():
        token = tokens.pop()
        name, _, argument = token[1:].rstrip("}").partition("{")
        if token == "{":
            return (row(), tokens.pop())[0]
        if token in ("_", "^"):
            return [("sub" if token == "_" else "sup", one())]
        if not token.startswith("\\"):
            return [token]
        if name == "begin":
            cells = [row()]
            while not tokens.pop().startswith(r"\end"):
                cells.append(row())
            return _grid([cells], argument == "cases")
        if name in ("frac", "sqrt"):
            return [("fraction", one(), one()) if name == "frac" else ("root", one())]
        return _text(argument) if argument else [] if name in _UNSEEN else [_COMMANDS[name]]

    marks = row()
    assert not tokens
    return marks


def from_typst(texts):
    """Typst itself parses them."""

    def read(node):
        match node and node["func"]:
            case "symbol" | "text":
                return _text(node["text"])
            case "sequence":
                return [mark for child in node["children"] for mark in read(child)]
            case "frac":
                return [("fraction", read(node["num"]), read(node["denom"]))]
            case "root":
                return [("root", read(node["radicand"]))]
            case "attach":
                below = node.get("br") or node.get("b")
                return _scripts(read(node["base"]), read(below), read(node.get("tr")))
            case "mat":
                return _grid([map(read, row) for row in node["rows"]], node["delim"][0] == "{")
            case None | "h" | "space":
                return []
        return read(node.get("body") or node["child"])

    source = "\n".join(f"#metadata($ {text} $)<formula>" for text in texts)
    return [*map(read, json.loads(typst.query(source.encode(), "<formula>", field="value")))]
