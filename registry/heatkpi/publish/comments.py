"""Words the findings of a check, or the changes of an amendment, as a committee's comments."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.model.objects import UNCONFIRMED, Catalogue, Clause, Erratum, Quantity
from heatkpi.publish.proposals import Passage, amendment, correction
from heatkpi.review.diff.report import BrokenExample, Change, Diff, Impact, sides_of
from heatkpi.review.report import ClaimResult, Finding, Report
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


# The clause, and the paragraph, figure or table.
_Place = tuple[str, str]


@dataclass(frozen=True)
class Comment:
    """`type` is ge (general), te (technical) or ed (editorial). Texts are lists of paragraphs.

    A paragraph of the `proposal` may be an equation.
    """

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


def _comment(place: _Place, type: str, text: Iterable[str], proposal: Iterable[Passage]) -> Comment:
    passages = [one_line(each) if isinstance(each, str) else each for each in proposal if each]
    return Comment(*place, type, [one_line(line) for line in text if line], passages)


def _place_of_quantity(quantity: Quantity, catalogue: Catalogue, ref: str) -> _Place:
    """By the numbers that the author gave. Where there is none, the `ref` may have one."""
    clause, item = split_ref(ref)
    definition = quantity.definition
    if number := (definition and definition.number) or quantity.number:
        is_list = quantity.axes and quantity.role != "formula"
        is_table = is_list or (definition and isinstance(definition.tree, syntax.Table))
        item = f"Table {number}" if is_table else f"Formula ({number})"
    return _clause_number(catalogue.methods[quantity.method].clauses, quantity.id) or clause, item


def _clause_number(clauses: Iterable[Clause], id: str) -> str:
    """The number of the clause that lists the quantity, or of the nearest around it with one."""
    for clause in clauses:
        if any(id in each.quantities for each in clause.walk()):
            return _clause_number(clause.clauses, id) or clause.number
    return ""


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
        comments.append(_comment(_place_of(id, catalogue), "te", text, [proposal]))
    return comments


def _first_place(ref: str, about: Iterable[str], catalogue: Catalogue) -> _Place:
    """The place in the `ref`, or else that of the first quantity that has one."""
    quantities = map(catalogue.quantity, about)
    places = (_place_of_quantity(each, catalogue, each.ref) for each in quantities)
    return split_ref(ref) if ref else next(filter(any, places), ("", ""))


def _place_of(id: str, catalogue: Catalogue) -> _Place:
    if not (method := catalogue.methods.get(Id(id).method)):
        return "", ""
    if claim := method.claims.get(id):
        return _first_place(claim.ref, claim.statement.needs, catalogue)
    if example := method.examples.get(id):
        about = (each.quantity for each in example.expectations)
        return _first_place(example.ref, about, catalogue)
    return _first_place("", [id] * (id in method.quantities), catalogue)


def _of_finding(finding: Finding, catalogue: Catalogue) -> Comment:
    method = catalogue.methods.get(Id(finding.id).method)
    if method and finding.id in method.quantities and finding.type not in ("claim", "example"):
        place = _first_place("", [finding.id], catalogue)
    else:
        place = _place_of(finding.id, catalogue)
    claim = method.claims.get(finding.id) if method and finding.type == "claim" else None
    parts = (claim.statement.text, claim.premises) if claim else ()
    stated = f"The claim is {', '.join(filter(None, parts))}." if claim else ""
    message = re.sub(r"^(claim|example) ", lambda word: word[0].title(), finding.message)
    type = "ed" if finding.type == "unused" else "te"
    return _comment(place, type, [_sentence(message), stated], [finding.mend.replace("`", "")])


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
    quantities = erratum.quantities
    place = _first_place(erratum.ref, quantities, catalogue)
    if len(quantities) == 1 and not place[0]:
        place = _first_place("", quantities, catalogue)[0], place[1]
    text = [_sentence(erratum.title), erratum.description]
    text += [line for id in shown for line in _refutation(id, shown[id], catalogue)]
    is_technical = erratum.type == "finding" or quantities or erratum.variant or erratum.claim
    proposal = list(correction(erratum, catalogue))
    if erratum.type == "finding":
        proposal = ["Confirm that this is intended, or amend the text."]
    return _comment(
        place,
        "te" if is_technical else "ed",
        [*text, UNCONFIRMED],
        proposal or ["Check the text, and correct it if this reading is right."],
    )


def diff_comments(diff: Diff) -> list[Comment]:
    """One for each change and each broken example, and a general one if products move."""
    comments = [_of_change(change, diff) for change in diff.changes]
    comments += [_of_broken_example(id, broken) for id, broken in diff.examples.items()]
    results = diff.products.results if diff.products else {}
    lines = [_effect(id, each) for id, each in results.items() if each.unchanged < each.compared]
    if lines and diff.products:
        opening = f"Effect of all changes on {counted(diff.products.rows, 'product')}:"
        comments.append(_comment(("", ""), "ge", [opening, *lines], []))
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
    return _comment(_place_of_change(change, diff), type, text, amendment(change, diff))


def _place_of_change(change: Change, diff: Diff) -> _Place:
    """A comment on a draft cites the draft, so the old side comes first."""
    for side in sides_of(diff):
        if change.subject == "quantity" and (quantity := side.quantities.get(change.id)):
            if side.setter(change.id) and not (quantity.definition and quantity.definition.number):
                quantity = side.catalogue.quantity(change.id)
            return _place_of_quantity(quantity, side.catalogue, change.ref)
        if change.subject == "function" and (function := side.functions.get(change.id)):
            clause, item = split_ref(change.ref)
            return clause, f"Formula ({function.number})" if function.number else item
    return split_ref(change.ref)


def _of_broken_example(id: str, broken: BrokenExample) -> Comment:
    name = local_name(id) + (broken.title and f" ({broken.title})")
    text = [f"With all changes together, the worked example {name} fails:"]
    text += map(_sentence, broken.faults[:_MOST_FAULTS])
    if (more := len(broken.faults) - _MOST_FAULTS) > 0:
        text.append(f"It fails in {counted(more, 'more value')}.")
    if broken.is_mended:
        text.append("The amendment edits this example, and the edited one holds.")
        return _comment(split_ref(broken.ref), "te", text, ["Confirm the edited example."])
    return _comment(
        split_ref(broken.ref), "te", text, ["Work the example again, or correct the amendment."]
    )


def _from_to(text: str) -> str:
    return "goes from " + text.replace(" -> ", " to ")


def _effect(id: str, impact: Impact) -> str:
    if impact.before:
        counts = (f"{word} from {n} to {impact.after[word]}" for word, n in impact.before.items())
        return f"{local_name(id)}, of {impact.compared}: {', '.join(counts)}."
    others = f", and is undefined on one side for {len(impact.others)}" if impact.others else ""
    return (
        f"{local_name(id)} rises for {len(impact.rising)} and falls for {len(impact.falling)} "
        f"of {impact.compared}{others}."
    )
