"""The formula files that someone is editing, as they stand in the editor."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from heatkpi.editor.mentions import SECTIONS, Mention, mentions_in
from heatkpi.errors import Fault, FileError, Place
from heatkpi.gc_pause import gc_paused
from heatkpi.language import limits
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import FileEntry
from heatkpi.language.folders import is_other_yaml, read_entry, read_formulas
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.language.shapes import Entry
from heatkpi.language.strict_yaml import read_text
from heatkpi.model.library import Library


@dataclass(frozen=True)
class Edit:
    """Replaces the characters of one line from `start` up to `end` by a text of any lines."""

    file: str
    line: int
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Declaration:
    sort: str
    method: str
    name: Scalar
    entry: Entry | None


@dataclass(frozen=True, eq=False)
class File:
    """`entry` is None if the text cannot be read. `outline` is then that of an earlier text."""

    text: str
    faults: Faults
    entry: FileEntry | None = None
    outline: FileEntry | None = None

    @property
    def method(self) -> str:
        return _method_of(self.outline) if self.outline else ""

    @cached_property
    def mentions(self) -> list[Mention]:
        return list(mentions_in(self.entry)) if self.entry else []


@dataclass(frozen=True)
class Outcome:
    """What loading the files gave. `library` is None if they have faults."""

    library: Library | None
    faults: tuple[Fault, ...] = ()
    notices: tuple[str, ...] = ()


@dataclass(eq=False)
class Workspace:
    """Only a file whose text has changed is read again. `installed` has all other methods."""

    installed: Library = field(default_factory=Library)
    files: dict[str, File] = field(default_factory=dict)
    _outcome: Outcome | None = None
    _shipped: dict[str, list[FileEntry]] = field(default_factory=dict)

    @property
    def texts(self) -> dict[str, str]:
        return {name: file.text for name, file in self.files.items()}

    @gc_paused()
    def update(self, texts: Mapping[str, str]) -> None:
        """Make these the files. They are loaded in the order of their names, as in a folder."""
        if self.texts != texts:
            self.files = {name: self._file(name, texts[name]) for name in sorted(texts, key=_order)}
            self._outcome = None

    def edited(self, edits: Iterable[Edit]) -> "Workspace":
        """Another workspace, with the edits made."""
        texts = self.texts
        for edit in sorted(edits, key=lambda each: (each.line, each.start), reverse=True):
            lines = texts[edit.file].split("\n")
            old = lines[edit.line]
            lines[edit.line] = old[: edit.start] + edit.text + old[edit.end :]
            texts[edit.file] = "\n".join(lines)
        other = Workspace(self.installed, self.files, None, self._shipped)
        other.update(texts)
        return other

    def loaded(self) -> Outcome:
        if self._outcome is None:
            faults = Faults()
            try:
                for file in self.files.values():
                    faults.absorb(file.faults)
                entries = [file.entry for file in self.files.values() if file.entry]
                library = self.installed.with_files(entries, faults)
                self._outcome = Outcome(library, (), tuple(faults.notices))
            except FileError as error:
                self._outcome = Outcome(None, tuple(error.faults), tuple(faults.notices))
        return self._outcome

    @property
    def methods(self) -> list[str]:
        own = (file.method for file in self.files.values() if file.method)
        return list(dict.fromkeys([*own, *self.installed.names]))

    def declarations(self, method: str, sort: str) -> dict[str, Declaration]:
        """By name. They are known even while the files have faults."""
        key = next(key for key, each in SECTIONS.items() if each == sort)
        return {
            name.text: Declaration(sort, method, name, entry)
            for file in self.entries_of(method)
            for name, entry in getattr(file, key)
        }

    def entries_of(self, method: str) -> list[FileEntry]:
        own = [f.outline for f in self.files.values() if f.outline and f.method == method]
        if any(each.method for each in own) or method not in self.installed.folders:
            return own
        if method not in self._shipped:
            self._shipped[method] = read_formulas(self.installed.folders[method], Faults())
        return [*self._shipped[method], *own]

    def _file(self, name: str, text: str) -> File:
        old, faults = self.files.get(name), Faults()
        if old and old.text == text:
            return old
        entry = None
        try:
            entry = _read(name, text, faults)
        except FileError:
            # The faults reached their limit. They are all in `faults`.
            faults.has_unread_file = True
        return File(text, faults, entry, entry or (old.outline if old else None))


def _read(name: str, text: str, faults: Faults) -> FileEntry | None:
    if len(text) > limits.FILE_BYTES:
        message = f"the file is larger than the limit of {limits.FILE_BYTES // 1_000_000} MB"
        faults.stop(Place(name), message, "Split it.")
    node = read_text(text, name, faults, most_nodes=limits.YAML_NODES)
    faults.has_unread_file = node is None
    return None if node is None or is_other_yaml(node) else read_entry(node, faults)


def _method_of(entry: FileEntry) -> str:
    return text_of(entry.method or entry.extends)


def _order(name: str) -> tuple[list[str], str]:
    *folders, last = name.replace("\\", "/").split("/")
    return folders, last
