"""Runs exported FMUs in FMPy, and compares each step with the engine."""

import math
import subprocess
from dataclasses import replace
from itertools import product
from typing import get_args

import numpy as np
import pytest
from export.engine_warnings import arrays_of, engine_warnings, lacking_cases
from export.oracle import agrees
from export.runners.c import STRICT
from support import program

from heatkpi.engine.arrays.run import run
from heatkpi.engine.results.explanation import jsonable
from heatkpi.export.fmu.unit import Role
from heatkpi.review.cancellation import AGREEMENT, magnitudes


def with_gcc(folder, identifier):
    """Builds the source strictly and without optimising, which takes a tenth of zig's time."""
    command = [
        program("gcc"),
        *STRICT,
        "-shared",
        "-fPIC",
        "unit.c",
        "-lm",
        "-o",
        f"{identifier}.so",
    ]
    built = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    return f"{identifier}.so"


class Fmu:
    """A file that has passed FMPy's validation."""

    def __init__(self, path):
        fmpy = pytest.importorskip("fmpy")
        from fmpy.validation import validate_fmu

        assert validate_fmu(str(path)) == []
        self.path, self.description = path, fmpy.read_model_description(str(path), validate=False)
        self.folder = fmpy.extract(str(path), path.with_suffix(""))
        self.variables = {each.name: each for each in self.description.modelVariables}


class Instance:
    """One simulation. Choices are texts or truth values, and None is absent or undefined."""

    def __init__(self, fmu, parameters=None):
        from fmpy import fmi2

        self.variables, self.log, self.time = fmu.variables, [], 0.0

        def logger(environment, name, status, category, text):
            self.log.append((status, text.decode().replace("%%", "%").replace("##", "#")))

        self.callbacks = fmi2.fmi2CallbackFunctions(logger=fmi2.fmi2CallbackLoggerTYPE(logger))
        self.slave = fmi2.FMU2Slave(
            guid=fmu.description.guid,
            unzipDirectory=str(fmu.folder),
            modelIdentifier=fmu.description.coSimulation.modelIdentifier,
        )
        self.slave.instantiate(callbacks=self.callbacks)
        self.begin(parameters or {})

    def begin(self, parameters):
        self.time = 0.0
        self.slave.setupExperiment(startTime=0)
        self.set(parameters)
        self.slave.enterInitializationMode()
        self.slave.exitInitializationMode()

    def reset(self, parameters):
        self.slave.reset()
        self.log.clear()
        self.begin(parameters)

    def set(self, values):
        for id, value in values.items():
            cells = np.array(value, dtype=object)
            for place in product(*map(range, cells.shape)):
                self._set(self.variables[_name(id, place)], cells[place])

    def _set(self, variable, value):
        reference = [variable.valueReference]
        if variable.type == "Real":
            self.slave.setReal(reference, [math.nan if value is None else value])
        elif variable.type == "Integer":
            self.slave.setInteger(reference, [-1 if value is None else int(value)])
        else:
            codes = {item.name: int(item.value) for item in variable.declaredType.items}
            self.slave.setInteger(reference, [codes["(none)" if value is None else value]])

    def step(self, values=None, seconds=3600.0):
        self.set(values or {})
        self.slave.doStep(self.time, seconds)
        self.time += seconds

    def get(self, id, shape=(), place=()):
        if len(place) < len(shape):
            return [self.get(id, shape, (*place, n)) for n in range(shape[len(place)])]
        variable = self.variables[_name(id, place)]
        read = {"Real": self.slave.getReal, "Boolean": self.slave.getBoolean}
        (value,) = read.get(variable.type, self.slave.getInteger)([variable.valueReference])
        if variable.type == "Enumeration":
            value = {int(item.value): item.name for item in variable.declaredType.items}[value]
        elif variable.type == "Integer" and id != "warnings":
            value = {0: False, 1: True, -1: None}[value]
        return None if value == "(none)" or value != value else value

    def warnings(self):
        flags = (each for name, each in self.variables.items() if name.startswith("warning."))
        return {each.description for each in flags if self.get(each.name)}

    def state_as_bytes(self):
        state = self.slave.getFMUstate()
        data = bytes(self.slave.serializeFMUstate(state))
        self.slave.freeFMUstate(state)
        return data

    def restore(self, data, time):
        state = self.slave.deSerializeFMUstate(data)
        self.slave.setFMUstate(state)
        self.slave.freeFMUstate(state)
        self.time = time


def _name(id, place):
    return f"{id}[{','.join(str(n + 1) for n in place)}]" if place else id


def _at(values, axes, time, index):
    """Of an array with a dimension for the cases and for each axis, this part of the time axis."""
    return values.take(index, 1 + axes.index(time)) if time in axes else values


def _plain(text):
    return " ".join(text.split())


def assert_agreement(fmu, unit, cases, count):
    """After its first step and its last, a simulation has the engine's results so far.

    The series along time have `count` values. Returns how many defined results were compared.
    """
    own, time = unit.interface.selection, next(iter(unit.time_axes), None)
    count = count if time else 1
    arrays = arrays_of(replace(own, lengths=own.lengths | {time: count}), cases)
    roles = {role: [v for v in unit.variables if v.role == role] for role in get_args(Role)}
    for dt in (each.quantity.id for each in roles["duration"]):
        arrays[dt] = np.nan_to_num(arrays[dt], nan=1.0)
    expected = {steps: _Expected(own, arrays, len(cases), time, steps) for steps in {1, count}}
    instance, compared = Instance(fmu), 0
    offered = {_plain(check.text) for check in unit.warnings}

    def given(role, number, index):
        for each in (variable.quantity for variable in roles[role]):
            values = _at(arrays[each.id], each.axes, time, index)[number : number + 1]
            yield each.id, jsonable(each, values)[0]

    for number, case in enumerate(cases):
        instance.reset(dict(given("parameter", number, 0)))
        for index in range(count):
            seconds = [
                value * float(own.catalogue.quantity(id).measure.scale)
                for id, value in given("duration", number, index)
            ]
            instance.step(dict(given("input", number, index)), *seconds[:1])
            if not (wanted := expected.get(index + 1)):
                continue
            for output in roles["output"]:
                id = output.quantity.id
                answer = instance.get(id, tuple(output.axes.values()))
                value, slack, lacks = (each[number] for each in wanted.results[id])
                value = None if lacks and not output.quantity.axes else value
                assert agrees(answer, value, slack, lacks), (id, index, answer, value, case)
                compared += answer is not None
            texts = {*map(_plain, wanted.warnings[number])} & offered
            assert instance.warnings() == texts, (index, case)
    instance.slave.freeInstance()
    return compared


class _Expected:
    """The engine's answer so far. A result has values, tolerances and lacks by case."""

    def __init__(self, own, arrays, cases, time, steps):
        quantity = own.catalogue.quantity
        so_far = {
            id: _at(each, quantity(id).axes, time, range(steps)) for id, each in arrays.items()
        }
        done = run(own.plan, so_far, own.lengths | ({time: steps} if time else {}))
        lacking, large = lacking_cases(done, cases), magnitudes(done)
        self.warnings, self.results = engine_warnings(done, lacking), {}
        for index, lacks in lacking.items():
            step = own.plan.steps[index]
            slack = done.grid.taken(AGREEMENT * large[step.slot], step.axes)
            values, slack = (
                _at(np.broadcast_to(each, (cases, *each.shape[1:])), step.axes, time, -1)
                for each in (done.along_its_axes(index) + 0.0, slack)
            )
            self.results[step.id] = jsonable(step, values), slack.tolist(), lacks
