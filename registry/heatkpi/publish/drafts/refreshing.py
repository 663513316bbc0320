"""Compares a control with what it should show, and brings it up to date."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from heatkpi.errors import InputError
from heatkpi.locales import current_language, decimal_sign, localized
from heatkpi.publish.drafts import annotations, contents
from heatkpi.publish.drafts.controls import Control
from heatkpi.publish.drafts.draft import Draft
from heatkpi.publish.drafts.reading import digest, reading
from heatkpi.publish.drafts.records import Record, is_start, record_in_marker
from heatkpi.publish.drafts.report import Entry, State
from heatkpi.publish.drafts.subjects import Subject, Subjects, written
from heatkpi.publish.redline.alignment import WORDS, stretches
from heatkpi.publish.word_markup import Edit, Node, fragment, with_attribute
from heatkpi.wording import counted, quoted

_OVERWRITE = "Put the change into the formula file, or add --overwrite to discard it."


@dataclass(frozen=True)
class Choices:
    """What the user asked for. Without a language or a decimal sign, a control keeps its own."""

    language: str | None = None
    decimal: str | None = None
    check: bool = False
    overwrite: bool = False

    def settings(self, language: str, decimal: str) -> tuple[str, str]:
        """Another language brings its own decimal sign."""
        if self.language in (None, language):
            return language, self.decimal or decimal
        with localized(self.language, self.decimal):
            return current_language(), decimal_sign()


def refreshed(
    control: Control, draft: Draft, subjects: Subjects, choices: Choices
) -> tuple[Entry, list[Edit]]:
    old = control.record
    entry = Entry("unknown", old.placeholder_kind, old.id, draft.where(control.first))
    try:
        entry = replace(entry, id=subjects.id_of(old))
        subject = Subject(entry.kind, entry.id, *choices.settings(old.language, old.decimal))
        blocks = subjects.blocks(subject)
        if old.is_inline and not contents.fits_a_line(subject, blocks):
            mend = f"Delete it, and type {written(entry.kind, entry.id)} in a paragraph of its own."
            raise InputError("it is no longer one equation, so it does not fit a sentence", mend)
    except InputError as error:
        remark = f"It cannot be refreshed: {error.message}."
        return replace(entry, remark=remark, mend=error.mend), []
    if control.is_broken:
        remark = "A part of it was deleted, or something else was moved into it."
        mend = f"Delete what is left, and type {written(entry.kind, entry.id)} again."
        return replace(entry, state="edited", remark=remark, mend=mend), []

    if old.is_inline:
        texts = (each for node in control.nodes for each in node.walk() if each.name == "w:t")
        xml = contents.inline_content(subject, blocks, draft, next(texts, control.nodes[0]))
    else:
        xml = contents.block_content(subject, blocks, draft, control.nodes[0])
    fresh, present = fragment(xml).children, digest(control.nodes)
    new = Record(old.kind, entry.id, old.key, subject.language, subject.decimal, digest(fresh))
    if present == new.digest:
        # Someone may have made the amendment by hand. Only the record must follow then.
        return replace(entry, state="up to date"), _restamped(control, new)

    is_edited = present != old.digest
    insertion = None if is_edited else annotations.whole_insertion(control.nodes)
    changes = [] if insertion else annotations.tracked_changes(control.nodes)
    state: State = "out of date" if choices.check else "refreshed"
    remarks = []
    if is_edited or changes:
        remarks += [_difference(reading(control.nodes), reading(fresh))]
        remarks += ["The formula files have changed too."] * (
            is_edited and old.digest != new.digest
        )
        if choices.check or not choices.overwrite:
            remarks += ["It holds tracked changes."] * bool(changes)
            mend = _OVERWRITE if is_edited else "Accept or reject them, or add --overwrite."
            state = "edited" if is_edited else "out of date"
            return replace(entry, state=state, remark=" ".join(remarks), mend=mend), []
        state = "overwritten"
        remarks[0] = remarks[0].replace("The draft has", "The draft had", 1)
        remarks += [f"It lost {counted(len(changes), 'tracked change')}."] * bool(changes)
    if choices.check:
        return replace(
            entry, state=state, remark=_difference(*map(reading, (control.nodes, fresh)))
        ), []
    if comments := annotations.comment_count(control.nodes):
        remarks.append(f"It keeps {counted(comments, 'comment')} on its earlier content.")
    xml = contents.as_insertion(xml, insertion, draft.ids) if insertion else xml
    edits = _replaced(control, new, xml, draft)
    return replace(entry, state=state, remark=" ".join(remarks)), edits


def _difference(present: str, wanted: str) -> str:
    """The first place at which the two readings differ, and how many more there are."""
    words = [WORDS.findall(_as_typed(text)) for text in (present, wanted)]
    places = [(a, b) for same, a, b in stretches(*words) if not same]
    if not places:
        return "The draft has other paragraphs than the formula files give."
    has, should = (
        quoted("".join(side[max(span.start - 3, 0) : span.stop + 4]).translate(_TYPED).strip())
        for side, span in zip(words, places[0], strict=True)
    )
    more = f", and differs in {counted(len(places) - 1, 'more place')}" * bool(places[1:])
    return f"The draft has {has} where the formula files give {should}{more}."


def _as_typed(text: str) -> str:
    """A reading marks each letter of a subscript, as in Q_s_o_l. One mark is easier to read."""
    text = re.sub(r"([_^])\S(?:\1\S)+", lambda found: found[1] + found[0][1::2], text)
    return text.replace("\n", " ").replace("⟧⟦", "⟧/⟦")


_TYPED = str.maketrans({"⟦": "(", "⟧": ")", "⌊": "_", "⌋": "", "⌈": "^", "⌉": ""})


def _restamped(control: Control, record: Record) -> list[Edit]:
    if replace(control.record, id=record.id) == record:
        return []
    edits = _retagged(control, record)
    for node in annotations.marker_nodes(control.nodes):
        name = node.attributes.get("w:name", "")
        if record_in_marker(name):
            renamed = record.marker(is_start(name), int(name.rpartition("_")[2]))
            edits.append((node.start, node.end, with_attribute(node.xml, "name", renamed)))
    return edits


def _retagged(control: Control, record: Record) -> list[Edit]:
    settings = control.frame.child("w:sdtPr") if control.frame else None
    return [
        (node.start, node.end, with_attribute(node.xml, "val", record.tag) * (node.name == "w:tag"))
        for node in (settings.children if settings else ())
        # Word sets the second in a control that someone has emptied.
        if node.name in ("w:tag", "w:showingPlcHdr")
    ]


def _replaced(control: Control, record: Record, xml: str, draft: Draft) -> list[Edit]:
    *_, root = control.first.ancestors()
    xml = annotations.with_annotations(xml, control.nodes, record.is_inline)
    xml = contents.marked(xml, record, draft.ids)
    xml += _section_ends(control.nodes)
    if control.frame:
        xml = contents.declared(xml, root)
    else:
        xml = contents.framed(xml, record, draft.ids, root)
    return [*_retagged(control, record), (control.nodes[0].start, control.nodes[-1].end, xml)]


def _section_ends(nodes: Sequence[Node]) -> str:
    """A section break that someone put into the control holds the page layout, so it stays."""
    found = (each.child_xml("w:pPr", "w:sectPr") for node in nodes for each in node.walk())
    return "".join(f"<w:p><w:pPr>{xml}</w:pPr></w:p>" for xml in found if xml)
