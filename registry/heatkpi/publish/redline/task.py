"""Writes the annex of an amended method, with the amendment as tracked changes."""

import datetime
import re
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from heatkpi.gc_pause import gc_paused
from heatkpi.locales import localized
from heatkpi.model.library import Library
from heatkpi.model.objects import Catalogue
from heatkpi.outputs.file_names import file_stem
from heatkpi.outputs.overwriting import check_is_no_foreign_document
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.publish.documentation import annex_named, untranslated_notices
from heatkpi.publish.documents.annex import annex_document
from heatkpi.publish.documents.blocks import Annex, Document
from heatkpi.publish.redline.bodies import tracked_part
from heatkpi.publish.tracking import Tracker
from heatkpi.publish.word_markup import unused_ids
from heatkpi.publish.writers.word import word_versions
from heatkpi.publish.writers.word_package import Package, zipped
from heatkpi.publish.writers.word_template import Template, read_template
from heatkpi.review.diff.spellings import read_sides

_AUTHOR = "heatkpi"
_ONLY_WORD = "read the redline in Word. LibreOffice shows equations with tracked changes wrongly"
Tell = Callable[[str], None]


@dataclass(frozen=True)
class Look:
    """The flags that `docs` has for an annex."""

    annex: str | None = None
    informative: bool = False
    template: Path | None = None
    language: str | None = None
    decimal: str | None = None


@gc_paused()
def write_redline(
    old: str, new: str, formulas: Sequence[Path], path: Path, look: Look, tell: Tell
) -> list[Path]:
    """Gives the files written. Each further method that changes gets a file beside `path`."""
    inputs = [*map(Path, (old, new)), *formulas, *filter(None, [look.template]), *Library().paths]
    _check(path, inputs)
    annex = annex_named("A" if look.annex is None else look.annex, look.informative)
    assert annex
    language = look.language or "en"
    with localized(language, look.decimal):
        template = read_template(look.template) if look.template else None
        sides = read_sides(old, new, formulas, language)
        catalogues = [side.as_amended for side in sides]
        names = dict.fromkeys(name for side in reversed(sides) for name in side.home)
        notices = dict.fromkeys(
            untranslated_notices(catalogues[1].used_by(sides[1].home), language)
        )
        versions = {
            name: _versions(catalogues, name, annex, template, notices.setdefault) for name in names
        }
    changed = [name for name, (before, after) in versions.items() if before != after]
    if not changed:
        notices["the annex is the same on both sides, so the redline has no tracked changes"] = None
    first, *others = changed or [*names][:1]
    paths = {first: path} | {
        name: path.with_name(f"{path.stem}-{file_stem(name)}{path.suffix}") for name in others
    }
    for name in others:
        _check(paths[name], inputs)
        notices[f"the annex of {name} changes too. Its redline is {paths[name]}"] = None
    with ExitStack() as drafts:
        for name, each in paths.items():
            parts = redline(*versions[name])
            drafts.enter_context(whole_file(each)).write_bytes(zipped(parts))
            if any(re.search(rb"<w:(ins|del) [^>]*><m:r>", part) for part in parts.values()):
                notices[_ONLY_WORD] = None
    for notice in notices:
        tell(notice)
    return [*paths.values()]


def _check(path: Path, inputs: Sequence[Path]) -> None:
    check_target(path, [".docx"], inputs)
    check_is_no_foreign_document(path)


def _versions(
    catalogues: Sequence[Catalogue], name: str, annex: Annex, template: Template | None, tell: Tell
) -> list[dict[str, bytes]]:
    """The old and the new file. A method that one side lacks is an empty annex there."""
    found = [
        annex_document(c, name, annex, tell) if name in c.methods else None for c in catalogues
    ]
    empty: Document = replace(next(filter(None, found)), sections=())
    # The first version decides on the ids of the lists.
    return word_versions([each or empty for each in found[::-1]], template, tell)[::-1]


def redline(old: dict[str, bytes], new: dict[str, bytes]) -> dict[str, bytes]:
    """The parts of one file, from two versions that `word_versions` made."""
    now = datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%dT%H:%M:00Z")
    tracker = Tracker(_AUTHOR, now, unused_ids([*old.values(), *new.values()]))
    package = Package("", new)
    main, (about,) = package.main, package.related("", "core-properties")
    # With its author named, a later run knows that it may replace the file.
    creator = f"<dc:creator>{_AUTHOR}</dc:creator></cp:coreProperties>".encode()
    return new | {
        main: tracked_part(old[main], new[main], tracker),
        about: new[about].replace(b"</cp:coreProperties>", creator),
    }
