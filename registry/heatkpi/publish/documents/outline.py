"""Arranges a method's quantities in the clauses of its author's outline."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from heatkpi.model.objects import Clause, Method, Quantity
from heatkpi.publish.documents.blocks import Block, Section
from heatkpi.publish.documents.clause_text import text_blocks
from heatkpi.publish.documents.phrases import prose
from heatkpi.typeset.notation import Notation

# The quantities of one name: several if it exists per boundary.
Family = Sequence[Quantity]


def families_of(quantities: Iterable[Quantity]) -> list[Family]:
    found: dict[tuple[str, str], list[Quantity]] = {}
    for quantity in quantities:
        found.setdefault((quantity.method, quantity.name), []).append(quantity)
    return list(found.values())


def clause_titles(method: Method) -> dict[str, str]:
    """For each quantity that a clause lists, the title of that clause."""
    clauses = (clause for top in method.clauses for clause in top.walk())
    return {id: clause.title for clause in clauses for id in clause.quantities}


def clause_anchors(clauses: Iterable[Clause], stem: str) -> Iterator[tuple[str, Clause]]:
    """All clauses and subclauses, each with the anchor that its section has."""
    for count, clause in enumerate(clauses, 1):
        yield f"{stem}.{count}", clause
        yield from clause_anchors(clause.clauses, f"{stem}.{count}")


def unlisted(method: Method) -> list[Family]:
    """The method's own quantities that no clause lists, in the order of the files."""
    listed = clause_titles(method)
    return families_of(each for each in method.own_quantities if each.id not in listed)


def outline_sections(
    notation: Notation, method: Method, shown: Callable[[list[Family]], Sequence[Block]]
) -> tuple[list[Section], list[Section]]:
    """The author's clauses. `shown` gives the blocks for the quantities that a clause lists.

    The first list has the opening clauses, which hold only text. A document explains its symbols
    between the two lists.
    """

    def section(clause: Clause, anchor: str) -> Section:
        families = families_of(method.quantities[id] for id in clause.quantities)
        below = (section(each, f"{anchor}.{n}") for n, each in enumerate(clause.clauses, 1))
        found = Section(prose(notation, clause.title), (*shown(families), *below), anchor)
        match found.blocks:
            # A clause with the title of its only formula does not repeat that heading.
            case (Section() as only,) if only.title == found.title and not clause.clauses:
                found = only
        blocks = (*text_blocks(notation, clause), *found.blocks)
        return replace(found, blocks=blocks, number=clause.number, is_given=bool(clause.number))

    clauses = method.clauses
    sections = [section(each, f"clause:{method.name}.{n}") for n, each in enumerate(clauses, 1)]
    lists = (n for n, top in enumerate(clauses) if any(each.quantities for each in top.walk()))
    opening = next(lists, len(clauses))
    return sections[:opening], sections[opening:]
