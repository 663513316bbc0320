"""Imports a library that a plain install lacks."""

import importlib
import sys
from typing import Any

from heatkpi.errors import Error


def install_command(extra: str) -> str:
    """Works however heatkpi was installed, and from any folder.

    It names this very Python, whose pip keeps the installed heatkpi and only adds the extra.
    """
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f'{python} -m pip install "heatkpi[{extra}]"'


def optional(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise Error(
            f"this needs {module.partition('.')[0]}, which is not installed",
            f"Run: {install_command(extra)}",
        ) from None
