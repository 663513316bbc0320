"""Tracks the changes inside an equation."""

from heatkpi.publish.redline.alignment import Similarity, aligned
from heatkpi.publish.tracking import Tracker, is_structure
from heatkpi.publish.word_markup import Node

_SYMBOLS = ("m:sSub", "m:acc")


def tracked_equation(old: Node, new: Node, tracker: Tracker) -> str:
    """For two elements m:oMath, or two elements m:oMathPara with the same settings."""
    similarity = Similarity()

    def likeness(a: Node, b: Node, is_alone: bool) -> float:
        if a.name == b.name == "m:oMath":
            return 1
        if not is_structure(a) or _frame(a) != _frame(b) or (_is_symbol(a) and _is_symbol(b)):
            return 0
        return similarity(a, b)

    def merged(a: Node, b: Node) -> str:
        if a.xml == b.xml:
            return b.xml
        if is_structure(a) or a.name == "m:mr":
            return b.around("".join(map(merged, a.children, b.children)))
        pieces = (
            merged(*olds, *news) if step == "pair" else tracker.whole(step, olds or news)
            for step, olds, news in aligned(a.children, b.children, lambda n: n.xml, likeness)
        )
        return b.around("".join(pieces))

    return merged(old, new)


def _frame(node: Node) -> tuple[object, ...]:
    """What no tracked change can alter: the kind of bracket, say, or the rows of a matrix."""
    parts = (each.xml if each.name.endswith("Pr") else each.name for each in node.children)
    return node.name, *parts


def _is_symbol(node: Node) -> bool:
    """A reader takes a letter with its subscript as one word, so it is replaced whole."""
    base = node.child("m:e")
    parts = base.children if base else []
    is_simple = all(part.name == "m:r" or _is_symbol(part) for part in parts)
    return node.name in _SYMBOLS and is_simple
