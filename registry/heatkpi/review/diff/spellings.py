"""Parses the arguments OLD and NEW of `diff`."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from heatkpi.engine.batches.name_lookup import find_variants
from heatkpi.errors import FileError, InputError, UnknownNameError
from heatkpi.ids import local_name
from heatkpi.model.library import Library
from heatkpi.review.diff import sources
from heatkpi.review.diff.sides import Side
from heatkpi.review.diff.sources import Source, is_path
from heatkpi.wording import listing, quoted, suggest

_VARIANTS = r"[^\W\d][\w.]*(?:[+,][^\W\d][\w.]*)*"
_Reading = tuple[Source, list[str]]


@dataclass(frozen=True)
class _Reader:
    """`other` is the folder that the other side names, if it does."""

    formulas: Sequence[Path]
    other: Path | None

    @cached_property
    def library(self) -> Library:
        # A method that held the other side's files already would show no change.
        other = self.other.resolve() if self.other else None
        return Library(path for path in self.formulas if path.resolve() != other)

    def local(self, word: str) -> Source | None:
        is_own_method = word.isidentifier() and word in self.library.own
        if is_path(word) and not is_own_method:
            is_other_side = self.other and self.other.resolve() == Path(word).resolve()
            if not (is_other_side and word in self.library.names):
                return sources.of_folder(word, self.formulas)
        if word.isidentifier() and word in self.library.names:
            return sources.of_method(word, self.library)
        return None

    def named(self, word: str) -> _Reading | None:
        if source := self.local(word):
            return source, []
        for pattern in (rf"(.+)[:@]({_VARIANTS})", rf"(\w+)[.+]({_VARIANTS})"):
            if (parts := re.fullmatch(pattern, word)) and (source := self.local(parts[1])):
                return source, re.split("[+,]", parts[2])
        return None

    def revision(self, word: str) -> _Reading | None:
        parts = re.fullmatch(rf"(.+)@({_VARIANTS})", word)
        for revision, variants in [(word, []), *([(parts[1], [parts[2]])] if parts else [])]:
            if not sources.revision_obstacle(revision, self.formulas, self.other):
                source = sources.of_revision(revision, self.formulas, self.other)
                return source, [name for text in variants for name in re.split("[+,]", text)]
        return None

    def variant(self, word: str, partner: Source | None) -> _Reading | None:
        """A bare name is a variant of what the other side names."""
        names = re.split("[+,]", word)
        if partner:
            return (partner, names) if names[0] in _variant_names(partner) else None
        if not re.fullmatch(_VARIANTS, word):
            return None
        for group in (self.library.own, self.library.names):
            methods = self.library.catalogue(group).methods
            owners = [name for name in group if f"{name}.{names[0]}" in methods[name].variants]
            if len(owners) == 1:
                return sources.of_method(owners[0], self.library), names
        return None

    def unknown(self, word: str, partner: Source | None) -> InputError:
        known = [*self.library.names, *(_variant_names(partner) if partner else ())]
        reason = sources.revision_obstacle(word, self.formulas, self.other)
        return UnknownNameError(
            f"{quoted(word)} is no folder, method or variant, and no git revision: {reason}",
            suggest(word, known, "Give a folder, METHOD, METHOD@VARIANT, or a git revision."),
        )


def _variant_names(source: Source) -> list[str]:
    methods = source.library.catalogue(source.names).methods.values()
    ids = [id for method in methods for id in method.variants]
    return [*map(local_name, ids), *ids]


def _folder_in(word: str) -> Path | None:
    bases = (word, re.sub(rf"[:@]{_VARIANTS}$", "", word))
    return next((Path(base) for base in bases if is_path(base)), None)


def read_sides(
    old: str, new: str, formulas: Sequence[Path], language: str = "en"
) -> tuple[Side, Side]:
    words = (old, new)
    folders = [_folder_in(word) for word in words]
    if None not in folders and folders[0] == folders[1] and old.split("@")[0] == new.split("@")[0]:
        folders = [None, None]
    by_folder = {folder: _Reader(formulas, folder) for folder in folders}
    readers = (by_folder[folders[1]], by_folder[folders[0]])
    found = [reader.named(word) for reader, word in zip(readers, words, strict=True)]
    for index in (0, 1, 0):
        reader, word, other = readers[index], words[index], found[1 - index]
        partner = other[0] if other else None
        if found[index] is None and partner:
            found[index] = reader.variant(word, partner)
        found[index] = found[index] or reader.revision(word) or reader.variant(word, partner)
    first, second = found
    if not first or not second:
        index, other = (1, first) if first else (0, second)
        raise readers[index].unknown(words[index], other[0] if other else None)
    names = _compared(first[0], second[0])
    return _side(*first, second[0], names, language), _side(*second, first[0], names, language)


def _compared(old: Source, new: Source) -> list[str]:
    shared = [name for name in old.names if name in new.names]
    if not shared:
        raise InputError(
            f"{old.label} and {new.label} are unrelated: they have no method in common "
            f"({listing(old.names)} against {listing(new.names)})",
            "Compare two editions of one method. Both need the same name after `method:`.",
        )
    names = shared if old.is_method or new.is_method else [*old.names, *new.names]
    users = [name for name in _users(new, shared) if name in _users(old, shared)]
    for source in (old, new):
        present = [name for name in [*names, *users] if name in source.library.names]
        names = [*names, *source.library.catalogue(present).methods]
    return list(dict.fromkeys(names))


def _users(source: Source, names: Sequence[str]) -> list[str]:
    """The methods that build on these. A shipped one is built only if its text names one."""
    library, found = source.library, []
    # It stands in an id, or as the method of an instance.
    mention = re.compile(rf"\b(?:{'|'.join(names)})\.\w|: +(?:{'|'.join(names)}) *[,}}\n]")
    for name in (name for name in library.names if name not in names):
        is_built = name in library.own or name in library.packages
        files = () if is_built else library.folders[name].glob("*.yaml")
        texts = (file.read_text("utf-8") for file in files)
        if is_built or any(mention.search(text) for text in texts):
            # A shipped method that no longer fits its base is no part of the amendment.
            with suppress(FileError):
                found += [name] if library.catalogue([name]).methods.keys() & {*names} else []
    return found


def _side(
    source: Source, variants: list[str], other: Source, names: list[str], language: str
) -> Side:
    """A method that only the other folder declares is missing here, even if one is shipped."""
    missing = set() if source.is_method else other.declared - {*source.names, *source.library.own}
    present = [name for name in names if name in source.library.names and name not in missing]
    catalogue = source.library.in_language(language).catalogue(present)
    home = tuple(name for name in source.names if name in catalogue.methods)
    ids = tuple(find_variants(variants, catalogue, home))
    label = source.label + (f", variant {'+'.join(variants)}" if variants else "")
    return Side(label, catalogue, ids, home)
