"""Pairs up all that two sides declare, and lists what differs."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from heatkpi.ids import local_name
from heatkpi.model.objects import Axis, Claim, Example, Expected, Method, Variant
from heatkpi.review.diff.keys import FOR_READERS, differing, other_details, unequal
from heatkpi.review.diff.quantities import (
    declaration_details,
    definition_details,
    definition_text,
    warning_details,
)
from heatkpi.review.diff.report import Change, Detail, Kind
from heatkpi.review.diff.sides import Side
from heatkpi.wording import one_line, quoted

# The sections of a method, whose entries are compared one by one, and what follows from them.
_OF_METHOD = (
    *("axes", "components", "flows", "boundaries", "quantities", "variants", "claims"),
    *("examples", "errata", "acceptances", "uses", "amendments"),
    *("units", "functions", "instances", "clauses", "translations", "untranslated"),
)
# These fields of a boundary and of a flow reach a result only through the terms of formulas.
_OF_STRUCTURE = ("contains", "encloses", "inside", "shared", "groups", "sink", "quantity")


def changes_between(old: Side, new: Side, seed: int) -> Iterator[Change]:
    for name in dict.fromkeys([*new.catalogue.methods, *old.catalogue.methods]):
        first, second = (side.catalogue.methods.get(name) for side in (old, new))
        if first and second:
            if details := (*other_details(first, second, _OF_METHOD), *_structure(first, second)):
                yield Change(name, "method", second.title, "", details)
            yield from _of_method(old, new, first, second, seed)
        else:
            yield from _paired("method", _only(first), _only(second), _summary, _wording)
            ids = [side.catalogue.methods.get(name, Method(name)).quantities for side in (old, new)]
            yield from _paired("quantity", ids[0], ids[1], definition_text, _wording)


def _only(method: Method | None) -> dict[str, Method]:
    return {method.name: method} if method else {}


def _of_method(old: Side, new: Side, first: Method, second: Method, seed: int) -> Iterator[Change]:
    def quantity(a: Any, b: Any) -> list[Detail]:
        return [
            *definition_details(old, new, a.id, seed),
            *declaration_details(a, b),
            *warning_details(old, new, a.warnings, b.warnings),
        ]

    def variant(a: Variant, b: Variant) -> list[Detail]:
        return [*_settings(old, new, a, b, seed), *other_details(a, b, ["changes"])]

    def in_force(side: Side, method: Method) -> dict[str, Any]:
        return {id: side.quantities[id] for id in method.quantities}

    quantities = in_force(old, first), in_force(new, second)
    yield from _paired("quantity", *quantities, definition_text, quantity)
    yield from _paired("axis", first.axes, second.axes, _axis_text, _axis_details)
    yield from _paired("variant", first.variants, second.variants, _variant_text, variant)
    for subject, key, text in (
        ("claim", "claims", _claim_text),
        ("example", "examples", example_text),
    ):
        sides = getattr(first, key), getattr(second, key)
        yield from _paired(subject, *sides, text, _as_checks(text), "checks")
    yield from _paired("erratum", first.errata, second.errata, _summary, _wording, "wording")


def _paired(
    subject: str,
    old: Mapping[str, Any],
    new: Mapping[str, Any],
    text: Callable[[Any], str],
    compare: Callable[[Any, Any], list[Detail]],
    lone_kind: Kind | None = None,
) -> Iterator[Change]:
    for id in dict.fromkeys([*new, *old]):
        a, b = old.get(id), new.get(id)
        if a is None:
            details = [Detail(subject, "", one_line(text(b)), lone_kind or "added")]
        elif b is None:
            details = [Detail(subject, one_line(text(a)), "", lone_kind or "removed")]
        else:
            details = compare(a, b)
        if details:
            # A comment on a draft cites the draft, so the old place comes first.
            ref = getattr(a, "ref", "") or getattr(b, "ref", "")
            yield Change(id, subject, (b or a).title, ref, tuple(details))  # type: ignore[union-attr]


def _as_checks(text: Callable[[Any], str]) -> Callable[[Any, Any], list[Detail]]:
    """A claim or an example is no part of any result."""
    return lambda a, b: [*differing("content", text(a), text(b), "checks"), *_wording(a, b)]


def _axis_details(a: Axis, b: Axis) -> list[Detail]:
    places = unequal("labels", a.labels, b.labels) or unequal("length", a.length, b.length)
    return [*places, *other_details(a, b, ("labels", "length"))]


def _wording(a: object, b: object) -> list[Detail]:
    pairs = ((key, getattr(a, key, ""), getattr(b, key, "")) for key in FOR_READERS)
    return [detail for pair in pairs for detail in differing(*pair, "wording")]


def _structure(first: Method, second: Method) -> Iterator[Detail]:
    """Where a boundary or a flow alters a formula, that formula is listed as well."""
    before, after = _structure_texts(first), _structure_texts(second)
    for key in dict.fromkeys([*after, *before]):
        yield from differing(key, before.get(key, ""), after.get(key, ""), "wording")
    old, new = (
        {
            **{("boundary", name): each for name, each in method.boundaries.items()},
            **{("component", name): each for name, each in method.components.items()},
            **{("flow", each.source, each.sink, each.quantity): each for each in method.flows},
        }
        for method in (first, second)
    )
    for part in (part for part in old if part in new):
        yield from other_details(old[part], new[part], (*FOR_READERS, *_OF_STRUCTURE))


def _structure_texts(method: Method) -> dict[str, str]:
    texts = {}
    for name, each in method.boundaries.items():
        lists = {"contains": each.contains, "inside": each.inside, "shared": each.shared}
        parts = [f"{key} {', '.join(ids)}" for key, ids in {**lists, **each.groups}.items() if ids]
        words = [each.title or name, each.description, each.ref, *parts]
        texts[f"boundary {name}"] = "; ".join(filter(None, words))
    for name, component in method.components.items():
        texts[f"component {name}"] = f"{component.title or name} {component.description}"
    for flow in method.flows:
        key = f"flow from {flow.source} to {flow.sink}"
        texts[key] = f"{texts.get(key, '')} {flow.quantity or 'unmeasured'} {flow.title}"
    titles: Counter[str] = Counter()
    for clause in (each for top in method.clauses for each in top.walk()):
        titles[clause.title] += 1
        key = f"clause {quoted(clause.title)}"
        key += f" ({titles[clause.title]})" * (titles[clause.title] > 1)
        below = (quoted(each.title) for each in clause.clauses)
        held = ", ".join([*map(local_name, clause.quantities), *below])
        words = [clause.number, clause.title, clause.text, held and f"holds {held}"]
        texts[key] = "; ".join(filter(None, words))
    texts["order of clauses"] = ", ".join(quoted(each.title) for each in method.clauses)
    for text, language, translation in method.translations:
        key = f"{quoted(text)} in {language}"
        texts[key] = f"{texts.get(key, '')} {translation}"
    copies = {id for id, quantity in method.quantities.items() if quantity.original}
    for accepted in (each for each in method.acceptances if each.quantity not in copies):
        under = accepted.variant and f" under {local_name(accepted.variant)}"
        key = f"accepted {accepted.type} at {local_name(accepted.quantity)}{under}"
        texts[key] = accepted.reason
    return texts


def _settings(old: Side, new: Side, a: Variant, b: Variant, seed: int) -> Iterator[Detail]:
    before, after = old.under(a.id), new.under(b.id)
    for id in dict.fromkeys([*b.changes, *a.changes]):
        name = local_name(id)
        if id in a.changes and id in b.changes:
            first, second = a.changes[id], b.changes[id]
            details = [
                *definition_details(before, after, id, seed),
                *warning_details(old, new, first.warnings, second.warnings),
                *other_details(first, second, ("definition", "warnings")),
            ]
            yield from (replace(each, what=f"{name}, {each.what}") for each in details)
        else:
            texts = [
                definition_text(side.quantities[id]) if id in each.changes else "not set"
                for side, each in ((before, a), (after, b))
            ]
            yield Detail(name, texts[0], texts[1], "real", spreads=True)


def _summary(entry: Any) -> str:
    return str(entry.title or "untitled")


def _axis_text(axis: Axis) -> str:
    length = axis.length or (f"up to {axis.max_length}" if axis.max_length else "any number of")
    return ", ".join(axis.labels) or f"{length} places"


def _variant_text(variant: Variant) -> str:
    return "; ".join(f"{local_name(id)} = {c.definition.text}" for id, c in variant.changes.items())


def _claim_text(claim: Claim) -> str:
    parts = [claim.statement.text, *(f"when {each.text}" for each in claim.conditions)]
    parts += [f"varying {local_name(id)}" for id in claim.vary]
    parts += [f"under {local_name(id)}" for id in claim.variants]
    return ", ".join(parts + ["recorded as refuted"] * claim.is_known_to_fail)


def _input_text(given: Any) -> str:
    value = getattr(given, "value", given)
    return f"[{', '.join(map(_input_text, value))}]" if isinstance(value, list) else str(value)


def _expected_text(cell: Expected) -> str:
    return f"{cell.text} (within {cell.tolerance:g})" if cell.tolerance else cell.text


def example_text(example: Example) -> str:
    inputs = [f"{local_name(id) or id} = {_input_text(v)}" for id, v in example.inputs.items()]
    inputs += [f"under {local_name(id)}" for id in example.variants]
    results = (
        f"{local_name(each.quantity)} = {', '.join(map(_expected_text, each.cells))}"
        for each in example.expectations
    )
    return f"{', '.join(inputs)} gives {'; '.join([*results, *example.warns])}"
