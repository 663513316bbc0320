"""The numbers by which an importing tool and the binary name variables and choices."""

from itertools import accumulate
from typing import Literal

from heatkpi.export.fmu.unit import Unit
from heatkpi.model.objects import TRUTH, Quantity

# The last item of each enumeration. It stands for an absent input and for an undefined result.
NONE = "(none)"


class References:
    """`first` has the value reference of each variable's first number, by the variable's step."""

    def __init__(self, unit: Unit) -> None:
        *starts, self.numbers = accumulate((each.size for each in unit.offered), initial=0)
        self.first = dict(zip((each.step for each in unit.offered), starts, strict=True))
        self.undefined_as, self.warning_count = self.numbers, self.numbers + 1
        self.first_warning = self.numbers + 2


def type_of(quantity: Quantity) -> Literal["real", "enumeration", "condition"]:
    if not quantity.choices:
        return "real"
    return "condition" if quantity.choices == TRUTH else "enumeration"


def items_of(quantity: Quantity) -> dict[int, str]:
    """The choices by their codes, and last the code for none."""
    if type_of(quantity) == "condition":
        return dict(enumerate(TRUTH)) | {-1: NONE}
    none = NONE
    while none in quantity.choices:
        none = f"({none})"
    return dict(enumerate([*quantity.choices, none], 1))
