"""Finds what a user means by a name that may have dropped its method."""

from collections.abc import Iterable, Iterator, Sequence

from heatkpi.errors import InputError, UnknownNameError
from heatkpi.ids import Id, local_name
from heatkpi.model.objects import Catalogue, Method
from heatkpi.resources import data_folder
from heatkpi.wording import listing, nearest, quoted, suggest


def _tiers(catalogue: Catalogue, home: Sequence[str]) -> list[list[Method]]:
    """The methods of the targets are searched before those that they merely use."""
    return [[catalogue.methods[name] for name in home], list(catalogue.methods.values())]


def _matches(method: Method, name: str) -> list[str]:
    bare, *rest = Id(name).parts
    if bare in method.instances:
        exact = method.families.get(name)
        family = exact or (q for q in method.quantities.values() if Id(q.name).parent == name)
        return [quantity.id for quantity in family if rest]
    boundary = ".".join(rest)
    family = method.families.get(bare, ())
    return [quantity.id for quantity in family if boundary in ("", quantity.boundary)]


def _instance_paths(method: Method, catalogue: Catalogue) -> Iterator[str]:
    """The names of its instances, and of the instances within those, such as `plant.store`."""
    for name, instance in method.instances.items():
        yield name
        if used := catalogue.methods.get(instance.method):
            yield from (f"{name}.{inner}" for inner in _instance_paths(used, catalogue))


def find_family(
    text: object, catalogue: Catalogue, home: Sequence[str] = (), *, own: Sequence[str] = ()
) -> list[str]:
    """The id that a name stands for, or its ids at all boundaries.

    Where no target has set a `home`, the user's `own` methods are searched first.
    """
    if not isinstance(text, str):
        raise UnknownNameError(f"{quoted(str(text))} is not a name", "Give an id as a text.")
    owner, rest = Id(text).method, Id(text).local
    if owner in catalogue.methods and (ids := _matches(catalogue.methods[owner], rest)):
        return ids
    for methods in _tiers(catalogue, home or [name for name in own if name in catalogue.methods]):
        found = [ids for method in methods if (ids := _matches(method, text))]
        found = found if home or len(found) < 2 else _earliest(found)
        owners = "methods" if found else "instances"
        found = found or _in_instances(text, methods, catalogue)
        if len(found) > 1:
            options = listing((ids[0] for ids in found), "or")
            raise InputError(f"{text} is a name in several {owners}", f"Write {options}.")
        if found:
            return found[0]
    raise UnknownNameError(f"unknown quantity {quoted(text)}", _nearest_id(text, catalogue, home))


def _in_instances(text: str, methods: Sequence[Method], catalogue: Catalogue) -> list[list[str]]:
    return [
        ids
        for method in methods
        for instance in _instance_paths(method, catalogue)
        if (ids := _matches(method, f"{instance}.{text}"))
    ]


def is_name_in(text: str, catalogue: Catalogue, own: Sequence[str]) -> bool:
    """Whether `find_family` needs no method beyond these for a name that has dropped its method."""
    methods = [catalogue.methods[name] for name in own]
    return any(_matches(each, text) for each in methods) or any(
        _in_instances(text, methods, catalogue)
    )


def _earliest(families: list[list[str]]) -> list[list[str]]:
    """A new shipped method must not make a name ambiguous that an earlier release understood."""
    lines = (data_folder("formulas") / "added.txt").read_text("utf-8").splitlines()
    releases = (line.split() for line in lines if not line.startswith("#"))
    added = {name: number for number, names in enumerate(releases, 1) for name in names}
    ages = [added.get(Id(ids[0]).method, 0) for ids in families]
    return [ids for ids, age in zip(families, ages, strict=True) if age == min(ages)]


def find_quantity(
    text: object, catalogue: Catalogue, home: Sequence[str] = (), *, own: Sequence[str] = ()
) -> str:
    ids = find_family(text, catalogue, home, own=own)
    if len(ids) > 1:
        raise InputError(f"{text} exists per boundary", f"Write {listing(ids, 'or')}.")
    return ids[0]


def _nearest_id(text: str, catalogue: Catalogue, home: Sequence[str]) -> str:
    owner, rest = Id(text).method, Id(text).local
    method = nearest(owner, catalogue.methods)
    attempts = [(text, methods) for methods in _tiers(catalogue, home)]
    if method and rest:
        attempts.insert(0, (rest, [catalogue.methods[method]]))
    for name, methods in attempts:
        ids = {local_name(id): id for each in reversed(methods) for id in each.quantities}
        if match := nearest(name, ids):
            return f"Did you mean {ids[match]}?"
    if method and not rest and not home:
        return f"Did you mean {method}?"
    return f"`heatkpi list {method or ''}`".replace(" `", "`") + " shows what there is."


def find_variants(texts: Iterable[str], catalogue: Catalogue, home: Sequence[str]) -> list[str]:
    """A bare name stands for the variant of that name in each of the targets' methods.

    It covers their instances too, and so does the id of a variant of a method that they use.
    """
    return [id for text in texts for id in _variant(str(text), catalogue, home)]


def _variant(text: str, catalogue: Catalogue, home: Sequence[str]) -> list[str]:
    known = {id: v for method in catalogue.methods.values() for id, v in method.variants.items()}
    if text in known:
        found = [text]
        for id in found:
            found += [copy for copy, variant in known.items() if variant.original == id]
        return found
    for methods in _tiers(catalogue, home):
        ids = [id for method in methods for id in method.variants_named(text)]
        if ids := ids or [id for method in methods if (id := f"{method.name}.{text}") in known]:
            return ids
    names = known if Id(text).is_qualified else dict.fromkeys(map(local_name, known))
    raise UnknownNameError(f"unknown variant {quoted(text)}", suggest(text, names))
