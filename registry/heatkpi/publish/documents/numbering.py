"""Numbers the clauses, equations, tables, figures and notes of a document.

A number that the author gave stays. A counted number never equals a given one, and it starts with
OWN_MARK where a reader could take it for one.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from heatkpi.locales import _
from heatkpi.publish.documents.blocks import (
    Block,
    Equation,
    Figure,
    Note,
    Section,
    Table,
    every_block,
)
from heatkpi.publish.documents.citing import resolved

OWN_MARK = "R"

_Counted = Equation | Table | Figure
# The given numbers that look like counted ones: 4 and 12a, and for a clause 4.2 too.
_ALIKE = {Equation: r"\d+\D*", Table: r"\d+\D*", Section: r"\d.*"}


def numbered(
    sections: Iterable[Section],
    bare: Collection[str] = (),
    *,
    letter: str = "",
    marks_own: bool = False,
) -> tuple[Section, ...]:
    """Number the sections and what is in them, and fill in the references to those numbers.

    In the sections with the `bare` anchors, equations have no number. `letter` is that of an
    annex. With `marks_own`, every counted equation, table and figure has OWN_MARK.
    """
    sections = list(sections)
    counter = _Counter(sections, letter, marks_own)
    numbers = counter.of_clauses(sections, counter.prefix(Section))
    found = [
        counter.section(section, number, section.anchor not in bare)
        for section, number in zip(sections, numbers, strict=True)
    ]
    return resolved(found, in_standard=bool(letter))


def has_own_marks(sections: Iterable[Section]) -> bool:
    numbers = (getattr(b, "number", "") for b, _depth in every_block(sections) if not _is_given(b))
    return any(number.startswith(OWN_MARK) for number in numbers)


def _is_given(block: Block) -> bool:
    return getattr(block, "is_given", False)


class _Counter:
    def __init__(self, sections: Sequence[Section], letter: str, marks_own: bool) -> None:
        self._given = {
            (type(block), getattr(block, "number", ""))
            for block, _depth in every_block(sections)
            if _is_given(block)
        }
        self._letter = letter
        self._marked = {kind for kind, text in self._given if re.fullmatch(_ALIKE[kind], text)}
        self._marked |= {Equation, Table, Figure} if marks_own else set()
        self._counts: Counter[type] = Counter()
        self._tables: set[str] = set()

    def prefix(self, kind: type) -> str:
        return f"{self._letter}." if self._letter else OWN_MARK * (kind in self._marked)

    def of_clauses(self, clauses: Sequence[Section], prefix: str | None) -> list[str]:
        """A clause gets no number if `prefix` is None, or if the given ones leave none free."""

        def count_of(clause: Section) -> int:
            found = re.fullmatch(rf"{re.escape(prefix or '')}([0-9]+)", clause.number)
            return int(found[1]) if found and clause.is_given else 0

        given, numbers, count = [*map(count_of, clauses)], [], 0
        for place, clause in enumerate(clauses):
            if clause.is_given or prefix is None:
                count = max(count, given[place])
                numbers.append(clause.number * clause.is_given)
                continue
            free = self._next(Section, prefix, count)
            if count < next(filter(None, given[place:]), 0) < free:
                numbers.append("")
            else:
                numbers.append(f"{prefix}{(count := free)}")
        return numbers

    def _next(self, kind: type, prefix: str, count: int) -> int:
        count += 1
        while (kind, f"{prefix}{count}") in self._given:
            count += 1
        return count

    def section(self, section: Section, number: str, numbers_equations: bool) -> Section:
        # Below the source's 4.2, a counted 4.2.1 would seem to be the source's too.
        is_ours = number and (
            not section.is_given or (self._letter and number.startswith(self.prefix(Section)))
        )
        clauses = [block for block in section.blocks if isinstance(block, Section)]
        numbers = iter(self.of_clauses(clauses, f"{number}." if is_ours else None))
        blocks: list[Block] = []
        for block in _with_numbered_notes(section.blocks):
            if isinstance(block, Section):
                block = self.section(block, next(numbers), numbers_equations)
            elif (isinstance(block, Equation) and numbers_equations) or (
                isinstance(block, Table | Figure) and block.caption
            ):
                block = self._counted(block)
            blocks.append(block)
        return replace(section, blocks=tuple(blocks), number=number)

    def _counted(self, block: _Counted) -> _Counted:
        if isinstance(block, Table) and block.is_given:
            # One printed table often holds values that stand in several tables here.
            if block.number in self._tables:
                return replace(block, caption=(*block.caption, " ", _("(continued)")))
            self._tables.add(block.number)
        if _is_given(block):
            return block
        kind, prefix = type(block), self.prefix(type(block))
        self._counts[kind] = self._next(kind, prefix, self._counts[kind])
        return replace(block, number=f"{prefix}{self._counts[kind]}")


def _with_numbered_notes(blocks: Sequence[Block]) -> list[Block]:
    """Several notes in one clause are NOTE 1, NOTE 2, and a single one is NOTE. So are examples."""
    found = list(blocks)
    for label in (_("NOTE"), _("EXAMPLE")):
        notes = [(n, b) for n, b in enumerate(blocks) if isinstance(b, Note) and b.label == label]
        for count, (place, note) in enumerate(notes if notes[1:] else [], 1):
            found[place] = replace(note, label=f"{label} {count}")
    return found
