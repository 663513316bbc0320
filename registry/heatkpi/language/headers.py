"""Takes apart a header with a bracket, such as `Heat (kWh)` or `Heat [kWh]`."""

import re

from heatkpi.wording import one_line

_BRACKETED = re.compile(
    r"(?P<name>_|.*?[^\s_])[\s_]*+(?:\[(?P<square>[^\[\]]*)\]|\((?P<round>(?:[^()]|\([^()]*\))*)\))"
)
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")


def split_bracket(header: str) -> tuple[str, str] | None:
    """The name and the bracket's text, if the header ends in one."""
    match = _BRACKETED.fullmatch(one_line(header.translate(_WIDE_BRACKETS)))
    if not match:
        return None
    return match["name"], (match["square"] or match["round"] or "").removeprefix("in ").strip()
