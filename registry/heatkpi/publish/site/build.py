"""The whole site, as files."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

from markupsafe import Markup

from heatkpi.engine.calculation_cache import Calculations
from heatkpi.gc_pause import gc_paused
from heatkpi.model.objects import Method
from heatkpi.publish.calculator import calculator_of, shared_files
from heatkpi.publish.site import addresses
from heatkpi.publish.site.comparison import described, rows_of
from heatkpi.publish.site.frame import assets, render, root_from
from heatkpi.publish.site.indexes import symbols_by_letter
from heatkpi.publish.site.likeness import Group, like_named
from heatkpi.publish.site.markup import Printer, anchor_of
from heatkpi.publish.site.published import Published
from heatkpi.publish.site.quantity_page import quantity_page
from heatkpi.publish.site.search import search_entries, search_library
from heatkpi.review.kept import tried_claims
from heatkpi.review.report import ClaimResult


@gc_paused()
def site_files(
    calculations: Calculations,
    names: Iterable[str],
    progress: Callable[[float], None] = lambda share: None,
) -> dict[str, bytes]:
    """From relative path to content, for these methods and those that they use."""
    names = list(names)
    catalogue = calculations.library.catalogue(names).used_by(names)
    files = assets() | search_library() | shared_files()
    claims = [claim for method in catalogue.methods.values() for claim in method.claims.values()]
    verdicts: dict[str, ClaimResult] = {}
    for claim, (verdict, _finding) in tried_claims(catalogue, claims, 0):
        verdicts[claim.id] = verdict
        # Trying the claims takes about as long as all the rest.
        progress(len(verdicts) / len(claims) / 2)
    published = Published(catalogue, verdicts)
    groups = like_named(published.catalogue, published.graph)
    files |= _site_pages(published, groups)
    for done, method in enumerate(published.methods.values(), 1):
        files |= _method_pages(calculations, published, method, groups)
        progress((1 + done / len(published.methods)) / 2)
    return {path: text.encode() for path, text in files.items()}


def _site_pages(published: Published, groups: Sequence[Group]) -> dict[str, str]:
    pages: dict[str, tuple[str, dict[str, object]]] = {
        addresses.HOME: ("home", {"groups": groups, "unlinked": Printer()}),
        addresses.COMPARISON: (
            "comparison",
            {"groups": groups, "rows_of": rows_of, "described": described},
        ),
        addresses.SYMBOLS: ("symbols", {"letters": symbols_by_letter(published)}),
        addresses.SEARCH: ("search", {"entries": search_entries(published, groups)}),
    }
    return {
        address: render(
            template, address, published=published, printer=published.printer("", address), **values
        )
        for address, (template, values) in pages.items()
    }


def _method_pages(
    calculations: Calculations, published: Published, method: Method, groups: Sequence[Group]
) -> dict[str, str]:
    address = addresses.calculator_page(method.name)
    root, folder = root_from(address), addresses.calculator_folder(method.name)
    calculator = calculator_of(
        calculations, method.name, root, folder, lambda id: root + published.page_of(id)
    )
    group_of = {member.id: group for group in groups for member in group.members}
    quantities = {
        addresses.quantity_page(id): quantity_page(
            published, quantity, group_of.get(id), can_be_tried=id in calculator.results
        )
        for id, quantity in method.quantities.items()
        if not quantity.original
    }
    return {
        **quantities,
        **calculator.files,
        address: render("calculator", address, method=method, body=Markup(calculator.body)),
        addresses.method_page(method.name): _method_page(published, method, calculator.examples),
    }


def _method_page(published: Published, method: Method, examples: Collection[str]) -> str:
    """`examples` are those that the calculator can open."""
    address = addresses.method_page(method.name)
    calculator = root_from(address) + addresses.calculator_page(method.name)
    trials = {f"example:{id}": f"{calculator}#example={id}" for id in examples}
    return render(
        "method",
        address,
        method=method,
        document=published.documents[method.name],
        printer=replace(published.printer(method.name, address), trial=trials.get),
        unlinked=Printer(),
        anchor_of=anchor_of,
    )
