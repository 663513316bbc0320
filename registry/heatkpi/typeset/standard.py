"""What a standard writes in another way than other documents: its units, and its choices."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from heatkpi.model.objects import Catalogue
from heatkpi.wording import one_line

# A longer title would not fit in a formula.
_LONGEST_TITLE = 40

# The name of each choice, while a standard is being written.
_names: ContextVar[Mapping[str, str] | None] = ContextVar("standard", default=None)


@contextmanager
def as_standard(catalogue: Catalogue) -> Iterator[None]:
    """Within the block, units have no subscripts (ISO 80000-1), and choices have no underscores."""
    token = _names.set(_choice_names(catalogue))
    try:
        yield
    finally:
        _names.reset(token)


def is_standard() -> bool:
    return _names.get() is not None


def choice_name(word: str) -> str:
    """What the document calls a choice, or a label of an axis."""
    return (_names.get() or {}).get(word, word)


def _choice_names(catalogue: Catalogue) -> dict[str, str]:
    """Where a quantity has a code such as air_air, the titles stand for all of its choices.

    A formula does not say whose choice a word is, so a word with several titles keeps none.
    """
    quantities = [q for method in catalogue.methods.values() for q in method.quantities.values()]
    labels = [axis.labels for method in catalogue.methods.values() for axis in method.axes.values()]
    lists = dict.fromkeys([*(each.choices for each in quantities), *labels])
    names = {word: word.replace("_", " ").strip() or word for words in lists for word in words}
    coded = {word for words in lists if "_" in "".join(words) for word in words}
    titles: dict[str, set[str]] = {}
    for quantity in quantities:
        for word in coded.intersection(quantity.choices):
            titles.setdefault(word, set()).add(one_line(quantity.title_of(word)))
    for word, found in titles.items():
        if len(found := found - {""}) == 1 and len(title := found.pop()) <= _LONGEST_TITLE:
            names[word] = title
    # Two choices of one quantity must never read alike.
    while alike := [words for words in lists if len({names[w] for w in words}) < len({*words})]:
        names |= {word: word for words in alike for word in words}
    return names
