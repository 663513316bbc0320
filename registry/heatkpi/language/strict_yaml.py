"""Reads YAML into nodes. No tag is honoured, and size, depth and aliases are bounded."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from heatkpi.errors import Place
from heatkpi.language import limits
from heatkpi.language.encodings import decoded
from heatkpi.language.faults import Faults
from heatkpi.language.flow_commas import without_comma_slips
from heatkpi.language.nodes import Items, Node, Pairs, Scalar, Source
from heatkpi.wording import quoted

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_LINE_BREAK = re.compile("\r\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_BARE_UNIT = re.compile(r"(?<=\bunit:)( +)(%|-(?= *(?:$|#)|[ ,}]))", re.MULTILINE)
_NUMBER_AND_BRACKET = re.compile(r"[\d.] ?\[$")
# Word and web pages turn spaces into these, and nobody can see the difference.
_HARD_SPACES = re.compile("[\xa0\u2007\u202f]")
_TOO_DEEP = (
    f"lists and mappings nest deeper than the limit of {limits.YAML_DEPTH}",
    "Look for brackets that are not closed.",
)


class _UnreadableError(Exception):
    """The rest of this file cannot be read. The fault has been recorded."""


def read_file(
    path: Path, faults: Faults, *, commas_are_plain: bool = False, most_nodes: float = math.inf
) -> Node | None:
    """The file's one document, or None after a fault that leaves nothing to read."""
    where = Place(str(path))
    try:
        if path.exists() and not path.is_file():
            faults.add(where, "this is not a file", "Give the path of a file.")
            return None
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        faults.add(where, f"cannot read the file: {error.strerror}", "Check its path and rights.")
        return None
    if len(data) > limits.FILE_BYTES:
        megabytes = limits.FILE_BYTES // 1_000_000
        faults.add(where, f"the file is larger than the limit of {megabytes} MB", "Split it.")
        return None
    return read_text(
        decoded(data),
        str(path),
        faults,
        commas_are_plain=commas_are_plain,
        most_nodes=most_nodes,
    )


def read_text(
    text: str,
    name: str,
    faults: Faults,
    *,
    commas_are_plain: bool = False,
    most_nodes: float = math.inf,
) -> Node | None:
    """As read_file. With `commas_are_plain`, `[1,5]` is two numbers beyond doubt, as in JSON."""
    text = _HARD_SPACES.sub(" ", _LINE_BREAK.sub("\n", text)).rstrip("\x1a")
    source = Source(name, text.split("\n"))
    if control := _CONTROL.search(text):
        faults.add(
            _place_at(source, text, control.start()),
            f"the file holds the control character {control[0]!a}",
            "Save it as plain text in UTF-8.",
        )
        return None
    try:
        return _Composer(source, faults, commas_are_plain).document(text, most_nodes)
    except _UnreadableError:
        return None
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        line, column = (mark.line, mark.column) if mark else (0, 0)
        if line >= len(source.lines) or not _BARE_UNIT.search(source.lines[line]):
            _report_syntax(error, source, line, column, faults)
            return None
    except (yaml.YAMLError, ValueError) as error:
        faults.add(Place(name), f"this is not valid YAML: {error}", "Save it as plain text.")
        return None
    text = _without_bare_units(source, text, faults)
    return read_text(text, name, faults, commas_are_plain=commas_are_plain, most_nodes=most_nodes)


def _place_at(source: Source, text: str, index: int) -> Place:
    return source.place(text.count("\n", 0, index), index - text.rfind("\n", 0, index) - 1)


def _without_bare_units(source: Source, text: str, faults: Faults) -> str:
    """Report each `unit: %` and `unit: -`, and quote it, so that the other faults show too."""
    for match in _BARE_UNIT.finditer(text):
        faults.add(
            _place_at(source, text, match.start(2)),
            f"YAML cannot read a bare {match[2]} as a unit",
            f'Quote it: unit: "{match[2]}"',
        )
    return re.sub(_BARE_UNIT.pattern + r"([^\s,}#]*)", r'\1"\2\3"', text, flags=re.MULTILINE)


def _report_syntax(
    error: yaml.MarkedYAMLError, source: Source, line: int, column: int, faults: Faults
) -> None:
    context = error.context_mark
    if context and (line >= len(source.lines) - 1 or "simple key" in str(error.context)):
        line, column = context.line, context.column
    place = source.place(line, column)
    if "nesting" in str(error.problem):
        # PyYAML looks ahead, and so may meet its own limit before we meet ours.
        faults.add(place, *_TOO_DEEP)
        return
    if "flow" in str(error.context) and _NUMBER_AND_BRACKET.search(place.line_text[: column + 1]):
        message = "YAML cannot read a unit in square brackets here, inside { } or [ ]"
        faults.add(place, message, 'Quote the whole formula, as in {expr: "T - 17[degF]"}.')
        return
    if "\t" in place.line_text[: column + 1]:
        mend = "Indent with spaces: YAML does not allow tabs."
    elif "simple key" in str(error.context):
        mend = "Write `key: value`, with a colon and a space."
    elif "flow node" in str(error.context):
        # Here PyYAML marks the place of the missing value, and not that of its bracket.
        mend = "Close the last open bracket, and quote text with , : [ ] { }."
    elif context and "flow" in str(error.context):
        mend = f"Close the bracket of line {context.line + 1}, and quote text with , : [ ] {{ }}."
    else:
        mend = (
            "Check the indentation, and quote a text that holds `: ` "
            "or starts with one of % - * & ! [ { \" '."
        )
    faults.add(place, f"this is not valid YAML: {error.problem}", mend)


@dataclass
class _Open:
    node: Items | Pairs
    anchor: str | None
    size_before: int
    is_flow: bool
    children: list[Node] = field(default_factory=list)
    depth: int = 1


class _Composer:
    """Builds nodes from parser events without recursion, counting as it goes."""

    def __init__(self, source: Source, faults: Faults, commas_are_plain: bool) -> None:
        self._source = source
        self._faults = faults
        self._commas_are_plain = commas_are_plain
        self._open: list[_Open] = []
        self._anchors: dict[str, tuple[Node, int, int]] = {}
        self._size = 0
        self._aliased = 0
        self._nodes = 0
        self._documents: list[Node] = []

    def document(self, text: str, most_nodes: float) -> Node | None:
        for event in yaml.parse(text, Loader=_LOADER):
            self._take(event)
            if self._nodes > most_nodes:
                message = f"the file has more keys and values than the limit of {most_nodes}"
                self._faults.add(Place(self._source.name), message, "Split it.")
                return None
        documents = [d for d in self._documents if not (isinstance(d, Scalar) and d.is_empty)]
        if len(documents) > 1:
            self._faults.add(
                documents[1], "a second YAML document starts here", "Give it a file of its own."
            )
        if not documents:
            self._faults.add(Place(self._source.name), "the file is empty", "Fill or delete it.")
        return documents[0] if documents else None

    def _take(self, event: yaml.Event) -> None:
        line, column = (event.start_mark.line, event.start_mark.column)  # type: ignore[union-attr]
        if tag := getattr(event, "tag", None):
            self._faults.add(
                self._source.place(line, column),
                f"the YAML tag {quoted(tag)} is not allowed",
                "Remove it, or quote the text if it starts with an exclamation mark.",
            )
        if isinstance(event, yaml.ScalarEvent):
            self._scalar(event, Scalar(self._source, line, column, event.value, event.style or ""))
        elif isinstance(event, yaml.CollectionStartEvent):
            kind = Pairs if isinstance(event, yaml.MappingStartEvent) else Items
            node = kind(self._source, line, column)
            self._open.append(_Open(node, event.anchor, self._size, bool(event.flow_style)))
            self._size += 1
            self._check_depth(node.place, 0)
        elif isinstance(event, yaml.CollectionEndEvent):
            self._close(self._open.pop())
        elif isinstance(event, yaml.AliasEvent):
            self._alias(str(event.anchor), self._source.place(line, column))

    def _scalar(self, event: yaml.ScalarEvent, node: Scalar) -> None:
        if node.style == '"' and _CONTROL.search(node.text):
            self._faults.add(
                node,
                "a backslash in double quotes makes a control character here",
                "Use single quotes.",
            )
            node.text = _CONTROL.sub(" ", node.text)
        self._size += len(node.text) + 1
        self._add(node, event.anchor, len(node.text) + 1, 0)

    def _alias(self, anchor: str, place: Place) -> None:
        if anchor not in self._anchors:
            self._faults.add(
                place,
                f"the alias *{anchor} has no finished anchor before it",
                f"Put &{anchor} on an earlier value, or quote the text if it starts with a star.",
            )
            raise _UnreadableError
        node, size, depth = self._anchors[anchor]
        self._size += size
        self._aliased += size
        if self._aliased > limits.ALIAS_CHARACTERS:
            self._faults.add(
                place,
                f"aliases repeat more than the limit of {limits.ALIAS_CHARACTERS} characters",
                "Name the value as a quantity, and use that name.",
            )
            raise _UnreadableError
        self._check_depth(place, depth)
        self._add(node, None, size, depth)

    def _check_depth(self, place: Place, below: int) -> None:
        if len(self._open) + below > limits.YAML_DEPTH:
            self._faults.add(place, *_TOO_DEEP)
            raise _UnreadableError

    def _close(self, closing: _Open) -> None:
        node, children = closing.node, closing.children
        if closing.is_flow and not self._commas_are_plain:
            children = without_comma_slips(children, isinstance(node, Pairs), self._faults)
        if isinstance(node, Items):
            node.items = children
        else:
            node.pairs = self._unique(children)
        self._add(node, closing.anchor, self._size - closing.size_before, closing.depth)

    def _unique(self, children: list[Node]) -> list[tuple[Scalar, Node]]:
        pairs: dict[str, tuple[Scalar, Node]] = {}
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Scalar):
                self._faults.add(key, "a key must be a word", "Remove the brackets, or quote it.")
            elif key.text in pairs:
                self._faults.add(
                    key,
                    f"{quoted(key.text)} stands twice: first at line {pairs[key.text][0].line + 1}",
                    "Remove or rename one of the two.",
                )
            else:
                pairs[key.text] = (key, value)
        return list(pairs.values())

    def _add(self, node: Node, anchor: str | None, size: int, depth: int) -> None:
        self._nodes += 1
        if anchor:
            self._anchors[anchor] = (node, size, depth)
        if self._open:
            parent = self._open[-1]
            parent.children.append(node)
            parent.depth = max(parent.depth, depth + 1)
        else:
            self._documents.append(node)
