"""What a client asks to have computed, from its parsed body."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from heatkpi.errors import InputError
from heatkpi.ids import Id
from heatkpi.inputs.nesting import Groups
from heatkpi.server import limits
from heatkpi.wording import quoted, suggest

KEYS = ("targets", "inputs", "cases", "variant", "compare")
_EXAMPLE = 'Write {"targets": ["ID"], "inputs": {"NAME": VALUE}}.'


@dataclass(frozen=True)
class Question:
    """`cases` is None unless they come one by one. `names` are those of all supplied values."""

    targets: tuple[str, ...]
    inputs: Mapping[str, Any]
    cases: Sequence[Mapping[str, Any]] | None
    variant: tuple[str, ...]
    compare: tuple[str, ...]
    names: tuple[str, ...]


def question_of(data: Any, method: str = "", groups: Groups | None = None) -> Question:
    """With a `method`, that is the target unless others are named.

    With `groups`, the inputs of an instance may stand under its name.
    """
    if not isinstance(data, dict):
        raise InputError("the body must be a JSON object", _EXAMPLE)
    if unknown := [key for key in data if key not in KEYS]:
        raise InputError(f"unknown key {quoted(unknown[0])}", suggest(unknown[0], KEYS, _EXAMPLE))
    inputs, cases = data.get("inputs"), data.get("cases")
    if not isinstance(inputs, dict | None):
        raise InputError("`inputs` must map names to values", _EXAMPLE)
    if cases is not None:
        if not (isinstance(cases, list) and all(isinstance(case, dict) for case in cases)):
            mend = 'Write "cases": [{"NAME": VALUE}, {"NAME": VALUE}].'
            raise InputError("`cases` must be a list of objects", mend)
        limits.check(len(cases), limits.CASES, "cases")
    if groups:
        inputs, cases = groups.flattened(inputs), cases and [*map(groups.flattened, cases)]
    names = tuple({name: None for values in [inputs or {}, *(cases or ())] for name in values})
    limits.check(len(names), limits.NAMES, "names of inputs")
    targets = _names(data, "targets", limits.NAMES)
    variant, compare = (_names(data, key, limits.VARIANTS) for key in ("variant", "compare"))
    if method:
        targets = tuple(_within(method, target) for target in targets or [method])
    return Question(targets, inputs or {}, cases, variant, compare, names)


def _names(data: Mapping[str, Any], key: str, most: int) -> tuple[str, ...]:
    value = data.get(key)
    names = [] if value is None else value if isinstance(value, list) else [value]
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"`{key}` must be a name or a list of names", "Give names as texts.")
    limits.check(len(names), most, f"names in `{key}`", "Name fewer.")
    return tuple(names)


def _within(method: str, target: str) -> str:
    return target if Id(target).method == method else f"{method}.{target}"
