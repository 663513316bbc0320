"""Words the changes of an amendment as a committee's comments, in the document's language."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from heatkpi.ids import Id, local_name
from heatkpi.locales import N_, _, colon, list_text, ngettext, semicolon
from heatkpi.publish.comments import (
    Comment,
    Place,
    closed,
    comment_at,
    place_of_quantity,
    scope_of,
    split_ref,
)
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.outline import clause_anchors
from heatkpi.publish.proposals import amendment, with_decimal_sign
from heatkpi.review.diff.report import BrokenExample, Change, Diff, Example, Impact, sides_of
from heatkpi.wording import quoted

_MOST_NAMED = 12
_MOST_FAULTS = 5
_SUBJECTS = {
    "method": N_("The method {name}"),
    "axis": N_("The axis {name}"),
    "variant": N_("The variant {name}"),
    "claim": N_("The claim {name}"),
    "example": N_("The example {name}"),
    "erratum": N_("The erratum {name}"),
    "function": N_("The function {name}"),
    "instance": N_("The instance {name}"),
    "unit": N_("The unit {name}"),
}
_OPENINGS = {
    "real": N_("{subject} changes in substance."),
    "added": N_("{subject} is added."),
    "removed": N_("{subject} is removed."),
    "undecided": N_("{subject} is rewritten. Whether that changes a result could not be decided."),
    "rewrite": N_("{subject} is rewritten, and stays algebraically the same."),
    "checks": N_("{subject} changes. It tests the formulas, and alters no result."),
    "wording": N_("{subject} changes in wording only."),
}
_SCOPES = {
    "this change alone": N_("{inputs} (this change alone)"),
    "all changes together": N_("{inputs} (all changes together)"),
}
_OUTCOMES = {
    "stops holding": N_("stops holding"),
    "can no longer be tried": N_("can no longer be tried"),
    "now holds": N_("now holds"),
}
_MISMATCH = re.compile(r"(?P<name>\S+) is (?P<value>.+), but (?P<expected>.+) is expected")


def diff_comments(diff: Diff, annex: blocks.Annex | None = None) -> list[Comment]:
    """One for each change and each broken example, and a general one if products move.

    With `annex`, they cite the numbers that the old side has as that annex.
    """
    places = dict(_places_in(diff, annex)) if annex else {}
    changes = (part for change in diff.changes for part in _by_clause(change))
    comments = [_of_change(change, diff, places) for change in changes]
    for id, broken in diff.examples.items():
        comments.append(_of_broken_example(id, broken, places))
    results = diff.products.results if diff.products else {}
    lines = [_effect(id, each) for id, each in results.items() if each.unchanged < each.compared]
    if lines and diff.products:
        opening = ngettext(
            "Effect of all changes on {count} product:",
            "Effect of all changes on {count} products:",
            diff.products.rows,
        )
        comments.append(comment_at(("", ""), "ge", [opening, *lines], []))
    return comments


def _places_in(diff: Diff, annex: blocks.Annex) -> Iterator[tuple[str, Place]]:
    """The clause and the formula or table that each anchor of the old annex leads to."""
    from heatkpi.publish.documents.annex import annex_document

    def within(section: blocks.Section) -> Iterator[tuple[str, Place]]:
        clause = section.number or blocks.plain_text(section.title)
        yield section.anchor, (clause, "")
        for block in section.blocks:
            if isinstance(block, blocks.Section):
                yield from within(block)
            elif isinstance(block, blocks.Equation | blocks.Table) and block.number:
                place = clause, blocks.designation(block)
                yield from ((anchor, place) for anchor in blocks.anchors_of(block))

    for old in sides_of(diff)[:1]:
        for name in old.home:
            sections = annex_document(old.as_amended, name, annex).sections
            found = dict(pair for section in sections for pair in within(section))
            # The annex of another method may repeat a formula under another number.
            own = (key for key in found if Id(key.partition(":")[2]).method == name)
            yield from ((key, found[key]) for key in own)
            yield f"symbols:{name}", found.get("symbols", ("", ""))


def _by_clause(change: Change) -> Iterator[Change]:
    """A comment has one place, so each clause of a method gets its own."""
    if change.subject != "method" or change.parts:
        yield change
        return
    clauses = [each for each in change.details if each.what.startswith("clause ")]
    if others := tuple(each for each in change.details if each not in clauses):
        yield replace(change, details=others)
    yield from (replace(change, details=(each,)) for each in clauses)


def _place_of(change: Change, diff: Diff, places: Mapping[str, Place]) -> Place:
    """A comment on a draft cites the draft, so the old side comes first."""
    for kind in ("formula", "table") if change.subject == "quantity" else (change.subject,):
        if place := places.get(f"{kind}:{change.id}"):
            return place
    for side in sides_of(diff):
        if change.subject == "quantity" and (quantity := side.quantities.get(change.id)):
            if side.setter(change.id) and not (quantity.definition and quantity.definition.number):
                quantity = side.catalogue.quantity(change.id)
            in_symbols = change.kind != "added" and places.get(f"symbols:{quantity.method}")
            return in_symbols or place_of_quantity(quantity, side.catalogue, change.ref)
        if change.subject == "function" and (function := side.functions.get(change.id)):
            clause, item = split_ref(change.ref)
            given = function.number and (clause, _("Formula ({number})", number=function.number))
            return places.get(f"formula:{change.id}") or given or (clause, item)
        if change.subject == "method" and (method := side.catalogue.methods.get(change.id)):
            for anchor, each in clause_anchors(method.clauses, f"clause:{method.name}"):
                if change.details[0].what == f"clause {quoted(each.title)}":
                    is_old = side is sides_of(diff)[0]
                    return (is_old and places.get(anchor)) or (each.number or each.title, "")
    return split_ref(change.ref)


def _of_change(change: Change, diff: Diff, places: Mapping[str, Place]) -> Comment:
    name, method = local_name(change.id) or change.id, Id(change.id).method
    subject = _(_SUBJECTS[change.subject], name=name) if change.subject in _SUBJECTS else name
    subject += f" ({change.title})" * bool(change.title)
    text = [_(_OPENINGS[change.kind], subject=subject)]
    if names := [Id(id).seen_from(method) for id in change.unless_supplied]:
        message = _("A user who supplies {names} may get another result.")
        text.append(message.format(names=list_text(names, "or")))
    if others := [Id(id).seen_from(method) for id in change.reaches if id != change.id]:
        if (more := len(others) - _MOST_NAMED) > 0:
            others[_MOST_NAMED:] = [_("{count} more", count=more)]
        text.append(_("It reaches {names}.", names=list_text(others)))
    if change.example:
        text.append(_shown_by(change.example, method))
    for id, claim in diff.claims.items():
        if change.id in claim.reached_by:
            message = _("The claim {name}, {claim}, {outcome}.")
            if claim.reached_by[1:]:
                message = _("With all changes together, the claim {name}, {claim}, {outcome}.")
            outcome = _(_OUTCOMES[claim.outcome]) + scope_of(claim.new)
            if claim.new.counterexample:
                outcome += colon() + with_decimal_sign(claim.new.counterexample.text)
            stated = with_decimal_sign(claim.new.claimed)
            text.append(message.format(name=local_name(id), claim=stated, outcome=outcome))
    type = "ed" if change.equivalent else "te"
    return comment_at(_place_of(change, diff, places), type, text, amendment(change, diff))


def _shown_by(example: Example, method: str) -> str:
    variants = (_("the variant {name}", name=local_name(id)) for id in example.variants)
    inputs = with_decimal_sign(", ".join(filter(None, [*variants, example.text]))) or _("any input")
    shifts = (
        _("{name} goes from {old} to {new}", name=Id(id).seen_from(method), old=old, new=new)
        for id, shift in example.results.items()
        for old, _arrow, new in [with_decimal_sign(shift.text).partition(" -> ")]
    )
    inputs = _(_SCOPES[example.scope], inputs=inputs) if example.scope else inputs
    return _("With {inputs}: {results}.", inputs=inputs, results=semicolon().join(shifts))


def _of_broken_example(id: str, broken: BrokenExample, places: Mapping[str, Place]) -> Comment:
    name = local_name(id) + (broken.title and f" ({broken.title})")
    text = [_("With all changes together, the worked example {name} fails:", name=name)]
    for fault in broken.faults[:_MOST_FAULTS]:
        if found := _MISMATCH.fullmatch(fault):
            parts = {key: with_decimal_sign(part) for key, part in found.groupdict().items()}
            fault = _("{name} is {value}, but {expected} is expected", **parts)
        text.append(closed(fault))
    if (more := len(broken.faults) - _MOST_FAULTS) > 0:
        text.append(
            ngettext("It fails in {count} more value.", "It fails in {count} more values.", more)
        )
    proposal = _("Work the example again, or correct the amendment.")
    if broken.is_mended:
        text.append(_("The amendment edits this example, and the edited one holds."))
        proposal = _("Confirm the edited example.")
    return comment_at(places.get(f"example:{id}") or split_ref(broken.ref), "te", text, [proposal])


def _effect(id: str, impact: Impact) -> str:
    parts = {"name": local_name(id), "total": impact.compared}
    if impact.before:
        counts = (
            _("{name} from {old} to {new}", name=word, old=count, new=impact.after[word])
            for word, count in impact.before.items()
        )
        return _("{name}, of {total}: {counts}.", counts=", ".join(counts), **parts)
    parts |= {"rising": len(impact.rising), "falling": len(impact.falling)}
    if not impact.others:
        return _("{name} rises for {rising} and falls for {falling} of {total}.", **parts)
    return _(
        "{name} rises for {rising} and falls for {falling} of {total}, and is undefined on one "
        "side for {others}.",
        others=len(impact.others),
        **parts,
    )
