"""Lists what differs between the instances of two sides.

Each member of an instance is a copy, and is compared like any other. Here the change of a copy
becomes a part of the change that caused it: that of the instance, or that of the original.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from heatkpi.ids import Id, local_name
from heatkpi.model.objects import Instance, Method, Quantity
from heatkpi.review.diff.keys import other_details
from heatkpi.review.diff.report import Change, Detail, heaviest
from heatkpi.review.diff.sides import Side

_COPIED = ("quantity", "axis", "variant")


def with_instances(old: Side, new: Side, changes: Sequence[Change]) -> list[Change]:
    """The changes, with those of the instances put in, and each change of a used method once."""
    found, rest = [], _under_originals(old, new, changes)
    for method, second in new.catalogue.methods.items():
        first = old.catalogue.methods.get(method, Method(method))
        for name in {**second.instances, **first.instances}:
            a, b = first.instances.get(name), second.instances.get(name)
            id, parts = f"{method}.{name}", []
            if a and b:
                details = [*other_details(a, b, ["bound"]), *_axes(old, new, first, second, name)]
            else:
                before, after = (f"an instance of {x.method}" if x else "" for x in (a, b))
                details = [Detail("instance", before, after, "removed" if a else "added")]
            change = Change(id, "instance", (b or a).title, "", tuple(details))  # type: ignore[union-attr]
            if details and not change.equivalent:
                is_copy = partial(_is_copy, id, {*a.bound, *b.bound} if a and b else set())
                parts = [each for each in rest if is_copy(each)]
                rest = [each for each in rest if not is_copy(each)]
            found += [replace(change, parts=tuple(parts))] if details else []
    return [*found, *(_as_binding(old, new, each) for each in rest)]


def _is_copy(instance: str, bound: set[str], change: Change) -> bool:
    """Whether it is about a member of the instance, and not about a binding under `set`."""
    is_member = change.subject in _COPIED and change.id.startswith(f"{instance}.")
    return is_member and not (
        change.id in bound and any(d.is_of_definition for d in change.details)
    )


def _axes(old: Side, new: Side, first: Method, second: Method, name: str) -> Iterator[Detail]:
    """Which axes the instance shares. An axis that it does not share is its own."""
    before, after = _axis_ids(old, first, name), _axis_ids(new, second, name)
    for axis in (axis for axis in after if before.get(axis, after[axis]) != after[axis]):
        texts = local_name(before[axis]), local_name(after[axis])
        yield Detail(f"axis {local_name(axis)}", *texts, "real")


def _axis_ids(side: Side, method: Method, name: str) -> dict[str, str]:
    """For each axis of the used method, the axis that takes its place."""
    copies = (each for each in method.quantities.values() if each.instance == name)
    pairs = (zip(side.quantities[each.original].axes, each.axes, strict=True) for each in copies)
    return dict(pair for own in pairs for pair in own)


def _instance_of(side: Side, id: str) -> Instance | None:
    method, name, *member = [*Id(id).parts, ""]
    owner = side.catalogue.methods.get(method)
    return owner.instances.get(name) if owner and len(member) > 1 else None


def _as_binding(old: Side, new: Side, change: Change) -> Change:
    """Names a binding as that. It replaces the warnings too, which need no line of their own."""
    is_bound = [
        bool((i := _instance_of(s, change.id)) and change.id in i.bound) for s in (old, new)
    ]
    if change.subject != "quantity" or not any(is_bound):
        return change
    details = []
    for detail in change.details:
        if detail.is_of_definition and detail.what in (
            "formula",
            "value",
            "table",
            "default",
            "definition",
        ):
            pairs = zip((detail.old, detail.new), is_bound, strict=True)
            before, after = (text if bound else f"not set: {text}" for text, bound in pairs)
            detail = replace(detail, what="binding under set", old=before, new=after)
        details.append(detail)
    change = replace(change, details=tuple(details))
    if not any(each.is_of_definition and each.kind == "real" for each in details):
        return change
    warnings, rest = change.split(lambda detail: detail.what == "warnings")
    return replace(rest, parts=(*rest.parts, warnings)) if warnings.details else change


def _under_originals(old: Side, new: Side, changes: Sequence[Change]) -> list[Change]:
    """A detail of a copy stays in the list unless the original has one like it."""
    found = list(changes)
    places = {(each.subject, each.id): index for index, each in enumerate(changes)}
    # A copy of a copy has the longer id, and is moved first.
    for index in sorted(range(len(found)), key=lambda i: -len(Id(found[i].id).parts)):
        copy = found[index]
        originals = _originals(old, new, copy) if copy.subject in _COPIED else []
        if at := [places[key] for id in originals if (key := (copy.subject, id)) in places]:
            original = found[at[0]]
            moved, found[index] = copy.split(partial(_is_like, old, new, copy, original))
            if moved.details:
                found[at[0]] = replace(original, parts=(*original.parts, moved))
    return [each for each in found if each.details]


def _originals(old: Side, new: Side, copy: Change) -> list[str]:
    """The ids that its original may have: in the used method, or in one which that method reads."""
    a, b = _instance_of(old, copy.id), _instance_of(new, copy.id)
    if not (a and b and a.method == b.method):
        return []
    member = copy.id.removeprefix(f"{Id(copy.id).method}.{a.name}.")
    return [f"{a.method}.{member}", member]


def _formula_text(quantity: Quantity | None) -> str:
    return quantity.definition.text if quantity and quantity.definition else ""


def _is_like(old: Side, new: Side, copy: Change, original: Change, detail: Detail) -> bool:
    if copy.subject == "quantity" and detail.is_of_definition:
        # A binding or a variant may have given the copy another formula.
        for side in (old, new):
            own, its = (side.quantities.get(each.id) for each in (copy, original))
            if _formula_text(own) != _formula_text(its):
                return False
    prefix = f"{Id(copy.id).parts[1]}."
    return any(
        each.what.replace(prefix, "") == detail.what.replace(prefix, "")
        and heaviest([each.kind, detail.kind]) == each.kind
        for each in original.details
    )
