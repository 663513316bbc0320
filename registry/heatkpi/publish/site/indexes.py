"""The entries of the list of symbols, and of the search."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from markupsafe import Markup

from heatkpi.ids import local_name
from heatkpi.model.objects import Quantity
from heatkpi.publish.documents.blocks import plain_text
from heatkpi.publish.site import addresses
from heatkpi.publish.site.likeness import Group
from heatkpi.publish.site.published import Published
from heatkpi.typeset.plain import plain
from heatkpi.wording import one_line

_KINDS_OF_SECTION = ("function", "variant", "claim", "erratum", "example")


@dataclass(frozen=True)
class Entry:
    """A search looks first at `names`, then at `title`, then at `more`. `weight` breaks ties."""

    address: str
    mark: Markup | str
    title: str
    details: str
    names: str
    more: str
    weight: float


def symbols_by_letter(published: Published) -> list[tuple[str, list[Quantity]]]:
    """Latin letters first, then Greek ones, then the rest."""
    spelling = {id: _spelling(published, quantity) for id, quantity in published.declared.items()}

    def letter(quantity: Quantity) -> str:
        first = spelling[quantity.id][:1].upper()
        if first.isascii() and first.isalpha():
            return first
        return "Greek" if first and "GREEK" in unicodedata.name(first, "") else "Others"

    def order(quantity: Quantity) -> tuple[int, str, str]:
        return len(letter(quantity)), letter(quantity), spelling[quantity.id].casefold()

    ordered = sorted(published.declared.values(), key=order)
    return [(initial, list(quantities)) for initial, quantities in groupby(ordered, letter)]


def _spelling(published: Published, quantity: Quantity) -> str:
    """The symbol as one would type it: without accents, and with a subscript before any letter."""
    symbol = plain(published.notations[quantity.method].symbol(quantity.id))
    letters = unicodedata.normalize("NFKD", symbol.lstrip("[(").replace("_", " "))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def search_entries(published: Published, groups: Iterable[Group]) -> Iterator[Entry]:
    for name, method in published.methods.items():
        more = one_line(f"{method.description} {method.source}")
        title = method.title or name
        yield Entry(addresses.method_page(name), "Method", title, name, name, more, 3)
        for each in method.instances.values():
            id = f"{name}.{each.name}"
            address, details = (
                f"{addresses.method_page(name)}#instance:{id}",
                f"{id} · {each.method}",
            )
            title, names = each.title or each.name, f"{id} {each.name}"
            yield Entry(address, "Instance", title, details, names, one_line(each.description), 2)
    for group in groups:
        methods = ", ".join(dict.fromkeys(kpi.method for kpi in group.members))
        details = f"{len(group.members)} KPIs with like names in {methods}"
        address = f"{addresses.COMPARISON}#{group.anchor}"
        yield Entry(address, "Side by side", group.heading, details, group.stem, "", 3)
    for quantity in published.declared.values():
        yield _quantity_entry(published, quantity)
    for (name, anchor), section in published.sections.items():
        kind, _, id = anchor.partition(":")
        if kind in _KINDS_OF_SECTION and anchor == section.anchor:
            address = f"{addresses.method_page(name)}#{anchor}"
            title = plain_text(section.title)
            details = f"{id} · {published.verdict(id)}" if kind == "claim" else id
            yield Entry(address, kind.capitalize(), title, details, id, kind, 0)


def _quantity_entry(published: Published, quantity: Quantity) -> Entry:
    symbol = _spelling(published, quantity).replace(" ", "_")
    boundary = published.boundary_title(quantity)
    is_result = not published.graph.out_degree(quantity.id)
    names = [quantity.id, local_name(quantity.id), quantity.name, symbol]
    names += [n for copy in published.copies.get(quantity.id, ()) for n in (copy.id, copy.name)]
    return Entry(
        addresses.quantity_page(quantity.id),
        published.symbol(quantity),
        quantity.title or quantity.name,
        " · ".join(filter(None, [quantity.id, quantity.role, boundary])),
        " ".join(dict.fromkeys(names)),
        one_line(f"{boundary} {quantity.description} {quantity.ref}"),
        1 + (quantity.role == "formula") + 0.5 * is_result,
    )
