"""The language and the decimal sign of the document that is being written.

A document's own wording goes through `_`, `ngettext` or `pgettext`, as whole sentences with named
placeholders. The translations are the .po files in this folder. English needs none, and does not
load Babel. Errors and the command line's messages never come here, so they stay English.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from heatkpi.errors import InputError
from heatkpi.wording import figure, listing, quoted

if TYPE_CHECKING:
    from gettext import NullTranslations

LANGUAGES = ("en", "de", "fr")
DECIMAL_SIGNS = (".", ",")
# A narrow space at which no line breaks.
GROUP_SEPARATOR = "\u202f"

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_NUMBER = re.compile(r"([-+−]?)([0-9]+)(?:\.([0-9]+))?([eE][-+]?[0-9]+)?")

# Each thread has its own value, and starts in English.
_current: ContextVar[tuple[str, str]] = ContextVar("locale", default=("en", "."))


@contextmanager
def localized(language: str = "en", decimal: str | None = None) -> Iterator[None]:
    """Write documents in `language` within the block. Without `decimal`, its own sign is used."""
    if language not in LANGUAGES:
        mend = f"Use {listing(LANGUAGES, 'or')}."
        raise InputError(f"documents have no wording in the language {quoted(str(language))}", mend)
    if decimal is None:
        decimal = _decimal_sign_of(language)
    if decimal not in DECIMAL_SIGNS:
        raise InputError(f"{quoted(str(decimal))} is not a decimal sign", "Use ',' or '.'.")
    token = _current.set((language, decimal))
    try:
        yield
    finally:
        _current.reset(token)


def _decimal_sign_of(language: str) -> str:
    if language == "en":
        return "."
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(language)


def current_language() -> str:
    return _current.get()[0]


def decimal_sign() -> str:
    return _current.get()[1]


@cache
def _translations(language: str) -> NullTranslations:
    """The .po file is compiled in memory, so the package needs no build step."""
    import gettext

    if language == "en":
        return gettext.NullTranslations()
    from importlib.resources import files
    from io import BytesIO

    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = BytesIO()
    write_mo(compiled, read_po(BytesIO((files(__name__) / f"{language}.po").read_bytes())))
    return gettext.GNUTranslations(BytesIO(compiled.getvalue()))


def gettext(message: str, /, **values: object) -> str:
    """Translate `message` and put in `values`. Other placeholders stay, for `phrase`.

    >>> gettext("Results by {period}", period="month")
    'Results by month'
    """
    return _filled(_translations(current_language()).gettext(message), values)


_ = gettext


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """As `gettext`, in the form that suits `count`. It fills the placeholder {count} too."""
    message = _translations(current_language()).ngettext(singular, plural, count)
    return _filled(message, {"count": number_text(str(count)), **values})


def pgettext(context: str, message: str, /, **values: object) -> str:
    """As `gettext`, for words whose translation depends on where they stand."""
    return _filled(_translations(current_language()).pgettext(context, message), values)


def N_(message: str) -> str:
    """Mark a constant for the catalogues. `gettext` translates it where it is used."""
    return message


def _filled(message: str, values: dict[str, object]) -> str:
    if not values:
        return message
    return _PLACEHOLDER.sub(lambda found: str(values.get(found[1], found[0])), message)


def phrase(message: str, /, **parts: object) -> tuple[Any, ...]:
    """Fill a translated message with parts that need not be strings, such as formulas.

    A tuple is put in item by item. Give every part here, and none to `gettext`: a value that was
    put in before could itself look like a placeholder.

    >>> phrase(_("It takes {inputs}."), inputs=(1, " and ", 2))
    ('It takes ', 1, ' and ', 2, '.')
    """
    items: list[object] = []
    for place, piece in enumerate(_PLACEHOLDER.split(message)):
        part = parts[piece] if place % 2 else piece
        items += part if isinstance(part, tuple) else [part]
    return tuple(item for item in items if item != "")


def list_phrase(parts: Iterable[object], last: Literal["and", "or"] = "and") -> tuple[Any, ...]:
    """The parts as a sentence lists them: a, b and c. Empty parts are left out."""
    named = {f"p{n}": part for n, part in enumerate(parts) if part not in ("", (), ("",))}
    places = [f"{{{name}}}" for name in named]
    if current_language() == "en":
        return phrase(listing(places, last, len(places)), **named)
    from babel.lists import format_list

    pattern = format_list(places, "or" if last == "or" else "standard", current_language())
    return phrase(pattern, **named)


def list_text(words: Iterable[str], last: Literal["and", "or"] = "and") -> str:
    """As `list_phrase`, for strings.

    >>> list_text(["a", "b", "c"], "or")
    'a, b or c'
    """
    return "".join(list_phrase(words, last))


def in_quotes(text: str) -> str:
    return _("“{text}”", text=text)


def colon() -> str:
    """With its spaces. French has one before it too."""
    return pgettext("punctuation", ": ")


def semicolon() -> str:
    return pgettext("punctuation", "; ")


def number_separator() -> str:
    """What stands between the numbers of a list. It is never the decimal sign."""
    return semicolon() if decimal_sign() == "," else ", "


def number_text(text: str) -> str:
    """A number as Python prints it, with the document's decimal sign. Other text stays as it is.

    With a comma, digits are grouped in threes from the comma, as the ISO/IEC Directives ask.
    Babel cannot do that, because it groups no decimals.

    >>> with localized(decimal=","):
    ...     number_text("8760.0625").split(GROUP_SEPARATOR)
    ['8', '760,062', '5']
    """
    found = _NUMBER.fullmatch(text) if decimal_sign() == "," else None
    if not found:
        return text
    sign, whole, decimals, exponent = found.groups("")
    return sign + _grouped(whole[::-1])[::-1] + (decimals and f",{_grouped(decimals)}") + exponent


def _grouped(digits: str) -> str:
    return GROUP_SEPARATOR.join(digits[start : start + 3] for start in range(0, len(digits), 3))


def figure_text(value: float, digits: int = 5) -> str:
    """As `wording.figure`, with the document's decimal sign."""
    return number_text(figure(value, digits))
