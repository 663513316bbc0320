"""Finds under which keys the cursor stands. It reads the text alone, which may be unfinished."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_KEY = re.compile(r"""([^\s#"'{\[][^:#]*|"[^"]*"):(?:\s+|$)""")
_LEAD = re.compile(r"\s*(?:-\s+)*")
_IN_FLOW = re.compile(r""""[^"]*"?|'[^']*'?|[{}\[\],]|:(?=\s)|[^"'{}\[\],:]+|:""")


@dataclass(frozen=True)
class Cursor:
    """`keys` lead from the top of the file to the cursor, and pass through lists unnoticed.

    `may_be_key` is false after a colon. `siblings` are the keys beside a new one.
    """

    keys: tuple[str, ...]
    may_be_key: bool
    siblings: frozenset[str] = frozenset()


def cursor_at(lines: Sequence[str], line: int, column: int) -> Cursor | None:
    """None in a comment."""
    typed = lines[line][:column]
    if re.search(r"(^|\s)#", re.sub(r'"[^"]*"', "", typed)):
        return None
    indent = _indent(typed)
    keys = _parents(lines, line, typed)
    rest = typed[indent:]
    if own := _KEY.match(rest):
        if own.end() == len(rest) and not rest.endswith(" "):
            return None
        keys.append(own[1])
        rest = rest[own.end() :]
    if rest.startswith(("{", "[")):
        return _in_flow(keys, rest)
    siblings = frozenset() if own else _siblings(lines, line, indent)
    return Cursor(tuple(keys), not own, siblings)


def _indent(text: str) -> int:
    lead = _LEAD.match(text)
    return lead.end() if lead else 0


def _parents(lines: Sequence[str], line: int, typed: str) -> list[str]:
    keys: list[str] = []
    indent = _indent(typed)
    for text in reversed(lines[:line]):
        if (own := _indent(text)) < indent and (key := _KEY.match(text, own)):
            keys.insert(0, key[1])
            indent = own
    return keys


def _siblings(lines: Sequence[str], line: int, indent: int) -> frozenset[str]:
    found = set()
    starts_item = "-" in lines[line][:indent]
    for is_above, texts in ((True, lines[:line][::-1]), (False, lines[line + 1 :])):
        for text in () if is_above and starts_item else texts:
            own, is_item = _indent(text), text.lstrip().startswith("- ")
            if not text.strip() or text.lstrip().startswith("#") or own > indent:
                continue
            if own == indent and (is_above or not is_item) and (key := _KEY.match(text, own)):
                found.add(key[1])
            if own < indent or is_item:
                break
    return frozenset(found)


def _in_flow(keys: list[str], text: str) -> Cursor:
    # For each open bracket: the bracket, and the keys that it has had. The last may be open.
    brackets: list[tuple[str, list[str]]] = []
    in_value: list[bool] = []
    word = ""
    for token in _IN_FLOW.findall(text):
        if token in "{[":
            brackets.append((token, []))
            in_value.append(False)
        elif not brackets:
            break
        elif token in "}]":
            brackets.pop()
            in_value.pop()
        elif token == ",":
            in_value[-1] = False
        elif token == ":" and not in_value[-1]:
            brackets[-1][1].append(word)
            in_value[-1] = True
        else:
            word = token.strip() or word
    keys += [own[-1] for (_, own), is_open in zip(brackets, in_value, strict=True) if is_open]
    if brackets and brackets[-1][0] == "{" and not in_value[-1]:
        return Cursor(tuple(keys), True, frozenset(brackets[-1][1]))
    return Cursor(tuple(keys), False)
