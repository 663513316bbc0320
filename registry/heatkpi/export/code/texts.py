"""Pieces of source text that the three languages share."""

import re
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from heatkpi.engine.codegen.elementary import MARK
from heatkpi.engine.results.outcome import citation
from heatkpi.export.code.interface import Interface
from heatkpi.export.formats import Summary
from heatkpi.model.objects import TRUTH, unconfirmed_steps
from heatkpi.model.unit_sizes import unit_sentences
from heatkpi.operations import ELEMENTARY, Elementary
from heatkpi.outputs.overwriting import check_companion, check_is_no_input
from heatkpi.outputs.whole_files import write_texts
from heatkpi.wording import counted, listing, one_line

WIDTH = 96

# An export is recognised by these words in its opening comment, so they must never change.
_SIGNATURE = "Exported by heatkpi"
_OPENING_COMMENT = re.compile(r"/\*.*?\*/|(?://[^\n]*\n)+", re.DOTALL)
_DEFINITION = re.compile(
    r"^(?:(?:def|class|function|const|#define) |static inline [\w ]*[ *](?=\w+\()"
    r"|typedef .* (?=\w+;$)|(?=\w+ = ))(\w+)",
    re.MULTILINE,
)
# Texts, comments and members, none of which can name a helper. An f-string can, and stays.
_NOT_CODE = re.compile(
    r'(f"[^"\n]*")|"""[^\0]*?"""|/\*[^\0]*?\*/|"(?:\\.|[^"\\\n])*"|(?://|# ).*|(?:(?<!\.)\.|->)\w+'
)


def commented(text: str) -> str:
    """A stranger's text, so that it can neither end a comment nor hide what follows it."""
    printable = "".join(each for each in one_line(text) if each.isprintable())
    return re.sub(r"(?<=\*)/|(?<=/)\*|(?<=\?)\?|(?<=<)[/!]", r" \g<0>", printable)


def words_in(code: str) -> set[str]:
    return set(re.findall(r"\w+", _NOT_CODE.sub(r" \1", code)))


def helpers_for(
    code: str, files: Iterable[Path], printed: Callable[[Elementary], str]
) -> list[str]:
    """The definitions in these files that the code needs, in the order of the files.

    A definition begins at the margin, after an empty line. `printed` gives the definition of an
    elementary function.
    """
    functions = "\n\n".join(map(printed, ELEMENTARY.values()))
    texts = (re.sub(f".*{MARK}.*", functions, file.read_text("utf-8")) for file in files)
    blocks = (block.strip("\n") for text in texts for block in re.split(r"\n\n(?=\S)", text))
    known = {found[1]: block for block in blocks if (found := _DEFINITION.search(block))}
    needed: set[str] = set()
    pending = [code]
    while pending:
        new = (words_in(pending.pop()) & known.keys()) - needed
        needed |= new
        pending += map(known.__getitem__, new)
    return [block for name, block in known.items() if name in needed]


def heading(interface: Interface, usage: str) -> list[str]:
    """The lines of the comment that opens a file."""
    plan, catalogue = interface.plan, interface.selection.catalogue
    methods = [catalogue.methods[name] for name, _ in plan.editions]
    paragraphs = [
        *(". ".join(filter(None, [m.title.rstrip("."), m.source])) or m.name for m in methods),
        f"{_SIGNATURE}: {citation(plan)}. To change it, export it again.",
        *usage.split("\n\n"),
    ]
    paragraphs += filter(None, [" ".join(unit_sentences(catalogue))])
    paragraphs += filter(None, [unconfirmed_steps(step.evidence for step in plan.steps)])
    wrapped = (textwrap.fill(commented(each), WIDTH - 4) for each in paragraphs)
    return "\n\n".join(wrapped).split("\n")


def legend(interface: Interface) -> list[str]:
    """The lines of a comment that says what the numbers of the choices stand for."""
    plan = interface.plan
    steps = (step for step in plan.steps if step.slot in interface.program.variables)
    lists = {step.id: step.choices for step in steps if step.choices not in ((), TRUTH)}
    lines = ["A condition is 0 or 1." + " A choice is its place in its list:" * bool(lists)]
    for id, choices in lists.items():
        codes = ", ".join(f"{code} {choice}" for code, choice in enumerate(choices))
        text = commented(f"{id}: {codes}")
        lines += textwrap.wrap(text, WIDTH - 4, initial_indent="  ", subsequent_indent="    ")
    return lines


def table_lines(table: Any, literal: Callable[[Any], str], indent: str) -> Iterator[str]:
    """A mapping or a list, with an entry on each line."""
    if isinstance(table, Mapping):
        entries, brackets = [f"{literal(k)}: {literal(v)}" for k, v in table.items()], "{}"
    else:
        entries, brackets = [*map(literal, table)], "[]"
    if not entries:
        yield brackets
        return
    yield brackets[0]
    yield from (f"{indent}{entry}," for entry in entries)
    yield brackets[1]


def _is_an_export(text: str) -> bool:
    opening = _OPENING_COMMENT.match(text)
    return bool(opening and re.search(rf"^(?://|  |/\*) {_SIGNATURE}: ", opening[0], re.MULTILINE))


def write_code(interface: Interface, texts: Mapping[Path, str], named: Path) -> Summary:
    """Write the file that the user `named`, and its companion such as a header."""
    for companion in texts.keys() - {named}:
        check_is_no_input(companion, interface.selection.formula_paths)
        check_companion(companion, named, _is_an_export)
    write_texts(texts)
    inputs, results = list(interface.inputs), list(interface.results)
    sizes = f"{counted(len(inputs), 'input')} and {counted(len(results), 'result')}"
    facts = {"file": str(next(iter(texts))), "files": [*map(str, texts)]}
    return Summary(
        [f"Wrote {listing(texts)}, with {sizes}.", "", citation(interface.plan)],
        facts | {"inputs": inputs, "results": results} | interface.method,
    )
