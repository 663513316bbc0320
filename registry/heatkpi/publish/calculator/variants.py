"""The calculator's data for each set of variants: its name, its program and its comparisons."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from heatkpi.export.selection import Selection
from heatkpi.ids import Id
from heatkpi.model import graph
from heatkpi.model.objects import Catalogue, Method
from heatkpi.publish.calculator.settings import Stack, named_stacks, offered_stacks, reference_of
from heatkpi.wording import one_line


def key_of(stack: Stack) -> str:
    return ",".join(stack)


def program_name(place: int) -> str:
    return f"program-{place}"


def setting_records(method: Method, settings: Mapping[Stack, Selection]) -> list[dict[str, Any]]:
    offered, records = offered_stacks(method), []
    others = sorted(named_stacks(method), key=lambda other: other != reference_of(method))
    for place, (stack, setting) in enumerate(settings.items()):
        records.append(
            {
                "id": key_of(stack),
                "title": _title(setting.catalogue, stack) or "None",
                "isOffered": stack in offered,
                "program": program_name(place),
                "reach": _reach(setting, stack),
                "comparisons": [
                    _comparison(method, stack, other, settings[*stack, *other])
                    for other in others
                    if (*stack, *other) in settings
                ],
            }
        )
    return records


def _title(catalogue: Catalogue, stack: Stack) -> str:
    """The variants of several instances may have the same title."""
    titles = (one_line(catalogue.variant(id).title) or Id(id).last for id in stack)
    return "; ".join(dict.fromkeys(titles))


def _comparison(method: Method, stack: Stack, added: Stack, other: Selection) -> dict[str, Any]:
    """An overlay is one more variant, for which the entered values that it reaches are left out."""
    is_reference = added == reference_of(method)
    return {
        "variant": key_of(added),
        "title": _title(other.catalogue, added),
        "head": "Reference" if is_reference else "Alternative",
        "isReference": is_reference,
        "setting": key_of((*stack, *added)),
        **_reach(other, added),
    }


def _reach(setting: Selection, variants: Stack) -> dict[str, Any]:
    """What these variants set, and the part of the graph that follows from it."""
    catalogue = setting.catalogue
    changed = list(dict.fromkeys(id for each in variants for id in catalogue.variant(each).changes))
    dependencies = graph.dependencies(catalogue, setting.plan.variants)
    reached = sorted(graph.reached(dependencies, changed))
    followers = [[id, list(dependencies[id])] for id in reached if dependencies[id]]
    return {"changed": changed, "followers": followers}
