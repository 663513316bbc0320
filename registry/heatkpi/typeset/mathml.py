"""Prints MathML Core, which browsers draw without a script."""

from collections.abc import Callable, Iterable
from html import escape
from typing import assert_never

from heatkpi.typeset import tree
from heatkpi.typeset.tree import Level, Math
from heatkpi.wording import printable

Link = Callable[[str], str | None]

_ACCENTS = {"dot": "˙", "ddot": "¨", "bar": "¯", "hat": "^", "tilde": "~"}
# MathML Core ignores this attribute, so a page's style sheet must select on it.
_FLUSH_RIGHT = 'columnalign="right"'


def mathml(math: Math, *, display: bool = False, link: Link | None = None) -> str:
    """`link` gives the address for a quantity's id, if it has one."""
    block = ' display="block"' if display else ""
    body = _Printer(link).of(math)
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML"{block}>{body}</math>'


def _text(text: str) -> str:
    return escape(printable(text))


class _Printer:
    def __init__(self, link: Link | None) -> None:
        self._link = link

    def of(self, math: Math) -> str:
        """Always one element."""
        match math:
            case tree.Letter():
                return f"<mi>{_text(math.text)}</mi>"
            case tree.Word():
                if not math.text.isalnum():
                    return f"<mtext>{_text(math.text)}</mtext>"
                upright = ' mathvariant="normal"' if len(math.text) == 1 else ""
                return f"<mi{upright}>{_text(math.text)}</mi>"
            case tree.Digits():
                return f"<mn>{math.text}</mn>"
            case tree.Sign():
                return _sign(math)
            case tree.Space():
                return f'<mspace width="{math.em:g}em"></mspace>'
            case tree.Row():
                return self._element("mrow", math)
            case tree.Fraction():
                return self._element("mfrac", math)
            case tree.Scripts():
                name = "m" + "sub" * bool(math.below) + "sup" * bool(math.above)
                return self._element(name, math)
            case tree.Root():
                return self._element("msqrt", math)
            case tree.Accent():
                mark = f'<mo stretchy="false">{_ACCENTS[math.mark]}</mo>'
                return f'<mover accent="true">{self.of(math.base)}{mark}</mover>'
            case tree.Fenced():
                stretchy = "true" if tree.is_tall(math.body) else "false"
                opening, closing = (
                    f'<mo form="{form}" stretchy="{stretchy}">{fence}</mo>'
                    for form, fence in (("prefix", math.opening), ("postfix", math.closing))
                )
                return f"<mrow>{opening}{self.of(math.body)}{closing}</mrow>"
            case tree.Sum():
                sigma = "<mo>∑</mo>"
                head = f"<munder>{sigma}{self.of(math.below)}</munder>" if math.below else sigma
                return f"<mrow>{head}{self.of(math.body)}</mrow>"
            case tree.Branches():
                spaced = ((value, tree.row(tree.Space(0.6), when)) for value, when in math.rows)
                stacked = ((line,) for line in tree.stacked_lines(math))
                table = self._table(stacked if math.is_stacked else spaced)
                return f'<mrow><mo form="prefix" stretchy="true">{{</mo>{table}</mrow>'
            case tree.Lines():
                return self._table((line,) for line in math.lines)
            case tree.Matrix():
                return self._table(math.rows, _FLUSH_RIGHT)
            case tree.Symbol():
                return f'<mrow data-id="{_text(math.id)}">{self._linked(math)}</mrow>'
            case tree.Slot():
                marks = f'data-step="{math.step}" data-brackets="{math.brackets}"'
                return f"<mrow {marks}>{self.of(math.body)}</mrow>"
        assert_never(math)

    def _element(self, name: str, math: Math) -> str:
        return f"<{name}>{''.join(map(self.of, tree.parts_of(math)))}</{name}>"

    def _table(
        self, rows: Iterable[tuple[Math, ...]], alignment: str = 'columnalign="left"'
    ) -> str:
        cells = ("".join(f"<mtd {alignment}>{self.of(cell)}</mtd>" for cell in row) for row in rows)
        return (
            f'<mtable displaystyle="true">{"".join(f"<mtr>{row}</mtr>" for row in cells)}</mtable>'
        )

    def _linked(self, symbol: tree.Symbol) -> str:
        body = self.of(symbol.body)
        address = self._link(symbol.id) if self._link else None
        # MathML Core has no links of its own, but text in it may hold HTML.
        return (
            f'<mtext><a href="{escape(address)}"><math>{body}</math></a></mtext>'
            if address
            else body
        )


def _sign(sign: tree.Sign) -> str:
    if sign.level is None:
        return f'<mo form="prefix">{sign.text}</mo>'
    if sign.text.isalpha():
        return f'<mo lspace="0.35em" rspace="0.35em">{sign.text}</mo>'
    if sign.level is Level.LIST:
        return f'<mo form="infix" rspace="0.3em">{sign.text}</mo>'
    return f'<mo form="infix">{escape(sign.text).replace("·", "⋅")}</mo>'
