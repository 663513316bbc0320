"""Reads what a method holds for readers alone: its outline, its main results, its translations.

None of it may change a fingerprint, so it cannot name a method that the formulas do not use.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from heatkpi.errors import Place, TextError
from heatkpi.ids import local_name
from heatkpi.language import limits
from heatkpi.language.file_format import ClauseEntry
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.language.syntax import Constant, Text, Value
from heatkpi.language.translations import best_match
from heatkpi.model.building.expressions import Reader
from heatkpi.model.building.outlines import Outline
from heatkpi.model.building.structure import read_number
from heatkpi.model.objects import Clause, Method, Quantity
from heatkpi.wording import one_line

# A {name} in a clause's text. A match without the group is code or an escaped sign, and is no name.
NAME_IN_TEXT = re.compile(r"`[^`\n]*`|\\.|\{\s*([A-Za-z_][\w.]*)\s*\}")


def with_texts(method: Method, work: Outline) -> Method:
    def reader(subject: str) -> Reader:
        def find(name: str) -> Method | None:
            if name in work.known and name not in method.uses:
                mend = "Name that method in plain words."
                raise TextError(f"no formula here uses the method {name}", mend)
            return work.find(name)

        own = work.reader(subject)
        return replace(own, scope=replace(own.scope, method=method, find=find))

    files, faults = work.draft.files, work.faults
    results = (word for file in files for word in file.results)
    entries = [entry for file in files for entry in file.clauses]
    names = {file.place.file for file in files}
    translated = {
        chosen: texts
        for chosen, texts in faults.translations.items()
        if chosen.source.name in names
    }
    method = replace(
        method,
        clauses=_Outline(reader("a clause")).read(entries),
        results=tuple(dict.fromkeys(id for w in results for id in _own(w, reader("results")))),
        translations=tuple(
            (text_of(chosen), language, text_of(text))
            for chosen, texts in translated.items()
            for language, text in texts.items()
            if text is not chosen
        ),
        untranslated=tuple(
            chosen.place
            for chosen, texts in translated.items()
            if not best_match(texts, faults.language)
        ),
    )
    faults.notices |= dict.fromkeys(_twice_numbered(method))
    return method


def _own(word: Scalar, reader: Reader) -> list[str]:
    """The ids that a name covers: one for each boundary, unless it names a boundary."""
    family = reader.named(word, reader.scope.family) or ()
    if family and family[0].method != reader.scope.method.name:
        error = TextError(f"{word.text} belongs to another method", "List only this method's own.")
        reader.report(word, error)
        return []
    return [quantity.id for quantity in family]


def _twice_numbered(method: Method) -> Iterator[str]:
    """Several tables may share a number, because one printed table often holds them all."""
    first: dict[str, str] = {}
    for each in (q for q in method.own_quantities if q.number and q.role == "formula"):
        if (other := first.setdefault(each.number, each.name)) != each.name:
            yield f"{each.place}: {each.name} has the number {each.number}, as {other} does"


class _Outline:
    """Each formula stands in one clause. Its name in a list goes before a stretch `A to B`."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._method = reader.scope.method
        self._listed: dict[str, Place] = {}
        self._numbers: dict[str, Place] = {}
        self._order = {id: place for place, id in enumerate(self._method.quantities)}
        self._count = 0

    def read(self, entries: Sequence[ClauseEntry]) -> tuple[Clause, ...]:
        self._note_names(entries, 1)
        return tuple(map(self._clause, entries))

    def _note_names(self, entries: Sequence[ClauseEntry], depth: int) -> None:
        faults = self._reader.faults
        for entry in entries:
            self._count += 1
            if self._count > limits.CLAUSES:
                message = f"more clauses than the limit of {limits.CLAUSES}"
                faults.stop(entry.node, message, "Split the method.")
            if depth > limits.NESTED_CLAUSES:
                message = f"clauses nest beyond the limit of {limits.NESTED_CLAUSES} levels"
                faults.stop(entry.node, message, "Move this clause one level up.")
            for word in (word for word in entry.quantities if not _ends(word)):
                for id in _own(word, self._reader):
                    if (first := self._listed.setdefault(id, word.place)) != word.place:
                        message = f"{local_name(id)} is listed at {first} already"
                        mend = f"List it once, and refer to it with {{{word.text}}} elsewhere."
                        faults.add(word, message, mend)
            self._note_names(entry.clauses, depth + 1)

    def _clause(self, entry: ClauseEntry) -> Clause:
        faults = self._reader.faults
        number = read_number(entry.number, faults)
        if entry.number and number in self._numbers:
            message = f"the clause at {self._numbers[number]} has the number {number} too"
            faults.add(entry.number, message, "Give each clause its own number.")
        elif entry.number:
            self._numbers[number] = entry.number.place
        ids = [
            id
            for word in entry.quantities
            for id in (self._stretch(word) if _ends(word) else _own(word, self._reader))
        ]
        return Clause(
            one_line(text_of(entry.title)),
            entry.text.text.strip("\n") if entry.text else "",
            number,
            tuple(ids),
            tuple(map(self._clause, entry.clauses)),
            dict(self._names(entry.text)) if entry.text else {},
        )

    def _stretch(self, word: Scalar) -> list[str]:
        """The formulas and tables from one name to another, in the order of the files."""
        first, last = (_own(replace(word, text=end), self._reader) for end in _ends(word))
        if not (first and last):
            return []
        start, stop = self._order[first[0]], self._order[last[-1]]
        if start > stop:
            message = f"{local_name(first[0])} is declared after {local_name(last[-1])}"
            self._reader.report(word, TextError(message, "Name the earlier one first."))
        within = list(self._method.quantities.values())[start : stop + 1]
        ids = [q.id for q in within if _is_formula_or_table(q) and q.id not in self._listed]
        self._listed |= dict.fromkeys(ids, word.place)
        return ids

    def _names(self, text: Scalar) -> Iterator[tuple[str, str]]:
        """The text is checked in every language, and not only in the one that is in use."""
        reader = self._reader
        for each in reader.faults.translations.get(text, {"": text}).values():
            for match in (match for match in NAME_IN_TEXT.finditer(each.text) if match[1]):
                try:
                    id = reader.scope.family(match[1])[0].id
                except TextError as error:
                    error.span = match.span(1)
                    error.mend += r" If the brace is meant as text, write \{."
                    reader.report(each, error)
                    continue
                if each is text:
                    yield match[1], id


def _is_formula_or_table(quantity: Quantity) -> bool:
    """A series of constants counts as a table, and the formula of a default as a formula."""
    definition = quantity.definition
    is_plain = not definition or isinstance(definition.tree, Value | Text | Constant)
    return quantity.role == "formula" or not is_plain


def _ends(word: Scalar) -> list[str]:
    parts = word.text.split()
    return parts[::2] if len(parts) == 3 and parts[1] == "to" else []
