"""The editor services, as the page asks for them."""

from collections.abc import Mapping
from typing import Any

from heatkpi.editor import additions, completion, navigation, renaming
from heatkpi.editor.workspace import Edit, Workspace
from heatkpi.errors import InputError, Place
from heatkpi.in_browser.page_words import told
from heatkpi.model.library import Library

complete = completion.completion
hover = navigation.hover
rename = renaming.rename


def faults(workspace: Workspace) -> dict[str, Any]:
    outcome = workspace.loaded()
    own = outcome.library.own if outcome.library else ()
    found = [{"place": each.place, **told(each.message, each.mend)} for each in outcome.faults]
    return {"faults": found, "notices": outcome.notices, "methods": own}


def names(workspace: Workspace, file: str) -> dict[str, Any]:
    """The quantities of the open files, and the units to offer in this one."""
    methods = dict.fromkeys(each.method for each in workspace.files.values())
    quantities = [
        {"name": name, "title": navigation.text_under(each, "title"), "place": each.name.place}
        for method in methods
        for name, each in workspace.declarations(method, "quantity").items()
    ]
    units = completion.units_for(workspace, workspace.files[file].method)
    return {"quantities": quantities, "units": units}


def definition(workspace: Workspace, file: str, line: int, column: int) -> Place:
    declaration = navigation.required_use(workspace, file, line, column).declaration
    if declaration.name.source.name not in workspace.files:
        message = f"{declaration.name.text} is declared in the method {declaration.method}"
        raise InputError(message, "Open that method from the start page to read it.")
    return declaration.name.place


def add(workspace: Workspace, file: str, section: str, name: str, fields: Any) -> list[Edit]:
    return [additions.addition(workspace, file, section, name, fields)]


def check_original(workspace: Workspace, original: Mapping[str, str]) -> None:
    """Files that came with faults can be mended, but nothing can be compared with them."""
    earlier = Workspace(workspace.installed, workspace.files)
    earlier.update(original)
    if faults := earlier.loaded().faults:
        message = f"the files that you started from have a fault, at {faults[0].place}"
        raise InputError(message, "Under “Changes”, choose “Make these files the original”.")


def sound_library(workspace: Workspace) -> Library:
    outcome = workspace.loaded()
    if not outcome.library:
        fault = outcome.faults[0]
        raise InputError(f"{fault.place} has a fault: {fault.message}", "Mend the faults first.")
    if not outcome.library.own:
        raise InputError("no file names a method", "Add `method: NAME` at the top of a file.")
    return outcome.library
