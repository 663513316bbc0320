"""Every key of the file format is either for readers only, or compared by `diff`."""

import dataclasses

import pytest

import heatkpi
from heatkpi.language import file_format
from heatkpi.language.shapes import Entry
from heatkpi.model.objects import Axis
from heatkpi.review.diff.keys import FOR_READERS, other_details

METHOD = """
method: demo
units: {stere: 1500 kWh}
functions: {line: {of: [a, b], expr: a - b}}
uses: {small: tsm}
axes:
  row: {max_length: 9, period: years}
  bin: {length: 3}
  grade: {labels: [A, B]}
components: {sun: Sun, pump: Pump, store: Store, house: House}
flows:
  - {from: sun, to: store, quantity: Q}
  - {from: pump, to: house, quantity: W}
  - {from: pump, to: store, quantity: V}
boundaries:
  near: {inside: [store], groups: {free: [sun, pump]}}
  far: {inside: [store, pump]}
  all: {inside: [store, pump, house]}
quantities:
  years: {unit: a, default: 1}
  span: {unit: a, default: 2}
  Q: {unit: kWh, kind: th, headers: [Heat]}
  W: {unit: kWh_th, range: {min: 0, max: 9}}
  E: {unit: kWh_th}
  V: {unit: kWh_th}
  x: {range: {above: 0, below: 9}}
  s: {axes: row, order: ascending}
  c: {choices: [u, v]}
  d: {choices: [u, v]}
  p: {value: 2}
  fit: {expr: 'line(Q, 1)', numeric_in: {Q: kWh}, applies_when: x > 2}
  table: {by: c, values: {u: 1, v: 2}}
  y: {expr: p*x, round_to: 1, warnings: [{when: x > 5, message: High}]}
  gain: {unit: kWh, boundary: near, expr: "flow(free, inside)"}
  share: {boundaries: [near, far], at: {near: 1, far: 2}}
variants:
  v: {set: {p: {to: 3}}}
"""
# For each key that can change a result, an amendment of it.
AMENDMENTS = {
    "min": ("min: 0", "min: 1"),
    "max": ("max: 9", "max: 8"),
    "above": ("above: 0", "above: 1"),
    "below": ("below: 9", "below: 8"),
    "range": (", range: {min: 0, max: 9}", ""),
    "when": ("x > 5", "x > 6"),
    "warnings": (", warnings: [{when: x > 5, message: High}]", ""),
    "expr": ("p*x", "p + x"),
    "value": ("value: 2", "value: 2.000001"),
    "by": ("by: c", "by: d"),
    "values": ("v: 2}", "v: 3}"),
    "to": ("to: 3", "to: 4"),
    "set": ("{p: {to: 3}}", "{x: 3}"),
    "default": ("default: 2", "default: 3"),
    "unit": ("Q: {unit: kWh", "Q: {unit: MWh"),
    "kind": ("kind: th, ", ""),
    "choices": ("d: {choices: [u, v]", "d: {choices: [v, u]"),
    "axes": ("axes: row", "axes: bin"),
    "order": ("ascending", "descending"),
    "headers": ("[Heat]", "[Warmth]"),
    "round_to": ("round_to: 1", "round_to: 2"),
    "boundaries": ("[near, far], at: {near: 1, far", "[near, all], at: {near: 1, all"),
    "at": ("far: 2", "far: 3"),
    "labels": ("[A, B]", "['A, B']"),
    "length": ("length: 3", "length: 4"),
    "max_length": ("max_length: 9", "max_length: 8"),
    "period": ("period: years", "period: span"),
    "from_": ("{from: pump, to: store", "{from: house, to: store"),
    "quantity": ("quantity: Q", "quantity: E"),
    "inside": ("near: {inside: [store]", "near: {inside: [store, house]"),
    "units": ("1500 kWh", "1600 kWh"),
    "functions": ("a - b", "a + b"),
    "of": ("of: [a, b]", "of: [b, a]"),
    "uses": ("small: tsm", "large: tsm"),
    "numeric_in": ("{Q: kWh}", "{Q: MWh}"),
    "applies_when": ("x > 2", "x > 3"),
    "groups": ("free: [sun, pump]", "free: [pump]"),
}  # fmt: skip
# These hold other entries, or act only through the formulas that are made from them.
STRUCTURE = {
    *("method", "extends", "format", "components", "flows", "quantities", "variants"),
    *("contains", "shared"),
}
# These are about checks and findings, which no result reads.
CHECKS = {"claims", "examples", "errata", "accept"}
OF_CHECKS = ("AcceptanceEntry", "ClaimEntry", "ExpectationEntry", "ExampleEntry", "ErratumEntry")


def test_every_key_is_for_readers_or_has_an_amendment():
    entries = [
        each
        for name, each in vars(file_format).items()
        if isinstance(each, type) and issubclass(each, Entry) and name not in OF_CHECKS
    ]
    keys = {field.name for each in entries for field in dataclasses.fields(each)}
    keys -= {field.name for field in dataclasses.fields(Entry)}
    assert keys - {*FOR_READERS, *AMENDMENTS, *STRUCTURE, *CHECKS} == set()
    assert not AMENDMENTS.keys() & set(FOR_READERS)


@pytest.mark.parametrize("key", AMENDMENTS)
def test_a_change_in_a_key_that_is_not_for_readers_is_real(tmp_path, key):
    before, after = AMENDMENTS[key]
    assert METHOD.count(before) == 1
    files = tmp_path / "old.yaml", tmp_path / "new.yaml"
    for file, text in zip(files, (METHOD, METHOD.replace(before, after)), strict=True):
        file.write_text(text, "utf-8")
    assert False in [change.equivalent for change in heatkpi.diff(*map(str, files)).changes]


def test_a_field_that_diff_has_never_heard_of_is_compared():
    later = dataclasses.make_dataclass("Later", [("step", int, 1)], bases=(Axis,), frozen=True)
    details = other_details(later("demo.row"), later("demo.row", title="Rows", step=2))
    assert [(each.what, each.kind) for each in details] == [("title", "wording"), ("step", "real")]
