"""What the annex of a standard holds, and the options of docs that ask for one."""

import re
import zipfile
from pathlib import Path

import pytest
from ooxml import assert_valid
from support import demo, load_files

from heatkpi.errors import InputError
from heatkpi.publish.documents import blocks, excerpts
from heatkpi.publish.documents.annex import annex_document
from heatkpi.publish.documents.blocks import Annex, all_anchors, every_block, plain_text
from heatkpi.publish.documents.standard_wording import in_sentence
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.plain import plain
from heatkpi.typeset.tree import Letter, Symbol, walk

DRAFT = """
method: draft
title: {en: Seasonal performance, de: Jahresarbeitszahl}
quantities:
  Q: {title: {en: Heat delivered, de: Wärme}, unit: kWh/a}
  W: {title: Electricity used, unit: kWh/a}
  SPF: {title: Seasonal performance factor, expr: 0.95*Q/W}
"""


def annex_of(registry, name="demo", tell=lambda text: None):
    return annex_document(registry._library.catalogue([name]), name, Annex("B"), tell)


def lines(found):
    """Each block as lines of plain text."""
    shown = []
    for block, _ in every_block(found):
        match block:
            case blocks.Section():
                shown.append(f"{block.number} {plain_text(block.title)}")
            case blocks.Paragraph() | blocks.Note():
                shown.append(f"{getattr(block, 'label', '')} {plain_text(block.text)}".strip())
            case blocks.Items():
                shown += map(plain_text, block.items)
            case blocks.Equation():
                shown.append(f"{plain(block.math)} ({block.number})")
            case blocks.Where():
                shown += (f"{plain_text(key)} {plain_text(text)}" for key, text in block.rows)
            case blocks.Table():
                shown.append(f"Table {block.number} — {plain_text(block.caption)}")
                shown += ("|".join(map(plain_text, row)) for row in (block.head, *block.rows))
    return [line.replace("\u00a0", " ") for line in shown]


def clause(document, anchor):
    (section,) = (b for b, _ in every_block(document.sections) if anchor in blocks.anchors_of(b))
    return lines([section])[1:]


@pytest.fixture(scope="module", params=["tsm", "solarbin", "task48"])
def shipped(registry, request):
    return registry.method(request.param), annex_of(registry, request.param)


def test_a_shipped_annex_has_no_word_of_the_tool(shipped):
    method, document = shipped
    text = "\n".join(lines(document.sections))
    names = [id.partition(".")[2] for id in (*method.variants, *method.claims, *method.errata)]
    words = ["heatkpi", "fingerprint", "claim", "variant", "erratum", "registry", "Identifier"]
    unwanted = [*words, f"{method.name}.", *(name for name in names if "_" in name)]
    assert [word for word in unwanted if word.lower() in text.lower()] == []
    assert "Code(" not in repr(document)


def test_a_shipped_annex_explains_every_symbol_and_cites_every_formula_and_table(shipped):
    method, document = shipped
    found = [block for block, _ in every_block(document.sections)]
    anchors, text = all_anchors(document), "\n".join(lines(document.sections))
    assert len(anchors) == len(set(anchors))
    assert not re.search(r"anchor='(cite|number):", repr(document))
    computed = (q.id for q in method.own_quantities if q.role in ("formula", "table"))
    assert [id for id in computed if not {f"formula:{id}", f"table:{id}"} & set(anchors)] == []
    (table,) = (each for each in found if getattr(each, "anchor", "") == "symbols")
    names = {row[0][0].id.split(".")[1] for row in table.rows}
    for before, block, after in zip(found, found[1:], found[2:], strict=False):
        if isinstance(block, blocks.Equation) and isinstance(before, blocks.Paragraph):
            assert f"Formula ({block.number})" in lines([before])[0]
        if isinstance(block, blocks.Equation):
            assert isinstance(after, blocks.Where | blocks.Equation)
            used = {node.id.split(".")[1] for node in walk(block.math) if isinstance(node, Symbol)}
            assert used <= names
    tables = [each for each in found if isinstance(each, blocks.Table)]
    counted = [each.number for each in tables if not each.is_given]
    assert counted == [f"B.{n + 1}" for n in range(len(counted))]
    assert text.count("— Symbols and units") == 1


def test_symbols_are_in_the_order_of_the_directives():
    # ISO/IEC Directives, Part 2, the order of symbols: B, b, C, Cm, C2, c, d, dext, dint, d1.
    names = ["B", "b", "C", "C_m", "C_2", "C_10", "c", "d", "d_ext", "d_int", "d_1", "Qdot", "z"]
    names += ["alpha", "Lambda", "lambda", "omega"]
    document = annex_of(demo("\n".join(f"{name}: {{}}" for name in sorted(names, reverse=True))))
    (table,) = (b for b, _ in every_block(document.sections) if isinstance(b, blocks.Table))
    assert [row[0][0].id for row in table.rows] == [f"demo.{name}" for name in names]


def test_a_formula_comes_with_all_that_its_calculation_needs():
    quantities = """
        T: {title: Lift, unit: K, range: {min: 0, max: 80}, default: 30}
        k: {title: Carnot share, value: 45 %, unit: "%"}
        c: {title: Kind, choices: {air: Outdoor air, brine: Brine}}
        y:
          title: Whole COP
          expr: k*twice(T)
          numeric_in: {T: K, k: "%"}
          round_to: 0.1
          applies_when: c == "air"
        z: {title: Half, expr: k*y}
    """
    document = annex_of(demo(quantities, "functions: {twice: {title: Double, of: [u], expr: 2*u}}"))
    assert clause(document, "formulas") == [
        "Calculate the whole COP, y, using Formula (B.1):",
        "y = k · twice(T) (B.1)",
        "y is the whole COP",
        "k is the Carnot share, expressed in %",
        "T is the lift, expressed in K",
        "c is the kind",
        "twice is the double [see Formula (B.3)]",
        "This is a numerical value equation. It takes k in % and T in K, and gives y as a plain "
        "number.",
        "The quantity y applies only if c = “air”.",
        "Round y to the nearest multiple of 0.1, with ties away from zero.",
        "Calculate the half, z, using Formula (B.2):",
        "z = k · y (B.2)",
        "z is the half",
        "k is the Carnot share, equal to 45 %",
        "y is the whole COP [see Formula (B.1)]",
    ]
    assert clause(document, "symbols")[1:4] == [
        "c|Kind|–|Input: Outdoor air; Brine",
        "k|Carnot share|%|45",
        "T|Lift|K|Input: 0 to 80; if not known: 30",
    ]
    assert "twice(u) = 2 · u (B.3)" in clause(document, "functions")


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("The line", "the line"),
        ("Whether it runs", "whether it runs"),
        ("SCOP of the unit", "the SCOP of the unit"),
        ("Solar Keymark yield", "the Solar Keymark yield"),
        ("U-value", "the U-value"),
    ],
)
def test_a_title_reads_as_part_of_a_sentence(title, expected):
    assert in_sentence((title,)) == (expected,)


def test_used_methods_are_printed_as_far_as_they_are_needed_and_without_their_numbers():
    registry = load_files(
        base="method: base\nquantities: {u: {}, v: {expr: 2*u, number: 7}, spare: {expr: 3*u}}",
        demo="method: demo\nuses: {one: {method: base, set: {u: 5}}}\n"
        "quantities: {y: {expr: one.v + base.v}}",
    )
    document = annex_of(registry)
    equations = [line for line in lines(document.sections) if re.search(r" = .*\(B\.\d\)$", line)]
    assert equations == [
        "y = v^one + v^base (B.1)",
        "v^one = 2 · u^one (B.2)",
    ]
    assert "u^one is the quantity, of “one”, equal to 5" in lines(document.sections)
    assert "spare" not in repr(document)


def test_only_a_variant_that_a_formula_needs_is_printed():
    quantities = "x: {}\nw: {}\na: {expr: 2*x}\nb: {value: 1}\ny: {expr: a/reference(a*b)}"
    rest = "variants: {reference: {set: {a: w*b, b: 2}}, what_if: {set: {a: 77}}}"
    document = annex_of(demo(quantities, rest))
    assert clause(document, "case:reference")[2:] == [
        "b = 2.",
        "Calculate the quantity, a, using Formula (B.3):",
        "a = w · b (B.3)",
        *(f"{name} is the quantity" for name in "awb"),
    ]
    assert not re.search("77|what.if", "\n".join(lines(document.sections)))


def test_only_what_the_author_marks_as_a_remark_is_left_out_and_the_author_is_told():
    quantities = """
        x: {title: Heat, description: You read it from the printed label., warnings: [WARNING]}
        y: {title: Sum, expr: 2*x, description: It counts both. Remark. We doubt it. See there.}
        z: {title: Rest, expr: y - x, description: Each variant shall be tested., evidence: fitted}
        u: {title: Half, expr: y/2, description: "Remarks are free.\\nBemerkung: Wirklich?"}
    """.replace("WARNING", "{when: x > 9, message: Too much.}")
    rest = """
        description: It rates a pump.
        clauses: [{title: Scope, text: All pumps.}]
        variants: {v: {set: {y: x}}}
        examples: {varied: {variant: v, inputs: {x: 3}, expect: {y: 3}}}
    """
    notices = []
    text = lines(annex_of(demo(quantities, rest), tell=notices.append).sections)
    assert "x|Heat. You read it from the printed label.|–|Input" in text
    notes = [line for line in text if line.startswith("NOTE")]
    assert notes == ["NOTE 1 It counts both.", "NOTE 2 Remarks are free."]
    assert "Each variant shall be tested." in text
    assert "`evidence` of z " in notices[0]
    assert [each.removeprefix("the annex of demo leaves out ") for each in notices[1:]] == [
        "the method's `description`, since a clause opens it",
        "the remarks in the descriptions of y and u",
        "the warnings of x",
        "the examples varied",
    ]


@pytest.mark.parametrize(
    ("title", "verb"),
    [
        ("Days per year", "denotes"),
        ("Yearly equivalent active mode hours", "denotes"),
        ("Losses, with the pump", "denotes"),
        ("Number of collectors", "is"),
        ("Heat loss", "is"),
        ("Gas used", "is"),
    ],
)
def test_the_verb_agrees_with_a_title_in_the_plural(title, verb):
    document = annex_of(demo(f'x: {{title: "{title}"}}\ny: {{expr: 2*x}}'))
    assert f"x {verb} the {title.lower()}" in lines(document.sections)


def test_no_line_breaks_before_the_number_of_a_formula():
    rest = "clauses: [{title: A, text: 'Use Formula {y}, and see {y}.', quantities: [y]}]"
    shown = repr(annex_of(demo("x: {}\ny: {expr: 2*x}", rest)))
    assert shown.count("Formula") == shown.count(r"Formula\xa0") == 4


def test_a_method_that_is_used_twice_is_printed_once():
    registry = load_files(
        base="method: base\nquantities: {u: {value: 1}, v: {expr: 2*u}, w: {expr: v + u}}",
        demo="method: demo\nuses:\n  one: {method: base, set: {u: 5}}\n  two: {method: base}\n"
        "  third: {method: base, set: {v: 3*x}}\n"
        "quantities: {x: {}, y: {expr: one.w + two.w + third.w}}",
    )
    document = annex_of(registry)
    assert [line for line in lines(document.sections) if re.search(r" = .*\(B\.\d\)$", line)] == [
        "y = w^one + w^two + w^third (B.1)",
        "v^one = 2 · u^one (B.2)",
        "w^one = v^one + u^one (B.3)",
        "v^third = 3 · x (B.4)",
    ]
    assert clause(document, "used:demo.two")[1:] == [
        "The following also applies, with “two” in place of “one”: Formula (B.2), Formula (B.3).",
        "The following quantities are used:",
        "the quantity, u^two = 1.",
    ]
    assert "w^two is the quantity, of “two” [see Formula (B.3)]" in lines(document.sections)


def test_a_clause_names_the_inputs_and_constants_that_it_lists_and_explains_its_choices():
    quantities = """
        x: {title: Heat, unit: kWh, default: 5}
        k: {title: Margin, value: 1.05}
        c: {title: Source, choices: {air_water: Air to water, brine: Brine}}
        t: {title: Factor, by: c, values: {air_water: 1, brine: 2}}
    """
    document = annex_of(demo(quantities, "clauses: [{title: A, quantities: [x, k, t]}]"))
    assert clause(document, "clause:demo.1")[1:7] == [
        "the heat, x, in kWh (if not known: 5 kWh);",
        "the margin, k = 1.05.",
        "Take the factor, t, from Table B.2.",
        "Table B.2 — Factor",
        "Source, c|t",
        "Air to water|1",
    ]
    assert "c|Source|–|Input: Air to water; Brine" in clause(document, "symbols")


def test_units_have_no_subscripts_and_choices_no_codes_but_only_in_a_standard():
    quantities = """
        c: {title: Source, choices: {air_air: Air to air, brine: Brine}}
        d: {title: Side, choices: {a_b: Same, b_a: Same}}
        k: {title: Slope, unit: 1/K, default: 0.5}
        runs: {title: Whether it runs, choices: [true, false]}
        Q: {title: Heat, unit: kWh_th, expr: 'Piecewise((2[kWh_th], c == "air_air"), (0, runs))'}
        g: {title: Class, choices: [very_good, fair], value: very_good}
    """
    registry = demo(quantities)
    text = lines(annex_of(registry).sections)
    assert re.findall(r"_th|subscript|air_air|very_good", "\n".join(text)) == []
    assert "2 kWh if c = “Air to air”" in " ".join(" ".join(text).split()).replace(", if", " if")
    assert "k|Slope|K⁻¹|Input; if not known: 0.5" in text
    assert "d|Side|–|Input: Same (“a_b”); Same (“b_a”)" in text
    assert "runs states whether it runs" in " ".join(text).replace("χ_", "")
    other = plain(Notation(registry._library.catalogue(["demo"]), "demo").equation("demo.Q"))
    assert re.findall(r"_th|air_air", other) == ["_th", "air_air"]


def test_an_example_lists_many_inputs_in_four_columns():
    quantities = "\n".join(f"{x}: {{title: Part {x}, unit: kW}}" for x in "abcdefg")
    inputs = ", ".join(f"{x}: 1.5" for x in "abcdefg")
    registry = demo(
        quantities + "\ny: {unit: kW, expr: a + b + c + d + e + f + g}",
        f"examples: {{one: {{inputs: {{{inputs}}}, expect: {{y: 10.5}}}}}}",
    )
    shown = lines(excerpts.example_blocks(registry._library.catalogue(["demo"]), "demo.one"))
    assert shown[1:3] == ["Symbol|Quantity|Value|Unit", "a|Part a|1.5|kW"]


def test_text_before_subclauses_gets_a_subclause():
    rest = "clauses: [{title: A, text: Why., clauses: [{title: B, quantities: [y]}]}]"
    found = clause(annex_of(demo("x: {}\ny: {expr: 2*x}", rest)), "clause:demo.1")
    assert found[:3] == ["B.3.1 General", "Why.", "B.3.2 B"]


def test_a_worked_example_shows_its_steps_and_what_the_formulas_give():
    quantities = "x: {title: X}\ny: {title: Y, expr: 2*x}\nz: {title: Z, expr: y + 1}"
    rest = """
        variants: {v: {set: {y: x}}}
        examples:
          stale: {title: Three, inputs: {x: 3}, expect: {z: 8}}
          lacking: {expect: {z: 1}}
          varied: {variant: v, inputs: {x: 3}, expect: {z: 4}}
    """
    notices = []
    document = annex_of(demo(quantities, rest), tell=notices.append)
    assert lines(document.sections[-1:]) == [
        "B.4 Worked example",
        "Given: x = 3.",
        "The values of this example are given in Table B.2.",
        "Table B.2 — Three — Results",
        "Symbol|Result|Value|Unit",
        "y|Y|6|–",
        "z|Z|7|–",
    ]
    assert notices[0].startswith("these examples of demo fail: stale and lacking.")


def test_excerpts_stand_alone(registry):
    catalogue = registry._library.catalogue(["tsm"])
    assert lines(excerpts.formula_blocks(catalogue, "tsm.Q_H"))[::2] == [
        "Q_H = P_design · H_HE (10)",
        "P_design is the design load for heating, expressed in kW",
    ]
    assert lines(excerpts.table_blocks(catalogue, "tsm.f_tank"))[:3:2] == [
        "Table 4 — Tank factor",
        "A|1.20",
    ]
    assert plain_text(excerpts.value_text(catalogue, "tsm.H_boiler")) == "800 h/a"
    assert "cite:" not in repr(excerpts.symbols_blocks(catalogue, "tsm"))
    assert lines(excerpts.example_blocks(catalogue, "tsm.table3_A168"))[-1].endswith("|182.4|%")


@pytest.mark.parametrize(
    ("function", "id", "mend"),
    [
        (excerpts.formula_blocks, "tsm.f_tank", "{{table tsm.f_tank}}"),
        (excerpts.table_blocks, "tsm.Q_H", "{{formula tsm.Q_H}}"),
        (excerpts.table_blocks, "tsm.H_boiler", "{{value tsm.H_boiler}}"),
        (excerpts.value_text, "tsm.f_tank", "{{table tsm.f_tank}}"),
        (excerpts.value_text, "tsm.P_4", "`default`"),
        (excerpts.formula_blocks, "tsm.P_desing", "tsm.P_design"),
        (excerpts.example_blocks, "tsm.tabel1", "tsm.table1"),
    ],
)
def test_an_excerpt_of_the_wrong_kind_is_refused(registry, function, id, mend):
    with pytest.raises(InputError) as caught:
        function(registry._library.catalogue(["tsm"]), id)
    assert mend in caught.value.mend


def test_an_annex_is_a_word_file_by_default_and_no_part_of_it_names_the_tool(cli):
    Path("draft.yaml").write_text(DRAFT, "utf-8")
    run = cli("docs --formulas draft.yaml --annex ZA --informative --output out")
    assert (run.status, run.err) == (0, "")
    with zipfile.ZipFile("out/draft.docx") as file:
        whole = b"".join(map(file.read, file.namelist())).decode()
    text = re.sub("<[^>]*>", "", whole)
    assert not re.search(r"heatkpi|fingerprint|draft", whole, re.IGNORECASE)
    assert "informative" in text
    assert "Seasonal performance" in text
    assert_valid(Path("out/draft.docx"))


def test_a_language_takes_its_texts_and_warns_once_of_those_that_it_lacks(cli):
    Path("draft.yaml").write_text(DRAFT, "utf-8")
    command = "docs --formulas draft.yaml --annex B --to md --output out"
    assert cli(f"{command} --lang de").err == ""
    german = Path("out/draft.md").read_text("utf-8")
    assert "Wärme" in german
    assert "0.95" not in german
    (notice,) = cli(f"{command} --lang fr --decimal .").err.splitlines()
    assert "2 texts without a translation into fr" in notice
    assert "0.95" in Path("out/draft.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--informative", "only an annex can be informative"),
        ("--annex B --to html", "an annex is a document"),
        ("--annex tsm", "'tsm' is not the letter of an annex"),
        ("--annex B.1", "'B.1' is not the letter of an annex"),
        ("--template look.docx --to pdf", "only to a Word file"),
        ("--template look.docx", "look.docx"),
    ],
)
def test_options_that_make_no_sense_are_refused(cli, options, message):
    run = cli(f"docs tsm --output out {options}")
    assert run.status == 2
    assert message in run.err
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("cases", "has_rule"), [("(1, x < 0), (2, x < 5)", True), ("(1, x < 0)", False)]
)
def test_an_annex_says_which_of_two_cases_counts(cases, has_rule):
    registry = demo(f'x: {{}}\ny: {{expr: "Piecewise({cases}, (3, True))"}}')
    rule = "Where several cases of a formula apply, the first of them counts."
    assert (rule in lines(annex_of(registry).sections)) == has_rule


def test_an_index_of_one_letter_is_a_variable_with_its_values():
    quantities = "h: {title: Time, axes: j, value: [1, 2, 3]}\ny: {expr: sum(h)}"
    document = annex_of(demo(quantities, "axes: {j: {title: Bin, length: 3}}"))
    found = {
        block.anchor: block
        for block, _ in every_block(document.sections)
        if hasattr(block, "anchor")
    }
    assert lines([found["indices"]])[1:] == ["Index|Meaning|Values", "j|Bin|1 to 3"]
    assert found["indices"].rows[0][0] == found["table:demo.h"].head[0] == (Letter("j"),)
    assert Letter("j") in walk(found["formula:demo.y"].math)
    assert "Time, for each j" in lines([found["symbols"]])[2]


def test_the_key_column_of_a_table_has_its_title():
    quantities = (
        "profile: {title: Load profile, choices: [M, L]}\nq: {by: profile, values: {M: 1, L: 2}}"
    )
    assert "Load profile|q" in lines(annex_of(demo(quantities)).sections)


def test_no_line_breaks_between_a_number_and_its_percent_or_degree_sign():
    document = annex_of(demo("x: {title: COP at 7 °C and 50 % load}\ny: {expr: 2*x}"))
    table = next(b for b, _ in every_block(document.sections) if isinstance(b, blocks.Table))
    assert plain_text(table.rows[0][1]) == "COP at 7\u00a0°C and 50\u00a0% load"
