"""The keys for readers: clauses, numbers, texts by language, main results."""

import pickle

import jsonschema
import pytest
import yaml
from support import only_fault

import heatkpi
from heatkpi.language.file_format import json_schema
from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.library import Library

DRAFT = """
method: draft
title: {de: Jahresarbeitszahl, en: Seasonal performance, fr: Performance saisonnière}
results: [SPF]
clauses:
  - title: {en: General, de-CH: Allgemeines}
    text:
      en: Calculate {SPF} from { Q }, not from `{code}` or \\{this}.
      de: "{SPF} folgt aus {W}."
  - title: Calculation
    clauses:
      - {title: Performance factor, number: 4.10, quantities: [SPF]}
      - {title: All else, quantities: [Q to saving]}
components:
  HP: {en: Heat pump, de: Wärmepumpe}
axes:
  j: {length: 2, named_by: T_j}
quantities:
  Q: {title: {en: Heat delivered, fr: Chaleur fournie}, unit: kWh_th/a}
  W: {unit: kWh_el/a}
  T_j: {unit: degC, axes: j, value: [2, 7]}
  source: {choices: {air: {en: Outdoor air, de: Außenluft}, brine: Brine}}
  limit: {by: source, values: {air: 3, brine: 4}, number: 1}
  SPF:
    expr: 0.95*Q/W
    number: (4.2-2)
    also_called: [{en: annual COP, de: JAZ}, SPF]
    warnings: {when: SPF < limit, message: {en: It is low., de: Sie ist niedrig.}}
  saving: {expr: 1 - 1/SPF, unit: "%", shown_to: 0.1 %}
variants:
  proposal: {set: {SPF: {expr: Q/W, number: 4.2-2a}}}
"""
BARE = """
Q: {}
SPF: {expr: 2*Q}
"""


def library_of(folder, text):
    folder.mkdir(exist_ok=True)
    (folder / "draft.yaml").write_text(text, encoding="utf-8")
    return Library([folder])


def draft_in(library):
    return library.catalogue(["draft"]).methods["draft"]


def test_outline_and_numbers_reach_the_model(tmp_path):
    draft = draft_in(library_of(tmp_path, DRAFT))
    general, calculation = draft.clauses
    assert general.names == {"SPF": "draft.SPF", "Q": "draft.Q"}
    assert [(each.number, each.quantities) for each in calculation.clauses] == [
        ("4.10", ("draft.SPF",)),
        ("", ("draft.T_j", "draft.limit", "draft.saving")),
    ]
    spf = draft.quantities["draft.SPF"]
    assert spf.number == spf.definition.number == "4.2-2"
    assert draft.variants["draft.proposal"].changes[spf.id].definition.number == "4.2-2a"
    assert draft.results == (spf.id,)
    assert draft.quantities["draft.saving"].shown_to == 0.001
    assert draft.axes["draft.j"].named_by == "draft.T_j"


def test_a_library_gives_its_texts_in_another_language(tmp_path):
    english = library_of(tmp_path, DRAFT)
    german = pickle.loads(pickle.dumps(english)).in_language("de")
    draft, spf = draft_in(german), draft_in(german).quantities["draft.SPF"]
    assert (draft.title, draft.clauses[0].title) == ("Jahresarbeitszahl", "Allgemeines")
    assert draft.clauses[0].names == {"SPF": "draft.SPF", "W": "draft.W"}
    assert draft.components["HP"].title == "Wärmepumpe"
    assert draft.quantities["draft.source"].choice_titles == ("Außenluft", "Brine")
    assert (spf.also_called, spf.warnings[0].message) == (("JAZ", "SPF"), "Sie ist niedrig.")
    assert draft.quantities["draft.Q"].title == "Heat delivered"
    assert [place.line_text.split(":")[0] for place in draft.untranslated] == ["  Q"]
    assert (draft_in(english).title, draft_in(english).untranslated) == ("Seasonal performance", ())
    assert (
        len({method_fingerprint(each.catalogue(["draft"]), "draft") for each in (english, german)})
        == 1
    )


def test_the_schema_takes_the_keys():
    jsonschema.validate(yaml.safe_load(DRAFT), json_schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(DRAFT.replace("title: All", "name: All")), json_schema())


def test_a_number_stays_with_its_formula(tmp_path):
    library = library_of(
        tmp_path,
        """
        method: draft
        boundaries: {a: {}, b: {}}
        uses: {pump: tsm}
        quantities:
          x: {boundaries: [a, b], expr: 1, number: 3, at: {b: 2}}
          y: {expr: pump.eta_sol, number: 3}
        """,
    )
    numbers = {id: q.number for id, q in draft_in(library).quantities.items() if q.number}
    assert numbers == {"draft.x.a": "3", "draft.y": "3"}
    assert "y has the number 3, as x does" in library.notices[0]


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ("clauses: {title: A, text: 'See {SFP}.'}", "Did you mean SPF?"),
        ("clauses: {title: A, text: {en: 'See {SPF}.', de: 'Siehe {SFP}.'}}", "SFP"),
        ("clauses: {title: A, text: 'See {tsm.k}.'}", "no formula here uses the method tsm"),
        ("clauses: {title: A, text: {SPF}}", "starts with a brace"),
        ("clauses: [{title: A, quantities: SPF}, {title: B, quantities: SPF}]", "already"),
        ("clauses: [{title: A, number: 4}, {title: B, number: 4}]", "has the number 4 too"),
        ("clauses: {title: A, quantities: SPF to Q}", "Name the earlier one first"),
        ("clauses: {text: A}", "lacks `title`"),
        ("clauses: " + "{title: A, clauses: " * 5 + "{title: A}" + "}" * 5, "limit of 5 levels"),
        ("clauses: {title: A, number: the second of all clauses}", "cannot be a `number`"),
        ("title: {en: Heat, deutsch: Wärme}", "no code of a language"),
        ("title: {en: Heat, delivered, de: Wärme}", "in quotes if it has a comma"),
        ("title: {en: Heat, EN: Heat}", "the language en twice"),
        ("title: {en: Heat, de: }", "title in de has no value"),
        ("results: [SFP]", "Did you mean SPF?"),
        ("axes: {j: {named_by: Q}}", "runs along this axis alone"),
        ("  x: {number: 3}", "an input, so it cannot have a `number`"),
    ],
)
def test_slips_are_named(rest, words):
    parts = (BARE + rest.strip(), "") if rest.startswith(" ") else (BARE, rest)
    assert words in only_fault(*parts)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("folgt aus", "ergibt sich aus"),
        ("Calculate {SPF}", "Work out {SPF}"),
        ("(4.2-2)", "4.2-3"),
        ("4.10", "4.11"),
        ("0.1 %", "1 %"),
        ("results: [SPF]", "results: [saving]"),
    ],
)
def test_diff_lists_a_change_for_readers_as_wording(tmp_path, old, new):
    library_of(tmp_path / "old", DRAFT)
    library_of(tmp_path / "new", DRAFT.replace(old, new))
    changes = heatkpi.diff(tmp_path / "old", tmp_path / "new").changes
    assert {detail.kind for change in changes for detail in change.details} == {"wording"}
