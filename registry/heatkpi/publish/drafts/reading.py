"""What a stretch of a draft says to a reader, however a word processor has saved it.

The reading leaves out how text is cut into runs, its fonts, and the numbers that Word counts.
It has the text as it would be with all tracked changes accepted.
"""

from collections.abc import Iterable, Iterator

from heatkpi.publish.drafts.records import digest_of
from heatkpi.publish.word_markup import Node

OBJECT = "\ufffc"
PICTURES = ("w:drawing", "w:pict", "w:object", "mc:AlternateContent")
DELETIONS = ("w:del", "w:moveFrom")
SPACES = ("w:tab", "w:ptab", "w:br", "w:cr")

_END = "\n"
_SHIFTS = {"subscript": "_", "superscript": "^"}
# How the parts of a structure in an equation are set apart.
_FRAMES = {"m:num": "⟦⟧", "m:den": "⟦⟧", "m:sub": "⌊⌋", "m:sup": "⌈⌉", "m:deg": "⌈⌉", "m:lim": "⌊⌋"}
# Word processors save these signs in one another's place.
_ALIKE = str.maketrans(
    {
        **dict.fromkeys("−‑", "-"),
        **dict.fromkeys("⋅∙", "·"),
        **dict.fromkeys("\u00ad\u200b\u2060\u2061\ufeff"),
        **dict(zip("˙¨¯\u0305ˆ˜", "\u0307\u0308\u0304\u0304\u0302\u0303", strict=True)),
        "∣": "|",
    }
)


def digest(nodes: Iterable[Node]) -> str:
    return digest_of(reading(nodes))


def reading(nodes: Iterable[Node]) -> str:
    lines = "".join(text for _, text in atoms(nodes)).split(_END)
    return _END.join(filter(None, (" ".join(line.split()) for line in lines)))


def is_deleted(node: Node) -> bool:
    """Whether it stands in a tracked deletion, or in a deleted row."""
    return any(map(_is_deletion, (node, *node.ancestors())))


def _is_deletion(node: Node) -> bool:
    return node.name in DELETIONS or (node.name == "w:tr" and bool(node.child("w:trPr", "w:del")))


def is_counter(instruction: str) -> bool:
    return instruction.upper().split()[:1] == ["SEQ"]


def atoms(nodes: Iterable[Node]) -> Iterator[tuple[Node, str]]:
    """The pieces of the reading, each with its element. A counted number reads as #."""
    instructions: list[str] = []
    for node, text in (atom for each in nodes for atom in _atoms(each)):
        mark = node.attributes.get("w:fldCharType")
        if mark == "begin":
            instructions.append("")
        elif mark == "end" and instructions:
            yield node, "#" * is_counter(instructions.pop())
        elif node.name == "w:instrText" and instructions:
            instructions[-1] += node.text
        elif not any(map(is_counter, instructions)):
            yield node, text.translate(_ALIKE)


def _atoms(node: Node) -> Iterator[tuple[Node, str]]:
    if _is_deletion(node) or node.name.endswith("Pr"):
        return
    if node.name == "w:t":
        run = node.inside("w:r")
        shift = _SHIFTS.get((run and run.value("w:rPr", "w:vertAlign")) or "", "")
        yield node, "".join(" " if c.isspace() else shift + c for c in node.text)
    elif node.name in ("w:fldChar", "w:instrText"):
        yield node, ""
    elif node.name in SPACES:
        yield node, " "
    elif node.name == "w:noBreakHyphen":
        yield node, "-"
    elif node.name in PICTURES or node.name == "w:sym":
        yield node, OBJECT
    elif node.name == "w:fldSimple" and is_counter(node.attributes.get("w:instr", "")):
        yield node, "#"
    elif node.name == "m:oMath":
        yield node, "".join(_math(node).split())
    else:
        for child in node.children:
            yield from _atoms(child)
        if node.name == "w:p":
            yield node, _END


def _math(node: Node) -> str:
    if node.name in DELETIONS or node.name.endswith("Pr"):
        return ""
    if node.name in ("m:t", "w:t"):
        return node.text
    own = f"{node.name}Pr"
    parts = [_math(child) for child in node.children if child.name != own]
    content = "".join(parts)

    def sign(name: str, otherwise: str) -> str:
        value = node.value(own, name)
        return otherwise if value is None else value

    if node.child(own, "m:ctrlPr", "w:del"):
        return content
    match node.name:
        case "m:d":
            return sign("m:begChr", "(") + sign("m:sepChr", "|").join(parts) + sign("m:endChr", ")")
        case "m:nary":
            return sign("m:chr", "∫") + content
        case "m:rad":
            return f"√⟦{content}⟧"
        case "m:acc" | "m:groupChr":
            return f"⟦{content}⟧" + sign("m:chr", "^").replace("^", "ˆ").replace("~", "˜")
        case "m:bar":
            return f"⟦{content}⟧\u0304"
    frame = _FRAMES.get(node.name) if content.strip() else None
    return frame[0] + content + frame[1] if frame else content
