"""Builds the tree of a formula from openpyxl's tokens, with Excel's precedence."""

import re

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from heatkpi.importing.workbook import addresses
from heatkpi.importing.workbook.book import Book, Cell, ErrorValue, Source, Unsupported
from heatkpi.importing.workbook.nodes import Call, Grid, Literal, Node

# From the loosest to the tightest. A sign binds more tightly than all: -2^2 is 4.
_RANKS = (
    ("compare", ("=", "<>", "<", "<=", ">", ">=")),
    ("&", ("&",)),
    ("+", ("+", "-")),
    ("*", ("*", "/")),
    ("^", ("^",)),
)
_RANK_OF = {sign: rank for rank, (_, signs) in enumerate(_RANKS) for sign in signs}
_DEEPEST = 70
_MOST_TOKENS = 20_000
_PREFIX = re.compile(r"^(_XLFN\.|_XLWS\.)+")
# A range of sheets gives these an argument for each sheet.
_OVER_SHEETS = re.compile(r"SUM|SUMSQ|PRODUCT|AVERAGE|MIN|MAX|COUNTA?|MEDIAN|(STDEV|VAR)\.?[SP]?")
_END = Token("", Token.LITERAL)


def parse(source: Source, book: Book, own: Cell) -> Node:
    """The tree for the cell `own`. Defined names are written out."""
    return _Parser(book, own).whole(source.text, source.origin)


class _Parser:
    def __init__(self, book: Book, own: Cell) -> None:
        self._book, self._own, self._origin = book, own, own
        # The tokens that are still to be read, the next one last.
        self._tokens: list[Token] = []
        self._depth = self._deepest = self._count = 0
        # For each name that LET has given: its tree, its count of tokens and its depth.
        self._given: dict[str, tuple[Node, int, int]] = {}

    def whole(self, text: str, origin: Cell) -> Node:
        outer = self._tokens, self._origin
        try:
            tokens = [t for t in Tokenizer(text).items if t.type != Token.WSPACE]
        except (TokenizerError, IndexError):
            raise Unsupported("the formula cannot be read") from None
        self._grow(len(tokens), 0)
        self._tokens, self._origin = [_END, *reversed(tokens)], origin
        tree = self._operation(0)
        self._expect(_END.type)
        self._tokens, self._origin = outer
        return tree

    def _grow(self, tokens: int, levels: int) -> None:
        self._count += tokens
        self._deepest = max(self._deepest, self._depth + levels)
        if self._count > _MOST_TOKENS:
            raise Unsupported("the formula is too long once its names are written out")
        if self._deepest > _DEEPEST:
            raise Unsupported(f"the formula is nested more than {_DEEPEST} levels deep")

    def _expect(self, sort: str) -> None:
        token = self._tokens.pop()
        if token.type != sort:
            raise Unsupported("it joins or intersects ranges")

    def _operation(self, lowest: int) -> Node:
        self._depth += 1
        self._grow(0, 0)
        tree = self._signed()
        while (rank := self._next_rank()) >= lowest:
            operands, signs = [tree], []
            while self._next_rank() == rank:
                signs.append(self._tokens.pop().value)
                operands.append(self._operation(rank + 1))
            tree = Call(_RANKS[rank][0], tuple(operands), tuple(signs))
        self._depth -= 1
        return tree

    def _next_rank(self) -> int:
        token = self._tokens[-1]
        return _RANK_OF.get(token.value, -1) if token.type == Token.OP_IN else -1

    def _signed(self) -> Node:
        minuses = 0
        while self._tokens[-1].type == Token.OP_PRE:
            minuses += self._tokens.pop().value == "-"
        tree = self._operand()
        # openpyxl leaves the colon of INDEX(...):B9 at the start of the next token.
        if self._tokens[-1].value.startswith(":"):
            self._tokens[-1].value = self._tokens[-1].value[1:]
            tree = Call(":", (tree, self._operand()))
        for _ in range(minuses and 2 - minuses % 2):
            tree = Call("negate", (tree,))
        while self._tokens[-1].type == Token.OP_POST:
            self._tokens.pop()
            tree = Call("%", (tree,))
        return tree

    def _operand(self) -> Node:
        token = self._tokens.pop()
        if token.type == Token.OPERAND:
            return self._value(token)
        if token.subtype != Token.OPEN:
            raise Unsupported("the formula cannot be read")
        if token.type == Token.PAREN:
            tree = self._operation(0)
            self._expect(Token.PAREN)
            return tree
        if token.type == Token.ARRAY:
            return self._grid()
        start, _, written = token.value[:-1].rpartition(":")
        name = _PREFIX.sub("", written.upper())
        call = self._let() if name == "LET" else self._call(name)
        return (
            Call(":", (self._value(Token(start, Token.OPERAND, Token.RANGE)), call))
            if start
            else call
        )

    def _let(self) -> Node:
        outer = dict(self._given)
        while len(self._tokens) > 2 and self._tokens[-2].type == Token.SEP:
            name, _ = self._tokens.pop().value.casefold(), self._tokens.pop()
            before, deepest = self._count - len(self._tokens), self._deepest
            self._deepest = self._depth
            tree = self._operation(0)
            size = self._count - len(self._tokens) - before
            self._given[name] = tree, size, self._deepest - self._depth
            self._deepest = max(deepest, self._deepest)
            self._expect(Token.SEP)
        tree = self._operation(0)
        self._expect(Token.FUNC)
        self._given = outer
        return tree

    def _call(self, name: str) -> Call:
        arguments = []
        if not self._is_closing():
            arguments += self._arguments(name)
        while self._tokens[-1].type == Token.SEP:
            self._tokens.pop()
            arguments += self._arguments(name)
        self._expect(Token.FUNC)
        return Call(name, tuple(arguments))

    def _is_closing(self) -> bool:
        return self._tokens[-1].subtype == Token.CLOSE

    def _arguments(self, function: str) -> list[Node]:
        """The next argument. A range of sheets is one for each sheet."""
        token = self._tokens[-1]
        if self._is_closing() or token.type == Token.SEP:
            return [Literal(None)]
        is_alone = token.subtype == Token.RANGE and self._tokens[-2].type in (Token.SEP, Token.FUNC)
        texts = addresses.on_each_sheet(token.value, self._book) if is_alone else []
        if not (texts and _OVER_SHEETS.fullmatch(function)):
            return [self._operation(0)]
        self._tokens.pop()
        self._grow(len(texts), 0)
        return [self._value(Token(text, Token.OPERAND, Token.RANGE)) for text in texts]

    def _grid(self) -> Grid:
        rows: list[list[Literal]] = [[]]
        while True:
            match self._signed():
                case Call("negate", (Literal(float(number)),)):
                    rows[-1].append(Literal(-number))
                case Literal() as entry:
                    rows[-1].append(entry)
                case _:
                    raise Unsupported("the formula cannot be read")
            if self._tokens[-1].type != Token.SEP:
                break
            if self._tokens.pop().subtype == Token.ROW:
                rows.append([])
        self._expect(Token.ARRAY)
        if len(set(map(len, rows))) > 1:
            raise Unsupported("the rows of an array differ in length")
        return Grid(tuple(map(tuple, rows)))

    def _value(self, token: Token) -> Node:
        text = token.value
        if token.subtype == Token.TEXT:
            return Literal(text[1:-1].replace('""', '"'))
        # openpyxl takes the names INF and NaN for numbers.
        if token.subtype == Token.NUMBER and not text[0].isalpha():
            return Literal(float(text))
        if text.upper() in ("TRUE", "FALSE"):
            return Literal(text.upper() == "TRUE", is_truth=True)
        if token.subtype == Token.ERROR or text.endswith("#REF!"):
            return Literal(ErrorValue(text[text.rindex("#") :]))
        if text.casefold() in self._given:
            tree, size, depth = self._given[text.casefold()]
            self._grow(size, depth)
            return tree
        found = addresses.resolve(text, self._book, self._origin, self._own)
        if isinstance(found, str):
            # The relative references of a defined name are written for the cell A1.
            return self.whole(f"={found}", Cell(self._own.sheet, 1, 1))
        return found
