"""An `interp` in which all cases have the same x and the same points, but their own y values."""

from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.arrays.series_kernels import Places, count_reached, table_of
from heatkpi.engine.plan import NOISE, Operation


@dataclass(frozen=True)
class Lines:
    """At each x, a case's value is `start + share*rise` of the line with the number in `lines`.

    `start` and `rise` have a row for each case. `may_cancel` says that a value may be noise
    or too large.
    """

    lines: Places
    share: Floats
    start: Floats
    rise: Floats
    may_cancel: bool

    def __getitem__(self, cut: tuple[slice, ...]) -> "Lines":
        """For the cases that the last slice names."""
        return Lines(
            self.lines, self.share, self.start[cut[-1]], self.rise[cut[-1]], self.may_cancel
        )

    def at(self, places: Places) -> "Lines":
        """For the x at these places alone."""
        return replace(self, lines=self.lines.take(places), share=self.share.take(places))

    def values(self, out: Floats, scratch: Floats) -> Floats:
        result, start = out.reshape(len(self.start), -1), scratch.reshape(len(self.start), -1)
        self.rise.take(self.lines, 1, result, "clip")
        self.start.take(self.lines, 1, start, "clip")
        if not self.may_cancel:
            result *= self.share
            result += start
            return out
        with np.errstate(over="ignore"):
            np.add(result * self.share, start, out=result)
        result[np.abs(result) <= NOISE * np.abs(start)] = 0.0
        result[np.isinf(result)] = np.nan
        return out


def lines_of(operation: Operation, grid: Grid, x: Floats, *operands: Floats) -> Lines:
    """The operands have the grid's dimensions. Those of the `interp` may be followed by a
    condition, and by a single value that stands in for the lines where the condition holds.
    """
    points, exception = operands[:3], operands[3:]
    with np.errstate(all="ignore"):
        table, x = table_of(replace(operation, name="interp"), grid, *points), x.ravel()
        assert table.line is not None
        left, width, rise = table.line
        count = table.held.shape[-1]
        reached = count_reached(table.xs.ravel(), x)
        is_on_point = x <= table.on_point.take(reached)
        share = np.where(is_on_point, 0.0, (x - left.take(reached)) / width.take(reached))
        lines = reached + count * is_on_point
        start, held, rise = (each.reshape(-1, count) for each in (table.start, table.held, rise))
        start, rise = np.hstack([start, held]), np.hstack([rise, np.zeros_like(rise)])
        if exception:
            condition, value = (each.ravel() for each in exception)
            share = np.where(condition == 0, share, 0 * condition)
            lines = np.where(condition == 0, lines, 2 * count)
            start = np.hstack([start, np.full((len(start), 1), value)])
            rise = np.hstack([rise, np.zeros((len(rise), 1))])
        # A line is furthest from its start, and nearest to 0, at the least or the greatest share.
        ends = np.array([share.min(initial=0), share.max(initial=0)])[:, None, None]
        reach = ends * rise + start
        is_clear = (reach * np.sign(start) > NOISE * np.abs(start)) | (start == 0)
        is_clear = (is_clear & np.isfinite(reach)) | (np.isnan(start) & np.isfinite(ends * rise))
    return Lines(lines, share, start, rise, not is_clear.all())
