"""The clauses on claims and their verdicts."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from heatkpi.engine.batch import axis_lengths
from heatkpi.engine.evaluator import Calculation
from heatkpi.engine.explanation import value_of
from heatkpi.engine.run import run
from heatkpi.engine.sources import Request
from heatkpi.model.objects import Catalogue, Claim, Method
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import (
    Equation,
    Note,
    Paragraph,
    Section,
    Text,
    listed,
)
from heatkpi.publish.documents.phrases import assignments, prose, sentences, spoken
from heatkpi.publish.documents.review import chapter
from heatkpi.review.claims import try_claim
from heatkpi.review.report import ClaimResult, Counterexample
from heatkpi.typeset.notation import ANY_BOUNDARY, Notation
from heatkpi.typeset.plain import plain
from heatkpi.typeset.steps import step_symbol
from heatkpi.typeset.tree import Math
from heatkpi.wording import counted, listing

Verdicts = Mapping[str, ClaimResult]

_DIGITS = 8
_MEANING = (
    "A claim says what holds for all inputs within their ranges, wherever its statement is "
    "defined. It is proved by algebra, or tested on drawn cases without a counterexample, which is "
    "evidence but no proof, or refuted by the case that is shown."
)


def verdicts_of(catalogue: Catalogue, name: str) -> Verdicts:
    """As `check` gives them with its usual seed."""
    own = catalogue.used_by([name])
    return {id: try_claim(own, claim, 0)[0] for id, claim in own.methods[name].claims.items()}


def claims_section(notation: Notation, method: Method, verdicts: Verdicts) -> list[Section]:
    by_name: dict[str, list[Claim]] = {}
    for claim in method.claims.values():
        by_name.setdefault(claim.id.split(".")[1], []).append(claim)
    counts = Counter(verdicts[id].verdict for id in method.claims)
    tally = listing(f"{number} {verdict}" for verdict, number in counts.most_common())
    opening = f"{_MEANING} Counted for each boundary and variant, the verdicts are: {tally}."
    sections = [_section(notation, claims, verdicts) for claims in by_name.values()]
    return chapter("Claims", "claims", opening, sections)


def claim_section(notation: Notation, claim: Claim, verdict: ClaimResult) -> Section:
    return _section(notation, [claim], {claim.id: verdict})


def _section(notation: Notation, claims: Sequence[Claim], verdicts: Verdicts) -> Section:
    """One written claim, which may stand for several boundaries and variants."""
    first = claims[0]
    method, name = first.id.split(".")[:2]
    at_each = [claim for claim in claims if claim.variants == first.variants]
    boundaries = [claim.id.split(".")[2] for claim in at_each] if at_each[1:] else []
    blocks = phrases.paragraphs(notation, first.description)

    def worded(claim: Claim, boundary: str) -> list[Math]:
        parts = (claim.statement, *claim.conditions)
        return [notation.formula(each.tree, boundary=boundary) for each in parts]

    general = [worded(*pair) for pair in zip(at_each, boundaries, strict=False)]
    is_shared = len({tuple(map(plain, each)) for each in general}) == 1
    for statement, *conditions in general[:1] if is_shared else [worded(c, "") for c in at_each]:
        premises: list[Text] = [
            ("at the boundary ", ANY_BOUNDARY, f" = {listing(boundaries, 'or', 100)}") * is_shared,
            phrases.under(first.variants),
            ("for any ", *listed((notation.symbol(id),) for id in first.vary)) * bool(first.vary),
            ("if ", *listed(((each,) for each in conditions), "; ")) * bool(conditions),
        ]
        if opening := listed(premises):
            blocks.append(Paragraph(("It is claimed ", *opening, ":")))
        blocks.append(Equation(statement))
    alike: dict[tuple[tuple[str, ...], str, Text], list[str]] = {}
    for claim in claims:
        result = verdicts[claim.id]
        key = (claim.variants[len(first.variants) :], result.verdict, _why(notation, claim, result))
        alike.setdefault(key, []).append(claim.id.split(".")[2] if boundaries else "")
    for (variants, verdict, why), names in alike.items():
        at = (f"at {listing(names, most=100)}",) if len(names) < len(boundaries) else ()
        scope = listed([at, phrases.under(variants)], " ")
        blocks.append(Note(verdict.capitalize(), listed([scope, why], ", " if scope else "")))
    blocks += phrases.source_note(first.ref)
    anchors = dict.fromkeys(f"claim:{id}" for id in (f"{method}.{name}", *(c.id for c in claims)))
    anchor, *aliases = anchors
    title = prose(notation, first.title) or (spoken(name),)
    return Section(title, tuple(blocks), anchor, aliases=tuple(aliases))


def _why(notation: Notation, claim: Claim, result: ClaimResult) -> Text:
    if result.counterexample:
        opening = "as recorded" if claim.is_known_to_fail else "against expectation"
        return sentences((opening,), *_counterexample(notation, claim, result.counterexample))
    if result.verdict == "untested":
        return ("as no case was found that meets its conditions.",)
    how = f"by {result.by}" if result.verdict == "proved" else f"in {counted(result.cases, 'case')}"
    surprise = ("It was recorded as refuted",) * claim.is_known_to_fail
    return sentences(listed([(how,), (result.scope.replace("_", " "),)]), surprise)


def _counterexample(notation: Notation, claim: Claim, example: Counterexample) -> list[Text]:
    request = Request((), variants=claim.variants, extras=(claim.statement,))
    calculation = Calculation(notation.catalogue, request, (notation.home,))
    texts: list[Text] = []
    for stated in filter(None, (example.inputs, example.then)):
        batch = calculation.read({**example.inputs, **stated})
        plan = calculation.plan(batch.values, batch.partial)
        done = run(plan, batch.values, axis_lengths(plan, batch, notation.catalogue)[0])
        steps = (plan.steps[use.step] for use in plan.steps[plan.extras[0]].uses)
        values = {
            step_symbol(notation, step): value_of(done, step)
            for step in steps
            if step.origin != "supplied"
        }
        inputs = [(notation.symbol(id), np.asarray(batch.values[id][0])) for id in stated]
        results = assignments(notation, values.items(), _DIGITS)
        given = ("With ", *assignments(notation, inputs, 15))
        texts.append((*given, ", it gives ", *results) if results else (*given, ", it fails"))
    return texts or [("It fails as it stands",)]
