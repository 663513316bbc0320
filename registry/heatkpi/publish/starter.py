"""Writes a small method for an author to start from, with the schema for an editor."""

import json
import os
import re
from pathlib import Path

from heatkpi.errors import InputError
from heatkpi.language import limits
from heatkpi.language.file_format import json_schema
from heatkpi.outputs.file_names import check_name
from heatkpi.wording import quoted

SCHEMA_FILE = "heatkpi.schema.json"


def schema_text() -> str:
    return json.dumps(json_schema(), indent=2) + "\n"


def starter_template() -> str:
    """The text in which "METHOD", with its quotes, stands for the method's name."""
    return Path(__file__).with_name("starter.yaml").read_text(encoding="utf-8")


def write_starter(name: str, folder: Path) -> list[Path]:
    """The files that were written. No file is ever replaced."""
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) or len(name) > limits.NAME_CHARACTERS:
        mend = (
            "Use ASCII letters, digits and _, and start with a letter. --output names the folder."
        )
        raise InputError(f"{quoted(name)} cannot be a method's name", mend)
    check_name(folder / f"{name}.yaml")
    texts = {folder / f"{name}.yaml": starter_template().replace('"METHOD"', name)}
    if not os.path.exists(folder / SCHEMA_FILE):
        texts[folder / SCHEMA_FILE] = schema_text()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in texts.items():
            with path.open("x", encoding="utf-8", newline="\n") as file:
                file.write(text)
    except FileExistsError as error:
        raise InputError(f"{error.filename} exists already", "Choose another name.") from None
    except OSError as error:
        message = f"cannot write {error.filename}: {error.strerror}"
        raise InputError(message, "Choose another folder with --output.") from None
    return list(texts)
