"""Answers a plain `heatkpi eval` from a cached program, without NumPy, pint or the formula files.

Whenever there is more to tell than results, defaults and declared warnings, it leaves the rest to
`cli/commands/eval.py`. A first run takes the same way as a later one, so the cache decides nothing.
"""

from collections.abc import Sequence

from heatkpi import cache
from heatkpi.cli.quick.answers import answer
from heatkpi.cli.quick.keys import key_of


def has_answered(words: Sequence[str]) -> bool:
    if (key := key_of(words)) is None:
        return False
    if (entry := cache.stored(key)) is None:
        from heatkpi.cli.quick.entries import entry_of

        entry = entry_of(words)
        # A file may have been saved while it was being read.
        if entry is not None and key_of(words) == key:
            cache.store(key, entry)
    return bool(entry) and answer(entry, words)
