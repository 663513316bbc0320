"""Numbers and units."""

import math
from fractions import Fraction

from heatkpi.language.measures import NO_KIND, Unit
from heatkpi.locales import _, in_quotes, number_text
from heatkpi.model.objects import TRUTH
from heatkpi.typeset.standard import choice_name, is_standard
from heatkpi.typeset.tree import (
    MINUS,
    THIN,
    Digits,
    Level,
    Math,
    Scripts,
    Sign,
    Word,
    items_of,
    row,
)
from heatkpi.wording import figure

NO_UNIT = "–"
TIMES = Sign("×", Level.PRODUCT)

_SIGNS = {"degC": "°C", "celsius": "°C", "degF": "°F", "fahrenheit": "°F", "degR": "°R", "EUR": "€"}
_SIGNS |= dict.fromkeys(("deg", "degree", "degrees"), "°")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_ENERGIES = ("W", "Wh", "J", "Btu", "toe", "TR", "ton_R", "MBH", "therm", "therms")


def number(text: str) -> Math:
    """From a number as Python prints it."""
    if text.startswith("-"):
        return row(MINUS, number(text[1:]))
    digits, exponent = text.lower().partition("e")[::2]
    if not exponent:
        return Digits(number_text(digits))
    power = Scripts(Digits("10"), above=number(str(int(exponent))))
    return power if digits == "1" else row(Digits(number_text(digits)), TIMES, power)


def choice(word: str, choices: tuple[str, ...] = ()) -> Math:
    return Word(truth_word(word) if choices == TRUTH else in_quotes(choice_name(word)))


def truth_word(word: str) -> str:
    return {"true": _("true"), "false": _("false")}[word]


def undefined() -> Word:
    return Word(_("undefined"))


def amount(value: float, unit: Unit, choices: tuple[str, ...] = (), digits: int = 5) -> Math:
    """A value as the engine holds it: a percentage as its fraction, a choice as its place."""
    if math.isnan(value):
        return undefined()
    if choices:
        return choice(choices[int(value)], choices)
    shown = number(figure(value * 100 if unit.is_percent else value, digits))
    return with_unit(shown, unit)


def with_unit(shown: Math, unit: Unit) -> Math:
    """The degree of an angle is the one unit that follows its number with no space."""
    if unit.text == "-":
        return shown
    gap = () if unit_text(unit) == "°" else (THIN,)
    return row(shown, *gap, unit_math(unit))


def level_of(amount: Math) -> Level:
    items = items_of(amount)
    if items[0] == MINUS:
        return Level.SIGNED
    if TIMES in items:
        return Level.PRODUCT
    if len(items) > 1:
        return Level.AMOUNT
    return Level.POWER if isinstance(amount, Scripts) else Level.ATOM


def unit_text(unit: Unit) -> str:
    """Without the kind of energy."""
    return "".join(piece[0] for piece in unit_pieces(unit))


def unit_math(unit: Unit) -> Math:
    items: list[Math] = []
    for text, kind in unit_pieces(unit):
        if kind:
            items.append(Scripts(Word(text), Word(kind)))
        elif items and isinstance(last := items[-1], Word):
            items[-1] = Word(last.text + text)
        else:
            items.append(Word(text))
    return row(*items)


def unit_pieces(unit: Unit) -> list[tuple[str, str]]:
    """The unit's text in pieces, each with the kind of energy that is its subscript, if any."""
    symbols = unit.symbols
    if not symbols:
        # kWh/kWh has cancelled, but says more than a dash.
        above, below = unit.text.partition("/")[::2]
        if not (above == below and above.isalpha()):
            return [(NO_UNIT, "")]
        symbols = ((above, Fraction(1)), (below, Fraction(-1)))
    energies = (*_ENERGIES, *(own.text for own in unit.own if own.kind != NO_KIND))
    signs = _SIGNS
    if "degR" not in unit.text:
        # delta_degF is held as a degree Rankine, which its author did not write.
        signs = _SIGNS | {"degR": "°F" if len(symbols) > 1 or symbols[0][1] != 1 else "Δ°F"}
    kinds = {power: kind for kind, power in unit.kind.powers or () if not is_standard()}
    if is_standard() and all(power < 0 and power.denominator == 1 for _name, power in symbols):
        # After a number, the 1 of 1/K would read as a further digit.
        inverses = (f"{signs.get(name, name)}⁻{str(-p).translate(_RAISED)}" for name, p in symbols)
        return [("·".join(inverses), "")]

    def side(sign: int) -> list[tuple[str, str]]:
        pieces = []
        for name, power in symbols:
            if power * sign > 0:
                kind = kinds.pop(power, "") if name.endswith(energies) else ""
                pieces += [("·", ""), (signs.get(name, name) + _raised(abs(power)), kind)]
        return pieces[1:]

    over, under = side(1) or [("1", "")], side(-1)
    if len(under) > 1:
        under = [("(", ""), *under, (")", "")]
    return [*over, ("/", ""), *under] if under else over


def _raised(power: Fraction) -> str:
    if power.denominator > 1:
        return "^" + number_text(f"{float(power):g}")
    return "" if power == 1 else str(power).translate(_RAISED)
