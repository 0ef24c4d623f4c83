"""Powell's (1964) conjugate directions, with Brent's (1973) reset to principal axes."""

import math
from collections.abc import Callable

import numpy as np

from towerpier.drivers.outcome import Floats

_LINE_EVALUATIONS = 20
_LINE_ACCURACY = 0.003  # share of a line's gain that may be left on it


def line_search(
    function: Callable[[float], float],
    known: dict[float, float],
    step: float,
    reach: float,
    negligible: float,
) -> tuple[float, float, float]:
    """Minimise along a line by parabolas; give the position, the value and the curvature.

    `known` holds values already computed, that at 0 among them. The curvature is expected to be
    near 1, and when it is, two evaluations suffice. The first moves stay within `reach`.
    """
    values, curvature = dict(known), 1.0
    if len(values) == 1:
        values[step] = function(step)
    for _ in range(_LINE_EVALUATIONS):
        best = min(values, key=values.__getitem__)
        reach = max(reach, abs(best))
        left = max((t for t in values if t < best), default=best - 2 * reach)
        right = min((t for t in values if t > best), default=best + 2 * reach)
        near = sorted((t for t in values if values[t] < math.inf), key=lambda t: abs(t - best))[1:3]
        slopes = [(values[t] - values[best]) / (t - best) for t in near]
        if len(near) == 2:
            curvature = 2 * (slopes[1] - slopes[0]) / (near[1] - near[0])
        if not near:
            move = -0.3 * min((t for t in values if t), key=abs)
        elif curvature > 0:
            move = (near[0] - best) / 2 - slopes[0] / curvature
            worthwhile = max(negligible, _LINE_ACCURACY * (values[0.0] - values[best]))
            if len(near) == 2 and curvature * move**2 / 2 <= worthwhile:
                break
        elif slopes[0] == slopes[1] == 0:
            break
        else:
            move = math.copysign(3 * abs(near[1] - best), -slopes[0])
        # Stay well inside the bracket: beyond it may lie a penalty's wall.
        trial = best + min(max(move, (left - best) / 2), (right - best) / 2)
        if len(near) == 1 and abs(trial - best) < 0.1 * abs(near[0] - best):
            trial = best - 0.5 * (near[0] - best)
        if trial in values:
            break
        values[trial] = function(trial)
    best = min(values, key=values.__getitem__)
    return best, values[best], curvature


class Powell:
    """A minimiser that keeps its directions, so that a similar function is quick to minimise."""

    def __init__(self, dimensions: int, size: float) -> None:
        """`size` is the function's order of magnitude; a step of 1 is taken to be large."""
        # Each direction is kept at the length that gives the function unit curvature along it.
        self._directions = list(np.eye(dimensions) / math.sqrt(size))

    def minimize(
        self, function: Callable[[Floats], float], z: Floats, tolerance: float, max_cycles: int = 30
    ) -> tuple[Floats, bool]:
        """Descend until two sweeps running gain under `tolerance`; say whether they did.

        `function` is infinite where it cannot be evaluated, but not at `z`.
        """
        directions, count = self._directions, z.size
        value, quiet = function(z), 0
        step = 10 * math.sqrt(tolerance)

        def descend(direction: Floats, known: dict[float, float]) -> tuple[Floats, float]:
            nonlocal z, value
            origin, before = z, value
            reach = float(max(0.5, 0.1 * np.abs(z).max()) / np.abs(direction).max())
            position, value, curvature = line_search(
                lambda t: function(origin + t * direction),
                {0.0: value, **known},
                min(step, 0.2 * reach),
                reach,
                0.1 * tolerance / count,
            )
            z = origin + position * direction
            # A line without curvature is searched with longer steps next time.
            stretch = 1 / math.sqrt(curvature) if curvature > 0 else 3.0
            stretch = min(max(stretch, 1e-3), 30.0, 1e3 * reach / math.sqrt(tolerance))
            return direction * stretch, before - value

        for _ in range(max_cycles):
            for conjugate in range(count):
                first, first_value, gains = z, value, []
                for i in range(count):
                    directions[i], gain = descend(directions[i], {})
                    gains.append(gain)
                total = first_value - value
                # The newest directions are conjugate. Of the others, replace the one that gained
                # most, which keeps the set farthest from collapsing into a plane.
                spent = int(np.argmax(gains[: count - conjugate]))
                independent = gains[spent] > 1e-4 * total
                if count > 1 and independent and (z != first).any():
                    length = math.sqrt(2 * total)
                    del directions[spent]
                    directions.append(descend((z - first) / length, {-length: first_value})[0])
                step = math.sqrt(max(first_value - value, tolerance) / count)
                quiet = quiet + 1 if first_value - value <= tolerance else 0
                if quiet or not independent:
                    break
            axes, lengths, _ = np.linalg.svd(np.transpose(directions))
            directions[:] = (axes * np.maximum(lengths, 1e-12 * lengths[0])).T
            if quiet == 2:
                return z, True
        return z, False
