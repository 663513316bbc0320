"""The automatic numbering of headings and lists in a Word file."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

from heatkpi.publish.writers.word_xml import hanging, in_list, valued
from heatkpi.wording import printable

DEEPEST_LEVEL = 8
_LABEL = re.compile(r"(\(?)([0-9]{1,4}|[a-z]|[A-Z])([.)])")


@dataclass(frozen=True)
class Counter:
    """One level of a list. In `text`, %1 stands for the count of the first level."""

    format: str
    text: str
    start: int = 1
    indent: tuple[float, float] | None = None
    style: str = ""
    has_tab: bool = True


def counter_of(label: str, level: int, indent: tuple[float, float]) -> Counter | None:
    """The counter that starts with this label, if Word can count on from it.

    >>> counter_of("c)", 0, (7, 7))
    Counter(format='lowerLetter', text='%1)', start=3, indent=(7, 7), style='', has_tab=True)
    """
    if not (match := _LABEL.fullmatch(label)):
        return None
    text, mark = f"{match[1]}%{level + 1}{match[3]}", match[2]
    if mark.isdigit():
        return Counter("decimal", text, int(mark), indent) if mark == str(int(mark)) else None
    form = "lowerLetter" if mark.islower() else "upperLetter"
    return Counter(form, text, ord(mark.lower()) - ord("a") + 1, indent)


class Numbering:
    """Gathers the lists that a file needs, with ids from `first_id` on."""

    def __init__(self, first_id: int = 1) -> None:
        self._first_id = first_id
        self._lists: dict[Hashable, tuple[int, Mapping[int, Counter]]] = {}

    def list_of(self, levels: Mapping[int, Counter], key: Hashable = None) -> int:
        """The id of a list. Another `key` gives another list, which counts from its start."""
        entry = (self._first_id + len(self._lists), levels)
        return self._lists.setdefault((key, *levels.items()), entry)[0]

    def item(self, level: int, counter: Counter, key: Hashable = None) -> str:
        """The property of a paragraph in a list that has this one level."""
        return in_list(self.list_of({level: counter}, key), level)

    def definitions(self) -> str:
        return "".join(
            f'<w:abstractNum w:abstractNumId="{id}">{valued("multiLevelType", "multilevel")}'
            + "".join(_level(n, levels.get(n, Counter("none", ""))) for n in range(max(levels) + 1))
            + "</w:abstractNum>"
            for id, levels in self._lists.values()
        )

    def instances(self) -> str:
        return "".join(
            f'<w:num w:numId="{id}">{valued("abstractNumId", id)}</w:num>'
            for id, _ in self._lists.values()
        )


def _level(place: int, counter: Counter) -> str:
    indent = f"<w:pPr>{hanging(*counter.indent)}</w:pPr>" if counter.indent else ""
    return (
        f'<w:lvl w:ilvl="{place}">{valued("start", counter.start)}'
        f"{valued('numFmt', counter.format)}{counter.style and valued('pStyle', counter.style)}"
        f"{valued('suff', 'nothing') * (not counter.has_tab)}"
        f"{valued('lvlText', printable(counter.text))}{valued('lvlJc', 'left')}{indent}</w:lvl>"
    )


def outline_text(level: int) -> str:
    """
    >>> outline_text(2)
    '%1.%2.%3'
    """
    return ".".join(f"%{n + 1}" for n in range(level + 1))


class Headings:
    """Chooses for each counted heading a list in which Word arrives at the heading's number.

    That is the outline of the document, as far as it goes. Below a number that the author gave,
    or after a gap, the outline would count wrongly. There a further list takes over, which has
    the beginning of the number as fixed text.
    """

    def __init__(
        self, numbering: Numbering | None, outline: Sequence[str | None], letter: str = ""
    ) -> None:
        """`outline` has for each level the property that puts a paragraph into the outline.

        It is empty if the style does so, and None if the outline lacks the level.
        """
        self._numbering = numbering
        self._outline = outline
        # By the number of a clause: the property and the count of its last subclause.
        self._last: dict[str, tuple[str, int]] = {}
        # For each level, the number of the heading that the outline counted last.
        self._path = [letter] if letter else []

    def counted(self, number: str, level: int, indent: tuple[float, float] | None) -> str | None:
        """The property of the heading's paragraph, or None if its number must be typed."""
        parent, dot, last = number.rpartition(".")
        if not (self._numbering and re.fullmatch(r"[1-9][0-9]{0,3}", last)) or "%" in parent:
            return None
        own = self._outline[level] if level < len(self._outline) else None
        is_below = ["", *self._path][level : level + 1] == [parent]
        if own is not None and is_below:
            before = self._path[level].rpartition(".")[2] if self._path[level:] else "0"
            if int(before) + 1 == int(last):
                self._path[level:] = [number]
                return own
        found, count = self._last.get(parent, ("", 0))
        if not found or count + 1 != int(last):
            level = min(level, DEEPEST_LEVEL)
            counter = Counter("decimal", f"{parent}{dot}%{level + 1}", int(last), indent)
            found = self._numbering.item(level, counter)
        self._last[parent] = (found, int(last))
        return found
