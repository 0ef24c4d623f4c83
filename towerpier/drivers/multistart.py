"""Choosing starts, and sorting the ends of their searches into distinct optima."""

from collections.abc import Sequence

import numpy as np

from towerpier.drivers.outcome import Floats
from towerpier.drivers.problem import Box, Ending
from towerpier.drivers.sampling import latin_hypercube, spread

_SAME_OBJECTIVE = 2e-4
# Wide, because searches stop far apart along a direction in which the objective is flat.
_SAME_VARIABLE = 0.3


def choose_starts(
    box: Box, given: Sequence[Floats], count: int, seed: int, logarithmic: bool
) -> list[Floats]:
    """The distinct `given` points, then space-filling ones: `count` in all."""
    starts = list({x.tobytes(): x for x in map(box.clip, given)}.values())[:count]
    fractions = latin_hypercube(count - len(starts), starts[0].size, seed)
    return [*starts, *spread(box, starts[0], fractions, logarithmic)]


def distinct_ends(endings: Sequence[Ending]) -> list[tuple[Ending, int]]:
    """Each distinct feasible end with the number of searches that reached it, best first."""
    feasible = [ending for ending in endings if ending.search.feasible(ending.point)]
    groups: list[list[Ending]] = []
    for ending in sorted(feasible, key=lambda ending: ending.point.objective):
        group = next((group for group in groups if _same(group[0], ending)), None)
        if group is None:
            groups.append([ending])
        else:
            group.append(ending)
    return [(max(group, key=lambda ending: ending.converged), len(group)) for group in groups]


def _same(first: Ending, second: Ending) -> bool:
    search, a, b = first.search, first.point, second.point
    box = search.problem.variables
    # An optimum of zero has no size of its own: take a little of the way that led there.
    descent = max((abs(point.objective) for point, _, _ in search.history), default=0.0)
    size = max(abs(a.objective), abs(b.objective), 1e-2 * min(descent, 1.0))
    larger = np.maximum(np.abs(a.x), np.abs(b.x))
    reach = np.where((box.lower > 0) & search.settings.logarithmic, larger, box.size(larger))
    close = np.abs(a.x - b.x) <= _SAME_VARIABLE * reach
    return abs(a.objective - b.objective) <= _SAME_OBJECTIVE * size and bool(close.all())
