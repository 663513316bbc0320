"""Seeded random workbooks, each with several sets of changed inputs.

They avoid what LibreOffice computes differently from Excel: truth values in cells, an empty
cell or an error as what is looked for, and 0^0. test_formulas.py has Excel's results for those.
"""

import random
import re
import zipfile

from importing.workbooks import column

WORDS = ["air", "brine", "water"]
LISTS = {"In!B7": WORDS}
NAMES = {"share": "=In!$B$2"}
_FILLED = "FGHIJ"
_GUARDED = re.compile(rb"(?<=>)IF\(ISTEXT\(([^<]*?)\),\1,\(\1\)\+0\)(?=</f>)")


def guarded(cells):
    """A formula that gives an empty cell is 0 in Excel. In LibreOffice it is itself empty, so that
    A1="" holds for it and ISNUMBER(A1) does not. Adding 0 makes LibreOffice follow Excel."""
    formulas = {cell: text[1:] for cell, text in cells.items() if str(text).startswith("=")}
    return cells | {cell: f"=IF(ISTEXT({x}),{x},({x})+0)" for cell, x in formulas.items()}


def unguarded(path):
    """A copy with the same stored results and the plain formulas, for the import to read."""
    copy = path.with_stem(f"{path.stem}_plain")
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            plain = _GUARDED.sub(rb"\1", old.read(name))
            assert b")+0)</f>" not in old.read(name) or plain != old.read(name)
            new.writestr(name, plain)
    return copy


class Workbook:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.last = self.random.randint(6, 10)
        self.rows = range(2, self.last + 1)
        self.cells = self._constants()
        self.cells["Out!C1"] = "=SUM(In!B1:B6,T!C2:E10)"
        self._columns, self._results = "CDE", 0
        for letter in _FILLED:
            self._fill(letter)
            self._columns += letter
        for row in range(1, 15):
            self._is_filled, self._is_recurrent = False, False
            self.cells[f"Out!B{row}"] = self._array() if row % 7 == 0 else f"={self._any(3)}"
            self._results = row
        # An error and a text are both an undefined number in the import. These tell them apart.
        for cell in [cell for cell, content in self.cells.items() if "=" in str(content)]:
            self.cells[f"Kinds{cell}"] = f'=IF(ISERROR({cell}),0,ISTEXT({cell})+({cell}="")+1)'

    def _amount(self):
        return self.random.choice([0, 1, 2, 3, -1, 0.5, 2.5, -2.5, 7, 12.25, 0.125, 40])

    def _constants(self):
        pick = self.random.choice
        numbers = [self._amount() for _ in range(4)]
        keys = sorted(self.random.sample(range(-4, 14), len(self.rows)))
        return {
            **column("In!B", [*numbers, None, None, pick(WORDS)]),
            **column("T!A", keys, 2),
            **column("T!B", [pick([*WORDS, "Air"]) for _ in self.rows], 2),
            **column("T!C", [self._amount() for _ in self.rows], 2),
            **column("T!D", [pick([None, self._amount()]) for _ in self.rows], 2),
            **column(
                "T!E", [1, *(pick([None, "n/a", 2, self._amount()]) for _ in self.rows[1:])], 2
            ),
        }

    def changes(self):
        cells = [f"In!B{row}" for row in range(1, 7)]
        cells += [f"T!{letter}{row}" for letter in "CDE" for row in self.rows]
        found = {cell: self._amount() for cell in cells if self.random.random() < 0.5}
        return found | {"In!B7": self.random.choice(WORDS)}

    def _fill(self, letter):
        self._is_filled, self._own = True, letter
        self._is_recurrent = self.random.random() < 0.35
        formula = self._any(3)
        for row in self.rows:
            self.cells[f"T!{letter}{row}"] = "=" + formula.format(row=row, before=row - 1)
        self._is_recurrent = False
        if "{before}" in formula or self.random.random() < 0.3:
            row = 2 if "{before}" in formula else self.random.choice(self.rows)
            odd = "=" + self._any(1).format(row=row, before=row)
            self.cells[f"T!{letter}{row}"] = self.random.choice([odd, self._amount(), None])

    def _cell(self):
        pick = self.random.choice
        options = [f"In!$B${self.random.randint(1, 6)}", "share"]
        options.append(f"T!${pick(self._columns)}${pick(self.rows)}")
        if self._is_filled:
            options += [f"{pick(self._columns)}{{row}}" for _ in range(5)]
            options += (
                [f"{pick([self._own, pick(self._columns)])}{{before}}"] * 5 * self._is_recurrent
            )
        elif self._results:
            options += [f"B{self.random.randint(1, self._results)}"] * 2
        return pick(options)

    def _span(self):
        low, high = sorted(self.random.sample(self.rows, 2))
        return (low, high) if self.random.random() < 0.4 else (2, self.last)

    def _range(self, span, letters=""):
        letter = self.random.choice(letters or self._columns)
        return f"T!${letter}${span[0]}:${letter}${span[1]}"

    def _area(self):
        pick, letter = self.random.choice, self.random.choice(self._columns)
        options = [self._range(self._span()), f"T!$C$3:${self._columns[-1]}$5", "In!$B$1:$B$6"]
        if self._is_filled:
            options += [f"C{{row}}:{self._columns[-1]}{{row}}", f"{letter}$2:{letter}{{row}}"]
        return pick(options)

    def _word(self):
        options = ["In!$B$7", f'"{self.random.choice([*WORDS, "WATER", "oil"])}"']
        return self.random.choice(options + ["B{row}"] * self._is_filled)

    def _made(self, patterns, depth):
        """Each capital letter after a § is a part that is drawn at random."""
        span = self._span()
        makers = {
            "N": lambda: self._number(depth - 1),
            "X": lambda: self._any(depth - 1),
            "T": lambda: self._test(depth - 1),
            "C": self._cell,
            "W": self._word,
            "A": self._area,
            "R": lambda: self._range(span),
            "P": lambda: self._range(span, "C"),
            "K": lambda: self._range(span, "A"),
            "L": lambda: self._range(span, "B"),
            "D": lambda: self._range(span, "CDE"),
            "B": lambda: f"T!$A${span[0]}:${self._columns[-1]}${span[1]}",
            "G": lambda: self.random.choice(
                ["In!$B$1", "In!$B$3", "3", *["C{row}"] * self._is_filled]
            ),
            "S": lambda: self.random.choice(["=", "<>", "<", "<=", ">", ">="]),
            "I": lambda: str(self.random.randint(1, 3)),
        }
        first, *rest = self.random.choice(patterns).split("§")
        return first + "".join(makers[part[0]]() + part[1:] for part in rest)

    def _number(self, depth):
        if depth <= 0 or self.random.random() < 0.1:
            return self._cell() if self.random.random() < 0.8 else str(abs(self._amount()))
        return self._made(self.random.choice([_ARITHMETIC, _ARITHMETIC, _RANGES, _LOOK_UPS]), depth)

    def _test(self, depth):
        return self._made(_TESTS[:6] if depth <= 0 else _TESTS, depth)

    def _any(self, depth):
        return self._made(_CHOICES, depth) if depth > 0 else self._number(0)

    def _array(self):
        return f"{{={self._made(_ARRAYS, 1)}}}"


_ARITHMETIC = """
    §N+§N §N-§N §N*§N §N/§N (§N+§N)*§N §N-§N/§N*§N -§C^2 2^-§I^2 §C% §N*(§T) ABS(§N) SQRT(§N)
    LN(§N) LOG(§N) ROUND(§N,1) ROUND(§N,0) ROUNDUP(§N,1) ROUNDDOWN(§N,0) INT(§N) MOD(§C,2.5)
    SIGN(§N) ATAN(§N) COS(RADIANS(§C)) MAX(§C,§N+0) MIN(§C,§C) IF(§T,§N,§N) IFERROR(§N+0,§N)
    TRUNC(§N) MROUND(ABS(§N),0.5) CEILING(ABS(§N),2) FLOOR(ABS(§N),2) N(§C) ROW()
    NORMDIST(§G,1,2,TRUE) PMT(ABS(§G)%,10,§G) CHOOSE(1+(§T),§N,§N)
""".split()  # noqa: SIM905
# SUM makes one number of TREND's array. In LibreOffice, IFERROR catches nothing within an IF that
# tests an array.
_RANGES = """
    SUM(§A) SUM(§A,§C) AVERAGE(§A) MIN(§A) MAX(§A) COUNT(§A) COUNTA(§A) SUMPRODUCT(§R,§P)
    SUMPRODUCT((§P§S§G)*§K) SUMIF(§L,§W,§R) SUMIF(§D,">"&§G,§R) COUNTIF(§D,"§S2") COUNTIF(§L,"*r")
    SUMIFS(§R,§L,§W,§K,">=2") COUNTIFS(§L,§W,§P,§G) AVERAGEIF(§K,"<"&§G,§D) FORECAST(§G,§P,§K)
    SUM(TREND(§P,§K,§G)) NPV(0.05,§D) STDEV(§D) MEDIAN(§D) LARGE(§D,§I) SMALL(§P,§I) PRODUCT(§D)
    SLOPE(§D,§K) COUNTBLANK(§D)
""".split()  # noqa: SIM905
_LOOK_UPS = """
    VLOOKUP(§G,§B,2+§I) VLOOKUP(§G,§B,3,FALSE) LOOKUP(§G,§K,§R) INDEX(§R,MATCH(§W,§L,0))
    INDEX(§R,MATCH(§G,§K)) INDEX(§B,§I,2+§I) INDEX(§R,1+INT(ABS(§G))) MATCH(§G,§D,0)
    IFERROR(VLOOKUP(§G,§B,5,0),-1)
""".split()  # noqa: SIM905
_TESTS = """
    §C§S§N §N§S§N §C="" §W=§W ISNUMBER(§C) ISBLANK(§C) ISERROR(§N) ISTEXT(§C) AND(§T,§T) OR(§T,§T)
    NOT(§T) §C<>"n/a"
""".split()  # noqa: SIM905
_CHOICES = """
    §N §N §N IF(§T,§X,§X) IF(§T,§N,"") IF(§T,"n/a",§X) IFERROR(§N+0,"") IFERROR(§X,0)
    IF(§T,§X,IF(§T,§X,§X))
""".split()  # noqa: SIM905
_ARRAYS = """
    SUM(IF(§L=§W,§P*§K,0)) MAX(IF(§K>§G,§P)) INDEX(§P,IFERROR(MATCH(1,(§L=§W)*(§K>§G),0),1))
    SUM(IFERROR(§K/§D,0)) AVERAGE(IF(ISNUMBER(§R),§K))
""".split()  # noqa: SIM905
