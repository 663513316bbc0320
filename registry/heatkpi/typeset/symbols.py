"""Reads a symbol from its LaTeX notation, or makes one from a name."""

import re
from dataclasses import replace
from itertools import pairwise

from heatkpi.language.measures import Unit
from heatkpi.typeset.plain import plain
from heatkpi.typeset.tree import (
    ACCENTS,
    THIN,
    Accent,
    Digits,
    Fraction,
    Letter,
    Math,
    Root,
    Row,
    Scripts,
    Word,
    items_of,
    row,
    separator,
)

_SMALL = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi "
    "pi rho varrho sigma tau upsilon phi varphi chi psi omega"
)
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
GREEK = dict(
    zip(f"{_SMALL} {_CAPITAL}".split(), "αβγδϵεζηθϑικλμνξπρϱστυϕφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True)
)
_MARKS = {"%": "%", "#": "#", "&": "&", "$": "$", "_": "_", "infty": "∞", "prime": "′"}
_MARKS |= {"circ": "°", "ast": "*", "star": "*", "cdot": "·", "max": "max", "min": "min"}
_MARKS |= {"times": "×", "pm": "±", "partial": "∂", "ell": "ℓ", "{": "{", "}": "}"}
_MARKS |= {name: name for name in ("ln", "log", "exp", "sin", "cos", "tan")}
_UPRIGHT = ("mathrm", "text", "textrm", "operatorname", "mathsf")
_OTHER_FONTS = ("mathit", "mathbf", "mathcal", "boldsymbol")
_LOST_FONT = re.compile(r"\\(?:mathbf|mathcal|mathsf|boldsymbol)\b")
_TEXT = re.compile(r"(\\text(?:rm)?\s*\{)([^{}\\]*)\}")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[A-Za-z]+|[0-9]+|\S")
_LONGEST = 120
_INCOMPLETE = "has a brace, a subscript or a superscript that is not complete"
# In a subscript, these count places and are in italics. Other letters abbreviate words.
_INDEXES = ("i", "j")
_UNKNOWN = Letter("x")
# For a quantity that is true or false. The verb of its name says no more than this letter.
INDICATOR = Letter("χ")
_VERBS = ("is", "has", "are")
# The letters of ISO 80000, by the powers of length, mass, time and temperature.
_LETTERS: dict[tuple[object, ...], Math] = {
    (2, 1, -2, 0): Letter("E"),
    (2, 1, -3, 0): Letter("P"),
    (0, 0, 0, 1): Letter("T"),
    (0, 0, 1, 0): Letter("t"),
    (1, 0, 0, 0): Letter("l"),
    (2, 0, 0, 0): Letter("A"),
    (3, 0, 0, 0): Letter("V"),
    (0, 1, 0, 0): Letter("m"),
    (3, 0, -1, 0): Accent(Letter("V"), "dot"),
    (0, 1, -1, 0): Accent(Letter("m"), "dot"),
    (1, 0, -1, 0): Letter("v"),
    (-1, 1, -2, 0): Letter("p"),
    (-3, 1, 0, 0): Letter("ρ"),
}
_FOR_HEAT: dict[Math, Math] = {Letter("E"): Letter("Q"), Letter("P"): Letter("Φ")}


class _UnreadableError(Exception):
    """Its text says why a symbol cannot be typeset."""


def from_latex(text: str) -> Math | None:
    """None if the text uses more of LaTeX than symbols do. `shortfall` says why."""
    try:
        return _read(text)
    except _UnreadableError:
        return None


def shortfall(text: str) -> str:
    """Say which part of a LaTeX symbol cannot be shown, and how to mend it. Empty if none."""
    try:
        _read(text)
    except _UnreadableError as error:
        return f"{error}, so documents show the name in its place. Simplify the symbol"
    font = _LOST_FONT.search(text)
    return f"has {font[0]}, and documents show it in the usual font. Remove that" if font else ""


def _read(text: str) -> Math:
    if len(text) > _LONGEST:
        raise _UnreadableError(f"is longer than {_LONGEST} characters")
    if not text.isprintable():
        raise _UnreadableError("has a control character, as a backslash gives in double quotes")
    # LaTeX ignores spaces, except within \text.
    spaced = _TEXT.sub(lambda found: found[1] + re.sub(" +", "~", found[2]) + "}", text)
    tokens = _TOKEN.findall(spaced.strip().strip("$"))[::-1]
    try:
        symbol = _sequence(tokens, is_script=False)
    except IndexError:
        raise _UnreadableError(_INCOMPLETE) from None
    if tokens:
        raise _UnreadableError(_INCOMPLETE)
    return symbol


def _sequence(tokens: list[str], *, is_script: bool) -> Math:
    items: list[Math] = []
    while tokens and tokens[-1] != "}":
        if tokens[-1] in ("_", "^"):
            side = "below" if tokens.pop() == "_" else "above"
            base = items.pop()
            scripts = base if isinstance(base, Scripts) else Scripts(base)
            if getattr(scripts, side):
                raise _UnreadableError("has two subscripts or two superscripts on one letter")
            items.append(replace(scripts, **{side: _atom(tokens, is_script=True)}))
        else:
            items.append(_atom(tokens, is_script=is_script))
    if not items:
        raise _UnreadableError(_INCOMPLETE)
    return _merged(items)


def _atom(tokens: list[str], *, is_script: bool) -> Math:
    token = tokens.pop()
    if token == "{":
        group = _sequence(tokens, is_script=is_script)
        tokens.pop()
        return group
    if token in ("}", "_", "^", "\\"):
        raise _UnreadableError(_INCOMPLETE)
    if token == "~":
        return THIN
    if not token.startswith("\\"):
        return _piece(token.replace("'", "′"), is_script=is_script)
    command = token[1:].replace("overline", "bar").removeprefix("wide")
    if command in GREEK:
        return _piece(GREEK[command], is_script=is_script)
    if command in _MARKS:
        return Word(_MARKS[command])
    if command in (",", ";", ":", " "):
        return THIN
    if command in ("left", "right") and tokens[-1] != ".":
        return _atom(tokens, is_script=is_script)
    if command in ("frac", "dfrac", "tfrac"):
        return Fraction(_argument(tokens, is_script), _argument(tokens, is_script))
    if command == "sqrt" and tokens[-1] != "[":
        return Root(_argument(tokens, is_script))
    if command in ACCENTS:
        return Accent(_argument(tokens, is_script), command)
    if command in (*_UPRIGHT, *_OTHER_FONTS):
        inner = _atom(tokens, is_script=is_script)
        return _upright(inner) if command in _UPRIGHT else inner
    raise _UnreadableError(f"has {token}{'[' * (command == 'sqrt')}, which cannot be typeset")


def _argument(tokens: list[str], is_script: bool) -> Math:
    """Without braces it is one character: \\frac12 is a half, and \\dot mc has its dot on m."""
    if tokens[-1].isalnum() and tokens[-1][1:]:
        tokens[-1:] = [tokens[-1][1:], tokens[-1][0]]
    return _atom(tokens, is_script=is_script)


def _upright(math: Math) -> Math:
    match math:
        case Letter():
            return Word(math.text)
        case Row():
            return _merged([_upright(item) for item in math.items])
        case Scripts() | Accent():
            return replace(math, base=_upright(math.base))
    return math


def _piece(text: str, *, is_script: bool) -> Math:
    if text.isascii() and text.isdigit():
        return Digits(text)
    is_latin = len(text) == 1 and text.isascii() and text.isalpha()
    is_greek = text in GREEK.values() and text != "Δ"
    is_italic = is_greek or (is_latin and (not is_script or text in _INDEXES))
    return Letter(text) if is_italic else Word(text)


def _merged(parts: list[Math]) -> Math:
    items: list[Math] = []
    for item in items_of(row(*parts)):
        last = items[-1] if items else None
        if isinstance(item, Word | Digits) and isinstance(last, Word | Digits):
            items[-1] = Word(last.text + item.text)
        else:
            items.append(item)
    return row(*items)


def usual_letter(unit: Unit) -> Math:
    """The letter for a quantity in this unit. An amount per year has that of the amount."""
    powers = {name: power for name, power in unit.dimension if name != "[year]"}
    key = tuple(powers.pop(f"[{name}]", 0) for name in ("length", "mass", "time", "temperature"))
    letter = _UNKNOWN if powers else _LETTERS.get(key, _UNKNOWN)
    return _FOR_HEAT.get(letter, letter) if str(unit.kind) == "th" else letter


def from_name(name: str, letter: Math | None = _UNKNOWN) -> Math:
    """eta_sol_sh is η with the subscript sol,sh.

    A name of several words becomes the subscript of `letter`. Without a letter it stays words,
    which suits a choice, since that is only ever compared with other words.
    """
    head, *tail = [part for part in name.split("_") if part] or [name]
    is_flag = letter == INDICATOR
    if _are_words(head, tail, 1 if letter is None or is_flag else 4) or (
        is_flag and head in _VERBS
    ):
        if letter is None:
            return Word(" ".join([head, *tail]))
        if not tail and not is_flag:
            return Word(head)
        words = [word for word in (head, *tail) if word not in _VERBS] or [head]
        return Scripts(letter, _subscript(words))
    prefix: list[Math] = []
    if head == "Delta" and tail:
        prefix, (head, *tail) = [Word("Δ")], tail
    if numbered := re.fullmatch(r"([A-Za-z]+?)([0-9]+)", head):
        stem, number = numbered.groups()
        if len(stem) == 1 or stem in GREEK:
            head, tail = stem, [number, *tail]
    base = _base(head)
    return row(*prefix, Scripts(base, _subscript(tail)) if tail else base)


def _are_words(head: str, tail: list[str], longest_stem: int) -> bool:
    """heat_loss and own_site are words, but fsav_el, mode_c_j and class_SCOP have subscripts."""
    if not (head.isalpha() and head.islower()) or head in GREEK:
        return False
    if not tail:
        return len(head) > longest_stem
    if tail[0] in GREEK or not tail[0].islower() or len(tail[0]) == 1:
        return False
    return len(head) > longest_stem or (len(head) == 4 and max(map(len, tail)) >= 4)


def _subscript(parts: list[str]) -> Math:
    return _listed([_piece(GREEK.get(part, part), is_script=True) for part in parts])


def _base(head: str) -> Math:
    stem = head.removesuffix("dot")
    if stem != head and (len(stem) == 1 or stem in GREEK):
        return Accent(_base(stem), "dot")
    return _piece(GREEK.get(head, head), is_script=False)


def _listed(parts: list[Math]) -> Math:
    """Between two numbers, a comma could be the decimal sign."""
    items = parts[:1]
    for before, after in pairwise(parts):
        is_between_numbers = plain(before)[-1:].isdigit() and plain(after)[:1].isdigit()
        items += [Word(separator().text if is_between_numbers else ","), after]
    return _merged(items)


def marked(symbol: Math, below: Math | None = None, above: Math | None = None) -> Math:
    """With more in its subscript or superscript. In P(T), that is the subscript of P."""
    if isinstance(symbol, Row):
        items = symbol.items
        opening = (n for n, item in enumerate(items) if isinstance(item, Word) and "(" in item.text)
        place = (next(opening, 0) or len(items)) - 1
        return row(*items[:place], marked(items[place], below, above), *items[place + 1 :])
    scripts = symbol if isinstance(symbol, Scripts) else Scripts(symbol)
    lower, upper = (
        _listed([old, new]) if old and new else old or new
        for old, new in ((scripts.below, below), (scripts.above, above))
    )
    return Scripts(scripts.base, lower, upper)
