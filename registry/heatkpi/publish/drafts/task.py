"""Fills a draft from end to end."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from heatkpi.errors import Fault, FileError, InputError, Place
from heatkpi.gc_pause import gc_paused
from heatkpi.locales import localized
from heatkpi.model.library import Library
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.publish.documents.blocks import Block, Equation, Table
from heatkpi.publish.drafts import contents, splicing
from heatkpi.publish.drafts.annotations import marker_nodes
from heatkpi.publish.drafts.controls import controls_in
from heatkpi.publish.drafts.counting import recounted
from heatkpi.publish.drafts.draft import Draft
from heatkpi.publish.drafts.placeholders import Placeholder, placeholders_in
from heatkpi.publish.drafts.reading import digest
from heatkpi.publish.drafts.records import Record, key_of
from heatkpi.publish.drafts.refreshing import Choices, refreshed
from heatkpi.publish.drafts.report import Entry, FillReport
from heatkpi.publish.drafts.subjects import Subject, Subjects, written
from heatkpi.publish.word_markup import Edit, Node, fragment, parse, spliced
from heatkpi.publish.writers.word_package import Package, read_package, zipped
from heatkpi.wording import listing, quoted

_NOTHING_FOUND = (
    f"the draft has no placeholder such as {written('formula')}, and nothing that was filled before"
)
_RENUMBER = (
    "the draft's own formulas or tables now have other numbers. To update them and the "
    "cross-references in Word, press Ctrl+A and then F9"
)


@gc_paused()
def fill(library: Library, file: Path, output: Path | None, choices: Choices) -> FillReport:
    """Fill the placeholders of a draft, and refresh what an earlier run filled."""
    _check_choices(output, choices)
    package = read_package(file, allow_protected=choices.check)
    if output:
        # The ending must suit the content, which may be a template or hold macros.
        is_other_kind = file.suffix.lower() in (".dotx", ".docm", ".dotm")
        check_target(output, [file.suffix.lower() if is_other_kind else ".docx"], library.paths)
    filler = _Filler(Draft(package), Subjects(library), choices)
    report = filler.run()
    if output:
        _write(package, filler.draft.parts(), file, output)
    return report


def _check_choices(output: Path | None, choices: Choices) -> None:
    if choices.check and (output or choices.overwrite):
        flag = "--output" if output else "--overwrite"
        raise InputError(f"--check writes nothing, so it takes no {flag}", "Leave one of them out.")
    if not (choices.check or output):
        mend = "Add --output FILE.docx, which may be the draft itself, or add --check."
        raise InputError("fill needs a file to write", mend)
    with localized(choices.language or "en", choices.decimal):
        pass


def _write(package: Package, parts: dict[str, bytes], file: Path, output: Path) -> None:
    is_same = parts == package.parts
    if is_same and output.exists() and output.samefile(file):
        return
    if not is_same and package.related("", "origin"):
        mend = "In Word, remove the signatures (File, Info, View Signatures), and sign afterwards."
        raise InputError(f"{file} is signed, and any change would break the signature", mend)
    with whole_file(output) as path:
        path.write_bytes(file.read_bytes() if is_same else zipped(parts))


def _is_second_copy(node: Node) -> bool:
    """Word saves a text box twice. Both copies are filled, and the first is reported."""
    box = node.inside("mc:Fallback") and node.inside("mc:AlternateContent")
    first = box.child("mc:Choice") if box else None
    return bool(first and any(each.name == "w:txbxContent" for each in first.walk()))


@dataclass(frozen=True)
class _Order:
    """What a placeholder asks for."""

    subject: Subject
    blocks: list[Block]
    is_inline: bool


class _Filler:
    def __init__(self, draft: Draft, subjects: Subjects, choices: Choices) -> None:
        self.draft, self._subjects, self._choices = draft, subjects, choices
        self._controls = {part: controls_in(root) for part, root in draft.roots.items()}
        # A new placeholder follows the controls that the draft has already.
        records = (each.record for controls in self._controls.values() for each in controls)
        usual = Counter((record.language, record.decimal) for record in records).most_common(1)
        self._settings = choices.settings(*(usual[0][0] if usual else ("en", ".")))

    def run(self) -> FillReport:
        draft, faults = self.draft, list[Fault]()
        entries: list[Entry] = []
        edits: dict[str, list[Edit]] = {}
        for part, root in draft.roots.items():
            placeholders = placeholders_in(root, self._controls[part])
            found = [*self._of_placeholders(placeholders, faults)]
            edits[part] = []
            for control in self._controls[part]:
                if control.is_lone_marker and any(control.holds(p.paragraph) for p in placeholders):
                    # Someone has deleted the content, and typed a placeholder in its place.
                    edits[part] += [(n.start, n.end, "") for n in marker_nodes(control.nodes)]
                    continue
                entry, changes = refreshed(control, draft, self._subjects, self._choices)
                found.append((control.first, entry))
                edits[part] += changes
            found.sort(key=lambda pair: pair[0].start)
            entries += [entry for node, entry in found if not _is_second_copy(node)]
        if faults:
            raise FileError(faults)
        notices = [_NOTHING_FOUND] * (not entries)
        if not self._choices.check:
            for part, root in draft.roots.items():
                root = parse(spliced(root.source, edits[part])) if edits[part] else root
                draft.roots[part] = self._filled(root)
            if any(entry.state in ("filled", "refreshed", "overwritten") for entry in entries):
                notices += self._subjects.notices()
                notices += self._recount()
        return FillReport(tuple(entries), tuple(notices))

    def _order(self, placeholder: Placeholder) -> _Order:
        subject = Subject(placeholder.kind, self._subjects.id_in(placeholder), *self._settings)
        blocks = self._subjects.blocks(subject)
        is_inline = not placeholder.is_alone and contents.fits_a_line(subject, blocks)
        if obstacle := splicing.obstacle(placeholder, is_inline):
            raise InputError(f"it stands in {obstacle}", "Type it in an ordinary paragraph.")
        return _Order(subject, blocks, is_inline)

    def _of_placeholders(
        self, placeholders: Sequence[Placeholder], faults: list[Fault]
    ) -> Iterator[tuple[Node, Entry]]:
        for placeholder in placeholders:
            node = placeholder.pieces[0][0]
            where = self.draft.where(node)
            try:
                subject = self._order(placeholder).subject
            except InputError as error:
                message = f"{where}: {quoted(placeholder.typed)}: {error.message}"
                fault = Fault(Place(self.draft.name), message, error.mend)
                faults += [fault] * (not _is_second_copy(node))
                continue
            if self._choices.check:
                yield node, Entry("not filled", subject.kind, subject.id, where)
                continue
            remark = "The tracked insertion within the placeholder went with it."
            remark *= splicing.is_partly_inserted(placeholder)
            yield node, Entry("filled", subject.kind, subject.id, where, remark)

    def _filled(self, root: Node) -> Node:
        """A paragraph that holds a text box with placeholders waits until those are filled."""
        while placeholders := placeholders_in(root, controls_in(root)):
            by_paragraph: dict[Node, list[Placeholder]] = {}
            for placeholder in placeholders:
                by_paragraph.setdefault(placeholder.paragraph, []).append(placeholder)
            waiting = {outer for paragraph in by_paragraph for outer in paragraph.ancestors()}
            edits = [
                splicing.filled({each: self._filling(each, root) for each in group}, self.draft.ids)
                for paragraph, group in by_paragraph.items()
                if paragraph not in waiting
            ]
            root = parse(spliced(root.source, edits))
        return root

    def _filling(self, placeholder: Placeholder, root: Node) -> splicing.Filling:
        order, draft, at = self._order(placeholder), self.draft, placeholder.pieces[0][0]
        subject, is_inline = order.subject, order.is_inline
        write = contents.inline_content if is_inline else contents.block_content
        xml = write(subject, order.blocks, draft, at)
        kind = "inline" if is_inline and subject.kind == "formula" else subject.kind
        shown = digest(fragment(xml).children)
        record = Record(kind, subject.id, key_of(subject.id), *self._settings, shown)
        if insertion := splicing.insertion_around(placeholder):
            xml = contents.as_insertion(xml, insertion, draft.ids)

        def control(before: str, after: str) -> str:
            content = contents.marked(xml, record, draft.ids, before, after)
            return contents.framed(content, record, draft.ids, root)

        return splicing.Filling(is_inline, control)

    def _recount(self) -> list[str]:
        """Number the controls, and give the notices about the numbers."""
        root = self.draft.roots[self.draft.main]
        untouched = [c for c in controls_in(root) if digest(c.nodes) == c.record.digest]
        edits, counted, has_stale = recounted(root, untouched)
        if edits:
            self.draft.roots[self.draft.main] = parse(spliced(root.source, edits))
        twice = [
            f"Table {block.number}" if isinstance(block, Table) else f"Formula ({block.number})"
            for block in self._subjects.shown()
            if isinstance(block, Equation | Table)
            and (self.draft.sequences[type(block).__name__].casefold(), block.number) in counted
        ]
        clash = (
            "a `number` from the formula files is also one that Word counts, so the draft has "
            f"{listing(dict.fromkeys(twice))} twice. Change or remove that `number`"
        )
        return [_RENUMBER] * has_stale + [clash] * bool(twice)
