"""Small pieces of the sentences that users read."""

import bisect
import difflib
import math
import re
from collections.abc import Iterable

# Comparing a mistyped name with thousands of others would stall the loader.
_MOST_COMPARED = 200
_LONGEST_QUOTE = 60
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\ud800-\udfff\ufffe\uffff]")


def one_line(text: str) -> str:
    return " ".join(text.split())


def printable(text: str) -> str:
    """With a space for each control character, which XML forbids and a reader cannot see."""
    return _UNPRINTABLE.sub(" ", text)


def folded(text: str) -> str:
    """A word without what people vary: letter case, spaces and underscores."""
    return re.sub(r"[\s_\ufeff]+", "", text).casefold()


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known word that `word` was most likely meant to be.

    >>> nearest("avrage", ["average", "colder"])
    'average'
    """
    by_lower: dict[str, str] = {}
    for name in known:
        by_lower.setdefault(name.lower(), name)
    wanted = word.lower()[:100]
    if wanted in by_lower:
        return by_lower[wanted]
    names = sorted(by_lower)
    names = [name for name in names if name.startswith(wanted + "_")] or names
    if len(names) > _MOST_COMPARED:
        middle = bisect.bisect(names, wanted)
        names = names[max(0, middle - _MOST_COMPARED // 2) : middle + _MOST_COMPARED // 2]
    matches = difflib.get_close_matches(wanted, [n for n in names if len(n) <= 100], 1, likeness)
    return by_lower[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A mend for an unknown word: the nearest right one, else `otherwise`, else all of them."""
    names = list(known)
    match = nearest(word, names)
    if match is not None:
        return f"Did you mean {match}?"
    return otherwise or (f"Use {listing(names, 'or', 20)}." if names else "None is declared.")


def listing(words: Iterable[object], last: str = "and", most: int = 8) -> str:
    """Words in a row, as a sentence has them.

    >>> listing(["a", "b", "c"])
    'a, b and c'
    """
    items = list(words)
    shown = [str(item) for item in items[:most]]
    if len(items) > most:
        shown.append(f"{len(items) - most} more")
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def full_listing(words: Iterable[object]) -> str:
    """For a list that goes on record, where "and 6 more" could hide what matters."""
    items = list(words)
    return listing(items, most=len(items))


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def quoted(text: str) -> str:
    """A stranger's text, short and safe to print."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def figure(value: float, digits: int = 5) -> str:
    """A number for reading: `digits` significant digits, but every digit before the point.

    >>> figure(182.404, 3), figure(20776.2, 3), figure(0.5)
    ('182', '20776', '0.5')
    """
    if value == 0:
        return "0"
    if not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    # The nudge sends a tie away from zero, as on paper.
    text = f"{value * (1 + 4e-16):.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def share_text(share: float) -> str:
    """Rounded down, so that 100 % means no gap at all."""
    return f"{figure(math.floor(share * 1000 + 1e-9) / 10)} %"
