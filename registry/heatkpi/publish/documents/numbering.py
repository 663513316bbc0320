"""Numbers the clauses, equations, tables and figures of a document."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from heatkpi.publish.documents.blocks import (
    Block,
    Equation,
    Figure,
    Inline,
    Paragraph,
    Reference,
    Section,
    Table,
    Text,
    Where,
    anchors_of,
    every_block,
)
from heatkpi.typeset.tree import Symbol


def numbered(sections: Iterable[Section], bare: Collection[str] = ()) -> tuple[Section, ...]:
    """In the sections with the `bare` anchors, equations have no number."""
    counts: Counter[type] = Counter()

    def in_section(section: Section, number: str, numbers_equations: bool) -> Section:
        blocks: list[Block] = []
        clauses = 0
        for block in section.blocks:
            if isinstance(block, Section):
                clauses += 1
                block = in_section(block, f"{number}.{clauses}", numbers_equations)
            elif (isinstance(block, Equation) and numbers_equations) or (
                isinstance(block, Table | Figure) and block.caption
            ):
                counts[type(block)] += 1
                block = replace(block, number=str(counts[type(block)]))
            blocks.append(block)
        return replace(section, blocks=tuple(blocks), number=number)

    found = [in_section(s, str(n), s.anchor not in bare) for n, s in enumerate(sections, 1)]
    places = {
        anchor: block.number
        for block, _ in every_block(found)
        if isinstance(block, Section)
        for anchor in anchors_of(block)
    }
    return tuple(_with_pointers(section, places) for section in found)


def _with_pointers(section: Section, places: dict[str, str]) -> Section:
    """On paper a symbol is no link, so its meaning names the clause that defines it."""

    def pointer(anchor: str) -> Text:
        place = places.get(anchor, section.number)
        return () if place == section.number else ("see\u00a0", Reference(anchor, (place,)))

    def meaning(symbol: Text, text: Text) -> Text:
        match symbol[0]:
            case Symbol(id=anchor) | Reference(anchor=anchor) if see := pointer(anchor):
                return (*text, " (", *see, ")")
        return text

    def cell(text: Text) -> Text:
        match text:
            case (Reference(anchor=anchor),) if anchor in places:
                return pointer(anchor) or text
        return text

    def by_number(inline: Inline) -> Inline:
        """The headings of examples and errata do not show their names."""
        if isinstance(inline, Reference) and inline.anchor.startswith(("example:", "erratum:")):
            place = places.get(inline.anchor)
            return Reference(inline.anchor, (place,)) if place else inline
        return inline

    blocks: list[Block] = []
    for block in section.blocks:
        if isinstance(block, Paragraph):
            block = Paragraph(tuple(map(by_number, block.text)))
        elif isinstance(block, Section):
            block = _with_pointers(block, places)
        elif isinstance(block, Where):
            block = Where(tuple((symbol, meaning(symbol, text)) for symbol, text in block.rows))
        elif isinstance(block, Table):
            block = replace(block, rows=tuple(tuple(map(cell, row)) for row in block.rows))
        blocks.append(block)
    return replace(section, blocks=tuple(blocks))
