"""What the document of a method says."""

import re
from collections import defaultdict

import pytest
from support import demo, load_files

from heatkpi.language.functions import COMPARING, FUNCTIONS, TRENDS
from heatkpi.model.objects import UNCONFIRMED
from heatkpi.operations import ELEMENTARY
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import all_anchors, every_block, plain_text
from heatkpi.publish.documents.method import method_document
from heatkpi.publish.documents.structure import EXPLAINED
from heatkpi.review.report import ClaimResult
from heatkpi.typeset.plain import plain

METHODS = ["ecodesign", "solarbin", "task48", "tdhp", "trihp", "tsm"]


def document_of(registry, name="demo", verdicts=None):
    return method_document(registry._library.catalogue([name]), name, verdicts)


@pytest.fixture(scope="module")
def shipped(registry):
    """Only the claims of tsm are tried, since the others take long."""
    tested = defaultdict(lambda: ClaimResult("", "tested", "holds", 1))
    return {
        name: document_of(registry, name, None if name == "tsm" else tested) for name in METHODS
    }


def within(document, anchor):
    (section,) = (b for b, _ in every_block(document.sections) if anchor in blocks.anchors_of(b))
    return [block for block, _ in every_block(section.blocks)]


def equations(found):
    return [plain(block.math) for block in found if isinstance(block, blocks.Equation)]


def notes(found):
    return [(each.label, plain_text(each.text)) for each in found if isinstance(each, blocks.Note)]


def rows(found):
    tables = (block for block in found if isinstance(block, blocks.Table))
    return [[*map(plain_text, row)] for table in tables for row in (table.head, *table.rows)]


@pytest.mark.parametrize("name", METHODS)
def test_everything_that_a_method_declares_has_one_place(registry, shipped, name):
    method, anchors = registry.method(name), all_anchors(shipped[name])
    kinds = {"variant": method.variants, "claim": method.claims, "erratum": method.errata}
    wanted = [
        f"{k}:{id}" for k, ids in (kinds | {"example": method.examples}).items() for id in ids
    ]
    assert len(anchors) == len(set(anchors))
    assert {*method.quantities, *wanted} <= set(anchors)
    assert [note for note in notes(within(shipped[name], "examples")) if note[0] == "Fails"] == []


def test_formulas_have_their_numbers_in_the_source_and_others_are_marked(shipped):
    # Abrecht 2024, section 2. It prints E_sol = 0 without a number.
    found = [b for b in within(shipped["tsm"], "formulas") if isinstance(b, blocks.Equation)]
    assert [each.number for each in found] == ["1", "2", "3", "R1", "4", "6"]
    assert equations(found[:2]) == [
        "η_hyb = Q_load,tot/(E_nonsol + E_sol)",
        "Q_load,tot = Q_nonsol + Q_sol",
    ]


def test_a_where_list_has_each_symbol_with_its_unit_and_clause(shipped):
    (where,) = (b for b in within(shipped["tsm"], "tsm.Q_H") if isinstance(b, blocks.Where))
    assert [(plain_text(symbol), plain_text(text)) for symbol, text in where.rows] == [
        ("Q_H", "Reference yearly heating demand, in kWh_th/a"),
        ("P_design", "Design load for heating, in kW_th [see\u00a0Formula\u00a0(11)]"),
        ("H_HE", "Yearly equivalent active mode hours, in h/a (see\u00a08.1)"),
    ]


def test_a_formula_that_boundaries_share_stands_once(shipped):
    task48 = shipped["task48"]
    assert equations(within(task48, "task48.PER.DHW")) == ["PER_NRE,b = Q_use,b/PE_NRE,b"]
    sides = [text.partition(" =")[0] for text in equations(within(task48, "task48.s_PS.C"))]
    assert sides == ["s_PS,sys", "s_PS,b", "s_PS,SH", "s_PS,DHW"]


def test_neighbouring_tables_by_one_choice_become_one(shipped):
    # Abrecht 2024, Figure 2.
    assert rows(within(shipped["tsm"], "tsm.b_sh")) == [
        ["climate", "a_sh", "b_sh", "c_sh"],
        ["average", "0.00", "0.50", "1"],
        ["colder", "0.00", "0.61", "1"],
        ["warmer", "0.17", "0.23", "1"],
    ]


def test_tables_of_every_shape_keep_each_value_in_its_place():
    quantities = """
        c: {choices: [p, q]}
        d: {choices: [u, v]}
        nested: {unit: "%", by: [c, d], values: {p: 1 %, q: {u: 2 %, v: undefined}}}
        spread: {axes: k, by: c, values: {p: 7, q: [1, 2]}}
        x: {expr: nested}
        grid: {axes: [k, m], value: [[1, 2, 3], [4, 5, 6]]}
        y: {expr: nested}
        ragged: {axes: [k, m], value: [9, [4, 5, 6]]}
        z: {expr: nested}
        uneven: {axes: m, by: c, values: {p: [1, 2, 3], q: [4]}}
    """
    document = document_of(demo(quantities, "axes: {k: {labels: [A, B]}, m: {}}"))

    def table(name):
        return ["|".join(row) for row in rows(within(document, f"demo.{name}"))]

    assert table("nested") == ["c|d|nested in %", "p|any|1", "q|u|2", "q|v|undefined"]
    assert table("spread") == ["k|spread, p|spread, q", "A|7|1", "B|7|2"]
    assert table("grid") == ["k|grid, m 1|grid, m 2|grid, m 3", "A|1|2|3", "B|4|5|6"]
    assert table("ragged")[1:] == ["A|9|9|9", "B|4|5|6"]
    assert table("uneven")[1:] == ["1|1|4", "2|2|–", "3|3|–"]


def test_a_refuted_claim_shows_its_case(shipped):
    found = notes(within(shipped["tsm"], "claim:tsm.efficiencies_multiply.with_pump"))
    assert [label for label, _ in found] == ["Proved", "Refuted", "Source"]
    case = dict(re.findall(r"(\w+)\s=\s([\d.]+)", found[1][1]))
    heat, sun, efficiency = (float(case[name]) for name in ("Q_nonsol", "Q_sol", "η_nonsol"))
    assert "under the variant “with pump”" in found[1][1]
    assert float(case["η_hyb"]) == pytest.approx(
        100 * (heat + sun) / (100 * heat / efficiency + 50)
    )


def test_each_erratum_says_that_nobody_has_confirmed_it(registry, shipped):
    for id in registry.method("tsm").errata:
        assert UNCONFIRMED in [text for _, text in notes(within(shipped["tsm"], f"erratum:{id}"))]


def test_an_example_sets_the_printed_results_beside_ours(shipped):
    head, first, *_ = rows(within(shipped["tsm"], "example:tsm.table1"))
    assert head[2:] == ["Q_wh,sol in kWh_th/a, stated", "Q_wh,sol in kWh_th/a, calculated"]
    assert first[:3] == ["1", "M", "1523"]
    assert float(first[3]) == pytest.approx(0.6 * 366 * (5.845 + 1.09), abs=0.5)


def test_the_series_of_an_example_stand_in_a_table():
    rest = """
        axes: {bin: {}}
        examples:
          e:
            inputs: {k: 2, x: [1, 2, 3, 4, 5, 6, 7]}
            expect: {y: [2, 4, 6, 8, 10, 12, 14], z: 56}
    """
    quantities = "k: {}\nx: {axes: bin}\ny: {axes: bin, expr: k*x}\nz: {expr: sum(y)}"
    found = rows(within(document_of(demo(quantities, rest)), "example:demo.e"))
    assert (found[0], found[7], found[9][2]) == (["bin", "x", "y, result"], ["7", "7", "14"], "56")


def test_a_meaning_names_its_axis_once():
    quantities = """
        a: {title: Monthly heat, axes: month}
        b: {title: Heat in the month, axes: [month, room]}
        c: {axes: month}
        y: {title: All, expr: "sum(a + b + c, month, room)"}
    """
    document = document_of(demo(quantities, "axes: {month: {}, room: {}}"))
    (where,) = (b for b in within(document, "demo.y") if isinstance(b, blocks.Where))
    assert [plain_text(text) for _, text in where.rows[1:]] == [
        "Monthly heat",
        "Heat in the month, by room",
        "c, by month",
    ]


def paragraphs(found):
    texts = (plain_text(each.text) for each in found if isinstance(each, blocks.Paragraph))
    return [text.replace("\u00a0", " ") for text in texts]


def test_many_inputs_stand_in_a_table_and_only_once():
    names = [f"x{n}" for n in range(1, 10)]
    given = ", ".join(f"{name}: {name[1]}" for name in names[:8])
    rest = f"""
        examples:
          first: {{inputs: {{{given}, x9: 9}}, expect: {{y: 45}}}}
          again: {{inputs: {{{given}, x9: 0}}, expect: {{y: 36}}}}
          fewer: {{inputs: {{{given}}}, expect: {{y: 37}}}}
        claims: {{small: {{statement: y < 0}}}}
    """
    quantities = "".join(f"{name}: {{}}\n" for name in names[:8]) + "x9: {default: 1}\n"
    document = document_of(demo(f"{quantities}y: {{expr: {' + '.join(names)}}}", rest))
    assert ["|".join(row) for row in rows(within(document, "example:demo.first"))[1:4]] == [
        "x_1|1|x_4|4|x_7|7",
        "x_2|2|x_5|5|x_8|8",
        "x_3|3|x_6|6|x_9|9",
    ]
    assert paragraphs(within(document, "examples"))[1:] == [
        "The inputs are those of 5.1, but with x_9 = 0.",
        "The inputs are those of 5.1, but without x_9.",
    ]
    assert rows(within(document, "claim:demo.small"))[0][:2] == ["Input", "Value"]


def test_an_example_shows_its_tolerance_and_what_it_leaves_out():
    rest = """
        examples:
          loose: {origin: printed, inputs: {x: 0.331}, expect: {y: {value: 66, unit: "%", tol: 1}}}
          gap: {inputs: {x: [null, 0.2]}, expect: {y: [0.2, 0.4]}}
    """
    quantities = 'x: {default: 0.1}\ny: {expr: 2*x, unit: "%", range: {min: 0, max: 1}}'
    document = document_of(demo(quantities, rest))
    assert rows(within(document, "example:demo.loose"))[1][2:] == ["66", "66.2", "±1", "%"]
    assert rows(within(document, "example:demo.gap"))[1] == ["1", "not given", "20"]


def test_a_long_narrow_table_goes_on_beside_itself():
    quantities = f"t: {{axes: k, value: {list(range(101, 117))}}}\ny: {{expr: sum(t)}}"
    found = rows(within(document_of(demo(quantities, "axes: {k: {}}")), "demo.t"))
    assert (found[1], found[-1]) == (
        ["1", "101", "7", "107", "13", "113"],
        ["6", "106", "12", "112", "", ""],
    )


def test_a_stated_column_stays_beside_the_calculated_one(shipped):
    for document in shipped.values():
        for table in (b for b in within(document, "examples") if isinstance(b, blocks.Table)):
            heads = [*map(plain_text, table.head)]
            stated = sum(head.endswith(", stated") for head in heads)
            assert stated == sum(head.endswith(", calculated") for head in heads)


def test_names_in_a_description_lead_to_their_clauses():
    rest = """
        description: 'See the example a_b, the finding a_b and v_w of "Part 1", but not a_b.'
        variants: {v_w: {set: {x: 1}}}
        errata: {a_b: {title: Odd}}
        examples: {a_b: {inputs: {x: 1}, expect: {y: 2}}}
    """
    assert paragraphs(within(document_of(demo("x: {}\ny: {expr: 2*x}", rest)), "scope")) == [
        "See the example 7.1, the finding 6.1 and “v w” of “Part 1”, but not a_b."
    ]


def test_flows_in_a_sum_have_neither_brackets_nor_a_zero():
    rest = """
        components: {A: a, B: b, C: c}
        flows: [{from: A, to: B, quantity: p}, {from: A, to: B, quantity: q}]
    """
    quantities = """
        p: {}
        q: {}
        y: {expr: "flow(B, C) + flow(A, B) - flow(A, B) + flow(B, C)"}
        z: {expr: "flow(B, C) - p"}
    """
    found = equations(within(document_of(demo(quantities, rest)), "formulas"))
    assert found == ["y = p + q − (p + q)", "z = 0 − p"]


def test_a_run_of_defaults_shares_one_clause(shipped):
    found = within(shipped["task48"], "task48.Q_el_CU")
    assert equations(found)[0] == "Q_SC.PS = (Σ_month Q_SC.PS,m)/t_bal"
    assert [label for label, _ in notes(found)] == ["Boundary", "Source"]


def test_a_long_table_of_formulas_is_parted_and_loses_no_entry():
    values = ", ".join(f"c{n}: x + {n}" for n in range(40))
    choices = ", ".join(f"c{n}" for n in range(40))
    quantities = f"x: {{}}\nc: {{choices: [{choices}]}}\nt: {{by: c, values: {{{values}}}}}"
    found = equations(within(document_of(demo(quantities)), "demo.t"))
    assert len(found) == 3
    assert re.findall(r"x \+ (\d+) if c = “c\1”", " ".join(found)) == [*map(str, range(40))]


def test_an_amended_method_says_so(shipped):
    amended = load_files(bonus="extends: tsm\nvariants: {cap: {set: {f_max_wh: 400 %}}}")
    tested = defaultdict(lambda: ClaimResult("", "tested", "holds", 1))
    assert ("Amended by", ("bonus.yaml",)) in document_of(amended, "tsm", tested).facts.rows
    for document in (shipped["tsm"], document_of(demo("x: {}"))):
        assert "Amended by" not in dict(document.facts.rows)


def test_an_amendments_quantity_is_not_cited_as_the_sources(cli, tmp_path):
    (tmp_path / "bonus.yaml").write_text("extends: tsm\nquantities: {twice: {expr: 2*k}}")
    cited = {n: cli(f"show tsm.{n} --cite --formulas bonus.yaml").out for n in ("twice", "k")}
    assert "bonus.yaml, an amendment to" in cited["twice"]
    assert "amendment" not in cited["k"]


def test_the_scope_tells_of_our_own_reading_in_a_variants_entry():
    variants = "variants: {other: {set: {y: {expr: 3*x, evidence: inferred}}}}"
    scope = document_of(demo("x: {}\ny: {expr: 2*x}", variants)).sections[0]
    assert "No author or committee has confirmed it" in repr(scope)


def test_what_fails_is_shown_as_failing():
    rest = """
        claims:
          positive: y > 0
          never: {statement: y > 0, when: x < x}
        examples:
          wrong: {inputs: {x: 2}, expect: {y: 5}}
          lacking: {expect: {y: 5}}
          ragged: {inputs: {x: [1, 2]}, expect: {y: [1, 2, 3]}}
    """
    document = document_of(demo("x: {}\ny: {expr: 2*x}", rest))
    assert notes(within(document, "claim:demo.positive"))[0][1].startswith("against expectation")
    assert notes(within(document, "claim:demo.never"))[0][0] == "Untested"
    assert notes(within(document, "example:demo.wrong")) == [
        ("Fails", "y is 4, but 5 is expected.")
    ]
    assert [label for label, _ in notes(within(document, "examples"))] == ["Fails"] * 3


def test_every_function_is_explained_or_known_to_all():
    known = "Min Max Piecewise Abs floor ceiling And Or Not Implies Equivalent flow"
    known += " sum mean minimum maximum"
    assert {*EXPLAINED, *known.split(), "tan", *ELEMENTARY, *COMPARING, *TRENDS} == set(FUNCTIONS)


def test_the_name_of_an_axis_keeps_its_case():
    quantities = "x: {axes: j, value: [1, 2]}\ny: {axes: T_j, value: [3, 4]}"
    document = document_of(demo(quantities, "axes: {j: {length: 2}, T_j: {length: 2}}"))
    cells = {cell for row in rows(b for b, _ in every_block(document.sections)) for cell in row}
    assert {"j", "T_j"} <= cells
    assert not {"J", "T j"} & cells
