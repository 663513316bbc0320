"""Changes one operator or constant at a time in formulas/, and counts what `check` catches.

docs/contributing/mutation.md has the method and the figures. No file is changed.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

# Run as a script, it finds its neighbours as pytest does.
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.mutation_catch import Catcher
from benchmarks.mutation_effect import changes_result
from benchmarks.mutation_mutants import Mutant, Mutator

from heatkpi.errors import Error
from heatkpi.model.library import Library
from heatkpi.model.objects import Catalogue
from heatkpi.resources import data_folder

GOAL = 0.95
_FATES = ("load", "same", "example", "claim", "survived")
_HEADS = ("mutants", "no load", "no change", "by example", "by claim", "survived", "caught")


@dataclass(frozen=True)
class Outcome:
    """`is_seen` tells whether sampling found a change, whatever the checks then said."""

    line: str
    method: str
    kind: str
    fate: str
    is_seen: bool


def outcomes(
    name: str,
    folder: Path,
    others: Catalogue,
    *,
    claims: bool = True,
    only: Collection[str] | None = None,
) -> Iterator[Outcome]:
    mutator = Mutator(name, folder, others)
    original, catcher = mutator.original, Catcher(mutator.original, name)
    for mutant in mutator.mutants():
        line, changed, sites = _line(mutant, folder), mutant.catalogue, mutant.sites
        if only is not None and line not in only:
            continue
        is_seen = bool(changed and any(changes_result(original, changed, s) for s in sites))
        if changed is None:
            fate = "load"
        elif catcher.example(changed, sites):
            fate = "example"
        elif not is_seen:
            fate = "same"
        else:
            fate = "claim" if claims and catcher.claim(changed, sites) else "survived"
        yield Outcome(line, name, mutant.edit.kind, fate, is_seen)


def shipped(names: Collection[str] = ()) -> list[tuple[str, Path, Catalogue]]:
    """Each method in formulas/, or each of `names`, with its folder and what it uses."""
    library, root = Library(), data_folder("formulas")
    return [(name, root / name, library.catalogue([name])) for name in names or library.names]


def _line(mutant: Mutant, folder: Path) -> str:
    place, site = mutant.edit.place, mutant.sites[0]
    file = Path(place.file).relative_to(folder.parent).as_posix()
    subject = f"{site.id} in {site.variant}" if site.variant else site.id
    change = f"{mutant.edit.old} -> {mutant.new or 'nothing'}"
    return f"{file}:{place.line}:{place.column}: {subject}: {change}"


def share_caught(found: Iterable[Outcome]) -> float:
    """Of the mutants that load and change a result."""
    fates = Counter(outcome.fate for outcome in found)
    caught = fates["example"] + fates["claim"]
    return caught / (caught + fates["survived"]) if caught or fates["survived"] else 1.0


def _row(title: str, found: list[Outcome]) -> str:
    fates = Counter(outcome.fate for outcome in found)
    cells = [len(found), *(fates[fate] for fate in _FATES), f"{100 * share_caught(found):.1f} %"]
    return f"{title:12}" + "".join(f"{cell:>12}" for cell in cells)


def _report(found: list[Outcome]) -> Iterator[str]:
    for key in ("method", "kind"):
        yield f"\n{key:12}" + "".join(f"{head:>12}" for head in _HEADS)
        for group in dict.fromkeys(getattr(outcome, key) for outcome in found):
            yield _row(group, [outcome for outcome in found if getattr(outcome, key) == group])
        yield _row("all", found)
    seen = [outcome.is_seen for outcome in found if outcome.fate == "example"]
    yield f"\nSampling saw the change in {sum(seen)} of the {len(seen)} that examples caught."
    yield f"CPU time: {time.process_time():.0f} s"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", metavar="METHOD", help="all, if none is named")
    parser.add_argument("--no-claims", action="store_true", help="try examples only: quicker")
    parser.add_argument("--only", type=Path, metavar="FILE", help="the mutants that a run listed")
    parser.add_argument("--unchanged", action="store_true", help="list those that change nothing")
    options = parser.parse_args()
    listed = ("survived", "same") if options.unchanged else ("survived",)
    found = []
    try:
        only = None
        if options.only:
            lines = options.only.read_text(encoding="utf-8").splitlines()
            only = {line.partition(" ")[2].strip() for line in lines}
        for name, folder, used in shipped(options.methods):
            for outcome in outcomes(name, folder, used, claims=not options.no_claims, only=only):
                found.append(outcome)
                if outcome.fate in listed:
                    print(f"{outcome.fate:8} {outcome.line}", flush=True)
    except (Error, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    print("\n".join(_report(found)))
    return int(share_caught(found) < GOAL)


if __name__ == "__main__":
    sys.exit(main())
