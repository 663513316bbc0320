"""Worked examples as a standard prints them: the inputs, and the results that follow."""

from collections.abc import Callable
from dataclasses import replace

from heatkpi.ids import local_name
from heatkpi.locales import _, phrase
from heatkpi.model.objects import Example, Method
from heatkpi.publish.documents import standard_wording
from heatkpi.publish.documents.blocks import Block, Paragraph, Section, Table, Text
from heatkpi.publish.documents.citing import cite_all
from heatkpi.publish.documents.examples import FROM_SOURCE, Inputs, calculated_blocks
from heatkpi.publish.documents.phrases import prose
from heatkpi.review.examples import example_findings
from heatkpi.typeset.notation import Notation
from heatkpi.wording import listing


def examples_section(
    notation: Notation, method: Method, tell: Callable[[str], None]
) -> list[Section]:
    in_full: dict[str, Inputs] = {}
    clauses: list[Section] = []
    failing = []
    for example in suitable(method):
        if any(example_findings(notation.catalogue, example)):
            failing.append(local_name(example.id))
        title = prose(notation, example.title) or (_("Example {number}", number=len(clauses) + 1),)
        if blocks := example_blocks(notation, example, title, in_full):
            clauses.append(Section(title, tuple(blocks), f"example:{example.id}"))
    if failing:
        tell(
            f"these examples of {method.name} fail: {listing(failing)}. The annex shows what the "
            "formulas give, if they give a result. Run `heatkpi check`"
        )
    if clauses[1:]:
        return [Section((_("Worked examples"),), tuple(clauses), "examples")]
    return [replace(each, title=(_("Worked example"),)) for each in clauses]


def suitable(method: Method) -> list[Example]:
    """Not the tests of a variant, a warning, a constant or an undefined result.

    If the source has examples, only those count.
    """
    plain = [
        example
        for example in method.examples.values()
        if not (example.variants or example.warns)
        and (example.inputs or any(_is_formula(method, e.quantity) for e in example.expectations))
        and all(any(c.value is not None for c in each.cells) for each in example.expectations)
    ]
    return [each for each in plain if each.origin in FROM_SOURCE] or plain


def _is_formula(method: Method, id: str) -> bool:
    return id in method.quantities and method.quantities[id].role == "formula"


def example_blocks(
    notation: Notation, example: Example, title: Text, in_full: dict[str, Inputs]
) -> list[Block]:
    """Empty if the example cannot be calculated. A sentence cites its tables."""
    found = calculated_blocks(notation, example, in_full)
    tables = [
        replace(table, caption=(*title, " — ", *table.caption), anchor=f"values-{n}:{example.id}")
        for n, table in enumerate((each for each in found if isinstance(each, Table)), 1)
    ]
    if not tables:
        return []
    about = standard_wording.explanation(notation, example.description)
    cited = cite_all([each.anchor for each in tables])
    return [
        *([Paragraph(about)] if about else []),
        *(each for each in found if not isinstance(each, Table)),
        Paragraph(phrase(_("The values of this example are given in {tables}."), tables=cited)),
        *tables,
    ]
