"""A registry of the formulas that rate heating and cooling systems. Start with `load()`."""

from heatkpi.engine.evaluator import Evaluator
from heatkpi.engine.result import Result
from heatkpi.errors import Error, FileError, InputError, Notice
from heatkpi.registry import Registry, diff, load, write_comments

__all__ = [
    "Error",
    "Evaluator",
    "FileError",
    "InputError",
    "Notice",
    "Registry",
    "Result",
    "diff",
    "load",
    "write_comments",
]
