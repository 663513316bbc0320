"""Finds the unit that an Excel number format shows beside a number.

A format has up to four sections, separated by `;`, of which the value selects one. A section has
digit placeholders, literal text, padding, and colours or conditions in square brackets.
"""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

from heatkpi.inputs.header_units import is_unit
from heatkpi.wording import quoted

# In a cell's text, this stands between the number and the reason why it cannot be used.
UNCLEAR = " has an unclear number format: "
UNCLEAR_MEND = "Give the cell a plain number format, and state the unit in the column's header."

_TOKEN = re.compile(
    r"""[_*]. | "(?P<quoted>[^"]*)"? | \\(?P<escaped>.)
    | \[\$(?P<currency>[^\]]*?)(?:-[0-9a-f]+(?:,\w+)?|-[a-z]+-[\w,-]+)?\]
    | \[\s*(?P<relation><=|>=|<>|[<>=])\s*(?P<limit>[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*\]
    | \[[^\]]*\]
    | (?P<digits>(?:general|@|\.?[0\#?](?:[0\#?.,]|e[-+]|/[0-9\#?]+)*))
    | (?P<other>.)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
# The words that make up for one, two or three commas, each of which divides by 1000.
_MULTIPLIERS = {
    1: r"[kKT]|(?i:tsd|tausend|thousands?)|'?000s?",
    2: r"M|MM|(?i:mn|mio|mill?|millions?|millionen)",
    3: r"B|(?i:bn|mrd|billions?)",
}


@dataclass(frozen=True)
class Shown:
    """The cell shows its value times 10^`exponent`, in `unit`.

    `doubt` says why the number cannot be used. `ignored` is text that is no unit.
    """

    unit: str = ""
    exponent: int = 0
    doubt: str = ""
    ignored: str = ""


@dataclass(frozen=True)
class _Section:
    shown: Shown
    condition: tuple[str, float] | None
    is_for_text: bool


def shown(number_format: str, value: float) -> Shown:
    """What the format makes of a number.

    >>> shown('[Blue]#,##0.0,_ "MWh/a"_-', 1095)
    Shown(unit='MWh/a', exponent=-3, doubt='', ignored='')
    """
    every = _sections(number_format)
    if len(every) == 1:
        return every[0].shown
    sections = [each for each in every if not each.is_for_text] or every
    own = _selected(sections, value).shown
    # Many formats leave the unit out for zero or for negative numbers.
    others = [each.shown for each in sections if each.shown.unit]
    if own.unit or own.doubt or not others:
        return own
    if value and len({(each.unit, each.exponent) for each in others}) > 1:
        return Shown(doubt="it shows several units, and none for this value")
    return others[0]


def shown_for_text(number_format: str) -> Shown:
    """How the format shows a number that is stored as text."""
    with_unit = [each for each in _sections(number_format) if each.shown.unit]
    if not with_unit or with_unit[-1].is_for_text:
        return Shown(with_unit[-1].shown.unit if with_unit else "")
    # Excel applies these two formats by itself, so they say little about a text.
    if (unit := with_unit[0].shown.unit) in ("€", "%"):
        return Shown()
    return Shown(doubt=f"it has the unit {unit}, but the number is stored as text")


def _selected(sections: list[_Section], value: float) -> _Section:
    usual = [(">" if len(sections) > 2 else ">=", 0.0), ("<", 0.0)]
    for section, default in zip(sections[:-1], usual, strict=False):
        relation, limit = section.condition or default
        if _RELATIONS[relation](value, limit):
            return section
    return sections[-1]


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    groups: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(number_format):
        if token["other"] == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return [_section(tokens) for tokens in groups[:4]]


def _section(tokens: list[re.Match[str]]) -> _Section:
    # The literal text before the digits, between their groups, and after them.
    texts, commas, percents, condition = [""], 0, 0, None
    for token in tokens:
        if token["digits"]:
            texts.append("")
            # Commas after the last digit, or just before the point, divide by 1000.
            commas += sum(map(len, re.findall(r",+(?=\.|$)", token["digits"])))
        elif token["relation"]:
            condition = token["relation"], float(token["limit"])
        elif token["other"] == "," and texts[1:] and not texts[-1].strip():
            commas += 1
        else:
            percents += token["other"] == "%"
            texts[-1] += "".join(
                token[name] or "" for name in ("quoted", "escaped", "currency", "other")
            )
    is_for_text = any(token["digits"] == "@" for token in tokens)
    return _Section(
        _meaning(texts, commas, percents) if texts[1:] else Shown(), condition, is_for_text
    )


def _meaning(texts: list[str], commas: int, percents: int) -> Shown:
    before, *between, after = texts
    before, after = _bare(before), _bare(after)
    if commas and (word := re.match(rf"({_MULTIPLIERS.get(commas, '(?!)')})(?![^\W_])\.?", after)):
        after, commas = after[word.end() :].strip(), 0
    if before.endswith((":", "=")):
        before = "" if after or not is_unit(_bare(before[:-1])) else _bare(before[:-1])
    if before and after.startswith("/"):
        before, after = "", before + after
    if percents > 1:
        return Shown(doubt="it has more than one % sign")
    # A rate of interest is a plain percentage, also where it is shown as 5 % p.a.
    if percents and re.fullmatch(r"% ?(p\. ?a\.|/ ?a|per year|\w{4,})", after):
        after = "%"
    words = [text for text in (before, after, *map(_bare, between)) if text]
    units = {text for text in (before, after) if text and is_unit(text)}
    if unclear := [text for text in words if text not in units and _has_unit(text)]:
        return Shown(doubt=f"{quoted(unclear[0])} cannot be read as its unit")
    if len(units) > 1:
        return Shown(doubt=f"it shows two units, {quoted(before)} and {quoted(after)}")
    if commas and not units:
        return Shown(doubt=f"it divides by {1000**commas} and shows no unit")
    if units and any(text.strip(" \xa0\u202f'’,") for text in between):
        return Shown(doubt="it puts text between the digits")
    ignored = [text for text in words if text not in units and re.search(r"[^\W\d]|[$£¥‰]", text)]
    return Shown("".join(units), 2 * percents - 3 * commas, ignored=" ".join(ignored))


def _bare(text: str) -> str:
    """Without spaces, signs, and the brackets around a unit or around a negative number."""
    text = " ".join(text.split()).strip(" +-−–±~≈<>≤≥▲▼[]")
    if text.startswith("(") and (
        text.count("(") > text.count(")") or text.find(")") == len(text) - 1
    ):
        return _bare(text[1:])
    return _bare(text[:-1]) if text.endswith(")") and text.count(")") > text.count("(") else text


def _has_unit(text: str) -> bool:
    """Whether a part of the text is a unit, or a word that multiplies the number."""
    multiplier = "|".join(_MULTIPLIERS.values())
    return any(
        re.fullmatch(multiplier, word) or (not word.isdigit() and is_unit(word))
        for word in re.findall(r"°?[^\W_]+|[€%]", text.replace("p.a.", ""))
    )
