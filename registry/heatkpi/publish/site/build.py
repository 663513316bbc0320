"""The whole site, as files."""

from collections.abc import Iterable, Sequence

from markupsafe import Markup

from heatkpi.engine.calculations import Calculations
from heatkpi.model.objects import Method
from heatkpi.publish.calculator import calculator_of, shared_files
from heatkpi.publish.site import addresses
from heatkpi.publish.site.frame import assets, render, root_from
from heatkpi.publish.site.indexes import search_entries, symbols_by_letter
from heatkpi.publish.site.likeness import Group, like_named
from heatkpi.publish.site.markup import Printer, anchor_of, equation
from heatkpi.publish.site.published import Published
from heatkpi.publish.site.quantity_page import quantity_page


def site_files(calculations: Calculations, names: Iterable[str]) -> dict[str, bytes]:
    """From relative path to content, for these methods and those that they use."""
    names = list(names)
    published = Published(calculations.library.catalogue(names).used_by(names))
    groups = like_named(published.catalogue, published.graph)
    group_of = {member.id: group for group in groups for member in group.members}
    files = assets() | shared_files() | _site_pages(published, groups)
    for method in published.methods.values():
        files |= _method_page(published, method) | _calculator(calculations, method)
    for id, quantity in published.quantities.items():
        files[addresses.quantity_page(id)] = quantity_page(published, quantity, group_of.get(id))
    return {path: text.encode() for path, text in files.items()}


def _site_pages(published: Published, groups: Sequence[Group]) -> dict[str, str]:
    pages: dict[str, tuple[str, dict[str, object]]] = {
        addresses.HOME: ("home", {"groups": groups}),
        addresses.COMPARISON: ("comparison", {"groups": groups, "equation": equation}),
        addresses.SYMBOLS: ("symbols", {"letters": symbols_by_letter(published)}),
        addresses.SEARCH: ("search", {"entries": search_entries(published)}),
    }
    return {
        address: render(template, address, published=published, **values)
        for address, (template, values) in pages.items()
    }


def _method_page(published: Published, method: Method) -> dict[str, str]:
    address = addresses.method_page(method.name)
    html = render(
        "method",
        address,
        method=method,
        document=published.documents[method.name],
        printer=published.printer(method.name, address),
        unlinked=Printer(),
        anchor_of=anchor_of,
    )
    return {address: html}


def _calculator(calculations: Calculations, method: Method) -> dict[str, str]:
    address = addresses.calculator_page(method.name)
    root = root_from(address)
    page = calculator_of(
        calculations, method.name, root=root, address=lambda id: root + addresses.quantity_page(id)
    )
    html = render("calculator", address, method=method, body=Markup(page.body))
    return {**page.files, address: html}
