"""Measures how many certified SCOPs agree with `ecodesign`, or have a cause that `conform` names.

    python tests/benchmarks/certificates.py [--half fit|held-out] [--match-tol 0.5%] [--rounds 5]

docs/reviewing/certificates.md explains the method, and has the figures.
"""

import argparse
import hashlib
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

import heatkpi

CERTIFICATES = Path(__file__).parents[3] / "shared" / "data" / "keymark" / "certificates.csv"
COLUMNS = {"SCOP": "declared_SCOP", "eta_s": "declared_eta_s", "Q_HE": "declared_Q_HE"}
SINGLE, PAIR = "reproduced by one variant", "reproduced by two variants"
SHOWN, LEFT = "contradiction shown", "no cause"


def half_of(manufacturer):
    """Only the first word counts, so that the firms of one group stay together."""
    digest = hashlib.sha256(manufacturer.split()[0].lower().encode()).digest()
    return "held-out" if digest[0] % 2 else "fit"


def complete_rows(registry, half):
    """The heating rows that can be rated, with our SCOP."""
    rows = pd.read_csv(CERTIFICATES).query("season == 'heating'")
    rows = rows[rows.manufacturer.map(half_of) == half].dropna(axis="columns", how="all")
    ours = registry.evaluate("ecodesign.SCOP", rows.filter(like="ecodesign."))["SCOP"]
    return rows.assign(ours=ours).dropna(subset="ours").reset_index(drop=True)


def audit(registry, rows, match_tol):
    return registry.conform(
        "ecodesign",
        rows,
        columns=COLUMNS,
        tol="1%",
        match_tol=match_tol,
        pairs=True,
        cross_check=["eta_s", "Q_HE"],
    )


def counts_as_contradiction(name):
    """An exceeded limit is no contradiction, and rounding the design load often spoils Q_HE."""
    return "Table 10" not in name and name != "Q_HE contradicts SCOP, and differs from ours too"


def verdict(cause):
    if cause.variants:
        return SINGLE if len(cause.variants) == 1 else PAIR
    names = [*cause.warnings, *(each.name for each in cause.contradictions)]
    return SHOWN if any(map(counts_as_contradiction, names)) else LEFT


def shuffled(misses, rng):
    """Each miss takes the relative error of another miss in its climate."""
    ratios = (misses.declared_SCOP / misses.ours).groupby(misses["ecodesign.climate"])
    return misses.ours * ratios.transform(lambda own: rng.permutation(own.to_numpy()))


def moved(misses, rng):
    """Each certified SCOP moves up or down by 1 to 2 %."""
    steps = rng.uniform(0.01, 0.02, len(misses)) * rng.choice([-1, 1], len(misses))
    return misses.declared_SCOP * (1 + steps)


def share(count, total):
    return f"{count:5} {100 * count / total:5.1f} %"


def print_shares(rows, report):
    verdicts = Counter(map(verdict, report.causes.values()))
    print(f"{len(rows)} rows of {rows.manufacturer.nunique()} manufacturers")
    print(f"{share(report.agreeing, len(rows))}  agree within 1 %")
    for name in (SINGLE, PAIR, SHOWN, LEFT):
        print(f"{share(verdicts[name], len(rows))}  {name}")
    print(f"{share(len(rows) - verdicts[LEFT], len(rows))}  agree or have a cause")
    left = rows.iloc[[line - 1 for line, each in report.causes.items() if verdict(each) == LEFT]]
    errors = (left.declared_SCOP / left.ours - 1).abs()
    print(f"Without a cause: {(errors <= 0.02).sum()} within 2 %, {(errors > 0.05).sum()} past 5 %")
    print(f"  most rows of one manufacturer: {left.manufacturer.value_counts().head(3).tolist()}")


def print_chance(registry, misses, report, match_tol, rounds):
    """How often the variants match figures that none of them should explain."""
    rng, reports = np.random.default_rng(0), {"certified": report}
    for spoil in (shuffled, moved):
        copies = [misses.assign(declared_SCOP=spoil(misses, rng)) for _ in range(rounds)]
        reports[spoil.__name__] = audit(registry, pd.concat(copies), match_tol)
    shares = {}
    for name, each in reports.items():
        matched = [cause for cause in each.causes.values() if cause.variants]
        counts = Counter({"reproduced": len(matched)}) + Counter(map(verdict, matched))
        counts += Counter(variant for cause in matched for variant in cause.variants)
        shares[name] = {key: 100 * count / len(each.causes) for key, count in counts.items()}
    print(f"\nPercent of the misses\n{pd.DataFrame(shares).fillna(0).round(1).to_string()}")


def print_contradictions(registry, rows, report):
    print("\nOf the misses, of the rows that agree")
    for each in report.cause_counts:
        if each.kind != "variant":
            note = "" if counts_as_contradiction(each.name) else " (not counted)"
            shares = (
                share(each.rows, len(report.causes)),
                share(each.agreeing_rows, report.agreeing),
            )
            print(*shares, f" {each.name}{note}")
    # With no tolerance for SCOP nearly every row differs, and so has its warnings listed.
    agreeing = rows.drop(index=[line - 1 for line in report.causes])
    strict = registry.conform("ecodesign", agreeing, columns={"SCOP": COLUMNS["SCOP"]})
    warned = sum(any(map(counts_as_contradiction, c.warnings)) for c in strict.causes.values())
    print(f"{share(warned, len(agreeing))}  of the rows that agree have a counted warning")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--half", choices=("fit", "held-out"), default="fit")
    parser.add_argument("--match-tol", default="0.5%")
    parser.add_argument("--rounds", type=int, default=5, help="of spoilt figures")
    arguments = parser.parse_args()
    registry = heatkpi.load()
    rows = complete_rows(registry, arguments.half)
    report = audit(registry, rows, arguments.match_tol)
    print_shares(rows, report)
    misses = rows.iloc[[line - 1 for line in report.causes]]
    print_chance(registry, misses, report, arguments.match_tol, arguments.rounds)
    print_contradictions(registry, rows, report)


if __name__ == "__main__":
    main()
