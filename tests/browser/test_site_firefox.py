"""A reader's main ways through the site, in Firefox."""

from heatkpi.publish.site.addresses import method_page, quantity_page

CSS = "css selector"
ENTER = "\ue007"
OVERFLOW = "return document.documentElement.scrollWidth - innerWidth"


def test_a_reader_goes_from_the_search_to_a_kpi_and_to_its_comparison(visit_in_firefox):
    page = visit_in_firefox("index.html")
    page.find_element(CSS, ".search input").send_keys("primary energy ratio for cooling", ENTER)
    page.find_element(CSS, ".hits:not([hidden]) a").click()
    assert page.find_element(CSS, "#boundary svg").size["width"] > 300
    assert page.current_url.endswith(quantity_page("task48.PER.C"))
    above, below = (each.rect for each in page.find_elements(CSS, ".equation mfrac > *")[:2])
    assert above["y"] + above["height"] <= below["y"]
    page.find_element("link text", "Compare with like-named KPIs").click()
    assert page.find_element(CSS, "h2:target").text == "Primary energy ratio (PER)"


def test_the_main_pages_fit_a_phone(visit_in_firefox):
    pages = ["index.html", "compare.html", method_page("tsm"), quantity_page("task48.PER.sys")]
    for address in pages:
        assert visit_in_firefox(address, phone=True).execute_script(OVERFLOW) <= 0, address


def test_no_equation_needs_scrolling_on_a_desk(visit_in_firefox):
    script = """return [...document.querySelectorAll(".equation .scroll")]
        .map((box) => box.scrollWidth - box.clientWidth)"""
    for address in (method_page("tsm"), quantity_page("task48.PER.sys")):
        assert max(visit_in_firefox(address).execute_script(script)) <= 1, address


def test_a_very_long_query_in_a_link_is_answered(visit_in_firefox, site):
    page = visit_in_firefox("index.html")
    page.get((site / "search.html").as_uri() + "?q=" + "payback+" * 10_000)
    assert "trihp.PB" in page.find_element(CSS, ".hits:not([hidden]) small").text
