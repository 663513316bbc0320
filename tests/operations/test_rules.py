"""No consumer has a default for an operation that it does not know."""

import gc
import importlib
import pkgutil

import numpy as np
import pytest
from support import demo

import heatkpi
from heatkpi.model.typecheck import checker, typed
from heatkpi.operations import OPERATIONS, Op, Role, Rules, Shape

# It has a shape and an operand, which no declaration can leave out, and no rule of any kind.
MYSTERY = Op("mystery", Shape.POINTWISE, (Role.VALUE,), branches=True)
# These need to know only when an operand is needed.
BY_ROLES = {
    "the trace",
    "the guard for missing inputs",
    "the flags of warnings",
}
# This one hands every pointwise operation on to the printer of exact terms.
BY_SHAPE = "the printer of exact series"


@pytest.fixture(scope="module")
def tables():
    for module in pkgutil.walk_packages(heatkpi.__path__, "heatkpi."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    return [each for each in gc.get_objects() if type(each) is Rules]


@pytest.mark.parametrize("role", [Role.VALUE, Role.BRANCH])
def test_every_table_refuses_an_operation_without_rules_by_name(tables, role):
    assert len(tables) >= 15
    for table in tables:
        if role is Role.VALUE and table.consumer in BY_ROLES:
            continue
        shape = Shape.REDUCTION if table.consumer == BY_SHAPE else Shape.POINTWISE
        with pytest.raises(NotImplementedError, match=f"{table.consumer} has no rule .* mystery"):
            table.rule_for(Op("mystery", shape, (role,), branches=True))


def test_a_back_end_that_does_not_cover_an_operation_cannot_be_built(monkeypatch):
    rules = dict.fromkeys(OPERATIONS, "rule")
    assert Rules("the new export", rules)["add"] == "rule"
    monkeypatch.setitem(OPERATIONS, "mystery", MYSTERY)
    with pytest.raises(NotImplementedError, match=r"the new export has no rule .* mystery"):
        Rules("the new export", rules)


def test_a_rule_for_a_misspelt_operation_is_refused():
    with pytest.raises(NotImplementedError, match="the operation mutliply is not declared"):
        Rules("the new export", {"mutliply": "rule"}, lambda op: "derived rule")


def exported(to, suffix):
    return lambda registry, folder: registry.export("demo.y", to, folder / f"y.{suffix}")


TASKS = {
    "one case": lambda registry, _: registry.evaluate("demo.y", {"x": 1}),
    "many cases": lambda registry, _: registry.evaluate("demo.y", {"x": np.arange(10_000.0)}),
    "check": lambda registry, _: registry.check("demo"),
    "solve": lambda registry, _: registry.solve("demo.y", 2),
    "sensitivity": lambda registry, _: registry.sensitivity("demo.y", {"x": 1}),
    "python": exported("python", "py"),
    "js": exported("js", "mjs"),
    "c": exported("c", "c"),
    "sql": exported("sql", "sql"),
    "xlsx": exported("xlsx", "xlsx"),
    "vectors": exported("vectors", "csv"),
}


@pytest.mark.parametrize("shape", [Shape.POINTWISE, Shape.LIST, Shape.REDUCTION])
@pytest.mark.parametrize("task", TASKS)
def test_no_task_gives_a_result_for_an_operation_without_rules(
    tables, monkeypatch, tmp_path, task, shape
):
    along = () if shape is Shape.POINTWISE else ("demo.k",)
    monkeypatch.setitem(OPERATIONS, "mystery", Op("mystery", shape, (Role.VALUE,), branches=True))

    def rule(given):
        return typed.operation("mystery", given.values, along=along, axes=frozenset())

    monkeypatch.setitem(checker.RULES, "Abs", rule)
    registry = demo("x: {}\ny: {expr: Abs(x)}", "axes: {k: {length: 2}}\nclaims: {up: y >= 0}")
    with pytest.raises(NotImplementedError, match="has no rule for the operation mystery"):
        TASKS[task](registry, tmp_path)


# With 8 places or more, the engine takes its quick ways: floats for few cases, and rows for many.
# SQL refuses every cycle before it looks at the operations.
LOOP_TASKS = {name: task for name, task in TASKS.items() if name != "sql"} | {
    "few cases": lambda registry, _: registry.evaluate("demo.y", {"x": np.arange(3.0)}),
    "some cases": lambda registry, _: registry.evaluate("demo.y", {"x": np.arange(40.0)}),
}


@pytest.mark.parametrize("length", [2, 12])
@pytest.mark.parametrize("task", LOOP_TASKS)
def test_no_task_gives_a_result_for_a_loop_with_an_operation_without_rules(
    tables, monkeypatch, tmp_path, task, length
):
    monkeypatch.setitem(OPERATIONS, "mystery", MYSTERY)
    monkeypatch.setitem(
        checker.RULES, "Abs", lambda given: typed.operation("mystery", given.values)
    )
    registry = demo(
        "x: {}\nE: {expr: 'Abs(previous(E, 0)) + x', unit: '-', axes: k}\ny: {expr: sum(E)}",
        f"axes: {{k: {{length: {length}}}}}\nclaims: {{up: y >= 0}}",
    )
    with pytest.raises(NotImplementedError, match="has no rule for the operation mystery"):
        LOOP_TASKS[task](registry, tmp_path)
