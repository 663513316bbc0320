"""Names that Excel accepts, for cells and for sheets. It ignores the case of both."""

import re
from itertools import count

_LONGEST_NAME, _LONGEST_SHEET = 120, 31
# What Excel would read as a cell, in either of its notations, or keeps for itself.
_RESERVED = re.compile(
    r"[a-z]{1,3}\d+|(r|c|rc)(\d.*)?|\d.*|_xl.*|true|false"
    r"|print_area|print_titles|database|criteria|extract|auto_.*",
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
        >>> [names.cell(wish) for wish in ("PER.C", "A1", "TRUE", "Q", "q")]
        ['PER_C', '_A1', '_TRUE', 'Q', 'q_2']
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
