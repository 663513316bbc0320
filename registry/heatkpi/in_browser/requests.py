"""Answers the page. A request is JSON that names an action, with the arguments by name."""

import importlib
import json
from collections.abc import Callable
from dataclasses import asdict, is_dataclass
from functools import cache
from typing import Any

from heatkpi.editor.workspace import Workspace
from heatkpi.errors import Error, FileError
from heatkpi.in_browser.page_words import told

# Only the module in use is imported, since the page fetches some libraries late.
_ACTIONS = {
    **dict.fromkeys(("faults", "complete", "hover", "definition", "rename", "add"), "editing"),
    "names": "editing",
    **dict.fromkeys(("view", "calculate"), "preview"),
    **dict.fromkeys(("read_files", "pack", "import_workbook"), "files"),
    **dict.fromkeys(("check", "changes"), "reviews"),
    **dict.fromkeys(("download",), "downloads"),
}


@cache
def _workspace() -> Workspace:
    return Workspace()


def answer(request: str, report: Callable[[str], None]) -> str:
    """`report` gets the parts of an answer that arrive early. `files` are the editor's texts."""
    arguments = json.loads(request)
    name = arguments.pop("action")
    action = getattr(importlib.import_module(f"heatkpi.in_browser.{_ACTIONS[name]}"), name)
    if "files" in arguments:
        _workspace().update(arguments.pop("files"))
        arguments["workspace"] = _workspace()
    if name == "check":
        arguments["report"] = lambda part: report(_json(part))
    try:
        return _json({"value": action(**arguments)})
    except Error as error:
        first = error.faults[0] if isinstance(error, FileError) else error
        return _json({"error": told(first.message, first.mend)})


def _json(data: object) -> str:
    def plain(value: Any) -> Any:
        return asdict(value) if is_dataclass(value) and not isinstance(value, type) else str(value)

    return json.dumps(data, default=plain, allow_nan=False)
