"""Random valid formula files, against sympy's evaluation over stock pint's quantities."""

import math
import random
from dataclasses import dataclass, field

import pint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support import demo

PINT = pint.UnitRegistry()

# How an engineer types each unit, and how pint spells it.
UNITS = {
    "ratio": {"-": "", "%": ""},
    "energy": {"kWh": "kWh", "Wh": "Wh", "MJ": "MJ", "Btu": "Btu_it"},
    "power": {"kW": "kW", "W": "W", "MJ/d": "MJ/day"},
    "time": {"h": "hour", "min": "minute", "d": "day"},
    "area": {"m²": "m**2", "cm2": "cm**2"},
    "length": {"m": "m", "mm": "mm"},
    "flux": {"W/m²": "W/m**2", "kWh/m2d": "kWh/(m**2*day)"},
    "loss": {"W/m²K": "W/(m**2*K)", "kJ/h cm2 K": "kJ/(hour*cm**2*K)"},
    "rise": {"K": "K", "mK": "mK"},
    "temperature": {"°C": "degC", "degF": "degF"},
}
SORTS = [sort for sort in UNITS if sort != "temperature"]
# Every rule keeps its result positive, so no comparison with sympy suffers from cancellation.
RULES = {
    "ratio": [
        "{energy}/{energy}",
        "{power}*{time}/{energy}",
        "exp(-1/(1 + {ratio}))",
        "log(2 + {ratio})",
        "{ratio}^2",
        "2**(1/(1 + {ratio}))",
        "kelvin({temperature})/{rise}",
        "2.5",
    ],
    "energy": ["{power}*{time}"],
    "power": ["{energy}/{time}", "{flux}*{area}"],
    "time": ["{energy}/{power}", "{energy}/{area}/{flux}"],
    "area": ["{length}**2", "{power}*{flux}^-1"],
    "length": ["sqrt({area})"],
    "flux": ["{loss}*{rise}"],
    "loss": ["{flux}/{rise}"],
    "rise": ["Abs(temperature_0 - temperature_1)"],
}
COMMON = [
    "{same} + {same}",
    "{ratio}*{same}",
    "Min({same}, {same})",
    "Max({same}, {same}, {same})",
    "3*SORT_0 - (SORT_0 - SORT_1)",
    "Piecewise(({same}, energy_0 > energy_1), ({same}, True))",
    "Piecewise(({same}, temperature_0 <= temperature_1), ({same}, True))",
]
FUNCTIONS = {
    "Min": min,
    "Max": max,
    "Abs": abs,
    "sqrt": lambda x: x**0.5,
    "exp": lambda x: math.exp(float(x)),
    "log": lambda x: math.log(float(x)),
    "kelvin": lambda T: T,
}


@dataclass
class RandomMethod:
    units: dict = field(default_factory=dict)
    sorts: dict = field(default_factory=dict)
    formulas: dict = field(default_factory=dict)

    def add(self, draw, name, sort):
        self.units[name] = draw(st.sampled_from(sorted(UNITS[sort])))
        self.sorts[name] = sort

    def expression(self, draw, sort, depth):
        if depth == 0 or sort == "temperature":
            return draw(st.sampled_from([n for n, own in self.sorts.items() if own == sort]))
        text = draw(st.sampled_from(RULES[sort] + COMMON)).replace("SORT", sort)
        while "{" in text:
            start, end = text.index("{"), text.index("}")
            wanted = text[start + 1 : end].replace("same", sort)
            inner = self.expression(draw, wanted, draw(st.integers(0, depth - 1)))
            text = f"{text[:start]}({inner}){text[end + 1 :]}"
        return text

    def load(self):
        lines = [
            f'{name}: {{unit: "{unit}"'
            + (f', expr: "{self.formulas[name]}"}}' if name in self.formulas else "}")
            for name, unit in self.units.items()
        ]
        return demo("\n".join(reversed(lines)))

    def pint_unit(self, name):
        return UNITS[self.sorts[name]][self.units[name]]


@st.composite
def methods(draw):
    method = RandomMethod()
    for sort in UNITS:
        for number in range(2):
            method.add(draw, f"{sort}_{number}", sort)
    for number in range(draw(st.integers(1, 5))):
        sort = draw(st.sampled_from(SORTS))
        method.formulas[f"y{number}"] = method.expression(draw, sort, 3)
        method.add(draw, f"y{number}", sort)
    return method


def inputs_of(method, seed):
    rng = random.Random(seed)
    return {
        name: PINT.Quantity(rng.uniform(0.5, 90), method.pint_unit(name))
        for name in method.units
        if name not in method.formulas
    }


def by_sympy(expr, values):
    symbols = sorted(expr.free_symbols, key=str)
    function = sympy.lambdify(symbols, expr, modules=[FUNCTIONS, "math"], dummify=True)
    return PINT.Quantity(function(*(values[str(s).removeprefix("demo.")] for s in symbols)))


@settings(max_examples=80)
@given(methods(), st.integers())
def test_the_engine_agrees_with_sympy_over_pint_quantities(method, seed):
    registry, inputs = method.load(), inputs_of(method, seed)
    targets = [f"demo.{name}" for name in method.formulas]
    result = registry.evaluate(targets, {name: q.magnitude for name, q in inputs.items()})
    # In kelvin, pint lets temperatures be scaled and reordered as sympy likes.
    values = {n: q.to("K") if method.sorts[n] == "temperature" else q for n, q in inputs.items()}
    for name, text in method.formulas.items():
        parsed_by_sympy = sympy.parse_expr(text.replace("^", "**"))
        for expr in (registry[f"demo.{name}"].expr, parsed_by_sympy):
            values[name] = by_sympy(expr, values).to(method.pint_unit(name))
            assert result[name] == pytest.approx(values[name].magnitude, rel=1e-9)


@settings(max_examples=60)
@given(methods(), st.integers())
def test_no_result_depends_on_the_units_of_the_inputs(method, seed):
    registry, inputs, rng = method.load(), inputs_of(method, seed), random.Random(seed)
    targets = [f"demo.{name}" for name in method.formulas]
    as_text, as_pint = {}, {}
    for name, quantity in inputs.items():
        typed, spelt = rng.choice(sorted(UNITS[method.sorts[name]].items()))
        as_pint[name] = quantity.to("percent" if typed == "%" else spelt)
        as_text[name] = f"{as_pint[name].magnitude!r} {typed}"
    expected = registry.evaluate(targets, {name: q.magnitude for name, q in inputs.items()})
    for supplied in (as_text, as_pint):
        assert dict(registry.evaluate(targets, supplied)) == pytest.approx(dict(expected), rel=1e-9)
