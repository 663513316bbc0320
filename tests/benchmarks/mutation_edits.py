"""The edits that the mutation run makes: one operator or constant of one piece of YAML text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from heatkpi.errors import Place
from heatkpi.language.nodes import Scalar

STEP = Decimal("0.01")

_TOKEN = re.compile(
    r"""(?P<word>"[^"]*"|'[^']*')|(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"""
    r"|\[(?P<unit>[^\]]*)\]|[^\W\d][\w.]*|\*\*|[<>=!]=|\S"
)
_AMOUNT = re.compile(r"\d+\.?\d*(?:[eE][-+]?\d+)?|\.\d+")
_SYMBOL = re.compile(r"(?:delta_)?(?:[^\W\d_]|[°%€])+(?:_R)?")
# Units that a prefix cannot change, each with one that it might be mistaken for.
_CONFUSED = (
    "degC degF, °C °F, degF degC, °F °C, K delta_degF, delta_degF K, deg rad, ° rad, rad deg, "
    "% -, a d, d h, h min, min s, ton_R kW, TR kW, MBH kW, therm kWh, ft m, in ft, lb kg, gal l, "
    "psi bar, cfm gpm, gpm cfm"
)
_OTHER_UNITS = dict(map(str.split, _CONFUSED.split(",")))
_SWAPS = {
    "operator": "+ -, * /, and or, & |",
    "comparison": "== !=, Eq Ne",
    "function": "Min Max, minimum maximum, sum mean, floor ceiling, any all, And Or, exp log",
    "choice": "True False",
}
_REPLACEMENTS = {
    **{
        old: [(kind, new)]
        for kind, pairs in _SWAPS.items()
        for pair in map(str.split, pairs.split(","))
        for old, new in (pair, pair[::-1])
    },
    **{power: [("operator", "*")] for power in ("**", "^")},
    **{negation: [("operator", "")] for negation in ("not", "~", "Not")},
    **{function: [("function", "")] for function in ("Abs", "sqrt")},
    "<": [("comparison", ">"), ("edge", "<=")],
    "<=": [("comparison", ">="), ("edge", "<")],
    ">": [("comparison", "<"), ("edge", ">=")],
    ">=": [("comparison", "<="), ("edge", ">")],
}


@dataclass(frozen=True)
class Edit:
    """Replaces `node.text[start:end]` by the first of `offers` with which the method loads."""

    kind: str
    node: Scalar
    start: int
    end: int
    offers: tuple[str, ...]

    @property
    def place(self) -> Place:
        return self.node.place_of(self.start, self.end)

    @property
    def old(self) -> str:
        return self.node.text[self.start : self.end]

    def text_with(self, offer: str) -> str:
        return self.node.text[: self.start] + offer + self.node.text[self.end :]


def formula_edits(node: Scalar, choices: Sequence[Sequence[str]]) -> Iterator[Edit]:
    """`choices` are the lists from which a quoted word of this formula may come."""
    for token in _TOKEN.finditer(node.text):
        if token["number"]:
            yield Edit("number", node, *token.span(), _nearby(token[0]))
        elif token["unit"]:
            yield from unit_edits(node, *token.span("unit"))
        elif token["word"]:
            word = token[0][1:-1]
            if others := [f'"{_next(word, words)}"' for words in choices if word in words]:
                yield Edit("choice", node, *token.span(), tuple(dict.fromkeys(others)))
        for kind, new in _REPLACEMENTS.get(token[0], ()):
            yield Edit(kind, node, *token.span(), (new,))


def value_edits(node: Scalar, choices: Sequence[str] = ()) -> Iterator[Edit]:
    """For a parameter, a default, a table's cell or an element of a series."""
    if choices:
        word = node.text.strip()
        other = _next(word if word in choices else word.lower(), choices)
        yield Edit("choice", node, 0, len(node.text), (other,))
    elif number := _AMOUNT.search(node.text):
        yield Edit("value", node, *number.span(), _nearby(number[0]))


def unit_edits(node: Scalar, start: int, end: int) -> Iterator[Edit]:
    """For the unit of a number, or one under `numeric_in`: its first symbol gets another size."""
    if symbol := _SYMBOL.search(node.text, start, end):
        old = symbol[0]
        prefixed = (old[1:],) if old[0] in "kM" and old[1:] else (f"k{old}", f"M{old}")
        offers = (_OTHER_UNITS[old],) if old in _OTHER_UNITS else prefixed
        yield Edit("unit", node, *symbol.span(), offers)


def _nearby(text: str) -> tuple[str, ...]:
    """1 % more. The others serve where that cannot load: at a range's end, or for a count."""
    number = Decimal(text)
    change = number * STEP or STEP
    return tuple(f"{other:f}" for other in (number + change, number - change, number + 1))


def _next(word: str, words: Sequence[str]) -> str:
    return words[(words.index(word) + 1) % len(words)]
