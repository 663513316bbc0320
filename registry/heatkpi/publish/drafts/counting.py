"""Counts the formulas and tables that were filled in together with those of the draft itself."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from heatkpi.publish.drafts.controls import Control
from heatkpi.publish.drafts.reading import DELETIONS, is_counter
from heatkpi.publish.word_markup import Edit, Node

# What Word and the committees' templates call the two sequences.
_NAMES = {
    "Equation": ("equation", "formula", "gleichung", "formel", "équation", "formule"),
    "Table": ("table", "tabelle", "tableau"),
}


@dataclass
class _Field:
    first: Node
    instruction: str = ""
    results: list[Node] = field(default_factory=list)

    @property
    def name(self) -> str:
        return [*self.instruction.split(), ""][1]

    @property
    def shown(self) -> str:
        return "".join(node.text for node in self.results)


def _counters(root: Node) -> Iterator[_Field]:
    """The SEQ fields, in reading order."""
    open_fields: list[_Field] = []
    for node in root.walk((*DELETIONS, "w:fldSimple")):
        mark, ended = node.attributes.get("w:fldCharType"), None
        if node.name == "w:fldSimple":
            texts = [each for each in node.walk(DELETIONS) if each.name == "w:t"]
            ended = _Field(node, node.attributes.get("w:instr", ""), texts)
        elif mark == "begin":
            open_fields.append(_Field(node))
        elif open_fields and mark == "end":
            ended = open_fields.pop()
        elif open_fields and node.name == "w:instrText":
            open_fields[-1].instruction += node.text
        elif open_fields and node.name == "w:t":
            open_fields[-1].results.append(node)
        if ended and is_counter(ended.instruction):
            yield ended


def sequence_names(root: Node) -> dict[str, str]:
    """For each of our sequences, the name under which the draft counts the same things."""
    used = [each.name for each in _counters(root)]
    return {
        ours: next((name for name in used if name.casefold() in names), ours)
        for ours, names in _NAMES.items()
    }


def recounted(
    root: Node, controls: Sequence[Control]
) -> tuple[list[Edit], set[tuple[str, str]], bool]:
    """Edits that give the controls the numbers that Word will give them.

    They come with each sequence and number in use, and with whether other numbers must follow.
    """
    ours = {name.casefold() for name in sequence_names(root).values()}
    counts: dict[tuple[str, Node | None], int] = {}
    used: set[tuple[str, str]] = set()
    edits: list[Edit] = []
    has_stale = False
    for each in (each for each in _counters(root) if each.name.casefold() in ours):
        name = each.name.casefold()
        is_ours = any(control.holds(each.first) for control in controls)
        shown = int(each.shown) if re.fullmatch("[0-9]{1,9}", each.shown) else None
        # The second copy of a text box repeats the numbers of the first.
        copy, box = each.first.inside("mc:Fallback"), each.first.inside("mc:AlternateContent")
        count = counts.get((name, None), 0)
        if box:
            earlier = counts.setdefault((name, box), count)
            count = earlier if copy else count
        if restart := re.search(r"\\r\s*([0-9]{1,9})", each.instruction):
            count = int(restart[1])
        elif "\\s" in each.instruction and shown == 1 and not copy:
            count = 1
        elif "\\c" not in each.instruction:
            count += 1
        counts[name, box if copy else None] = count
        used.add((name, str(count)))
        if not is_ours and shown is not None:
            has_stale |= shown != count
        elif is_ours and shown != count:
            texts = [str(count), *[""] * len(each.results)]
            pairs = zip(each.results, texts, strict=False)
            edits += [(node.start, node.end, node.around(text)) for node, text in pairs]
    return edits, used, has_stale
