"""Numbers as people type them, with or without a unit behind."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.language import limits
from heatkpi.wording import quoted

_SPACES = re.compile("[\xa0\u2007\u2009\u202f]")
# A space belongs to the number only before a group of three digits, so "2 1/a" is 2 per year.
_AMOUNT = re.compile(
    r"(?P<sign>[-+−–]?) ?(?P<digits>(?:[0-9]|[.,](?=[0-9]))(?:[0-9.,'’]| (?=[0-9]{3}(?![0-9])))*)"
    r"(?P<exponent>[eE][-+−]?[0-9]+)?\s*(?P<unit>.*)",
    re.DOTALL,
)
_PLAIN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_DECIMAL_COMMA = re.compile(r"[0-9]*,[0-9]+")
_EITHER_COMMA = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_EITHER_MARK = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[ ,.'’])[0-9]{3}(?:(?P=mark)[0-9]{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<fraction>[0-9]+))?"
)


class AmbiguousNumberError(TextError):
    pass


@dataclass(frozen=True)
class Amount:
    """A number as written. `unit` is the text behind it, not yet read."""

    number: Decimal
    unit: str

    @property
    def half_digit(self) -> Fraction:
        """Half a unit of the last digit that was written."""
        return Fraction(10) ** int(self.number.as_tuple().exponent) / 2


def is_amount(text: str) -> bool:
    """Whether a text is a number with perhaps a unit, rather than a formula that starts so."""
    match = _AMOUNT.fullmatch(_SPACES.sub(" ", text).strip())
    return bool(match) and not re.match(r"[-+*/^<>=!&|]\s*\S|and |or |\[", match["unit"])  # type: ignore[index]


def read_amount(text: str, *, point_only: bool = False, mark: str | None = None) -> Amount:
    """Read a number and split off its unit. Nothing ambiguous is guessed.

    `mark` is a file's decimal mark, or empty if that is not known. In what is typed by hand, a
    single point is a decimal point.

    >>> read_amount("1,5 kWh"), read_amount("5 000").number
    (Amount(number=Decimal('1.5'), unit='kWh'), Decimal('5000'))
    """
    match = _AMOUNT.fullmatch(_SPACES.sub(" ", text).strip())
    if not match or re.match(r"(?!1\s*/)[0-9_]", match["unit"]):
        raise TextError(f"{quoted(text)} is not a number", "Write it like 1500, 0.25 or 2.4 kW.")
    if match["unit"] in ("-", "–") and not match.string[-2].isspace():
        # Accounting programs write 5- for -5, and "-" is the unit of a plain number too.
        raise TextError(f"{quoted(text)} ends in a minus", "Put the sign in front, or remove it.")
    digits = match["digits"]
    if point_only and "," in digits:
        raise TextError(
            f"the number {quoted(digits)} has a comma",
            "Write a decimal point, and no thousands marks.",
        )
    sign = "" if match["sign"] in ("", "+") else "-"
    exponent = (match["exponent"] or "").replace("−", "-")
    return Amount(
        exact(sign + (_with_point(digits) if mark is None else _marked(digits, mark)) + exponent),
        match["unit"].strip(),
    )


def _with_point(digits: str) -> str:
    if _PLAIN.fullmatch(digits):
        return digits
    if _EITHER_COMMA.fullmatch(digits):
        raise TextError(
            f"{digits} is ambiguous: its comma may be a decimal mark or a thousands mark",
            f"Write {digits.replace(',', '.')} or {digits.replace(',', '')}.",
        )
    if _DECIMAL_COMMA.fullmatch(digits):
        return digits.replace(",", ".")
    if grouped := _GROUPED.fullmatch(digits):
        return f"{grouped['whole'].replace(grouped['mark'], '')}.{grouped['fraction'] or ''}"
    raise TextError(f"{quoted(digits)} is not a number", "Write it like 1500 or 0.25.")


def _marked(digits: str, mark: str) -> str:
    shown = decimal_mark(digits)
    if shown and mark and shown != mark:
        raise TextError(
            f"{digits} does not have the decimal mark {mark!r} of the other numbers",
            "Write all numbers of a column in one way.",
        )
    if mark == "," and re.fullmatch("[0-9]+,", digits):
        return digits[:-1]
    if not _EITHER_MARK.fullmatch(digits):
        return _with_point(digits)
    if not mark:
        raise AmbiguousNumberError(
            f"{digits} is ambiguous: its mark may be a decimal mark or a thousands mark",
            'Say which mark is the decimal one, with --decimal . or --decimal ","',
        )
    return digits.replace(",", ".") if mark in digits else re.sub("[.,]", "", digits)


def decimal_mark(digits: str) -> str:
    """The decimal mark that a number shows beyond doubt, if any.

    >>> [decimal_mark(digits) for digits in ("1,5", "1.234.567", "1,234.5", "1,234", "12")]
    [',', ',', '.', '', '']
    """
    marks = [character for character in digits if character in ".,"]
    if not marks or _EITHER_MARK.fullmatch(digits):
        return ""
    return marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")


def exact(text: str) -> Decimal:
    """The value of a well-formed number, if a float can hold it."""
    if len(text) > limits.NUMBER_CHARACTERS:
        raise TextError(
            f"a number is longer than the limit of {limits.NUMBER_CHARACTERS} characters",
            "Seventeen digits are all that count.",
        )
    exponent = text.lower().partition("e")[2]
    if abs(int(exponent or 0)) < 400:
        number = Decimal(text)
        if number == 0 or 0 < abs(float(number)) < math.inf:
            return number
    raise TextError(f"{text} is too large or too small", "Stay between 1e-308 and 1e308.")


def may_mean_thousands(text: str, value: float, typical: Sequence[float] | None) -> bool:
    """Whether 1.095, read with a decimal point, is far below the typical values."""
    is_small = typical is not None and 30 * value < typical[0]
    return is_small and bool(re.match(r"\s*[1-9]\d?\d?\.\d{3}(?!\d)", text))
