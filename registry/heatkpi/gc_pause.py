"""Pause the garbage collector while loading. Loading frees almost nothing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_RARE = 1_000_000


@contextmanager
def gc_paused() -> Iterator[None]:
    """Collecting took a third of the time to load 10,000 formulas, and more for larger methods."""
    usual = gc.get_threshold()
    # Another thread may be within this block, and will restore what was usual before.
    is_ours = 0 < usual[0] < _RARE
    if is_ours:
        gc.set_threshold(_RARE)
    try:
        yield
    finally:
        if is_ours:
            gc.set_threshold(*usual)
