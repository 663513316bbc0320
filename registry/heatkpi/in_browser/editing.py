"""The editor services, as the page asks for them."""

from collections.abc import Mapping
from typing import Any

from heatkpi.editor import additions, completion, navigation, renaming
from heatkpi.editor.workspace import Edit, Workspace
from heatkpi.errors import InputError, Place
from heatkpi.model.library import Library

complete = completion.completion
hover = navigation.hover
rename = renaming.rename


def faults(workspace: Workspace) -> dict[str, Any]:
    outcome = workspace.loaded()
    own = outcome.library.own if outcome.library else ()
    return {"faults": outcome.faults, "notices": outcome.notices, "methods": own}


def definition(workspace: Workspace, file: str, line: int, column: int) -> Place:
    if not (use := navigation.use_at(workspace, file, line, column)):
        raise InputError("no declared name stands at the cursor", "Put the cursor on a name.")
    declaration = use.declaration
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
