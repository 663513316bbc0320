"""The functions that an imported method declares for itself, where the language has none."""

from collections.abc import Iterable


def _polynomial(x: str, *coefficients: float) -> str:
    """In Horner's form, the highest power first."""
    text = repr(coefficients[0])
    for each in coefficients[1:]:
        text = f"{f'({text})' if ' ' in text else text}*{x} + {each!r}"
    return f"({text})"


# W. J. Cody's rational approximations of the normal distribution, for three stretches of z.
# fmt: off
_NEAR = (
    (0.065682337918207449113, 2.2352520354606839287, 161.02823106855587881,
     1067.6894854603709582, 18154.981253343561249),
    (1, 47.20258190468824187, 976.09855173777669322, 10260.932208618978205, 45507.789335026729956),
)
_MIDDLE = (
    (1.0765576773720192317e-8, 0.39894151208813466764, 8.8831497943883759412, 93.506656132177855979,
     597.27027639480026226, 2494.5375852903726711, 6848.1904505362823326, 11602.651437647350124,
     9842.7148383839780218),
    (1, 22.266688044328115691, 235.38790178262499861, 1519.377599407554805, 6485.558298266760755,
     18615.571640885098091, 34900.952721145977266, 38912.003286093271411, 19685.429676859990727),
)
_FAR = (
    (0.02307344176494017303, 0.21589853405795699, 0.1274011611602473639, 0.022235277870649807,
     0.001421619193227893466, 2.9112874951168792e-5),
    (1, 1.28426009614491121, 0.468238212480865118, 0.0659881378689285515, 0.00378239633202758244,
     7.29751555083966205e-5),
)
# fmt: on


def _ratio(x: str, pair: tuple[tuple[float, ...], ...]) -> str:
    return "/".join(_polynomial(x, *each) for each in pair)


_GROWTH, _TIMING = "(1 + rate)^periods", "(1 + rate*at_start)"

# For each name: its title, its parameters and its formula.
_FUNCTIONS = {
    "or_zero": (
        "The number in a cell, or 0 if it is empty",
        "x",
        "Piecewise((x, defined(x)), (0, True))",
    ),
    "or_else": (
        "The value x, or the other one where x is empty or an error",
        "x other",
        "Piecewise((x, defined(x)), (other, True))",
    ),
    "number_or": (
        "The number x, or the other one where the cell of x holds a text",
        "x text other",
        "Piecewise((x, defined(x)), (other, defined(text)), (undefined, True))",
    ),
    "zero_if_none": (
        "0 where MIN or MAX found only cells without a number, for which ±1e300 stands",
        "x",
        "Piecewise((0, Abs(x) >= 1e300), (x, True))",
    ),
    "round_up": (
        "Rounded away from zero, as by ROUNDUP",
        "x places",
        "sign(x)*ceiling(Abs(x)*10^places)/10^places",
    ),
    "round_down": (
        "Rounded towards zero, as by ROUNDDOWN",
        "x places",
        "sign(x)*floor(Abs(x)*10^places)/10^places",
    ),
    "odd_root": (
        "The root of an odd degree, also of a negative number",
        "x n",
        "sign(x)*Abs(x)^(1/n)",
    ),
    "normal_density": (
        "The density of the normal distribution",
        "x mu sigma",
        "Piecewise((exp(-((x - mu)/sigma)^2/2)/(sigma*sqrt(2*pi)), sigma > 0), (undefined, True))",
    ),
    "normal_distribution": (
        "The share of a normal distribution that lies below x",
        "x mu sigma",
        "Piecewise((undefined, sigma <= 0), (normal_tail((mu - x)/sigma), x < mu), "
        "(1 - normal_tail((x - mu)/sigma), True))",
    ),
    "normal_tail": (
        "The share of the standard normal distribution above z, for z from 0, after W. J. Cody",
        "z",
        f"Piecewise((0.5 - z*{_ratio('z^2', _NEAR)}, z <= 0.67448975), "
        f"(exp(-z^2/2)*{_ratio('z', _MIDDLE)}, z <= sqrt(32)), "
        f"(exp(-z^2/2)*(1/sqrt(2*pi) - z^(-2)*{_ratio('z^(-2)', _FAR)})/z, True))",
    ),
    "payment": (
        "The payment in each period of an annuity, as by PMT",
        "rate periods present future at_start",
        "Piecewise((-(present + future)/periods, rate == 0), "
        f"(-rate*(present*{_GROWTH} + future)/({_TIMING}*({_GROWTH} - 1)), True))",
    ),
    "present_value": (
        "The present value of an annuity, as by PV",
        "rate periods paid future at_start",
        "Piecewise((-paid*periods - future, rate == 0), "
        f"(-(paid*{_TIMING}*({_GROWTH} - 1)/rate + future)/{_GROWTH}, True))",
    ),
    "future_value": (
        "The future value of an annuity, as by FV",
        "rate periods paid present at_start",
        "Piecewise((-paid*periods - present, rate == 0), "
        f"(-present*{_GROWTH} - paid*{_TIMING}*({_GROWTH} - 1)/rate, True))",
    ),
    "number_of_periods": (
        "The number of payments of an annuity, as by NPER",
        "rate paid present future at_start",
        "Piecewise((-(present + future)/paid, rate == 0), "
        f"(log((paid*{_TIMING} - future*rate)/(paid*{_TIMING} + present*rate), 1 + rate), True))",
    ),
    # Like Excel, these take 1900 for a leap year. Their years begin in March, after the leap day.
    "seconds_of": (
        "The whole seconds of a date since Excel's day 0, up to February 2100",
        "date",
        "Piecewise((round(date*86400), 0 <= date < 73110), (undefined, True))",
    ),
    "days_of": ("The whole days of a date", "date", "floor(seconds_of(date)/86400)"),
    "day_from_March": (
        "The days from the last 1 March to a date",
        "date",
        "floor(Mod(4*Max(1, days_of(date)) - 241, 1461)/4)",
    ),
    "year_of": ("The year of a date", "date", "1900 + floor(4*Max(0, days_of(date) - 1)/1461)"),
    "month_of": (
        "The month of a date",
        "date",
        "Mod(floor((5*day_from_March(date) + 2)/153) + 2, 12) + 1",
    ),
    "day_of": (
        "The day of the month of a date",
        "date",
        "Min(days_of(date), floor(Mod(5*day_from_March(date) + 2, 153)/5) + 1)",
    ),
    "date_of": (
        "Excel's number of a day, as by DATE",
        "year month day",
        "days_of(60 + day + floor((153*Mod(month - 3, 12) + 2)/5) + floor(1461/4*("
        "floor((month - 3)/12) + Piecewise((year - 1900, year >= 1900), (year, year >= 0), "
        "(undefined, True)))))",
    ),
}

NAMES = frozenset(_FUNCTIONS)


def with_those_called(formula: str) -> str:
    """The text of a formula, followed by the texts of the functions that it needs."""
    return " ".join([formula, *(_FUNCTIONS[name][2] for name in _called_in(formula))])


def _called_in(formula: str) -> set[str]:
    """Those that a formula calls, and those that they call."""
    found = {name for name in NAMES if f"{name}(" in formula}
    return found.union(*(_called_in(_FUNCTIONS[name][2]) for name in found))


def declarations(called: Iterable[str]) -> dict[str, dict[str, object]]:
    """The entries under `functions` for those that are called, and for those that they call."""
    used = _called_in(" ".join(f"{name}()" for name in called))
    return {
        name: {"title": title, "of": parameters.split(), "expr": formula}
        for name, (title, parameters, formula) in _FUNCTIONS.items()
        if name in used
    }
