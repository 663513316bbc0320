"""The heading under which the calculator lists each quantity."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from pathlib import PurePath

from heatkpi.model.objects import Catalogue, Method, Quantity
from heatkpi.wording import one_line

_GENERAL = "General"


def grouping(catalogue: Catalogue, method: Method) -> Callable[[Quantity], str]:
    """Groups by the method's clauses, or else by its files, or else by boundary.

    Each instance is one group.
    """
    headings = _clause_headings(method)
    has_files = len({quantity.place.file for quantity in method.own_quantities}) > 1

    def group_of(quantity: Quantity) -> str:
        if quantity.method != method.name:
            return one_line(catalogue.methods[quantity.method].title) or quantity.method
        if instance := method.instances.get(quantity.instance):
            title = one_line(instance.title) or one_line(catalogue.methods[instance.method].title)
            return f"{title} ({instance.name})" if title else instance.name
        if quantity.id in headings:
            return headings[quantity.id]
        if has_files:
            return _file_heading(method, quantity.place.file)
        boundary = method.boundaries.get(quantity.boundary)
        return one_line(boundary.title) or boundary.name if boundary else _GENERAL

    return group_of


def _clause_headings(method: Method) -> dict[str, str]:
    """Clauses seldom list inputs, so an unlisted quantity joins its neighbours in its file."""
    clauses = [(top, clause) for top in method.clauses for clause in top.walk()]
    counts = Counter(clause.title for _, clause in clauses)
    headings = {
        id: one_line(f"{top.title}: {clause.title}" if counts[clause.title] > 1 else clause.title)
        for top, clause in clauses
        for id in clause.quantities
    }
    quantities = list(method.own_quantities)
    # An input usually stands before the formula that reads it, so the next neighbour comes first.
    for order in (quantities[::-1], quantities):
        nearest: dict[str, str] = {}
        for quantity in order:
            if heading := headings.get(quantity.id) or nearest.get(quantity.place.file):
                headings[quantity.id] = nearest[quantity.place.file] = heading
    return headings


def _file_heading(method: Method, file: str) -> str:
    """03-space-heating.yaml gives "Space heating"."""
    words = re.sub(r"^[\d\W_]+", "", PurePath(file).stem).replace("-", " ")
    if words in ("", "method", method.name):
        return _GENERAL
    words = words.replace("_", " ")
    return words.capitalize() if words.islower() else words
