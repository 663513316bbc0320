"""Says what the name at the cursor stands for, where it is declared, and where else it stands."""

from collections.abc import Iterator
from dataclasses import dataclass

from heatkpi.editor.mentions import Mention
from heatkpi.editor.workspace import Declaration, Workspace
from heatkpi.errors import InputError, Place
from heatkpi.language.file_format import InstanceEntry, QuantityEntry
from heatkpi.language.functions import FUNCTIONS
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.wording import one_line


@dataclass(frozen=True)
class Use:
    """One part of a name with dots, or a whole name without, and what it stands for."""

    place: Place
    declaration: Declaration


@dataclass(frozen=True)
class Hover:
    """All of it is plain text. `id` is set for a quantity, without a boundary."""

    place: Place
    heading: str
    title: str = ""
    unit: str = ""
    description: str = ""
    id: str = ""


class Names:
    """Resolves names from the declarations alone, so that it works on files with faults too."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._methods = workspace.methods
        self._declared: dict[tuple[str, str], dict[str, Declaration]] = {}

    def declared(self, method: str, sort: str) -> dict[str, Declaration]:
        if (method, sort) not in self._declared:
            self._declared[method, sort] = self._workspace.declarations(method, sort)
        return self._declared[method, sort]

    def method_behind(self, method: str, prefix: str) -> str:
        """The method whose names follow `prefix.`, which is an instance or a method. Else empty."""
        instance = self.declared(method, "instance").get(prefix)
        if instance and isinstance(instance.entry, InstanceEntry):
            return text_of(instance.entry.method)
        return prefix if prefix in self._methods else ""

    def uses(self, mention: Mention, method: str) -> Iterator[tuple[int, int, Declaration]]:
        """Each part of the name that is declared, with its start and end in the name."""
        if mention.sort == "method" or self._is_choice(mention, method):
            return
        method, sort, start = mention.within or method, mention.sort, 0
        parts = mention.text.split(".")
        for left, part in zip(reversed(range(len(parts))), parts, strict=True):
            found = self.declared(method, sort).get(part)
            if left == 1 and found and sort == "quantity":
                sort = "boundary"
            elif left or not found:
                found = self.declared(method, "instance").get(part)
                method = self.method_behind(method, part)
            if found:
                yield start, start + len(part), found
            start += len(part) + 1

    def _is_choice(self, mention: Mention, method: str) -> bool:
        owner = self.declared(method, "quantity").get(mention.owner)
        entry = owner and owner.entry
        choices = entry.choices if isinstance(entry, QuantityEntry) else ()
        return any(choice.text == mention.text for choice in choices)


def use_at(workspace: Workspace, file: str, line: int, column: int) -> Use | None:
    names, method = Names(workspace), workspace.files[file].method
    for mention in _mentions_near(workspace, file, line):
        for start, end, declaration in names.uses(mention, method):
            if _covers(place := mention.place_of(start, end), line, column):
                return Use(place, declaration)
    return None


def required_use(workspace: Workspace, file: str, line: int, column: int) -> Use:
    """As `use_at`, with an error that says why there is none."""
    if use := use_at(workspace, file, line, column):
        return use
    if workspace.files[file].entry is None:
        raise InputError("this file cannot be read as it stands", "Mend its faults first.")
    raise InputError("no declared name stands at the cursor", "Put the cursor on a name.")


def uses_of(workspace: Workspace, declaration: Declaration) -> list[Place]:
    """All places in the workspace at which its name stands, the declaration included."""
    names, wanted = Names(workspace), declaration.name.text
    found = (
        mention.place_of(start, end)
        for file in workspace.files.values()
        for mention in file.mentions
        if wanted in mention.text
        for start, end, each in names.uses(mention, file.method)
        if each.name is declaration.name
    )
    # A YAML alias repeats a text that stands once.
    return list(dict.fromkeys(found))


def hover(workspace: Workspace, file: str, line: int, column: int) -> Hover | None:
    if use := use_at(workspace, file, line, column):
        each = use.declaration
        id = f"{each.method}.{each.name.text}"
        texts = {key: text_under(each, key) for key in ("title", "unit", "description")}
        return Hover(use.place, f"{each.sort} {id}", id=id * (each.sort == "quantity"), **texts)
    for mention in _mentions_near(workspace, file, line):
        place = mention.place_of(0, len(mention.text))
        if (
            mention.sort == "function"
            and mention.text in FUNCTIONS
            and _covers(place, line, column)
        ):
            return Hover(place, FUNCTIONS[mention.text].usage)
    return None


def quantity_around(workspace: Workspace, file: str, line: int) -> str:
    """The id, without a boundary, of the quantity whose entry holds this line. Else empty."""
    own = workspace.files[file]
    above = [name for name, _ in getattr(own.entry, "quantities", ()) if name.line <= line]
    if not above:
        return ""
    between = above[-1].source.lines[above[-1].line + 1 : line + 1]
    has_left = any(text[:1] not in ("", " ", "#") for text in between)
    return "" if has_left else f"{own.method}.{above[-1].text}"


def text_under(declaration: Declaration, key: str) -> str:
    value = getattr(declaration.entry, key, None)
    return one_line(value.text) if isinstance(value, Scalar) else ""


def _mentions_near(workspace: Workspace, file: str, line: int) -> list[Mention]:
    """Those in scalars that start in this line, or in the last line before it that has any."""
    above = [each for each in workspace.files[file].mentions if each.scalar.line <= line]
    last = max((each.scalar.line for each in above if each.scalar.line < line), default=0)
    return [each for each in above if each.scalar.line >= last]


def _covers(place: Place, line: int, column: int) -> bool:
    return place.line == line + 1 and place.column <= column + 1 <= place.column + place.width
