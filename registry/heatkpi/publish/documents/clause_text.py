"""Reads the Markdown text of a clause into blocks.

The text is a stranger's. Only paragraphs, lists, emphasis and code are markup. HTML, links, images
and headings stay the characters that were typed.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from heatkpi.errors import InputError
from heatkpi.locales import N_, _
from heatkpi.model.building.clauses import NAME_IN_TEXT
from heatkpi.model.objects import Clause
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Emphasis,
    Inline,
    Items,
    Note,
    Paragraph,
    Strong,
    Text,
)
from heatkpi.publish.documents.citing import cite
from heatkpi.publish.documents.phrases import prose
from heatkpi.publish.documents.value_tables import layout_of
from heatkpi.typeset.notation import Notation, is_per_boundary
from heatkpi.wording import quoted

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_inline import StateInline
    from markdown_it.token import Token

_DEEPEST_LIST = 4
_LABELS = dict.fromkeys(("NOTE", "ANMERKUNG"), N_("NOTE"))
_LABELS |= dict.fromkeys(("EXAMPLE", "BEISPIEL", "EXEMPLE"), N_("EXAMPLE"))
_LABEL = re.compile(rf"(\*\*|)({'|'.join(_LABELS)})(?:\s?:)?\1(?:\s?:|\s[—–]\s|\s|$)\s*")
# In "NOTE 1 K is assumed", the 1 is part of the sentence.
_OWN_NUMBER = re.compile(r"([0-9]+)(?:\s?:\s+|\s+(?=[A-ZÀ-Þ][a-zà-ÿ’']|A\s|\{))")
# After these words, a {name} is the number of its formula or table, and not its symbol.
_NOUN = re.compile(
    r"\b(?:formula|equation|eq\.|table|Gleichung|Formel|Gl\.|Tabelle|formule|équation|tableau)\s$",
    re.IGNORECASE,
)
_CITING = re.compile(
    r"\b(?:(?:calculated|computed|determined|obtained)\s(?:by|using)|(?:given|defined)\s(?:by|in)"
    r"|according\sto|in\saccordance\swith|see|nach|gemäß|siehe"
    r"|(?P<french>selon|voir|(?:calculé|donné|déterminé)e?s?\s(?:par|dans|à\sl['’]aide\sde))"
    r"(?P<article>\sl[ae])?)\s$",
    re.IGNORECASE,
)
_LONGEST_CITING = 40
_ROMAN = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_LETTERS = "abcdefghijklmnopqrstuvwxyz"


@cache
def _parser() -> MarkdownIt:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("zero").enable(["list", "emphasis", "backticks", "escape", "newline"])
    parser.inline.ruler.before("emphasis", "name", _read_name)
    return parser


def _read_name(state: StateInline, silent: bool) -> bool:
    """A {name} is one token, so that its underscores cannot start an emphasis."""
    found = NAME_IN_TEXT.match(state.src, state.pos, state.posMax)
    if not (found and found[1]):
        return False
    if not silent:
        state.push("name", "", 0).content = found[1]
    state.pos = found.end()
    return True


def text_blocks(notation: Notation, clause: Clause) -> list[Block]:
    blocks: list[Block] = []
    counts: Counter[str] = Counter()
    for source, level, label in _paragraphs(clause):
        if level is not None:
            last = blocks[-1] if blocks and isinstance(blocks[-1], Items) else Items(())
            text = _inline(notation, clause.names, source)
            longer = Items((*last.items, text), (*last.levels, level), (*last.labels, label))
            blocks[len(blocks) - bool(last.items) :] = [longer]
        elif found := _LABEL.match(source):
            kind, rest = _LABELS[found[2]], source[found.end() :]
            counts[kind] += 1
            if (own := _OWN_NUMBER.match(rest)) and own[1] == str(counts[kind]):
                rest = rest[own.end() :]
            blocks.append(Note(_(kind), _inline(notation, clause.names, rest)))
        else:
            blocks.append(Paragraph(_inline(notation, clause.names, source)))
    return blocks


def _paragraphs(clause: Clause) -> Iterator[tuple[str, int | None, str]]:
    """The source of each paragraph. The first one of a list item has a level and a label."""
    # For each open list, the number of its next item, or None if it has dashes.
    lists: list[int | None] = []
    label: str | None = None
    for token in _parser().parse(clause.text):
        if token.type in ("bullet_list_open", "ordered_list_open", "list_item_close"):
            if label is not None:
                yield "", len(lists) - 1, label
            label = None
        if token.type.endswith("_list_open"):
            is_ordered = token.type == "ordered_list_open"
            lists.append(int(token.attrs.get("start", 1)) if is_ordered else None)
            if len(lists) > _DEEPEST_LIST:
                raise InputError(
                    f"a list in the clause {quoted(clause.title)} has more than "
                    f"{_DEEPEST_LIST} levels",
                    "Make its outer items subclauses.",
                )
        elif token.type.endswith("_list_close"):
            lists.pop()
        elif token.type == "list_item_open":
            label, number = "", lists[-1]
            if number is not None:
                label = _label(number, sum(each is not None for each in lists[:-1]))
                lists[-1] = number + 1
        elif token.type == "inline":
            yield token.content, None if label is None else len(lists) - 1, label or ""
            label = None


def _label(number: int, depth: int) -> str:
    """The ISO/IEC Directives label the items a), those below them 1), and the next i).

    >>> _label(2, 0), _label(2, 1), _label(14, 2)
    ('b)', '2)', 'xiv)')
    """
    if depth % 3 == 1 or not 0 < number <= len(_LETTERS):
        return f"{number})"
    if depth % 3 == 2:
        return f"{'x' * (number // 10)}{_ROMAN[number % 10]})"
    return f"{_LETTERS[number - 1]})"


def _inline(notation: Notation, names: Mapping[str, str], source: str) -> Text:
    tokens: Sequence[Token] = _parser().parseInline(source)[0].children or ()
    text: list[Inline] = []
    depth: Counter[str] = Counter()
    before = ""
    for token in tokens:
        if token.nesting:
            depth[token.tag] += token.nesting
            continue
        words = " " if token.type.endswith("break") else token.content
        if token.type == "name" and words in names:
            if _NOUN.search(before) and isinstance(text[-1], str):
                text[-1] = text[-1].removesuffix(" ") + "\u00a0" * text[-1].endswith(" ")
            text += _named(notation, words, names[words], before)
        elif token.type == "code_inline":
            text.append(Code(words))
        else:
            style = Strong if depth["strong"] else Emphasis if depth["em"] else str
            parts = _spaced(notation, f"{{{words}}}" if token.type == "name" else words)
            text += (style(part) if isinstance(part, str) else part for part in parts)
        before = (before + words)[-_LONGEST_CITING:]
    return tuple(text)


def _spaced(notation: Notation, words: str) -> Text:
    """As `prose`, but a space at either end and a space that must not break stay."""
    text: list[Inline] = []
    for piece in re.split(r"(^\s+|[\u00a0\u202f]+|(?<!\s)\s+$)", words):
        for part in (piece,) if piece.isspace() else prose(notation, piece):
            if isinstance(part, str) and text and isinstance(text[-1], str):
                text[-1] += part
            else:
                text.append(part)
    return tuple(text)


def _named(notation: Notation, name: str, id: str, before: str) -> Text:
    quantity = notation.catalogue.quantity(id)
    family = notation.catalogue.methods[quantity.method].families[quantity.name]
    is_general = is_per_boundary(quantity) and not name.endswith(f".{quantity.boundary}")
    symbol = notation.symbol(id, any_boundary=is_general and len(family) > 1)
    if _NOUN.search(before):
        return (cite(id, (symbol,), has_noun=False),)
    if not (citing := _CITING.search(before)):
        return (symbol,)
    if citing["french"] and not citing["article"] and quantity.role in ("formula", "table"):
        is_table = quantity.definition and layout_of(notation, quantity.definition.tree)
        return ("le " if is_table else "la ", cite(id, (symbol,)))
    return (cite(id, (symbol,)),)
