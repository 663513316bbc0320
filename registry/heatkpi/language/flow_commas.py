"""Finds commas that YAML took for separators inside { } and [ ], against the author's intent."""

import re
from dataclasses import replace
from itertools import pairwise

from heatkpi.language.faults import Faults
from heatkpi.language.nodes import Node, Scalar

_WHOLE_NUMBER = re.compile(r"[-+−]?\d[\d. ]*")


def without_comma_slips(children: list[Node], is_mapping: bool, faults: Faults) -> list[Node]:
    """Report each slip and join its pieces again, so that it causes no second message."""
    if not is_mapping and _is_compact(children):
        return children
    kept: list[Node] = []
    reported: Node | None = None
    step = 2 if is_mapping else 1
    for index in range(0, len(children), step):
        entry = children[index : index + step]
        left, right = (kept[-1] if kept else None), entry[0]
        is_stray = not is_mapping or (isinstance(entry[1], Scalar) and entry[1].is_empty)
        if not (is_stray and _is_plain(left) and isinstance(right, Scalar)):
            kept += entry
            continue
        assert isinstance(left, Scalar)
        if _WHOLE_NUMBER.fullmatch(left.text) and _touches(left, right):
            kept[-1] = replace(left, text=f"{left.text.replace('.', '')}.{right.text}", style="'")
            faults.add(
                replace(left, text=f"{left.text},{right.text}"),
                f"{left.text},{right.text} has a decimal comma, which YAML reads as two values",
                "Write a decimal point. If two values are meant, put a space after the comma.",
            )
        elif left.text.count("(") > left.text.count(")") and len(left.text) < 2000:
            if left is not reported:
                faults.add(
                    left,
                    "YAML cuts this text at its comma, because it stands inside { } or [ ]",
                    'Quote it, as in {expr: "Min(a, b)"}.',
                )
            kept[-1] = reported = replace(left, text=f"{left.text}, {right.text}")
        else:
            kept += entry
    return kept


def _is_plain(node: Node | None) -> bool:
    return isinstance(node, Scalar) and not node.style


def _touches(left: Node, right: Node) -> bool:
    """Whether only a comma stands between two numbers."""
    return (
        isinstance(left, Scalar)
        and isinstance(right, Scalar)
        and not right.style
        and right.text[:1].isdigit()
        and (left.line, left.column + len(left.text) + 1) == (right.line, right.column)
    )


def _is_compact(items: list[Node]) -> bool:
    """[1,2,3] has no space anywhere, so its commas cannot be of two sorts."""
    scalars = [item for item in items if isinstance(item, Scalar)]
    return len(items) == len(scalars) > 2 and all(
        (left.line, left.column + len(left.text) + 1) == (right.line, right.column)
        and left.text.count("(") <= left.text.count(")")
        for left, right in pairwise(scalars)
    )
