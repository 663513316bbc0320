"""The clauses on claims and their verdicts."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from heatkpi.engine.arrays.run import run
from heatkpi.engine.batches.batch import axis_lengths
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.results.explanation import value_of
from heatkpi.ids import Id
from heatkpi.locales import (
    N_,
    _,
    colon,
    list_text,
    ngettext,
    number_separator,
    number_text,
    pgettext,
    phrase,
)
from heatkpi.model.objects import Catalogue, Claim, Method
from heatkpi.publish.documents import givens, phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Equation,
    Note,
    Paragraph,
    Section,
    Text,
    listed,
    plain_text,
)
from heatkpi.publish.documents.phrases import assignments, prose, sentences, spoken
from heatkpi.publish.documents.review import chapter
from heatkpi.review.kept import tried_claims
from heatkpi.review.report import ClaimResult, Counterexample
from heatkpi.typeset.notation import ANY_BOUNDARY, Notation
from heatkpi.typeset.plain import plain
from heatkpi.typeset.steps import step_symbol
from heatkpi.typeset.tree import Fenced, Level, Math, Sign, items_of

Verdicts = Mapping[str, ClaimResult]
# What follows a verdict, and the table of a counterexample with many inputs.
Why = tuple[Text, tuple[Block, ...]]

WITHOUT_VARIANTS = N_("A verdict that names no variant is for the method's own formulas only.")

_DIGITS, _EXACT_DIGITS = 8, 15
_MEANING = N_(
    "A claim says what holds for all inputs within their ranges, wherever its statement is "
    "defined. “Proved” means that it follows from the formulas. “Tested” means that random cases "
    "gave no counterexample, which is evidence but no proof. “Refuted” comes with a case in which "
    "it fails."
)
_PROVERS = {"sympy": N_("by algebra (sympy)"), "z3": N_("by a solver (z3)")}
_LABELS = {
    "proved": N_("Proved"),
    "tested": N_("Tested"),
    "refuted": N_("Refuted"),
    "untested": N_("Untested"),
}
_COUNTED = {
    "proved": N_("{count} proved"),
    "tested": N_("{count} tested"),
    "refuted": N_("{count} refuted"),
    "untested": N_("{count} untested"),
}
# One axis in the scope of a proof, as review/proofs words it.
_LENGTHS = re.compile(r"(?:any length|lengths 1 to (\d+)|length (\d+)) of ([\w.]+)")


def verdicts_of(catalogue: Catalogue, *names: str) -> Verdicts:
    """As `check` gives them with its usual seed."""
    claims = [claim for name in names for claim in catalogue.methods[name].claims.values()]
    return {claim.id: tried[0] for claim, tried in tried_claims(catalogue, claims, 0)}


def claims_section(notation: Notation, method: Method, verdicts: Verdicts) -> list[Section]:
    by_name: dict[str, list[Claim]] = {}
    for claim in method.claims.values():
        by_name.setdefault(Id(claim.id).parts[1], []).append(claim)
    counts = Counter(verdicts[id].verdict for id in method.claims)
    tally = list_text(_(_COUNTED[verdict], count=n) for verdict, n in counts.most_common())
    summary = _("Counted for each boundary and variant, the verdicts are: {tally}.", tally=tally)
    opening = f"{_(_MEANING)} {_(WITHOUT_VARIANTS)} {summary}"
    sections = [_section(notation, claims, verdicts) for claims in by_name.values()]
    return chapter(_("Claims"), "claims", opening, sections)


def _section(notation: Notation, claims: Sequence[Claim], verdicts: Verdicts) -> Section:
    """One written claim, which may stand for several boundaries and variants."""
    first = claims[0]
    method, name = Id(first.id).parts[:2]
    at_each = [claim for claim in claims if claim.variants == first.variants]
    boundaries = [Id(claim.id).parts[2] for claim in at_each] if at_each[1:] else []
    blocks = phrases.paragraphs(notation, first.description)

    def worded(claim: Claim, boundary: str) -> list[Math]:
        parts = (claim.statement, *claim.conditions)
        return [notation.formula(each.tree, boundary=boundary) for each in parts]

    general = [worded(*pair) for pair in zip(at_each, boundaries, strict=False)]
    is_shared = len({tuple(map(plain, each)) for each in general}) == 1
    for statement, *conditions in general[:1] if is_shared else [worded(c, "") for c in at_each]:
        premises = [
            _at_any_of(boundaries) * is_shared,
            phrases.under(first.variants),
            _conditions(notation, first, conditions),
        ]
        if opening := listed(premises):
            words, rest = str(opening[0]), opening[1:]
            blocks.append(Paragraph((words[0].upper() + words[1:], *rest, colon().rstrip(" "))))
        blocks.append(Equation(statement))
    alike: dict[tuple[tuple[str, ...], str, Why], list[str]] = {}
    for claim in claims:
        result = verdicts[claim.id]
        key = (claim.variants, result.verdict, _why(notation, claim, result))
        alike.setdefault(key, []).append(Id(claim.id).parts[2] if boundaries else "")
    for (variants, verdict, (why, tables)), names in alike.items():
        is_partial = len(names) < len(boundaries)
        at = (_("at {boundaries}", boundaries=list_text(names)),) * is_partial
        above = (_("under the conditions above"),) * bool(first.conditions or first.vary)
        scope = listed([at, _variants(variants, claims), above])
        blocks.append(Note(verdict_label(verdict), listed([scope, why], ", " if scope else "")))
        blocks += tables
    blocks += phrases.source_note(first.ref)
    anchors = dict.fromkeys(f"claim:{id}" for id in (f"{method}.{name}", *(c.id for c in claims)))
    anchor, *aliases = anchors
    title = prose(notation, first.title) or (spoken(name),)
    return Section(title, tuple(blocks), anchor, aliases=tuple(aliases))


def verdict_label(verdict: str) -> str:
    return _(_LABELS[verdict])


def verdict_lines(
    notation: Notation, claims: Sequence[Claim], verdicts: Verdicts
) -> list[tuple[str, Text]]:
    """For a list, away from the claim's own clause: each verdict with all that limits it.

    `claims` stem from one written claim. Those that differ only by their boundary share a line.
    """
    at_each = [claim for claim in claims if claim.variants == claims[0].variants]
    lines: dict[tuple[str, str], tuple[Text, list[str]]] = {}
    for claim in claims:
        result, boundary = verdicts[claim.id], Id(claim.id).parts[2] if at_each[1:] else ""
        conditions = [notation.formula(each.tree, boundary=boundary) for each in claim.conditions]
        text = listed(
            [
                _variants(claim.variants, claims),
                _conditions(notation, claim, conditions),
                _scope(result),
            ]
        )
        lines.setdefault((result.verdict, plain_text(text)), (text, []))[1].append(boundary)
    return [
        (verdict, listed([_at_any_of(boundaries) * bool(at_each[1:]), text]))
        for (verdict, _text), (text, boundaries) in lines.items()
    ]


def _at_any_of(boundaries: Sequence[str]) -> Text:
    names = list_text(boundaries, "or")
    return phrase(_("at the boundary {b} = {names}"), b=ANY_BOUNDARY, names=names)


def _variants(variants: Sequence[str], claims: Sequence[Claim]) -> Text:
    """Beside a verdict under a variant, the verdict without one says so too."""
    has_others = any(claim.variants for claim in claims)
    return phrases.under(variants) or (_("without a variant"),) * has_others


def _conditions(notation: Notation, claim: Claim, conditions: Sequence[Math]) -> Text:
    varied = phrase(
        _("for any {symbols}"), symbols=listed((notation.symbol(id),) for id in claim.vary)
    )
    premise = phrase(_("if {condition}"), condition=_all_of(conditions))
    return listed([varied * bool(claim.vary), premise * bool(conditions)])


def _scope(result: ClaimResult) -> Text:
    """The lengths of series for which the claim is proved, in the document's language."""
    if not result.scope:
        return ()
    scope = result.scope.removesuffix(", by induction")
    lengths = list_text(_lengths(*found) for found in _LENGTHS.findall(scope))
    # A limit of a proof is never left out, even if it is worded in a way that is unknown here.
    lengths = lengths or scope.removeprefix("for ")
    if scope != result.scope:
        lengths = _("{lengths}, by induction", lengths=lengths)
    if result.verdict == "tested":
        return (_("proved only for {lengths}", lengths=lengths),)
    return (_("for {lengths}", lengths=lengths),)


def _lengths(longest: str, only: str, axis: str) -> str:
    axis, count = axis.replace("_", " "), number_text(longest or only)
    if longest:
        return _("lengths 1 to {count} of the series “{axis}”", count=count, axis=axis)
    if only:
        return _("length {count} of the series “{axis}”", count=count, axis=axis)
    return _("any length of the series “{axis}”", axis=axis)


def _all_of(conditions: Sequence[Math]) -> Text:
    def is_loose(condition: Math) -> bool:
        signs = (item for item in items_of(condition) if isinstance(item, Sign))
        return bool(conditions[1:]) and any(s.level in (Level.OR, Level.IMPLIES) for s in signs)

    parts = ((Fenced(each) if is_loose(each) else each,) for each in conditions)
    return listed(parts, f" {pgettext('operator', 'and')} ")


def _why(notation: Notation, claim: Claim, result: ClaimResult) -> Why:
    if result.counterexample:
        opening = _("as expected") if claim.is_known_to_fail else _("against expectation")
        text, tables = _counterexample(notation, claim, result.counterexample)
        return sentences(listed([(opening,), _scope(result)]), text), tables
    if result.verdict == "untested":
        return (_("as no case was found that meets its conditions."),), ()
    how = ngettext("in {count} case", "in {count} cases", result.cases)
    if result.verdict == "proved":
        how = _(_PROVERS.get(result.by, N_("by {tool}")), tool=result.by)
    surprise = (_("It was expected to fail"),) * claim.is_known_to_fail
    return sentences(listed([(how,), _scope(result)]), surprise), ()


def _counterexample(notation: Notation, claim: Claim, example: Counterexample) -> Why:
    request = Request((), variants=claim.variants, extras=(claim.statement,))
    calculation = Calculation(notation.catalogue, request, (notation.home,))
    texts: list[Text] = []
    tables: list[Block] = []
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
        inputs = {id: np.asarray(batch.values[id][0]) for id in stated if id in batch.values}
        results = assignments(notation, values.items(), _DIGITS)
        given = givens.in_a_line(notation, inputs, _EXACT_DIGITS)
        if len(inputs) > givens.MOST_IN_A_LINE:
            tables.append(givens.input_table(notation, inputs, _EXACT_DIGITS))
            given = (_("the inputs below"),)
        left_out = (
            phrase(_("{symbol} left out"), symbol=notation.symbol(id))
            for id in stated
            if id not in inputs
        )
        given = listed([given, *left_out], number_separator())
        message = (
            _("With {inputs}, it gives {results}") if results else _("With {inputs}, it fails")
        )
        texts.append(phrase(message, inputs=given, results=results))
    return sentences(*texts) or (_("It fails as it stands"),), tuple(tables)
