"""The function that `Registry.compile` returns."""

from typing import Any

# Evaluators that were pickled by the first release look for these two classes in this module.
from heatkpi.engine.calculation import Calculation, _Singles  # noqa: F401
from heatkpi.engine.results.result import Result
from heatkpi.wording import listing


class Evaluator:
    """Call it with inputs to get a Result. It can be pickled."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation

    def __call__(self, inputs: Any = None) -> Result:
        return self._calculation.result(inputs)

    def evaluate_frame(self, frame: Any) -> Any:
        """A pandas frame with its results and `refused` added, as Dask's map_partitions needs."""
        from heatkpi.engine.frames import rated_frame

        return rated_frame(self._calculation, frame)

    def __repr__(self) -> str:
        return f"<evaluator of {listing(self._calculation.request.targets)}>"
