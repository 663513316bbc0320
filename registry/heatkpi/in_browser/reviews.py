"""Checks the files, and compares them with those that the work started from."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from heatkpi.cli.diff_printing import LABELS
from heatkpi.editor.workspace import Workspace
from heatkpi.ids import Id
from heatkpi.in_browser.editing import check_original, sound_library
from heatkpi.in_browser.files import scratch
from heatkpi.in_browser.page_words import told
from heatkpi.in_browser.preview import field_text
from heatkpi.model.objects import Catalogue, Claim, Method
from heatkpi.registry import diff
from heatkpi.review import check as checking
from heatkpi.review.report import ClaimResult, Finding

Data = dict[str, Any]


def check(workspace: Workspace, report: Callable[[Data], None]) -> Data:
    """Reports the claims first, then each verdict as it arrives, and gives the findings."""
    library = sound_library(workspace)
    catalogue = library.catalogue(library.own)
    claims = {id: c for name in library.own for id, c in catalogue.methods[name].claims.items()}
    cases: dict[str, Data] = {}

    def on_verdict(id: str, result: ClaimResult) -> None:
        claim = claims[id]
        verdict: Data = {"id": id, "verdict": result.verdict, "expected": result.expected}
        verdict |= {"by": result.by, "extent": result.extent, "claimed": result.claimed}
        if example := result.counterexample:
            cases[id] = _against(claim, example.inputs)
            verdict["case"] = cases[id] | {"text": example.text}
            if example.then:
                verdict["later"] = _against(claim, {**example.inputs, **example.then})
        report({"verdict": verdict})

    listed = {id: {"title": c.title, "place": c.statement.place} for id, c in claims.items()}
    report({"claims": listed})
    found = checking.check(library, (), 0, on_verdict=on_verdict)
    return {
        "findings": [_finding(catalogue, each, cases) for each in found.findings],
        "notes": [_finding(catalogue, each, cases) for each in found.notes],
        "accepted": len(found.accepted),
        "examples": found.examples,
        "notices": [each for each in found.notices if each != checking.WITHOUT_Z3],
    }


def _case(ids: Sequence[str], inputs: Mapping[str, Any], variants: tuple[str, ...]) -> Data:
    """What opens in the calculator. It shows the first quantity, with the others beside it."""
    texts = {key: field_text(value) for key, value in inputs.items()}
    return {"id": ids[0] if ids else "", "beside": ids, "inputs": texts, "variants": variants}


def _against(claim: Claim, inputs: Mapping[str, Any]) -> Data:
    shown = sorted(claim.statement.needs, key=lambda need: need in inputs)
    return _case(shown, inputs, claim.variants)


def _finding(catalogue: Catalogue, finding: Finding, cases: Mapping[str, Data]) -> Data:
    """`cases` are the counterexamples, by claim."""
    method, case = catalogue.methods.get(Id(finding.id).method, Method("")), None
    if finding.type == "example" and (example := method.examples.get(finding.id)):
        # The result that the message names comes first.
        ids = [each.quantity for each in example.expectations]
        ids.sort(key=lambda id: f": {id} " not in finding.message)
        case = _case(ids[:1], example.inputs, example.variants)
    elif finding.type == "claim":
        case = cases.get(finding.id)
    elif finding.inputs and finding.id in method.quantities:
        case = _case([finding.id], finding.inputs, finding.variants)
    return {**told(finding.message, finding.mend), "place": finding.place, "case": case}


def changes(workspace: Workspace, original: Mapping[str, str]) -> Data:
    sound_library(workspace)
    check_original(workspace, original)
    with scratch(original=original, amended=workspace.texts):
        found = diff("original", "amended")
    data = found.to_dict()
    for change, record in zip(found.changes, data["changes"], strict=True):
        record |= {
            "label": LABELS[change.kind],
            "setting": change.example and change.example.setting,
        }
    return data | {"ok": found.ok}
