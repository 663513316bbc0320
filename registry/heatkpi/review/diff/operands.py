"""Says what a proof may assume about a quantity, in every context in which it is evaluated.

Besides its own definition, a quantity may get its value from the user, from any stack of
variants, or from a root() that tries values for it. Its range binds only the user's value.
"""

import math
from dataclasses import dataclass

from heatkpi.ids import local_name
from heatkpi.model.objects import Range
from heatkpi.model.ranges import is_outside
from heatkpi.model.terms import Term
from heatkpi.review.diff.sides import Side


@dataclass(frozen=True)
class Operand:
    """What is certain about a quantity.

    One that `is_always_defined` may still be absent, but then a case that needs it is refused.
    If it `is_always_there`, it is never absent and never warns, so it does not matter which cases
    read it. If it `may_drop_out`, an amendment may stop using it.
    """

    allowed: Range
    is_always_defined: bool
    is_always_there: bool
    may_drop_out: bool


def operand_of(old: Side, new: Side, id: str) -> Operand:
    sides = [side for side in (old, new) if id in side.quantities]
    first, last = sides[0].quantities[id], sides[-1].quantities[id]
    changes = [change for side in sides for change in side.settings.get(id, {}).values()]
    definitions = [first.definition, last.definition, *(each.definition for each in changes)]
    own = [n for each in definitions if each for n in _numbers(each.term)]
    ends = [n for side in sides for end in side.root_ends.get(id, ()) for n in _numbers(end)]
    is_bounded = (first.allowed, first.measure) == (last.allowed, last.measure) and all(
        math.isfinite(n) and not is_outside(n, first.allowed) for n in [*own, *ends]
    )
    is_plain = all(map(math.isfinite, own))
    is_quiet = is_plain and not any(side.has_warnings(id) for side in sides)
    is_asked_about = any(id in side.asked_about for side in sides)
    is_always_there = is_quiet and None not in definitions
    # A warning stays silent where its condition lacks an input, and would then begin to fire.
    silences = not is_always_there and any(id in side.behind_warnings for side in sides)
    return Operand(
        first.allowed if is_bounded else Range(),
        is_always_defined=is_plain and not ends,
        is_always_there=is_always_there,
        # A series may be what gives an axis its length. And whether a formula reads a quantity
        # that reference() or root() moves decides whether a value supplied for it gives way.
        may_drop_out=is_quiet and not (first.axes or changes or ends or is_asked_about or silences),
    )


def _numbers(term: Term) -> list[float]:
    """The numbers of a plain value or list. NaN stands for anything that is computed."""
    if term.operation == "negative":
        return [-number for number in _numbers(term.operands[0])]
    if term.operation == "stack":
        return [number for part in term.operands for number in _numbers(part)]
    return [term.number if term.operation == "constant" else math.nan]


def why_not_put_in(side: Side, id: str, user: str) -> str:
    """Why the definition of `id` cannot stand for its name in the formula of `user`, or ""."""
    quantity, settings = side.quantities[id], side.settings.get(id, {})
    # A variant that replaces the formula of `user` too does no harm, unless it can lie beneath.
    setter = side.setter(user)
    harmless = side.settings.get(user, {}) if not setter or setter in settings else {}
    variants = [each for each in settings if each != side.setter(id) and each not in harmless]
    reasons = {
        "it is an input": quantity.role == "input",
        f"the variant {local_name(''.join(variants[:1]))} sets it": variants,
        "a root() tries values for it": id in side.root_ends,
        "given() asks whether it is supplied": id in side.asked_about,
        "an example or a file supplies it": id in side.supplied,
        "it has warnings": side.has_warnings(id),
    }
    return next((reason for reason, applies in reasons.items() if applies), "")
