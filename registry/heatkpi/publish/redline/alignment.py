"""Finds which items of an old sequence became which items of a new one."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby
from typing import Literal

from heatkpi.publish.word_markup import Node

# A number is one word, whatever its decimal sign and its groups of digits.
WORDS = re.compile(r"\d+(?:[.,\u202f]\d+)*(?!\w)|\w+|\s+|.", re.DOTALL)
# Beyond this many pairs in one changed stretch, an item is compared only with its neighbours.
_MOST_PAIRS, _NEIGHBOURS = 40_000, 20

# "pair" has one item on each side. "del" has only old items, and "ins" only new ones.
Step = tuple[Literal["pair", "del", "ins"], list[Node], list[Node]]
# How well two items suit each other: 0 keeps them apart. The flag tells that they have no rivals.
Likeness = Callable[[Node, Node, bool], float]


class Similarity:
    """The share of their words that two elements have in common."""

    def __init__(self) -> None:
        self._words: dict[Node, Counter[str]] = {}

    def __call__(self, old: Node, new: Node) -> float:
        first, second = self._counted(old), self._counted(new)
        total = first.total() + second.total()
        return 2 * (first & second).total() / total if total else 1.0

    def _counted(self, node: Node) -> Counter[str]:
        if node not in self._words:
            texts = (each.text for each in node.walk() if each.name in ("w:t", "m:t"))
            words = (word for text in texts for word in WORDS.findall(text))
            self._words[node] = Counter(word for word in words if not word.isspace())
        return self._words[node]


def stretches(
    old: Sequence[Hashable], new: Sequence[Hashable]
) -> Iterator[tuple[bool, slice, slice]]:
    """Both sequences in stretches, each with whether it is the same on both sides."""
    # The common ends come first, so that a repeated item cannot draw a match out of its place.
    most = min(len(old), len(new))
    head = next((n for n in range(most) if old[n] != new[n]), most)
    tail = next((n for n in range(most - head) if old[-1 - n] != new[-1 - n]), most - head)
    old_end, new_end = len(old) - tail, len(new) - tail
    yield True, slice(0, head), slice(0, head)
    matcher = SequenceMatcher(None, old[head:old_end], new[head:new_end], autojunk=False)
    for kind, a, b, c, d in matcher.get_opcodes():
        yield kind == "equal", slice(head + a, head + b), slice(head + c, head + d)
    yield True, slice(old_end, len(old)), slice(new_end, len(new))


def aligned(
    old: Sequence[Node], new: Sequence[Node], key: Callable[[Node], Hashable], likeness: Likeness
) -> Iterator[Step]:
    """Items with the same key are paired first, and then the most alike of those between them."""
    pairs: list[tuple[Node | None, Node | None]] = []
    for is_same, before, after in stretches([*map(key, old)], [*map(key, new)]):
        if is_same:
            pairs += zip(old[before], new[after], strict=True)
        else:
            pairs += _best_pairs(old[before], new[after], likeness)
    for is_pair, group in groupby(pairs, all):
        members = list(group)
        olds, news = [a for a, _ in members if a], [b for _, b in members if b]
        if is_pair:
            yield from (("pair", [a], [b]) for a, b in zip(olds, news, strict=True))
            continue
        if olds:
            yield "del", olds, []
        if news:
            yield "ins", [], news


def _best_pairs(
    old: Sequence[Node], new: Sequence[Node], likeness: Likeness
) -> list[tuple[Node | None, Node | None]]:
    """The pairs, in order, whose likenesses add up to most."""
    is_alone, is_long = len(old) == len(new) == 1, len(old) * len(new) > _MOST_PAIRS
    best = [[0.0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i in reversed(range(len(old))):
        for j in reversed(range(len(new))):
            is_far = is_long and abs(j - i * len(new) / len(old)) > _NEIGHBOURS
            gain = 0 if is_far else likeness(old[i], new[j], is_alone)
            best[i][j] = max(best[i + 1][j], best[i][j + 1], gain and gain + best[i + 1][j + 1])
    pairs: list[tuple[Node | None, Node | None]] = []
    i = j = 0
    while i < len(old) or j < len(new):
        takes_old = i < len(old) and not (j < len(new) and best[i][j] == best[i][j + 1])
        takes_new = j < len(new) and not (takes_old and best[i][j] == best[i + 1][j])
        pairs.append((old[i] if takes_old else None, new[j] if takes_new else None))
        i, j = i + takes_old, j + takes_new
    return pairs
