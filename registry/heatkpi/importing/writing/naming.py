"""Gives names, titles and units to quantities and axes, from defined names and labels."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from anyascii import anyascii

from heatkpi.importing.layout.blocks import Axis, Block
from heatkpi.importing.translating import terms
from heatkpi.importing.translating.terms import Kind, Quantity
from heatkpi.importing.workbook import labels
from heatkpi.importing.workbook.book import Area, Book
from heatkpi.importing.workbook.labels import Labels
from heatkpi.importing.writing import own_functions
from heatkpi.language.functions import FUNCTIONS
from heatkpi.language.parser import RESERVED

_LONGEST_NAME, _LONGEST_TITLE, _LONGEST_SYMBOL, _MOST_LABELS = 36, 160, 24, 200
# Among more quantities with the same label, a cell is easier to find than a running number.
_MOST_NUMBERED = 12
_TAKEN = frozenset({*RESERVED, "pi", "dt", *own_functions.NAMES, *FUNCTIONS})
_SYMBOL = re.compile(r"[^\W\d]\w{0,2}|[^\W\d][\w'′.]*[_,′'][\w,'′]*")
_FILLERS = frozenset(
    "a an the of for de het een van voor der die das des für le la les du".split()  # noqa: SIM905
)
_ROLES = {
    "text": "{}, where it is a text",
    "truth": "{}, where it is true or false",
    "part": "Part of the formula of {}",
    "trial_rate": "Rate that is tried for {}",
    "balance": "Net present value at the rate that is tried for {}",
    "root": "Internal rate of return in {}",
}
# Above this, a percentage that is no fraction is more likely than not.
_LARGEST_SHARE = 1.5


def identifier(text: str, longest: int = _LONGEST_NAME) -> str:
    """
    >>> identifier("Wärmebedarf (gesamt)"), identifier("η_Kessel"), identifier("Мощность")
    ('Warmebedarf_gesamt', 'eta_Kessel', 'Moshchnost')
    """
    spelt = re.sub("[Ά-ώ]+", _greek, text.replace("%", " percent "))
    words = re.findall("[A-Za-z0-9]+", anyascii(spelt).replace("'", ""))
    if len("_".join(words)) > longest:
        words = [word for word in words if word.lower() not in _FILLERS] or words
    while len(words) > 1 and len("_".join(words)) > longest:
        words.pop()
    return "_".join(words)[:longest]


def _greek(match: re.Match[str]) -> str:
    """A single Greek letter is a symbol, and is known by its name."""
    if len(match[0]) > 1 or unicodedata.decomposition(match[0]):
        return match[0]
    name = unicodedata.name(match[0], "x").split()[-1].replace("LAMDA", "LAMBDA")
    return f" {name.title() if match[0].isupper() else name.lower()} "


def name_all(book: Book, quantities: Sequence[Quantity], defined: Mapping[Area, str]) -> list[Axis]:
    """Gives the axes that the quantities use."""
    mains = {quantity.block: quantity for quantity in quantities if not quantity.role}
    # A constant among the formulas of a series is named after the series.
    series_of = {
        cell: quantity
        for block, quantity in mains.items()
        if block.axis and not block.is_input
        for cell in block.cells.values()
        if cell not in book.sources
    }
    among = {q: series_of[b.first] for b, q in mains.items() if b.is_input and b.first in series_of}
    offers = {q: _offers(book, q, defined) for q in mains.values() if q not in among}
    _add_running_numbers(book, offers)
    taken = set(_TAKEN)
    for quantity, offer in _told_apart(offers, (q for q in offers if q.block.area in defined)):
        quantity.name, quantity.title = _free(offer.name, taken), offer.title
    for quantity, series in among.items():
        cell = quantity.block.first
        place = "start" if cell == series.block.first else cell.address
        quantity.name = _free(f"{series.name}_{place}", taken)
        quantity.title, quantity.unit = f"{series.title}, {place}", series.unit
    for quantity in quantities:
        if quantity.role:
            main = mains[quantity.block]
            quantity.name = _free(f"{main.name}_{quantity.role}", taken)
            quantity.title = _ROLES[quantity.role].format(main.title)
    _give_symbols(quantities, mains)
    return _name_axes(book, quantities, taken)


def _give_symbols(quantities: Sequence[Quantity], mains: Mapping[Block, Quantity]) -> None:
    """Documents show a transliterated label in its own script, which its authors can read."""
    shown = {}
    for main in mains.values():
        text = " ".join(re.findall(r"[^\W_]+", main.title))
        if any(identifier(word)[:6] in main.name for word in text.split() if not _is_spelt(word)):
            shown[main] = text[:_LONGEST_SYMBOL].strip()
    counts = Counter(text.replace(" ", "") for text in shown.values())
    for quantity in quantities:
        if text := shown.get(main := mains[quantity.block], ""):
            marks = [main.block.area.address] * (counts[text.replace(" ", "")] > 1)
            marks += quantity.name.removeprefix(main.name).split("_")[1:]
            quantity.symbol = f"\\text{{{text}}}" + f"_{{{','.join(marks)}}}" * bool(marks)


def _stem_and_title(found: Labels) -> tuple[str, str]:
    texts = list(found.texts)
    symbol = next(
        (text for text in texts if _SYMBOL.fullmatch(text) and anyascii(text) and _is_spelt(text)),
        "",
    )
    # A capital after a short word may number it, as in "Zone A". A small letter is a symbol.
    is_nearest = texts[:1] == [symbol] and not symbol.isupper() and len(symbol) == 1
    if symbol and len(texts) > 1 and len(max(texts, key=len)) > (7 if is_nearest else 12):
        texts.remove(symbol)
        return identifier(symbol), texts[0][:_LONGEST_TITLE]
    # A short label, such as "east", often continues the one before it.
    title = " ".join(reversed(texts[: 2 if texts and len(texts[0]) <= 12 else 1]))
    return identifier(title), title[:_LONGEST_TITLE]


def _is_spelt(text: str) -> bool:
    """Whether it has only Latin and Greek letters. Two Chinese characters are a word."""
    return all(ord(each) < 0x400 or not each.isalpha() for each in text)


def _unit(book: Book, quantity: Quantity, labelled: str) -> str:
    cells = [
        cell for cell in quantity.block.cells.values() if isinstance(book.values.get(cell), float)
    ]
    if quantity.kind is not Kind.NUMBER or any(cell in book.dates for cell in cells):
        return ""
    # The condition of a warning cannot be written for bare numbers.
    if any(part.op in ("compare", "negative") for part in terms.parts_of(quantity.warnings)):
        return ""
    if cells and all(cell in book.percentages for cell in cells):
        is_share = all(abs(float(str(book.values[cell]))) <= _LARGEST_SHARE for cell in cells)
        return "%" if is_share else "-"
    # Such a cell holds 92 for 92 %, where a quantity in % would hold 0.92.
    return "" if labelled == "%" else labelled


class _Offer(NamedTuple):
    name: str
    title: str


def _offers(book: Book, quantity: Quantity, defined: Mapping[Area, str]) -> list[_Offer]:
    """Names from the shortest to one that no other quantity can have. It also sets the unit."""
    area = quantity.block.area
    if quantity.axes:
        found = labels.of_line(book, area.first, area.last)
    else:
        found = labels.of_cell(book, area.first)
    quantity.unit = _unit(book, quantity, found.unit)
    stem, title = _stem_and_title(found)
    if area in defined:
        stem, title = identifier(defined[area], 60), title or defined[area]
    sheet, address = book.sheets[area.sheet].name, area.first.address
    place, heading = _sheet_word(sheet), identifier(found.heading, 20)
    if not stem:
        title = f"{found.heading}, {address}" if heading else book.key(area)
        stem = f"{heading or place}_{address}"
        return [_Offer(stem, title), _Offer(f"{stem}_{place}", title)]
    plain = headed = _Offer(stem, title)
    if heading and heading != stem:
        headed = _Offer(f"{stem}_{heading}", f"{title}, {found.heading[:_LONGEST_TITLE]}")
    if found.is_in_table and area not in defined:
        plain = headed
    section, titled = labels.section_of(book, area.first), plain
    if (start := identifier(section, 20)) and start not in stem:
        name = f"{start}_{plain.name}" if start[0].isalpha() else f"{plain.name}_{start}"
        titled = _Offer(name, f"{section}: {plain.title}")
    offers = [plain, headed, titled]
    last = _Offer(stem, headed.title) if titled is plain else titled
    return [
        *offers,
        *(_Offer(f"{each.name}_{place}", each.title) for each in offers),
        _Offer(f"{plain.name}_{identifier(quantity.unit)}", plain.title)
        if quantity.unit
        else plain,
        _Offer(f"{last.name}_{address}", last.title),
        _Offer(f"{last.name}_{place}_{address}", last.title),
    ]


def _add_running_numbers(book: Book, offers: Mapping[Quantity, list[_Offer]]) -> None:
    """Quantities of one sheet with the same labels try a number before they take their cell."""
    groups: dict[tuple[int, _Offer], list[Quantity]] = defaultdict(list)
    for quantity in sorted(offers, key=lambda each: each.block.first):
        # A quantity without a label has only the two offers with its cell.
        if labelled := offers[quantity][:-2]:
            plain, headed, titled = labelled[:3]
            fullest = headed if titled == plain else titled
            groups[quantity.block.first.sheet, fullest].append(quantity)
    for (sheet, (name, title)), group in groups.items():
        place = _sheet_word(book.sheets[sheet].name)
        # After a digit, the number would read as a part of the label.
        is_numbered = 1 < len(group) <= _MOST_NUMBERED and not name[-1].isdigit()
        for number, quantity in enumerate(group if is_numbered else (), 1):
            names = (f"{name}_{number}", f"{name}_{number}_{place}")
            offers[quantity][-2:-2] = [_Offer(each, f"{title} ({number})") for each in names]


def _sheet_word(sheet: str) -> str:
    word = identifier(sheet, 14)
    return word if word[:1].isalpha() else f"sheet{word}"


def _told_apart(
    offers: Mapping[Quantity, list[_Offer]], first: Iterable[Quantity]
) -> Iterable[tuple[Quantity, _Offer]]:
    """Each takes its first offer that no other still competes for. Series choose before cells."""
    settled = {quantity: offers[quantity][0] for quantity in first}
    for step in range(max(map(len, offers.values()), default=0)):
        wishes = {
            q: each[min(step, len(each) - 1)] for q, each in offers.items() if q not in settled
        }
        used = {offer.name for offer in settled.values()}
        counts = Counter(offer.name for offer in wishes.values())
        of_series = Counter(offer.name for q, offer in wishes.items() if q.axes)
        for quantity, offer in wishes.items():
            if (of_series if quantity.axes else counts)[offer.name] == 1 and offer.name not in used:
                settled[quantity] = offer
    return (settled | {q: each[-1] for q, each in offers.items() if q not in settled}).items()


def _free(name: str, taken: set[str]) -> str:
    stem = name.strip("_") if name.strip("_")[:1].isalpha() else f"n_{name.strip('_')}"
    name, count = stem, 1
    while name in taken:
        name = f"{stem}_{(count := count + 1)}"
    taken.add(name)
    return name


def _name_axes(book: Book, quantities: Sequence[Quantity], taken: set[str]) -> list[Axis]:
    blocks: dict[Axis, list[Block]] = defaultdict(list)
    for quantity in quantities:
        if quantity.block.axis and not quantity.role:
            blocks[quantity.block.axis].append(quantity.block)
    parts = terms.parts_of(quantity.term for quantity in quantities if quantity.term)
    axes = dict.fromkeys([*blocks, *(part.value for part in parts if isinstance(part.value, Axis))])
    for axis in axes:
        axis.name, axis.title = f"places_{axis.length}", f"The places of any table of {axis.length}"
        if axis in blocks and not axis.is_shared:
            longest = max(blocks[axis], key=lambda block: len(block.cells))
            is_alone = len({each[0].first.sheet for each in blocks.values()}) == 1
            _describe(book, axis, longest, is_alone=is_alone)
        axis.name = _free(axis.name, taken)
    return list(axes)


def _describe(book: Book, axis: Axis, block: Block, *, is_alone: bool) -> None:
    area, sheet = block.area, book.sheets[block.first.sheet].name
    noun = "row" if block.is_down else "column"
    ends = [cell.address.strip("0123456789") for cell in (area.first, area.last)]
    ends = [str(area.top), str(area.bottom)] if block.is_down else ends
    axis.name = noun if is_alone else f"{_sheet_word(sheet)}_{noun}"
    axis.title = f"{noun.title()}s {ends[0]} to {ends[1]} of {sheet}"
    if axis.length <= _MOST_LABELS:
        found = [labels.of_place(book, cell, block.is_down) for cell in block.cells.values()]
        words = [re.sub("[\"',]", "", text)[:60].strip() for text in found]
        if all(words) and len(set(words)) == axis.length:
            axis.labels = tuple(words)
