"""A committee's comment with its place in the draft, and the comments on a check's findings."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.locales import _
from heatkpi.model.objects import UNCONFIRMED, Catalogue, Clause, Erratum, Quantity
from heatkpi.publish.documents.outline import clause_titles
from heatkpi.publish.proposals import Passage, correction
from heatkpi.review.report import ClaimResult, Finding, Report
from heatkpi.wording import listing, one_line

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


# The clause, and the paragraph, figure or table.
Place = tuple[str, str]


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


def comment_at(
    place: Place, type: str, text: Iterable[str], proposal: Iterable[Passage]
) -> Comment:
    passages = [one_line(each) if isinstance(each, str) else each for each in proposal if each]
    return Comment(*place, type, [one_line(line) for line in text if line], passages)


def place_of_quantity(quantity: Quantity, catalogue: Catalogue, ref: str) -> Place:
    """By the numbers that the author gave, or else by the `ref`, or else by a clause's title."""
    clause, item = split_ref(ref)
    definition = quantity.definition
    if number := (definition and definition.number) or quantity.number:
        is_list = quantity.axes and quantity.role != "formula"
        is_table = is_list or (definition and isinstance(definition.tree, syntax.Table))
        item = _("Table {number}" if is_table else "Formula ({number})", number=number)
    method = catalogue.methods[quantity.method]
    title = clause_titles(method).get(quantity.id, "") * (not item)
    return _clause_number(method.clauses, quantity.id) or clause or one_line(title), item


def _clause_number(clauses: Iterable[Clause], id: str) -> str:
    """The number of the clause that lists the quantity, or of the nearest around it with one."""
    for clause in clauses:
        if any(id in each.quantities for each in clause.walk()):
            return _clause_number(clause.clauses, id) or clause.number
    return ""


def closed(text: str) -> str:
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
        comments.append(comment_at(_place_of(id, catalogue), "te", text, [proposal]))
    return comments


def _first_place(ref: str, about: Iterable[str], catalogue: Catalogue) -> Place:
    """The place in the `ref`, or else that of the first quantity that has one."""
    quantities = map(catalogue.quantity, about)
    places = (place_of_quantity(each, catalogue, each.ref) for each in quantities)
    return split_ref(ref) if ref else next(filter(any, places), ("", ""))


def _place_of(id: str, catalogue: Catalogue) -> Place:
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
    return comment_at(place, type, [closed(message), stated], [finding.mend.replace("`", "")])


def _refutation(id: str, result: ClaimResult, catalogue: Catalogue) -> Iterator[str]:
    claim = catalogue.methods[Id(id).method].claims[id]
    titles = (catalogue.variant(each).title or local_name(each) for each in claim.variants)
    under = "".join(f' under "{title}"' for title in titles)
    # The variants are named by their titles.
    stated = " ".join(filter(None, [result.statement, replace(claim, variants=()).premises]))
    stated = f'"{claim.title}" ({stated})' if claim.title else stated
    example = f": {result.counterexample.text}" if result.counterexample else ""
    yield f"The statement {stated} fails{under}{scope_of(result)}{example}."


def scope_of(result: ClaimResult) -> str:
    return f" ({result.extent})" if result.scope else ""


def _of_erratum(erratum: Erratum, shown: dict[str, ClaimResult], catalogue: Catalogue) -> Comment:
    quantities = erratum.quantities
    place = _first_place(erratum.ref, quantities, catalogue)
    if len(quantities) == 1 and not place[0]:
        place = _first_place("", quantities, catalogue)[0], place[1]
    text = [closed(erratum.title), erratum.description]
    text += [line for id in shown for line in _refutation(id, shown[id], catalogue)]
    is_technical = erratum.type == "finding" or quantities or erratum.variant or erratum.claim
    proposal = list(correction(erratum, catalogue))
    if erratum.type == "finding":
        proposal = ["Confirm that this is intended, or amend the text."]
    return comment_at(
        place,
        "te" if is_technical else "ed",
        [*text, UNCONFIRMED],
        proposal or ["Check the text, and correct it if this reading is right."],
    )
