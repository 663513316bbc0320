"""Identifiers that are safe in Python, JavaScript, C and C++ alike."""

import keyword
import re

from heatkpi.engine.plan import Step
from heatkpi.ids import Id, local_name

_KEYWORDS_OF_C = """
    alignas alignof and_eq asm auto bitand bitor bool case catch char char8_t char16_t char32_t
    co_await co_return co_yield compl concept const const_cast consteval constexpr constinit
    decltype default delete do double dynamic_cast enum explicit export extern false float friend
    goto inline int long mutable namespace new noexcept not_eq nullptr operator or_eq private
    protected public register reinterpret_cast requires restrict short signed size_t sizeof static
    static_assert static_cast struct switch template this thread_local throw true typedef typeid
    typename typeof typeof_unqual union unsigned using virtual void volatile wchar_t xor xor_eq
"""
# Macros of the standard headers, of common compilers, and of the exported code itself.
_MACROS = """
    BUFSIZ DECIMAL_DIG DOMAIN EDOM EOF ERANGE HUGE I INFINITY MAXFLOAT NAN NOISE NULL OVERFLOW PLOSS
    SCAN_STEPS SING SNAN TLOSS UNDERFLOW EVERYWHERE complex errno far i386 linux math_errhandling
    near stderr stdin stdout unix HALVINGS QUANTILE_SLACK RESIDUAL_SHARE
"""
_MACRO_FAMILIES = re.compile(
    r"(FP|MATH|DBL|FLT|LDBL)_[A-Z_0-9]+|HUGE_VAL\w*"
    r"|M_((E|LOG2E|LOG10E|LN2|LN10)[fl]?|\w*PI\w*|SQRT\w+)"
)
# The last are members that the exported code has beside the quantities.
_RESERVED = {*keyword.kwlist, *_KEYWORDS_OF_C.split(), *_MACROS.split(), "list", "message"}


class Names:
    """Gives each name out once."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._repeats: dict[str, int] = {}

    def new(self, wish: str) -> str:
        stem = identifier(wish)
        name = stem
        while name in self._taken:
            self._repeats[stem] = self._repeats.get(stem, 1) + 1
            name = f"{stem.rstrip('_')}_{self._repeats[stem]}"
        self._taken.add(name)
        return name


def identifier(text: str) -> str:
    """
    >>> [identifier(text) for text in ("PER.C", "lambda", "__x", "3XL")]
    ['PER_C', 'lambda_', 'v__x', 'v3XL']
    """
    name = re.sub(r"[^A-Za-z0-9_]+", "_", text)
    if not name[:1].isalpha() or _MACRO_FAMILIES.fullmatch(name):
        return "v" + name
    return name + "_" if name in _RESERVED else name


def wished_name(step: Step, home: str) -> str:
    """Quantities of the method `home` go without its name."""
    overlays = dict.fromkeys(local_name(variant) for variant in step.overlays)
    parts = [Id(step.id).seen_from(home) or "warns", *overlays]
    return "_".join([*parts, "tried"] if step.is_in_root else parts)
