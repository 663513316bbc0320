"""Seeded formula files that use every operation of a plan, and cases that sit on their edges."""

import json
import random
import re

from support import load_files

# The axis `row` is open. The others have their length in the file.
LENGTHS = {"point": 3, "bin": 4, "grade": 3, "row": 5}
_AXES = {
    "point": {"labels": ["A", "B", "C"]},
    "bin": {"length": 4},
    "grade": {"labels": ["A+", "A", "a"]},
    "row": {},
}
_SHAPES = [(), (), (), (), ("row",), ("row",), ("point",), ("bin",), ("bin", "point")]
_CHOICES = ["x", "X", "3XL", "=cmd", "it's */ so"]
_TITLES = ['*/ "quoted" \\', "=1+1", "two\nlines", "</script> -- ??/", "Wärme ≥ 5 %", "'; x"]
_NAMES = ["lambda", "int", "A1", "a1", "select", "R1C1", "NAN", "__proto__", "q", "i", "TRUE_"]
_NUMBERS = ["0", "1", "2", "3", "0.5", "0.1", "0.3", "1.15", "10", "100"]
_USUAL = [0.0, 1.0, 1.0, 2.0, 3.0, -1.0, 0.5, 0.1, 0.2, 0.3, 1.15, 2.675, -2.5, 115.0]

_INPUTS = {
    **{name: {} for name in ("a", "b")},
    "c": {"range": {"above": 0, "max": 200}},
    "d": {"default": 2.5},
    "e": {"default": "a + 1"},
    "kind": {"choices": dict(zip(_CHOICES, _TITLES, strict=False))},
    "mode": {"choices": ["on", "off"], "default": "on"},
    "flag": {"choices": ["false", "true"]},
    **{name: {"axes": ["row"]} for name in ("r", "s")},
    "w": {"axes": ["row"], "range": {"min": 0}, "default": 1},
    "p": {"axes": ["point"]},
    "t": {"axes": ["bin"], "order": "ascending", "default": [-1, 0.5, 2, 3]},
    "m": {"axes": ["bin", "point"]},
}
# These have a unit, so only the rules that name them read them.
_AMOUNTS = {
    "T": {"unit": "degC", "range": {"min": 0}},
    "wood": {"unit": "stere", "range": {"min": 0}},
    "price": {"unit": "CHF/kWh", "range": {"min": 0}, "default": 0.3},
    "share": {"unit": "%", "range": {"min": 0}, "default": 0.5},
}
_UNITS = {"CHF": "currency", "stere": "1500 kWh"}
_FUNCTIONS = {
    "line": {"of": ["x", "a", "slope"], "expr": "a + slope*x"},
    "capped": {"of": ["x", "y"], "expr": "Min(line(x, y, 2), d)"},
    "spread": {"of": ["x"], "expr": "maximum(x, row) - minimum(x, row)"},
}
# The method of which `demo` may have two instances.
_PART = {
    "method": "part",
    "axes": {"slot": {}, "pair": {"length": 2}},
    "quantities": {
        "k": {"range": {"min": -2, "max": 150}, "default": 3},
        "mode": {"choices": {"off": "Switched off", "on": "=on"}, "default": "off"},
        "load": {"axes": "slot", "default": 1},
        "halves": {"axes": "pair", "value": [0.5, 2]},
        "y": {"expr": 'Piecewise((k, mode == "on"), (sum(k/halves) - reference(k), True))'},
        "z": {"axes": "slot", "expr": "Max(load, y)"},
    },
    "variants": {"reference": {"set": {"k": 1}}},
}
_INSTANCE_INPUTS = {"one.k": {"range": {"min": 0}, "default": 3}, "one.mode": _INPUTS["mode"]}
_OF_INSTANCES = {"one.y": (), "two.y": (), "one.z": ("point",), "two.z": ("row",)}
_FIXED = {
    "degree": {"unit": "deg", "value": 1},
    "xs": {"axes": ["point"], "value": [0, 1, 3]},
    "limits": {"axes": ["grade"], "value": [3, 1.15, 0]},
    "factor": {
        "by": "kind",
        "values": dict(zip(_CHOICES, [1, 0, -2, "undefined", 0.1], strict=True)),
    },
    "picked": {"by": "mode", "values": {"on": "a*2", "off": "b"}},
    "listed": {"axes": ["point"], "expr": ["a", "d + 1", "c"]},
}

# N is a number and C a condition on the wanted axes. N:row also runs along `row`.
# S is a single number, and L a name or a number on the wanted axes.
_NUMBER_RULES = [
    *("<N> + <N>", "<N> - <N>", "<N> - <N> + <N>", "<N>*<N>", "<N>/<N>", "<N>/(<N> - <N>)"),
    *("-<N>", "-<N>^2", "<N>^<N>", "2^-<N>", "<N>/4", "<N> - (<N> - <N>)"),
    *("Min(<N>, <N>)", "Max(<N>, <N>, <N>)", "Abs(<N>)", "exp(<N>)", "log(<N>)", "sqrt(<N>)"),
    *("sin(<N>)", "cos(<N>)", "tan(<N>)", "sinh(<N>)", "cosh(<N>)", "tanh(<N>)"),
    *("sin(<N>*90*degree)", "cos(<N>*45*degree)", "tan(<N>*90*degree)"),
    *("asin(<N>)/degree", "acos(<N>/3)/degree", "atan(<N>)/degree", "atan2(<N>, <N>)/degree"),
    *("sign(<N> - <N>)", "Mod(<N>, <N>)"),
    *("(T - 17[degF])/9[K]*<N>", "Min(wood, 750[kWh]*<N>)/1[stere]", "price*wood/1[kCHF] + 5[%]"),
    *("line(<N>, <N>, <N>)", "capped(<N>, <N>)", "spread(<N:row>)"),
    *("log(<N>, 10)", "floor(<N>*100)", "ceiling(<N>*10)", "round(<N>, 2)", "round(<N>, -1)"),
    "Piecewise((<N>, <C>))",
    "Piecewise((<N>, <C>), (<N>, True))",
    "Piecewise((<N>, <C>), (undefined, <C>), (<N>, True))",
    "Piecewise((b, given(b)), (<N>, True))",
    *("rank(kind)", "reference(<N>)", "length(row)"),
    *("sum(<N:row>, row)", "sum(<N:point>, point, where=<C:point>)", "sum(m*d, bin, point)"),
    *("mean(<N:row>, row)", "mean(<N:row>, row, where=<C:row>)", "count(<C:bin>, bin)"),
    *("minimum(<N:bin>, bin)", "maximum(<N:row>, row, where=<C:row>)"),
    *("first(<N:row>, <C:row>, row)", 'at(<N:point>, "B")', "quantile(r, <Q>, w, row)"),
    *("interp(<N>, xs, <N:point>, ends=<E>)", "interp(<N>, t, m, below=<E>, above=<E>)*0 + 1"),
    'interp(<N>, r, s, order="any", ends=<E>, where=w > 0)',
    "interp(<N>, p, listed, ends=<E>)",
    *('lookup(<N>, t, t*d, above="hold")', 'lookup(<N>, r, s, order="any", ends="hold")'),
    "interp2(a, b, t, xs, m, ends=<E>)",
]
_ON_AXES = {
    "row": ["cumsum(<N:row>, row)", "position(row)", "previous(<N:row>, <S>, row)"],
    "point": ["cumsum(<N:point>, point)", "binned(w, r, xs, ends=<B>)"],
    "bin": ["position(bin)", "binned(s, r, t, ends=<B>, where=w > 0)", "cumsum(<N:bin>, bin)"],
}
_ON_AXES["point"] += ["Piecewise((<N>, previous(<C:point>, flag, point)), (1, True))"]
_ON_AXES["bin"] += ["<N> - previous(<N:bin>, <S>, bin)"]
_ON_BOTH = ["binned(w, r, t, s, xs, ends=<B>)", "binned(w, r, xs, s, t, ends=<B>)"]
_CONDITION_RULES = [
    *(f"<N> {operator} <N>" for operator in ("<", "<=", ">", ">=", "==", "!=")),
    *("<N> - <N> > 0", "<N> < <N> <= <N>", "<C> and <C>", "<C> or <C>", "not <C>", "flag"),
    *("Implies(<C>, <C>)", "defined(<N>)", 'kind == "X"', 'mode != "on"', "given(d)"),
    *("any(<C:row>, row)", "all(<C:point>, point)", "T >= 33.8[degF]", "wood < 3[MWh]"),
]
_ROOTS = [
    'root(d^2 - c, d, -20, 20, pick="largest")',
    'root(sum(r/(1 + d)^position(row)) - b, d, -0.9, 10, scan="growth", pick="smallest")',
    "root(e*d - b, d, -50, c)",
]
# {y} is the quantity that is being defined. `p` and `s` are the unknowns.
_ROOTS_PER_PLACE = [
    ("point", "root(p^3 - listed, p, -9, 9)"),
    ("row", 'root(s^2 - w*c, s, -20, Abs(r) + 9, pick="largest")'),
    ("point", "root(p + p^3/10 - previous({y}, a, point) - xs, p, -20, 20)"),
]
# {old} is the value one place earlier along {axis}.
_CYCLES = [
    "Min(c, Max(0, {old} + <N>))",
    "{old}/2 + <N>",
    "Piecewise(({old}, <C>), (<N>, True))",
    "Piecewise((0, {old} > <L>), ({old} + <N>, True))",
    "Piecewise(({old} - <N>, defined({old})), (<L>, True))",
    "previous({old}, 1, {axis}) - {old}*<L>",
    'interp({old}, 3 - limits, limits*d, ends="hold") + <N>',
]
_NUMERICAL = [
    ("<L>*T^2/100 - wood/1000", {"T": "degF", "wood": "kWh"}),
    ("(100 - share)/(3.413*<L>) + T", {"share": "%", "T": "K"}),
]
_OPTIONS = {
    "E": ['"undefined"', '"hold"', '"extend"'],
    "B": ['"undefined"', '"hold"', '"drop"'],
    "Q": ["0", "0.4", "0.5", "1", "a"],
}


class _Writer:
    """`helpers` are the further quantities of its cycles."""

    def __init__(self, seed):
        self.rng, self.helpers = random.Random(seed), {}
        everything = _INPUTS | _FIXED
        self.numbers = {
            name: tuple(about.get("axes", ()))
            for name, about in everything.items()
            if "choices" not in about and name not in ("limits", "degree")
        }

    def expression(self, sort, axes, depth):
        """Its axes are among the given ones."""
        rng = self.rng
        if sort == "N" and (depth <= 0 or rng.random() < 0.15):
            if rng.random() < 0.15:
                return rng.choice(_NUMBERS)
            return rng.choice([name for name, own in self.numbers.items() if {*own} <= {*axes}])
        if sort == "C":
            rules = _CONDITION_RULES if depth >= 0 else _CONDITION_RULES[:6]
        else:
            rules = [rule for rule in _NUMBER_RULES if "point" in axes or ", t, m," not in rule]
            rules += 2 * [rule for axis in sorted(axes) for rule in _ON_AXES[axis]]
            rules += 4 * _ON_BOTH * ({"bin", "point"} <= {*axes})
        return self.filled(rng.choice(rules), axes, depth)

    def filled(self, rule, axes, depth):
        rng = self.rng

        def drawn(found):
            wanted, axis = found[1], found[2]
            if wanted in _OPTIONS:
                return rng.choice(_OPTIONS[wanted])
            if wanted in "SL":
                return f"({self.expression('N', axes if wanted == 'L' else (), 0)})"
            if not axis:
                return f"({self.expression(wanted, axes, depth - 1)})"
            inner = self.expression("N", {*axes, axis}, depth - 1)
            series = rng.choice([name for name, own in self.numbers.items() if own == (axis,)])
            return f"({inner} {'<=' if wanted == 'C' else rng.choice('+*')} {series})"

        return re.sub(r"<([NCEBQSL])(?::(\w+))?>", drawn, rule)

    def cycle(self, name, axes):
        """The formula of `name`. It may carry a second state, in a quantity of its own."""
        rng, axis, about = self.rng, self.rng.choice(axes), {"axes": list(axes)}
        old = self.filled(f"previous({name}, <S>, {axis})", axes, 0)
        if rng.random() < 0.5:
            self.helpers[f"{name}_old"] = about | {"expr": old}
            old = f"{name}_old"
        number = self.filled(rng.choice(_CYCLES).format(old=old, axis=axis), axes, 2)
        if rng.random() < 0.5:
            second = f"previous({name}_second, <S>, {axis})"
            expr = self.filled(f"Max({second}/2, {old}) - <L>", axes, 0)
            self.helpers[f"{name}_second"] = about | {"expr": expr}
            number += f" + {name}_second/4"
        return number

    def instances(self):
        bound = {"k": self.expression("N", (), 1), "mode": "mode", "load": "r"}
        self.numbers |= _OF_INSTANCES
        return {
            "one": {"method": "part", "axes": {"slot": "point"}},
            "two": {"method": "part", "axes": {"slot": "row"}, "set": bound},
        }

    def formula(self, name):
        rng, luck = self.rng, self.rng.random()
        axes = rng.choice(_SHAPES)
        if luck < 0.04:
            return {"expr": rng.choice(_ROOTS)}, False
        if luck > 0.98:
            axis, expr = rng.choice(_ROOTS_PER_PLACE)
            return {"axes": [axis], "expr": expr.format(y=name)}, False
        about = {"axes": list(axes)} if axes else {}
        if luck > 0.93:
            rule, units = rng.choice(_NUMERICAL)
            number = self.filled(rule, axes, 0)
            about |= {"numeric_in": units, "unit": rng.choice(["-", "%"])}
        elif luck > 0.73 and axes:
            number = self.cycle(name, axes)
        else:
            number = self.expression("N", axes, rng.choice([1, 2, 2, 3]))
        # This gives the formula all its axes, whatever was drawn.
        number += "".join(f" + 0*position({axis})" for axis in axes)
        if rng.random() < 0.1:
            about["applies_when"] = self.expression("C", axes, 0)
        if luck < 0.12:
            rest = rng.choice(["", ', otherwise="G"'])
            return about | {"expr": f"classify({number}, limits{rest})"}, False
        if luck < 0.22:
            return {"expr": self.expression("C", (), 2)}, False
        if luck < 0.35:
            warning = {"when": self.expression("C", (), 1), "message": rng.choice(_TITLES)}
            about["warnings"] = [warning]
        return about | {"expr": number}, True


def method_text(seed, formulas=14, with_instances=False):
    """The drawn formulas are its last quantities. With instances, it needs the method `part`."""
    writer, drawn = _Writer(seed), {}
    names = writer.rng.sample([*_NAMES, *(f"y{n}" for n in range(formulas))], formulas)
    uses = {"uses": writer.instances()} if with_instances else {}
    for name in names:
        about, is_number = writer.formula(name)
        drawn[name] = about | {"title": writer.rng.choice(_TITLES)}
        if is_number:
            writer.numbers[name] = tuple(about.get("axes", ()))
    variants = {"reference": {"set": {"a": 0, "picked": "c - 1"}}}
    whole = {"method": "demo", "title": writer.rng.choice(_TITLES), "axes": _AXES}
    whole |= {"units": _UNITS, "functions": _FUNCTIONS, **uses}
    quantities = _INPUTS | _AMOUNTS | _FIXED | writer.helpers | drawn
    return json.dumps(whole | {"quantities": quantities, "variants": variants}, indent=1)


def method_files(seed, formulas=14):
    return {"demo.yaml": method_text(seed, formulas, seed % 2), "part.yaml": json.dumps(_PART)}


def random_method(seed, formulas=14):
    """A registry with the method `demo`. For odd seeds it has instances."""
    return load_files(**{name[:-5]: text for name, text in method_files(seed, formulas).items()})


def random_cases(seed, count, with_instances=False):
    """Within the ranges, with None for absent. A series has the length in LENGTHS."""
    rng = random.Random(seed)
    inputs = _INPUTS | _AMOUNTS | (_INSTANCE_INPUTS if with_instances else {})

    def value(name, about, axes, absence):
        if axes and "order" in about:
            return sorted(rng.sample(sorted(set(_USUAL)), LENGTHS[axes[0]]))
        if axes:
            return [value(name, about, axes[1:], absence / 4) for _ in range(LENGTHS[axes[0]])]
        if rng.random() < absence:
            return None
        if "choices" in about:
            return rng.random() < 0.5 if name == "flag" else rng.choice(list(about["choices"]))
        luck = rng.random()
        number = rng.choice(_USUAL) if luck < 0.6 else round(rng.uniform(-4, 6), 3)
        if "range" in about:
            return abs(number) or (1.0 if "above" in about["range"] else 0.0)
        return rng.choice([1e200, -1e200, 1e-200]) if luck > 0.99 else number

    def case():
        absence = rng.choice([0, 0, 0.15])
        return {
            f"demo.{name}": None
            if rng.random() < (0.4 if "default" in about else absence / 2)
            else value(name, about, about.get("axes", []), absence)
            for name, about in inputs.items()
        }

    return [case() for _ in range(count)]
