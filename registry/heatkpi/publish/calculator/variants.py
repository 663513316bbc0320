"""What the page knows of each setting: its name, its programs, and what it can be compared with."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from heatkpi.model import graph
from heatkpi.model.objects import Catalogue, Method, local_name
from heatkpi.publish.calculator.settings import Setting, Stack, offered_stacks, reference_of
from heatkpi.wording import one_line


def key_of(stack: Stack) -> str:
    return ",".join(stack)


def setting_records(
    method: Method,
    settings: Mapping[Stack, Setting],
    program_name: Callable[[Stack, tuple[str, ...]], str],
) -> list[dict[str, Any]]:
    offered, records = offered_stacks(method), []
    for stack, setting in settings.items():
        catalogue, active = setting.calculation.catalogue, setting.plan.variants
        records.append(
            {
                "id": key_of(stack),
                "title": "; ".join(_title(catalogue, id) for id in stack) or "None",
                "head": "System",
                "isOffered": stack in offered,
                "sets": [id for variant in active for id in catalogue.variant(variant).changes],
                "reach": _reach(setting, active),
                "lengths": list(setting.lengths.items()),
                "programs": [[" ".join(a), program_name(stack, a)] for a in setting.subjects],
                "comparisons": [
                    _comparison(method, setting, settings[*stack, id], id)
                    for id in sorted(method.variants, key=lambda id: id != reference_of(method))
                    if (*stack, id) in settings
                ],
            }
        )
    return records


def _title(catalogue: Catalogue, id: str) -> str:
    return one_line(catalogue.variant(id).title) or local_name(id)


def _comparison(method: Method, own: Setting, other: Setting, id: str) -> dict[str, Any]:
    """An overlay is one more variant, for which the entered values that it reaches are left out."""
    is_reference = id == reference_of(method)
    added = tuple(each for each in other.plan.variants if each not in own.plan.variants)
    return {
        "variant": id,
        "title": _title(other.calculation.catalogue, id),
        "head": "Reference" if is_reference else "Alternative",
        "isReference": is_reference,
        "setting": key_of(other.stack),
        **_reach(other, added),
    }


def _reach(setting: Setting, variants: Stack) -> dict[str, Any]:
    """What these variants set, and the part of the graph that follows from it."""
    catalogue = setting.calculation.catalogue
    changed = list(dict.fromkeys(id for each in variants for id in catalogue.variant(each).changes))
    dependencies = graph.dependencies(catalogue, setting.plan.variants)
    reached = sorted(graph.reached(dependencies, changed))
    followers = [[id, list(dependencies[id])] for id in reached if dependencies[id]]
    return {"changed": changed, "followers": followers}
