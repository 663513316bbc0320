"""Marks the XML of a Word file as inserted or deleted, in the form of tracked changes."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from html import escape
from itertools import groupby
from typing import Literal

from heatkpi.publish.word_markup import BOOKMARKS, EQUATIONS, Node

Change = Literal["ins", "del"]

_MATH_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_STRUCTURES = frozenset(
    f"m:{name}"
    for name in (
        *("acc", "bar", "borderBox", "box", "d", "eqArr", "f", "func", "groupChr", "limLow"),
        *("limUpp", "m", "nary", "phant", "rad", "sPre", "sSub", "sSubSup", "sSup"),
    )
)
_DELETED_TEXTS = {"t": "delText", "instrText": "delInstrText"}


@dataclass(frozen=True)
class Tracker:
    """Makes the changes of one author. `ids` gives numbers that the file does not use yet.

    `staying` has the ids of the bookmarks that stand elsewhere too, so that a deletion drops them.
    """

    author: str
    date: str
    ids: Iterator[int]
    staying: Collection[str] = ()

    def mark(self, name: str, content: str = "") -> str:
        """An element such as w:ins or w:pPrChange."""
        date = f' w:date="{escape(self.date)}"' if self.date else ""
        tag = f'<w:{name} w:id="{next(self.ids)}" w:author="{escape(self.author)}"{date}'
        return f"{tag}>{content}</w:{name}>" if content else f"{tag}/>"

    def runs(self, change: Change, xml: str) -> str:
        if change == "del":
            xml = re.sub(r"(?<=[</]w:)(t|instrText)(?=[ >/])", lambda m: _DELETED_TEXTS[m[0]], xml)
        return self.mark(change, xml)

    def whole(self, change: Change, nodes: Iterable[Node], *, by_equation: bool = False) -> str:
        """The elements with all that they hold as one change.

        `by_equation` puts the mark around each equation and not around its runs. Word reads both
        forms, and LibreOffice shows only this one.
        """
        pieces = []
        for is_run, group in groupby(nodes, lambda node: node.name in ("w:r", "m:r")):
            if is_run:
                pieces.append(self.runs(change, "".join(node.xml for node in group)))
            else:
                pieces += [self._element(change, node, by_equation) for node in group]
        return "".join(pieces)

    def _element(self, change: Change, node: Node, by_equation: bool) -> str:
        if change == "del" and node.name in BOOKMARKS and node.attributes["w:id"] in self.staying:
            return ""
        if node.name in EQUATIONS and by_equation:
            return self.mark(change, self._controls_only(change, node))
        if node.name.endswith("Pr") or not (node.children or node.name == "w:p"):
            return node.xml
        own = node.child(f"{node.name}Pr")
        rest = (child for child in node.children if child is not own)
        if node.name == "w:p":
            settings = self._paragraph_settings(change, own)
        elif node.name == "w:tr":
            settings = f"<w:trPr>{own.inner if own else ''}{self.mark(change)}</w:trPr>"
        else:
            settings = self._settings(change, node, own)
        return node.around(settings + self.whole(change, rest, by_equation=by_equation))

    def _paragraph_settings(self, change: Change, own: Node | None) -> str:
        settings = own.children if own else []
        look = "".join(each.inner for each in settings if each.name == "w:rPr")
        others = "".join(each.xml for each in settings if each.name != "w:rPr")
        return f"<w:pPr>{others}<w:rPr>{self.mark(change)}{look}</w:rPr></w:pPr>"

    def _settings(self, change: Change, node: Node, own: Node | None) -> str:
        """A fraction, a bracket or the like keeps the mark of its own sign in m:ctrlPr."""
        if not is_structure(node):
            return own.xml if own else ""
        settings = own.children if own else []
        look = "".join(each.inner for each in settings if each.name == "m:ctrlPr") or _MATH_FONT
        others = "".join(each.xml for each in settings if each.name != "m:ctrlPr")
        return (
            f"<{node.name}Pr>{others}<m:ctrlPr>{self.mark(change, look)}</m:ctrlPr></{node.name}Pr>"
        )

    def _controls_only(self, change: Change, node: Node) -> str:
        if node.name == "m:r" or node.name.endswith("Pr") or not node.children:
            return node.xml
        own = node.child(f"{node.name}Pr")
        rest = (self._controls_only(change, child) for child in node.children if child is not own)
        return node.around(self._settings(change, node, own) + "".join(rest))


def is_structure(node: Node) -> bool:
    """Whether it is a part of an equation that holds other parts, as a fraction does."""
    return node.name in _STRUCTURES
