"""Reads the findings that an author accepts."""

from collections.abc import Iterator

from heatkpi.language.faults import Faults
from heatkpi.language.file_format import DefinitionEntry
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.model.building.drafts import Draft
from heatkpi.model.building.expressions import Reader
from heatkpi.model.objects import Acceptance
from heatkpi.wording import one_line


def beside(
    entry: DefinitionEntry | None, id: str, faults: Faults, variant: str = ""
) -> Iterator[Acceptance]:
    """The acceptances written with a quantity, or with a variant's setting."""
    for type, reason in entry.accept if entry else ():
        if reason:
            yield Acceptance(type.text, id, _reason(reason, faults), variant)


def listed(draft: Draft, reader: Reader) -> Iterator[Acceptance]:
    """The acceptances of a file's own section. A name without a boundary covers all boundaries."""
    for entry in (entry for file in draft.files for entry in file.accept):
        variant = entry.variant and reader.named(entry.variant, reader.scope.variant)
        ids = [id for word in entry.quantities for id in _ids(word, text_of(entry.type), reader)]
        if entry.type and entry.reason:
            reason = _reason(entry.reason, reader.faults)
            yield from (Acceptance(entry.type.text, id, reason, variant or "") for id in ids)


def _ids(word: Scalar, type: str, reader: Reader) -> list[str]:
    """A function or an instance can only be unused. Other findings are at quantities."""
    method, name = reader.scope.method, text_of(word)
    is_other = name in method.instances or name in method.arities
    if type == "unused" and is_other and name not in method.families:
        return [f"{method.name}.{name}"]
    return [quantity.id for quantity in reader.named(word, reader.scope.family) or ()]


def _reason(word: Scalar, faults: Faults) -> str:
    reason = one_line(word.text)
    if reason.lower() in ("", "true", "false", "yes", "no"):
        faults.add(word, "a finding is accepted with a reason", "Say why, in a sentence.")
    return reason
