"""Runs a cached program on the values of one command, and prints the same text as `eval`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from heatkpi.cli import console
from heatkpi.engine.codegen.on_demand import OnDemand
from heatkpi.errors import TextError
from heatkpi.language.measures import Conversion, Unit
from heatkpi.language.numbers import may_mean_thousands, read_amount
from heatkpi.model.ranges import amount_text
from heatkpi.wording import listing

Entry = Mapping[str, Any]


def answer(entry: Entry, words: Sequence[str]) -> bool:
    """Whether it printed the answer. If not, it printed nothing."""
    texts = (word.partition("=")[2] for word in words if "=" in word)
    inputs = {a["name"]: _value(a, text) for a, text in zip(entry["inputs"], texts, strict=True)}
    if not all(map(math.isfinite, inputs.values())):
        return False
    run = OnDemand(entry["statements"], inputs | dict.fromkeys(entry["missing"], math.nan))
    try:
        values = [run.value(about["name"]) + 0.0 for about in entry["results"]]
        needed = set(run.needed)
        watched = (each for each in entry["warnings"] if each["step"] in needed)
        met = [each for each in watched if 1 in run.all_values(each["test"])]
    except RecursionError:
        return False
    is_complete = needed.isdisjoint(entry["missing"]) and all(map(math.isfinite, values))
    if not (is_complete and all(each["is_plain"] for each in met)):
        return False
    warnings = _texts(met)
    defaults = [*dict.fromkeys(id for name, id in entry["defaults"].items() if name in needed)]
    results = list(zip(entry["results"], values, strict=True))
    if entry["format"] == "json":
        told: dict[str, Any] = {"warnings": warnings, "refused": {}, "defaults": defaults}
        data = {about["id"]: _as_data(about, value) for about, value in results}
        console.print_json({"results": data} | told | entry["cited"])
    else:
        rows = [[a["id"], _text(a, value, entry["digits"]), a["title"]] for a, value in results]
        console.print_table(rows, right=[1])
        print(f"\n{entry['citation']}")
    console.warn(warnings)
    console.note_defaults(defaults)
    return True


def _texts(warnings: Iterable[Entry]) -> list[str]:
    """Steps that have the same to tell share one warning, as in the engine."""
    labels: dict[str, dict[str, None]] = {}
    for warning in warnings:
        labels.setdefault(warning["message"], {})[warning["label"]] = None
    return [f"{listing(own)}: {message}" for message, own in labels.items()]


def _value(about: Entry, text: str) -> float:
    """NaN for one that the engine must look at."""
    if choices := about.get("choices"):
        return float(choices.index(text)) if text in choices else math.nan
    try:
        number = Fraction(read_amount(text).number)
    except TextError:
        return math.nan
    value = Conversion(*map(Fraction, about["conversion"])).exactly(number)
    is_plain = about["low"] <= value <= about["high"]
    return value if is_plain and not may_mean_thousands(text, value, about["typical"]) else math.nan


def _as_data(about: Entry, value: float) -> dict[str, Any]:
    words = [False, True] if about["is_truth"] else about["choices"]
    return {"value": words[int(value)] if words else value, "unit": about["stored_unit"]}


def _text(about: Entry, value: float, digits: int | None) -> str:
    if about["choices"]:
        return str(about["choices"][int(value)])
    return amount_text(value, Unit(about["unit"]), digits or about["digits"])
