"""Tracks the changes in the content of a paragraph, word by word."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from itertools import groupby
from typing import Literal

from heatkpi.publish.redline.alignment import WORDS, stretches
from heatkpi.publish.redline.equations import tracked_equation
from heatkpi.publish.tracking import Change, Tracker
from heatkpi.publish.word_markup import EQUATIONS, Node, field_mark


@dataclass(frozen=True)
class _Token:
    """Tokens that are equal differ at most inside: in a field's result, or in an equation.

    `look` holds the properties of a word's run, and `link` the start tag of a hyperlink around it.
    """

    kind: Literal["word", "field", "equation", "other"]
    text: str
    look: str = ""
    link: str = ""
    nodes: tuple[Node, ...] = field(default=(), compare=False)


def tracked_content(old: Sequence[Node], new: Sequence[Node], tracker: Tracker) -> str:
    """`old` and `new` are the children of a paragraph, without its properties."""
    return _Merger(tracker).merged(list(_tokens(old)), list(_tokens(new)))


def _tokens(nodes: Sequence[Node], link: str = "") -> Iterator[_Token]:
    in_field: list[Node] = []
    depth = 0
    for node in nodes:
        depth += {"begin": 1, "end": -1}.get(field_mark(node), 0)
        text = node.child("w:t")
        if depth or in_field:
            in_field.append(node)
            if not depth:
                code = "".join(each.child_xml("w:instrText") for each in in_field)
                yield _Token("field", code, link=link, nodes=tuple(in_field))
                in_field = []
        elif node.name == "w:hyperlink":
            yield from _tokens(node.children, node.opening)
        elif text and all(each.name == "w:rPr" or each is text for each in node.children):
            look = node.child_xml("w:rPr")
            yield from (_Token("word", word, look, link) for word in WORDS.findall(text.text))
        else:
            kind: Literal["equation", "other"] = "equation" if node.name in EQUATIONS else "other"
            yield _Token(kind, node.xml, link=link, nodes=(node,))


def _result_span(nodes: Sequence[Node]) -> slice:
    marks = [*map(field_mark, nodes)]
    return slice(marks.index("separate") + 1 if "separate" in marks else len(nodes) - 1, -1)


@dataclass(frozen=True)
class _Merger:
    tracker: Tracker

    def merged(self, old: list[_Token], new: list[_Token]) -> str:
        pieces: list[tuple[str, str]] = []
        for is_same, before, after in _readable_stretches(old, new):
            pieces += self._kept(before, after) if is_same else self._changed(before, after)
        linked = ((link, "".join(x for _, x in group)) for link, group in groupby(pieces, _first))
        return "".join(f"{link}{xml}</w:hyperlink>" if link else xml for link, xml in linked)

    def _kept(self, old: list[_Token], new: list[_Token]) -> Iterator[tuple[str, str]]:
        for before, token in zip(_in_runs(old), _in_runs(new), strict=True):
            yield token.link, self._field(before, token) if token.kind == "field" else _xml(token)

    def _field(self, old: _Token, new: _Token) -> str:
        """A number that has moved on stays one field, with a tracked result."""
        span = _result_span(new.nodes)
        result = tracked_content(old.nodes[_result_span(old.nodes)], new.nodes[span], self.tracker)
        return "".join([*(each.xml for each in new.nodes[: span.start]), result, new.nodes[-1].xml])

    def _changed(self, old: list[_Token], new: list[_Token]) -> Iterator[tuple[str, str]]:
        """The first equation of one side becomes the first of the other, and so on."""
        places = ([n for n, t in enumerate(side) if t.kind == "equation"] for side in (old, new))
        i = j = 0
        for a, b in zip(*places, strict=False):
            if _frame(old[a]) == _frame(new[b]):
                yield from self._marked("del", old[i:a])
                yield from self._marked("ins", new[j:b])
                yield new[b].link, tracked_equation(old[a].nodes[0], new[b].nodes[0], self.tracker)
                i, j = a + 1, b + 1
        yield from self._marked("del", old[i:])
        yield from self._marked("ins", new[j:])

    def _marked(self, change: Change, tokens: list[_Token]) -> Iterator[tuple[str, str]]:
        runs = _in_runs(tokens)
        for (link, is_text), group in groupby(runs, lambda t: (t.link, t.kind == "word")):
            if is_text:
                yield link, self.tracker.runs(change, "".join(map(_xml, group)))
            else:
                yield link, self.tracker.whole(change, (n for each in group for n in each.nodes))


def _first(pair: tuple[str, str]) -> str:
    return pair[0]


def _frame(equation: _Token) -> tuple[str, str, str]:
    node = equation.nodes[0]
    return node.name, node.child_xml("m:oMathParaPr"), equation.link


def _readable_stretches(
    old: list[_Token], new: list[_Token]
) -> list[tuple[bool, list[_Token], list[_Token]]]:
    """A space between two changes joins them, so that a new phrase reads as one piece."""
    found = [(same, old[a], new[b]) for same, a, b in stretches(old, new) if old[a] or new[b]]
    joined: list[tuple[bool, list[_Token], list[_Token]]] = []
    for place, (is_same, before, after) in enumerate(found):
        is_gap = 0 < place < len(found) - 1 and all(token.text.isspace() for token in before)
        is_kept = is_same and not is_gap
        if joined and joined[-1][0] == is_kept:
            joined[-1][1].extend(before)
            joined[-1][2].extend(after)
        else:
            joined.append((is_kept, before, after))
    return joined


def _in_runs(tokens: list[_Token]) -> list[_Token]:
    """With the words that look alike joined again."""
    runs: list[_Token] = []
    for token in tokens:
        if runs and token.kind == "word" and replace(runs[-1], text=token.text) == token:
            runs[-1] = replace(token, text=runs[-1].text + token.text)
        else:
            runs.append(token)
    return runs


def _xml(token: _Token) -> str:
    if token.kind != "word":
        return "".join(node.xml for node in token.nodes)
    return f'<w:r>{token.look}<w:t xml:space="preserve">{escape(token.text)}</w:t></w:r>'
