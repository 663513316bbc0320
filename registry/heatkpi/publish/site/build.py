"""The whole site, as files."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial

from markupsafe import Markup

from heatkpi.engine.calculation_cache import Calculations
from heatkpi.gc_pause import gc_paused
from heatkpi.jobs import Job, outcomes
from heatkpi.model.contents import Digests
from heatkpi.publish.calculator import shared_files
from heatkpi.publish.kept import writing_job
from heatkpi.publish.site import addresses
from heatkpi.publish.site.comparison import described, rows_of
from heatkpi.publish.site.differences import difference, differences_by_page
from heatkpi.publish.site.frame import assets, render
from heatkpi.publish.site.indexes import rows_by_letter
from heatkpi.publish.site.likeness import Group, like_named
from heatkpi.publish.site.markup import Printer
from heatkpi.publish.site.method_part import Part, method_part, neighbourhood
from heatkpi.publish.site.published import Published
from heatkpi.publish.site.search import group_entries, search_library
from heatkpi.review.kept import tried_claims
from heatkpi.review.report import ClaimResult

_SECONDS_PER_QUANTITY = 0.04


@gc_paused()
def site_files(
    calculations: Calculations,
    names: Iterable[str],
    progress: Callable[[float], None] = lambda share: None,
) -> dict[str, bytes]:
    """From relative path to content, for these methods and those that they use."""
    catalogue, digests = calculations.library.catalogue(names), Digests()
    files = assets() | search_library() | shared_files()
    claims = [claim for method in catalogue.methods.values() for claim in method.claims.values()]
    verdicts: dict[str, ClaimResult] = {}
    for claim, (verdict, _finding) in tried_claims(catalogue, claims, 0, digests):
        verdicts[claim.id] = verdict
        # Trying the claims takes about as long as all the rest.
        progress(len(verdicts) / len(claims) / 2)
    published = Published(catalogue, verdicts)
    groups = like_named(catalogue, published.graph)
    jobs = list(_method_jobs(published, groups, calculations.library.own, digests))
    arrived: dict[int, Part] = {}
    for index, part in outcomes(jobs):
        arrived[index] = part
        progress((1 + len(arrived) / len(jobs)) / 2)
    parts = {name: arrived[index] for index, name in enumerate(catalogue.methods)}
    for name, part in parts.items():
        files |= part["files"]
        published.known_anchors[name] = frozenset(part["anchors"])
    files |= _site_pages(published, groups, parts)
    return {path: text.encode() for path, text in files.items()}


def _method_jobs(
    published: Published, groups: Sequence[Group], own: Sequence[str], digests: Digests
) -> Iterator[Job]:
    for name, method in published.methods.items():
        near = neighbourhood(published.catalogue, name)
        claims = [id for each in near.methods.values() for id in each.claims]
        yield writing_job(
            digests,
            _SECONDS_PER_QUANTITY * len(method.quantities),
            method_part,
            near,
            name,
            tuple(each for each in own if each in near.methods),
            {id: published.verdicts[id] for id in claims},
            {kpi.id: each.anchor for each in groups for kpi in each.members if kpi.method == name},
            differences_by_page(published, name),
        )


def _site_pages(
    published: Published, groups: Sequence[Group], parts: Mapping[str, Part]
) -> dict[str, str]:
    rows = [row for part in parts.values() for row in part["symbol_rows"]]
    hits = [render("search_hits", entries=group_entries(published, groups))]
    hits += [part["search_hits"] for part in parts.values()]
    comparison: dict[str, object] = {"groups": groups, "rows_of": rows_of, "described": described}
    comparison["difference"] = partial(difference, published, addresses.COMPARISON)
    pages: dict[str, tuple[str, dict[str, object]]] = {
        addresses.HOME: ("home", {"groups": groups, "unlinked": Printer()}),
        addresses.COMPARISON: ("comparison", comparison),
        addresses.SYMBOLS: ("symbols", {"letters": rows_by_letter(rows)}),
        addresses.SEARCH: ("search", {"hits": Markup("".join(hits))}),
    }
    return {
        address: render(
            template, address, published=published, printer=published.printer("", address), **values
        )
        for address, (template, values) in pages.items()
    }
