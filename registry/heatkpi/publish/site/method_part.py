"""One method's part of the site. It is a job, which is given only what its pages may show."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TypedDict

from markupsafe import Markup

from heatkpi.engine.calculation_cache import Calculations
from heatkpi.model.library import Library
from heatkpi.model.objects import Catalogue, Method
from heatkpi.publish.calculator import calculator_of
from heatkpi.publish.documents.claims import Verdicts
from heatkpi.publish.site import addresses
from heatkpi.publish.site.frame import render, root_from
from heatkpi.publish.site.indexes import symbol_rows
from heatkpi.publish.site.markup import Printer, anchor_of
from heatkpi.publish.site.published import Published
from heatkpi.publish.site.quantity_page import quantity_page
from heatkpi.publish.site.search import method_entries


class Part(TypedDict):
    """Its own files by path, and what it adds to the pages that all methods share."""

    files: dict[str, str]
    anchors: list[str]
    search_hits: str
    symbol_rows: list[list[str]]


def neighbourhood(catalogue: Catalogue, name: str) -> Catalogue:
    """The method, those that use it, and all that these use, in the catalogue's order."""
    reaches = (catalogue.used_by([each]).methods for each in catalogue.methods)
    near = {each for reach in reaches if name in reach for each in reach}
    return Catalogue({each: method for each, method in catalogue.methods.items() if each in near})


def method_part(
    catalogue: Catalogue,
    name: str,
    own: tuple[str, ...],
    verdicts: Verdicts,
    groups: Mapping[str, str],
    differences: Mapping[str, list[str]],
) -> Part:
    """`own` names the methods of the user's files.

    By a quantity's id, `groups` has the anchor of its like-named KPIs, and `differences` has the
    paragraphs on how it differs from others, as HTML.
    """
    published, method = Published(catalogue, verdicts), catalogue.methods[name]
    address = addresses.calculator_page(name)
    root, folder = root_from(address), addresses.calculator_folder(name)
    calculations = Calculations(Library.of(catalogue, own))
    calculator = calculator_of(
        calculations, name, root, folder, lambda id: root + published.page_of(id)
    )
    files = {
        addresses.quantity_page(each.id): quantity_page(
            published,
            each,
            groups.get(each.id, ""),
            [*map(Markup, differences.get(each.id, ()))],
            can_be_tried=each.id in calculator.results,
        )
        for each in method.own_quantities
    }
    files |= calculator.files
    files[address] = render("calculator", address, method=method, body=Markup(calculator.body))
    files[addresses.method_page(name)] = _method_page(published, method, calculator.examples)
    return Part(
        files=files,
        anchors=sorted(published.anchors(name)),
        search_hits=render("search_hits", entries=method_entries(published, method)),
        symbol_rows=symbol_rows(published, method),
    )


def _method_page(published: Published, method: Method, examples: Collection[str]) -> str:
    """`examples` are those that the calculator can open."""
    address = addresses.method_page(method.name)
    calculator = root_from(address) + addresses.calculator_page(method.name)
    trials = {f"example:{id}": f"{calculator}#example={id}" for id in examples}
    return render(
        "method",
        address,
        method=method,
        document=published.document(method.name),
        printer=replace(published.printer(method.name, address), trial=trials.get),
        unlinked=Printer(),
        anchor_of=anchor_of,
    )
