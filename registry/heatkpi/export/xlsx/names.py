"""Names that Excel accepts, for cells and for sheets. It ignores the case of both."""

import re
from itertools import count

_LONGEST_NAME, _LONGEST_SHEET = 120, 31
# The letters for row and column in R1C1 notation follow Excel's language: Z1S1 in German, L1C1 in
# French, F1C1 in Spanish, R1K1 in Dutch, W1K1 in Polish, R1S1 in Finnish, S1O1 in Hungarian.
_ROW, _COLUMN = "[rzlfwsřγ]", "[cskoσ]"
_TRUTH_VALUES = (
    "true|false|wahr|falsch|vrai|faux|vero|falso|verdadero|verdadeiro|waar|onwaar|prawda|fałsz"
    "|sant|falskt|sand|falsk|sann|usann|tosi|epätosi|igaz|hamis|pravda|nepravda|doğru|yanlış"
    "|истина|ложь"
)
# What Excel in some language would read as a cell, a row or a column, or keeps for itself.
# Every single letter is avoided, as it may be the letter of a language that is not listed.
_RESERVED = re.compile(
    rf"[a-z]{{1,3}}\d+|[^\W_]\d*|[^\W_]\d+[^\W_]\d+|\d.*"
    rf"|({_ROW}|{_COLUMN}|{_ROW}{_COLUMN})(\d.*)?|{_TRUTH_VALUES}"
    r"|_xl.*|print_area|print_titles|database|criteria|extract|auto_.*",
    re.IGNORECASE,
)
# Latin, Greek and Cyrillic letters.
_UNFIT = re.compile(r"[^A-Za-z0-9_À-ÖØ-öø-žΑ-ΡΣ-Ωα-ωА-я]")
WHOLE = "_all"


class Names:
    def __init__(self) -> None:
        self._cells: set[str] = set()
        self._sheets: set[str] = set()
        self._tried: dict[str, int] = {}

    def cell(self, wish: str, *, is_series: bool = False) -> str:
        """A series gets a second name too, with WHOLE at its end.

        >>> names = Names()
        >>> [names.cell(wish) for wish in ("PER.C", "A1", "TRUE", "k", "PE", "pe")]
        ['PER_C', '_A1', '_TRUE', '_k', 'PE', 'pe_2']
        """
        stem = _UNFIT.sub("_", wish)[:_LONGEST_NAME]
        stem = f"_{stem}" if _RESERVED.fullmatch(stem) else stem
        for number in count(self._tried.get(stem, 1)):
            name = stem if number == 1 else f"{stem}_{number}"
            keys = {name.casefold(), (name + WHOLE * is_series).casefold()}
            if self._cells.isdisjoint(keys):
                break
        self._cells |= keys
        self._tried[stem] = number
        return name

    def sheet(self, wish: str) -> str:
        stem = re.sub(r"[^\w ]", "_", wish)
        for number in count(1):
            end = f" {number}" if number > 1 else ""
            name = stem[: _LONGEST_SHEET - len(end)].rstrip() + end
            if name.casefold() not in self._sheets:
                break
        self._sheets.add(name.casefold())
        return name
