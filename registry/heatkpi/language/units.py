"""Reads units as engineers type them. pint sees one clean symbol at a time, and only `units/`."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

import yaml

from heatkpi.errors import TextError
from heatkpi.language import limits
from heatkpi.language.measures import NO_KIND, ONE, OPEN_KIND, Conversion, Kind, OwnUnits, Unit
from heatkpi.language.numbers import Amount
from heatkpi.resources import data_folder
from heatkpi.wording import listing, nearest, quoted, suggest

if TYPE_CHECKING:
    import pint

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_POWER = r"(?:\s*(?:\^|\*\*)\s*(?P<signed>\(-?\d+(?:\.\d+)?\)|-?\d+(?:\.\d+)?)|(?P<bare>-?\d+))?"
_TOKEN = re.compile(
    rf"\s*(?:(?P<word>[^\W\d]+|\)){_POWER}|(?P<sign>[(/*·⋅×]|\.(?=[^\W\d])|1(?!\d)))", re.UNICODE
)
# A degree before a letter is a temperature in a spelling that we do not read, such as °K.
_DEGREE_SIGN = re.compile(r"[°º](?!\s*[^\W\d])")
_DEGREE_OF_SOMETHING = re.compile(r"[°º]\s*[^\W\d]|\bdeg(?:ree)?s?\s+[^\W\d]")
_LONGEST_RUN = 12
# So that the factor between any two units fits into a float.
_MOST_DECADES = 150


@cache
def _table(name: str) -> dict[str, Any]:
    text = (data_folder("units") / f"{name}.yaml").read_text(encoding="utf-8")
    return dict(yaml.load(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader)))


def kinds_of_energy() -> dict[str, str]:
    """Each suffix, and what it stands for."""
    return _table("kinds")


@cache
def _registry() -> pint.UnitRegistry[Any]:
    import pint

    # Fractions keep 1 MWh at exactly 1000 kWh.
    return pint.UnitRegistry(str(data_folder("units") / "units.txt"), non_int_type=Fraction)


@lru_cache(maxsize=4096)
def pint_name(symbol: str) -> str | None:
    """pint's full name for one symbol, such as kilowatt_hour for kWh."""
    spellings = _table("spellings")
    candidates = _registry().parse_unit_name(symbol)
    for prefix, name, _ in sorted(candidates, key=lambda candidate: len(candidate[0])):
        is_plural = symbol.endswith("s") and name != "second"
        if (is_plural and len(symbol) < 4) or name.startswith("delta_"):
            continue
        allowed = spellings["some_prefixes"].get(name, ())
        if not prefix or name in spellings["any_prefix"] or prefix in allowed:
            return prefix + name
    return None


@lru_cache(maxsize=4096)
def _symbol_unit(symbol: str) -> Unit | None:
    name = pint_name(symbol)
    if name is None:
        return None
    registry = _registry()
    dimension = tuple(
        sorted(
            (key, Fraction(str(power))) for key, power in registry.get_dimensionality(name).items()
        )
    )
    at_zero, at_one = (
        Fraction(registry.Quantity(Fraction(number), name).to_root_units().magnitude)
        for number in (0, 1)
    )
    is_energy = any(
        registry.get_dimensionality(name) == registry.get_dimensionality(other)
        for other in ("joule", "watt")
    )
    shown = "%" if name == "percent" else symbol
    kind = OPEN_KIND if is_energy else NO_KIND
    return Unit(shown, ((shown, Fraction(1)),), dimension, at_one - at_zero, kind, at_zero or None)


def _own_unit(word: str, own: OwnUnits) -> Unit | None:
    """A currency takes the prefixes k and M, as the euro does."""
    by_name = {unit.text: unit for unit in own}
    if word in by_name:
        return by_name[word]
    unit, factor = by_name.get(word[1:]), {"k": 10**3, "M": 10**6}.get(word[:1])
    if unit and factor and unit.dimension == currency(unit.text).dimension:
        return replace(unit, text=word, symbols=((word, Fraction(1)),), scale=Fraction(factor))
    return None


def currency(name: str) -> Unit:
    """A currency is known by its name alone, so it is the same in every method."""
    return Unit(name, ((name, Fraction(1)),), ((f"[money_{name}]", Fraction(1)),))


def _with_kind_suffix(word: str, own: OwnUnits = ()) -> Unit | None:
    for kind in _table("kinds"):
        if word.endswith(kind):
            stem = word.removesuffix(kind).removesuffix("_")
            unit = _symbol_unit(stem) or (_own_unit(stem, own) if f"_{kind}" in word else None)
            if unit and unit.kind.is_open:
                return unit.with_kind(Kind(((kind, Fraction(1)),)))
    return None


def _word_units(word: str, own: OwnUnits, *, in_compound: bool, below_line: bool) -> list[Unit]:
    spellings = _table("spellings")
    spelt = spellings["words"].get(word) or (in_compound and spellings["in_compounds"].get(word))
    if spelt := spelt or (below_line and spellings["below_the_line"].get(word)):
        return [unit for symbol in spelt if (unit := _symbol_unit(symbol))]
    if unit := _symbol_unit(word) or _own_unit(word, own) or _with_kind_suffix(word, own):
        return [unit]
    # KWh is a slip for kWh, not kelvin times watt-hours.
    is_slip = word.lower() in (symbol.lower() for symbol in spellings["common"])
    if below_line and not is_slip and (pieces := _run_together(word)):
        return pieces
    raise _UnknownWordError(word)


def _run_together(word: str) -> list[Unit] | None:
    """Two common units with nothing between them, as in kJ/kgK."""
    common = _table("spellings")["common"]
    for cut in range(min(len(word) - 1, _LONGEST_RUN), 0, -1):
        head, tail = word[:cut], word[cut:]
        first = _symbol_unit(head) if head in common else _with_kind_suffix(head)
        if first and tail in common and tail != first.text and (second := _symbol_unit(tail)):
            return [first, second]
    return None


class _UnknownWordError(Exception):
    pass


def _normalised(text: str) -> str:
    text = re.sub(
        rf"(?<=[gt])[_ ]?(?:{'|'.join(_table('spellings')['remarks'])})", "", text.replace("₂", "2")
    )
    for typed, meant in _table("spellings")["characters"].items():
        # The space keeps W/m2°C and kg°C from becoming one word; k€ must become one.
        text = text.replace(typed, f" {meant}" if meant.startswith("deg") else meant)
    text = re.sub(r"\s+per\s+", "/", text.translate(_SUPERSCRIPTS))
    return _DEGREE_SIGN.sub(" deg", text).strip()


@lru_cache(maxsize=4096)
def read_unit(text: str, own: OwnUnits = ()) -> Unit:
    """Read a unit. Whatever follows a `/` is below the line.

    `own` are the units that a method declares. The result carries them, so the unit of a value
    for a quantity is read with `read_unit(text, quantity.measure.own)`.

    >>> read_unit("W/m²K").dimension == read_unit("W/(m**2*K)").dimension
    True
    """
    return _read(text, own).with_own(own)


def _read(text: str, own: OwnUnits) -> Unit:
    if len(text) > limits.UNIT_CHARACTERS:
        raise TextError(
            f"a unit is longer than the limit of {limits.UNIT_CHARACTERS} characters", "Shorten it."
        )
    text = text.strip()
    clean = _normalised(text)
    if clean in ("", "-", "–", "1", "dimensionless"):
        return ONE
    if _DEGREE_OF_SOMETHING.search(clean):
        raise TextError(
            f"cannot read the unit {quoted(text)}",
            "Write degC or degF for a temperature, K for a difference, K*d for degree days, "
            "and deg for an angle.",
        )
    try:
        factors = _factors(clean, text, own)
    except _UnknownWordError as error:
        raise _unknown(str(error), text, own) from None
    if len(factors) == 1 and factors[0][1] == 1:
        unit = factors[0][0]
    else:
        unit = ONE
        for factor, power in factors:
            unit = unit * factor**power
    if unit.is_percent:
        return unit
    suffix = rf"(?:(?<=[WJ])|(?<=Wh)|_)(?:{'|'.join(_table('kinds'))})"
    # Where a suffix kept two units apart, a sign must do so now.
    text = re.sub(f"{suffix}(?=[A-Z%€\N{KELVIN SIGN}])", "*", text)
    return replace(unit, text=re.sub(f"{suffix}(?![a-z])", "", text))


def read_unit_in_any_case(text: str, wanted: Unit) -> Unit:
    """As read_unit, but a header's KWH/A is kWh/a if it can be nothing else that fits `wanted`."""
    common = {symbol.lower(): symbol for symbol in _table("spellings")["common"]}
    common |= {f"_{kind}": f"_{kind}" for kind in _table("kinds")} | {"°c": "°C", "°f": "°F"}
    folded = re.sub(r"[_°]?[^\W\d_²³]+", lambda m: common.get(m[0].lower(), m[0]), text)
    try:
        unit = read_unit(text, wanted.own)
    except TextError:
        if folded == text:
            raise
        return read_unit(folded, wanted.own)
    if folded != text and unit.dimension != wanted.dimension:
        with suppress(TextError):
            return read_unit(folded, wanted.own)
    return unit


def _factors(clean: str, text: str, own: OwnUnits) -> list[tuple[Unit, Fraction]]:
    unreadable = TextError(
        f"cannot read the unit {quoted(text)}",
        _table("spellings")["instead"]["$"]
        if "$" in text
        else 'Write it like kWh/a, W/m2K or EUR/(kW*a), and "-" for a plain number.',
    )
    in_compound = not clean.isalpha()
    groups: list[list[tuple[Unit, Fraction]]] = [[]]
    signs = [1]
    position, awaits_factor = 0, False
    while position < len(clean):
        token = _TOKEN.match(clean, position)
        if not token:
            raise unreadable
        position = token.end()
        power = Fraction((token["signed"] or token["bare"] or "1").strip("()"))
        if token["sign"] == "(":
            groups.append([])
            signs.append(1)
        elif token["sign"] and token["sign"] != "1":
            if awaits_factor:
                raise unreadable
            signs[-1] = -1 if token["sign"] == "/" else signs[-1]
        elif token["word"] == ")":
            if len(groups) == 1 or awaits_factor:
                raise unreadable
            inner, _ = groups.pop(), signs.pop()
            groups[-1] += [(unit, inside * power * signs[-1]) for unit, inside in inner]
        elif token["word"]:
            *first, last = _word_units(
                token["word"], own, in_compound=in_compound, below_line=-1 in signs
            )
            groups[-1] += [(unit, Fraction(signs[-1])) for unit in first]
            groups[-1].append((last, power * signs[-1]))
        awaits_factor = token["sign"] not in (None, "1")
    if len(groups) > 1 or awaits_factor:
        raise unreadable
    _check_powers(groups[0], text)
    return groups[0]


def _check_powers(factors: list[tuple[Unit, Fraction]], text: str) -> None:
    if any(abs(power) > limits.UNIT_EXPONENT for _, power in factors):
        message = f"the powers in the unit {quoted(text)} are too high"
        raise TextError(f"{message}, beyond the limit of {limits.UNIT_EXPONENT}", "Check them.")
    if sum(abs(power * math.log10(unit.scale)) for unit, power in factors) > _MOST_DECADES:
        raise TextError(f"the unit {quoted(text)} is too large or too small", "Check its powers.")


def is_ambiguous(text: str) -> bool:
    """Whether it is a word such as `ton`, which names two units."""
    return text.lower() in _table("spellings")["ambiguous"]


def may_be_a_word(text: str) -> bool:
    """Whether a header may mean no unit by it, as by `therm` in "Power (kW therm)"."""
    also_words = _table("spellings")["also_words"]
    return any(word in also_words for word in re.findall(r"[^\W\d]+|[°£]", _spelt_out(text)))


def _spelt_out(text: str) -> str:
    """Without the degrees of temperatures, in any letter case."""
    return re.sub(r"(?:[°º]|deg ) ?[CF]", "K", text, flags=re.IGNORECASE).lower()


def _unknown(word: str, text: str, own: OwnUnits) -> TextError:
    if mend := _table("spellings")["ambiguous"].get(word.lower()):
        return TextError(f"the unit {quoted(text)} is ambiguous", mend)
    stem, underscore, suffix = word.partition("_")
    kinds = _table("kinds")
    known_stem = _symbol_unit(stem) or _own_unit(stem, own)
    if underscore and known_stem and known_stem.kind.is_open:
        match = nearest(suffix, kinds)
        mend = f"Did you mean {text.replace(word, f'{stem}_{match}')}? " if match else ""
        return TextError(
            f"unknown kind of energy in {quoted(text)}", f"{mend}The kinds are {listing(kinds)}."
        )
    return TextError(f"unknown unit {quoted(text)}", _mend(word, text, own))


def _mend(word: str, text: str, own: OwnUnits) -> str:
    spellings, names = _table("spellings"), [unit.text for unit in own]
    known = [*names, *spellings["common"], *spellings["less_common"]]
    stem = word.partition("_")[0]
    if mend := spellings["instead"].get(stem.lower()):
        return str(mend)
    for typed in (word, stem):
        if (meant := _meant(typed, known)) and meant != typed:
            return f"Did you mean {text.replace(typed, meant)}?"
    if names:
        return f"Use SI or US units, or those of this method: {listing(names)}."
    if re.fullmatch("[kM]?[A-Z]{3}", word):
        return "Use SI or US units, EUR, USD or GBP. A method can declare others under `units`."
    return "Use SI units, or Wh, h, d, a, l, t, EUR, %. A method can declare others under `units`."


def _meant(typed: str, known: list[str]) -> str | None:
    """The unit of which `typed` is a slip. A short word that is merely like one is another unit."""
    word, by_lower = typed.lower(), {name.lower(): name for name in reversed(known)}
    slips = [word]
    for at in range(len(word) - 1 if len(word) > 2 else 0):
        head, first, second, tail = word[:at], word[at], word[at + 1], word[at + 2 :]
        slips.append(head + first + tail if first == second else head + second + first + tail)
    long_names = [name for name in known if len(name) > 4 and name[0].lower() == word[:1]]
    found = next((by_lower[slip] for slip in slips if slip in by_lower), None)
    return found or nearest(typed, long_names, likeness=0.8)


def read_kind(text: str) -> Kind:
    """Read `th`, or a ratio such as `th/el` or `1/el`."""
    parts = [part.strip() for part in text.split("/")]
    kinds = _table("kinds")
    kind = Kind(())
    for index, part in enumerate(parts):
        if part == "1" and index == 0 and len(parts) == 2:
            continue
        if part not in kinds or index > 1:
            raise TextError(
                f"unknown kind of energy {quoted(text)}",
                suggest(part, kinds, f"Use {listing(kinds, 'or')}, or a ratio such as th/el."),
            )
        kind = kind * Kind(((part, Fraction(-1 if index else 1)),))
    return kind


def familiar(unit: Unit) -> Unit:
    """A well-known unit for the same thing, such as h/a for kWh/(a*kW), if there is one."""
    known = map(read_unit, _table("spellings")["meanings"])
    return next((each for each in known if each.dimension == unit.dimension), unit)


def meaning(unit: Unit) -> str:
    """The kind of quantity that has this unit, in words. Empty if it is not known."""
    if unit.is_temperature:
        return "a temperature"
    is_money = unit.has_money and [power for _, power in unit.dimension] == [1]
    return str(_table("spellings")["meanings"].get("EUR" if is_money else familiar(unit).text, ""))


def described(unit: Unit) -> str:
    words = meaning(unit)
    if not unit.dimension and not unit.kind.powers and not unit.is_percent:
        return words
    return f"{unit} ({words})" if words and unit.dimension else str(unit)


def is_one_years(given: Unit, wanted: Unit) -> bool:
    """Whether `wanted` is `given` per year, as kWh/a is to MWh."""
    has_year = any(name == "[year]" for name, _ in given.dimension)
    return not has_year and (wanted * read_unit("a")).dimension == given.dimension


def conversion(given: Unit, wanted: Unit) -> Conversion:
    """How to get from one unit to another, or why one cannot."""
    if given.dimension != wanted.dimension:
        raise TextError(
            f"cannot convert {described(given)} to {described(wanted)}",
            _how_to_give(given, wanted),
        )
    if given.is_temperature != wanted.is_temperature:
        raise TextError(
            f"cannot convert {described(given)} to {described(wanted)}",
            "Give a temperature in degC or degF; 293.15 K is 20 degC."
            if wanted.is_temperature
            else "Give a difference in K; a rise by 5 °C is 5 K.",
        )
    if given.kind.clashes_with(wanted.kind):
        raise TextError(
            f"cannot convert {given} to {wanted}: they are different kinds of energy",
            f"Give it in {wanted}.",
        )
    return Conversion.between(given, wanted)


def _how_to_give(given: Unit, wanted: Unit) -> str:
    if not wanted.dimension:
        return "Give a plain number or a percentage."
    ratio = given * wanted ** Fraction(-1)
    if len(ratio.dimension) == 2 and all(name.startswith("[money") for name, _ in ratio.dimension):
        return f"Give it in {wanted.text}: there is no fixed rate between two currencies."
    if given.is_angle and wanted.is_temperature:
        return "Give a temperature in degC or degF."
    return f"Give it in {wanted.text}, or in another unit for the same thing."


def in_unit(amount: Amount, wanted: Unit) -> float:
    """An amount in the unit in which `wanted` is stored. A bare number is in that unit already."""
    if not amount.unit:
        return float(amount.number)
    given = read_unit(amount.unit, wanted.own)
    value = conversion(given, wanted.stored).exactly(Fraction(amount.number))
    if not math.isfinite(value):
        raise TextError(f"the number is too large in {wanted.text}", "Check its unit.")
    return value
