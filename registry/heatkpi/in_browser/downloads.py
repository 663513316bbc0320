"""Writes documents by running the command line, so that the two cannot differ."""

import io
import re
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from heatkpi.cli.arguments import parse
from heatkpi.editor.workspace import Workspace
from heatkpi.errors import InputError
from heatkpi.in_browser.editing import check_original, sound_library
from heatkpi.in_browser.files import encoded, saved, scratch
from heatkpi.in_browser.page_words import for_the_page

_REPORTING = ("draft", "workbook")
# The user knows neither our folders, nor that an amended copy takes the place of a shipped method.
_SCRATCH = re.compile(
    r"^.* replaces the shipped method \w+\n|(?<![\w/])(out|amended)/", re.MULTILINE
)


def download(
    workspace: Workspace, original: Mapping[str, str], kind: str, options: Mapping[str, Any]
) -> dict[str, Any]:
    """The file, and what the command said.

    `options` has `method`, `lang`, `decimal`, `annex`, `informative`, `overwrite`, `lengths`,
    and the uploads `template` and `draft`. Each may be absent.
    """
    own = sound_library(workspace).own
    method = options["method"] if options.get("method") in own else own[0]
    if kind in ("redline", "changes"):
        check_original(workspace, original)
    with scratch(original=original, amended=workspace.texts):
        Path("out").mkdir()
        words, name = command_for(kind, method, options)
        command, arguments = parse(words)
        with redirect_stdout(said := io.StringIO()), redirect_stderr(warned := io.StringIO()):
            command(arguments)
        files = [path for path in Path("out").iterdir() if not path.name.startswith(".")]
        is_told = kind in _REPORTING or not files
        remarks = _SCRATCH.sub("", warned.getvalue() + said.getvalue() * is_told).strip()
        if not files:
            raise InputError("no file was written", remarks)
        (file,) = files
        return {"name": name, "data": encoded(file.read_bytes()), "remarks": for_the_page(remarks)}


def command_for(kind: str, method: str, options: Mapping[str, Any]) -> tuple[list[str], str]:
    """The command, which writes one file into `out`, and the name under which the user gets it."""

    def flags(*names: str) -> list[str]:
        given = {name: options[name] for name in names if options.get(name)}
        given |= {name: saved(each) for name, each in given.items() if isinstance(each, Mapping)}
        return [
            f"--{name}" if value is True else f"--{name}={value}" for name, value in given.items()
        ]

    own, sides = ["--formulas", "amended"], ["diff", "original", "amended"]
    look = flags("lang", "decimal", "annex") + flags("informative") * bool(options.get("annex"))
    ending = f"-annex-{options['annex']}" if options.get("annex") else ""
    match kind:
        case "word":
            name = f"{method}{ending}.docx"
            words = ["docs", method, *own, "--to=docx", "--output=out", *look, *flags("template")]
        case "pdf":
            name = f"{method}{ending}.pdf"
            words = ["docs", method, *own, "--to=pdf", "--output=out", *look]
        case "redline":
            name = f"{method}-redline.docx"
            words = [*sides, f"--redline=out/{name}", *look, *flags("template")]
        case "changes":
            name = f"{method}-comments-on-changes.docx"
            words = [*sides, f"--comments=out/{name}", *flags("lang", "decimal", "annex")]
        case "findings":
            name = f"{method}-comments-on-findings.docx"
            words = ["check", method, *own, f"--comments=out/{name}"]
        case "workbook":
            name = f"{method}.xlsx"
            words = ["export", method, *own, "--to=xlsx", f"--output=out/{name}"]
            lengths = re.findall(r"[^\s,;]+", re.sub(r"\s*=\s*", "=", options.get("lengths", "")))
            words += (f"--length={each}" for each in lengths)
        case "draft":
            draft = saved(options["draft"])
            name = f"{draft.stem}-filled.docx"
            words = ["fill", f"./{draft}", *own, f"--output=out/{name}"]
            words += flags("lang", "decimal", "overwrite")
        case _:
            raise ValueError(kind)
    return words, name
