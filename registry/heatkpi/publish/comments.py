"""Words the findings of a check, or the changes of an amendment, as a committee's comments."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from heatkpi.ids import Id, local_name
from heatkpi.language.file_format import FROM_PRINT
from heatkpi.model.objects import UNCONFIRMED, Catalogue, Erratum
from heatkpi.publish.descriptions import definition_text
from heatkpi.review.diff.report import BrokenExample, Change, Detail, Diff, Impact
from heatkpi.review.report import ClaimResult, Finding, Report
from heatkpi.typeset.tree import Math
from heatkpi.wording import counted, listing, one_line

# A number such as 7, 3b, 4.2-2, A.1/2 or IV. It is never cut short, even to let the rest match.
_JOINT = "[./:\u2010-\u2015-]"
_NUMBER = rf"(?:[A-Z]{{0,3}}{_JOINT}?\d\w*|[IVX]+|[A-Z])(?:{_JOINT}\w+)*(?!\w|{_JOINT}\w)"
_MARK = rf'(?:"[^"]*"|\({_NUMBER}\)|{_NUMBER}(?:\(\w+\))*)'
_AND = r"(?:,? (?:and|or|to|through|&|[\u2013-]) |, ?)"
_NOUNS = "eq|eqn|equation|formulae?|table|tab|fig|figure|para|paragraph|note|slide"
_NOUN = rf"(?i:(?:{_NOUNS})s?(?![a-z])\.?)"
# A number before a capital opens the next citation, as in "Table 1, 811 Annex II".
_ITEM = re.compile(rf"\b{_NOUN},?\s*{_MARK}(?:{_AND}{_MARK}(?! [A-Z]))*")
_CLAUSE_WORD = re.compile(r"^(?:(?:sub)?clauses?|sections?|§)\s*", re.IGNORECASE)
_MOST_NAMED = 12
_MOST_FAULTS = 5


# A paragraph of a comment: words, or an equation on a line of its own.
Passage = str | Math


@dataclass(frozen=True)
class Comment:
    """`type` is ge (general), te (technical) or ed (editorial). Texts are lists of paragraphs."""

    clause: str
    paragraph: str
    type: str
    text: Sequence[str]
    proposal: Sequence[Passage]


def split_ref(ref: str) -> tuple[str, str]:
    """The clause, and the paragraph, figure or table.

    >>> split_ref("section 4.2, eq. 7 and 8")
    ('4.2', 'eq. 7 and 8')
    >>> split_ref("811 Annex VII Table 12")
    ('811 Annex VII', 'Table 12')
    """
    rest = [part for each in _ITEM.split(ref) if (part := each.strip(" ,;")) not in ("", "and")]
    if _ITEM.search(ref) and not any(re.search(r"\d|Annex", part) for part in rest):
        return "", ref
    clauses = (_CLAUSE_WORD.sub("", part) for part in rest)
    return ", ".join(clauses), ", ".join(_ITEM.findall(ref))


def _comment(ref: str, type: str, text: Iterable[str], proposal: Iterable[str]) -> Comment:
    paragraphs = ([one_line(line) for line in lines if line] for lines in (text, proposal))
    return Comment(*split_ref(ref), type, *paragraphs)


def _sentence(text: str) -> str:
    return text if not text or text.rstrip().endswith((".", "?")) else f"{text}."


def check_subject(report: Report) -> str:
    methods = [report.catalogue.methods[name] for name in dict.fromkeys(report.methods)]
    if len(methods) != 1:
        return listing(method.name for method in methods)
    (method,) = methods
    return ", ".join(filter(None, [method.title or method.name, method.edition]))


def check_comments(report: Report) -> list[Comment]:
    """Findings and notes first. Then errata with the refutations that show them, then others."""
    catalogue, names = report.catalogue, dict.fromkeys(report.methods)
    errata = [each for name in names for each in catalogue.methods[name].errata.values()]
    recorded = {id: c for id, c in report.claims.items() if c.verdict == c.expected == "refuted"}
    comments = [_of_finding(finding, catalogue) for finding in (*report.findings, *report.notes)]
    told: set[str] = set()
    for erratum in errata:
        ids = (erratum.claim, f"{erratum.claim}.{local_name(erratum.variant)}")
        shown = {id: recorded[id] for id in ids if id in recorded}
        comments.append(_of_erratum(erratum, shown, catalogue))
        told |= shown.keys()
    for id in (id for id in recorded if id not in told):
        text = [*_refutation(id, recorded[id], catalogue), UNCONFIRMED]
        proposal = (
            "Confirm that this is intended, or amend the formula so that the statement holds."
        )
        comments.append(_comment(_ref_of(id, catalogue), "te", text, [proposal]))
    return comments


def _ref_of(id: str, catalogue: Catalogue) -> str:
    """A claim or an example without a `ref` takes that of the first quantity that it is about."""
    if not (method := catalogue.methods.get(Id(id).method)):
        return ""
    if claim := method.claims.get(id):
        own, about = claim.ref, claim.statement.needs
    elif example := method.examples.get(id):
        own, about = example.ref, tuple(each.quantity for each in example.expectations)
    else:
        own, about = "", (id,) if id in method.quantities else ()
    return own or next(filter(None, (catalogue.quantity(each).ref for each in about)), "")


def _of_finding(finding: Finding, catalogue: Catalogue) -> Comment:
    method = catalogue.methods.get(Id(finding.id).method)
    quantity = method.quantities.get(finding.id) if method else None
    is_about_quantity = quantity and finding.type not in ("claim", "example")
    ref = quantity.ref if quantity and is_about_quantity else _ref_of(finding.id, catalogue)
    claim = method.claims.get(finding.id) if method and finding.type == "claim" else None
    parts = (claim.statement.text, claim.premises) if claim else ()
    stated = f"The claim is {', '.join(filter(None, parts))}." if claim else ""
    message = re.sub(r"^(claim|example) ", lambda word: word[0].title(), finding.message)
    type = "ed" if finding.type == "unused" else "te"
    return _comment(ref, type, [_sentence(message), stated], [finding.mend.replace("`", "")])


def _refutation(id: str, result: ClaimResult, catalogue: Catalogue) -> Iterator[str]:
    claim = catalogue.methods[Id(id).method].claims[id]
    titles = (catalogue.variant(each).title or local_name(each) for each in claim.variants)
    under = "".join(f' under "{title}"' for title in titles)
    # The variants are named by their titles.
    stated = " ".join(filter(None, [result.statement, replace(claim, variants=()).premises]))
    stated = f'"{claim.title}" ({stated})' if claim.title else stated
    example = f": {result.counterexample.text}" if result.counterexample else ""
    yield f"The statement {stated} fails{under}{_scope(result)}{example}."


def _scope(result: ClaimResult) -> str:
    return f" ({result.extent})" if result.scope else ""


def _of_erratum(erratum: Erratum, shown: dict[str, ClaimResult], catalogue: Catalogue) -> Comment:
    quantities = [catalogue.quantity(id) for id in erratum.quantities]
    ref = erratum.ref or next((each.ref for each in quantities if each.ref), "")
    text = [_sentence(erratum.title), erratum.description]
    text += [line for id in shown for line in _refutation(id, shown[id], catalogue)]
    is_technical = erratum.type == "finding" or quantities or erratum.variant or erratum.claim
    proposal = list(_correction(erratum, catalogue))
    if erratum.type == "finding":
        proposal = ["Confirm that this is intended, or amend the text."]
    return _comment(
        ref,
        "te" if is_technical else "ed",
        [*text, UNCONFIRMED],
        proposal or ["Check the text, and correct it if this reading is right."],
    )


def _correction(erratum: Erratum, catalogue: Catalogue) -> Iterator[str]:
    """A replacement is proposed only where the variant is the source's text and ours is not."""
    variant = catalogue.variant(erratum.variant) if erratum.variant else None
    for id, setting in variant.changes.items() if variant else ():
        quantity = catalogue.quantity(id)
        if variant and quantity.definition:
            ours = f"“{definition_text(quantity, quantity.definition)}”"
            other = f"“{definition_text(quantity, setting.definition)}”"
            is_printed = {variant.evidence, setting.definition.evidence} & set(FROM_PRINT)
            yield (
                f"{quantity.name}: replace {other} by {ours}."
                if is_printed and quantity.evidence not in FROM_PRINT
                else f"{quantity.name}: state which is meant, {ours} or {other}."
            )


def diff_comments(diff: Diff) -> list[Comment]:
    """One for each change and each broken example, and a general one if products move."""
    comments = [_of_change(change, diff) for change in diff.changes]
    comments += [_of_broken_example(id, broken) for id, broken in diff.examples.items()]
    results = diff.products.results if diff.products else {}
    lines = [_effect(id, each) for id, each in results.items() if each.unchanged < each.compared]
    if lines and diff.products:
        opening = f"Effect of all changes on {counted(diff.products.rows, 'product')}:"
        comments.append(_comment("", "ge", [opening, *lines], []))
    return comments


def _of_change(change: Change, diff: Diff) -> Comment:
    name, method = local_name(change.id) or change.id, Id(change.id).method
    subject = name if change.subject == "quantity" else f"The {change.subject} {name}"
    opening = {
        "real": "changes in substance",
        "added": "is added",
        "removed": "is removed",
        "undecided": "is rewritten. Whether that changes a result could not be decided",
        "rewrite": "is rewritten, and stays algebraically the same",
        "checks": "changes. It tests the formulas, and alters no result",
        "wording": "changes in wording only",
    }[change.kind]
    text = [f"{subject}{f' ({change.title})' if change.title else ''} {opening}."]
    if names := [Id(id).seen_from(method) for id in change.unless_supplied]:
        text.append(f"A user who supplies {listing(names, 'or')} may get another result.")
    if others := [Id(id).seen_from(method) for id in change.reaches if id != change.id]:
        text.append(f"It reaches {listing(others, most=_MOST_NAMED)}.")
    if example := change.example:
        results = example.results.items()
        shifts = (f"{Id(id).seen_from(method)} {_from_to(s.text)}" for id, s in results)
        text.append(f"With {example.setting}: {'; '.join(shifts)}.")
    for id, claim in diff.claims.items():
        if change.id in claim.reached_by:
            shown = f": {claim.new.counterexample.text}" if claim.new.counterexample else ""
            subject = "With all changes together, the" if len(claim.reached_by) > 1 else "The"
            stated = f"{local_name(id)}, {claim.new.claimed},"
            text.append(f"{subject} claim {stated} {claim.outcome}{_scope(claim.new)}{shown}.")
    type = "ed" if change.equivalent else "te"
    return _comment(change.ref, type, text, (_proposal(name, each) for each in change.details))


def _of_broken_example(id: str, broken: BrokenExample) -> Comment:
    name = local_name(id) + (broken.title and f" ({broken.title})")
    text = [f"With all changes together, the worked example {name} fails:"]
    text += map(_sentence, broken.faults[:_MOST_FAULTS])
    if (more := len(broken.faults) - _MOST_FAULTS) > 0:
        text.append(f"It fails in {counted(more, 'more value')}.")
    if broken.is_mended:
        text.append("The amendment edits this example, and the edited one holds.")
        return _comment(broken.ref, "te", text, ["Confirm the edited example."])
    return _comment(broken.ref, "te", text, ["Work the example again, or correct the amendment."])


def _from_to(text: str) -> str:
    return "goes from " + text.replace(" -> ", " to ")


def _proposal(name: str, detail: Detail) -> str:
    if detail.old and detail.new:
        return f"{name}, {detail.what}: replace “{detail.old}” by “{detail.new}”."
    return (
        f"{name}, {detail.what}: {'add' if detail.new else 'delete'} “{detail.new or detail.old}”."
    )


def _effect(id: str, impact: Impact) -> str:
    if impact.before:
        counts = (f"{word} from {n} to {impact.after[word]}" for word, n in impact.before.items())
        return f"{local_name(id)}, of {impact.compared}: {', '.join(counts)}."
    others = f", and is undefined on one side for {len(impact.others)}" if impact.others else ""
    return (
        f"{local_name(id)} rises for {len(impact.rising)} and falls for {len(impact.falling)} "
        f"of {impact.compared}{others}."
    )
