"""Find a zero or a minimum of a function of one number, with few evaluations.

Both methods are from R. P. Brent, Algorithms for Minimization without Derivatives, 1973.
"""

import math
from collections.abc import Callable

Function = Callable[[float], float]

_MOST_STEPS_TO_A_ZERO, _MOST_STEPS_TO_A_MINIMUM = 100, 500
_GOLDEN_SECTION = (3 - math.sqrt(5)) / 2
# Near a minimum, a function changes with the square of the distance. Half of the digits are lost.
_ROOT_OF_EPSILON = math.sqrt(2.2e-16)


def zero(function: Function, low: float, high: float, absolute: float, relative: float) -> float:
    """A zero between two points of unlike sign, within the sum of the two tolerances."""
    last, f_last, best, f_best = low, function(low), high, function(high)
    if f_last == 0:
        return last
    # The zero always lies between `best` and `far`.
    far, f_far = last, f_last
    step = earlier_step = best - last
    for _ in range(_MOST_STEPS_TO_A_ZERO):
        if (f_last < 0) != (f_best < 0):
            far, f_far = last, f_last
            step = earlier_step = best - last
        if abs(f_far) < abs(f_best):
            last, f_last, best, f_best, far, f_far = best, f_best, far, f_far, best, f_best
        tolerance, half = (absolute + relative * abs(best)) / 2, (far - best) / 2
        if f_best == 0 or abs(half) < tolerance:
            break
        trial = math.inf
        if abs(earlier_step) > tolerance and abs(f_best) < abs(f_last):
            trial = _interpolated_step(best, f_best, last, f_last, far, f_far)
        is_fast = 2 * abs(trial) < min(abs(earlier_step), 3 * abs(half) - tolerance)
        earlier_step, step = (step, trial) if is_fast else (half, half)
        last, f_last = best, f_best
        best += step if abs(step) > tolerance else math.copysign(tolerance, half)
        f_best = function(best)
    return best


def _interpolated_step(x: float, fx: float, a: float, fa: float, b: float, fb: float) -> float:
    """The step from x by the secant, or by inverse quadratic interpolation of three points."""
    try:
        if a == b:
            return -fx * (x - a) / (fx - fa)
        slope_a, slope_b = (fa - fx) / (a - x), (fb - fx) / (b - x)
        return -fx * (fb * slope_b - fa * slope_a) / (slope_b * slope_a * (fb - fa))
    except ZeroDivisionError:
        return math.inf


def minimum(function: Function, low: float, high: float, absolute: float) -> float:
    """The place of a local minimum, by parabolas and golden sections."""
    # x is the best point so far, w the second best, and v the one that was second before.
    x = w = v = low + _GOLDEN_SECTION * (high - low)
    fx = fw = fv = function(x)
    step = earlier_step = 0.0
    for _ in range(_MOST_STEPS_TO_A_MINIMUM):
        middle, tolerance = (low + high) / 2, _ROOT_OF_EPSILON * abs(x) + absolute / 3
        if abs(x - middle) <= 2 * tolerance - (high - low) / 2:
            break
        trial = _step_to_vertex(x, fx, w, fw, v, fv) if abs(earlier_step) > tolerance else math.inf
        if abs(trial) < abs(earlier_step) / 2 and low - x < trial < high - x:
            is_near_an_end = min(x + trial - low, high - (x + trial)) < 2 * tolerance
            earlier_step = step
            step = math.copysign(tolerance, middle - x) if is_near_an_end else trial
        else:
            earlier_step = (low if x >= middle else high) - x
            step = _GOLDEN_SECTION * earlier_step
        u = x + max(abs(step), tolerance) * (-1 if step < 0 else 1)
        fu = function(u)
        if fu <= fx:
            low, high = (x, high) if u >= x else (low, x)
            v, fv, w, fw, x, fx = w, fw, x, fx, u, fu
            continue
        low, high = (u, high) if u < x else (low, u)
        if fu <= fw or w == x:
            v, fv, w, fw = w, fw, u, fu
        elif fu <= fv or v in (x, w):
            v, fv = u, fu
    return x


def _step_to_vertex(x: float, fx: float, w: float, fw: float, v: float, fv: float) -> float:
    """The step from x to the vertex of the parabola through three points."""
    r, q = (x - w) * (fx - fv), (x - v) * (fx - fw)
    return ((x - w) * r - (x - v) * q) / (2 * (q - r)) if q != r else math.inf
