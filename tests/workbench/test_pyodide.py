"""The package gives under Pyodide what it gives natively."""

import json
import math
import subprocess
from pathlib import Path

from random_methods import method_files, random_cases
from support import program
from workbench.outcomes import outcomes

# The last batches are so large that natively they take the fast ways.
CASES = {**dict.fromkeys(range(12), 40), 12: 700, 13: 700}


def differences(a, b, path=""):
    if isinstance(a, dict) and isinstance(b, dict) and a.keys() == b.keys():
        yield from (each for key in a for each in differences(a[key], b[key], f"{path}/{key}"))
    elif isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
        for place, pair in enumerate(zip(a, b, strict=True)):
            yield from differences(*pair, f"{path}/{place}")
    elif isinstance(a, float) and isinstance(b, float):
        # The two have other libraries for exp, log and sin.
        yield from [] if math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-12) else [f"{path}: {a}, {b}"]
    elif a != b:
        yield f"{path}: {a!s:.300}, {b!s:.300}"


def test_examples_and_random_methods_give_the_same_results_and_warnings(built, tmp_path):
    drawn = {}
    for seed, count in CASES.items():
        cases = random_cases(seed, count, seed % 2)
        columns = {id: [case[id] for case in cases] for id in cases[0]}
        for id, column in columns.items():
            present = next(each for each in column if each is not None)
            columns[id] = [
                present if isinstance(present, list) and v is None else v for v in column
            ]
        drawn[f"random {seed}"] = method_files(seed), columns
    for name in (name for name in built if name.startswith("python/")):
        (tmp_path / Path(name).name).write_bytes(built[name])
    (tmp_path / "package.json").write_text('{"type": "module"}')
    (tmp_path / "drawn.json").write_text(json.dumps(drawn))
    subprocess.run(
        [program("node"), Path(__file__).with_name("under_pyodide.mjs"), tmp_path], check=True
    )
    native = json.loads(outcomes(json.dumps(drawn)))
    assert list(differences(native, json.loads((tmp_path / "found.json").read_bytes())))[:10] == []
    computed = [native[name] for name in drawn if isinstance(native[name], dict)]
    warnings = " ".join(text for each in computed for text in each["warnings"])
    assert len(computed) >= 10
    assert "a divisor is 0" in warnings
    assert "too large" in warnings
