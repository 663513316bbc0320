"""Symbols, units, functions and line breaks."""

import re
from xml.etree import ElementTree

import pytest
from support import demo

from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.errors import Notice
from heatkpi.language import syntax
from heatkpi.language.functions import FUNCTIONS
from heatkpi.language.units import read_unit
from heatkpi.operations import ELEMENTARY
from heatkpi.typeset import tree
from heatkpi.typeset.amounts import amount, unit_math
from heatkpi.typeset.breaking import fitted, width_of
from heatkpi.typeset.latex import latex
from heatkpi.typeset.mathml import mathml
from heatkpi.typeset.notation import Notation, symbol_notices
from heatkpi.typeset.omml import omml
from heatkpi.typeset.plain import plain
from heatkpi.typeset.steps import with_slots, with_values
from heatkpi.typeset.symbols import from_latex
from heatkpi.typeset.tree import Matrix, walk


def notation_of(registry, name="demo"):
    return Notation(registry._library.catalogue([name]), name)


@pytest.mark.parametrize(
    ("declaration", "expected"),
    [
        ("eta_sol_sh: {}", r"\eta_{\text{sol,sh}}"),
        ("Qdot_H: {}", r"\dot{Q}_{\mathrm{H}}"),
        ("Delta_T: {}", r"\Delta T"),
        ("T1: {}", "T_{1}"),
        ("h_j: {}", "h_{j}"),
        ("load_profile: {choices: [M, L]}", r"\text{load profile}"),
        ("mode_c_j: {choices: [M, L]}", r"\mathrm{mode}_{\text{c,}j}"),
        ("is_used_point: {choices: [false, true]}", r"\chi_{\text{used,point}}"),
        ("heats: {choices: [false, true]}", r"\chi_{\mathrm{heats}}"),
        ("heat_loss: {unit: kWh_th/a}", r"Q_{\text{heat,loss}}"),
        ("standby_power: {unit: W}", r"P_{\text{standby,power}}"),
        ("water_flow: {unit: l/s}", r"\dot{V}_{\text{water,flow}}"),
        ("running_cost: {unit: EUR/a}", r"x_{\text{running,cost}}"),
        ("fsav_el: {}", r"\mathrm{fsav}_{\mathrm{el}}"),
        ("price: {}", r"\mathrm{price}"),
        (r"x: {symbol: 'P_h(T_j)'}", r"P_{\mathrm{h}}\text{(}T_{j}\text{)}"),
        (r"x: {symbol: '$\bar{\theta}_\mathrm{e}$'}", r"\bar{\theta}_{\mathrm{e}}"),
        (r"x: {symbol: 'Q/A'}", r"[Q\text{/}A]"),
        (r"nN: {symbol: '\frac{n_j}{N}'}", r"\left[\frac{n_{j}}{N}\right]"),
        (r"x: {symbol: '\sqrt{A}'}", r"\sqrt{A}"),
        (r"x: {symbol: 'Q_\text{heat pump}'}", r"Q_{\mathrm{heat}\,\mathrm{pump}}"),
        (r"x: {symbol: '\mathrm{Q_j}'}", r"\mathrm{Q}_{j}"),
        (r"x: {symbol: '\dot mc'}", r"\dot{m}c"),
        (r"x_1: {symbol: '\input{secret}'}", "x_{1}"),
        (r"x_1: {symbol: 'a_{b'}", "x_{1}"),
    ],
)
def test_a_symbol_is_the_declared_one_or_comes_from_the_name(declaration, expected):
    symbol = notation_of(demo(declaration)).symbol(f"demo.{declaration.partition(':')[0]}")
    assert latex(symbol) == expected


@pytest.mark.parametrize(
    ("symbol", "words"),
    [
        (r"'\vec{v}'", r"has \vec, which cannot be typeset"),
        (r"'\sqrt[3]{V}'", r"has \sqrt[, which cannot be typeset"),
        (r"'\frac{a}'", "is not complete"),
        ("'a_{b'", "is not complete"),
        ("a_b_c", "two subscripts"),
        (r'"\theta"', "a backslash gives in double quotes"),
        (r"'\mathbf{Q}'", r"has \mathbf, and documents show it in the usual font"),
        ("y", "looks like another"),
    ],
)
def test_check_and_docs_tell_of_a_symbol_that_is_not_shown_as_written(symbol, words, tmp_path):
    registry = demo(f"x: {{symbol: {symbol}}}\ny: {{expr: 2*x}}")
    with pytest.warns(Notice, match=f"the symbol of x .*{re.escape(words)}"):
        registry.docs(tmp_path / "docs", to="md")
    assert [words in notice for notice in registry.check().notices if "symbol" in notice] == [True]


def test_quantities_that_would_look_alike_are_told_apart():
    quantities = """
        a: {symbol: Q_1}
        b: {symbol: Q_1}
        T1: {}
        T_1: {}
        W_hp: {}
        W: {boundaries: [hp, all]}
    """
    notation = notation_of(demo(quantities, "boundaries: {hp: {}, all: {}}"))
    ids = notation.catalogue.methods["demo"].quantities
    assert len({latex(notation.symbol(id)) for id in ids}) == len(ids) == 7


def test_every_shipped_symbol_is_read_and_kept(registry):
    for name in registry.methods:
        notation = notation_of(registry, name)
        assert symbol_notices(registry.method(name)) == []
        for id, quantity in registry.method(name).quantities.items():
            if quantity.symbol and id.count(".") == 1:
                assert notation.symbol(id).body == from_latex(quantity.symbol), id


def test_boundary_method_and_variant_mark_a_symbol(registry):
    assert plain(notation_of(registry, "task48").symbol("task48.PER.C")) == "PER_NRE,C"
    solarbin = notation_of(registry, "solarbin")
    assert plain(solarbin.symbol("ecodesign.SEER_limit")) == "SEER_limit^ecodesign"
    assert plain(solarbin.equation("solarbin.fsav_el")) == "f_sav,el = 1 − E_tot/E_tot^ref"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("kWh_th/a", "kWh_th/a"),
        ("W/m2K", "W/(m²·K)"),
        ("degC", "°C"),
        ("EUR/kWh_el", "€/kWh_el"),
        ("1/a", "1/a"),
        ("kWh_th/kWh_fuel", "kWh_th/kWh_fuel"),
        ("-", "–"),
    ],
)
def test_units_are_written_as_on_paper(typed, expected):
    assert plain(unit_math(read_unit(typed))) == expected


def test_a_fraction_is_shown_in_percent():
    assert plain(amount(-0.925, read_unit("%"))) == "−92.5 %"


CALLS = {
    "Min(x, 1) + Max(x, 1)": "min(x, 1) + max(x, 1)",
    "sin(x) + cos(x) + tan(x) + sign(x)": "sin(x) + cos(x) + tan(x) + sgn(x)",
    "sinh(x) + cosh(x) + tanh(x) + Mod(x, 2)": "sinh(x) + cosh(x) + tanh(x) + mod(x, 2)",
    "asin(x)/acos(x)": "(arcsin(x))/(arccos(x))",
    "atan(x)/atan2(x, 2)": "(arctan(x))/(atan2(x, 2))",
    "Abs(x) + exp(x) + sqrt(x) + floor(x) + ceiling(x)": "|x| + exp(x) + √(x) + ⌊x⌋ + ⌈x⌉",
    "log(x) + log(x, 2) + round(x, 1)": "ln(x) + log_2(x) + round(x, 1)",
    "Piecewise((1, Eq(x, 1)), (2, True))": "{1 if x = 1; 2 otherwise}",
    "Or(And(Ne(x, 1), Lt(x, 2)), Le(x, 3))": "(x ≠ 1 and x < 2) or x ≤ 3",
    "Implies(Gt(x, 1), Not(Ge(x, 2)))": "x > 1 ⇒ not (x ≥ 2)",
    "Equivalent(given(x), defined(x))": "given(x) ⇔ defined(x)",
    "celsius(kelvin(T)) > T": "celsius(kelvin(T)) > T",
    "rank(c) + reference(x + 1)*under(reference, x)**2": "rank(c) + (x^ref + 1) · (x^ref)^2",
    "2*flow(A, B)": "2 · x",
    "root(x - 1, x, 0, 2, pick='largest')": "root(x − 1, x, 0, 2; the largest)",
    "sum(s, where=s > 1)*mean(s)": "(Σ_(k; s > 1) s) · mean_k(s)",
    "minimum(s, k) + maximum(s) + count(s > 1)": "min_k(s) + max_k(s) + count_k(s > 1)",
    "any(s > 1) and all(cumsum(s) > 1)": "any_k(s > 1) and all_k(cumsum_k(s) > 1)",
    "mean(previous(s, 1)*previous(x, 0, k))": "mean_k(s[k − 1; start 1] · x[k − 1; start 0])",
    "first(s, position(k) == length(k))": "first_k(s, position(k) = length(k))",
    "quantile(s, x, s) + at(s + 1, 'A')": "quantile_k(s, x, s) + (s + 1)[A]",
    "interp(x, s, s, above='extend', axis=k)": "interp(x, s, s; extended above; along k)",
    "lookup(x, s, s, ends='hold', order='any')": "lookup(x, s, s; ends held; sorted)",
    "interp2(x, x, s, u, s*u)": "interp2(x, x, s, u, s · u)",
    "sum(binned(s, s, u, ends='drop'))": "Σ binned(s, s, u; ends dropped)",
    "classify(x, s, otherwise='C')": "classify(x, s; otherwise “C”)",
}
_SHOWN_ABOVE = ("log", "sqrt", "asin", "acos", "atan")
CALLS |= {f"{name}(x)": f"{name}(x)" for name in ELEMENTARY if name not in _SHOWN_ABOVE}
TRENDS = {
    "nondecreasing(x + 1, x)": "x + 1 never falls with rising x",
    "nonincreasing(-x, x)": "−x never rises with rising x",
    "increasing(x, x)": "x rises with rising x",
    "decreasing(-x, x)": "−x falls with rising x",
}


def test_every_function_of_the_language_is_typeset():
    quantities = "x: {}\nT: {unit: degC}\nc: {choices: [p, q]}\ns: {axes: k}\nu: {axes: m}\n"
    quantities += "".join(f'y{n}: {{expr: "{text}"}}\n' for n, text in enumerate(CALLS))
    rest = "axes: {k: {labels: [A, B]}, m: {}}\ncomponents: {A: a, B: b}\n"
    rest += (
        "flows: [{from: A, to: B, quantity: x}]\nvariants: {reference: {set: {x: 1}}}\nclaims:\n"
    )
    rest += "".join(f"  t{n}: {text}\n" for n, text in enumerate(TRENDS))
    notation = notation_of(demo(quantities, rest))
    method = notation.catalogue.methods["demo"]
    trees = [q.definition.tree for q in method.quantities.values() if q.definition]
    trees += [claim.statement.tree for claim in method.claims.values()]

    assert [plain(notation.formula(tree)) for tree in trees] == [*(CALLS | TRENDS).values()]
    nodes = (node for tree in trees for node, _ in syntax.walk(tree))
    assert {node.function for node in nodes if isinstance(node, syntax.Call)} == set(FUNCTIONS)


def test_every_option_of_a_function_has_words():
    notation = notation_of(demo("x: {}"))
    for function in FUNCTIONS.values():
        for key, words in function.keywords.items():
            for word in words if isinstance(words, tuple) else ():
                call = syntax.Call("interp", (syntax.Name("demo.x"),), ((key, syntax.Text(word)),))
                assert word[:3] in plain(notation.formula(call)).replace("held", "hold").replace(
                    "sorted", "any"
                )


def test_a_table_is_cases_and_equal_entries_share_a_line():
    quantities = """
        c: {choices: [p, q, r]}
        x: {unit: kW}
        y: {unit: kW, by: c, values: {"p, r": 2*x, q: 5}}
    """
    equation = plain(notation_of(demo(quantities)).equation("demo.y"))
    assert equation == "y = {2 · x if c ∈ {“p”, “r”}; 5 kW if c = “q”}"


def test_a_list_of_lists_is_a_matrix_with_the_labels_of_its_axes():
    quantities = "y: {axes: [k, m], value: [[1, 20.5, 3], [400, 5, 6]]}"
    notation = notation_of(demo(quantities, "axes: {k: {labels: [A, B]}, m: {labels: [p, q, r]}}"))
    equation = notation.equation("demo.y")

    def rows(math):
        tables = ElementTree.fromstring(mathml(math)).iterfind(".//{*}mtable")
        innermost = (each for each in tables if each.find(".//{*}mtable") is None)
        return [["".join(cell.itertext()) for cell in row] for each in innermost for row in each]

    assert rows(equation) == [
        ["", "“p”", "“q”", "“r”"],
        ["“A”", "1", "20.5", "3"],
        ["“B”", "400", "5", "6"],
    ]
    assert r"\begin{array}{rrrr}" in latex(equation)
    assert omml(equation).count("<m:mr>") == 3
    assert rows(fitted(equation, 11))[1::3] == [
        ["“A”", "1", "…"],
        ["“A”", "…", "20.5", "…"],
        ["“A”", "…", "3"],
    ]


def test_a_long_list_of_numbers_is_broken_into_columns():
    values = [10 ** (n % 4) + n for n in range(23)]
    notation = notation_of(demo(f"y: {{axes: k, value: {values}}}", "axes: {k: {}}"))
    broken = fitted(notation.equation("demo.y"), 25)
    (matrix,) = (node for node in walk(broken) if isinstance(node, Matrix))
    assert width_of(broken) <= 25
    assert len(matrix.rows) > 1
    assert " ".join(plain(cell) for row in matrix.rows for cell in row).split() == [
        *(f"{value}," for value in values[:-1]),
        str(values[-1]),
    ]


def test_numbers_go_in_with_units_and_the_brackets_that_they_need():
    quantities = "P: {unit: kW}\ny: {unit: kW**2, expr: P**2 - P*reference(P) + (P + P)*P}"
    notation = notation_of(demo(quantities, "variants: {reference: {set: {P: 1}}}"))
    plan = make_plan(notation.catalogue, Request(("demo.y",), supplied=frozenset({"demo.P"})))
    (index,) = plan.targets

    values = with_values(notation, plan, index, lambda n: -1.0 if plan.steps[n].overlays else 3.0)
    slots = re.findall(r'data-brackets="(\w+)"', mathml(with_slots(notation, plan, index)))

    assert plain(values) == "(3 kW)^2 − 3 kW × (−1 kW) + (3 kW + 3 kW) × 3 kW"
    assert slots == ["compound", "negative", "negative", "never", "negative", "negative"]


def test_a_link_wraps_the_symbol_and_its_address_is_escaped(registry):
    equation = notation_of(registry, "tsm").equation("tsm.x_sh")
    page = ElementTree.fromstring(mathml(equation, link=lambda id: f'"&{id}' * (id != "tsm.x_sh")))
    assert [a.get("href") for a in page.findall(".//{*}a")] == ['"&tsm.GTY', '"&tsm.Q_H']


@pytest.mark.parametrize(("width", "widest"), [(32, 32), (19, 25)])
def test_every_shipped_formula_fits_a_page_and_nearly_a_phone(registry, width, widest):
    for name in registry.methods:
        notation = notation_of(registry, name)
        for id in registry.method(name).quantities:
            assert width_of(fitted(notation.equation(id), width)) <= widest, id


def test_a_broken_denominator_stands_in_brackets():
    terms = tree.joined(map(tree.Letter, "abcdefgh"), tree.Sign("+", tree.Level.SUM))
    fraction = tree.Fraction(tree.Letter("x"), terms)
    assert fitted(fraction, 40) == fraction
    below = fitted(fraction, 8).below
    assert (type(below), type(below.body)) == (tree.Fenced, tree.Lines)


def test_a_term_that_must_be_broken_opens_a_line():
    names = "".join(f"{name}: {{}}\n" for name in "abcdefghij")
    notation = notation_of(demo(names + "y: {expr: a + 2*b*c*d*e*f*g*h*i*j}"))
    first, second, *_ = fitted(notation.equation("demo.y"), 11).lines
    assert (plain(first), plain(second).split()[:4]) == ("y = a", ["+", "2", "·", "b"])
