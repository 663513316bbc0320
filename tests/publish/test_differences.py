"""`differs_from` puts two KPIs side by side, with a text that says how they differ."""

import pytest
from support import load_files, only_fault

from heatkpi.publish.site.build import site_files
from heatkpi.publish.site.likeness import like_named

US = """
    method: us
    quantities:
      q: {unit: Btu/h}
      p: {unit: W}
      HSPF: {expr: q/p, unit: Btu/(W*h), differs_from: {eu.SCOP: It leaves out <standby>.}}
"""
EU = """
    method: eu
    quantities:
      Q: {unit: kWh/a}
      W: {unit: kWh/a}
      SCOP: {expr: Q/W}
"""


def groups_of(registry, *names):
    return like_named(registry._library.catalogue(names), registry.graph())


def test_two_kpis_with_unlike_names_share_a_group():
    (group,) = groups_of(load_files(us=US, eu=EU), "us", "eu")
    assert [kpi.id for kpi in group.members] == ["us.HSPF", "eu.SCOP"]
    assert group.heading == "HSPF and SCOP"
    assert group.differences == [(group.members[0], "eu.SCOP", "It leaves out <standby>.")]


def test_the_text_stays_where_the_other_method_is_absent():
    (group,) = groups_of(load_files(us=US), "us")
    assert [(kpi.id, other) for kpi, other, _ in group.differences] == [("us.HSPF", "eu.SCOP")]


def test_the_other_method_is_not_loaded_with_it():
    assert list(load_files(us=US, eu=EU)._library.catalogue(["us"]).methods) == ["us"]


def test_a_kpi_at_several_boundaries_has_its_text_once():
    plant = """
        method: plant
        boundaries: {a: {title: A}, b: {title: B}}
        quantities:
          SPF: {boundaries: [a, b], expr: 1 + 2, differs_from: {eu.SCOP: It is measured.}}
    """
    (group,) = groups_of(load_files(plant=plant, eu=EU), "plant", "eu")
    assert (len(group.members), len(group.differences)) == (3, 1)


def test_the_other_kpi_need_not_be_on_the_site():
    pages = site_files(load_files(us=US, eu=EU)._calculations, ["us"])
    assert b"<code>eu.SCOP</code>.</strong>" in pages["compare.html"]


def test_an_instance_does_not_repeat_the_text():
    house = "method: house\nuses: {one: us}\nquantities: {x: {expr: 2*one.q, unit: W}}"
    registry = load_files(us=US, house=house)
    assert registry["house.one.HSPF"].differs_from == ()


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("{expr: 1 + 2, differs_from: {SCOP: Text}}", "is not a full id"),
        ("{expr: 1 + 2, differs_from: {eu.SCOP: }}", "eu.SCOP"),
        ("{differs_from: {eu.SCOP: Text}}", "is an input"),
    ],
)
def test_a_faulty_entry_is_refused(entry, words):
    assert words in only_fault(f"x: {entry}")


def test_every_shipped_entry_names_a_quantity(registry):
    methods = registry._library.catalogue().methods.values()
    quantities = {id: q for method in methods for id, q in method.quantities.items()}
    assert {other for q in quantities.values() for other, _ in q.differs_from} <= set(quantities)
