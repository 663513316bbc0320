"""The site's files, read without a browser. They stand here so that the site is built once."""

import posixpath
import re
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from support import load_files

from heatkpi.publish.documents.method import method_document
from heatkpi.publish.site.addresses import quantity_page
from heatkpi.publish.site.build import site_files
from heatkpi.publish.site.standalone import standalone_page

STRANGE = r'<script>alert(1)</script> "><x-y a=&amp; & # $ \ {{ 7*7 }}'
STRANGER = """
method: odd
title: TEXT
description: TEXT
source: TEXT
edition: TEXT
components: {a: TEXT, b: TEXT}
flows: [{from: a, to: b, title: TEXT}]
boundaries:
  inner: {title: TEXT, description: TEXT, ref: TEXT, inside: [a]}
  outer: {title: TEXT, contains: [inner]}
axes: {row: {title: TEXT, labels: [TEXT, plain]}}
results: [CON.inner]
clauses:
  - {title: TEXT, number: '"><x-y>', clauses: [{title: TEXT, quantities: [CON, cell]}]}
quantities:
  pick: {title: TEXT, choices: [TEXT, plain]}
  cell: {title: TEXT, unit: "-", by: pick, values: {TEXT: 1, plain: 2}}
  x: {title: TEXT, description: TEXT, symbol: TEXT, ref: TEXT, unit: "-", axes: row}
  CON:
    title: TEXT
    boundaries: [inner, outer]
    expr: cell*sum(x)
    number: '"><x-y>'
    description: TEXT
    also_called: [TEXT]
    differs_from: {odd.con: TEXT}
    unit: "-"
    warnings: [{when: cell > 1, message: TEXT}]
  con: {title: TEXT, expr: 2*CON.outer, unit: "-"}
variants: {other: {title: TEXT, description: TEXT, set: {cell: 3}}}
claims: {holds: {title: TEXT, description: TEXT, statement: cell > 0}}
errata: {slip: {type: erratum, title: TEXT, description: TEXT, quantities: [cell]}}
examples: {one: {title: TEXT, inputs: {pick: TEXT, x: [1, 2]}, expect: {con: 6}}}
""".replace("TEXT", f"'{STRANGE}'")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.ids, self.links, self.pieces, self.nodes = set(), [], [], [], []
        self.feed(html)
        self.text = "".join(self.pieces)

    def handle_starttag(self, tag, attributes):
        values = dict(attributes)
        self.tags.add(tag)
        self.ids += [values["id"]] if "id" in values else []
        self.links += [values[key] for key in ("href", "src", "action") if key in values]
        if tag == "a" and values.get("class", "").startswith("node"):
            self.nodes.append(values["href"].removeprefix("../"))

    def handle_data(self, data):
        self.pieces.append(data)


def pages_in(folder, has_formulas=True):
    """Without `has_formulas`, their MathML is left out. It is most of a site, and has no links."""

    def html(path):
        text = path.read_text("utf-8")
        return text if has_formulas else re.sub("<math.*?</math>", "", text)

    return {
        path.relative_to(folder).as_posix(): Page(html(path)) for path in folder.rglob("*.html")
    }


def broken_links(folder, pages):
    for address, page in pages.items():
        for link in set(page.links) - {"data:,"}:
            url = urlsplit(link)
            beside = posixpath.join(posixpath.dirname(address), url.path)
            target = posixpath.normpath(beside) if url.path else address
            # The calculator reads its settings from the fragment.
            anchor = "" if "=" in url.fragment else unquote(url.fragment)
            if (
                url.scheme
                or url.netloc
                or not (target in pages or (folder / target).is_file())
                or (anchor and anchor not in pages[target].ids)
            ):
                yield address, link


@pytest.fixture(scope="module")
def pages(site):
    return pages_in(site, has_formulas=False)


@pytest.fixture(scope="module")
def stranger():
    return load_files(odd=STRANGER)


def test_every_link_and_anchor_leads_somewhere_within_the_site(site, pages):
    assert list(broken_links(site, pages)) == []


def test_no_page_has_an_anchor_twice(pages):
    assert [address for address, page in pages.items() if len(set(page.ids)) < len(page.ids)] == []


def test_every_quantity_has_a_page_and_is_in_the_list_of_symbols_and_the_search(registry, pages):
    addresses = set(map(quantity_page, registry))
    assert len({address.lower() for address in addresses}) == len(registry)
    assert addresses <= set(pages)
    assert addresses <= set(pages["symbols.html"].links)
    assert addresses <= set(pages["search.html"].links)


def test_each_page_leads_to_all_direct_neighbours_in_few_boxes(registry, pages):
    graph = registry.graph()
    for id in registry:
        page = pages[quantity_page(id)]
        neighbours = {*graph.predecessors(id), *graph.successors(id)}
        assert {f"../{quantity_page(each)}" for each in neighbours} <= set(page.links)
        assert len(page.nodes) <= len(neighbours) + 18


def test_a_graph_draws_what_the_formula_shows_and_lists_what_its_reference_needs(publish):
    registry = load_files(
        m="""
        method: m
        quantities:
          a: {unit: "-"}
          b: {unit: "-"}
          E: {expr: 2*a, unit: "-"}
          saving: {expr: 1 - E/reference(E), unit: "-"}
        variants: {reference: {set: {a: 3*b}}}
        """
    )
    pages = pages_in(publish(registry, ["m"]))
    assert pages["m/saving.html"].nodes == ["m/E-1.html", "m/a.html"]
    assert "it also needs b." in pages["m/saving.html"].text
    assert "it is also needed by saving." in pages["m/b.html"].text


def test_only_what_the_calculator_computes_is_offered_for_a_try(pages):
    assert "../tsm/calculator.html#show=tsm.k" in pages["tsm/k.html"].links
    # It is always 0.
    assert not any("#show=" in link for link in pages[quantity_page("tsm.E_sol")].links)


def test_a_claim_is_never_quoted_without_its_verdict(publish):
    registry = load_files(
        m="""
        method: m
        quantities: {x: {unit: "-", range: {min: -1, max: 1}}, y: {expr: 2*x, unit: "-"}}
        claims:
          up: {title: It is positive, statement: y > 0, expect: refuted}
          upper: {title: It is double, statement: y == x + x}
        """
    )
    pages = pages_in(publish(registry, ["m"]))
    assert "Refuted It is positive\nProved It is double" in pages["m/y.html"].text
    assert "It is positive m.up · refuted" in pages["search.html"].text


def test_a_kpi_with_one_formula_for_all_boundaries_is_compared_in_one_row(pages):
    page = pages["compare.html"]
    assert page.text.count("task48.fsav.b") == 1
    assert {quantity_page(f"task48.fsav.{at}") for at in ("sys", "C", "DHW")} <= set(page.links)


def test_no_two_files_differ_only_in_letter_case():
    text = 'method: {}\nquantities: {{q: {{unit: "-"}}, Q: {{expr: 2*q, unit: "-"}}}}'
    registry = load_files(one=text.format("m"), two=text.format("M"))
    files = site_files(registry._calculations, ["m", "M"])
    assert len({name.lower() for name in files}) == len(files)


def test_a_quantitys_page_says_where_its_formula_comes_from(registry, pages):
    quantity = registry["tsm.eta_sol"]
    text = pages[quantity_page(quantity.id)].text
    fingerprint = registry.evaluate(quantity.id, {"Q_sol": 1, "Q_nonsol": 2}).fingerprint
    for part in (quantity.title, quantity.ref, "printed", "Collectors and tank", fingerprint):
        assert part in text


def test_a_strangers_text_stays_text_on_every_page(stranger, publish):
    folder = publish(stranger, ["odd"])
    pages = pages_in(folder)
    assert len(pages) == 4 + 2 + 6
    for address, page in pages.items():
        assert STRANGE in page.text, address
        assert "x-y" not in page.tags, address
        assert "<script>alert" not in (folder / address).read_text("utf-8"), address
    assert list(broken_links(folder, pages)) == []


def test_every_line_of_the_contents_has_a_clause_even_without_a_number(stranger, publish):
    page = pages_in(publish(stranger, ["odd"]))["odd/index.html"]
    assert {link[1:] for link in page.links if link.startswith("#")} <= set(page.ids)


def test_a_standalone_page_needs_no_other_file_and_keeps_a_strangers_text(stranger):
    page = Page(standalone_page(method_document(stranger._library.catalogue(["odd"]), "odd")))
    anchors = {link.removeprefix("#") for link in page.links} - {"data:,"}
    assert STRANGE in page.text
    assert not page.tags & {"script", "x-y"}
    assert anchors
    assert anchors <= set(page.ids)


def test_a_method_brings_along_those_that_it_uses(publish):
    registry = load_files(
        base='method: base\nquantities: {x: {unit: "-"}}',
        mine='method: mine\nquantities: {y: {expr: 2*base.x, unit: "-"}}',
    )
    folder = publish(registry, ["mine"])
    pages = pages_in(folder)
    assert {address.partition("/")[0] for address in pages if "/" in address} == {"base", "mine"}
    assert pages["mine/y.html"].nodes == ["base/x.html"]
    assert list(broken_links(folder, pages)) == []
