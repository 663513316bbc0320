"""A verdict names its conditions, variants and scope wherever it stands."""

import re
from html import unescape
from pathlib import Path

import pytest
from support import demo, method

from heatkpi.publish.documents.blocks import plain_text
from heatkpi.publish.documents.claims import verdict_lines
from heatkpi.publish.site.build import site_files
from heatkpi.review.report import ClaimResult
from heatkpi.typeset.notation import Notation

QUANTITIES = "x: {range: {min: -5, max: 5}}\nk: {value: 2}\ny: {expr: k*x}"
REVIEW = """
variants: {as_printed: {set: {y: -k*x}}}
claims:
  up: {title: It is positive, statement: y > 0, when: x > 1, refuted_in: as_printed}
  down: {title: Negative, statement: y < 0, when: [x > 1, k > 1], vary: k, variant: as_printed}
"""


@pytest.fixture(scope="module")
def pages():
    files = site_files(demo(QUANTITIES, REVIEW)._calculations, ["demo"])
    texts = {name: data.decode() for name, data in files.items() if name.endswith(".html")}
    return {name: squeezed(unescape(re.sub("<[^>]*>", "", t))) for name, t in texts.items()}


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("demo/y.html", "Proved It is positive, without a variant, if x > 1"),
        ("demo/y.html", "Refuted It is positive, under the variant “as printed”, if x > 1"),
        ("demo/y.html", "Negative, under the variant “as printed”, for any k, if x > 1 and k > 1"),
        ("search.html", "proved without a variant, if x > 1; refuted under the variant “as pr"),
        ("demo/index.html", "Proved without a variant, under the conditions above, by"),
        ("demo/index.html", "Proved under the variant “as printed”, under the conditions above"),
    ],
)
def test_the_site_names_the_conditions_and_variants_of_a_verdict(pages, page, text):
    assert squeezed(text) in pages[page].replace("𝑥", "x").replace("𝑘", "k")


def test_a_list_names_the_scope_and_keeps_boundaries_with_other_verdicts_apart():
    review = """
    boundaries: {hp: {}, all: {}}
    claims: {up: {statement: y > 0, when: y > 1, boundaries: [hp, all]}}
    """
    catalogue = demo("y: {boundaries: [hp, all]}", review)._library.catalogue(["demo"])
    verdicts = {
        "demo.up.hp": ClaimResult("", "tested", "holds", 9, scope="for lengths 1 to 3 of bin"),
        "demo.up.all": ClaimResult("", "proved", "holds", 9),
    }
    claims = list(catalogue.methods["demo"].claims.values())
    lines = verdict_lines(Notation(catalogue, "demo"), claims, verdicts)
    series = "the series “bin”"
    assert [(verdict, plain_text(text)) for verdict, text in lines] == [
        (
            "tested",
            f"at the boundary b = hp, if y_b > 1, proved only for lengths 1 to 3 of {series}",
        ),
        ("proved", "at the boundary b = all, if y_b > 1"),
    ]


@pytest.mark.parametrize("command", ["check", "show demo", "show demo.y"])
def test_the_command_line_names_the_conditions_and_variants(cli, command):
    Path("demo.yaml").write_text(method(QUANTITIES, REVIEW), "utf-8")
    text = squeezed(cli(f"{command} --formulas demo.yaml").out)
    assert squeezed("y > 0, when x > 1, in variant as_printed") in text
    assert squeezed("y < 0, when x > 1 and k > 1, for any k, in variant as_printed") in text
