"""Names, texts, numbers and comments, spelt so that both databases read them alike."""

import re
from collections import Counter
from collections.abc import Iterable

from heatkpi.errors import InputError
from heatkpi.wording import one_line, quoted

ROW = "case#"
# PostgreSQL cuts longer names short, without an error.
LONGEST_NAME = 63
# DuckDB reads a literal without an exponent as a decimal, and converts so many digits exactly.
_EXACT_DIGITS = 15


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def string(text: str) -> str:
    """A backslash is spelt by its code, since a setting of PostgreSQL changes its meaning."""
    if "\0" in text:
        raise InputError(f"SQL cannot hold the text {quoted(text)}", "Remove its NUL character.")
    parts = [
        f"chr({ord(part)})" if index % 2 else "'" + part.replace("'", "''") + "'"
        for index, part in enumerate(re.split(r"([\\\x01-\x1f\x7f])", text))
        if part or not index
    ]
    return parts[0] if len(parts) == 1 else f"({' || '.join(parts)})"


def numeral(number: float) -> str:
    text = repr(float(number)).removesuffix(".0")
    is_long = "e" not in text and sum(map(str.isdigit, text)) > _EXACT_DIGITS
    return f"{text}e0" if is_long else text


def comment(text: str) -> str:
    """Marks of direction go too, as they could hide the code that follows."""
    return "-- " + "".join(c if c.isprintable() else " " for c in one_line(text))


class Names:
    """Hands out names that stay apart when they are cut short or their case is ignored."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def new(self, wanted: str, *, is_numbered: bool = False) -> str:
        name, number = wanted, 0
        while is_numbered or name.casefold() in self._taken or len(name.encode()) > LONGEST_NAME:
            number, is_numbered = number + 1, False
            suffix = f"~{number}"
            name = wanted.encode()[: LONGEST_NAME - len(suffix)].decode(errors="ignore") + suffix
        self._taken.add(name.casefold())
        return name

    def of_ids(self, ids: Iterable[str]) -> dict[str, str]:
        """Of ids that differ only in case none keeps its name, or DuckDB would give it for all."""
        ids = sorted(set(ids))
        alike = Counter(id.casefold() for id in ids)
        return {id: self.new(id, is_numbered=alike[id.casefold()] > 1) for id in ids}
