"""The author's outline, its Markdown text, and the numbers that the author gave."""

import json

import pytest
from support import demo, load_files

from heatkpi.errors import InputError
from heatkpi.locales import localized
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.annex import annex_document
from heatkpi.publish.documents.blocks import Annex, every_block, plain_text
from heatkpi.publish.documents.citing import with_links
from heatkpi.publish.documents.method import method_document
from heatkpi.typeset.tree import Symbol

QUANTITIES = """
    x_in: {title: Input}
    c: {title: Class, choices: [p, q]}
    t: {title: Factor, by: c, values: {p: 1, q: 2}}
    y: {title: Result, expr: t*x_in}
"""


def ordinary(quantities, rest="", **options):
    return method_document(demo(quantities, rest)._library.catalogue(["demo"]), "demo", **options)


def annex(quantities, rest=""):
    return annex_document(demo(quantities, rest)._library.catalogue(["demo"]), "demo", Annex("B"))


def found(document, kind):
    return [block for block, _ in every_block(document.sections) if isinstance(block, kind)]


def numbers(document, kind):
    return [each.number for each in found(document, kind) if each.number]


def headings(document):
    return [f"{each.number} {plain_text(each.title)}" for each in found(document, blocks.Section)]


def text_blocks(text):
    return (
        annex(QUANTITIES, f"clauses: [{{title: A, text: {json.dumps(text)}}}]").sections[0].blocks
    )


def test_lists_nest_and_are_labelled_as_the_directives_ask():
    text = "Steps:\n\n1. one\n   more\n   1. inner\n      1. deep\n   - dash\n2. two\n\nEnd."
    before, items, after = text_blocks(text)
    assert (before.text, after.text) == (("Steps:",), ("End.",))
    assert list(zip(items.levels, items.labels, map(plain_text, items.items), strict=True)) == [
        (0, "a)", "one more"),
        (1, "1)", "inner"),
        (2, "i)", "deep"),
        (1, "", "dash"),
        (0, "b)", "two"),
    ]


def test_a_list_that_a_note_interrupts_goes_on_counting():
    first, note, second = text_blocks("1. one\n\n   NOTE Why.\n2. two")
    assert (first.labels, note.label, second.labels) == (("a)",), "NOTE", ("b)",))


def test_a_list_that_is_too_deep_is_refused_and_not_cut():
    with pytest.raises(InputError, match="clause 'A' has more than 4 levels"):
        text_blocks("- " * 40 + "lost")


def test_emphasis_and_code():
    (paragraph,) = text_blocks("a *b* **c** `{d}` \\{e} 5\u00a0K")
    assert paragraph.text == (
        *("a ", blocks.Emphasis("b"), " ", blocks.Strong("c"), " ", blocks.Code("{d}")),
        " {e} 5\u00a0K",
    )


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script> &amp; <b>x</b>",
        "[a](javascript:alert(1)) ![b](b.png) <https://example.org>",
        "# No heading",
        "[a]: b.html",
        "> | a | b |",
    ],
)
def test_other_markup_stays_as_it_was_typed(text):
    assert text_blocks(text) == (blocks.Paragraph((text,)),)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("NOTE One.\n\nEXAMPLE Two.", ["NOTE|One.", "EXAMPLE|Two."]),
        ("NOTE: One.\n\nEXAMPLE E.\n\n**NOTE** Two.", ["NOTE 1|One.", "EXAMPLE|E.", "NOTE 2|Two."]),
        ("NOTE 1 One.\n\nANMERKUNG 2 Zwei.", ["NOTE 1|One.", "NOTE 2|Zwei."]),
        ("NOTE 1 K is assumed.", ["NOTE|1 K is assumed."]),
        ("NOTE -5 is low.", ["NOTE|-5 is low."]),
        ("NOTES are short.\n\nNote that.", ["|NOTES are short.", "|Note that."]),
    ],
)
def test_notes_and_examples_are_numbered_only_if_there_are_several(text, expected):
    shown = [f"{getattr(b, 'label', '')}|{plain_text(b.text)}" for b in text_blocks(text)]
    assert shown == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The result {y} is multiplied by {t}.", "The result y is multiplied by t."),
        ("It is calculated\nby {y}, see {t}.", "It is calculated by Formula (B.1), see Table B.2."),
        ("Formula {y} and Table {t}", "Formula (B.1) and Table B.2"),
        ("It is given by {x_in} or *{x_in}*.", "It is given by x_in or x_in."),
    ],
)
def test_a_name_is_a_symbol_unless_the_words_before_it_cite_a_formula(text, expected):
    (paragraph,) = text_blocks(text)
    assert plain_text(paragraph.text).replace("\u00a0", " ") == expected
    assert any(isinstance(each, Symbol | blocks.Reference) for each in paragraph.text)


def test_a_french_reference_has_its_article():
    with localized("fr"):
        (paragraph,) = text_blocks("Calculé selon {y}, donné par la {y}, voir {t}.")
    assert plain_text(paragraph.text).replace("\u00a0", " ") == (
        "Calculé selon la Formule (B.1), donné par la Formule (B.1), voir le Tableau B.2."
    )


def test_the_outline_orders_an_ordinary_document_and_unlisted_formulas_follow():
    rest = "clauses: [{title: Aim, text: Why.}, {title: Main, quantities: [y, x_in]}]"
    assert headings(ordinary(QUANTITIES, rest)) == [
        *("1 Aim", "2 Notation", "3 Inputs", "4 Main", "4.1 Result"),
        *("5 Further formulas", "5.1 Factor"),
    ]


def test_a_clause_does_not_repeat_its_title_for_its_only_formula():
    document = ordinary(QUANTITIES, "clauses: [{title: Result, quantities: [y]}]")
    assert headings(document)[2:4] == ["3 Result", "4 Further formulas"]
    assert document.sections[2].anchor == "demo.y"


def test_a_file_name_is_no_heading():
    files = {"a_one": "method: demo\nquantities: {x: {expr: 1}}"}
    files["b_two"] = "method: demo\nquantities: {y: {expr: 2*x}}"
    document = method_document(load_files(**files)._library.catalogue(["demo"]), "demo")
    assert headings(document) == ["1 Notation", "2 Formulas", "2.1 x", "2.2 y"]


def formulas(*given):
    lines = (f"y{n}: {{expr: {n}*x{f', number: {g}' * bool(g)}}}" for n, g in enumerate(given))
    return "x: {}\n" + "\n".join(lines)


@pytest.mark.parametrize(
    ("given", "in_document", "in_annex"),
    [
        (["", ""], ["1", "2"], ["B.1", "B.2"]),
        (["", "4.2-2", ""], ["1", "4.2-2", "2"], ["B.1", "4.2-2", "B.2"]),
        (["", "12a", ""], ["R1", "12a", "R2"], ["B.1", "12a", "B.2"]),
        (
            ["", "", "B.2", "R1", "1"],
            ["R2", "R3", "B.2", "R1", "1"],
            ["B.1", "B.3", "B.2", "R1", "1"],
        ),
    ],
)
def test_a_counted_number_cannot_be_taken_for_a_given_one(given, in_document, in_annex):
    document = ordinary(formulas(*given))
    assert numbers(document, blocks.Equation) == in_document
    assert [each.is_given for each in found(document, blocks.Equation)] == [*map(bool, given)]
    assert ("starts with R" in repr(document)) == in_document[0].startswith("R")
    assert numbers(annex(formulas(*given)), blocks.Equation) == in_annex


def test_on_the_site_every_counted_formula_and_table_is_marked():
    document = ordinary(QUANTITIES, marks_own=True)
    assert numbers(document, blocks.Equation | blocks.Table) == ["R1", "R2", "R1"]


def test_clauses_beside_and_below_given_ones():
    rest = 'clauses: [{title: A, number: "4", clauses: [{title: B, quantities: [y]}]}, {title: C}]'
    assert headings(ordinary(QUANTITIES, rest))[:6] == [
        *("R1 Notation", "R2 Inputs", "4 A", " B", " Result", "R3 C"),
    ]


def test_counted_clauses_of_an_annex_stay_in_order_with_given_ones():
    rest = """
        clauses:
          - {title: A, number: B.1, text: Why.}
          - {title: B, number: B.2, clauses: [{title: C, quantities: [y]}]}
    """
    assert headings(annex(QUANTITIES, rest)) == [
        *("B.1 A", " Symbols", "B.2 B", "B.2.1 C", "B.3 Further formulas"),
    ]


def test_tables_keep_their_numbers_and_share_a_table_only_if_they_share_a_number():
    table = "{{by: c, values: {{p: 1, q: 2}}, number: {}}}".format
    quantities = (
        f"c: {{choices: [p, q]}}\na: {table(7)}\nb: {table(7)}\nd: {table(8)}\ne: {table(7)}"
    )
    for document in (ordinary(quantities), annex(quantities)):
        tables = [each for each in found(document, blocks.Table) if each.is_given]
        assert [(each.number, len(each.head)) for each in tables] == [("7", 3), ("8", 2), ("7", 2)]
        assert plain_text(tables[-1].caption).endswith("(continued)")


def test_functions_constants_and_variants_show_their_numbers():
    quantities = "x: {}\nk: {value: 3, number: 5}\ny: {expr: k*f(x), number: 6}"
    rest = """
        functions: {f: {of: [u], expr: 2*u, number: 4}}
        variants: {v: {set: {y: {expr: x, number: 6a}}}}
    """
    assert numbers(ordinary(quantities, rest), blocks.Equation) == ["4", "5", "6", "6a"]


def test_a_text_links_the_numbers_of_the_source_to_their_formulas():
    method = demo(formulas("1", "12", "4.2-2")).method("demo")
    text = ("Eq. 12, eqs. 1 and (4.2-2), equation 120, Eq. 1.5 and Table 12.",)
    linked = with_links(text, method)
    assert plain_text(linked) == text[0]
    assert [(each.anchor, *each.text) for each in linked if isinstance(each, blocks.Reference)] == [
        ("formula:demo.y1", "Eq. 12"),
        ("formula:demo.y0", "eqs. 1"),
        ("formula:demo.y2", "(4.2-2)"),
    ]


def rows(table):
    return ["|".join(map(plain_text, row)) for row in (table.head, *table.rows)]


@pytest.mark.parametrize("temperatures", ["value: [-7, 2]", 'expr: "9*position(j) - 16"'])
def test_hours_stand_beside_the_temperatures_of_their_bins(temperatures):
    quantities = f"T: {{axes: j, {temperatures}}}\nx: {{expr: 1}}\nh: {{axes: j, value: [30, 40]}}"
    document = ordinary(quantities, "axes: {j: {length: 2, named_by: T}}")
    assert rows(found(document, blocks.Table)[-1]) == ["j|T|h", "1|−7|30", "2|2|40"]


def test_a_matrix_in_an_example_is_a_table_with_its_points_in_line():
    quantities = "T: {axes: j, value: [5, 9]}\nx: {axes: [j, k]}\ny: {axes: [j, k], expr: 2*x}"
    rest = """
        axes: {j: {named_by: T}, k: {}}
        examples: {e: {inputs: {x: [[1, 2.5], [3, 4]]}, expect: {y: [[2, 5], [6, 8]]}}}
    """
    given, result = found(ordinary(quantities, rest), blocks.Table)[-2:]
    assert rows(given) == ["j|T|k 1|k 2", "1|5|1.0|2.5", "2|9|3.0|4.0"]
    assert rows(result)[1:] == ["1|5|2|5", "2|9|6|8"]
