"""Finds the formula files on the disk that belong with one that an editor has opened."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from heatkpi.language import limits
from heatkpi.language.encodings import decoded
from heatkpi.language.folders import formula_files

_KEY_OF_OURS = re.compile(r"""^\ufeff?["']?(method|extends|quantities)["']? *:""", re.MULTILINE)


def is_formula_text(text: str) -> bool:
    """It goes by the text alone, which may not be valid YAML."""
    return bool(_KEY_OF_OURS.search(text))


def project_folder(file: Path) -> Path:
    """The file's folder, or the highest one above it if each on the way holds a formula file."""
    folder = file.parent
    while folder.parent != folder and _texts(folder.parent.glob("*.y*ml")):
        folder = folder.parent
    return folder


def texts_in(folder: Path) -> dict[str, str]:
    """The formula files in and below a folder, by path. Other YAML files are left out."""
    return _texts(formula_files(folder))


def _texts(files: Iterable[Path]) -> dict[str, str]:
    texts = {}
    for path in (path for path in files if path.is_file()):
        with suppress(OSError), path.open("rb") as file:
            text = decoded(file.read(limits.FILE_BYTES + 1))
            if is_formula_text(text):
                texts[str(path)] = text
    return texts
