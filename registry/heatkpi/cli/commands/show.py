"""heatkpi show"""

import argparse
from collections.abc import Iterable, Sequence

from heatkpi.cli import console
from heatkpi.cli.shared import add_format, library_of
from heatkpi.engine.batches.name_lookup import find_family
from heatkpi.ids import local_name
from heatkpi.model.objects import UNCONFIRMED
from heatkpi.publish import citations, descriptions
from heatkpi.publish.descriptions import Record

_LABEL_WIDTH = 13
_DEFINITION_LABELS = {"input": "default", "parameter": "value", "table": "table"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="a quantity or a method")
    parser.add_argument("--cite", action="store_true", help="print how to cite it")
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    library = library_of(arguments)
    catalogue = library.catalogue()
    if method := catalogue.methods.get(arguments.id):
        of_method = citations.cite_method if arguments.cite else descriptions.describe_method
        records = [of_method(catalogue, method)]
    else:
        of_quantity = citations.cite_quantity if arguments.cite else descriptions.describe_quantity
        ids = find_family(arguments.id, catalogue, own=library.own)
        records = [of_quantity(catalogue, catalogue.quantity(id)) for id in ids]
    if arguments.format == "json":
        console.print_json(records[0] if len(records) == 1 else {"quantities": records})
        return 0
    for number, record in enumerate(records):
        if number:
            print()
        if arguments.cite:
            print(record["citation"])
        else:
            (_print_method if method else _print_quantity)(record)
    return 0


def _print_fields(fields: Iterable[tuple[str, str | Sequence[str]]]) -> None:
    for label, content in fields:
        for number, text in enumerate([content] if isinstance(content, str) else content):
            if text:
                console.print_wrapped(text, f"  {'' if number else label:{_LABEL_WIDTH}}")


def _print_heading(name: str, record: Record) -> None:
    print(f"{name}: {record['title']}" if record["title"] else name)
    if record["description"]:
        console.print_wrapped(record["description"], "  ")
    print()


def _with_title(name: str, title: str) -> str:
    return f"{name}: {title}" if title else name


def _claim_line(claim: Record) -> str:
    premises = f", {claim['premises']}" if claim["premises"] else ""
    known = " (refuted)" if claim["expect"] == "refuted" else ""
    return f"{local_name(claim['id'])}: {claim['statement']}{premises}{known}"


def _instance_line(instance: Record) -> str:
    name = _with_title(f"{instance['name']} ({instance['method']})", instance["title"])
    settings = ", ".join(f"{local_name(id)} = {text}" for id, text in instance["set"].items())
    return f"{name}, with {settings}" if settings else name


def _print_errata(errata: Sequence[Record]) -> None:
    for erratum in errata:
        where = f" ({erratum['ref']})" if erratum["ref"] else ""
        print()
        console.print_wrapped(f"{erratum['type'].capitalize()}: {erratum['title']}{where}")
        console.print_wrapped(erratum["description"], "  ")
    if errata:
        print()
        console.print_wrapped(f"On errata and findings: {UNCONFIRMED}")


def _print_method(record: Record) -> None:
    _print_heading(record["method"], record)
    boundaries = [
        _with_title(name, each["title"])
        + (f" (contains {', '.join(each['contains'])})" if each["contains"] else "")
        for name, each in record["boundaries"].items()
    ]
    variants = [_with_title(local_name(each["id"]), each["title"]) for each in record["variants"]]
    _print_fields(
        [
            *((key, record[key]) for key in ("source", "edition", "status", "fingerprint")),
            ("boundaries", boundaries),
            ("axes", [_with_title(*axis) for axis in record["axes"].items()]),
            ("units", [_with_title(*unit) for unit in record["units"].items()]),
            ("functions", [_with_title(f["definition"], f["title"]) for f in record["functions"]]),
            ("instances", [_instance_line(each) for each in record["instances"]]),
            ("variants", variants),
            ("claims", [_claim_line(claim) for claim in record["claims"]]),
        ]
    )
    _print_errata(record["errata"])


def _print_quantity(record: Record) -> None:
    _print_heading(record["id"], record)
    role, titles = record["role"], record["choice_titles"]
    choices = [_with_title(word, titles.get(word, "")) for word in record["choices"]]
    evidence = ". ".join(filter(None, [record["evidence"], record["note"]]))
    _print_fields(
        [
            ("role", role if role == "input" else ""),
            (_DEFINITION_LABELS.get(role, "formula"), record["definition"]),
            ("", record["notes"]),
            ("copy of", record["original"]),
            ("rounded to", record["round_to"]),
            *((key, record[key]) for key in ("symbol", "unit", "kind")),
            ("choices", choices if titles else ", ".join(choices)),
            ("axes", ", ".join(record["axes"])),
            ("range", record["range"]),
            ("typical", " to ".join(record["typical"])),
            ("boundary", record["boundary"]),
            ("source", record["source"]),
            ("at", record["ref"]),
            ("evidence", evidence),
            *((key, record[key]) for key in ("mixes", "crosses")),
            ("needs", ", ".join(record["needs"])),
            ("needed by", ", ".join(record["needed_by"])),
            ("warns", [f"when {each['when']}: {each['message']}" for each in record["warnings"]]),
            ("variants", [f"{local_name(id)}: {text}" for id, text in record["variants"].items()]),
            ("claims", [_claim_line(claim) for claim in record["claims"]]),
        ]
    )
    _print_errata(record["errata"])
