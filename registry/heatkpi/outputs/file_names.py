"""Keeps the names that Windows reserves for devices out of all that we write.

The rule holds on every system, because a folder that is written on Linux is copied to Windows.
"""

import os
import re
from pathlib import Path

from heatkpi.errors import InputError

_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.I | re.S)


def is_reserved(name: str) -> bool:
    """Whether Windows takes a file of this name for a device. An extension does not help."""
    return bool(_DEVICE.fullmatch(name))


def file_stem(method: str) -> str:
    """The name of a method's file, without the extension. No method has a `-` in its name.

    >>> file_stem("auxiliary"), file_stem("Aux")
    ('auxiliary', 'Aux-0')
    """
    return f"{method}-0" if is_reserved(method) else method


def check_name(path: Path) -> None:
    """Refuse a reserved name for the file or folder, or for a new folder on the way to it."""
    new_folders = (parent for parent in path.parents if not os.path.isdir(parent))
    for each in (path, *new_folders):
        if is_reserved(each.name):
            raise InputError(
                f"cannot write {path}: Windows allows no file or folder named {each.name}",
                "Choose another name. Windows keeps con, prn, aux, nul, com1 to com9 and lpt1 to "
                "lpt9 for devices, with any extension.",
            )
