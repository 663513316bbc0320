"""Gives a quantity, a function or any other declared thing a new name in all files."""

import re

from heatkpi.editor.navigation import Names, required_use, uses_of
from heatkpi.editor.workspace import Edit, Workspace
from heatkpi.errors import InputError, Place
from heatkpi.language.syntax import Name, walk
from heatkpi.model.library import Library
from heatkpi.wording import quoted


def rename(workspace: Workspace, file: str, line: int, column: int, new: str) -> list[Edit]:
    """The edits, after a trial has shown that the files load with them and mean the same."""
    declaration = required_use(workspace, file, line, column).declaration
    old = declaration.name.text
    if new == old:
        return []
    if declaration.name.source.name not in workspace.files:
        message = f"{old} belongs to the installed method {declaration.method}"
        raise InputError(message, "Rename it in a copy of that method.")
    if not re.fullmatch(r"[A-Za-z_]\w*", new, re.ASCII):
        mend = "Use ASCII letters, digits and _, start with a letter, and spell Greek out."
        raise InputError(f"{quoted(new)} cannot be a name", mend)
    if new in Names(workspace).declared(declaration.method, declaration.sort):
        message = f"there is a {declaration.sort} named {new} already"
        raise InputError(message, "Choose another name.")
    if not (before := workspace.loaded().library):
        raise InputError("the files have faults, so a name could be missed", "Mend them first.")
    for name, text in workspace.texts.items():
        # The reader starts a line there and an editor does not, so the edits would be misplaced.
        if found := re.search("[\x85\u2028\u2029]", text):
            where = Place(name, text.count("\n", 0, found.start()) + 1)
            message = f"{where} holds the invisible line break {found[0]!a}"
            raise InputError(message, "Type that line again, without it.")
    edits = [
        Edit(place.file, place.line - 1, place.column - 1, place.column - 1 + len(old), new)
        for place in uses_of(workspace, declaration)
        if place.line_text.startswith(old, place.column - 1)
    ]
    after = workspace.edited(edits).loaded()
    if not after.library:
        fault = after.faults[0]
        message = f"with the name {new}, {fault.place} would have a fault: {fault.message}"
        raise InputError(message, "Choose another name, or rename it by hand.")
    if _operands(after.library) != _operands(before):
        message = f"in some formula, {new} would mean something else, such as a parameter"
        raise InputError(message, "Choose another name.")
    return edits


def _operands(library: Library) -> list[list[int | None]]:
    """For each formula, the positions of the quantities that it reads. No name enters."""
    methods = library.catalogue(library.own).methods.values()
    ids = (id for method in methods for id in method.quantities)
    position = {id: place for place, id in enumerate(ids)}
    formulas = [each for method in methods for each in method.formulas]
    formulas += [claim.statement for method in methods for claim in method.claims.values()]
    return [
        [position.get(node.text) for node, _ in walk(each.whole_tree) if isinstance(node, Name)]
        for each in formulas
    ]
