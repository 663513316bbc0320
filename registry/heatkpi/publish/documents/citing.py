"""References to the formulas, tables and clauses of a document by their numbers.

Numbers are counted last. Until then `cite` stands in for a reference, and `resolved` fills it in.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from heatkpi.locales import _, list_phrase, phrase
from heatkpi.model.objects import Method
from heatkpi.publish.documents.blocks import (
    Block,
    Equation,
    Figure,
    Inline,
    Reference,
    Section,
    Table,
    Text,
    Where,
    anchors_of,
    designation,
    every_block,
    listed,
    with_texts,
)
from heatkpi.typeset.tree import Symbol

_WITH_NOUN, _ALONE = "cite:", "number:"
_NOUNS = (
    r"(?i:\b(?:eqs?\.|equations?|formulae?|formulas|Gl\.|Gleichung(?:en)?|formules?|équations?))"
)
_NUMBER = r"(?:[A-Z]\.?)?[0-9]+(?:[.-][0-9]+)*[a-z]?(?!\w)"
_ONE = rf"(?:\({_NUMBER}\)|{_NUMBER})"
_CITATION = re.compile(rf"{_NOUNS}\s?{_ONE}(?:(?:,| and| or| to| und| bis| et| à) {_ONE})*")
_PART = re.compile(rf"((?:{_NOUNS}\s?)?{_ONE})")


def cite(anchor: str, otherwise: Text = (), *, has_noun: bool = True) -> Reference:
    """It becomes "Formula (B.1)" or "Table B.2". A quantity's id stands for its definition.

    Several anchors with spaces between them become a list.
    """
    return Reference((_WITH_NOUN if has_noun else _ALONE) + anchor, otherwise)


def cite_all(anchors: Sequence[str]) -> Text:
    """For formulas, tables or figures that follow each other."""
    if len(anchors) <= 2:
        return list_phrase(map(cite, anchors))
    return phrase(_("{low} to {high}"), low=cite(anchors[0]), high=cite(anchors[-1]))


def given_numbers(method: Method) -> dict[str, str]:
    """For each number that the author gave to one formula only, the id of that formula."""
    found: dict[str, dict[str, str]] = {}
    for each in method.own_quantities:
        if each.definition and each.definition.number and each.role != "table":
            found.setdefault(each.definition.number, {}).setdefault(each.name, each.id)
    for function in (each for each in method.functions.values() if each.number):
        found.setdefault(function.number, {})[function.id] = function.id
    return {number: id for number, ids in found.items() if len(ids) == 1 for id in ids.values()}


def with_links(text: Text, method: Method) -> Text:
    """Make "Eq. 12" a link to the formula to which the author gave the number 12."""
    return _linked(given_numbers(method), text)


def blocks_with_links(blocks: Iterable[Block], method: Method) -> list[Block]:
    """As `with_links`, for all the texts of some blocks."""
    numbers = given_numbers(method)
    return [with_texts(block, partial(_linked, numbers)) if numbers else block for block in blocks]


def _linked(numbers: Mapping[str, str], text: Text) -> Text:
    def pieces(words: str) -> Iterator[Inline]:
        done = 0
        for citation in _CITATION.finditer(words):
            for part in _PART.finditer(words, *citation.span()):
                if id := numbers.get(re.findall(_NUMBER, part[0])[-1]):
                    yield from (words[done : part.start()], Reference(f"formula:{id}", (part[0],)))
                    done = part.end()
        yield words[done:]

    return tuple(p for each in text for p in (pieces(each) if isinstance(each, str) else [each]))


def resolved(sections: Sequence[Section], *, in_standard: bool) -> tuple[Section, ...]:
    """Fill in each `cite`, and say in each list of symbols where a symbol is defined."""
    references = _References(sections, in_standard)
    return tuple(map(references.section, sections))


def _unbroken(block: Equation | Table | Figure) -> str:
    return designation(block).replace(" ", "\u00a0")


def _are_consecutive(numbers: Iterable[str]) -> bool:
    """
    >>> _are_consecutive(["(B.9)", "(B.10)"]), _are_consecutive(["(B.9)", "(10)"])
    (True, False)
    """
    found = [re.fullmatch(r"(.*?)([0-9]+)\)?", each) for each in numbers]
    steps = {(each[1], int(each[2]) - n) if each else None for n, each in enumerate(found)}
    return len(steps) == 1 and None not in steps


class _References:
    def __init__(self, sections: Sequence[Section], in_standard: bool) -> None:
        self._in_standard = in_standard
        self._targets = {
            anchor: block
            for block, _depth in every_block(sections)
            if isinstance(block, Section | Equation | Table | Figure)
            for anchor in anchors_of(block)
        }

    def section(self, section: Section) -> Section:
        blocks: list[Block] = []
        last: Block = section
        for block in section.blocks:
            if isinstance(block, Section):
                blocks.append(self.section(block))
                continue
            if isinstance(block, Equation):
                last = block
            elif isinstance(block, Where):
                rows = ((key, self._meaning(key, text, section, last)) for key, text in block.rows)
                block = Where(tuple(rows))
            elif isinstance(block, Table):
                cell = partial(self._cell, section)
                block = replace(block, rows=tuple(tuple(map(cell, row)) for row in block.rows))
            blocks.append(with_texts(block, self._text))
        return replace(section, blocks=tuple(blocks))

    def _definition(self, anchor: str) -> Equation | Table | Figure | None:
        id = anchor.removeprefix("function:")
        found = (self._targets.get(each) for each in (f"formula:{id}", f"table:{id}", anchor))
        return next((b for b in found if b and not isinstance(b, Section) and b.number), None)

    def _text(self, text: Text) -> Text:
        return tuple(part for inline in text for part in self._inline(inline))

    def _inline(self, inline: Inline) -> Text:
        if not isinstance(inline, Reference):
            return (inline,)
        kind, _colon, anchor = inline.anchor.partition(":")
        # The headings of examples and errata do not show their names.
        if kind in ("example", "erratum"):
            clause = self._targets.get(inline.anchor)
            return (replace(inline, text=(clause.number,)) if clause and clause.number else inline,)
        if f"{kind}:" not in (_WITH_NOUN, _ALONE):
            return (inline,)
        found: dict[str, Reference] = {}
        for block in filter(None, map(self._definition, anchor.split())):
            alone = f"({block.number})" if isinstance(block, Equation) else block.number
            shown = alone if f"{kind}:" == _ALONE else _unbroken(block)
            found.setdefault(shown, Reference(block.anchor, (shown,)))
        cited = list(found.values())
        if len(cited) > 2 and _are_consecutive(found):
            return phrase(_("{low} to {high}"), low=cited[0], high=cited[-1])
        return listed((each,) for each in cited) or inline.text

    def _pointer(self, anchor: str, section: Section, beside: Block) -> tuple[Text, bool]:
        """The words "see 6.3", and whether they end in a bracket. Empty if the place is here."""
        clause, block = self._targets.get(anchor), self._definition(anchor)
        if clause is section or block is beside:
            return (), False
        is_by_clause = not (self._in_standard or getattr(block, "is_given", False))
        if clause and clause.number and is_by_clause:
            place = Reference(anchor, (clause.number,))
        elif block:
            place = Reference(block.anchor, (_unbroken(block),))
        else:
            return (), False
        return phrase(_("see\u00a0{place}"), place=place), str(place.text[0]).endswith(")")

    def _meaning(self, symbol: Text, text: Text, section: Section, equation: Block) -> Text:
        """On paper a symbol is no link, so its meaning names the place that defines it."""
        match symbol[0]:
            # Each boundary may have a formula of its own, and so may the reference system.
            case Symbol(any_boundary=True) if self._in_standard:
                pass
            case Symbol() if section.anchor.startswith("case:"):
                pass
            case Symbol(id=anchor) | Reference(anchor=anchor):
                see, has_bracket = self._pointer(anchor, section, equation)
                if see:
                    return (*text, " [", *see, "]") if has_bracket else (*text, " (", *see, ")")
        return text

    def _cell(self, section: Section, text: Text) -> Text:
        match text:
            case (Reference(anchor=anchor),) if anchor in self._targets:
                return self._pointer(anchor, section, section)[0] or text
        return text
