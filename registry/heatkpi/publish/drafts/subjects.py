"""Finds what a placeholder or a control names, and the blocks that show it."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass

from heatkpi.engine.batches.name_lookup import find_family
from heatkpi.errors import InputError, UnknownNameError
from heatkpi.ids import Id, local_name
from heatkpi.locales import localized
from heatkpi.model.library import Library
from heatkpi.model.objects import Method
from heatkpi.publish.documentation import untranslated_notices
from heatkpi.publish.documents import excerpts
from heatkpi.publish.documents.blocks import Block, Paragraph
from heatkpi.publish.drafts.placeholders import KINDS, Placeholder
from heatkpi.publish.drafts.records import Record, key_of, method_key
from heatkpi.wording import listing, nearest, quoted, suggest

_FORMS = {"symbols": "METHOD", "example": "METHOD.NAME"}
_LOAD = "If it is your own method, add --formulas DIR."


def written(kind: str, name: str = "") -> str:
    return f"{{{{{kind} {name or _FORMS.get(kind, 'ID')}}}}}"


@dataclass(frozen=True)
class Subject:
    """One thing to show, in one language and with one decimal sign."""

    kind: str
    id: str
    language: str
    decimal: str


def _ids(method: Method, kind: str) -> Iterator[str]:
    if kind == "symbols":
        yield method.name
    elif kind == "example":
        yield from method.examples
    else:
        yield from method.quantities
        yield from (f"{method.name}.{name}" for name in method.families)
        yield from method.functions if kind == "formula" else ()


class Subjects:
    """The methods that a draft can show. Each is loaded when it is first named."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._by_language: dict[str, Library] = {}
        self._blocks: dict[Subject, list[Block]] = {}

    def id_in(self, placeholder: Placeholder) -> str:
        kind, name = placeholder.kind, placeholder.name
        if kind not in KINDS:
            near = nearest(kind, KINDS)
            forms = listing(map(written, KINDS), "or")
            mend = f"Did you mean {written(near, name)}?" if near else f"Write {forms}."
            raise InputError("this is no known kind of placeholder", mend)
        if not placeholder.is_closed:
            mend = f"Write {written(kind, name)}, within one paragraph."
            raise InputError("it needs two braces on each side", mend)
        if not name:
            raise InputError("it does not say what to show", f"Write {written(kind)}.")
        if owner := _among(Id(name).method, self._library.names):
            ids = [*_ids(self._method(owner), kind)]
            if id := _among(name, ids):
                return id
            if kind in _FORMS or Id(name).is_qualified:
                raise self._unknown(kind, name, owner, ids)
        if kind in _FORMS or Id(name).is_qualified:
            method = Id(name).method
            self._library.raise_if_left_out(method)
            raise UnknownNameError(
                f"unknown method {quoted(method)}", suggest(method, self._library.names, _LOAD)
            )
        first, *others = self._family(name)
        return Id(first).parent if others else first

    def _family(self, name: str) -> list[str]:
        """For a name without its method. The shipped methods are loaded only if need be."""
        own = self._library.own
        with suppress(UnknownNameError):
            return find_family(name, self._library.catalogue(own), own=own)
        return find_family(name, self._library.catalogue(), own=own)

    def _unknown(self, kind: str, name: str, owner: str, ids: list[str]) -> InputError:
        if kind == "symbols":
            return InputError("it takes the name of a method", f"Write {written(kind, owner)}.")
        noun = "example" if kind == "example" else "quantity"
        if near := nearest(local_name(name), map(local_name, ids)):
            mend = f"Did you mean {owner}.{near}?"
        elif kind == "example":
            mend = f"Use {listing(ids, 'or')}." if ids else f"{owner} has no examples."
        else:
            mend = f"`heatkpi list {owner}` shows what there is."
        return UnknownNameError(f"unknown {noun} {quoted(name)}", mend)

    def id_of(self, record: Record) -> str:
        owners = [name for name in self._library.names if record.key.startswith(method_key(name))]
        ids = (id for name in owners for id in _ids(self._method(name), record.placeholder_kind))
        if id := next((id for id in ids if key_of(id) == record.key), ""):
            return id
        if not owners:
            raise UnknownNameError("its method is not loaded", _LOAD)
        raise UnknownNameError(
            f"{owners[0]} no longer has it", "Delete it, or type a new placeholder in its place."
        )

    def blocks(self, subject: Subject) -> list[Block]:
        """A value is one paragraph."""
        if subject not in self._blocks:
            catalogue = self._in(subject.language).catalogue([Id(subject.id).method])
            with localized(subject.language, subject.decimal):
                if subject.kind == "value":
                    found: list[Block] = [Paragraph(excerpts.value_text(catalogue, subject.id))]
                else:
                    found = _EXCERPTS[subject.kind](catalogue, subject.id)
            self._blocks[subject] = found
        return self._blocks[subject]

    def shown(self) -> Iterator[Block]:
        return (block for blocks in self._blocks.values() for block in blocks)

    def notices(self) -> Iterator[str]:
        """For each language in use, about the texts of the shown methods that lack it."""
        for language, library in self._by_language.items():
            names = [Id(each.id).method for each in self._blocks if each.language == language]
            yield from untranslated_notices(library.catalogue(names), language)

    def _method(self, name: str) -> Method:
        return self._library.catalogue([name]).methods[name]

    def _in(self, language: str) -> Library:
        if language not in self._by_language:
            self._by_language[language] = self._library.in_language(language)
        return self._by_language[language]


_EXCERPTS = {
    "formula": excerpts.formula_blocks,
    "table": excerpts.table_blocks,
    "symbols": excerpts.symbols_blocks,
    "example": excerpts.example_blocks,
}


def _among(name: str, known: Collection[str]) -> str:
    """Word changes the case of what people type. Another case will do where only one name fits."""
    if name in known:
        return name
    alike = sorted({each for each in known if each.casefold() == name.casefold()})
    if alike[1:]:
        raise InputError(f"{name} could be several things", f"Write {listing(alike, 'or')}.")
    return alike[0] if alike else ""
