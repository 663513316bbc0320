"""A YAML document as text, lists and mappings that each know their place.

Every scalar stays text. What it means is decided by the key it stands under, so `no`, `7.10` and
`1e3` are never guessed at.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from heatkpi.errors import Place


@dataclass(frozen=True, slots=True, eq=False)
class Source:
    name: str
    lines: list[str]

    def place(self, line: int, column: int, width: int = 1) -> Place:
        """The place at a line and column that count from 0."""
        text = self.lines[line] if line < len(self.lines) else ""
        return Place(self.name, line + 1, column + 1, width, text)


@dataclass(slots=True, eq=False)
class _Located:
    source: Source
    line: int
    column: int

    @property
    def place(self) -> Place:
        return self.source.place(self.line, self.column)


@dataclass(slots=True, eq=False)
class Scalar(_Located):
    text: str
    style: str = ""

    @property
    def place(self) -> Place:
        quotes = 2 if self.style in ("'", '"') else 0
        return self.source.place(self.line, self.column, len(self.text) + quotes)

    @property
    def is_empty(self) -> bool:
        return not self.text and not self.style

    def place_of(self, start: int, end: int) -> Place:
        """The place of text[start:end], found by counting what is not white space or quoting."""
        ignored = "\\'\""
        remaining = sum(not c.isspace() and c not in ignored for c in self.text[:start])
        line, column = (self.line + 1, 0) if self.style in ("|", ">") else (self.line, self.column)
        column += self.style in ("'", '"')
        wanted = self.text[start : start + 1]
        for number in range(line, len(self.source.lines)):
            text = self.source.lines[number]
            for position in range(column, len(text)):
                character = text[position]
                counts = not character.isspace() and character not in ignored
                if remaining == 0 and (counts or character == wanted):
                    return self.source.place(number, position, end - start)
                remaining -= counts
                if remaining == 0 and not wanted:
                    return self.source.place(number, position + 1)
            column = 0
        return self.place


@dataclass(slots=True, eq=False)
class Items(_Located):
    items: list[Node] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Pairs(_Located):
    pairs: list[tuple[Scalar, Node]] = field(default_factory=list)

    def get(self, key: str) -> Node | None:
        return next((value for name, value in self.pairs if name.text == key), None)

    @property
    def keys(self) -> list[str]:
        return [key.text for key, _ in self.pairs]


Node = Scalar | Items | Pairs


def comma_separated(key: Scalar) -> list[Scalar]:
    return [replace(key, text=part.strip()) for part in key.text.split(",")]


def text_of(scalar: Scalar | None, otherwise: str = "") -> str:
    return otherwise if scalar is None else scalar.text.strip()


def plain(node: Node) -> object:
    """Texts, lists and dicts, with None for a value that is left out."""
    if isinstance(node, Items):
        return [plain(item) for item in node.items]
    if isinstance(node, Pairs):
        return {key.text: plain(value) for key, value in node.pairs}
    return None if not node.style and node.text in ("", "~", "null") else node.text
