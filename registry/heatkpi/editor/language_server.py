"""Offers the editor services to VS Code and other editors, by the Language Server Protocol."""

import asyncio
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path
from pygls.workspace import TextDocument

from heatkpi.editor import completion, navigation, renaming
from heatkpi.editor.projects import is_formula_text, project_folder, texts_in
from heatkpi.editor.workspace import Workspace
from heatkpi.errors import Error, Fault, Place
from heatkpi.model.library import Library
from heatkpi.publish.citations import version

# Faults are looked for when the typing has paused for so long.
_PAUSE = 0.15
_KINDS = {
    "key": types.CompletionItemKind.Property,
    "quantity": types.CompletionItemKind.Variable,
    "function": types.CompletionItemKind.Function,
    "unit": types.CompletionItemKind.Unit,
    "word": types.CompletionItemKind.EnumMember,
}
_AtCursor = (
    types.CompletionParams
    | types.HoverParams
    | types.DefinitionParams
    | types.ReferenceParams
    | types.RenameParams
)


class _Server(LanguageServer):
    """It has one workspace for each folder of formula files. `further` are loaded with each."""

    def __init__(self, further: Sequence[Path]) -> None:
        super().__init__("heatkpi", version())
        self._further = [path.resolve() for path in further]
        self._installed = Library()
        self._projects: dict[Path, Workspace] = {}
        self._marked: dict[Path, set[str]] = {}
        self._timers: dict[Path, asyncio.TimerHandle] = {}

    @property
    def _open_files(self) -> list[TextDocument]:
        """An editor also opens texts that are no file, such as an old version from Git."""
        return [d for d in self.workspace.text_documents.values() if d.uri.startswith("file:")]

    def folder_of(self, uri: str) -> Path | None:
        """The folder of an open formula file's project. Other YAML has none."""
        document, path = next((d for d in self._open_files if d.uri == uri), None), _path(uri)
        is_known = any(str(path) in each.files for each in self._projects.values())
        is_ours = document and (is_known or is_formula_text(document.source))
        return project_folder(path) if is_ours else None

    def project(self, folder: Path) -> Workspace:
        """The files as they are now: those that are open come from the editor, not the disk."""
        folders = [folder, *self._further]
        texts = {name: text for each in folders for name, text in texts_in(each).items()}
        for document in self._open_files:
            file = str(_path(document.uri))
            if file in texts or self.folder_of(document.uri) == folder:
                texts[file] = document.source
        project = self._projects.setdefault(folder, Workspace(self._installed))
        project.update({name: re.sub("\r\n?", "\n", text) for name, text in texts.items()})
        return project

    def at(self, params: _AtCursor) -> tuple[Workspace, str, int, int] | None:
        """None in other YAML. A text that has no key yet may become a formula file."""
        document = self.workspace.get_text_document(params.text_document.uri)
        position = document.position_codec.position_from_client_units(
            document.lines, params.position
        )
        file, folder = str(_path(document.uri)), self.folder_of(document.uri)
        if not folder and ":" in document.source:
            return None
        project = self.project(folder) if folder else Workspace(self._installed)
        if not folder:
            project.update({file: document.source})
        return project, file, position.line, position.character

    def range_of(self, place: Place) -> types.Range:
        units, line = self.workspace.position_codec.client_num_units, max(place.line - 1, 0)
        start = units(place.line_text[: place.column - 1])
        end = units(place.line_text[: place.column - 1 + place.width])
        return types.Range(types.Position(line, start), types.Position(line, max(end, start + 1)))

    def uri_of(self, file: str) -> str:
        """An open file keeps the editor's own spelling of its address."""
        known = (each.uri for each in self._open_files)
        return next((uri for uri in known if str(_path(uri)) == file), from_fs_path(file) or file)

    def location_of(self, place: Place) -> types.Location:
        return types.Location(self.uri_of(place.file), self.range_of(place))

    def mark_faults_soon(self, uri: str) -> None:
        """In the file's own project, and in each other that holds it or may hold it."""
        path = _path(uri)
        is_shared = any(map(path.is_relative_to, self._further))
        folders = {each for each in self._projects if is_shared or path.is_relative_to(each)}
        for folder in filter(None, {*folders, self.folder_of(uri)}):
            with suppress(KeyError):
                self._timers[folder].cancel()
            self._timers[folder] = asyncio.get_running_loop().call_later(_PAUSE, self._mark, folder)

    def _mark(self, folder: Path) -> None:
        project = self.project(folder)
        by_file: dict[str, list[Fault]] = {name: [] for name in self._marked.get(folder, ())}
        for fault in project.loaded().faults:
            by_file.setdefault(fault.place.file, []).append(fault)
        by_file |= {name: [] for name in project.files if name not in by_file}
        self._marked[folder] = {name for name, faults in by_file.items() if faults}
        for name, faults in by_file.items():
            params = types.PublishDiagnosticsParams(self.uri_of(name), self._diagnostics(faults))
            self.text_document_publish_diagnostics(params)

    def _diagnostics(self, faults: Iterable[Fault]) -> list[types.Diagnostic]:
        related = types.DiagnosticRelatedInformation
        return [
            types.Diagnostic(
                self.range_of(fault.place),
                f"{fault.message}\n{fault.mend}",
                types.DiagnosticSeverity.Error,
                source="heatkpi",
                related_information=[related(self.location_of(fault.also[0]), fault.also[1])]
                if fault.also
                else None,
            )
            for fault in faults
        ]


def _path(uri: str) -> Path:
    return Path(to_fs_path(uri) or uri).resolve()


def _changed(ls: _Server, params: types.DidOpenTextDocumentParams) -> None:
    ls.mark_faults_soon(params.text_document.uri)


def _watch(ls: _Server, _: types.InitializedParams) -> None:
    """Ask the editor to tell of files that other programs change."""
    able = ls.client_capabilities.workspace
    if (
        able
        and able.did_change_watched_files
        and able.did_change_watched_files.dynamic_registration
    ):
        watched = [types.FileSystemWatcher("**/*.{yaml,yml}")]
        options = types.DidChangeWatchedFilesRegistrationOptions(watched)
        wish = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        ls.client_register_capability(types.RegistrationParams([wish]))


def _changed_on_disk(ls: _Server, params: types.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        ls.mark_faults_soon(change.uri)


def _completion(ls: _Server, params: types.CompletionParams) -> list[types.CompletionItem]:
    if not (at := ls.at(params)):
        return []
    project, file, line, column = at
    found = completion.completion(project, file, line, column)
    before = project.files[file].text.split("\n")[line][: found.start] if found.offers else ""
    start = types.Position(line, ls.workspace.position_codec.client_num_units(before))
    return [
        types.CompletionItem(
            offer.label,
            kind=_KINDS.get(offer.sort, types.CompletionItemKind.Reference),
            detail=offer.detail,
            sort_text=f"{place:05}",
            text_edit=types.TextEdit(
                types.Range(start, params.position), offer.text or offer.label
            ),
        )
        for place, offer in enumerate(found.offers)
    ]


def _hover(ls: _Server, params: types.HoverParams) -> types.Hover | None:
    if not ((at := ls.at(params)) and (found := navigation.hover(*at))):
        return None
    lines = (found.heading, found.title, found.unit and f"Unit: {found.unit}", found.description)
    # A stranger's title must not become a link or a picture.
    text = types.MarkupContent(types.MarkupKind.PlainText, "\n".join(filter(None, lines)))
    return types.Hover(text, ls.range_of(found.place))


def _definition(ls: _Server, params: types.DefinitionParams) -> types.Location | None:
    use = navigation.use_at(*at) if (at := ls.at(params)) else None
    return ls.location_of(use.declaration.name.place) if use else None


def _references(ls: _Server, params: types.ReferenceParams) -> list[types.Location]:
    if not ((at := ls.at(params)) and (use := navigation.use_at(*at))):
        return []
    skipped = None if params.context.include_declaration else use.declaration.name.place
    places = navigation.uses_of(at[0], use.declaration)
    return [ls.location_of(place) for place in places if place != skipped]


def _rename(ls: _Server, params: types.RenameParams) -> types.WorkspaceEdit | None:
    if not (at := ls.at(params)):
        return None
    project, file, line, column = at
    try:
        edits = renaming.rename(project, file, line, column, params.new_name)
    except Error as error:
        message = f"Cannot rename: {error.message}. {error.mend}"
        raise JsonRpcException(message, types.LSPErrorCodes.RequestFailed) from None
    changes: dict[str, list[types.TextEdit]] = {}
    for edit in edits:
        text = project.files[edit.file].text.split("\n")[edit.line]
        place = Place(edit.file, edit.line + 1, edit.start + 1, edit.end - edit.start, text)
        change = types.TextEdit(ls.range_of(place), edit.text)
        changes.setdefault(ls.uri_of(edit.file), []).append(change)
    return types.WorkspaceEdit(changes)


def serve(further: Sequence[Path] = ()) -> None:
    """Talk to an editor on standard input and output, until it says exit."""
    server = _Server(further)
    for event in ("didOpen", "didChange", "didSave", "didClose"):
        server.feature(f"textDocument/{event}")(lambda ls, params: _changed(ls, params))
    server.feature(types.INITIALIZED)(_watch)
    server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_changed_on_disk)
    options = types.CompletionOptions(trigger_characters=[".", '"'])
    server.feature(types.TEXT_DOCUMENT_COMPLETION, options)(_completion)
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)
    server.feature(types.TEXT_DOCUMENT_REFERENCES)(_references)
    server.feature(types.TEXT_DOCUMENT_RENAME)(_rename)
    # The server closes its streams at the end, so it gets copies.
    server.start_io(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
