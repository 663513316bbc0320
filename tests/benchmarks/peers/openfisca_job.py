"""tsm.eta_wh_pack in OpenFisca, with its tables looked up by `take`.

It has a variable for each of the method's formulas that varies by case.
"""

import json
import sys
import time

import numpy as np

YEAR = "2024"
TABLES = {
    "Q_ref": [5.845, 11.655, 19.07, 24.53, 46.76, 93.52],
    "f_profile": [0, 0.92, 1.38, 1.64, 2.43, 3.56],
    "a": [-0.22, -0.52, 1.17],
    "b": [1.93, 1.94, 0.59],
    "c": [0.55, 0.60, 0.83],
    "d": [0.36, 0.28, 0.50],
    "f_tank": [1.20, 1.15, 1.10, 1.05, 1.00],
}
ARRAYS = {name: np.array(cells, np.float32) for name, cells in TABLES.items()}
CHOICES = {
    "climate": ["average", "colder", "warmer"],
    "load_profile": ["M", "L", "XL", "XXL", "XXXL", "XXXXL"],
    "tank_class": ["A", "B", "C", "D", "E"],
}


def cell(table, choice, package, period):
    return ARRAYS[table].take(np.asarray(package(choice, period)))


def Q_wh_sol(package, period):
    return 0.6 * 366 * (cell("Q_ref", "load_profile", package, period) + 1.09)


def x_wh(package, period):
    return package("GTY", period) / package("Q_wh_sol", period)


def a_wh(package, period):
    return cell("a", "climate", package, period)


def slope(package, period):
    b, d = (cell(table, "climate", package, period) for table in "bd")
    return b + d * cell("f_profile", "load_profile", package, period)


def x_held(package, period):
    a, x = package("a_wh", period), package("x_wh", period)
    return np.where(a < 0, np.minimum(x, -package("slope", period) / (2 * a)), x)


def f_curve_wh(package, period):
    a, b, x = (package(name, period) for name in ("a_wh", "slope", "x_held"))
    return a * x**2 + b * x + cell("c", "climate", package, period)


def f_sol_wh(package, period):
    return np.clip(package("f_curve_wh", period), 1, 4.5)


def eta_sol_wh(package, period):
    return package("f_sol_wh", period) * cell("f_tank", "tank_class", package, period)


def eta_wh_pack(package, period):
    return package("eta_sol_wh", period) * package("eta_wh", period)


FORMULAS = (Q_wh_sol, x_wh, a_wh, slope, x_held, f_curve_wh, f_sol_wh, eta_sol_wh, eta_wh_pack)


def rating():
    """A function from arrays of inputs to the answers."""
    from openfisca_core.entities import build_entity
    from openfisca_core.indexed_enums import Enum
    from openfisca_core.periods import DateUnit, period
    from openfisca_core.simulations import SimulationBuilder
    from openfisca_core.taxbenefitsystems import TaxBenefitSystem
    from openfisca_core.variables import Variable

    entity = build_entity("package", "packages", "A solar package", is_person=True)
    system, year = TaxBenefitSystem([entity]), period(YEAR)

    def add(name, **attributes):
        common = {"value_type": float, "entity": entity, "definition_period": DateUnit.YEAR}
        system.add_variable(type(name, (Variable,), common | attributes))

    add("GTY")
    add("eta_wh")
    for name, words in CHOICES.items():
        values = Enum(name, {word: word for word in words})
        add(name, value_type=Enum, possible_values=values, default_value=values[words[0]])
    for formula in FORMULAS:
        add(formula.__name__, formula=formula)

    def rate(cases):
        simulation = SimulationBuilder().build_default_simulation(system, len(cases["GTY"]))
        for name, values in cases.items():
            simulation.set_input(name, year, values)
        return simulation.calculate("eta_wh_pack", year)

    return rate


def main(file, manner):
    cases, rate = dict(np.load(file)), rating()
    batches = [cases]
    if manner == "one by one":
        count = len(cases["GTY"])
        batches = [{name: own[n : n + 1] for name, own in cases.items()} for n in range(count)]
    print(json.dumps(np.concatenate([*map(rate, batches)]).tolist()), flush=True)
    for _ in sys.stdin:
        start = time.process_time()
        for batch in batches:
            rate(batch)
        print((time.process_time() - start) / len(batches), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
