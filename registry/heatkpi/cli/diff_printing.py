"""Prints what an amendment changes."""

from collections import Counter
from collections.abc import Iterator, Sequence

from heatkpi.cli import console
from heatkpi.ids import Id, local_name
from heatkpi.review.diff.report import Change, Diff, Impact, Mover, Products
from heatkpi.wording import counted, listing

LABELS = {
    "real": "real change",
    "added": "added",
    "removed": "removed",
    "undecided": "undecided",
    "rewrite": "same, rewritten",
    "checks": "checks only",
    "wording": "wording only",
}
_MOVERS_SHOWN, _RESULTS_WITH_MOVERS, _REFUSALS_SHOWN, _FAULTS_SHOWN = 3, 4, 5, 3
_MOST_NAMED = 12


def print_diff(diff: Diff) -> None:
    print(f"old: {diff.old}\nnew: {diff.new}")
    for change in diff.changes:
        _print_change(change)
    for id, claim in diff.claims.items():
        print(f"\n{claim.outcome}: claim {id}")
        console.print_wrapped(claim.new.claimed, "  ")
        if claim.new.scope:
            console.print_wrapped(claim.new.extent, "  ")
        if example := claim.new.counterexample:
            console.print_wrapped(example.text, "  ")
    for id, broken in diff.examples.items():
        about = ", ".join(filter(None, [broken.title, broken.ref]))
        print()
        console.print_wrapped(f"fails: example {id}" + (about and f" ({about})"))
        for fault in broken.faults[:_FAULTS_SHOWN]:
            console.print_wrapped(fault, "  ")
        if (more := len(broken.faults) - _FAULTS_SHOWN) > 0:
            print(f"  and {more} more; --format json lists all")
        if broken.is_mended:
            print("  The amendment edits this example, and the edited one holds.")
    if diff.products and diff.products.results:
        _print_products(diff.products)
    kinds = Counter(change.kind for change in diff.changes)
    counts = ", ".join(f"{count} {kind}" for kind, count in kinds.items())
    if not diff.changes:
        print("\nNo changes.")
    else:
        reached = f"{len(diff.affected)} {'quantity' if len(diff.affected) == 1 else 'quantities'}"
        effect = "No result changes." if diff.ok else f"{reached} affected."
        if diff.ok and diff.unless_supplied:
            names = listing(diff.unless_supplied, "or")
            effect = f"No result changes, unless a user supplies a value for {names}."
        print(f"\n{counted(len(diff.changes), 'change')}: {counts}. {effect}")


def _print_change(change: Change) -> None:
    subject = "" if change.subject == "quantity" else f"{change.subject} "
    about = ", ".join(filter(None, [change.title, change.ref]))
    print()
    console.print_wrapped(
        f"{LABELS[change.kind]}: {subject}{change.id}" + (about and f" ({about})")
    )
    for detail in change.details:
        if detail.what == change.subject:
            console.print_wrapped(detail.new or detail.old, "  ")
            continue
        console.print_wrapped(detail.what + (detail.note and f" ({detail.note})"), "  ")
        console.print_wrapped(detail.old or "none", "    old: ")
        console.print_wrapped(detail.new or "none", "    new: ")
    method = Id(change.id).method + "."
    if others := [id.removeprefix(method) for id in change.reaches if id != change.id]:
        console.print_wrapped(", ".join(_grouped(others)), "  reaches: ")
    if names := [id.removeprefix(method) for id in change.unless_supplied]:
        caveat = f"A user who supplies {listing(names, 'or')} may get another result."
        console.print_wrapped(caveat, "  ")
    if change.kind == "added" and change.subject == "variant":
        print(f"  To see what it does, add @{local_name(change.id)} to NEW.")
    if example := change.example:
        console.print_wrapped(example.setting, "  with: ")
        rows = [(f"    {id.removeprefix(method)}", s.text) for id, s in example.results.items()]
        console.print_table(rows)


def _grouped(names: Sequence[str]) -> list[str]:
    """Many quantities of one instance, or of another method, are counted and not named."""
    counts = Counter(Id(name).method for name in names)
    words = (
        f"{count} quantities of {head}"
        if (count := counts[head := Id(name).method]) > _MOST_NAMED
        else name
        for name in names
    )
    return list(dict.fromkeys(words))


def _print_products(products: Products) -> None:
    print(f"\n{counted(products.rows, 'row')}:")
    head = ("  result", "compared", "rises", "falls", "other change", "same")
    rows = [
        (f"  {id}", *map(str, (each.compared, *map(len, _groups(each)), each.unchanged)))
        for id, each in products.results.items()
    ]
    console.print_table([head, *rows], right=range(1, len(head)))
    moved = {id: each for id, each in products.results.items() if each.unchanged < each.compared}
    # The last results are the ones that all the others lead to.
    numbers = [id for id in moved if not moved[id].before][-_RESULTS_WITH_MOVERS:]
    for id, impact in moved.items():
        if impact.before or id in numbers:
            print(f"\n{id}" + (impact.title and f" ({impact.title})"))
            _print_impact(impact)


def _groups(impact: Impact) -> tuple[Sequence[Mover], ...]:
    return impact.rising, impact.falling, impact.others


def _print_impact(impact: Impact) -> None:
    if impact.before:
        counts = [
            (f"  {word}", str(n), str(impact.after[word])) for word, n in impact.before.items()
        ]
        head = "  class" if impact.is_class else "  choice"
        console.print_table([(head, "before", "after"), *counts], right=(1, 2))
        moves = [(f"  {move.old} -> {move.new}", str(move.rows)) for move in impact.moves]
        console.print_table([("  move", "rows"), *moves], right=(1,))
    words = ("wins most", "loses most") if impact.is_class else ("rises most", "falls most")
    for word, movers in zip((*words, "changes"), _groups(impact), strict=True):
        if movers:
            print(f"  {word}:")
            console.print_table([(f"    {m.text}", m.name) for m in movers[:_MOVERS_SHOWN]])


def tell_the_rest(products: Products) -> None:
    console.warn(products.warnings)
    for name, reason in list(products.refused.items())[:_REFUSALS_SHOWN]:
        console.tell(f"warning: {name} is left out of some results: {reason}")
    if (more := len(products.refused) - _REFUSALS_SHOWN) > 0:
        console.tell(f"warning: likewise {counted(more, 'more row')}; --format json lists all")


def csv_rows(diff: Diff) -> Iterator[Sequence[object]]:
    """With products, each result that moves in each row. Otherwise each thing that differs."""
    if not diff.products:
        yield "id", "kind", "what", "old", "new"
        yield from ((c.id, d.kind, d.what, d.old, d.new) for c in diff.changes for d in c.details)
        return
    yield "row", "result", "direction", "old", "new", "unit"
    for id, impact in diff.products.results.items():
        for word, movers in zip(("rises", "falls", "changes"), _groups(impact), strict=True):
            yield from ((m.name, id, word, m.old, m.new, impact.unit) for m in movers)
