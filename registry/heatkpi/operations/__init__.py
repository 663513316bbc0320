"""What each operation of a plan is. Every evaluator, printer and analysis reads it from here.

This layer imports no heavy library, so that a plain `eval` starts quickly.
"""

from heatkpi.operations.catalogue import (
    COMPARISONS,
    ELEMENTARY,
    OPERATIONS,
    ROOTS,
    SIGNS,
    TRUE_FOR,
    declared,
)
from heatkpi.operations.properties import Bounds, Elementary, Op, Role, Shape
from heatkpi.operations.rules import Rules

__all__ = [
    "COMPARISONS",
    "ELEMENTARY",
    "OPERATIONS",
    "ROOTS",
    "SIGNS",
    "TRUE_FOR",
    "Bounds",
    "Elementary",
    "Op",
    "Role",
    "Rules",
    "Shape",
    "declared",
]
