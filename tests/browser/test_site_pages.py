import pytest
from support import demo

from heatkpi.publish.documents.blocks import Table
from heatkpi.publish.documents.method import method_document
from heatkpi.publish.site.addresses import method_page, quantity_page
from heatkpi.publish.site.markup import Printer
from heatkpi.publish.site.standalone import standalone_page

GENERAL = ["index.html", "compare.html", "symbols.html", "search.html"]
# The most operands, the most users, a table, a formula with cases, and the most flows.
QUANTITIES = ["task48.CR", "trihp.dt", "ecodesign.H_HE", "tsm.f_sol_wh", "task48.PER.sys"]
SCROLLING = """[...document.querySelectorAll(selector)]
    .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.textContent)"""


def scrolling(page, selector):
    return page.evaluate(f"(selector) => {SCROLLING}", selector)


@pytest.mark.parametrize(
    ("address", "phone"),
    [
        ("index.html", False),
        ("compare.html", True),
        (method_page("tsm"), True),
        (quantity_page("task48.PER.C"), False),
        (quantity_page("tsm.f_sol_wh"), True),
    ],
)
def test_axe_finds_nothing_serious(visit, axe, address, phone):
    assert axe(visit(address, phone)) == []


def test_no_page_is_wider_than_a_phone(visit, overflow, site, registry):
    page = visit("index.html", phone=True)
    for address in [*GENERAL, *map(method_page, registry.methods), *map(quantity_page, QUANTITIES)]:
        page.goto((site / address).as_uri())
        assert overflow(page) <= 0, address


def test_a_bare_method_with_a_long_name_fits_a_phone(visit, overflow, axe, publish):
    name = "a_very_long_name_for_a_quantity_that_somebody_has_typed_in"
    folder = publish(demo(f'x: {{unit: "-"}}\n{name}: {{expr: 2*x, unit: "-"}}'), ["demo"])
    page = visit(folder / "index.html", phone=True)
    for address in [*GENERAL, "demo/index.html", "demo/x.html", f"demo/{name}.html"]:
        page.goto((folder / address).as_uri() + "?q=long")
        assert (overflow(page), axe(page)) == (0, []), address


def test_no_equation_or_graph_needs_scrolling_on_a_desk(visit, site, registry):
    page = visit("index.html")
    for address in [*map(method_page, registry.methods), *map(quantity_page, QUANTITIES)]:
        page.goto((site / address).as_uri())
        assert scrolling(page, ".equation .scroll, .scroll:has(.graph)") == [], address


def test_an_equation_that_is_a_little_too_wide_for_a_phone_is_set_smaller(visit):
    page = visit(quantity_page("tsm.x_held"), phone=True)
    assert scrolling(page, ".equation .scroll") == []


def test_a_reader_finds_a_kpi_and_follows_its_graph_by_keyboard_alone(visit):
    page = visit("index.html")
    page.keyboard.press("/")
    page.keyboard.type("tsm.k")
    page.keyboard.press("Enter")
    page.wait_for_selector(".hits a")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.wait_for_url("**/tsm/k.html")
    for _ in range(40):
        page.keyboard.press("Tab")
        if page.locator(".graph a:focus").count():
            break
    page.keyboard.press("Enter")
    page.wait_for_url("**/tsm/eta_sol.html")
    assert "Solar device efficiency" in page.inner_text("h1")


def test_the_first_tab_offers_to_skip_the_header(visit):
    page = visit(method_page("tsm"))
    for key in ("Tab", "Enter", "Tab"):
        page.keyboard.press(key)
    assert page.locator("main :focus").count() == 1


def test_skipping_the_header_keeps_the_address(visit):
    page = visit("index.html", fragment="tsm.k=1")
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    assert page.evaluate("[location.hash, document.activeElement.tagName]") == ["#tsm.k=1", "MAIN"]


def test_the_home_page_shows_the_search_and_the_first_kpis_without_scrolling(visit):
    page = visit("index.html")
    for selector in ("main [role=search] input", ".kpis li"):
        assert page.locator(selector).first.bounding_box()["y"] < page.viewport_size["height"] * 0.6
    page.locator(".kpis").get_by_text("Seasonal coefficient of performance").first.click()
    assert "laboratory tests" in page.inner_text("h1 + p")


def test_what_scrolls_sideways_takes_the_focus(visit):
    page = visit(method_page("task48"), phone=True)
    assert scrolling(page, ".scroll[tabindex='0']")
    assert scrolling(page, ".scroll:not([tabindex])") == []


def test_a_phone_shows_an_inputs_unit_and_range_without_scrolling(visit):
    page = visit(method_page("tsm"), phone=True)
    assert scrolling(page, "#inputs .scroll") == []
    assert page.inner_text('[id="tsm.eta_wh"] [data-label="Range"]') == "10 to 600"


def test_a_table_in_parts_abreast_is_no_list_on_a_phone():
    head, long = (("Input",), ("Value",)) * 2, ("1; " * 20,)
    table = Table(head, ((("a",), long, ("b",), long),), "llll", ())
    assert "data-label" not in Printer().content([table])


def test_a_worked_example_opens_in_the_calculator(visit):
    page = visit(method_page("tsm"))
    page.locator('[id="example:tsm.table5"]').get_by_text("Open it in the calculator").click()
    page.wait_for_selector("[data-result]")
    assert page.input_value("#calc-example") == "tsm.table5"


def test_a_printed_method_has_no_navigation_and_fits_the_paper(visit, overflow):
    page = visit(method_page("task48"))
    page.emulate_media(media="print")
    # A4 less its margins.
    page.set_viewport_size({"width": 658, "height": 986})
    assert page.locator("nav:visible, form:visible").count() == 0
    assert overflow(page) <= 0


def test_a_standalone_page_reads_on_a_phone(visit, overflow, registry, tmp_path):
    document = method_document(registry._library.catalogue(["tsm"]), "tsm")
    (tmp_path / "tsm.html").write_text(standalone_page(document), "utf-8")
    page = visit(tmp_path / "tsm.html", phone=True)
    assert page.locator(".equation math:visible").count() == page.locator(".equation").count() > 20
    assert overflow(page) <= 0
