"""A registry of the formulas that rate heating and cooling systems. Start with `load()`."""

import importlib
import sys
from typing import TYPE_CHECKING

from heatkpi.errors import Error, FileError, InputError, Notice
from heatkpi.old_paths import OldPaths

sys.meta_path.append(OldPaths())

if TYPE_CHECKING:
    from heatkpi.engine.evaluator import Evaluator
    from heatkpi.engine.results.result import Result
    from heatkpi.registry import (
        Registry,
        diff,
        import_workbook,
        load,
        write_comments,
        write_redline,
    )
else:
    # The command line starts in this package too, and can often do without NumPy.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'heatkpi' has no attribute {name!r}")
        return globals().setdefault(
            name, getattr(importlib.import_module("heatkpi.registry"), name)
        )

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = [
    "Error",
    "Evaluator",
    "FileError",
    "InputError",
    "Notice",
    "Registry",
    "Result",
    "diff",
    "import_workbook",
    "load",
    "write_comments",
    "write_redline",
]
