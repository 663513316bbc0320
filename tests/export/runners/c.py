"""Compiles exported C strictly, and calls it through the declarations of its header."""

import ctypes
import math
import re
import subprocess

import numpy as np
from support import program

from heatkpi.export.formats import export

STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
# In Windows SDK 10.0.26100, NAN is a call. Every export is compiled as if INFINITY were one too.
_NO_CONSTANTS = """#include <math.h>
static inline double sdk_call(double x) { return x; }
#undef NAN
#undef INFINITY
#define NAN sdk_call(__builtin_nan(""))
#define INFINITY sdk_call(__builtin_inf())
"""
_TYPES = {
    "double": ctypes.c_double,
    "int": ctypes.c_int,
    "size_t": ctypes.c_size_t,
    "const double *": ctypes.POINTER(ctypes.c_double),
    "const char *": ctypes.c_char_p,
}
_MEMBER = re.compile(
    r"^    (const \w+ \*|\w+) ?(\w+)(?:\[([\d *]+)\])?; /\* (?:The length of the axis )?([\w.]+)",
    re.MULTILINE,
)
# Stands behind the work space, so that writing beyond it shows.
_FENCE = 12345.0


class _Warning(ctypes.Structure):
    _fields_ = (("number", ctypes.c_int), ("quantity", ctypes.c_char_p), ("text", ctypes.c_char_p))


def _structure(header, name):
    """The structure, and its members by the id or axis that their comments name."""
    (body,) = re.findall(rf"typedef struct \{{\n((?:    .*\n)*)\}} {name};", header)
    members = _MEMBER.findall(body)
    fields = [
        (member, _TYPES[type] * math.prod(map(int, size.split("*"))) if size else _TYPES[type])
        for type, member, size, _ in members
    ]
    by_id = {id.rstrip("."): member for _, member, _, id in members}
    return type(name, (ctypes.Structure,), {"_fields_": fields}), by_id


class Library:
    def __init__(self, selection, folder, name):
        export(selection, "c", folder / f"{name}.c")
        (folder / "sdk.h").write_text(_NO_CONSTANTS)
        flags = [*STRICT, "-include", "sdk.h"]
        command = [program("gcc"), *flags, "-shared", "-fPIC", f"{name}.c", "-lm", "-o"]
        built = subprocess.run([*command, f"{name}.so"], cwd=folder, capture_output=True, text=True)
        assert built.returncode == 0, built.stderr
        self.selection, self.name = selection, name
        self.library = ctypes.CDLL(str(folder / f"{name}.so"))
        header = (folder / f"{name}.h").read_text("utf-8")
        self.Inputs, self.inputs = _structure(header, f"{name}_inputs")
        self.Results, self.results = _structure(header, f"{name}_results")
        self.needs_work = f"{name}_work_size" in header

    def function(self, name, returns):
        function = getattr(self.library, f"{self.name}_{name}")
        function.restype = returns
        return function

    def words(self, id):
        choices = self.selection.catalogue.quantity(id).choices
        return [False, True] if choices == ("false", "true") else list(choices)

    def coded(self, id, value):
        if isinstance(value, list):
            return [self.coded(id, each) for each in value]
        if value is None or not (words := self.words(id)):
            return value
        return words.index(value) if value in words else len(words)

    def given(self, case):
        """The structure of inputs. It keeps the arrays that it points to."""
        given, arrays = self.function("no_inputs", self.Inputs)(), []
        given.kept_arrays = arrays
        for id, value in case.items():
            if value is None or id not in self.inputs:
                continue
            value = self.coded(id, value)
            if axes := self.selection.catalogue.quantity(id).axes:
                arrays.append(np.array(value, dtype=float))
                value = arrays[-1].ctypes.data_as(_TYPES["const double *"])
                for axis, length in zip(axes, arrays[-1].shape, strict=True):
                    if member := self.inputs.get(axis.partition(".")[2]):
                        setattr(given, member, length)
            setattr(given, self.inputs[id], value)
        return given

    def warnings(self, case):
        """The status, the message, and the number, quantity and text of each warning."""
        given = ctypes.byref(self.given(case))
        fields = [("message", ctypes.c_char_p), ("count", ctypes.c_size_t)]
        fields += [("fired", _Warning * 100)]
        out = type("Warnings", (ctypes.Structure,), {"_fields_": fields})(count=99)
        size = self.function("warnings_work_size", ctypes.c_size_t)(given)
        work = (ctypes.c_double * (size + 1))(*[_FENCE] * (size + 1))
        find = self.function("find_warnings", ctypes.c_int)
        status = find(given, ctypes.byref(out), work if size else None)
        assert work[size] == _FENCE
        fired = [(w.number, w.quantity.decode(), w.text.decode()) for w in out.fired[: out.count]]
        return status, (out.message or b"").decode(), fired

    def call(self, case):
        """The status, the message and the results."""
        given, out = self.given(case), self.Results()
        arguments = [ctypes.byref(given), ctypes.byref(out)]
        size = self.function("work_size", ctypes.c_size_t)(arguments[0]) if self.needs_work else 0
        work = (ctypes.c_double * (size + 1))(*[_FENCE] * (size + 1))
        status = self.function("evaluate", ctypes.c_int)(*arguments, *[work] * self.needs_work)
        assert work[size] == _FENCE
        ids = [] if status else [id for id in self.results if "." in id]
        return status, (out.message or b"").decode(), {id: self.result(out, id) for id in ids}

    def result(self, out, id):
        def shown(value):
            if isinstance(value, list):
                return [shown(each) for each in value]
            if math.isnan(value) or (self.words(id) and value < 0):
                return None
            return self.words(id)[int(value)] if self.words(id) else value

        value = getattr(out, self.results[id])
        members = (
            (axis, self.results.get(axis.partition(".")[2]))
            for axis in self.selection.catalogue.quantity(id).axes
        )
        shape = [getattr(out, name) if name else self.selection.lengths[a] for a, name in members]
        return shown(np.reshape(value[: math.prod(shape)], shape).tolist() if shape else value)


def run(jobs, folder):
    libraries = [Library(selection, folder, f"job{n}") for n, (selection, _) in enumerate(jobs)]
    return [
        [library.call(case)[2] for case in cases]
        for library, (_, cases) in zip(libraries, jobs, strict=True)
    ]
