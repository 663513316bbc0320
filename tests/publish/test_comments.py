import re
from pathlib import Path

import docx
import pytest
from ooxml import assert_valid
from support import demo, method

import heatkpi
from heatkpi.model.objects import UNCONFIRMED
from heatkpi.publish.comments import split_ref

STORE = """
Q_in: {range: {above: 0}}
Q_loss: {title: Loss, range: {min: 0}}
eta: {expr: 1 - Q_loss/Q_in, ref: "section 4.2, eq. 7"}
"""
REVIEW = """
variants:
  printed: {evidence: printed, set: {eta: 1 + Q_loss/Q_in}}
claims:
  at_most_one: {statement: eta <= 1, refuted_in: printed}
  positive: eta > 0
  lossless: {statement: eta == 1, expect: refuted}
errata:
  sign: {title: The sign is wrong, quantities: [eta], variant: printed, claim: at_most_one}
  spelling: {title: A word is misspelt, ref: Table 2}
"""


def rows_of(path):
    (table,) = docx.Document(str(path)).tables
    return [["\n".join(map(text_of, cell.paragraphs)) for cell in row.cells] for row in table.rows]


def text_of(paragraph):
    """An equation is given as its signs in a row, between dollar signs."""
    signs = "".join(paragraph._p.xpath(".//m:t/text()"))
    return f"${signs}$" if signs else paragraph.text


def proposed(cli, old, new, rest=("", "")):
    """The rows for an amendment, without the head."""
    for name, quantities, more in zip(("old", "new"), (old, new), rest, strict=True):
        Path(f"{name}.yaml").write_text(method(quantities, more), "utf-8")
    assert cli("diff old.yaml new.yaml --comments c.docx").status in (0, 1)
    return rows_of("c.docx")[1:]


@pytest.mark.parametrize(
    ("ref", "clause", "paragraph"),
    [
        ("", "", ""),
        ("5.6", "5.6", ""),
        ("eq. 4, 7 and 8", "", "eq. 4, 7 and 8"),
        ("Clause 7.3, Formula (12)", "7.3", "Formula (12)"),
        ("Annex B Table B.1", "Annex B", "Table B.1"),
        ("206 Annex II Table 1, 811 Annex I", "206 Annex II, 811 Annex I", "Table 1"),
        ("Equation 4.2-2", "", "Equation 4.2-2"),
        ("section 4.2, Equation 4.2-2", "4.2", "Equation 4.2-2"),
        ("4.2, eq. (4.2\u20132a)", "4.2", "eq. (4.2\u20132a)"),
        ("11.1, Equations 11.1-1 through 11.1-15", "11.1", "Equations 11.1-1 through 11.1-15"),
        ("Annex C, Table C-3 and Figure C1.2/4", "Annex C", "Table C-3, Figure C1.2/4"),
        ("section 6, Table IV", "6", "Table IV"),
        ("section 6, Eqs. 7, 8, or 9(b)", "6", "Eqs. 7, 8, or 9(b)"),
        ("heads of Tables 2 and 3", "", "heads of Tables 2 and 3"),
    ],
)
def test_a_ref_gives_the_clause_and_the_paragraph(ref, clause, paragraph):
    assert split_ref(ref) == (clause, paragraph)


def test_findings_errata_and_recorded_refutations_become_comments(tmp_path):
    heatkpi.write_comments(demo(STORE, REVIEW).check(), tmp_path / "c.docx")

    _, finding, sign, spelling, recorded = rows_of(tmp_path / "c.docx")

    assert finding[:5] == ["", "", "4.2", "eq. 7", "te"]
    assert "demo.positive is refuted" in finding[5]
    assert "eta <= 1 fails" in sign[5]
    assert sign[6] == "eta: replace\n$η=1+QlossQin$\nby\n$η=1-QlossQin$"
    assert spelling[3:5] == ["Table 2", "ed"]
    assert [UNCONFIRMED in row[5] for row in (sign, spelling, recorded)] == [True] * 3


def test_errata_that_share_a_variant_each_propose_their_own_formula(tmp_path):
    review = """
    variants: {printed: {evidence: printed, set: {y: x + 3, z: x + 4}}}
    errata:
      first: {title: First, quantities: [y], variant: printed}
      second: {title: Second, quantities: [z], variant: printed}
    """
    registry = demo("x: {}\ny: {expr: x + 1}\nz: {expr: x + 2}", review)
    heatkpi.write_comments(registry.check(), tmp_path / "c.docx")
    assert [row[6] for row in rows_of(tmp_path / "c.docx")[1:]] == [
        "y: replace\n$y=x+3$\nby\n$y=x+1$",
        "z: replace\n$z=x+4$\nby\n$z=x+2$",
    ]


def test_a_comment_names_the_conditions_and_variants_of_a_claim(tmp_path):
    review = """
    variants: {gain: {set: {eta: 1 + Q_loss/Q_in}}}
    claims: {small: {statement: eta < 1, when: Q_loss > 2, variant: gain}}
    """
    heatkpi.write_comments(demo(STORE, review).check(), tmp_path / "c.docx")
    _, row = rows_of(tmp_path / "c.docx")
    assert "The claim is eta < 1, when Q_loss > 2, in variant gain." in row[5]


def test_no_word_file_opens_in_compatibility_mode(tmp_path):
    registry = demo(STORE)
    heatkpi.write_comments(registry.check(), tmp_path / "comments.docx")
    registry.report(registry.evaluate("eta", {"Q_in": 2, "Q_loss": 1}), tmp_path / "report.docx")
    (annex,) = registry.docs(tmp_path / "docs", to="docx")
    for file in (tmp_path / "comments.docx", tmp_path / "report.docx", annex):
        settings = docx.Document(str(file)).settings.element.xml
        assert re.findall(r'"compatibilityMode"[^>]* w:val="(\d+)"', settings) == ["15"]


def test_changes_become_comments_on_a_landscape_page_with_a_repeating_head(cli):
    Path("old.yaml").write_text(method(STORE), "utf-8")
    Path("new.yaml").write_text(
        method(STORE.replace("1 -", "2 -").replace("Loss", "Lost")), "utf-8"
    )

    assert cli("diff old.yaml new.yaml --comments c.docx").status == 1

    head, real, wording = rows_of("c.docx")
    assert (len(head), real[2:5], wording[4]) == (8, ["4.2", "eq. 7", "te"], "ed")
    assert real[6] == "eta, formula: replace\n$η=1-QlossQin$\nby\n$η=2-QlossQin$"
    document = docx.Document("c.docx")
    assert document.sections[0].page_width > document.sections[0].page_height
    assert "w:tblHeader" in document.tables[0].rows[0]._tr.xml


@pytest.mark.parametrize(
    ("old", "new", "proposal"),
    [
        ("y: {value: 2}", "y: {value: 3}", "y, value: replace “2” by “3”."),
        ("y: {value: 2}", "y: {expr: 3*x}", "y, value: replace\n$y=2$\nby\n$y=3⋅x$"),
        ("", "y: {expr: x + 1}", "y, quantity: add\n$y=x+1$"),
        ("y: {expr: x + 1}", "", "y, quantity: delete\n$y=x+1$"),
        ("y: {}", "y: {expr: x + 1}", "y, definition: replace “an input” by\n$y=x+1$"),
        (
            "y: {expr: x, applies_when: x > 1}",
            "y: {expr: x, applies_when: x > 2}",
            "y, applies_when: replace\n$x>1$\nby\n$x>2$",
        ),
    ],
)
def test_a_proposed_formula_is_an_equation(cli, old, new, proposal):
    (row,) = proposed(cli, f"x: {{}}\n{old}", f"x: {{}}\n{new}")
    assert row[6].replace("\u2009", "⋅") == proposal


def test_the_formulas_of_variants_and_functions_are_equations(cli):
    rest = """
    functions: {f: {of: [a], expr: a + 1, number: "3"}}
    variants: {v: {set: {y: x + 4}}}
    """
    quantities = "x: {}\ny: {expr: f(x)}"
    amended = rest.replace("+ 1", "+ 2").replace("+ 4", "+ 5")
    rows = proposed(cli, quantities, quantities, (rest, amended))
    assert {(row[3], row[6]) for row in rows} == {
        ("Formula (3)", "f, formula: replace\n$fa=a+1$\nby\n$fa=a+2$"),
        ("", "v, y, formula: replace\n$y=x+4$\nby\n$y=x+5$"),
    }


def test_a_proposed_formula_names_a_choice_as_the_annex_does(cli):
    old = """
    c: {choices: {air_air: Air to air, brine: Brine}}
    y: {expr: 'Piecewise((1, c == "air_air"), (2, True))'}
    """
    (row,) = proposed(cli, old, old.replace("(1,", "(3,"))
    assert re.findall("“(.*?)”", row[6]) == ["Air to air"] * 2


def test_a_diff_with_products_still_proposes_equations(cli):
    Path("products.csv").write_text("x\n1\n2\n", "utf-8")
    for name, factor in (("old", 2), ("new", 3)):
        Path(f"{name}.yaml").write_text(method(f"x: {{}}\ny: {{expr: x + {factor}}}"), "utf-8")
    assert cli("diff old.yaml new.yaml --input products.csv --comments c.docx").status == 1
    assert rows_of("c.docx")[1][6].endswith("$y=x+3$")


def test_a_comment_cites_the_numbers_that_the_draft_has(cli):
    quantities = """
    c: {choices: [a, b]}
    t: {by: c, values: {a: 1, b: 2}, number: "7"}
    y: {expr: 2*t, number: "4.2-2", ref: "section 9, eq. 1"}
    """
    outline = """
    clauses:
      - title: Calculation
        number: "4"
        quantities: [t]
        clauses: [{title: Result, number: "4.2", quantities: [y]}]
    """
    amended = quantities.replace("2*t", "3*t").replace("b: 2", "b: 3").replace("4.2-2", "5-1")
    rows = proposed(cli, quantities, amended, (outline, outline))
    assert {tuple(row[2:4]) for row in rows} == {("4", "Table 7"), ("4.2", "Formula (4.2-2)")}
    assert_valid("c.docx")


def test_the_table_of_a_check_is_valid_with_comments_and_without(tmp_path):
    for registry in (demo(STORE, REVIEW), demo("x: {}\ny: {expr: x}")):
        heatkpi.write_comments(registry.check(), tmp_path / "c.docx")
        assert_valid(tmp_path / "c.docx")


@pytest.mark.parametrize("name", ["store.yaml", "nowhere/c.docx"])
def test_a_bad_name_is_refused_and_nothing_is_written(cli, name):
    Path("store.yaml").write_text(method(STORE), "utf-8")
    assert cli(f"check --formulas store.yaml --comments {name}").status == 2
    assert [path.read_text("utf-8") for path in Path().iterdir()] == [method(STORE)]


def test_comments_do_not_replace_a_document_of_the_user(tmp_path):
    docx.Document().save(path := tmp_path / "draft.docx")
    before = path.read_bytes()
    with pytest.raises(heatkpi.InputError, match="draft"):
        heatkpi.write_comments(demo("x: {}").check(), path)
    assert path.read_bytes() == before


def test_comments_replace_those_of_an_earlier_run(tmp_path):
    heatkpi.write_comments(demo("x: {}").check(), path := tmp_path / "comments.docx")
    heatkpi.write_comments(demo("x: {}", "claims: {it: x > 0}").check(), path)
    assert "x > 0" in docx.Document(path).tables[0].rows[-1].cells[5].text


OUTLINED = """
k: {title: {en: Factor, de: Faktor}, value: 2.5}
x: {range: {above: 0, max: 1000}}
y: {expr: x - k}
z: {expr: 2*y}
"""
OUTLINE = """
clauses:
  - title: General
    text: >-
      This annex applies to all heat pumps that are sold for dwellings. It does not apply to
      boilers. Pumps count in full. Fans count in part.
  - {title: Calculation, clauses: [{title: Margin, quantities: [y, z]}]}
examples: {small: {inputs: {x: 2}, expect: {y: -0.5}}}
"""


def amended_rows(cli, flags="", sentences="Pumps count by half."):
    Path("old.yaml").write_text(method(OUTLINED, OUTLINE), "utf-8")
    new = OUTLINED.replace("2.5", "2.75").replace("2*y", "1.5*y")
    outline = OUTLINE.replace("Pumps count in full.", sentences)
    Path("new.yaml").write_text(method(new, outline), "utf-8")
    assert cli(f"diff old.yaml new.yaml --comments c.docx {flags}").status == 1
    assert_valid("c.docx")
    return rows_of("c.docx")


@pytest.mark.parametrize(
    ("flags", "places"),
    [
        ("", [["", ""], ["Margin", ""], ["General", ""], ["", ""]]),
        ("--annex B", [["B.2", "Table B.1"], ["B.3.1", "Formula (B.2)"], ["B.1", ""], ["B.4", ""]]),
    ],
)
def test_comments_find_their_place_in_a_draft_without_given_numbers(cli, flags, places):
    assert [row[2:4] for row in amended_rows(cli, flags)[1:]] == places


@pytest.mark.parametrize(
    ("sentences", "proposal"),
    [
        ("Pumps count by half.", "replace “Pumps count in full.” by “Pumps count by half.”."),
        ("", "delete “Pumps count in full.”."),
        (
            "Pumps count in full. So do 1.5 valves.",
            "replace “Pumps count in full.” by “Pumps count in full. So do 1.5 valves.”.",
        ),
    ],
)
def test_only_the_sentences_that_change_are_quoted(cli, sentences, proposal):
    rows = amended_rows(cli, "--decimal ,", sentences)
    assert rows[3][6] == f"demo, clause 'General': {proposal}"
    assert rows[1][6] == "k, value: replace “2,5” by “2,75”."


def test_comments_on_a_diff_come_in_german_with_an_input_from_the_examples(cli):
    head, factor, formula, _clause, example = amended_rows(cli, "--lang de")
    assert head[6] == "Vorgeschlagene Änderung"
    assert factor[5].splitlines() == [
        "k (Faktor) ändert sich inhaltlich.",
        "Dies wirkt sich auf y und z aus.",
        "Mit x = 2 (nur diese Änderung): y ändert sich von −0,5 auf −0,75; "
        "z ändert sich von −1 auf −1,5.",
    ]
    assert formula[6] == "z, Gleichung: ersetze\n$z=2⋅y$\ndurch\n$z=1,5⋅y$"
    assert example[5].endswith("demo.y ist −0,75, erwartet wird aber −0,5.")
