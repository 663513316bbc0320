"""Imports a library that a plain install lacks."""

import importlib
from typing import Any

from heatkpi.errors import Error


def optional(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise Error(
            f"this needs {module.partition('.')[0]}, which is not installed",
            f'In the folder that you installed heatkpi from, run: pip install ".[{extra}]"',
        ) from None
